//! UTF-16 to UTF-8 and back. Each function gives how many elements it wrote, and stops where there
//! is no room for more.

use std::hint::select_unpredictable;
use std::ops::BitAnd;

use super::with_widest_vectors;

const SURROGATES: std::ops::Range<u16> = 0xD800..0xE000;
/// The elements that are converted together, in long runs and in short ones.
const BLOCK: usize = 64;
const WORD: usize = 8;

/// A byte or a character.
trait Unit: Copy + Default + PartialEq + BitAnd<Output = Self> {
    /// The bits that no ASCII has.
    const HIGH_BITS: Self;
}

impl Unit for u8 {
    const HIGH_BITS: u8 = 0x80;
}

impl Unit for u16 {
    const HIGH_BITS: u16 = 0xFF80;
}

#[inline(always)]
fn is_ascii<U: Unit>(block: &[U]) -> bool {
    let is_plain = |unit: U| unit & U::HIGH_BITS == U::default();
    block
        .iter()
        .fold(true, |so_far, &unit| so_far & is_plain(unit))
}

/// Converts elements for as long as they are ASCII, and writes nothing past those.
#[inline(always)]
fn convert_ascii<S: Unit, T>(
    source: &[S],
    target: &mut [T],
    convert: impl Fn(S) -> T + Copy,
) -> usize {
    let count = source.len().min(target.len());
    let mut done = 0;
    if count >= BLOCK {
        done = with_widest_vectors(
            #[inline(always)]
            || convert_blocks::<BLOCK, S, T>(source, target, convert),
        );
    }
    done += convert_blocks::<WORD, S, T>(&source[done..], &mut target[done..], convert);
    // A last word that overlaps the one before is faster than a loop.
    if count >= WORD && count - done < WORD {
        let last = count - WORD;
        if convert_blocks::<WORD, S, T>(&source[last..], &mut target[last..], convert) > 0 {
            return count;
        }
    }
    done + convert_blocks::<1, S, T>(&source[done..], &mut target[done..], convert)
}

#[inline(always)]
fn convert_blocks<const SIZE: usize, S: Unit, T>(
    source: &[S],
    target: &mut [T],
    convert: impl Fn(S) -> T,
) -> usize {
    let (blocks, _) = source.as_chunks::<SIZE>();
    let (rooms, _) = target.as_chunks_mut::<SIZE>();
    let mut done = 0;
    // Each block is copied, since the compiler would not vectorise stores that might change it.
    for (&block, room) in blocks.iter().zip(rooms) {
        if !is_ascii(&block) {
            break;
        }
        for (to, &from) in room.iter_mut().zip(&block) {
            *to = convert(from);
        }
        done += SIZE;
    }
    done
}

/// Encodes the ASCII at the start of a text.
#[inline(always)]
pub fn encode_ascii(units: &[u16], bytes: &mut [u8]) -> usize {
    convert_ascii(units, bytes, |unit| unit as u8)
}

/// Decodes the ASCII at the start of some bytes.
#[inline(always)]
pub fn decode_ascii(bytes: &[u8], units: &mut [u16]) -> usize {
    convert_ascii(bytes, units, u16::from)
}

/// The bytes that a text takes, and one more for each lone surrogate.
pub fn room_for(units: &[u16]) -> usize {
    with_widest_vectors(
        #[inline(always)]
        || {
            let mut room = units.len();
            // The sum of this many fits 16 bits, and so a lane.
            for block in units.chunks(1 << 14) {
                let mut extra = 0u16;
                for &unit in block {
                    let takes_three = (unit >= 0x800) & !SURROGATES.contains(&unit);
                    extra += u16::from(unit >= 0x80) + u16::from(takes_three);
                }
                room += usize::from(extra);
            }
            room
        },
    )
}

/// Encodes a text, with `?` for each lone surrogate. It may change bytes past those that it counts.
pub fn encode(units: &[u16], bytes: &mut [u8]) -> usize {
    with_widest_vectors(
        #[inline(always)]
        || encode_by_blocks(units, bytes),
    )
}

#[inline(always)]
fn encode_by_blocks(units: &[u16], bytes: &mut [u8]) -> usize {
    let mut read = 0;
    let mut written = 0;
    while read < units.len() {
        if let Some(&block) = units[read..].first_chunk()
            && let Some(room) = bytes[written..].first_chunk_mut()
            && let Some(count) = encode_block(block, room)
        {
            read += WORD;
            written += count;
            continue;
        }
        let end = read + WORD;
        for decoded in char::decode_utf16(units[read..].iter().copied()) {
            let character = decoded.unwrap_or('?');
            let Some(room) = bytes[written..].get_mut(..character.len_utf8()) else {
                return written;
            };
            written += character.encode_utf8(room).len();
            read += character.len_utf16();
            if read >= end {
                break;
            }
        }
    }
    written
}

/// Encodes characters with no branch on their lengths, unless one is a surrogate.
#[inline(always)]
fn encode_block(block: [u16; WORD], room: &mut [u8; 4 * WORD]) -> Option<usize> {
    if is_ascii(&block) {
        room[..WORD].copy_from_slice(&block.map(|unit| unit as u8));
        return Some(WORD);
    }
    if block
        .iter()
        .fold(false, |any, unit| any | SURROGATES.contains(unit))
    {
        return None;
    }
    // The first loop is vectorised.
    let mut sequences = [0; WORD];
    let mut lengths = [0; WORD];
    for index in 0..WORD {
        let unit = u32::from(block[index]);
        let two = 0x80C0 | unit >> 6 | (unit & 0x3F) << 8;
        let three = 0x80_80E0 | unit >> 12 | (unit >> 6 & 0x3F) << 8 | (unit & 0x3F) << 16;
        let several = select_unpredictable(unit < 0x800, two, three);
        sequences[index] = select_unpredictable(unit < 0x80, unit, several);
        lengths[index] = 1 + u32::from(unit >= 0x80) + u32::from(unit >= 0x800);
    }
    let mut written = 0;
    for (sequence, length) in sequences.into_iter().zip(lengths) {
        room[written..][..4].copy_from_slice(&sequence.to_le_bytes());
        written += length as usize;
    }
    Some(written)
}

/// Decodes bytes into room for as many characters, of which it may change more than it counts.
///
/// Malformed sequences are replaced as Unicode recommends and Android does: an encoded surrogate
/// counts as three.
#[inline(always)]
pub fn decode(bytes: &[u8], units: &mut [u16]) -> usize {
    let count = bytes.len().min(units.len());
    let ascii = decode_ascii(bytes, units);
    if ascii == count {
        return count;
    }
    ascii + decode_mixed(&bytes[ascii..count], &mut units[ascii..count])
}

#[inline(never)]
fn decode_mixed(bytes: &[u8], units: &mut [u16]) -> usize {
    let mut rest = bytes;
    // No sequence gives more characters than it has bytes, so there is always room for the rest.
    let mut written = 0;
    while let Some(&start) = rest.first_chunk::<WORD>() {
        let word = u64::from_le_bytes(start);
        if word & 0x80 == 0 {
            let count = (word & 0x8080_8080_8080_8080).trailing_zeros() as usize / 8;
            units[written..][..WORD].copy_from_slice(&start.map(u16::from));
            rest = &rest[count..];
            written += count;
        } else if let Some(unit) = decode_three(word as u32) {
            units[written] = unit;
            rest = &rest[3..];
            written += 1;
        } else if let Some(unit) = decode_two(word as u16) {
            units[written] = unit;
            rest = &rest[2..];
            written += 1;
        } else {
            let (character, length) = decode_any(rest);
            rest = &rest[length..];
            written += character.encode_utf16(&mut units[written..]).len();
        }
    }
    while let Some(&lead) = rest.first() {
        let (character, length) = match lead {
            ..0x80 => (lead.into(), 1),
            _ => decode_any(rest),
        };
        rest = &rest[length..];
        written += character.encode_utf16(&mut units[written..]).len();
    }
    written
}

/// The character at the low end of a word, if it is well formed and takes two bytes.
#[inline(always)]
fn decode_two(word: u16) -> Option<u16> {
    let unit = (word & 0x1F) << 6 | word >> 8 & 0x3F;
    (word & 0xC0E0 == 0x80C0 && unit >= 0x80).then_some(unit)
}

/// The same for three.
#[inline(always)]
fn decode_three(word: u32) -> Option<u16> {
    if word & 0xC0_C0F0 != 0x80_80E0 {
        return None;
    }
    let unit = (word << 12 & 0xF000 | word >> 2 & 0xFC0 | word >> 16 & 0x3F) as u16;
    (unit >= 0x800 && !SURROGATES.contains(&unit)).then_some(unit)
}

/// The first character, or the replacement for what is there instead, and its length in bytes.
#[inline(never)]
fn decode_any(bytes: &[u8]) -> (char, usize) {
    // This is a copy because another thread may be changing the bytes.
    let mut start = [0; 4];
    let count = bytes.len().min(start.len());
    start[..count].copy_from_slice(&bytes[..count]);
    let chunk = start[..count].utf8_chunks().next();
    let chunk = chunk.expect("there is a byte");
    match chunk.valid().chars().next() {
        Some(character) => (character, character.len_utf8()),
        None => (char::REPLACEMENT_CHARACTER, chunk.invalid().len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs of items from a list, each repeated, so that blocks of one kind occur too.
    fn samples<T: Copy>(items: &[T]) -> Vec<Vec<T>> {
        let mut state = 1u32;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) as usize % bound
        };
        let mut samples = Vec::new();
        for _ in 0..5000 {
            let mut sample = Vec::new();
            for _ in 0..below(12) {
                let times = [1, 1, 1, 2, 7, 70][below(6)];
                sample.extend(std::iter::repeat_n(items[below(items.len())], times));
            }
            samples.push(sample);
        }
        samples
    }

    #[test]
    fn encoding_agrees_with_the_standard_library() {
        let edges = [
            0, 65, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0xFFFF,
        ];
        for units in samples(&edges) {
            let characters = char::decode_utf16(units.iter().copied());
            let expected: String = characters.map(|decoded| decoded.unwrap_or('?')).collect();
            let mut bytes = vec![0; room_for(&units)];
            assert_eq!(bytes.len(), expected.len() + expected.matches('?').count());
            let count = encode(&units, &mut bytes);
            assert_eq!(&bytes[..count], expected.as_bytes());
            assert!(encode(&units, &mut bytes[..count / 2]) <= count / 2);

            let ascii = units.iter().take_while(|&&unit| unit < 0x80).count();
            bytes.fill(0xFF);
            assert_eq!(encode_ascii(&units, &mut bytes), ascii);
            assert!(bytes[ascii..].iter().all(|&byte| byte == 0xFF));
        }
    }

    #[test]
    fn decoding_agrees_with_the_standard_library() {
        let edges = [
            0, 65, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
            0xEF, 0xF0, 0xF4, 0xF5,
        ];
        for bytes in samples(&edges) {
            let expected: Vec<u16> = String::from_utf8_lossy(&bytes).encode_utf16().collect();
            let mut units = vec![0; bytes.len()];
            let count = decode(&bytes, &mut units);
            assert_eq!(units[..count], expected);
        }
    }
}
