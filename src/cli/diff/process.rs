//! Running a process on a copy of our standard input, and collecting what it writes.

use std::io::{self, IsTerminal, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::behaviour::Behaviour;

pub(super) const SHELL: &str = "/bin/sh";
/// The most bytes of a stream that are kept.
const MAX_STREAM: usize = 256 << 20;
const CHUNK: usize = 64 << 10;
/// How often a wait for a process looks at the time.
const POLL: Duration = Duration::from_millis(2);
/// How long a stream may stay open after its process has ended, as it does if that has left another
/// running.
const LINGER: Duration = Duration::from_secs(2);

#[derive(Default)]
struct StreamContent {
    bytes: Vec<u8>,
    has_ended: bool,
}

/// The bytes of a stream, which a thread of its own reads as they come. So a stream that never ends
/// holds up only those who wait for it.
#[derive(Default)]
struct Recording {
    content: Mutex<StreamContent>,
    changed: Condvar,
}

impl Recording {
    /// Past the limit the stream is closed, which ends most programs that write to it.
    fn start(mut stream: impl Read + Send + 'static) -> io::Result<Arc<Recording>> {
        let recording = Arc::new(Recording::default());
        let shared = recording.clone();
        thread::Builder::new().spawn(move || {
            let mut chunk = vec![0; CHUNK];
            loop {
                let count = stream.read(&mut chunk).unwrap_or(0);
                let mut content = shared.content.lock();
                content.bytes.extend(&chunk[..count]);
                content.has_ended = count == 0 || content.bytes.len() > MAX_STREAM;
                shared.changed.notify_all();
                if content.has_ended {
                    return;
                }
            }
        })?;
        Ok(recording)
    }

    /// All that a process has written, once it has ended.
    fn finish(&self) -> io::Result<Vec<u8>> {
        let mut content = self.content.lock();
        let is_open = |content: &mut StreamContent| !content.has_ended;
        self.changed.wait_while_for(&mut content, is_open, LINGER);
        if content.bytes.len() > MAX_STREAM {
            let message = format!("its output passes the limit of {MAX_STREAM} bytes");
            return Err(io::Error::other(message));
        }
        Ok(std::mem::take(&mut content.bytes))
    }

    /// Feeds a process what is recorded, until that ends or the process does.
    fn replay(&self, mut pipe: ChildStdin, is_finished: &AtomicBool) {
        let mut sent = 0;
        while !is_finished.load(Ordering::Relaxed) {
            let mut content = self.content.lock();
            if sent == content.bytes.len() {
                if content.has_ended {
                    return;
                }
                self.changed.wait_for(&mut content, POLL);
                continue;
            }
            let end = content.bytes.len().min(sent + CHUNK);
            let chunk = content.bytes[sent..end].to_vec();
            drop(content);
            if pipe.write_all(&chunk).is_err() {
                return;
            }
            sent = end;
        }
    }
}

/// Our own standard input, kept so that every run reads the same. A terminal counts as empty.
pub(super) struct RecordedInput(Arc<Recording>);

impl RecordedInput {
    pub fn start() -> io::Result<RecordedInput> {
        let recording = if io::stdin().is_terminal() {
            Recording::start(io::empty())?
        } else {
            Recording::start(io::stdin())?
        };
        Ok(RecordedInput(recording))
    }
}

/// Runs a process to its end. Past `limit` it is killed, and the error's kind is `TimedOut`.
pub(super) fn run(
    command: &mut Command,
    input: &RecordedInput,
    limit: Option<Duration>,
) -> io::Result<Behaviour> {
    command.stdin(Stdio::piped());
    command.stdout(Stdio::piped());
    command.stderr(Stdio::piped());
    let mut child = command.spawn()?;
    let output = Recording::start(piped(&mut child.stdout))?;
    let errors = Recording::start(piped(&mut child.stderr))?;

    let pipe = piped(&mut child.stdin);
    let recording = input.0.clone();
    let is_finished = Arc::new(AtomicBool::new(false));
    let flag = is_finished.clone();
    thread::Builder::new().spawn(move || recording.replay(pipe, &flag))?;

    let exit = wait(&mut child, limit);
    is_finished.store(true, Ordering::Relaxed);
    let ending = exit?.into();
    Ok(Behaviour {
        output: output.finish()?,
        errors: errors.finish()?,
        ending,
    })
}

/// Takes our end of a stream that a child was started with as a pipe.
pub(super) fn piped<T>(stream: &mut Option<T>) -> T {
    stream
        .take()
        .expect("the stream is a pipe, and is taken once")
}

fn wait(child: &mut Child, limit: Option<Duration>) -> io::Result<ExitStatus> {
    let Some(limit) = limit else {
        return child.wait();
    };
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(exit) = child.try_wait()? {
            return Ok(exit);
        }
        thread::sleep(POLL);
    }
    child.kill()?;
    child.wait()?;
    Err(io::ErrorKind::TimedOut.into())
}

/// A process group, all of whose members are killed when this is dropped, or when we die.
///
/// Its leader is a shell that waits for its input to close, which happens in either case.
pub(super) struct ProcessGroup(Child);

impl ProcessGroup {
    pub fn new() -> io::Result<ProcessGroup> {
        let leader = Command::new(SHELL)
            .args(["-c", "read line; kill -s KILL 0"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        Ok(ProcessGroup(leader))
    }

    pub fn id(&self) -> i32 {
        self.0.id().cast_signed()
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Waiting closes the leader's input first. It fails only if the leader is already gone.
        let _ = self.0.wait();
    }
}
