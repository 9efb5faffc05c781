//! What all generated code shares: facts about the processor, the calling conventions, and the way
//! from a Cranelift function to executable memory. Nothing here knows the SSA form.

mod alignment;
mod assembler;
mod polish;

pub mod convention;
pub mod prefetch;

pub use alignment::{FIRST_LOOP_MARK, add_nops};
pub use assembler::{Assembled, FunctionAssembler, TABLE_MARK};
use cranelift_codegen::ir::MemFlagsData;
use dex_runtime::Vm;
use target_lexicon::{Architecture, HOST};

const IS_X86_64: bool = matches!(HOST.architecture, Architecture::X86_64);

/// Whether the processor keeps stores in order, and loads, so that only a store followed by a load
/// needs a fence.
pub const STRONGLY_ORDERED: bool = IS_X86_64;

/// The flags of an access that is aligned and cannot fault.
pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// Whether the address of the heap, and any offset into an object, fit an instruction's
/// displacement together. Adding the heap's base to a reference then costs nothing.
pub fn base_is_free(vm: &Vm) -> bool {
    IS_X86_64 && vm.heap.memory.base() < 1 << 30
}
