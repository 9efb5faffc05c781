//! The checked mode's own proof that the lanes of a nest are independent: it visits every element
//! that a chunk's accesses will reach, and compares the lanes that reach each. See [`AuditStep`].

use std::cell::RefCell;

use dex_runtime::{Memory, Ref, Thread, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ssa::AuditStep;

/// The lanes that reach each index of an array. `None` stands for an index that is not known.
type Visitors = FxHashMap<Option<i32>, SmallVec<[i32; 2]>>;

thread_local! {
    /// It holds references that the collector does not see, and is not used after a safepoint.
    static NOTED: RefCell<FxHashMap<u32, Visitors>> = RefCell::default();
}

/// An access, as compiled code describes it.
struct Access<'a> {
    root: Ref,
    /// How many arrays of arrays lie between the root and the elements.
    depth: usize,
    /// The trips of each loop that it moves with. The first loop is that of the lanes.
    trips: &'a [Value],
    /// For each depth, and then for the index if that is known: a start, and a stride for each
    /// loop.
    forms: &'a [Value],
}

impl<'a> Access<'a> {
    fn read(words: &'a [Value]) -> Access<'a> {
        let [root, depth, loops, rest @ ..] = words else {
            unreachable!("an access starts with three words")
        };
        let (trips, forms) = rest.split_at(loops.int() as usize);
        Access {
            root: root.object(),
            depth: depth.int() as usize,
            trips,
            forms,
        }
    }

    /// The array and the index that it reaches after these trips of each loop. There is none if
    /// another thread has taken a row away.
    fn element(&self, memory: Memory, done: &[i32]) -> Option<(Ref, Option<i32>)> {
        let mut indices = self.forms.chunks(1 + done.len()).map(|form| {
            let mut index = form[0].int();
            for (stride, &trips) in form[1..].iter().zip(done) {
                index = index.wrapping_add(stride.int().wrapping_mul(trips));
            }
            index
        });
        let mut array = self.root;
        for row in indices.by_ref().take(self.depth) {
            if row as u32 >= memory.length(array) {
                return None;
            }
            array = memory.ref_element(array, row as u32);
        }
        Some((array, indices.next()))
    }

    /// Calls `visit` with each array, index and lane.
    fn visit_all(&self, memory: Memory, mut visit: impl FnMut(Ref, Option<i32>, i32)) {
        let mut done = vec![0; self.trips.len()];
        loop {
            if let Some((array, index)) = self.element(memory, &done) {
                visit(array, index, done[0]);
            }
            let has_more = |&level: &usize| done[level] + 1 < self.trips[level].int();
            let Some(level) = (0..done.len()).rfind(has_more) else {
                return;
            };
            done[level] += 1;
            done[level + 1..].fill(0);
        }
    }
}

/// # Safety
///
/// `words` must point to `count` values.
pub unsafe extern "C" fn run(
    thread: &Thread,
    step: &'static AuditStep,
    words: *const Value,
    count: usize,
) -> Value {
    // SAFETY: the caller says so.
    let words = unsafe { std::slice::from_raw_parts(words, count) };
    NOTED.with_borrow_mut(|noted| {
        let mut are_apart = true;
        match step {
            AuditStep::Forget => noted.clear(),
            AuditStep::Note => {
                Access::read(words).visit_all(thread.memory, |array, index, lane| {
                    let lanes = noted.entry(array.0).or_default().entry(index).or_default();
                    if lanes.last() != Some(&lane) {
                        lanes.push(lane);
                    }
                })
            }
            AuditStep::Compare => {
                let too_near = words[0].int()..=words[1].int();
                Access::read(&words[2..]).visit_all(thread.memory, |array, index, lane| {
                    let Some(visitors) = noted.get(&array.0) else {
                        return;
                    };
                    let known = [index, None].map(|index| visitors.get(&index));
                    for other in known.into_iter().flatten().flatten() {
                        are_apart &= !too_near.contains(&(lane - other).abs());
                    }
                });
            }
        }
        are_apart.into()
    })
}
