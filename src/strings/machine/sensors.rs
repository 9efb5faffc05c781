//! What the VM runs in place of some methods, so that the library cannot get past the machine.
//!
//! Every method of the application leads back into the machine. The natives that tell the time,
//! draw random numbers, start threads, wait or exit only note that they were reached.

use std::cell::RefCell;
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use dex_runtime::class::verify;
use dex_runtime::execution::{call, throw};
use dex_runtime::natives::{Args, Native};
use dex_runtime::object::strings;
use dex_runtime::{JResult, MethodRef, Thread, Thrown, Value as Bits};
use parking_lot::Mutex;

use super::datum::{Cause, Datum, Tag, Why};
use super::{Machine, Outcome, Stop, World};
use crate::hooks::Interceptor;

/// What a clock says where the result is going to be thrown away, or does not matter.
const SOME_TIME: i64 = 1_700_000_000_000;

thread_local! {
    /// The world whose machine is running on this thread.
    static CURRENT: RefCell<Option<Rc<World>>> = const { RefCell::new(None) };
}

pub(super) fn with_current<T>(world: Rc<World>, work: impl FnOnce() -> T) -> T {
    struct Reset(Option<Rc<World>>);
    impl Drop for Reset {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _reset = Reset(CURRENT.replace(Some(world)));
    work()
}

/// The methods for which the user has given something else to run.
#[derive(Clone, Default)]
pub(crate) struct Replaced(Arc<Mutex<HashSet<MethodRef>>>);

impl Replaced {
    pub(super) fn contains(&self, method: MethodRef) -> bool {
        self.0.lock().contains(&method)
    }
}

/// For a VM in which a machine is to run. It fills `replaced` as classes are linked.
pub(crate) fn interceptor(replaced: Replaced) -> Interceptor {
    let application: Native = Native::Host(Arc::new(call_back));
    Arc::new(move |method, stub| {
        if stub.is_some() {
            replaced.0.lock().insert(method);
            return stub;
        }
        if method.class().is_library() {
            return sensor(method).map(|sense| Native::Host(Arc::new(sense)));
        }
        method.has_code().then(|| application.clone())
    })
}

fn sensor(method: MethodRef) -> Option<fn(&Thread, Args) -> JResult<Bits>> {
    Some(match (method.class().descriptor, method.name) {
        ("Ljava/lang/System;", "currentTimeMillis" | "nanoTime")
        | ("Ljdk/internal/misc/VM;", "getNanoTimeAdjustment") => |thread, args| {
            note(thread, Cause::Clock(name_of(args)));
            Ok(SOME_TIME.into())
        },
        ("Ljava/security/SecureRandom;", "nextBytes") => {
            |thread, args| refuse(thread, Cause::Chance(name_of(args)))
        }
        ("Ljava/lang/Object;", "toString") => |thread, args| {
            note(thread, Cause::Chance(name_of(args)));
            strings::new(thread, "an object").map(Bits::from)
        },
        ("Ljava/lang/Thread;", "start0") => |thread, _| {
            note(thread, Cause::Outside("another thread".into()));
            Ok(Bits::VOID)
        },
        ("Ljava/lang/Thread;", "sleep0" | "park0")
        | ("Ljava/lang/Object;", "wait")
        | ("Ljdk/internal/misc/Unsafe;" | "Lsun/misc/Unsafe;", "park") => {
            |thread, _| refuse(thread, Cause::Outside("another thread".into()))
        }
        ("Ljava/lang/Runtime;", "exit" | "halt") => {
            |thread, args| refuse(thread, Cause::Exit(args.int(1)))
        }
        _ => return None,
    })
}

fn name_of(args: Args) -> String {
    format!("{}.{}", args.method.class().pretty_name(), args.method.name)
}

/// Spoils the library call in progress, and returns whether it did. What the library does once, to
/// set itself up, is not held against the call that happens to come first.
fn note(thread: &Thread, cause: Cause) -> bool {
    let mut is_setting_up = false;
    thread.walk_stack(|position| {
        is_setting_up = position.method.name == "<clinit>" && position.method.class().is_library();
        match is_setting_up || !position.method.class().is_library() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    if let Some(world) = CURRENT
        .with_borrow(Option::clone)
        .filter(|_| !is_setting_up)
    {
        world
            .sensed
            .borrow_mut()
            .get_or_insert_with(|| cause.into());
    }
    !is_setting_up
}

fn refuse(thread: &Thread, cause: Cause) -> JResult<Bits> {
    match note(thread, cause) {
        true => Err(unwind(thread)),
        false => Ok(Bits::VOID),
    }
}

/// Ends a library call whose result will not be used.
fn unwind(thread: &Thread) -> Thrown {
    let message = "this depends on something that is not known";
    throw::new(thread, "java/lang/InternalError", message)
}

fn call_back(thread: &Thread, args: Args) -> JResult<Bits> {
    if args.method.name == "<clinit>" {
        return Ok(Bits::VOID);
    }
    let Some(world) = CURRENT.with_borrow(Option::clone) else {
        verify::body(thread, args.method)?;
        return call::invoke(thread, args.method.unreplaced(thread.vm), &args.values());
    };
    let machine = Machine {
        thread,
        world: &world,
    };
    let spoil = |why: Why| {
        world.sensed.borrow_mut().get_or_insert(why);
        unwind(thread)
    };

    let mut heap = machine.heap();
    // They may have come from any frame.
    let tag = Tag::literal(0);
    let types = args.method.parameters().iter().enumerate();
    let given: Vec<Datum> = types
        .map(|(at, &ty)| heap.datum(ty, args.value(at), tag))
        .collect();
    drop(heap);
    let run = || {
        machine.use_class(args.method.class())?;
        machine.dispatch(args.method, &given)
    };
    let (datum, is_thrown) = match run() {
        Ok(Outcome::Returned(result)) => (result, false),
        Ok(Outcome::Threw(exception)) => (exception, true),
        Ok(Outcome::Uncertain(_, why) | Outcome::Ended(why)) | Err(Stop::Failed(why)) => {
            return Err(spoil(why));
        }
        Err(Stop::Aborted) => return Err(Thrown),
    };
    // The library goes on with all of these.
    for datum in given.iter().chain([&datum]) {
        let surveyed = machine.heap().survey(datum, true);
        surveyed.map_err(spoil)?;
    }
    let bits = machine.heap().bits(&datum);
    match is_thrown {
        true => Err(thread.throw_object(bits.object())),
        false => Ok(bits),
    }
}
