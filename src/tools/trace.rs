//! Printing the calls that an application makes, with their arguments and results.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use dex_format::ir::Insn;
use dex_format::text::escape;
use dex_runtime::class::verify;
use dex_runtime::execution::call;
use dex_runtime::host::stdio::{self, Channel};
use dex_runtime::natives::{Args, Native};
use dex_runtime::thread::stack::Position;
use dex_runtime::{Basic, JResult, MethodRef, Thread, Thrown, Value as Bits};

use super::{Json, presentation};
use crate::marshal::{self, Held};
use crate::{Value, hooks};

/// The characters shown of one value.
const MAX_SHOWN: usize = 400;
/// Calls deeper than this are not indented further.
const MAX_INDENT: usize = 40;

thread_local! {
    /// The traced calls in progress on this thread.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// What runs in place of a method so that its calls are seen. `replacement` is what would run
/// otherwise, if not its code.
pub(super) fn intercept(method: MethodRef, replacement: Option<Native>) -> Option<Native> {
    if replacement.is_none() && !method.has_code() {
        return None;
    }
    let unreplaced = OnceLock::new();
    Some(Native::Host(Arc::new(move |thread, args| {
        let run = || match &replacement {
            Some(Native::Host(function)) => function(thread, args),
            Some(Native::BuiltIn(function)) => function(thread, args),
            None => {
                // Stack traces take their lines from the body of the method itself.
                verify::body(thread, args.method)?;
                let original = unreplaced.get_or_init(|| args.method.unreplaced(thread.vm));
                call::invoke(thread, original, &args.values())
            }
        };
        if is_shown(thread, args.method) {
            traced(thread, args, run)
        } else {
            run()
        }
    })))
}

/// The application's methods are shown, and those of the library that it calls by name.
fn is_shown(thread: &Thread, method: MethodRef) -> bool {
    if !method.class().is_library() {
        return true;
    }
    let mut caller = None;
    thread.walk_stack(|position| {
        caller = Some(position);
        ControlFlow::Break(())
    });
    caller.is_some_and(|at| !at.method.class().is_library() && calls_by_name(at, method))
}

/// Whether the instruction at a position is a call with the name and the signature of `callee`.
fn calls_by_name(at: Position, callee: MethodRef) -> bool {
    if let Some(body) = at.method.verified_body()
        && let Some(pc) = at.pc
        && let Insn::Invoke { method, .. } = body.code.insns[pc.index()]
        && let Ok(named) = at.method.pool().unit.method(method)
    {
        return named.name == callee.name && named.signature == callee.signature;
    }
    false
}

fn traced(thread: &Thread, args: Args, run: impl Fn() -> JResult<Bits>) -> JResult<Bits> {
    let method = args.method;
    let name = format!("{}.{}", method.class().pretty_name(), method.name);
    let values = hooks::arguments(thread, args);
    let passed = &values[method.is_constructor().into()..];
    let shown: Vec<String> = passed.iter().map(show).collect();
    say(thread, &format!("-> {name}({})", shown.join(", ")))?;

    let depth = DEPTH.get();
    DEPTH.set(depth + 1);
    let result = run();
    DEPTH.set(depth);

    // Writing may block, and objects then move, so the result or the exception is held meanwhile.
    let exception = thread.root(thread.take_exception());
    let bits = match result {
        Ok(bits) => bits,
        Err(Thrown) if exception.get().is_null() => return Err(Thrown),
        Err(Thrown) => {
            let class = thread.memory.class_of(exception.get()).pretty_name();
            say(thread, &format!("<- {name} threw {class}"))?;
            return Err(thread.throw_object(exception.get()));
        }
    };
    let held = Held::new(thread, method.result, bits);
    let value = if method.is_constructor() {
        marshal::read(thread, Basic::Object, args.value(0))
    } else {
        marshal::read(thread, method.result, bits)
    };
    match value {
        Value::Void => say(thread, &format!("<- {name}"))?,
        _ => say(thread, &format!("<- {name} = {}", show(&value)))?,
    }
    Ok(held.bits())
}

/// Writes a line of the trace, indented by the depth of the calls in progress.
fn say(thread: &Thread, text: &str) -> JResult<()> {
    let who = match thread.id() {
        1 => String::new(),
        id => format!("[thread {id}] "),
    };
    let indent = "  ".repeat(DEPTH.get().min(MAX_INDENT));
    let line = format!("{who}{indent}{}\n", escape(text));
    stdio::write(thread, Channel::Error, line.as_bytes())
}

/// A value, shown without running any of the program's code.
pub(super) fn show(value: &Value) -> String {
    // An object is written without quotes, so that it cannot be taken for a string.
    let json = presentation::outline(value, |class| Json::Number(format!("<{class}>")));
    presentation::shortened(json.to_string(), MAX_SHOWN)
}
