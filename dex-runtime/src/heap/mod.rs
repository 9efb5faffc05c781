//! The heap: a precise, moving, generational collector over one reserved region.

pub mod allocate;
mod check;
mod crew;
mod elements;
mod full;
pub mod layout;
mod mapping;
mod memory;
pub(crate) mod references;
mod roots;
mod shape;
mod side_table;
mod sizing;
mod spaces;
mod work;
mod young;

use std::io;
use std::sync::atomic::Ordering;
use std::time::Instant;

use crew::Crew;
pub use elements::Elements;
pub(crate) use mapping::Mapping;
pub(crate) use memory::RootSlot;
pub use memory::{Memory, Plain};
use parking_lot::Mutex;
pub use references::{ReferenceLayout, Strength};
pub use roots::Global;
pub(crate) use shape::{ElementShape, shape_of};
use spaces::Spaces;
pub use spaces::{MAX_HEAP, MIN_HEAP, default_max_heap};

use crate::thread::Stopped;
use crate::vm::stats::Timer;
use crate::{Ref, Thread, Vm};

/// What stress mode writes over an object that has moved. As a class word, it is out of range.
const POISON: u8 = 0xEB;
/// Stress mode shares one in this many young collections among threads, and one in this many full
/// ones. Both are odd, since it alternates between two places for the old space.
const YOUNG_REHEARSALS: u64 = 1021;
const FULL_REHEARSALS: u64 = 7;
/// A debug build checks a heap up to this size after each collection that threads have shared.
const CHECKED_HEAP: u32 = 64 << 20;

/// A slot that never moves and that the collector keeps up to date, by its offset into the region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RootCell(pub u32);

impl RootCell {
    /// The object in the cell.
    #[inline]
    pub fn get(self, memory: Memory) -> Ref {
        memory.get(Ref::NULL, self.0)
    }

    /// Puts an object in the cell.
    pub fn set(self, memory: Memory, object: Ref) {
        let word = memory.atomic32(Ref::NULL, self.0);
        word.store(object.0, Ordering::Release);
    }
}

/// The part of the region that never moves.
struct Meta {
    top: u32,
    roots: Vec<u32>,
}

/// How much to collect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scope {
    /// The young generation, and everything if the old space has grown enough.
    Young,
    Full,
    /// Everything, giving back all the memory that is free.
    Requested,
    /// Everything, soft references included.
    LastResort,
}

/// A VM's objects.
pub struct Heap {
    /// Access to them.
    pub memory: Memory,
    /// Where the last space ends, which never changes.
    end: u32,
    limit: u32,
    spaces: Mutex<Spaces>,
    meta: Mutex<Meta>,
    globals: roots::Globals,
    pending: Mutex<references::Pending>,
}

impl Heap {
    pub(crate) fn new(limit: usize) -> io::Result<Heap> {
        let spaces = Spaces::new(limit)?;
        Ok(Heap {
            memory: spaces.memory,
            end: spaces.old.end,
            limit: spaces.limit,
            spaces: Mutex::new(spaces),
            meta: Mutex::new(Meta {
                top: layout::META,
                roots: Vec::new(),
            }),
            globals: roots::Globals::default(),
            pending: Mutex::default(),
        })
    }

    /// Whether an offset into the region lies in one of the spaces that hold objects. If so it can
    /// be read, though no object need be there.
    #[inline]
    pub fn spans(&self, offset: u32) -> bool {
        (layout::YOUNG..self.end).contains(&offset)
    }

    /// Takes zeroed room that never moves and is never freed. `None` if there is none left.
    pub fn take_fixed(&self, size: u32) -> Option<u32> {
        let mut meta = self.meta.lock();
        let start = meta.top;
        let end = start.checked_add(size.next_multiple_of(layout::ALIGN))?;
        if end > layout::YOUNG {
            return None;
        }
        meta.top = end;
        Some(start)
    }

    /// Makes roots of slots within room from [`Heap::take_fixed`].
    pub fn add_roots(&self, cells: impl IntoIterator<Item = RootCell>) {
        let roots = &mut self.meta.lock().roots;
        roots.extend(cells.into_iter().map(|cell| cell.0));
    }

    /// A new cell that keeps `object` alive for as long as the VM lives. `None` if there is no room
    /// left.
    pub fn new_root(&self, object: Ref) -> Option<RootCell> {
        let cell = RootCell(self.take_fixed(4)?);
        cell.set(self.memory, object);
        self.add_roots([cell]);
        Some(cell)
    }

    /// The bytes in objects, dead or alive.
    pub fn used(&self) -> u64 {
        let spaces = self.spaces.lock();
        (spaces.used() - spaces.settled_garbage).into()
    }

    /// The present size of the heap.
    pub fn committed(&self) -> u64 {
        self.spaces.lock().committed().into()
    }

    /// The size past which the heap does not grow.
    pub fn limit(&self) -> u64 {
        self.limit.into()
    }
}

/// Collects the whole heap, as `System.gc()` does.
pub fn collect_garbage(thread: &Thread) {
    let others_lost = thread.stop_the_world(|world| {
        let started = Instant::now();
        collect(
            thread,
            world,
            &mut thread.vm.heap.spaces.lock(),
            Scope::Requested,
        );
        thread.vm.is_holding_up_threads().then(|| started.elapsed())
    });
    // A thread that asks in a loop would stop the others again before they had woken.
    if let Some(pause) = others_lost {
        thread.blocking(|| std::thread::sleep(pause / 4));
    }
}

/// Collects the young objects, as a full eden would.
pub fn collect_young(thread: &Thread) {
    let heap = &thread.vm.heap;
    thread.stop_the_world(|world| collect(thread, world, &mut heap.spaces.lock(), Scope::Young));
}

fn collect(thread: &Thread, world: &Stopped, spaces: &mut Spaces, scope: Scope) {
    let vm = thread.vm;
    for thread in world.threads() {
        // The buffers lie in eden, which is about to be emptied.
        thread.drop_allocation_buffers();
        thread.hashes.forget_addresses();
    }
    vm.monitors.return_hashes(spaces.memory);
    thread.note_if_alone();
    if scope == Scope::Young {
        collect_young_spaces(vm, world, spaces);
        if spaces.old.used() <= spaces.old_trigger && spaces.used() < spaces.limit {
            return;
        }
    }
    let started = Instant::now();
    let timer = &vm.stats.full_collections;
    let crew = crew(vm, timer, FULL_REHEARSALS);
    full::collect(vm, world, spaces, scope, &crew);
    poison(vm, spaces, spaces.eden);
    poison(vm, spaces, spaces.survivors);
    spaces.survivors.top = spaces.survivors.start;
    spaces.resize(scope == Scope::Requested);
    timer.record(started.elapsed());
    check_if_shared(vm, world, spaces, &crew);
}

fn collect_young_spaces(vm: &Vm, world: &Stopped, spaces: &mut Spaces) {
    let started = Instant::now();
    let timer = &vm.stats.young_collections;
    let crew = crew(vm, timer, YOUNG_REHEARSALS);
    let eden_used = spaces.eden.used();
    let survived_before = spaces.survivors.used();
    let survival = young::collect(vm, world, spaces, &crew);
    poison(vm, spaces, spaces.eden);
    poison(vm, spaces, spaces.spare);
    spaces.resize_young(&sizing::Outcome {
        eden_used,
        survived_before,
        survived: survival.all,
        survived_again: survival.again,
        pause: world.since.elapsed(),
        ended: vm.started.elapsed(),
        has_company: vm.is_holding_up_threads() && !vm.config.gc_stress,
    });
    timer.record(started.elapsed());
    check_if_shared(vm, world, spaces, &crew);
}

/// The crew for the next of the collections that `timer` counts.
fn crew<'a>(vm: &'a Vm, timer: &Timer, rehearsals: u64) -> Crew<'a> {
    let is_due = timer.count() % rehearsals == rehearsals - 1;
    Crew::new(vm, vm.config.gc_stress && is_due)
}

fn poison(vm: &Vm, spaces: &Spaces, space: spaces::Space) {
    if vm.config.gc_stress {
        spaces.memory.fill(space.start, space.used(), POISON);
    }
}

fn check_if_shared(vm: &Vm, world: &Stopped, spaces: &Spaces, crew: &Crew) {
    let is_debugged = cfg!(debug_assertions) && spaces.used() <= CHECKED_HEAP;
    if crew.has_had_help() && (crew.is_rehearsal || is_debugged) {
        check::heap(vm, world, spaces);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spaces_end_where_the_region_does() {
        let heap = Heap::new(MIN_HEAP).unwrap();
        let length = (heap.spaces.lock().region.end() - heap.memory.base()) as u32;
        for inside in [layout::YOUNG, length - layout::ALIGN] {
            assert!(heap.spans(inside));
            assert_eq!(heap.memory.class_id(Ref(inside)).0, 0);
        }
        for outside in [0, layout::YOUNG - layout::ALIGN, length, u32::MAX] {
            assert!(!heap.spans(outside));
        }
    }
}
