//! From each opcode to its translation.

use dex_format::bail;
use dex_format::ir::{Access, BinOp, CmpOp, Cond, Insn, Num, UnOp, Width};

use super::MethodTranslator;
use super::opcode::*;
use super::scan::{LocalAccess, WIDTHS, relative};
use super::stack::Whereabouts;
use crate::Result;

/// Where control goes after an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterInsn {
    /// It can pass to the next instruction.
    FallsThrough,
    Leaves,
}

// Each table is in the order of the opcodes of its family.
const NUMS: [Num; 4] = [Num::Int, Num::Long, Num::Float, Num::Double];
const CONDS: [Cond; 6] = [Cond::Eq, Cond::Ne, Cond::Lt, Cond::Ge, Cond::Gt, Cond::Le];
/// The accesses of `iaload` to `saload`, and of the stores.
const ELEMENTS: [Access; 8] = [
    Access::Word,
    Access::Wide,
    Access::Word,
    Access::Wide,
    Access::Object,
    Access::Byte,
    Access::Char,
    Access::Short,
];
const ARITHMETIC: [BinOp; 5] = [BinOp::Add, BinOp::Sub, BinOp::Mul, BinOp::Div, BinOp::Rem];
const BITWISE: [BinOp; 6] = [
    BinOp::Shl,
    BinOp::Shr,
    BinOp::Ushr,
    BinOp::And,
    BinOp::Or,
    BinOp::Xor,
];
const NARROWINGS: [UnOp; 3] = [UnOp::IntToByte, UnOp::IntToChar, UnOp::IntToShort];
const COMPARISONS: [CmpOp; 5] = [
    CmpOp::Long,
    CmpOp::FloatL,
    CmpOp::FloatG,
    CmpOp::DoubleL,
    CmpOp::DoubleG,
];

impl MethodTranslator<'_> {
    /// Translates the next instruction.
    pub(super) fn instruction(&mut self) -> Result<AfterInsn> {
        self.offset = self.reader.position;
        let mut reader = self.reader;
        if let Some(number) = self.number(&mut reader)? {
            self.reader = reader;
            self.push(number.width, Whereabouts::Const(number.bits))?;
            return Ok(AfterInsn::FallsThrough);
        }
        let opcode = self.reader.u8()?;
        match opcode {
            GOTO => {
                let distance = self.reader.i16()?.into();
                self.flush_and_goto(relative(self.offset, distance))?;
            }
            GOTO_W => {
                let distance = self.reader.i32()?;
                self.flush_and_goto(relative(self.offset, distance))?;
            }
            TABLESWITCH | LOOKUPSWITCH => self.switch(opcode)?,
            IRETURN..=ARETURN => {
                let width = WIDTHS[usize::from(opcode - IRETURN)];
                let src = self.pop_reg(width)?;
                self.leave(Insn::Return { width, src });
            }
            RETURN => self.leave(Insn::ReturnVoid),
            ATHROW => {
                let exception = self.pop_reg(Width::Object)?;
                self.emit(Insn::Throw { exception });
            }
            _ => {
                self.falling_instruction(opcode)?;
                return Ok(AfterInsn::FallsThrough);
            }
        }
        Ok(AfterInsn::Leaves)
    }

    /// Translates an instruction that can pass control to the next, once its opcode has been read.
    #[inline]
    fn falling_instruction(&mut self, opcode: u8) -> Result<()> {
        let nth_from = |first: u8| usize::from(opcode - first);
        match opcode {
            NOP => Ok(()),
            ACONST_NULL => self.push(Width::Object, Whereabouts::Const(0)),
            LDC => {
                let index = self.reader.u8()?;
                self.load_constant(index.into())
            }
            LDC_W | LDC2_W => {
                let index = self.reader.u16()?;
                self.load_constant(index)
            }

            ILOAD..=ALOAD => {
                let slot = self.reader.u8()?;
                self.load(LocalAccess::explicit(opcode - ILOAD, slot.into()))
            }
            ILOAD_0..=ALOAD_3 => self.load(LocalAccess::implicit(opcode - ILOAD_0)),
            ISTORE..=ASTORE => {
                let slot = self.reader.u8()?;
                self.store(LocalAccess::explicit(opcode - ISTORE, slot.into()))
            }
            ISTORE_0..=ASTORE_3 => self.store(LocalAccess::implicit(opcode - ISTORE_0)),
            IINC => {
                let slot = self.reader.u8()?;
                let step = self.reader.u8()? as i8;
                self.increment(slot.into(), step.into())
            }
            WIDE => self.wide(),

            POP => self.pop_slots(1).map(drop),
            POP2 => self.pop_slots(2).map(drop),
            DUP..=DUP_X2 => self.duplicate(1, u16::from(opcode - DUP)),
            DUP2..=DUP2_X2 => self.duplicate(2, u16::from(opcode - DUP2)),
            SWAP => self.swap(),

            IADD..=DREM => {
                let nth = nth_from(IADD);
                self.binary(ARITHMETIC[nth / 4], NUMS[nth % 4])
            }
            ISHL..=LXOR => {
                let nth = nth_from(ISHL);
                self.binary(BITWISE[nth / 2], NUMS[nth % 2])
            }
            INEG..=DNEG => {
                let ty = NUMS[nth_from(INEG)];
                self.unary(UnOp::Neg(ty), ty, ty)
            }
            I2L..=D2F => {
                // Each type converts to the three others, in order.
                let source = nth_from(I2L) / 3;
                let other = nth_from(I2L) % 3;
                let from = NUMS[source];
                let to = NUMS[other + usize::from(other >= source)];
                self.unary(UnOp::Convert(from, to), from, to)
            }
            I2B..=I2S => self.unary(NARROWINGS[nth_from(I2B)], Num::Int, Num::Int),
            LCMP..=DCMPG => self.compare(COMPARISONS[nth_from(LCMP)]),

            IFEQ..=IFLE => self.branch_on_one(CONDS[nth_from(IFEQ)], Width::Narrow),
            IF_ICMPEQ..=IF_ICMPLE => self.branch_on_two(CONDS[nth_from(IF_ICMPEQ)], Width::Narrow),
            IF_ACMPEQ => self.branch_on_two(Cond::Eq, Width::Object),
            IF_ACMPNE => self.branch_on_two(Cond::Ne, Width::Object),
            IFNULL => self.branch_on_one(Cond::Eq, Width::Object),
            IFNONNULL => self.branch_on_one(Cond::Ne, Width::Object),
            JSR | JSR_W | RET => bail!("jsr and ret, from before Java 6, are not supported"),

            IALOAD..=SALOAD => self.get_element(ELEMENTS[nth_from(IALOAD)]),
            IASTORE..=SASTORE => self.put_element(ELEMENTS[nth_from(IASTORE)]),
            GETSTATIC => self.get_static(),
            PUTSTATIC => self.put_static(),
            GETFIELD => self.get_field(),
            PUTFIELD => self.put_field(),
            INVOKEVIRTUAL..=INVOKEINTERFACE => self.invoke(opcode),
            INVOKEDYNAMIC => self.invoke_dynamic(),

            NEW => {
                let ty = self.type_operand()?;
                self.produce(Width::Object, |dst| Insn::NewInstance { dst, ty })
            }
            NEWARRAY => self.new_primitive_array(),
            ANEWARRAY => {
                let ty = self.pool.array_type_index(self.reader.u16()?)?;
                let length = self.pop_reg(Width::Narrow)?;
                self.produce(Width::Object, |dst| Insn::NewArray { dst, length, ty })
            }
            MULTIANEWARRAY => self.new_multi_array(),
            ARRAYLENGTH => {
                let array = self.pop_reg(Width::Object)?;
                self.produce(Width::Narrow, |dst| Insn::ArrayLength { dst, array })
            }
            CHECKCAST => self.cast(),
            INSTANCEOF => {
                let ty = self.type_operand()?;
                let object = self.pop_reg(Width::Object)?;
                self.produce(Width::Narrow, |dst| Insn::InstanceOf { dst, object, ty })
            }
            MONITORENTER => {
                let object = self.pop_reg(Width::Object)?;
                self.emit(Insn::MonitorEnter { object });
                Ok(())
            }
            MONITOREXIT => {
                let object = self.pop_reg(Width::Object)?;
                self.emit(Insn::MonitorExit { object });
                Ok(())
            }
            _ => bail!("unknown opcode {opcode:#04x}"),
        }
    }

    /// The instruction after a `wide` prefix, whose operands take two bytes each.
    fn wide(&mut self) -> Result<()> {
        let opcode = self.reader.u8()?;
        let slot = self.reader.u16()?;
        match opcode {
            ILOAD..=ALOAD => self.load(LocalAccess::explicit(opcode - ILOAD, slot)),
            ISTORE..=ASTORE => self.store(LocalAccess::explicit(opcode - ISTORE, slot)),
            IINC => {
                let step = self.reader.i16()?;
                self.increment(slot, step.into())
            }
            _ => bail!("opcode {opcode:#04x} has no supported wide form"),
        }
    }
}
