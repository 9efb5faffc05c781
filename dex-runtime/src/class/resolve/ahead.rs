//! Resolving what a method names before it runs, for a compilation that cannot wait for the
//! interpreter to.
//!
//! Nothing that a program can see happens: no initialiser runs, no string is interned, no loader
//! written in Java is asked, and errors are dropped, to be raised again by the instruction that
//! needs the name.

use dex_format::ir::{Insn, Pc};

use crate::class::{CallTarget, ClassRef, MethodRef, init, resolve, verify};
use crate::{JResult, Thread};

/// Callees of up to this many instructions are prepared too, this many calls deep, so that they can
/// be inlined.
const SMALL: usize = 40;
const DEPTH: u32 = 2;

/// Resolves what a verified method names.
pub fn ahead(thread: &Thread, user: MethodRef) {
    let pending = thread.root(thread.take_exception());
    resolve_body(thread, user, DEPTH);
    thread.throw_object(pending.get());
}

fn resolve_body(thread: &Thread, user: MethodRef, depth: u32) {
    let Some(body) = user.verified_body() else {
        return;
    };
    if !user.class().loader.is_plain() {
        return;
    }
    for block in &body.code.tries {
        for caught in block.handlers.iter().filter_map(|handler| handler.ty) {
            let _ = resolve::class(thread, user, caught);
        }
    }
    for (pc, insn) in (0..).zip(&body.code.insns) {
        if body.typing.is_reachable(Pc(pc)) {
            let _ = resolve_instruction(thread, user, insn, depth);
        }
    }
}

fn resolve_instruction(thread: &Thread, user: MethodRef, insn: &Insn, depth: u32) -> JResult<()> {
    match *insn {
        Insn::NewInstance { ty, .. } => {
            initialise_if_silent(thread, resolve::class(thread, user, ty)?)
        }
        Insn::ConstClass { ty, .. }
        | Insn::CheckCast { ty, .. }
        | Insn::InstanceOf { ty, .. }
        | Insn::NewArray { ty, .. }
        | Insn::FilledNewArray { ty, .. } => resolve::class(thread, user, ty).map(drop),
        Insn::InstanceGet { field, .. } | Insn::InstancePut { field, .. } => {
            resolve::field(thread, user, field, false, false).map(drop)
        }
        Insn::StaticGet { field, .. } | Insn::StaticPut { field, .. } => {
            let field = resolve::field(thread, user, field, true, false)?;
            initialise_if_silent(thread, field.class())
        }
        Insn::Invoke { kind, method, .. } => {
            let CallTarget::Direct(callee) = resolve::call(thread, user, method, kind)? else {
                return Ok(());
            };
            initialise_if_silent(thread, callee.class())?;
            let may_inline = depth > 0 && callee.has_code() && callee.class().loader.is_plain();
            if may_inline && verify::body(thread, callee)?.code.insns.len() <= SMALL {
                resolve_body(thread, callee, depth - 1);
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Initialises a class if that runs no code, and so cannot wait for any.
fn initialise_if_silent(thread: &Thread, class: ClassRef) -> JResult<()> {
    let is_silent = |class: ClassRef| {
        let has_initialiser = || class.declared_method("<clinit>", "()V").is_some();
        class.is_initialised() || (class.loader.is_plain() && !has_initialiser())
    };
    let interfaces = class.all_interfaces.iter().copied();
    if class.ancestry().chain(interfaces).all(is_silent) {
        init::ensure_initialised(thread, class)?;
    }
    Ok(())
}
