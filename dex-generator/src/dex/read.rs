//! Reads classes out of a DEX file, so that they can be written into another.
//!
//! Annotations and debug information are left behind. So are fields that start with a value: in
//! the classes that are copied those are constants, which javac has written wherever they are used.

use dex_format::ir::Code;
use dex_format::opcodes::{Format, OPCODES, Operand};
use dex_format::unit::{
    ClassIdx, CodeId, Constant, FieldIdx, MethodDef, MethodIdx, ProtoIdx, StringIdx, TypeIdx, Unit,
};
use dex_format::{DexFile, Error, Result, descriptor};

use super::{
    ClassItem, EncodedBody, FieldItem, HandlerItem, MethodItem, OBJECT, Proto, Symbol, TryItem,
};

/// The units of a code item that come before its instructions.
const CODE_HEADER: usize = 8;

/// A DEX file, and the bytes that it was parsed from.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub file: &'a DexFile,
    pub bytes: &'a [u8],
}

fn proto(signature: &str) -> Proto<'_> {
    Proto {
        result: descriptor::return_type(signature),
        parameters: descriptor::parameters(signature).collect(),
    }
}

fn is_default(value: &Constant) -> bool {
    use Constant::*;
    matches!(value, Null | Boolean(false) | Int(0) | Long(0))
}

impl<'a> Reader<'a> {
    pub fn class(self, index: ClassIdx) -> Result<ClassItem<'a>> {
        let class = self.file.class(index)?;
        let mut fields = Vec::new();
        for field in &class.fields {
            if field.initial.as_ref().is_none_or(is_default) {
                fields.push(FieldItem {
                    name: field.name,
                    ty: field.descriptor,
                    flags: field.flags,
                });
            }
        }
        let methods = class.methods.iter().map(|method| self.method(method));
        Ok(ClassItem {
            name: class.descriptor,
            flags: class.flags,
            superclass: class.superclass.unwrap_or(OBJECT),
            methods: methods.collect::<Result<_>>()?,
            interfaces: class.interfaces,
            fields,
        })
    }

    /// Fails if the code uses a call site, a method handle, or text that is not ASCII.
    pub fn method(self, method: &MethodDef<'a>) -> Result<MethodItem<'a>> {
        Ok(MethodItem {
            name: method.name,
            proto: proto(method.signature),
            flags: method.flags,
            body: method.code.map(|id| self.body(id)).transpose()?,
        })
    }

    fn body(self, id: CodeId) -> Result<EncodedBody<'a>> {
        // Decoding has checked that the item, and each instruction of it, lies within the file.
        let code = self.file.code(id)?;
        let (item, _) = self.bytes[id.0 as usize..].as_chunks::<2>();
        let unit = |index: usize| u16::from_le_bytes(item[index]);
        let length = usize::from(unit(6)) | usize::from(unit(7)) << 16;
        let units: Vec<u16> = (CODE_HEADER..CODE_HEADER + length).map(unit).collect();

        let mut symbols = Vec::new();
        for &offset in code.offsets.iter() {
            if (offset as usize) < length {
                self.add_symbols(&units, offset as usize, &mut symbols)?;
            }
        }
        Ok(EncodedBody {
            registers: unit(0),
            ins: unit(1),
            outs: unit(2),
            tries: self.tries(&code, length as u32)?,
            units,
            symbols,
        })
    }

    /// Adds what the instruction at this offset names.
    fn add_symbols(
        self,
        units: &[u16],
        at: usize,
        symbols: &mut Vec<(usize, Symbol<'a>)>,
    ) -> Result<()> {
        let Some(opcode) = &OPCODES[usize::from(units[at] & 0xff)] else {
            return Ok(());
        };
        let index = |unit: usize| u32::from(units[at + unit]);
        let symbol = match opcode.op.operand() {
            Operand::None | Operand::Literal | Operand::Offset => return Ok(()),
            Operand::String if opcode.format == Format::F21c => self.text(index(1))?,
            Operand::Type => Symbol::Type(self.file.type_descriptor(TypeIdx(index(1)))?),
            Operand::Field => self.field_named(index(1))?,
            Operand::Method => self.method_named(index(1))?,
            Operand::MethodAndProto => {
                let signature = self.file.signature(ProtoIdx(index(3)))?;
                symbols.push((at + 3, Symbol::Proto(proto(signature))));
                self.method_named(index(1))?
            }
            _ => return Err(Error::new(format!("{} cannot be copied", opcode.name))),
        };
        symbols.push((at + 1, symbol));
        Ok(())
    }

    fn text(self, index: u32) -> Result<Symbol<'a>> {
        let units = self.file.string(StringIdx(index))?;
        if !units.iter().all(|unit| (1..0x80).contains(unit)) {
            return Err(Error::new("only ASCII text can be copied".to_owned()));
        }
        Ok(Symbol::Text(String::from_utf16_lossy(&units)))
    }

    fn field_named(self, index: u32) -> Result<Symbol<'a>> {
        let field = self.file.field(FieldIdx(index))?;
        let class = self.file.type_descriptor(field.class)?;
        Ok(Symbol::Field(class, field.name, field.descriptor))
    }

    fn method_named(self, index: u32) -> Result<Symbol<'a>> {
        let method = self.file.method(MethodIdx(index))?;
        let class = self.file.type_descriptor(method.class)?;
        Ok(Symbol::Method(class, method.name, proto(method.signature)))
    }

    fn tries(self, code: &Code, length: u32) -> Result<Vec<TryItem<'a>>> {
        let mut tries = Vec::new();
        for block in code.tries.iter() {
            let mut handlers = Vec::new();
            for handler in block.handlers.iter() {
                let class = handler.ty.map(|ty| self.file.type_descriptor(ty));
                handlers.push(HandlerItem {
                    class: class.transpose()?,
                    place: code.offsets[handler.target.index()],
                });
            }
            let start = code.offsets[block.start.index()];
            let end = code.offsets.get(block.end.index()).unwrap_or(&length);
            tries.push(TryItem {
                start,
                length: (length.min(*end) - start) as u16,
                handlers,
            });
        }
        Ok(tries)
    }
}
