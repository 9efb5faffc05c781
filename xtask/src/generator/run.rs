//! Runs a file of generated programs in one VM, for as long as that keeps printing.

use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use dex_generator::Program;
use tempfile::NamedTempFile;

use super::{Checker, Mode};
use crate::process;

/// How many times slower a binary is under an emulator.
const EMULATION: u32 = 20;

/// Which side of the comparison to run.
#[derive(Clone, Copy)]
pub enum Engine {
    Interpreter,
    Compiler,
}

/// What a run prints.
#[derive(Clone, Copy)]
pub enum Form {
    /// A line for each program.
    Sum,
    /// Also one for each input.
    Each,
}

/// What a run left.
pub struct Run {
    /// The exit status, or 128 plus the signal that killed it. `None` if it hung.
    pub exit: Option<i32>,
    stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn has_succeeded(&self) -> bool {
        self.exit == Some(0)
    }

    pub fn lines(&self) -> Vec<&str> {
        self.stdout.lines().collect()
    }

    /// How it ended, and the start of what standard error has besides routine statistics.
    pub fn complaints(&self) -> String {
        let mut text = match self.exit {
            Some(status) => format!("exit status {status}\n"),
            None => "it stopped printing, and was killed\n".to_owned(),
        };
        let (messages, statistics) = match self.stderr.find("dexlift: methods compiled: ") {
            Some(start) => self.stderr.split_at(start),
            None => (self.stderr.as_str(), ""),
        };
        let is_declined = |line: &&str| line.starts_with("dexlift: declined: ");
        let declined = statistics.lines().filter(is_declined);
        for line in declined.take(3).chain(messages.lines().take(12)) {
            text += line;
            text.push('\n');
        }
        text
    }
}

/// A DEX file of programs, and how to run it.
pub struct File<'a> {
    binary: &'a str,
    dex: NamedTempFile,
    mode: Mode,
    /// How long a run may print nothing.
    pub patience: Duration,
}

impl<'a> File<'a> {
    pub fn new(checker: &'a Checker, programs: &[Program], mode: Mode) -> Result<File<'a>> {
        let mut dex = NamedTempFile::new()?;
        dex.write_all(&dex_generator::batch(programs))?;
        Ok(File {
            binary: &checker.binary,
            dex,
            mode,
            patience: checker.patience,
        })
    }

    /// Runs some of the file's programs, whose seeds are consecutive.
    pub fn run(&self, programs: &[Program], engine: Engine, form: Form) -> Result<Run> {
        let stdout = NamedTempFile::new()?;
        let stderr = NamedTempFile::new()?;
        let mut command = process::target_command(self.binary);
        command.args(["run", "--stats"]);
        command.args(arguments(
            self.dex.path(),
            programs,
            self.mode,
            engine,
            form,
        ));
        command.stdin(Stdio::null());
        command.stdout(stdout.reopen()?);
        command.stderr(stderr.reopen()?);
        let child = command.spawn();
        let child = child.with_context(|| format!("cannot start {}", self.binary))?;

        let exit = self.wait(child, stdout.as_file())?;
        let text = |file| fs::read(file).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Run {
            exit,
            stdout: text(&stdout)?,
            stderr: text(&stderr)?,
        })
    }

    /// Returns the exit status, or kills the child and returns `None`. A thread that never polls
    /// would outlast the VM's own `--timeout`.
    fn wait(&self, mut child: Child, stdout: &fs::File) -> Result<Option<i32>> {
        let patience = match process::runner().is_empty() {
            true => self.patience,
            false => self.patience * EMULATION,
        };
        let start = Instant::now();
        let mut last_progress = start;
        let mut printed = 0;
        loop {
            if let Some(status) = child.try_wait()? {
                let signal = status.signal().map(|signal| 128 + signal);
                return Ok(status.code().or(signal));
            }
            let length = stdout.metadata()?.len();
            if length > printed {
                printed = length;
                last_progress = Instant::now();
            } else if last_progress.elapsed() > patience {
                child.kill()?;
                child.wait()?;
                return Ok(None);
            }
            let pause = start.elapsed() / 8;
            thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(20)));
        }
    }
}

/// What follows `dexlift run`. The class `Batch` describes its own arguments.
pub fn arguments(
    dex: &Path,
    programs: &[Program],
    mode: Mode,
    engine: Engine,
    form: Form,
) -> Vec<String> {
    let flags = match engine {
        // Spinners print nothing, and take long.
        Engine::Interpreter => "--engine interp -D spinners=off".to_owned(),
        Engine::Compiler => mode.flags(),
    };
    let form = match form {
        Form::Sum => "sum",
        Form::Each => "each",
    };
    let threshold = mode.threshold();
    let first_seed = programs.first().map_or(0, Program::seed) as i64;
    let count = programs.len();
    let rest = format!("{flags} --no-jdk --main Batch -- {form} {threshold} {first_seed} {count}");

    let mut arguments = vec![dex.display().to_string()];
    arguments.extend(rest.split(' ').map(str::to_owned));
    arguments
}
