//! A cursor over big-endian data, and the attribute tables of a class file.

use crate::{Error, Result};

/// Reads forwards. Positions count from the start of the data.
#[derive(Clone, Copy)]
pub struct ClassReader<'a> {
    data: &'a [u8],
    pub position: usize,
}

#[cold]
fn truncated() -> Error {
    Error::new("class file is truncated")
}

impl<'a> ClassReader<'a> {
    pub fn new(data: &'a [u8], position: usize) -> Self {
        Self { data, position }
    }

    #[inline]
    pub fn bytes(&mut self, length: usize) -> Result<&'a [u8]> {
        let rest = self.data.get(self.position..).ok_or_else(truncated)?;
        let bytes = rest.get(..length).ok_or_else(truncated)?;
        self.position += length;
        Ok(bytes)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.bytes(N)?.try_into().map_err(|_| truncated())
    }

    #[inline]
    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    #[inline]
    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    #[inline]
    pub fn i16(&mut self) -> Result<i16> {
        self.array().map(i16::from_be_bytes)
    }

    #[inline]
    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    #[inline]
    pub fn i32(&mut self) -> Result<i32> {
        self.array().map(i32::from_be_bytes)
    }

    pub fn i64(&mut self) -> Result<i64> {
        self.array().map(i64::from_be_bytes)
    }

    /// Reads a 16-bit count, then that many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = usize::from(self.u16()?);
        // An item takes at least a byte, so a false count cannot reserve much.
        let bytes_left = self.data.len() - self.position;
        let mut items = Vec::with_capacity(count.min(bytes_left));
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads one attribute: the pool index of its name, and a reader that ends where the attribute
    /// does.
    #[inline]
    pub fn attribute(&mut self) -> Result<(u16, ClassReader<'a>)> {
        let name = self.u16()?;
        let length = self.u32()? as usize;
        let start = self.position;
        self.bytes(length)?;
        Ok((name, ClassReader::new(&self.data[..self.position], start)))
    }

    /// Steps over an attribute table.
    pub fn skip_attributes(&mut self) -> Result<()> {
        for _ in 0..self.u16()? {
            self.attribute()?;
        }
        Ok(())
    }
}
