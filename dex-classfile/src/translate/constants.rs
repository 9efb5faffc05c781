//! The instructions that push constants.

use dex_format::ir::{Insn, Width};
use dex_format::unit::Constant;

use super::MethodTranslator;
use super::opcode::*;
use crate::Result;
use crate::pool::NumberBits;
use crate::reader::ClassReader;

impl MethodTranslator<'_> {
    /// Reads an instruction, and returns the number that it pushes, if it is one that does.
    #[inline]
    pub(super) fn number(&self, reader: &mut ClassReader) -> Result<Option<NumberBits>> {
        let opcode = reader.u8()?;
        let number = match opcode {
            ICONST_M1..=ICONST_5 => NumberBits::narrow(i64::from(opcode - ICONST_M1) - 1),
            LCONST_0 | LCONST_1 => NumberBits::wide(i64::from(opcode - LCONST_0)),
            FCONST_0..=FCONST_2 => {
                NumberBits::narrow(f32::from(opcode - FCONST_0).to_bits().into())
            }
            DCONST_0 | DCONST_1 => NumberBits::wide(f64::from(opcode - DCONST_0).to_bits() as i64),
            BIPUSH => NumberBits::narrow((reader.u8()? as i8).into()),
            SIPUSH => NumberBits::narrow(reader.i16()?.into()),
            LDC => return self.pool.number(reader.u8()?.into()),
            LDC_W | LDC2_W => return self.pool.number(reader.u16()?),
            _ => return Ok(None),
        };
        Ok(Some(number))
    }

    /// An `ldc` of a pool entry that is not a number.
    pub(super) fn load_constant(&mut self, index: u16) -> Result<()> {
        let constant = self.pool.constant(index)?;
        let dst = self.push_result(Width::Object)?;
        let insn = match constant {
            Constant::String(string) => Insn::ConstString { dst, string },
            Constant::MethodType(proto) => Insn::ConstMethodType { dst, proto },
            Constant::MethodHandle(handle) => Insn::ConstMethodHandle { dst, handle },
            _ => Insn::ConstClass {
                dst,
                ty: self.pool.type_index(index)?,
            },
        };
        self.emit(insn);
        Ok(())
    }
}
