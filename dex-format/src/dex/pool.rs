//! The constant pool: strings, types, signatures, members, method handles and call sites.

use std::cmp::Ordering;

use super::DexReader;
use crate::bail;
use crate::cursor::{u16_in, u32_in};
use crate::unit::{
    CallSite, Constant, FieldIdx, FieldSymbol, MethodHandleSymbol, MethodIdx, MethodSymbol, TypeIdx,
};
use crate::{Result, descriptor, limits, mutf8};

impl<'a> DexReader<'a> {
    /// A string's length in code units, and the rest of the file from its first byte.
    #[inline]
    fn string_data(self, index: u32) -> Result<(usize, &'a [u8])> {
        let record = self.header.strings.get(self.data, index)?;
        let mut cursor = self.at(u32_in(record, 0));
        let length = cursor.uleb()? as usize;
        Ok((length, cursor.rest()))
    }

    pub(super) fn string(self, index: u32) -> Result<Vec<u16>> {
        let (length, rest) = self.string_data(index)?;
        if let Some(bytes) = plain(length, rest) {
            return Ok(bytes.iter().copied().map(u16::from).collect());
        }
        // A code unit takes at most three bytes, which bounds the search for the terminator.
        let end = rest.iter().take(length * 3 + 1).position(|&byte| byte == 0);
        match end.and_then(|end| mutf8::decode(&rest[..end])) {
            Some(units) if units.len() == length => Ok(units),
            _ => bail!("string {index} is not valid MUTF-8 of the length that it claims"),
        }
    }

    /// A string that names something. Lone surrogates, which no valid name has, become U+FFFD.
    #[inline]
    pub(super) fn name(self, index: u32) -> Result<&'a str> {
        let (length, rest) = self.string_data(index)?;
        if length > limits::NAME_BYTES {
            bail!(
                "string {index} passes the limit of {} bytes for a name",
                limits::NAME_BYTES
            );
        }
        if let Some(bytes) = plain(length, rest)
            && let Ok(name) = str::from_utf8(bytes)
        {
            return Ok(name);
        }
        let recode = || Ok(String::from_utf16_lossy(&self.string(index)?));
        self.file.names.get_or_make(index, recode)
    }

    fn member_name(self, index: u32) -> Result<&'a str> {
        match self.name(index)? {
            "" => bail!("a member has an empty name"),
            name => Ok(name),
        }
    }

    pub(super) fn descriptor(self, index: u32) -> Result<&'a str> {
        let record = self.header.types.get(self.data, index)?;
        let text = self.name(u32_in(record, 0))?;
        if !descriptor::is_well_formed(text) {
            bail!("{text:?} is not a type descriptor");
        }
        Ok(text)
    }

    /// The descriptor of a type that must be a class or an interface.
    pub(super) fn class_name(self, index: u32) -> Result<&'a str> {
        match self.descriptor(index)? {
            text if text.starts_with('L') => Ok(text),
            text => bail!(
                "{} stands where a class is required",
                descriptor::pretty(text)
            ),
        }
    }

    /// The descriptor of a field or a parameter.
    fn value_type(self, index: u32) -> Result<&'a str> {
        match self.descriptor(index)? {
            "V" => bail!("a field or a parameter has the type void"),
            text => Ok(text),
        }
    }

    /// Searches the types, which are sorted by descriptor. Without NULs, MUTF-8 sorts as UTF-16
    /// does.
    pub(super) fn find_type(self, descriptor: &str) -> Option<TypeIdx> {
        let wanted = mutf8::encode(descriptor);
        let found = self.header.types.all(self.data).binary_search_by(|record| {
            let Ok((_, rest)) = self.string_data(u32_in(record, 0)) else {
                return Ordering::Greater;
            };
            let (head, tail) = rest.split_at(wanted.len().min(rest.len()));
            let length_order = match tail.first() {
                Some(0) => Ordering::Equal,
                _ => Ordering::Greater,
            };
            head.cmp(&wanted).then(length_order)
        });
        found.ok().map(|index| TypeIdx(index as u32))
    }

    /// The type indices of a `type_list`; offset zero stands for an empty one.
    pub(super) fn type_list(self, offset: u32) -> Result<impl ExactSizeIterator<Item = u32>> {
        let mut cursor = self.at(offset);
        let count = if offset == 0 { 0 } else { cursor.u32()? };
        let indices = cursor.records::<2>(count)?;
        Ok(indices
            .iter()
            .map(|&index| u16::from_le_bytes(index).into()))
    }

    pub(super) fn signature(self, index: u32) -> Result<&'a str> {
        let record = self.header.protos.get(self.data, index)?;
        let return_type = u32_in(record, 4);
        let parameter_list = u32_in(record, 8);
        self.file.signatures.get_or_make(index, || {
            let mut text = String::with_capacity(128);
            text.push('(');
            for parameter in self.type_list(parameter_list)? {
                text.push_str(self.value_type(parameter)?);
                if text.len() > limits::NAME_BYTES {
                    bail!(
                        "proto {index} passes the limit of {} bytes for a signature",
                        limits::NAME_BYTES
                    );
                }
            }
            text.push(')');
            text.push_str(self.descriptor(return_type)?);
            Ok(text)
        })
    }

    /// The class that a field or method record names.
    fn owner(self, record: &[u8; 8]) -> Result<TypeIdx> {
        let index = u16_in(record, 0).into();
        self.header.types.check(self.data, index).map(TypeIdx)
    }

    pub(super) fn field(self, index: u32) -> Result<FieldSymbol<'a>> {
        let record = self.header.fields.get(self.data, index)?;
        let descriptor = self.value_type(u16_in(record, 2).into())?;
        Ok(FieldSymbol {
            class: self.owner(record)?,
            name: self.member_name(u32_in(record, 4))?,
            descriptor,
        })
    }

    pub(super) fn method(self, index: u32) -> Result<MethodSymbol<'a>> {
        let record = self.header.methods.get(self.data, index)?;
        let signature = self.signature(u16_in(record, 2).into())?;
        Ok(MethodSymbol {
            class: self.owner(record)?,
            name: self.member_name(u32_in(record, 4))?,
            signature,
        })
    }

    pub(super) fn method_handle(self, index: u32) -> Result<MethodHandleSymbol> {
        let record = self.header.method_handles.get(self.data, index)?;
        let member = u16_in(record, 4).into();
        let field = || self.header.fields.check(self.data, member).map(FieldIdx);
        let method = || self.header.methods.check(self.data, member).map(MethodIdx);
        Ok(match u16_in(record, 0) {
            0 => MethodHandleSymbol::StaticPut(field()?),
            1 => MethodHandleSymbol::StaticGet(field()?),
            2 => MethodHandleSymbol::InstancePut(field()?),
            3 => MethodHandleSymbol::InstanceGet(field()?),
            4 => MethodHandleSymbol::InvokeStatic(method()?),
            5 => MethodHandleSymbol::InvokeInstance(method()?),
            6 => MethodHandleSymbol::InvokeConstructor(method()?),
            7 => MethodHandleSymbol::InvokeDirect(method()?),
            8 => MethodHandleSymbol::InvokeInterface(method()?),
            kind => bail!("method handle {index} is of the unknown kind {kind}"),
        })
    }

    pub(super) fn call_site(self, index: u32) -> Result<CallSite<'a>> {
        let record = self.header.call_sites.get(self.data, index)?;
        let mut arguments = self.values(u32_in(record, 0)).array()?;
        let [
            Constant::MethodHandle(bootstrap),
            Constant::String(name),
            Constant::MethodType(proto),
            ..,
        ] = arguments[..]
        else {
            bail!(
                "call site {index} does not start with a method handle, a name and a method type"
            );
        };
        arguments.drain(..3);
        Ok(CallSite {
            bootstrap,
            name: self.name(name.0)?,
            proto,
            arguments,
        })
    }
}

/// The bytes of a string, if it is ASCII.
#[inline]
fn plain(length: usize, rest: &[u8]) -> Option<&[u8]> {
    if *rest.get(length)? != 0 {
        return None;
    }
    let bytes = &rest[..length];
    mutf8::is_plain(bytes).then_some(bytes)
}
