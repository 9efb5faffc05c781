//! Results and exceptions, as the command prints them.

use dexlift::tools::{Json, escape};
use dexlift::{Error, Exception};

/// A result for a person: a string without its quotes, and anything else as JSON.
pub(super) fn plain(json: &Json) -> String {
    let Json::String(units) = json else {
        return json.to_string();
    };
    let mut text = String::new();
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(c) => text.push(c),
            Err(lone) => text += &format!("\\u{:04x}", lone.unpaired_surrogate()),
        }
    }
    escape(&text).to_string()
}

/// An exception with its frames and causes.
pub(super) fn trace_text(exception: &Exception) -> String {
    let mut text = exception.to_string();
    for frame in exception.stack_trace() {
        text += &format!("\n    at {}", escape(frame));
    }
    if let Some(cause) = exception.cause() {
        text += &format!("\nCaused by: {}", trace_text(cause));
    }
    text
}

fn exception_json(exception: &Exception) -> Json {
    let message = exception.message().map_or(Json::Null, Json::from);
    let mut members = vec![
        ("class", exception.class().into()),
        ("message", message),
        ("stack", Json::array(exception.stack_trace())),
    ];
    if let Some(cause) = exception.cause() {
        members.push(("cause", exception_json(cause)));
    }
    Json::object(members)
}

/// The members of the object that answers a call.
pub(super) fn answer(outcome: &Result<Json, Error>) -> Vec<(&'static str, Json)> {
    let error = match outcome {
        Ok(result) => return vec![("result", result.clone())],
        Err(Error::Exception(exception)) => return vec![("exception", exception_json(exception))],
        Err(error) => error,
    };
    let mut members = vec![("error", error.to_string().into())];
    match error {
        Error::Timeout => members.push(("timeout", Json::Bool(true))),
        Error::Exit(status) => members.push(("exit", Json::number(status))),
        _ => {}
    }
    members
}
