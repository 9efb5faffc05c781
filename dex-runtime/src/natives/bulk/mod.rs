//! The natives of `jdk.internal.vm.Bulk`: comparing, searching and coding runs of elements.
//!
//! Their Java callers check bounds, and cut long runs into pieces so that the thread reaches
//! safepoints. A builder that two threads share can still pass stale bounds, so each run is also
//! cut to its array here.

mod base64;
mod matches;
mod scan;
pub(super) mod utf8;

use base64_simd::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};

use super::direct::{DirectMethods, Effect, direct};
use crate::heap::{Elements, Plain, layout};
use crate::{Basic, Thread, Value};

const READS: Effect = Effect::Reads;
const WRITES_BYTES: Effect = Effect::Writes(Basic::Byte);
const WRITES_CHARS: Effect = Effect::Writes(Basic::Char);

pub(super) const METHODS: DirectMethods = &[
    ("commonChars", direct!(READS, common_chars)),
    ("commonBytes", direct!(READS, common_bytes)),
    (
        "firstChar",
        direct!(READS, |t, [text, from, count, wanted, _]| {
            let found = scan::first(read(t, text, from, count), wanted.int() as u16);
            index_in_array(from, found)
        }),
    ),
    (
        "lastChar",
        direct!(READS, |t, [text, from, count, wanted, _]| {
            let found = scan::last(read(t, text, from, count), wanted.int() as u16);
            index_in_array(from, found)
        }),
    ),
    (
        "firstPart",
        direct!(READS, |t, [text, from, count, part, _]| {
            let part = read(t, part, Value(0), i32::MAX.into());
            index_in_array(from, scan::search(read(t, text, from, count), part))
        }),
    ),
    (
        "utf8Room",
        direct!(READS, |t, [chars, from, count, ..]| {
            length(utf8::room_for(read(t, chars, from, count)))
        }),
    ),
    (
        "charsToAscii",
        direct!(WRITES_BYTES, |t, args| convert(t, args, utf8::encode_ascii)),
    ),
    (
        "asciiToChars",
        direct!(WRITES_CHARS, |t, args| convert(t, args, utf8::decode_ascii)),
    ),
    (
        "charsToUtf8",
        direct!(WRITES_BYTES, |t, args| convert(t, args, utf8::encode)),
    ),
    (
        "utf8ToChars",
        direct!(WRITES_CHARS, |t, args| convert(t, args, utf8::decode)),
    ),
    (
        "bytesToBase64",
        direct!(WRITES_BYTES, |t, args| {
            convert(t, args, |from, to| {
                base64::encode(&STANDARD_NO_PAD, from, to)
            })
        }),
    ),
    (
        "bytesToUrlBase64",
        direct!(WRITES_BYTES, |t, args| {
            convert(t, args, |from, to| {
                base64::encode(&URL_SAFE_NO_PAD, from, to)
            })
        }),
    ),
    (
        "base64ToBytes",
        direct!(WRITES_BYTES, |t, args| {
            convert(t, args, |from, to| {
                base64::decode(&STANDARD_NO_PAD, from, to)
            })
        }),
    ),
    (
        "urlBase64ToBytes",
        direct!(WRITES_BYTES, |t, args| {
            convert(t, args, |from, to| {
                base64::decode(&URL_SAFE_NO_PAD, from, to)
            })
        }),
    ),
];

/// Runs `work` with AVX2 where there is any. Whatever it calls must be inlined into it, since only
/// then is it compiled a second time for those instructions.
#[inline(always)]
fn with_widest_vectors<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { wide(work) };
    }
    work()
}

/// Those of `count` elements that exist. The method's signature says that the array is of `T`.
#[inline(always)]
fn run<T: Plain>(t: &Thread, array: Value, from: Value, count: Value) -> Elements<T> {
    // SAFETY: the verifier has seen to it that the argument is null, or of its declared type.
    let all = unsafe { t.memory.elements_as::<T>(array.object()) };
    all.up_to(from.int() as usize, count.int().max(0) as usize)
}

#[inline(always)]
pub(super) fn read<T: Plain>(t: &Thread, array: Value, from: Value, count: Value) -> &[T] {
    // SAFETY: a direct native reaches no safepoint, and `convert` writes only to another array.
    unsafe { run(t, array, from, count).as_slice() }
}

/// Converts a run of one array into the rest of another, and gives how many elements it wrote.
#[inline(always)]
fn convert<S: Plain, T: Plain>(
    t: &Thread,
    [source, from, count, target, at]: [Value; 5],
    step: impl FnOnce(&[S], &mut [T]) -> usize,
) -> Value {
    if source.object() == target.object() {
        return length(0);
    }
    // SAFETY: a direct native reaches no safepoint, and the other slice is of another array.
    let room = unsafe { run(t, target, at, i32::MAX.into()).as_mut_slice() };
    length(step(read(t, source, from, count), room))
}

#[inline(always)]
fn length(count: usize) -> Value {
    (count as i32).into()
}

/// A position in a run as an index of its array, or -1 for none.
#[inline(always)]
fn index_in_array(from: Value, found: Option<usize>) -> Value {
    found.map_or(-1, |index| from.int() + index as i32).into()
}

#[inline(always)]
fn common_chars(t: &Thread, [left, left_from, right, right_from, count]: [Value; 5]) -> Value {
    let left = run::<u16>(t, left, left_from, count).bytes();
    let right = run::<u16>(t, right, right_from, count).bytes();
    // SAFETY: this only reads them, and reaches no safepoint.
    length(unsafe { scan::common_prefix(left.as_slice(), right.as_slice()) } / 2)
}

/// The offsets are those that `Unsafe` takes. Gives -1 unless both are arrays of primitives.
fn common_bytes(t: &Thread, [left, left_offset, right, right_offset, count]: [Value; 5]) -> Value {
    let bytes_of = |array: Value, offset: Value| {
        let bytes = t.memory.primitive_bytes(array.object())?;
        let start = offset.0.wrapping_sub(layout::ARRAY_DATA.into());
        bytes.part(start as usize, count.int() as usize)
    };
    let (Some(left), Some(right)) = (bytes_of(left, left_offset), bytes_of(right, right_offset))
    else {
        return (-1).into();
    };
    // SAFETY: this only reads them, and reaches no safepoint.
    length(unsafe { scan::common_prefix(left.as_slice(), right.as_slice()) })
}
