//! What the interpreter has seen a method do, for the compiler to speculate on.
//!
//! Threads update it without locks and may lose counts. That costs speed at worst: every
//! speculation is guarded.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use dex_format::ir::Pc;

use crate::ClassId;

/// A speculation that has failed at an instruction, and is not to be made there again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lesson {
    /// The instruction has thrown.
    Threw = 1,
    /// A check that every trip makes has failed when hoisted out of the loop that starts here.
    HoistingFailed = 2,
    /// The instruction has seen null, where that is no error.
    SawNull = 4,
    /// A check that a trip may skip has failed when hoisted out of the loop that starts here.
    HopefulHoistingFailed = 8,
}

/// The record of one instruction.
#[derive(Default)]
pub struct Site {
    /// Of a branch: times not taken and taken. Otherwise, times that each of `classes` was seen.
    counts: [AtomicU32; 4],
    classes: [AtomicU32; 4],
    /// Times that any other class was seen.
    others: AtomicU32,
    /// Times that a switch or a throw arrived here.
    arrivals: AtomicU32,
    lessons: AtomicU32,
}

#[inline]
fn bump(counter: &AtomicU32) {
    counter.store(counter.load(Relaxed).saturating_add(1), Relaxed);
}

impl Site {
    /// Counts a branch. For a switch, not taken means that no case matched.
    #[inline]
    pub fn record_branch(&self, taken: bool) {
        bump(&self.counts[usize::from(taken)]);
    }

    /// Times not taken, and times taken.
    pub fn branch_counts(&self) -> [u32; 2] {
        [0, 1].map(|way| self.counts[way].load(Relaxed))
    }

    /// Counts the class of a receiver, or of an object tested or stored.
    #[inline]
    pub fn record_class(&self, class: ClassId) {
        if class.0 == 0 {
            return self.learn(Lesson::SawNull);
        }
        for (seen, count) in self.classes.iter().zip(&self.counts) {
            match seen.load(Relaxed) {
                0 => seen.store(class.0, Relaxed),
                other if other != class.0 => continue,
                _ => {}
            }
            return bump(count);
        }
        bump(&self.others);
    }

    /// The first classes seen with their counts, commonest first, and the count of all others.
    pub fn classes(&self) -> (Vec<(ClassId, u32)>, u32) {
        let mut seen = Vec::new();
        for (id, count) in self.classes.iter().zip(&self.counts) {
            let id = ClassId(id.load(Relaxed));
            if id.0 != 0 {
                seen.push((id, count.load(Relaxed)));
            }
        }
        seen.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        (seen, self.others.load(Relaxed))
    }

    /// Counts an arrival by a switch or a throw.
    #[inline]
    pub fn record_arrival(&self) {
        bump(&self.arrivals);
    }

    /// Times that a switch or a throw arrived here.
    pub fn arrivals(&self) -> u32 {
        self.arrivals.load(Relaxed)
    }

    /// Notes a failed speculation.
    #[inline]
    pub fn learn(&self, lesson: Lesson) {
        if !self.knows(lesson) {
            self.lessons.fetch_or(lesson as u32, Relaxed);
        }
    }

    /// Whether a speculation has failed here.
    #[inline]
    pub fn knows(&self, lesson: Lesson) -> bool {
        self.lessons.load(Relaxed) & lesson as u32 != 0
    }
}

/// The record of a method.
pub struct Profile {
    sites: Box<[Site]>,
    calls: AtomicU32,
}

impl Profile {
    pub(crate) fn new(length: usize) -> Profile {
        Profile {
            sites: (0..length).map(|_| Site::default()).collect(),
            calls: AtomicU32::new(0),
        }
    }

    /// The record of one instruction.
    #[inline]
    pub fn site(&self, pc: Pc) -> &Site {
        &self.sites[pc.index()]
    }

    /// Counts an interpreted call.
    #[inline]
    pub fn record_call(&self) {
        bump(&self.calls);
    }

    /// How many calls were interpreted.
    pub fn calls(&self) -> u32 {
        self.calls.load(Relaxed)
    }
}
