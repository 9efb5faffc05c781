//! What the command says, and how it ends.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use dex_format::text::escape;

use crate::Error;

/// The exit statuses.
pub(super) mod status {
    pub const SUCCESS: u8 = 0;
    /// An uncaught exception, a rejected class or a difference.
    pub const FAILURE: u8 = 1;
    /// A wrong call or an unreadable file.
    pub const USAGE: u8 = 2;
    pub const TIMEOUT: u8 = 124;
    /// What a shell reports for a process that a closed pipe ended.
    pub const CLOSED_PIPE: u8 = 141;
}

/// An exit status, or the reason to stop early.
pub(super) type Outcome = Result<u8, Stop>;

/// Ends the command with a status, and with a message unless that is empty.
pub(super) struct Stop(pub u8, pub String);

impl Stop {
    pub fn usage(message: impl Display) -> Stop {
        Stop(status::USAGE, message.to_string())
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        match error {
            Error::Exception(exception) => {
                Stop(status::FAILURE, super::results::trace_text(&exception))
            }
            Error::Timeout => Stop(status::TIMEOUT, "timed out (--timeout)".into()),
            Error::Exit(code) if code == i32::from(status::CLOSED_PIPE) => {
                Stop(status::CLOSED_PIPE, String::new())
            }
            Error::Exit(code) => Stop(code as u8, error.to_string()),
            other => Stop::usage(other),
        }
    }
}

/// A failure to write standard output.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop(status::CLOSED_PIPE, String::new()),
            _ => Stop::usage(format_args!("cannot write the output: {error}")),
        }
    }
}

/// Says what there is to say of an outcome, and returns its status.
pub(super) fn conclude(outcome: Outcome) -> u8 {
    outcome.unwrap_or_else(|Stop(status, message)| {
        if !message.is_empty() {
            note(message);
        }
        status
    })
}

/// Ends the process without taking its VM apart, which would take time and wait for its threads.
pub(super) fn exit(outcome: Outcome) -> ! {
    std::process::exit(conclude(outcome).into())
}

/// Writes a line on standard output.
pub(super) fn print(line: fmt::Arguments) -> io::Result<()> {
    io::stdout().write_all(format!("{line}\n").as_bytes())
}

/// Writes on standard error, if that can be written to. Line breaks are the only control characters
/// let through.
pub(super) fn note(message: impl Display) {
    let lines: Vec<_> = message
        .to_string()
        .split('\n')
        .map(|line| escape(line).to_string())
        .collect();
    let _ = io::stderr().write_all(format!("dexlift: {}\n", lines.join("\n")).as_bytes());
}

/// A count and its noun, which takes `-s` or `-es` in the plural.
pub(super) fn counted(count: usize, noun: &str) -> String {
    let ending = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}

/// A line on standard error that counts work done. It appears only on a terminal, and only once the
/// work is slow.
pub(super) struct Progress {
    what: &'static str,
    total: Option<usize>,
    /// When it is next drawn; `None` if never.
    due: Option<Instant>,
    shown: bool,
}

impl Progress {
    const DELAY: Duration = Duration::from_millis(300);
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn new(what: &'static str, total: Option<usize>) -> Progress {
        Progress {
            what,
            total,
            due: io::stderr()
                .is_terminal()
                .then(|| Instant::now() + Self::DELAY),
            shown: false,
        }
    }

    pub fn show(&mut self, done: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let total = self
                .total
                .map_or(String::new(), |total| format!(" of {total}"));
            let _ = write!(io::stderr(), "\r\x1b[K{}: {done}{total}", self.what);
            (self.due, self.shown) = (Some(Instant::now() + Self::INTERVAL), true);
        }
    }

    /// Writes a line on standard output, clear of the count.
    pub fn print(&mut self, line: fmt::Arguments) -> io::Result<()> {
        if self.shown && io::stdout().is_terminal() {
            self.erase();
        }
        print(line)
    }

    fn erase(&mut self) {
        if std::mem::take(&mut self.shown) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
