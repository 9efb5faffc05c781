//! Stack traces: captured as numbers, and turned into `StackTraceElement`s only when someone asks.

use std::ops::ControlFlow;

use dex_format::ir::Pc;
use dex_format::unit::Origin;
use smallvec::SmallVec;

use super::{Args, Methods, NativeTable};
use crate::class::load;
use crate::execution::{apparent, call, throw};
use crate::object::{arrays, strings};
use crate::thread::stack::Position;
use crate::{Basic, ClassId, JResult, MethodRef, Ref, Thread, Value};

/// A trace keeps at most this many of the innermost frames.
const MAX_DEPTH: usize = 1024;
const USUAL_DEPTH: usize = 32;
/// The line numbers that `StackTraceElement` reserves.
const UNKNOWN_LINE: i32 = -1;
pub(super) const NATIVE_LINE: i32 = -2;
/// Stands in an apparent frame where the id of a class would.
const APPARENT: u32 = 0;

pub(super) const NATIVES: NativeTable = &[("java/lang/Throwable", THROWABLE)];

const THROWABLE: Methods = &[
    ("captureStack", |t, _| capture_for_exception(t)),
    ("decodeStack", decode_stack),
    ("describeFault", |t, args| {
        match throw::describe_fault(t, args.object(0)) {
            Some(message) => strings::new(t, &message).map(Value::from),
            None => Ok(Ref::NULL.into()),
        }
    }),
];

/// Most stacks fit with no allocation.
type Trace = SmallVec<[Position; USUAL_DEPTH]>;

/// A thread's stack, without the innermost frames for which `skip` holds.
pub(super) fn capture(thread: &Thread, skip: impl Fn(Position) -> bool) -> Trace {
    let mut trace = Trace::new();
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
    let starts_thread =
        |at: &Position| at.method.name == "runThread" && at.method.class().is_library();
    if trace.last().is_some_and(starts_thread) {
        trace.pop();
    }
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
    let mut words = SmallVec::<[[u32; 3]; USUAL_DEPTH]>::with_capacity(trace.len() + 2);
    if let Some(number) = top {
        words.push([APPARENT, number, 0]);
    }
    for at in trace {
        let pc = at.pc.map_or(u32::MAX, |pc| pc.0);
        words.push([at.method.class().id.0, at.method.index, pc]);
    }
    if let Some(number) = bottom {
        words.push([APPARENT, number, 0]);
    }
    arrays::from_slice(t, Basic::Int, words.as_flattened()).map(Value::from)
}

/// The stack for a new exception, which starts below whatever is making that.
pub(crate) fn capture_for_exception(t: &Thread) -> JResult<Value> {
    let throwable = t.vm.known().throwable;
    let is_making_it = |at: Position| {
        let is_making_step = matches!(at.method.name, "<init>" | "fillInStackTrace");
        let is_the_native = at.pc.is_none() && at.method.class() == throwable;
        is_the_native || (is_making_step && at.method.class().is_subtype_of(throwable))
    };
    encode(t, None, &capture(t, is_making_it), apparent::caller(t))
}

/// The file and line that a frame shows. DEX code without line numbers shows no file and its
/// offset, as on ART.
fn source_position(method: MethodRef, pc: Pc) -> (Option<&'static str>, i32) {
    let file = method.class().source_file;
    if method.passes_for_native() {
        return (file, NATIVE_LINE);
    }
    if let Some(line) = method.line(pc) {
        return (file, line as i32);
    }
    if let Some(body) = method.verified_body()
        && let Some(&offset) = body.code.offsets.get(pc.index())
        && method.pool().unit.origin() != Origin::ClassFile
    {
        return (None, offset as i32);
    }
    if method.has_code() {
        (file, UNKNOWN_LINE)
    } else {
        (file, NATIVE_LINE)
    }
}

fn decode_stack(t: &Thread, args: Args) -> JResult<Value> {
    let signature = "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;I)V";
    let constructor = load::core_method(t, "Ljava/lang/StackTraceElement;", "<init>", signature)?;
    let words = if args.object(0).is_null() {
        Vec::new()
    } else {
        t.memory.elements::<u32>(args.object(0)).to_vec()
    };
    let make = |class: &str, method: &str, file: Option<&str>, line: i32| {
        let class = t.root(strings::new(t, class)?);
        let method = t.root(strings::new(t, method)?);
        let file = match file {
            Some(name) => strings::new(t, name)?,
            None => Ref::NULL,
        };
        let values = [class.value(), method.value(), file.into(), line.into()];
        call::construct(t, constructor, &values)
    };
    let element = |&[class_id, number, pc]: &[u32; 3]| {
        if class_id == APPARENT
            && let Some(frame) = t.vm.apparent_frame(number)
        {
            let line = frame.line.map_or(UNKNOWN_LINE, u32::cast_signed);
            return make(&frame.class, &frame.method, frame.file.as_deref(), line);
        }
        let class = t.memory.class(ClassId(class_id));
        let method = &class.methods[number as usize];
        let (file, line) = source_position(method, Pc(pc));
        make(&class.binary_name(), method.name, file, line)
    };
    let (frames, _) = words.as_chunks();
    let is_shown = |&&[class_id, number, _]: &&[u32; 3]| {
        class_id == APPARENT
            || !t.memory.class(ClassId(class_id)).methods[number as usize].is_hidden()
    };
    let frames: Vec<_> = frames.iter().filter(is_shown).collect();
    let elements = arrays::of_objects(t, constructor.class(), frames, element)?;
    Ok(elements.into())
}
