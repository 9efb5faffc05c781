//! Results and exceptions, as text and as JSON.

use std::fmt::Write;

use dex_format::text::escape;
use dex_runtime::Thread;

use super::json::Json;
use crate::error::Failure;
use crate::{Error, Exception, Object, Value, vm};

/// Collections deeper than this are shown by `toString`, which knows about those that hold
/// themselves.
const MAX_DEPTH: usize = 8;

/// A value as JSON, with each object that has no form there shown by `object`.
pub(super) fn to_json<E>(
    value: &Value,
    object: &mut impl FnMut(&Object) -> Result<Json, E>,
) -> Result<Json, E> {
    let float = |text: String, value: f64| match value {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if value.is_nan() => "NaN".into(),
        _ => Json::Number(text),
    };
    Ok(match value {
        Value::Void | Value::Null => Json::Null,
        &Value::Bool(value) => Json::Bool(value),
        &Value::Char(unit) => Json::String(vec![unit]),
        Value::Byte(_) | Value::Short(_) | Value::Int(_) | Value::Long(_) => {
            value.as_i64().map_or(Json::Null, Json::number)
        }
        &Value::Float(value) => float(format!("{value:?}"), value.into()),
        &Value::Double(value) => float(format!("{value:?}"), value),
        Value::String(text) => text.into(),
        Value::Utf16(units) => Json::String(units.clone()),
        Value::Object(handle) => object(handle)?,
        array => {
            let items = array.elements().unwrap_or_default();
            Json::Array(
                items
                    .iter()
                    .map(|item| to_json(item, object))
                    .collect::<Result<_, _>>()?,
            )
        }
    })
}

/// A result as JSON: a collection as an array, a map as an object, and any other object by its
/// `toString`.
pub(super) fn present(thread: &Thread, value: &Value) -> Result<Json, Failure> {
    present_within(thread, value, &mut Vec::new())
}

/// `path` holds the collections that are being shown, outermost first.
fn present_within(thread: &Thread, value: &Value, path: &mut Vec<Object>) -> Result<Json, Failure> {
    to_json(value, &mut |object| {
        let ask = |receiver: &Value, name: &str, signature: &str| {
            let class = receiver
                .as_object()
                .map(|object| thread.memory.class_of(object.global().get()));
            let method = class
                .and_then(|class| class.find_method(name, signature))
                .filter(|method| method.is_virtual());
            method.map_or(Ok(Value::Null), |method| {
                vm::invoke(thread, method, std::slice::from_ref(receiver))
            })
        };
        let elements = |collection: &Value| ask(collection, "toArray", "()[Ljava/lang/Object;");
        let class = thread.memory.class_of(object.global().get());
        let opens = path.len() < MAX_DEPTH
            && path
                .iter()
                .all(|outer| outer.global().get() != object.global().get());
        let is_a = |name| {
            opens
                && class
                    .all_interfaces
                    .iter()
                    .any(|it| it.is_library() && it.descriptor == name)
        };
        let value = Value::from(object);
        path.push(object.clone());
        let json = if is_a("Ljava/util/Collection;") {
            present_within(thread, &elements(&value)?, path)?
        } else if is_a("Ljava/util/Map;") {
            let entries = elements(&ask(&value, "entrySet", "()Ljava/util/Set;")?)?;
            let member = |entry: &Value| {
                let mut part =
                    |name| present_within(thread, &ask(entry, name, "()Ljava/lang/Object;")?, path);
                let key = part("getKey")?;
                Ok((
                    key.text().unwrap_or_else(|| key.to_string()),
                    part("getValue")?,
                ))
            };
            Json::Object(
                entries
                    .elements()
                    .unwrap_or_default()
                    .iter()
                    .map(member)
                    .collect::<Result<_, Failure>>()?,
            )
        } else {
            to_json(
                &ask(&value, "toString", "()Ljava/lang/String;")?,
                &mut |it| Ok::<_, Failure>(it.class().into()),
            )?
        };
        path.pop();
        Ok(json)
    })
}

/// A result for a person: a string without its quotes, and anything else as JSON.
pub(super) fn plain(json: &Json) -> String {
    let Json::String(units) = json else {
        return json.to_string();
    };
    char::decode_utf16(units.iter().copied()).fold(String::new(), |mut text, c| {
        let _ = match c {
            Ok(c) => write!(text, "{}", escape(c.encode_utf8(&mut [0; 4]))),
            Err(lone) => write!(text, "\\u{:04x}", lone.unpaired_surrogate()),
        };
        text
    })
}

/// An exception with its frames and causes.
pub(super) fn trace_text(exception: &Exception) -> String {
    let mut text = exception.to_string();
    text.extend(
        exception
            .stack_trace()
            .iter()
            .map(|frame| format!("\n    at {}", escape(frame))),
    );
    text.extend(
        exception
            .cause()
            .map(|cause| format!("\nCaused by: {}", trace_text(cause))),
    );
    text
}

fn exception_json(exception: &Exception) -> Json {
    let members = [
        ("class", exception.class().into()),
        (
            "message",
            exception.message().map_or(Json::Null, Json::from),
        ),
        ("stack", Json::array(exception.stack_trace())),
    ];
    Json::object(
        members.into_iter().chain(
            exception
                .cause()
                .map(|cause| ("cause", exception_json(cause))),
        ),
    )
}

/// The members of the object that answers a call.
pub(super) fn answer(outcome: &Result<Json, Error>) -> Vec<(&'static str, Json)> {
    match outcome {
        Ok(result) => vec![("result", result.clone())],
        Err(Error::Exception(exception)) => vec![("exception", exception_json(exception))],
        Err(error @ Error::Timeout) => vec![
            ("error", error.to_string().into()),
            ("timeout", Json::Bool(true)),
        ],
        Err(error @ Error::Exit(status)) => vec![
            ("error", error.to_string().into()),
            ("exit", Json::number(status)),
        ],
        Err(error) => vec![("error", error.to_string().into())],
    }
}
