//! The operations that reach a safepoint only on their slow paths: polls, allocation, locks and
//! initialisation. Each is a few instructions that usually suffice, and a cold call of the runtime.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};
use dex_runtime::ClassRef;
use dex_runtime::heap::layout::{self, block};
use dex_runtime::thread::offsets;

use super::Lowerer;
use super::branches::Way;
use super::safepoints::Reached;
use crate::callbacks::{direct, slow_paths};
use crate::machine::TRUSTED;
use crate::machine::convention::transfer_offset;
use crate::ssa::{OnThrow, Op, Ty, Val};

/// An object no larger than this is always born young.
const SURELY_YOUNG: u64 = 4096;

impl Lowerer<'_, '_> {
    pub(super) fn slow_path_operation(&mut self, node: Val) -> Option<Value> {
        let slow = self.new_cold_block();
        let done = self.new_block();
        let result = match self.graph[node].ty {
            Ty::Void => None,
            _ => Some(self.builder.append_block_param(done, I64)),
        };
        // The graph will ask whether it threw, so the fast path must answer too.
        if self.state(node).on_throw == OnThrow::Continue {
            let succeeded = self.long(0);
            self.note_status(node, succeeded);
        }
        if let Op::Raise(_) = self.graph[node].op {
            self.ins().jump(slow, &[]);
        } else {
            let fast_result = self.fast_path(node, slow).map(BlockArg::from);
            self.ins().jump(done, fast_result.as_slice());
        }

        self.enter(slow);
        let slow_result = self.call_slow_path(node).map(BlockArg::from);
        self.ins().jump(done, slow_result.as_slice());

        self.enter(done);
        self.newborn = self.is_born_young(node).then_some(node);
        result
    }

    fn call_slow_path(&mut self, node: Val) -> Option<Value> {
        let op = self.graph[node].op;
        let mut words = vec![self.long(slow_paths::of(op) as usize as i64)];
        if let Op::New(class) | Op::NewArray(class) | Op::Initialise(class) = op {
            words.push(self.long(class.id.0.into()));
        }
        if let Op::Box(boxing) = op {
            words.push(self.long(boxing.field.class().id.0.into()));
        }
        words.extend(self.graph[node].args.iter().map(|&arg| self.word(arg)));
        for (slot, word) in (slow_paths::FUNCTION_SLOT..).zip(words) {
            self.store_in_thread(transfer_offset(slot), word);
        }
        let stub = self.slow_path_stub;
        self.safepoint(node, Reached::Rarely, |this| this.ins().call(stub, &[]));
        let status = self.load_from_thread(I64, transfer_offset(slow_paths::STATUS_SLOT));
        self.check_status(node, status, Reached::Rarely);
        match self.graph[node].ty {
            Ty::Void => None,
            _ => Some(self.load_from_thread(I64, transfer_offset(slow_paths::RESULT_SLOT))),
        }
    }

    /// Whether a node makes an object that is still young when it ends, whichever path it took.
    fn is_born_young(&self, node: Val) -> bool {
        let size = match self.graph[node].op {
            Op::New(class) if !class.is_finalizable => class.instance_size.into(),
            Op::NewArray(class) => match self.graph.number(self.graph[node].args[0]) {
                Some(length) => layout::array_size(length as u32, class.element_shift()),
                None => return false,
            },
            _ => return false,
        };
        size <= SURELY_YOUNG
    }

    /// Emits what usually suffices, leaving for `slow` where it does not.
    fn fast_path(&mut self, node: Val, slow: Block) -> Option<Value> {
        let needs_help = match self.graph[node].op {
            Op::Poll => self.load_from_thread(I32, offsets::POLL),
            Op::StackCheck => self.is_past_stack_limit(),
            Op::Initialise(class) => self.is_uninitialised(class),
            Op::MonitorEnter => {
                self.lock(node, slow);
                return None;
            }
            Op::MonitorExit | Op::KeepLock => {
                self.unlock(node, slow);
                return None;
            }
            Op::ResumeLock => {
                self.resume_lock(node, slow);
                return None;
            }
            Op::ReleaseKept => {
                self.release_kept(slow);
                return None;
            }
            Op::Intern(cell) => {
                let string = self.load_cell(cell);
                return Some(self.unless_null(string, slow));
            }
            Op::Mirror => {
                let id = self.arg(node, 0);
                let mirror = self.load_reference(id, block::MIRROR);
                return Some(self.unless_null(mirror, slow));
            }
            Op::New(class) => return Some(self.new_instance(class, slow)),
            Op::Box(boxing) => return Some(self.make_box(node, boxing, slow)),
            Op::NewArray(class) => return Some(self.new_array(node, class, slow)),
            Op::NewArrayOf => return Some(self.new_array_of(node, slow)),
            Op::Clone => {
                let args = &self.graph[node].args;
                let copy = self.call_with_thread(direct::try_clone as *const (), args);
                return Some(self.unless_null(copy, slow));
            }
            other => unreachable!("{other:?} has no fast path"),
        };
        self.leave_if(needs_help, Way::to(slow));
        None
    }

    fn is_past_stack_limit(&mut self) -> Value {
        let pointer = self.ins().get_stack_pointer(I64);
        let limit = self.load_from_thread(I64, offsets::STACK_LIMIT);
        self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit)
    }

    fn is_uninitialised(&mut self, class: ClassRef) -> Value {
        let address = self.long(self.base + i64::from(class.id.0 + block::INITIALISED));
        let is_initialised = self.ins().atomic_load(I32, TRUSTED, address);
        self.ins().icmp_imm_u(IntCC::Equal, is_initialised, 0)
    }

    pub(super) fn unless_null(&mut self, object: Value, slow: Block) -> Value {
        let is_missing = self.ins().icmp_imm_u(IntCC::Equal, object, 0);
        self.leave_if(is_missing, Way::to(slow));
        object
    }
}
