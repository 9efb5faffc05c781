//! What a run of a program shows of itself, and where two runs first differ.

use std::fmt;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

/// The bytes shown of a line, around the first that differs.
const MAX_SHOWN: usize = 200;

/// How a process ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Status(i32),
    Signal(i32),
}

impl From<ExitStatus> for Ending {
    fn from(exit: ExitStatus) -> Ending {
        match exit.code() {
            Some(code) => Ending::Status(code),
            None => Ending::Signal(exit.signal().unwrap_or(0)),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Status(code) => write!(f, "exit status {code}"),
            Ending::Signal(number) => write!(f, "signal {number}"),
        }
    }
}

#[derive(PartialEq)]
pub(super) struct Behaviour {
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    pub ending: Ending,
}

/// The first thing in which two runs differ.
pub(super) struct Difference {
    pub what: &'static str,
    pub line: Option<usize>,
    pub expected: String,
    pub actual: String,
}

impl Behaviour {
    /// Compares standard output, then standard error, then the ending.
    pub fn compare(&self, other: &Behaviour) -> Option<Difference> {
        let errors = if self.has_uncaught_exception() || other.has_uncaught_exception() {
            "exception"
        } else {
            "standard error"
        };
        self.compare_output(other)
            .or_else(|| compare_text(errors, &self.errors, &other.errors))
            .or_else(|| self.compare_ending(other))
    }

    /// The same without standard error, where another VM says things in its own words.
    pub fn compare_without_errors(&self, other: &Behaviour) -> Option<Difference> {
        self.compare_output(other)
            .or_else(|| self.compare_ending(other))
    }

    fn compare_output(&self, other: &Behaviour) -> Option<Difference> {
        compare_text("standard output", &self.output, &other.output)
    }

    fn compare_ending(&self, other: &Behaviour) -> Option<Difference> {
        if self.ending == other.ending {
            return None;
        }
        Some(Difference {
            what: "exit status",
            line: None,
            expected: self.ending.to_string(),
            actual: other.ending.to_string(),
        })
    }

    fn has_uncaught_exception(&self) -> bool {
        String::from_utf8_lossy(&self.errors).contains("Exception in thread ")
    }
}

fn compare_text(what: &'static str, expected: &[u8], actual: &[u8]) -> Option<Difference> {
    if expected == actual {
        return None;
    }
    let agreeing = expected.iter().zip(actual).take_while(|(a, b)| a == b);
    let common = &expected[..agreeing.count()];
    let last_break = common.iter().rposition(|&byte| byte == b'\n');
    let line_start = last_break.map_or(0, |position| position + 1);
    let shown_start = line_start.max(common.len().saturating_sub(MAX_SHOWN / 2));
    let breaks = common.iter().filter(|&&byte| byte == b'\n').count();
    Some(Difference {
        what,
        line: Some(breaks + 1),
        expected: start_of_line(&expected[shown_start..]),
        actual: start_of_line(&actual[shown_start..]),
    })
}

/// As much of a text's first line as is shown, with its line feed.
fn start_of_line(text: &[u8]) -> String {
    let mut lines = text.split_inclusive(|&byte| byte == b'\n');
    let line = lines.next().unwrap_or_default();
    String::from_utf8_lossy(&line[..line.len().min(MAX_SHOWN)]).into_owned()
}

/// The last few lines that a process wrote on standard error, which may say why it failed.
pub(super) fn last_lines(errors: &[u8]) -> String {
    const LINES: usize = 6;
    let end = &errors[errors.len().saturating_sub(LINES * MAX_SHOWN)..];
    let text = String::from_utf8_lossy(end);
    let lines: Vec<&str> = text.trim().lines().collect();
    lines[lines.len().saturating_sub(LINES)..].join("\n")
}
