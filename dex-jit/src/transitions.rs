//! The ways between Rust and compiled code. They are built with Cranelift too, so no assembly is
//! written anywhere.
//!
//! Compiled code keeps its thread in the pinned register. Each way out hands Rust that thread and
//! its own frame pointer, from which the compiled frames can be walked.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_jit::JITModule;
use cranelift_module::FuncId;
use dex_runtime::Vm;
use dex_runtime::execution::compiled::REGISTER_ARGUMENTS;

use crate::Declined;
use crate::callbacks::{deopt, slow_paths, uncompiled};
use crate::machine::convention::{method_signature, transfer_offset, word_signature};
use crate::machine::{FunctionAssembler, TRUSTED};

/// The stubs that compiled code names. The runtime keeps the other two.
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
    pub fn install(vm: &Vm, assembler: &mut FunctionAssembler) -> Result<Transitions, Declined> {
        let trampoline = trampoline(assembler)?;
        let entry = bridge(assembler, uncompiled::call as *const ())?;
        let interface_miss = bridge(assembler, uncompiled::call_interface as *const ())?;

        let keeps_registers = Signature::new(CallConv::PreserveAll);
        let slow_path = forwarder(assembler, keeps_registers, slow_paths::run as *const ())?;
        let takes_exit = word_signature(&assembler.module, 2, 2);
        let deoptimise = forwarder(assembler, takes_exit, deopt::deoptimise as *const ())?;

        // SAFETY: the trampoline and the bridge have just been built as the runtime describes them,
        // in memory that the VM's arena keeps.
        unsafe { vm.code.install_stubs(trampoline, entry) };
        Ok(Transitions {
            slow_path,
            deoptimise,
            interface_miss,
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

/// From Rust to compiled code. Cranelift leaves the pinned register alone, so the caller's value is
/// saved here.
fn trampoline(assembler: &mut FunctionAssembler) -> Result<usize, Declined> {
    let signature = word_signature(&assembler.module, 4, 2);
    assembler.start(signature, |builder, module| {
        let &[thread, code, method, arguments] = &enter(builder)[..] else {
            unreachable!("it has four parameters")
        };
        let saved = builder.ins().get_pinned_reg(I64);
        builder.ins().set_pinned_reg(thread);
        let mut args = vec![method];
        for index in 0..REGISTER_ARGUMENTS as i32 {
            args.push(builder.ins().load(I64, TRUSTED, arguments, 8 * index));
        }
        let signature = builder.import_signature(method_signature(module, REGISTER_ARGUMENTS));
        let call = builder.ins().call_indirect(signature, code, &args);
        let results = builder.inst_results(call).to_vec();
        builder.ins().set_pinned_reg(saved);
        builder.ins().return_(&results);
    });
    Ok(assembler.finish(&[])?.range.start)
}

/// Stands in for a method's code: gathers all the arguments in the transfer area, and calls Rust.
fn bridge(assembler: &mut FunctionAssembler, function: *const ()) -> Result<usize, Declined> {
    let signature = method_signature(&assembler.module, REGISTER_ARGUMENTS);
    assembler.start(signature, |builder, module| {
        let parameters = enter(builder);
        let (method, arguments) = parameters.split_at(1);
        let thread = builder.ins().get_pinned_reg(I64);
        for (slot, &argument) in arguments.iter().enumerate() {
            let offset = transfer_offset(slot);
            builder.ins().store(TRUSTED, argument, thread, offset);
        }
        leave(builder, module, function, method);
    });
    Ok(assembler.finish(&[])?.range.start)
}
