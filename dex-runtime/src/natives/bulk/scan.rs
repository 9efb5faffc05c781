//! Comparing and searching.
//!
//! A test of a whole block has no early exit, so the compiler vectorises it. Short runs, which are
//! the usual ones, go a word at a time instead, and their last word overlaps the one before.

use std::ops::Range;

use super::with_widest_vectors;

/// The bytes, or the characters, that vectors test between two branches.
const BYTE_BLOCK: usize = 64;
const CHAR_BLOCK: usize = 32;
/// A 1 in each of the four characters of a word.
const ONES: u64 = 0x0001_0001_0001_0001;

/// How many bytes at the start of two runs are equal.
#[inline(always)]
pub fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let count = left.len().min(right.len());
    let left = &left[..count];
    let right = &right[..count];
    match count {
        0..8 => left.iter().zip(right).take_while(|(a, b)| a == b).count(),
        8..16 => common_words::<8>(left, right, 0),
        16..128 => common_words::<16>(left, right, 0),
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
    common_words::<16>(left, right, skipped)
}

/// Goes on from `from`, in runs of one length that hold at least one word of `SIZE` bytes.
#[inline(always)]
fn common_words<const SIZE: usize>(left: &[u8], right: &[u8], from: usize) -> usize {
    let first_difference = |at: usize| {
        let word = |bytes: &[u8]| {
            let mut word = [0; 16];
            word[..SIZE].copy_from_slice(&bytes[at..][..SIZE]);
            u128::from_le_bytes(word)
        };
        let difference = word(left) ^ word(right);
        (difference != 0).then(|| at + difference.trailing_zeros() as usize / 8)
    };
    let last = left.len() - SIZE;
    let mut at = from;
    while at < last {
        if let Some(found) = first_difference(at) {
            return found;
        }
        at += SIZE;
    }
    first_difference(last).unwrap_or(left.len())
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
    if text.len() < 4 {
        return text.iter().position(|&unit| unit == wanted);
    }
    if text.len() < 2 * CHAR_BLOCK {
        return first_by_words(text, wanted, 0);
    }
    first_in_long(text, wanted)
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
    first_by_words(text, wanted, skipped)
}

/// Goes on from `from`, in a text of at least four characters.
#[inline(always)]
fn first_by_words(text: &[u16], wanted: u16, from: usize) -> Option<usize> {
    let pattern = ONES * u64::from(wanted);
    let first_in_word = |at: usize| {
        let units = text[at..][..4].iter().rev();
        let word = units.fold(0, |word, &unit| word << 16 | u64::from(unit)) ^ pattern;
        // Subtracting 1 borrows through the top bit of a character that is zero. It may then do so
        // in later ones too, but in no earlier one.
        let zeros = word.wrapping_sub(ONES) & !word & (ONES << 15);
        (zeros != 0).then(|| at + zeros.trailing_zeros() as usize / 16)
    };
    let last = text.len() - 4;
    let mut at = from;
    while at < last {
        if let Some(found) = first_in_word(at) {
            return Some(found);
        }
        at += 4;
    }
    first_in_word(last)
}

/// Where a character last occurs.
pub fn last(text: &[u16], wanted: u16) -> Option<usize> {
    let mut end = text.len();
    if end >= 2 * CHAR_BLOCK {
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
    text[..end].iter().rposition(|&unit| unit == wanted)
}

/// Where a part first occurs.
#[inline(always)]
pub fn search(text: &[u16], part: &[u16]) -> Option<usize> {
    if part.is_empty() {
        return Some(0);
    }
    let places = text.len().checked_sub(part.len())? + 1;
    if places < 2 * CHAR_BLOCK {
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

/// Tries each of a few places at which the first character matches.
#[inline(always)]
fn search_among(text: &[u16], part: &[u16], places: Range<usize>) -> Option<usize> {
    let mut at = places.start;
    loop {
        at += first(&text[at..places.end], part[0])?;
        let pairs = text[at..].iter().zip(part);
        if pairs.rev().all(|(a, b)| a == b) {
            return Some(at);
        }
        at += 1;
    }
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
        for length in 0..150 {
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
