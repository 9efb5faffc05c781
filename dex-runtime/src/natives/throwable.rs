//! Stack traces: captured as numbers, and turned into `StackTraceElement`s only when someone asks.

use std::ops::ControlFlow;

use dex_format::ir::Pc;

use super::{Args, Table};
use crate::stack::Position;
use crate::{Basic, ClassId, JResult, Ref, Thread, Value};

/// A trace keeps at most this many of the innermost frames.
const MAX_DEPTH: usize = 1024;
/// The line numbers that `StackTraceElement` reserves.
const UNKNOWN_LINE: i32 = -1;
const NATIVE_LINE: i32 = -2;

pub(super) const NATIVES: Table =
    &[("java/lang/Throwable", &[("captureStack", capture_stack), ("decodeStack", decode_stack)])];

/// A thread's stack, without the innermost frames for which `skip` holds.
pub(super) fn capture(thread: &Thread, skip: impl Fn(Position) -> bool) -> Vec<Position> {
    let mut trace = Vec::new();
    thread.walk_stack(|position| {
        if !trace.is_empty() || !skip(position) {
            trace.push(position);
        }
        if trace.len() < MAX_DEPTH { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    trace
}

/// An `int[]` of each frame's class, method and instruction.
pub(super) fn encode(t: &Thread, trace: &[Position]) -> JResult<Value> {
    let words = |at: &Position| [at.method.class().id.0, at.method.index, at.pc.map_or(u32::MAX, |pc| pc.0)];
    t.new_array_of(Basic::Int, &trace.iter().flat_map(words).collect::<Vec<u32>>()).map(Value::from)
}

fn capture_stack(t: &Thread, args: Args) -> JResult<Value> {
    let throwable = t.vm.known().throwable;
    let is_making_it = |at: Position| {
        at.method == args.method
            || (at.method.class().is_subtype_of(throwable) && ["<init>", "fillInStackTrace"].contains(&at.method.name))
    };
    encode(t, &capture(t, is_making_it))
}

fn decode_stack(t: &Thread, args: Args) -> JResult<Value> {
    let signature = "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;I)V";
    let constructor = t.core_method("Ljava/lang/StackTraceElement;", "<init>", signature)?;
    let words = if args.object(0).is_null() { Vec::new() } else { t.memory.elements::<u32>(args.object(0)).to_vec() };
    let element = |frame: &[u32]| {
        let class = t.memory.class(ClassId(frame[0]));
        let method = &class.methods[frame[1] as usize];
        let line = method
            .line(Pc(frame[2]))
            .map_or(if method.has_code() { UNKNOWN_LINE } else { NATIVE_LINE }, |line| line as i32);
        let class_name = t.root(t.new_string(&class.binary_name())?);
        let method_name = t.root(t.new_string(method.name)?);
        let file = class.source_file.map_or(Ok(Ref::NULL), |name| t.new_string(name))?;
        t.construct(constructor, &[class_name.value(), method_name.value(), file.into(), line.into()])
    };
    t.new_object_array(constructor.class(), words.chunks_exact(3), element).map(Value::from)
}
