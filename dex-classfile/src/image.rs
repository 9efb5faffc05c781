//! The JDK's module image, `lib/modules`: a perfect hash table from names to resources.
//!
//! After the header come a table of redirections, a table of location offsets, the locations, the
//! strings and the resources. A name is `/module/path`; `/packages/a.b` lists the modules that hold
//! a package.

use std::ffi::CStr;
use std::io::Read;
use std::sync::Arc;

use dex_format::unit::{Bytes, part_of};
use dex_format::{bail, descriptor};

use crate::{ClassFile, Error, Result};

const MAGIC: u32 = 0xcafe_dada;
const COMPRESSED_MAGIC: u32 = 0xcafe_fafa;
const HEADER_SIZE: usize = 28;
const COMPRESSED_HEADER_SIZE: usize = 29;
const HASH_MULTIPLIER: u32 = 0x0100_0193;
/// A class file's major version is that of Java plus this.
const CLASS_VERSION_OFFSET: u16 = 44;
/// The most that one compressed resource may unpack to.
const MAX_UNPACKED: u64 = 1 << 30;

/// A module image. Opening one reads only its header.
pub struct ModuleImage {
    bytes: Bytes,
    table_length: usize,
    /// Where each section starts. `parse` has checked that they lie in order within the image.
    locations: usize,
    strings: usize,
    resources: usize,
}

/// The parts of an entry's name, as offsets into the strings, and where its content lies.
#[derive(Default)]
struct ImageLocation {
    module: usize,
    parent: usize,
    base: usize,
    extension: usize,
    offset: usize,
    compressed_size: usize,
    size: usize,
}

#[cold]
fn damaged() -> Error {
    Error::new("the JDK's module image is damaged")
}

fn word(data: &[u8], offset: usize) -> Result<u32> {
    let rest = data.get(offset..).ok_or_else(damaged)?;
    let bytes = rest.first_chunk().ok_or_else(damaged)?;
    Ok(u32::from_le_bytes(*bytes))
}

fn hash(name: &str, seed: u32) -> usize {
    let mut hash = seed;
    for byte in name.bytes() {
        hash = hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte);
    }
    (hash & 0x7fff_ffff) as usize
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
            bail!("not a JDK module image");
        }
        let version = word(data, 4)? >> 16;
        if version != 1 {
            bail!("module image version {version} is not supported");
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

    /// The version of Java that the library was compiled for, such as 17.
    ///
    /// # Errors
    ///
    /// Fails if the image is damaged, or compressed in a way that is not supported.
    pub fn java_version(&self) -> Result<u16> {
        let object = self.find_in_module("java.base", "java/lang/Object.class")?;
        let object = object.ok_or_else(damaged)?;
        let Some(&[_, _, _, _, _, _, high, low]) = (*object).as_ref().first_chunk() else {
            return Err(damaged());
        };
        Ok(u16::from_be_bytes([high, low]).saturating_sub(CLASS_VERSION_OFFSET))
    }

    /// The class file with this descriptor, from whichever module has it.
    ///
    /// # Errors
    ///
    /// This and every other lookup fails if the image is damaged.
    pub fn find_class(&self, descriptor: &str) -> Result<Option<Bytes>> {
        match descriptor::class_name(descriptor) {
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
        // The second word of each entry is a module's name.
        for entry in (*modules).as_ref().chunks_exact(8) {
            let module = self.string(word(entry, 4)? as usize)?;
            if let Some(found) = self.find_in_module(module, path)? {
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
        let mut names = Vec::new();
        for child in (*children).as_ref().chunks_exact(4) {
            let location = self.location(word(child, 0)? as usize)?;
            names.push(self.string(location.base)?);
        }
        names.sort_unstable();
        Ok(names)
    }

    /// The classes that the modules offer as providers of `service`. Names are in the form `a/b/C`.
    pub fn providers(&self, service: &str) -> Result<Vec<String>> {
        let mut providers = Vec::new();
        for module in self.modules()? {
            if let Some(bytes) = self.find_in_module(module, "module-info.class")? {
                let module_info = ClassFile::parse(bytes)?;
                for provider in module_info.providers(service)? {
                    providers.push(provider.to_owned());
                }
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
        // A redirection is the seed of a second hash if it is positive, and else a slot, inverted.
        let redirection = word(self.data(), HEADER_SIZE + 4 * bucket)? as i32;
        let slot = match redirection {
            0 => return Ok(None),
            seed @ 1.. => hash(name, seed as u32) % self.table_length,
            inverted => !inverted as usize,
        };
        // A name that the image lacks leads to some other name's slot.
        let location = self.location_in_slot(slot)?;
        if self.name(&location)? == name {
            self.content(&location).map(Some)
        } else {
            Ok(None)
        }
    }

    fn location_in_slot(&self, slot: usize) -> Result<ImageLocation> {
        let entry = HEADER_SIZE + 4 * (self.table_length + slot);
        let offset = word(self.data(), entry)?;
        self.location(offset as usize)
    }

    fn location(&self, offset: usize) -> Result<ImageLocation> {
        let start = self.locations + offset;
        let mut rest = self.data().get(start..self.strings).ok_or_else(damaged)?;
        let mut location = ImageLocation::default();
        // Each part starts with its kind in five bits and its length in three. Kind 0 is the end.
        while let Some((&header @ 8.., tail)) = rest.split_first() {
            let length = usize::from(header & 7) + 1;
            let (bytes, tail) = tail.split_at_checked(length).ok_or_else(damaged)?;
            let mut value = 0;
            for &byte in bytes {
                value = value << 8 | usize::from(byte);
            }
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
        let strings = &self.data()[self.strings..self.resources];
        let rest = strings.get(offset..).ok_or_else(damaged)?;
        let text = CStr::from_bytes_until_nul(rest).map_err(|_| damaged())?;
        text.to_str().map_err(|_| damaged())
    }

    fn name(&self, location: &ImageLocation) -> Result<String> {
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

    fn content(&self, location: &ImageLocation) -> Result<Bytes> {
        let is_compressed = location.compressed_size != 0;
        let stored_size = if is_compressed {
            location.compressed_size
        } else {
            location.size
        };
        let start = self.resources.saturating_add(location.offset);
        let range = start..start.saturating_add(stored_size);
        let stored = self.data().get(range.clone()).ok_or_else(damaged)?;
        if is_compressed {
            self.decompress(stored, location.size)
        } else {
            Ok(part_of(&self.bytes, range))
        }
    }

    fn decompress(&self, stored: &[u8], size: usize) -> Result<Bytes> {
        if word(stored, 0)? != COMPRESSED_MAGIC {
            return Err(damaged());
        }
        let method = self.string(word(stored, 20)? as usize)?;
        if method != "zip" {
            bail!("the JDK's module image is compressed with {method}, which is not supported");
        }
        let packed = stored.get(COMPRESSED_HEADER_SIZE..).ok_or_else(damaged)?;
        let mut unpacked = Vec::new();
        let mut decoder = flate2::bufread::ZlibDecoder::new(packed).take(MAX_UNPACKED);
        decoder.read_to_end(&mut unpacked).map_err(|_| damaged())?;
        if unpacked.len() == size {
            Ok(Arc::new(unpacked))
        } else {
            Err(damaged())
        }
    }
}
