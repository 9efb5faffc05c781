//! Making and throwing exceptions.

use crate::heap::RootCell;
use crate::{JResult, Ref, Thread, Thrown, Value};

impl Thread {
    /// Throws a new exception of a library class, named with slashes, such as `java/lang/Error`.
    #[cold]
    pub fn throw(&self, class: &str, message: impl AsRef<str>) -> Thrown {
        self.throw_made(|| self.make_exception(class, Some(message.as_ref())))
    }

    /// The same, with no message.
    #[cold]
    pub fn throw_bare(&self, class: &str) -> Thrown {
        self.throw_made(|| self.make_exception(class, None))
    }

    /// Throws a new exception whose cause is the pending one.
    #[cold]
    pub fn throw_caused(&self, class: &str, message: impl AsRef<str>) -> Thrown {
        let cause = self.root(self.take_exception());
        self.throw_made(|| {
            let exception = self.make_exception(class, Some(message.as_ref()))?;
            self.memory
                .set_field(exception, self.vm.known().throwable_cause, cause.value());
            Ok(exception)
        })
    }

    /// Throws a new exception made by the constructor that takes a `Throwable`, from the pending
    /// one.
    #[cold]
    pub fn throw_wrapped(&self, class: &str) -> Thrown {
        let cause = self.root(self.take_exception());
        self.throw_made(|| {
            self.construct_exception(class, "(Ljava/lang/Throwable;)V", || Ok(cause.value()))
        })
    }

    fn throw_made(&self, make: impl FnOnce() -> JResult<Ref>) -> Thrown {
        self.take_exception();
        match make() {
            Ok(exception) => self.throw_object(exception),
            // What making it threw is pending instead.
            Err(thrown) => thrown,
        }
    }

    fn make_exception(&self, class: &str, message: Option<&str>) -> JResult<Ref> {
        assert!(
            self.vm.is_booted(),
            "the built-in core is damaged: {class}: {}",
            message.unwrap_or_default()
        );
        let message = || match message {
            Some(text) => Ok(self.new_string(text)?.into()),
            None => Ok(Ref::NULL.into()),
        };
        self.construct_exception(class, "(Ljava/lang/String;)V", message)
    }

    fn construct_exception(
        &self,
        class: &str,
        signature: &str,
        argument: impl FnOnce() -> JResult<Value>,
    ) -> JResult<Ref> {
        let constructor = self.core_method(&format!("L{class};"), "<init>", signature)?;
        let exception = self.root(self.allocate_instance(constructor.class())?);
        let argument = argument()?;
        self.invoke(constructor, &[exception.value(), argument])?;
        Ok(exception.get())
    }

    /// Throws an error about a resource that has run out, using the reserves to make it.
    pub(crate) fn throw_exhaustion(&self, class: &str, message: String) -> Thrown {
        if self.is_making_error() {
            return self.throw_object(self.vm.known().spare_error.get(self.memory));
        }
        self.with_reserves(|| self.throw(class, message))
    }

    /// Throws `StackOverflowError`.
    #[cold]
    pub fn stack_overflow(&self) -> Thrown {
        let size = self.vm.config.stack_size >> 10;
        let message = format!("stack size {size}KB");
        self.throw_exhaustion("java/lang/StackOverflowError", message)
    }

    /// Throws the `ClassFormatError` for a part of a unit that cannot be read.
    pub fn malformed(&self, error: dex_format::Error) -> Thrown {
        self.throw("java/lang/ClassFormatError", error.to_string())
    }

    /// Takes room that never moves; `OutOfMemoryError` if there is none.
    pub(crate) fn take_fixed(&self, size: u32) -> JResult<u32> {
        let start = self.vm.heap.take_fixed(size);
        start.ok_or_else(|| self.out_of_fixed_room())
    }

    /// A cell that keeps an object alive for as long as the VM lives. Nothing moves unless it
    /// throws.
    pub fn new_root(&self, object: Ref) -> JResult<RootCell> {
        let cell = self.vm.heap.new_root(object);
        cell.ok_or_else(|| self.out_of_fixed_room())
    }

    pub(crate) fn out_of_fixed_room(&self) -> Thrown {
        self.throw_exhaustion(
            "java/lang/OutOfMemoryError",
            "the space for classes and their constants is full".into(),
        )
    }

    /// Whether the pending exception is an instance of the library class with this descriptor.
    pub fn is_throwing(&self, descriptor: &str) -> bool {
        let class = self.vm.boot_loader().loaded(descriptor);
        class.is_some_and(|class| self.memory.is_instance(self.exception(), class))
    }
}
