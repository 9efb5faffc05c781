//! `java.util.zip`: `Inflater` and `Deflater`.

mod stream;

use std::borrow::Cow;

use parking_lot::Mutex;

use self::Storage::{Array, Direct};
pub use self::stream::ZipStream;
use self::stream::{Orders, Settings, StepProgress};
use super::{Args, Methods, NativeTable, byte_range, read_native, set, write_native, zero};
use crate::execution::throw;
use crate::{JResult, Thread, Value};

/// An inflater's input in a direct buffer is copied, so a step takes only this much, or twice the
/// room for output.
const STEP: usize = 256 << 10;

pub(super) const NATIVES: NativeTable =
    &[("java/util/zip/Inflater|java/util/zip/Deflater", STREAM)];

const STREAM: Methods = &[
    ("initIDs", zero),
    ("init(Z)J", |t, args| {
        let has_header = !args.boolean(0);
        Ok(register(t, ZipStream::inflater(has_header)))
    }),
    ("init(IIZ)J", |t, args| {
        let settings = Settings {
            level: args.int(0),
            strategy: args.int(1),
        };
        let has_header = !args.boolean(2);
        Ok(register(t, ZipStream::deflater(settings, has_header)))
    }),
    ("end", |t, args| {
        t.vm.host.zip_streams.remove(args.long(0));
        Ok(Value::VOID)
    }),
    ("reset", |t, args| {
        with_stream(t, args.long(0), ZipStream::reset).map(Value::from)
    }),
    ("getAdler", |t, args| {
        with_stream(t, args.long(0), |stream| Value(stream.adler.into()))
    }),
    ("setDictionary", |t, args| {
        set_dictionary(t, args, &byte_range(t, args, 1)?.to_vec())
    }),
    ("setDictionaryBuffer", |t, args| {
        set_dictionary(t, args, &direct(t, args.long(1), args.int(2) as usize)?)
    }),
    ("inflateBytesBytes|deflateBytesBytes", |t, args| {
        step(t, args, Array, Array)
    }),
    ("inflateBytesBuffer|deflateBytesBuffer", |t, args| {
        step(t, args, Array, Direct)
    }),
    ("inflateBufferBytes|deflateBufferBytes", |t, args| {
        step(t, args, Direct, Array)
    }),
    ("inflateBufferBuffer|deflateBufferBuffer", |t, args| {
        step(t, args, Direct, Direct)
    }),
];

/// Where the input or the output of a step is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    /// Its arguments are an array, an offset and a length.
    Array,
    /// Its arguments are an address and a length.
    Direct,
}

impl Storage {
    fn argument_count(self) -> usize {
        match self {
            Array => 3,
            Direct => 2,
        }
    }
}

/// Gives a new stream its handle.
fn register(t: &Thread, stream: ZipStream) -> Value {
    let handle = t.vm.host.zip_streams.insert(Mutex::new(stream));
    i64::from(handle).into()
}

fn with_stream<T>(t: &Thread, handle: i64, act: impl FnOnce(&mut ZipStream) -> T) -> JResult<T> {
    let Some(stream) = t.vm.host.zip_streams.get(handle) else {
        let message = "the stream has been closed";
        return Err(throw::new(t, "java/lang/IllegalStateException", message));
    };
    Ok(act(&mut stream.lock()))
}

fn direct(t: &Thread, address: i64, length: usize) -> JResult<Vec<u8>> {
    if length == 0 {
        return Ok(Vec::new());
    }
    read_native(t, address as usize, length)
}

fn set_dictionary(t: &Thread, args: Args, dictionary: &[u8]) -> JResult<Value> {
    let is_accepted = with_stream(t, args.long(0), |stream| stream.set_dictionary(dictionary))?;
    if !is_accepted {
        return Err(throw::bare(t, "java/lang/IllegalArgumentException"));
    }
    Ok(Value::VOID)
}

/// A deflater's flush mode, which is the argument at `index`, and the settings after it. If their
/// lowest bit is set, they hold a new strategy in the next two bits and a new level above them.
fn orders(args: Args, index: usize) -> Orders {
    let packed = args.int(index + 1);
    let settings = Settings {
        level: packed >> 3,
        strategy: packed >> 1 & 3,
    };
    Orders {
        flush: args.int(index),
        new_settings: (packed & 1 != 0).then_some(settings),
    }
}

/// After the receiver and the handle come the input, the output and, for a deflater, its orders.
fn step(t: &Thread, args: Args, source: Storage, destination: Storage) -> JResult<Value> {
    let input_at = 2;
    let output_at = input_at + source.argument_count();
    let orders_at = output_at + destination.argument_count();
    let room = args.int(orders_at - 1) as usize;
    let is_deflater = args.method.name.starts_with("deflate");
    let orders = if is_deflater {
        orders(args, orders_at)
    } else {
        Orders::default()
    };

    let input: Cow<[u8]> = if source == Direct {
        let mut length = args.int(input_at + 1) as usize;
        if !is_deflater {
            length = length.min(STEP.max(2 * room));
        }
        direct(t, args.long(input_at), length)?.into()
    } else if destination == Array && args.object(input_at) == args.object(output_at) {
        // The two ranges may overlap.
        byte_range(t, args, input_at)?.to_vec().into()
    } else {
        let bytes = byte_range(t, args, input_at)?;
        // SAFETY: the output is elsewhere, and only a throw reaches a safepoint before the step
        // ends.
        Cow::Borrowed(unsafe { bytes.as_slice() })
    };
    let mut staged = Vec::new();
    let output = match destination {
        Array => {
            let bytes = byte_range(t, args, output_at)?;
            // SAFETY: as for the input, which has been copied if it is in this array.
            unsafe { bytes.as_mut_slice() }
        }
        Direct => {
            staged.resize(room, 0);
            &mut staged[..]
        }
    };
    let progress = with_stream(t, args.long(1), |stream| {
        stream.step(&input, output, orders)
    })?;
    if destination == Direct && progress.written > 0 {
        let address = args.long(output_at) as usize;
        write_native(t, address, &staged[..progress.written])?;
    }

    let Some(message) = progress.failure else {
        return Ok(pack(&progress));
    };
    if is_deflater {
        return Err(throw::new(t, "java/lang/InternalError", message));
    }
    set(t, args.object(0), "inputConsumed", progress.read as i32)?;
    set(t, args.object(0), "outputConsumed", progress.written as i32)?;
    Err(throw::new(t, "java/util/zip/DataFormatException", message))
}

/// The result of a step, as the library reads it.
fn pack(progress: &StepProgress) -> Value {
    let counts = progress.read as u64 | (progress.written as u64) << 31;
    let flags = u64::from(progress.is_finished) << 62 | u64::from(progress.is_pending) << 63;
    Value(counts | flags)
}
