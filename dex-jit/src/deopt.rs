//! Deoptimisation: from the values that compiled code has written out to frames that the
//! interpreter goes on with.

use std::sync::atomic::{Ordering, fence};

use dex_runtime::compiled::{Outcome, ResumeFrame};
use dex_runtime::{Basic, ClassRef, JResult, Local, Ref, Thread, Thrown, Value};

use crate::Compiled;
use crate::ssa::{Blame, FrameShape};

/// Where a value of a state is.
#[derive(Clone, Copy)]
pub enum Source {
    Constant(Value),
    /// At this position among those written out, of which only the low 32 bits have been written.
    Narrow(u32),
    Wide(u32),
    Reference(u32),
    /// It is this one of the exit's objects.
    Object(u32),
}

/// An object that must be made again.
pub struct Recipe {
    pub class: ClassRef,
    pub length: u32,
    pub parts: Box<[(u32, Basic)]>,
}

/// Why compiled code gives up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reason {
    Guard(Option<Blame>),
    /// An exception is pending.
    Threw,
    /// Stress mode, whose countdown is at this offset, chose to.
    Stress(u32),
}

/// One way out of compiled code.
pub struct Exit {
    pub compiled: &'static Compiled,
    pub reason: Reason,
    /// Outermost first.
    pub frames: Box<[FrameShape]>,
    pub objects: Box<[Recipe]>,
    /// For each frame's registers, then for each object's parts.
    pub sources: Box<[Source]>,
}

/// Finishes, in the interpreter, the compiled frame that has taken an exit.
///
/// # Safety
///
/// Only the stub may call it, with the values that the exit has written out.
pub unsafe extern "C" fn deoptimise(
    thread: &Thread,
    stub_frame: usize,
    exit: &'static Exit,
    values: *const Value,
) -> Outcome {
    // SAFETY: the exit's sources name only positions that it has written, and the frame is the
    // stub's.
    unsafe {
        thread.from_compiled(stub_frame, || {
            exit.take(thread, |position| values.add(position as usize).read())
        })
    }
}

impl Exit {
    fn take(&self, thread: &Thread, written: impl Fn(u32) -> Value) -> Outcome {
        let throwing = self.reason == Reason::Threw;
        if throwing && thread.exception().is_null() {
            return Err(Thrown).into();
        }
        self.learn(thread);
        let Ok(values) = self.values(thread, written) else {
            return Err(Thrown).into();
        };
        let mut values = values.into_iter();
        let frame = |shape: &FrameShape| ResumeFrame {
            method: shape.method,
            pc: shape.pc,
            registers: shape.registers.iter().copied().zip(&mut values).collect(),
        };
        let frames: Vec<ResumeFrame> = self.frames.iter().map(frame).collect();
        // A loop that went on here might be compiled, entered and deoptimised again, deeper each
        // time.
        if self.compiled.request.loop_header.is_some() {
            return thread.hand_back(frames, throwing);
        }
        thread
            .vm
            .interpreter
            .resume(thread, &frames, throwing)
            .into()
    }

    fn learn(&self, thread: &Thread) {
        let deoptimisations = &thread.vm.stats.deoptimisations;
        deoptimisations.bump();
        match self.reason {
            Reason::Stress(countdown) => {
                // Scattered, so that over a run every guard gets its turn, and slowly growing, so
                // that a long run ends.
                let scattered = deoptimisations.get().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
                return thread.memory.set(
                    Ref::NULL,
                    countdown,
                    (scattered % (23 + deoptimisations.get() / 4096)) as u32,
                );
            }
            Reason::Guard(Some(Blame { method, pc, lesson })) => {
                method
                    .verified_body()
                    .inspect(|body| body.profile().site(pc).learn(lesson));
            }
            Reason::Guard(None) | Reason::Threw => {}
        }
        if !self.compiled.is_stale.swap(true, Ordering::AcqRel) {
            (self.compiled.on_stale)(self.compiled);
        }
    }

    /// The value of each source, once the objects have been made.
    fn values(&self, thread: &Thread, written: impl Fn(u32) -> Value) -> JResult<Vec<Value>> {
        let hold = |source: &Source| {
            if let Source::Reference(at) = *source {
                Some(thread.root(written(at).object()))
            } else {
                None
            }
        };
        let held: Vec<Option<Local>> = self.sources.iter().map(hold).collect();
        let make = |recipe: &Recipe| match recipe.class.is_array() {
            true => thread.allocate_array(recipe.class, recipe.length as i32),
            false => thread.allocate_instance(recipe.class),
        };
        let objects = self
            .objects
            .iter()
            .map(|recipe| Ok(thread.root(make(recipe)?)))
            .collect::<JResult<Vec<Local>>>()?;
        let value = |(source, held): (&Source, &Option<Local>)| match *source {
            Source::Constant(value) => value,
            Source::Narrow(at) => written(at).int().into(),
            Source::Wide(at) => written(at),
            Source::Reference(_) => held.as_ref().map_or(Value(0), Local::value),
            Source::Object(index) => objects[index as usize].value(),
        };
        let values: Vec<Value> = self.sources.iter().zip(&held).map(value).collect();
        let mut parts = values
            .iter()
            .skip(self.frames.iter().map(|frame| frame.registers.len()).sum());
        for (recipe, object) in self.objects.iter().zip(&objects) {
            recipe
                .parts
                .iter()
                .zip(&mut parts)
                .for_each(|(&(offset, ty), &value)| {
                    thread.memory.store(object.get(), offset, ty, value)
                });
        }
        // A constructor that set final fields may already have ended, so no barrier will follow.
        fence(Ordering::Release);
        Ok(values)
    }
}
