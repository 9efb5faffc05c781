//! The blocks of memory outside the heap that a thread has last used through `sun.misc.Unsafe`.
//!
//! A range within a *window* can be used with no lock and no search, until the thread's next
//! safepoint or its next look for a range of that kind. That is safe because a block is given back
//! to the host only once no window shows it, and another thread's windows are closed only while it
//! is stopped.

use std::mem::offset_of;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most bytes that compiled code reads or writes at once.
const WORD: usize = 8;

/// One block.
#[derive(Default)]
#[repr(C)]
pub struct Window {
    start: AtomicUsize,
    /// At how many addresses from the start a whole word fits.
    room: AtomicUsize,
    length: AtomicUsize,
}

impl Window {
    /// The offset of the block's address.
    pub const START: i32 = offset_of!(Window, start) as i32;
    /// The offset of the number of addresses at which any primitive lies within the block.
    pub const ROOM: i32 = offset_of!(Window, room) as i32;

    fn block(&self) -> (usize, usize) {
        let start = self.start.load(Ordering::Acquire);
        (start, self.length.load(Ordering::Acquire))
    }

    fn show(&self, start: usize, length: usize) {
        self.start.store(start, Ordering::Release);
        let room = length.saturating_sub(WORD - 1);
        self.room.store(room, Ordering::Release);
        self.length.store(length, Ordering::Release);
    }

    fn covers(&self, address: usize, count: usize) -> bool {
        let (start, length) = self.block();
        let skipped = address.wrapping_sub(start);
        skipped < length && count <= length - skipped
    }
}

/// Those of one thread: for reading, and then for writing, each with the latest first.
#[derive(Default)]
#[repr(C)]
pub struct Windows([[Window; Windows::PER_KIND]; 2]);

impl Windows {
    /// How many there are for reading, and for writing.
    pub const PER_KIND: usize = 2;

    /// The offset of one of them.
    pub fn offset(is_write: bool, position: usize) -> i32 {
        let index = usize::from(is_write) * Windows::PER_KIND + position;
        (index * size_of::<Window>()) as i32
    }

    pub(super) fn cover(&self, address: usize, count: usize, is_write: bool) -> bool {
        let mut windows = self.0[usize::from(is_write)].iter();
        windows.any(|window| window.covers(address, count))
    }

    pub(super) fn open(&self, start: usize, length: usize, is_write: bool) {
        let [latest, earlier] = &self.0[usize::from(is_write)];
        let (kept_start, kept_length) = latest.block();
        earlier.show(kept_start, kept_length);
        latest.show(start, length);
    }

    fn onto(&self, start: usize) -> impl Iterator<Item = &Window> {
        let all = self.0.iter().flatten();
        all.filter(move |window| window.block().0 == start)
    }

    /// Whether any shows the block at this address.
    pub(super) fn show(&self, start: usize) -> bool {
        self.onto(start).next().is_some()
    }

    pub(super) fn close(&self, start: usize) {
        for window in self.onto(start) {
            window.show(0, 0);
        }
    }
}
