//! The `dexlift` command, run as a user runs it. `scripts/build-samples` builds the samples.

mod android;
mod batch;
mod call;
mod diff;
mod generate;
mod inspect;
mod methods;
mod run;
mod sites;
mod strings;

use std::io::Write;
use std::process::{Command, Stdio};

const CALLS: &str = "tests/samples/calls.dex";
const SHADOW: &str = "tests/samples/shadow.dex";
const DECODER: &str = "examples/decoder.dex";

/// What a run did.
#[derive(Debug)]
struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

fn command(args: &[&str]) -> Command {
    let mut command = xtask::process::target_command(env!("CARGO_BIN_EXE_dexlift"));
    command.args(args).env_remove("CLASSPATH");
    piped(command)
}

/// A command line for the shell.
fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    piped(command)
}

fn piped(mut command: Command) -> Command {
    command.stdin(Stdio::piped());
    command.stdout(Stdio::piped());
    command.stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    // A command may end without reading its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap_or(-1),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn dexlift(args: &[&str]) -> Ran {
    finish(&mut command(args), b"")
}

/// Runs the command on arguments that hold no spaces, written as one line.
fn dexlift_line(line: &str) -> Ran {
    dexlift(&line.split(' ').collect::<Vec<_>>())
}

impl Ran {
    /// Checks for success with exactly this output, less its last line feed.
    #[track_caller]
    fn prints(&self, expected: &str) {
        let printed = self.stdout.strip_suffix('\n').unwrap_or(&self.stdout);
        assert_eq!(self.status, 0, "{self:?}");
        assert_eq!(printed, expected, "{self:?}");
    }

    /// Checks the status, and that standard error holds each of the texts.
    #[track_caller]
    fn fails(&self, status: i32, texts: &[&str]) {
        assert_eq!(self.status, status, "{self:?}");
        for text in texts {
            assert!(self.stderr.contains(text), "{text:?} is not in {self:?}");
        }
    }

    /// Checks the status, and that standard output holds each of the texts.
    #[track_caller]
    fn reports(&self, status: i32, texts: &[&str]) {
        assert_eq!(self.status, status, "{self:?}");
        for text in texts {
            assert!(self.stdout.contains(text), "{text:?} is not in {self:?}");
        }
    }

    /// Each line of standard output.
    fn json(&self) -> Vec<serde_json::Value> {
        let lines = self.stdout.lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Checks the status, and returns the one JSON value that was printed.
    #[track_caller]
    fn only_json(&self, status: i32) -> serde_json::Value {
        assert_eq!(self.status, status, "{self:?}");
        serde_json::from_str(&self.stdout).unwrap()
    }
}
