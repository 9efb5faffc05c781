//! ZIP archives, read as Android reads them.
//!
//! General ZIP libraries refuse what Android installs: a false "encrypted" flag, an unknown
//! compression method, a local header that disagrees with the directory. Here the central directory
//! alone decides.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use flate2::{Decompress, FlushDecompress, Status};

use crate::cursor::{Cursor, u16_in, u32_in};
use crate::error::bail;
use crate::unit::Bytes;
use crate::{Error, Result, limits};

const STORED: u16 = 0;
const DEFLATED: u16 = 8;
const ENCRYPTED: u16 = 1;
/// No deflate stream expands by more than this.
const DEFLATE_RATIO: u64 = 1032;

/// A ZIP archive. Clones share it.
#[derive(Clone)]
pub struct Archive {
    directory: Arc<Directory>,
    /// The folder that entry names are relative to: a module's `root/` in an app bundle, and
    /// otherwise empty.
    root: Arc<str>,
}

struct Directory {
    name: Box<str>,
    bytes: Bytes,
    /// All the entries' names, end to end.
    names: String,
    entries: Vec<Entry>,
    /// Positions in `entries`, sorted by name.
    sorted: OnceLock<Box<[u32]>>,
}

#[derive(Clone)]
pub(super) struct Entry {
    name: Range<usize>,
    flags: u16,
    method: u16,
    crc: u32,
    packed: u64,
    pub size: u64,
    header: u64,
}

/// Part of some other bytes.
struct Slice(Bytes, Range<usize>);

impl AsRef<[u8]> for Slice {
    fn as_ref(&self) -> &[u8] {
        &(*self.0).as_ref()[self.1.clone()]
    }
}

impl Archive {
    /// Reads the archive's directory. `name` is for messages.
    ///
    /// # Errors
    ///
    /// If the directory is missing or damaged.
    pub fn parse(name: &str, bytes: Bytes) -> Result<Archive> {
        let (names, entries) = read_directory((*bytes).as_ref()).map_err(|error| {
            Error::new(format!(
                "{name}: the ZIP archive is truncated or damaged: {error}"
            ))
        })?;
        let directory = Directory {
            name: name.into(),
            bytes,
            names,
            entries,
            sorted: OnceLock::new(),
        };
        Ok(Archive {
            directory: Arc::new(directory),
            root: "".into(),
        })
    }

    /// Where the archive came from, such as `app.xapk!base.apk`.
    pub fn name(&self) -> &str {
        &self.directory.name
    }

    /// The names of the entries, in the archive's order. Those of folders end with a slash.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries()
            .filter_map(|(name, _)| name.strip_prefix(&*self.root))
    }

    /// Whether there is an entry of this name.
    pub fn contains(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The contents of the first entry of this name, if there is one.
    ///
    /// # Errors
    ///
    /// If the entry is damaged, really is encrypted, or is larger than [`limits::UNPACKED_BYTES`].
    pub fn read(&self, name: &str) -> Result<Option<Bytes>> {
        let Some(entry) = self.find(name) else {
            return Ok(None);
        };
        let bytes = self.unpack(entry)?;
        if zlib_rs::crc32::crc32(0, (*bytes).as_ref()) != entry.crc {
            bail!(
                "{}: {}",
                self.path_of(entry),
                entry.fault("its CRC does not match")
            );
        }
        Ok(Some(bytes))
    }

    pub(super) fn rooted_at(&self, root: &str) -> Archive {
        Archive {
            directory: self.directory.clone(),
            root: root.into(),
        }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.directory
            .entries
            .iter()
            .map(|entry| (self.name_of(entry), entry))
    }

    fn name_of(&self, entry: &Entry) -> &str {
        &self.directory.names[entry.name.clone()]
    }

    pub(super) fn path_of(&self, entry: &Entry) -> String {
        format!("{}!{}", self.name(), self.name_of(entry).escape_debug())
    }

    fn find(&self, name: &str) -> Option<&Entry> {
        let entries = &self.directory.entries;
        let name_at = |position: u32| self.name_of(&entries[position as usize]);
        let sorted = self.directory.sorted.get_or_init(|| {
            let mut positions: Box<[u32]> = (0..entries.len() as u32).collect();
            positions.sort_by_key(|&position| name_at(position));
            positions
        });
        let name = [&*self.root, name].concat();
        let first = *sorted.get(sorted.partition_point(|&position| name_at(position) < &name))?;
        (name_at(first) == name).then(|| &entries[first as usize])
    }

    /// The contents of an entry, without checking its CRC. A stored entry is not copied.
    pub(super) fn unpack(&self, entry: &Entry) -> Result<Bytes> {
        self.try_unpack(entry)
            .map_err(|error| Error::new(format!("{}: {error}", self.path_of(entry))))
    }

    fn try_unpack(&self, entry: &Entry) -> Result<Bytes> {
        if entry.size > limits::UNPACKED_BYTES {
            bail!(
                "its {} bytes pass the limit of {} for unpacked size",
                entry.size,
                limits::UNPACKED_BYTES
            );
        }
        let whole = &self.directory.bytes;
        let mut cursor = Cursor::new((**whole).as_ref(), entry.header as usize);
        let Some(header) = cursor
            .rest()
            .first_chunk::<30>()
            .filter(|header| header.starts_with(b"PK\x03\x04"))
        else {
            bail!("the entry is damaged: its header is missing");
        };
        cursor.position += 30 + usize::from(u16_in(header, 26)) + usize::from(u16_in(header, 28));
        let start = cursor.position;

        if entry.method != STORED {
            let packed = &cursor.rest()[..cursor.rest().len().min(entry.packed as usize)];
            if let Some(bytes) = inflate(packed, entry.size) {
                return Ok(Arc::new(bytes));
            }
            if entry.method == DEFLATED {
                return Err(entry.fault("it does not inflate to its stated size"));
            }
            // A made-up method may also hide a stored entry.
            if cursor
                .rest()
                .get(..entry.size as usize)
                .map(|bytes| zlib_rs::crc32::crc32(0, bytes))
                != Some(entry.crc)
            {
                return Err(entry.fault(&format!(
                    "compression method {} is not supported",
                    entry.method
                )));
            }
        } else if entry.flags & ENCRYPTED != 0 && entry.packed == entry.size + 12 {
            return Err(entry.fault("its stated sizes differ"));
        }
        if cursor.take(entry.size as usize).is_err() || start > (**whole).as_ref().len() {
            bail!("the entry runs past the end of the archive");
        }
        Ok(Arc::new(Slice(whole.clone(), start..cursor.position)))
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Archive")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

impl Entry {
    /// Why the entry cannot be read. Its "encrypted" flag is believed only now.
    fn fault(&self, reason: &str) -> Error {
        if self.flags & ENCRYPTED != 0 {
            Error::new("the entry is encrypted; unpack the archive with its password first")
        } else {
            Error::new(format!("the entry cannot be read: {reason}"))
        }
    }
}

fn inflate(packed: &[u8], size: u64) -> Option<Vec<u8>> {
    if size > (packed.len() as u64 + 1) * DEFLATE_RATIO {
        return None;
    }
    // The spare byte shows up a stream that is longer than it says.
    let mut bytes = vec![0; size as usize + 1];
    let mut inflater = Decompress::new(false);
    let status = inflater
        .decompress(packed, &mut bytes, FlushDecompress::Finish)
        .ok()?;
    bytes.pop();
    (status == Status::StreamEnd && inflater.total_out() == size).then_some(bytes)
}

/// The position of the record that ends an archive. A comment of up to 64 KiB may follow it.
pub(super) fn find_end(data: &[u8]) -> Option<usize> {
    let last = data.len().checked_sub(22)?;
    (last.saturating_sub(0xffff)..=last)
        .rev()
        .find(|&at| data[at..].starts_with(b"PK\x05\x06"))
}

fn read_directory(data: &[u8]) -> Result<(String, Vec<Entry>)> {
    let Some(end) = find_end(data) else {
        bail!("its directory is missing")
    };
    let mut cursor = Cursor::new(data, end + 12);
    let (mut size, mut offset) = (u64::from(cursor.u32()?), u64::from(cursor.u32()?));
    let mut directory_end = end as u64;
    if end >= 20 && data[end - 20..].starts_with(b"PK\x06\x07") {
        directory_end = Cursor::new(data, end - 12).u64()?;
        let mut cursor = Cursor::new(data, directory_end as usize);
        if !cursor.take(40)?.starts_with(b"PK\x06\x06") {
            bail!("its ZIP64 record is missing");
        }
        (size, offset) = (cursor.u64()?, cursor.u64()?);
    }
    let Some(gap) = directory_end
        .checked_sub(size)
        .and_then(|start| start.checked_sub(offset))
    else {
        bail!("its directory lies outside the file");
    };
    // Something put in front of the archive, such as a launcher script, shifts all its offsets.
    let shift = if data[offset as usize..].starts_with(b"PK\x01\x02") {
        0
    } else {
        gap
    };

    let mut cursor = Cursor::new(
        &data[..(offset + shift + size) as usize],
        (offset + shift) as usize,
    );
    let (mut names, mut entries) = (String::new(), Vec::new());
    while !cursor.rest().is_empty() {
        let record = &cursor.records::<46>(1)?[0];
        if !record.starts_with(b"PK\x01\x02") {
            bail!("entry {} of its directory has no signature", entries.len());
        }
        let start = names.len();
        names.push_str(&String::from_utf8_lossy(
            cursor.take(u16_in(record, 28).into())?,
        ));
        let mut entry = Entry {
            name: start..names.len(),
            flags: u16_in(record, 8),
            method: u16_in(record, 10),
            crc: u32_in(record, 16),
            packed: u32_in(record, 20).into(),
            size: u32_in(record, 24).into(),
            header: u32_in(record, 42).into(),
        };
        let extra = cursor.take(u16_in(record, 30).into())?;
        cursor.take(u16_in(record, 32).into())?;
        for field in [&mut entry.size, &mut entry.packed, &mut entry.header]
            .into_iter()
            .filter(|field| **field == u64::from(u32::MAX))
            .zip(zip64_fields(extra))
        {
            *field.0 = field.1;
        }
        entry.header = entry.header.saturating_add(shift);
        entries.push(entry);
    }
    Ok((names, entries))
}

/// The 64-bit numbers that stand in for an entry's overflowed ones.
fn zip64_fields(extra: &[u8]) -> impl Iterator<Item = u64> {
    let mut cursor = Cursor::new(extra, 0);
    let blocks = std::iter::from_fn(move || {
        let (id, length) = (cursor.u16().ok()?, cursor.u16().ok()?);
        Some((id, cursor.take(length.into()).ok()?))
    });
    blocks
        .filter(|&(id, _)| id == 1)
        .flat_map(|(_, block)| block.as_chunks().0)
        .copied()
        .map(u64::from_le_bytes)
}
