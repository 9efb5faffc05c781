//! Making and catching exceptions. The messages of the instructions' own exceptions are here, and
//! nowhere else.

use dex_format::ir::{Insn, InvokeKind, Pc};

use crate::heap::RootCell;
use crate::{ClassRef, JResult, MethodRef, Ref, Thread, Thrown, Value};

const NULL_POINTER: &str = "java/lang/NullPointerException";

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
        make().map_or(Thrown, |exception| self.throw_object(exception))
    }

    fn make_exception(&self, class: &str, message: Option<&str>) -> JResult<Ref> {
        assert!(
            self.vm.is_booted(),
            "the built-in core is damaged: {class}: {}",
            message.unwrap_or_default()
        );
        let message = || {
            Ok(message
                .map_or(Ok(Ref::NULL), |text| self.new_string(text))?
                .into())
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
        self.throw_exhaustion(
            "java/lang/StackOverflowError",
            format!("stack size {size}KB"),
        )
    }

    /// Throws the `ClassFormatError` for a part of a unit that cannot be read.
    pub fn malformed(&self, error: dex_format::Error) -> Thrown {
        self.throw("java/lang/ClassFormatError", error.to_string())
    }

    /// Takes room that never moves; `OutOfMemoryError` if there is none.
    pub(crate) fn take_fixed(&self, size: u32) -> JResult<u32> {
        self.vm
            .heap
            .take_fixed(size)
            .ok_or_else(|| self.out_of_fixed_room())
    }

    /// A cell that keeps an object alive for as long as the VM lives. Nothing moves unless it
    /// throws.
    pub fn new_root(&self, object: Ref) -> JResult<RootCell> {
        self.vm
            .heap
            .new_root(object)
            .ok_or_else(|| self.out_of_fixed_room())
    }

    pub(crate) fn out_of_fixed_room(&self) -> Thrown {
        self.throw_exhaustion(
            "java/lang/OutOfMemoryError",
            "the space for classes and their constants is full".into(),
        )
    }

    /// Whether the pending exception is an instance of the library class with this descriptor.
    pub fn is_throwing(&self, descriptor: &str) -> bool {
        self.vm
            .boot_loader()
            .loaded(descriptor)
            .is_some_and(|class| self.memory.is_instance(self.exception(), class))
    }

    /// Throws `ArrayIndexOutOfBoundsException`.
    #[cold]
    pub fn out_of_bounds(&self, length: u32, index: i32) -> Thrown {
        self.throw(
            "java/lang/ArrayIndexOutOfBoundsException",
            format!("length={length}; index={index}"),
        )
    }

    /// Throws `ArithmeticException`.
    #[cold]
    pub fn divide_by_zero(&self) -> Thrown {
        self.throw("java/lang/ArithmeticException", "divide by zero")
    }

    /// Throws `ClassCastException`.
    #[cold]
    pub fn bad_cast(&self, object: Ref, class: ClassRef) -> Thrown {
        let from = self.memory.class_of(object).pretty_name();
        self.throw(
            "java/lang/ClassCastException",
            format!("{from} cannot be cast to {}", class.pretty_name()),
        )
    }

    /// Throws `ArrayStoreException`.
    #[cold]
    pub fn bad_store(&self, array: Ref, value: Ref) -> Thrown {
        let (value, array) = (
            self.memory.class_of(value).pretty_name(),
            self.memory.class_of(array).pretty_name(),
        );
        self.throw(
            "java/lang/ArrayStoreException",
            format!("{value} cannot be stored in an array of type {array}"),
        )
    }

    /// Throws the `NullPointerException` of the instruction at `pc`.
    #[cold]
    pub fn null_dereference(&self, method: MethodRef, pc: Pc) -> Thrown {
        match method
            .verified_body()
            .and_then(|body| null_message(method, &body.code.insns[pc.index()]))
        {
            Some(message) => self.throw(NULL_POINTER, message),
            None => self.throw_bare(NULL_POINTER),
        }
    }

    /// The handler in `method` that catches the pending exception at `pc`. Resolving a handler's
    /// type may run Java code; one that cannot be resolved catches nothing.
    pub fn find_handler(&self, method: MethodRef, pc: Pc) -> Option<Pc> {
        for handler in method.verified_body()?.code.handlers_at(pc) {
            if self.exception().is_null() {
                return None;
            }
            let Some(ty) = handler.ty else {
                return Some(handler.target);
            };
            let class = method.resolved_type(ty).or_else(|| {
                let exception = self.root(self.take_exception());
                let class = self.with_reserves_if_free(|| self.resolve_type(method, ty));
                if class.is_ok() || !self.exception().is_null() {
                    self.throw_object(exception.get());
                }
                class.ok()
            });
            if class.is_some_and(|class| self.memory.is_instance(self.exception(), class)) {
                return Some(handler.target);
            }
        }
        None
    }

    /// A handler for `StackOverflowError` must be found with no stack left.
    fn with_reserves_if_free<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.is_making_error() {
            work()
        } else {
            self.with_reserves(work)
        }
    }
}

fn null_message(method: MethodRef, insn: &Insn) -> Option<String> {
    let on_field = |verb: &str, index, writes| {
        let (field, user) = (
            method.resolved_field(index, false, writes)?.pretty_name(),
            method.pretty_name(),
        );
        Some(format!(
            "Attempt to {verb} field '{field}' on a null object reference in method '{user}'"
        ))
    };
    let on_call = |kind: &str, index| {
        let unit = &method.pool().unit;
        let named = unit.method(index).ok()?;
        let name = dex_format::descriptor::pretty_method(
            unit.type_descriptor(named.class).ok()?,
            named.name,
            named.signature,
        );
        Some(format!(
            "Attempt to invoke {kind} method '{name}' on a null object reference"
        ))
    };
    let text = match *insn {
        Insn::ArrayLength { .. } => "Attempt to get length of null array",
        Insn::ArrayGet { .. } => "Attempt to read from null array",
        Insn::ArrayPut { .. } => "Attempt to write to null array",
        Insn::FillArrayData { .. } => "null array in FILL_ARRAY_DATA",
        Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } => {
            "Attempt to do a synchronize operation on a null object"
        }
        Insn::InstanceGet { field, .. } => return on_field("read from", field, false),
        Insn::InstancePut { field, .. } => return on_field("write to", field, true),
        Insn::Invoke {
            kind: InvokeKind::Interface,
            method,
            ..
        } => return on_call("interface", method),
        Insn::Invoke {
            kind: InvokeKind::Direct,
            method,
            ..
        } => return on_call("direct", method),
        Insn::Invoke {
            kind: InvokeKind::Super,
            method,
            ..
        } => return on_call("super", method),
        Insn::Invoke { method, .. } | Insn::InvokePolymorphic { method, .. } => {
            return on_call("virtual", method);
        }
        _ => return None,
    };
    Some(text.into())
}
