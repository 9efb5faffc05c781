//! The process's own standard streams.

use std::io::{self, Read, Write};

/// One of the process's standard descriptors, without the buffers and locks of `std`.
pub(super) struct Descriptor(pub i32);

impl Descriptor {
    /// Whether the descriptor became ready, or failed, within the time. A negative time is no
    /// limit.
    pub fn wait(&self, events: i16, millis: i32) -> bool {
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
            let written = unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) };
            match byte_count(written) {
                // The parent may have left the descriptor non-blocking.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.wait(libc::POLLOUT, -1);
                }
                outcome => return outcome,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
