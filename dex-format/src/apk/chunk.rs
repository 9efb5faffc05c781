//! The chunks of which binary XML and resource tables are made.

use crate::cursor::ByteCursor;
use crate::{Result, bail};

pub(super) const STRING_POOL: u16 = 0x0001;
const HEADER_BYTES: usize = 8;

/// A part of a file. Its positions are in the file, and `start < body <= end`.
#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub kind: u16,
    pub start: usize,
    /// Where its header ends.
    pub body: usize,
    pub end: usize,
}

impl Chunk {
    /// The chunk at `start`, which must end within `data`.
    pub fn at(data: &[u8], start: usize) -> Result<Chunk> {
        let mut cursor = ByteCursor::new(data, start);
        let kind = cursor.u16()?;
        let header_size = usize::from(cursor.u16()?);
        let size = cursor.u32()? as usize;
        if header_size < HEADER_BYTES || size < header_size || size > data.len() - start {
            bail!("the chunk at offset {start:#x} has an impossible size");
        }
        Ok(Chunk {
            kind,
            start,
            body: start + header_size,
            end: start + size,
        })
    }

    /// Reads from `position` on, and no further than the chunk's end.
    pub fn cursor<'a>(&self, data: &'a [u8], position: usize) -> ByteCursor<'a> {
        ByteCursor::new(&data[..self.end], position)
    }

    /// Reads the fields that follow the kind and the sizes.
    pub fn fields<'a>(&self, data: &'a [u8]) -> ByteCursor<'a> {
        self.cursor(data, self.start + HEADER_BYTES)
    }

    /// The chunks in its body, up to and including the first that is damaged.
    pub fn children<'a>(&self, data: &'a [u8]) -> impl Iterator<Item = Result<Chunk>> + use<'a> {
        let data = &data[..self.end];
        let mut position = self.body;
        std::iter::from_fn(move || {
            if data.len() - position < HEADER_BYTES {
                return None;
            }
            let child = Chunk::at(data, position);
            position = child.as_ref().map_or(data.len(), |child| child.end);
            Some(child)
        })
    }
}
