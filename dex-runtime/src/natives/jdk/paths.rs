//! `sun.nio.fs`, which is behind `Files`. Paths arrive as C strings in native memory, and failures
//! leave as `UnixException`.
//!
//! No optional capability is announced, so the library makes no call relative to an open directory,
//! which the gate could not check.

use std::ffi::OsString;
use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{self as unix, DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use super::{Args, Methods, NativeTable, bad_address, descriptors, set, zero};
use crate::class::load;
use crate::execution::call;
use crate::host::{Use, gate, sys};
use crate::natives::results::{NULL, bytes};
use crate::{JResult, Thread, Thrown, Value};

/// Units of time, in nanoseconds.
const MICROS: i128 = 1000;
const NANOS: i128 = 1;

pub(super) const NATIVES: NativeTable = &[
    ("sun/nio/fs/UnixNativeDispatcher", DISPATCHER),
    ("sun/nio/fs/LinuxNativeDispatcher", LINUX_DISPATCHER),
    ("sun/nio/fs/UnixCopyFile", &[("transfer", copy)]),
];

const LINUX_DISPATCHER: Methods = &[("init|posix_fadvise", zero), ("directCopy0", copy)];

const DISPATCHER: Methods = &[
    ("init|fchmodatNoFollowSupported0", zero),
    ("strerror", |t, args| {
        let error = io::Error::from_raw_os_error(args.int(0));
        bytes(t, sys::describe(&error).as_bytes())
    }),
    ("getcwd", |t, _| new_path(t, std::env::current_dir())),
    ("open0", open),
    ("dup", |t, args| {
        let copy = on_file(t, args, File::try_clone)?;
        Ok(t.vm.host.files.insert(copy).into())
    }),
    ("close0", |t, args| {
        descriptors::close(t, args.int(0));
        Ok(Value::VOID)
    }),
    ("stat0", |t, args| stat(t, args, metadata(t, args)?)),
    ("lstat0", |t, args| {
        let found = on_path(t, args, 0, Use::ReadEntry, Path::symlink_metadata)?;
        stat(t, args, found)
    }),
    ("fstat|fstat0", |t, args| {
        let found = descriptors::try_with(t, args.int(0), File::metadata);
        stat(t, args, found)
    }),
    ("stat1", |t, args| {
        let mode = metadata(t, args)?.map_or(0, |found| found.mode());
        Ok(Value(mode.into()))
    }),
    ("exists0", |t, args| Ok(metadata(t, args)?.is_ok().into())),
    ("access0", |t, args| {
        let mode = args.int(1);
        let outcome = on_path(t, args, 0, Use::Read, |path| sys::access(path, mode))?;
        status(t, args, outcome)
    }),
    ("statvfs0", file_store),
    ("readlink0", |t, args| {
        new_path(t, on_path(t, args, 0, Use::ReadEntry, Path::read_link)?)
    }),
    ("realpath0", |t, args| {
        let path = path(t, args, 0)?;
        let found = gate::with_path(t, &path, Use::Read, Path::metadata)?;
        new_path(t, found.and_then(|_| gate::canonical_path(t, &path)))
    }),
    ("opendir0", open_directory),
    ("readdir|readdir0", next_entry),
    ("closedir", |t, args| {
        t.vm.host.directories.remove(args.long(0));
        Ok(Value::VOID)
    }),
    ("mkdir0", |t, args| {
        let mut builder = DirBuilder::new();
        builder.mode(args.int(1) as u32);
        change(t, args, Use::WriteEntry, |path| builder.create(path))
    }),
    ("rmdir0", |t, args| {
        change(t, args, Use::Relink, |path| fs::remove_dir(path))
    }),
    ("unlink0", |t, args| {
        change(t, args, Use::Relink, |path| fs::remove_file(path))
    }),
    ("rename0", |t, args| {
        relink(t, args, |[from, to]| fs::rename(from, to))
    }),
    ("link0", |t, args| {
        relink(t, args, |[from, to]| fs::hard_link(from, to))
    }),
    ("symlink0", |t, args| {
        let target = path(t, args, 0)?;
        let outcome = on_path(t, args, 1, Use::Relink, |link| unix::symlink(target, link))?;
        status(t, args, outcome)
    }),
    ("chmod0", |t, args| {
        let mode = permissions(args);
        change(t, args, Use::Write, |path| fs::set_permissions(path, mode))
    }),
    ("fchmod|fchmod0", |t, args| {
        let mode = permissions(args);
        change_open(t, args, |file| file.set_permissions(mode))
    }),
    ("chown0", |t, args| {
        let [user, group] = owner(args);
        change(t, args, Use::Write, |path| unix::chown(path, user, group))
    }),
    ("lchown0", |t, args| {
        let [user, group] = owner(args);
        change(t, args, Use::WriteEntry, |path| {
            unix::lchown(path, user, group)
        })
    }),
    ("fchown|fchown0", |t, args| {
        let [user, group] = owner(args);
        change_open(t, args, |file| unix::fchown(file, user, group))
    }),
    ("utimes0", |t, args| set_times(t, args, 0, MICROS, true)),
    ("lutimes0", |t, args| set_times(t, args, 0, MICROS, false)),
    ("utimensat0", |t, args| {
        let follows_link = args.int(4) & libc::AT_SYMLINK_NOFOLLOW == 0;
        set_times(t, args, 1, NANOS, follows_link)
    }),
    ("futimes|futimes0", |t, args| {
        set_file_times(t, args, MICROS)
    }),
    ("futimens|futimens0", |t, args| {
        set_file_times(t, args, NANOS)
    }),
    // Users and groups go by their numbers.
    ("getpwuid|getgrgid", |t, _| {
        Err(throw(t, &io::Error::from_raw_os_error(libc::ENOENT)))
    }),
    ("getpwnam0|getgrnam0", |_, _| Ok((-1).into())),
    ("flistxattr|fgetxattr0|fsetxattr0|fremovexattr0", |t, _| {
        Err(throw(t, &io::Error::from_raw_os_error(libc::ENOTSUP)))
    }),
];

fn throw(t: &Thread, error: &io::Error) -> Thrown {
    let make = || {
        let constructor = load::core_method(t, "Lsun/nio/fs/UnixException;", "<init>", "(I)V")?;
        call::construct(t, constructor, &[sys::errno(error).into()])
    };
    match make() {
        Ok(exception) => t.throw_object(exception),
        Err(thrown) => thrown,
    }
}

/// Reports a failure as the native's declaration asks: a `void` one throws, and any other returns
/// the number.
fn status(t: &Thread, args: Args, outcome: io::Result<()>) -> JResult<Value> {
    match outcome {
        Ok(()) => Ok(Value::VOID),
        Err(error) if args.method.signature.ends_with('V') => Err(throw(t, &error)),
        Err(error) => Ok(sys::errno(&error).into()),
    }
}

fn path(t: &Thread, args: Args, index: usize) -> JResult<PathBuf> {
    let address = args.long(index);
    let Some(bytes) = t.vm.host.memory.read_c_string(address as usize) else {
        return Err(bad_address(t, address));
    };
    Ok(OsString::from_vec(bytes).into())
}

fn new_path(t: &Thread, path: io::Result<PathBuf>) -> JResult<Value> {
    let path = path.map_err(|error| throw(t, &error))?;
    bytes(t, path.as_os_str().as_bytes())
}

fn on_path<T>(
    t: &Thread,
    args: Args,
    index: usize,
    purpose: Use,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> JResult<io::Result<T>> {
    gate::with_path(t, &path(t, args, index)?, purpose, act)
}

/// What the path in the first argument leads to.
fn metadata(t: &Thread, args: Args) -> JResult<io::Result<Metadata>> {
    on_path(t, args, 0, Use::Read, Path::metadata)
}

fn on_file<T>(t: &Thread, args: Args, act: impl FnOnce(&File) -> io::Result<T>) -> JResult<T> {
    descriptors::try_with(t, args.int(0), act).map_err(|error| throw(t, &error))
}

fn change(
    t: &Thread,
    args: Args,
    purpose: Use,
    act: impl FnOnce(&Path) -> io::Result<()>,
) -> JResult<Value> {
    status(t, args, on_path(t, args, 0, purpose, act)?)
}

/// Changes the attributes of an open file. That needs no write access to it, so the gate is asked
/// about its path.
fn change_open(
    t: &Thread,
    args: Args,
    act: impl FnOnce(&File) -> io::Result<()>,
) -> JResult<Value> {
    let file = descriptors::lookup(t, args.int(0)).map_err(|error| throw(t, &error))?;
    let link = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    let path = link.read_link().unwrap_or(link);
    let outcome = gate::with_path(t, &path, Use::Write, |_| act(&file))?;
    status(t, args, outcome)
}

fn relink(t: &Thread, args: Args, act: fn([&Path; 2]) -> io::Result<()>) -> JResult<Value> {
    let from = path(t, args, 0)?;
    let to = path(t, args, 1)?;
    status(
        t,
        args,
        gate::with_paths(t, [&from, &to], Use::Relink, act)?,
    )
}

fn permissions(args: Args) -> Permissions {
    Permissions::from_mode(args.int(1) as u32)
}

fn owner(args: Args) -> [Option<u32>; 2] {
    [1, 2].map(|index| u32::try_from(args.int(index)).ok())
}

fn open(t: &Thread, args: Args) -> JResult<Value> {
    let mut flags = args.int(1);
    let mode = args.int(2) as u32;
    let follows_link = flags & (libc::O_NOFOLLOW | libc::O_EXCL) == 0;
    let writes = flags & (libc::O_ACCMODE | libc::O_CREAT | libc::O_TRUNC) != libc::O_RDONLY;
    let purpose = match (writes, follows_link) {
        (false, true) => Use::Read,
        (false, false) => Use::ReadEntry,
        (true, true) => Use::Write,
        (true, false) => Use::WriteEntry,
    };
    // The gate has not followed the link, so the kernel must not either.
    if purpose == Use::ReadEntry {
        flags |= libc::O_NOFOLLOW;
    }
    let opened = on_path(t, args, 0, purpose, |path| sys::open(path, flags, mode))?;
    let file = opened.map_err(|error| throw(t, &error))?;
    Ok(t.vm.host.files.insert(file).into())
}

fn stat(t: &Thread, args: Args, found: io::Result<Metadata>) -> JResult<Value> {
    let Ok(found) = found else {
        return status(t, args, found.map(drop));
    };
    let fields = [
        ("st_mode", found.mode().into()),
        ("st_ino", found.ino() as i64),
        ("st_dev", found.dev() as i64),
        ("st_rdev", found.rdev() as i64),
        ("st_nlink", found.nlink() as i64),
        ("st_uid", found.uid().into()),
        ("st_gid", found.gid().into()),
        ("st_size", found.size() as i64),
        ("st_atime_sec", found.atime()),
        ("st_atime_nsec", found.atime_nsec()),
        ("st_mtime_sec", found.mtime()),
        ("st_mtime_nsec", found.mtime_nsec()),
        ("st_ctime_sec", found.ctime()),
        ("st_ctime_nsec", found.ctime_nsec()),
    ];
    for (name, value) in fields {
        set(t, args.object(1), name, value)?;
    }
    Ok(Value::VOID)
}

fn file_store(t: &Thread, args: Args) -> JResult<Value> {
    let found =
        on_path(t, args, 0, Use::Read, sys::file_system)?.map_err(|error| throw(t, &error))?;
    let fields = [
        ("f_frsize", found.f_frsize),
        ("f_blocks", found.f_blocks),
        ("f_bfree", found.f_bfree),
        ("f_bavail", found.f_bavail),
    ];
    for (name, value) in fields {
        set(t, args.object(1), name, Value(value))?;
    }
    Ok(Value::VOID)
}

fn open_directory(t: &Thread, args: Args) -> JResult<Value> {
    let opened = on_path(t, args, 0, Use::Read, Path::read_dir)?;
    let entries = opened.map_err(|error| throw(t, &error))?;
    let handle = t.vm.host.directories.insert(Mutex::new(entries));
    Ok(i64::from(handle).into())
}

fn next_entry(t: &Thread, args: Args) -> JResult<Value> {
    let entries = t.vm.host.directories.get(args.long(0));
    match t.blocking(|| entries?.lock().next()) {
        Some(entry) => new_path(t, entry.map(|entry| entry.file_name().into())),
        None => Ok(NULL),
    }
}

/// The two times that follow the argument at `index`, in units of `unit` nanoseconds.
fn times(args: Args, index: usize, unit: i128) -> [Option<i128>; 2] {
    [1, 2].map(|after| Some(i128::from(args.long(index + after)) * unit))
}

fn set_times(
    t: &Thread,
    args: Args,
    index: usize,
    unit: i128,
    follows_link: bool,
) -> JResult<Value> {
    let times = times(args, index, unit);
    let purpose = if follows_link {
        Use::Write
    } else {
        Use::WriteEntry
    };
    let set = |path: &Path| sys::set_times(path, times, follows_link);
    status(t, args, on_path(t, args, index, purpose, set)?)
}

fn set_file_times(t: &Thread, args: Args, unit: i128) -> JResult<Value> {
    let times = times(args, 0, unit);
    change_open(t, args, |file| sys::set_file_times(file, times))
}

/// Copies the rest of the second descriptor's file to the first's.
fn copy(t: &Thread, args: Args) -> JResult<Value> {
    let source = descriptors::lookup(t, args.int(1));
    on_file(t, args, |mut target| io::copy(&mut &*source?, &mut target)).map(|_| Value::VOID)
}
