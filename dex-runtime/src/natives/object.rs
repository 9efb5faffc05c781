//! The natives that expose the object model, the collector and the clocks.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::direct::{DirectMethods, Effect, direct};
use super::results::mirror;
use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::heap::{allocate, references};
use crate::object::{arrays, monitor, strings};
use crate::{Halt, JResult, Thread, Value, heap};

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/Object", OBJECT),
    ("java/lang/String", STRING),
    ("java/lang/System", SYSTEM),
    ("java/lang/Runtime", RUNTIME),
    ("java/lang/ref/FinalizerWatchdog", WATCHDOG),
    ("java/lang/ref/Reference", REFERENCE),
];

const OBJECT: Methods = &[
    ("getClass", |t, args| {
        mirror(t, t.memory.class_of(args.object(0)))
    }),
    ("internalClone", |t, args| {
        allocate::copy_of(t, args.object(0)).map(Value::from)
    }),
    ("wait", wait),
    ("notify", |t, args| {
        monitor::notify(t, args.object(0), false).map(Value::from)
    }),
    ("notifyAll", |t, args| {
        monitor::notify(t, args.object(0), true).map(Value::from)
    }),
];

const STRING: Methods = &[("intern", |t, args| {
    Ok(strings::intern(t, args.object(0)).into())
})];

const SYSTEM: Methods = &[
    ("arraycopy", |t, args| {
        let source = args.object(0);
        let destination = args.object(2);
        arrays::copy(
            t,
            source,
            args.int(1),
            destination,
            args.int(3),
            args.int(4),
        )?;
        Ok(Value::VOID)
    }),
    ("identityHashCode", |t, args| {
        Ok(monitor::identity_hash(t, args.object(0)).into())
    }),
];

pub(super) const CLOCKS: DirectMethods = &[
    (
        "nanoTime",
        direct!(Effect::Ordered, |t, _| {
            (t.vm.started.elapsed().as_nanos() as i64).into()
        }),
    ),
    (
        "currentTimeMillis",
        direct!(Effect::Ordered, |_, _| {
            let now = SystemTime::now().duration_since(UNIX_EPOCH);
            Value(now.unwrap_or_default().as_millis() as u64)
        }),
    ),
];

const RUNTIME: Methods = &[
    ("gc", |t, _| {
        heap::collect_garbage(t);
        Ok(Value::VOID)
    }),
    ("freeMemory", |t, _| {
        let heap = &t.vm.heap;
        Ok(Value(heap.committed().saturating_sub(heap.used())))
    }),
    ("totalMemory", |t, _| Ok(Value(t.vm.heap.committed()))),
    ("maxMemory", |t, _| Ok(Value(t.vm.heap.limit()))),
    ("nativeHalt", |t, args| {
        t.vm.halt(Halt::Exit(args.int(0)));
        t.poll().map(Value::from)
    }),
];

const WATCHDOG: Methods = &[("compilerWaitNanos", |t, args| {
    let other = t.thread_of(args.object(0));
    let waited = other.map(|other| other.time_awaiting_compiler());
    Ok(Value(waited.unwrap_or_default().as_nanos() as u64))
})];

const REFERENCE: Methods = &[
    ("awaitPending", |t, _| {
        references::await_pending(t).map(Value::from)
    }),
    ("pollPending", |t, _| Ok(references::poll_pending(t).into())),
];

fn wait(t: &Thread, args: Args) -> JResult<Value> {
    let millis = args.long(1);
    let nanos = args.int(2);
    if millis < 0 || !(0..1_000_000).contains(&nanos) {
        let message = format!("timeout arguments out of range: ms={millis} ns={nanos}");
        return Err(throw::new(t, "java/lang/IllegalArgumentException", message));
    }
    let limit = Duration::from_millis(millis as u64) + Duration::from_nanos(nanos as u64);
    let limit = if limit.is_zero() { None } else { Some(limit) };
    monitor::wait(t, args.object(0), limit).map(Value::from)
}
