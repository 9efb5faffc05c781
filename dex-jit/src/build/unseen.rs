//! Exceptions that nothing looks at, which are never built.
//!
//! ```text
//! try { x = a[i]; }                          if (a != null && i is within a) x = a[i];
//! catch (RuntimeException e) { x = 0; }  =>  else x = 0;
//! ```
//!
//! This needs the exception's class, and a handler for it, in this method or one that it is inlined
//! into, that has run before and never reads its register. It covers the faults of instructions,
//! and `throw new` of a class whose constructors do nothing of their own.

use dex_format::ir::{Insn, InvokeKind, Pc};
use dex_runtime::class::Body;
use dex_runtime::{ClassRef, MethodRef};

use super::{Builder, Thrown};
use crate::ssa::{Op, Ty, Val};

/// The most constructors that may call one another.
const MAX_CONSTRUCTORS: usize = 8;

/// What a method does with an exception.
enum Reception {
    Catches(Pc),
    PassesOn,
    /// The class of a handler has not been resolved.
    Unknown,
}

fn reception(method: MethodRef, body: &Body, pc: Pc, class: ClassRef) -> Reception {
    for handler in body.code.handlers_at(pc) {
        let Some(ty) = handler.ty else {
            return Reception::Catches(handler.target);
        };
        match method.resolved_type(ty) {
            Some(caught) if class.is_subtype_of(caught) => {
                return Reception::Catches(handler.target);
            }
            Some(_) => {}
            None => return Reception::Unknown,
        }
    }
    Reception::PassesOn
}

/// Whether a handler does anything with its exception but move it from register to register.
fn reads_exception(body: &Body, handler: Pc) -> bool {
    let code = &body.code;
    let is_live = |register, pc| body.liveness().live_at(code, pc).contains(register);
    let Insn::MoveException { dst: mut holder } = code.insns[handler.index()] else {
        return false;
    };
    let mut pc = handler.next();
    while is_live(holder, pc) {
        match code.insns[pc.index()] {
            Insn::Move { dst, src, .. } if src == holder && !is_live(src, pc.next()) => {
                holder = dst
            }
            _ => return true,
        }
        pc = pc.next();
    }
    false
}

/// Whether a constructor of an exception only hands constants and its arguments to `Throwable`.
fn only_forwards(mut constructor: MethodRef, throwable: ClassRef) -> bool {
    for _ in 0..MAX_CONSTRUCTORS {
        if constructor.is_native() || !constructor.is_constructor() {
            return false;
        }
        if constructor.class() == throwable {
            // This one calls the `toString` of its cause.
            return constructor.signature != "(Ljava/lang/Throwable;)V";
        }
        match only_callee(constructor) {
            Some(next) => constructor = next,
            None => return false,
        }
    }
    false
}

/// What a method calls, if it does nothing but one direct call.
fn only_callee(method: MethodRef) -> Option<MethodRef> {
    let mut callee = None;
    for insn in &method.verified_body()?.code.insns {
        match *insn {
            Insn::Nop | Insn::Move { .. } | Insn::ReturnVoid => {}
            Insn::Const { .. } | Insn::ConstWide { .. } | Insn::ConstString { .. } => {}
            Insn::Invoke {
                kind: InvokeKind::Direct,
                method: index,
                ..
            } if callee.is_none() => {
                callee = Some(method.resolved_call(index, InvokeKind::Direct)?.method());
            }
            _ => return None,
        }
    }
    callee
}

/// Whether a class replaces the method that `Throwable`'s constructors call.
fn fills_in_own_trace(class: ClassRef, throwable: ClassRef) -> bool {
    let mut subclasses = class.ancestry().take_while(|&class| class != throwable);
    subclasses.any(|class| {
        let mut methods = class.methods.iter();
        methods.any(|method| method.name == "fillInStackTrace")
    })
}

impl Builder<'_, '_> {
    /// Whether an exception of exactly this class, thrown here, would be caught and not looked at.
    pub(super) fn would_go_unseen(&self, class: ClassRef) -> bool {
        let callers = self.callers.iter().flat_map(|state| state.frames.iter());
        let places = callers.map(|frame| (frame.method, frame.pc));
        for (method, pc) in places.chain([(self.method, self.pc)]).rev() {
            let body = method.verified_body().expect("it is being compiled");
            match reception(method, body, pc, class) {
                Reception::Catches(handler) => {
                    let has_run = body.profile().site(handler).arrivals().get() > 0;
                    return has_run && !reads_exception(body, handler);
                }
                Reception::PassesOn => {}
                Reception::Unknown => return false,
            }
        }
        false
    }

    /// Ends the current block by throwing an exception that [would go
    /// unseen](Self::would_go_unseen).
    pub(super) fn throw_unseen(&mut self, class: ClassRef) {
        self.checkpoint = None;
        match reception(self.method, self.body, self.pc, class) {
            Reception::Catches(handler) => {
                let stand_in = self.push(Op::Unbuilt, Ty::Ref, &[]);
                self.go_to_handler(handler, stand_in);
            }
            Reception::PassesOn => self.ends.throws.push((self.block, Thrown::Unseen(class))),
            Reception::Unknown => unreachable!("a class that was resolved stays so"),
        }
        self.close();
    }

    /// The class of the exception that the current call constructs, if the next instruction throws
    /// it and both may be left out.
    pub(super) fn needless_exception(&self, callee: MethodRef, args: &[Val]) -> Option<ClassRef> {
        let code = &self.body.code;
        let Insn::Throw { exception } = code.insns[self.pc.index() + 1] else {
            return None;
        };
        let object = self.registers[exception.index()];
        let Op::New(class) = self.shared.graph[object].op else {
            return None;
        };
        // A handler of the call cannot use the object, which the verifier knows as not initialised.
        let has_same_handlers = code.handlers_at(self.pc) == code.handlers_at(self.pc.next());
        let throwable = self.shared.vm.known().throwable;
        let is_plain = !class.is_finalizable
            && only_forwards(callee, throwable)
            && !fills_in_own_trace(class, throwable);
        let is_thrown = args.first() == Some(&object) && has_same_handlers;
        (self.is_open && is_thrown && is_plain && self.would_go_unseen(class)).then_some(class)
    }
}
