//! Deoptimisation: from the values that compiled code has written out to frames that the
//! interpreter goes on with.

use std::sync::atomic::{Ordering, fence};

use dex_runtime::execution::compiled::{self, Outcome, ResumeFrame};
use dex_runtime::heap::allocate;
use dex_runtime::object::monitor;
use dex_runtime::{Basic, ClassRef, JResult, Local, Ref, Thread, Thrown, Value};

use crate::Compiled;
use crate::ssa::{Blame, Boxing, FrameShape, Part};

/// Where a value of a state is.
#[derive(Clone, Copy)]
pub enum ValueSource {
    Constant(Value),
    /// At this offset in the frame area, in 32 bits.
    Narrow(u32),
    /// At this offset, in all 64 bits.
    Wide(u32),
    /// At this offset. It must be rooted before anything is allocated.
    Reference(u32),
    /// It is this one of the exit's objects.
    Object(u32),
}

/// An object that must be made again.
pub struct Recipe {
    pub class: ClassRef,
    pub length: u32,
    pub parts: Box<[Part]>,
    pub boxing: Option<Boxing>,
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
pub struct DeoptExit {
    pub compiled: &'static Compiled,
    pub reason: Reason,
    /// Outermost first.
    pub frames: Box<[FrameShape]>,
    pub objects: Box<[Recipe]>,
    /// For each frame's registers, then for each object's parts.
    pub sources: Box<[ValueSource]>,
}

/// Finishes, in the interpreter, the compiled frame that has taken an exit.
///
/// # Safety
///
/// Only the stub may call it, with the values that the exit has written out.
pub unsafe extern "C" fn deoptimise(
    thread: &Thread,
    stub_frame: usize,
    exit: &'static DeoptExit,
    values: *const u8,
) -> Outcome {
    monitor::release_kept(thread);
    // SAFETY: the exit's sources name only offsets in the frame area. What follows a value of 32
    // bits is within the frame too, and is not looked at.
    let written =
        |offset: u32| unsafe { values.add(offset as usize).cast::<Value>().read_unaligned() };
    // SAFETY: the frame is the stub's.
    unsafe { thread.from_compiled(stub_frame, || exit.take(thread, written)) }
}

/// The box that `valueOf` shares for a value, if it does.
fn shared_box(thread: &Thread, boxing: Boxing, value: Value) -> Option<Ref> {
    let number = match boxing.field.ty {
        Basic::Long => value.long(),
        _ => value.int().into(),
    };
    let index = number.checked_sub(Boxing::LEAST_SHARED)?;
    let boxes = boxing.cache.get(thread.memory);
    (0..Boxing::SHARED)
        .contains(&index)
        .then(|| thread.memory.ref_element(boxes, index as u32))
}

impl Recipe {
    fn allocate(&self, thread: &Thread) -> JResult<Ref> {
        if self.class.is_array() {
            allocate::array(thread, self.class, self.length as i32)
        } else {
            allocate::instance(thread, self.class)
        }
    }
}

impl DeoptExit {
    fn take(&self, thread: &Thread, written: impl Fn(u32) -> Value) -> Outcome {
        let throwing = self.reason == Reason::Threw;
        // A throw with no exception means that the thread is being aborted, which nothing catches.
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
        // time. So it goes back to the interpreted frame that it was entered from.
        if self.compiled.request.loop_header.is_some() {
            return compiled::hand_back(thread, frames, throwing);
        }
        let interpreter = &thread.vm.interpreter;
        interpreter.resume(thread, &frames, throwing).into()
    }

    /// Records the failure in the profile, and reports that the code is stale.
    fn learn(&self, thread: &Thread) {
        thread.vm.stats.deoptimisations.bump();
        match self.reason {
            Reason::Stress(countdown) => return restart_countdown(thread, countdown),
            Reason::Guard(Some(Blame { method, pc, lesson })) => {
                if let Some(body) = method.verified_body() {
                    body.profile().site(pc).learn(lesson);
                }
            }
            Reason::Guard(None) | Reason::Threw => {}
        }
        let was_stale = self.compiled.is_stale.swap(true, Ordering::AcqRel);
        if !was_stale {
            (self.compiled.on_stale)(self.compiled);
        }
    }

    /// The value of each source, once the objects have been made.
    fn values(&self, thread: &Thread, written: impl Fn(u32) -> Value) -> JResult<Vec<Value>> {
        // The collector does not see what the exit wrote out, and making an object may collect.
        let hold = |source: &ValueSource| match *source {
            ValueSource::Reference(at) => Some(thread.root(written(at).object())),
            _ => None,
        };
        let held: Vec<Option<Local>> = self.sources.iter().map(hold).collect();
        let mut objects = Vec::new();
        let in_frames: usize = self.frames.iter().map(|frame| frame.registers.len()).sum();
        let mut first_part = in_frames;
        for recipe in &self.objects {
            let shared = recipe.boxing.and_then(|boxing| {
                let value = match self.sources[first_part] {
                    ValueSource::Constant(value) => value,
                    ValueSource::Wide(at) | ValueSource::Narrow(at) => written(at),
                    _ => unreachable!("a box holds a primitive"),
                };
                shared_box(thread, boxing, value)
            });
            // Filling a shared box below stores what it already holds.
            let object = match shared {
                Some(object) => object,
                None => recipe.allocate(thread)?,
            };
            objects.push(thread.root(object));
            first_part += recipe.parts.len();
        }

        // Nothing collects from here on, so references may be kept as plain values.
        let mut values = Vec::with_capacity(self.sources.len());
        for (source, held) in self.sources.iter().zip(&held) {
            values.push(match *source {
                ValueSource::Constant(value) => value,
                ValueSource::Narrow(at) => written(at).int().into(),
                ValueSource::Wide(at) => written(at),
                ValueSource::Reference(_) => held.as_ref().map_or(Value(0), Local::value),
                ValueSource::Object(index) => objects[index as usize].value(),
            });
        }
        let mut in_objects = values.iter().skip(in_frames);
        let memory = thread.memory;
        for (recipe, object) in self.objects.iter().zip(&objects) {
            for (part, &value) in recipe.parts.iter().zip(&mut in_objects) {
                // SAFETY: the object has just been made from the recipe that lists this part.
                unsafe { memory.store(object.get(), part.offset, part.ty, value) };
            }
        }
        // A constructor that set final fields may already have ended, so no barrier will follow.
        fence(Ordering::Release);
        Ok(values)
    }
}

/// Sets how many guards pass before stress mode fails the next. The numbers are scattered, so that
/// over a run every guard gets its turn, and they slowly grow, so that a long run ends.
fn restart_countdown(thread: &Thread, countdown: u32) {
    let so_far = thread.vm.stats.deoptimisations.get();
    let scattered = so_far.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
    let limit = 23 + so_far / 4096;
    let passes = Value(scattered % limit);
    // SAFETY: the countdown is a word of fixed room, which the backend took for this.
    unsafe {
        thread
            .memory
            .store(Ref::NULL, countdown, Basic::Int, passes)
    };
}
