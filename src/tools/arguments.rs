//! From a call as people write it to an overload, a receiver and values.

use std::borrow::Cow;

use dex_format::descriptor::parameters;
use dex_format::unit::flags;
use dex_runtime::class::load;
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef, Thread};

use super::Json;
use super::literals::{bytes, number};
use super::values::{self, OBJECT, STRING};
use crate::error::Failure;
use crate::lookup::Overloads;
use crate::objects::{self, CONTEXT_TYPES};
use crate::suggestions::{self, listing};
use crate::{Error, Value, invocation, marshal};

/// An argument whose type is not yet known.
#[derive(Clone)]
pub enum Argument {
    /// As it was typed on the command line.
    Text(String),
    /// From a JSON document.
    Json(Json),
}

pub(super) fn refuse<T>(message: String) -> Result<T, Failure> {
    Err(Error::Argument(message).into())
}

impl Argument {
    /// The value that this is when read as the type `ty`.
    pub(super) fn convert(&self, thread: &Thread, ty: &str) -> Result<Value, Failure> {
        let text = match self {
            Argument::Json(json) => return values::from_json(thread, json, ty),
            Argument::Text(text) => text,
        };
        let wants_text = matches!(ty, STRING | "Ljava/lang/CharSequence;" | "C");
        let json = match Json::parse(text) {
            _ if wants_text => text.into(),
            Ok(Json::Number(_) | Json::Bool(_)) if ty == "[C" => text.into(),
            Ok(json) => json,
            Err(why) if looks_like_json(text) && ty != OBJECT => return refuse(why),
            Err(_) => text.into(),
        };
        values::from_json(thread, &json, ty)
    }

    /// Whether this is the first type that a reader would take it for. JSON says more than text
    /// does: a string there is first of all a `String`.
    fn is_naturally(&self, ty: &str) -> bool {
        let is_primitive = Basic::of(ty) != Basic::Object;
        match self {
            Argument::Json(Json::String(_)) => ty == STRING,
            Argument::Json(Json::Number(_)) => is_primitive && !matches!(ty, "Z" | "C"),
            Argument::Json(Json::Bool(_)) => ty == "Z",
            Argument::Json(Json::Array(_)) => ty.starts_with('['),
            Argument::Json(_) => !is_primitive,
            // Text is readily taken for a string or a number, and only at need for something made
            // from one.
            Argument::Text(text) => match ty {
                STRING => true,
                "C" if text.encode_utf16().count() == 1 => true,
                "[B" if bytes(text).is_some() => true,
                _ if is_primitive => number(text, ty).is_some(),
                _ if CONTEXT_TYPES.contains(&ty) && text == values::CONTEXT => true,
                _ => looks_like_json(text),
            },
        }
    }
}

fn looks_like_json(text: &str) -> bool {
    text.starts_with(['[', '{'])
}

/// The overload that is meant, and the values for [`invocation::invoke`].
pub(super) fn resolve(
    thread: &Thread,
    overloads: &Overloads,
    this: Option<&Argument>,
    args: &[Argument],
) -> Result<(MethodRef, Vec<Value>), Failure> {
    let takes = |method: MethodRef| parameters(method.signature).count();
    let mut candidates = overloads.methods.clone();
    candidates.retain(|method| takes(method) == args.len());
    if candidates.is_empty() {
        candidates = overloads.methods.clone();
        candidates.retain(|method| count_without_contexts(method) == args.len());
    }
    let (method, mut values) = match candidates[..] {
        [] => return Err(suggestions::wrong_count(&overloads.methods, args.len(), takes).into()),
        [only] => (only, convert_all(thread, only, args)?),
        _ => choose(thread, candidates, args)?,
    };
    if invocation::takes_receiver(method) {
        values.insert(0, receiver(thread, overloads.class, this)?);
    } else if this.is_some() {
        return refuse(format!(
            "{method} is not an instance method, so it takes no receiver"
        ));
    }
    Ok((method, values))
}

fn count_without_contexts(method: MethodRef) -> usize {
    let others = parameters(method.signature).filter(|ty| !CONTEXT_TYPES.contains(ty));
    others.count()
}

/// One argument for each parameter. `args` has either that, or one for each that is no `Context`.
fn with_contexts<'a>(method: MethodRef, args: &'a [Argument]) -> Cow<'a, [Argument]> {
    if parameters(method.signature).count() == args.len() {
        return args.into();
    }
    let mut all = args.to_vec();
    for (position, ty) in parameters(method.signature).enumerate() {
        if CONTEXT_TYPES.contains(&ty) {
            all.insert(position, Argument::Json(Json::Array(Vec::new())));
        }
    }
    all.into()
}

fn convert_all(
    thread: &Thread,
    method: MethodRef,
    args: &[Argument],
) -> Result<Vec<Value>, Failure> {
    let mut values = Vec::new();
    for (ty, argument) in parameters(method.signature).zip(&*with_contexts(method, args)) {
        match argument.convert(thread, ty) {
            Err(Failure::Host(Error::Argument(why))) => {
                return refuse(format!("{method}: argument {}: {why}", values.len() + 1));
            }
            converted => values.push(converted?),
        }
    }
    Ok(values)
}

/// The only overload that the arguments fit, with their values.
fn choose(
    thread: &Thread,
    mut methods: Vec<MethodRef>,
    args: &[Argument],
) -> Result<(MethodRef, Vec<Value>), Failure> {
    let is_natural = |method: &MethodRef| {
        let args = with_contexts(method, args);
        let mut pairs = args.iter().zip(parameters(method.signature));
        pairs.all(|(argument, ty)| argument.is_naturally(ty))
    };
    if methods.iter().any(is_natural) {
        methods.retain(is_natural);
    }
    let mut fitting = Vec::new();
    let mut values = Vec::new();
    for &method in &methods {
        if let Ok(converted) = convert_all(thread, method, args) {
            fitting.push(method);
            values = converted;
        } else {
            thread.take_exception();
        }
        thread.poll()?;
    }
    match fitting[..] {
        [] => Err(suggestions::none_fits(&methods).into()),
        [only] => Ok((only, values)),
        _ => Err(suggestions::ambiguous(&fitting).into()),
    }
}

/// The receiver that was given, or else the class's only instance, or else a new one.
pub(super) fn receiver(
    thread: &Thread,
    class: ClassRef,
    given: Option<&Argument>,
) -> Result<Value, Failure> {
    if let Some(given) = given {
        return match given.convert(thread, class.descriptor) {
            Err(Failure::Host(Error::Argument(why))) => refuse(format!("the receiver: {why}")),
            converted => converted,
        };
    }
    if CONTEXT_TYPES.contains(&class.descriptor) {
        return Ok(objects::context(thread)?.into());
    }
    let mut constructors: Vec<MethodRef> = class.methods.iter().collect();
    constructors.retain(|method| method.is_constructor() && class.is_instantiable());
    let plain = constructors.iter().find(|method| method.signature == "()V");
    let is_open = plain.is_some_and(|constructor| constructor.flags & flags::PUBLIC != 0);
    if let [only] = instance_holders(thread, class)[..]
        && !is_open
    {
        return marshal::read_static(thread, only);
    }
    if let Some(constructor) = plain {
        return invocation::invoke(thread, constructor, &[]);
    }
    let problem = format!(
        "the method needs a receiver, and {} has no constructor without parameters",
        class.pretty_name()
    );
    let hint = "give one with --this: '[ARG, ...]' for a constructor, or '{\"call\": METHOD}'";
    refuse(listing(&format!("{problem}; {hint}"), constructors))
}

/// The static final fields that hold an instance of a class. Kotlin keeps an `object` in its own
/// class, and a companion in the enclosing one.
fn instance_holders(thread: &Thread, class: ClassRef) -> Vec<FieldRef> {
    let mut fields: Vec<FieldRef> = class.fields.iter().collect();
    if let Some((outer, _)) = class.descriptor.rsplit_once('$') {
        if let Ok(Some(outer)) = load::find(thread, class.loader, &format!("{outer};")) {
            fields.extend(&outer.fields);
        } else {
            thread.take_exception();
        }
    }
    fields.retain(|field| {
        field.is_static() && field.is_final() && field.descriptor == class.descriptor
    });
    fields
}
