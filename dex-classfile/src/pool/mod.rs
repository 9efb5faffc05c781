//! The constant pool, read by the file's own indices.

mod added;
mod names;
mod numbering;

use std::sync::OnceLock;

use dex_format::ir::Width;
use dex_format::unit::{Bytes, Constant, ProtoIdx};
use dex_format::{bail, mutf8};

use self::added::Added;
use self::names::Names;
use crate::reader::ClassReader;
use crate::{Error, Result};

pub mod tag {
    pub const UTF8: u8 = 1;
    pub const INTEGER: u8 = 3;
    pub const FLOAT: u8 = 4;
    pub const LONG: u8 = 5;
    pub const DOUBLE: u8 = 6;
    pub const CLASS: u8 = 7;
    pub const STRING: u8 = 8;
    pub const FIELD: u8 = 9;
    pub const METHOD: u8 = 10;
    pub const INTERFACE_METHOD: u8 = 11;
    pub const NAME_AND_TYPE: u8 = 12;
    pub const METHOD_HANDLE: u8 = 15;
    pub const METHOD_TYPE: u8 = 16;
    pub const DYNAMIC: u8 = 17;
    pub const INVOKE_DYNAMIC: u8 = 18;
    pub const MODULE: u8 = 19;
    pub const PACKAGE: u8 = 20;
}

#[derive(Clone, Copy, Default)]
struct PoolEntry {
    /// Where the data after the tag starts.
    offset: u32,
    /// The entry's number among those of its kind.
    ordinal: u16,
    tag: u8,
}

/// A `Class` entry.
struct ClassEntry {
    /// The pool index of its name.
    name: u16,
    /// The descriptor of an array of the class. Less its first byte, it is the class's own.
    array_descriptor: OnceLock<Box<str>>,
}

/// A number that code pushes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NumberBits {
    pub width: Width,
    pub bits: i64,
}

impl NumberBits {
    pub fn narrow(bits: i64) -> NumberBits {
        NumberBits {
            width: Width::Narrow,
            bits,
        }
    }

    pub fn wide(bits: i64) -> NumberBits {
        NumberBits {
            width: Width::Wide,
            bits,
        }
    }
}

/// A checked index of the pool. Entries are decoded when they are asked for.
pub struct ConstantPool {
    bytes: Bytes,
    entries: Vec<PoolEntry>,
    classes: Vec<ClassEntry>,
    /// This and the next four hold the pool index of each entry of their kind.
    fields: Vec<u16>,
    methods: Vec<u16>,
    method_types: Vec<u16>,
    method_handles: Vec<u16>,
    pub call_sites: Vec<u16>,
    has_polymorphic_calls: bool,
    names: Names,
    added: Added,
}

/// Adds a pool index to the list of its kind, and returns its ordinal there.
fn enrol(list: &mut Vec<u16>, index: u16) -> u16 {
    list.push(index);
    (list.len() - 1) as u16
}

fn decode_utf16(bytes: &[u8]) -> Result<Vec<u16>> {
    if bytes.is_ascii() {
        return Ok(bytes.iter().map(|&byte| byte.into()).collect());
    }
    // A bare NUL is not modified UTF-8, but it is let through.
    let mut units = Vec::new();
    for (nth, run) in bytes.split(|&byte| byte == 0).enumerate() {
        if nth > 0 {
            units.push(0);
        }
        let Some(decoded) = mutf8::decode(run) else {
            bail!("a string is not modified UTF-8");
        };
        units.extend(decoded);
    }
    Ok(units)
}

impl ConstantPool {
    /// Indexes the pool that starts at `start`. Also returns where it ends.
    pub fn parse(bytes: Bytes, start: usize) -> Result<(ConstantPool, usize)> {
        let owner = bytes.clone();
        let mut reader = ClassReader::new((*owner).as_ref(), start);
        let count = usize::from(reader.u16()?);
        let mut pool = ConstantPool {
            bytes,
            entries: Vec::with_capacity(count + 1),
            classes: Vec::with_capacity(count / 12),
            fields: Vec::with_capacity(count / 16),
            methods: Vec::with_capacity(count / 5),
            method_types: Vec::new(),
            method_handles: Vec::new(),
            call_sites: Vec::new(),
            has_polymorphic_calls: false,
            names: Names::default(),
            added: Added::default(),
        };
        // No entry has the index 0.
        pool.entries.push(PoolEntry::default());
        while pool.entries.len() < count {
            pool.index_entry(&mut reader)?;
        }
        pool.has_polymorphic_calls = pool.classes.iter().any(|class| {
            matches!(
                pool.raw_utf8(class.name),
                Ok(b"java/lang/invoke/MethodHandle" | b"java/lang/invoke/VarHandle")
            )
        });
        pool.names = Names::new(pool.entries.len(), reader.position);
        Ok((pool, reader.position))
    }

    /// Notes the entry at `reader`, and steps over it.
    #[inline]
    fn index_entry(&mut self, reader: &mut ClassReader) -> Result<()> {
        let index = self.entries.len() as u16;
        let tag = reader.u8()?;
        let offset = reader.position as u32;
        let length = match tag {
            tag::UTF8 => usize::from(reader.u16()?),
            tag::CLASS | tag::STRING | tag::METHOD_TYPE | tag::MODULE | tag::PACKAGE => 2,
            tag::METHOD_HANDLE => 3,
            tag::FIELD | tag::METHOD | tag::INTERFACE_METHOD | tag::NAME_AND_TYPE => 4,
            tag::INTEGER | tag::FLOAT | tag::DYNAMIC | tag::INVOKE_DYNAMIC => 4,
            tag::LONG | tag::DOUBLE => 8,
            _ => bail!("constant {index} has the unknown tag {tag}"),
        };
        let data = reader.bytes(length)?;
        let ordinal = match tag {
            tag::CLASS => {
                self.classes.push(ClassEntry {
                    name: u16::from_be_bytes([data[0], data[1]]),
                    array_descriptor: OnceLock::new(),
                });
                (self.classes.len() - 1) as u16
            }
            tag::FIELD => enrol(&mut self.fields, index),
            tag::METHOD | tag::INTERFACE_METHOD => enrol(&mut self.methods, index),
            tag::METHOD_HANDLE => enrol(&mut self.method_handles, index),
            tag::METHOD_TYPE => enrol(&mut self.method_types, index),
            tag::INVOKE_DYNAMIC => enrol(&mut self.call_sites, index),
            _ => 0,
        };
        self.entries.push(PoolEntry {
            offset,
            ordinal,
            tag,
        });
        // A wide number takes two indices.
        if matches!(tag, tag::LONG | tag::DOUBLE) {
            self.entries.push(PoolEntry::default());
        }
        Ok(())
    }

    /// A reader over the whole file.
    #[inline]
    pub fn reader(&self, position: usize) -> ClassReader<'_> {
        ClassReader::new((*self.bytes).as_ref(), position)
    }

    /// An entry's tag, or 0 if there is no such entry.
    pub fn tag(&self, index: u16) -> u8 {
        let entry = self.entries.get(usize::from(index));
        entry.map_or(0, |entry| entry.tag)
    }

    #[inline]
    fn entry(&self, index: u16, tag: u8) -> Result<PoolEntry> {
        #[cold]
        fn wrong(index: u16, expected: u8, found: u8) -> Error {
            Error::new(format!(
                "constant {index} has tag {found} where tag {expected} is needed"
            ))
        }
        let fits =
            |found: u8| found == tag || (tag == tag::METHOD && found == tag::INTERFACE_METHOD);
        match self.entries.get(usize::from(index)) {
            Some(&entry) if fits(entry.tag) => Ok(entry),
            _ => Err(wrong(index, tag, self.tag(index))),
        }
    }

    /// The data of an entry that must have this tag.
    #[inline]
    pub fn data(&self, index: u16, tag: u8) -> Result<ClassReader<'_>> {
        Ok(self.reader(self.entry(index, tag)?.offset as usize))
    }

    #[inline]
    fn raw_utf8(&self, index: u16) -> Result<&[u8]> {
        let mut reader = self.data(index, tag::UTF8)?;
        let length = reader.u16()?;
        reader.bytes(length.into())
    }

    /// The first attribute with this name in the table at `table`.
    pub fn attribute<'a>(
        &self,
        mut table: ClassReader<'a>,
        name: &str,
    ) -> Result<Option<ClassReader<'a>>> {
        for _ in 0..table.u16()? {
            let (found, data) = table.attribute()?;
            if self.raw_utf8(found)? == name.as_bytes() {
                return Ok(Some(data));
            }
        }
        Ok(None)
    }

    pub fn name_and_type(&self, index: u16) -> Result<(&str, &str)> {
        let mut reader = self.data(index, tag::NAME_AND_TYPE)?;
        let name = self.utf8(reader.u16()?)?;
        let descriptor = self.utf8(reader.u16()?)?;
        Ok((name, descriptor))
    }

    /// The descriptor of a `Class` entry.
    pub fn class(&self, index: u16) -> Result<&str> {
        self.type_descriptor(self.type_index(index)?)
    }

    /// The descriptor of a `Class` entry, where index 0 means that there is none.
    pub fn optional_class(&self, index: u16) -> Result<Option<&str>> {
        match index {
            0 => Ok(None),
            _ => self.class(index).map(Some),
        }
    }

    /// The bits of an entry, if it is a number.
    pub fn number(&self, index: u16) -> Result<Option<NumberBits>> {
        let tag = self.tag(index);
        let number = match tag {
            tag::INTEGER | tag::FLOAT => NumberBits::narrow(self.data(index, tag)?.i32()?.into()),
            tag::LONG | tag::DOUBLE => NumberBits::wide(self.data(index, tag)?.i64()?),
            _ => return Ok(None),
        };
        Ok(Some(number))
    }

    /// A loadable entry.
    pub fn constant(&self, index: u16) -> Result<Constant<'_>> {
        let tag = self.tag(index);
        let mut data = self.data(index, tag)?;
        Ok(match tag {
            tag::INTEGER => Constant::Int(data.i32()?),
            tag::FLOAT => Constant::Float(f32::from_bits(data.u32()?)),
            tag::LONG => Constant::Long(data.i64()?),
            tag::DOUBLE => Constant::Double(f64::from_bits(data.i64()? as u64)),
            tag::STRING => Constant::String(self.string_index(data.u16()?)?),
            tag::CLASS => Constant::Type(self.class(index)?),
            tag::METHOD_TYPE => Constant::MethodType(ProtoIdx(self.ordinal(index, tag)?)),
            tag::METHOD_HANDLE => Constant::MethodHandle(self.method_handle_index(index)?),
            tag::DYNAMIC => bail!("dynamically computed constants are not supported"),
            _ => bail!("constant {index} cannot be loaded"),
        })
    }
}
