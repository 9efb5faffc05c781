//! The host's natives, stubs and fields.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use dex_format::descriptor::return_type;
use dex_runtime::execution::throw;
use dex_runtime::natives::Args;
use dex_runtime::{Basic, MethodRef, Thread, Value as Bits};

use super::copying::{Collections, Copier};
use super::fitting::Fitter;
use super::{Copied, Element, Entered, Given, Host, Meanings};
use crate::error::Failure;
use crate::{Builder, Exception, Object, Result, Value, lookup, marshal};

/// What a native or a stub throws.
pub struct Throwable {
    /// The name of its class.
    pub class: String,
    /// Its message.
    pub message: Option<String>,
    /// The very object to throw, if the VM has one.
    pub object: Option<Object>,
}

impl Throwable {
    fn throw(&self, thread: &Thread) -> Failure {
        if let Some(global) = self.object.as_ref().map(Object::global)
            && global.belongs_to(thread.vm)
            && let throwable = thread.vm.known().throwable
            && thread.memory.is_instance(global.get(), throwable)
        {
            return thread.throw_object(global.get()).into();
        }
        let exception = Exception::of(self.class.clone(), self.message.clone());
        exception.throw(thread).into()
    }
}

/// What came of a native.
pub struct Answer {
    /// What it returned or threw.
    pub outcome: Result<Given, Throwable>,
    /// The new bytes of each array of primitives that it changed, with the argument's position.
    pub changes: Vec<(usize, Vec<u8>)>,
}

/// A Java thread that is waiting for one of the host's natives.
pub struct Suspended<'t>(&'t Thread);

impl Suspended<'_> {
    /// Runs `work` on that thread, as part of the call that it is in.
    pub fn enter<T>(
        &mut self,
        host: &dyn Host,
        work: impl FnOnce(Entered) -> Result<T>,
    ) -> Result<T> {
        let thread = self.0;
        thread.unblocking(|| {
            if thread.poll().is_err() {
                return Err(Failure::Thrown.into_error(thread));
            }
            work(Entered {
                thread,
                host,
                meanings: &mut Meanings::default(),
            })
        })
    }
}

/// As [`Builder::native`]. The body gets copies of the arguments, the receiver first.
pub fn native(
    mut builder: Builder,
    method: &str,
    body: impl Fn(&mut Suspended, Vec<Copied>) -> Answer + Send + Sync + 'static,
) -> Builder {
    let hook = move |thread: &Thread, args: Args| {
        let copies = arguments(thread, args)?;
        // A panic must not unwind through Java frames, least of all compiled ones.
        let run = AssertUnwindSafe(|| body(&mut Suspended(thread), copies));
        let answer = thread.blocking(|| catch_unwind(run));
        thread.poll()?;
        let Ok(answer) = answer else {
            let message = format!("the host's code for {} panicked", args.method.pretty_name());
            return Err(throw::new(thread, "java/lang/InternalError", message).into());
        };
        for (position, bytes) in &answer.changes {
            copy_back(thread, args, *position, bytes);
        }
        match &answer.outcome {
            Ok(given) => result(thread, args.method, given),
            Err(throwable) => Err(throwable.throw(thread)),
        }
    };
    builder.natives.push(method.into());
    builder.hook(method, Arc::new(hook))
}

/// As [`Builder::stub`].
pub fn stub(builder: Builder, method: &str, given: Given) -> Builder {
    let hook = move |thread: &Thread, args: Args| result(thread, args.method, &given);
    builder.hook(method, Arc::new(hook))
}

/// As [`Builder::stub_throwing`].
pub fn stub_throwing(builder: Builder, method: &str, throwable: Throwable) -> Builder {
    let hook = move |thread: &Thread, _: Args| Err(throwable.throw(thread));
    builder.hook(method, Arc::new(hook))
}

/// As [`Builder::set`].
pub fn set(builder: Builder, field: &str, given: Given) -> Builder {
    builder.setter(
        field,
        Arc::new(move |thread, field| {
            let loader = lookup::loader_for(thread, field.class());
            Fitter::new(thread, loader).convert(field.descriptor, &given)
        }),
    )
}

/// The receiver of a constructor is not yet an object, and is given as null.
fn arguments(thread: &Thread, args: Args) -> Result<Vec<Copied>, Failure> {
    let method = args.method;
    let mut copies = Vec::new();
    for (position, ty) in marshal::argument_types(method).enumerate() {
        let is_receiver = position == 0 && !method.is_static();
        if is_receiver && method.is_constructor() {
            copies.push(Copied::Value(Value::Null));
            continue;
        }
        let collections = match is_receiver {
            true => Collections::None,
            false => Collections::Usual,
        };
        copies.push(Copier::new(thread, collections, None).copy(ty, args.value(position))?);
    }
    Ok(copies)
}

/// Overwrites an argument, if it is an array of primitives with that many bytes.
fn copy_back(thread: &Thread, args: Args, position: usize, bytes: &[u8]) {
    if args.method.parameters().get(position) != Some(&Basic::Object) {
        return;
    }
    let array = args.object(position);
    if !array.is_null()
        && let Some(element) = thread
            .memory
            .class_of(array)
            .element()
            .and_then(Element::of)
        && element.bytes_of(thread, array).len() == bytes.len()
    {
        element.overwrite(thread, array, bytes);
    }
}

/// A value as the result of a method. One that returns nothing takes any.
fn result(thread: &Thread, method: MethodRef, given: &Given) -> Result<Bits, Failure> {
    if method.result == Basic::Void {
        return Ok(Bits::VOID);
    }
    let fitter = Fitter::new(thread, lookup::loader_for(thread, method.class()));
    Ok(fitter.hold(return_type(method.signature), given)?.bits())
}
