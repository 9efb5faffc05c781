//! Gives each instruction its place, and writes the function out.
//!
//! Every jump starts as a short one, and those that do not reach are made long until all do.
//! Padding is worked out afresh in each round.

use std::ops::Range;

use iced_x86::{Encoder, FlowControl, Mnemonic};

use super::listing::{Form, Line, Listing};
use super::{Function, Moves, Polished};
use crate::machine::alignment::{CACHE_LINE, add_nops};

/// The processor decodes, and remembers what it has decoded, in windows of this many bytes.
const WINDOW: u32 = 32;
/// After this many rounds every jump is made long, which keeps the time linear.
const MAX_ROUNDS: usize = 8;
/// A longer loop gains little from where it starts.
const SHORT_LOOP: u32 = 256;

/// A segment prefix, which changes nothing and takes no time to execute.
const IDLE_PREFIX: u8 = 0x2E;
const MAX_PREFIXES: u32 = 3;
/// How many of the instructions before a jump may be given prefixes.
const MAX_PREFIXED: usize = 4;
const MAX_INSTRUCTION: u32 = 15;
const TRAP: u8 = 0xCC;
const SHORT_JUMP: u32 = 2;

/// The room that a line takes: first its `nop`s, then its prefixes, then itself.
#[derive(Clone, Default)]
struct Spot {
    nops: u32,
    /// Where a jump to it arrives, which is after the `nop`s.
    start: u32,
    prefixes: u32,
    size: u32,
    /// If it starts a hot loop, the position of the line after that.
    loop_end: Option<usize>,
    /// If it begins something that jumps, the position of the line that does. The processor takes a
    /// comparison and its branch as one.
    jump: Option<usize>,
}

impl Spot {
    fn end(&self) -> u32 {
        self.start + self.prefixes + self.size
    }
}

struct Placer<'a> {
    listing: &'a Listing,
    old_bytes: &'a [u8],
    /// The bytes of the lines that have been rewritten, one after another.
    rewritten: Vec<u8>,
    spots: Vec<Spot>,
}

/// If `confines_jumps`, no jump reaches or crosses the end of a window.
pub fn run(listing: &Listing, function: &Function, confines_jumps: bool) -> Option<Polished> {
    let mut placer = Placer::new(listing, function.bytes)?;
    for span in &function.hot_loops {
        placer.mark_loop(span);
    }
    if confines_jumps {
        placer.mark_jumps();
    }
    for round in 1.. {
        placer.pad();
        if !placer.lengthen_jumps(round >= MAX_ROUNDS) {
            break;
        }
    }
    placer.write()
}

fn is_conditional(line: &Line) -> bool {
    line.instruction.flow_control() == FlowControl::ConditionalBranch
}

/// The padding, of less than a window, with which a loop spans the fewest cache lines, and then the
/// fewest windows.
fn padding_of_loop(start: u32, size: u32) -> u32 {
    let spanned = |start: u32, unit: u32| (start + size).div_ceil(unit) - start / unit;
    let cost = |start: u32| [spanned(start, CACHE_LINE), spanned(start, WINDOW)];
    let aligned = start.next_multiple_of(WINDOW);
    if size <= SHORT_LOOP && cost(aligned) < cost(start) {
        aligned - start
    } else {
        0
    }
}

impl<'a> Placer<'a> {
    fn new(listing: &'a Listing, old_bytes: &'a [u8]) -> Option<Placer<'a>> {
        let mut encoder = Encoder::new(64);
        let mut spots = Vec::with_capacity(listing.lines.len());
        for line in &listing.lines {
            let size = match line.form {
                Form::Dropped => 0,
                Form::Jump(_) => SHORT_JUMP,
                Form::Rewritten => encoder.encode(&line.instruction, 0).ok()? as u32,
                _ => line.origin.len() as u32,
            };
            spots.push(Spot {
                size,
                ..Spot::default()
            });
        }
        Some(Placer {
            listing,
            old_bytes,
            rewritten: encoder.take_buffer(),
            spots,
        })
    }

    fn mark_loop(&mut self, span: &Range<u32>) {
        let ends = [span.start, span.end].map(|offset| self.listing.line_at(offset));
        if let [Some(first), end] = ends {
            self.spots[first].loop_end = end;
        }
    }

    fn mark_jumps(&mut self) {
        use Mnemonic::{Add, And, Cmp, Sub, Test};
        let lines = &self.listing.lines;
        for (position, line) in lines.iter().enumerate() {
            let flow = line.instruction.flow_control();
            if matches!(flow, FlowControl::Next | FlowControl::Exception) {
                continue;
            }
            let fuses = is_conditional(line) && {
                let previous = lines[position - 1].instruction.mnemonic();
                matches!(previous, Cmp | Test | Add | Sub | And)
            };
            self.spots[position - usize::from(fuses)].jump = Some(position);
        }
    }

    fn size_of(&self, positions: Range<usize>) -> u32 {
        self.spots[positions].iter().map(|spot| spot.size).sum()
    }

    fn pad(&mut self) {
        let mut offset = 0;
        // No line before this one may move any more.
        let mut first_movable = 0;
        for position in 0..self.spots.len() {
            let mut nops = 0;
            if let Some(end) = self.spots[position].loop_end {
                nops = padding_of_loop(offset, self.size_of(position..end));
                first_movable = first_movable.max(position);
            }
            if let Some(jump) = self.spots[position].jump {
                let room = WINDOW - (offset + nops) % WINDOW;
                if self.size_of(position..jump + 1) >= room {
                    let first = first_movable.max(position.saturating_sub(MAX_PREFIXED));
                    if self.add_prefixes(first..position, room) {
                        offset += room;
                    } else {
                        nops += room;
                    }
                }
                first_movable = jump + 1;
            }
            let spot = &mut self.spots[position];
            spot.nops = nops;
            spot.start = offset + nops;
            spot.prefixes = 0;
            offset = spot.end();
        }
    }

    /// Makes some lines longer by this many bytes in all, if they have room. Returns whether they
    /// have.
    fn add_prefixes(&mut self, positions: Range<usize>, bytes: u32) -> bool {
        let lines = &self.listing.lines;
        let room_in = |position: usize, spot: &Spot| match lines[position].form {
            Form::Unchanged | Form::Rewritten => MAX_PREFIXES.min(MAX_INSTRUCTION - spot.size),
            _ => 0,
        };
        let rooms = positions.clone();
        let room: u32 = rooms.map(|at| room_in(at, &self.spots[at])).sum();
        if room < bytes {
            return false;
        }
        let mut added = 0;
        for position in positions {
            let spot = &mut self.spots[position];
            spot.start += added;
            spot.prefixes = room_in(position, spot).min(bytes - added);
            added += spot.prefixes;
        }
        true
    }

    fn distance(&self, from: usize, to: usize) -> i32 {
        self.spots[to].start.wrapping_sub(self.spots[from].end()) as i32
    }

    /// Returns whether there was any short jump that did not reach, or with `all`, any at all.
    fn lengthen_jumps(&mut self, all: bool) -> bool {
        let mut changed = false;
        for (position, line) in self.listing.lines.iter().enumerate() {
            if let Form::Jump(target) = line.form
                && self.spots[position].size == SHORT_JUMP
                && (all || i8::try_from(self.distance(position, target)).is_err())
            {
                self.spots[position].size = if is_conditional(line) { 6 } else { 5 };
                changed = true;
            }
        }
        changed
    }

    /// The constants keep their place within a window, and so their alignment.
    fn constants_start(&self) -> u32 {
        let end = self.spots.last().map_or(0, Spot::end);
        end + self.listing.end.wrapping_sub(end) % WINDOW
    }

    /// Where a constant or a table has gone.
    fn new_place_of(&self, offset: u32) -> Option<u32> {
        match offset.checked_sub(self.listing.end) {
            Some(into_constants) => Some(self.constants_start() + into_constants),
            None => Some(self.spots[self.listing.line_at(offset)?].start),
        }
    }

    fn write(&self) -> Option<Polished> {
        let mut bytes = Vec::with_capacity(self.old_bytes.len());
        let mut rewritten = &self.rewritten[..];
        let mut moves = Vec::with_capacity(self.spots.len());
        for (position, (line, spot)) in self.listing.lines.iter().zip(&self.spots).enumerate() {
            add_nops(&mut bytes, spot.nops as usize);
            bytes.resize(bytes.len() + spot.prefixes as usize, IDLE_PREFIX);
            let old = &self.old_bytes[line.origin.start as usize..line.origin.end as usize];
            match line.form {
                Form::Dropped => {}
                Form::Unchanged => bytes.extend_from_slice(old),
                Form::Rewritten => {
                    bytes.extend_from_slice(rewritten.split_off(..spot.size as usize)?)
                }
                Form::Jump(target) => {
                    write_jump(&mut bytes, old, spot.size, self.distance(position, target))?
                }
                Form::Relative { at, target } => {
                    let distance = self.new_place_of(target)?.wrapping_sub(spot.end());
                    bytes.extend_from_slice(&old[..at]);
                    bytes.extend(distance.to_le_bytes());
                    bytes.extend_from_slice(&old[at + 4..]);
                }
                Form::Table(ref targets) => {
                    for &target in targets {
                        let distance = self.spots[target].start.wrapping_sub(spot.start);
                        bytes.extend(distance.to_le_bytes());
                    }
                }
            }
            assert_eq!(bytes.len(), spot.end() as usize, "a line has its size");
            moves.push([line.origin.end, spot.end()]);
        }
        let constants = &self.old_bytes[self.listing.end as usize..];
        if !constants.is_empty() {
            bytes.resize(self.constants_start() as usize, TRAP);
            bytes.extend_from_slice(constants);
        }
        Some(Polished {
            bytes,
            moves: Moves(moves),
        })
    }
}

/// `None` if the old jump is of a kind that has no other size.
fn write_jump(bytes: &mut Vec<u8>, old: &[u8], size: u32, distance: i32) -> Option<()> {
    let condition = match *old {
        [0xE9 | 0xEB, ..] => None,
        [0x0F, opcode @ 0x80..=0x8F, ..] | [opcode @ 0x70..=0x7F, _] => Some(opcode & 0xF),
        _ => return None,
    };
    match (condition, size) {
        (None, SHORT_JUMP) => bytes.push(0xEB),
        (None, _) => bytes.push(0xE9),
        (Some(condition), SHORT_JUMP) => bytes.push(0x70 | condition),
        (Some(condition), _) => bytes.extend([0x0F, 0x80 | condition]),
    }
    let width = if size == SHORT_JUMP { 1 } else { 4 };
    bytes.extend_from_slice(&distance.to_le_bytes()[..width]);
    Some(())
}
