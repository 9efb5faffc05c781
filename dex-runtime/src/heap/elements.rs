//! The elements of an array, as Rust code reads and writes them.

use super::Plain;

/// A run of an array's elements. It is stale whenever a [`Ref`](crate::Ref) would be.
///
/// It is not a slice, because the collector and other threads write to the array whoever holds
/// this. Its safe methods check their bounds, and leave no reference into the heap with the caller.
#[derive(Clone, Copy)]
pub struct Elements<T> {
    first: *mut T,
    length: usize,
}

impl<T: Plain> Elements<T> {
    /// The run of `length` elements at `first`.
    ///
    /// # Safety
    ///
    /// They must be aligned, and lie in a VM's region.
    #[inline]
    pub(super) unsafe fn new(first: *mut T, length: usize) -> Self {
        Elements { first, length }
    }

    /// How many there are.
    #[inline]
    pub fn len(self) -> usize {
        self.length
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The `count` elements from `start` on, if they all exist.
    #[inline]
    pub fn part(self, start: usize, count: usize) -> Option<Self> {
        let rest = self.length.checked_sub(start)?;
        (count <= rest).then(|| self.up_to(start, count))
    }

    /// As many of the `count` elements from `start` on as exist.
    #[inline]
    pub fn up_to(self, start: usize, count: usize) -> Self {
        let start = start.min(self.length);
        Elements {
            first: self.first.wrapping_add(start),
            length: count.min(self.length - start),
        }
    }

    /// The bytes that they are made of.
    #[inline]
    pub fn bytes(self) -> Elements<u8> {
        Elements {
            first: self.first.cast(),
            length: self.length * size_of::<T>(),
        }
    }

    /// Reads one.
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    #[inline]
    pub fn get(self, index: usize) -> T {
        assert!(index < self.length);
        // SAFETY: the element is in the run, and any bits are a `T`.
        unsafe { self.first.add(index).read() }
    }

    /// Writes one, with no write barrier.
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    #[inline]
    pub fn set(self, index: usize, value: T) {
        assert!(index < self.length);
        // SAFETY: the element is in the run.
        unsafe { self.first.add(index).write(value) }
    }

    /// Reads each in turn.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = T> {
        (0..self.length).map(move |index| self.get(index))
    }

    /// A copy outside the heap.
    #[inline]
    pub fn to_vec(self) -> Vec<T> {
        self.read(<[T]>::to_vec)
    }

    /// What a function makes of them. It can capture no thread, and so cannot make them move.
    #[inline]
    pub fn read<R>(self, look: fn(&[T]) -> R) -> R {
        // SAFETY: `look` reaches no safepoint, and cannot keep the slice.
        look(unsafe { self.as_slice() })
    }

    /// Overwrites the first of them with `values`, with no write barrier.
    ///
    /// # Panics
    ///
    /// If there are more values than elements.
    #[inline]
    pub fn copy_from(self, values: &[T]) {
        assert!(values.len() <= self.length);
        // SAFETY: the run holds that many.
        unsafe { std::ptr::copy(values.as_ptr(), self.first, values.len()) }
    }

    /// Overwrites as many of them as `source` has, with no write barrier, and returns how many
    /// that was. The two runs may overlap.
    #[inline]
    pub fn copy_from_run(self, source: Self) -> usize {
        let count = self.length.min(source.length);
        // SAFETY: both runs hold that many.
        unsafe { std::ptr::copy(source.first, self.first, count) };
        count
    }

    /// Sets them all, with no write barrier.
    #[inline(always)]
    pub fn fill(self, value: T) {
        // SAFETY: the slice ends with this call, which reaches no safepoint.
        unsafe { self.as_mut_slice() }.fill(value);
    }

    /// The elements where they lie.
    ///
    /// # Safety
    ///
    /// The slice must not be used once this thread has written to the array, or done anything that
    /// may allocate, block or run Java code. A Java thread that races may change what it reads, so
    /// nothing unchecked may rest on reading the same twice.
    #[inline]
    pub unsafe fn as_slice<'a>(self) -> &'a [T] {
        // SAFETY: the run is mapped and aligned, and the caller vouches for the rest.
        unsafe { std::slice::from_raw_parts(self.first, self.length) }
    }

    /// The elements where they lie, for writing with no write barrier.
    ///
    /// # Safety
    ///
    /// As for [`Elements::as_slice`]. Besides, no other slice of them may be in use.
    #[inline]
    pub unsafe fn as_mut_slice<'a>(self) -> &'a mut [T] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.first, self.length) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_stay_within_the_run() {
        let mut array = [1, 2, 3, 4, 5];
        let all = Elements {
            first: array.as_mut_ptr(),
            length: array.len(),
        };
        assert_eq!(all.part(1, 3).unwrap().to_vec(), [2, 3, 4]);
        assert!(all.part(5, 0).unwrap().is_empty());
        for (start, count) in [(6, 0), (3, 3), (usize::MAX, 2), (2, usize::MAX)] {
            assert!(all.part(start, count).is_none(), "{start}, {count}");
        }
        assert_eq!(all.up_to(3, usize::MAX).to_vec(), [4, 5]);
        assert!(all.up_to(usize::MAX, 2).is_empty());
        assert_eq!(all.up_to(2, 9).copy_from_run(all), 3);
        assert_eq!(all.to_vec(), [1, 2, 1, 2, 3]);
    }
}
