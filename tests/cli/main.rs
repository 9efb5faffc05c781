//! The `dexlift` command, run as a user runs it. `scripts/build-samples` builds the samples.

mod batch;
mod call;
mod inspect;
mod run;
mod sites;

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
    command
        .args(args)
        .env_remove("CLASSPATH")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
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

impl Ran {
    /// Checks for success with exactly this output, less its last line feed.
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!(
            (
                self.status,
                self.stdout.strip_suffix('\n').unwrap_or(&self.stdout)
            ),
            (0, expected),
            "{self:?}"
        );
    }

    /// Checks the status, and that standard error holds each of the texts.
    #[track_caller]
    fn fails(&self, status: i32, texts: &[&str]) {
        assert!(
            self.status == status && texts.iter().all(|text| self.stderr.contains(text)),
            "{self:?}"
        );
    }

    fn json(&self) -> Vec<serde_json::Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}
