//! Calling Java methods from Rust.

use std::cell::Cell;

use crate::class::Target;
use crate::{JResult, Local, MethodRef, Ref, Thread, Value};

impl Thread {
    /// Runs exactly this method, with one value for each argument (a `long` or `double` too), the
    /// receiver first.
    ///
    /// The arguments must fit the signature, and the class of a static method must be initialised:
    /// [`Thread::call`] sees to that.
    #[inline]
    pub fn invoke(&self, method: MethodRef, args: &[Value]) -> JResult<Value> {
        debug_assert_eq!(
            args.len(),
            method.parameters().len(),
            "arguments for {method}"
        );
        self.check_stack()?;
        match method.compiled() {
            0 if method.is_native() => self.call_native(method, args),
            0 => self.vm.interpreter.call(self, method, args),
            code => {
                for (slot, &value) in self.transfer.iter().zip(args) {
                    slot.set(value);
                }
                self.call_compiled(code, method)
            }
        }
    }

    /// Runs exactly this method, first initialising its class if it is static or a constructor.
    pub fn call(&self, method: MethodRef, args: &[Value]) -> JResult<Value> {
        let class = method.class();
        if class.is_initialised() || !(method.is_static() || method.is_constructor()) {
            return self.invoke(method, args);
        }
        let ((), args) = self.holding(method, args, || self.ensure_initialised(class))?;
        self.invoke(method, &args)
    }

    /// Runs what the receiver's class has for this method. The receiver must not be null.
    pub fn call_virtual(&self, method: MethodRef, args: &[Value]) -> JResult<Value> {
        let selected = self.select(args[0].object(), Target::of(method))?;
        self.invoke(selected, args)
    }

    /// Runs `work`, which may move objects, and returns its result with the arguments for `method`
    /// as they then are.
    pub fn holding<T>(
        &self,
        method: MethodRef,
        args: &[Value],
        work: impl FnOnce() -> JResult<T>,
    ) -> JResult<(T, Vec<Value>)> {
        self.with_arguments(method, args, |held| {
            let result = work()?;
            let args = held.iter().map(Cell::get).collect();
            Ok((result, args))
        })
    }

    /// Makes an instance with this constructor. `args` are its arguments after the receiver.
    pub fn construct(&self, constructor: MethodRef, args: &[Value]) -> JResult<Ref> {
        let receiver = Value::from(Ref::NULL);
        let args = [&[receiver], args].concat();
        let (object, mut args) = self.holding(constructor, &args, || {
            self.ensure_initialised(constructor.class())?;
            self.allocate_instance(constructor.class())
        })?;
        let object: Local = self.root(object);
        args[0] = object.value();
        self.invoke(constructor, &args)?;
        Ok(object.get())
    }

    /// A method of a library class, which is loaded and initialised, so objects may move.
    pub fn core_method(&self, class: &str, name: &str, signature: &str) -> JResult<MethodRef> {
        let class = self.load_class(self.vm.boot_loader(), class)?;
        self.ensure_initialised(class)?;
        class.find_method(name, signature).ok_or_else(|| {
            let message = format!("{class}->{name}{signature}");
            self.throw("java/lang/NoSuchMethodError", message)
        })
    }
}
