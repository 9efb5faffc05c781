//! `sun.nio.ch`, as far as `FileChannel` needs it. Buffers arrive as addresses in native memory.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::time::Duration;

use super::{
    Args, Methods, NativeTable, descriptors, get, read_native, set, throw_io, write_native, zero,
};
use crate::host::sys;
use crate::{JResult, Ref, Thread, Value};

/// Results of `sun.nio.ch.IOStatus`.
const END_OF_FILE: i64 = -1;
const UNSUPPORTED: i64 = -4;
/// Results of `FileDispatcher.lock`.
const NO_LOCK: i32 = -1;
const LOCKED: i32 = 0;
/// Modes of `FileChannelImpl.map`.
const MAP_READ_ONLY: i32 = 0;
const MAP_PRIVATE: i32 = 2;

const MAX_BUFFERS: i32 = 1024;
const LOCK_RETRY: Duration = Duration::from_millis(10);

pub(super) const NATIVES: NativeTable = &[
    (DISPATCHERS, DISPATCHER),
    ("java/nio/MappedMemoryUtils", MAPPED_MEMORY),
    ("sun/nio/ch/IOUtil", IO_UTIL),
    ("sun/nio/ch/NativeThread", NATIVE_THREAD),
    ("sun/nio/ch/FileKey", FILE_KEY),
];

/// Each version of the JDK spreads the same natives differently over these.
const DISPATCHERS: &str = "sun/nio/ch/FileDispatcherImpl|sun/nio/ch/UnixFileDispatcherImpl|\
                           sun/nio/ch/UnixDispatcher|sun/nio/ch/FileChannelImpl";

const DISPATCHER: Methods = &[
    ("init|init0|preClose0", zero),
    ("initIDs|allocationGranularity0", |_, _| {
        Ok(sys::page_size().into())
    }),
    ("read0", |t, args| {
        let count = read(t, args, &[buffer(args)])?;
        Ok((count as i32).into())
    }),
    ("readv0", |t, args| {
        read(t, args, &buffers(t, args)?).map(Value::from)
    }),
    ("pread0", read_at),
    ("write0", |t, args| write(t, args, &[buffer(args)])),
    ("writev0", |t, args| write(t, args, &buffers(t, args)?)),
    ("pwrite0", write_at),
    ("seek0", seek),
    ("size0", |t, args| {
        Ok(Value(on_file(t, args, File::metadata)?.len()))
    }),
    ("truncate0", |t, args| {
        let length = args.long(1) as u64;
        on_file(t, args, |file| file.set_len(length)).map(Value::from)
    }),
    ("force0", force),
    ("available0", |t, args| {
        descriptors::available(t, number(t, args)?).map(Value::from)
    }),
    ("isOther0", |t, args| {
        Ok((!descriptors::is_regular(t, number(t, args)?)).into())
    }),
    ("lock0", lock),
    ("release0", unlock),
    ("close0", |t, args| {
        descriptors::close(t, number(t, args)?);
        Ok(Value::VOID)
    }),
    ("closeIntFD", |t, args| {
        descriptors::close(t, args.int(0));
        Ok(Value::VOID)
    }),
    ("map0(IJJZ)J", |t, args| {
        map(t, args, get(t, args.object(0), "fd")?.object())
    }),
    ("map0", |t, args| map(t, args, args.object(0))),
    ("unmap0", |t, args| {
        t.vm.host.memory.unmap(t, args.long(0) as usize);
        Ok(Value::VOID)
    }),
    ("canTransferToFromOverlappedMap0", |_, _| Ok(true.into())),
    ("maxDirectTransferSize0", |_, _| Ok(i32::MAX.into())),
    ("transferTo0|transferFrom0", |_, _| Ok(UNSUPPORTED.into())),
];

const MAPPED_MEMORY: Methods = &[
    // Loading and unloading are hints.
    ("registerNatives|load0|unload0|isLoaded0", zero),
    // On Linux, syncing a file also writes out its mapped pages. The channel may have been closed.
    ("force0", |t, args| {
        let _ = descriptors::try_with(t, number(t, args)?, File::sync_data);
        Ok(Value::VOID)
    }),
];

const IO_UTIL: Methods = &[
    ("initIDs", zero),
    ("iovMax", |_, _| Ok(MAX_BUFFERS.into())),
    ("writevMax|fdLimit", |_, _| Ok(i32::MAX.into())),
    ("fdVal", |t, args| number(t, args).map(Value::from)),
    ("setfdVal", |t, args| {
        set(t, args.object(0), "fd", args.int(1)).map(Value::from)
    }),
];

const NATIVE_THREAD: Methods = &[
    ("init|signal|signal0|supportPendingSignals0", zero),
    ("current|current0", |t, _| Ok(Value(t.id().into()))),
];

const FILE_KEY: Methods = &[("initIDs", zero), ("init", file_key)];

/// A range of native memory.
#[derive(Clone, Copy)]
struct Buffer {
    address: usize,
    length: usize,
}

fn number(t: &Thread, args: Args) -> JResult<i32> {
    descriptors::number(t, args.object(0))
}

fn on_file<T>(t: &Thread, args: Args, act: impl FnOnce(&File) -> io::Result<T>) -> JResult<T> {
    descriptors::with(t, number(t, args)?, act)
}

fn buffer(args: Args) -> Buffer {
    Buffer {
        address: args.long(1) as usize,
        length: args.int(2) as usize,
    }
}

/// The buffers in an array of `iovec`, each of which is two words.
fn buffers(t: &Thread, args: Args) -> JResult<Vec<Buffer>> {
    let count = args.int(2) as usize;
    let bytes = read_native(t, args.long(1) as usize, 16 * count)?;
    let (words, _) = bytes.as_chunks();
    let buffers = words.chunks_exact(2).map(|pair| Buffer {
        address: usize::from_ne_bytes(pair[0]),
        length: usize::from_ne_bytes(pair[1]),
    });
    Ok(buffers.collect())
}

fn gather(t: &Thread, buffers: &[Buffer]) -> JResult<Vec<u8>> {
    let mut bytes = Vec::new();
    for buffer in buffers {
        bytes.extend(read_native(t, buffer.address, buffer.length)?);
    }
    Ok(bytes)
}

/// Spreads what was read over the buffers, and returns its length.
fn scatter(t: &Thread, bytes: &[u8], buffers: &[Buffer]) -> JResult<i64> {
    let mut rest = bytes;
    for buffer in buffers {
        let (part, after) = rest.split_at(buffer.length.min(rest.len()));
        write_native(t, buffer.address, part)?;
        rest = after;
    }
    if bytes.is_empty() {
        return Ok(END_OF_FILE);
    }
    Ok(bytes.len() as i64)
}

fn read(t: &Thread, args: Args, buffers: &[Buffer]) -> JResult<i64> {
    let lengths = buffers.iter().map(|buffer| buffer.length);
    let length = lengths.fold(0, usize::saturating_add);
    let bytes = descriptors::read(t, number(t, args)?, length)?;
    scatter(t, &bytes, buffers)
}

fn read_at(t: &Thread, args: Args) -> JResult<Value> {
    let buffer = buffer(args);
    let position = args.long(3) as u64;
    let mut bytes = vec![0; buffer.length];
    let count = on_file(t, args, |file| file.read_at(&mut bytes, position))?;
    let status = scatter(t, &bytes[..count], &[buffer])?;
    Ok((status as i32).into())
}

fn write(t: &Thread, args: Args, buffers: &[Buffer]) -> JResult<Value> {
    let bytes = gather(t, buffers)?;
    descriptors::write(t, number(t, args)?, &bytes)?;
    Ok(Value(bytes.len() as u64))
}

fn write_at(t: &Thread, args: Args) -> JResult<Value> {
    let bytes = gather(t, &[buffer(args)])?;
    let position = args.long(3) as u64;
    let count = on_file(t, args, |file| file.write_at(&bytes, position))?;
    Ok(Value(count as u64))
}

/// A negative position only asks for the present one.
fn seek(t: &Thread, args: Args) -> JResult<Value> {
    let to = match u64::try_from(args.long(1)) {
        Ok(position) => SeekFrom::Start(position),
        Err(_) => SeekFrom::Current(0),
    };
    on_file(t, args, |mut file| file.seek(to)).map(Value)
}

fn force(t: &Thread, args: Args) -> JResult<Value> {
    let with_metadata = args.boolean(1);
    let sync = if with_metadata {
        File::sync_all
    } else {
        File::sync_data
    };
    on_file(t, args, sync).map(Value::from)
}

fn lock(t: &Thread, args: Args) -> JResult<Value> {
    let may_wait = args.boolean(1);
    let start = args.long(2);
    let length = args.long(3);
    let is_shared = args.boolean(4);
    let kind = if is_shared {
        libc::F_RDLCK
    } else {
        libc::F_WRLCK
    };
    let try_lock = |file: &File| sys::lock(file, kind, start, length);
    loop {
        let Err(error) = descriptors::try_with(t, number(t, args)?, try_lock) else {
            return Ok(LOCKED.into());
        };
        let is_taken = matches!(sys::errno(&error), libc::EAGAIN | libc::EACCES);
        if !is_taken {
            return Err(throw_io(t, &error));
        }
        if !may_wait {
            return Ok(NO_LOCK.into());
        }
        t.blocking(|| std::thread::sleep(LOCK_RETRY));
        t.poll()?;
    }
}

fn unlock(t: &Thread, args: Args) -> JResult<Value> {
    let start = args.long(1);
    let length = args.long(2);
    let unlock = |file: &File| sys::lock(file, libc::F_UNLCK, start, length);
    on_file(t, args, unlock).map(Value::from)
}

fn map(t: &Thread, args: Args, descriptor: Ref) -> JResult<Value> {
    let is_writable = args.int(1) != MAP_READ_ONLY;
    let is_shared = args.int(1) != MAP_PRIVATE;
    let offset = args.long(2);
    let length = args.long(3) as usize;
    let memory = &t.vm.host.memory;
    let map = |file: &File| memory.map(file, offset, length, is_writable, is_shared);
    let address = descriptors::with(t, descriptors::number(t, descriptor)?, map)?;
    Ok(Value(address as u64))
}

/// JDK 25 has the device and inode put in an array; earlier ones, in the receiver.
fn file_key(t: &Thread, args: Args) -> JResult<Value> {
    let is_static = args.method.is_static();
    let descriptor = args.object(if is_static { 0 } else { 1 });
    let found = descriptors::with(t, descriptors::number(t, descriptor)?, File::metadata)?;
    if is_static {
        let key = t.memory.elements(args.non_null(t, 1)?);
        key.copy_from(&[found.dev(), found.ino()]);
    } else {
        set(t, args.object(0), "st_dev", Value(found.dev()))?;
        set(t, args.object(0), "st_ino", Value(found.ino()))?;
    }
    Ok(Value::VOID)
}
