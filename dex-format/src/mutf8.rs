//! Modified UTF-8: each UTF-16 code unit is encoded alone, and NUL takes two bytes.

use std::borrow::Cow;

/// Whether the bytes are all ASCII other than NUL, so that they mean the same in every encoding.
#[inline]
pub fn is_plain(bytes: &[u8]) -> bool {
    // With no early exit, the loop can be vectorised.
    let mut is_plain = true;
    for &byte in bytes {
        is_plain &= byte as i8 > 0;
    }
    is_plain
}

/// The code units of `bytes`, which have no terminator; `None` if they are malformed.
pub fn decode(bytes: &[u8]) -> Option<Vec<u16>> {
    let mut units = Vec::with_capacity(bytes.len());
    let mut bytes = bytes.iter().map(|&byte| u16::from(byte));
    while let Some(first) = bytes.next() {
        let mut continuation = || match bytes.next()? {
            byte @ 0x80..=0xbf => Some(byte & 0x3f),
            _ => None,
        };
        let unit = match first {
            0x01..=0x7f => first,
            0xc0..=0xdf => (first & 0x1f) << 6 | continuation()?,
            0xe0..=0xef => {
                let middle = continuation()?;
                let low = continuation()?;
                (first & 0x0f) << 12 | middle << 6 | low
            }
            _ => return None,
        };
        units.push(unit);
    }
    Some(units)
}

/// The encoding of `text`, without a terminator.
pub fn encode(text: &str) -> Cow<'_, [u8]> {
    if is_plain(text.as_bytes()) {
        return Cow::Borrowed(text.as_bytes());
    }
    let mut bytes = Vec::with_capacity(text.len() + 4);
    for unit in text.encode_utf16() {
        let continuation = |shift: u16| 0x80 | (unit >> shift & 0x3f) as u8;
        match unit {
            0x01..=0x7f => bytes.push(unit as u8),
            0 | 0x80..=0x7ff => bytes.extend([0xc0 | (unit >> 6) as u8, continuation(0)]),
            _ => bytes.extend([0xe0 | (unit >> 12) as u8, continuation(6), continuation(0)]),
        }
    }
    Cow::Owned(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_trip() {
        let text = "a\0é€😀";
        assert_eq!(encode("\0"), &[0xc0, 0x80][..]);
        assert_eq!(encode(text).len(), 1 + 2 + 2 + 3 + 6);
        assert_eq!(decode(&encode(text)), Some(text.encode_utf16().collect()));
    }

    #[test]
    fn lone_surrogates_decode_and_damage_does_not() {
        assert_eq!(decode(&[0xed, 0xa0, 0x80]), Some(vec![0xd800]));
        for bad in [
            &[0][..],
            &[0x80],
            &[0xc3],
            &[0xe2, 0x82, 0x41],
            &[0xf0, 0x9f, 0x98, 0x80],
        ] {
            assert_eq!(decode(bad), None);
        }
    }
}
