//! Rust code that runs in place of Java methods: the host's natives and stubs, and the tracer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use dex_format::descriptor::return_type;
use dex_runtime::natives::{Args, Native};
use dex_runtime::{Basic, JResult, MethodRef, Replacements, Thread, Thrown, Value as Bits};

use crate::error::Failure;
use crate::names::MemberName;
use crate::{Exception, Value, lookup, marshal};

/// What the host puts in place of a method.
pub(crate) type Hook = Arc<dyn Fn(&Thread, Args) -> Result<Bits, Failure> + Send + Sync>;

/// Wraps a method, or what replaces it.
pub(crate) type Tracer = fn(MethodRef, Option<Native>) -> Option<Native>;

/// The runtime's view of the hooks. Of two for one method, the later counts.
pub(crate) fn replacements(
    hooks: Vec<(MemberName, Hook)>,
    tracer: Option<Tracer>,
) -> Option<Replacements> {
    if hooks.is_empty() && tracer.is_none() {
        return None;
    }
    Some(Box::new(move |method| {
        let meant = |name: &MemberName| {
            name.matches(method.name, method.signature) && name.is_of(method.class().descriptor)
        };
        // The VM relies on what the library's constructors and internals do.
        let is_replaceable = !method.class().is_library()
            || (lookup::may_call(method) && !method.name.starts_with('<'));
        let hook = hooks
            .iter()
            .rev()
            .find(|(name, _)| is_replaceable && meant(name))
            .map(|(_, hook)| hook.clone());
        let native =
            hook.map(|hook| Native::Host(Arc::new(move |thread, args| run(&hook, thread, args))));
        if let Some(tracer) = tracer {
            tracer(method, native)
        } else {
            native
        }
    }))
}

fn run(hook: &Hook, thread: &Thread, args: Args) -> JResult<Bits> {
    hook(thread, args).map_err(|failure| match failure {
        Failure::Thrown => Thrown,
        Failure::Host(error) => {
            let message = format!(
                "the host's result for {}: {error}",
                args.method.pretty_name()
            );
            thread.throw("java/lang/ClassCastException", message)
        }
    })
}

/// A hook that gives a closure copies of the arguments, and copies back the arrays of primitives
/// that it changes.
pub(crate) fn closure(
    body: impl Fn(&mut [Value]) -> Result<Value, Exception> + Send + Sync + 'static,
) -> Hook {
    Arc::new(move |thread, args| {
        let given = arguments(thread, args);
        let mut values = given.clone();
        // A panic must not unwind through Java frames, least of all compiled ones.
        let outcome = thread.blocking(|| catch_unwind(AssertUnwindSafe(|| body(&mut values))));
        for (index, (before, after)) in given.iter().zip(&values).enumerate() {
            if marshal::primitive_count(before).is_some() && before != after {
                marshal::copy_back(thread, after, args.object(index));
            }
        }
        thread.poll()?;
        match outcome {
            Ok(Ok(value)) => result(thread, args.method, &value),
            Ok(Err(exception)) => Err(exception.throw(thread).into()),
            Err(_) => {
                let message = format!("the host's code for {} panicked", args.method.pretty_name());
                Err(thread.throw("java/lang/InternalError", message).into())
            }
        }
    })
}

/// Copies of a native's arguments. The receiver of a constructor is not yet an object, and is given
/// as null.
pub(crate) fn arguments(thread: &Thread, args: Args) -> Vec<Value> {
    let copy = |(index, &ty): (usize, &Basic)| match index {
        0 if args.method.is_constructor() => Value::Null,
        _ => marshal::read(thread, ty, args.value(index)),
    };
    args.method
        .parameters()
        .iter()
        .enumerate()
        .map(copy)
        .collect()
}

/// `value` as the result of `method`.
pub(crate) fn result(thread: &Thread, method: MethodRef, value: &Value) -> Result<Bits, Failure> {
    Ok(marshal::write(
        thread,
        method.class().loader,
        return_type(method.signature),
        value,
    )?
    .bits())
}
