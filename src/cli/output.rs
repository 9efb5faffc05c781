//! What the command says, and how it ends.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::thread::ScopedJoinHandle;
use std::time::{Duration, Instant};

use dexlift::Error;
use dexlift::tools::escape;

use crate::cli::results;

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

    /// The status of a command that has checked something.
    pub fn of_check(has_passed: bool) -> u8 {
        if has_passed { SUCCESS } else { FAILURE }
    }
}

/// An exit status, or the reason to stop early.
pub(super) type CommandResult = Result<u8, Stop>;

/// Ends the command early.
pub(super) struct Stop {
    pub status: u8,
    /// Nothing is printed if this is empty.
    pub message: String,
}

impl Stop {
    pub fn new(status: u8, message: impl Display) -> Stop {
        Stop {
            status,
            message: message.to_string(),
        }
    }

    pub fn usage(message: impl Display) -> Stop {
        Stop::new(status::USAGE, message)
    }

    fn closed_pipe() -> Stop {
        Stop::new(status::CLOSED_PIPE, "")
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        match error {
            Error::Exception(exception) => {
                Stop::new(status::FAILURE, results::trace_text(&exception))
            }
            Error::Timeout => Stop::new(status::TIMEOUT, "timed out (--timeout)"),
            Error::Exit(code) if code == i32::from(status::CLOSED_PIPE) => Stop::closed_pipe(),
            Error::Exit(code) => Stop::new(code as u8, error),
            other => Stop::usage(other),
        }
    }
}

/// A failure to write standard output.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::closed_pipe(),
            _ => Stop::usage(format_args!("cannot write the output: {error}")),
        }
    }
}

/// Says what there is to say of an outcome, and returns its status.
pub(super) fn conclude(outcome: CommandResult) -> u8 {
    match outcome {
        Ok(status) => status,
        Err(stop) => {
            if !stop.message.is_empty() {
                note(&stop.message);
            }
            stop.status
        }
    }
}

/// What a thread returns. If it panicked, so does this one.
pub(super) fn joined<T>(thread: ScopedJoinHandle<T>) -> T {
    match thread.join() {
        Ok(result) => result,
        Err(panic) => std::panic::resume_unwind(panic),
    }
}

/// Ends the process without taking its VM apart, which would take time and wait for its threads.
pub(super) fn exit(outcome: CommandResult) -> ! {
    std::process::exit(conclude(outcome).into())
}

/// Writes a line on standard output.
pub(super) fn print(line: impl Display) -> io::Result<()> {
    io::stdout().write_all(format!("{line}\n").as_bytes())
}

/// Writes on standard error, if that can be written to. Line breaks are the only control characters
/// let through.
pub(super) fn note(message: &str) {
    let line = format!("dexlift: {}\n", escape_lines(message));
    let _ = io::stderr().write_all(line.as_bytes());
}

/// A text with every control character but the line feed escaped.
pub(super) fn escape_lines(text: &str) -> String {
    let lines = text.split('\n').map(|line| escape(line).to_string());
    lines.collect::<Vec<_>>().join("\n")
}

/// A count and its noun, which takes `-s` or `-es` in the plural.
pub(super) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

/// A line on standard error that counts work done. It appears only on a terminal, and only once the
/// work is slow.
pub(super) struct Progress {
    what: &'static str,
    /// When it is next drawn; `None` if never.
    due: Option<Instant>,
    shown: bool,
}

impl Progress {
    const DELAY: Duration = Duration::from_millis(300);
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn new(what: &'static str) -> Progress {
        let is_wanted = io::stderr().is_terminal();
        Progress {
            what,
            due: is_wanted.then(|| Instant::now() + Self::DELAY),
            shown: false,
        }
    }

    pub fn show(&mut self, done: impl Display) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let _ = write!(io::stderr(), "\r\x1b[K{}: {done}", self.what);
            self.due = Some(Instant::now() + Self::INTERVAL);
            self.shown = true;
        }
    }

    pub fn show_of(&mut self, done: usize, total: usize) {
        self.show(format_args!("{done} of {total}"));
    }

    /// Writes a line on standard output, clear of the count.
    pub fn print(&mut self, line: impl Display) -> io::Result<()> {
        if self.shown && io::stdout().is_terminal() {
            self.erase();
        }
        print(line)
    }

    /// Writes a message on standard error, clear of the count.
    pub fn note(&mut self, message: &str) {
        self.erase();
        note(message);
    }

    fn erase(&mut self) {
        if self.shown {
            self.shown = false;
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
