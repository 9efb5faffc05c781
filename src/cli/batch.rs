//! `dexlift call --batch`: JSON Lines in, JSON Lines out.

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::path::Path;

use dexlift::Error;
use dexlift::tools::{Argument, Call, Caller, Json};

use crate::cli::call::CallContext;
use crate::cli::lines::{Line, Lines};
use crate::cli::options::unreadable;
use crate::cli::output::{CommandResult, Progress, Stop, note, status};
use crate::cli::results;

/// The name that stands for standard input.
pub(super) const STANDARD_INPUT: &str = "-";
const KEYS: [&str; 5] = ["method", "args", "this", "caller", "id"];

/// Whether a path names code rather than calls.
pub(super) fn is_code(path: &Path) -> bool {
    if !path.is_file() {
        return path.is_dir();
    }
    let mut magic = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut magic));
    read.is_ok() && matches!(&magic, b"dex\n" | b"PK\x03\x04" | b"\xca\xfe\xba\xbe")
}

fn open(path: &Path) -> Result<Box<dyn Read>, Stop> {
    if path.as_os_str() != STANDARD_INPUT {
        let file = File::open(path).map_err(|error| unreadable(path, error))?;
        return Ok(Box::new(file));
    }
    if io::stdin().is_terminal() {
        note("reading calls from the terminal, one JSON object a line; Ctrl-D ends");
    }
    Ok(Box::new(io::stdin()))
}

/// Answers each line as soon as it has been read, so that another program can hold a conversation.
pub(super) fn run(
    caller: &mut Caller,
    path: &Path,
    method: Option<&str>,
    context: &CallContext,
) -> CommandResult {
    let cannot_read = |error| unreadable(path, error);
    let mut lines = Lines::new(BufReader::new(open(path)?)).map_err(cannot_read)?;
    let mut progress = Progress::new("lines");
    let mut has_calls = false;
    let mut has_failures = false;
    for number in 1usize.. {
        let request = match lines.read().map_err(cannot_read)? {
            Line::End => break,
            Line::Text(text) if trimmed(&text).is_empty() => continue,
            Line::Text(text) => Json::parse(trimmed(&text)),
            Line::Unreadable(why) => Err(why),
        };
        has_calls = true;

        let mut members = Vec::new();
        if let Ok(request) = &request
            && let Some(id) = request.get("id")
        {
            members.push(("id", id.clone()));
        }
        let outcome = match request {
            Ok(request) => answer(caller, &request, method, context),
            Err(why) => Err(Error::Argument(why)),
        };
        members.extend(results::answer(&outcome));
        if outcome.is_err() {
            has_failures = true;
            members.push(("line", Json::number(number)));
        }
        progress.print(Json::object(members))?;
        progress.show(number);
    }
    if !has_calls {
        note("warning: the batch holds no calls");
    }
    Ok(status::of_check(!has_failures))
}

/// A byte-order mark may start any line of files that were joined, and Ctrl-Z may end one.
fn trimmed(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a'))
}

fn wrong(message: impl Into<String>) -> Error {
    Error::Argument(message.into())
}

/// Makes the call that a line asks for. The command line supplies what it leaves out.
fn answer(
    caller: &mut Caller,
    request: &Json,
    default_method: Option<&str>,
    context: &CallContext,
) -> Result<Json, Error> {
    let args = arguments(request)?;
    let own_method = name(request, "method")?;
    let own_caller = name(request, "caller")?;
    let Some(method) = own_method.as_deref().or(default_method) else {
        return Err(wrong(
            "the call has no \"method\", and the command line names none; write one call a line",
        ));
    };
    let this = match request.get("this") {
        Some(json) => Some(Argument::Json(json.clone())),
        None => context.this(),
    };
    let result = caller.call(&Call {
        method,
        this: this.as_ref(),
        args: &args,
        caller: own_caller.as_deref().or(context.caller.as_deref()),
    })?;
    Ok(result.unwrap_or(Json::Null))
}

/// The arguments of a request, once its form has been checked.
fn arguments(request: &Json) -> Result<Vec<Argument>, Error> {
    let args = match request {
        Json::Array(_) => request,
        Json::Object(members) => {
            for (key, _) in members {
                if !KEYS.contains(&key.as_str()) {
                    let keys = KEYS.join(", ");
                    return Err(wrong(format!("the key {key:?} is not one of {keys}")));
                }
            }
            request.get("args").unwrap_or(&Json::Null)
        }
        _ => {
            let example = r#"{"method": "a.B.f", "args": [1]}"#;
            return Err(wrong(format!(
                "a call is an object such as {example}, or an array of arguments"
            )));
        }
    };
    match args {
        Json::Array(args) => Ok(args.iter().cloned().map(Argument::Json).collect()),
        Json::Null => Ok(Vec::new()),
        _ => Err(wrong("\"args\" must be an array")),
    }
}

/// A member that is a string, unless it is absent or null.
fn name(request: &Json, key: &str) -> Result<Option<String>, Error> {
    match request.get(key) {
        None | Some(Json::Null) => Ok(None),
        Some(string @ Json::String(_)) => Ok(string.text()),
        Some(_) => Err(wrong(format!("\"{key}\" must be a string"))),
    }
}
