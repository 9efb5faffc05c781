//! The runs that `diff` compares. Each is a process of its own, so that a crash is one more
//! difference.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use super::Diff;
use super::behaviour::Behaviour;
use super::judge::{EngineRun, Runs};
use super::process::{self, ProcessGroup, RecordedInput};
use crate::cli::installation;
use crate::cli::options::EngineName;
use crate::cli::output::{Progress, Stop, status};

/// Without `--timeout`, a run may take this many times as long as the first, plus some seconds for
/// compiling.
const PATIENCE: u32 = 20;
const LEAST_SECONDS: u64 = 60;

pub(super) struct Runner {
    /// What every `dexlift run` is given, after the options that choose its engine.
    args: Vec<OsString>,
    against: OsString,
    input: RecordedInput,
    /// The user's `--timeout`, which is among `args`.
    timeout: Option<Duration>,
    /// Whether `--jit-threshold` is among them too.
    has_threshold: bool,
    /// The limit that applies without one, known once the first run has ended.
    default_limit: Option<Duration>,
    progress: Progress,
    runs: usize,
}

fn cannot_run(error: io::Error) -> Stop {
    Stop::usage(format_args!("cannot run the program: {error}"))
}

impl Runner {
    pub fn new(diff: &Diff) -> Result<Runner, Stop> {
        let mut args = diff.shared_arguments();
        args.values("--main", &diff.main);
        args.0.push("--".into());
        args.0.extend(diff.args.iter().map(OsString::from));
        Ok(Runner {
            args: args.0,
            against: diff.against.clone().unwrap_or_default(),
            input: RecordedInput::start().map_err(cannot_run)?,
            timeout: diff.options.timeout,
            has_threshold: diff.options.jit_threshold.is_some(),
            default_limit: None,
            progress: Progress::new("runs"),
            runs: 0,
        })
    }

    fn count_run(&mut self) {
        self.progress.show(self.runs);
        self.runs += 1;
    }

    fn run_dexlift(
        &mut self,
        engine: EngineName,
        only: Option<&[String]>,
    ) -> io::Result<EngineRun> {
        let log = NamedTempFile::new()?;
        let allowed = NamedTempFile::new()?;
        let mut command = installation::another_process()?;
        command.args(["run", "--jit-sync", "--engine", engine.name()]);
        // At its usual threshold, this engine would compile little of a short program.
        if engine == EngineName::Baseline && !self.has_threshold {
            command.arg("--jit-threshold=2");
        }
        command.arg("--jit-log").arg(log.path());
        if let Some(only) = only {
            std::fs::write(allowed.path(), only.join("\n"))?;
            command.arg("--jit-only").arg(allowed.path());
        }
        // Wrong code may never end, and that must show as a difference.
        if self.timeout.is_none()
            && let Some(limit) = self.default_limit
        {
            command.arg(format!("--timeout={}", limit.as_secs()));
        }
        command.args(&self.args);

        let start = Instant::now();
        let behaviour = process::run(&mut command, &self.input, None)?;
        if self.default_limit.is_none() {
            let seconds = (start.elapsed() * PATIENCE).as_secs() + LEAST_SECONDS;
            self.default_limit = Some(Duration::from_secs(seconds));
        }

        let log = std::fs::read_to_string(log.path())?;
        let mut seen = HashSet::new();
        let mut compiled = Vec::new();
        for method in log.lines() {
            if seen.insert(method) {
                compiled.push(method.to_owned());
            }
        }
        Ok(EngineRun {
            behaviour,
            compiled,
        })
    }

    fn run_command(&self) -> io::Result<Behaviour> {
        let group = ProcessGroup::new()?;
        let mut command = Command::new(process::SHELL);
        command.arg("-c").arg(&self.against);
        command.process_group(group.id());
        process::run(
            &mut command,
            &self.input,
            self.timeout.or(self.default_limit),
        )
    }
}

impl Runs for Runner {
    fn under(&mut self, engine: EngineName, only: Option<&[String]>) -> Result<EngineRun, Stop> {
        self.count_run();
        self.run_dexlift(engine, only).map_err(cannot_run)
    }

    fn command(&mut self) -> Result<Behaviour, Stop> {
        self.count_run();
        self.run_command().map_err(|error| match error.kind() {
            io::ErrorKind::TimedOut => Stop::new(
                status::TIMEOUT,
                "--against: the command timed out, so there is nothing to compare with",
            ),
            _ => Stop::usage(format_args!("--against: cannot run the command: {error}")),
        })
    }
}
