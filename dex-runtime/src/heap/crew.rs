//! The threads that share one collection.
//!
//! The thread that stopped the world starts on each phase by itself, and calls in helpers only if
//! the phase proves long. They are scoped threads, which end with the phase. If one cannot be
//! started, the others do its share.
//!
//! Each keeps its own [`Work`], which needs no atomics, and between batches gives half of it away
//! if another has none. Work changes hands only under a lock, so whoever takes it sees all that the
//! giver had written. A work-stealing deque would cost a fence for every object.

use std::cell::Cell;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};

use parking_lot::{Condvar, Mutex};

use super::work::Work;
use crate::Vm;

/// Beyond this many, memory is the limit.
const MOST_THREADS: usize = 8;
/// How many steps, each about one object, are worth the start of a thread.
const STEPS_ALONE: u32 = 1 << 17;
/// How many steps a thread takes before it looks whether another needs work.
const BATCH: u32 = 1 << 12;
/// A batch is doubled up to this many times while what is given away turns out to be little.
const MOST_DOUBLINGS: u32 = 4;

// In a rehearsal everything is small, so that a small heap is shared as a large one would be.
const REHEARSAL_THREADS: usize = 3;
const REHEARSAL_BATCH: u32 = 8;

/// One thread's part in tracing.
///
/// The first lies on a stack beside what all the threads read, and is written at every step. So it
/// should be aligned to cache lines of its own.
pub(super) trait Worker: Send {
    fn work(&mut self) -> &mut Work;

    /// Takes about this many steps. Returns false if it has run out of work. If it `is_alone`, no
    /// other thread touches the heap meanwhile.
    fn advance(&mut self, steps: u32, is_alone: bool) -> bool;
}

/// Who may share a collection.
pub(super) struct Crew<'a> {
    vm: &'a Vm,
    /// Whether stress mode wants helpers however little there is to do, and on however few cores.
    pub is_rehearsal: bool,
    has_had_help: Cell<bool>,
}

impl<'a> Crew<'a> {
    pub fn new(vm: &'a Vm, is_rehearsal: bool) -> Crew<'a> {
        Crew {
            vm,
            is_rehearsal,
            has_had_help: Cell::new(false),
        }
    }

    /// Whether any phase has been shared.
    pub fn has_had_help(&self) -> bool {
        self.has_had_help.get()
    }

    fn size(&self) -> usize {
        if self.is_rehearsal {
            REHEARSAL_THREADS
        } else {
            self.vm.cores().min(MOST_THREADS)
        }
    }

    /// Runs `lead` here and `help` on `helpers` new threads, and returns what those made.
    fn run<T: Send>(
        &self,
        helpers: usize,
        lead: impl FnOnce(),
        help: impl Fn() -> T + Sync,
    ) -> Vec<T> {
        self.has_had_help.set(true);
        std::thread::scope(|scope| {
            let start = |_| {
                let builder = std::thread::Builder::new().name("dexlift-gc".into());
                builder.spawn_scoped(scope, &help).ok()
            };
            let threads: Vec<_> = (0..helpers).map_while(start).collect();
            lead();
            let outcomes = threads.into_iter().map(|thread| thread.join());
            outcomes
                .map(|outcome| outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        })
    }

    /// Does all the work of `lead`, and all that comes of it. Returns the workers that `recruit`
    /// made to help with that.
    pub fn trace<W: Worker>(&self, lead: &mut W, recruit: impl Fn() -> W + Sync) -> Vec<W> {
        if !self.is_rehearsal && !lead.advance(STEPS_ALONE, true) {
            return Vec::new();
        }
        let size = self.size();
        if size == 1 {
            while lead.advance(BATCH, true) {}
            return Vec::new();
        }
        let batch = if self.is_rehearsal {
            REHEARSAL_BATCH
        } else {
            BATCH
        };
        let pool = Pool::new(size, batch);
        let help = || {
            let mut helper = recruit();
            pool.serve(&mut helper, false);
            helper
        };
        self.run(size - 1, || pool.serve(lead, true), help)
    }

    /// Runs `task` for each number below `count`, starting them in order. A thread is worth
    /// starting for `worth` of them.
    pub fn for_each(&self, count: usize, worth: usize, task: impl Fn(usize) + Sync) {
        let next = AtomicUsize::new(0);
        let serve = || {
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= count {
                    break;
                }
                task(index);
            }
        };
        let wanted = if self.is_rehearsal {
            count
        } else {
            count / worth
        };
        if wanted > 1 && self.size() > 1 {
            self.run(wanted.min(self.size()) - 1, serve, serve);
        } else {
            serve();
        }
    }
}

/// Runs a function when it is dropped, even by a panic. Without that, the threads that wait for the
/// one that panicked would hang.
pub(super) struct Finally<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

/// Where work changes hands.
struct Pool {
    size: usize,
    batch: u32,
    offered: Mutex<Vec<Work>>,
    changed: Condvar,
    /// How many threads have work, plus how many lots are on offer. Only a thread that has work can
    /// raise it. So one that reads 1 is alone, and 0 is the end.
    lots: AtomicUsize,
    doublings: AtomicU32,
    is_over: AtomicBool,
}

impl Pool {
    fn new(size: usize, batch: u32) -> Pool {
        Pool {
            size,
            batch,
            offered: Mutex::default(),
            changed: Condvar::new(),
            lots: AtomicUsize::new(1),
            doublings: AtomicU32::new(0),
            is_over: AtomicBool::new(false),
        }
    }

    /// Works until nobody has anything left.
    fn serve(&self, worker: &mut impl Worker, has_work: bool) {
        let _end = Finally(|| {
            let _offered = self.offered.lock();
            self.is_over.store(true, Relaxed);
            self.changed.notify_all();
        });
        if has_work {
            self.finish_lot(worker);
        }
        while let Some(work) = self.take() {
            *worker.work() = work;
            self.finish_lot(worker);
        }
    }

    fn finish_lot(&self, worker: &mut impl Worker) {
        let mut was_long = false;
        loop {
            let steps = self.batch << self.doublings.load(Relaxed);
            let is_alone = self.lots.load(Acquire) == 1;
            if !worker.advance(steps, is_alone) {
                break;
            }
            was_long = true;
            if self.lots.load(Relaxed) < self.size
                && let Some(half) = worker.work().split()
            {
                let mut offered = self.offered.lock();
                self.lots.fetch_add(1, Relaxed);
                offered.push(half);
                self.changed.notify_one();
            }
        }
        // A list cannot be shared, and then waking a thread for its odds and ends only slows it.
        let doublings = match was_long {
            true => 0,
            false => (self.doublings.load(Relaxed) + 1).min(MOST_DOUBLINGS),
        };
        self.doublings.store(doublings, Relaxed);
        self.lots.fetch_sub(1, Release);
    }

    /// Waits for a lot; `None` at the end, which the thread that finished the last one announces.
    fn take(&self) -> Option<Work> {
        let mut offered = self.offered.lock();
        while !self.is_over.load(Relaxed) && self.lots.load(Acquire) > 0 {
            if let Some(work) = offered.pop() {
                return Some(work);
            }
            self.changed.wait(&mut offered);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Walks a binary tree, whose node `n` has the children `2n` and `2n + 1`.
    struct Walker<'a> {
        work: Work,
        visits: &'a [AtomicU32],
        active: &'a AtomicU32,
    }

    impl Worker for Walker<'_> {
        fn work(&mut self) -> &mut Work {
            &mut self.work
        }

        fn advance(&mut self, steps: u32, is_alone: bool) -> bool {
            self.active.fetch_add(1, Relaxed);
            let _leave = Finally(|| _ = self.active.fetch_sub(1, Relaxed));
            for _ in 0..steps {
                assert!(!is_alone || self.active.load(Relaxed) == 1);
                let Some(node) = self.work.items.pop() else {
                    return false;
                };
                self.visits[node as usize].fetch_add(1, Relaxed);
                if (2 * node as usize) < self.visits.len() {
                    self.work.items.extend([2 * node, 2 * node + 1]);
                }
            }
            true
        }
    }

    /// Walks a tree with this many places on a pool of four, of which only `started` run.
    fn walk(places: usize, started: usize) -> Vec<u32> {
        let visits: Vec<_> = (0..places).map(|_| AtomicU32::new(0)).collect();
        let active = AtomicU32::new(0);
        let pool = Pool::new(4, 2);
        let serve = |is_lead: bool| {
            let mut walker = Walker {
                work: Work::default(),
                visits: &visits,
                active: &active,
            };
            if is_lead {
                walker.work.items.push(1);
            }
            pool.serve(&mut walker, is_lead);
        };
        std::thread::scope(|scope| {
            for _ in 1..started {
                scope.spawn(|| serve(false));
            }
            serve(true);
        });
        visits.into_iter().map(AtomicU32::into_inner).collect()
    }

    #[test]
    fn all_work_is_done_once_however_many_threads_start() {
        for started in 1..=4 {
            let visits = walk(1 << 16, started);
            assert!(visits[1..].iter().all(|&count| count == 1));
        }
    }

    #[test]
    #[should_panic]
    fn a_panic_ends_the_other_threads() {
        // The last node's second child has no place.
        walk((1 << 12) + 1, 4);
    }
}
