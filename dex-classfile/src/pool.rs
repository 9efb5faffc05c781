//! The constant pool, and its numbering as a [`Unit`](dex_format::unit::Unit)'s.
//!
//! Each kind of entry is numbered densely, so that the runtime's caches stay small. After the
//! file's own entries come those that translation needs and the file lacks.
//!
//! | Kind | Order |
//! |---|---|
//! | Strings | The pool index of a `Utf8` entry; added strings |
//! | Types | `Class` entries; an array of each; [`FIXED_TYPES`]; added types |
//! | Fields | `Fieldref` entries; added fields |
//! | Methods | `Methodref` and `InterfaceMethodref` entries; [`NEW_MULTI_ARRAY`]; added methods |
//! | Protos | `MethodType` entries; one per call site; one per method entry, if any may be signature-polymorphic |

use std::sync::OnceLock;

use dex_format::ir::Width;
use dex_format::unit::*;
use rustc_hash::FxHashMap;

use crate::reader::Reader;
use crate::{Error, Result, descriptors};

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

/// The operands of `newarray` in order, from 4, then the support class.
const FIXED_TYPES: [&str; 9] = [
    "[Z",
    "[C",
    "[F",
    "[D",
    "[B",
    "[S",
    "[I",
    "[J",
    descriptors::SUPPORT,
];
const NEW_MULTI_ARRAY: (&str, &str) = ("newMultiArray", "(Ljava/lang/Class;[I)Ljava/lang/Object;");

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Where the data after the tag starts.
    offset: u32,
    /// The entry's number among those of its kind.
    ordinal: u16,
    tag: u8,
}

/// A field or method reference that the file lacks.
struct AddedMember {
    class: TypeIdx,
    name: Box<str>,
    descriptor: Box<str>,
}

/// A checked index of the pool. Entries are decoded when they are asked for.
pub struct Pool {
    bytes: Bytes,
    entries: Vec<Entry>,
    /// For each `Class` entry, the pool index of its name and the descriptor of an array of it.
    classes: Vec<(u16, OnceLock<Box<str>>)>,
    fields: Vec<u16>,
    methods: Vec<u16>,
    method_types: Vec<u16>,
    method_handles: Vec<u16>,
    pub call_sites: Vec<u16>,
    has_polymorphic_calls: bool,
    /// The `Utf8` entries whose modified UTF-8 is not also plain UTF-8.
    recoded: OnceLock<FxHashMap<u16, Box<str>>>,
    added_strings: Vec<Vec<u16>>,
    added_types: Vec<Box<str>>,
    added_type_indices: FxHashMap<Box<str>, TypeIdx>,
    added_fields: Vec<AddedMember>,
    added_methods: Vec<AddedMember>,
    /// Roughly how many bytes desugaring has made.
    added_size: usize,
}

#[cold]
fn out_of_range(kind: &str, index: u32) -> Error {
    Error::new(format!("{kind} index {index} is out of range"))
}

fn push(list: &mut Vec<u16>, index: u16) -> u16 {
    list.push(index);
    (list.len() - 1) as u16
}

fn decode_utf16(bytes: &[u8]) -> Result<Vec<u16>> {
    if bytes.is_ascii() {
        return Ok(bytes.iter().map(|&byte| byte.into()).collect());
    }
    let malformed = || Error::new("a string is not modified UTF-8");
    let mut units = Vec::with_capacity(bytes.len());
    let mut rest = bytes.iter().map(|&byte| u16::from(byte));
    while let Some(first) = rest.next() {
        let mut more = || {
            rest.next()
                .filter(|byte| byte & 0xc0 == 0x80)
                .map(|byte| byte & 0x3f)
                .ok_or_else(malformed)
        };
        units.push(match first {
            0..0x80 => first,
            0xc0..0xe0 => (first & 0x1f) << 6 | more()?,
            0xe0..0xf0 => first << 12 | more()? << 6 | more()?,
            _ => return Err(malformed()),
        });
    }
    Ok(units)
}

/// The declared signature of a method that takes its real one from the call site.
fn polymorphic_signature(class: &str, name: &str) -> Option<&'static str> {
    const RETURNS_OBJECT: &str = "([Ljava/lang/Object;)Ljava/lang/Object;";
    match class {
        "Ljava/lang/invoke/MethodHandle;" => {
            matches!(name, "invoke" | "invokeExact").then_some(RETURNS_OBJECT)
        }
        "Ljava/lang/invoke/VarHandle;" => {
            let ordering = ["Volatile", "Opaque", "Acquire", "Release", "Plain"];
            match ordering
                .iter()
                .find_map(|suffix| name.strip_suffix(suffix))
                .unwrap_or(name)
            {
                "set" => Some("([Ljava/lang/Object;)V"),
                "compareAndSet" | "weakCompareAndSet" => Some("([Ljava/lang/Object;)Z"),
                "get" | "compareAndExchange" => Some(RETURNS_OBJECT),
                other => other.starts_with("getAnd").then_some(RETURNS_OBJECT),
            }
        }
        _ => None,
    }
}

impl Pool {
    /// Indexes the pool that starts at `start`. Also returns where it ends.
    pub fn parse(bytes: Bytes, start: usize) -> Result<(Pool, usize)> {
        let owner = bytes.clone();
        let mut reader = Reader::new((*owner).as_ref(), start);
        let count = usize::from(reader.u16()?);
        let mut pool = Pool {
            bytes,
            entries: Vec::with_capacity(count + 1),
            classes: Vec::with_capacity(count / 12),
            fields: Vec::with_capacity(count / 16),
            methods: Vec::with_capacity(count / 5),
            method_types: Vec::new(),
            method_handles: Vec::new(),
            call_sites: Vec::new(),
            has_polymorphic_calls: false,
            recoded: OnceLock::new(),
            added_strings: Vec::new(),
            added_types: Vec::new(),
            added_type_indices: FxHashMap::default(),
            added_fields: Vec::new(),
            added_methods: Vec::new(),
            added_size: 0,
        };
        pool.entries.push(Entry::default());
        while pool.entries.len() < count {
            let index = pool.entries.len() as u16;
            let tag = reader.u8()?;
            let offset = reader.position as u32;
            let (length, ordinal) = match tag {
                tag::UTF8 => (usize::from(reader.u16()?), 0),
                tag::CLASS => {
                    pool.classes.push((reader.u16()?, OnceLock::new()));
                    (0, (pool.classes.len() - 1) as u16)
                }
                tag::FIELD => (4, push(&mut pool.fields, index)),
                tag::METHOD | tag::INTERFACE_METHOD => (4, push(&mut pool.methods, index)),
                tag::METHOD_HANDLE => (3, push(&mut pool.method_handles, index)),
                tag::METHOD_TYPE => (2, push(&mut pool.method_types, index)),
                tag::INVOKE_DYNAMIC => (4, push(&mut pool.call_sites, index)),
                tag::STRING | tag::MODULE | tag::PACKAGE => (2, 0),
                tag::INTEGER | tag::FLOAT | tag::NAME_AND_TYPE | tag::DYNAMIC => (4, 0),
                tag::LONG | tag::DOUBLE => (8, 0),
                _ => {
                    return Err(Error::new(format!(
                        "constant {index} has the unknown tag {tag}"
                    )));
                }
            };
            reader.bytes(length)?;
            pool.entries.push(Entry {
                offset,
                ordinal,
                tag,
            });
            if matches!(tag, tag::LONG | tag::DOUBLE) {
                pool.entries.push(Entry::default());
            }
        }
        pool.has_polymorphic_calls = pool.classes.iter().any(|&(name, _)| {
            matches!(
                pool.raw_utf8(name),
                Ok(b"java/lang/invoke/MethodHandle" | b"java/lang/invoke/VarHandle")
            )
        });
        Ok((pool, reader.position))
    }

    /// A reader over the whole file.
    #[inline]
    pub fn reader(&self, position: usize) -> Reader<'_> {
        Reader::new((*self.bytes).as_ref(), position)
    }

    /// An entry's tag, or 0 if there is no such entry.
    pub fn tag(&self, index: u16) -> u8 {
        self.entries
            .get(usize::from(index))
            .map_or(0, |entry| entry.tag)
    }

    #[inline]
    fn entry(&self, index: u16, tag: u8) -> Result<Entry> {
        #[cold]
        fn wrong(index: u16, expected: u8, found: u8) -> Error {
            Error::new(format!(
                "constant {index} has tag {found} where tag {expected} is needed"
            ))
        }
        match self.entries.get(usize::from(index)) {
            Some(&entry)
                if entry.tag == tag || (tag, entry.tag) == (tag::METHOD, tag::INTERFACE_METHOD) =>
            {
                Ok(entry)
            }
            _ => Err(wrong(index, tag, self.tag(index))),
        }
    }

    /// The data of an entry that must have this tag.
    #[inline]
    pub fn data(&self, index: u16, tag: u8) -> Result<Reader<'_>> {
        Ok(self.reader(self.entry(index, tag)?.offset as usize))
    }

    #[inline]
    fn raw_utf8(&self, index: u16) -> Result<&[u8]> {
        let mut reader = self.data(index, tag::UTF8)?;
        let length = reader.u16()?;
        reader.bytes(length.into())
    }

    /// A `Utf8` entry as a name.
    pub fn utf8(&self, index: u16) -> Result<&str> {
        if let Ok(text) = std::str::from_utf8(self.raw_utf8(index)?) {
            return Ok(text);
        }
        let recode = |index| {
            let raw = self
                .raw_utf8(index)
                .ok()
                .filter(|raw| std::str::from_utf8(raw).is_err())?;
            Some((
                index,
                String::from_utf16_lossy(&decode_utf16(raw).ok()?).into(),
            ))
        };
        let recoded = self.recoded.get_or_init(|| {
            (0..=u16::MAX)
                .take(self.entries.len())
                .filter_map(recode)
                .collect()
        });
        recoded
            .get(&index)
            .map(|text| &**text)
            .ok_or_else(|| Error::new("a name is not modified UTF-8"))
    }

    /// The first attribute with this name in the table at `table`.
    pub fn attribute<'a>(&self, mut table: Reader<'a>, name: &str) -> Result<Option<Reader<'a>>> {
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
        Ok((self.utf8(reader.u16()?)?, self.utf8(reader.u16()?)?))
    }

    /// The descriptor of a `Class` entry.
    pub fn class(&self, index: u16) -> Result<&str> {
        self.type_descriptor(self.type_index(index)?)
    }

    pub fn type_index(&self, index: u16) -> Result<TypeIdx> {
        Ok(TypeIdx(self.entry(index, tag::CLASS)?.ordinal.into()))
    }

    /// The type of an array of a `Class` entry.
    pub fn array_type_index(&self, index: u16) -> Result<TypeIdx> {
        Ok(TypeIdx(
            self.classes.len() as u32 + self.type_index(index)?.0,
        ))
    }

    /// The type that `newarray` makes from this operand.
    pub fn primitive_array_index(&self, code: u8) -> Result<TypeIdx> {
        match code {
            4..12 => Ok(TypeIdx(2 * self.classes.len() as u32 + u32::from(code - 4))),
            _ => Err(Error::new(format!(
                "newarray has the unknown element type {code}"
            ))),
        }
    }

    pub fn field_index(&self, index: u16) -> Result<FieldIdx> {
        Ok(FieldIdx(self.entry(index, tag::FIELD)?.ordinal.into()))
    }

    pub fn method_index(&self, index: u16) -> Result<MethodIdx> {
        Ok(MethodIdx(self.entry(index, tag::METHOD)?.ordinal.into()))
    }

    pub fn new_multi_array_index(&self) -> MethodIdx {
        MethodIdx(self.methods.len() as u32)
    }

    pub fn call_site_index(&self, index: u16) -> Result<CallSiteIdx> {
        Ok(CallSiteIdx(
            self.entry(index, tag::INVOKE_DYNAMIC)?.ordinal.into(),
        ))
    }

    pub fn method_handle_index(&self, index: u16) -> Result<MethodHandleIdx> {
        Ok(MethodHandleIdx(
            self.entry(index, tag::METHOD_HANDLE)?.ordinal.into(),
        ))
    }

    pub fn call_site_proto(&self, site: CallSiteIdx) -> ProtoIdx {
        ProtoIdx(self.method_types.len() as u32 + site.0)
    }

    /// The call site's own signature, if `method` is signature-polymorphic.
    pub fn polymorphic_proto(
        &self,
        index: MethodIdx,
        method: &MethodRef,
    ) -> Result<Option<ProtoIdx>> {
        if !self.has_polymorphic_calls {
            return Ok(None);
        }
        let proto = ProtoIdx((self.method_types.len() + self.call_sites.len()) as u32 + index.0);
        Ok(polymorphic_signature(self.type_descriptor(method.class)?, method.name).map(|_| proto))
    }

    /// The bits of an entry, if it is a number.
    pub fn number(&self, index: u16) -> Result<Option<(Width, i64)>> {
        Ok(match self.tag(index) {
            tag @ (tag::INTEGER | tag::FLOAT) => {
                Some((Width::Narrow, self.data(index, tag)?.i32()?.into()))
            }
            tag @ (tag::LONG | tag::DOUBLE) => Some((Width::Wide, self.data(index, tag)?.i64()?)),
            _ => None,
        })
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
            tag::METHOD_TYPE => {
                Constant::MethodType(ProtoIdx(self.entry(index, tag)?.ordinal.into()))
            }
            tag::METHOD_HANDLE => Constant::MethodHandle(self.method_handle_index(index)?),
            tag::DYNAMIC => {
                return Err(Error::new(
                    "dynamically computed constants are not supported",
                ));
            }
            _ => return Err(Error::new(format!("constant {index} cannot be loaded"))),
        })
    }

    /// A `Utf8` entry as a string.
    pub fn string_index(&self, index: u16) -> Result<StringIdx> {
        self.entry(index, tag::UTF8)
            .map(|_| StringIdx(index.into()))
    }

    pub fn sizes(&self) -> PoolSizes {
        let polymorphic = if self.has_polymorphic_calls {
            self.methods.len()
        } else {
            0
        };
        PoolSizes {
            strings: (self.entries.len() + self.added_strings.len()) as u32,
            types: (2 * self.classes.len() + FIXED_TYPES.len() + self.added_types.len()) as u32,
            protos: (self.method_types.len() + self.call_sites.len() + polymorphic) as u32,
            fields: (self.fields.len() + self.added_fields.len()) as u32,
            methods: (self.methods.len() + 1 + self.added_methods.len()) as u32,
            method_handles: self.method_handles.len() as u32,
            call_sites: self.call_sites.len() as u32,
            classes: 1,
        }
    }

    pub fn string(&self, index: StringIdx) -> Result<Vec<u16>> {
        match index.index().checked_sub(self.entries.len()) {
            None => decode_utf16(self.raw_utf8(index.0 as u16)?),
            Some(added) => self
                .added_strings
                .get(added)
                .cloned()
                .ok_or_else(|| out_of_range("string", index.0)),
        }
    }

    pub fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        let count = self.classes.len();
        if let Some(extra) = index.index().checked_sub(2 * count) {
            let added = || {
                self.added_types
                    .get(extra - FIXED_TYPES.len())
                    .map(|text| &**text)
            };
            return FIXED_TYPES
                .get(extra)
                .copied()
                .or_else(added)
                .ok_or_else(|| out_of_range("type", index.0));
        }
        let (name, cell) = &self.classes[index.index() % count];
        let array = match cell.get() {
            Some(array) => array,
            None => {
                let name = self.utf8(*name)?;
                let array = if name.starts_with('[') {
                    ["[", name].concat()
                } else {
                    ["[L", name, ";"].concat()
                };
                descriptors::field(&array[1..])?;
                cell.get_or_init(|| array.into())
            }
        };
        if index.index() < count {
            Ok(&array[1..])
        } else {
            descriptors::field(array)
        }
    }

    /// The class, name and descriptor of a field or method entry, as written.
    fn member(&self, index: u16, tag: u8) -> Result<(TypeIdx, &str, &str)> {
        let mut reader = self.data(index, tag)?;
        let class = self.type_index(reader.u16()?)?;
        let (name, descriptor) = self.name_and_type(reader.u16()?)?;
        Ok((class, name, descriptor))
    }

    pub fn field(&self, index: FieldIdx) -> Result<FieldRef<'_>> {
        if let Some(&entry) = self.fields.get(index.index()) {
            let (class, name, descriptor) = self.member(entry, tag::FIELD)?;
            return Ok(FieldRef {
                class,
                name,
                descriptor: descriptors::field(descriptor)?,
            });
        }
        let added = self.added_fields.get(index.index() - self.fields.len());
        let added = added.ok_or_else(|| out_of_range("field", index.0))?;
        Ok(FieldRef {
            class: added.class,
            name: &added.name,
            descriptor: &added.descriptor,
        })
    }

    /// A method reference with the signature that its callers use.
    pub fn method_as_called(&self, index: MethodIdx) -> Result<MethodRef<'_>> {
        if let Some(&entry) = self.methods.get(index.index()) {
            let (class, name, signature) = self.member(entry, tag::METHOD)?;
            return Ok(MethodRef {
                class,
                name,
                signature: descriptors::signature(signature)?,
            });
        }
        let Some(added) = (index.index() - self.methods.len()).checked_sub(1) else {
            let class = TypeIdx((2 * self.classes.len() + FIXED_TYPES.len() - 1) as u32);
            return Ok(MethodRef {
                class,
                name: NEW_MULTI_ARRAY.0,
                signature: NEW_MULTI_ARRAY.1,
            });
        };
        let added = self
            .added_methods
            .get(added)
            .ok_or_else(|| out_of_range("method", index.0))?;
        Ok(MethodRef {
            class: added.class,
            name: &added.name,
            signature: &added.descriptor,
        })
    }

    /// A method reference with the signature that its target declares.
    pub fn method(&self, index: MethodIdx) -> Result<MethodRef<'_>> {
        let mut method = self.method_as_called(index)?;
        if self.has_polymorphic_calls {
            let class = self.type_descriptor(method.class)?;
            method.signature =
                polymorphic_signature(class, method.name).unwrap_or(method.signature);
        }
        Ok(method)
    }

    pub fn signature(&self, index: ProtoIdx) -> Result<&str> {
        if let Some(&entry) = self.method_types.get(index.index()) {
            return descriptors::signature(self.utf8(self.data(entry, tag::METHOD_TYPE)?.u16()?)?);
        }
        let rest = index.index() - self.method_types.len();
        match rest.checked_sub(self.call_sites.len()) {
            None => Ok(self.call_site(CallSiteIdx(rest as u32))?.2),
            Some(method) if index.0 < self.sizes().protos => {
                Ok(self.method_as_called(MethodIdx(method as u32))?.signature)
            }
            Some(_) => Err(out_of_range("proto", index.0)),
        }
    }

    /// A call site's place in the bootstrap table, name and signature.
    pub fn call_site(&self, index: CallSiteIdx) -> Result<(u16, &str, &str)> {
        let entry = *self
            .call_sites
            .get(index.index())
            .ok_or_else(|| out_of_range("call site", index.0))?;
        let mut reader = self.data(entry, tag::INVOKE_DYNAMIC)?;
        let bootstrap = reader.u16()?;
        let (name, signature) = self.name_and_type(reader.u16()?)?;
        Ok((bootstrap, name, descriptors::signature(signature)?))
    }

    pub fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleRef> {
        let entry = *self
            .method_handles
            .get(index.index())
            .ok_or_else(|| out_of_range("method handle", index.0))?;
        let mut reader = self.data(entry, tag::METHOD_HANDLE)?;
        let (kind, member) = (reader.u8()?, reader.u16()?);
        Ok(match kind {
            1 => MethodHandleRef::InstanceGet(self.field_index(member)?),
            2 => MethodHandleRef::StaticGet(self.field_index(member)?),
            3 => MethodHandleRef::InstancePut(self.field_index(member)?),
            4 => MethodHandleRef::StaticPut(self.field_index(member)?),
            5 => MethodHandleRef::InvokeInstance(self.method_index(member)?),
            6 => MethodHandleRef::InvokeStatic(self.method_index(member)?),
            7 => MethodHandleRef::InvokeDirect(self.method_index(member)?),
            8 => MethodHandleRef::InvokeConstructor(self.method_index(member)?),
            9 => MethodHandleRef::InvokeInterface(self.method_index(member)?),
            _ => {
                return Err(Error::new(format!(
                    "a method handle has the unknown kind {kind}"
                )));
            }
        })
    }

    pub fn added_size(&self) -> usize {
        self.added_size
    }

    /// Counts towards [`Self::added_size`].
    pub fn charge(&mut self, size: usize) {
        self.added_size += size;
    }

    pub fn add_string(&mut self, units: Vec<u16>) -> StringIdx {
        self.charge(units.len());
        self.added_strings.push(units);
        StringIdx(self.sizes().strings - 1)
    }

    pub fn add_type(&mut self, descriptor: &str) -> TypeIdx {
        if let Some(&index) = self.added_type_indices.get(descriptor) {
            return index;
        }
        let index = TypeIdx(self.sizes().types);
        self.added_types.push(descriptor.into());
        self.added_type_indices.insert(descriptor.into(), index);
        index
    }

    pub fn add_field(&mut self, class: TypeIdx, name: &str, descriptor: &str) -> FieldIdx {
        self.added_fields.push(AddedMember {
            class,
            name: name.into(),
            descriptor: descriptor.into(),
        });
        FieldIdx(self.sizes().fields - 1)
    }

    /// Adds a method reference, unless one of the last few added is the same.
    pub fn add_method(&mut self, class: &str, name: &str, signature: &str) -> MethodIdx {
        let class = self.add_type(class);
        let same = |added: &AddedMember| {
            added.class == class && *added.name == *name && *added.descriptor == *signature
        };
        let age = self
            .added_methods
            .iter()
            .rev()
            .take(64)
            .position(same)
            .unwrap_or_else(|| {
                self.added_methods.push(AddedMember {
                    class,
                    name: name.into(),
                    descriptor: signature.into(),
                });
                0
            });
        MethodIdx(self.sizes().methods - 1 - age as u32)
    }
}
