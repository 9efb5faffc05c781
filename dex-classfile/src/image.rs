//! The JDK's module image, `lib/modules`: a perfect hash table from names to resources.
//!
//! After the header come a table of redirections, a table of location offsets, the locations, the
//! strings and the resources. A name is `/module/path`; `/packages/a.b` lists the modules that hold
//! a package.

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use dex_format::unit::Bytes;

use crate::{ClassFile, Error, Result};

const MAGIC: u32 = 0xcafe_dada;
const COMPRESSED_MAGIC: u32 = 0xcafe_fafa;
const HEADER_SIZE: usize = 28;
const COMPRESSED_HEADER_SIZE: usize = 29;
const HASH_MULTIPLIER: u32 = 0x0100_0193;
/// The most that one compressed resource may unpack to.
const MAX_UNPACKED: u64 = 1 << 30;

/// A module image. Opening one reads only its header.
pub struct ModuleImage {
    bytes: Bytes,
    table_length: usize,
    locations: usize,
    strings: usize,
    resources: usize,
}

/// The parts of an entry's name, as offsets into the strings, and where its content lies.
#[derive(Default)]
struct Location {
    module: usize,
    parent: usize,
    base: usize,
    extension: usize,
    offset: usize,
    compressed_size: usize,
    size: usize,
}

/// Part of the image, which it keeps alive.
struct Slice(Bytes, Range<usize>);

impl AsRef<[u8]> for Slice {
    fn as_ref(&self) -> &[u8] {
        &(*self.0).as_ref()[self.1.clone()]
    }
}

#[cold]
fn damaged() -> Error {
    Error::new("the JDK's module image is damaged")
}

fn word(data: &[u8], offset: usize) -> Result<u32> {
    data.get(offset..)
        .and_then(<[u8]>::first_chunk)
        .map(|bytes| u32::from_le_bytes(*bytes))
        .ok_or_else(damaged)
}

fn hash(name: &str, seed: u32) -> usize {
    (name.bytes().fold(seed, |hash, byte| {
        hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte)
    }) & 0x7fff_ffff) as usize
}

impl ModuleImage {
    /// Reads the header of an image.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not a little-endian module image of version 1, or are truncated.
    pub fn parse(bytes: Bytes) -> Result<ModuleImage> {
        let data = (*bytes).as_ref();
        if word(data, 0).ok() != Some(MAGIC) {
            return Err(Error::new("not a JDK module image"));
        }
        let version = word(data, 4)? >> 16;
        if version != 1 {
            return Err(Error::new(format!(
                "module image version {version} is not supported"
            )));
        }
        let table_length = word(data, 16)? as usize;
        let locations = HEADER_SIZE + 8 * table_length;
        let strings = locations + word(data, 20)? as usize;
        let resources = strings + word(data, 24)? as usize;
        if table_length == 0 || resources > data.len() {
            return Err(damaged());
        }
        Ok(ModuleImage {
            bytes,
            table_length,
            locations,
            strings,
            resources,
        })
    }

    /// The class file with this descriptor, from whichever module has it.
    ///
    /// # Errors
    ///
    /// This and every other lookup fails if the image is damaged.
    pub fn find_class(&self, descriptor: &str) -> Result<Option<Bytes>> {
        match descriptor
            .strip_prefix('L')
            .and_then(|name| name.strip_suffix(';'))
        {
            Some(name) if name.contains('/') => self.find_resource(&[name, ".class"].concat()),
            _ => Ok(None),
        }
    }

    /// The resource with a path such as `java/util/currency.data`, from whichever module has it.
    pub fn find_resource(&self, path: &str) -> Result<Option<Bytes>> {
        if let Some(found) = self.find_in_module("java.base", path)? {
            return Ok(Some(found));
        }
        let Some((package, _)) = path.rsplit_once('/') else {
            return Ok(None);
        };
        let Some(modules) = self.find_in_module("packages", &package.replace('/', "."))? else {
            return Ok(None);
        };
        for entry in (*modules).as_ref().chunks_exact(8) {
            if let Some(found) =
                self.find_in_module(self.string(word(entry, 4)? as usize)?, path)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The resource with this path in this module.
    pub fn find_in_module(&self, module: &str, path: &str) -> Result<Option<Bytes>> {
        self.find(&["/", module, "/", path].concat())
    }

    /// The names of the modules, sorted.
    pub fn modules(&self) -> Result<Vec<&str>> {
        let Some(children) = self.find("/modules")? else {
            return Ok(Vec::new());
        };
        let name = |offset| self.string(self.location(word(offset, 0)? as usize)?.base);
        let mut names = (*children)
            .as_ref()
            .chunks_exact(4)
            .map(name)
            .collect::<Result<Vec<_>>>()?;
        names.sort_unstable();
        Ok(names)
    }

    /// The classes that the modules offer as providers of `service`. Names are in the form `a/b/C`.
    pub fn providers(&self, service: &str) -> Result<Vec<String>> {
        let mut providers = Vec::new();
        for module in self.modules()? {
            if let Some(bytes) = self.find_in_module(module, "module-info.class")? {
                providers.extend(
                    ClassFile::parse(bytes)?
                        .providers(service)?
                        .into_iter()
                        .map(str::to_owned),
                );
            }
        }
        Ok(providers)
    }

    /// The name of every entry, as `/module/path`, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = Result<String>> {
        (0..self.table_length).map(|slot| self.name(&self.location_in_slot(slot)?))
    }

    fn data(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    fn find(&self, name: &str) -> Result<Option<Bytes>> {
        let bucket = hash(name, HASH_MULTIPLIER) % self.table_length;
        let slot = match word(self.data(), HEADER_SIZE + 4 * bucket)? as i32 {
            0 => return Ok(None),
            seed @ 1.. => hash(name, seed as u32) % self.table_length,
            slot => !slot as usize,
        };
        let location = self.location_in_slot(slot)?;
        if self.name(&location)? == name {
            self.content(&location).map(Some)
        } else {
            Ok(None)
        }
    }

    fn location_in_slot(&self, slot: usize) -> Result<Location> {
        self.location(word(self.data(), HEADER_SIZE + 4 * (self.table_length + slot))? as usize)
    }

    fn location(&self, offset: usize) -> Result<Location> {
        let mut rest = self
            .data()
            .get(self.locations + offset..self.strings)
            .ok_or_else(damaged)?;
        let mut location = Location::default();
        while let Some((&header @ 8.., tail)) = rest.split_first() {
            let (value, tail) = tail
                .split_at_checked(usize::from(header & 7) + 1)
                .ok_or_else(damaged)?;
            let value = value
                .iter()
                .fold(0, |value, &byte| value << 8 | usize::from(byte));
            match header >> 3 {
                1 => location.module = value,
                2 => location.parent = value,
                3 => location.base = value,
                4 => location.extension = value,
                5 => location.offset = value,
                6 => location.compressed_size = value,
                7 => location.size = value,
                _ => {}
            }
            rest = tail;
        }
        Ok(location)
    }

    fn string(&self, offset: usize) -> Result<&str> {
        let rest = self.data()[self.strings..self.resources]
            .get(offset..)
            .ok_or_else(damaged)?;
        std::ffi::CStr::from_bytes_until_nul(rest)
            .ok()
            .and_then(|text| text.to_str().ok())
            .ok_or_else(damaged)
    }

    fn name(&self, location: &Location) -> Result<String> {
        let mut name = String::with_capacity(96);
        for (before, offset, after) in [
            ("/", location.module, "/"),
            ("", location.parent, "/"),
            ("", location.base, ""),
            (".", location.extension, ""),
        ] {
            let part = self.string(offset)?;
            if !part.is_empty() {
                name.extend([before, part, after]);
            }
        }
        Ok(name)
    }

    fn content(&self, location: &Location) -> Result<Bytes> {
        let is_compressed = location.compressed_size != 0;
        let start = self.resources.saturating_add(location.offset);
        let range = start..start.saturating_add(if is_compressed {
            location.compressed_size
        } else {
            location.size
        });
        let stored = self.data().get(range.clone()).ok_or_else(damaged)?;
        if !is_compressed {
            return Ok(Arc::new(Slice(self.bytes.clone(), range)));
        }
        if word(stored, 0)? != COMPRESSED_MAGIC {
            return Err(damaged());
        }
        let method = self.string(word(stored, 20)? as usize)?;
        if method != "zip" {
            return Err(Error::new(format!(
                "the JDK's module image is compressed with {method}, which is not supported"
            )));
        }
        let packed = stored.get(COMPRESSED_HEADER_SIZE..).ok_or_else(damaged)?;
        let mut unpacked = Vec::new();
        flate2::bufread::ZlibDecoder::new(packed)
            .take(MAX_UNPACKED)
            .read_to_end(&mut unpacked)
            .map_err(|_| damaged())?;
        if unpacked.len() == location.size {
            Ok(Arc::new(unpacked))
        } else {
            Err(damaged())
        }
    }
}
