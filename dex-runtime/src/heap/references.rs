//! Soft, weak, finalizer and phantom references, for both collections.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::Memory;
use super::crew::Crew;
use crate::{JResult, Ref, Thread, Vm};

/// How firmly a `java.lang.ref.Reference` holds its referent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Until memory runs out.
    Soft,
    /// While it is strongly reachable.
    Weak,
    /// Always, but the reference is reported once when nothing else holds the referent.
    Finalizer,
    /// Until it has been finalized and is unreachable again.
    Phantom,
}

/// What the collector knows of a subclass of `Reference`.
#[derive(Clone, Copy, Debug)]
pub struct ReferenceLayout {
    /// How the class holds its referent.
    pub strength: Strength,
    /// The offset of the referent, which is not among the class's ordinary slots.
    pub referent: u32,
    /// The offset of the queue. A reference without one is cleared, but not reported.
    pub queue: Option<u32>,
    /// The offset of a hidden word, set once a finalizer reference has been reported.
    pub reported: u32,
}

/// How many references a thread judges at a time, and how many such lots are worth its start.
const LOT: usize = 4096;
const LOTS_FOR_THREAD: usize = 8;
const REHEARSAL_LOT: usize = 4;

/// What reference processing needs of a collection. Slots are offsets into the region.
pub(super) trait Tracer: Sync {
    /// Where the object now is, if it has been reached.
    fn survivor(&self, object: Ref) -> Option<Ref>;
    /// Makes a slot follow its object to where [`Tracer::survivor`] has found it.
    fn update(&self, slot: u32, object: Ref);
    /// Has the next [`Tracer::drain`] reach the object in a slot, and update the slot.
    fn keep_slot(&mut self, slot: u32);
    /// Reaches everything that the reached objects hold.
    fn drain(&mut self, crew: &Crew);
    fn discovered(&mut self) -> &mut Discovered;
}

/// The reached references whose referents await a verdict.
///
/// Two threads that both mark a reference both list it. A young collection lists none twice.
pub(super) struct Discovered {
    pub keep_soft: bool,
    /// By strength.
    lists: [Vec<Ref>; 4],
}

impl Discovered {
    pub fn new(keep_soft: bool) -> Discovered {
        Discovered {
            keep_soft,
            lists: Default::default(),
        }
    }

    pub fn append(&mut self, other: Discovered) {
        for (list, more) in self.lists.iter_mut().zip(other.lists) {
            list.extend(more);
        }
    }

    fn take(&mut self, strength: Strength) -> Vec<Ref> {
        std::mem::take(&mut self.lists[strength as usize])
    }

    /// Lists a reference, whose referent is not null. Returns false instead if the referent is to
    /// be followed like any other slot.
    #[inline]
    pub fn defer(&mut self, memory: Memory, reference: Ref, layout: ReferenceLayout) -> bool {
        let is_kept_soft = layout.strength == Strength::Soft && self.keep_soft;
        if is_kept_soft || is_reported(memory, reference, layout) {
            return false;
        }
        self.lists[layout.strength as usize].push(reference);
        true
    }
}

fn is_reported(memory: Memory, reference: Ref, layout: ReferenceLayout) -> bool {
    memory.get::<u32>(reference, layout.reported) != 0
}

fn layout_of(memory: Memory, reference: Ref) -> ReferenceLayout {
    let class = memory.class_of(reference);
    class.reference.expect("only references are discovered")
}

/// Clears and reports references, weakest last, once everything strongly reachable has been
/// reached.
pub(super) fn process(vm: &Vm, tracer: &mut impl Tracer, crew: &Crew) {
    use Strength::{Phantom, Soft, Weak};
    let memory = vm.heap.memory;
    let mut reports = Vec::new();
    for strength in [Soft, Weak] {
        reports.extend(clear(memory, tracer, strength, crew));
    }
    revive_for_finalizers(memory, tracer, &mut reports, crew);
    // The revived objects may hold soft and weak references that had not been discovered.
    for strength in [Soft, Weak, Phantom] {
        reports.extend(clear(memory, tracer, strength, crew));
    }
    if !reports.is_empty() {
        let mut pending = vm.heap.pending.lock();
        pending.references.extend(reports);
        for waiter in pending.waiters.drain(..) {
            waiter.wake();
        }
    }
}

/// Reports the finalizable objects that have not been reached, and then reaches them.
fn revive_for_finalizers(
    memory: Memory,
    tracer: &mut impl Tracer,
    reports: &mut Vec<Ref>,
    crew: &Crew,
) {
    loop {
        let finalizers = tracer.discovered().take(Strength::Finalizer);
        if finalizers.is_empty() {
            break;
        }
        // All are judged before any is reached, so that one does not save another that it holds.
        for reference in finalizers {
            let layout = layout_of(memory, reference);
            let referent = memory.get(reference, layout.referent);
            if tracer.survivor(referent).is_none() && !is_reported(memory, reference, layout) {
                memory.set(reference, layout.reported, 1u32);
                reports.push(reference);
            }
            tracer.keep_slot(reference.0 + layout.referent);
        }
        tracer.drain(crew);
    }
}

/// Clears the references of one strength whose referents have not been reached. Returns those that
/// are to be reported.
fn clear(memory: Memory, tracer: &mut impl Tracer, strength: Strength, crew: &Crew) -> Vec<Ref> {
    let references = tracer.discovered().take(strength);
    let lot_size = if crew.is_rehearsal {
        REHEARSAL_LOT
    } else {
        LOT
    };
    let lots: Vec<&[Ref]> = references.chunks(lot_size).collect();
    let reports = Mutex::new(Vec::new());
    crew.for_each(lots.len(), LOTS_FOR_THREAD, |index| {
        let mut found = Vec::new();
        for &reference in lots[index] {
            if judge(memory, tracer, reference) {
                found.push(reference);
            }
        }
        reports.lock().extend(found);
    });
    reports.into_inner()
}

/// Updates or clears one reference, and returns whether it is to be reported.
fn judge(memory: Memory, tracer: &impl Tracer, reference: Ref) -> bool {
    let layout = layout_of(memory, reference);
    let slot = memory.atomic32(reference, layout.referent);
    let referent = Ref(slot.load(Relaxed));
    if referent.is_null() {
        return false;
    }
    if let Some(moved) = tracer.survivor(referent) {
        tracer.update(reference.0 + layout.referent, moved);
        return false;
    }
    let has_queue = |queue| !memory.get::<Ref>(reference, queue).is_null();
    if layout.queue.is_none_or(has_queue) {
        // Of two threads that have it in their lots, one reports it.
        return slot.swap(0, Relaxed) != 0;
    }
    slot.store(0, Relaxed);
    false
}

/// The references that collections have reported and the core has not yet taken.
#[derive(Default)]
pub(super) struct Pending {
    pub references: VecDeque<Ref>,
    waiters: Vec<Arc<Thread>>,
}

/// The next reported reference, or null if there is none.
pub fn poll_pending(thread: &Thread) -> Ref {
    let mut pending = thread.vm.heap.pending.lock();
    pending.references.pop_front().unwrap_or(Ref::NULL)
}

/// Waits until there is a reported reference, and leaves it there.
pub fn await_pending(thread: &Thread) -> JResult<()> {
    loop {
        {
            let mut pending = thread.vm.heap.pending.lock();
            if !pending.references.is_empty() {
                return Ok(());
            }
            pending.waiters.push(thread.shared());
        }
        thread.doze(None)?;
    }
}
