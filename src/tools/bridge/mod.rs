//! A VM for a host whose values carry no Java types, which is the Python package.
//!
//! Such a host has one kind of integer, one of float and one of list. What it gives is a [`Given`],
//! which becomes whatever the parameter asks for, and what it gets back is a [`Copied`]. Unlike the
//! closures of the public API, its natives may call back into the VM.

mod copying;
mod fitting;
mod given;
mod natives;
mod overloads;

use std::sync::Arc;
use std::time::Duration;

use dex_format::text::escape;
use dex_format::unit::flags;
use dex_runtime::class::init;
use dex_runtime::execution::apparent;
use dex_runtime::{Basic, ClassRef, MethodRef, Ref, Thread};
use rustc_hash::FxHashMap;

use self::copying::{Collections, Copier};
pub use self::copying::{Copied, HostArray};
use self::fitting::Fitter;
pub use self::given::{Element, Given, Numbers};
pub use self::natives::{Answer, Suspended, Throwable, native, set, stub, stub_throwing};
use super::caller::apparent_frame;
use super::{Timing, stand_ins, timing};
use crate::error::Failure;
use crate::marshal::{self, Held};
use crate::names::{self, MemberName};
use crate::supplements::Definitions;
use crate::{Builder, Error, Object, Result, Value, Vm, invocation, lookup, objects};

/// What a call needs of the host.
pub trait Host {
    /// Hears of something that does not stop the work.
    fn warn(&self, warning: &str);

    /// An array of the host's own, for a large result to be copied straight into. It may block.
    fn new_array(&self, element: Element, length: usize) -> Option<Box<dyn HostArray>>;
}

/// Has every call stop about twenty times a second, to run `errand` on its own thread.
pub fn with_errand(mut builder: Builder, errand: impl Fn() + Send + Sync + 'static) -> Builder {
    builder.errand = Some(Arc::new(errand));
    builder
}

/// The methods that each name means.
#[derive(Default)]
struct Meanings {
    full_names: FxHashMap<String, Vec<MethodRef>>,
    in_classes: FxHashMap<ClassRef, FxHashMap<String, Vec<MethodRef>>>,
}

/// A VM, and what it has looked up.
pub struct Bridge {
    /// These refer into `vm`.
    meanings: Meanings,
    vm: Vm,
}

impl Bridge {
    /// Starts a VM with nothing loaded.
    pub fn start(builder: &Builder) -> Result<Bridge> {
        Ok(Bridge {
            meanings: Meanings::default(),
            vm: builder.build()?,
        })
    }

    /// The VM, for what needs no values. It must not be exchanged for another.
    pub fn vm(&mut self) -> &mut Vm {
        &mut self.vm
    }

    /// Why a charset may be missing, if the JDK is to blame.
    pub fn explain_missing_charset(&self) -> Option<String> {
        self.vm.runtime().jdk.as_ref()?.explain_missing_charset()
    }

    /// Runs `work` as one call, within this time limit or else the VM's own.
    pub fn enter<T>(
        &mut self,
        host: &dyn Host,
        timeout: Option<Duration>,
        work: impl FnOnce(Entered) -> Result<T>,
    ) -> Result<T> {
        self.vm.supplement()?;
        let meanings = &mut self.meanings;
        self.vm.enter_within(timeout.or(self.vm.timeout), |thread| {
            Ok(work(Entered {
                thread,
                host,
                meanings,
            })?)
        })
    }

    /// Repeats a call for `time` to warm up, and then for as long again to measure it.
    pub fn time(&mut self, host: &dyn Host, call: &Call, time: Duration) -> Result<Timing> {
        let own_limit = self.vm.timeout;
        let limit = own_limit.map(|limit| timing::overall_limit(limit, time));
        self.enter(host, limit, |entered| entered.time(call, time))
    }
}

/// A call to make.
pub struct Call<'a> {
    /// The method's full name; or, if the call is bound, its name in the first argument's class.
    pub method: &'a str,
    /// Whether the first argument is an object that the method was taken from.
    pub is_bound: bool,
    /// The arguments, the receiver first.
    pub args: &'a [Given],
    /// The method that stack traces show as the caller, perhaps followed by `:LINE`.
    pub caller: Option<&'a str>,
    /// Whether a string, an array or a collection that it returns is copied out.
    pub copies: bool,
}

/// A thread inside the VM, for one piece of work.
pub struct Entered<'a> {
    thread: &'a Thread,
    host: &'a dyn Host,
    meanings: &'a mut Meanings,
}

impl Entered<'_> {
    /// Calls the overload that the arguments fit best.
    pub fn call(self, call: &Call) -> Result<Copied> {
        self.attempt(|this| {
            let thread = this.thread;
            let mut frame = None;
            if let Some(caller) = call.caller {
                let definitions = Definitions::new(thread);
                let definition = |class: &str| {
                    names::nestings(class).find_map(|name| definitions.in_application(&name))
                };
                frame = Some(apparent_frame(caller, definition)?);
            }
            let (method, values) = overloads::resolve(thread, this.methods(call)?, call)?;
            let invoke = || invocation::invoke_for_bits(thread, method, &values);
            let result = apparent::with_caller(thread, frame, invoke)?;

            let is_reference = method.result == Basic::Object && !result.object().is_null();
            if method.is_constructor() || (is_reference && !call.copies) {
                return Ok(Copied::Value(Object::new(thread, result.object()).into()));
            }
            let declared = dex_format::descriptor::return_type(method.signature);
            this.copier(Collections::Usual).copy(declared, result)
        })
    }

    fn time(self, call: &Call, time: Duration) -> Result<Timing> {
        self.attempt(|this| {
            let thread = this.thread;
            let (method, mut values) = overloads::resolve(thread, this.methods(call)?, call)?;
            // Each call is to get a fresh array, which it does of one that is not yet in the heap.
            for value in &mut values {
                if let Value::Object(array) = value
                    && array.class().ends_with("[]")
                {
                    let reference = own_reference(thread, array)?;
                    *value = marshal::read(thread, Basic::Object, reference.into());
                }
            }
            timing::measure(thread, method, &values, time)
        })
    }

    /// Checks that an object has a method of this name.
    pub fn check_method(self, object: &Object, name: &str) -> Result<()> {
        self.attempt(|this| {
            this.methods_of(object, name)?;
            Ok(())
        })
    }

    /// The value of a static field, or of an object's field.
    pub fn get(self, field: &str, owner: Option<&Object>) -> Result<Copied> {
        self.attempt(|this| {
            let thread = this.thread;
            let name = MemberName::parse_field(field)?;
            stand_ins::complete(thread, &name.class, |warning| this.host.warn(warning));
            let class = lookup::class(thread, &name.class)?;
            let found = class.field_named(&name.name).filter(|field| {
                let is_open = field.flags & flags::PUBLIC != 0 && !field.class().is_internal();
                is_open || !field.class().is_library()
            });
            let Some(field) = found else {
                let message = format!("{} has no field {}", class.pretty_name(), name.name);
                return Err(Error::Lookup(escape(&message).to_string()).into());
            };
            let refuse = |why: &str| {
                let message = format!("{} {why}", field.pretty_name());
                Err(Error::Argument(escape(&message).to_string()).into())
            };
            let holder = match owner {
                None if field.is_static() => {
                    init::ensure_initialised(thread, field.class())?;
                    Ref::NULL
                }
                None => return refuse("is not static, so it needs an object"),
                Some(_) if field.is_static() => return refuse("is static, so it takes no object"),
                Some(object) => {
                    let holder = own_reference(thread, object)?;
                    if !thread.memory.is_instance(holder, field.class()) {
                        return refuse(&format!("is not a field of a {}", object.class()));
                    }
                    holder
                }
            };
            let bits = thread.memory.get_field(holder, field);
            this.copier(Collections::Usual).copy(field.descriptor, bits)
        })
    }

    /// The application's `Context`.
    pub fn context(self) -> Result<Object> {
        self.attempt(|this| objects::context(this.thread))
    }

    /// Puts a value in the heap, as an object of the type named.
    pub fn allocate(self, type_name: &str, given: &Given) -> Result<Object> {
        self.attempt(|this| {
            let thread = this.thread;
            let descriptor = names::descriptor(type_name);
            let fitter = Fitter::new(thread, lookup::loader(thread));
            match fitter.hold(&descriptor, given)? {
                Held::Object(local) => Ok(Object::new(thread, local.get())),
                Held::Primitive(_) => {
                    Err(Error::Argument("null and primitives are not objects".into()).into())
                }
            }
        })
    }

    /// The present contents of a string, a box, an array, or any collection or map.
    pub fn read(self, object: &Object) -> Result<Copied> {
        self.attempt(|this| {
            let reference = own_reference(this.thread, object)?;
            let mut copier = this.copier(Collections::All);
            copier.copy(fitting::OBJECT, reference.into())
        })
    }

    fn attempt<T>(mut self, work: impl FnOnce(&mut Self) -> Result<T, Failure>) -> Result<T> {
        work(&mut self).map_err(|failure| failure.into_error(self.thread))
    }

    fn copier(&self, collections: Collections) -> Copier<'_> {
        Copier::new(self.thread, collections, Some(self.host))
    }

    /// Every method that a call's name can mean.
    fn methods(&mut self, call: &Call) -> Result<&[MethodRef], Failure> {
        if call.is_bound {
            let Some(Given::Object(object)) = call.args.first() else {
                return Err(Error::Argument("a bound call needs an object".into()).into());
            };
            return self.methods_of(object, call.method);
        }
        if !self.meanings.full_names.contains_key(call.method) {
            let name = MemberName::parse(call.method)?;
            stand_ins::complete(self.thread, &name.class, |warning| self.host.warn(warning));
            let mut found = lookup::methods(self.thread, &name)?.methods;
            // `Arrays.toString` never means the method of `Object`, which any value would fit.
            if found.iter().any(|method| method.is_static()) {
                found.retain(|method| method.is_static() || method.class().superclass.is_some());
            }
            self.meanings.full_names.insert(call.method.into(), found);
        }
        Ok(&self.meanings.full_names[call.method])
    }

    fn methods_of(&mut self, object: &Object, name: &str) -> Result<&[MethodRef], Failure> {
        let reference = own_reference(self.thread, object)?;
        let class = self.thread.memory.class_of(reference);
        let known = self.meanings.in_classes.entry(class).or_default();
        if !known.contains_key(name) {
            let member = MemberName::in_class(class.descriptor, name);
            known.insert(name.into(), lookup::methods_of(class, &member)?.methods);
        }
        Ok(&known[name])
    }
}

/// Where an object is now, if it is in this thread's VM.
fn own_reference(thread: &Thread, object: &Object) -> Result<Ref, Failure> {
    if object.global().belongs_to(thread.vm) {
        Ok(object.global().get())
    } else {
        Err(Error::Argument("the object belongs to another VM".into()).into())
    }
}
