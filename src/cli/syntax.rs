//! How sizes, times and the arguments of a method are written on the command line.

use std::convert::Infallible;
use std::ffi::OsString;
use std::time::Duration;

/// Starts an argument that must not be taken for an option. No real argument can hold it.
const SHIELD: &str = "\0";
/// In `dexlift call FILE METHOD ARG...`, the position of the first ARG.
const FIRST_ARGUMENT: usize = 4;
const MAX_SIZE: usize = 1 << 40;

/// Hides from the option parser the arguments of a method that start with one hyphen, such as
/// `-0x2a`.
pub(super) fn shield_arguments(mut args: Vec<OsString>) -> Vec<OsString> {
    let subcommand = args.get(1).and_then(|name| name.to_str());
    if !matches!(subcommand, Some("call" | "bench")) {
        return args;
    }
    for arg in args.iter_mut().skip(FIRST_ARGUMENT) {
        let needs_shield = match arg.as_encoded_bytes() {
            [b'-', b'-' | b'D', ..] | b"-h" => false,
            [b'-', _, ..] => true,
            _ => false,
        };
        if needs_shield {
            let mut shielded = OsString::from(SHIELD);
            shielded.push(&*arg);
            *arg = shielded;
        }
    }
    args
}

/// An argument as it was typed.
pub(super) fn unshielded(text: &str) -> Result<String, Infallible> {
    Ok(text.trim_start_matches(SHIELD).into())
}

/// A number of bytes, with `k`, `m` or `g` for powers of 1024.
pub(super) fn size(text: &str) -> Result<usize, &'static str> {
    const ADVICE: &str = "write a size such as 512k, 64m or 2g";
    let text = text.to_ascii_lowercase();
    let unit_start = text.find(|c: char| !c.is_ascii_digit());
    let (digits, unit) = text.split_at(unit_start.unwrap_or(text.len()));
    let scale = match unit.trim_end_matches("ib").trim_end_matches('b') {
        "" => 1,
        "k" => 1 << 10,
        "m" => 1 << 20,
        "g" => 1 << 30,
        _ => return Err(ADVICE),
    };
    let count: usize = digits.parse().map_err(|_| ADVICE)?;
    match count.checked_mul(scale) {
        Some(bytes @ 1..=MAX_SIZE) => Ok(bytes),
        _ => Err(ADVICE),
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    const ADVICE: &str = "write a positive number of seconds, such as 10 or 0.5";
    let seconds = text.trim_end_matches('s').parse().map_err(|_| ADVICE)?;
    match Duration::try_from_secs_f64(seconds) {
        Ok(time) if !time.is_zero() => Ok(time),
        _ => Err(ADVICE),
    }
}
