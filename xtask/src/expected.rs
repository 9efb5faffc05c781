//! The `.expected` file beside each test program.

use std::{fmt, fs};

use anyhow::{Context, Result, ensure};

use crate::process::Output;
use crate::program::Program;

/// What a run of a program is compared on.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The exit status.
    pub exit: i32,
    /// The first line of the exception that ended the main thread.
    pub uncaught: Option<String>,
    /// Standard output.
    pub stdout: String,
}

impl Outcome {
    /// What a run of either VM did.
    pub fn of(output: &Output) -> Outcome {
        let uncaught = output
            .stderr
            .lines()
            .find_map(|line| line.strip_prefix("Exception in thread \"main\" "));
        Outcome {
            exit: output.exit,
            uncaught: uncaught.map(str::to_owned),
            stdout: output.stdout.clone(),
        }
    }

    /// The committed outcome of a program. Fails if the sources have changed since it was recorded.
    pub fn recorded(program: &Program) -> Result<Outcome> {
        let text = fs::read_to_string(program.expected()).unwrap_or_default();
        let (header, stdout) = text.split_once("\n\n").unwrap_or_default();
        let field = |name| header.lines().find_map(|line| line.strip_prefix(name));
        let is_current = field("sources: ") == Some(&program.fingerprint);
        ensure!(
            is_current && program.dex().exists(),
            "{} has changed since it was built: run `cargo xtask fixtures`",
            program.name
        );
        Ok(Outcome {
            exit: field("exit: ").context("no exit status")?.parse()?,
            uncaught: field("uncaught: ").map(str::to_owned),
            stdout: stdout.to_owned(),
        })
    }

    /// The text of the `.expected` file.
    pub fn record(&self, program: &Program) -> String {
        format!("sources: {}\n{self}", program.fingerprint)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "exit: {}", self.exit)?;
        if let Some(exception) = &self.uncaught {
            writeln!(f, "uncaught: {exception}")?;
        }
        write!(f, "\n{}", self.stdout)
    }
}
