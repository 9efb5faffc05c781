//! The header, and the tables that it and the map locate.

use crate::Result;
use crate::bail;
use crate::cursor::{ByteCursor, u16_in, u32_in};

const HEADER_BYTES: usize = 0x70;
const MAP_CALL_SITES: u16 = 7;
const MAP_METHOD_HANDLES: u16 = 8;
/// A map has one entry for each kind of section, and there are about twenty kinds.
const MAP_ENTRIES: u32 = 256;

/// A table of `N`-byte records that lies inside the file.
#[derive(Clone, Copy, Default)]
pub(super) struct IdTable<const N: usize> {
    name: &'static str,
    offset: u32,
    pub count: u32,
}

impl<const N: usize> IdTable<N> {
    fn new(data: &[u8], name: &'static str, count: u32, offset: u32) -> Result<Self> {
        let mut cursor = ByteCursor::new(data, offset as usize);
        if cursor.records::<N>(count).is_err() {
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
        // `new` has checked that the table fits, so the read cannot fail.
        let mut cursor = ByteCursor::new(data, self.offset as usize);
        cursor.records(self.count).unwrap_or(&[])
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

    /// Passes on an index if the table has it.
    #[inline]
    pub fn check(&self, data: &[u8], index: u32) -> Result<u32> {
        self.get(data, index)?;
        Ok(index)
    }
}

#[derive(Clone, Copy)]
pub(super) struct DexHeader {
    pub version: u16,
    pub checksum: u32,
    /// Where this DEX file starts and ends within its container.
    pub start: usize,
    pub end: usize,
    /// The end of the container, or of the file if it stands alone.
    pub limit: usize,
    pub strings: IdTable<4>,
    pub types: IdTable<4>,
    pub protos: IdTable<12>,
    pub fields: IdTable<8>,
    pub methods: IdTable<8>,
    pub classes: IdTable<32>,
    pub call_sites: IdTable<4>,
    pub method_handles: IdTable<8>,
}

impl DexHeader {
    pub fn parse(data: &[u8], start: usize) -> Result<Self> {
        let rest = ByteCursor::new(data, start).rest();
        if !rest.starts_with(b"dex\n") {
            bail!("not a DEX file");
        }
        let Some(header) = rest.first_chunk::<HEADER_BYTES>() else {
            bail!(
                "the DEX file is truncated: {} bytes are too few for its header",
                rest.len()
            );
        };
        let version = supported_version(header)?;
        let word = |at| u32_in(header, at);
        match word(0x28) {
            0x1234_5678 => {}
            0x7856_3412 => bail!("big-endian DEX files are not supported"),
            tag => bail!("the DEX header is damaged: its byte-order tag is {tag:#x}"),
        }

        let end = start + word(0x20) as usize;
        let mut limit = end;
        if version >= 41 {
            let mut cursor = ByteCursor::new(data, start + HEADER_BYTES);
            limit = cursor.u32()? as usize;
            let stated_start = cursor.u32()? as usize;
            if stated_start != start || end > limit {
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
            strings: IdTable::new(data, "string", word(0x38), word(0x3c))?,
            types: IdTable::new(data, "type", word(0x40), word(0x44))?,
            protos: IdTable::new(data, "proto", word(0x48), word(0x4c))?,
            fields: IdTable::new(data, "field", word(0x50), word(0x54))?,
            methods: IdTable::new(data, "method", word(0x58), word(0x5c))?,
            classes: IdTable::new(data, "class", word(0x60), word(0x64))?,
            call_sites: IdTable::new(data, "call site", 0, 0)?,
            method_handles: IdTable::new(data, "method handle", 0, 0)?,
        };
        let map_offset = word(0x34);
        if map_offset != 0 {
            parsed.read_map(data, map_offset)?;
        }
        Ok(parsed)
    }

    fn read_map(&mut self, data: &[u8], offset: u32) -> Result<()> {
        let mut cursor = ByteCursor::new(data, offset as usize);
        let count = cursor.u32();
        let entries = count.and_then(|count| cursor.records::<12>(count.min(MAP_ENTRIES)));
        let Ok(entries) = entries else {
            bail!("the map of sections runs past the end of the file");
        };
        for entry in entries {
            let count = u32_in(entry, 4);
            let offset = u32_in(entry, 8);
            match u16_in(entry, 0) {
                MAP_CALL_SITES => self.call_sites = IdTable::new(data, "call site", count, offset)?,
                MAP_METHOD_HANDLES => {
                    self.method_handles = IdTable::new(data, "method handle", count, offset)?
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The version that follows the magic, as three digits and a NUL.
fn supported_version(header: &[u8; HEADER_BYTES]) -> Result<u16> {
    let digits = &header[4..7];
    if header[7] == 0
        && let Ok(text) = str::from_utf8(digits)
        && let Ok(version @ 35..=41) = text.parse::<u16>()
    {
        return Ok(version);
    }
    bail!(
        "DEX version {} is not supported (035 to 041 are)",
        digits.escape_ascii()
    )
}
