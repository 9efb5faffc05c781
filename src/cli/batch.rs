//! `dexlift call --batch`: JSON Lines in, JSON Lines out.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;

use super::arguments::Argument;
use super::call::{Caller, Target};
use super::json::Json;
use super::options::unreadable;
use super::output::{Outcome, Progress, status};
use super::results;
use crate::Error;

/// The most bytes in a line.
const MAX_LINE: usize = 64 << 20;
const KEYS: [&str; 5] = ["method", "args", "this", "caller", "id"];

/// Whether a path names code rather than calls.
pub(super) fn is_code(path: &Path) -> bool {
    let mut magic = [0; 4];
    let read = path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut magic))
            .is_ok();
    path.is_dir() || (read && matches!(&magic, b"dex\n" | b"PK\x03\x04" | b"\xca\xfe\xba\xbe"))
}

/// Answers each line as soon as it has been read, so that another program can hold a conversation.
pub(super) fn run(
    caller: &mut Caller,
    path: &Path,
    method: Option<&str>,
    target: &Target,
) -> Outcome {
    let input: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path).map_err(|error| unreadable(path, error))?),
    };
    if path.as_os_str() == "-" && io::stdin().is_terminal() {
        super::output::note("reading calls from the terminal, one JSON object a line; Ctrl-D ends");
    }
    let mut lines = Lines {
        input: BufReader::new(input),
        encoding: None,
    };
    let (mut progress, mut status) = (Progress::new("lines", None), status::SUCCESS);
    let mut is_empty = true;
    for number in 1.. {
        let Some(line) = lines.next().map_err(|error| unreadable(path, error))? else {
            break;
        };
        // A byte-order mark may start any line of files that were joined.
        let line = line.as_deref().map(|line| {
            line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a'))
        });
        if line == Ok("") {
            continue;
        }
        is_empty = false;
        let request = line.map_err(String::clone).and_then(Json::parse);
        let id = request
            .as_ref()
            .ok()
            .and_then(|request| request.get("id"))
            .map(|id| ("id", id.clone()));
        let outcome = request
            .map_err(Error::Argument)
            .and_then(|request| answer(caller, &request, method, target));
        let place = outcome.is_err().then(|| ("line", Json::number(number)));
        status = if outcome.is_err() {
            status::FAILURE
        } else {
            status
        };
        progress.print(format_args!(
            "{}",
            Json::object(id.into_iter().chain(results::answer(&outcome)).chain(place))
        ))?;
        progress.show(number);
    }
    if is_empty {
        super::output::note("warning: the batch holds no calls");
    }
    Ok(status)
}

fn answer(
    caller: &mut Caller,
    request: &Json,
    method: Option<&str>,
    target: &Target,
) -> Result<Json, Error> {
    let wrong = |message: &str| Error::Argument(message.into());
    let name = |key: &str| match request.get(key) {
        None | Some(Json::Null) => Ok(None),
        Some(value) => value
            .text()
            .map(Some)
            .ok_or_else(|| wrong(&format!("\"{key}\" must be a string"))),
    };
    let args = match request {
        Json::Array(_) => Some(request),
        Json::Object(members) => match members.iter().find(|(key, _)| !KEYS.contains(&&**key)) {
            Some((key, _)) => {
                return Err(wrong(&format!(
                    "the key {key:?} is not one of {}",
                    KEYS.join(", ")
                )));
            }
            None => request.get("args"),
        },
        _ => {
            return Err(wrong(
                "a call is an object such as {\"method\": \"a.B.f\", \"args\": [1]}, or an array of arguments",
            ));
        }
    };
    let args: Vec<_> = match args {
        Some(Json::Array(args)) => args.iter().cloned().map(Argument::Json).collect(),
        None | Some(Json::Null) => Vec::new(),
        Some(_) => return Err(wrong("\"args\" must be an array")),
    };
    let (own_method, own_caller) = (name("method")?, name("caller")?);
    let method = own_method.as_deref().or(method);
    let method = method.ok_or_else(|| {
        wrong("the call has no \"method\", and the command line names none; write one call a line")
    })?;
    let this = request
        .get("this")
        .cloned()
        .map(Argument::Json)
        .or_else(|| target.this());
    let result = caller.call(
        method,
        this.as_ref(),
        &args,
        own_caller.as_deref().or(target.caller.as_deref()),
    )?;
    Ok(result.unwrap_or(Json::Null))
}

/// The width of a code unit in bytes, and whether its first byte is the high one.
#[derive(Clone, Copy)]
struct Encoding(usize, bool);

/// The lines of a text in UTF-8, UTF-16 or UTF-32, ended by LF, CRLF or CR.
struct Lines<R> {
    input: R,
    /// Known from the first bytes, with whether the last line ended in CR.
    encoding: Option<(Encoding, bool)>,
}

impl<R: BufRead> Lines<R> {
    /// JSON starts with a byte-order mark or with ASCII, so the zeros among the first bytes give
    /// the encoding.
    fn detect(&mut self) -> io::Result<Encoding> {
        Ok(match *self.input.fill_buf()? {
            [0, 0, ..] => Encoding(4, true),
            [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => Encoding(4, false),
            [0xfe, 0xff, ..] | [0, ..] => Encoding(2, true),
            [0xff, ..] | [_, 0, ..] => Encoding(2, false),
            _ => Encoding(1, false),
        })
    }

    /// The next line, or why that one is not text.
    fn next(&mut self) -> io::Result<Option<Result<String, String>>> {
        let (encoding, mut after_return) = self
            .encoding
            .map_or_else(|| self.detect().map(|found| (found, false)), Ok)?;
        let Encoding(width, big_endian) = encoding;
        let (mut units, mut ending) = (Vec::new(), None);
        let mut bytes = [0; 4];
        while ending.is_none() {
            match self.input.read_exact(&mut bytes[..width]) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
                other => other?,
            }
            if big_endian {
                bytes[..width].reverse();
            }
            match (u32::from_le_bytes(bytes), std::mem::take(&mut after_return)) {
                (0x0a, true) => {}
                (unit @ (0x0a | 0x0d), _) => ending = Some(unit),
                (unit, _) if units.len() <= MAX_LINE / width => units.push(unit),
                _ => {}
            }
        }
        self.encoding = Some((encoding, ending == Some(0x0d)));
        if units.len() > MAX_LINE / width {
            return Ok(Some(Err(format!(
                "the line passes the limit of {MAX_LINE} bytes"
            ))));
        }
        let text = match width {
            _ if units.is_empty() && ending.is_none() => return Ok(None),
            1 => String::from_utf8(units.iter().map(|&unit| unit as u8).collect()).ok(),
            2 => char::decode_utf16(units.iter().map(|&unit| unit as u16))
                .map(Result::ok)
                .collect(),
            _ => units.into_iter().map(char::from_u32).collect(),
        };
        Ok(Some(text.ok_or_else(|| {
            format!(
                "the line is not valid UTF-{}; save the file as UTF-8",
                width * 8
            )
        })))
    }
}
