//! Safepoints, and the operations that reach one only on their slow paths: polls, allocation, locks
//! and initialisation.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, Inst, InstBuilder, SourceLoc, Value};
use dex_format::ir::Pc;
use dex_runtime::layout::{self, block};
use dex_runtime::thread::offsets;
use dex_runtime::{ClassRef, MethodRef};

use super::Lowerer;
use crate::helpers;
use crate::ssa::{OnThrow, Op, Ty, Val};
use crate::stubs::{TRUSTED, transfer};

/// An object no larger than this is always born young.
const SURELY_YOUNG: u32 = 4096;

impl Lowerer<'_, '_> {
    /// Emits a call that the collector and stack traces can see through.
    pub(super) fn marked_call(
        &mut self,
        slots: Vec<u32>,
        frames: Box<[(MethodRef, Pc)]>,
        call: impl FnOnce(&mut Self) -> Inst,
    ) -> Inst {
        self.b
            .set_srcloc(SourceLoc::new(self.lowered.safepoints.len() as u32));
        self.lowered.safepoints.push((slots, frames));
        let call = call(self);
        self.b.set_srcloc(self.loop_mark);
        call
    }

    /// Emits a node's call, with its references saved before and read back after. If every way past
    /// the node makes the call, those references stay in their slots, and later safepoints need not
    /// save them again.
    pub(super) fn safepoint(
        &mut self,
        node: Val,
        is_unconditional: bool,
        call: impl FnOnce(&mut Self) -> Inst,
    ) -> Inst {
        let references = self.across.remove(&node).unwrap_or_default();
        let (graph, area) = (self.graph, self.lowered.reference_slots);
        let mut slots = Vec::new();
        for &reference in references
            .iter()
            .filter(|&&reference| !matches!(graph[reference].op, Op::Object(_)))
        {
            let next = 4 * self.slots.len() as u32;
            let (slot, saved) = self
                .slots
                .entry(reference)
                .or_insert_with(|| (next, Default::default()));
            slots.push(*slot);
            if !saved
                .iter()
                .rev()
                .take(4)
                .any(|&from| self.flow.dominates(from, self.block))
            {
                saved.extend(is_unconditional.then_some(self.block));
                let (slot, value) = (*slot, self.value(reference));
                let address = self.b.ins().stack_addr(I64, area, slot as i32);
                self.b.ins().istore32(TRUSTED, value, address, 0);
            }
        }
        let state = graph[node]
            .state
            .as_deref()
            .expect("a safepoint has a state");
        let call = self.marked_call(
            slots,
            state
                .frames
                .iter()
                .rev()
                .map(|frame| (frame.method, frame.pc))
                .collect(),
            call,
        );
        for reference in references {
            let value = if let Op::Object(cell) = graph[reference].op {
                self.load_cell(cell)
            } else {
                let address = self
                    .b
                    .ins()
                    .stack_addr(I64, area, self.slots[&reference].0 as i32);
                self.b.ins().uload32(TRUSTED, address, 0)
            };
            self.define(reference, value);
        }
        self.newborn = None;
        self.locations.clear();
        call
    }

    /// Deals with a safepoint's having thrown, if its status says that it did.
    pub(super) fn check_status(&mut self, node: Val, status: Value, rest_is_cold: bool) {
        match self.graph[node].state.as_ref().map(|state| state.on_throw) {
            Some(OnThrow::Continue) => {
                let variable = *self
                    .statuses
                    .entry(node)
                    .or_insert_with(|| self.b.declare_var(I64));
                self.b.def_var(variable, status);
            }
            Some(OnThrow::Deoptimise) => {
                let exit = self.exit(node, crate::deopt::Reason::Threw);
                self.leave_if(status, (exit, &[]), rest_is_cold);
            }
            _ => {
                let unwind = self.unwind_block();
                self.leave_if(status, (unwind, &[]), rest_is_cold);
            }
        }
    }

    pub(super) fn slow_path_operation(&mut self, node: Val) -> Option<Value> {
        let (op, has_result) = (self.graph[node].op, self.graph[node].ty != Ty::Void);
        let (slow, done) = (self.new_block(true), self.new_block(false));
        let result = has_result.then(|| self.b.append_block_param(done, I64));
        if self.graph[node]
            .state
            .as_ref()
            .is_some_and(|state| state.on_throw == OnThrow::Continue)
        {
            let succeeded = self.long(0);
            self.check_status(node, succeeded, false);
        }
        if let Op::Raise(_) = op {
            self.b.ins().jump(slow, &[]);
        } else {
            let fast: Vec<BlockArg> = self
                .fast_path(node, slow)
                .into_iter()
                .map(BlockArg::from)
                .collect();
            self.b.ins().jump(done, &fast);
        }

        self.enter(slow);
        let class = if let Op::New(class) | Op::NewArray(class) | Op::Initialise(class) = op {
            Some(class)
        } else {
            None
        };
        let mut words = vec![self.long(helpers::of(op) as usize as i64)];
        words.extend(class.map(|class| self.long(class.id.0.into())));
        words.extend(self.graph[node].args.iter().map(|&arg| self.word(arg)));
        (helpers::HELPER_SLOT..)
            .zip(words)
            .for_each(|(slot, word)| self.store_in_thread(transfer(slot), word));
        self.safepoint(node, false, |this| this.b.ins().call(this.helper_stub, &[]));
        let status = self.load_from_thread(I64, transfer(helpers::STATUS_SLOT));
        self.check_status(node, status, true);
        let slow = Vec::from_iter(has_result.then(|| {
            self.load_from_thread(I64, transfer(helpers::RESULT_SLOT))
                .into()
        }));
        self.b.ins().jump(done, &slow);

        self.enter(done);
        let size = match op {
            Op::New(class) => Some(class.instance_size.into()).filter(|_| !class.is_finalizable),
            Op::NewArray(class) => self
                .graph
                .number(self.graph[node].args[0])
                .map(|length| layout::array_size(length as u32, class.element_shift())),
            _ => None,
        };
        self.newborn = size
            .filter(|&size| size <= SURELY_YOUNG.into())
            .map(|_| node);
        result
    }

    /// Emits what usually suffices, leaving for `slow` where it does not.
    fn fast_path(&mut self, node: Val, slow: Block) -> Option<Value> {
        let needs_help = match self.graph[node].op {
            Op::Poll => self.load_from_thread(I32, offsets::POLL),
            Op::StackCheck => {
                let (pointer, limit) = (
                    self.b.ins().get_stack_pointer(I64),
                    self.load_from_thread(I64, offsets::STACK_LIMIT),
                );
                self.b.ins().icmp(IntCC::UnsignedLessThan, pointer, limit)
            }
            Op::Initialise(class) => {
                let address = self.long(self.base + i64::from(class.id.0 + block::INITIALISED));
                let is_initialised = self.b.ins().atomic_load(I32, TRUSTED, address);
                self.b.ins().icmp_imm_u(IntCC::Equal, is_initialised, 0)
            }
            op @ (Op::Mirror | Op::Intern(_)) => {
                let object = if let Op::Intern(cell) = op {
                    self.load_cell(cell)
                } else {
                    let id = self.arg(node, 0);
                    self.load_reference(id, block::MIRROR)
                };
                let is_missing = self.b.ins().icmp_imm_u(IntCC::Equal, object, 0);
                self.leave_if(is_missing, (slow, &[]), false);
                return Some(object);
            }
            op @ (Op::MonitorEnter | Op::MonitorExit) => {
                let object = self.arg(node, 0);
                let (at, displacement) = self.locate(object);
                let address = self.address((at, displacement + layout::LOCK_WORD as i32));
                let (free, held) = (
                    self.b.ins().iconst(I32, 0),
                    self.load_from_thread(I32, offsets::LOCK_WORD),
                );
                let (from, to) = if op == Op::MonitorEnter {
                    (free, held)
                } else {
                    (held, free)
                };
                let found = self.b.ins().atomic_cas(TRUSTED, address, from, to);
                self.b.ins().icmp(IntCC::NotEqual, found, from)
            }
            Op::New(class) => {
                // An object that must be registered for finalizing never fits.
                let size = self.long(if class.is_finalizable {
                    1 << 32
                } else {
                    class.instance_size.into()
                });
                return Some(self.allocate(class, size, None, slow));
            }
            Op::NewArray(class) => {
                let length = self.arg(node, 0);
                let size = self.array_size(self.graph[node].args[0], class.element_shift());
                return Some(self.allocate(class, size, Some(length), slow));
            }
            other => unreachable!("{other:?} has no fast path"),
        };
        self.leave_if(needs_help, (slow, &[]), false);
        None
    }

    /// A negative length counts as a huge one, which never fits.
    fn array_size(&mut self, length: Val, shift: u32) -> Value {
        if let Some(length) = self.graph.number(length) {
            return self.long(layout::array_size(length as u32, shift) as i64);
        }
        let length = self.word(length);
        let bytes = self.b.ins().ishl_imm_u(length, i64::from(shift));
        let padded = self
            .b
            .ins()
            .iadd_imm_u(bytes, i64::from(layout::ARRAY_DATA + layout::ALIGN - 1));
        self.b.ins().band_imm_s(padded, -i64::from(layout::ALIGN))
    }

    /// Bumps the thread's buffer, which is already zeroed.
    fn allocate(
        &mut self,
        class: ClassRef,
        size: Value,
        length: Option<Value>,
        slow: Block,
    ) -> Value {
        let object = self.load_from_thread(I64, offsets::BUFFER_TOP);
        let (top, end) = (
            self.b.ins().iadd(object, size),
            self.load_from_thread(I64, offsets::BUFFER_END),
        );
        let overflows = self.b.ins().icmp(IntCC::UnsignedGreaterThan, top, end);
        self.leave_if(overflows, (slow, &[]), false);
        self.store_in_thread(offsets::BUFFER_TOP, top);
        let id = self.b.ins().iconst(I32, i64::from(class.id.0));
        self.store(object, layout::CLASS_WORD, id);
        length.inspect(|&length| self.store(object, layout::ARRAY_LENGTH, length));
        self.publish();
        object
    }
}
