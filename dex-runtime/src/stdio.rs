//! A program's standard streams.
//!
//! Output and error share one buffer, which holds bytes of one of them at a time, so they reach the
//! host in the order in which they were written. The first few writes go straight through. After
//! that a thread empties the buffer a few milliseconds after each write, so a program that prints
//! much makes few system calls, and one that then computes for an hour has still been heard. The
//! buffer is also emptied before a read, and whenever control returns to the host.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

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
pub type Source = Arc<Mutex<dyn Read + Send>>;

/// The host's replacements for the standard streams. `None` is the process's own.
#[derive(Clone, Default)]
pub struct Streams {
    /// Behind `System.in`.
    pub input: Option<Source>,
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

struct Buffer {
    streams: Streams,
    bytes: Vec<u8>,
    channel: Channel,
    writes: u32,
    /// What went wrong in a flush that no program was there to hear of.
    failure: Option<io::Error>,
    flusher: Option<JoinHandle<()>>,
    closing: bool,
}

impl Buffer {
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
            self.failure = self.send(&self.bytes).err().or(self.failure.take());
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

struct Shared {
    buffer: Mutex<Buffer>,
    /// Signalled when the buffer stops being empty, and on closing.
    changed: Condvar,
}

impl Shared {
    fn append(&self, buffer: &mut Buffer, bytes: &[u8]) {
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
                self.changed
                    .wait_while_for(&mut buffer, |buffer| !buffer.closing, FLUSH_DELAY);
                buffer.drain();
            }
        }
    }
}

/// The standard streams of one VM.
pub struct Stdio {
    input: Option<Source>,
    shared: Arc<Shared>,
}

impl Stdio {
    pub(crate) fn new(streams: Streams) -> Stdio {
        let input = streams.input.clone();
        let buffer = Buffer {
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
            shared: Arc::new(Shared {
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
        let buffer = self
            .shared
            .buffer
            .try_lock()
            .filter(|buffer| buffer.has_room(channel, bytes.len()));
        buffer
            .map(|mut buffer| self.shared.append(&mut buffer, bytes))
            .is_some()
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
            buffer.flusher = std::thread::Builder::new()
                .name("dexlift-output".into())
                .spawn(move || shared.flush_until_closed())
                .ok();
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
        // A sink that panicked has already said so.
        drop(flusher.map(JoinHandle::join));
    }
}

impl Thread {
    /// Writes to a standard stream. The bytes may lie in the heap.
    pub fn write_standard(&self, channel: Channel, bytes: &[u8]) -> JResult<()> {
        if self.vm.stdio.try_write(channel, bytes) {
            return Ok(());
        }
        let bytes = bytes.to_vec();
        let outcome = self.blocking(|| self.vm.stdio.write(channel, &bytes));
        self.report_stream_failure(outcome)
    }

    /// Hands everything written to the standard streams to the host.
    pub fn flush_standard(&self) -> JResult<()> {
        let failure = self.blocking(|| {
            let mut buffer = self.vm.stdio.shared.buffer.lock();
            buffer.drain();
            buffer.failure.take()
        });
        self.report_stream_failure(failure.map_or(Ok(()), Err))
    }

    /// Waits for standard input, and reads some into a buffer outside the heap. 0 bytes is the end.
    pub fn read_standard(&self, into: &mut [u8]) -> JResult<usize> {
        let stdio = &self.vm.stdio;
        let outcome = self.blocking(|| {
            stdio.flush();
            if let Some(source) = &stdio.input {
                return source.lock().read(into);
            }
            let mut input = Descriptor(libc::STDIN_FILENO);
            while !self.is_aborting() {
                match input
                    .wait(libc::POLLIN, INPUT_POLL_MILLIS)
                    .then(|| input.read(into))
                {
                    Some(Err(error))
                        if matches!(
                            error.kind(),
                            io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock
                        ) => {}
                    Some(outcome) => return outcome,
                    None => {}
                }
            }
            Ok(0)
        });
        self.poll()?;
        self.report_stream_failure(outcome)
    }

    /// How many bytes of standard input are known to be there.
    pub fn standard_input_ready(&self) -> i32 {
        let mut count: libc::c_int = 0;
        if self.vm.stdio.input.is_none() {
            // SAFETY: the request writes one `int`, or nothing if it fails.
            unsafe { libc::ioctl(libc::STDIN_FILENO, libc::FIONREAD, &mut count) };
        }
        count.max(0)
    }

    /// A closed pipe ends the run, as its signal would end another program. Anything else is an
    /// `IOException`.
    fn report_stream_failure<T>(&self, outcome: io::Result<T>) -> JResult<T> {
        outcome.or_else(|error| {
            if error.kind() == io::ErrorKind::BrokenPipe {
                self.vm.halt(Halt::Exit(CLOSED_PIPE_STATUS));
                self.poll()?;
            }
            Err(self.throw("java/io/IOException", error.to_string()))
        })
    }
}

/// One of the process's standard descriptors, without the buffers and locks of `std`.
struct Descriptor(i32);

impl Descriptor {
    /// Whether the descriptor became ready, or failed, within the time. A negative time is no
    /// limit.
    fn wait(&self, events: i16, millis: i32) -> bool {
        let mut request = libc::pollfd {
            fd: self.0,
            events,
            revents: 0,
        };
        // SAFETY: one valid request is passed.
        unsafe { libc::poll(&mut request, 1, millis) > 0 }
    }
}

fn byte_count(result: isize) -> io::Result<usize> {
    usize::try_from(result).map_err(|_| io::Error::last_os_error())
}

impl Read for Descriptor {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the pointer and length are those of a slice.
        byte_count(unsafe { libc::read(self.0, into.as_mut_ptr().cast(), into.len()) })
    }
}

impl Write for Descriptor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            // SAFETY: the pointer and length are those of a slice.
            match byte_count(unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) }) {
                // The parent may have left the descriptor non-blocking.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.wait(libc::POLLOUT, -1)
                }
                outcome => return outcome,
            };
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Records what it is given in a log that it shares, in upper case if asked.
    struct Recorder(Arc<Mutex<Vec<u8>>>, bool);

    impl Write for Recorder {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.lock().extend(if self.1 {
                bytes.to_ascii_uppercase()
            } else {
                bytes.to_vec()
            });
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    fn recorded() -> (Stdio, Arc<Mutex<Vec<u8>>>) {
        let log = Arc::new(Mutex::new(Vec::new()));
        let sink = |upper| Some(Arc::new(Mutex::new(Recorder(log.clone(), upper))) as Sink);
        (
            Stdio::new(Streams {
                input: None,
                output: sink(false),
                error: sink(true),
            }),
            log,
        )
    }

    #[test]
    fn the_two_streams_stay_in_order_and_nothing_is_lost() {
        let (stdio, log) = recorded();
        let mut expected = Vec::new();
        for i in 0..2000 {
            let bytes =
                vec![b'a' + (i % 26) as u8; if i % 500 == 499 { CAPACITY + 1 } else { i % 90 }];
            let is_error = i % 7 == 0;
            stdio
                .write(
                    if is_error {
                        Channel::Error
                    } else {
                        Channel::Output
                    },
                    &bytes,
                )
                .unwrap();
            expected.extend(if is_error {
                bytes.to_ascii_uppercase()
            } else {
                bytes
            });
        }
        drop(stdio);
        assert!(*log.lock() == expected);
    }

    #[test]
    fn buffered_output_arrives_without_a_flush() {
        let (stdio, log) = recorded();
        (0..100).for_each(|_| stdio.write(Channel::Output, b"x").unwrap());
        while log.lock().len() < 100 {
            std::thread::sleep(FLUSH_DELAY);
        }
        assert_eq!(*log.lock(), [b'x'; 100]);
    }
}
