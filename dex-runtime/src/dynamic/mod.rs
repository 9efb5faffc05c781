//! The four instructions that deal in method handles. Each links, once, to something that both
//! engines already know.

mod adapter;
pub(crate) mod invoker;
mod lambda;
mod linker;

use dex_format::ir::{Insn, Pc};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub(crate) use self::lambda::Lambda;
use self::linker::SiteLinker;
use crate::class::verify;
use crate::heap::{RootCell, allocate};
use crate::{JResult, MethodRef, Thread};

/// What such an instruction has been linked to.
#[derive(Clone, Copy, Debug)]
pub enum Linked {
    /// `invoke-polymorphic` and `invoke-custom`: a static method of an initialised class, whose
    /// parameters are the instruction's arguments. The engines check first that the receiver of an
    /// `invoke-polymorphic` is not null.
    Call(MethodRef),
    /// `const-method-handle` and `const-method-type`: the constant.
    Constant(RootCell),
}

/// The instructions of a VM that have been linked.
#[derive(Default)]
pub struct Sites(Mutex<FxHashMap<(MethodRef, Pc), Linked>>);

impl Sites {
    /// What the instruction at `pc` is linked to, if it has run.
    pub fn linked(&self, method: MethodRef, pc: Pc) -> Option<Linked> {
        self.0.lock().get(&(method, pc)).copied()
    }
}

/// Links the instruction at `pc`, which may run Java code. Of threads that race, all get the
/// first one's answer.
pub fn link(thread: &Thread, method: MethodRef, pc: Pc) -> JResult<Linked> {
    if let Some(linked) = thread.vm.sites.linked(method, pc) {
        return Ok(linked);
    }
    let linked = link_site(thread, method, pc)?;
    Ok(*thread
        .vm
        .sites
        .0
        .lock()
        .entry((method, pc))
        .or_insert(linked))
}

fn link_site(thread: &Thread, user: MethodRef, pc: Pc) -> JResult<Linked> {
    let linker = SiteLinker { thread, user };
    let constant = |object| allocate::root_cell(thread, object).map(Linked::Constant);
    match verify::body(thread, user)?.code.insns[pc.index()] {
        Insn::ConstMethodHandle { handle, .. } => constant(linker.handle(handle)?),
        Insn::ConstMethodType { proto, .. } => constant(linker.method_type(proto)?),
        Insn::InvokePolymorphic { method, proto, .. } => {
            linker.polymorphic(method, proto).map(Linked::Call)
        }
        Insn::InvokeCustom { site, .. } => linker.custom(site).map(Linked::Call),
        ref other => unreachable!("{other:?} is not linked"),
    }
}
