//! From a verified body to operations.

use std::sync::atomic::{AtomicU64, Ordering};

use dex_format::descriptor;
use dex_format::ir::{BinOp, Insn, InvokeKind, Pc, Reg};
use dex_runtime::class::Body;
use dex_runtime::stack::Frame;
use dex_runtime::{Basic, JResult, MethodRef, Thread, Value};

use crate::op::{Argument, CallSite, Code, Op};

/// A method, ready to be interpreted.
pub struct Prepared {
    pub method: MethodRef,
    pub body: &'static Body,
    /// One for each instruction.
    pub ops: Box<[Op]>,
    /// The size of a frame: its header, its registers, and one more for results that nobody wants.
    pub frame_bytes: usize,
    /// The register of the first argument.
    pub first_argument: usize,
    /// What the calls' operands point into.
    _sites: Vec<CallSite>,
}

impl Prepared {
    /// The prepared form of a method, if it has been interpreted before.
    #[inline(always)]
    pub fn of(method: MethodRef) -> Option<&'static Prepared> {
        // SAFETY: only `make` writes this word, with the address of a `Prepared` that the arena
        // keeps.
        unsafe { (method.interpreted.load(Ordering::Acquire) as *const Prepared).as_ref() }
    }

    /// Prepares a method. If that takes verifying it, objects may move.
    pub fn make(thread: &Thread, method: MethodRef) -> JResult<&'static Prepared> {
        if let Some(prepared) = Prepared::of(method) {
            return Ok(prepared);
        }
        let prepared = thread
            .vm
            .arena
            .keep(translate(method, thread.body(method)?));
        if let Some(tiering) = thread.vm.tiering.get() {
            method
                .countdown
                .store(tiering.first_countdown(method), Ordering::Relaxed);
        }
        let address = std::ptr::from_ref(prepared) as usize;
        // Of threads that race, all go on with the first one's.
        let _ =
            method
                .interpreted
                .compare_exchange(0, address, Ordering::AcqRel, Ordering::Acquire);
        Ok(Prepared::of(method).unwrap_or(prepared))
    }

    /// The instruction whose operation is at this address.
    #[inline(always)]
    pub fn pc_at(&self, address: usize) -> Pc {
        Pc(((address - self.ops.as_ptr() as usize) / size_of::<Op>()) as u32)
    }
}

fn translate(method: MethodRef, body: &'static Body) -> Prepared {
    let code = &body.code;
    // Only the instructions that the verifier reached are known to be well-formed.
    let reachable = || {
        (0..)
            .map(Pc)
            .zip(&code.insns)
            .map(|(pc, insn)| (pc, body.typing.is_reachable(pc).then_some(insn)))
    };
    let sites: Vec<CallSite> = reachable()
        .filter_map(|(_, insn)| call_site(method, insn?))
        .collect();
    let mut translator = Translator {
        insns: &code.insns,
        spare: Reg(code.registers),
        is_constructor: method.is_constructor(),
        sites: sites.iter(),
    };
    let mut ops: Box<[Op]> = reachable()
        .map(|(pc, insn)| translator.op(pc, insn.unwrap_or(&Insn::Unreachable)))
        .collect();
    body.typing
        .guards()
        .iter()
        .for_each(|guard| ops[guard.pc.index()].code = Code::Slow);
    Prepared {
        method,
        body,
        ops,
        frame_bytes: size_of::<Frame>() + (usize::from(code.registers) + 1) * size_of::<Value>(),
        first_argument: usize::from(code.registers - code.ins),
        _sites: sites,
    }
}

fn call_site(method: MethodRef, insn: &Insn) -> Option<CallSite> {
    let unit = &method.pool().unit;
    let (args, has_receiver, signature) = match insn {
        Insn::Invoke { kind, method, args } => (
            args,
            *kind != InvokeKind::Static,
            unit.method(*method).map(|m| m.signature),
        ),
        Insn::InvokePolymorphic { proto, args, .. } => (args, true, unit.signature(*proto)),
        Insn::InvokeCustom { site, args } => (
            args,
            false,
            unit.call_site(*site)
                .and_then(|site| unit.signature(site.proto)),
        ),
        _ => return None,
    };
    let parameters =
        descriptor::parameters(signature.expect("the verifier has read it")).map(Basic::of);
    let mut word = 0;
    let arguments = has_receiver
        .then_some(Basic::Object)
        .into_iter()
        .chain(parameters)
        .map(|ty| {
            let argument = Argument {
                from: args[usize::from(word)].0,
                to: word,
            };
            word += 1 + u16::from(ty.is_wide());
            argument
        });
    Some(CallSite::new(arguments.collect()))
}

struct Translator<'a> {
    insns: &'a [Insn],
    spare: Reg,
    is_constructor: bool,
    sites: std::slice::Iter<'a, CallSite>,
}

impl Translator<'_> {
    fn op(&mut self, pc: Pc, insn: &Insn) -> Op {
        const NONE: Reg = Reg(0);
        let op = |code, a: Reg, b: Reg, c: Reg, operand: u64| Op {
            code,
            a: a.0,
            b: b.0,
            c: c.0,
            operand: AtomicU64::new(operand),
        };
        let distance =
            |target: Pc| ((i64::from(target.0) - i64::from(pc.0)) * size_of::<Op>() as i64) as u64;
        let next = self.insns.get(pc.index() + 1);
        let (result, advance) = match next {
            Some(Insn::MoveResult { dst, .. }) => (*dst, Reg(2)),
            _ => (self.spare, Reg(1)),
        };
        let mut call = |code, receiver: Option<&Reg>| {
            let site = self.sites.next().expect("each call has a site");
            op(
                code,
                result,
                receiver.copied().unwrap_or(NONE),
                advance,
                std::ptr::from_ref(site) as u64,
            )
        };
        match *insn {
            Insn::Nop => op(Code::Nop, NONE, NONE, NONE, 0),
            Insn::Move { dst, src, .. } => op(Code::Move, dst, src, NONE, 0),
            Insn::ReturnVoid if self.is_constructor => {
                op(Code::ReturnConstructed, self.spare, NONE, NONE, 0)
            }
            Insn::ReturnVoid => op(Code::Return, self.spare, NONE, NONE, 0),
            Insn::Return { src, .. } => op(Code::Return, src, NONE, NONE, 0),
            Insn::Const { dst, value } => op(Code::Const, dst, NONE, NONE, Value::from(value).0),
            Insn::ConstWide { dst, value } => op(Code::Const, dst, NONE, NONE, value as u64),
            Insn::ConstString { dst, .. }
            | Insn::ConstClass { dst, .. }
            | Insn::ConstMethodHandle { dst, .. }
            | Insn::ConstMethodType { dst, .. } => op(Code::ConstObject, dst, NONE, NONE, 0),
            Insn::MonitorEnter { object } => op(Code::MonitorEnter, object, NONE, NONE, 0),
            Insn::MonitorExit { object } => op(Code::MonitorExit, object, NONE, NONE, 0),
            Insn::CheckCast { object, .. } => op(Code::CheckCast, NONE, object, NONE, 0),
            Insn::InstanceOf { dst, object, .. } => op(Code::InstanceOf, dst, object, NONE, 0),
            Insn::ArrayLength { dst, array } => op(Code::ArrayLength, dst, array, NONE, 0),
            Insn::NewInstance { dst, .. } => op(Code::NewInstance, dst, NONE, NONE, 0),
            Insn::NewArray { dst, length, .. } => op(Code::NewArray, dst, length, NONE, 0),
            Insn::FilledNewArray { .. } => op(Code::Slow, result, NONE, advance, 0),
            Insn::Goto { target } => op(Code::Goto, NONE, NONE, NONE, distance(target)),
            Insn::Switch { key, .. } => op(Code::Switch, key, NONE, NONE, 0),
            Insn::Cmp { op: how, dst, a, b } => op(Code::compare(how), dst, a, b, 0),
            Insn::If { cond, a, b, target } => {
                op(Code::branch(cond)[0], a, b, NONE, distance(target))
            }
            Insn::IfZero { cond, a, target } => {
                op(Code::branch(cond)[1], a, NONE, NONE, distance(target))
            }
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => op(Code::accesses(access)[0], dst, array, index, 0),
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => op(Code::accesses(access)[1], src, array, index, 0),
            Insn::InstanceGet {
                access,
                dst,
                object,
                ..
            } => op(Code::accesses(access)[2], dst, object, NONE, 0),
            Insn::InstancePut {
                access,
                src,
                object,
                ..
            } => op(Code::accesses(access)[3], src, object, NONE, 0),
            Insn::StaticGet { access, dst, .. } => {
                op(Code::accesses(access)[4], dst, NONE, NONE, 0)
            }
            Insn::StaticPut { access, src, .. } => {
                op(Code::accesses(access)[5], src, NONE, NONE, 0)
            }
            Insn::Invoke {
                kind: InvokeKind::Static,
                ..
            }
            | Insn::InvokeCustom { .. } => call(Code::InvokeStatic, None),
            Insn::Invoke { ref args, .. } | Insn::InvokePolymorphic { ref args, .. } => {
                call(Code::InvokeInstance, args.first())
            }
            Insn::Unary { op: how, dst, src } => op(Code::unary(how), dst, src, NONE, 0),
            Insn::Binary {
                op: how,
                ty,
                dst,
                a,
                b,
            } => op(Code::binary(how, ty), dst, a, b, 0),
            Insn::BinaryLit {
                op: how,
                dst,
                a,
                literal,
            } => {
                let ends_loop = how == BinOp::Add && matches!(next, Some(Insn::Goto { .. }));
                op(
                    if ends_loop {
                        Code::AddLitGoto
                    } else {
                        Code::literal(how)
                    },
                    dst,
                    a,
                    NONE,
                    Value::from(literal).0,
                )
            }
            // The two moves are done by the call or the throw before them, and never run.
            Insn::MoveResult { .. }
            | Insn::MoveException { .. }
            | Insn::FillArrayData { .. }
            | Insn::Throw { .. }
            | Insn::Unreachable => op(Code::Slow, NONE, NONE, NONE, 0),
        }
    }
}
