//! Fields, array elements, casts and array literals.

use std::sync::Arc;

use dex_format::ir::{Access, ArrayData, Insn, Width};
use dex_format::unit::{FieldIdx, TypeIdx};

use super::{MethodTranslator, opcode};
use crate::Result;
use crate::pool::NumberBits;
use crate::reader::ClassReader;

/// The first operand of `newarray`.
const BOOLEAN_ELEMENT: u8 = 4;

/// For each operand of `newarray`, the opcode that stores an element, and the element's bytes.
const ELEMENT_STORES: [(u8, u8); 8] = [
    (opcode::BASTORE, 1),
    (opcode::CASTORE, 2),
    (opcode::FASTORE, 4),
    (opcode::DASTORE, 8),
    (opcode::BASTORE, 1),
    (opcode::SASTORE, 2),
    (opcode::IASTORE, 4),
    (opcode::LASTORE, 8),
];

impl MethodTranslator<'_> {
    pub(super) fn type_operand(&mut self) -> Result<TypeIdx> {
        self.pool.type_index(self.reader.u16()?)
    }

    fn field_operand(&mut self) -> Result<(FieldIdx, Access)> {
        let field = self.pool.field_index(self.reader.u16()?)?;
        let access = Access::of(self.pool.field(field)?.descriptor);
        Ok((field, access))
    }

    pub(super) fn get_static(&mut self) -> Result<()> {
        let (field, access) = self.field_operand()?;
        let width = access.width();
        self.produce(width, |dst| Insn::StaticGet { access, dst, field })
    }

    pub(super) fn put_static(&mut self) -> Result<()> {
        let (field, access) = self.field_operand()?;
        let src = self.pop_reg(access.width())?;
        self.emit(Insn::StaticPut { access, src, field });
        Ok(())
    }

    pub(super) fn get_field(&mut self) -> Result<()> {
        let (field, access) = self.field_operand()?;
        let object = self.pop_reg(Width::Object)?;
        self.produce(access.width(), |dst| Insn::InstanceGet {
            access,
            dst,
            object,
            field,
        })
    }

    pub(super) fn put_field(&mut self) -> Result<()> {
        let (field, access) = self.field_operand()?;
        let src = self.pop_reg(access.width())?;
        let object = self.pop_reg(Width::Object)?;
        self.emit(Insn::InstancePut {
            access,
            src,
            object,
            field,
        });
        Ok(())
    }

    pub(super) fn get_element(&mut self, access: Access) -> Result<()> {
        let index = self.pop_reg(Width::Narrow)?;
        let array = self.pop_reg(Width::Object)?;
        self.produce(access.width(), |dst| Insn::ArrayGet {
            access,
            dst,
            array,
            index,
        })
    }

    pub(super) fn put_element(&mut self, access: Access) -> Result<()> {
        let src = self.pop_reg(access.width())?;
        let index = self.pop_reg(Width::Narrow)?;
        let array = self.pop_reg(Width::Object)?;
        self.emit(Insn::ArrayPut {
            access,
            src,
            array,
            index,
        });
        Ok(())
    }

    /// A cast changes the type of the register that it checks, so it must not check one that is
    /// used as anything else.
    pub(super) fn cast(&mut self) -> Result<()> {
        let ty = self.type_operand()?;
        let value = self.pop(Width::Object)?;
        let object = if std::mem::take(&mut self.cast_in_place) {
            self.push(Width::Object, value.place)?;
            self.register(value)
        } else {
            let object = if self.has_catches {
                self.push_home(Width::Object)?
            } else {
                self.push_result(Width::Object)?
            };
            self.copy(value, object);
            object
        };
        self.emit(Insn::CheckCast { object, ty });
        Ok(())
    }

    /// `newarray`, together with the constant elements that an array literal goes on to store.
    pub(super) fn new_primitive_array(&mut self) -> Result<()> {
        let code = self.reader.u8()?;
        let ty = self.pool.primitive_array_index(code)?;
        let count = self.pop(Width::Narrow)?;
        let length = self.register(count);
        // `primitive_array_index` has refused any operand outside the table.
        let (store, width) = ELEMENT_STORES[usize::from(code - BOOLEAN_ELEMENT)];
        let mut bytes = Vec::new();
        for index in 0..count.literal().unwrap_or(0) {
            let mut reader = self.reader;
            let Some(bits) = self.constant_element(&mut reader, index, store)? else {
                break;
            };
            let stored = if code == BOOLEAN_ELEMENT {
                bits & 1
            } else {
                bits
            };
            bytes.extend_from_slice(&stored.to_le_bytes()[..usize::from(width)]);
            self.reader = reader;
        }
        let array = self.push_result(Width::Object)?;
        self.emit(Insn::NewArray {
            dst: array,
            length,
            ty,
        });
        if !bytes.is_empty() {
            let data = Arc::new(ArrayData {
                width,
                bytes: bytes.into(),
            });
            self.emit(Insn::FillArrayData { array, data });
        }
        Ok(())
    }

    /// Matches `dup`, the constant `index`, a constant and `store`, within one block.
    fn constant_element(
        &self,
        reader: &mut ClassReader,
        index: i32,
        store: u8,
    ) -> Result<Option<i64>> {
        let start = reader.position;
        if reader.u8()? != opcode::DUP {
            return Ok(None);
        }
        if self.number(reader)? != Some(NumberBits::narrow(index.into())) {
            return Ok(None);
        }
        let Some(element) = self.number(reader)? else {
            return Ok(None);
        };
        if reader.u8()? != store {
            return Ok(None);
        }
        let crosses_blocks = self.starts_block[start..reader.position].contains(&true);
        Ok((!crosses_blocks).then_some(element.bits))
    }
}
