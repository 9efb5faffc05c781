//! ZIP archives, read as Android reads them.
//!
//! General ZIP libraries refuse what Android installs: a false "encrypted" flag, an unknown
//! compression method, a local header that disagrees with the directory. Here the central directory
//! alone decides.

use std::fmt;
use std::sync::{Arc, OnceLock};

use flate2::{Decompress, FlushDecompress, Status};

use super::directory::{self, ZipEntry, ZipListing};
use crate::bail;
use crate::cursor::{ByteCursor, u16_in};
use crate::unit::{Bytes, part_of};
use crate::{Error, Result, limits};

const STORED: u16 = 0;
const DEFLATED: u16 = 8;
const ENCRYPTED: u16 = 1;
const LOCAL_HEADER_SIGNATURE: &[u8] = b"PK\x03\x04";
const LOCAL_HEADER_BYTES: usize = 30;
/// What encryption adds in front of an entry's data.
const ENCRYPTION_HEADER_BYTES: u64 = 12;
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
    entries: Vec<ZipEntry>,
    has_uncounted: bool,
    /// Positions in `entries`, sorted by name.
    sorted: OnceLock<Box<[u32]>>,
}

impl Archive {
    /// Reads the archive's directory. `name` is for messages.
    ///
    /// # Errors
    ///
    /// If the directory is missing or damaged.
    pub fn parse(name: &str, bytes: Bytes) -> Result<Archive> {
        let listing = directory::read((*bytes).as_ref());
        let ZipListing {
            names,
            entries,
            has_uncounted,
        } = listing.map_err(|error| {
            Error::new(format!(
                "{name}: the ZIP archive is truncated or damaged: {error}"
            ))
        })?;
        let directory = Directory {
            name: name.into(),
            bytes,
            names,
            entries,
            has_uncounted,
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

    /// The contents of the first entry of this name, if there is one. As on Android, its CRC is not
    /// checked.
    ///
    /// # Errors
    ///
    /// If the entry is damaged, really is encrypted, or is larger than [`limits::UNPACKED_BYTES`].
    pub fn read(&self, name: &str) -> Result<Option<Bytes>> {
        self.find(name).map(|entry| self.unpack(entry)).transpose()
    }

    /// Whether the directory has more records than the archive counts. They are not entries.
    pub(super) fn has_uncounted_records(&self) -> bool {
        self.directory.has_uncounted
    }

    /// The whole file.
    pub(crate) fn bytes(&self) -> &[u8] {
        (*self.directory.bytes).as_ref()
    }

    pub(super) fn rooted_at(&self, root: &str) -> Archive {
        Archive {
            directory: self.directory.clone(),
            root: root.into(),
        }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&str, &ZipEntry)> {
        let entries = &self.directory.entries;
        entries.iter().map(|entry| (self.name_of(entry), entry))
    }

    fn name_of(&self, entry: &ZipEntry) -> &str {
        &self.directory.names[entry.name.clone()]
    }

    pub(super) fn path_of(&self, entry: &ZipEntry) -> String {
        format!("{}!{}", self.name(), self.name_of(entry).escape_debug())
    }

    /// The first entry of this name.
    pub fn find(&self, name: &str) -> Option<&ZipEntry> {
        let entries = &self.directory.entries;
        let name_at = |position: u32| self.name_of(&entries[position as usize]);
        let sorted = self.directory.sorted.get_or_init(|| {
            let mut positions: Box<[u32]> = (0..entries.len() as u32).collect();
            // The sort is stable, so of entries with one name the first stays first.
            positions.sort_by_key(|&position| name_at(position));
            positions
        });
        let name = [&*self.root, name].concat();
        let rank = sorted.partition_point(|&position| name_at(position) < &name);
        let first = &entries[*sorted.get(rank)? as usize];
        (self.name_of(first) == name).then_some(first)
    }

    /// The contents of an entry. A stored entry is not copied.
    pub(super) fn unpack(&self, entry: &ZipEntry) -> Result<Bytes> {
        self.try_unpack(entry)
            .map_err(|error| Error::new(format!("{}: {error}", self.path_of(entry))))
    }

    fn try_unpack(&self, entry: &ZipEntry) -> Result<Bytes> {
        if entry.size > limits::UNPACKED_BYTES {
            bail!(
                "its {} bytes pass the limit of {} for unpacked size",
                entry.size,
                limits::UNPACKED_BYTES
            );
        }
        let whole = &self.directory.bytes;
        let data = (**whole).as_ref();
        let start = data_start(data, entry)?;
        let rest = ByteCursor::new(data, start).rest();
        let as_stored = rest.get(..entry.size as usize);
        let is_plain_as_stored =
            || as_stored.is_some_and(|bytes| zlib_rs::crc32::crc32(0, bytes) == entry.crc);
        let has_room_for_encryption = entry.packed == entry.size + ENCRYPTION_HEADER_BYTES;

        if entry.method != STORED {
            let packed = &rest[..rest.len().min(entry.packed as usize)];
            if let Some(bytes) = inflate(packed, entry.size) {
                return Ok(Arc::new(bytes));
            }
            if entry.method == DEFLATED {
                return Err(entry.fault("it does not inflate to its stated size"));
            }
            // A made-up method may also hide a stored entry.
            if !is_plain_as_stored() {
                let reason = format!("compression method {} is not supported", entry.method);
                return Err(entry.fault(&reason));
            }
        } else if entry.claims_encryption() && has_room_for_encryption && !is_plain_as_stored() {
            return Err(entry.fault("its stated sizes differ"));
        }
        if as_stored.is_none() || start > data.len() {
            bail!("the entry runs past the end of the archive");
        }
        Ok(part_of(whole, start..start + entry.size as usize))
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Archive")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

impl ZipEntry {
    fn claims_encryption(&self) -> bool {
        self.flags & ENCRYPTED != 0
    }

    /// Why the entry cannot be read. Its "encrypted" flag is believed only now.
    fn fault(&self, reason: &str) -> Error {
        if self.claims_encryption() {
            Error::new("the entry is encrypted; unpack the archive with its password first")
        } else {
            Error::new(format!("the entry cannot be read: {reason}"))
        }
    }
}

/// Where an entry's data starts: after its local header, of which only the lengths are believed.
fn data_start(data: &[u8], entry: &ZipEntry) -> Result<usize> {
    let offset = entry.header as usize;
    let rest = ByteCursor::new(data, offset).rest();
    match rest.first_chunk::<LOCAL_HEADER_BYTES>() {
        Some(header) if header.starts_with(LOCAL_HEADER_SIGNATURE) => {
            let name_length = usize::from(u16_in(header, 26));
            let extra_length = usize::from(u16_in(header, 28));
            Ok(offset + LOCAL_HEADER_BYTES + name_length + extra_length)
        }
        _ => bail!("the entry is damaged: its header is missing"),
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
    let has_stated_size = status == Status::StreamEnd && inflater.total_out() == size;
    has_stated_size.then_some(bytes)
}
