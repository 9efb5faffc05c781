//! A program's standard streams.
//!
//! Output and error share one buffer, which holds bytes of one of them at a time, so they reach the
//! host in the order in which they were written. The first few writes go straight through. After
//! that a thread empties the buffer a few milliseconds after each write, so a program that prints
//! much makes few system calls, and one that then computes for an hour has still been heard. The
//! buffer is also emptied before a read, and whenever control returns to the host.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::descriptor::Descriptor;
use crate::execution::throw;
use crate::heap::Elements;
use crate::thread::idle::Condvar;
use crate::{Halt, JResult, Thread};

const CAPACITY: usize = 32 << 10;
/// So many writes are cheaper than starting a thread.
const UNBUFFERED_WRITES: u32 = 32;
const FLUSH_DELAY: Duration = Duration::from_millis(10);
/// How often a thread that waits for input looks whether it has been told to stop.
const INPUT_POLL_MILLIS: i32 = 20;
/// The status that a shell reports for a process that a closed pipe ended.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

/// Where the host wants a stream's bytes.
pub type Sink = Arc<Mutex<dyn Write + Send>>;
/// Where the host has the program's input.
pub type InputSource = Arc<Mutex<dyn Read + Send>>;

/// The host's replacements for the standard streams. `None` is the process's own.
#[derive(Clone, Default)]
pub struct Streams {
    /// Behind `System.in`.
    pub input: Option<InputSource>,
    /// Behind `System.out`.
    pub output: Option<Sink>,
    /// Behind `System.err`.
    pub error: Option<Sink>,
}

/// One of the two output streams. The numbers are their descriptors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// Standard output.
    Output = 1,
    /// Standard error.
    Error = 2,
}

struct OutputBuffer {
    streams: Streams,
    bytes: Vec<u8>,
    channel: Channel,
    writes: u32,
    /// What went wrong in a flush that no program was there to hear of.
    failure: Option<io::Error>,
    flusher: Option<JoinHandle<()>>,
    closing: bool,
}

impl OutputBuffer {
    fn send(&self, bytes: &[u8]) -> io::Result<()> {
        let sink = match self.channel {
            Channel::Output => &self.streams.output,
            Channel::Error => &self.streams.error,
        };
        let Some(sink) = sink else {
            return Descriptor(self.channel as i32).write_all(bytes);
        };
        let mut sink = sink.lock();
        sink.write_all(bytes)?;
        sink.flush()
    }

    fn drain(&mut self) {
        if !self.bytes.is_empty() {
            if let Err(error) = self.send(&self.bytes) {
                self.failure = Some(error);
            }
            self.bytes.clear();
        }
    }

    fn has_room(&self, channel: Channel, length: usize) -> bool {
        self.flusher.is_some()
            && self.failure.is_none()
            && self.channel == channel
            && self.bytes.len() + length <= CAPACITY
    }
}

struct SharedOutput {
    buffer: Mutex<OutputBuffer>,
    /// Signalled when the buffer stops being empty, and on closing.
    changed: Condvar,
}

impl SharedOutput {
    fn append(&self, buffer: &mut OutputBuffer, bytes: &[u8]) {
        if buffer.bytes.is_empty() {
            self.changed.notify_one();
        }
        buffer.bytes.extend_from_slice(bytes);
    }

    fn flush_until_closed(&self) {
        let mut buffer = self.buffer.lock();
        while !buffer.closing {
            if buffer.bytes.is_empty() {
                self.changed.wait(&mut buffer);
            } else {
                let due = Instant::now() + FLUSH_DELAY;
                while !buffer.closing && Instant::now() < due {
                    self.changed.wait_until(&mut buffer, due);
                }
                buffer.drain();
            }
        }
    }
}

/// The standard streams of one VM.
pub struct Stdio {
    input: Option<InputSource>,
    shared: Arc<SharedOutput>,
}

impl Stdio {
    pub(crate) fn new(streams: Streams) -> Stdio {
        let input = streams.input.clone();
        let buffer = OutputBuffer {
            streams,
            bytes: Vec::new(),
            channel: Channel::Output,
            writes: 0,
            failure: None,
            flusher: None,
            closing: false,
        };
        Stdio {
            input,
            shared: Arc::new(SharedOutput {
                buffer: Mutex::new(buffer),
                changed: Condvar::new(),
            }),
        }
    }

    /// Hands everything that has been written to the host. It may block.
    pub fn flush(&self) {
        self.shared.buffer.lock().drain();
    }

    /// Buffers the bytes if that needs no waiting.
    fn try_write(&self, channel: Channel, bytes: &[u8]) -> bool {
        let Some(mut buffer) = self.shared.buffer.try_lock() else {
            return false;
        };
        if !buffer.has_room(channel, bytes.len()) {
            return false;
        }
        self.shared.append(&mut buffer, bytes);
        true
    }

    /// Writes to a stream, in order with the program's own output. It may block.
    ///
    /// # Errors
    ///
    /// If the host refuses these bytes, or has refused earlier ones.
    pub fn write(&self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        let mut buffer = self.shared.buffer.lock();
        if !buffer.has_room(channel, bytes.len()) {
            buffer.drain();
            buffer.channel = channel;
        }
        buffer.writes = buffer.writes.saturating_add(1);
        if buffer.writes == UNBUFFERED_WRITES {
            // Without the thread, every write simply goes straight through.
            let shared = self.shared.clone();
            let builder = std::thread::Builder::new().name("dexlift-output".into());
            buffer.flusher = builder.spawn(move || shared.flush_until_closed()).ok();
        }
        if buffer.has_room(channel, bytes.len()) {
            self.shared.append(&mut buffer, bytes);
            return Ok(());
        }
        let sent = buffer.send(bytes);
        buffer.failure.take().map_or(sent, Err)
    }
}

impl Drop for Stdio {
    fn drop(&mut self) {
        let mut buffer = self.shared.buffer.lock();
        buffer.drain();
        buffer.closing = true;
        self.shared.changed.notify_one();
        let flusher = buffer.flusher.take();
        drop(buffer);
        if let Some(flusher) = flusher {
            // A sink that panicked has already said so.
            let _ = flusher.join();
        }
    }
}

/// Writes to a standard stream.
pub fn write(thread: &Thread, channel: Channel, bytes: &[u8]) -> JResult<()> {
    if thread.vm.stdio.try_write(channel, bytes) {
        return Ok(());
    }
    write_blocking(thread, channel, bytes)
}

/// The same, for part of an array. It is copied if the write may block.
pub fn write_elements(thread: &Thread, channel: Channel, bytes: Elements<u8>) -> JResult<()> {
    // SAFETY: `try_write` only reads them, and reaches no safepoint.
    let in_place = unsafe { bytes.as_slice() };
    if thread.vm.stdio.try_write(channel, in_place) {
        return Ok(());
    }
    write_blocking(thread, channel, &bytes.to_vec())
}

fn write_blocking(thread: &Thread, channel: Channel, bytes: &[u8]) -> JResult<()> {
    let outcome = thread.blocking(|| thread.vm.stdio.write(channel, bytes));
    report_stream_failure(thread, outcome)
}

/// Hands everything written to the standard streams to the host.
pub fn flush(thread: &Thread) -> JResult<()> {
    let failure = thread.blocking(|| {
        let mut buffer = thread.vm.stdio.shared.buffer.lock();
        buffer.drain();
        buffer.failure.take()
    });
    report_stream_failure(thread, failure.map_or(Ok(()), Err))
}

/// Waits for standard input, and reads some into a buffer outside the heap. 0 bytes is the end.
pub fn read(thread: &Thread, into: &mut [u8]) -> JResult<usize> {
    let stdio = &thread.vm.stdio;
    let outcome = thread.blocking(|| {
        stdio.flush();
        match &stdio.input {
            Some(source) => source.lock().read(into),
            None => read_process_input(thread, into),
        }
    });
    thread.poll()?;
    report_stream_failure(thread, outcome)
}

/// Reads the process's own standard input. It gives up, with 0 bytes, if the thread is aborted.
fn read_process_input(thread: &Thread, into: &mut [u8]) -> io::Result<usize> {
    let is_transient = |kind| matches!(kind, ErrorKind::Interrupted | ErrorKind::WouldBlock);
    let mut input = Descriptor(libc::STDIN_FILENO);
    while !thread.is_aborting() {
        if !input.wait(libc::POLLIN, INPUT_POLL_MILLIS) {
            if let Some(errand) = thread.take_errand() {
                errand();
            }
            continue;
        }
        match input.read(into) {
            Err(error) if is_transient(error.kind()) => {}
            outcome => return outcome,
        }
    }
    Ok(0)
}

/// How many bytes of standard input are known to be there.
pub fn input_ready(thread: &Thread) -> i32 {
    let mut count: libc::c_int = 0;
    if thread.vm.stdio.input.is_none() {
        // SAFETY: the request writes one `int`, or nothing if it fails.
        unsafe { libc::ioctl(libc::STDIN_FILENO, libc::FIONREAD, &mut count) };
    }
    count.max(0)
}

/// A closed pipe ends the run, as its signal would end another program. Anything else is an
/// `IOException`.
fn report_stream_failure<T>(thread: &Thread, outcome: io::Result<T>) -> JResult<T> {
    outcome.or_else(|error| {
        if error.kind() == ErrorKind::BrokenPipe {
            thread.vm.halt(Halt::Exit(CLOSED_PIPE_STATUS));
            thread.poll()?;
        }
        Err(throw::new(thread, "java/io/IOException", error.to_string()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Records what it is given in a log that it shares, in upper case if asked.
    struct Recorder {
        log: Arc<Mutex<Vec<u8>>>,
        is_upper: bool,
    }

    impl Write for Recorder {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let mut recorded = bytes.to_vec();
            if self.is_upper {
                recorded.make_ascii_uppercase();
            }
            self.log.lock().extend(recorded);
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    fn recorded() -> (Stdio, Arc<Mutex<Vec<u8>>>) {
        let log = Arc::new(Mutex::new(Vec::new()));
        let sink = |is_upper| -> Sink {
            let log = log.clone();
            Arc::new(Mutex::new(Recorder { log, is_upper }))
        };
        let streams = Streams {
            input: None,
            output: Some(sink(false)),
            error: Some(sink(true)),
        };
        (Stdio::new(streams), log)
    }

    #[test]
    fn the_two_streams_stay_in_order_and_nothing_is_lost() {
        let (stdio, log) = recorded();
        let mut expected = Vec::new();
        for i in 0..2000 {
            let length = if i % 500 == 499 { CAPACITY + 1 } else { i % 90 };
            let bytes = vec![b'a' + (i % 26) as u8; length];
            if i % 7 == 0 {
                stdio.write(Channel::Error, &bytes).unwrap();
                expected.extend(bytes.to_ascii_uppercase());
            } else {
                stdio.write(Channel::Output, &bytes).unwrap();
                expected.extend(bytes);
            }
        }
        drop(stdio);
        assert!(*log.lock() == expected);
    }

    #[test]
    fn buffered_output_arrives_without_a_flush() {
        let (stdio, log) = recorded();
        for _ in 0..100 {
            stdio.write(Channel::Output, b"x").unwrap();
        }
        while log.lock().len() < 100 {
            std::thread::sleep(FLUSH_DELAY);
        }
        assert_eq!(*log.lock(), [b'x'; 100]);
    }
}
