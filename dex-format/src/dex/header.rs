//! The header, and the tables that it and the map locate.

use crate::Result;
use crate::cursor::{Cursor, u16_in, u32_in};
use crate::error::bail;

const HEADER_BYTES: usize = 0x70;
const MAP_CALL_SITES: u16 = 7;
const MAP_METHOD_HANDLES: u16 = 8;
/// A map has one entry for each kind of section, and there are about twenty kinds.
const MAP_ENTRIES: u32 = 256;

/// A table of `N`-byte records that lies inside the file.
#[derive(Clone, Copy, Default)]
pub(super) struct Table<const N: usize> {
    name: &'static str,
    offset: u32,
    pub count: u32,
}

impl<const N: usize> Table<N> {
    fn new(data: &[u8], name: &'static str, count: u32, offset: u32) -> Result<Self> {
        if Cursor::new(data, offset as usize)
            .records::<N>(count)
            .is_err()
        {
            bail!("the {name} table runs past the end of the file");
        }
        Ok(Self {
            name,
            offset,
            count,
        })
    }

    #[inline]
    pub fn all<'a>(&self, data: &'a [u8]) -> &'a [[u8; N]] {
        Cursor::new(data, self.offset as usize)
            .records(self.count)
            .unwrap_or(&[])
    }

    #[inline]
    pub fn get<'a>(&self, data: &'a [u8], index: u32) -> Result<&'a [u8; N]> {
        match self.all(data).get(index as usize) {
            Some(record) => Ok(record),
            None => bail!(
                "{} index {index} is out of range (the file has {})",
                self.name,
                self.count
            ),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub version: u16,
    pub checksum: u32,
    /// Where this DEX file starts and ends within its container.
    pub start: usize,
    pub end: usize,
    /// The end of the container, or of the file if it stands alone.
    pub limit: usize,
    pub strings: Table<4>,
    pub types: Table<4>,
    pub protos: Table<12>,
    pub fields: Table<8>,
    pub methods: Table<8>,
    pub classes: Table<32>,
    pub call_sites: Table<4>,
    pub method_handles: Table<8>,
}

impl Header {
    pub fn parse(data: &[u8], start: usize) -> Result<Self> {
        let rest = Cursor::new(data, start).rest();
        if !rest.starts_with(b"dex\n") {
            bail!("not a DEX file");
        }
        let Some(header) = rest.first_chunk::<HEADER_BYTES>() else {
            bail!(
                "the DEX file is truncated: {} bytes are too few for its header",
                rest.len()
            );
        };
        let digits = &header[4..7];
        let version = str::from_utf8(digits)
            .ok()
            .and_then(|digits| digits.parse().ok());
        let Some(version @ 35..=41) = version.filter(|_| header[7] == 0) else {
            bail!(
                "DEX version {} is not supported (035 to 041 are)",
                digits.escape_ascii()
            );
        };
        let word = |at| u32_in(header, at);
        match word(0x28) {
            0x1234_5678 => {}
            0x7856_3412 => bail!("big-endian DEX files are not supported"),
            tag => bail!("the DEX header is damaged: its byte-order tag is {tag:#x}"),
        }

        let end = start + word(0x20) as usize;
        let mut limit = end;
        if version >= 41 {
            let mut cursor = Cursor::new(data, start + HEADER_BYTES);
            limit = cursor.u32()? as usize;
            if cursor.u32()? as usize != start || end > limit {
                bail!("the DEX header at offset {start:#x} does not fit its container");
            }
        } else if start != 0 {
            bail!("a container holds a DEX file of version {version:03}");
        }
        if end < start + HEADER_BYTES {
            bail!(
                "the DEX header is damaged: it gives the file's size as {}",
                end - start
            );
        }
        let Some(data) = data.get(..limit) else {
            bail!(
                "the DEX file is truncated: its header says {limit} bytes, but there are {}",
                data.len()
            );
        };

        let mut parsed = Self {
            version,
            checksum: word(8),
            start,
            end,
            limit,
            strings: Table::new(data, "string", word(0x38), word(0x3c))?,
            types: Table::new(data, "type", word(0x40), word(0x44))?,
            protos: Table::new(data, "proto", word(0x48), word(0x4c))?,
            fields: Table::new(data, "field", word(0x50), word(0x54))?,
            methods: Table::new(data, "method", word(0x58), word(0x5c))?,
            classes: Table::new(data, "class", word(0x60), word(0x64))?,
            call_sites: Table::new(data, "call site", 0, 0)?,
            method_handles: Table::new(data, "method handle", 0, 0)?,
        };
        if word(0x34) != 0 {
            parsed.read_map(data, word(0x34))?;
        }
        Ok(parsed)
    }

    fn read_map(&mut self, data: &[u8], offset: u32) -> Result<()> {
        let mut cursor = Cursor::new(data, offset as usize);
        let Ok(entries) = cursor
            .u32()
            .and_then(|count| cursor.records::<12>(count.min(MAP_ENTRIES)))
        else {
            bail!("the map of sections runs past the end of the file");
        };
        for entry in entries {
            let (count, offset) = (u32_in(entry, 4), u32_in(entry, 8));
            match u16_in(entry, 0) {
                MAP_CALL_SITES => self.call_sites = Table::new(data, "call site", count, offset)?,
                MAP_METHOD_HANDLES => {
                    self.method_handles = Table::new(data, "method handle", count, offset)?
                }
                _ => {}
            }
        }
        Ok(())
    }
}
