//! Cranelift: its settings, and from its IR to code that can be entered.

use std::ops::Range;

use cranelift_codegen::ir::{Function, Signature};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleError, ModuleReloc};
use dex_runtime::Vm;
use dex_runtime::compiled::Safepoint;
use target_lexicon::Architecture;

use crate::code_memory::{CodeMemory, Packer};
use crate::kernel::Kernel;
use crate::lower::{self, FIRST_LOOP_MARK, Lowered};
use crate::ssa::Graph;
use crate::stubs::Stubs;
use crate::{Compiled, Declined, Options, Report};

/// Whether the processor keeps stores in order, and loads, so that only a store followed by a load
/// needs a fence.
pub const STRONGLY_ORDERED: bool =
    matches!(target_lexicon::HOST.architecture, Architecture::X86_64);
const CACHE_LINE: u32 = 64;
/// What the constants within a function need.
const ALIGNMENT: u32 = 16;
/// Compiled frames are not probed, so they must be well within the reserve below the stack's limit.
const MAX_FRAME: u32 = 96 << 10;

/// Whether the address of the heap, and any offset into an object, fit an instruction's
/// displacement together.
fn base_is_free(vm: &Vm) -> bool {
    matches!(target_lexicon::HOST.architecture, Architecture::X86_64)
        && vm.heap.memory.base() < 1 << 30
}

impl From<ModuleError> for Declined {
    fn from(error: ModuleError) -> Declined {
        match error {
            ModuleError::Allocation { err } => Declined::new(err.to_string()),
            other => Declined::new(format!("Cranelift failed: {other:?}")),
        }
    }
}

/// Turns Cranelift functions into code.
pub struct Assembler {
    pub module: JITModule,
    memory: &'static CodeMemory,
    context: Context,
    builder: FunctionBuilderContext,
}

impl Assembler {
    fn new(vm: &'static Vm, options: Options) -> Result<Assembler, Declined> {
        let unsupported = |error: &dyn std::fmt::Display| {
            Declined::new(format!(
                "Cranelift cannot compile for this machine: {error}"
            ))
        };
        let mut flags = settings::builder();
        // Our own passes have done what Cranelift's optimiser would, and have chosen where each
        // value is computed.
        let chosen = [
            ("opt_level", "none"),
            ("preserve_frame_pointers", "true"),
            ("enable_pinned_reg", "true"),
            ("unwind_info", "false"),
            ("is_pic", "false"),
            (
                "enable_verifier",
                if cfg!(debug_assertions) {
                    "true"
                } else {
                    "false"
                },
            ),
        ];
        chosen
            .into_iter()
            .try_for_each(|(name, value)| flags.set(name, value))
            .map_err(|error| unsupported(&error))?;
        let target = cranelift_native::builder().map_err(|error| unsupported(&error))?;
        let isa = target
            .finish(settings::Flags::new(flags))
            .map_err(|error| unsupported(&error))?;
        let memory = CodeMemory::new(options.code_limit.max(1), options.for_perf)
            .map_err(|error| Declined::new(format!("no executable memory: {error}")))?;
        let memory = vm.arena.keep(memory);
        let mut builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
        builder.memory_provider(Box::new(Packer { memory, used: 0 }));
        Ok(Assembler {
            module: JITModule::new(builder),
            memory,
            context: Context::new(),
            builder: FunctionBuilderContext::new(),
        })
    }

    /// Builds a function, ready for [`Assembler::finish`].
    pub fn start<T>(
        &mut self,
        signature: Signature,
        build: impl FnOnce(&mut FunctionBuilder, &mut JITModule) -> T,
    ) -> T {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        let built = build(&mut builder, &mut self.module);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        built
    }

    /// Compiles the function that has been built, and returns where its code is. Only a function
    /// without marked loops, whose frequencies are given, starts at its own id's address.
    pub fn finish(
        &mut self,
        loop_frequencies: &[f32],
    ) -> Result<(FuncId, Range<usize>, &CompiledCode), Declined> {
        let id = self
            .module
            .declare_anonymous_function(&self.context.func.signature)?;
        self.context
            .compile(self.module.isa(), &mut Default::default())
            .map_err(|error| ModuleError::Compilation(error.inner))?;
        let (function, code): (&Function, _) = (
            &self.context.func,
            self.context.compiled_code().expect("just compiled"),
        );
        let padding = padding(code, loop_frequencies);
        let relocate = |at: &cranelift_codegen::FinalizedMachReloc| ModuleReloc {
            offset: at.offset + padding,
            ..ModuleReloc::from_mach_reloc(at, function, id)
        };
        let relocations: Vec<_> = code.buffer.relocs().iter().map(relocate).collect();
        let bytes = [&vec![0; padding as usize], code.code_buffer()].concat();
        self.module
            .define_function_bytes(id, CACHE_LINE.into(), &bytes, &relocations)?;
        self.module.finalize_definitions()?;
        let range = publish(self.memory, &self.module, id, bytes.len())?;
        Ok((id, range.start + padding as usize..range.end, code))
    }

    /// Returns the kernel's entry.
    fn install(&mut self, kernel: &Kernel) -> Result<usize, Declined> {
        let (bytes, entry) = kernel
            .assemble()
            .map_err(|error| Declined::new(format!("a kernel failed: {error}")))?;
        let id = self
            .module
            .declare_anonymous_function(&crate::stubs::words(&self.module, 1, 0))?;
        self.module
            .define_function_bytes(id, CACHE_LINE.into(), &bytes, &[])?;
        self.module.finalize_definitions()?;
        Ok(publish(self.memory, &self.module, id, bytes.len())?.start + entry)
    }
}

fn publish(
    memory: &CodeMemory,
    module: &JITModule,
    id: FuncId,
    size: usize,
) -> Result<Range<usize>, Declined> {
    memory
        .publish(module.get_finalized_function(id), size)
        .map_err(|error| {
            Declined::new(format!(
                "new code cannot be run safely: membarrier: {error}"
            ))
        })
}

/// How far into a cache line to start a function, so that its hot loops span as few as they can.
/// Cranelift does not align loops, and one more line can double the time of a small one.
fn padding(code: &CompiledCode, loop_frequencies: &[f32]) -> u32 {
    // The first run of each loop's instructions; what comes much later is a slow path.
    let mut spans: Vec<Option<Range<u32>>> = vec![None; loop_frequencies.len()];
    for location in code.buffer.get_srclocs_sorted() {
        if let Some(span) = location
            .loc
            .bits()
            .checked_sub(FIRST_LOOP_MARK)
            .and_then(|index| spans.get_mut(index as usize))
        {
            let span = span.get_or_insert(location.start..location.end);
            span.end = if location.start <= span.end + ALIGNMENT {
                location.end
            } else {
                span.end
            };
        }
    }
    let cost = |padding: u32| -> f32 {
        let lines = |span: &Range<u32>| {
            (span.end + padding).div_ceil(CACHE_LINE) - (span.start + padding) / CACHE_LINE
        };
        spans
            .iter()
            .zip(loop_frequencies)
            .filter_map(|(span, frequency)| Some(lines(span.as_ref()?) as f32 * frequency))
            .sum()
    };
    (0..CACHE_LINE)
        .step_by(ALIGNMENT as usize)
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        .unwrap_or(0)
}

pub struct Backend {
    vm: &'static Vm,
    assembler: Assembler,
    stubs: Stubs,
    pub base_is_free: bool,
    /// In stress mode, the offset of the countdown to the next failure of a guard.
    stress_counter: Option<u32>,
}

impl Backend {
    pub fn new(vm: &'static Vm, options: Options) -> Result<Backend, Declined> {
        let mut assembler = Assembler::new(vm, options)?;
        let stubs = Stubs::install(vm, &mut assembler)?;
        let base_is_free = base_is_free(vm) && !options.portable;
        Ok(Backend {
            vm,
            assembler,
            stubs,
            base_is_free,
            stress_counter: options
                .deopt_stress
                .then(|| vm.heap.take_fixed(4))
                .flatten(),
        })
    }

    /// Forgets the function that a panic left half built.
    pub fn recover(&mut self) {
        (self.assembler.context, self.assembler.builder) =
            (Context::new(), FunctionBuilderContext::new());
    }

    pub fn generate(
        &mut self,
        graph: &Graph,
        compiled: &'static Compiled,
        report: &mut Report,
    ) -> Result<Range<usize>, Declined> {
        let request = compiled.request;
        let arguments = if request.loop_header.is_some() {
            1
        } else {
            request.method.parameters().len()
        };
        let signature = crate::stubs::method_signature(&self.assembler.module, arguments);
        let target = lower::Target {
            vm: self.vm,
            stubs: &self.stubs,
            kernels: graph
                .kernels
                .iter()
                .map(|kernel| self.assembler.install(kernel))
                .collect::<Result<_, _>>()?,
            base_is_free: self.base_is_free,
            stress_counter: self.stress_counter,
            compiled,
        };
        let lowered = self.assembler.start(signature, |builder, module| {
            lower::lower(graph, builder, module, &target)
        });
        report
            .clif
            .iter_mut()
            .for_each(|text| *text = self.assembler.context.func.display().to_string());
        self.assembler.context.set_disasm(report.asm.is_some());
        let (_, range, code) = self.assembler.finish(&lowered.loop_frequencies)?;
        report
            .asm
            .iter_mut()
            .for_each(|text| *text = code.vcode.clone().unwrap_or_default());
        register_safepoints(self.vm, code, range.start, lowered)?;
        Ok(range)
    }
}

/// Finds each safepoint's call in the code, by the source location that it was given.
fn register_safepoints(
    vm: &'static Vm,
    code: &CompiledCode,
    start: usize,
    lowered: Lowered,
) -> Result<(), Declined> {
    let layout = code
        .buffer
        .frame_layout()
        .ok_or_else(|| Declined::new("Cranelift gave no frame layout"))?;
    if layout.frame_to_fp_offset > MAX_FRAME {
        return Err(Declined::new(format!(
            "its frame would be more than {MAX_FRAME} bytes"
        )));
    }
    let base =
        layout.stackslots[lowered.reference_slots].offset as i32 - layout.frame_to_fp_offset as i32;
    let describe = |(slots, frames): (Vec<u32>, _)| Safepoint {
        references: slots.iter().map(|&slot| base + slot as i32).collect(),
        frames,
    };
    let safepoints: &[Safepoint] = vm.arena.keep(
        lowered
            .safepoints
            .into_iter()
            .map(describe)
            .collect::<Vec<_>>(),
    );
    let locations = code.buffer.get_srclocs_sorted();
    vm.code
        .add_safepoints(code.buffer.call_sites().filter_map(|call| {
            let location = locations
                .get(locations.partition_point(|location| location.end < call.ret_addr))?;
            let is_marked = location.start < call.ret_addr && location.loc.bits() < FIRST_LOOP_MARK;
            is_marked.then(|| {
                (
                    start + call.ret_addr as usize,
                    &safepoints[location.loc.bits() as usize],
                )
            })
        }));
    Ok(())
}
