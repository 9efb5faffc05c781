//! `--trace`: the calls that an application makes, with their arguments and results.

use std::cell::Cell;
use std::convert::Infallible;
use std::ops::ControlFlow;

use dex_format::text::escape;
use dex_runtime::natives::{Args, Native};
use dex_runtime::stdio::Channel;
use dex_runtime::{Basic, JResult, MethodRef, Thread, Value as Bits};

use super::json::Json;
use super::results;
use crate::{Value, hooks, marshal};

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
    let original = std::sync::OnceLock::new();
    Some(Native::Host(std::sync::Arc::new(move |thread, args| {
        let run = || match &replacement {
            Some(Native::Host(function)) => function(thread, args),
            Some(Native::BuiltIn(function)) => function(thread, args),
            None => {
                // Stack traces take their lines from the body of the method itself.
                thread.body(args.method)?;
                thread.invoke(
                    original.get_or_init(|| args.method.unreplaced(thread.vm)),
                    &args.values(),
                )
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
    let mut shown = !method.class().is_library();
    if !shown {
        thread.walk_stack(|at| {
            let named = || {
                let dex_format::ir::Insn::Invoke { method, .. } =
                    at.method.verified_body()?.code.insns[at.pc?.index()]
                else {
                    return None;
                };
                at.method.pool().unit.method(method).ok()
            };
            shown = !at.method.class().is_library()
                && named().is_some_and(|named| {
                    (named.name, named.signature) == (method.name, method.signature)
                });
            ControlFlow::Break(())
        });
    }
    shown
}

fn traced(thread: &Thread, args: Args, run: impl Fn() -> JResult<Bits>) -> JResult<Bits> {
    let (method, depth) = (args.method, DEPTH.get());
    let who = if thread.id() == 1 {
        String::new()
    } else {
        format!("[thread {}] ", thread.id())
    };
    let indent = "  ".repeat(depth.min(MAX_INDENT));
    let say = |text: &str| {
        thread.write_standard(
            Channel::Error,
            format!("{who}{indent}{}\n", escape(text)).as_bytes(),
        )
    };
    let name = format!("{}.{}", method.class().pretty_name(), method.name);
    let values = hooks::arguments(thread, args);
    let shown: Vec<_> = values
        .iter()
        .skip(method.is_constructor().into())
        .map(show)
        .collect();
    say(&format!("-> {name}({})", shown.join(", ")))?;

    DEPTH.set(depth + 1);
    let result = run();
    DEPTH.set(depth);

    // Writing may block, and objects then move.
    let exception = thread.root(thread.take_exception());
    let object = thread.root(
        result
            .ok()
            .filter(|_| method.result == Basic::Object)
            .unwrap_or_default()
            .object(),
    );
    let ending = match result {
        Ok(_) if method.is_constructor() => {
            format!(
                " = {}",
                show(&marshal::read(thread, Basic::Object, args.value(0)))
            )
        }
        Ok(_) if method.result == Basic::Void => String::new(),
        Ok(bits) => format!(" = {}", show(&marshal::read(thread, method.result, bits))),
        Err(thrown) if exception.get().is_null() => return Err(thrown),
        Err(_) => format!(
            " threw {}",
            thread.memory.class_of(exception.get()).pretty_name()
        ),
    };
    say(&format!("<- {name}{ending}"))?;
    match result {
        Ok(bits) => Ok(if method.result == Basic::Object {
            object.value()
        } else {
            bits
        }),
        Err(_) => Err(thread.throw_object(exception.get())),
    }
}

/// A value, shown without running any of the program's code.
fn show(value: &Value) -> String {
    // An object is written bare, so that it cannot be taken for a string.
    let Ok(json) = results::to_json(value, &mut |object| {
        Ok::<_, Infallible>(Json::number(format_args!("<{}>", object.class())))
    });
    let text = json.to_string();
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
