//! What the runtime knows of compiled code: how to call it, and what its frames hold.
//!
//! Every compiled method has one signature, so one trampoline enters them all and one bridge leaves
//! them. It takes the [`Method`](crate::Method) and [`REGISTER_ARGUMENTS`] values in integer
//! registers, and any more from the thread's transfer area, at their own positions. It returns an
//! [`Outcome`].

use std::sync::atomic::{AtomicUsize, Ordering};

use dex_format::ir::{Pc, Reg};
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use crate::execution::stack::Position;
use crate::{ClassRef, JResult, MethodRef, Thread, Thrown, Value};

/// How many arguments travel in registers.
pub const REGISTER_ARGUMENTS: usize = 5;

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
pub enum LoopExit {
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

type Trampoline =
    unsafe extern "C" fn(&Thread, code: usize, MethodRef, arguments: *const Value) -> Outcome;

/// A VM's record of its compiled code.
#[derive(Default)]
pub struct CodeTable {
    trampoline: AtomicUsize,
    bridge: AtomicUsize,
    /// Every class, so that their methods can be pointed at the bridge once there is one.
    classes: Mutex<Vec<ClassRef>>,
    safepoints: RwLock<FxHashMap<usize, &'static Safepoint>>,
}

impl CodeTable {
    /// Installs the ways into and out of compiled code, before any method is compiled.
    ///
    /// # Safety
    ///
    /// `trampoline` must be a C function of the thread, the code, the method and a pointer to
    /// [`REGISTER_ARGUMENTS`] values, that calls the code. `bridge` must have the signature of a
    /// compiled method, and run any method. Both, and all code given to
    /// [`Method::set_compiled`](crate::Method::set_compiled), must outlive the VM's threads.
    pub unsafe fn install_stubs(&self, trampoline: usize, bridge: usize) {
        let classes = self.classes.lock();
        self.trampoline.store(trampoline, Ordering::Release);
        self.bridge.store(bridge, Ordering::Release);
        for method in classes.iter().flat_map(|class| &class.methods) {
            method.set_bridge(bridge);
        }
    }

    pub(crate) fn bridge(&self) -> usize {
        self.bridge.load(Ordering::Acquire)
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
    pub fn add_safepoints(
        &self,
        safepoints: impl IntoIterator<Item = (usize, &'static Safepoint)>,
    ) {
        self.safepoints.write().extend(safepoints);
    }

    pub(crate) fn safepoint(&self, return_address: usize) -> Option<&'static Safepoint> {
        self.safepoints.read().get(&return_address).copied()
    }
}

impl Thread {
    /// The thread's transfer area.
    #[inline]
    pub fn transfer(&self) -> &[std::cell::Cell<Value>] {
        &self.transfer
    }

    /// Calls `code`, which must be `method`'s, with the arguments that are in the transfer area.
    #[inline]
    pub fn call_compiled(&self, code: usize, method: MethodRef) -> JResult<Value> {
        self.check_stack()?;
        self.vm.stats.compiled_entries.bump();
        let outcome = self.enter_compiled(code, method);
        if outcome.status == Outcome::RETURNED {
            Ok(outcome.value)
        } else {
            Err(Thrown)
        }
    }

    /// Runs `code`, a compiled loop of `method`, on the registers of a frame that has just been
    /// popped.
    pub fn enter_loop(&self, code: usize, method: MethodRef, registers: *const Value) -> LoopExit {
        self.vm.stats.osr_entries.bump();
        self.transfer[0].set(Value(registers as u64));
        let outcome = self.enter_compiled(code, method);
        match outcome.status {
            Outcome::RETURNED => LoopExit::Finished(Ok(outcome.value)),
            Outcome::THREW => LoopExit::Finished(Err(Thrown)),
            _ => LoopExit::Deoptimised {
                frames: self.deoptimised.take(),
                throwing: outcome.value.boolean(),
            },
        }
    }

    /// Leaves frames for the interpreter that entered the running loop.
    pub fn hand_back(&self, frames: Vec<ResumeFrame>, throwing: bool) -> Outcome {
        self.deoptimised.set(frames);
        Outcome {
            value: throwing.into(),
            status: Outcome::DEOPTIMISED,
        }
    }

    #[inline]
    fn enter_compiled(&self, code: usize, method: MethodRef) -> Outcome {
        let address = self.vm.code.trampoline.load(Ordering::Acquire);
        // SAFETY: there is compiled code only once `install_stubs` has vouched for it and for the
        // trampoline.
        unsafe {
            let trampoline = std::mem::transmute::<usize, Trampoline>(address);
            trampoline(self, code, method, self.transfer.as_ptr().cast())
        }
    }
}
