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

use super::{Args, Table, bad_address, descriptors, new_bytes, set, zero};
use crate::host::{Use, sys};
use crate::{JResult, Ref, Thread, Thrown, Value};

pub(super) const NATIVES: Table = &[
    (
        "sun/nio/fs/UnixNativeDispatcher",
        &[
            ("init|fchmodatNoFollowSupported0", zero),
            ("strerror", |t, args| {
                new_bytes(
                    t,
                    sys::describe(&io::Error::from_raw_os_error(args.int(0))).as_bytes(),
                )
            }),
            ("getcwd", |t, _| new_path(t, std::env::current_dir())),
            ("open0", open),
            ("dup", |t, args| {
                Ok(t.vm
                    .host
                    .files
                    .insert(on_file(t, args, File::try_clone)?)
                    .into())
            }),
            ("close0", |t, args| {
                descriptors::close(t, args.int(0));
                Ok(Value::VOID)
            }),
            ("stat0", |t, args| {
                stat(t, args, on_path(t, args, 0, Use::Read, Path::metadata)?)
            }),
            ("lstat0", |t, args| {
                stat(
                    t,
                    args,
                    on_path(t, args, 0, Use::ReadEntry, Path::symlink_metadata)?,
                )
            }),
            ("fstat|fstat0", |t, args| {
                stat(
                    t,
                    args,
                    descriptors::try_with(t, args.int(0), File::metadata),
                )
            }),
            ("stat1", |t, args| {
                Ok(Value(
                    on_path(t, args, 0, Use::Read, Path::metadata)?
                        .map_or(0, |found| found.mode().into()),
                ))
            }),
            ("exists0", |t, args| {
                Ok(on_path(t, args, 0, Use::Read, Path::metadata)?
                    .is_ok()
                    .into())
            }),
            ("access0", |t, args| {
                let mode = args.int(1);
                status(
                    t,
                    args,
                    on_path(t, args, 0, Use::Read, |path| sys::access(path, mode))?,
                )
            }),
            ("statvfs0", file_store),
            ("readlink0", |t, args| {
                new_path(t, on_path(t, args, 0, Use::ReadEntry, Path::read_link)?)
            }),
            ("realpath0", |t, args| {
                let path = path(t, args, 0)?;
                new_path(
                    t,
                    t.with_path(&path, Use::Read, Path::metadata)?
                        .and_then(|_| t.canonical_path(&path)),
                )
            }),
            ("opendir0", |t, args| {
                let entries = on_path(t, args, 0, Use::Read, Path::read_dir)?
                    .map_err(|error| throw(t, &error))?;
                Ok(i64::from(t.vm.host.directories.insert(Mutex::new(entries))).into())
            }),
            ("readdir|readdir0", next_entry),
            ("closedir", |t, args| {
                t.vm.host.directories.remove(args.long(0));
                Ok(Value::VOID)
            }),
            ("mkdir0", |t, args| {
                let mode = args.int(1) as u32;
                change(t, args, Use::WriteEntry, |path| {
                    DirBuilder::new().mode(mode).create(path)
                })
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
                status(
                    t,
                    args,
                    on_path(t, args, 1, Use::Relink, |link| unix::symlink(target, link))?,
                )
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
            ("utimes0", |t, args| set_times(t, args, 0, 1000, true)),
            ("lutimes0", |t, args| set_times(t, args, 0, 1000, false)),
            ("utimensat0", |t, args| {
                set_times(t, args, 1, 1, args.int(4) & libc::AT_SYMLINK_NOFOLLOW == 0)
            }),
            ("futimes|futimes0", |t, args| set_file_times(t, args, 1000)),
            ("futimens|futimens0", |t, args| set_file_times(t, args, 1)),
            // Users and groups go by their numbers.
            ("getpwuid|getgrgid", |t, _| {
                Err(throw(t, &io::Error::from_raw_os_error(libc::ENOENT)))
            }),
            ("getpwnam0|getgrnam0", |_, _| Ok((-1).into())),
            ("flistxattr|fgetxattr0|fsetxattr0|fremovexattr0", |t, _| {
                Err(throw(t, &io::Error::from_raw_os_error(libc::ENOTSUP)))
            }),
        ],
    ),
    (
        "sun/nio/fs/LinuxNativeDispatcher",
        &[("init|posix_fadvise", zero), ("directCopy0", copy)],
    ),
    ("sun/nio/fs/UnixCopyFile", &[("transfer", copy)]),
];

fn throw(t: &Thread, error: &io::Error) -> Thrown {
    let constructor = t.core_method("Lsun/nio/fs/UnixException;", "<init>", "(I)V");
    let exception =
        constructor.and_then(|constructor| t.construct(constructor, &[sys::errno(error).into()]));
    exception.map_or(Thrown, |exception| t.throw_object(exception))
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
    let bytes =
        t.vm.host
            .memory
            .read_c_string(args.long(index) as usize)
            .ok_or_else(|| bad_address(t, args.long(index)))?;
    Ok(OsString::from_vec(bytes).into())
}

fn new_path(t: &Thread, path: io::Result<PathBuf>) -> JResult<Value> {
    new_bytes(
        t,
        path.map_err(|error| throw(t, &error))?
            .as_os_str()
            .as_bytes(),
    )
}

fn on_path<T>(
    t: &Thread,
    args: Args,
    index: usize,
    purpose: Use,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> JResult<io::Result<T>> {
    t.with_path(&path(t, args, index)?, purpose, act)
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
    status(
        t,
        args,
        t.with_path(&link.read_link().unwrap_or(link), Use::Write, |_| {
            act(&file)
        })?,
    )
}

fn relink(t: &Thread, args: Args, act: fn([&Path; 2]) -> io::Result<()>) -> JResult<Value> {
    status(
        t,
        args,
        t.with_paths([&path(t, args, 0)?, &path(t, args, 1)?], Use::Relink, act)?,
    )
}

fn permissions(args: Args) -> Permissions {
    Permissions::from_mode(args.int(1) as u32)
}

fn owner(args: Args) -> [Option<u32>; 2] {
    [1, 2].map(|index| u32::try_from(args.int(index)).ok())
}

fn open(t: &Thread, args: Args) -> JResult<Value> {
    let (flags, mode) = (args.int(1), args.int(2) as u32);
    let writes = flags & (libc::O_ACCMODE | libc::O_CREAT | libc::O_TRUNC) != libc::O_RDONLY;
    let purpose = match (writes, flags & (libc::O_NOFOLLOW | libc::O_EXCL) == 0) {
        (false, true) => Use::Read,
        (false, false) => Use::ReadEntry,
        (true, true) => Use::Write,
        (true, false) => Use::WriteEntry,
    };
    let flags = if matches!(purpose, Use::ReadEntry) {
        flags | libc::O_NOFOLLOW
    } else {
        flags
    };
    let file = on_path(t, args, 0, purpose, |path| sys::open(path, flags, mode))?
        .map_err(|error| throw(t, &error))?;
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
    fields
        .into_iter()
        .try_for_each(|(name, value)| set(t, args.object(1), name, value))
        .map(Value::from)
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
    fields
        .into_iter()
        .try_for_each(|(name, value)| set(t, args.object(1), name, Value(value)))
        .map(Value::from)
}

fn next_entry(t: &Thread, args: Args) -> JResult<Value> {
    let entries = t.vm.host.directories.get(args.long(0));
    match t.blocking(|| entries?.lock().next()) {
        Some(entry) => new_path(t, entry.map(|entry| entry.file_name().into())),
        None => Ok(Ref::NULL.into()),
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
    let (times, purpose) = (
        times(args, index, unit),
        if follows_link {
            Use::Write
        } else {
            Use::WriteEntry
        },
    );
    status(
        t,
        args,
        on_path(t, args, index, purpose, |path| {
            sys::set_times(path, times, follows_link)
        })?,
    )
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
