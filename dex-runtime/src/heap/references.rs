//! Soft, weak, finalizer and phantom references, for both collections.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Memory;
use crate::{Class, JResult, Ref, Thread, Vm};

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

/// What reference processing needs of a collection.
pub(super) trait Tracer {
    /// Where the object now is, if it has been reached.
    fn survivor(&self, object: Ref) -> Option<Ref>;
    /// Reaches the object in the slot at this offset into the region, and updates the slot.
    fn keep_slot(&mut self, slot: u32);
    /// Reaches everything that the reached objects hold.
    fn drain(&mut self);
    fn discovered(&mut self) -> &mut Discovered;
}

/// The reached references whose referents await a verdict.
pub(super) struct Discovered {
    keep_soft: bool,
    memory: Memory,
    /// By strength.
    lists: [Vec<(Ref, ReferenceLayout)>; 4],
}

impl Discovered {
    pub fn new(vm: &Vm, keep_soft: bool) -> Discovered {
        Discovered {
            keep_soft,
            memory: vm.heap.memory,
            lists: Default::default(),
        }
    }

    fn take(&mut self, strength: Strength) -> Vec<(Ref, ReferenceLayout)> {
        std::mem::take(&mut self.lists[strength as usize])
    }

    /// Notes the object if it is a reference whose referent's slot lies in `from..to`. Returns that
    /// slot instead if it is to be followed like any other.
    #[inline]
    pub fn inspect(
        &mut self,
        memory: Memory,
        class: &Class,
        object: Ref,
        from: u32,
        to: u32,
    ) -> Option<u32> {
        let layout = class.reference?;
        let slot = object.0 + layout.referent;
        if !(from..to).contains(&slot) || memory.get::<Ref>(Ref::NULL, slot).is_null() {
            return None;
        }
        let is_kept_soft = layout.strength == Strength::Soft && self.keep_soft;
        let is_reported = memory.get::<u32>(object, layout.reported) != 0;
        if is_kept_soft || is_reported {
            return Some(slot);
        }
        self.lists[layout.strength as usize].push((object, layout));
        None
    }
}

/// Clears and reports references, weakest last, once everything strongly reachable has been
/// reached.
pub(super) fn process(vm: &Vm, tracer: &mut impl Tracer) {
    use Strength::{Phantom, Soft, Weak};
    let mut reports = Vec::new();
    clear(tracer, &[Soft, Weak], &mut reports);
    revive_for_finalizers(tracer, &mut reports);
    // The revived objects may hold soft and weak references that had not been discovered.
    clear(tracer, &[Soft, Weak, Phantom], &mut reports);
    if !reports.is_empty() {
        let mut pending = vm.heap.pending.lock();
        pending.references.extend(reports);
        for waiter in pending.waiters.drain(..) {
            waiter.wake();
        }
    }
}

/// Reports the finalizable objects that have not been reached, and then reaches them.
fn revive_for_finalizers(tracer: &mut impl Tracer, reports: &mut Vec<Ref>) {
    let memory = tracer.discovered().memory;
    loop {
        let finalizers = tracer.discovered().take(Strength::Finalizer);
        if finalizers.is_empty() {
            break;
        }
        // All are judged before any is reached, so that one does not save another that it holds.
        for &(reference, layout) in &finalizers {
            let referent = memory.get(reference, layout.referent);
            if tracer.survivor(referent).is_none() {
                memory.set(reference, layout.reported, 1u32);
                reports.push(reference);
            }
        }
        for (reference, layout) in finalizers {
            tracer.keep_slot(reference.0 + layout.referent);
        }
        tracer.drain();
    }
}

/// Clears the references of these strengths whose referents have not been reached.
fn clear(tracer: &mut impl Tracer, strengths: &[Strength], reports: &mut Vec<Ref>) {
    let memory = tracer.discovered().memory;
    for &strength in strengths {
        for (reference, layout) in tracer.discovered().take(strength) {
            let referent = memory.get(reference, layout.referent);
            if tracer.survivor(referent).is_some() {
                tracer.keep_slot(reference.0 + layout.referent);
                continue;
            }
            memory.set(reference, layout.referent, Ref::NULL);
            let has_queue = |queue| !memory.get::<Ref>(reference, queue).is_null();
            if layout.queue.is_none_or(has_queue) {
                reports.push(reference);
            }
        }
    }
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
