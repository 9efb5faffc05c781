//! From the register IR to the assembler's operations, an instruction at a time.
//!
//! An instruction may leave for the runtime at any point before it has changed anything that the
//! program can see. The runtime then runs it from its start.

mod allocation;
mod arithmetic;
mod calls;
mod control;
mod intrinsics;
mod leaves;
mod memory;
mod scope;
mod types;
mod values;

use std::io;

pub use calls::argument_registers;
use dex_format::ir::{Insn, Num, Pc};
use dex_machine::REGISTERS;
use dex_machine::op::{Function, Label, Op, Place, Slot, Test};
use dex_runtime::execution::baseline::{CACHED_REGISTERS, Reason};
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::execution::profile::Site;
use dex_runtime::thread::offsets;
use dex_runtime::{Basic, Method, Value, Vm};
use dex_verifier::defined_reg;
use leaves::Inlining;
use scope::Scope;
use smallvec::SmallVec;
use values::Known;

use crate::Request;
use crate::callback::Stubs;

/// Frames are not probed, so they must be well within the reserve below the stack's limit.
const MAX_REGISTERS: u16 = 8000;
/// Switches may share one large table, so the length of a method does not bound its code.
const MAX_OPS: usize = 1 << 20;

/// A call that the runtime must be able to find by its return address.
pub struct Mark {
    pub after_call: Label,
    pub pc: Pc,
    pub reason: Reason,
}

/// A method, as operations.
pub struct Translation {
    pub function: Function,
    /// The labels of the other instructions follow this one.
    pub first_instruction: Label,
    /// What the registers hold before each instruction.
    pub cached: Vec<[u8; CACHED_REGISTERS]>,
    /// In the order of their code.
    pub marks: Vec<Mark>,
    pub take_over: Option<Label>,
}

/// Code that goes after all the instructions.
enum Aside {
    /// A way to the runtime.
    Exit {
        label: Label,
        pc: Pc,
        reason: Reason,
    },
    /// A jump that first adds to the counts at these addresses.
    Edge {
        label: Label,
        counts: SmallVec<[usize; 2]>,
        to: Label,
    },
}

struct Translator {
    vm: &'static Vm,
    request: Request,
    code: Function,
    asides: Vec<Aside>,
    marks: Vec<Mark>,
    /// The method whose instructions are being translated: the request's, or an inlined one.
    scope: Scope,
    /// Set while that is an inlined one.
    inlining: Option<Inlining>,
    /// The current instruction of the request's own method, and the exits that it has so far.
    own_pc: Pc,
    exits: SmallVec<[(Reason, Label); 3]>,
    known: Known,
    /// Whether control reaches this point from the operation before.
    is_open: bool,
    /// A bit for each cache register that the current instruction is using.
    in_use: u8,
    /// The cache register that was taken longest ago.
    oldest: usize,
    /// Leads to the stub that calls the runtime.
    callback: Label,
    /// Returns with an exception.
    unwind: Label,
}

pub fn translate(vm: &'static Vm, stubs: &Stubs, request: Request) -> io::Result<Translation> {
    let method = request.method;
    let Some(body) = method.verified_body() else {
        return Err(io::Error::other("it has not been verified"));
    };
    let registers = body.code.registers;
    if registers > MAX_REGISTERS {
        return Err(io::Error::other(format!(
            "it is too large: {registers} registers"
        )));
    }
    let length = body.code.insns.len();
    let mut code = Function::default();
    code.ops.reserve(8 * length + 16);
    code.slots = registers;
    // The last register lies just below the frame pointer, so they ascend as the interpreter's do.
    let slots = (0..registers).rev().map(Slot).collect();
    let scope = Scope::new(&mut code, method, body, slots, registers);
    let translator = Translator {
        vm,
        request,
        callback: code.label(),
        unwind: code.label(),
        code,
        asides: Vec::with_capacity(length),
        marks: Vec::with_capacity(length),
        scope,
        inlining: None,
        own_pc: Pc(0),
        exits: SmallVec::new(),
        known: Known::NOTHING,
        is_open: true,
        in_use: 0,
        oldest: 0,
    };
    translator.run(stubs)
}

impl Translator {
    fn run(mut self, stubs: &Stubs) -> io::Result<Translation> {
        let body = self.scope.body;
        let always_known = self.enter();
        let mut cached = Vec::with_capacity(body.code.insns.len());
        for pc in (0..body.code.insns.len() as u32).map(Pc) {
            self.own_pc = pc;
            self.exits.clear();
            self.arrive(pc, always_known);
            cached.push(self.known.cached);
            if !body.typing.is_reachable(pc) {
                continue;
            }
            self.is_open = true;
            if self.scope.shapes[pc.index()].starts_loop {
                self.count_trip();
            }
            self.instruction();
            if self.code.ops.len() > MAX_OPS {
                return Err(io::Error::other(format!(
                    "it is too large: over {MAX_OPS} operations"
                )));
            }
        }
        let take_over = self.scope.has_loop.then(|| self.take_over());
        self.finish(stubs);
        Ok(Translation {
            function: self.code,
            first_instruction: self.scope.first_label,
            cached,
            marks: self.marks,
            take_over,
        })
    }

    /// Makes the frame, and returns what holds throughout the method.
    fn enter(&mut self) -> Known {
        let method = self.scope.method;
        self.code.push(Op::Enter);
        let mut always_known = Known::NOTHING;
        for (position, register) in self.scope.parameter_registers().enumerate() {
            let slot = self.scope.slot(register);
            match REGISTERS.arguments.get(1 + position) {
                Some(&argument) => self.adopt(slot, argument),
                None => {
                    let value = REGISTERS.scratch[0];
                    self.code
                        .load(Basic::Long, value, Place::transfer(position));
                    self.code.store(Basic::Long, Place::Slot(slot), value);
                }
            }
            if position == 0 && !method.is_static() {
                self.known.learn_not_null(slot);
                if !self.scope.writes(register) {
                    always_known.learn_not_null(slot);
                }
            }
        }
        let exit = self.exit(Reason::Entry);
        let countdown = Place::At(REGISTERS.arguments[0], Method::COUNTDOWN);
        if self.scope.has_loop {
            self.code
                .push(Op::Count(self.scope.profile.calls().address()));
        }
        self.code.push(Op::CheckStack(exit));
        self.code.push(Op::CountDown(countdown, exit));
        always_known
    }

    fn count_trip(&mut self) {
        let exit = self.exit(Reason::Loop);
        let countdown = Place::Fixed(self.scope.method.countdown.as_ptr() as usize);
        let poll = Place::in_thread(offsets::POLL);
        self.code.push(Op::CountDown(countdown, exit));
        self.code
            .branch_on_memory(Test::NotEqual, Num::Int, poll, 0, exit);
    }

    /// Adds the way in for the interpreter: a frame, which the runtime fills.
    fn take_over(&mut self) -> Label {
        let entry = self.code.label();
        self.code.push(Op::Bind(entry));
        self.code.push(Op::Enter);
        self.call_runtime(Pc(0), Reason::TakeOver);
        entry
    }

    fn finish(&mut self, stubs: &Stubs) {
        for aside in std::mem::take(&mut self.asides) {
            match aside {
                Aside::Exit { label, pc, reason } => {
                    self.code.push(Op::Bind(label));
                    self.call_runtime(pc, reason);
                }
                Aside::Edge { label, counts, to } => {
                    self.code.push(Op::Bind(label));
                    self.code.ops.extend(counts.into_iter().map(Op::Count));
                    self.code.push(Op::Jump(to));
                }
            }
        }
        self.code.push(Op::Bind(self.unwind));
        self.code.constant(REGISTERS.status, Outcome::THREW);
        self.code.push(Op::Return);

        let address = REGISTERS.scratch[0];
        self.code.push(Op::Bind(self.callback));
        self.code.constant(address, stubs.callback as u64);
        self.code.push(Op::JumpTo(address));
    }

    fn instruction(&mut self) {
        self.in_use = 0;
        let Scope { body, pc, .. } = self.scope;
        // Only the runtime makes the checks that the verifier has left to run time.
        if !body.typing.guards_at(pc).is_empty() {
            return self.leave(Reason::Rare);
        }
        if self.try_instruction(self.scope.insn()).is_none() {
            self.leave(Reason::Unforeseen);
        }
    }

    /// `None` means that the instruction names something that has not been resolved, or has never
    /// run. Nothing has then been added.
    fn try_instruction(&mut self, insn: &'static Insn) -> Option<()> {
        match *insn {
            // The call or the throw before these two has done their work.
            Insn::Nop | Insn::MoveResult { .. } | Insn::MoveException { .. } => {}
            Insn::Move { dst, src, .. } => self.copy(self.scope.slot(dst), self.scope.slot(src)),
            Insn::Const { dst, value } => self.constant(dst, Value::from(value)),
            Insn::ConstWide { dst, value } => self.constant(dst, Value::from(value)),
            Insn::ConstString { dst, string } => self.string_constant(dst, string)?,
            Insn::ConstClass { dst, ty } => self.class_constant(dst, ty)?,
            Insn::ConstMethodHandle { dst, .. } | Insn::ConstMethodType { dst, .. } => {
                self.linked_constant(dst)?
            }
            Insn::Unary { op, dst, src } => self.unary(op, dst, src),
            Insn::Binary { op, ty, dst, a, b } => self.binary(op, ty, dst, a, b),
            Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            } => self.binary_literal(op, dst, a, literal),
            Insn::Cmp { op, dst, a, b } => self.compare(op, dst, a, b),
            Insn::ReturnVoid => self.return_from(None),
            Insn::Return { src, .. } => self.return_from(Some(src)),
            Insn::Goto { target } => self.go_to(target),
            Insn::If { cond, a, b, target } => self.branch(cond, a, Some(b), target),
            Insn::IfZero { cond, a, target } => self.branch(cond, a, None, target),
            Insn::Switch { key, ref cases } => self.switch(key, cases),
            Insn::MonitorEnter { object } => self.monitor(object, true),
            Insn::MonitorExit { object } => self.monitor(object, false),
            Insn::CheckCast { object, ty } => self.check_cast(object, ty)?,
            Insn::InstanceOf { dst, object, ty } => self.instance_of(dst, object, ty)?,
            Insn::NewInstance { dst, ty } => self.new_instance(dst, ty)?,
            Insn::NewArray { dst, length, ty } => self.new_array(dst, length, ty)?,
            Insn::FilledNewArray { ty, ref args } => self.filled_array(ty, args)?,
            Insn::ArrayLength { dst, array } => self.array_length(dst, array),
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => self.array_get(access, dst, array, index),
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => self.array_put(access, src, array, index)?,
            Insn::InstanceGet {
                dst, object, field, ..
            } => self.get_field(dst, Some(object), field)?,
            Insn::InstancePut {
                src, object, field, ..
            } => self.put_field(src, Some(object), field)?,
            Insn::StaticGet { dst, field, .. } => self.get_field(dst, None, field)?,
            Insn::StaticPut { src, field, .. } => self.put_field(src, None, field)?,
            Insn::Invoke {
                kind,
                method,
                ref args,
            } => self.invoke(kind, method, args)?,
            Insn::InvokePolymorphic { ref args, .. } => self.invoke_linked(args, true)?,
            Insn::InvokeCustom { ref args, .. } => self.invoke_linked(args, false)?,
            Insn::FillArrayData { .. } | Insn::Throw { .. } | Insn::Unreachable => {
                self.leave(Reason::Rare)
            }
        }
        Some(())
    }

    fn site(&self) -> Site<'static> {
        self.scope.profile.site(self.scope.pc)
    }

    /// Where to jump, to have the runtime see to the current instruction. In an inlined method that
    /// is the call of it.
    fn exit(&mut self, reason: Reason) -> Label {
        if let Some(inlining) = &mut self.inlining {
            let may_prune = self.request.prunes_callees || reason != Reason::Unforeseen;
            inlining.has_failed |= inlining.has_had_effect || !may_prune;
        }
        if let Some(&(_, label)) = self.exits.iter().find(|(other, _)| *other == reason) {
            return label;
        }
        let label = self.code.label();
        let pc = self.own_pc;
        self.exits.push((reason, label));
        self.asides.push(Aside::Exit { label, pc, reason });
        label
    }

    /// Leaves the current instruction to the runtime, whenever it runs.
    fn leave(&mut self, reason: Reason) {
        if self.refuse_if_inlining() {
            return;
        }
        self.call_runtime(self.own_pc, reason);
        let insn = self.scope.insn();
        self.known.forget_registers();
        let written = defined_reg(insn).map(|(register, _)| self.scope.slot(register));
        if let Some(slot) = written.or(self.scope.result_slot()) {
            self.known.forget(slot);
        }
        self.is_open = insn.falls_through();
    }

    /// The runtime answers with the address at which to go on.
    fn call_runtime(&mut self, pc: Pc, reason: Reason) {
        self.code.push(Op::Call(self.callback));
        self.mark(pc, reason);
        self.code.push(Op::JumpTo(REGISTERS.result));
    }

    /// Describes the call that has just been added.
    fn mark(&mut self, pc: Pc, reason: Reason) {
        let after_call = self.code.label();
        self.code.push(Op::Bind(after_call));
        self.marks.push(Mark {
            after_call,
            pc,
            reason,
        });
    }
}
