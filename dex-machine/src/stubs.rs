//! The machine code through which Rust enters a compiled method, and through which compiled code
//! calls a method that has none.
//!
//! Each way out hands Rust the thread and its own frame pointer, from which the compiled frames can
//! be walked.

use std::io;
use std::ops::Range;

use dex_runtime::execution::compiled::Stubs;
use dex_runtime::{Basic, Vm};

use crate::op::{Function, Op, Place, Slot};
use crate::{CodeCache, REGISTERS, uncompiled};

/// Gives a VM its ways into and out of compiled code.
pub fn install(vm: &Vm, cache: &'static CodeCache) -> io::Result<()> {
    let stubs = Stubs {
        trampoline: add(cache, &trampoline())?.start,
        loop_trampoline: add(cache, &trampoline())?,
        bridge: add(cache, &bridge(uncompiled::call as *const ()))?.start,
        code: cache.memory.range(),
    };
    // SAFETY: they have just been built as the runtime describes them, in memory that the VM's
    // arena keeps.
    unsafe { vm.code.install_stubs(stubs) };
    Ok(())
}

pub fn interface_miss(cache: &CodeCache) -> io::Result<usize> {
    let function = bridge(uncompiled::call_interface as *const ());
    Ok(add(cache, &function)?.start)
}

fn add(cache: &CodeCache, function: &Function) -> io::Result<Range<usize>> {
    cache.install(&cache.assemble(function)?)
}

/// From Rust to compiled code. The thread's register is one that Rust expects to be kept.
fn trampoline() -> Function {
    let [thread, code, method, ..] = REGISTERS.arguments;
    let target = REGISTERS.scratch[0];
    let saved = Place::Slot(Slot(0));
    let mut function = Function {
        slots: 1,
        ..Function::default()
    };
    function.push(Op::Enter);
    function.store(Basic::Long, saved, REGISTERS.thread);
    function.copy(REGISTERS.thread, thread);
    function.copy(target, code);
    function.copy(REGISTERS.arguments[0], method);
    for (position, &argument) in REGISTERS.arguments[1..].iter().enumerate() {
        function.load(Basic::Long, argument, Place::transfer(position));
    }
    function.push(Op::CallTo(target));
    function.load(Basic::Long, REGISTERS.thread, saved);
    function.push(Op::Return);
    function
}

/// Stands in for a method's code: gathers all the arguments in the transfer area, and calls Rust.
fn bridge(callee: *const ()) -> Function {
    let [first, second, third, ..] = REGISTERS.arguments;
    let mut function = Function::default();
    function.push(Op::Enter);
    for (position, &argument) in REGISTERS.arguments[1..].iter().enumerate() {
        function.store(Basic::Long, Place::transfer(position), argument);
    }
    function.copy(third, first);
    function.copy(first, REGISTERS.thread);
    function.copy(second, REGISTERS.frame);
    function.call_rust(callee);
    function.push(Op::Return);
    function
}
