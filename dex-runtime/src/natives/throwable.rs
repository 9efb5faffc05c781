//! Stack traces: captured as numbers, and turned into `StackTraceElement`s only when someone asks.

use std::ops::ControlFlow;

use dex_format::ir::Pc;
use dex_format::unit::Origin;

use super::{Args, Table};
use crate::stack::Position;
use crate::{Basic, ClassId, JResult, MethodRef, Ref, Thread, Value};

/// A trace keeps at most this many of the innermost frames.
const MAX_DEPTH: usize = 1024;
/// The line numbers that `StackTraceElement` reserves.
const UNKNOWN_LINE: i32 = -1;
pub(super) const NATIVE_LINE: i32 = -2;
/// Stands in an apparent frame where the id of a class would.
const APPARENT: u32 = 0;

pub(super) const NATIVES: Table = &[(
    "java/lang/Throwable",
    &[
        ("captureStack", capture_stack),
        ("decodeStack", decode_stack),
    ],
)];

/// A thread's stack, without the innermost frames for which `skip` holds.
pub(super) fn capture(thread: &Thread, skip: impl Fn(Position) -> bool) -> Vec<Position> {
    let mut trace = Vec::new();
    thread.walk_stack(|position| {
        if !trace.is_empty() || !skip(position) {
            trace.push(position);
        }
        if trace.len() < MAX_DEPTH {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    // A started thread's trace ends at its `run`.
    trace.pop_if(|last| last.method.name == "runThread" && last.method.class().is_library());
    trace
}

/// An `int[]` of each frame's class, method and instruction, between the apparent frames with these
/// numbers.
pub(super) fn encode(
    t: &Thread,
    top: Option<u32>,
    trace: &[Position],
    bottom: Option<u32>,
) -> JResult<Value> {
    let apparent = |frame: Option<u32>| frame.into_iter().flat_map(|number| [APPARENT, number, 0]);
    let words = |at: &Position| {
        [
            at.method.class().id.0,
            at.method.index,
            at.pc.map_or(u32::MAX, |pc| pc.0),
        ]
    };
    let words = apparent(top)
        .chain(trace.iter().flat_map(words))
        .chain(apparent(bottom));
    t.new_array_of(Basic::Int, &words.collect::<Vec<u32>>())
        .map(Value::from)
}

fn capture_stack(t: &Thread, args: Args) -> JResult<Value> {
    let throwable = t.vm.known().throwable;
    let is_making_it = |at: Position| {
        at.method == args.method
            || (at.method.class().is_subtype_of(throwable)
                && ["<init>", "fillInStackTrace"].contains(&at.method.name))
    };
    encode(t, None, &capture(t, is_making_it), t.apparent_caller())
}

/// The file and line that a frame shows. DEX code without line numbers shows no file and its
/// offset, as on ART.
fn source_position(method: MethodRef, pc: Pc) -> (Option<&'static str>, i32) {
    let file = method.class().source_file;
    let offset = method
        .verified_body()
        .and_then(|body| body.code.offsets.get(pc.index()));
    match (method.line(pc), offset) {
        (Some(line), _) => (file, line as i32),
        (None, Some(&offset)) if method.pool().unit.origin() != Origin::ClassFile => {
            (None, offset as i32)
        }
        _ => (
            file,
            if method.has_code() {
                UNKNOWN_LINE
            } else {
                NATIVE_LINE
            },
        ),
    }
}

fn decode_stack(t: &Thread, args: Args) -> JResult<Value> {
    let signature = "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;I)V";
    let constructor = t.core_method("Ljava/lang/StackTraceElement;", "<init>", signature)?;
    let words = if args.object(0).is_null() {
        Vec::new()
    } else {
        t.memory.elements::<u32>(args.object(0)).to_vec()
    };
    let make = |class: &str, method: &str, file: Option<&str>, line: i32| {
        let (class, method) = (t.root(t.new_string(class)?), t.root(t.new_string(method)?));
        let file = file.map_or(Ok(Ref::NULL), |name| t.new_string(name))?;
        t.construct(
            constructor,
            &[class.value(), method.value(), file.into(), line.into()],
        )
    };
    let element = |frame: &[u32]| {
        if let Some(frame) = (frame[0] == APPARENT)
            .then(|| t.vm.apparent_frame(frame[1]))
            .flatten()
        {
            let line = frame.line.map_or(UNKNOWN_LINE, u32::cast_signed);
            return make(&frame.class, &frame.method, frame.file.as_deref(), line);
        }
        let class = t.memory.class(ClassId(frame[0]));
        let method = &class.methods[frame[1] as usize];
        let (file, line) = source_position(method, Pc(frame[2]));
        make(&class.binary_name(), method.name, file, line)
    };
    t.new_object_array(constructor.class(), words.chunks_exact(3), element)
        .map(Value::from)
}
