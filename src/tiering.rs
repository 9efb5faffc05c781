//! The compilers of one VM, as the rest of this package sees them.

mod heat;
pub(crate) mod history;
mod policy;
mod queue;
mod record;
mod worker;

use std::collections::HashSet;
use std::fs::File;
use std::sync::Arc;

use dex_jit::{Compiled, Declined, Report, Request};
use dex_runtime::{MethodRef, Vm};

use crate::Engine;
use history::History;
use policy::TieringPolicy;

/// How the compiler is tuned and watched. The defaults are right for running programs.
#[derive(Clone, Default)]
pub struct CompilerSettings {
    /// The calls and back edges after which a method is compiled, by the engine's best compiler.
    pub threshold: Option<u32>,
    /// Wait for each compilation, so that runs repeat exactly.
    pub synchronous: bool,
    /// Make every guard fail at some time.
    pub deopt_stress: bool,
    /// Test at run time what the optimiser proved.
    pub checked: bool,
    /// Name compiled code for `perf`.
    pub perf_map: bool,
    /// Say on standard error, for each compiled loop, which checks stayed and why it was not
    /// vectorised.
    pub explain_loops: bool,
    /// The most bytes of compiled code.
    pub code_cache: Option<usize>,
    /// Compile only these methods, named as smali writes them. `dexlift diff` bisects with it.
    pub only: Option<HashSet<String>>,
    /// Each method's name is written here before its code is installed, so the list survives a
    /// crash.
    pub log: Option<Arc<File>>,
}

/// The compilers of one VM. They are dropped before the VM.
#[derive(Clone)]
pub(crate) struct Tiers(Arc<TieringPolicy>);

impl Tiers {
    /// Gives a VM the policy that an engine asks for. The compilers start when they are first
    /// needed.
    pub fn install(
        vm: &'static Vm,
        engine: Engine,
        settings: &CompilerSettings,
    ) -> Result<Tiers, String> {
        let policy = TieringPolicy::new(vm, engine, settings.clone());
        if engine != Engine::Interpreter && vm.tiering.set(policy.clone()).is_err() {
            return Err("the VM already has a compiler".into());
        }
        Ok(Tiers(policy))
    }

    /// What the policy has had compiled so far.
    pub fn history(&self) -> History {
        self.0.history()
    }

    /// Optimises a method under any engine, and does not install the code. The caller must not be
    /// running Java code. The error is why the method was declined.
    pub fn compile_aside(
        &self,
        request: Request,
        report: Report,
    ) -> Result<(&'static Compiled, Report), String> {
        let finished = self
            .0
            .compile_aside(request, report)
            .map_err(|why| why.to_string())?;
        let code = finished.code.map_err(|why| why.to_string())?;
        Ok((code, finished.report))
    }

    /// Makes baseline code for a verified method under any engine, and does not install it. That
    /// code is never replaced.
    pub fn baseline_aside(&self, method: MethodRef) -> Result<dex_baseline::Compiled, Declined> {
        Ok(self.0.tools()?.baseline.compile(only_version(method))?)
    }

    /// The same code, as text.
    pub fn baseline_listing(&self, method: MethodRef) -> Result<String, Declined> {
        Ok(self.0.tools()?.baseline.listing(only_version(method))?)
    }
}

fn only_version(method: MethodRef) -> dex_baseline::Request {
    dex_baseline::Request {
        method,
        patience: u32::MAX,
        prunes_callees: true,
    }
}
