//! The central directory of a ZIP archive: where it is, and what it says of each entry.

use std::ops::Range;

use crate::cursor::{ByteCursor, u16_in, u32_in};
use crate::{Result, bail};

const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";
const ENTRY_BYTES: usize = 46;
const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const END_BYTES: usize = 22;
const ZIP64_END_SIGNATURE: &[u8] = b"PK\x06\x06";
const ZIP64_COUNT_OFFSET: usize = 32;
const ZIP64_LOCATOR_SIGNATURE: &[u8] = b"PK\x06\x07";
const ZIP64_LOCATOR_BYTES: usize = 20;
const ZIP64_EXTRA_ID: u16 = 1;

pub(super) struct ZipListing {
    /// All the entries' names, end to end.
    pub names: String,
    pub entries: Vec<ZipEntry>,
    /// Whether a further record follows those that the archive counts.
    pub has_uncounted: bool,
}

/// What the directory claims about an entry.
#[derive(Clone)]
pub struct ZipEntry {
    /// A part of [`ZipListing::names`].
    pub(super) name: Range<usize>,
    pub(super) flags: u16,
    /// How it is compressed.
    pub method: u16,
    /// When it was changed, in the format of MS-DOS: the date in the high half.
    pub modified: u32,
    /// The CRC-32 of the contents.
    pub crc: u32,
    /// The size in the archive.
    pub packed: u64,
    /// The size once unpacked.
    pub size: u64,
    /// The position of the local header in the file.
    pub(super) header: u64,
}

/// Where the directory lies, which is within the file.
struct DirectoryPlace {
    range: Range<usize>,
    /// What to add to each offset that the archive states.
    shift: u64,
    /// How many of its records count.
    count: u64,
}

/// The position of the record that ends an archive. A comment of up to 64 KiB may follow it.
pub(super) fn find_end(data: &[u8]) -> Option<usize> {
    let last = data.len().checked_sub(END_BYTES)?;
    let first = last.saturating_sub(0xffff);
    (first..=last).rfind(|&at| data[at..].starts_with(END_SIGNATURE))
}

/// The position of the ZIP64 record that goes with the end record at `end`.
fn find_zip64_end(data: &[u8], end: usize) -> Option<usize> {
    let locator = end.checked_sub(ZIP64_LOCATOR_BYTES)?;
    if !data[locator..].starts_with(ZIP64_LOCATOR_SIGNATURE) {
        return None;
    }
    let record = ByteCursor::new(data, locator + 8).u64().ok()? as usize;
    let is_there = data.get(record..)?.starts_with(ZIP64_END_SIGNATURE);
    is_there.then_some(record)
}

fn locate(data: &[u8]) -> Result<DirectoryPlace> {
    let Some(end) = find_end(data) else {
        bail!("its directory is missing")
    };
    let mut cursor = ByteCursor::new(data, end + 10);
    let mut count = u64::from(cursor.u16()?);
    let mut size = u64::from(cursor.u32()?);
    let mut offset = u64::from(cursor.u32()?);
    let mut directory_end = end as u64;
    // Otherwise, what looks like a ZIP64 locator is the end of the last record.
    let has_overflowed = count == u16::MAX.into() || [size, offset].contains(&u32::MAX.into());
    if has_overflowed && let Some(record) = find_zip64_end(data, end) {
        let mut cursor = ByteCursor::new(data, record + ZIP64_COUNT_OFFSET);
        count = cursor.u64()?;
        size = cursor.u64()?;
        offset = cursor.u64()?;
        directory_end = record as u64;
    }
    // A record has been read at `directory_end`, so whatever ends before it is within the file.
    let stated_end = offset.checked_add(size);
    let Some(gap) = stated_end.and_then(|stated_end| directory_end.checked_sub(stated_end)) else {
        bail!("its directory lies outside the file");
    };
    // Something put in front of the archive, such as a launcher script, shifts all its offsets.
    let is_where_stated = data[offset as usize..].starts_with(ENTRY_SIGNATURE);
    let shift = if is_where_stated { 0 } else { gap };
    let start = (offset + shift) as usize;
    Ok(DirectoryPlace {
        range: start..start + size as usize,
        shift,
        count,
    })
}

pub(super) fn read(data: &[u8]) -> Result<ZipListing> {
    let DirectoryPlace {
        range,
        shift,
        count,
    } = locate(data)?;
    let mut cursor = ByteCursor::new(&data[..range.end], range.start);
    let mut names = String::new();
    let mut entries = Vec::new();
    while (entries.len() as u64) < count && !cursor.rest().is_empty() {
        let record = &cursor.records::<ENTRY_BYTES>(1)?[0];
        if !record.starts_with(ENTRY_SIGNATURE) {
            bail!("entry {} of its directory has no signature", entries.len());
        }
        let name = cursor.take(u16_in(record, 28).into())?;
        let extra = cursor.take(u16_in(record, 30).into())?;
        let _comment = cursor.take(u16_in(record, 32).into())?;

        let start = names.len();
        names.push_str(&String::from_utf8_lossy(name));
        let mut entry = ZipEntry {
            name: start..names.len(),
            flags: u16_in(record, 8),
            method: u16_in(record, 10),
            modified: u32_in(record, 12),
            crc: u32_in(record, 16),
            packed: u32_in(record, 20).into(),
            size: u32_in(record, 24).into(),
            header: u32_in(record, 42).into(),
        };
        let mut wide_values = zip64_fields(extra);
        for field in [&mut entry.size, &mut entry.packed, &mut entry.header] {
            let has_overflowed = *field == u64::from(u32::MAX);
            if has_overflowed && let Some(value) = wide_values.next() {
                *field = value;
            }
        }
        entry.header = entry.header.saturating_add(shift);
        entries.push(entry);
    }
    let has_uncounted = cursor.rest().starts_with(ENTRY_SIGNATURE);
    Ok(ZipListing {
        names,
        entries,
        has_uncounted,
    })
}

/// The 64-bit numbers that stand in for an entry's overflowed ones.
fn zip64_fields(extra: &[u8]) -> impl Iterator<Item = u64> {
    let mut cursor = ByteCursor::new(extra, 0);
    let blocks = std::iter::from_fn(move || {
        let id = cursor.u16().ok()?;
        let length = cursor.u16().ok()?;
        let block = cursor.take(length.into()).ok()?;
        Some((id, block))
    });
    let zip64_blocks = blocks.filter(|&(id, _)| id == ZIP64_EXTRA_ID);
    let fields = zip64_blocks.flat_map(|(_, block)| block.as_chunks().0);
    fields.copied().map(u64::from_le_bytes)
}
