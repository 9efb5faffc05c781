//! `sun.nio.ch`, as far as `FileChannel` needs it. Buffers arrive as addresses in native memory.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::time::Duration;

use super::{Args, Table, bad_address, descriptors, get, set, throw_io, zero};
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

pub(super) const NATIVES: Table = &[
    (
        "sun/nio/ch/FileDispatcherImpl|sun/nio/ch/UnixFileDispatcherImpl|sun/nio/ch/UnixDispatcher|sun/nio/ch/FileChannelImpl",
        &[
            ("init|init0|preClose0", zero),
            ("initIDs|allocationGranularity0", |_, _| {
                Ok(sys::page_size().into())
            }),
            ("read0", |t, args| {
                read(t, args, &[buffer(args)]).map(|count| (count as i32).into())
            }),
            ("readv0", |t, args| {
                read(t, args, &buffers(t, args)?).map(Value::from)
            }),
            ("pread0", read_at),
            ("write0", |t, args| write(t, args, &[buffer(args)])),
            ("writev0", |t, args| write(t, args, &buffers(t, args)?)),
            ("pwrite0", |t, args| {
                let (bytes, position) = (gather(t, &[buffer(args)])?, args.long(3) as u64);
                on_file(t, args, |file| file.write_at(&bytes, position))
                    .map(|count| Value(count as u64))
            }),
            ("seek0", |t, args| {
                let to = u64::try_from(args.long(1)).map_or(SeekFrom::Current(0), SeekFrom::Start);
                on_file(t, args, |mut file| file.seek(to)).map(Value)
            }),
            ("size0", |t, args| {
                Ok(Value(on_file(t, args, File::metadata)?.len()))
            }),
            ("truncate0", |t, args| {
                let length = args.long(1) as u64;
                on_file(t, args, |file| file.set_len(length)).map(Value::from)
            }),
            ("force0", |t, args| {
                on_file(
                    t,
                    args,
                    if args.boolean(1) {
                        File::sync_all
                    } else {
                        File::sync_data
                    },
                )
                .map(Value::from)
            }),
            ("available0", |t, args| {
                descriptors::available(t, number(t, args)?).map(Value::from)
            }),
            ("isOther0", |t, args| {
                Ok((!descriptors::is_regular(t, number(t, args)?)).into())
            }),
            ("lock0", lock),
            ("release0", |t, args| {
                let (start, length) = (args.long(1), args.long(2));
                on_file(t, args, |file| {
                    sys::lock(file, libc::F_UNLCK, start, length)
                })
                .map(Value::from)
            }),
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
                t.vm.host.memory.unmap(args.long(0) as usize);
                Ok(Value::VOID)
            }),
            ("canTransferToFromOverlappedMap0", |_, _| Ok(true.into())),
            ("maxDirectTransferSize0", |_, _| Ok(i32::MAX.into())),
            ("transferTo0|transferFrom0", |_, _| Ok(UNSUPPORTED.into())),
        ],
    ),
    (
        "java/nio/MappedMemoryUtils",
        &[
            // Both are hints.
            ("registerNatives|load0|unload0|isLoaded0", zero),
            // On Linux, syncing a file also writes out its mapped pages. The channel may have been
            // closed.
            ("force0", |t, args| {
                let _ = descriptors::try_with(t, number(t, args)?, File::sync_data);
                Ok(Value::VOID)
            }),
        ],
    ),
    (
        "sun/nio/ch/IOUtil",
        &[
            ("initIDs", zero),
            ("iovMax", |_, _| Ok(MAX_BUFFERS.into())),
            ("writevMax|fdLimit", |_, _| Ok(i32::MAX.into())),
            ("fdVal", |t, args| number(t, args).map(Value::from)),
            ("setfdVal", |t, args| {
                set(t, args.object(0), "fd", args.int(1)).map(Value::from)
            }),
        ],
    ),
    (
        "sun/nio/ch/NativeThread",
        &[
            ("init|signal|signal0|supportPendingSignals0", zero),
            ("current|current0", |t, _| Ok(Value(t.id().into()))),
        ],
    ),
    (
        "sun/nio/ch/FileKey",
        &[("initIDs", zero), ("init", file_key)],
    ),
];

/// An address and a length.
type Buffer = (usize, usize);

fn number(t: &Thread, args: Args) -> JResult<i32> {
    descriptors::number(t, args.object(0))
}

fn on_file<T>(t: &Thread, args: Args, act: impl FnOnce(&File) -> io::Result<T>) -> JResult<T> {
    descriptors::with(t, number(t, args)?, act)
}

fn buffer(args: Args) -> Buffer {
    (args.long(1) as usize, args.int(2) as usize)
}

/// The buffers in an array of `iovec`.
fn buffers(t: &Thread, args: Args) -> JResult<Vec<Buffer>> {
    let (address, count) = buffer(args);
    let bytes = gather(t, &[(address, 16 * count)])?;
    let words: Vec<usize> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| usize::from_ne_bytes(word))
        .collect();
    Ok(words
        .chunks_exact(2)
        .map(|pair| (pair[0], pair[1]))
        .collect())
}

fn gather(t: &Thread, buffers: &[Buffer]) -> JResult<Vec<u8>> {
    let read = |&(address, length): &Buffer| {
        t.vm.host
            .memory
            .read(address, length)
            .ok_or_else(|| bad_address(t, address as i64))
    };
    Ok(buffers
        .iter()
        .map(read)
        .collect::<JResult<Vec<_>>>()?
        .concat())
}

/// Spreads what was read over the buffers, and returns its length.
fn scatter(t: &Thread, bytes: &[u8], buffers: &[Buffer]) -> JResult<i64> {
    let mut rest = bytes;
    for &(address, length) in buffers {
        let part;
        (part, rest) = rest.split_at(length.min(rest.len()));
        t.vm.host
            .memory
            .write(address, part)
            .ok_or_else(|| bad_address(t, address as i64))?;
    }
    Ok(if bytes.is_empty() {
        END_OF_FILE
    } else {
        bytes.len() as i64
    })
}

fn read(t: &Thread, args: Args, buffers: &[Buffer]) -> JResult<i64> {
    let length = buffers
        .iter()
        .fold(0, |total: usize, &(_, length)| total.saturating_add(length));
    scatter(t, &descriptors::read(t, number(t, args)?, length)?, buffers)
}

fn read_at(t: &Thread, args: Args) -> JResult<Value> {
    let (mut bytes, position) = (vec![0; buffer(args).1], args.long(3) as u64);
    let count = on_file(t, args, |file| file.read_at(&mut bytes, position))?;
    Ok((scatter(t, &bytes[..count], &[buffer(args)])? as i32).into())
}

fn write(t: &Thread, args: Args, buffers: &[Buffer]) -> JResult<Value> {
    let bytes = gather(t, buffers)?;
    descriptors::write(t, number(t, args)?, &bytes).map(|()| Value(bytes.len() as u64))
}

fn lock(t: &Thread, args: Args) -> JResult<Value> {
    let (start, length, kind) = (
        args.long(2),
        args.long(3),
        if args.boolean(4) {
            libc::F_RDLCK
        } else {
            libc::F_WRLCK
        },
    );
    loop {
        match descriptors::try_with(t, number(t, args)?, |file| {
            sys::lock(file, kind, start, length)
        }) {
            Ok(()) => return Ok(LOCKED.into()),
            Err(error) if !matches!(sys::errno(&error), libc::EAGAIN | libc::EACCES) => {
                return Err(throw_io(t, &error));
            }
            Err(_) if !args.boolean(1) => return Ok(NO_LOCK.into()),
            Err(_) => t.blocking(|| std::thread::sleep(LOCK_RETRY)),
        }
        t.poll()?;
    }
}

fn map(t: &Thread, args: Args, descriptor: Ref) -> JResult<Value> {
    let (mode, offset, length) = (args.int(1), args.long(2), args.long(3) as usize);
    let map = |file: &File| {
        t.vm.host.memory.map(
            file,
            offset,
            length,
            mode != MAP_READ_ONLY,
            mode != MAP_PRIVATE,
        )
    };
    descriptors::with(t, descriptors::number(t, descriptor)?, map)
        .map(|address| Value(address as u64))
}

/// JDK 25 has the device and inode put in an array; earlier ones, in the receiver.
fn file_key(t: &Thread, args: Args) -> JResult<Value> {
    let is_static = args.method.is_static();
    let found = descriptors::with(
        t,
        descriptors::number(t, args.object(usize::from(!is_static)))?,
        File::metadata,
    )?;
    if is_static {
        t.memory.elements_mut(args.non_null(t, 1)?)[..2]
            .copy_from_slice(&[found.dev(), found.ino()]);
    } else {
        set(t, args.object(0), "st_dev", Value(found.dev()))?;
        set(t, args.object(0), "st_ino", Value(found.ino()))?;
    }
    Ok(Value::VOID)
}
