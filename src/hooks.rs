//! Rust code that runs in place of Java methods: the host's natives and stubs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use dex_format::descriptor::return_type;
use dex_runtime::execution::throw;
use dex_runtime::natives::{Args, Native};
use dex_runtime::{JResult, MethodRef, Replacements, Thread, Thrown, Value as Bits};

use crate::error::Failure;
use crate::names::MemberName;
use crate::{Exception, Value, lookup, marshal};

/// What the host puts in place of a method.
pub(crate) type Hook = Arc<dyn Fn(&Thread, Args) -> Result<Bits, Failure> + Send + Sync>;

/// Has the last word on what runs for a method. It is given what the hooks put there, if anything.
pub(crate) type Interceptor =
    Arc<dyn Fn(MethodRef, Option<Native>) -> Option<Native> + Send + Sync>;

/// The runtime's view of the hooks.
pub(crate) fn replacements(
    hooks: Vec<(MemberName, Hook)>,
    interceptor: Option<Interceptor>,
) -> Option<Replacements> {
    if hooks.is_empty() && interceptor.is_none() {
        return None;
    }
    Some(Box::new(move |method| {
        let native = hook_for(&hooks, method).map(as_native);
        match &interceptor {
            Some(intercept) => intercept(method, native),
            None => native,
        }
    }))
}

/// Of two hooks for one method, the later counts.
fn hook_for(hooks: &[(MemberName, Hook)], method: MethodRef) -> Option<Hook> {
    if method.is_abstract() {
        return None;
    }
    let class = method.class();
    let (_, hook) = hooks.iter().rfind(|(name, _)| {
        name.matches(method.name, method.signature)
            && (name.is_of(class.descriptor) || overrides_for(name, method))
    })?;
    // The VM relies on what the library's constructors and internals do.
    let is_relied_on = method.name.starts_with('<') || !lookup::may_call(method);
    if class.is_library() && is_relied_on {
        return None;
    }
    Some(hook.clone())
}

/// Whether a method overrides that of the class which a hook names, in such a way that the hook is
/// meant for it too. That is so if the named one is abstract, or both are Android's: a user who
/// names `Context` cannot know which class has the code.
fn overrides_for(name: &MemberName, method: MethodRef) -> bool {
    let class = method.class();
    let is_jdk = class.is_library() && !class.is_framework();
    if is_jdk || method.is_static() || method.is_private() || method.is_constructor() {
        return false;
    }
    let superclasses = class.ancestry().skip(1);
    let mut supertypes = superclasses.chain(class.all_interfaces.iter().copied());
    supertypes.any(|supertype| {
        if !name.is_of(supertype.descriptor) {
            return false;
        }
        let named = supertype.declared_method(method.name, method.signature);
        named.is_some_and(|named| named.is_abstract() || class.is_framework())
    })
}

fn as_native(hook: Hook) -> Native {
    Native::Host(Arc::new(move |thread, args| run(&hook, thread, args)))
}

fn run(hook: &Hook, thread: &Thread, args: Args) -> JResult<Bits> {
    match hook(thread, args) {
        Ok(result) => Ok(result),
        Err(Failure::Thrown) => Err(Thrown),
        Err(Failure::Host(error)) => {
            let method = args.method.pretty_name();
            let message = format!("the host's result for {method}: {error}");
            Err(throw::new(thread, "java/lang/ClassCastException", message))
        }
    }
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
                Err(throw::new(thread, "java/lang/InternalError", message).into())
            }
        }
    })
}

/// Copies of a native's arguments. The receiver of a constructor is not yet an object, and is given
/// as null.
pub(crate) fn arguments(thread: &Thread, args: Args) -> Vec<Value> {
    let mut copies = Vec::new();
    for (index, &ty) in args.method.parameters().iter().enumerate() {
        if index == 0 && args.method.is_constructor() {
            copies.push(Value::Null);
        } else {
            copies.push(marshal::read(thread, ty, args.value(index)));
        }
    }
    copies
}

/// `value` as the result of `method`.
pub(crate) fn result(thread: &Thread, method: MethodRef, value: &Value) -> Result<Bits, Failure> {
    let ty = return_type(method.signature);
    let loader = lookup::loader_for(thread, method.class());
    let held = marshal::write(thread, loader, ty, value)?;
    Ok(held.bits())
}
