//! Room for copies. Each thread bumps a buffer of its own, which it takes from the space's top.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::heap::shape::write_filler;
use crate::heap::spaces::Spaces;

/// A buffer is given up only with less than this share of it unused, which bounds the waste.
const WASTE_SHARE: u32 = 32;

/// A space that several threads fill.
pub(super) struct Target {
    top: AtomicU32,
    end: u32,
    buffer_size: u32,
}

impl Target {
    pub fn new(free: Range<u32>, buffer_size: u32) -> Target {
        Target {
            top: AtomicU32::new(free.start),
            end: free.end,
            buffer_size,
        }
    }

    pub fn top(&self) -> u32 {
        self.top.load(Relaxed)
    }

    fn take(&self, size: u32) -> Option<u32> {
        let bump = |top: u32| (size <= self.end - top).then(|| top + size);
        self.top.fetch_update(Relaxed, Relaxed, bump).ok()
    }

    /// Returns room that was not used, or if that is not possible, fills it.
    fn give_back(&self, spaces: &Spaces, room: Range<u32>) {
        if room.is_empty() {
            return;
        }
        let exchange = self
            .top
            .compare_exchange(room.end, room.start, Relaxed, Relaxed);
        if exchange.is_err() {
            let size = room.end - room.start;
            write_filler(spaces.memory, room.start, size);
            if room.start >= spaces.old_base {
                spaces.record_object(room.start, size);
            }
        }
    }
}

/// One thread's part of a [`Target`]. A thread that is alone leaves no gaps.
pub(super) struct Buffer<'a> {
    target: &'a Target,
    top: u32,
    end: u32,
}

impl<'a> Buffer<'a> {
    pub fn new(target: &'a Target) -> Buffer<'a> {
        Buffer {
            target,
            top: 0,
            end: 0,
        }
    }

    /// Takes room, if the buffer has it.
    #[inline(always)]
    pub fn bump(&mut self, size: u32) -> Option<u32> {
        let start = self.top;
        if size > self.end - start {
            return None;
        }
        self.top = start + size;
        Some(start)
    }

    /// Takes room that the buffer does not have; `None` if the space has not either.
    pub fn refill(&mut self, spaces: &Spaces, size: u32) -> Option<u32> {
        let Target { buffer_size, .. } = *self.target;
        let is_at_top = self.target.top() == self.end;
        if is_at_top || self.end - self.top < buffer_size / WASTE_SHARE {
            self.retire(spaces);
            if size < buffer_size
                && let Some(start) = self.target.take(buffer_size)
            {
                self.top = start;
                self.end = start + buffer_size;
                return self.bump(size);
            }
        }
        self.target.take(size)
    }

    /// Takes back the room that was taken last. Nothing has been written there.
    pub fn undo(&mut self, spaces: &Spaces, start: u32, size: u32) {
        if start + size == self.top {
            self.top = start;
        } else {
            self.target.give_back(spaces, start..start + size);
        }
    }

    /// Gives up what is left.
    pub fn retire(&mut self, spaces: &Spaces) {
        self.target.give_back(spaces, self.top..self.end);
        self.top = 0;
        self.end = 0;
    }
}
