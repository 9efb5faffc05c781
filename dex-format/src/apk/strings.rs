//! Pools of strings. A string is decoded when it is asked for, so a damaged one harms no other.

use super::chunk::{Chunk, STRING_POOL};
use crate::cursor::ByteCursor;
use crate::{Result, bail, mutf8};

const IS_UTF8: u32 = 1 << 8;

pub(super) struct StringPool {
    chunk: Chunk,
    count: u32,
    is_utf8: bool,
    /// The position in the file that the strings' offsets count from.
    strings: usize,
}

impl StringPool {
    pub fn parse(data: &[u8], chunk: Chunk) -> Result<StringPool> {
        if chunk.kind != STRING_POOL {
            bail!("there is no pool of strings at offset {:#x}", chunk.start);
        }
        let mut fields = chunk.fields(data);
        let count = fields.u32()?;
        let _style_count = fields.u32()?;
        let flags = fields.u32()?;
        let strings = chunk.start + fields.u32()? as usize;
        let room_for_offsets = (chunk.end - chunk.body) / 4;
        Ok(StringPool {
            chunk,
            count: count.min(room_for_offsets as u32),
            is_utf8: flags & IS_UTF8 != 0,
            strings,
        })
    }

    pub fn get(&self, data: &[u8], index: u32) -> Result<Vec<u16>> {
        let bytes = self.encoded(data, index)?;
        if !self.is_utf8 {
            let (units, _) = bytes.as_chunks();
            return Ok(units.iter().map(|&unit| u16::from_le_bytes(unit)).collect());
        }
        if let Ok(text) = str::from_utf8(bytes) {
            return Ok(text.encode_utf16().collect());
        }
        // aapt2 writes a character beyond the basic plane as two surrogates.
        match mutf8::decode(bytes) {
            Some(units) => Ok(units),
            None => bail!("string {index} of a pool is not UTF-8"),
        }
    }

    /// The indices at which the pool has this text.
    pub fn positions(&self, data: &[u8], text: &str) -> Vec<u32> {
        let wanted: Vec<u8> = if self.is_utf8 {
            text.into()
        } else {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        };
        let has_text = |&index: &u32| self.encoded(data, index) == Ok(&wanted);
        (0..self.count).filter(has_text).collect()
    }

    fn encoded<'a>(&self, data: &'a [u8], index: u32) -> Result<&'a [u8]> {
        if index >= self.count {
            bail!("there is no string {index} in a pool of {}", self.count);
        }
        let slot = self.chunk.body + 4 * index as usize;
        let offset = self.chunk.cursor(data, slot).u32()?;
        let mut cursor = self.chunk.cursor(data, self.strings + offset as usize);
        let length = if self.is_utf8 {
            let _units = narrow_length(&mut cursor)?;
            narrow_length(&mut cursor)?
        } else {
            2 * wide_length(&mut cursor)?
        };
        cursor.take(length)
    }
}

/// One byte, or two if the first has its top bit set.
fn narrow_length(cursor: &mut ByteCursor) -> Result<usize> {
    let first = usize::from(cursor.u8()?);
    if first < 0x80 {
        return Ok(first);
    }
    Ok((first & 0x7f) << 8 | usize::from(cursor.u8()?))
}

/// The same, in units of 16 bits.
fn wide_length(cursor: &mut ByteCursor) -> Result<usize> {
    let first = usize::from(cursor.u16()?);
    if first < 0x8000 {
        return Ok(first);
    }
    Ok((first & 0x7fff) << 16 | usize::from(cursor.u16()?))
}
