//! `resources.arsc`. Opening it only lists its chunks; an entry is read when it is asked for.

use super::chunk::{Chunk, STRING_POOL};
use super::config::{Config, Device, Rank};
use super::strings::StringPool;
use crate::cursor::ByteCursor;
use crate::unit::Bytes;
use crate::{Result, bail};

const TABLE: u16 = 0x0002;
const PACKAGE: u16 = 0x0200;
const TYPE: u16 = 0x0201;
const PACKAGE_NAME_UNITS: u32 = 128;

const IS_SPARSE: u8 = 1;
const HAS_SHORT_OFFSETS: u8 = 2;
const IS_BAG: u16 = 1;
const IS_COMPACT: u16 = 8;

/// A value, as `android.util.TypedValue` has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypedValue {
    /// One of that class's `TYPE_` constants.
    pub kind: u8,
    /// The number, the resource that is referred to, or the index of the string.
    pub data: u32,
}

impl TypedValue {
    pub(super) const NULL: TypedValue = TypedValue { kind: 0, data: 0 };
    /// The kind of a string.
    pub const STRING: u8 = 3;

    pub(super) fn read(cursor: &mut ByteCursor) -> Result<TypedValue> {
        let _size_and_padding = cursor.take(3)?;
        let kind = cursor.u8()?;
        let data = cursor.u32()?;
        Ok(TypedValue { kind, data })
    }
}

/// What a variant of a resource holds.
pub enum Content {
    /// One value.
    Single(TypedValue),
    /// The items of an array, plurals or a style, each with its key.
    Bag(Vec<(u32, TypedValue)>),
}

/// The variant of a resource that a device takes.
pub struct Resource {
    /// The position of the table that has it, and so its strings.
    pub table: usize,
    /// Whether another device might take another.
    pub has_alternatives: bool,
    /// What it holds.
    pub content: Content,
}

/// The resources of one APK.
pub struct ResourceTable {
    bytes: Bytes,
    strings: StringPool,
    packages: Vec<ResourcePackage>,
}

struct ResourcePackage {
    id: u8,
    name: String,
    type_names: StringPool,
    /// What the number of the first type is above 1.
    type_offset: u32,
    keys: StringPool,
    types: Vec<Variants>,
}

/// The entries of one type for one configuration.
struct Variants {
    chunk: Chunk,
    type_id: u8,
    flags: u8,
    count: u32,
    /// The position in the file that the entries' offsets count from.
    entries: usize,
    config: Config,
}

/// An entry that has been found, and not yet read.
struct Entry<'a> {
    package: &'a ResourcePackage,
    variants: &'a Variants,
    position: usize,
}

impl ResourceTable {
    /// # Errors
    ///
    /// If its chunks are damaged.
    pub fn parse(bytes: Bytes) -> Result<ResourceTable> {
        let data = (*bytes).as_ref();
        let whole = Chunk::at(data, 0)?;
        if whole.kind != TABLE {
            bail!("it is not a resource table");
        }
        let mut strings = None;
        let mut packages = Vec::new();
        for chunk in whole.children(data) {
            let chunk = chunk?;
            match chunk.kind {
                STRING_POOL if strings.is_none() => strings = Some(StringPool::parse(data, chunk)?),
                PACKAGE => packages.push(ResourcePackage::parse(data, chunk)?),
                _ => {}
            }
        }
        let Some(strings) = strings else {
            bail!("the resource table has no pool of strings");
        };
        Ok(ResourceTable {
            bytes,
            strings,
            packages,
        })
    }

    /// The variant of a resource, in any of the tables, that suits a device best.
    ///
    /// # Errors
    ///
    /// If its entry is damaged.
    pub fn choose(tables: &[ResourceTable], id: u32, device: &Device) -> Result<Option<Resource>> {
        let mut best: Option<(Rank, usize, Entry)> = None;
        let mut variant_count = 0;
        for (position, table) in tables.iter().enumerate() {
            for entry in table.entries(id) {
                variant_count += 1;
                let Some(rank) = entry.variants.config.rank(device) else {
                    continue;
                };
                if best.as_ref().is_none_or(|(to_beat, ..)| rank > *to_beat) {
                    best = Some((rank, position, entry));
                }
            }
        }
        let Some((_, table, entry)) = best else {
            return Ok(None);
        };
        Ok(Some(Resource {
            table,
            has_alternatives: variant_count > 1,
            content: entry.content(tables[table].data())?,
        }))
    }

    /// The string that a value refers to.
    ///
    /// # Errors
    ///
    /// If it is not there, or is damaged.
    pub fn string(&self, index: u32) -> Result<Vec<u16>> {
        self.strings.get(self.data(), index)
    }

    /// The package, type and name of a resource.
    ///
    /// # Errors
    ///
    /// If its entry is damaged.
    pub fn name(&self, id: u32) -> Result<Option<[String; 3]>> {
        let data = self.data();
        let Some(entry) = self.entries(id).next() else {
            return Ok(None);
        };
        let package = entry.package;
        let type_index = package.type_index(entry.variants);
        let type_name = package.type_names.get(data, type_index)?;
        let key = package.keys.get(data, entry.key(data)?)?;
        Ok(Some([
            package.name.clone(),
            String::from_utf16_lossy(&type_name),
            String::from_utf16_lossy(&key),
        ]))
    }

    /// The number of the resource with this package, type and name.
    pub fn id(&self, package: &str, type_name: &str, name: &str) -> Option<u32> {
        let mut named = self.packages.iter().filter(|found| found.name == package);
        named.find_map(|package| package.id_of(self.data(), type_name, name))
    }

    fn data(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    fn entries(&self, id: u32) -> impl Iterator<Item = Entry<'_>> {
        let [package_id, type_id, ..] = id.to_be_bytes();
        let mut entries = Vec::new();
        for package in self.packages.iter().filter(|found| found.id == package_id) {
            for variants in package
                .types
                .iter()
                .filter(|found| found.type_id == type_id)
            {
                if let Some(position) = variants.find(self.data(), id as u16) {
                    entries.push(Entry {
                        package,
                        variants,
                        position,
                    });
                }
            }
        }
        entries.into_iter()
    }
}

impl ResourcePackage {
    fn parse(data: &[u8], chunk: Chunk) -> Result<ResourcePackage> {
        let mut fields = chunk.fields(data);
        let id = fields.u32()? as u8;
        let padded_name = fields.records(PACKAGE_NAME_UNITS)?;
        let units = padded_name.iter().map(|&unit| u16::from_le_bytes(unit));
        let name: Vec<u16> = units.take_while(|&unit| unit != 0).collect();
        let mut next_pool = || {
            let start = chunk.start + fields.u32()? as usize;
            let _last_public = fields.u32()?;
            StringPool::parse(data, Chunk::at(&data[..chunk.end], start)?)
        };
        let type_names = next_pool()?;
        let keys = next_pool()?;
        let has_type_offset = fields.position < chunk.body;
        let type_offset = if has_type_offset { fields.u32()? } else { 0 };

        let mut types = Vec::new();
        for child in chunk.children(data) {
            let child = child?;
            if child.kind == TYPE {
                types.push(Variants::parse(data, child)?);
            }
        }
        Ok(ResourcePackage {
            id,
            name: String::from_utf16_lossy(&name),
            type_names,
            type_offset,
            keys,
            types,
        })
    }

    fn type_index(&self, variants: &Variants) -> u32 {
        let number = u32::from(variants.type_id).wrapping_sub(self.type_offset);
        number.wrapping_sub(1)
    }

    fn id_of(&self, data: &[u8], type_name: &str, name: &str) -> Option<u32> {
        let type_indices = self.type_names.positions(data, type_name);
        let keys = self.keys.positions(data, name);
        for variants in &self.types {
            let type_index = self.type_index(variants);
            if type_indices.binary_search(&type_index).is_err() {
                continue;
            }
            for (number, position) in (0..variants.count).filter_map(|at| variants.slot(data, at)) {
                let entry = Entry {
                    package: self,
                    variants,
                    position,
                };
                let key = entry.key(data);
                if key.is_ok_and(|key| keys.binary_search(&key).is_ok()) {
                    let [high, low] = number.to_be_bytes();
                    return Some(u32::from_be_bytes([self.id, variants.type_id, high, low]));
                }
            }
        }
        None
    }
}

impl Variants {
    fn parse(data: &[u8], chunk: Chunk) -> Result<Variants> {
        let mut fields = chunk.fields(data);
        let type_id = fields.u8()?;
        let flags = fields.u8()?;
        let _reserved = fields.u16()?;
        let count = fields.u32()?;
        let entries = chunk.start + fields.u32()? as usize;
        if count as usize > (chunk.end - chunk.body) / 2 {
            bail!(
                "the chunk at offset {:#x} claims {count} entries, more than it can hold",
                chunk.start
            );
        }
        Ok(Variants {
            chunk,
            type_id,
            flags,
            count,
            entries,
            config: Config::read(fields)?,
        })
    }

    /// The position in the file of the entry with this number.
    fn find(&self, data: &[u8], number: u16) -> Option<usize> {
        let (_, position) = if self.flags & IS_SPARSE == 0 {
            self.slot(data, number.into())?
        } else {
            let mut slots = (0..self.count).filter_map(|at| self.slot(data, at));
            slots.find(|&(found, _)| found == number)?
        };
        Some(position)
    }

    /// The number and the position of the entry that a slot of the index leads to, if any.
    fn slot(&self, data: &[u8], at: u32) -> Option<(u16, usize)> {
        if at >= self.count {
            return None;
        }
        let slot = |size: usize| {
            self.chunk
                .cursor(data, self.chunk.body + size * at as usize)
        };
        let mut number = at as u16;
        let offset = if self.flags & IS_SPARSE != 0 {
            let mut pair = slot(4);
            number = pair.u16().ok()?;
            4 * u32::from(pair.u16().ok()?)
        } else if self.flags & HAS_SHORT_OFFSETS != 0 {
            4 * u32::from(slot(2).u16().ok().filter(|&words| words != u16::MAX)?)
        } else {
            slot(4).u32().ok().filter(|&bytes| bytes != u32::MAX)?
        };
        Some((number, self.entries + offset as usize))
    }
}

impl Entry<'_> {
    /// The index of its name. A compact entry has that where another has its size.
    fn key(&self, data: &[u8]) -> Result<u32> {
        let mut cursor = self.variants.chunk.cursor(data, self.position);
        let compact_key = cursor.u16()?;
        if cursor.u16()? & IS_COMPACT != 0 {
            return Ok(compact_key.into());
        }
        cursor.u32()
    }

    fn content(&self, data: &[u8]) -> Result<Content> {
        let mut cursor = self.variants.chunk.cursor(data, self.position);
        let header_size = usize::from(cursor.u16()?);
        let flags = cursor.u16()?;
        if flags & IS_COMPACT != 0 {
            return Ok(Content::Single(TypedValue {
                kind: (flags >> 8) as u8,
                data: cursor.u32()?,
            }));
        }
        let mut body = self
            .variants
            .chunk
            .cursor(data, self.position + header_size);
        if flags & IS_BAG == 0 {
            return Ok(Content::Single(TypedValue::read(&mut body)?));
        }
        let _key_and_parent = cursor.take(8)?;
        let mut items = Vec::new();
        for _ in 0..cursor.u32()? {
            let key = body.u32()?;
            items.push((key, TypedValue::read(&mut body)?));
        }
        Ok(Content::Bag(items))
    }
}
