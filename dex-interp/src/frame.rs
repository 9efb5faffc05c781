//! Interpreted frames. All the interpreter's raw pointers are here.
//!
//! A [`Cursor`] is made only by pushing a frame, and is used only while that frame is on the stack.
//! Registers and operations are then reached without checks, because the verifier has bounded every
//! register and every branch.

use dex_format::ir::{Insn, Pc};
use dex_runtime::execution::compiled::ResumeFrame;
use dex_runtime::execution::throw;
use dex_runtime::thread::stack::Frame;
use dex_runtime::{JResult, Thread, Value};

use crate::op::{PreparedCall, PreparedOp};
use crate::prepare::Prepared;

/// A frame, and an operation of its method.
#[derive(Clone, Copy)]
pub struct Cursor {
    frame: *mut Frame,
    op: *const PreparedOp,
}

/// The two ends of a run of frames that were pushed together.
pub struct ResumedFrames {
    pub outermost: Cursor,
    pub innermost: Cursor,
}

impl Cursor {
    /// Pushes a frame at the first instruction. Its arguments must be set before anything can
    /// collect.
    #[inline(always)]
    fn push_at(
        thread: &Thread,
        prepared: &Prepared,
        caller: *mut Frame,
        frame: *mut Frame,
    ) -> JResult<Cursor> {
        let end = frame.wrapping_byte_add(prepared.frame_bytes);
        let op = prepared.ops.as_ptr();
        if end as usize > thread.frame_limit() {
            return Err(throw::stack_overflow(thread));
        }
        // SAFETY: the frame lies above every frame in use, and below the limit.
        unsafe {
            frame.write(Frame {
                caller,
                method: Some(prepared.method),
                position: op as usize,
                end,
            });
            thread.set_top_frame(frame);
        }
        Ok(Cursor { frame, op })
    }

    /// Pushes a frame for a call from Rust.
    pub fn push_call(thread: &Thread, prepared: &Prepared, args: &[Value]) -> JResult<Cursor> {
        let cursor = Cursor::push_at(thread, prepared, thread.top_frame(), thread.next_frame())?;
        let mut register = prepared.first_argument;
        for (&value, ty) in args.iter().zip(prepared.method.parameters()) {
            cursor.set(register as u16, value);
            register += 1 + usize::from(ty.is_wide());
        }
        Ok(cursor)
    }

    /// Pushes a frame for the call at this cursor, which must be in the top frame.
    #[inline(always)]
    pub fn push_callee(self, thread: &Thread, prepared: &Prepared) -> JResult<Cursor> {
        let callee = Cursor::push_at(thread, prepared, self.frame, self.header().end)?;
        let incoming = Frame::slots(callee.frame).wrapping_add(prepared.first_argument);
        for argument in &self.call_site().arguments {
            // SAFETY: the callee has the signature that the site was made from, and as many
            // incoming registers.
            unsafe {
                incoming
                    .add(argument.to.into())
                    .write(self.get(argument.from))
            };
        }
        Ok(callee)
    }

    /// Pushes the frames that compiled code has given up, of which there is at least one.
    pub fn push_resumed(thread: &Thread, frames: &[ResumeFrame]) -> JResult<ResumedFrames> {
        // The methods are verified, so preparing them moves nothing.
        let prepared = frames
            .iter()
            .map(|frame| Prepared::make(thread, frame.method))
            .collect::<JResult<Vec<_>>>()?;
        // Either all the frames are pushed, or none is.
        let bytes: usize = prepared.iter().map(|prepared| prepared.frame_bytes).sum();
        if thread.next_frame() as usize + bytes > thread.frame_limit() {
            return Err(throw::stack_overflow(thread));
        }
        let mut ends: Option<ResumedFrames> = None;
        for (frame, prepared) in frames.iter().zip(prepared) {
            let pushed =
                Cursor::push_at(thread, prepared, thread.top_frame(), thread.next_frame())?;
            let cursor = pushed.at(frame.pc);
            for register in 0..prepared.body.code.registers {
                cursor.set(register, Value(0));
            }
            for &(register, value) in frame.registers.iter() {
                cursor.set(register.0, value);
            }
            cursor.save();
            ends = Some(ResumedFrames {
                outermost: ends.map_or(cursor, |ends| ends.outermost),
                innermost: cursor,
            });
        }
        Ok(ends.expect("there is a frame to resume"))
    }

    /// Pops this frame, which must be the top one. Its registers stay readable until another is
    /// pushed.
    #[inline(always)]
    pub fn pop(self, thread: &Thread) {
        // SAFETY: the caller was the top frame when this one was pushed, and has not been popped.
        unsafe { thread.set_top_frame(self.header().caller) }
    }

    /// The call that made this frame, which must not be the first of its run of the interpreter.
    #[inline(always)]
    pub fn caller(self) -> Cursor {
        Cursor::saved_in(self.header().caller)
    }

    /// Where the top frame, which must be an interpreted one, was saved.
    pub fn top(thread: &Thread) -> Cursor {
        Cursor::saved_in(thread.top_frame())
    }

    #[inline(always)]
    fn saved_in(frame: *mut Frame) -> Cursor {
        let unplaced = Cursor {
            frame,
            op: std::ptr::null(),
        };
        let op = unplaced.header().position as *const PreparedOp;
        Cursor { frame, op }
    }

    #[inline(always)]
    pub fn shares_frame(self, other: Cursor) -> bool {
        self.frame == other.frame
    }

    #[inline(always)]
    fn header<'a>(self) -> &'a Frame {
        // SAFETY: the frame was filled in when it was pushed.
        unsafe { &*self.frame }
    }

    /// Notes the current instruction in the frame. It must precede anything that may collect or
    /// throw.
    #[inline(always)]
    pub fn save(self) {
        // SAFETY: the frame is this thread's.
        unsafe { (*self.frame).position = self.op as usize }
    }

    #[inline(always)]
    pub fn prepared(self) -> &'static Prepared {
        // SAFETY: the frame was pushed for a prepared method.
        unsafe { Prepared::of(self.header().method.unwrap_unchecked()).unwrap_unchecked() }
    }

    #[inline(always)]
    pub fn op(self) -> &'static PreparedOp {
        // SAFETY: the cursor moves only along the edges that the verifier followed, so it stays
        // within the operations.
        unsafe { &*self.op }
    }

    #[inline(always)]
    pub fn pc(self) -> Pc {
        self.prepared().pc_at(self.op as usize)
    }

    #[inline(always)]
    pub fn insn(self) -> &'static Insn {
        &self.prepared().body.code.insns[self.pc().index()]
    }

    /// The site of the current operation, which must be a call.
    #[inline(always)]
    pub fn call_site(self) -> &'static PreparedCall {
        // SAFETY: the operand of a call is the address of a site that its `Prepared` owns.
        unsafe { &*(self.op().operand() as *const PreparedCall) }
    }

    #[inline(always)]
    pub fn registers(self) -> *mut Value {
        Frame::slots(self.frame)
    }

    #[inline(always)]
    pub fn get(self, register: u16) -> Value {
        // SAFETY: the verifier has checked that the register is within the frame.
        unsafe { self.registers().add(register.into()).read() }
    }

    #[inline(always)]
    pub fn set(self, register: u16, value: Value) {
        // SAFETY: as for `get`.
        unsafe { self.registers().add(register.into()).write(value) }
    }

    #[inline(always)]
    pub fn advance(self, count: usize) -> Cursor {
        Cursor {
            op: self.op.wrapping_add(count),
            ..self
        }
    }

    #[inline(always)]
    pub fn jump(self, bytes: isize) -> Cursor {
        Cursor {
            op: self.op.wrapping_byte_offset(bytes),
            ..self
        }
    }

    #[inline]
    pub fn at(self, pc: Pc) -> Cursor {
        Cursor {
            op: self.prepared().ops.as_ptr().wrapping_add(pc.index()),
            ..self
        }
    }

    /// Finishes the current operation, a call or a `filled-new-array`, with its result.
    #[inline(always)]
    pub fn complete(self, result: Value) -> Cursor {
        self.set(self.op().a, result);
        self.advance(self.op().c.into())
    }
}
