//! Calls of methods and of routines.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use dex_runtime::MethodRef;
use dex_runtime::class::{InterfaceEntry, Target};
use dex_runtime::compiled::REGISTER_ARGUMENTS;
use dex_runtime::layout::{self, block};

use super::Lowerer;
use crate::routines::{self, Routine};
use crate::ssa::{Place, Ty, Val};
use crate::stubs::{self, TRUSTED};

impl Lowerer<'_, '_> {
    /// A call goes through the first word of its method, so that it follows when the callee is
    /// compiled or thrown away.
    pub(super) fn call(&mut self, node: Val, target: Target) -> Option<Value> {
        let (method, code) = match target {
            Target::Direct(method) => {
                let method = self.pointer(method);
                (method, self.entry_of(method))
            }
            Target::Virtual(method) => {
                let class = self.receiver_class(node);
                let method = self.load(I64, class, block::VTABLE + 8 * method.slot);
                (method, self.entry_of(method))
            }
            Target::Interface(method) => self.select_interface(node, method),
        };
        let mut registers = vec![method];
        for (slot, &argument) in self.graph[node].args.iter().enumerate() {
            let word = self.word(argument);
            if slot < REGISTER_ARGUMENTS {
                registers.push(word)
            } else {
                self.store_in_thread(stubs::transfer(slot), word)
            }
        }
        let signature = self
            .b
            .import_signature(stubs::method_signature(self.module, registers.len() - 1));
        let call = self.safepoint(node, true, |this| {
            this.b.ins().call_indirect(signature, code, &registers)
        });
        let &[result, status] = self.b.inst_results(call) else {
            unreachable!("a method returns two words")
        };
        self.check_status(node, status, false);
        self.result(node, result)
    }

    fn result(&mut self, node: Val, word: Value) -> Option<Value> {
        Some(self.graph[node].ty)
            .filter(|&ty| ty != Ty::Void)
            .map(|ty| self.unpack(word, ty))
    }

    fn entry_of(&mut self, method: Value) -> Value {
        self.b.ins().load(I64, TRUSTED, method, 0)
    }

    fn receiver_class(&mut self, call: Val) -> Value {
        let receiver = self.arg(call, 0);
        self.load_reference(receiver, layout::CLASS_WORD)
    }

    /// Walks the chain that the receiver's class has for the method's slot. Returns the method to
    /// pass, and its code.
    fn select_interface(&mut self, node: Val, method: MethodRef) -> (Value, Value) {
        let [compare, differs, done] = [false, true, false].map(|cold| self.new_block(cold));
        let (entry, selected) = (
            self.b.append_block_param(compare, I64),
            [(); 2].map(|()| self.b.append_block_param(done, I64)),
        );
        let (class, wanted) = (self.receiver_class(node), self.pointer(method));
        let head = self.load(I64, class, block::INTERFACE_TABLE + 8 * method.slot);
        self.b.ins().jump(compare, &[head.into()]);

        self.b.switch_to_block(compare);
        let key = self.b.ins().load(I64, TRUSTED, entry, InterfaceEntry::KEY);
        let is_other = self.b.ins().icmp(IntCC::NotEqual, key, wanted);
        self.leave_if(is_other, (differs, &[]), false);
        let found = self
            .b
            .ins()
            .load(I64, TRUSTED, entry, InterfaceEntry::TARGET);
        let code = self.entry_of(found);
        self.b.ins().jump(done, &[found.into(), code.into()]);

        self.enter(differs);
        let next = self.b.ins().load(I64, TRUSTED, entry, InterfaceEntry::NEXT);
        let miss = self.long(self.target.stubs.interface_miss as i64);
        self.b.ins().brif(
            next,
            compare,
            &[next.into()],
            done,
            &[wanted.into(), miss.into()],
        );
        self.b.seal_block(compare);
        self.enter(done);
        selected.into()
    }

    /// Calls a C function of words that neither collects nor throws.
    pub(super) fn call_directly(&mut self, function: *const (), args: &[Value]) -> Value {
        let (signature, address) = (
            self.b
                .import_signature(stubs::words(self.module, args.len(), 1)),
            self.long(function as i64),
        );
        let call = self.b.ins().call_indirect(signature, address, args);
        self.b.inst_results(call)[0]
    }

    pub(super) fn routine(&mut self, node: Val, routine: Routine) -> Option<Value> {
        let args = &self.graph[node].args;
        let result = match routine {
            Routine::PureNative(method) | Routine::ReadingNative(method) => {
                for (slot, &argument) in args.iter().enumerate() {
                    let word = self.word(argument);
                    self.store_in_thread(stubs::transfer(slot), word);
                }
                let words = [self.thread(), self.pointer(method)];
                self.call_directly(routines::native as *const (), &words)
            }
            Routine::TryCopy | Routine::Bulk(..) => {
                let mut words = vec![self.thread()];
                words.extend(args.iter().map(|&arg| self.word(arg)));
                let function = match routine {
                    Routine::Bulk(idiom, element) => crate::bulk::routine(idiom, element),
                    _ => routines::try_copy as *const (),
                };
                self.call_directly(function, &words)
            }
            Routine::Kernel {
                index,
                streams,
                element,
            } => {
                let (starts, invariants) = args[1..].split_at(2 * usize::from(streams));
                let mut words = vec![self.word(args[0])];
                for start in starts.chunks(2) {
                    let location = self.place(Place::element(element), start);
                    words.push(self.address(location));
                }
                words.extend(invariants.iter().map(|&invariant| self.word(invariant)));
                words
                    .into_iter()
                    .enumerate()
                    .for_each(|(slot, word)| self.store_in_thread(stubs::transfer(slot), word));
                let thread = self.thread();
                let arguments = self.address((thread, stubs::transfer(0)));
                self.call_directly(
                    self.target.kernels[index as usize] as *const (),
                    &[arguments],
                )
            }
            Routine::Move(element) => {
                let [from, to] = [&args[..2], &args[2..4]].map(|args| {
                    let location = self.place(Place::element(element), args);
                    self.address(location)
                });
                let count = self.word(args[4]);
                let bytes = self.b.ins().ishl_imm_u(count, i64::from(element.shift()));
                self.call_directly(libc::memmove as *const (), &[to, from, bytes])
            }
        };
        self.result(node, result)
    }
}
