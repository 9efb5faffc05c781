//! What reflection and `Unsafe` need: tests against a class that is known only at run time, the
//! checks of an offset or an address, boxes and hashes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AtomicRmwOp, Block, InstBuilder, Value};
use dex_runtime::heap::layout::{self, block, lock};
use dex_runtime::host::{Window, Windows};
use dex_runtime::thread::offsets;
use dex_runtime::{Class, MethodRef};

use super::Lowerer;
use super::branches::Way;
use crate::callbacks::direct;
use crate::machine::{STRONGLY_ORDERED, TRUSTED};
use crate::ssa::{Boxing, Val};

impl Lowerer<'_, '_> {
    /// The steps of the runtime's own test, of which only the search is a call.
    pub(super) fn branch_on_extends(&mut self, node: Val, yes: Way, no: Way) {
        let id = self.arg(node, 0);
        let other = self.arg(node, 1);
        let offset = self.load_reference(other, block::CHECK_OFFSET);
        let place = self.ins().iadd(id, offset);
        let listed = self.load_reference(place, 0);
        let is_listed = self.ins().icmp(IntCC::Equal, listed, other);
        self.leave_if(is_listed, yes);
        let display_end = i64::from(block::SUPER_CACHE);
        let is_in_display = self
            .ins()
            .icmp_imm_u(IntCC::UnsignedLessThan, offset, display_end);
        self.leave_if(is_in_display, no);

        let narrow = self.ins().ireduce(I32, other);
        let factor = self.ins().iconst(I32, i64::from(Class::HASH_FACTOR));
        let product = self.ins().imul(narrow, factor);
        let hash = self.ins().ushr_imm_u(product, i64::from(Class::HASH_SHIFT));
        let filter = self.load(I64, id, block::FILTER);
        let shifted = self.ins().ushr(filter, hash);
        let bit = self.ins().band_imm_u(shifted, 1);
        let is_excluded = self.ins().icmp_imm_u(IntCC::Equal, bit, 0);
        self.leave_if_cold(is_excluded, no);
        self.search_supertypes(id, other, yes, no);
    }

    /// An offset past the instance, or a class with no map, reads a zero from the zero page.
    pub(super) fn field_at(&mut self, node: Val) -> Value {
        let id = self.arg(node, 0);
        let offset = self.arg(node, 1);
        let size = self.load_reference(id, block::INSTANCE_SIZE);
        let map = self.load_reference(id, block::FIELD_MAP);
        let limit = self.ins().select(map, size, map);
        let is_within = self.ins().icmp(IntCC::UnsignedLessThan, offset, limit);
        let bytes = self.ins().ishl_imm_u(offset, 2);
        let place = self.ins().iadd(map, bytes);
        let nowhere = self.long(0);
        let place = self.ins().select(is_within, place, nowhere);
        self.load(I32, place, 0)
    }

    /// Looks through the thread's windows, and asks the runtime only if none shows the address.
    pub(super) fn reach(&mut self, address: Val, bytes: u8, is_write: bool) -> Value {
        let address = self.value(address);
        let done = self.new_block();
        let result = self.builder.append_block_param(done, I64);
        let yes = [self.long(1).into()];
        for position in 0..Windows::PER_KIND {
            let window = offsets::WINDOWS + Windows::offset(is_write, position);
            let start = self.load_from_thread(I64, window + Window::START);
            let room = self.load_from_thread(I64, window + Window::ROOM);
            let skipped = self.ins().isub(address, start);
            let is_shown = self.ins().icmp(IntCC::UnsignedLessThan, skipped, room);
            self.leave_if_cold(is_shown, Way::with(done, &yes));
        }
        let args = [
            self.thread(),
            address,
            self.long(bytes.into()),
            self.long(is_write.into()),
        ];
        let answer = self.call_directly(direct::reach as *const (), &args);
        self.ins().jump(done, &[answer.into()]);
        self.enter(done);
        result
    }

    /// Takes a shared box, or makes one. It leaves for `slow` only if there is no room for that.
    pub(super) fn make_box(&mut self, node: Val, boxing: Boxing, slow: Block) -> Value {
        let class = boxing.field.class();
        let value = self.arg(node, 0);
        let shared = self.new_block();
        let done = self.new_block();
        let result = self.builder.append_block_param(done, I64);
        let index = self.ins().iadd_imm_u(value, -Boxing::LEAST_SHARED);
        let is_shared = self
            .ins()
            .icmp_imm_u(IntCC::UnsignedLessThan, index, Boxing::SHARED);
        self.leave_if(is_shared, Way::to(shared));

        let object = self.new_instance(class, slow);
        self.store(object, boxing.field.offset, value);
        self.publish();
        self.ins().jump(done, &[object.into()]);

        self.enter(shared);
        let boxes = self.load_cell(boxing.cache);
        let index = self.widen(index);
        let bytes = self.ins().ishl_imm_u(index, 2);
        let element = self.ins().iadd(boxes, bytes);
        let object = self.load_reference(element, layout::ARRAY_DATA);
        self.ins().jump(done, &[object.into()]);

        self.enter(done);
        result
    }

    /// The header of null reads as having no hash, so that goes to the native too.
    pub(super) fn identity_hash(&mut self, native: MethodRef, object: Val) -> Value {
        let done = self.new_block();
        let result = self.builder.append_block_param(done, I64);
        let reference = self.value(object);
        let word = self.load_reference(reference, layout::LOCK_WORD);
        let hash = self.ins().ushr_imm_u(word, i64::from(lock::HASH_SHIFT));
        let is_hashed = self.ins().band_imm_u(word, i64::from(lock::HASHED));
        self.leave_if_cold(is_hashed, Way::with(done, &[hash.into()]));
        let found = self.call_native(native, &[object]);
        self.ins().jump(done, &[found.into()]);
        self.enter(done);
        result
    }

    /// On x86-64 any locked instruction is a full fence, and takes half the time of `mfence`.
    pub(super) fn full_fence(&mut self) {
        if !STRONGLY_ORDERED {
            self.ins().fence();
            return;
        }
        let thread = self.thread();
        let own_word = self.ins().iadd_imm_s(thread, i64::from(offsets::TRANSFER));
        let nothing = self.ins().iconst(I32, 0);
        self.ins()
            .atomic_rmw(I32, TRUSTED, AtomicRmwOp::Add, own_word, nothing);
    }
}
