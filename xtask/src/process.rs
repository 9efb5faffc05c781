//! Runs a program in a folder of its own, under a time limit.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

/// What a finished process left.
#[derive(Debug)]
pub struct Output {
    /// The exit status, or 128 plus the signal that killed it.
    pub exit: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

/// Runs `command` in a new, empty working directory. Past `limit`, kills it and fails with its
/// output so far.
pub fn run(command: &mut Command, stdin: &str, limit: Duration) -> Result<Output> {
    let temporary = tempfile::tempdir()?;
    let path = |name| temporary.path().join(name);
    fs::create_dir(path("cwd"))?;
    fs::write(path("in"), stdin)?;
    command.current_dir(path("cwd"));
    command.stdin(File::open(path("in"))?);
    command.stdout(File::create(path("out"))?);
    command.stderr(File::create(path("err"))?);
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let read =
        |name| fs::read(path(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed() > limit {
            child.kill()?;
            child.wait()?;
            bail!(
                "{command:?} was still running after {limit:?}\n{}{}",
                read("out")?,
                read("err")?
            );
        }
        // A short run is noticed soon after its end, and a long one is polled seldom.
        let pause = start.elapsed() / 8;
        thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(50)));
    };
    let exit = match status.code() {
        Some(code) => code,
        None => 128 + status.signal().context("no exit status")?,
    };
    Ok(Output {
        exit,
        stdout: read("out")?,
        stderr: read("err")?,
    })
}

/// The emulator and its arguments, when Cargo runs this binary through one.
pub fn runner() -> Vec<String> {
    let architecture = std::env::consts::ARCH.to_uppercase();
    let variable = format!("CARGO_TARGET_{architecture}_UNKNOWN_LINUX_GNU_RUNNER");
    let line = std::env::var(variable).unwrap_or_default();
    line.split_whitespace().map(str::to_owned).collect()
}

/// A command for a binary built for the same target as this one, so through the [`runner`] if there
/// is one.
pub fn target_command(binary: &str) -> Command {
    match runner().split_first() {
        Some((emulator, arguments)) => {
            let mut command = Command::new(emulator);
            command.args(arguments).arg(binary);
            command
        }
        None => Command::new(binary),
    }
}
