//! The system calls that `std` lacks.

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

fn c_path(path: &Path) -> io::Result<CString> {
    CString::new(path.as_os_str().as_bytes())
        .map_err(|_| io::Error::from_raw_os_error(libc::EINVAL))
}

fn checked(result: i32) -> io::Result<i32> {
    if result < 0 {
        Err(io::Error::last_os_error())
    } else {
        Ok(result)
    }
}

/// The number of an error.
pub fn errno(error: &io::Error) -> i32 {
    error.raw_os_error().unwrap_or(libc::EINVAL)
}

/// An error as the C library words it.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.to_owned(),
        None => text,
    }
}

pub fn open(path: &Path, flags: i32, mode: u32) -> io::Result<File> {
    let path = c_path(path)?;
    // SAFETY: the path is a C string.
    let descriptor = checked(unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC, mode) })?;
    // SAFETY: the descriptor is new, and nothing else owns it.
    Ok(unsafe { File::from_raw_fd(descriptor) })
}

pub fn access(path: &Path, mode: i32) -> io::Result<()> {
    let path = c_path(path)?;
    // SAFETY: the path is a C string.
    checked(unsafe { libc::access(path.as_ptr(), mode) }).map(drop)
}

pub fn is_appending(file: &File) -> bool {
    // SAFETY: the request takes no argument.
    let flags = checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_GETFL) });
    flags.is_ok_and(|flags| flags & libc::O_APPEND != 0)
}

/// The access and modification times, from nanoseconds. `None` leaves one as it is.
fn timespecs(times: [Option<i128>; 2]) -> [libc::timespec; 2] {
    const SECOND: i128 = 1_000_000_000;
    times.map(|time| match time {
        Some(time) => libc::timespec {
            tv_sec: time.div_euclid(SECOND) as _,
            tv_nsec: time.rem_euclid(SECOND) as _,
        },
        None => libc::timespec {
            tv_sec: 0,
            tv_nsec: libc::UTIME_OMIT,
        },
    })
}

pub fn set_times(path: &Path, times: [Option<i128>; 2], follows_link: bool) -> io::Result<()> {
    let path = c_path(path)?;
    let times = timespecs(times);
    let flags = if follows_link {
        0
    } else {
        libc::AT_SYMLINK_NOFOLLOW
    };
    // SAFETY: the path is a C string, and there are two times.
    let result = unsafe { libc::utimensat(libc::AT_FDCWD, path.as_ptr(), times.as_ptr(), flags) };
    checked(result).map(drop)
}

pub fn set_file_times(file: &File, times: [Option<i128>; 2]) -> io::Result<()> {
    // SAFETY: there are two times.
    checked(unsafe { libc::futimens(file.as_raw_fd(), timespecs(times).as_ptr()) }).map(drop)
}

pub fn file_system(path: &Path) -> io::Result<libc::statvfs> {
    let path = c_path(path)?;
    let mut found = MaybeUninit::uninit();
    // SAFETY: the path is a C string, and there is room for the structure.
    checked(unsafe { libc::statvfs(path.as_ptr(), found.as_mut_ptr()) })?;
    // SAFETY: the call has succeeded, and so has filled the structure.
    Ok(unsafe { found.assume_init() })
}

/// Takes or releases a lock on part of a file, without waiting. The lock belongs to the open file
/// and not to the process, so VMs in one process exclude each other.
pub fn lock(file: &File, kind: i32, start: i64, length: i64) -> io::Result<()> {
    let l_len = if length == i64::MAX { 0 } else { length };
    let request = libc::flock {
        l_type: kind as _,
        l_whence: libc::SEEK_SET as _,
        l_start: start,
        l_len,
        l_pid: 0,
    };
    // SAFETY: the request takes one `flock`.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_SETLK, &request) }).map(drop)
}

/// Whether a read would return, if not at once then within the time.
pub fn is_readable(file: &File, millis: i32) -> bool {
    let mut request = libc::pollfd {
        fd: file.as_raw_fd(),
        events: libc::POLLIN,
        revents: 0,
    };
    // SAFETY: one valid request is passed.
    unsafe { libc::poll(&mut request, 1, millis) > 0 }
}

/// How many bytes a pipe or terminal has ready.
pub fn ready_bytes(file: &File) -> i64 {
    let mut count: libc::c_int = 0;
    // SAFETY: the request writes one `int`, or nothing if it fails.
    unsafe { libc::ioctl(file.as_raw_fd(), libc::FIONREAD, &mut count) };
    count.into()
}

/// The processor time that the calling thread has used.
pub fn thread_time() -> std::time::Duration {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call writes one `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    std::time::Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub fn page_size() -> i64 {
    // SAFETY: `sysconf` has no preconditions.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) }
}
