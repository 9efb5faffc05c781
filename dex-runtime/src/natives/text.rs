//! Bulk work on characters: comparing, searching and UTF-8.

use smallvec::SmallVec;

use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::heap::{Elements, Plain};
use crate::object::arrays;
use crate::{Basic, JResult, Thread, Value};

/// The characters tested at once. A test of a whole block has no early exit, so the compiler
/// vectorises it.
const BLOCK: usize = 16;
const REPLACEMENT: u16 = 0xFFFD;

pub(super) const NATIVES: NativeTable =
    &[("java/lang/Chars", CHARS), ("java/lang/StringCodec", CODEC)];

const CHARS: Methods = &[
    ("bulkCommonPrefix", |t, args| {
        let count = args.int(4);
        let left = array_part(t, args, 0, args.int(1), count)?;
        let right = array_part(t, args, 2, args.int(3), count)?;
        // SAFETY: the comparison only reads, and reaches no safepoint.
        let same = unsafe { common_prefix(left.as_slice(), right.as_slice()) };
        Ok((same as i32).into())
    }),
    ("bulkIndexOf", |t, args| {
        let text = searched_range(t, args)?;
        // SAFETY: the search only reads, and reaches no safepoint.
        let found = search(unsafe { text.as_slice() }, &[args.int(3) as u16]);
        Ok(index_in_array(args, found))
    }),
    ("bulkSearch", |t, args| {
        let part = t.memory.elements(args.non_null(t, 3)?);
        let text = searched_range(t, args)?;
        // SAFETY: as above.
        let found = unsafe { search(text.as_slice(), part.as_slice()) };
        Ok(index_in_array(args, found))
    }),
];

const CODEC: Methods = &[
    ("encodeUtf8", |t, args| {
        let mut bytes = SmallVec::new();
        encode_utf8(t.memory.elements(args.non_null(t, 0)?), &mut bytes);
        arrays::from_slice(t, Basic::Byte, &bytes).map(Value::from)
    }),
    ("decodeUtf8", |t, args| {
        let units = array_part(t, args, 0, args.int(1), args.int(2))?.read(decode_utf8);
        arrays::from_slice(t, Basic::Char, &units).map(Value::from)
    }),
];

/// Part of the array in argument `index`. The bounds are checked again here, because a builder that
/// two threads share can pass stale ones.
pub(super) fn array_part<T: Plain>(
    t: &Thread,
    args: Args,
    index: usize,
    offset: i32,
    count: i32,
) -> JResult<Elements<T>> {
    let elements = t.memory.elements(args.non_null(t, index)?);
    let length = elements.len() as u32;
    let part = elements.part(offset as usize, count as usize);
    part.ok_or_else(|| throw::out_of_bounds(t, length, offset.wrapping_add(count)))
}

/// The part of the array in the first argument that lies between the next two.
fn searched_range(t: &Thread, args: Args) -> JResult<Elements<u16>> {
    let from = args.int(1);
    array_part(t, args, 0, from, args.int(2).wrapping_sub(from))
}

/// A position in that part as an index of the array, or -1 for none.
fn index_in_array(args: Args, found: Option<usize>) -> Value {
    found.map_or(-1, |index| args.int(1) + index as i32).into()
}

fn common_prefix(left: &[u16], right: &[u16]) -> usize {
    let (left_blocks, _) = left.as_chunks::<BLOCK>();
    let (right_blocks, _) = right.as_chunks::<BLOCK>();
    let same = BLOCK * count_equal(left_blocks, right_blocks);
    same + count_equal(&left[same..], &right[same..])
}

/// How many items at the start of two slices are equal.
#[inline]
fn count_equal<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    left.iter().zip(right).take_while(|(a, b)| a == b).count()
}

/// Skips every block of places at which the first and the last character of `part` do not both
/// match.
fn search(text: &[u16], part: &[u16]) -> Option<usize> {
    let Some(&first) = part.first() else {
        return Some(0);
    };
    let last = part[part.len() - 1];
    let places = text.len().checked_sub(part.len())? + 1;
    let (firsts, _) = text[..places].as_chunks::<BLOCK>();
    let (lasts, _) = text[part.len() - 1..].as_chunks::<BLOCK>();
    let exact = |start: usize, end| {
        (start..end).find(|&at| text[at] == first && text[at..].starts_with(part))
    };
    for (block, (a, b)) in firsts.iter().zip(lasts).enumerate() {
        let may_match = (0..BLOCK).fold(false, |any, i| any | ((a[i] == first) & (b[i] == last)));
        if may_match && let Some(found) = exact(block * BLOCK, (block + 1) * BLOCK) {
            return Some(found);
        }
    }
    exact(firsts.len() * BLOCK, places)
}

/// Appends UTF-8, with `?` for each lone surrogate.
pub(super) fn encode_utf8(units: Elements<u16>, bytes: &mut SmallVec<[u8; 256]>) {
    // SAFETY: encoding only reads them, and reaches no safepoint.
    let units = unsafe { units.as_slice() };
    let is_ascii = units.iter().fold(0, |union, unit| union | unit) < 0x80;
    if is_ascii {
        return bytes.extend(units.iter().map(|&unit| unit as u8));
    }
    for decoded in char::decode_utf16(units.iter().copied()) {
        let character = decoded.unwrap_or('?');
        bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

/// Replaces malformed sequences as Unicode recommends and Android does: an encoded surrogate counts
/// as three.
fn decode_utf8(bytes: &[u8]) -> Vec<u16> {
    if bytes.is_ascii() {
        return bytes.iter().map(|&byte| byte.into()).collect();
    }
    let mut units = Vec::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        units.extend(chunk.valid().encode_utf16());
        if !chunk.invalid().is_empty() {
            units.push(REPLACEMENT);
        }
    }
    units
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn block_searches_agree_with_plain_ones() {
        let text: Vec<u16> = (0..150u32).map(|i| (i * i / 7 % 5) as u16).collect();
        for end in 0..text.len() {
            for length in 1..=end.min(40) {
                let part = &text[end - length..end];
                assert_eq!(
                    search(&text, part),
                    text.windows(length).position(|window| window == part)
                );
                assert_eq!(search(&text[..end], &[part, &[9]].concat()), None);
            }
            let mut changed = text.clone();
            changed[end] = 9;
            assert_eq!(common_prefix(&text, &changed), end);
        }
    }
}
