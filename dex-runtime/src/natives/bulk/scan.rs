//! Comparing and searching.
//!
//! A long run is first passed over in large blocks, whose test has no early exit, so that the
//! compiler gives it the widest vectors. The rest, and any short run, goes 16 bytes at a time, and
//! its last 16 overlap those before.

use std::ops::Range;

use super::matches::{BYTES, CHARS, Matches};
use super::with_widest_vectors;

/// The bytes, or the characters, that the widest vectors test between two branches.
const BYTE_BLOCK: usize = 64;
const CHAR_BLOCK: usize = 32;
/// A run of fewer bytes does not repay the way to those.
const LONG_BYTES: usize = 256;
const LONG_CHARS: usize = LONG_BYTES / 2;

/// The first thing that `look` finds at a place from `from` to `last`. It looks at `step` places at
/// a time, given the first of them.
#[inline(always)]
fn find_by_steps(
    from: usize,
    last: usize,
    step: usize,
    look: impl Fn(usize) -> Option<usize>,
) -> Option<usize> {
    let mut at = from;
    while at < last {
        if let Some(found) = look(at) {
            return Some(at + found);
        }
        at += step;
    }
    Some(last + look(last)?)
}

#[inline(always)]
fn block_at<T, const LENGTH: usize>(run: &[T], at: usize) -> &[T; LENGTH] {
    run[at..].first_chunk().expect("a block is within its run")
}

/// How many bytes at the start of two runs are equal.
#[inline(always)]
pub fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let count = left.len().min(right.len());
    let left = &left[..count];
    let right = &right[..count];
    match count {
        0..8 => left.iter().zip(right).take_while(|(a, b)| a == b).count(),
        8..BYTES => common_words(left, right),
        BYTES..LONG_BYTES => common_blocks(left, right, 0),
        _ => long_common_prefix(left, right),
    }
}

#[inline(never)]
fn long_common_prefix(left: &[u8], right: &[u8]) -> usize {
    let skipped = with_widest_vectors(
        #[inline(always)]
        || {
            let (left_blocks, _) = left.as_chunks::<BYTE_BLOCK>();
            let (right_blocks, _) = right.as_chunks::<BYTE_BLOCK>();
            let mut skipped = 0;
            for (left, right) in left_blocks.iter().zip(right_blocks) {
                let pairs = left.iter().zip(right);
                if pairs.fold(0, |so_far, (a, b)| so_far | (a ^ b)) != 0 {
                    break;
                }
                skipped += BYTE_BLOCK;
            }
            skipped
        },
    );
    common_blocks(left, right, skipped)
}

/// The runs are of one length, and hold at least one word.
#[inline(always)]
fn common_words(left: &[u8], right: &[u8]) -> usize {
    let word = |run, at| u64::from_le_bytes(*block_at(run, at));
    let found = find_by_steps(0, left.len() - 8, 8, |at| {
        let difference = word(left, at) ^ word(right, at);
        (difference != 0).then(|| difference.trailing_zeros() as usize / 8)
    });
    found.unwrap_or(left.len())
}

/// Goes on from `from`, in runs of one length that hold at least 16 bytes.
#[inline(always)]
fn common_blocks(left: &[u8], right: &[u8], from: usize) -> usize {
    let found = find_by_steps(from, left.len() - BYTES, BYTES, |at| {
        Matches::of_differences(block_at(left, at), block_at(right, at)).first_byte()
    });
    found.unwrap_or(left.len())
}

#[inline(always)]
fn holds(block: &[u16; CHAR_BLOCK], wanted: u16) -> bool {
    block
        .iter()
        .fold(false, |any, &unit| any | (unit == wanted))
}

/// Where a character first occurs.
#[inline(always)]
pub fn first(text: &[u16], wanted: u16) -> Option<usize> {
    match text.len() {
        0..CHARS => text.iter().position(|&unit| unit == wanted),
        CHARS..LONG_CHARS => first_by_blocks(text, wanted, 0),
        _ => first_in_long(text, wanted),
    }
}

#[inline(never)]
fn first_in_long(text: &[u16], wanted: u16) -> Option<usize> {
    let skipped = with_widest_vectors(
        #[inline(always)]
        || {
            let mut skipped = 0;
            for block in text.as_chunks().0 {
                if holds(block, wanted) {
                    break;
                }
                skipped += CHAR_BLOCK;
            }
            skipped
        },
    );
    first_by_blocks(text, wanted, skipped)
}

/// Goes on from `from`, in a text of at least eight characters.
#[inline(always)]
fn first_by_blocks(text: &[u16], wanted: u16, from: usize) -> Option<usize> {
    find_by_steps(from, text.len() - CHARS, CHARS, |at| {
        Matches::of_char(block_at(text, at), wanted).first_char()
    })
}

/// Where a character last occurs.
pub fn last(text: &[u16], wanted: u16) -> Option<usize> {
    let mut end = text.len();
    if end >= LONG_CHARS {
        with_widest_vectors(
            #[inline(always)]
            || {
                for block in text.as_rchunks().1.iter().rev() {
                    if holds(block, wanted) {
                        break;
                    }
                    end -= CHAR_BLOCK;
                }
            },
        );
    }
    while let Some(block) = text[..end].last_chunk() {
        end -= CHARS;
        if let Some(found) = Matches::of_char(block, wanted).last_char() {
            return Some(end + found);
        }
    }
    text[..end].iter().rposition(|&unit| unit == wanted)
}

/// Where a part first occurs.
#[inline(always)]
pub fn search(text: &[u16], part: &[u16]) -> Option<usize> {
    if part.is_empty() {
        return Some(0);
    }
    let places = text.len().checked_sub(part.len())? + 1;
    if places < LONG_CHARS {
        return search_among(text, part, 0..places);
    }
    search_in_long(text, part, places)
}

#[inline(never)]
fn search_in_long(text: &[u16], part: &[u16], places: usize) -> Option<usize> {
    let mut at = 0;
    while at < places {
        at += unlikely_places(&text[at..], part);
        let end = places.min(at + CHAR_BLOCK);
        if let Some(found) = search_among(text, part, at..end) {
            return Some(found);
        }
        at = end;
    }
    None
}

/// Tries each of a few places at which the first and the last character match.
#[inline(always)]
fn search_among(text: &[u16], part: &[u16], mut places: Range<usize>) -> Option<usize> {
    let is_at = |at: usize| text[at..].iter().zip(part).all(|(a, b)| a == b);
    if places.len() < CHARS {
        return places.find(|&at| is_at(at));
    }
    let to_end = part.len() - 1;
    let [first, last] = [part[0], part[to_end]];
    let lasts = &text[to_end..];
    find_by_steps(
        places.start,
        places.end - CHARS,
        CHARS,
        #[inline(always)]
        |at| {
            let starts = Matches::of_char(block_at(text, at), first);
            let ends = Matches::of_char(block_at(lasts, at), last);
            let mut likely = starts.and(ends);
            while let Some(further) = likely.take_first_char() {
                if is_at(at + further) {
                    return Some(further);
                }
            }
            None
        },
    )
}

/// How many places, in whole blocks, come before one at which both the first and the last character
/// of the part match.
fn unlikely_places(text: &[u16], part: &[u16]) -> usize {
    let first = part[0];
    let last = part[part.len() - 1];
    let (starts, _) = text.as_chunks::<CHAR_BLOCK>();
    let (ends, _) = text[part.len() - 1..].as_chunks::<CHAR_BLOCK>();
    with_widest_vectors(
        #[inline(always)]
        || {
            let mut skipped = 0;
            for (starts, ends) in starts.iter().zip(ends) {
                let pairs = starts.iter().zip(ends);
                if pairs.fold(false, |any, (&a, &b)| any | ((a == first) & (b == last))) {
                    break;
                }
                skipped += CHAR_BLOCK;
            }
            skipped
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_is_found_at_every_place() {
        for length in 0..300 {
            let left: Vec<u8> = (0..length).map(|index| index as u8).collect();
            assert_eq!(common_prefix(&left, &left), length);
            for place in 0..length {
                let mut right = left.clone();
                right[place] ^= 0x80;
                right[length - 1] ^= 1;
                assert_eq!(common_prefix(&left, &right), place);
            }
        }
    }

    #[test]
    fn a_character_is_found_at_every_place() {
        for length in 0..200 {
            // Its neighbours differ from it by a borrow, or by the top bit.
            let mut text: Vec<u16> = (0..length).map(|index| [0x41, 0x8040][index % 2]).collect();
            assert_eq!((first(&text, 0x40), last(&text, 0x40)), (None, None));
            for place in 0..length {
                let before = std::mem::replace(&mut text[place], 0x40);
                assert_eq!(first(&text, 0x40), Some(place));
                assert_eq!(last(&text, 0x40), Some(place));
                text[place] = before;
            }
        }
    }

    #[test]
    fn searches_agree_with_plain_ones() {
        let text: Vec<u16> = (0..250u32).map(|i| (i * i / 7 % 23) as u16).collect();
        for end in 0..text.len() {
            for length in 1..=end.min(40) {
                let part = &text[end - length..end];
                let plain = text.windows(length).position(|window| window == part);
                assert_eq!(search(&text[..end], part), plain);
                assert_eq!(search(&text[..end], &[part, &[99]].concat()), None);
            }
        }
    }
}
