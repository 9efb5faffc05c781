//! Calls of methods and of routines.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use dex_runtime::class::{CallTarget, InterfaceEntry};
use dex_runtime::execution::compiled::REGISTER_ARGUMENTS;
use dex_runtime::heap::layout::{self, block};
use dex_runtime::natives::direct::DirectNative;
use dex_runtime::{Basic, MethodRef};

use super::branches::Way;
use super::{Lowerer, new_frame_area};

use super::memory::UNALIGNED;
use super::safepoints::Reached;
use crate::callbacks::{audit, direct, long_loops, rows};
use crate::machine::TRUSTED;
use crate::machine::convention::{method_signature, transfer_offset, word_signature};
use crate::ssa::{AuditStep, Place, Routine, Ty, Val};

/// A move of a constant number of bytes, up to this, is not a call.
const MAX_INLINE_MOVE: i64 = 64;

/// The method that a call has selected, and the address of the code that runs it.
struct Callee {
    method: Value,
    code: Value,
}

impl Lowerer<'_, '_> {
    pub(super) fn call(&mut self, node: Val, target: CallTarget) -> Option<Value> {
        let callee = match target {
            CallTarget::Direct(method) => {
                let method = self.pointer(method);
                self.callee(method)
            }
            CallTarget::Virtual(method) => {
                let class = self.receiver_class(node);
                let method = self.load(I64, class, block::VTABLE + 8 * method.slot);
                self.callee(method)
            }
            CallTarget::Interface(method) => self.select_interface(node, method),
        };
        let mut registers = vec![callee.method];
        for (slot, &argument) in self.graph[node].args.iter().enumerate() {
            let word = self.word(argument);
            if slot < REGISTER_ARGUMENTS {
                registers.push(word);
            } else {
                self.store_in_thread(transfer_offset(slot), word);
            }
        }
        let signature = method_signature(self.module, registers.len() - 1);
        let signature = self.builder.import_signature(signature);
        let call = self.safepoint(node, Reached::Always, |this| {
            this.ins().call_indirect(signature, callee.code, &registers)
        });
        let &[result, status] = self.builder.inst_results(call) else {
            unreachable!("a method returns two words")
        };
        self.check_status(node, status, Reached::Always);
        self.result(node, result)
    }

    fn result(&mut self, node: Val, word: Value) -> Option<Value> {
        match self.graph[node].ty {
            Ty::Void => None,
            ty => Some(self.unpack(word, ty)),
        }
    }

    /// A call goes through the first word of its method, so that it follows when the callee is
    /// compiled or thrown away.
    fn callee(&mut self, method: Value) -> Callee {
        let code = self.ins().load(I64, TRUSTED, method, 0);
        Callee { method, code }
    }

    fn receiver_class(&mut self, call: Val) -> Value {
        let receiver = self.arg(call, 0);
        self.load_reference(receiver, layout::CLASS_WORD)
    }

    /// Walks the chain that the receiver's class has for the method's slot. If the method is not
    /// there, the callee is the interface's own method, with a stub that looks for it.
    fn select_interface(&mut self, node: Val, method: MethodRef) -> Callee {
        let compare = self.new_block();
        let differs = self.new_cold_block();
        let done = self.new_block();
        let entry = self.builder.append_block_param(compare, I64);
        let selected = Callee {
            method: self.builder.append_block_param(done, I64),
            code: self.builder.append_block_param(done, I64),
        };
        let class = self.receiver_class(node);
        let wanted = self.pointer(method);
        let head = self.load(I64, class, block::INTERFACE_TABLE + 8 * method.slot);
        self.ins().jump(compare, &[head.into()]);

        self.builder.switch_to_block(compare);
        let key = self.ins().load(I64, TRUSTED, entry, InterfaceEntry::KEY);
        let is_other = self.ins().icmp(IntCC::NotEqual, key, wanted);
        self.leave_if(is_other, Way::to(differs));
        let found = self.ins().load(I64, TRUSTED, entry, InterfaceEntry::TARGET);
        let code = self.callee(found).code;
        self.ins().jump(done, &[found.into(), code.into()]);

        self.enter(differs);
        let next = self.ins().load(I64, TRUSTED, entry, InterfaceEntry::NEXT);
        let stub = self.long(self.environment.transitions.interface_miss as i64);
        let missed = [wanted.into(), stub.into()];
        self.ins()
            .brif(next, compare, &[next.into()], done, &missed);
        self.builder.seal_block(compare);
        self.enter(done);
        selected
    }

    /// Calls a C function of words that neither collects nor throws.
    pub(super) fn call_directly(&mut self, function: *const (), args: &[Value]) -> Value {
        let signature = word_signature(self.module, args.len(), 1);
        let signature = self.builder.import_signature(signature);
        let address = self.long(function as i64);
        let call = self.ins().call_indirect(signature, address, args);
        self.builder.inst_results(call)[0]
    }

    pub(super) fn routine(&mut self, node: Val, routine: Routine) -> Option<Value> {
        let args = &self.graph[node].args;
        let result = match routine {
            Routine::ReadingNative(method) | Routine::WritingNative(method) => {
                self.call_native(method, args)
            }
            Routine::IdentityHash(method) => self.identity_hash(method, args[0]),
            Routine::Reach { bytes, is_write } => self.reach(args[0], bytes, is_write),
            Routine::DirectNative(method, _) => {
                let native = DirectNative::of(method).expect("it is a direct native");
                self.call_with_thread(native.entry as *const (), args)
            }
            Routine::TryCopy => self.call_with_thread(direct::try_copy as *const (), args),
            Routine::LongLoop(idiom, element) => {
                self.call_with_thread(long_loops::routine(idiom, element), args)
            }
            Routine::Kernel(index) => self.call_kernel(index, args),
            Routine::Rows(task) => self.call_with_thread(rows::routine(task), args),
            Routine::Audit(step) => self.call_audit(step, args),
            Routine::Move(element) => {
                self.move_elements(element, args);
                return None;
            }
        };
        self.result(node, result)
    }

    pub(super) fn call_native(&mut self, method: MethodRef, args: &[Val]) -> Value {
        for (slot, &argument) in args.iter().enumerate() {
            let word = self.word(argument);
            self.store_in_thread(transfer_offset(slot), word);
        }
        let words = [self.thread(), self.pointer(method)];
        self.call_directly(direct::native as *const (), &words)
    }

    pub(super) fn call_with_thread(&mut self, function: *const (), args: &[Val]) -> Value {
        let mut words = vec![self.thread()];
        words.extend(args.iter().map(|&arg| self.word(arg)));
        self.call_directly(function, &words)
    }

    /// A kernel reads its arguments from the transfer area.
    fn call_kernel(&mut self, index: u32, args: &[Val]) -> Value {
        for (slot, &argument) in args.iter().enumerate() {
            let word = self.word(argument);
            self.store_in_thread(transfer_offset(slot), word);
        }
        let entry = self.environment.kernels[index as usize];
        self.call_directly(entry as *const (), &[])
    }

    /// It takes any number of words, so they are passed in the frame.
    fn call_audit(&mut self, step: AuditStep, args: &[Val]) -> Value {
        let area = new_frame_area(self.builder);
        self.builder.func.sized_stack_slots[area].size = 8 * args.len() as u32;
        let words = self.ins().stack_addr(I64, area, 0);
        for (offset, &argument) in (0..).step_by(8).zip(args) {
            let word = self.word(argument);
            self.ins().store(TRUSTED, word, words, offset);
        }
        let step = self.pointer(self.environment.vm.arena.keep(step));
        let args = [self.thread(), step, words, self.long(args.len() as i64)];
        self.call_directly(audit::run as *const (), &args)
    }

    fn move_elements(&mut self, element: Basic, args: &[Val]) {
        let from = self.element_address(element, &args[..2]);
        let to = self.element_address(element, &args[2..4]);
        let known_bytes = self
            .graph
            .number(args[4])
            .map(|count| count << element.shift());
        if let Some(bytes @ 1..=MAX_INLINE_MOVE) = known_bytes {
            return self.move_few_bytes(from, to, bytes as i32);
        }
        let count = self.word(args[4]);
        let bytes = self.ins().ishl_imm_u(count, i64::from(element.shift()));
        self.call_directly(libc::memmove as *const (), &[to, from, bytes]);
    }

    /// Moves pieces of one size, of which the last may overlap the one before. The runs may overlap
    /// too, so all the loads come first.
    fn move_few_bytes(&mut self, from: Value, to: Value, bytes: i32) {
        let ty = match bytes {
            16.. => I8X16,
            8.. => I64,
            4.. => I32,
            2.. => I16,
            _ => I8,
        };
        let last = bytes - ty.bytes() as i32;
        let mut pieces = Vec::new();
        for offset in (0..last).step_by(ty.bytes() as usize).chain([last]) {
            pieces.push((offset, self.ins().load(ty, UNALIGNED, from, offset)));
        }
        for (offset, piece) in pieces {
            self.ins().store(UNALIGNED, piece, to, offset);
        }
    }

    fn element_address(&mut self, element: Basic, array_and_index: &[Val]) -> Value {
        let location = self.place(Place::element(element), array_and_index);
        self.address(location)
    }
}
