//! A process that examines methods, so that a crash or a hang costs only the method that caused it.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use dexlift::tools::trials::{Catalogue, Examined, Role, Session, Symptom, TrialSettings};
use tempfile::NamedTempFile;

use super::protocol::{Job, Reply};
use crate::cli::diff::behaviour::{self, Ending};
use crate::cli::diff::process::piped;
use crate::cli::installation;
use crate::cli::lines::{Line, Lines};
use crate::cli::output::{CommandResult, Stop, status};

/// A worker counts as hung if one method takes this many times the limit of a call, and at least
/// `LEAST_PATIENCE`. It stops slow calls itself, so this catches only code that cannot be stopped.
const PATIENCE: u32 = 30;
const LEAST_PATIENCE: Duration = Duration::from_secs(60);

/// The worker's side: does each job on standard input.
pub(super) fn serve(catalogue: &Catalogue, settings: &TrialSettings) -> CommandResult {
    let reply = |reply: Reply| io::stdout().write_all(reply.to_line().as_bytes());
    let mut lines = Lines::new(io::stdin().lock())?;
    loop {
        let job = match lines.read()? {
            Line::Text(line) => Job::parse(&line),
            Line::Unreadable(_) => None,
            Line::End => break,
        };
        let job = match job {
            Some(job) if job.positions.end <= catalogue.count() => job,
            _ => {
                return Err(Stop::usage(
                    "--worker is only for the processes that diff starts",
                ));
            }
        };
        let mut session = Session::start(catalogue, settings, job.role)?;
        reply(Reply::Started)?;
        for position in job.positions {
            reply(Reply::Examined(session.examine(position)))?;
            // A control's VMs are set apart on purpose, and only its last method counts.
            if session.is_spoiled() && job.role == Role::Compare {
                break;
            }
        }
        drop(session);
        reply(Reply::Done)?;
    }
    Ok(status::SUCCESS)
}

pub(super) fn cannot_start(why: impl std::fmt::Display) -> Stop {
    Stop::usage(format_args!("cannot start a worker process: {why}"))
}

/// The supervisor's side. The process is started for the first job, and again after it has died.
pub(super) struct Worker {
    arguments: Vec<OsString>,
    patience: Duration,
    process: Option<Process>,
}

impl Worker {
    pub fn new(arguments: Vec<OsString>, timeout: Duration) -> Worker {
        Worker {
            arguments,
            patience: timeout.saturating_mul(PATIENCE).max(LEAST_PATIENCE),
            process: None,
        }
    }

    /// Passes on what becomes of the job's methods, in order: at least one, and perhaps not all. If
    /// the process dies or hangs, that is the symptom of the method that it was examining.
    pub fn run(&mut self, job: &Job, each: &mut dyn FnMut(Examined)) -> Result<(), Stop> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start(&self.arguments).map_err(cannot_start)?,
        };
        process.assign(job)?;

        // Each answer is held back until the next message, since the process may yet die in taking
        // its VMs apart.
        let mut held = None;
        let mut answered = 0;
        let how_it_died = loop {
            match process.replies.recv_timeout(self.patience) {
                Ok(Reply::Examined(examined)) => {
                    answered += 1;
                    if let Some(earlier) = held.replace(examined) {
                        each(earlier);
                    }
                }
                Ok(Reply::Started | Reply::Done) => {
                    self.process = Some(process);
                    break None;
                }
                Err(RecvTimeoutError::Disconnected) => break Some(process.post_mortem()),
                Err(RecvTimeoutError::Timeout) => {
                    let seconds = self.patience.as_secs();
                    break Some(format!(
                        "the process hung, and was killed after {seconds} s"
                    ));
                }
            }
        };
        let was_last =
            answered == job.positions.len() || matches!(held, Some(Examined::Suspect(_)));
        let is_overtaken = was_last && how_it_died.is_some();
        if let Some(examined) = held
            && !is_overtaken
        {
            each(examined);
        }
        if let Some(how) = how_it_died {
            each(Examined::Suspect(Symptom::Crash(how)));
        }
        Ok(())
    }
}

struct Process {
    child: Child,
    jobs: ChildStdin,
    replies: Receiver<Reply>,
    /// Its standard error, where a panic is reported.
    errors: NamedTempFile,
}

impl Process {
    fn start(arguments: &[OsString]) -> io::Result<Process> {
        let errors = NamedTempFile::new()?;
        let mut child = installation::another_process()?
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(std::fs::File::options().append(true).open(errors.path())?)
            .spawn()?;
        let lines = BufReader::new(piped(&mut child.stdout)).lines();
        let (sender, replies) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            for line in lines.map_while(Result::ok) {
                let Some(reply) = Reply::parse(&line) else {
                    return;
                };
                if sender.send(reply).is_err() {
                    return;
                }
            }
        })?;
        Ok(Process {
            jobs: piped(&mut child.stdin),
            child,
            replies,
            errors,
        })
    }

    /// Hands over a job, and waits until its VMs have started.
    fn assign(&mut self, job: &Job) -> Result<(), Stop> {
        let is_sent = self.jobs.write_all(job.to_line().as_bytes()).is_ok();
        if !is_sent || !matches!(self.replies.recv(), Ok(Reply::Started)) {
            return Err(cannot_start(self.post_mortem()));
        }
        // What it has said so far has nothing to do with this job.
        self.errors.as_file().set_len(0).map_err(cannot_start)
    }

    /// How a process that has stopped answering ended, and its last words.
    fn post_mortem(&mut self) -> String {
        // It has nearly always ended by now, and then keeps its own status.
        let _ = self.child.kill();
        let mut text = match self.child.wait() {
            Ok(exit) => format!("the process ended with {}", Ending::from(exit)),
            Err(error) => format!("the process was lost: {error}"),
        };
        let errors = std::fs::read(self.errors.path()).unwrap_or_default();
        if !errors.is_empty() {
            text += &format!("\n{}", behaviour::last_lines(&errors));
        }
        text
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if it is already gone.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
