//! Frames that stack traces show although no method runs in them.
//!
//! String decoders often take their key from the name of their caller. When the host calls one, it
//! can name the caller that the decoder is to see. That class need not be loadable, so the frame is
//! only names.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::{Thread, Vm};

/// What a `StackTraceElement` says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ApparentFrame {
    /// The binary name of the class.
    pub class: String,
    /// The method's name.
    pub method: String,
    /// The name of the source file.
    pub file: Option<String>,
    /// The line there.
    pub line: Option<u32>,
}

/// Captured traces refer to frames by number, and may be decoded at any later time, so frames are
/// kept.
#[derive(Default)]
pub(crate) struct ApparentFrames {
    numbered: Mutex<NumberedFrames>,
    /// The id of the thread that has an apparent caller, then that frame's number; or zero.
    current: AtomicU64,
}

#[derive(Default)]
struct NumberedFrames {
    /// By number.
    frames: Vec<ApparentFrame>,
    numbers: FxHashMap<ApparentFrame, u32>,
}

impl Vm {
    pub(crate) fn apparent_frame(&self, number: u32) -> Option<ApparentFrame> {
        let numbered = self.apparent.numbered.lock();
        numbered.frames.get(number as usize).cloned()
    }

    pub(crate) fn number_apparent_frame(&self, frame: ApparentFrame) -> u32 {
        let NumberedFrames { frames, numbers } = &mut *self.apparent.numbered.lock();
        *numbers.entry(frame).or_insert_with_key(|frame| {
            frames.push(frame.clone());
            frames.len() as u32 - 1
        })
    }
}

/// Runs `work` with `frame`, if there is one, at the bottom of this thread's stack traces. One
/// thread of a VM may do so at a time.
pub fn with_caller<T>(
    thread: &Thread,
    frame: Option<ApparentFrame>,
    work: impl FnOnce() -> T,
) -> T {
    let Some(frame) = frame else { return work() };
    let number = thread.vm.number_apparent_frame(frame);
    let current = u64::from(thread.id()) << 32 | u64::from(number);
    let previous = thread.vm.apparent.current.swap(current, Relaxed);
    let result = work();
    thread.vm.apparent.current.store(previous, Relaxed);
    result
}

/// The number of the frame at the bottom of this thread's stack traces.
pub(crate) fn caller(thread: &Thread) -> Option<u32> {
    let current = thread.vm.apparent.current.load(Relaxed);
    let is_own = current >> 32 == thread.id().into();
    is_own.then_some(current as u32)
}
