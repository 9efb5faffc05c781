//! Identity hashes.
//!
//! A hash fills its object's lock word. While the word is needed for a lock the hash is in the
//! [table](super::monitor_table), and a later collection puts it back.

use std::cell::Cell;
use std::sync::atomic::Ordering::Acquire;

use super::monitor::{swap_word, word_of};
use crate::heap::layout::{self, lock};
use crate::{Ref, Thread};

const REMEMBERED: usize = 16;

/// What a thread keeps for hashing.
pub(crate) struct Hashes {
    random: Cell<u32>,
    /// Some that it has found in the table since the last collection.
    recent: [Cell<(Ref, u32)>; REMEMBERED],
}

impl Hashes {
    pub fn new(serial: u32) -> Hashes {
        Hashes {
            random: Cell::new(serial.wrapping_mul(0x9E37_79B9) | 1),
            recent: Default::default(),
        }
    }

    /// Objects are about to move.
    pub fn forget_addresses(&self) {
        for entry in &self.recent {
            entry.take();
        }
    }

    /// A pseudo-random number that fits in a lock word, and is not 0.
    fn next(&self) -> u32 {
        let mut random = self.random.get();
        random ^= random << 13;
        random ^= random >> 17;
        random ^= random << 5;
        self.random.set(random);
        (random >> lock::HASH_SHIFT).max(1)
    }
}

/// `System.identityHashCode`.
pub fn identity_hash(thread: &Thread, object: Ref) -> i32 {
    if object.is_null() {
        return 0;
    }
    loop {
        let word = word_of(thread, object).load(Acquire);
        if word & lock::HASHED != 0 {
            return (word >> lock::HASH_SHIFT) as i32;
        }
        if word & lock::HASH_ELSEWHERE != 0 {
            return hash_from_table(thread, object) as i32;
        }
        let hash = thread.hashes.next();
        if word == 0 {
            swap_word(thread, object, 0, lock::hashed(hash));
        } else {
            let set_flag = || swap_word(thread, object, word, word | lock::HASH_ELSEWHERE);
            thread.vm.monitors.keep_hash(object, hash, set_flag);
        }
    }
}

fn hash_from_table(thread: &Thread, object: Ref) -> u32 {
    let entry = &thread.hashes.recent[(object.0 / layout::ALIGN) as usize % REMEMBERED];
    let (known, hash) = entry.get();
    if known == object {
        return hash;
    }
    let hash = thread.vm.monitors.hash(object);
    entry.set((object, hash));
    hash
}

/// Moves the hash out of a word, unless the word has changed.
pub(super) fn displace_hash(thread: &Thread, object: Ref, word: u32) {
    let hash = word >> lock::HASH_SHIFT;
    let set_flag = || swap_word(thread, object, word, lock::HASH_ELSEWHERE);
    thread.vm.monitors.keep_hash(object, hash, set_flag);
}
