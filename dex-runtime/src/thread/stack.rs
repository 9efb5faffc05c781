//! A thread's Java stack: its frames, whichever engine runs them, and the references that they
//! hold.
//!
//! Frames lie one after another in a mapping of their own. An interpreted frame holds its
//! registers. A native frame holds its arguments. A marker stands for a run of compiled frames on
//! the native stack, found by frame pointers.

use std::cell::Cell;
use std::ops::ControlFlow;

use dex_format::ir::{Pc, Reg};
use dex_verifier::Kind;
use rustc_hash::FxHashMap;

use crate::execution::compiled::Safepoint;
use crate::execution::throw;
use crate::heap::RootSlot;
use crate::{Basic, JResult, MethodRef, Ref, Thread, Value};

/// The header of a frame. Its slots follow it, a [`Value`] each.
#[repr(C)]
pub struct Frame {
    /// The frame below, or null.
    pub caller: *mut Frame,
    /// The method; `None` in a marker.
    pub method: Option<MethodRef>,
    /// The interpreter's note of the instruction that is running; 0 in a frame that holds only
    /// arguments. In a marker, the frame pointer of the stub through which compiled code called the
    /// runtime.
    pub position: usize,
    /// Where the slots end, and the next frame starts.
    pub end: *mut Frame,
}

impl Frame {
    /// The first slot of a frame.
    #[inline]
    pub fn slots(frame: *mut Frame) -> *mut Value {
        frame.wrapping_add(1).cast()
    }
}

/// One method's place in a stack trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The method.
    pub method: MethodRef,
    /// The instruction that is running; `None` in a native method.
    pub pc: Option<Pc>,
}

/// Set in the [`Frame::position`] of a frame that only shows where the host is in a method. The
/// rest is the instruction.
const HOSTED: usize = 1 << (usize::BITS - 1);

enum Activation {
    Hosted(Position),
    /// The registers of a frame of the interpreter's, or of baseline code.
    Registers(*mut Value, MethodRef, Pc),
    Arguments(*mut Frame, MethodRef),
    /// The frame pointer, and the call that the frame is in.
    Optimised(usize, &'static Safepoint),
}

impl Thread {
    /// The innermost frame, or null.
    #[inline]
    pub fn top_frame(&self) -> *mut Frame {
        self.top_frame.get()
    }

    /// Makes `frame` the innermost.
    ///
    /// # Safety
    ///
    /// It must be null, or a frame of this thread that is filled in as [`Frame`] describes.
    #[inline]
    pub unsafe fn set_top_frame(&self, frame: *mut Frame) {
        self.top_frame.set(frame);
    }

    /// No frame may end past this address.
    #[inline]
    pub fn frame_limit(&self) -> usize {
        self.frame_limit.get()
    }

    /// Where the next frame starts.
    #[inline]
    pub fn next_frame(&self) -> *mut Frame {
        // SAFETY: the top frame is null or filled in.
        match unsafe { self.top_frame.get().as_ref() } {
            Some(top) => top.end,
            None => self.frames.start() as *mut Frame,
        }
    }

    /// Runs `work` inside a frame that holds `args`, which the collector keeps up to date.
    #[inline]
    pub(crate) fn with_arguments<T>(
        &self,
        method: MethodRef,
        args: &[Value],
        work: impl FnOnce(&[Cell<Value>]) -> JResult<T>,
    ) -> JResult<T> {
        self.with_values(method, args.iter().copied(), work)
    }

    /// The same, for arguments that are not in a slice.
    #[inline(always)]
    pub(crate) fn with_values<T>(
        &self,
        method: MethodRef,
        args: impl ExactSizeIterator<Item = Value>,
        work: impl FnOnce(&[Cell<Value>]) -> JResult<T>,
    ) -> JResult<T> {
        let count = args.len();
        let caller = self.top_frame.get();
        let frame = self.next_frame();
        let slots = Frame::slots(frame);
        let end = slots.wrapping_add(count).cast::<Frame>();
        if end as usize > self.frame_limit.get() {
            return Err(throw::stack_overflow(self));
        }
        // SAFETY: the frame lies within the mapping, above every frame in use; a `Cell<Value>` is
        // laid out as a `Value`.
        let held = unsafe {
            frame.write(Frame {
                caller,
                method: Some(method),
                position: 0,
                end,
            });
            for (index, value) in (0..count).zip(args) {
                slots.add(index).write_volatile(value);
            }
            std::slice::from_raw_parts(slots.cast(), count)
        };
        self.top_frame.set(frame);
        let result = work(held);
        self.top_frame.set(caller);
        result
    }

    /// Runs `work` on behalf of a method whose instructions the host carries out itself. Stack
    /// traces and caller-sensitive methods then see that method.
    pub fn hosting<T>(&self, method: MethodRef, pc: Pc, work: impl FnOnce() -> T) -> JResult<T> {
        self.with_arguments(method, &[], |_| {
            // SAFETY: the top frame is the one that has just been filled in. With this mark,
            // nothing reads its slots.
            unsafe { (*self.top_frame.get()).position = HOSTED | pc.index() };
            Ok(work())
        })
    }

    /// Runs `work` on behalf of compiled code, whose frames the collector and stack traces then
    /// see.
    ///
    /// # Safety
    ///
    /// `stub_frame` must be the frame pointer of a stub that compiled code on this thread has
    /// called, and that is calling this function. Or it may be that of the stub's caller, which is
    /// then left out.
    #[inline]
    pub unsafe fn from_compiled<T>(&self, stub_frame: usize, work: impl FnOnce() -> T) -> T {
        let caller = self.top_frame.get();
        let frame = self.next_frame();
        let marker = Frame {
            caller,
            method: None,
            position: stub_frame,
            end: frame.wrapping_add(1),
        };
        // SAFETY: every frame with slots ends below the limit, and the reserve above it has room
        // for more markers than can pile up without one.
        unsafe { frame.write(marker) };
        self.top_frame.set(frame);
        let result = work();
        self.top_frame.set(caller);
        result
    }

    /// Visits the activations, innermost first. The thread must be the caller's own, or stopped.
    fn walk(&self, mut visit: impl FnMut(Activation) -> ControlFlow<()>) -> ControlFlow<()> {
        let mut next = self.top_frame.get();
        // SAFETY: the chain holds only frames that are filled in.
        while let Some(frame) = unsafe { next.as_ref() } {
            match (frame.method, frame.position) {
                (Some(method), 0) => visit(Activation::Arguments(next, method))?,
                (Some(method), position) if position & HOSTED != 0 => {
                    let pc = Some(Pc(position as u32));
                    visit(Activation::Hosted(Position { method, pc }))?;
                }
                (Some(method), position) => {
                    let pc = self.vm.interpreter.pc(method, position);
                    visit(Activation::Registers(Frame::slots(next), method, pc))?;
                }
                (None, mut pointer) => loop {
                    // SAFETY: on both architectures a frame pointer points to the caller's and the
                    // return address.
                    let [caller, return_address] = unsafe { *(pointer as *const [usize; 2]) };
                    // The run ends at the trampoline that entered it, which has no safepoints.
                    let Some(activation) = self.compiled_activation(caller, return_address) else {
                        break;
                    };
                    visit(activation)?;
                    pointer = caller;
                },
            }
            next = frame.caller;
        }
        ControlFlow::Continue(())
    }

    fn compiled_activation(&self, pointer: usize, return_address: usize) -> Option<Activation> {
        let Some(code) = self.vm.code.baseline_at(return_address) else {
            let safepoint = self.vm.code.safepoint(return_address)?;
            return Some(Activation::Optimised(pointer, safepoint));
        };
        let stop = code.stop(return_address).expect("every call is a stop");
        Some(Activation::Registers(
            code.registers(pointer),
            code.method,
            stop.pc,
        ))
    }

    /// Visits the Java methods on the stack, innermost first, inlined ones included, until `visit`
    /// breaks. The thread must be the caller's own, or stopped.
    pub fn walk_stack(&self, mut visit: impl FnMut(Position) -> ControlFlow<()>) {
        let _ = self.walk(|activation| match activation {
            Activation::Hosted(position) => visit(position),
            Activation::Registers(_, method, pc) => visit(Position {
                method,
                pc: Some(pc),
            }),
            // A method with code has such a frame only while it is being prepared or intercepted.
            Activation::Arguments(_, method) if method.has_code() || !method.is_native() => {
                ControlFlow::Continue(())
            }
            Activation::Arguments(_, method) => visit(Position { method, pc: None }),
            Activation::Optimised(_, safepoint) => safepoint.positions().try_for_each(&mut visit),
        });
    }

    /// Replaces each reference in the frames with what `visit` makes of it. The thread must be
    /// stopped.
    pub(crate) fn visit_frames(&self, visit: &mut impl FnMut(Ref) -> Ref) {
        // A deep recursion has many frames at few places.
        let mut maps = FxHashMap::<(MethodRef, Pc), Vec<Reg>>::default();
        // SAFETY: each address is a slot that holds a reference, in a frame of this thread, which
        // is stopped. Slots are little-endian, so a reference is at the start of its eight bytes.
        let mut update =
            |address: *mut Value| unsafe { RootSlot::at(address.cast()) }.update(visit);
        let _ = self.walk(|activation| {
            match activation {
                Activation::Hosted(_) => {}
                Activation::Registers(registers, method, pc) => {
                    let map = maps
                        .entry((method, pc))
                        .or_insert_with(|| live_references(method, pc));
                    for register in map {
                        update(registers.wrapping_add(register.index()));
                    }
                }
                Activation::Arguments(frame, method) => {
                    for (index, &ty) in method.parameters().iter().enumerate() {
                        if ty == Basic::Object {
                            update(Frame::slots(frame).wrapping_add(index));
                        }
                    }
                }
                Activation::Optimised(pointer, safepoint) => {
                    for &offset in &safepoint.references {
                        update(pointer.wrapping_add_signed(offset as isize) as *mut Value);
                    }
                }
            }
            ControlFlow::Continue(())
        });
    }
}

/// The registers that hold references still to be used. Dead ones keep nothing alive, as in
/// compiled code.
fn live_references(method: MethodRef, pc: Pc) -> Vec<Reg> {
    let body = method
        .verified_body()
        .expect("a method that runs is verified");
    let kinds = body.typing.kinds_at(&body.code, pc);
    let live = body.liveness().live_at(&body.code, pc);
    let holds_reference = |register: &Reg| kinds[register.index()] == Kind::Ref;
    live.iter().filter(holds_reference).collect()
}
