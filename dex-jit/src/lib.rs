//! The optimising compiler of dexlift, built on Cranelift.
//!
//! | Module | Its job |
//! |---|---|
//! | `ssa`, `analysis`, `verify` | Our own SSA form, questions about it, and checks of it |
//! | `build` | From the register IR to SSA |
//! | `passes` | The optimiser |
//! | `kernel` | From the SSA of a vector loop to AVX2, for which Cranelift has no vectors |
//! | `lower` | From SSA to Cranelift's IR |
//! | `machine` | From Cranelift's IR to code that can be entered |
//! | `backend` | Takes one graph through `lower` and `machine`, and tells the runtime of it |
//! | `callbacks` | The Rust functions that compiled code calls |
//! | `transitions` | The machine code through which compiled code calls those |
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

mod analysis;
mod backend;
mod build;
mod callbacks;
mod kernel;
mod lower;
mod machine;
mod passes;
mod ssa;
mod transitions;
mod verify;

use std::any::Any;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use dex_format::ir::Pc;
use dex_machine::CodeCache;
use dex_runtime::execution::compiled::CodeEntry;
use dex_runtime::{MethodRef, Vm};
pub use kernel::is_supported as has_wide_vectors;

/// How much a compilation assumes that the future will be like the past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speculation {
    /// What the profile has not seen will not happen.
    Profiled,
    /// The same, but it keeps every receiver, and every branch that does not just throw: for a
    /// method that has often done something new.
    Wary,
    /// There is no profile; it assumes only that what has not thrown will not.
    Unprofiled,
    /// Nothing: for a method that keeps deoptimising.
    None,
}

impl Speculation {
    fn uses_profiles(self) -> bool {
        matches!(self, Speculation::Profiled | Speculation::Wary)
    }
}

/// What to compile.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// A verified method.
    pub method: MethodRef,
    /// For on-stack replacement: the instruction at which the code takes over from the interpreter.
    pub loop_header: Option<Pc>,
    /// How much to assume.
    pub speculation: Speculation,
    /// How many earlier compilations of the method have been thrown away.
    pub attempt: u32,
}

/// Why a method was not compiled. It goes on being interpreted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Declined(String);

impl Declined {
    /// For this reason.
    pub fn new(reason: impl Into<String>) -> Declined {
        Declined(reason.into())
    }
}

impl From<std::io::Error> for Declined {
    fn from(error: std::io::Error) -> Declined {
        Declined::new(error.to_string())
    }
}

/// Compiled code, which lives as long as its VM.
pub struct Compiled {
    /// What it was compiled from.
    pub request: Request,
    /// The methods that it includes.
    pub inlined: Vec<MethodRef>,
    address: AtomicUsize,
    size: AtomicUsize,
    is_stale: AtomicBool,
    on_stale: &'static OnStale,
}

impl Compiled {
    /// The way into it.
    pub fn entry(&self) -> CodeEntry {
        let address = NonZeroUsize::new(self.address()).expect("the code has been generated");
        // SAFETY: the address is set only once the backend has installed the code of this request,
        // in memory that the VM keeps, with its safepoints. The code cache has installed the stubs.
        unsafe { CodeEntry::new(self.request.method, self.request.loop_header, address) }
    }

    /// Where it starts.
    pub fn address(&self) -> usize {
        self.address.load(Ordering::Relaxed)
    }

    /// Its size in bytes.
    pub fn size(&self) -> usize {
        self.size.load(Ordering::Relaxed)
    }
}

/// Hears, once, that one of some code's assumptions has failed. The code stays correct, but should
/// not be entered again.
pub type OnStale = Box<dyn Fn(&'static Compiled) + Send + Sync>;

/// A compiler's settings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether guards fail now and then on purpose, to test deoptimisation.
    pub deopt_stress: bool,
    /// Whether compiled code tests at run time what the optimiser proved.
    pub checked: bool,
    /// Whether to optimise as for a machine, or a VM, on which the address of the heap is not free.
    pub portable: bool,
    /// Whether long vector loops use AVX2. Such code runs only if [`has_wide_vectors`].
    pub wide_vectors: bool,
}

/// Text about a compilation. Each part is filled in if it starts as `Some`.
#[derive(Debug, Default)]
pub struct Report {
    /// The graph after each pass, with the pass's name, without the values of states.
    pub passes: Option<Vec<(String, String)>>,
    /// The final graph, with its states.
    pub ssa: Option<String>,
    /// Cranelift's IR.
    pub clif: Option<String>,
    /// The machine code, as Cranelift lists it.
    pub asm: Option<String>,
    /// For each loop: what was done, which checks stay, and why it was not vectorised.
    pub loops: Option<Vec<String>>,
}

/// The compiler of one VM. Its code lasts until the VM is dropped.
pub struct Compiler {
    vm: &'static Vm,
    backend: backend::Backend,
    options: Options,
    constants: build::Constants,
    on_stale: &'static OnStale,
}

impl Compiler {
    /// A compiler for this machine. A VM may have several, which share its cache.
    ///
    /// # Errors
    ///
    /// If Cranelift does not support the machine, or the cache is full.
    pub fn new(
        vm: &'static Vm,
        cache: &'static CodeCache,
        options: Options,
        on_stale: OnStale,
    ) -> Result<Compiler, Declined> {
        let backend = backend::Backend::new(vm, cache, options)?;
        Ok(Compiler {
            vm,
            backend,
            options,
            constants: build::Constants::default(),
            on_stale: vm.arena.keep(on_stale),
        })
    }

    /// Compiles a method. It runs no Java code, and must be called from a thread that is not
    /// running any.
    ///
    /// # Errors
    ///
    /// If the method is too large, the code cache is full, or the compiler itself fails.
    pub fn compile(
        &mut self,
        request: Request,
        report: &mut Report,
    ) -> Result<&'static Compiled, Declined> {
        match catch_unwind(AssertUnwindSafe(|| self.run(request, report))) {
            Ok(outcome) => outcome,
            Err(panic) => {
                self.backend.recover();
                let reason = panic_message(&*panic);
                Err(Declined::new(format!("the compiler failed: {reason}")))
            }
        }
    }

    fn run(
        &mut self,
        request: Request,
        report: &mut Report,
    ) -> Result<&'static Compiled, Declined> {
        let (mut graph, inlined) =
            build::build(self.vm, &mut self.constants, &request, self.options.checked)?;
        self.optimise(&mut graph, request.speculation, report)?;
        if let Some(text) = &mut report.ssa {
            *text = format!("{graph:#}");
        }
        // The code's exits hold the address of this record, so it is made before the code is.
        let compiled = self.vm.arena.keep(Compiled {
            request,
            inlined,
            address: AtomicUsize::new(0),
            size: AtomicUsize::new(0),
            is_stale: AtomicBool::new(false),
            on_stale: self.on_stale,
        });
        let code = self.backend.generate(&graph, compiled, report)?;
        compiled.address.store(code.start, Ordering::Relaxed);
        compiled.size.store(code.len(), Ordering::Relaxed);
        Ok(compiled)
    }

    fn optimise(
        &self,
        graph: &mut ssa::Graph,
        speculation: Speculation,
        report: &mut Report,
    ) -> Result<(), Declined> {
        let mut observer = |name: &str, graph: &ssa::Graph| {
            if let Some(passes) = &mut report.passes {
                passes.push((name.to_owned(), graph.to_string()));
            }
        };
        let mut context = passes::Context {
            speculate: speculation != Speculation::None,
            base_is_free: self.backend.base_is_free,
            wide_vectors: self.options.wide_vectors,
            notes: report.loops.as_mut(),
            observer: &mut observer,
            verifier: verify::GraphVerifier::default(),
        };
        passes::optimise(graph, &mut context)
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    if let Some(text) = panic.downcast_ref::<String>() {
        text
    } else if let Some(text) = panic.downcast_ref::<&str>() {
        text
    } else {
        "no reason given"
    }
}
