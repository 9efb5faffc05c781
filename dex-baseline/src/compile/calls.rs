//! Calls.
//!
//! A virtual call tests for the classes that it has seen, and leaves any other to the runtime,
//! which adds it to the profile. Once it has seen more than the profile lists, it uses the class's
//! tables.

use dex_format::ir::{InvokeKind, Num, Reg};
use dex_format::unit::MethodIdx;
use dex_machine::REGISTERS;
use dex_machine::op::{Gpr, Op, Place, Test};
use dex_runtime::class::{CallTarget, InterfaceEntry};
use dex_runtime::dynamic::Linked;
use dex_runtime::execution::baseline::Reason;
use dex_runtime::execution::profile::Count;
use dex_runtime::heap::layout::block;
use dex_runtime::{Basic, ClassRef, MethodRef};
use smallvec::SmallVec;

use super::Translator;
use super::types::class_word;

const METHOD: Gpr = REGISTERS.arguments[0];
const RECEIVER: Gpr = REGISTERS.arguments[1];

/// A class of receiver that a call has seen.
#[derive(Clone, Copy)]
struct Receiver {
    class: ClassRef,
    method: MethodRef,
    calls: &'static Count,
}

/// The register of each argument. An instruction lists both registers of a wide one.
pub fn argument_registers(callee: MethodRef, listed: &[Reg]) -> impl Iterator<Item = Reg> {
    let mut word = 0;
    callee.parameters().iter().map(move |ty| {
        let register = listed[word];
        word += 1 + usize::from(ty.is_wide());
        register
    })
}

fn address_of(method: MethodRef) -> u64 {
    std::ptr::from_ref(method) as u64
}

impl Translator {
    pub(super) fn invoke(
        &mut self,
        kind: InvokeKind,
        index: MethodIdx,
        args: &[Reg],
    ) -> Option<()> {
        let target = self.scope.method.resolved_call(index, kind)?;
        let CallTarget::Direct(callee) = target else {
            return self.dispatch(target, args);
        };
        if kind != InvokeKind::Static {
            self.check_not_null(args[0]);
        } else if !self.is_initialised(callee.class()) {
            return None;
        }
        self.call(callee, args);
        Some(())
    }

    pub(super) fn invoke_linked(&mut self, args: &[Reg], has_receiver: bool) -> Option<()> {
        let Linked::Call(callee) = self.vm.sites.linked(self.scope.method, self.scope.pc)? else {
            return None;
        };
        if has_receiver {
            self.check_not_null(args[0]);
        }
        self.call(callee, args);
        Some(())
    }

    /// A call of exactly this method.
    fn call(&mut self, callee: MethodRef, args: &[Reg]) {
        self.in_use = 0;
        let is_done = self.try_intrinsic(callee, args) || self.try_leaf(callee, args);
        if is_done || self.refuse_if_inlining() {
            return;
        }
        self.pass_arguments(callee, args);
        self.code.constant(METHOD, address_of(callee));
        self.finish_call(callee);
    }

    /// A virtual or interface call.
    fn dispatch(&mut self, target: CallTarget, args: &[Reg]) -> Option<()> {
        let counts = self.site().class_counts()?;
        if counts.others() > 0 {
            self.call_through_table(target, args);
            return Some(());
        }
        let mut receivers = SmallVec::<[Receiver; 4]>::new();
        for (id, calls) in counts.listed() {
            let class = self.vm.heap.memory.class(id);
            if let Some(method) = target.select(class) {
                receivers.push(Receiver {
                    class,
                    method,
                    calls,
                });
            }
        }
        match receivers[..] {
            [] => return None,
            // Its count matters only beside that of a second class, and is kept from then on.
            [only] => {
                let receiver = self.read(args[0]);
                self.expect_class(receiver, only.class);
                self.known.learn_not_null(self.scope.slot(args[0]));
                self.call(only.method, args);
            }
            _ => self.call_by_class(target.method(), &receivers, args),
        }
        Some(())
    }

    fn call_by_class(&mut self, named: MethodRef, receivers: &[Receiver], args: &[Reg]) {
        if self.refuse_if_inlining() {
            return;
        }
        let class = REGISTERS.scratch[0];
        let selected = self.code.label();
        self.pass_arguments(named, args);
        self.code.load(Basic::Int, class, class_word(RECEIVER));
        for (index, receiver) in receivers.iter().enumerate() {
            let is_last = index + 1 == receivers.len();
            let other = if is_last {
                self.exit(Reason::Unforeseen)
            } else {
                self.code.label()
            };
            let id = receiver.class.id.0 as i32;
            self.code.branch(Test::NotEqual, Num::Int, class, id, other);
            self.code.push(Op::Count(receiver.calls.address()));
            self.code.constant(METHOD, address_of(receiver.method));
            if !is_last {
                self.code.push(Op::Jump(selected));
                self.code.push(Op::Bind(other));
            }
        }
        self.code.push(Op::Bind(selected));
        self.known.learn_not_null(self.scope.slot(args[0]));
        self.finish_call(named);
    }

    fn call_through_table(&mut self, target: CallTarget, args: &[Reg]) {
        if self.refuse_if_inlining() {
            return;
        }
        let named = target.method();
        let class = REGISTERS.scratch[0];
        self.check_not_null(args[0]);
        self.pass_arguments(named, args);
        self.code.load(Basic::Int, class, class_word(RECEIVER));
        if let CallTarget::Interface(_) = target {
            self.select_interface(class, named);
        } else {
            let slot = Place::Field(class, block::VTABLE + 8 * named.slot);
            self.code.load(Basic::Long, METHOD, slot);
        }
        self.finish_call(named);
    }

    /// Walks the chain that a class has for an interface method's slot, and overwrites `class`. If
    /// the method is not there, the runtime adds it.
    fn select_interface(&mut self, class: Gpr, named: MethodRef) {
        let entry = class;
        let compare = self.code.label();
        let found = self.code.label();
        let exit = self.exit(Reason::Rare);
        let code = &mut self.code;
        code.load(
            Basic::Long,
            entry,
            Place::Field(class, block::INTERFACE_TABLE + 8 * named.slot),
        );
        code.constant(METHOD, address_of(named));
        code.push(Op::Bind(compare));
        let key = Place::At(entry, InterfaceEntry::KEY);
        code.branch_on_memory(Test::Equal, Num::Long, key, METHOD, found);
        code.load(Basic::Long, entry, Place::At(entry, InterfaceEntry::NEXT));
        code.branch(Test::NotEqual, Num::Long, entry, 0, compare);
        code.push(Op::Jump(exit));
        code.push(Op::Bind(found));
        code.load(
            Basic::Long,
            METHOD,
            Place::At(entry, InterfaceEntry::TARGET),
        );
    }

    /// Puts the arguments where a compiled method, or a C function of one more, takes them.
    pub(super) fn pass_arguments(&mut self, callee: MethodRef, args: &[Reg]) {
        for (position, register) in argument_registers(callee, args).enumerate() {
            let slot = self.scope.slot(register);
            match REGISTERS.arguments.get(1 + position) {
                Some(&argument) => self.read_into(argument, slot),
                None => {
                    let value = REGISTERS.scratch[0];
                    self.read_into(value, slot);
                    self.code
                        .store(Basic::Long, Place::transfer(position), value);
                }
            }
        }
    }

    /// Calls the method that has been selected, and takes its result.
    fn finish_call(&mut self, named: MethodRef) {
        self.code.push(Op::CallMethod);
        self.mark(self.own_pc, Reason::Call);
        let may_catch = !self.scope.body.code.handlers_at(self.own_pc).is_empty();
        let threw = if may_catch {
            self.exit(Reason::Threw)
        } else {
            self.unwind
        };
        self.code
            .branch(Test::NotEqual, Num::Int, REGISTERS.status, 0, threw);
        self.take_result(named);
    }

    /// Goes on after any call, which has kept no cache register.
    pub(super) fn take_result(&mut self, callee: MethodRef) {
        self.known.forget_registers();
        self.in_use = 0;
        if callee.result != Basic::Void
            && let Some(slot) = self.scope.result_slot()
        {
            let result = self.fresh();
            self.code.copy(result, REGISTERS.result);
            self.adopt(slot, result);
        }
    }
}
