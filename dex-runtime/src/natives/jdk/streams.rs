//! `FileInputStream`, `FileOutputStream`, `RandomAccessFile` and `FileDescriptor`.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};

use super::{Args, Methods, NativeTable, byte_range, descriptors, get, path_argument, set, zero};
use crate::execution::throw;
use crate::host::{Use, gate, sys};
use crate::{JResult, Thread, Value};

const END_OF_FILE: i32 = -1;
/// The bits of a `RandomAccessFile`'s mode, and the flags for them.
const RANDOM_ACCESS_MODES: [(i32, i32); 3] = [
    (2, libc::O_RDWR | libc::O_CREAT),
    (4, libc::O_SYNC),
    (8, libc::O_DSYNC),
];

pub(super) const NATIVES: NativeTable = &[
    (STREAM_CLASSES, STREAM),
    ("java/io/FileDescriptor", DESCRIPTOR),
    ("java/io/FileCleanable", CLEANABLE),
];

const STREAM_CLASSES: &str =
    "java/io/FileInputStream|java/io/FileOutputStream|java/io/RandomAccessFile";

const STREAM: Methods = &[
    ("initIDs", zero),
    ("open0(Ljava/lang/String;)V", |t, args| {
        open(t, args, libc::O_RDONLY)
    }),
    ("open0(Ljava/lang/String;Z)V", open_output),
    ("open0(Ljava/lang/String;I)V", open_random_access),
    ("read0", read_byte),
    ("readBytes|readBytes0", read_bytes),
    ("write|write0", |t, args| {
        descriptors::write(t, own(t, args)?, &[args.int(1) as u8]).map(Value::from)
    }),
    ("writeBytes|writeBytes0", write_bytes),
    ("available0", |t, args| {
        descriptors::available(t, own(t, args)?).map(Value::from)
    }),
    ("isRegularFile0", |t, args| {
        Ok(descriptors::is_regular(t, own(t, args)?).into())
    }),
    ("length|length0", |t, args| {
        measure(t, args, |file| Ok(file.metadata()?.len()))
    }),
    ("position0|getFilePointer", |t, args| {
        measure(t, args, |mut file| file.stream_position())
    }),
    ("skip0", skip),
    ("seek0", |t, args| {
        let to = SeekFrom::Start(args.long(1) as u64);
        descriptors::with(t, own(t, args)?, |mut file| file.seek(to))?;
        Ok(Value::VOID)
    }),
    ("setLength|setLength0", set_length),
];

const DESCRIPTOR: Methods = &[
    ("initIDs", zero),
    ("getHandle", |_, _| Ok((-1i64).into())),
    ("getAppend", |t, args| {
        let file = descriptors::lookup(t, args.int(0));
        Ok(file.is_ok_and(|file| sys::is_appending(&file)).into())
    }),
    ("close0", |t, args| {
        descriptors::close(t, descriptors::number(t, args.object(0))?);
        set(t, args.object(0), "fd", -1).map(Value::from)
    }),
    ("sync|sync0", |t, args| {
        let number = descriptors::number(t, args.object(0))?;
        match descriptors::try_with(t, number, File::sync_all) {
            Ok(()) => Ok(Value::VOID),
            Err(_) => Err(throw::new(t, "java/io/SyncFailedException", "sync failed")),
        }
    }),
];

const CLEANABLE: Methods = &[("cleanupClose0", |t, args| {
    descriptors::close(t, args.int(0));
    Ok(Value::VOID)
})];

/// The number of the receiver's descriptor.
fn own(t: &Thread, args: Args) -> JResult<i32> {
    descriptors::number(t, get(t, args.object(0), "fd")?.object())
}

/// The name of a failure of `open`, which Android's messages give and its programs look for.
fn error_name(error: &io::Error) -> String {
    let number = error.raw_os_error().unwrap_or(libc::EINVAL);
    let name = match number {
        libc::EACCES => "EACCES",
        libc::EINVAL => "EINVAL",
        libc::EISDIR => "EISDIR",
        libc::ELOOP => "ELOOP",
        libc::EMFILE => "EMFILE",
        libc::ENAMETOOLONG => "ENAMETOOLONG",
        libc::ENOENT => "ENOENT",
        libc::ENOSPC => "ENOSPC",
        libc::ENOTDIR => "ENOTDIR",
        libc::EPERM => "EPERM",
        libc::EROFS => "EROFS",
        _ => return format!("errno {number}"),
    };
    name.to_owned()
}

fn open(t: &Thread, args: Args, flags: i32) -> JResult<Value> {
    let path = path_argument(t, args, 1)?;
    let purpose = if flags & libc::O_ACCMODE == libc::O_RDONLY {
        Use::Read
    } else {
        Use::Write
    };
    let opened = gate::with_path(t, &path, purpose, |path| {
        let file = sys::open(path, flags, 0o666)?;
        if file.metadata()?.is_dir() {
            Err(io::Error::from_raw_os_error(libc::EISDIR))
        } else {
            Ok(file)
        }
    })?;
    let file = opened.map_err(|error| {
        let name = error_name(&error);
        let message = format!(
            "{}: open failed: {name} ({})",
            path.display(),
            sys::describe(&error)
        );
        throw::new(t, "java/io/FileNotFoundException", message)
    })?;
    let descriptor = get(t, args.object(0), "fd")?.object();
    set(t, descriptor, "append", flags & libc::O_APPEND != 0)?;
    set(t, descriptor, "fd", t.vm.host.files.insert(file)).map(Value::from)
}

fn open_output(t: &Thread, args: Args) -> JResult<Value> {
    let appends = args.boolean(2);
    let start = if appends {
        libc::O_APPEND
    } else {
        libc::O_TRUNC
    };
    open(t, args, libc::O_WRONLY | libc::O_CREAT | start)
}

fn open_random_access(t: &Thread, args: Args) -> JResult<Value> {
    let mut flags = libc::O_RDONLY;
    for (bit, flag) in RANDOM_ACCESS_MODES {
        if args.int(2) & bit != 0 {
            flags |= flag;
        }
    }
    open(t, args, flags)
}

fn read_byte(t: &Thread, args: Args) -> JResult<Value> {
    let bytes = descriptors::read(t, own(t, args)?, 1)?;
    let byte = bytes.first().map_or(END_OF_FILE, |&byte| byte.into());
    Ok(byte.into())
}

fn read_bytes(t: &Thread, args: Args) -> JResult<Value> {
    let length = byte_range(t, args, 1)?.len();
    if length == 0 {
        return Ok(0.into());
    }
    let bytes = descriptors::read(t, own(t, args)?, length)?;
    if bytes.is_empty() {
        return Ok(END_OF_FILE.into());
    }
    // The array may have moved during the read.
    byte_range(t, args, 1)?.copy_from(&bytes);
    Ok((bytes.len() as i32).into())
}

fn write_bytes(t: &Thread, args: Args) -> JResult<Value> {
    let bytes = byte_range(t, args, 1)?.to_vec();
    if !bytes.is_empty() {
        descriptors::write(t, own(t, args)?, &bytes)?;
    }
    Ok(Value::VOID)
}

/// A length or a position. Standard input has neither, and callers take 0 to mean that.
fn measure(t: &Thread, args: Args, ask: fn(&File) -> io::Result<u64>) -> JResult<Value> {
    match own(t, args)? {
        0 => Ok(Value(0)),
        number => descriptors::with(t, number, ask).map(Value),
    }
}

fn skip(t: &Thread, args: Args) -> JResult<Value> {
    let count = args.long(1);
    let number = own(t, args)?;
    if number == 0 && count > 0 {
        let skipped = descriptors::read(t, 0, count as usize)?;
        return Ok(Value(skipped.len() as u64));
    }
    descriptors::with(t, number, |mut file| file.seek_relative(count))?;
    Ok(count.into())
}

fn set_length(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(1);
    let resize = |mut file: &File| {
        let Ok(length) = u64::try_from(length) else {
            return Err(io::Error::from_raw_os_error(libc::EINVAL));
        };
        file.set_len(length)?;
        let position = file.stream_position()?;
        file.seek(SeekFrom::Start(position.min(length)))
    };
    descriptors::with(t, own(t, args)?, resize).map(|_| Value::VOID)
}
