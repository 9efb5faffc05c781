//! A first pass over the bytecode, which finds the blocks and what the frame must have room for.

use dex_format::bail;
use dex_format::ir::Width;
use smallvec::SmallVec;

use super::BytecodeBlock;
use super::opcode::*;
use super::tries::Catch;
use crate::Result;
use crate::reader::ClassReader;

pub struct Scan {
    pub blocks: Vec<BytecodeBlock>,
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

/// A load or a store of a local.
#[derive(Clone, Copy)]
pub struct LocalAccess {
    pub slot: u16,
    pub width: Width,
}

impl LocalAccess {
    /// The `nth` opcode of a family that takes the slot as an operand, as `iload` does.
    pub fn explicit(nth: u8, slot: u16) -> LocalAccess {
        LocalAccess {
            slot,
            width: WIDTHS[usize::from(nth)],
        }
    }

    /// The `nth` opcode of a family that has four slots for each type, as `iload_0` does.
    pub fn implicit(nth: u8) -> LocalAccess {
        LocalAccess::explicit(nth / 4, u16::from(nth % 4))
    }
}

/// How an offset of the bytecode relates to the instruction before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Boundary {
    /// The offset is inside that instruction.
    None,
    /// Control can pass from that instruction to the one that starts here.
    FallenInto,
    /// An instruction starts here, but only a branch or an exception can reach it.
    AfterJump,
}

/// An offset that a branch or a handler names. At one offset, branches sort before handlers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BlockStart {
    offset: usize,
    is_handler: bool,
}

/// An offset relative to an instruction. One that is negative ends up out of range.
pub fn relative(offset: usize, distance: i32) -> usize {
    offset.wrapping_add_signed(distance as isize)
}

impl Switch {
    /// Reads what follows `opcode`, which `reader` has just read.
    pub fn read(reader: &mut ClassReader, opcode: u8) -> Result<Switch> {
        let offset = reader.position - 1;
        let padding = reader.position.next_multiple_of(4) - reader.position;
        reader.bytes(padding)?;
        let default = relative(offset, reader.i32()?);
        let mut cases = Vec::new();
        if opcode == TABLESWITCH {
            let low = reader.i32()?;
            let high = reader.i32()?;
            for key in low..=high {
                cases.push((key, relative(offset, reader.i32()?)));
            }
        } else {
            for _ in 0..reader.u32()? {
                let key = reader.i32()?;
                cases.push((key, relative(offset, reader.i32()?)));
            }
        }
        if !cases.is_sorted_by(|(low, _), (high, _)| low < high) {
            bail!("the keys of a lookupswitch are not in order");
        }
        Ok(Switch { default, cases })
    }
}

/// The store to a local at the start of `code`, if that is what it is.
pub fn store(code: &[u8]) -> Option<LocalAccess> {
    Some(match *code {
        [opcode @ ISTORE..=ASTORE, slot, ..] => LocalAccess::explicit(opcode - ISTORE, slot.into()),
        [opcode @ ISTORE_0..=ASTORE_3, ..] => LocalAccess::implicit(opcode - ISTORE_0),
        [WIDE, opcode @ ISTORE..=ASTORE, high, low, ..] => {
            LocalAccess::explicit(opcode - ISTORE, u16::from_be_bytes([high, low]))
        }
        _ => return None,
    })
}

/// How many bytes of operands follow an opcode whose length is fixed.
fn operand_length(opcode: u8) -> usize {
    match opcode {
        BIPUSH | LDC | ILOAD..=ALOAD | ISTORE..=ASTORE | RET | NEWARRAY => 1,
        SIPUSH | LDC_W | LDC2_W | IINC => 2,
        IFEQ..=JSR | IFNULL | IFNONNULL => 2,
        GETSTATIC..=INVOKESTATIC | NEW | ANEWARRAY | CHECKCAST | INSTANCEOF => 2,
        MULTIANEWARRAY => 3,
        INVOKEINTERFACE | INVOKEDYNAMIC | GOTO_W | JSR_W => 4,
        _ => 0,
    }
}

/// Steps over the operands of `opcode`, which `reader` has just read, and notes where it branches.
#[inline]
fn read_operands(reader: &mut ClassReader, opcode: u8, starts: &mut Vec<BlockStart>) -> Result<()> {
    let offset = reader.position - 1;
    let mut branch_to = |offset| {
        starts.push(BlockStart {
            offset,
            is_handler: false,
        })
    };
    match opcode {
        IFEQ..=GOTO | IFNULL | IFNONNULL => branch_to(relative(offset, reader.i16()?.into())),
        GOTO_W => branch_to(relative(offset, reader.i32()?)),
        TABLESWITCH | LOOKUPSWITCH => {
            let switch = Switch::read(reader, opcode)?;
            branch_to(switch.default);
            for (_, target) in switch.cases {
                branch_to(target);
            }
        }
        WIDE => {
            let length = if reader.u8()? == IINC { 4 } else { 2 };
            reader.bytes(length)?;
        }
        _ => {
            reader.bytes(operand_length(opcode))?;
        }
    }
    Ok(())
}

/// One block for each offset in `starts`, in order.
fn blocks(mut starts: Vec<BlockStart>, boundaries: &[Boundary]) -> Result<Vec<BytecodeBlock>> {
    starts.sort_unstable();
    let mut blocks = Vec::with_capacity(starts.len());
    for same_offset in starts.chunk_by(|a, b| a.offset == b.offset) {
        let offset = same_offset[0].offset;
        let is_branched_to = !same_offset[0].is_handler;
        let is_handler = same_offset[same_offset.len() - 1].is_handler;
        let boundary = boundaries.get(offset).copied().unwrap_or(Boundary::None);
        if boundary == Boundary::None {
            bail!("a branch or handler does not lead to the start of an instruction");
        }
        blocks.push(BytecodeBlock {
            offset,
            shape: is_handler.then(|| vec![Width::Object]),
            is_target: is_branched_to || boundary == Boundary::FallenInto,
            is_handler,
            start: None,
        });
    }
    Ok(blocks)
}

impl Scan {
    pub fn of(bytecode: &[u8], catches: &[Catch]) -> Result<Scan> {
        let mut starts = Vec::new();
        let mut needs_scratch = false;
        let mut wide_stores = SmallVec::new();
        let mut boundaries = vec![Boundary::None; bytecode.len()];
        let mut next_boundary = Boundary::FallenInto;
        let mut reader = ClassReader::new(bytecode, 0);
        while reader.position < bytecode.len() {
            let offset = reader.position;
            boundaries[offset] = next_boundary;
            let opcode = reader.u8()?;
            next_boundary = match opcode {
                GOTO | GOTO_W | TABLESWITCH | LOOKUPSWITCH => Boundary::AfterJump,
                IRETURN..=RETURN | ATHROW => Boundary::AfterJump,
                _ => Boundary::FallenInto,
            };
            if let Some(LocalAccess { slot, width }) = store(&bytecode[offset..])
                && width == Width::Wide
                && slot < 256
                && !wide_stores.contains(&slot)
            {
                wide_stores.push(slot);
            }
            needs_scratch |= matches!(opcode, SWAP | INVOKEDYNAMIC | MULTIANEWARRAY);
            read_operands(&mut reader, opcode, &mut starts)?;
        }
        for catch in catches {
            starts.push(BlockStart {
                offset: catch.handler,
                is_handler: true,
            });
        }

        let blocks = blocks(starts, &boundaries)?;
        let mut starts_block = vec![false; bytecode.len()];
        for block in &blocks {
            starts_block[block.offset] = true;
        }
        Ok(Scan {
            blocks,
            starts_block,
            needs_scratch,
            wide_stores,
        })
    }
}
