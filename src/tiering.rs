//! The policy that decides what is compiled, and when.

use std::collections::HashSet;

use dex_runtime::{MethodRef, Thread, Vm};

use crate::Engine;

/// What the host asks of the compiler.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub engine: Engine,
    /// The calls and back edges after which a method is compiled.
    pub threshold: Option<u32>,
    /// Compile on the thread that found the code hot, so that runs repeat exactly.
    pub synchronous: bool,
    /// Make every guard fail at some time.
    pub deopt_stress: bool,
    /// Name compiled code for `perf`.
    pub perf_map: bool,
    /// Say on standard error, for each compiled loop, which checks stayed and why it was not vectorised.
    pub explain_loops: bool,
    /// The most bytes of compiled code.
    pub code_cache: Option<usize>,
    /// Compile only these methods, named as they display. `dexlift diff` bisects with it.
    pub only: Option<HashSet<String>>,
    /// Where each method is written as it displays, a line each, before its code is installed. It survives a crash.
    pub log: Option<std::sync::Arc<std::fs::File>>,
}

/// A stage of the compiler that can be shown as text.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Ssa,
    Clif,
    Asm,
}

/// The compiler of one VM. It is dropped before the VM.
#[derive(Clone)]
pub(crate) struct Tiers;

impl Tiers {
    /// Gives a VM the policy that the settings ask for.
    pub fn install(_: &'static Vm, _: &Settings) -> Result<Tiers, String> {
        Ok(Tiers)
    }

    /// The compiler's part of `--stats`, as names and values: `methods compiled`, `methods declined` and `compile time`,
    /// then `compiled` with each method as it displays, and `declined` with each method and the reason.
    pub fn stats(&self) -> Vec<(&'static str, String)> {
        vec![("methods compiled", "0".into()), ("methods declined", "0".into())]
    }

    /// A method that has code at some stage of compilation, or why it cannot be shown.
    pub fn dump(&self, _: &Thread, _: MethodRef, _: Stage) -> Result<String, String> {
        Err("this build has no compiler".into())
    }
}
