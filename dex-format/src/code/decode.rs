//! Dalvik instructions to the register IR, with the constraints that need no data flow checked on
//! the way.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::opcodes::{Format, Op, Operand};
use super::raw::{self, Instruction, Item, Payload};
use super::{CodeItem, tries};
use crate::bail;
use crate::ir::{ArrayData, Code, Insn, Pc, Reg};
use crate::unit::{
    CallSiteIdx, FieldIdx, MethodHandleIdx, MethodIdx, ProtoIdx, StringIdx, TypeIdx,
};
use crate::{Error, Result, limits};

/// Decodes a method. The message of an error in an instruction starts with its offset, as in
/// `[0x1a] `.
pub(crate) fn decode(item: &CodeItem) -> Result<Code> {
    let length = item.units.len();
    if length == 0 {
        bail!("the code is empty");
    }
    if item.ins > item.registers {
        bail!(
            "the arguments take {} registers, but the method has {}",
            item.ins,
            item.registers
        );
    }
    let located = |offset: usize| move |error| Error::new(format!("[{offset:#x}] {error}"));

    // Most instructions take two units. The cap is for methods that are mostly tables.
    let expected = (length / 2 + length / 8 + 2).min(4096);
    let mut insns = Vec::with_capacity(expected);
    let mut offsets = Vec::with_capacity(expected);
    let mut unlinked = Vec::new();
    let mut offset = 0;
    while offset < length {
        let (found, units) = raw::read(item.units, offset).map_err(located(offset))?;
        let insn = match found {
            Item::Instruction(raw) => {
                if raw.opcode.op.operand() == Operand::Offset {
                    unlinked.push((insns.len(), raw));
                }
                translate(&raw)
            }
            Item::Payload(_) => Insn::Unreachable,
        };
        insns.push(insn);
        offsets.push(offset as u32);
        offset += units;
    }

    let mut linker = OffsetLinker {
        units: item.units,
        offsets: &offsets,
        tables: FxHashMap::default(),
        cases_left: length + limits::SHARED_SWITCH_CASES,
    };
    for (pc, raw) in unlinked {
        let offset = offsets[pc];
        let linked = linker.link(&raw, offset.into());
        insns[pc] = linked.map_err(located(offset as usize))?;
    }
    if insns.last().is_some_and(Insn::falls_through) {
        insns.push(Insn::Unreachable);
        offsets.push(length as u32);
    }
    let tries = tries::decode(item, &offsets)?;
    Ok(Code {
        registers: item.registers,
        ins: item.ins,
        insns,
        offsets,
        tries,
    })
}

/// The instruction that starts at `offset`.
pub(super) fn pc_at(offsets: &[u32], offset: i64) -> Option<Pc> {
    let offset = u32::try_from(offset).ok()?;
    let position = offsets.binary_search(&offset).ok()?;
    Some(Pc(position as u32))
}

/// The IR form of an instruction, or a `Nop` that [`OffsetLinker`] replaces if it names another
/// offset.
#[inline]
fn translate(raw: &Instruction) -> Insn {
    let [a, b, c, ..] = raw.registers.map(Reg);
    let index = raw.operand as u32;
    let ty = TypeIdx(index);
    let field = FieldIdx(index);
    let method = MethodIdx(index);
    match raw.opcode.op {
        Op::Nop | Op::Goto | Op::If(_) | Op::IfZero(_) => Insn::Nop,
        Op::PackedSwitch | Op::SparseSwitch | Op::FillArrayData => Insn::Nop,
        Op::Move(width) => Insn::Move {
            width,
            dst: a,
            src: b,
        },
        Op::MoveResult(width) => Insn::MoveResult { width, dst: a },
        Op::MoveException => Insn::MoveException { dst: a },
        Op::ReturnVoid => Insn::ReturnVoid,
        Op::Return(width) => Insn::Return { width, src: a },
        Op::Const => Insn::Const {
            dst: a,
            value: raw.operand as i32,
        },
        Op::ConstWide => Insn::ConstWide {
            dst: a,
            value: raw.operand,
        },
        Op::ConstString => Insn::ConstString {
            dst: a,
            string: StringIdx(index),
        },
        Op::ConstClass => Insn::ConstClass { dst: a, ty },
        Op::ConstMethodHandle => Insn::ConstMethodHandle {
            dst: a,
            handle: MethodHandleIdx(index),
        },
        Op::ConstMethodType => Insn::ConstMethodType {
            dst: a,
            proto: ProtoIdx(index),
        },
        Op::MonitorEnter => Insn::MonitorEnter { object: a },
        Op::MonitorExit => Insn::MonitorExit { object: a },
        Op::CheckCast => Insn::CheckCast { object: a, ty },
        Op::InstanceOf => Insn::InstanceOf {
            dst: a,
            object: b,
            ty,
        },
        Op::ArrayLength => Insn::ArrayLength { dst: a, array: b },
        Op::NewInstance => Insn::NewInstance { dst: a, ty },
        Op::NewArray => Insn::NewArray {
            dst: a,
            length: b,
            ty,
        },
        Op::FilledNewArray => Insn::FilledNewArray {
            ty,
            args: raw.arguments(),
        },
        Op::Throw => Insn::Throw { exception: a },
        Op::Cmp(op) => Insn::Cmp {
            op,
            dst: a,
            a: b,
            b: c,
        },
        Op::ArrayGet(access) => Insn::ArrayGet {
            access,
            dst: a,
            array: b,
            index: c,
        },
        Op::ArrayPut(access) => Insn::ArrayPut {
            access,
            src: a,
            array: b,
            index: c,
        },
        Op::InstanceGet(access) => Insn::InstanceGet {
            access,
            dst: a,
            object: b,
            field,
        },
        Op::InstancePut(access) => Insn::InstancePut {
            access,
            src: a,
            object: b,
            field,
        },
        Op::StaticGet(access) => Insn::StaticGet {
            access,
            dst: a,
            field,
        },
        Op::StaticPut(access) => Insn::StaticPut {
            access,
            src: a,
            field,
        },
        Op::Invoke(kind) => Insn::Invoke {
            kind,
            method,
            args: raw.arguments(),
        },
        Op::InvokePolymorphic => Insn::InvokePolymorphic {
            method,
            proto: ProtoIdx(raw.proto.into()),
            args: raw.arguments(),
        },
        Op::InvokeCustom => Insn::InvokeCustom {
            site: CallSiteIdx(index),
            args: raw.arguments(),
        },
        Op::Unary(op) => Insn::Unary { op, dst: a, src: b },
        Op::Binary(op, ty) if raw.opcode.format == Format::F12x => Insn::Binary {
            op,
            ty,
            dst: a,
            a,
            b,
        },
        Op::Binary(op, ty) => Insn::Binary {
            op,
            ty,
            dst: a,
            a: b,
            b: c,
        },
        Op::BinaryLit(op) => Insn::BinaryLit {
            op,
            dst: a,
            a: b,
            literal: raw.operand as i32,
        },
    }
}

/// Finishes the instructions that name other offsets, once all the boundaries are known.
struct OffsetLinker<'a> {
    units: &'a [[u8; 2]],
    offsets: &'a [u32],
    /// The array tables read so far, by offset. Instructions that name one table share it.
    tables: FxHashMap<i64, Arc<ArrayData>>,
    /// How many more switch cases the method may have.
    cases_left: usize,
}

impl OffsetLinker<'_> {
    fn link(&mut self, raw: &Instruction, offset: i64) -> Result<Insn> {
        let [a, b, ..] = raw.registers.map(Reg);
        let name = raw.opcode.name;
        let destination = offset + raw.operand;
        let branch = || {
            if raw.operand == 0 && raw.opcode.format != Format::F30t {
                bail!("{name} branches to itself, which only goto/32 may do");
            }
            self.target(destination)
        };
        Ok(match raw.opcode.op {
            Op::Goto => Insn::Goto { target: branch()? },
            Op::If(cond) => Insn::If {
                cond,
                a,
                b,
                target: branch()?,
            },
            Op::IfZero(cond) => Insn::IfZero {
                cond,
                a,
                target: branch()?,
            },
            _ => self.link_table(raw, offset)?,
        })
    }

    /// Finishes a switch or a `fill-array-data`.
    fn link_table(&mut self, raw: &Instruction, offset: i64) -> Result<Insn> {
        let register = Reg(raw.registers[0]);
        let name = raw.opcode.name;
        let destination = offset + raw.operand;
        if pc_at(self.offsets, destination).is_none() {
            bail!("the table of {name} lies outside the code, or inside an instruction");
        }
        if destination % 2 != 0 {
            bail!("the table of {name}, at {destination:#x}, is not 4-byte aligned");
        }
        let (table, _) = raw::read(self.units, destination as usize)?;
        match (raw.opcode.op, table) {
            (Op::FillArrayData, Item::Payload(Payload::Array { width, bytes })) => {
                if !matches!(width, 1 | 2 | 4 | 8) {
                    bail!("the table of {name} has elements of {width} bytes");
                }
                let data = self.array_data(destination, width as u8, bytes);
                Ok(Insn::FillArrayData {
                    array: register,
                    data,
                })
            }
            (Op::PackedSwitch, Item::Payload(Payload::Packed { first, targets })) => {
                let last = i64::from(first) + targets.len() as i64 - 1;
                if last > i32::MAX.into() {
                    bail!("the keys of {name} overflow");
                }
                let cases = self.cases(first..=i32::MAX, targets, offset)?;
                Ok(Insn::Switch {
                    key: register,
                    cases,
                })
            }
            (Op::SparseSwitch, Item::Payload(Payload::Sparse { keys, targets })) => {
                let keys = keys.iter().copied().map(i32::from_le_bytes);
                if !keys.clone().is_sorted_by(|low, high| low < high) {
                    bail!("the keys of {name} are not in ascending order");
                }
                let cases = self.cases(keys, targets, offset)?;
                Ok(Insn::Switch {
                    key: register,
                    cases,
                })
            }
            _ => bail!("the table of {name}, at {destination:#x}, has the wrong marker"),
        }
    }

    fn array_data(&mut self, offset: i64, width: u8, bytes: &[u8]) -> Arc<ArrayData> {
        let copy = || {
            Arc::new(ArrayData {
                width,
                bytes: bytes.into(),
            })
        };
        self.tables.entry(offset).or_insert_with(copy).clone()
    }

    fn target(&self, offset: i64) -> Result<Pc> {
        match pc_at(self.offsets, offset) {
            Some(pc) => Ok(pc),
            None if offset < 0 || offset >= self.units.len() as i64 => {
                bail!("a branch leaves the code")
            }
            None => bail!("the branch target {offset:#x} is inside an instruction"),
        }
    }

    /// Targets are relative to the switch, so switches that share a table cannot share the result.
    fn cases(
        &mut self,
        keys: impl Iterator<Item = i32>,
        targets: &[[u8; 4]],
        base: i64,
    ) -> Result<Arc<[(i32, Pc)]>> {
        let Some(left) = self.cases_left.checked_sub(targets.len()) else {
            bail!(
                "switches that share tables pass the limit of {} cases",
                limits::SHARED_SWITCH_CASES
            );
        };
        self.cases_left = left;
        let case = |(key, &distance): (i32, &[u8; 4])| {
            let distance = i64::from(i32::from_le_bytes(distance));
            Ok((key, self.target(base + distance)?))
        };
        keys.zip(targets).map(case).collect()
    }
}
