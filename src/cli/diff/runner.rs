//! The runs that `diff` compares. Each is a process of its own, so that a crash is one more
//! difference.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::Behaviour;
use crate::cli::options::{EngineName, Options};
use crate::cli::output::Progress;

/// The most bytes of a stream that are compared.
const MAX_OUTPUT: u64 = 256 << 20;
/// Without `--timeout`, a run may take this many times as long as the first, plus some seconds for
/// compiling.
const PATIENCE: u32 = 20;
const LEAST_SECONDS: u64 = 60;

/// Our own standard input, kept so that every run reads the same.
#[derive(Default)]
struct Recording {
    bytes: Vec<u8>,
    ended: bool,
}

/// Starts `dexlift run` with the arguments that `diff` was given.
pub(super) struct Runner {
    args: Vec<OsString>,
    input: Arc<Mutex<Recording>>,
    progress: Progress,
    runs: usize,
    has_timeout: bool,
    /// How long the first run took.
    first: Option<Duration>,
}

impl Runner {
    pub fn new(options: &Options) -> io::Result<Runner> {
        let mut args: Vec<_> = std::env::args_os().skip(2).collect();
        let end = args
            .iter()
            .position(|arg| arg == "--")
            .unwrap_or(args.len());
        let rest = args.split_off(end);
        args.retain(|arg| arg != "--json" && arg != "--stats");
        args.extend(
            (!options.jit_sync)
                .then(|| "--jit-sync".into())
                .into_iter()
                .chain(rest),
        );

        // Input is read as it comes, so one that never ends holds up only a program that reads it.
        let input = Arc::new(Mutex::new(Recording {
            bytes: Vec::new(),
            ended: io::stdin().is_terminal(),
        }));
        let recording = input.clone();
        std::thread::Builder::new().spawn(move || {
            let mut chunk = [0; 8192];
            while !recording.lock().ended {
                let count = io::stdin().read(&mut chunk).unwrap_or(0);
                let mut recording = recording.lock();
                recording.bytes.extend(&chunk[..count]);
                recording.ended = count == 0 || recording.bytes.len() as u64 > MAX_OUTPUT;
            }
        })?;
        Ok(Runner {
            args,
            input,
            progress: Progress::new("runs", None),
            runs: 0,
            has_timeout: options.timeout.is_some(),
            first: None,
        })
    }

    pub fn run(
        &mut self,
        engine: EngineName,
        only: Option<&[String]>,
    ) -> io::Result<(Behaviour, Vec<String>)> {
        self.progress.show(self.runs);
        self.runs += 1;
        let (mut allowed, mut log) = (
            tempfile::NamedTempFile::new()?,
            tempfile::NamedTempFile::new()?,
        );
        let mut command = Command::new(std::env::current_exe()?);
        command
            .args(["run", "--engine", engine.name(), "--jit-log"])
            .arg(log.path());
        // Wrong code may never end, and that must show as a difference.
        if let Some(first) = self.first.filter(|_| !self.has_timeout) {
            command.arg(format!(
                "--timeout={}",
                (first * PATIENCE).as_secs() + LEAST_SECONDS
            ));
        }
        let start = Instant::now();
        if let Some(only) = only {
            allowed.write_all(only.join("\n").as_bytes())?;
            command.arg("--jit-only").arg(allowed.path());
        }
        let mut child = command
            .args(&self.args)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (stdin, stdout, stderr) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let finished = AtomicBool::new(false);
        let (output, errors, exit) = std::thread::scope(|scope| {
            scope.spawn(|| stdin.map(|pipe| replay(&self.input, pipe, &finished)));
            let errors = scope.spawn(|| collect(stderr));
            let (output, exit) = (collect(stdout), child.wait());
            finished.store(true, Ordering::Relaxed);
            (
                output,
                errors
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                exit,
            )
        });
        let exit = exit?;
        self.first.get_or_insert(start.elapsed());
        let ending = exit.code().map_or_else(
            || format!("signal {}", exit.signal().unwrap_or(0)),
            |code| format!("exit status {code}"),
        );
        log.rewind()?;
        let mut seen = std::collections::HashSet::new();
        let compiled = io::read_to_string(log)?
            .lines()
            .map(str::to_owned)
            .filter(|name| seen.insert(name.clone()))
            .collect();
        Ok((
            Behaviour {
                output: output?,
                errors: errors?,
                ending,
            },
            compiled,
        ))
    }
}

/// Reads a stream to its end. Past the limit it is closed, which ends the program.
fn collect(stream: Option<impl Read>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.map_or(Ok(0), |stream| {
        stream.take(MAX_OUTPUT + 1).read_to_end(&mut bytes)
    })?;
    if bytes.len() as u64 > MAX_OUTPUT {
        return Err(io::Error::other(format!(
            "its output passes the limit of {MAX_OUTPUT} bytes"
        )));
    }
    Ok(bytes)
}

/// Feeds a run the recorded input, until that ends or the run does.
fn replay(input: &Mutex<Recording>, mut pipe: impl Write, finished: &AtomicBool) {
    let mut sent = 0;
    while !finished.load(Ordering::Relaxed) {
        let recording = input.lock();
        let (chunk, ended) = (
            recording.bytes[sent..]
                .iter()
                .copied()
                .take(1 << 16)
                .collect::<Vec<_>>(),
            recording.ended,
        );
        drop(recording);
        sent += chunk.len();
        if pipe.write_all(&chunk).is_err() || (ended && chunk.is_empty()) {
            return;
        } else if chunk.is_empty() {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}
