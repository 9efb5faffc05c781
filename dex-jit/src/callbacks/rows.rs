//! The tests of the rows that a nest of loops is about to use; see [`RowTask`].
//!
//! A kernel takes its rows from a list that was made here, and not from the array that holds them.
//! So it uses the very rows that were tested, even if another thread replaces one meanwhile.

use std::cell::RefCell;

use dex_runtime::{Memory, Ref, Thread, Value};

use crate::ssa::RowTask;

/// No list is longer, which bounds the memory that a thread keeps for them.
const MAX_ROWS: usize = 1 << 20;
/// Up to this many rows are searched one by one, and more are sorted first.
const FEW_ROWS: usize = 32;

thread_local! {
    static LISTS: RefCell<Vec<Vec<Ref>>> = const { RefCell::new(Vec::new()) };
}

pub fn routine(task: RowTask) -> *const () {
    match task {
        RowTask::FirstLength => first_length as *const (),
        RowTask::Gather => gather as *const (),
        RowTask::AreDistinct => are_distinct as *const (),
        RowTask::Exclude => exclude as *const (),
        RowTask::AreDisjoint => are_disjoint as *const (),
    }
}

extern "C" fn first_length(thread: &Thread, root: Value, depth: Value) -> Value {
    let memory = thread.memory;
    let mut array = root.object();
    for _ in 0..depth.int() {
        if memory.length(array) == 0 {
            return Value(0);
        }
        array = memory.ref_element(array, 0);
    }
    Value(memory.length(array).into())
}

/// A run of indices at one depth. A negative number reads as one that is too large.
#[derive(Clone, Copy)]
struct Run {
    first: usize,
    count: usize,
}

impl Run {
    fn new(first: Value, count: Value) -> Run {
        Run {
            first: first.0 as usize,
            count: count.0 as usize,
        }
    }
}

extern "C" fn gather(
    thread: &Thread,
    number: Value,
    root: Value,
    least_length: Value,
    greatest_length: Value,
    outer_first: Value,
    outer_count: Value,
    middle_first: Value,
    middle_count: Value,
    inner_first: Value,
    inner_count: Value,
) -> Value {
    let memory = thread.memory;
    let runs = [
        Run::new(outer_first, outer_count),
        Run::new(middle_first, middle_count),
        Run::new(inner_first, inner_count),
    ];
    let depth = runs.iter().take_while(|run| run.count > 0).count();

    LISTS.with_borrow_mut(|lists| {
        let number = number.0 as usize;
        if lists.len() <= number {
            lists.resize(number + 1, Vec::new());
        }
        let list = &mut lists[number];
        list.clear();
        if depth == 0 || append_rows(memory, root.object(), &runs[..depth], list).is_none() {
            return Value(0);
        }
        let mut shortest = u32::MAX;
        let mut longest = 0;
        for &row in list.iter() {
            let length = memory.length(row);
            shortest = shortest.min(length);
            longest = longest.max(length);
        }
        if i64::from(shortest) < least_length.long() || i64::from(longest) > greatest_length.long()
        {
            return Value(0);
        }
        Value(list.as_ptr() as u64)
    })
}

/// `None` if one of the rows is missing.
fn append_rows(memory: Memory, array: Ref, runs: &[Run], list: &mut Vec<Ref>) -> Option<()> {
    let (run, deeper) = runs.split_first()?;
    if array.is_null() || run.count > MAX_ROWS - list.len() {
        return None;
    }
    let rows = memory.elements::<Ref>(array).part(run.first, run.count)?;
    if deeper.is_empty() {
        list.extend(rows.iter());
        return Some(());
    }
    for row in rows.iter() {
        append_rows(memory, row, deeper, list)?;
    }
    Some(())
}

extern "C" fn are_distinct(_: &Thread, number: Value) -> Value {
    LISTS.with_borrow(|lists| {
        let rows = &lists[number.0 as usize];
        // Rows that were made one after another lie in order.
        let rises = |rows: &[Ref]| rows.is_sorted_by(|a, b| a.0 < b.0);
        (rises(rows) || rises(&sorted(rows))).into()
    })
}

extern "C" fn exclude(_: &Thread, number: Value, array: Value) -> Value {
    LISTS.with_borrow(|lists| (!holds(&lists[number.0 as usize], array.object())).into())
}

extern "C" fn are_disjoint(_: &Thread, one: Value, other: Value) -> Value {
    LISTS.with_borrow(|lists| {
        let mut pair = [one, other].map(|number| &lists[number.0 as usize][..]);
        pair.sort_by_key(|rows| rows.len());
        (!share_a_row(pair[0], pair[1])).into()
    })
}

fn share_a_row(shorter: &[Ref], longer: &[Ref]) -> bool {
    let mut lowest = u32::MAX;
    let mut highest = 0;
    for row in shorter {
        lowest = lowest.min(row.0);
        highest = highest.max(row.0);
    }
    // The rows of two matrices seldom lie among each other.
    let mut among = longer
        .iter()
        .filter(|row| (lowest..=highest).contains(&row.0))
        .peekable();
    if shorter.len() <= FEW_ROWS || among.peek().is_none() {
        return among.any(|&row| holds(shorter, row));
    }
    let shorter = sorted(shorter);
    among.any(|row| {
        shorter
            .binary_search_by_key(&row.0, |other| other.0)
            .is_ok()
    })
}

/// It has no early exit, so that it is compiled to vectors.
fn holds(rows: &[Ref], wanted: Ref) -> bool {
    let mut is_found = false;
    for &row in rows {
        is_found |= row == wanted;
    }
    is_found
}

fn sorted(rows: &[Ref]) -> Vec<Ref> {
    let mut rows = rows.to_vec();
    rows.sort_unstable_by_key(|row| row.0);
    rows
}
