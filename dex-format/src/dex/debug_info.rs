//! The state machine that encodes line numbers and local variables.

use super::DexReader;
use crate::Result;
use crate::unit::{StringIdx, TypeIdx};

mod opcode {
    pub const END_SEQUENCE: u8 = 0;
    pub const ADVANCE_PC: u8 = 1;
    pub const ADVANCE_LINE: u8 = 2;
    pub const START_LOCAL: u8 = 3;
    pub const START_LOCAL_EXTENDED: u8 = 4;
    pub const END_LOCAL: u8 = 5;
    pub const RESTART_LOCAL: u8 = 6;
    pub const SET_PROLOGUE_END: u8 = 7;
    pub const SET_EPILOGUE_BEGIN: u8 = 8;
    pub const SET_FILE: u8 = 9;
    pub const FIRST_SPECIAL: u8 = 10;
}

/// One step of a method's debug information.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum DebugEvent {
    /// The name of the next parameter, not counting `this`.
    Parameter(Option<StringIdx>),
    Line(u32),
    StartLocal {
        register: u32,
        name: Option<StringIdx>,
        ty: Option<TypeIdx>,
        signature: Option<StringIdx>,
    },
    EndLocal {
        register: u32,
    },
    RestartLocal {
        register: u32,
    },
    PrologueEnd,
    EpilogueBegin,
    SourceFile(Option<StringIdx>),
}

impl DexReader<'_> {
    /// Visits the events of the `debug_info_item` at `offset`, for as long as `visit` returns true.
    pub(super) fn debug_events(
        self,
        offset: u32,
        mut visit: impl FnMut(u32, DebugEvent) -> bool,
    ) -> Result<()> {
        if offset == 0 {
            return Ok(());
        }
        let mut cursor = self.at(offset);
        let mut address = 0u32;
        let mut line = cursor.uleb()?;
        for _ in 0..cursor.count()? {
            let name = cursor.optional_index()?.map(StringIdx);
            if !visit(0, DebugEvent::Parameter(name)) {
                return Ok(());
            }
        }
        loop {
            let event = match cursor.u8()? {
                opcode::END_SEQUENCE => return Ok(()),
                opcode::ADVANCE_PC => {
                    address = address.wrapping_add(cursor.uleb()?);
                    continue;
                }
                opcode::ADVANCE_LINE => {
                    line = line.wrapping_add_signed(cursor.sleb()?);
                    continue;
                }
                start @ (opcode::START_LOCAL | opcode::START_LOCAL_EXTENDED) => {
                    let register = cursor.uleb()?;
                    let name = cursor.optional_index()?.map(StringIdx);
                    let ty = cursor.optional_index()?.map(TypeIdx);
                    let signature = match start {
                        opcode::START_LOCAL => None,
                        _ => cursor.optional_index()?.map(StringIdx),
                    };
                    DebugEvent::StartLocal {
                        register,
                        name,
                        ty,
                        signature,
                    }
                }
                opcode::END_LOCAL => DebugEvent::EndLocal {
                    register: cursor.uleb()?,
                },
                opcode::RESTART_LOCAL => DebugEvent::RestartLocal {
                    register: cursor.uleb()?,
                },
                opcode::SET_PROLOGUE_END => DebugEvent::PrologueEnd,
                opcode::SET_EPILOGUE_BEGIN => DebugEvent::EpilogueBegin,
                opcode::SET_FILE => DebugEvent::SourceFile(cursor.optional_index()?.map(StringIdx)),
                special => {
                    // One byte advances both: the line by -4 to 10, and the address by the rest.
                    let step = special - opcode::FIRST_SPECIAL;
                    line = line.wrapping_add_signed(i32::from(step % 15) - 4);
                    address = address.wrapping_add((step / 15).into());
                    DebugEvent::Line(line)
                }
            };
            if !visit(address, event) {
                return Ok(());
            }
        }
    }

    /// The line of the first entry at `wanted`, or else of the last one before it.
    pub(super) fn line(self, offset: u32, wanted: u32) -> Option<u32> {
        let mut found = None;
        let visit = |address, event| match event {
            DebugEvent::Line(line) if address <= wanted => {
                found = Some(line);
                address < wanted
            }
            _ => address <= wanted,
        };
        self.debug_events(offset, visit).ok()?;
        found
    }
}
