//! Method bodies: the instruction set, and its decoding to the register IR.

mod decode;
pub mod opcodes;
pub(crate) mod raw;
#[cfg(test)]
mod tests;
mod tries;

pub(crate) use decode::decode;

use crate::Result;
use crate::cursor::ByteCursor;

/// A `code_item`, with its parts located.
#[derive(Clone, Copy)]
pub(crate) struct CodeItem<'a> {
    pub registers: u16,
    pub ins: u16,
    pub debug_info: u32,
    pub units: &'a [[u8; 2]],
    pub tries: &'a [[u8; 8]],
    /// The start of the handler lists, if there are tries.
    pub handlers: ByteCursor<'a>,
}

impl<'a> CodeItem<'a> {
    pub fn read(mut cursor: ByteCursor<'a>) -> Result<Self> {
        let registers = cursor.u16()?;
        let ins = cursor.u16()?;
        let _outs = cursor.u16()?;
        let try_count = cursor.u16()?;
        let debug_info = cursor.u32()?;
        let length = cursor.u32()?;
        let units = cursor.records(length)?;
        // The try blocks are 4-byte aligned.
        if try_count > 0 && length % 2 == 1 {
            cursor.u16()?;
        }
        let tries = cursor.records(try_count.into())?;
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
