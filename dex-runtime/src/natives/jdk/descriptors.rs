//! Reading and writing by descriptor, for streams and channels alike. 0, 1 and 2 are the VM's
//! standard streams.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

use super::{get, throw_io};
use crate::execution::throw;
use crate::host::stdio::{self, Channel};
use crate::host::sys;
use crate::{JResult, Ref, Thread};

/// The most bytes that one read asks for.
const READ_LIMIT: usize = 16 << 20;
/// How often a thread that waits for a pipe looks whether it has been told to stop.
const POLL_MILLIS: i32 = 20;

/// The number in a `java.io.FileDescriptor`.
pub fn number(t: &Thread, descriptor: Ref) -> JResult<i32> {
    Ok(get(t, descriptor, "fd")?.int())
}

pub fn lookup(t: &Thread, number: i32) -> io::Result<Arc<File>> {
    let is_standard = (0..3).contains(&number);
    let errno = if is_standard {
        libc::ESPIPE
    } else {
        libc::EBADF
    };
    let file = t.vm.host.files.get(number.into());
    file.ok_or_else(|| io::Error::from_raw_os_error(errno))
}

/// Runs `operation` on an open file. Objects may move meanwhile.
pub fn try_with<T>(
    t: &Thread,
    number: i32,
    operation: impl FnOnce(&File) -> io::Result<T>,
) -> io::Result<T> {
    let file = lookup(t, number)?;
    t.blocking(|| operation(&file))
}

/// The same, with a failure thrown as an `IOException`.
pub fn with<T>(
    t: &Thread,
    number: i32,
    operation: impl FnOnce(&File) -> io::Result<T>,
) -> JResult<T> {
    if number == -1 {
        return Err(throw::new(t, "java/io/IOException", "Stream Closed"));
    }
    try_with(t, number, operation).map_err(|error| throw_io(t, &error))
}

/// Reads up to `length` bytes. None at all is the end of the file.
pub fn read(t: &Thread, number: i32, length: usize) -> JResult<Vec<u8>> {
    let mut bytes = vec![0; length.min(READ_LIMIT)];
    let count = if number == 0 {
        stdio::read(t, &mut bytes)?
    } else {
        with(t, number, |mut file| {
            while !sys::is_readable(file, POLL_MILLIS) {
                if t.is_aborting() {
                    return Ok(0);
                }
            }
            file.read(&mut bytes)
        })?
    };
    t.poll()?;
    bytes.truncate(count);
    Ok(bytes)
}

/// Writes all the bytes, which must not lie in the heap.
pub fn write(t: &Thread, number: i32, bytes: &[u8]) -> JResult<()> {
    match number {
        1 => stdio::write(t, Channel::Output, bytes),
        2 => stdio::write(t, Channel::Error, bytes),
        _ => with(t, number, |mut file| file.write_all(bytes)),
    }
}

/// How many bytes can be read without waiting.
pub fn available(t: &Thread, number: i32) -> JResult<i32> {
    if number == 0 {
        return Ok(stdio::input_ready(t));
    }
    let count = with(t, number, |mut file| match file.metadata()? {
        found if found.is_file() => Ok(found.len() as i64 - file.stream_position()? as i64),
        _ => Ok(sys::ready_bytes(file)),
    })?;
    Ok(count.clamp(0, i32::MAX.into()) as i32)
}

pub fn is_regular(t: &Thread, number: i32) -> bool {
    try_with(t, number, File::metadata).is_ok_and(|found| found.is_file())
}

pub fn close(t: &Thread, number: i32) {
    t.vm.host.files.remove(number.into());
}
