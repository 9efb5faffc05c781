//! Calling a method with the host's values: choosing the overload, checking the arguments, and
//! making the call.

use std::fmt::Display;

use dex_format::text::escape;
use dex_runtime::execution::call;
use dex_runtime::{MethodRef, Thread, Value as Bits};

use crate::error::Failure;
use crate::marshal::{self, Held};
use crate::{Error, Object, Value, suggestions};

/// Whether a caller passes a receiver. A constructor makes its own.
pub(crate) fn takes_receiver(method: MethodRef) -> bool {
    !method.is_static() && !method.is_constructor()
}

/// The descriptors of what a caller passes, the receiver first if it passes one.
pub(crate) fn passed_types(method: MethodRef) -> impl Iterator<Item = &'static str> + Clone {
    marshal::argument_types(method).skip(method.is_constructor().into())
}

/// The overload that takes these arguments.
pub(crate) fn choose(
    thread: &Thread,
    methods: &[MethodRef],
    args: &[Value],
) -> Result<MethodRef, Failure> {
    let takes = |method| passed_types(method).count();
    let mut fitting = methods.to_vec();
    fitting.retain(|&method| takes(method) == args.len());
    match fitting[..] {
        [] => return Err(suggestions::wrong_count(methods, args.len(), takes).into()),
        [only] => return Ok(only),
        _ => {}
    }
    if fitting.iter().any(|method| is_exact(method, args)) {
        fitting.retain(|method| is_exact(method, args));
    } else {
        fitting.retain(|method| !matches!(prepare(thread, method, args), Err(Failure::Host(_))));
        thread.take_exception();
    }
    match fitting[..] {
        [] => Err(suggestions::none_fits(methods).into()),
        [only] => Ok(only),
        _ => Err(suggestions::ambiguous(&fitting).into()),
    }
}

/// Whether each argument after the receiver has exactly its parameter's type.
fn is_exact(method: MethodRef, args: &[Value]) -> bool {
    let receivers = usize::from(takes_receiver(method));
    let given = args[receivers..].iter().map(Value::descriptor);
    passed_types(method).skip(receivers).eq(given)
}

/// The arguments of a call, checked and put in the heap. There must be one for each of
/// [`passed_types`].
pub(crate) fn prepare<'t>(
    thread: &'t Thread,
    method: MethodRef,
    args: &[Value],
) -> Result<Vec<Held<'t>>, Failure> {
    let class = method.class();
    let has_receiver = takes_receiver(method);
    if args.len() != passed_types(method).count() {
        return Err(refusal(method, "the number of arguments is wrong"));
    }
    if has_receiver && matches!(args[0], Value::Null) {
        return Err(refusal(method, "the receiver is null"));
    }
    let has_instances = class.is_instantiable() && class != thread.vm.known().class;
    if method.is_constructor() && !has_instances {
        return Err(refusal(
            method,
            "the class can have no instances of its own",
        ));
    }

    let mut held = Vec::with_capacity(args.len());
    for (position, (ty, value)) in passed_types(method).zip(args).enumerate() {
        match marshal::write(thread, class.loader, ty, value) {
            Ok(written) => held.push(written),
            Err(Failure::Host(error)) if has_receiver && position == 0 => {
                return Err(refusal(method, format_args!("the receiver: {error}")));
            }
            Err(Failure::Host(error)) => {
                let number = position + usize::from(!has_receiver);
                return Err(refusal(method, format_args!("argument {number}: {error}")));
            }
            Err(Failure::Thrown) => return Err(Failure::Thrown),
        }
    }
    Ok(held)
}

fn refusal(method: MethodRef, why: impl Display) -> Failure {
    let name = method.to_string();
    Error::Argument(format!("{}: {why}", escape(&name))).into()
}

/// Makes a call whose arguments are prepared.
pub(crate) fn dispatch(thread: &Thread, method: MethodRef, args: &[Bits]) -> Result<Bits, Failure> {
    if method.is_constructor() {
        Ok(call::construct(thread, method, args)?.into())
    } else if method.is_virtual() {
        Ok(call::virtual_method(thread, method, args)?)
    } else {
        Ok(call::method(thread, method, args)?)
    }
}

/// Calls the method given, or its override, and leaves the result in the VM's form.
pub(crate) fn invoke_for_bits(
    thread: &Thread,
    method: MethodRef,
    args: &[Value],
) -> Result<Bits, Failure> {
    let held = prepare(thread, method, args)?;
    let bits: Vec<Bits> = held.iter().map(Held::bits).collect();
    dispatch(thread, method, &bits)
}

/// Calls the method given, or its override, and copies the result out.
pub(crate) fn invoke(thread: &Thread, method: MethodRef, args: &[Value]) -> Result<Value, Failure> {
    let result = invoke_for_bits(thread, method, args)?;
    if method.is_constructor() {
        Ok(Object::new(thread, result.object()).into())
    } else {
        Ok(marshal::read(thread, method.result, result))
    }
}
