//! A first pass over the bytecode, which finds the blocks and what the frame must have room for.

use dex_format::ir::Width;
use smallvec::SmallVec;

use super::Block;
use super::tries::Catch;
use crate::reader::Reader;
use crate::{Error, Result};

pub struct Scan {
    pub blocks: Vec<Block>,
    /// For each offset, whether a block starts there.
    pub starts_block: Vec<bool>,
    pub needs_scratch: bool,
    /// The slots, among those that could hold an argument, that a wide value is stored to.
    pub wide_stores: SmallVec<[u16; 8]>,
}

/// The operands of a `tableswitch` or `lookupswitch`, with targets as offsets.
pub struct Switch {
    pub default: usize,
    pub cases: Vec<(i32, usize)>,
}

/// The widths of `iload`, `lload`, `fload`, `dload` and `aload`, and of every family in that order.
pub const WIDTHS: [Width; 5] = [
    Width::Narrow,
    Width::Wide,
    Width::Narrow,
    Width::Wide,
    Width::Object,
];

/// An offset relative to an instruction. One that is negative ends up out of range.
pub fn relative(offset: usize, distance: i32) -> usize {
    offset.wrapping_add_signed(distance as isize)
}

impl Switch {
    pub fn read(reader: &mut Reader, is_table: bool) -> Result<Switch> {
        let offset = reader.position - 1;
        reader.bytes(reader.position.next_multiple_of(4) - reader.position)?;
        let default = relative(offset, reader.i32()?);
        let mut cases = Vec::new();
        if is_table {
            for key in reader.i32()?..=reader.i32()? {
                cases.push((key, relative(offset, reader.i32()?)));
            }
        } else {
            for _ in 0..reader.u32()? {
                cases.push((reader.i32()?, relative(offset, reader.i32()?)));
            }
        }
        if !cases.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(Error::new("the keys of a lookupswitch are not in order"));
        }
        Ok(Switch { default, cases })
    }
}

/// The slot and width of the store to a local at the start of `code`, if that is what it is.
pub fn store(code: &[u8]) -> Option<(u16, Width)> {
    match *code {
        [opcode @ 0x36..=0x3a, slot, ..] => Some((slot.into(), WIDTHS[usize::from(opcode - 0x36)])),
        [opcode @ 0x3b..=0x4e, ..] => Some((
            u16::from(opcode - 0x3b) % 4,
            WIDTHS[usize::from(opcode - 0x3b) / 4],
        )),
        [0xc4, opcode @ 0x36..=0x3a, high, low, ..] => Some((
            u16::from_be_bytes([high, low]),
            WIDTHS[usize::from(opcode - 0x36)],
        )),
        _ => None,
    }
}

/// How many bytes of operands follow an opcode whose length is fixed.
fn operand_length(opcode: u8) -> usize {
    match opcode {
        0x10 | 0x12 | 0x15..=0x19 | 0x36..=0x3a | 0xa9 | 0xbc => 1,
        0x11
        | 0x13
        | 0x14
        | 0x84
        | 0x99..=0xa8
        | 0xb2..=0xb8
        | 0xbb
        | 0xbd
        | 0xc0
        | 0xc1
        | 0xc6
        | 0xc7 => 2,
        0xc5 => 3,
        0xb9 | 0xba | 0xc8 | 0xc9 => 4,
        _ => 0,
    }
}

impl Scan {
    pub fn of(bytecode: &[u8], catches: &[Catch]) -> Result<Scan> {
        let mut targets = Vec::new();
        let mut needs_scratch = false;
        let mut wide_stores = SmallVec::new();
        // For each offset: `None` inside an instruction, else whether the one before falls through
        // to it.
        let mut entered = vec![None; bytecode.len()];
        let mut falls_through = true;
        let mut reader = Reader::new(bytecode, 0);
        while reader.position < bytecode.len() {
            let offset = reader.position;
            entered[offset] = Some(falls_through);
            let opcode = reader.u8()?;
            falls_through = !matches!(opcode, 0xa7 | 0xaa..=0xb1 | 0xbf | 0xc8);
            if let Some((slot @ ..256, Width::Wide)) = store(&bytecode[offset..])
                && !wide_stores.contains(&slot)
            {
                wide_stores.push(slot);
            }
            match opcode {
                0x99..=0xa7 | 0xc6 | 0xc7 => {
                    targets.push(relative(offset, (reader.u16()? as i16).into()))
                }
                0xc8 => targets.push(relative(offset, reader.i32()?)),
                0xaa | 0xab => {
                    let switch = Switch::read(&mut reader, opcode == 0xaa)?;
                    targets.push(switch.default);
                    targets.extend(switch.cases.iter().map(|&(_, target)| target));
                }
                0xc4 => {
                    let length = if reader.u8()? == 0x84 { 4 } else { 2 };
                    reader.bytes(length)?;
                }
                _ => {
                    needs_scratch |= matches!(opcode, 0x5f | 0xba | 0xc5);
                    reader.bytes(operand_length(opcode))?;
                }
            }
        }

        let mut starts: Vec<(usize, bool)> =
            targets.into_iter().map(|offset| (offset, false)).collect();
        starts.extend(catches.iter().map(|catch| (catch.handler, true)));
        starts.sort_unstable();
        let mut starts_block = vec![false; bytecode.len()];
        let mut blocks = Vec::with_capacity(starts.len());
        for same in starts.chunk_by(|a, b| a.0 == b.0) {
            let (offset, is_handler) = same[same.len() - 1];
            let Some(&Some(is_fallen_into)) = entered.get(offset) else {
                return Err(Error::new(
                    "a branch or handler does not lead to the start of an instruction",
                ));
            };
            starts_block[offset] = true;
            let shape = is_handler.then(|| vec![Width::Object]);
            blocks.push(Block {
                offset,
                shape,
                is_target: is_fallen_into || !same[0].1,
                is_handler,
                start: None,
            });
        }
        Ok(Scan {
            blocks,
            starts_block,
            needs_scratch,
            wide_stores,
        })
    }
}
