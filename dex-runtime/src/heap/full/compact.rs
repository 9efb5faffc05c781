//! Compaction: updates every slot, and slides the live objects together, a chunk at a time.
//!
//! A thread first updates a chunk's slots where they are, which needs only the marks. Then it waits
//! until the chunks that lie where this one goes have left, and moves it. Those chunks all come
//! earlier, and chunks are taken in order, so the earliest unfinished one never waits.
//!
//! The bottom of the old space is **settled** as far as nearly all of it is alive. Nothing there
//! moves, and a settled chunk that holds only settled objects is not even read.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::marks::Marks;
use crate::Ref;
use crate::heap::Memory;
use crate::heap::crew::{Crew, Finally};
use crate::heap::shape::{Outline, Slots, write_filler};
use crate::heap::spaces::Spaces;

/// How many chunks are worth the start of a thread.
const CHUNKS_FOR_THREAD: usize = 8;
/// The settled part may be this much garbage.
const GARBAGE_SHARE: u32 = 64;
/// How often a thread looks at a chunk that is in its way before it yields its core.
const SPINS: u32 = 100;

struct Chunk {
    source: Range<u32>,
    live: u32,
    /// Where its first live byte goes.
    destination: u32,
    /// The objects that cross its two ends. Their headers may be gone by the time they are needed.
    first: Option<Outline>,
    last: Option<Outline>,
    has_left: AtomicBool,
}

/// Where everything goes.
pub(super) struct Plan<'a> {
    spaces: &'a Spaces,
    memory: Memory,
    marks: &'a Marks<'a>,
    /// The old space's come first. Its objects only slide down, or to free room above it, and the
    /// young ones then land after them.
    chunks: Vec<Chunk>,
    old_chunks: usize,
    settled: Range<u32>,
}

impl<'a> Plan<'a> {
    /// Finds out what is alive, and does not yet decide anything.
    pub fn survey(spaces: &'a Spaces, marks: &'a Marks<'a>) -> Plan<'a> {
        let mut plan = Plan {
            spaces,
            memory: spaces.memory,
            marks,
            chunks: Vec::new(),
            old_chunks: 0,
            settled: spaces.old.start..spaces.old.start,
        };
        plan.add_space(spaces.old.range());
        plan.old_chunks = plan.chunks.len();
        plan.add_space(spaces.survivors.range());
        plan.add_space(spaces.eden.range());
        plan
    }

    fn add_space(&mut self, space: Range<u32>) {
        let mut start = space.start;
        let mut first = None;
        while start < space.end {
            let cut = (start + 1).next_multiple_of(1 << self.marks.chunk_shift);
            let source = start..cut.min(space.end);
            let straddler = match cut < space.end {
                true => self.marks.straddler(cut),
                false => None,
            };
            let last = straddler.map(|object| Outline::of(self.memory, object));
            self.chunks.push(Chunk {
                live: self.marks.live_bytes(&source),
                source,
                destination: 0,
                first,
                last,
                has_left: AtomicBool::new(false),
            });
            first = last;
            start = cut;
        }
    }

    pub fn live_bytes(&self) -> u32 {
        self.chunks.iter().map(|chunk| chunk.live).sum()
    }

    /// Settles as much as it can. Returns how many dead bytes stay there.
    pub fn settle(&mut self, may_keep_garbage: bool) -> u32 {
        let mut dead = 0;
        let mut kept = 0;
        let chunk_size = 1 << self.marks.chunk_shift;
        for chunk in &self.chunks[..self.old_chunks] {
            // A chunk that is not whole is the last, which the young objects must follow closely.
            if !chunk.source.end.is_multiple_of(chunk_size) {
                break;
            }
            dead += chunk.source.len() as u32 - chunk.live;
            let allowed = match may_keep_garbage {
                true => (chunk.source.end - self.settled.start) / GARBAGE_SHARE,
                false => 0,
            };
            if dead <= allowed && chunk.live > chunk_size / 2 {
                self.settled.end = chunk.source.end;
                kept = dead;
            }
        }
        kept
    }

    /// Decides where the rest goes, in a space that begins at `start`. Returns where it ends.
    pub fn place(&mut self, start: u32) -> u32 {
        let mut next = start + self.settled.len() as u32;
        for chunk in &mut self.chunks {
            if !self.settled.contains(&chunk.source.start) {
                chunk.destination = next;
                self.marks.plan(&chunk.source, next);
                next += chunk.live;
            }
        }
        next
    }

    /// Where a live object goes.
    #[inline(always)]
    pub fn destination(&self, object: Ref) -> Ref {
        match self.settled.contains(&object.0) {
            true => object,
            false => Ref(self.marks.destination(object.0)),
        }
    }

    pub fn carry_out(&self, crew: &Crew) {
        crew.for_each(self.chunks.len(), CHUNKS_FOR_THREAD, |index| {
            let chunk = &self.chunks[index];
            let _left = Finally(|| chunk.has_left.store(true, Release));
            if self.settled.contains(&chunk.source.start) {
                self.tidy(chunk);
            } else if chunk.live > 0 {
                self.update_straddlers(chunk);
                self.update_whole_objects(chunk, true);
                self.await_room(index);
                self.slide(chunk);
            }
        });
    }

    #[inline(always)]
    fn update_slot(&self, slot: u32) {
        let object: Ref = self.memory.get(Ref::NULL, slot);
        if !object.is_null() && !self.settled.contains(&object.0) {
            let moved = self.marks.destination(object.0);
            self.memory.set(Ref::NULL, slot, moved);
        }
    }

    /// Updates those slots of the objects at a chunk's ends that lie within it.
    fn update_straddlers(&self, chunk: &Chunk) {
        let update = |outline: Outline| {
            outline.for_all_slots_in(self.memory, &chunk.source, |slot| self.update_slot(slot));
        };
        if let Some(first) = chunk.first {
            update(first);
        }
        if let Some(last) = chunk.last
            && chunk.source.contains(&last.object.0)
        {
            update(last);
            let moved = self.destination(last.object);
            self.spaces.record_object(moved.0, last.size);
        }
    }

    fn update_whole_objects(&self, chunk: &Chunk, will_move: bool) {
        let memory = self.memory;
        let mut from = chunk.first.map_or(chunk.source.start, Outline::end);
        let end = chunk.last.map_or(chunk.source.end, |last| last.object.0);
        while let Some(run) = self.marks.next_run(from, end) {
            let shift = self.destination(Ref(run.start)).0.wrapping_sub(run.start);
            from = run.start;
            while from < run.end {
                memory.prefetch_after(from);
                let outline = Outline::of(memory, Ref(from));
                match outline.slots() {
                    Slots::None => {}
                    Slots::Fields(fields) => {
                        for slot in fields {
                            self.update_slot(slot);
                        }
                    }
                    Slots::Elements(_) | Slots::Unlisted => self.update_slowly(outline),
                }
                if will_move {
                    self.spaces
                        .record_object(from.wrapping_add(shift), outline.size);
                }
                from = outline.end();
            }
        }
    }

    #[inline(never)]
    fn update_slowly(&self, outline: Outline) {
        outline.for_all_slots_in(self.memory, &outline.range(), |slot| self.update_slot(slot));
    }

    /// Updates a settled chunk, and makes fillers of its garbage, whose slots are now stale.
    fn tidy(&self, chunk: &Chunk) {
        let Range { start, end } = chunk.source;
        self.update_straddlers(chunk);
        if !self.marks.reaches_only_below(start, self.settled.end) {
            self.update_whole_objects(chunk, false);
        }
        let mut from = start;
        while from < end {
            let run = self.marks.next_run(from, end).unwrap_or(end..end);
            if from < run.start {
                write_filler(self.memory, from, run.start - from);
                self.spaces.record_object(from, run.start - from);
            }
            from = run.end;
        }
    }

    /// Waits for the earlier chunks that lie where a chunk goes.
    fn await_room(&self, index: usize) {
        let chunk = &self.chunks[index];
        let earlier = &self.chunks[..index.min(self.old_chunks)];
        let first = earlier.partition_point(|other| other.source.end <= chunk.destination);
        let is_in_the_way = |other: &&Chunk| other.source.start < chunk.destination + chunk.live;
        for other in earlier[first..].iter().take_while(is_in_the_way) {
            let mut spins = 0;
            while !other.has_left.load(Acquire) {
                if spins < SPINS {
                    spins += 1;
                    std::hint::spin_loop();
                } else {
                    std::thread::yield_now();
                }
            }
        }
    }

    fn slide(&self, chunk: &Chunk) {
        let mut from = chunk.source.start;
        let mut to = chunk.destination;
        while let Some(run) = self.marks.next_run(from, chunk.source.end) {
            let size = run.end - run.start;
            if to != run.start {
                self.memory.copy(run.start, to, size);
            }
            to += size;
            from = run.end;
        }
    }
}
