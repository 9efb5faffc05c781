//! Bounds-checked reading of little-endian and LEB128 numbers.

use crate::bail;
use crate::{Error, Result};

/// A position in a file. Every read fails cleanly at the file's end.
#[derive(Clone, Copy)]
pub(crate) struct ByteCursor<'a> {
    data: &'a [u8],
    pub position: usize,
}

#[cold]
fn past_end(position: usize) -> Error {
    Error::new(format!(
        "the data at offset {position:#x} runs past the end of the file"
    ))
}

impl<'a> ByteCursor<'a> {
    #[inline]
    pub fn new(data: &'a [u8], position: usize) -> Self {
        Self { data, position }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.data.get(self.position..).unwrap_or(&[])
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..length) else {
            return Err(past_end(self.position));
        };
        self.position += length;
        Ok(bytes)
    }

    /// `count` records of `N` bytes.
    #[inline]
    pub fn records<const N: usize>(&mut self, count: u32) -> Result<&'a [[u8; N]]> {
        let length = (count as usize).saturating_mul(N);
        let (records, _) = self.take(length)?.as_chunks();
        Ok(records)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some(bytes) = self.rest().first_chunk() else {
            return Err(past_end(self.position));
        };
        self.position += N;
        Ok(*bytes)
    }

    #[inline]
    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    #[inline]
    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    #[inline]
    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    #[inline]
    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_le_bytes)
    }

    /// A LEB128 number, and how many bits it was written with.
    #[inline]
    fn leb(&mut self) -> Result<(u32, u32)> {
        let mut value = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.u8()?;
            value |= u32::from(byte & 0x7f) << shift;
            // As in ART, the fifth byte is the last whatever its top bit says.
            if byte < 0x80 {
                return Ok((value, shift + 7));
            }
        }
        Ok((value, 35))
    }

    #[inline]
    pub fn uleb(&mut self) -> Result<u32> {
        let (value, _) = self.leb()?;
        Ok(value)
    }

    pub fn sleb(&mut self) -> Result<i32> {
        let (value, bits) = self.leb()?;
        let unused = 32u32.saturating_sub(bits);
        Ok((value << unused) as i32 >> unused)
    }

    /// An index stored plus one, where zero means none.
    pub fn optional_index(&mut self) -> Result<Option<u32>> {
        Ok(self.uleb()?.checked_sub(1))
    }

    /// The length of a list whose items take at least a byte each.
    #[inline]
    pub fn count(&mut self) -> Result<usize> {
        let at = self.position;
        let count = self.uleb()? as usize;
        if count > self.rest().len() {
            bail!("the list at offset {at:#x} claims {count} items, more than the file can hold");
        }
        Ok(count)
    }
}

/// The 32-bit number at byte `at` of a fixed-size record.
#[inline]
pub(crate) fn u32_in<const N: usize>(record: &[u8; N], at: usize) -> u32 {
    u32::from_le_bytes([record[at], record[at + 1], record[at + 2], record[at + 3]])
}

/// The 16-bit number at byte `at` of a fixed-size record.
#[inline]
pub(crate) fn u16_in<const N: usize>(record: &[u8; N], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leb128() {
        let signed = |bytes: &[u8]| ByteCursor::new(bytes, 0).sleb().unwrap();
        assert_eq!(
            [signed(&[0]), signed(&[0x7f]), signed(&[0x80, 0x7f])],
            [0, -1, -128]
        );
        assert_eq!(signed(&[0x80, 0x80, 0x80, 0x80, 0x78]), i32::MIN);
        assert_eq!(ByteCursor::new(&[0x80, 0x7f], 0).uleb(), Ok(16256));
        assert!(ByteCursor::new(&[0x80], 0).uleb().is_err());
    }
}
