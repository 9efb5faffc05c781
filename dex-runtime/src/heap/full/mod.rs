//! The full collection: marks everything reachable, then slides it all to the bottom of the old
//! space.

mod compact;
mod marker;
mod marks;

use std::ops::Range;

use compact::Plan;
use marker::Marker;
use marks::{BLOCK, Marks};

use super::crew::Crew;
use super::references::{self, Tracer};
use super::spaces::Spaces;
use super::{Memory, Scope, roots};
use crate::Vm;
use crate::heap::layout::{self, CARD_SHIFT};
use crate::thread::Stopped;

/// A chunk stays in a core's own cache between its update and its move.
const CHUNK_SHIFT: u32 = 18;
const REHEARSAL_CHUNK_SHIFT: u32 = 12;

/// Collects the whole heap, and leaves every survivor in the old space.
pub(super) fn collect(vm: &Vm, world: &Stopped, spaces: &mut Spaces, scope: Scope, crew: &Crew) {
    let memory = spaces.memory;
    let before = spaces.old.range();
    let chunk_shift = match crew.is_rehearsal {
        true => REHEARSAL_CHUNK_SHIFT,
        false => CHUNK_SHIFT,
    };
    let marks = Marks::new(spaces, chunk_shift);
    let mut marker = Marker::new(memory, &marks, scope != Scope::LastResort);
    roots::visit_strong(vm, world, &mut |object| {
        marker.push(object);
        object
    });
    marker.drain(crew);
    references::process(vm, &mut marker, crew);

    let mut plan = Plan::survey(spaces, &marks);
    let live = plan.live_bytes();
    let start = destination(vm, spaces, live);
    let has_room_to_spare = scope != Scope::LastResort && live < spaces.limit / 4 * 3;
    let garbage = match start == before.start {
        true => plan.settle(has_room_to_spare),
        false => 0,
    };
    let end = plan.place(start);
    roots::sweep_weak(vm, None, &mut |object| {
        marks.contains(object).then(|| plan.destination(object))
    });
    roots::visit_strong(vm, world, &mut |object| plan.destination(object));
    plan.carry_out(crew);
    spaces.mark_bits.clear();
    spaces.destinations.clear();

    // No object is young now, so every card is clean.
    let first_card = before.start >> CARD_SHIFT;
    let end_card = before.end.div_ceil(1 << CARD_SHIFT);
    memory.fill(layout::CARDS + first_card, end_card - first_card, 0);
    spaces.old.start = start;
    spaces.old.top = end;
    spaces.settled_garbage = garbage;
    spaces.note_old_touched();
    if vm.config.gc_stress {
        poison_vacated(memory, &before, &spaces.old.range());
    }
}

/// Overwrites the part of the old space that held objects `before`, and does not `after`.
fn poison_vacated(memory: Memory, before: &Range<u32>, after: &Range<u32>) {
    let vacated = if after.start >= before.end {
        before.start
    } else {
        before.start.max(after.end)
    };
    memory.fill(vacated, before.end.saturating_sub(vacated), super::POISON);
}

/// Where the survivors go. Stress mode alternates between two places while the heap is small, so
/// that all of them move.
fn destination(vm: &Vm, spaces: &Spaces, live: u32) -> u32 {
    let above = spaces.old.top.next_multiple_of(BLOCK);
    let small = above - spaces.old_base < 1 << 20 && live < 1 << 20;
    if vm.config.gc_stress && spaces.old.start == spaces.old_base && small {
        above
    } else {
        spaces.old_base
    }
}
