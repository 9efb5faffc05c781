//! All that baseline code leaves to Rust. It is one function, which learns from its return address
//! what is wanted, and answers with the address at which the frame goes on.

use std::io;
use std::sync::atomic::Ordering::Relaxed;

use dex_format::ir::{Insn, Pc, Reg};
use dex_machine::op::{Function, Op, Place};
use dex_machine::{CodeCache, REGISTERS};
use dex_runtime::execution::baseline::{BaselineCode, CACHED_REGISTERS, Reason, ResumePoint};
use dex_runtime::execution::call;
use dex_runtime::execution::compiled::{self, LoopEntry, LoopOutcome, Outcome};
use dex_runtime::execution::engine::Tiering;
use dex_runtime::execution::step::{Step, StepFrame};
use dex_runtime::{Basic, JResult, MethodRef, Thread, Thrown, Value};
use smallvec::SmallVec;

// Where the transfer area holds the outcome of a frame that has ended.
const VALUE: usize = 0;
const STATUS: usize = 1;

// Where it holds the end of a frame that moves to newer code, and the address in that.
const FRAME_END: usize = CACHED_REGISTERS;
const ADDRESS: usize = FRAME_END + 1;

/// The code that all methods share.
pub struct Stubs {
    /// Calls [`answer`], and gives the registers that cache slots what they must hold afterwards.
    pub callback: usize,
}

impl Stubs {
    pub fn new(cache: &CodeCache) -> io::Result<Stubs> {
        let install = |function: Function| -> io::Result<usize> {
            Ok(cache.install(&cache.assemble(&function)?)?.start)
        };
        let finish = install(finish_stub())?;
        let switch = install(switch_stub())?;
        let callback = install(callback_stub(finish, switch))?;
        Ok(Stubs { callback })
    }
}

/// Ends a frame.
fn finish_stub() -> Function {
    let mut function = Function::default();
    function.load(Basic::Long, REGISTERS.result, Place::transfer(VALUE));
    function.load(Basic::Long, REGISTERS.status, Place::transfer(STATUS));
    function.push(Op::Return);
    function
}

/// Moves a frame to another version of its code.
fn switch_stub() -> Function {
    let address = REGISTERS.scratch[0];
    let mut function = Function::default();
    function.load(Basic::Long, address, Place::transfer(FRAME_END));
    function.push(Op::Resize(address));
    function.load(Basic::Long, address, Place::transfer(ADDRESS));
    function.push(Op::JumpTo(address));
    function
}

fn callback_stub(finish: usize, switch: usize) -> Function {
    let [first, second, third, fourth, ..] = REGISTERS.arguments;
    let mut function = Function::default();
    function.push(Op::Enter);
    function.copy(first, REGISTERS.thread);
    function.copy(second, REGISTERS.frame);
    function.constant(third, finish as u64);
    function.constant(fourth, switch as u64);
    function.call_rust(answer as *const ());
    for (position, &register) in REGISTERS.cached.iter().enumerate() {
        function.load(Basic::Long, register, Place::transfer(position));
    }
    function.push(Op::Return);
    function
}

/// What a frame pointer points to, on both architectures.
#[derive(Clone, Copy)]
#[repr(C)]
struct FrameRecord {
    caller: usize,
    return_address: usize,
}

/// The registers of a baseline frame.
#[derive(Clone, Copy)]
struct Registers(*mut Value);

impl StepFrame for Registers {
    fn get(&self, register: Reg) -> Value {
        // SAFETY: the verifier has checked that the register is within the frame.
        unsafe { self.0.add(register.index()).read() }
    }

    fn set(&self, register: Reg, value: Value) {
        // SAFETY: as for `get`.
        unsafe { self.0.add(register.index()).write(value) }
    }
}

/// What becomes of the frame.
enum Next {
    Run(Pc),
    /// It ends, and optimised code goes on with its loop.
    HandOver(LoopEntry),
    End(JResult<Value>),
}

/// Returns where the calling frame goes on, which may be one of the two stubs.
///
/// # Safety
///
/// Only the stub may call it, for baseline code.
unsafe extern "C" fn answer(
    thread: &Thread,
    stub_frame: usize,
    finish: usize,
    switch: usize,
) -> usize {
    // SAFETY: the stub has made a frame.
    let record = unsafe { *(stub_frame as *const FrameRecord) };
    let frame = record.caller;
    let code = thread.vm.code.baseline_at(record.return_address);
    let code = code.expect("baseline code has called");
    let stop = code
        .stop(record.return_address)
        .expect("every call is a stop");
    let step = Step {
        thread,
        frame: Registers(code.registers(frame)),
        method: code.method,
        body: code
            .method
            .verified_body()
            .expect("compiled code is verified"),
        pc: stop.pc,
    };
    // SAFETY: the frame is the stub's.
    let next = unsafe { thread.from_compiled(stub_frame, || decide(&step, code, stop.reason)) };
    let outcome = match next {
        // SAFETY: the frame is one of this method's baseline code.
        Next::Run(pc) => return unsafe { resume(thread, code, frame, pc, switch) },
        // SAFETY: so it is, and it is at the loop's header.
        Next::HandOver(entry) => unsafe { hand_over(thread, entry, frame, step.frame) },
        Next::End(result) => result.into(),
    };
    thread.transfer()[VALUE].set(outcome.value);
    thread.transfer()[STATUS].set(Value(outcome.status));
    finish
}

fn decide(step: &Step<Registers>, code: &BaselineCode, reason: Reason) -> Next {
    match reason {
        Reason::Entry => enter(step),
        Reason::Loop => go_round(step),
        Reason::Threw => catch(step),
        Reason::Rare => run(step),
        Reason::Unforeseen => {
            lose_patience(step.thread, code);
            run(step)
        }
        Reason::TakeOver => take_over(step),
        Reason::Call => unreachable!("that calls a method"),
    }
}

/// The policy, if the countdown of a method has ended.
fn hot(thread: &Thread, method: MethodRef) -> Option<&dyn Tiering> {
    let policy = thread.vm.tiering.get()?;
    let is_hot = method.countdown.load(Relaxed) <= 0;
    is_hot.then_some(&**policy)
}

fn enter(step: &Step<Registers>) -> Next {
    // The policy may call Java code, so the stack is checked first.
    let entered = step.thread.answer_stack_check();
    if entered.is_err() {
        return Next::End(Err(Thrown));
    }
    if let Some(policy) = hot(step.thread, step.method) {
        policy.method_is_hot(step.thread, step.method);
    }
    Next::Run(step.pc)
}

fn go_round(step: &Step<Registers>) -> Next {
    let Step { thread, method, .. } = *step;
    let entry = hot(thread, method).and_then(|policy| policy.loop_is_hot(thread, method, step.pc));
    if thread.poll().is_err() {
        return Next::End(Err(Thrown));
    }
    if let Some(entry) = entry {
        return Next::HandOver(entry);
    }
    // The code counts this trip again, and must then get past the countdown.
    method.countdown.fetch_max(2, Relaxed);
    Next::Run(step.pc)
}

fn catch(step: &Step<Registers>) -> Next {
    match step.catch() {
        Some(handler) => Next::Run(handler),
        None => Next::End(Err(Thrown)),
    }
}

fn lose_patience(thread: &Thread, code: &BaselineCode) {
    let left = code.patience.load(Relaxed);
    code.patience.store(left.wrapping_sub(1), Relaxed);
    let is_latest = code
        .method
        .baseline()
        .is_some_and(|latest| latest.start == code.start);
    if left == 0
        && is_latest
        && let Some(policy) = thread.vm.tiering.get()
    {
        policy.baseline_is_outdated(code.method);
    }
}

/// Runs one instruction in full.
fn run(step: &Step<Registers>) -> Next {
    let guarded = step.check_guards();
    let next = match step.insn() {
        // A return has no edge to the method's handlers.
        &Insn::Return { src, .. } => return Next::End(guarded.map(|()| step.frame.get(src))),
        _ if guarded.is_err() => Err(Thrown),
        Insn::Invoke { args, .. }
        | Insn::InvokePolymorphic { args, .. }
        | Insn::InvokeCustom { args, .. } => invoke(step, args),
        _ => step.run(),
    };
    match next {
        Ok(next) => Next::Run(next),
        Err(Thrown) => catch(step),
    }
}

fn invoke(step: &Step<Registers>, registers: &[Reg]) -> JResult<Pc> {
    let callee = step.callee()?;
    // Finding the callee may move objects, so the arguments are read only now.
    let mut arguments = SmallVec::<[Value; 8]>::new();
    for register in crate::compile::argument_registers(callee, registers) {
        arguments.push(step.frame.get(register));
    }
    let result = call::invoke(step.thread, callee, &arguments)?;
    Ok(step.complete(result))
}

/// Fills a new frame from the interpreter's, as [`compiled::enter_loop`] has described that.
fn take_over(step: &Step<Registers>) -> Next {
    let transfer = step.thread.transfer();
    let interpreted = transfer[0].get().0 as *const Value;
    let header = Pc(transfer[1].get().0 as u32);
    let count = step.body.code.registers.into();
    // SAFETY: both frames have this many registers. The interpreter's has been popped, but only its
    // header has been overwritten since.
    unsafe { step.frame.0.copy_from_nonoverlapping(interpreted, count) };
    Next::Run(header)
}

/// The way to an instruction in the method's latest code. What that expects in the processor's
/// registers is left in the transfer area.
///
/// # Safety
///
/// `frame` must be the frame pointer of `running`.
unsafe fn resume(
    thread: &Thread,
    running: &'static BaselineCode,
    frame: usize,
    pc: Pc,
    switch: usize,
) -> usize {
    let code = running.method.baseline().unwrap_or(running);
    let point = code.resume_points[pc.index()];
    for position in 0..CACHED_REGISTERS {
        let slot = point.cached[position];
        if slot != ResumePoint::NO_SLOT {
            // SAFETY: between instructions only the method's own registers are cached, and every
            // version has those in the same slots.
            let value = unsafe { (frame as *const Value).sub(usize::from(slot) + 1).read() };
            thread.transfer()[position].set(value);
        }
    }
    let address = code.start.get() + point.offset as usize;
    if code.start == running.start {
        return address;
    }
    let frame_end = frame - code.frame_bytes as usize;
    thread.transfer()[FRAME_END].set(Value(frame_end as u64));
    thread.transfer()[ADDRESS].set(Value(address as u64));
    switch
}

/// Runs the rest of a frame in the optimised code of a loop.
///
/// # Safety
///
/// `frame` must be the frame pointer of baseline code that is at that loop's header.
unsafe fn hand_over(
    thread: &Thread,
    entry: LoopEntry,
    frame: usize,
    registers: Registers,
) -> Outcome {
    thread.vm.stats.osr_entries.bump();
    // SAFETY: the frame has a record.
    let return_address = unsafe { (*(frame as *const FrameRecord)).return_address };
    // SAFETY: the entry is for these registers, whose frame is hidden below.
    let run_loop = || match unsafe { compiled::enter_loop(thread, entry, registers.0) } {
        LoopOutcome::Finished(result) => result.into(),
        // A loop that went on here might be taken over, handed over and deoptimised again, deeper
        // each time. So it goes back to the interpreted frame that it came from, if it has one.
        LoopOutcome::Deoptimised { frames, throwing } => {
            if thread.vm.code.is_return_from_loop(return_address) {
                compiled::hand_back(thread, frames, throwing)
            } else {
                thread
                    .vm
                    .interpreter
                    .resume(thread, &frames, throwing)
                    .into()
            }
        }
    };
    // SAFETY: the frame is that of the stub's caller, which is then left out of the stack.
    unsafe { thread.from_compiled(frame, run_loop) }
}
