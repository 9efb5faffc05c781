//! A function as a list of instructions, whose jumps name positions in that list.

use std::ops::Range;

use iced_x86::{Decoder, DecoderOptions, FlowControl, Instruction};

use super::Function;

/// What is to be written for a line.
#[derive(Clone, PartialEq)]
pub enum Form {
    /// The bytes that it had.
    Unchanged,
    /// Its instruction, encoded afresh.
    Rewritten,
    Dropped,
    /// A jump, with or without a condition, to the line at this position.
    Jump(usize),
    /// Its bytes, with the distance to an offset of the function starting this far into them.
    Relative {
        at: usize,
        target: u32,
    },
    /// No instruction, but the distances to these lines. It follows the jump that uses it.
    Table(Vec<usize>),
}

pub struct Line {
    pub instruction: Instruction,
    /// Where it was.
    pub origin: Range<u32>,
    pub form: Form,
    /// Whether some jump leads to it.
    pub is_target: bool,
}

impl Line {
    /// The lines that it may jump to.
    pub fn targets(&self) -> &[usize] {
        match &self.form {
            Form::Jump(target) => std::slice::from_ref(target),
            Form::Table(targets) => targets,
            _ => &[],
        }
    }

    /// Whether the next line may follow it. A jump through a table counts as going on to that.
    pub fn goes_on(&self) -> bool {
        let stops = matches!(
            self.instruction.flow_control(),
            FlowControl::UnconditionalBranch | FlowControl::Return | FlowControl::Exception
        );
        !stops && !matches!(self.form, Form::Table(_))
    }
}

pub struct Listing {
    pub lines: Vec<Line>,
    /// The offset at which the constants start.
    pub end: u32,
}

impl Listing {
    /// Reads on until no way leads any further. Until the end, jumps name offsets.
    pub fn decode(function: &Function) -> Option<Listing> {
        let mut decoder = Decoder::with_ip(64, function.bytes, 0, DecoderOptions::NONE);
        let mut lines: Vec<Line> = Vec::with_capacity(function.bytes.len() / 4);
        let mut furthest_target = 0;
        loop {
            let previous = lines.last().map(|line| line.instruction.flow_control());
            let line = match previous {
                Some(FlowControl::IndirectBranch) => read_table(&mut decoder, function)?,
                _ => read_instruction(&mut decoder)?,
            };
            for &target in line.targets() {
                furthest_target = furthest_target.max(target);
            }
            let end = line.origin.end;
            let is_last = !line.goes_on() && furthest_target < end as usize;
            lines.push(line);
            if is_last {
                let mut listing = Listing { lines, end };
                listing.resolve_targets()?;
                return Some(listing);
            }
        }
    }

    /// The position of the line that starts at an offset.
    pub fn line_at(&self, offset: u32) -> Option<usize> {
        let start_of = |line: &Line| line.origin.start;
        self.lines.binary_search_by_key(&offset, start_of).ok()
    }

    fn resolve_targets(&mut self) -> Option<()> {
        for position in 0..self.lines.len() {
            let mut form = std::mem::replace(&mut self.lines[position].form, Form::Unchanged);
            let targets = match &mut form {
                Form::Jump(target) => std::slice::from_mut(target),
                Form::Table(targets) => targets,
                _ => &mut [],
            };
            for target in targets {
                *target = self.line_at(u32::try_from(*target).ok()?)?;
                self.lines[*target].is_target = true;
            }
            self.lines[position].form = form;
        }
        Some(())
    }
}

fn read_instruction(decoder: &mut Decoder) -> Option<Line> {
    let instruction = decoder.decode();
    if instruction.is_invalid() {
        return None;
    }
    let form = match instruction.flow_control() {
        FlowControl::ConditionalBranch | FlowControl::UnconditionalBranch => {
            Form::Jump(instruction.near_branch_target() as usize)
        }
        _ if instruction.is_ip_rel_memory_operand() => Form::Relative {
            at: decoder
                .get_constant_offsets(&instruction)
                .displacement_offset(),
            target: instruction.ip_rel_memory_address().try_into().ok()?,
        },
        _ => Form::Unchanged,
    };
    Some(Line {
        instruction,
        origin: instruction.ip32()..instruction.next_ip32(),
        form,
        is_target: false,
    })
}

/// Each entry is a distance from the table's start.
fn read_table(decoder: &mut Decoder, function: &Function) -> Option<Line> {
    let start = decoder.position();
    let mut ends = function.table_ends.iter().map(|&end| end as usize);
    let end = ends.find(|&end| end > start)?;
    let (entries, []) = function.bytes.get(start..end)?.as_chunks::<4>() else {
        return None;
    };
    let mut targets = Vec::new();
    for &entry in entries {
        targets.push(start.checked_add_signed(i32::from_le_bytes(entry) as isize)?);
    }
    decoder.set_position(end).ok()?;
    decoder.set_ip(end as u64);
    Some(Line {
        instruction: Instruction::default(),
        origin: start as u32..end as u32,
        form: Form::Table(targets),
        is_target: false,
    })
}
