//! The natives of `java.lang.Thread`.

use std::time::Duration;

use super::{Args, Table};
use crate::apparent::ApparentFrame;
use crate::{JResult, Thread, Value};

/// The ordinal of `Thread.State.TERMINATED`.
const TERMINATED: u8 = 5;

pub(super) const NATIVES: Table = &[(
    "java/lang/Thread",
    &[
        ("currentThread", |t, _| t.peer().map(Value::from)),
        ("yield", |t, _| {
            t.blocking(std::thread::yield_now);
            Ok(Value::VOID)
        }),
        ("holdsLock", |t, args| {
            Ok(t.holds_lock(args.non_null(t, 0)?).into())
        }),
        ("sleep0", |t, args| {
            t.sleep(nanos(args.long(0))).map(Value::from)
        }),
        ("park0", |t, args| {
            t.park(Some(nanos(args.long(0))).filter(|limit| !limit.is_zero()))
                .map(Value::from)
        }),
        ("start0", |t, args| {
            t.start_thread(
                args.object(0),
                args.long(1).max(0) as usize,
                args.boolean(2),
            )
            .map(Value::from)
        }),
        ("interrupt0", |t, args| signal(t, args, Thread::wake)),
        ("unpark0", |t, args| signal(t, args, Thread::unpark)),
        ("state0", |t, args| {
            Ok(Value(
                t.thread_of(args.object(0))
                    .map_or(TERMINATED, |other| other.status())
                    .into(),
            ))
        }),
        ("stack0", stack),
    ],
)];

fn nanos(count: i64) -> Duration {
    Duration::from_nanos(count.max(0) as u64)
}

fn signal(t: &Thread, args: Args, send: fn(&Thread)) -> JResult<Value> {
    if let Some(other) = t.thread_of(args.object(0)) {
        send(&other);
    }
    Ok(Value::VOID)
}

fn stack(t: &Thread, args: Args) -> JResult<Value> {
    // The innermost frame of this thread's own stack is this native.
    let trace = t.stop_the_world(|_| {
        let other = t.thread_of(args.object(0));
        other.map_or(Vec::new(), |other| {
            super::throwable::capture(&other, |at| at.method == args.method)
        })
    });
    // On Android a thread that looks at its own stack sees this frame first, and code counts frames
    // from it.
    let is_own = t
        .thread_of(args.object(0))
        .is_some_and(|other| other.id() == t.id());
    let top = is_own.then(|| {
        t.vm.number_apparent_frame(ApparentFrame {
            class: "dalvik.system.VMStack".into(),
            method: "getThreadStackTrace".into(),
            file: Some("VMStack.java".into()),
            line: Some(super::throwable::NATIVE_LINE.cast_unsigned()),
        })
    });
    super::throwable::encode(t, top, &trace, t.apparent_caller().filter(|_| is_own))
}
