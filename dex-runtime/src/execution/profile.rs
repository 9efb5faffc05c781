//! What the interpreter and baseline code have seen a method do, for the compilers to speculate on.
//!
//! Threads update it without locks and may lose counts. That costs speed at worst: every
//! speculation is guarded.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use dex_format::ir::{Access, Code, Insn, InvokeKind, Pc};
use smallvec::SmallVec;

use crate::{ClassId, Ref, Vm};

/// How many classes a site tells apart.
const LISTED: usize = 4;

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
    /// The plumbing under this call has taken a path that the core marks as rare.
    TookRarePath = 128,
    /// The loop that starts here stores to an array from which a load had been hoisted.
    ArraysCoincided = 64,
}

/// A number of times.
#[derive(Default)]
#[repr(transparent)]
pub struct Count(AtomicU32);

impl Count {
    /// Counts one.
    #[inline]
    pub fn bump(&self) {
        self.0.store(self.get().saturating_add(1), Relaxed);
    }

    /// The count.
    #[inline]
    pub fn get(&self) -> u32 {
        self.0.load(Relaxed)
    }

    /// Where baseline code adds to it. That may make it wrap.
    pub fn address(&self) -> usize {
        self.0.as_ptr() as usize
    }
}

/// Times that a branch was not taken, and times that it was. For a switch, not taken means that no
/// case matched.
pub type BranchCounts = [Count; 2];

/// The classes of the receivers at a call, or of the objects that an instruction tests or stores
/// into.
#[derive(Default)]
pub struct ClassCounts {
    classes: [AtomicU32; LISTED],
    counts: [Count; LISTED],
    others: Count,
}

impl ClassCounts {
    /// Counts the class of an object that is not null.
    #[inline]
    pub fn record(&self, class: ClassId) {
        for (seen, count) in self.classes.iter().zip(&self.counts) {
            match seen.load(Relaxed) {
                0 => seen.store(class.0, Relaxed),
                other if other != class.0 => continue,
                _ => {}
            }
            return count.bump();
        }
        self.others.bump();
    }

    /// The first classes seen, commonest first.
    pub fn listed(&self) -> SmallVec<[(ClassId, &Count); LISTED]> {
        // Other threads go on counting, so the order is taken from one reading.
        let mut seen = SmallVec::<[_; LISTED]>::new();
        for (id, count) in self.classes.iter().zip(&self.counts) {
            let id = ClassId(id.load(Relaxed));
            if id.0 != 0 {
                seen.push((count.get(), id, count));
            }
        }
        seen.sort_by_key(|&(times, ..)| std::cmp::Reverse(times));
        seen.iter().map(|&(_, id, count)| (id, count)).collect()
    }

    /// Times that any other class was seen.
    pub fn others(&self) -> u32 {
        self.others.get()
    }
}

/// What an instruction counts, beyond what all do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counted {
    Nothing,
    Branches,
    Classes,
}

impl Counted {
    fn by(insn: &Insn) -> Counted {
        match insn {
            Insn::If { .. } | Insn::IfZero { .. } | Insn::Switch { .. } => Counted::Branches,
            Insn::CheckCast { .. }
            | Insn::ArrayPut {
                access: Access::Object,
                ..
            }
            | Insn::Invoke {
                kind: InvokeKind::Virtual | InvokeKind::Interface,
                ..
            } => Counted::Classes,
            _ => Counted::Nothing,
        }
    }
}

/// What every instruction has.
struct Entry {
    counted: Counted,
    /// The position of its counts among those of their kind.
    position: u32,
    /// Times that a switch or a throw arrived here.
    arrivals: Count,
    lessons: AtomicU8,
}

/// The record of one instruction.
#[derive(Clone, Copy)]
pub struct Site<'p> {
    profile: &'p Profile,
    entry: &'p Entry,
}

impl<'p> Site<'p> {
    /// Its counts, if it is a branch or a switch.
    #[inline]
    pub fn branches(self) -> Option<&'p BranchCounts> {
        let position = self.entry.position as usize;
        (self.entry.counted == Counted::Branches).then(|| &self.profile.branches[position])
    }

    /// Times not taken, and times taken.
    pub fn branch_counts(self) -> [u32; 2] {
        let counts = self.branches();
        counts.map_or([0, 0], |counts| counts.each_ref().map(Count::get))
    }

    /// Its classes, if it is a virtual call, a cast, or a store of a reference in an array.
    #[inline]
    pub fn class_counts(self) -> Option<&'p ClassCounts> {
        let position = self.entry.position as usize;
        (self.entry.counted == Counted::Classes).then(|| &self.profile.classes[position])
    }

    /// Counts the class of an object, which may be null.
    #[inline]
    pub fn record_class(self, class: ClassId) {
        if class.0 == 0 {
            self.learn(Lesson::SawNull);
        } else if let Some(counts) = self.class_counts() {
            counts.record(class);
        }
    }

    /// The first classes seen with their counts, commonest first, and the count of all others.
    pub fn classes(self) -> (Vec<(ClassId, u32)>, u32) {
        let Some(counts) = self.class_counts() else {
            return (Vec::new(), 0);
        };
        let listed = counts.listed().into_iter();
        let seen = listed.map(|(id, count)| (id, count.get())).collect();
        (seen, counts.others())
    }

    /// Times that a switch or a throw arrived here.
    #[inline]
    pub fn arrivals(self) -> &'p Count {
        &self.entry.arrivals
    }

    /// Notes a failed speculation.
    #[inline]
    pub fn learn(self, lesson: Lesson) {
        if !self.knows(lesson) {
            self.entry.lessons.fetch_or(lesson as u8, Relaxed);
        }
    }

    /// Whether a speculation has failed here.
    #[inline]
    pub fn knows(self, lesson: Lesson) -> bool {
        self.entry.lessons.load(Relaxed) & lesson as u8 != 0
    }
}

/// The record of a method.
pub struct Profile {
    entries: Box<[Entry]>,
    branches: &'static [BranchCounts],
    classes: Box<[ClassCounts]>,
    calls: Count,
}

impl Profile {
    pub(crate) fn new(vm: &'static Vm, code: &Code) -> Profile {
        let mut branches = 0;
        let mut classes = 0;
        let mut entries = Vec::with_capacity(code.insns.len());
        for insn in &code.insns {
            let counted = Counted::by(insn);
            let position = match counted {
                Counted::Nothing => 0,
                Counted::Branches => branches,
                Counted::Classes => classes,
            };
            branches += u32::from(counted == Counted::Branches);
            classes += u32::from(counted == Counted::Classes);
            entries.push(Entry {
                counted,
                position,
                arrivals: Count::default(),
                lessons: AtomicU8::new(0),
            });
        }
        Profile {
            entries: entries.into(),
            branches: new_branch_counts(vm, branches),
            classes: (0..classes).map(|_| ClassCounts::default()).collect(),
            calls: Count::default(),
        }
    }

    /// The record of one instruction.
    #[inline]
    pub fn site(&self, pc: Pc) -> Site<'_> {
        Site {
            profile: self,
            entry: &self.entries[pc.index()],
        }
    }

    /// The calls that were interpreted and, if the method has a loop, those of its baseline code.
    #[inline]
    pub fn calls(&self) -> &Count {
        &self.calls
    }
}

/// Branches are counted in the VM's region if that has room. There they lie close together, and
/// usually at addresses that fit an instruction.
fn new_branch_counts(vm: &'static Vm, count: u32) -> &'static [BranchCounts] {
    if count == 0 {
        return &[];
    }
    let bytes = count.checked_mul(size_of::<BranchCounts>() as u32);
    let Some(offset) = bytes.and_then(|bytes| vm.heap.take_fixed(bytes)) else {
        let counts = (0..count).map(|_| BranchCounts::default());
        return vm.arena.keep::<Box<[_]>>(counts.collect());
    };
    let first = vm.heap.memory.address(Ref::NULL, offset);
    // SAFETY: fixed room is zeroed and aligned, never moves, and is given out once.
    unsafe { std::slice::from_raw_parts(first, count as usize) }
}
