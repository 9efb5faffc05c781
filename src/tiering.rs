//! The compiler of one VM, as the rest of this package sees it.

mod policy;
mod worker;

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use dex_jit::{Report, Request, Speculation};
use dex_runtime::{MethodRef, Thread, Vm};

use crate::Engine;
use policy::Policy;

/// What the host asks of the compiler.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub engine: Engine,
    /// The calls and back edges after which a method is compiled.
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
    /// Compile only these methods, named as they display. `dexlift diff` bisects with it.
    pub only: Option<HashSet<String>>,
    /// Where each method is written as it displays, a line each, before its code is installed. It
    /// survives a crash.
    pub log: Option<Arc<std::fs::File>>,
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
pub(crate) struct Tiers(Arc<Policy>);

impl Tiers {
    /// Gives a VM the policy that the settings ask for. The compiler's thread starts when something
    /// first gets hot.
    pub fn install(vm: &'static Vm, settings: &Settings) -> Result<Tiers, String> {
        let policy = Policy::new(vm, settings.clone());
        if settings.engine != Engine::Interpreter {
            vm.tiering
                .set(policy.clone())
                .map_err(|_| "the VM already has a compiler".to_owned())?;
        }
        Ok(Tiers(policy))
    }

    /// The compiler's part of `--stats`, as names and values: `methods compiled`,
    /// `methods declined` and `compile time`, then `compiled` and `inlined` with each method as it
    /// displays, and `declined` with each method and the reason.
    pub fn stats(&self) -> Vec<(&'static str, String)> {
        let history = self.0.history();
        let mut stats = vec![
            ("methods compiled", history.compiled.len().to_string()),
            ("methods declined", history.declined.len().to_string()),
            ("compilations", history.compilations.to_string()),
            (
                "compile time",
                format!("{:.1} ms", history.time.as_secs_f64() * 1e3),
            ),
            ("code bytes", history.bytes.to_string()),
        ];
        stats.extend(
            history
                .compiled
                .iter()
                .map(|method| ("compiled", method.to_string())),
        );
        let inlined: BTreeSet<String> = history.inlined.iter().map(ToString::to_string).collect();
        stats.extend(inlined.into_iter().map(|method| ("inlined", method)));
        stats.extend(
            history
                .declined
                .iter()
                .map(|(method, why)| ("declined", format!("{method}: {why}"))),
        );
        stats
    }

    /// A method that has code at some stage of compilation, or why it cannot be shown.
    pub fn dump(&self, thread: &Thread, method: MethodRef, stage: Stage) -> Result<String, String> {
        if thread.body(method).is_err() {
            thread.take_exception();
            return Err(thread
                .verify_method(method)
                .err()
                .unwrap_or_else(|| "it cannot be verified".into()));
        }
        thread.resolve_ahead(method);
        let mut report = Report::default();
        *part(&mut report, stage) = Some(String::new());
        let request = Request {
            method,
            loop_header: None,
            speculation: Speculation::Unprofiled,
            attempt: 0,
        };
        let mut report = thread
            .blocking(|| self.0.report(request, report))
            .map_err(|why| format!("it is not compiled: {why}"))?;
        Ok(part(&mut report, stage).take().unwrap_or_default())
    }
}

fn part(report: &mut Report, stage: Stage) -> &mut Option<String> {
    match stage {
        Stage::Ssa => &mut report.ssa,
        Stage::Clif => &mut report.clif,
        Stage::Asm => &mut report.asm,
    }
}
