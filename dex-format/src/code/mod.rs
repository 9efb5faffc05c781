//! Method bodies: the instruction set, and its decoding to the register IR.

mod decode;
pub mod opcodes;
pub(crate) mod raw;
#[cfg(test)]
mod tests;
mod tries;

pub(crate) use decode::decode;

use crate::Result;
use crate::cursor::Cursor;

/// A `code_item`, with its parts located.
#[derive(Clone, Copy)]
pub(crate) struct CodeItem<'a> {
    pub registers: u16,
    pub ins: u16,
    pub debug_info: u32,
    pub units: &'a [[u8; 2]],
    pub tries: &'a [[u8; 8]],
    /// The start of the handler lists, if there are tries.
    pub handlers: Cursor<'a>,
}

impl<'a> CodeItem<'a> {
    pub fn read(mut cursor: Cursor<'a>) -> Result<Self> {
        let (registers, ins, _outs, tries) =
            (cursor.u16()?, cursor.u16()?, cursor.u16()?, cursor.u16()?);
        let (debug_info, length) = (cursor.u32()?, cursor.u32()?);
        let units = cursor.records(length)?;
        if tries > 0 && length % 2 == 1 {
            cursor.u16()?;
        }
        let tries = cursor.records(tries.into())?;
        Ok(Self {
            registers,
            ins,
            debug_info,
            units,
            tries,
            handlers: cursor,
        })
    }
}
