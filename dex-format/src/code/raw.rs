//! Instructions and payloads as they are encoded.

use super::opcodes::{Format, OPCODES, Op, Opcode};
use crate::Result;
use crate::bail;
use crate::cursor::ByteCursor;
use crate::ir::Reg;

// A payload starts as a `nop` does, with one of these in the other byte of the unit.
const PACKED_SWITCH: u8 = 1;
const SPARSE_SWITCH: u8 = 2;
const ARRAY_DATA: u8 = 3;

/// An instruction's operands, taken out of their format.
#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    pub opcode: &'static Opcode,
    /// The registers named; for a range of arguments, only the first.
    pub registers: [u16; 5],
    /// The length of the argument list.
    pub count: u8,
    /// The literal, offset or pool index.
    pub operand: i64,
    /// The second index of an `invoke-polymorphic`.
    pub proto: u16,
}

impl Instruction {
    pub fn is_range(&self) -> bool {
        matches!(self.opcode.format, Format::F3rc | Format::F4rcc)
    }

    pub fn arguments(&self) -> Box<[Reg]> {
        if self.is_range() {
            // `with_arguments` has checked that the range ends at or below v65535.
            let first = self.registers[0];
            (0..self.count)
                .map(|nth| Reg(first + u16::from(nth)))
                .collect()
        } else {
            let listed = &self.registers[..usize::from(self.count)];
            listed.iter().copied().map(Reg).collect()
        }
    }
}

/// A table in the instruction stream.
#[derive(Clone, Copy)]
pub(crate) enum Payload<'a> {
    Packed {
        first: i32,
        targets: &'a [[u8; 4]],
    },
    Sparse {
        keys: &'a [[u8; 4]],
        targets: &'a [[u8; 4]],
    },
    Array {
        width: u16,
        bytes: &'a [u8],
    },
}

/// What stands at some offset of a method.
#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    Instruction(Instruction),
    Payload(Payload<'a>),
}

/// The item at `offset`, and its length in 16-bit units.
#[inline]
pub(crate) fn read(units: &[[u8; 2]], offset: usize) -> Result<(Item<'_>, usize)> {
    let rest = units.get(offset..).unwrap_or(&[]);
    let Some(&[code, high]) = rest.first() else {
        bail!("the offset lies outside the code")
    };
    if code == 0 && matches!(high, PACKED_SWITCH | SPARSE_SWITCH | ARRAY_DATA) {
        let Ok((payload, length)) = payload(rest.as_flattened(), high) else {
            bail!("the payload runs past the end of the code");
        };
        return Ok((Item::Payload(payload), length));
    }
    let Some(opcode) = &OPCODES[usize::from(code)] else {
        bail!("opcode {code:#04x} is unused")
    };
    let length = opcode.format.units();
    let Some(units) = rest.get(..length) else {
        bail!("{} runs past the end of the code", opcode.name)
    };
    Ok((Item::Instruction(operands(opcode, units)?), length))
}

/// The payload at the start of `bytes`, and its length in 16-bit units.
fn payload(bytes: &[u8], kind: u8) -> Result<(Payload<'_>, usize)> {
    let mut cursor = ByteCursor::new(bytes, 2);
    let size = cursor.u16()?;
    let payload = match kind {
        PACKED_SWITCH => Payload::Packed {
            first: cursor.u32()? as i32,
            targets: cursor.records(size.into())?,
        },
        SPARSE_SWITCH => Payload::Sparse {
            keys: cursor.records(size.into())?,
            targets: cursor.records(size.into())?,
        },
        _ => {
            let length = (cursor.u32()? as usize).saturating_mul(size.into());
            Payload::Array {
                width: size,
                bytes: cursor.take(length)?,
            }
        }
    };
    Ok((payload, cursor.position.div_ceil(2)))
}

/// Takes an instruction apart. `units` has exactly the length of the opcode's format.
#[inline]
fn operands(opcode: &'static Opcode, units: &[[u8; 2]]) -> Result<Instruction> {
    use Format::*;
    let unit = |at: usize| u16::from_le_bytes(units[at]);
    let signed = |at: usize| i64::from(unit(at) as i16);
    let double = |at: usize| u32::from(unit(at)) | u32::from(unit(at + 1)) << 16;
    // The byte beside the opcode, and its two halves.
    let byte = unit(0) >> 8;
    let low = byte & 15;
    let high = byte >> 4;
    let instruction = |[a, b, c]: [u16; 3], operand: i64| Instruction {
        opcode,
        registers: [a, b, c, 0, 0],
        count: 0,
        operand,
        proto: 0,
    };
    Ok(match opcode.format {
        F10x => instruction([0; 3], 0),
        F12x => instruction([low, high, 0], 0),
        F11n => instruction([low, 0, 0], signed(0) >> 12),
        F11x => instruction([byte, 0, 0], 0),
        F10t => instruction([0; 3], signed(0) >> 8),
        F20t => instruction([0; 3], signed(1)),
        F22x => instruction([byte, unit(1), 0], 0),
        F21t | F21s => instruction([byte, 0, 0], signed(1)),
        F21h => {
            let shift = if opcode.op == Op::ConstWide { 48 } else { 16 };
            instruction([byte, 0, 0], signed(1) << shift)
        }
        F21c => instruction([byte, 0, 0], unit(1).into()),
        F23x => instruction([byte, unit(1) & 0xff, unit(1) >> 8], 0),
        F22b => instruction([byte, unit(1) & 0xff, 0], signed(1) >> 8),
        F22t | F22s => instruction([low, high, 0], signed(1)),
        F22c => instruction([low, high, 0], unit(1).into()),
        F30t => instruction([0; 3], (double(1) as i32).into()),
        F32x => instruction([unit(1), unit(2), 0], 0),
        F31i | F31t => instruction([byte, 0, 0], (double(1) as i32).into()),
        F31c => instruction([byte, 0, 0], double(1).into()),
        F51l => {
            let literal = i64::from(double(1)) | i64::from(double(3)) << 32;
            instruction([byte, 0, 0], literal)
        }
        F35c | F45cc | F3rc | F4rcc => with_arguments(opcode, units)?,
    })
}

/// Takes apart an instruction that has a list or a range of arguments.
#[inline]
fn with_arguments(opcode: &'static Opcode, units: &[[u8; 2]]) -> Result<Instruction> {
    let unit = |at: usize| u16::from_le_bytes(units[at]);
    let byte = unit(0) >> 8;
    let instruction = |registers: [u16; 5], count: u16| Instruction {
        opcode,
        registers,
        count: count as u8,
        operand: unit(1).into(),
        proto: if units.len() > 3 { unit(3) } else { 0 },
    };
    if matches!(opcode.format, Format::F3rc | Format::F4rcc) {
        let first = unit(2);
        if first.checked_add(byte.saturating_sub(1)).is_none() {
            bail!("the arguments of {} run past v65535", opcode.name);
        }
        return Ok(instruction([first, 0, 0, 0, 0], byte));
    }
    let count = byte >> 4;
    if count > 5 {
        bail!(
            "{} has {count} arguments; its format holds at most 5",
            opcode.name
        );
    }
    let list = unit(2);
    let fifth = byte & 15;
    let registers = [list & 15, list >> 4 & 15, list >> 8 & 15, list >> 12, fifth];
    Ok(instruction(registers, count))
}
