//! Finding the young objects that old ones hold.
//!
//! A card belongs to the one thread that has it in its [`Work`](crate::heap::work::Work). No other
//! touches the card or its slots before that thread has scanned it.

use std::ops::Range;

use super::Scavenger;
use crate::Ref;
use crate::heap::Memory;
use crate::heap::layout::{self, CARD_SHIFT};
use crate::heap::shape::Outline;
use crate::heap::work::CARD_RUN;

const CARD: u32 = 1 << CARD_SHIFT;
const CACHE_LINE: u32 = 64;
/// How many dirty cards are fetched from memory together.
const DIRTY_AT_ONCE: usize = 16;
/// How many cards, dirty or not, are looked at in one step.
const CARDS_AT_ONCE: u32 = 64 * CARD_RUN;

impl Scavenger<'_> {
    /// Cleans and scans the next few dirty cards. Returns how many there were.
    #[inline(never)]
    pub(super) fn scan_some_cards(&mut self) -> u32 {
        let memory = self.memory;
        let mut dirty = [0; DIRTY_AT_ONCE];
        let mut count = 0;
        let mut card = self.work.cards.start;
        let end = self.work.cards.end;
        let enough = end.min(card + CARDS_AT_ONCE);
        while card < enough && count < DIRTY_AT_ONCE {
            let starts_run = card.is_multiple_of(CARD_RUN) && card + CARD_RUN <= end;
            if starts_run && is_clean_run(memory, card) {
                card += CARD_RUN;
                continue;
            }
            if clean(memory, card) {
                self.spaces.prefetch_covering(card);
                for line in (0..CARD).step_by(CACHE_LINE as usize) {
                    memory.prefetch((card << CARD_SHIFT) + line);
                }
                dirty[count] = card;
                count += 1;
            }
            card += 1;
        }
        self.work.cards.start = card;
        for &card in &dirty[..count] {
            self.scan_card(card);
        }
        count as u32
    }

    /// Cleans and scans the card on which the old space ends, if it ends within one. That comes
    /// before any promotion, which would share the card.
    pub(super) fn scan_last_card(&mut self, end: u32) {
        let card = end >> CARD_SHIFT;
        let used = card << CARD_SHIFT..end;
        if !used.is_empty() && clean(self.memory, card) {
            let first = self.spaces.object_covering(card);
            self.scan_range(first.0, &used);
        }
    }

    /// Objects are looked at only where some word might be a young reference, which is usually one
    /// line of the card.
    fn scan_card(&mut self, card: u32) {
        let mut next = self.spaces.object_covering(card).0;
        for offset in (0..CARD).step_by(CACHE_LINE as usize) {
            let line = (card << CARD_SHIFT) + offset;
            let words = self.memory.get::<[u32; 16]>(Ref::NULL, line);
            let young_size = self.young_size;
            let may_be_young = |word: u32| word.wrapping_sub(layout::YOUNG) < young_size;
            // With no early exit, this is a few vector instructions.
            if words
                .iter()
                .fold(false, |any, &word| any | may_be_young(word))
            {
                next = self.scan_range(next, &(line..line + CACHE_LINE));
            }
        }
    }

    /// Follows the slots in a range, walking from the object at `next`. Returns the last object.
    #[inline(always)]
    fn scan_range(&mut self, mut next: u32, range: &Range<u32>) -> u32 {
        loop {
            let outline = Outline::at(self.memory, next);
            if outline.end() > range.start {
                self.push_slots_in(outline, range);
            }
            if outline.end() >= range.end {
                return next;
            }
            next = outline.end();
        }
    }
}

/// Cleans a card, and returns whether it was dirty.
#[inline]
fn clean(memory: Memory, card: u32) -> bool {
    let is_dirty = memory.get::<u8>(Ref(card), layout::CARDS) != 0;
    if is_dirty {
        memory.set(Ref(card), layout::CARDS, 0u8);
    }
    is_dirty
}

#[inline]
fn is_clean_run(memory: Memory, first_card: u32) -> bool {
    let mut dirt = 0;
    for word in 0..CARD_RUN / 8 {
        dirt |= memory.get::<u64>(Ref(first_card), layout::CARDS + 8 * word);
    }
    dirt == 0
}
