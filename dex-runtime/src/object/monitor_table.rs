//! What lock words have no room for: queues of threads, deep re-entries, and the hashes of objects
//! that are also locked. It is found by the object's address, and collections keep that current.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use parking_lot::{Mutex, MutexGuard};
use rustc_hash::FxHashMap;

use crate::heap::layout::{self, lock};
use crate::{Memory, Ref, Thread};

/// Threads that use different objects seldom meet in the same shard.
const SHARD_BITS: u32 = 4;

/// Which of a monitor's queues a thread is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Queue {
    Neither,
    Entering,
    Waiting,
}

/// A thread's [`Queue`]. It changes only while that monitor's shard is locked.
#[derive(Default)]
pub(crate) struct Standing(AtomicU8);

impl Standing {
    pub(super) fn is(&self, queue: Queue) -> bool {
        self.0.load(Ordering::Acquire) == queue as u8
    }

    fn set(&self, queue: Queue) {
        self.0.store(queue as u8, Ordering::Release);
    }
}

#[derive(Default)]
pub(super) struct Monitor {
    /// The threads that sleep until the lock is free.
    entering: VecDeque<Arc<Thread>>,
    /// The threads in `Object.wait` that have not been notified.
    waiting: VecDeque<Arc<Thread>>,
    /// How often the lock word's count of re-entries has run over.
    pub overflows: u32,
}

impl Monitor {
    pub fn has_entering(&self) -> bool {
        !self.entering.is_empty()
    }

    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn push_entering(&mut self, thread: Arc<Thread>) {
        thread.standing.set(Queue::Entering);
        self.entering.push_back(thread);
    }

    pub fn push_waiting(&mut self, thread: Arc<Thread>) {
        thread.standing.set(Queue::Waiting);
        self.waiting.push_back(thread);
    }

    /// Takes out the thread that has slept longest for the lock. The caller must wake it.
    pub fn pop_entering(&mut self) -> Option<Arc<Thread>> {
        let thread = self.entering.pop_front()?;
        thread.standing.set(Queue::Neither);
        Some(thread)
    }

    /// Takes out the thread that has waited longest. The caller must put it in the other queue.
    pub fn pop_waiting(&mut self) -> Option<Arc<Thread>> {
        self.waiting.pop_front()
    }

    /// Takes a thread out of whichever queue it is in.
    pub fn remove(&mut self, thread: &Thread) {
        let queue = if thread.standing.is(Queue::Waiting) {
            &mut self.waiting
        } else {
            &mut self.entering
        };
        queue.retain(|other| other.id() != thread.id());
        thread.standing.set(Queue::Neither);
    }

    fn is_empty(&self) -> bool {
        !self.has_entering() && !self.has_waiting() && self.overflows == 0
    }
}

#[derive(Default)]
struct Shard {
    /// None of them is empty.
    monitors: FxHashMap<Ref, Monitor>,
    /// For each object whose word has [`lock::HASH_ELSEWHERE`].
    hashes: FxHashMap<Ref, u32>,
}

/// The table of a VM.
#[derive(Default)]
pub(crate) struct Monitors([Mutex<Shard>; 1 << SHARD_BITS]);

impl Monitors {
    fn shard(&self, object: Ref) -> MutexGuard<'_, Shard> {
        let mixed = object.0.wrapping_mul(0x9E37_79B9);
        self.0[(mixed >> (u32::BITS - SHARD_BITS)) as usize].lock()
    }

    /// Runs `work`, which must not reach a safepoint, with an object's monitor to itself.
    pub(super) fn with<T>(&self, object: Ref, work: impl FnOnce(&mut Monitor) -> T) -> T {
        match self.shard(object).monitors.entry(object) {
            Entry::Occupied(mut entry) => {
                let result = work(entry.get_mut());
                if entry.get().is_empty() {
                    entry.remove();
                }
                result
            }
            Entry::Vacant(entry) => {
                let mut monitor = Monitor::default();
                let result = work(&mut monitor);
                if !monitor.is_empty() {
                    entry.insert(monitor);
                }
                result
            }
        }
    }

    /// The hash of an object whose word has [`lock::HASH_ELSEWHERE`].
    pub(super) fn hash(&self, object: Ref) -> u32 {
        self.shard(object).hashes[&object]
    }

    /// Keeps an object's hash, if `set_flag` succeeds. A thread that sees the flag finds the hash,
    /// because the shard stays locked meanwhile.
    pub(super) fn keep_hash(&self, object: Ref, hash: u32, set_flag: impl FnOnce() -> bool) {
        let mut shard = self.shard(object);
        if set_flag() {
            shard.hashes.insert(object, hash);
        }
    }

    /// Gives their hashes back to the lock words that hold nothing else. Every thread must be
    /// stopped.
    pub(crate) fn return_hashes(&self, memory: Memory) {
        for shard in &self.0 {
            let hashes = &mut shard.lock().hashes;
            // About as many may come again before the next collection.
            hashes.shrink_to(2 * hashes.len());
            hashes.retain(|&object, &mut hash| {
                let is_idle = memory.get::<u32>(object, layout::LOCK_WORD) == lock::HASH_ELSEWHERE;
                if is_idle {
                    memory.set(object, layout::LOCK_WORD, lock::hashed(hash));
                }
                !is_idle
            });
        }
    }

    /// Drops what belongs to dead objects, and follows the others.
    pub(crate) fn sweep(&self, survivor: &mut impl FnMut(Ref) -> Option<Ref>) {
        let mut monitors = Vec::new();
        let mut hashes = Vec::new();
        for shard in &self.0 {
            let mut shard = shard.lock();
            monitors.extend(std::mem::take(&mut shard.monitors));
            hashes.extend(shard.hashes.drain());
        }
        for (object, monitor) in monitors {
            if let Some(moved) = survivor(object) {
                self.shard(moved).monitors.insert(moved, monitor);
            }
        }
        for (object, hash) in hashes {
            if let Some(moved) = survivor(object) {
                self.shard(moved).hashes.insert(moved, hash);
            }
        }
    }
}
