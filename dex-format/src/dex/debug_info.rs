//! The state machine that encodes line numbers and local variables.

use super::Reader;
use crate::Result;
use crate::unit::{StringIdx, TypeIdx};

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

impl Reader<'_> {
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
        let (mut address, mut line) = (0u32, cursor.uleb()?);
        for _ in 0..cursor.count()? {
            if !visit(
                0,
                DebugEvent::Parameter(cursor.optional_index()?.map(StringIdx)),
            ) {
                return Ok(());
            }
        }
        loop {
            let event = match cursor.u8()? {
                0 => return Ok(()),
                1 => {
                    address = address.wrapping_add(cursor.uleb()?);
                    continue;
                }
                2 => {
                    line = line.wrapping_add_signed(cursor.sleb()?);
                    continue;
                }
                opcode @ (3 | 4) => DebugEvent::StartLocal {
                    register: cursor.uleb()?,
                    name: cursor.optional_index()?.map(StringIdx),
                    ty: cursor.optional_index()?.map(TypeIdx),
                    signature: if opcode == 4 {
                        cursor.optional_index()?.map(StringIdx)
                    } else {
                        None
                    },
                },
                5 => DebugEvent::EndLocal {
                    register: cursor.uleb()?,
                },
                6 => DebugEvent::RestartLocal {
                    register: cursor.uleb()?,
                },
                7 => DebugEvent::PrologueEnd,
                8 => DebugEvent::EpilogueBegin,
                9 => DebugEvent::SourceFile(cursor.optional_index()?.map(StringIdx)),
                special => {
                    // One byte advances both: the line by -4 to 10, and the address by the rest.
                    let step = special - 10;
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
