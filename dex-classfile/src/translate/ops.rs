//! The translation of each opcode, apart from calls.

use std::sync::Arc;

use dex_format::ir::{Access, ArrayData, BinOp, CmpOp, Cond, Insn, Num, Reg, UnOp, Width};
use dex_format::unit::{Constant, TypeIdx};

use super::Translator;
use super::scan::{Switch, WIDTHS, relative};
use super::stack::Place;
use crate::reader::Reader;
use crate::{Error, Result, descriptors};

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

fn num_width(ty: Num) -> Width {
    if ty.is_wide() {
        Width::Wide
    } else {
        Width::Narrow
    }
}

fn element_width(access: Access) -> Width {
    match access {
        Access::Wide => Width::Wide,
        Access::Object => Width::Object,
        _ => Width::Narrow,
    }
}

impl Translator<'_> {
    /// Translates the next instruction. Returns whether control can pass to the one after it.
    pub(super) fn instruction(&mut self) -> Result<bool> {
        self.offset = self.reader.position;
        let mut reader = self.reader;
        if let Some((width, bits)) = self.number(&mut reader)? {
            self.reader = reader;
            self.push(width, Place::Const(bits))?;
            return Ok(true);
        }
        let opcode = self.reader.u8()?;
        let from = |first: u8| usize::from(opcode - first);
        match opcode {
            0x00 => {}
            0x01 => self.push(Width::Object, Place::Const(0))?,
            0x12 => self
                .reader
                .u8()
                .and_then(|index| self.load_constant(index.into()))?,
            0x13 | 0x14 => self
                .reader
                .u16()
                .and_then(|index| self.load_constant(index))?,
            0x15..=0x19 => self
                .reader
                .u8()
                .and_then(|slot| self.load(slot.into(), WIDTHS[from(0x15)]))?,
            0x1a..=0x2d => self.load(from(0x1a) as u16 % 4, WIDTHS[from(0x1a) / 4])?,
            0x2e..=0x35 => {
                let access = ELEMENTS[from(0x2e)];
                let (index, array) = (self.pop_reg(Width::Narrow)?, self.pop_reg(Width::Object)?);
                self.produce(element_width(access), |dst| Insn::ArrayGet {
                    access,
                    dst,
                    array,
                    index,
                })?;
            }
            0x36..=0x3a => self
                .reader
                .u8()
                .and_then(|slot| self.store(slot.into(), WIDTHS[from(0x36)]))?,
            0x3b..=0x4e => self.store(from(0x3b) as u16 % 4, WIDTHS[from(0x3b) / 4])?,
            0x4f..=0x56 => {
                let access = ELEMENTS[from(0x4f)];
                let src = self.pop_reg(element_width(access))?;
                let (index, array) = (self.pop_reg(Width::Narrow)?, self.pop_reg(Width::Object)?);
                self.emit(Insn::ArrayPut {
                    access,
                    src,
                    array,
                    index,
                });
            }
            0x57 | 0x58 => drop(self.pop_slots(from(0x56) as u16)?),
            0x59..=0x5e => self.duplicate(from(0x59) as u16 / 3 + 1, from(0x59) as u16 % 3)?,
            0x5f => self.swap()?,
            0x60..=0x73 => {
                let op =
                    [BinOp::Add, BinOp::Sub, BinOp::Mul, BinOp::Div, BinOp::Rem][from(0x60) / 4];
                self.binary(op, NUMS[from(0x60) % 4])?;
            }
            0x74..=0x77 => self.unary(
                UnOp::Neg(NUMS[from(0x74)]),
                NUMS[from(0x74)],
                NUMS[from(0x74)],
            )?,
            0x78..=0x83 => {
                let op = [
                    BinOp::Shl,
                    BinOp::Shr,
                    BinOp::Ushr,
                    BinOp::And,
                    BinOp::Or,
                    BinOp::Xor,
                ][from(0x78) / 2];
                self.binary(op, NUMS[from(0x78) % 2])?;
            }
            0x84 => {
                let (slot, step) = (self.reader.u8()?, self.reader.u8()? as i8);
                self.increment(slot.into(), step.into())?;
            }
            0x85..=0x90 => {
                // Each type converts to the three others, in order.
                let (source, other) = (from(0x85) / 3, from(0x85) % 3);
                let (source, target) = (NUMS[source], NUMS[other + usize::from(other >= source)]);
                self.unary(UnOp::Convert(source, target), source, target)?;
            }
            0x91..=0x93 => {
                self.unary(
                    [UnOp::IntToByte, UnOp::IntToChar, UnOp::IntToShort][from(0x91)],
                    Num::Int,
                    Num::Int,
                )?;
            }
            0x94..=0x98 => {
                let op = [
                    CmpOp::Long,
                    CmpOp::FloatL,
                    CmpOp::FloatG,
                    CmpOp::DoubleL,
                    CmpOp::DoubleG,
                ][from(0x94)];
                let width = if matches!(op, CmpOp::FloatL | CmpOp::FloatG) {
                    Width::Narrow
                } else {
                    Width::Wide
                };
                let (b, a) = (self.pop_reg(width)?, self.pop_reg(width)?);
                self.produce(Width::Narrow, |dst| Insn::Cmp { op, dst, a, b })?;
            }
            0x99..=0x9e => self.branch(CONDS[from(0x99)], Width::Narrow, false)?,
            0x9f..=0xa4 => self.branch(CONDS[from(0x9f)], Width::Narrow, true)?,
            0xa5 | 0xa6 => self.branch(CONDS[from(0xa5)], Width::Object, true)?,
            0xc6 | 0xc7 => self.branch(CONDS[from(0xc6)], Width::Object, false)?,
            0xa7 | 0xc8 => {
                let distance = if opcode == 0xc8 {
                    self.reader.i32()?
                } else {
                    (self.reader.u16()? as i16).into()
                };
                self.flush();
                self.goto(relative(self.offset, distance))?;
                return Ok(false);
            }
            0xa8 | 0xa9 | 0xc9 => {
                return Err(Error::new(
                    "jsr and ret, from before Java 6, are not supported",
                ));
            }
            0xaa | 0xab => return self.switch(opcode == 0xaa).map(|()| false),
            0xac..=0xb1 => return self.leave(WIDTHS.get(from(0xac)).copied()).map(|()| false),
            0xb2..=0xb5 => self.field(opcode < 0xb4, from(0xb2) % 2 == 1)?,
            0xb6..=0xb9 => self.invoke(opcode)?,
            0xba => self.invoke_dynamic()?,
            0xbb => {
                let ty = self.type_operand()?;
                self.produce(Width::Object, |dst| Insn::NewInstance { dst, ty })?;
            }
            0xbc => self.new_primitive_array()?,
            0xbd => {
                let ty = self.pool.array_type_index(self.reader.u16()?)?;
                let length = self.pop_reg(Width::Narrow)?;
                self.produce(Width::Object, |dst| Insn::NewArray { dst, length, ty })?;
            }
            0xbe => {
                let array = self.pop_reg(Width::Object)?;
                self.produce(Width::Narrow, |dst| Insn::ArrayLength { dst, array })?;
            }
            0xbf => {
                let exception = self.pop_reg(Width::Object)?;
                self.emit(Insn::Throw { exception });
                return Ok(false);
            }
            0xc0 => self.cast()?,
            0xc1 => {
                let (ty, object) = (self.type_operand()?, self.pop_reg(Width::Object)?);
                self.produce(Width::Narrow, |dst| Insn::InstanceOf { dst, object, ty })?;
            }
            0xc2 | 0xc3 => {
                let object = self.pop_reg(Width::Object)?;
                self.emit(if opcode == 0xc2 {
                    Insn::MonitorEnter { object }
                } else {
                    Insn::MonitorExit { object }
                });
            }
            0xc4 => self.wide()?,
            0xc5 => self.new_multi_array()?,
            _ => return Err(Error::new(format!("unknown opcode {opcode:#04x}"))),
        }
        Ok(true)
    }

    /// Emits an instruction that has a result.
    pub(super) fn produce(&mut self, width: Width, insn: impl FnOnce(Reg) -> Insn) -> Result<()> {
        let dst = self.push_result(width)?;
        self.emit(insn(dst));
        Ok(())
    }

    pub(super) fn type_operand(&mut self) -> Result<TypeIdx> {
        self.pool.type_index(self.reader.u16()?)
    }

    /// Reads an instruction, and returns the number that it pushes, if it is one that does.
    #[inline]
    fn number(&self, reader: &mut Reader) -> Result<Option<(Width, i64)>> {
        let opcode = reader.u8()?;
        let entry = match opcode {
            0x02..=0x08 => return Ok(Some((Width::Narrow, i64::from(opcode) - 3))),
            0x09 | 0x0a => return Ok(Some((Width::Wide, i64::from(opcode) - 9))),
            0x0b..=0x0d => {
                return Ok(Some((
                    Width::Narrow,
                    f32::from(opcode - 0x0b).to_bits().into(),
                )));
            }
            0x0e | 0x0f => {
                return Ok(Some((
                    Width::Wide,
                    f64::from(opcode - 0x0e).to_bits() as i64,
                )));
            }
            0x10 => return Ok(Some((Width::Narrow, (reader.u8()? as i8).into()))),
            0x11 => return Ok(Some((Width::Narrow, (reader.u16()? as i16).into()))),
            0x12 => reader.u8()?.into(),
            0x13 | 0x14 => reader.u16()?,
            _ => return Ok(None),
        };
        self.pool.number(entry)
    }

    fn load_constant(&mut self, index: u16) -> Result<()> {
        let constant = self.pool.constant(index)?;
        let dst = self.push_result(Width::Object)?;
        self.emit(match constant {
            Constant::String(string) => Insn::ConstString { dst, string },
            Constant::MethodType(proto) => Insn::ConstMethodType { dst, proto },
            Constant::MethodHandle(handle) => Insn::ConstMethodHandle { dst, handle },
            _ => Insn::ConstClass {
                dst,
                ty: self.pool.type_index(index)?,
            },
        });
        Ok(())
    }

    fn wide(&mut self) -> Result<()> {
        let (opcode, slot) = (self.reader.u8()?, self.reader.u16()?);
        match opcode {
            0x15..=0x19 => self.load(slot, WIDTHS[usize::from(opcode - 0x15)]),
            0x36..=0x3a => self.store(slot, WIDTHS[usize::from(opcode - 0x36)]),
            0x84 => self
                .reader
                .u16()
                .and_then(|step| self.increment(slot, (step as i16).into())),
            _ => Err(Error::new(format!(
                "opcode {opcode:#04x} has no supported wide form"
            ))),
        }
    }

    fn increment(&mut self, slot: u16, literal: i32) -> Result<()> {
        let local = self.frame.local(slot, Width::Narrow)?;
        self.spill_readers_of(local, Width::Narrow);
        self.emit(Insn::BinaryLit {
            op: BinOp::Add,
            dst: local,
            a: local,
            literal,
        });
        Ok(())
    }

    fn unary(&mut self, op: UnOp, from: Num, to: Num) -> Result<()> {
        let src = self.pop_reg(num_width(from))?;
        self.produce(num_width(to), |dst| Insn::Unary { op, dst, src })
    }

    fn binary(&mut self, op: BinOp, ty: Num) -> Result<()> {
        use BinOp::*;
        let is_shift = matches!(op, Shl | Shr | Ushr);
        let width = num_width(ty);
        let (right, left) = (
            self.pop(if is_shift { Width::Narrow } else { width })?,
            self.pop(width)?,
        );
        let folded = match (op, left.literal(), right.literal()) {
            _ if ty != Num::Int => None,
            (Sub, _, Some(literal)) => Some((Add, left, literal.wrapping_neg())),
            (_, _, Some(literal)) => {
                Some((op, left, if is_shift { literal & 31 } else { literal }))
            }
            (Sub, Some(literal), _) => Some((Rsub, right, literal)),
            (Add | Mul | And | Or | Xor, Some(literal), _) => Some((op, right, literal)),
            _ => None,
        };
        if let Some((op, operand, literal)) = folded {
            let a = self.register(operand);
            return self.produce(width, |dst| Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            });
        }
        let (a, b) = (self.register(left), self.register(right));
        self.produce(width, |dst| Insn::Binary { op, ty, dst, a, b })
    }

    fn branch(&mut self, cond: Cond, width: Width, has_two_operands: bool) -> Result<()> {
        let offset = relative(self.offset, (self.reader.u16()? as i16).into());
        let right = has_two_operands.then(|| self.pop(width)).transpose()?;
        let b = right
            .filter(|right| right.literal() != Some(0))
            .map(|right| self.register(right));
        let a = self.pop_reg(width)?;
        self.flush();
        let target = self.edge(offset)?;
        self.emit(b.map_or(Insn::IfZero { cond, a, target }, |b| Insn::If {
            cond,
            a,
            b,
            target,
        }));
        Ok(())
    }

    fn goto(&mut self, offset: usize) -> Result<()> {
        let target = self.edge(offset)?;
        self.emit(Insn::Goto { target });
        Ok(())
    }

    fn switch(&mut self, is_table: bool) -> Result<()> {
        let Switch { default, cases } = Switch::read(&mut self.reader, is_table)?;
        let key = self.pop_reg(Width::Narrow)?;
        self.flush();
        let cases = cases
            .into_iter()
            .map(|(key, offset)| Ok((key, self.edge(offset)?)))
            .collect::<Result<_>>()?;
        self.emit(Insn::Switch { key, cases });
        self.goto(default)
    }

    fn leave(&mut self, width: Option<Width>) -> Result<()> {
        let insn = match width {
            Some(width) => Insn::Return {
                width,
                src: self.pop_reg(width)?,
            },
            None => Insn::ReturnVoid,
        };
        if let Some(object) = self.frame.lock {
            self.emit(Insn::MonitorExit { object });
        }
        self.emit(insn);
        Ok(())
    }

    fn field(&mut self, is_static: bool, is_store: bool) -> Result<()> {
        let field = self.pool.field_index(self.reader.u16()?)?;
        let access = descriptors::access(self.pool.field(field)?.descriptor);
        let width = element_width(access);
        let src = is_store.then(|| self.pop_reg(width)).transpose()?;
        let object = (!is_static)
            .then(|| self.pop_reg(Width::Object))
            .transpose()?;
        match (src, object) {
            (None, None) => self.produce(width, |dst| Insn::StaticGet { access, dst, field })?,
            (None, Some(object)) => self.produce(width, |dst| Insn::InstanceGet {
                access,
                dst,
                object,
                field,
            })?,
            (Some(src), None) => self.emit(Insn::StaticPut { access, src, field }),
            (Some(src), Some(object)) => self.emit(Insn::InstancePut {
                access,
                src,
                object,
                field,
            }),
        }
        Ok(())
    }

    /// A cast changes the type of the register that it checks, so it must not check one that is
    /// used as anything else.
    fn cast(&mut self) -> Result<()> {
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
    fn new_primitive_array(&mut self) -> Result<()> {
        let code = self.reader.u8()?;
        let ty = self.pool.primitive_array_index(code)?;
        let count = self.pop(Width::Narrow)?;
        let length = self.register(count);
        let (store, width) = [
            (0x54, 1),
            (0x55, 2),
            (0x51, 4),
            (0x52, 8),
            (0x54, 1),
            (0x56, 2),
            (0x4f, 4),
            (0x50, 8),
        ][usize::from(code - 4)];
        let mut bytes = Vec::new();
        for index in 0..count.literal().unwrap_or(0) {
            let mut reader = self.reader;
            let Some(bits) = self.constant_element(&mut reader, index, store)? else {
                break;
            };
            bytes.extend_from_slice(
                &(if code == 4 { bits & 1 } else { bits }).to_le_bytes()[..usize::from(width)],
            );
            self.reader = reader;
        }
        let array = self.push_result(Width::Object)?;
        self.emit(Insn::NewArray {
            dst: array,
            length,
            ty,
        });
        if !bytes.is_empty() {
            self.emit(Insn::FillArrayData {
                array,
                data: Arc::new(ArrayData {
                    width,
                    bytes: bytes.into(),
                }),
            });
        }
        Ok(())
    }

    /// Matches `dup`, the constant `index`, a constant and `store`, within one block.
    fn constant_element(&self, reader: &mut Reader, index: i32, store: u8) -> Result<Option<i64>> {
        let start = reader.position;
        if reader.u8()? != 0x59 || self.number(reader)? != Some((Width::Narrow, index.into())) {
            return Ok(None);
        }
        let Some((_, bits)) = self.number(reader)? else {
            return Ok(None);
        };
        Ok(
            (reader.u8()? == store && !self.starts_block[start..reader.position].contains(&true))
                .then_some(bits),
        )
    }
}
