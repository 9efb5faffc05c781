//! Resolving what a method names before it runs, for a compilation that cannot wait for the
//! interpreter to.
//!
//! Nothing that a program can see happens: no initialiser runs, no string is interned, no loader
//! written in Java is asked, and errors are dropped, to be raised again by the instruction that
//! needs the name.

use dex_format::ir::{Insn, Pc};

use super::{ClassRef, MethodRef, Target};
use crate::{JResult, Thread};

/// Callees of up to this many instructions are prepared too, this many calls deep, so that they can
/// be inlined.
const SMALL: usize = 40;
const DEPTH: u32 = 2;

impl Thread {
    /// Resolves what a verified method names.
    pub fn resolve_ahead(&self, user: MethodRef) {
        let pending = self.root(self.take_exception());
        self.resolve_body(user, DEPTH);
        self.throw_object(pending.get());
    }

    fn resolve_body(&self, user: MethodRef, depth: u32) {
        let Some(body) = user.verified_body() else {
            return;
        };
        if !user.class().loader.is_plain() {
            return;
        }
        for block in &body.code.tries {
            for caught in block.handlers.iter().filter_map(|handler| handler.ty) {
                let _ = self.resolve_type(user, caught);
            }
        }
        for (pc, insn) in (0..).zip(&body.code.insns) {
            if body.typing.is_reachable(Pc(pc)) {
                let _ = self.resolve_instruction(user, insn, depth);
            }
        }
    }

    fn resolve_instruction(&self, user: MethodRef, insn: &Insn, depth: u32) -> JResult<()> {
        match *insn {
            Insn::NewInstance { ty, .. } => self.initialise_if_silent(self.resolve_type(user, ty)?),
            Insn::ConstClass { ty, .. }
            | Insn::CheckCast { ty, .. }
            | Insn::InstanceOf { ty, .. }
            | Insn::NewArray { ty, .. }
            | Insn::FilledNewArray { ty, .. } => self.resolve_type(user, ty).map(drop),
            Insn::InstanceGet { field, .. } | Insn::InstancePut { field, .. } => {
                self.resolve_field(user, field, false, false).map(drop)
            }
            Insn::StaticGet { field, .. } | Insn::StaticPut { field, .. } => {
                let field = self.resolve_field(user, field, true, false)?;
                self.initialise_if_silent(field.class())
            }
            Insn::Invoke { kind, method, .. } => {
                let Target::Direct(callee) = self.resolve_call(user, method, kind)? else {
                    return Ok(());
                };
                self.initialise_if_silent(callee.class())?;
                let may_inline = depth > 0 && callee.has_code() && callee.class().loader.is_plain();
                if may_inline && self.body(callee)?.code.insns.len() <= SMALL {
                    self.resolve_body(callee, depth - 1);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Initialises a class if that runs no code, and so cannot wait for any.
    fn initialise_if_silent(&self, class: ClassRef) -> JResult<()> {
        let is_silent = |class: ClassRef| {
            let has_initialiser = || class.declared_method("<clinit>", "()V").is_some();
            class.is_initialised() || (class.loader.is_plain() && !has_initialiser())
        };
        let interfaces = class.all_interfaces.iter().copied();
        if class.ancestry().chain(interfaces).all(is_silent) {
            self.ensure_initialised(class)?;
        }
        Ok(())
    }
}
