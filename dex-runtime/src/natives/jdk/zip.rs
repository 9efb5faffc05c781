//! `java.util.zip`: the checksums, `Inflater` and `Deflater`.

use std::borrow::Cow;

use parking_lot::Mutex;
use zlib_rs::adler32::adler32;
use zlib_rs::crc32::crc32;
use zlib_rs::{
    Deflate, DeflateConfig, DeflateFlush, Inflate, InflateError, InflateFlush, Status, Strategy,
};

use super::{Args, Table, bad_address, byte_range, set, zero};
use crate::{JResult, Thread, Value};

const WINDOW_BITS: u8 = 15;
/// An inflater's input in a direct buffer is copied, so a step takes only this much, or twice the
/// room for output.
const STEP: usize = 256 << 10;

pub(super) const NATIVES: Table = &[
    (
        "java/util/zip/CRC32",
        &[
            ("update", |_, args| {
                Ok(Value(
                    crc32(args.int(0) as u32, &[args.int(1) as u8]).into(),
                ))
            }),
            ("updateBytes0", |t, args| {
                Ok(Value(
                    crc32(args.int(0) as u32, byte_range(t, args, 1)?).into(),
                ))
            }),
            ("updateByteBuffer0", |t, args| {
                Ok(Value(
                    crc32(args.int(0) as u32, &direct_range(t, args)?).into(),
                ))
            }),
        ],
    ),
    (
        "java/util/zip/Adler32",
        &[
            ("update", |_, args| {
                Ok(Value(
                    adler32(args.int(0) as u32, &[args.int(1) as u8]).into(),
                ))
            }),
            ("updateBytes", |t, args| {
                Ok(Value(
                    adler32(args.int(0) as u32, byte_range(t, args, 1)?).into(),
                ))
            }),
            ("updateByteBuffer", |t, args| {
                Ok(Value(
                    adler32(args.int(0) as u32, &direct_range(t, args)?).into(),
                ))
            }),
        ],
    ),
    (
        "java/util/zip/Inflater|java/util/zip/Deflater",
        &[
            ("initIDs", zero),
            ("init(Z)J", |t, args| {
                Ok(open(
                    t,
                    Codec::Inflate(Inflate::new(!args.boolean(0), WINDOW_BITS)),
                    !args.boolean(0),
                ))
            }),
            ("init(IIZ)J", |t, args| {
                Ok(open(
                    t,
                    deflater(args.int(0), args.int(1), !args.boolean(2)),
                    !args.boolean(2),
                ))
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
                set_dictionary(t, args, byte_range(t, args, 1)?)
            }),
            ("setDictionaryBuffer", |t, args| {
                set_dictionary(t, args, &direct(t, args.long(1), args.int(2) as usize)?)
            }),
            ("inflateBytesBytes|deflateBytesBytes", |t, args| {
                step(t, args, false, false)
            }),
            ("inflateBytesBuffer|deflateBytesBuffer", |t, args| {
                step(t, args, false, true)
            }),
            ("inflateBufferBytes|deflateBufferBytes", |t, args| {
                step(t, args, true, false)
            }),
            ("inflateBufferBuffer|deflateBufferBuffer", |t, args| {
                step(t, args, true, true)
            }),
        ],
    ),
];

enum Codec {
    Inflate(Inflate),
    Deflate(Deflate),
}

/// The state behind an `Inflater` or a `Deflater`.
pub struct ZipStream {
    codec: Codec,
    has_header: bool,
    /// The checksum of the plain data so far, or of the dictionary that is wanted or was just set.
    adler: u32,
    has_dictionary: bool,
}

/// What one step did.
#[derive(Default)]
struct Progress {
    read: usize,
    written: usize,
    is_finished: bool,
    /// An inflater needs a dictionary, or a deflater has yet to change its level.
    is_pending: bool,
    failure: Option<&'static str>,
}

fn deflater(level: i32, strategy: i32, has_header: bool) -> Codec {
    let window_bits = if has_header {
        i32::from(WINDOW_BITS)
    } else {
        -i32::from(WINDOW_BITS)
    };
    let strategy = Strategy::try_from(strategy).unwrap_or_default();
    Codec::Deflate(Deflate::new_with_config(DeflateConfig {
        level: level.clamp(-1, 9),
        window_bits,
        strategy,
        ..Default::default()
    }))
}

impl ZipStream {
    fn reset(&mut self) {
        (self.adler, self.has_dictionary) = (1, false);
        match &mut self.codec {
            Codec::Inflate(inflate) => inflate.reset(self.has_header),
            Codec::Deflate(deflate) => deflate.reset(),
        }
    }

    /// How many bytes have been read and written.
    fn totals(&self) -> (u64, u64) {
        match &self.codec {
            Codec::Inflate(inflate) => (inflate.total_in(), inflate.total_out()),
            Codec::Deflate(deflate) => (deflate.total_in(), deflate.total_out()),
        }
    }

    /// `settings`, if its lowest bit is set, holds a new strategy in the next two bits and a new
    /// level above them.
    fn step(&mut self, input: &[u8], output: &mut [u8], flush: i32, mut settings: i32) -> Progress {
        let before = self.totals();
        if settings & 1 != 0 && before == (0, 0) && !self.has_dictionary {
            self.codec = deflater(settings >> 3, settings >> 1 & 3, self.has_header);
            settings = 0;
        }
        let mut progress = Progress::default();
        let mut wanted = None;
        match &mut self.codec {
            Codec::Inflate(inflate) => {
                match inflate.decompress(input, output, InflateFlush::SyncFlush) {
                    Ok(status) => progress.is_finished = status == Status::StreamEnd,
                    Err(InflateError::NeedDict { dict_id }) => wanted = Some(dict_id),
                    Err(error) => {
                        progress.failure = Some(inflate.error_message().unwrap_or(error.as_str()))
                    }
                }
            }
            // The data so far is finished at the old level, which may take several steps.
            Codec::Deflate(deflate) if settings & 1 != 0 => {
                let _ = deflate.compress(&[], output, DeflateFlush::Block);
                let is_drained = ((deflate.total_out() - before.1) as usize) < output.len();
                progress.is_pending = !is_drained
                    || deflate.set_level((settings >> 3).clamp(-1, 9)) == Ok(Status::BufError);
            }
            Codec::Deflate(deflate) => {
                let flush = match flush {
                    2 => DeflateFlush::SyncFlush,
                    3 => DeflateFlush::FullFlush,
                    4 => DeflateFlush::Finish,
                    _ => DeflateFlush::NoFlush,
                };
                match deflate.compress(input, output, flush) {
                    Ok(status) => progress.is_finished = status == Status::StreamEnd,
                    Err(error) => progress.failure = Some(error.as_str()),
                }
            }
        }
        let after = self.totals();
        (progress.read, progress.written) =
            ((after.0 - before.0) as usize, (after.1 - before.1) as usize);
        let (plain, plain_before) = match self.codec {
            Codec::Inflate(_) => (&output[..progress.written], before.1),
            Codec::Deflate(_) => (&input[..progress.read], before.0),
        };
        if self.has_header && !plain.is_empty() {
            self.adler = adler32(if plain_before == 0 { 1 } else { self.adler }, plain);
        }
        progress.is_pending |= wanted.is_some();
        self.adler = wanted.unwrap_or(self.adler);
        progress
    }
}

fn open(t: &Thread, codec: Codec, has_header: bool) -> Value {
    i64::from(t.vm.host.zip_streams.insert(Mutex::new(ZipStream {
        codec,
        has_header,
        adler: 1,
        has_dictionary: false,
    })))
    .into()
}

fn with_stream<T>(t: &Thread, handle: i64, act: impl FnOnce(&mut ZipStream) -> T) -> JResult<T> {
    let stream = t.vm.host.zip_streams.get(handle).ok_or_else(|| {
        t.throw(
            "java/lang/IllegalStateException",
            "the stream has been closed",
        )
    })?;
    Ok(act(&mut stream.lock()))
}

fn direct(t: &Thread, address: i64, length: usize) -> JResult<Vec<u8>> {
    if length == 0 {
        return Ok(Vec::new());
    }
    t.vm.host
        .memory
        .read(address as usize, length)
        .ok_or_else(|| bad_address(t, address))
}

/// The bytes that an address, an offset and a length select, after the checksum.
fn direct_range(t: &Thread, args: Args) -> JResult<Vec<u8>> {
    direct(
        t,
        args.long(1) + i64::from(args.int(2)),
        args.int(3) as usize,
    )
}

fn set_dictionary(t: &Thread, args: Args, dictionary: &[u8]) -> JResult<Value> {
    let is_set = with_stream(t, args.long(0), |stream| {
        let checksum = match &mut stream.codec {
            Codec::Inflate(inflate) => inflate.set_dictionary(dictionary).ok(),
            Codec::Deflate(deflate) => deflate.set_dictionary(dictionary).ok(),
        };
        (stream.adler, stream.has_dictionary) = (checksum.unwrap_or(stream.adler), true);
        checksum.is_some()
    })?;
    is_set
        .then_some(Value::VOID)
        .ok_or_else(|| t.throw_bare("java/lang/IllegalArgumentException"))
}

/// After the receiver and the handle come the input and the output, each an array range or an
/// address and a length, and for a deflater the flush mode and new settings.
fn step(t: &Thread, args: Args, is_input_direct: bool, is_output_direct: bool) -> JResult<Value> {
    let output_at = if is_input_direct { 4 } else { 5 };
    let rest_at = output_at + if is_output_direct { 2 } else { 3 };
    let is_deflater = args.method.name.starts_with("deflate");
    let (flush, settings) = if is_deflater {
        (args.int(rest_at), args.int(rest_at + 1))
    } else {
        (0, 0)
    };

    let mut direct_output = vec![
        0;
        if is_output_direct {
            args.int(output_at + 1) as usize
        } else {
            0
        }
    ];
    let input: Cow<[u8]> = if is_input_direct {
        let room = if is_output_direct {
            direct_output.len()
        } else {
            args.int(output_at + 2) as usize
        };
        let length = (args.int(3) as usize).min(if is_deflater {
            usize::MAX
        } else {
            STEP.max(2 * room)
        });
        direct(t, args.long(2), length)?.into()
    } else if !is_output_direct && args.object(2) == args.object(output_at) {
        byte_range(t, args, 2)?.to_vec().into()
    } else {
        Cow::Borrowed(byte_range(t, args, 2)?)
    };
    let output = if is_output_direct {
        &mut direct_output
    } else {
        byte_range(t, args, output_at)?
    };
    let progress = with_stream(t, args.long(1), |stream| {
        stream.step(&input, output, flush, settings)
    })?;
    if is_output_direct && progress.written > 0 {
        let address = args.long(output_at);
        t.vm.host
            .memory
            .write(address as usize, &direct_output[..progress.written])
            .ok_or_else(|| bad_address(t, address))?;
    }

    let Progress {
        read,
        written,
        is_finished,
        is_pending,
        failure,
    } = progress;
    match failure {
        None => Ok(Value(
            read as u64
                | (written as u64) << 31
                | u64::from(is_finished) << 62
                | u64::from(is_pending) << 63,
        )),
        Some(message) if is_deflater => Err(t.throw("java/lang/InternalError", message)),
        Some(message) => {
            set(t, args.object(0), "inputConsumed", read as i32)?;
            set(t, args.object(0), "outputConsumed", written as i32)?;
            Err(t.throw("java/util/zip/DataFormatException", message))
        }
    }
}
