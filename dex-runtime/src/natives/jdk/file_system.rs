//! `java.io.UnixFileSystem`, which is behind `File`. Most of its failures are reported as false or
//! 0.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::{Args, Table, get, new_strings, path_argument, throw_io, zero};
use crate::host::{Use, sys};
use crate::{JResult, Ref, Thread, Value};

const NAME_MAX: i64 = 255;

pub(super) const NATIVES: Table = &[(
    "java/io/UnixFileSystem",
    &[
        ("initIDs", zero),
        ("getNameMax0", |_, _| Ok(NAME_MAX.into())),
        ("canonicalize0", |t, args| {
            let path = t
                .canonical_path(&path_argument(t, args, 1)?)
                .map_err(|error| throw_io(t, &error))?;
            t.new_string(&path.to_string_lossy()).map(Value::from)
        }),
        ("getBooleanAttributes0", |t, args| {
            query(t, args, |path| {
                path.metadata().map(|found| {
                    1 | i32::from(found.is_file()) << 1 | i32::from(found.is_dir()) << 2
                })
            })
        }),
        ("getLength|getLength0", |t, args| {
            query(t, args, |path| Ok(path.metadata()?.len() as i64))
        }),
        ("getLastModifiedTime|getLastModifiedTime0", |t, args| {
            query(t, args, |path| {
                path.metadata()
                    .map(|found| found.mtime() * 1000 + found.mtime_nsec() / 1_000_000)
            })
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
        ("delete0", |t, args| {
            change(t, args, Use::Relink, |path| {
                fs::remove_file(path).or_else(|_| fs::remove_dir(path))
            })
        }),
        ("rename0", |t, args| {
            let paths = [&*file(t, args, 1)?, &*file(t, args, 2)?];
            Ok(
                t.with_paths(paths, Use::Relink, |[from, to]| fs::rename(from, to))?
                    .is_ok()
                    .into(),
            )
        }),
        ("setLastModifiedTime|setLastModifiedTime0", |t, args| {
            let times = [None, Some(i128::from(args.long(2)) * 1_000_000)];
            change(t, args, Use::Write, |path| {
                sys::set_times(path, times, true)
            })
        }),
        ("setReadOnly|setReadOnly0", |t, args| {
            change(t, args, Use::Write, |path| change_mode(path, 0o222, false))
        }),
        ("setPermission|setPermission0", |t, args| {
            let (bits, is_enabled) = (
                args.int(2) as u32 * if args.boolean(4) { 0o100 } else { 0o111 },
                args.boolean(3),
            );
            change(t, args, Use::Write, |path| {
                change_mode(path, bits, is_enabled)
            })
        }),
    ],
)];

/// The path of the `File` at `index`.
fn file(t: &Thread, args: Args, index: usize) -> JResult<PathBuf> {
    let path = get(t, args.object(index), "path")?.object();
    Ok(if path.is_null() {
        String::new()
    } else {
        t.string_text(path)
    }
    .into())
}

fn query<T: Into<Value>>(
    t: &Thread,
    args: Args,
    ask: impl FnOnce(&Path) -> io::Result<T>,
) -> JResult<Value> {
    Ok(t.with_path(&file(t, args, 1)?, Use::Read, ask)?
        .map_or(Value(0), T::into))
}

fn change(
    t: &Thread,
    args: Args,
    purpose: Use,
    act: impl FnOnce(&Path) -> io::Result<()>,
) -> JResult<Value> {
    Ok(t.with_path(&file(t, args, 1)?, purpose, act)?
        .is_ok()
        .into())
}

fn change_mode(path: &Path, bits: u32, is_enabled: bool) -> io::Result<()> {
    let mode = path.metadata()?.mode();
    fs::set_permissions(
        path,
        Permissions::from_mode(if is_enabled {
            mode | bits
        } else {
            mode & !bits
        }),
    )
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
    let names = t.with_path(&file(t, args, 1)?, Use::Read, |path| {
        path.read_dir()?
            .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
            .collect::<io::Result<Vec<_>>>()
    })?;
    names.map_or(Ok(Ref::NULL.into()), |names| new_strings(t, &names))
}

fn create(t: &Thread, args: Args) -> JResult<Value> {
    match t.with_path(&path_argument(t, args, 1)?, Use::WriteEntry, |path| {
        fs::File::create_new(path)
    })? {
        Ok(_) => Ok(true.into()),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false.into()),
        Err(error) => Err(throw_io(t, &error)),
    }
}
