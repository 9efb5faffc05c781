//! The constant pool, numbered as a [`Unit`]'s.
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
//! | Protos | `MethodType` entries; one per call site; one per method entry |
//!
//! The method entries have protos only in a file that may make signature-polymorphic calls.

use dex_format::bail;
use dex_format::unit::*;

use super::{ClassEntry, ConstantPool, decode_utf16, tag};
use crate::{Error, Result, descriptors};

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
/// The one method of the support class that every pool has, and its signature.
const NEW_MULTI_ARRAY: &str = "newMultiArray";
const NEW_MULTI_ARRAY_SIGNATURE: &str = "(Ljava/lang/Class;[I)Ljava/lang/Object;";

/// An `InvokeDynamic` entry.
pub struct CallSiteEntry<'a> {
    /// A position in the bootstrap table.
    pub bootstrap: u16,
    pub name: &'a str,
    pub signature: &'a str,
}

/// A field or method entry, as written.
struct MemberEntry<'a> {
    class: TypeIdx,
    name: &'a str,
    /// The pool index of its descriptor.
    descriptor: u16,
}

#[cold]
fn out_of_range(kind: &str, index: u32) -> Error {
    Error::new(format!("{kind} index {index} is out of range"))
}

/// The declared signature of a method that takes its real one from the call site.
fn polymorphic_signature(class: &str, name: &str) -> Option<&'static str> {
    const RETURNS_OBJECT: &str = "([Ljava/lang/Object;)Ljava/lang/Object;";
    match class {
        "Ljava/lang/invoke/MethodHandle;" => {
            matches!(name, "invoke" | "invokeExact").then_some(RETURNS_OBJECT)
        }
        "Ljava/lang/invoke/VarHandle;" => {
            let orderings = ["Volatile", "Opaque", "Acquire", "Release", "Plain"];
            let unordered = orderings
                .iter()
                .find_map(|ordering| name.strip_suffix(ordering));
            match unordered.unwrap_or(name) {
                "set" => Some("([Ljava/lang/Object;)V"),
                "compareAndSet" | "weakCompareAndSet" => Some("([Ljava/lang/Object;)Z"),
                "get" | "compareAndExchange" => Some(RETURNS_OBJECT),
                other => other.starts_with("getAnd").then_some(RETURNS_OBJECT),
            }
        }
        _ => None,
    }
}

/// From the file's indices to the unit's.
impl ConstantPool {
    /// The number, among those of its kind, of an entry that must have this tag.
    #[inline]
    pub(super) fn ordinal(&self, index: u16, tag: u8) -> Result<u32> {
        Ok(self.entry(index, tag)?.ordinal.into())
    }

    fn first_fixed_type(&self) -> usize {
        2 * self.classes.len()
    }

    /// A `Utf8` entry as a string.
    pub fn string_index(&self, index: u16) -> Result<StringIdx> {
        self.entry(index, tag::UTF8)?;
        Ok(StringIdx(index.into()))
    }

    pub fn type_index(&self, index: u16) -> Result<TypeIdx> {
        self.ordinal(index, tag::CLASS).map(TypeIdx)
    }

    /// The type of an array of a `Class` entry.
    pub fn array_type_index(&self, index: u16) -> Result<TypeIdx> {
        let element = self.type_index(index)?;
        Ok(TypeIdx(self.classes.len() as u32 + element.0))
    }

    /// The type that `newarray` makes from this operand.
    pub fn primitive_array_index(&self, code: u8) -> Result<TypeIdx> {
        match code {
            4..12 => Ok(TypeIdx(
                self.first_fixed_type() as u32 + u32::from(code - 4),
            )),
            _ => bail!("newarray has the unknown element type {code}"),
        }
    }

    pub fn field_index(&self, index: u16) -> Result<FieldIdx> {
        self.ordinal(index, tag::FIELD).map(FieldIdx)
    }

    pub fn method_index(&self, index: u16) -> Result<MethodIdx> {
        self.ordinal(index, tag::METHOD).map(MethodIdx)
    }

    pub fn new_multi_array_index(&self) -> MethodIdx {
        MethodIdx(self.methods.len() as u32)
    }

    pub fn call_site_index(&self, index: u16) -> Result<CallSiteIdx> {
        self.ordinal(index, tag::INVOKE_DYNAMIC).map(CallSiteIdx)
    }

    pub fn method_handle_index(&self, index: u16) -> Result<MethodHandleIdx> {
        self.ordinal(index, tag::METHOD_HANDLE).map(MethodHandleIdx)
    }

    pub fn call_site_proto(&self, site: CallSiteIdx) -> ProtoIdx {
        ProtoIdx(self.method_types.len() as u32 + site.0)
    }

    /// The call site's own signature, if `method` is signature-polymorphic.
    pub fn polymorphic_proto(
        &self,
        index: MethodIdx,
        method: &MethodSymbol,
    ) -> Result<Option<ProtoIdx>> {
        if !self.has_polymorphic_calls {
            return Ok(None);
        }
        let class = self.type_descriptor(method.class)?;
        if polymorphic_signature(class, method.name).is_none() {
            return Ok(None);
        }
        let first_method_proto = self.method_types.len() + self.call_sites.len();
        Ok(Some(ProtoIdx(first_method_proto as u32 + index.0)))
    }
}

/// From the unit's indices to what they name.
impl ConstantPool {
    pub fn sizes(&self) -> PoolSizes {
        let polymorphic = if self.has_polymorphic_calls {
            self.methods.len()
        } else {
            0
        };
        PoolSizes {
            strings: (self.entries.len() + self.added.strings.len()) as u32,
            types: (self.first_fixed_type() + FIXED_TYPES.len() + self.added.types.len()) as u32,
            protos: (self.method_types.len() + self.call_sites.len() + polymorphic) as u32,
            fields: (self.fields.len() + self.added.fields.len()) as u32,
            methods: (self.methods.len() + 1 + self.added.methods.len()) as u32,
            method_handles: self.method_handles.len() as u32,
            call_sites: self.call_sites.len() as u32,
            classes: 1,
        }
    }

    pub fn string(&self, index: StringIdx) -> Result<Vec<u16>> {
        let Some(position) = index.index().checked_sub(self.entries.len()) else {
            return decode_utf16(self.raw_utf8(index.0 as u16)?);
        };
        let added = self.added.strings.get(position);
        added
            .cloned()
            .ok_or_else(|| out_of_range("string", index.0))
    }

    pub fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        if let Some(position) = index.index().checked_sub(self.first_fixed_type()) {
            if let Some(fixed) = FIXED_TYPES.get(position) {
                return Ok(fixed);
            }
            return match self.added.types.get(position - FIXED_TYPES.len()) {
                Some(added) => Ok(added),
                None => Err(out_of_range("type", index.0)),
            };
        }
        let count = self.classes.len();
        let array = self.array_descriptor(&self.classes[index.index() % count])?;
        if index.index() < count {
            Ok(&array[1..])
        } else {
            // An array of a well-formed type may still have too many dimensions.
            descriptors::field(array)
        }
    }

    /// The descriptor of an array of a class, once the class's own has been checked.
    #[inline]
    fn array_descriptor<'a>(&self, class: &'a ClassEntry) -> Result<&'a str> {
        if let Some(array) = class.array_descriptor.get() {
            return Ok(array);
        }
        let name = self.utf8(class.name)?;
        let array = if name.starts_with('[') {
            ["[", name].concat()
        } else {
            ["[L", name, ";"].concat()
        };
        descriptors::field(&array[1..])?;
        Ok(class.array_descriptor.get_or_init(|| array.into()))
    }

    fn member(&self, index: u16, tag: u8) -> Result<MemberEntry<'_>> {
        let mut reader = self.data(index, tag)?;
        let class = self.type_index(reader.u16()?)?;
        let mut name_and_type = self.data(reader.u16()?, tag::NAME_AND_TYPE)?;
        let name = self.utf8(name_and_type.u16()?)?;
        let descriptor = name_and_type.u16()?;
        Ok(MemberEntry {
            class,
            name,
            descriptor,
        })
    }

    pub fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>> {
        if let Some(&entry) = self.fields.get(index.index()) {
            let field = self.member(entry, tag::FIELD)?;
            return Ok(FieldSymbol {
                class: field.class,
                name: field.name,
                descriptor: self.field_type(field.descriptor)?,
            });
        }
        let added = self.added.fields.get(index.index() - self.fields.len());
        let added = added.ok_or_else(|| out_of_range("field", index.0))?;
        Ok(FieldSymbol {
            class: added.class,
            name: &added.name,
            descriptor: &added.descriptor,
        })
    }

    /// A method reference with the signature that its callers use.
    pub fn method_as_called(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        if let Some(&entry) = self.methods.get(index.index()) {
            let method = self.member(entry, tag::METHOD)?;
            return Ok(MethodSymbol {
                class: method.class,
                name: method.name,
                signature: self.method_signature(method.descriptor)?,
            });
        }
        if index == self.new_multi_array_index() {
            let support = self.first_fixed_type() + FIXED_TYPES.len() - 1;
            return Ok(MethodSymbol {
                class: TypeIdx(support as u32),
                name: NEW_MULTI_ARRAY,
                signature: NEW_MULTI_ARRAY_SIGNATURE,
            });
        }
        let position = index.index() - self.methods.len() - 1;
        let added = self.added.methods.get(position);
        let added = added.ok_or_else(|| out_of_range("method", index.0))?;
        Ok(MethodSymbol {
            class: added.class,
            name: &added.name,
            signature: &added.descriptor,
        })
    }

    /// A method reference with the signature that its target declares.
    pub fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        let mut method = self.method_as_called(index)?;
        if self.has_polymorphic_calls {
            let class = self.type_descriptor(method.class)?;
            if let Some(declared) = polymorphic_signature(class, method.name) {
                method.signature = declared;
            }
        }
        Ok(method)
    }

    pub fn signature(&self, index: ProtoIdx) -> Result<&str> {
        if let Some(&entry) = self.method_types.get(index.index()) {
            let text = self.data(entry, tag::METHOD_TYPE)?.u16()?;
            return self.method_signature(text);
        }
        let rest = index.index() - self.method_types.len();
        match rest.checked_sub(self.call_sites.len()) {
            None => Ok(self.call_site(CallSiteIdx(rest as u32))?.signature),
            Some(method) if index.0 < self.sizes().protos => {
                Ok(self.method_as_called(MethodIdx(method as u32))?.signature)
            }
            Some(_) => Err(out_of_range("proto", index.0)),
        }
    }

    pub fn call_site(&self, index: CallSiteIdx) -> Result<CallSiteEntry<'_>> {
        let Some(&entry) = self.call_sites.get(index.index()) else {
            return Err(out_of_range("call site", index.0));
        };
        let mut reader = self.data(entry, tag::INVOKE_DYNAMIC)?;
        let bootstrap = reader.u16()?;
        let (name, signature) = self.name_and_type(reader.u16()?)?;
        Ok(CallSiteEntry {
            bootstrap,
            name,
            signature: descriptors::signature(signature)?,
        })
    }

    pub fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        let Some(&entry) = self.method_handles.get(index.index()) else {
            return Err(out_of_range("method handle", index.0));
        };
        let mut reader = self.data(entry, tag::METHOD_HANDLE)?;
        let kind = reader.u8()?;
        let member = reader.u16()?;
        Ok(match kind {
            1 => MethodHandleSymbol::InstanceGet(self.field_index(member)?),
            2 => MethodHandleSymbol::StaticGet(self.field_index(member)?),
            3 => MethodHandleSymbol::InstancePut(self.field_index(member)?),
            4 => MethodHandleSymbol::StaticPut(self.field_index(member)?),
            5 => MethodHandleSymbol::InvokeInstance(self.method_index(member)?),
            6 => MethodHandleSymbol::InvokeStatic(self.method_index(member)?),
            7 => MethodHandleSymbol::InvokeDirect(self.method_index(member)?),
            8 => MethodHandleSymbol::InvokeConstructor(self.method_index(member)?),
            9 => MethodHandleSymbol::InvokeInterface(self.method_index(member)?),
            _ => bail!("a method handle has the unknown kind {kind}"),
        })
    }
}
