//! Frame states: each gives the interpreter all that it needs, in the types that it expects.

use std::rc::Rc;

use dex_verifier::Kind;
use rustc_hash::FxHashMap;

use super::{Flaw, require};
use crate::ssa::{FrameShape, Graph, OnThrow, Op, State, Ty, Val};

/// What the bytecode says about the frames of a state.
struct Expected {
    /// Keeps the key of this entry from being reused.
    _frames: Rc<[FrameShape]>,
    /// What each register of each frame holds.
    kinds: Vec<Kind>,
    /// Whether the innermost frame has every register that its instruction, or a later one, reads.
    can_start_instruction: bool,
}

impl Expected {
    fn new(frames: &Rc<[FrameShape]>) -> Expected {
        let mut kinds = Vec::new();
        let mut can_start_instruction = false;
        for frame in frames.iter() {
            let body = frame
                .method
                .verified_body()
                .expect("only verified methods are compiled");
            let all = body.typing.kinds_at(&body.code, frame.pc);
            kinds.extend(frame.registers.iter().map(|register| all[register.index()]));
            let live = body.liveness().live_at(&body.code, frame.pc);
            can_start_instruction = live.iter().eq(frame.registers.iter().copied());
        }
        Expected {
            _frames: frames.clone(),
            kinds,
            can_start_instruction,
        }
    }
}

/// Checks states. Many share their frames, which are looked up in the bytecode once.
#[derive(Default)]
pub struct States {
    expected: FxHashMap<*const FrameShape, Expected>,
}

impl States {
    pub fn check(&mut self, graph: &Graph, node: Val) -> Result<(), Flaw> {
        let op = graph[node].op;
        let always_has_values = matches!(op, Op::Guard { .. } | Op::Rethrow);
        let needs_state = always_has_values || op.is_safepoint() || matches!(op, Op::Anchor { .. });
        let Some(state) = graph[node].state.as_deref() else {
            return require(!needs_state, "has no state");
        };
        require(
            needs_state || matches!(op, Op::Assert(_)),
            "has a state that nothing uses",
        )?;
        require(!state.frames.is_empty(), "has a state with no frame")?;
        if state.on_throw != OnThrow::Deoptimise {
            require(!always_has_values, "has a state that cannot be resumed")?;
            return require(
                state.values.is_empty(),
                "keeps values that nothing will read",
            );
        }
        let expected = self
            .expected
            .entry(state.frames.as_ptr())
            .or_insert_with(|| Expected::new(&state.frames));
        if matches!(op, Op::Guard { .. } | Op::Anchor { .. }) {
            require(
                expected.can_start_instruction,
                "has a state that lacks a live register",
            )?;
        }
        check_values(graph, state, &expected.kinds)
    }
}

fn check_values(graph: &Graph, state: &State, kinds: &[Kind]) -> Result<(), Flaw> {
    let parts = state.objects.iter().flat_map(|object| object.parts.iter());
    let count = kinds.len() + parts.clone().count();
    require(
        state.values.len() == count,
        "has a state with the wrong number of values",
    )?;
    let (in_registers, in_objects) = state.values.split_at(kinds.len());
    for (&value, &kind) in in_registers.iter().zip(kinds) {
        if !is_of_kind(graph, value, kind) {
            return Err(format!(
                "has {:?} in its state, for a register of {kind:?}",
                graph[value].ty
            ));
        }
    }
    for (&value, part) in in_objects.iter().zip(parts) {
        require(
            graph[value].ty == Ty::of(part.ty),
            "has an object with a part of the wrong type",
        )?;
    }
    for &value in &state.values {
        let is_described = || state.objects.iter().any(|object| object.marker == value);
        match graph[value].op {
            Op::Virtual => require(is_described(), "cannot make an object of its state again")?,
            Op::Address => return Err("has an address in its state".to_owned()),
            _ => {}
        }
    }
    Ok(())
}

/// A number may be held as the other type of its size, and any zero serves as null.
fn is_of_kind(graph: &Graph, value: Val, kind: Kind) -> bool {
    let ty = graph[value].ty;
    let is_zero = graph.bits(value).is_some_and(|bits| bits.0 == 0);
    match kind {
        Kind::Undefined => !matches!(ty, Ty::Void | Ty::Bool | Ty::Vector(_)),
        Kind::Zero => is_zero,
        Kind::Ref => ty == Ty::Ref || is_zero,
        Kind::Const | Kind::Int | Kind::Float => matches!(ty, Ty::Int | Ty::Float) || is_zero,
        Kind::WideConst | Kind::Long | Kind::Double => matches!(ty, Ty::Long | Ty::Double),
    }
}
