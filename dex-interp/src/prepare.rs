//! From a verified body to operations.

use std::sync::atomic::{AtomicU64, Ordering};

use dex_format::descriptor;
use dex_format::ir::{BinOp, Insn, InvokeKind, Pc, Reg};
use dex_runtime::class::{Body, verify};
use dex_runtime::execution::profile::Profile;
use dex_runtime::thread::stack::Frame;
use dex_runtime::{Basic, JResult, MethodRef, Thread, Value};
use smallvec::SmallVec;

use crate::op::{ArgumentMove, OpKind, PreparedCall, PreparedOp};

/// A method, ready to be interpreted.
pub struct Prepared {
    pub method: MethodRef,
    pub body: &'static Body,
    /// The body's profile, in a VM that keeps them.
    pub profile: Option<&'static Profile>,
    /// One for each instruction.
    pub ops: Box<[PreparedOp]>,
    /// The size of a frame: its header, its registers, and one more for results that nobody wants.
    pub frame_bytes: usize,
    /// The register of the first argument.
    pub first_argument: usize,
    /// What the calls' operands point into.
    _sites: Vec<PreparedCall>,
}

impl Prepared {
    /// The prepared form of a method, if it has been interpreted before.
    #[inline(always)]
    pub fn of(method: MethodRef) -> Option<&'static Prepared> {
        // SAFETY: only `make` writes this word, with the address of a `Prepared` that the arena
        // keeps.
        unsafe { (method.interpreted() as *const Prepared).as_ref() }
    }

    /// Prepares a method. If that takes verifying it, objects may move.
    pub fn make(thread: &Thread, method: MethodRef) -> JResult<&'static Prepared> {
        if let Some(prepared) = Prepared::of(method) {
            return Ok(prepared);
        }
        let body = verify::body(thread, method)?;
        let profile = thread.vm.tiering.get().map(|_| body.profile());
        let prepared = thread.vm.arena.keep(translate(method, body, profile));
        if let Some(tiering) = thread.vm.tiering.get() {
            let countdown = tiering.first_countdown(method);
            method.countdown.store(countdown, Ordering::Relaxed);
        }
        let address = std::ptr::from_ref(prepared) as usize;
        // SAFETY: this is the interpreter, and the arena keeps what is at the address.
        unsafe { method.offer_interpreted(address) };
        Ok(Prepared::of(method).unwrap_or(prepared))
    }

    /// The instruction whose operation is at this address.
    #[inline(always)]
    pub fn pc_at(&self, address: usize) -> Pc {
        Pc(((address - self.ops.as_ptr() as usize) / size_of::<PreparedOp>()) as u32)
    }
}

fn translate(
    method: MethodRef,
    body: &'static Body,
    profile: Option<&'static Profile>,
) -> Prepared {
    let code = &body.code;
    // Only the instructions that the verifier reached are known to be well-formed.
    let verified_insn = |pc: Pc| {
        if body.typing.is_reachable(pc) {
            &code.insns[pc.index()]
        } else {
            &Insn::Unreachable
        }
    };
    let pcs = (0..code.insns.len() as u32).map(Pc);

    // The operations hold the addresses of the sites, so this vector must not grow afterwards.
    let mut sites = Vec::new();
    for pc in pcs.clone() {
        if let Some(mut site) = call_site(method, verified_insn(pc)) {
            site.receivers = profile.and_then(|profile| profile.site(pc).class_counts());
            sites.push(site);
        }
    }
    let mut selector = OpSelector {
        insns: &code.insns,
        spare: Reg(code.registers),
        is_constructor: method.is_constructor(),
        sites: sites.iter(),
    };
    let mut ops = Vec::with_capacity(code.insns.len());
    for pc in pcs {
        ops.push(selector.op(pc, verified_insn(pc)));
    }
    // Only the slow path makes the checks that the verifier has left to run time.
    for guard in body.typing.guards() {
        ops[guard.pc.index()].kind = OpKind::Slow;
    }
    Prepared {
        method,
        body,
        profile,
        ops: ops.into(),
        frame_bytes: size_of::<Frame>() + (usize::from(code.registers) + 1) * size_of::<Value>(),
        first_argument: usize::from(code.registers - code.ins),
        _sites: sites,
    }
}

/// The site for an instruction, if it is a call.
fn call_site(method: MethodRef, insn: &Insn) -> Option<PreparedCall> {
    let unit = &method.pool().unit;
    let site = match insn {
        Insn::Invoke { kind, method, args } => {
            let signature = unit.method(*method).map(|method| method.signature);
            new_call_site(args, *kind != InvokeKind::Static, signature)
        }
        Insn::InvokePolymorphic { proto, args, .. } => {
            new_call_site(args, true, unit.signature(*proto))
        }
        Insn::InvokeCustom { site, args } => {
            let proto = unit.call_site(*site).map(|site| site.proto);
            new_call_site(args, false, proto.and_then(|proto| unit.signature(proto)))
        }
        _ => return None,
    };
    Some(site)
}

/// A wide value lies whole in the first register of its pair, so each argument takes one move.
fn new_call_site(
    args: &[Reg],
    has_receiver: bool,
    signature: dex_format::Result<&str>,
) -> PreparedCall {
    let signature = signature.expect("the verifier has read it");
    let receiver = has_receiver.then_some(Basic::Object);
    let parameters = descriptor::parameters(signature).map(Basic::of);
    let mut arguments = SmallVec::new();
    let mut word = 0;
    for ty in receiver.into_iter().chain(parameters) {
        arguments.push(ArgumentMove {
            from: args[usize::from(word)].0,
            to: word,
        });
        word += 1 + u16::from(ty.is_wide());
    }
    PreparedCall::new(arguments)
}

struct OpSelector<'a> {
    insns: &'a [Insn],
    /// The extra register of the frame, for results that nobody wants.
    spare: Reg,
    is_constructor: bool,
    /// The sites of the calls that are still to come, in order.
    sites: std::slice::Iter<'a, PreparedCall>,
}

impl OpSelector<'_> {
    fn op(&mut self, pc: Pc, insn: &Insn) -> PreparedOp {
        const NONE: Reg = Reg(0);
        let op = |kind, a: Reg, b: Reg, c: Reg, operand: u64| PreparedOp {
            kind,
            a: a.0,
            b: b.0,
            c: c.0,
            operand: AtomicU64::new(operand),
        };
        let distance = |target: Pc| {
            let ops = i64::from(target.0) - i64::from(pc.0);
            (ops * size_of::<PreparedOp>() as i64) as u64
        };
        let next = self.insns.get(pc.index() + 1);
        // An operation writes its own result, and then steps over the `move-result`.
        let with_result = |kind, b: Reg, operand: u64| match next {
            Some(&Insn::MoveResult { dst, .. }) => PreparedOp {
                c: 2,
                ..op(kind, dst, b, NONE, operand)
            },
            _ => PreparedOp {
                c: 1,
                ..op(kind, self.spare, b, NONE, operand)
            },
        };
        let mut call = |kind, receiver: Option<&Reg>| {
            let site = self.sites.next().expect("each call has a site");
            let address = std::ptr::from_ref(site) as u64;
            with_result(kind, receiver.copied().unwrap_or(NONE), address)
        };
        match *insn {
            Insn::Nop => op(OpKind::Nop, NONE, NONE, NONE, 0),
            Insn::Move { dst, src, .. } => op(OpKind::Move, dst, src, NONE, 0),
            Insn::ReturnVoid if self.is_constructor => {
                op(OpKind::ReturnConstructed, self.spare, NONE, NONE, 0)
            }
            Insn::ReturnVoid => op(OpKind::Return, self.spare, NONE, NONE, 0),
            Insn::Return { src, .. } => op(OpKind::Return, src, NONE, NONE, 0),
            Insn::Const { dst, value } => op(OpKind::Const, dst, NONE, NONE, Value::from(value).0),
            Insn::ConstWide { dst, value } => op(OpKind::Const, dst, NONE, NONE, value as u64),
            Insn::ConstString { dst, .. }
            | Insn::ConstClass { dst, .. }
            | Insn::ConstMethodHandle { dst, .. }
            | Insn::ConstMethodType { dst, .. } => op(OpKind::ConstObject, dst, NONE, NONE, 0),
            Insn::MonitorEnter { object } => op(OpKind::MonitorEnter, object, NONE, NONE, 0),
            Insn::MonitorExit { object } => op(OpKind::MonitorExit, object, NONE, NONE, 0),
            Insn::CheckCast { object, .. } => op(OpKind::CheckCast, NONE, object, NONE, 0),
            Insn::InstanceOf { dst, object, .. } => op(OpKind::InstanceOf, dst, object, NONE, 0),
            Insn::ArrayLength { dst, array } => op(OpKind::ArrayLength, dst, array, NONE, 0),
            Insn::NewInstance { dst, .. } => op(OpKind::NewInstance, dst, NONE, NONE, 0),
            Insn::NewArray { dst, length, .. } => op(OpKind::NewArray, dst, length, NONE, 0),
            Insn::FilledNewArray { .. } => with_result(OpKind::Slow, NONE, 0),
            Insn::Goto { target } => op(OpKind::Goto, NONE, NONE, NONE, distance(target)),
            Insn::Switch { key, .. } => op(OpKind::Switch, key, NONE, NONE, 0),
            Insn::Cmp { op: how, dst, a, b } => op(OpKind::compare(how), dst, a, b, 0),
            Insn::If { cond, a, b, target } => {
                op(OpKind::branch(cond), a, b, NONE, distance(target))
            }
            Insn::IfZero { cond, a, target } => {
                op(OpKind::branch_zero(cond), a, NONE, NONE, distance(target))
            }
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => op(OpKind::accesses(access).array_get, dst, array, index, 0),
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => op(OpKind::accesses(access).array_put, src, array, index, 0),
            Insn::InstanceGet {
                access,
                dst,
                object,
                ..
            } => op(OpKind::accesses(access).instance_get, dst, object, NONE, 0),
            Insn::InstancePut {
                access,
                src,
                object,
                ..
            } => op(OpKind::accesses(access).instance_put, src, object, NONE, 0),
            Insn::StaticGet { access, dst, .. } => {
                op(OpKind::accesses(access).static_get, dst, NONE, NONE, 0)
            }
            Insn::StaticPut { access, src, .. } => {
                op(OpKind::accesses(access).static_put, src, NONE, NONE, 0)
            }
            Insn::Invoke {
                kind: InvokeKind::Static,
                ..
            }
            | Insn::InvokeCustom { .. } => call(OpKind::InvokeStatic, None),
            Insn::Invoke { ref args, .. } | Insn::InvokePolymorphic { ref args, .. } => {
                call(OpKind::InvokeInstance, args.first())
            }
            Insn::Unary { op: how, dst, src } => op(OpKind::unary(how), dst, src, NONE, 0),
            Insn::Binary {
                op: how,
                ty,
                dst,
                a,
                b,
            } => op(OpKind::binary(how, ty), dst, a, b, 0),
            Insn::BinaryLit {
                op: how,
                dst,
                a,
                literal,
            } => {
                let ends_loop = how == BinOp::Add && matches!(next, Some(Insn::Goto { .. }));
                let kind = if ends_loop {
                    OpKind::AddLitGoto
                } else {
                    OpKind::literal(how)
                };
                op(kind, dst, a, NONE, Value::from(literal).0)
            }
            // The two moves are done by the call or the throw before them, and never run.
            Insn::MoveResult { .. }
            | Insn::MoveException { .. }
            | Insn::FillArrayData { .. }
            | Insn::Throw { .. }
            | Insn::Unreachable => op(OpKind::Slow, NONE, NONE, NONE, 0),
        }
    }
}
