//! The ways from optimised code to its slow paths, and to deoptimisation.
//!
//! Compiled code keeps its thread in the pinned register. Each way out hands Rust that thread and
//! its own frame pointer, from which the compiled frames can be walked.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_jit::JITModule;
use cranelift_module::FuncId;
use dex_machine::CodeCache;

use crate::Declined;
use crate::callbacks::{deopt, slow_paths};
use crate::machine::FunctionAssembler;
use crate::machine::convention::word_signature;

/// The stubs that compiled code names.
pub struct Transitions {
    /// Runs a [`slow_paths::SlowPath`], and keeps every register, so that a slow path costs its
    /// fast path nothing.
    pub slow_path: FuncId,
    /// Takes an exit and its values, and returns what the method then does.
    pub deoptimise: FuncId,
    /// The address of what stands in for the code of an interface method whose receiver has no
    /// entry for it yet.
    pub interface_miss: usize,
}

impl Transitions {
    pub fn new(
        cache: &CodeCache,
        assembler: &mut FunctionAssembler,
    ) -> Result<Transitions, Declined> {
        let keeps_registers = Signature::new(CallConv::PreserveAll);
        let slow_path = forwarder(assembler, keeps_registers, slow_paths::run as *const ())?;
        let takes_exit = word_signature(&assembler.module, 2, 2);
        let deoptimise = forwarder(assembler, takes_exit, deopt::deoptimise as *const ())?;

        Ok(Transitions {
            slow_path,
            deoptimise,
            interface_miss: cache.interface_miss(),
        })
    }
}

/// Starts a function's first block, and returns its parameters.
fn enter(builder: &mut FunctionBuilder) -> Vec<Value> {
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    builder.block_params(block).to_vec()
}

/// Calls a Rust function with the thread, the frame pointer and `args`, and returns what it does.
fn leave(builder: &mut FunctionBuilder, module: &JITModule, function: *const (), args: &[Value]) {
    let thread = builder.ins().get_pinned_reg(I64);
    let frame = builder.ins().get_frame_pointer(I64);
    let args = [&[thread, frame], args].concat();
    let result_count = builder.func.signature.returns.len();
    let signature = builder.import_signature(word_signature(module, args.len(), result_count));
    let address = builder.ins().iconst(I64, function as i64);
    let call = builder.ins().call_indirect(signature, address, &args);
    let results = builder.inst_results(call).to_vec();
    builder.ins().return_(&results);
}

/// From compiled code to a Rust function, which is passed the stub's own parameters.
fn forwarder(
    assembler: &mut FunctionAssembler,
    signature: Signature,
    function: *const (),
) -> Result<FuncId, Declined> {
    assembler.start(signature, |builder, module| {
        let args = enter(builder);
        leave(builder, module, function, &args);
    });
    Ok(assembler.finish(&[])?.id)
}
