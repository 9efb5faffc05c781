//! The ways between Rust and compiled code. They are built with Cranelift too, so no assembly is
//! written anywhere.
//!
//! Compiled code keeps its thread in the pinned register. Each way out hands Rust that thread and
//! its own frame pointer, from which the compiled frames can be walked.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use dex_runtime::Vm;
use dex_runtime::compiled::REGISTER_ARGUMENTS;
use dex_runtime::thread::offsets;

use crate::backend::Assembler;
use crate::{Declined, deopt, helpers};

pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

pub struct Stubs {
    /// Runs a [`helpers::Helper`], and keeps every register, so that a slow path costs its fast
    /// path nothing.
    pub helper: FuncId,
    /// Takes an exit and its values, and returns what the method then does.
    pub deoptimise: FuncId,
    /// The address of what stands in for the code of an interface method whose receiver has no
    /// entry for it yet.
    pub interface_miss: usize,
}

/// The signature of a C function of 64-bit words.
pub fn words(module: &JITModule, parameters: usize, results: usize) -> Signature {
    let mut signature = module.make_signature();
    signature.params = vec![AbiParam::new(I64); parameters];
    signature.returns = vec![AbiParam::new(I64); results];
    signature
}

/// The signature of a compiled method, leaving out the registers that its arguments do not need.
pub fn method_signature(module: &JITModule, arguments: usize) -> Signature {
    words(module, 1 + arguments.min(REGISTER_ARGUMENTS), 2)
}

/// The offset in a thread of a slot of its transfer area.
pub fn transfer(slot: usize) -> i32 {
    offsets::TRANSFER + 8 * slot as i32
}

fn enter(builder: &mut FunctionBuilder) -> Vec<Value> {
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    builder.block_params(block).to_vec()
}

/// Calls a Rust function with the thread, the frame pointer and `args`, and returns what it does.
fn leave(builder: &mut FunctionBuilder, module: &JITModule, function: *const (), args: &[Value]) {
    let context = [
        builder.ins().get_pinned_reg(I64),
        builder.ins().get_frame_pointer(I64),
    ];
    let signature = builder.import_signature(words(
        module,
        2 + args.len(),
        builder.func.signature.returns.len(),
    ));
    let address = builder.ins().iconst(I64, function as i64);
    let call = builder
        .ins()
        .call_indirect(signature, address, &[&context, args].concat());
    let results = builder.inst_results(call).to_vec();
    builder.ins().return_(&results);
}

impl Stubs {
    pub fn install(vm: &Vm, assembler: &mut Assembler) -> Result<Stubs, Declined> {
        let trampoline = trampoline(assembler)?;
        let entry = bridge(assembler, helpers::call as *const ())?;
        let interface_miss = bridge(assembler, helpers::call_interface as *const ())?;

        assembler.start(Signature::new(CallConv::PreserveAll), |builder, module| {
            enter(builder);
            leave(builder, module, helpers::run as *const (), &[]);
        });
        let helper = assembler.finish(&[])?.0;
        assembler.start(words(&assembler.module, 2, 2), |builder, module| {
            let args = enter(builder);
            leave(builder, module, deopt::deoptimise as *const (), &args);
        });
        let deoptimise = assembler.finish(&[])?.0;

        // SAFETY: the two have just been built to that description, in memory that the VM's arena
        // keeps.
        unsafe { vm.code.install_stubs(trampoline, entry) };
        Ok(Stubs {
            helper,
            deoptimise,
            interface_miss,
        })
    }
}

/// From Rust to compiled code. Cranelift leaves the pinned register alone, so the caller's value is
/// saved here.
fn trampoline(assembler: &mut Assembler) -> Result<usize, Declined> {
    assembler.start(words(&assembler.module, 4, 2), |builder, module| {
        let &[thread, code, method, arguments] = &enter(builder)[..] else {
            unreachable!("it has four parameters")
        };
        let saved = builder.ins().get_pinned_reg(I64);
        builder.ins().set_pinned_reg(thread);
        let mut args = vec![method];
        args.extend((0..REGISTER_ARGUMENTS).map(|index| {
            builder
                .ins()
                .load(I64, TRUSTED, arguments, 8 * index as i32)
        }));
        let signature = builder.import_signature(method_signature(module, REGISTER_ARGUMENTS));
        let call = builder.ins().call_indirect(signature, code, &args);
        let results = builder.inst_results(call).to_vec();
        builder.ins().set_pinned_reg(saved);
        builder.ins().return_(&results);
    });
    Ok(assembler.finish(&[])?.1.start)
}

/// Stands in for a method's code: gathers all the arguments in the transfer area, and calls Rust.
fn bridge(assembler: &mut Assembler, function: *const ()) -> Result<usize, Declined> {
    assembler.start(
        method_signature(&assembler.module, REGISTER_ARGUMENTS),
        |builder, module| {
            let (args, thread) = (enter(builder), builder.ins().get_pinned_reg(I64));
            for (slot, &argument) in args[1..].iter().enumerate() {
                builder
                    .ins()
                    .store(TRUSTED, argument, thread, transfer(slot));
            }
            leave(builder, module, function, &args[..1]);
        },
    );
    Ok(assembler.finish(&[])?.1.start)
}
