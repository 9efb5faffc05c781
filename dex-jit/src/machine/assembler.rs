//! Cranelift: its settings, and from its IR to code that can be entered.

use std::fmt::Display;
use std::io;
use std::ops::Range;

use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{BranchProtection, JITBuilder, JITMemoryKind, JITMemoryProvider, JITModule};
use cranelift_module::{FuncId, Module, ModuleError, ModuleReloc, ModuleRelocTarget, ModuleResult};
use dex_machine::CodeMemory;

use super::alignment::{self, CACHE_LINE};

use super::IS_X86_64;
use super::convention::word_signature;
use super::polish::{self, Moves, Polished, StubCall};
use super::prefetch;
use crate::Declined;

/// The source location of a jump through a table, by which the end of the table is found.
pub const TABLE_MARK: u32 = u32::MAX - 1;

impl From<ModuleError> for Declined {
    fn from(error: ModuleError) -> Declined {
        match error {
            ModuleError::Allocation { err } => Declined::new(err.to_string()),
            other => Declined::new(format!("Cranelift failed: {other:?}")),
        }
    }
}

/// Turns Cranelift functions into code, one at a time.
pub struct FunctionAssembler {
    pub module: JITModule,
    memory: &'static CodeMemory,
    context: Context,
    builder_context: FunctionBuilderContext,
}

/// A function whose code is ready to run.
pub struct Assembled<'a> {
    /// What other functions call it by. A function with marked loops may be preceded by padding, so
    /// it must be entered at the start of `range` instead.
    pub id: FuncId,
    pub range: Range<usize>,
    /// As Cranelift made it.
    pub code: &'a CompiledCode,
    moves: Moves,
}

impl Assembled<'_> {
    /// The address that a call returns to, given the offset of that in `code`.
    pub fn return_address(&self, offset: u32) -> usize {
        self.range.start + self.moves.follow(offset) as usize
    }
}

impl FunctionAssembler {
    pub fn new(memory: &'static CodeMemory) -> Result<FunctionAssembler, Declined> {
        let isa = host_isa()?;
        let mut builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
        builder.memory_provider(Box::new(Packer(memory)));
        Ok(FunctionAssembler {
            module: JITModule::new(builder),
            memory,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
        })
    }

    /// Forgets the function that a panic left half built.
    pub fn recover(&mut self) {
        self.context = Context::new();
        self.builder_context = FunctionBuilderContext::new();
    }

    /// Builds a function, ready for [`FunctionAssembler::finish`].
    pub fn start<T>(
        &mut self,
        signature: Signature,
        build: impl FnOnce(&mut FunctionBuilder, &mut JITModule) -> T,
    ) -> T {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let built = build(&mut builder, &mut self.module);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        built
    }

    /// The function that has been built, as text.
    pub fn clif(&self) -> String {
        self.context.func.display().to_string()
    }

    /// Asks for a listing of the machine code of the function that has been built.
    pub fn request_listing(&mut self) {
        self.context.set_disasm(true);
    }

    /// Compiles the function that has been built, given how often each marked loop goes round.
    pub fn finish(&mut self, loop_frequencies: &[f32]) -> Result<Assembled<'_>, Declined> {
        let signature = &self.context.func.signature;
        let id = self.module.declare_anonymous_function(signature)?;
        self.context
            .compile(self.module.isa(), &mut Default::default())
            .map_err(|error| ModuleError::Compilation(error.inner))?;
        let code = self.context.compiled_code().expect("just compiled");

        let function = &self.context.func;
        let mut relocations = Vec::with_capacity(code.buffer.relocs().len());
        for relocation in code.buffer.relocs() {
            relocations.push(ModuleReloc::from_mach_reloc(relocation, function, id));
        }
        let bytes = prefetch::put_in(code).map_err(Declined::new)?;
        let mut polished = None;
        if IS_X86_64 && function.signature.call_conv == CallConv::SystemV {
            polished = polish::run(&polish::Function {
                bytes: &bytes,
                stub_calls: stub_calls(&self.module, &relocations),
                table_ends: table_ends(code),
                hot_loops: alignment::hot_loops(code, loop_frequencies),
            });
        }
        let mut padding = 0;
        let Polished { bytes, moves } = polished.unwrap_or_else(|| {
            padding = alignment::padding(code, loop_frequencies);
            Polished {
                bytes: [vec![0; padding as usize], bytes].concat(),
                moves: Moves::default(),
            }
        });
        for relocation in &mut relocations {
            relocation.offset = moves.follow(relocation.offset) + padding;
        }
        let mut range = define(&mut self.module, self.memory, id, &bytes, &relocations)?;
        range.start += padding as usize;
        Ok(Assembled {
            id,
            range,
            code,
            moves,
        })
    }

    /// Puts code that Cranelift did not make at the start of a cache line, and returns its address.
    pub fn install(&mut self, bytes: &[u8]) -> Result<usize, Declined> {
        // It is called by its address, so nothing looks at this signature.
        let signature = word_signature(&self.module, 1, 0);
        let id = self.module.declare_anonymous_function(&signature)?;
        let range = define(&mut self.module, self.memory, id, bytes, &[])?;
        Ok(range.start)
    }
}

fn stub_calls(module: &JITModule, relocations: &[ModuleReloc]) -> Vec<StubCall> {
    let mut calls = Vec::new();
    for relocation in relocations {
        if let ModuleRelocTarget::User {
            namespace: 0,
            index,
        } = relocation.name
        {
            let stub = module
                .declarations()
                .get_function_decl(FuncId::from_u32(index));
            calls.push(StubCall {
                offset: relocation.offset,
                arguments: stub.signature.params.len(),
                keeps_registers: stub.signature.call_conv == CallConv::PreserveAll,
            });
        }
    }
    calls.sort_unstable_by_key(|call| call.offset);
    calls
}

fn table_ends(code: &CompiledCode) -> Vec<u32> {
    let locations = code.buffer.get_srclocs_sorted().iter();
    let jumps = locations.filter(|location| location.loc.bits() == TABLE_MARK);
    jumps.map(|location| location.end).collect()
}

fn host_isa() -> Result<OwnedTargetIsa, Declined> {
    let verifies = cfg!(debug_assertions).to_string();
    let chosen = [
        // Our own passes have done what Cranelift's optimiser would, and have chosen where each
        // value is computed.
        ("opt_level", "none"),
        ("preserve_frame_pointers", "true"),
        ("enable_pinned_reg", "true"),
        ("unwind_info", "false"),
        ("is_pic", "false"),
        ("enable_verifier", verifies.as_str()),
    ];
    let mut flags = settings::builder();
    for (name, value) in chosen {
        flags.set(name, value).map_err(unsupported)?;
    }
    let host = cranelift_native::builder().map_err(unsupported)?;
    host.finish(settings::Flags::new(flags))
        .map_err(unsupported)
}

fn unsupported(error: impl Display) -> Declined {
    Declined::new(format!(
        "Cranelift cannot compile for this machine: {error}"
    ))
}

/// Copies a function into the code memory, and returns where any thread may run it.
fn define(
    module: &mut JITModule,
    memory: &CodeMemory,
    id: FuncId,
    bytes: &[u8],
    relocations: &[ModuleReloc],
) -> Result<Range<usize>, Declined> {
    module.define_function_bytes(id, CACHE_LINE.into(), bytes, relocations)?;
    module.finalize_definitions()?;
    let written = module.get_finalized_function(id);
    Ok(memory.publish(written, bytes.len())?)
}

/// Hands out the code memory to Cranelift, one function after another.
struct Packer(&'static CodeMemory);

impl JITMemoryProvider for Packer {
    fn allocate(&mut self, size: usize, align: u64, _kind: JITMemoryKind) -> io::Result<*mut u8> {
        self.0.reserve(size, align as usize)
    }

    /// The VM's arena unmaps the memory, once no thread can be in it.
    unsafe fn free_memory(&mut self) {}

    /// Protections never change; [`CodeMemory::publish`] sees to the caches.
    fn finalize(&mut self, _protection: BranchProtection) -> ModuleResult<()> {
        Ok(())
    }
}
