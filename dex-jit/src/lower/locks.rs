//! The fast paths of locks, which need nothing but the [lock word](lock).
//!
//! | | Free, or held once | Re-entered |
//! |---|---|---|
//! | Entering | A compare-and-swap; a store if the VM has only this thread | A store of the count |
//! | Leaving | A store of the owner's half of the word | A store of the count |
//!
//! Other threads may set flags in a word that is held, so the owner never stores all of it.
//!
//! Keeping a lock and resuming it change only the thread.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Type, Value};
use dex_runtime::heap::layout::{self, lock};
use dex_runtime::thread::offsets;

use super::Lowerer;
use super::branches::Way;
use crate::machine::{STRONGLY_ORDERED, TRUSTED};
use crate::ssa::{Op, Val};

/// Where the parts of the word are in an object, which is little-endian.
const REENTRY_BYTE: u32 = layout::LOCK_WORD + lock::REENTRY_SHIFT / 8;
const OWNER_HALF: u32 = layout::LOCK_WORD + lock::OWNER_SHIFT / 8;
/// The bits that say who holds the lock. A hash may look like an owner, but for its tag.
const HOLDER: u32 = lock::OWNER | lock::HASHED;
/// The flags that do not keep a lock from being released here.
const HARMLESS: u32 = lock::HASH_ELSEWHERE | lock::WAITERS;
/// A thread really releases one in this many of the locks that it could keep. It is a power of two.
const RELEASE_INTERVAL: u32 = 64;

impl Lowerer<'_, '_> {
    /// Enters a lock that is free or this thread's, and otherwise leaves for `slow`.
    pub(super) fn lock(&mut self, node: Val, slow: Block) {
        let object = self.arg(node, 0);
        let taken = self.new_cold_block();
        let alone = self.new_block();
        let done = self.new_block();
        // A load of the whole word would stall on the last release's narrower store. The parts may
        // not belong together, but then the compare-and-swap fails.
        let flags = self.load_part(I8, object, layout::LOCK_WORD);
        let owner = self.load_part(I16, object, OWNER_HALF);
        let own = self.load_from_thread(I32, offsets::LOCK_WORD);
        let is_hashed = self.masked(flags, lock::HASHED);
        let is_in_use = self.ins().bor(owner, is_hashed);
        self.leave_if(is_in_use, Way::to(taken));

        let held = self.ins().bor(flags, own);
        let is_alone = self.load_from_thread(I8, offsets::IS_ALONE);
        self.leave_if(is_alone, Way::to(alone));
        let location = self.locate(object, layout::LOCK_WORD);
        let address = self.address(location);
        let found = self.ins().atomic_cas(TRUSTED, address, flags, held);
        let has_changed = self.ins().bxor(found, flags);
        self.leave_if(has_changed, Way::to(slow));
        self.ins().jump(done, &[]);

        self.enter(alone);
        self.store(object, layout::LOCK_WORD, held);
        self.ins().jump(done, &[]);

        self.enter(taken);
        let word = self.load(I32, object, layout::LOCK_WORD);
        let difference = self.ins().bxor(word, own);
        let cannot_reenter = self.masked(difference, HOLDER | lock::MOST_REENTRIES);
        self.leave_if_cold(cannot_reenter, Way::to(slow));
        self.count_reentry(object, word, 1);
        self.ins().jump(done, &[]);

        self.enter(done);
    }

    /// Leaves a lock of this thread's if no other need be woken, and otherwise leaves for `slow`.
    pub(super) fn unlock(&mut self, node: Val, slow: Block) {
        let object = self.arg(node, 0);
        let unusual = self.new_cold_block();
        let done = self.new_block();
        let word = self.load(I32, object, layout::LOCK_WORD);
        let own = self.load_from_thread(I32, offsets::LOCK_WORD);
        let difference = self.ins().bxor(word, own);
        let obstacles = self.masked(difference, !HARMLESS);
        self.leave_if(obstacles, Way::to(unusual));
        if self.graph[node].op == Op::KeepLock {
            self.try_to_keep(object, done);
        }
        self.clear_owner(object);
        self.ins().jump(done, &[]);

        self.enter(unusual);
        let is_anothers = self.masked(difference, HOLDER);
        self.leave_if_cold(is_anothers, Way::to(slow));
        let reentries = self.masked(word, lock::REENTRIES);
        let nested = self.new_cold_block();
        self.ins().brif(reentries, nested, &[], slow, &[]);
        self.enter(nested);
        self.count_reentry(object, word, -1);
        self.ins().jump(done, &[]);

        self.enter(done);
    }

    /// Keeps a lock and leaves for `done`, unless it is time to let other threads have it.
    fn try_to_keep(&mut self, object: Value, done: Block) {
        let release = self.new_cold_block();
        let count = self.load_from_thread(I32, offsets::LOCKS_KEPT);
        let count = self.ins().iadd_imm_u(count, 1);
        self.store_in_thread(offsets::LOCKS_KEPT, count);
        let phase = self.masked(count, RELEASE_INTERVAL - 1);
        let is_due = self.ins().icmp_imm_u(IntCC::Equal, phase, 0);
        self.leave_if(is_due, Way::to(release));
        self.store_in_thread(offsets::KEPT_LOCK, object);
        self.ins().jump(done, &[]);
        self.enter(release);
    }

    /// Enters a lock that may be the kept one.
    pub(super) fn resume_lock(&mut self, node: Val, slow: Block) {
        let object = self.arg(node, 0);
        let other = self.new_block();
        let done = self.new_block();
        let kept = self.load_from_thread(I64, offsets::KEPT_LOCK);
        let differs = self.ins().icmp(IntCC::NotEqual, kept, object);
        self.leave_if(differs, Way::to(other));
        self.forget_kept();
        self.ins().jump(done, &[]);

        self.enter(other);
        self.release_kept(slow);
        self.lock(node, slow);
        self.ins().jump(done, &[]);
        self.enter(done);
    }

    /// Releases the kept lock if there is one, and leaves for `slow` if a thread sleeps for it.
    pub(super) fn release_kept(&mut self, slow: Block) {
        let done = self.new_block();
        let kept = self.load_from_thread(I64, offsets::KEPT_LOCK);
        let is_none = self.ins().icmp_imm_u(IntCC::Equal, kept, 0);
        self.leave_if(is_none, Way::to(done));
        let flags = self.load_part(I8, kept, layout::LOCK_WORD);
        let has_sleepers = self.masked(flags, lock::SLEEPERS);
        self.leave_if(has_sleepers, Way::to(slow));
        self.clear_owner(kept);
        self.forget_kept();
        self.ins().jump(done, &[]);
        self.enter(done);
    }

    fn forget_kept(&mut self) {
        let null = self.long(0);
        self.store_in_thread(offsets::KEPT_LOCK, null);
    }

    fn load_part(&mut self, ty: Type, object: Value, offset: u32) -> Value {
        let part = self.load(ty, object, offset);
        self.ins().uextend(I32, part)
    }

    fn masked(&mut self, word: Value, mask: u32) -> Value {
        let mask = self.ins().iconst(I32, i64::from(mask));
        self.ins().band(word, mask)
    }

    fn count_reentry(&mut self, object: Value, word: Value, step: i64) {
        let count = self.ins().ushr_imm_u(word, i64::from(lock::REENTRY_SHIFT));
        let count = self.ins().iadd_imm_s(count, step);
        let byte = self.ins().ireduce(I8, count);
        self.store(object, REENTRY_BYTE, byte);
    }

    /// A releasing store. Cranelift's atomic one would add a full fence on x86-64.
    fn clear_owner(&mut self, object: Value) {
        let nobody = self.ins().iconst(I16, 0);
        if STRONGLY_ORDERED {
            self.store(object, OWNER_HALF, nobody);
        } else {
            let location = self.locate(object, OWNER_HALF);
            let address = self.address(location);
            self.ins().atomic_store(TRUSTED, nobody, address);
        }
    }
}
