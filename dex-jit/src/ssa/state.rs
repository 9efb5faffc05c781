//! Frame states: what the interpreter needs in order to go on from some point in compiled code.

use std::rc::Rc;

use dex_format::ir::{Pc, Reg};
use dex_runtime::{Basic, ClassRef, MethodRef};

use super::{Boxing, Val};

/// One interpreted frame of a state.
#[derive(Clone, Debug)]
pub struct FrameShape {
    pub method: MethodRef,
    pub pc: Pc,
    /// The registers that the state has values for.
    pub registers: Vec<Reg>,
}

/// A field or an element of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub offset: u32,
    pub ty: Basic,
}

/// An object that escape analysis has taken apart.
#[derive(Clone, Debug)]
pub struct VirtualObject {
    /// The [`Op::Virtual`](super::Op::Virtual) that stands for it among the state's values.
    pub marker: Val,
    pub class: ClassRef,
    pub length: u32,
    /// The parts that the state has values for. Any others are zero.
    pub parts: Rc<[Part]>,
    /// Set if it is what `valueOf` gives, which may be a shared box.
    pub boxing: Option<Boxing>,
}

/// What happens when a safepoint throws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnThrow {
    /// No frame has a handler: the method throws too. The state has no values.
    Unwind,
    /// The interpreter looks for the handler.
    Deoptimise,
    /// Execution goes on, and asks [`Op::Threw`](super::Op::Threw). The state has no values.
    Continue,
}

/// The interpreter's view at some node.
#[derive(Clone, Debug)]
pub struct State {
    /// Outermost first.
    pub frames: Rc<[FrameShape]>,
    pub objects: Vec<VirtualObject>,
    /// Those of each frame's registers, then those of each object's parts.
    pub values: Vec<Val>,
    pub on_throw: OnThrow,
}

impl State {
    /// The innermost frame's place.
    pub fn position(&self) -> (MethodRef, Pc) {
        let innermost = self.frames.last().expect("a state has a frame");
        (innermost.method, innermost.pc)
    }

    /// The same places with no values: enough for a stack trace.
    pub fn positions_only(&self, on_throw: OnThrow) -> State {
        let emptied = |frame: &FrameShape| FrameShape {
            registers: Vec::new(),
            ..*frame
        };
        State {
            frames: self.frames.iter().map(emptied).collect(),
            objects: Vec::new(),
            values: Vec::new(),
            on_throw,
        }
    }
}
