//! Which registers hold a method's stack slots and locals.

use dex_format::bail;
use dex_format::ir::{Reg, Width};

use super::scan::Scan;
use crate::{Error, Result};

/// The most stack slots and locals together, which leaves room for the spare registers.
const MAX_SLOTS: u32 = 0xfff0;

/// Where things live. From the bottom: the stack, spare registers, locals that are not arguments,
/// the arguments.
pub struct RegisterLayout {
    pub max_stack: u16,
    max_locals: u16,
    pub ins: u16,
    /// The first register above the stack that an instruction may use for its own ends.
    pub scratch: Reg,
    /// What a synchronized method has locked.
    pub lock: Option<Reg>,
    /// The pair for a wide local that begins in the last argument's slot.
    straddle: Option<Reg>,
    /// The first register of the locals that are not arguments.
    locals: u16,
    /// The first register of the arguments.
    pub arguments: u16,
}

impl RegisterLayout {
    pub fn new(
        max_stack: u16,
        max_locals: u16,
        ins: u16,
        is_synchronized: bool,
        scan: &Scan,
    ) -> Result<RegisterLayout> {
        let Some(other_locals) = max_locals.checked_sub(ins) else {
            bail!("the arguments do not fit in the locals");
        };
        if u32::from(max_stack) + u32::from(max_locals) > MAX_SLOTS {
            bail!("the frame needs more than 65,520 registers");
        }
        let mut next = max_stack;
        let scratch = Reg(next);
        if scan.needs_scratch || is_synchronized {
            next += 2;
        }
        let mut lock = None;
        if is_synchronized {
            lock = Some(Reg(next));
            next += 1;
        }
        let mut straddle = None;
        if ins > 0 && scan.wide_stores.contains(&(ins - 1)) {
            straddle = Some(Reg(next));
            next += 2;
        }
        Ok(RegisterLayout {
            max_stack,
            max_locals,
            ins,
            scratch,
            lock,
            straddle,
            locals: next,
            arguments: next + other_locals,
        })
    }

    /// Both scratch registers. They exist if the scan has met an instruction that needs them.
    pub fn scratch_pair(&self) -> [Reg; 2] {
        [self.scratch, Reg(self.scratch.0 + 1)]
    }

    /// The home of a local.
    pub fn local(&self, slot: u16, width: Width) -> Result<Reg> {
        let invalid = || Error::new(format!("local {slot} is out of range"));
        let end = u32::from(slot) + u32::from(width.size());
        if end > u32::from(self.max_locals) {
            Err(invalid())
        } else if slot >= self.ins {
            Ok(Reg(self.locals + (slot - self.ins)))
        } else if width == Width::Wide && slot + 1 == self.ins {
            self.straddle.ok_or_else(invalid)
        } else {
            Ok(Reg(self.arguments + slot))
        }
    }
}
