//! What the runtime knows of compiled code: how to call it, and what its frames hold.
//!
//! Every compiled method has one signature, so one trampoline enters them all and one bridge leaves
//! them. It takes the [`Method`] and [`REGISTER_ARGUMENTS`] values in integer
//! registers, and any more from the thread's transfer area, at their own positions. It returns an
//! [`Outcome`].

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use dex_format::ir::{Pc, Reg};
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use crate::execution::baseline::{BaselineCode, CODE_ALIGNMENT};
use crate::thread::stack::Position;
use crate::vm::arena::AtomicRef;
use crate::{ClassRef, JResult, Method, MethodRef, Thread, Thrown, Value, Vm};

/// How many arguments travel in registers.
pub const REGISTER_ARGUMENTS: usize = 5;

/// Where some compiled code starts. There is no other way into any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeEntry {
    /// The code is that of a whole method.
    Method(MethodEntry),
    /// The code takes over from the interpreter, at a loop.
    Loop(LoopEntry),
}

/// A method, and the start of its compiled code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MethodEntry {
    method: MethodRef,
    address: NonZeroUsize,
}

/// A loop of a method, and the start of the compiled code that goes on from there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LoopEntry {
    method: MethodRef,
    header: Pc,
    address: NonZeroUsize,
}

impl CodeEntry {
    /// Vouches for the code at an address.
    ///
    /// # Safety
    ///
    /// It must have been compiled from this method, for entry at this loop or else by a call, and
    /// last as long as the method's VM. That VM must have its stubs, and the code's safepoints.
    pub unsafe fn new(method: MethodRef, loop_header: Option<Pc>, address: NonZeroUsize) -> Self {
        match loop_header {
            Some(header) => CodeEntry::Loop(LoopEntry {
                method,
                header,
                address,
            }),
            None => CodeEntry::Method(MethodEntry { method, address }),
        }
    }
}

impl MethodEntry {
    /// Sends the method's later calls to this code.
    pub fn install(self) {
        let words = &self.method.entry_words;
        words.compiled.store(self.address.get(), Ordering::Release);
        words.entry.store(self.address.get(), Ordering::Release);
    }
}

impl LoopEntry {
    /// The instruction at which the code takes over.
    pub fn header(self) -> Pc {
        self.header
    }
}

/// The words through which a method is called. Only this module writes them, so each holds the
/// bridge, the address of a [`MethodEntry`] of that method, or 0.
#[derive(Default)]
#[repr(C)]
pub(crate) struct EntryWords {
    /// What compiled code calls: the method's own code, or the bridge back into the runtime. It
    /// must come first.
    entry: AtomicUsize,
    /// The method's own code, or 0.
    compiled: AtomicUsize,
}

impl Method {
    /// Its compiled code, if it has any.
    #[inline]
    pub fn compiled(&'static self) -> Option<MethodEntry> {
        let address = NonZeroUsize::new(self.entry_words.compiled.load(Ordering::Acquire))?;
        Some(MethodEntry {
            method: self,
            address,
        })
    }

    /// Its compiled code, unless that is baseline code.
    pub fn optimised(&'static self) -> Option<MethodEntry> {
        let baseline = self.baseline().map(|code| code.start);
        self.compiled()
            .filter(|entry| Some(entry.address) != baseline)
    }

    /// Sends later calls back to its baseline code or, if it has none, to the interpreter.
    pub fn forget_compiled(&'static self, vm: &Vm) {
        let Some(baseline) = self.baseline() else {
            self.entry_words.compiled.store(0, Ordering::Release);
            return self.set_bridge(vm.code.bridge());
        };
        let entry = MethodEntry {
            method: self,
            address: baseline.start,
        };
        entry.install();
    }

    /// Sends later calls back to the interpreter. Frames that are running go on as they are.
    pub fn forget_all_code(&'static self, vm: &Vm) {
        self.baseline.clear();
        self.forget_compiled(vm);
    }

    fn set_bridge(&self, bridge: usize) {
        self.entry_words.entry.store(bridge, Ordering::Release);
    }
}

/// What compiled code returns, in two registers.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Outcome {
    /// The result, if the status is [`Outcome::RETURNED`].
    pub value: Value,
    /// How the call ended.
    pub status: u64,
}

impl Outcome {
    /// The call returned.
    pub const RETURNED: u64 = 0;
    /// The thread is unwinding.
    pub const THREW: u64 = 1;
    /// A loop has deoptimised, and left its frames for the interpreter that entered it.
    pub const DEOPTIMISED: u64 = 2;
}

impl From<JResult<Value>> for Outcome {
    #[inline]
    fn from(result: JResult<Value>) -> Outcome {
        match result {
            Ok(value) => Outcome {
                value,
                status: Outcome::RETURNED,
            },
            Err(Thrown) => Outcome {
                value: Value::VOID,
                status: Outcome::THREW,
            },
        }
    }
}

/// A call in compiled code during which the collector may run, or the stack be traced.
pub struct Safepoint {
    /// Where the frame holds references, from its frame pointer.
    pub references: Box<[i32]>,
    /// The methods that the frame stands for, innermost first. None, if the interpreter has taken
    /// them over.
    pub frames: Box<[(MethodRef, Pc)]>,
}

impl Safepoint {
    pub(crate) fn positions(&self) -> impl Iterator<Item = Position> {
        self.frames.iter().map(|&(method, pc)| Position {
            method,
            pc: Some(pc),
        })
    }
}

/// A frame for the interpreter to go on with.
pub struct ResumeFrame {
    /// Its method.
    pub method: MethodRef,
    /// The instruction to run or, in any frame but the innermost, the call that is running.
    pub pc: Pc,
    /// The live registers. The others become zero.
    pub registers: Vec<(Reg, Value)>,
}

/// How a loop that was entered by on-stack replacement ended.
pub enum LoopOutcome {
    /// Its method returned, or threw.
    Finished(JResult<Value>),
    /// The interpreter must go on with it. Nothing may move before it has the frames.
    Deoptimised {
        /// Outermost first.
        frames: Vec<ResumeFrame>,
        /// Whether the innermost starts by looking for a handler of the pending exception.
        throwing: bool,
    },
}

type Trampoline = unsafe extern "C" fn(&Thread, code: usize, MethodRef) -> Outcome;

/// The ways into and out of compiled code.
pub struct Stubs {
    /// A C function of the thread, some code and its method. It calls the code with the arguments
    /// that are in the transfer area.
    pub trampoline: usize,
    /// A copy of that for entering loops, so that a frame can tell how it was entered.
    pub loop_trampoline: Range<usize>,
    /// It has the signature of a compiled method, and runs any method.
    pub bridge: usize,
    /// Every address at which there may be code.
    pub code: Range<usize>,
}

struct InstalledStubs {
    stubs: Stubs,
    /// For each [`CODE_ALIGNMENT`] bytes of code, the baseline code that they belong to.
    baseline: Box<[AtomicRef<BaselineCode>]>,
}

impl InstalledStubs {
    #[inline]
    fn owner(&self, address: usize) -> Option<&AtomicRef<BaselineCode>> {
        let offset = address.checked_sub(self.stubs.code.start)?;
        self.baseline.get(offset / CODE_ALIGNMENT)
    }
}

/// A VM's record of its compiled code.
#[derive(Default)]
pub struct CodeTable {
    installed: OnceLock<InstalledStubs>,
    /// Every class, so that their methods can be pointed at the bridge once there is one.
    classes: Mutex<Vec<ClassRef>>,
    safepoints: RwLock<FxHashMap<usize, &'static Safepoint>>,
}

impl CodeTable {
    /// Installs the ways into and out of compiled code, before any method is compiled.
    ///
    /// # Safety
    ///
    /// They must be what [`Stubs`] says, and outlive the VM's threads.
    pub unsafe fn install_stubs(&self, stubs: Stubs) {
        let classes = self.classes.lock();
        let stretches = stubs.code.len().div_ceil(CODE_ALIGNMENT);
        let baseline = AtomicRef::table(stretches as u32);
        let is_first = self
            .installed
            .set(InstalledStubs { stubs, baseline })
            .is_ok();
        assert!(is_first, "a VM has one code cache");
        for method in classes.iter().flat_map(|class| &class.methods) {
            method.set_bridge(self.bridge());
        }
    }

    #[inline]
    fn installed(&self) -> &InstalledStubs {
        self.installed.get().expect("there is compiled code")
    }

    fn bridge(&self) -> usize {
        let installed = self.installed.get();
        installed.map_or(0, |installed| installed.stubs.bridge)
    }

    pub(super) fn add_baseline(&self, code: &'static BaselineCode) {
        let start = code.start.get();
        for address in (start..start + code.size).step_by(CODE_ALIGNMENT) {
            let owner = self.installed().owner(address);
            owner.expect("the code is in the cache").set(code);
        }
    }

    /// The baseline code that a call returns to, if it does.
    #[inline]
    pub fn baseline_at(&self, return_address: usize) -> Option<&'static BaselineCode> {
        self.installed.get()?.owner(return_address - 1)?.get()
    }

    /// Whether a frame that returns to this address was entered by [`enter_loop`].
    pub fn is_return_from_loop(&self, return_address: usize) -> bool {
        let stubs = &self.installed().stubs;
        stubs.loop_trampoline.contains(&return_address)
    }

    pub(crate) fn add_class(&self, class: ClassRef) {
        // `install_stubs` takes this lock too, so no class misses the bridge.
        let mut classes = self.classes.lock();
        for method in &class.methods {
            method.set_bridge(self.bridge());
        }
        classes.push(class);
    }

    /// Every class that has been linked.
    pub fn classes(&self) -> Vec<ClassRef> {
        self.classes.lock().clone()
    }

    /// Records the safepoints of new code, by return address, before it can run.
    ///
    /// # Safety
    ///
    /// Each must say truly where its frame holds references, since the collector writes there.
    pub unsafe fn add_safepoints(
        &self,
        safepoints: impl IntoIterator<Item = (usize, &'static Safepoint)>,
    ) {
        self.safepoints.write().extend(safepoints);
    }

    pub(crate) fn safepoint(&self, return_address: usize) -> Option<&'static Safepoint> {
        self.safepoints.read().get(&return_address).copied()
    }
}

/// Calls a compiled method with the arguments that are in the transfer area.
#[inline]
pub fn call(thread: &Thread, entry: MethodEntry) -> JResult<Value> {
    thread.check_stack()?;
    thread.vm.stats.compiled_entries.bump();
    let trampoline = thread.vm.code.installed().stubs.trampoline;
    let outcome = enter(thread, trampoline, entry.address, entry.method);
    if outcome.status == Outcome::RETURNED {
        Ok(outcome.value)
    } else {
        Err(Thrown)
    }
}

/// Runs a compiled loop. Its code finds the registers, and then the header, in the transfer area.
///
/// # Safety
///
/// `registers` must be those of a frame of the loop's method, which was at the loop's header and
/// is no longer among the thread's frames.
pub unsafe fn enter_loop(
    thread: &Thread,
    entry: LoopEntry,
    registers: *const Value,
) -> LoopOutcome {
    thread.transfer[0].set(Value(registers as u64));
    thread.transfer[1].set(Value(entry.header.0.into()));
    let trampoline = thread.vm.code.installed().stubs.loop_trampoline.start;
    let outcome = enter(thread, trampoline, entry.address, entry.method);
    match outcome.status {
        Outcome::RETURNED => LoopOutcome::Finished(Ok(outcome.value)),
        Outcome::THREW => LoopOutcome::Finished(Err(Thrown)),
        _ => LoopOutcome::Deoptimised {
            frames: thread.deoptimised.take(),
            throwing: outcome.value.boolean(),
        },
    }
}

/// Leaves frames for the interpreter that entered the running loop.
pub fn hand_back(thread: &Thread, frames: Vec<ResumeFrame>, throwing: bool) -> Outcome {
    thread.deoptimised.set(frames);
    Outcome {
        value: throwing.into(),
        status: Outcome::DEOPTIMISED,
    }
}

/// Enters the code of a [`MethodEntry`] or a [`LoopEntry`].
#[inline]
fn enter(thread: &Thread, trampoline: usize, code: NonZeroUsize, method: MethodRef) -> Outcome {
    // SAFETY: the entry's maker has vouched for the code, and whoever installed the stubs for them.
    unsafe { std::mem::transmute::<usize, Trampoline>(trampoline)(thread, code.get(), method) }
}
