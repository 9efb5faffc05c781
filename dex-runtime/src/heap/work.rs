//! What one thread has still to do while it traces, and how it gives some of that away.

use std::ops::Range;

/// How many bytes of an array's elements are taken at a time.
const SLICE: u32 = 256;
/// A run of cards is cut only at a multiple of this.
pub(super) const CARD_RUN: u32 = 64;

#[derive(Default)]
pub(super) struct Work {
    /// A stack of slots in a young collection, and of objects in a full one.
    pub items: Vec<u32>,
    /// The elements of arrays that have not been looked at, as offsets into the region.
    arrays: Vec<Range<u32>>,
    /// The cards that have not been looked at.
    pub cards: Range<u32>,
}

impl Work {
    /// Returns the first few of some elements, and keeps the rest for later.
    #[inline]
    pub fn first_slice(&mut self, elements: Range<u32>) -> Range<u32> {
        if elements.end - elements.start <= SLICE {
            return elements;
        }
        let cut = elements.start + SLICE;
        self.arrays.push(cut..elements.end);
        elements.start..cut
    }

    /// The next few of the elements that were kept for later.
    pub fn next_slice(&mut self) -> Option<Range<u32>> {
        let elements = self.arrays.pop()?;
        Some(self.first_slice(elements))
    }

    /// Takes out about half, if there is enough to divide.
    pub fn split(&mut self) -> Option<Work> {
        // The oldest entries tend to lead to the most, and the thread's cache holds least of them.
        let older_items = self.items.len() / 2;
        let older_arrays = self.arrays.len() / 2;
        let mut half = Work {
            items: self.items.drain(..older_items).collect(),
            arrays: self.arrays.drain(..older_arrays).collect(),
            cards: split_off(&mut self.cards, CARD_RUN),
        };
        if let [only] = &mut self.arrays[..]
            && half.arrays.is_empty()
        {
            let rest = split_off(only, SLICE);
            if !rest.is_empty() {
                half.arrays.push(rest);
            }
        }
        let is_empty = half.items.is_empty() && half.arrays.is_empty() && half.cards.is_empty();
        (!is_empty).then_some(half)
    }
}

/// Takes the upper half off a range, from a multiple of `unit`. A short range gives nothing.
fn split_off(range: &mut Range<u32>, unit: u32) -> Range<u32> {
    let middle = range.start.midpoint(range.end) / unit * unit;
    if middle <= range.start {
        return 0..0;
    }
    middle..std::mem::replace(&mut range.end, middle)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(mut work: Work) -> Vec<u32> {
        let mut all = std::mem::take(&mut work.items);
        while let Some(slice) = work.next_slice() {
            all.extend(slice.step_by(4));
        }
        all.extend(work.cards);
        all
    }

    #[test]
    fn a_split_neither_loses_nor_repeats_anything() {
        for size in [0, 1, 2, 63, 64, 65, 200, 1000] {
            let make = || {
                let mut work = Work {
                    items: (0..size % 7).collect(),
                    cards: 1003..1003 + size,
                    ..Work::default()
                };
                work.first_slice(8008..8008 + 4 * size);
                work
            };
            let mut kept = make();
            let given = kept.split().unwrap_or_default();
            let mut found = [contents(kept), contents(given)].concat();
            let mut wanted = contents(make());
            found.sort_unstable();
            wanted.sort_unstable();
            assert_eq!(found, wanted);
        }
    }
}
