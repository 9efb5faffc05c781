//! `java.io.UnixFileSystem`, which is behind `File`. Most of its failures are reported as false or
//! 0.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::{Args, Methods, NativeTable, get, path_argument, throw_io, zero};
use crate::host::{Use, gate, sys};
use crate::natives::results::{NULL, string, strings};
use crate::object::strings;
use crate::{JResult, Thread, Value};

const NAME_MAX: i64 = 255;
/// The bits of `FileSystem.getBooleanAttributes`.
const EXISTS: i32 = 1;
const REGULAR: i32 = 2;
const DIRECTORY: i32 = 4;

pub(super) const NATIVES: NativeTable = &[("java/io/UnixFileSystem", FILE_SYSTEM)];

const FILE_SYSTEM: Methods = &[
    ("initIDs", zero),
    ("getNameMax0", |_, _| Ok(NAME_MAX.into())),
    ("canonicalize0", canonicalise),
    ("getBooleanAttributes0", |t, args| {
        query(t, args, attributes)
    }),
    ("getLength|getLength0", |t, args| {
        query(t, args, |path| Ok(path.metadata()?.len() as i64))
    }),
    ("getLastModifiedTime|getLastModifiedTime0", |t, args| {
        query(t, args, modified_millis)
    }),
    ("checkAccess|checkAccess0", |t, args| {
        let mode = args.int(2);
        query(t, args, |path| sys::access(path, mode).map(|()| true))
    }),
    ("getSpace|getSpace0", space),
    ("list|list0", list),
    ("createFileExclusively|createFileExclusively0", create),
    ("createDirectory|createDirectory0", |t, args| {
        change(t, args, Use::WriteEntry, |path| fs::create_dir(path))
    }),
    ("delete0", |t, args| change(t, args, Use::Relink, delete)),
    ("rename0", rename),
    ("setLastModifiedTime|setLastModifiedTime0", set_modified),
    ("setReadOnly|setReadOnly0", |t, args| {
        change(t, args, Use::Write, |path| change_mode(path, 0o222, false))
    }),
    ("setPermission|setPermission0", set_permission),
];

/// The path of the `File` at `index`.
fn file(t: &Thread, args: Args, index: usize) -> JResult<PathBuf> {
    let path = get(t, args.object(index), "path")?.object();
    if path.is_null() {
        return Ok(PathBuf::new());
    }
    Ok(strings::text(t, path).into())
}

fn query<T: Into<Value>>(
    t: &Thread,
    args: Args,
    ask: impl FnOnce(&Path) -> io::Result<T>,
) -> JResult<Value> {
    let answer = gate::with_path(t, &file(t, args, 1)?, Use::Read, ask)?;
    Ok(answer.map_or(Value(0), T::into))
}

fn change(
    t: &Thread,
    args: Args,
    purpose: Use,
    act: impl FnOnce(&Path) -> io::Result<()>,
) -> JResult<Value> {
    let outcome = gate::with_path(t, &file(t, args, 1)?, purpose, act)?;
    Ok(outcome.is_ok().into())
}

fn canonicalise(t: &Thread, args: Args) -> JResult<Value> {
    let path = path_argument(t, args, 1)?;
    let path = gate::canonical_path(t, &path).map_err(|error| throw_io(t, &error))?;
    string(t, &path.to_string_lossy())
}

fn attributes(path: &Path) -> io::Result<i32> {
    let found = path.metadata()?;
    let regular = if found.is_file() { REGULAR } else { 0 };
    let directory = if found.is_dir() { DIRECTORY } else { 0 };
    Ok(EXISTS | regular | directory)
}

fn modified_millis(path: &Path) -> io::Result<i64> {
    let found = path.metadata()?;
    Ok(found.mtime() * 1000 + found.mtime_nsec() / 1_000_000)
}

fn delete(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|_| fs::remove_dir(path))
}

fn rename(t: &Thread, args: Args) -> JResult<Value> {
    let from = file(t, args, 1)?;
    let to = file(t, args, 2)?;
    let outcome = gate::with_paths(t, [&from, &to], Use::Relink, |[from, to]| {
        fs::rename(from, to)
    })?;
    Ok(outcome.is_ok().into())
}

fn set_modified(t: &Thread, args: Args) -> JResult<Value> {
    let nanos = i128::from(args.long(2)) * 1_000_000;
    let set = |path: &Path| sys::set_times(path, [None, Some(nanos)], true);
    change(t, args, Use::Write, set)
}

fn set_permission(t: &Thread, args: Args) -> JResult<Value> {
    let is_enabled = args.boolean(3);
    let is_for_owner = args.boolean(4);
    let bits = args.int(2) as u32 * if is_for_owner { 0o100 } else { 0o111 };
    let set = |path: &Path| change_mode(path, bits, is_enabled);
    change(t, args, Use::Write, set)
}

fn change_mode(path: &Path, bits: u32, is_enabled: bool) -> io::Result<()> {
    let mode = path.metadata()?.mode();
    let mode = if is_enabled {
        mode | bits
    } else {
        mode & !bits
    };
    fs::set_permissions(path, Permissions::from_mode(mode))
}

fn space(t: &Thread, args: Args) -> JResult<Value> {
    let kind = args.int(2);
    query(t, args, |path| {
        let found = sys::file_system(path)?;
        let blocks = match kind {
            0 => found.f_blocks,
            1 => found.f_bfree,
            _ => found.f_bavail,
        };
        Ok(blocks.saturating_mul(found.f_frsize) as i64)
    })
}

fn list(t: &Thread, args: Args) -> JResult<Value> {
    let read_names = |path: &Path| {
        let mut names: Vec<String> = Vec::new();
        for entry in path.read_dir()? {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        Ok(names)
    };
    match gate::with_path(t, &file(t, args, 1)?, Use::Read, read_names)? {
        Ok(names) => strings(t, &names),
        Err(_) => Ok(NULL),
    }
}

fn create(t: &Thread, args: Args) -> JResult<Value> {
    let path = path_argument(t, args, 1)?;
    match gate::with_path(t, &path, Use::WriteEntry, |path| fs::File::create_new(path))? {
        Ok(_) => Ok(true.into()),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false.into()),
        Err(error) => Err(throw_io(t, &error)),
    }
}
