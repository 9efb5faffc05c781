//! How generated code passes arguments and results.
//!
//! A compiled method takes its own `MethodRef` and its first few arguments in integer registers,
//! and the rest in its thread's transfer area. It returns a result and a status. The thread is
//! always in the pinned register.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_jit::JITModule;
use cranelift_module::Module;
use dex_runtime::execution::compiled::REGISTER_ARGUMENTS;
use dex_runtime::thread::offsets;

/// The signature of a C function of 64-bit words.
pub fn word_signature(module: &JITModule, parameters: usize, results: usize) -> Signature {
    let mut signature = module.make_signature();
    signature.params = vec![AbiParam::new(I64); parameters];
    signature.returns = vec![AbiParam::new(I64); results];
    signature
}

/// The signature of a compiled method, leaving out the registers that its arguments do not need.
pub fn method_signature(module: &JITModule, arguments: usize) -> Signature {
    word_signature(module, 1 + arguments.min(REGISTER_ARGUMENTS), 2)
}

/// The offset in a thread of a slot of its transfer area.
pub fn transfer_offset(slot: usize) -> i32 {
    offsets::TRANSFER + 8 * slot as i32
}
