//! The natives that expose the object model, the collector and the clocks.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Args, Table};
use crate::{Halt, JResult, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "java/lang/Object",
        &[
            ("getClass", |t, args| {
                t.mirror(t.memory.class_of(args.object(0))).map(Value::from)
            }),
            ("internalClone", |t, args| {
                t.clone_object(args.object(0)).map(Value::from)
            }),
            ("wait", wait),
            ("notify", |t, args| {
                t.notify(args.object(0), false).map(Value::from)
            }),
            ("notifyAll", |t, args| {
                t.notify(args.object(0), true).map(Value::from)
            }),
        ],
    ),
    (
        "java/lang/String",
        &[("intern", |t, args| Ok(t.intern(args.object(0)).into()))],
    ),
    (
        "java/lang/System",
        &[
            ("arraycopy", |t, a| {
                t.copy_array(a.object(0), a.int(1), a.object(2), a.int(3), a.int(4))
                    .map(Value::from)
            }),
            ("identityHashCode", |t, args| {
                Ok(t.identity_hash(args.object(0)).into())
            }),
            ("nanoTime", |t, _| {
                Ok((t.vm.started.elapsed().as_nanos() as i64).into())
            }),
            ("currentTimeMillis", |_, _| {
                Ok((SystemTime::now()
                    .duration_since(UNIX_EPOCH)
                    .unwrap_or_default()
                    .as_millis() as i64)
                    .into())
            }),
        ],
    ),
    (
        "java/lang/Runtime",
        &[
            ("gc", |t, _| {
                t.collect_garbage();
                Ok(Value::VOID)
            }),
            ("freeMemory", |t, _| {
                Ok(Value(
                    t.vm.heap.committed().saturating_sub(t.vm.heap.used()),
                ))
            }),
            ("totalMemory", |t, _| Ok(Value(t.vm.heap.committed()))),
            ("maxMemory", |t, _| Ok(Value(t.vm.heap.limit()))),
            ("nativeHalt", |t, args| {
                t.vm.halt(Halt::Exit(args.int(0)));
                t.poll().map(Value::from)
            }),
        ],
    ),
    (
        "java/lang/ref/FinalizerWatchdog",
        &[("compilerWaitNanos", |t, args| {
            Ok(Value(t.thread_of(args.object(0)).map_or(0, |other| {
                other.time_awaiting_compiler().as_nanos() as u64
            })))
        })],
    ),
    (
        "java/lang/ref/Reference",
        &[
            ("awaitPending", |t, _| {
                t.await_pending_reference().map(Value::from)
            }),
            ("pollPending", |t, _| Ok(t.poll_pending_reference().into())),
        ],
    ),
];

fn wait(t: &Thread, args: Args) -> JResult<Value> {
    let (millis, nanos) = (args.long(1), args.int(2));
    if millis < 0 || !(0..1_000_000).contains(&nanos) {
        let message = format!("timeout arguments out of range: ms={millis} ns={nanos}");
        return Err(t.throw("java/lang/IllegalArgumentException", message));
    }
    let limit = Duration::from_millis(millis as u64) + Duration::from_nanos(nanos as u64);
    t.wait(args.object(0), Some(limit).filter(|limit| !limit.is_zero()))
        .map(Value::from)
}
