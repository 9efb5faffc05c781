//! The natives of `java.lang.Thread`.

use std::time::Duration;

use super::throwable::{NATIVE_LINE, capture, encode};
use super::{Args, Methods, NativeTable};
use crate::execution::apparent::{self, ApparentFrame};
use crate::object::monitor;
use crate::{JResult, Thread, Value};

/// The ordinal of `Thread.State.TERMINATED`.
const TERMINATED: u8 = 5;

pub(super) const NATIVES: NativeTable = &[("java/lang/Thread", THREAD)];

const THREAD: Methods = &[
    ("currentThread", |t, _| t.peer().map(Value::from)),
    ("yield", |t, _| {
        t.blocking(std::thread::yield_now);
        Ok(Value::VOID)
    }),
    ("holdsLock", |t, args| {
        Ok(monitor::is_held(t, args.non_null(t, 0)?).into())
    }),
    ("sleep0", |t, args| {
        t.sleep(nanos(args.long(0))).map(Value::from)
    }),
    ("park0", |t, args| {
        let limit = nanos(args.long(0));
        let limit = if limit.is_zero() { None } else { Some(limit) };
        t.park(limit).map(Value::from)
    }),
    ("start0", |t, args| {
        let stack_size = args.long(1).max(0) as usize;
        let is_daemon = args.boolean(2);
        t.start_thread(args.object(0), stack_size, is_daemon)?;
        Ok(Value::VOID)
    }),
    ("interrupt0", |t, args| signal(t, args, Thread::wake)),
    ("unpark0", |t, args| signal(t, args, Thread::unpark)),
    ("state0", |t, args| {
        let other = t.thread_of(args.object(0));
        let status = other.map_or(TERMINATED, |other| other.status());
        Ok(Value(status.into()))
    }),
    ("stack0", stack),
];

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
    let trace = t.stop_the_world(|_| match t.thread_of(args.object(0)) {
        // The innermost frame of this thread's own stack is this native.
        Some(other) => capture(&other, |at| at.method == args.method),
        None => Default::default(),
    });
    let other = t.thread_of(args.object(0));
    let is_own = other.is_some_and(|other| other.id() == t.id());
    if !is_own {
        return encode(t, None, &trace, None);
    }
    // On Android a thread that looks at its own stack sees this frame first, and code counts frames
    // from it.
    let top = t.vm.number_apparent_frame(ApparentFrame {
        class: "dalvik.system.VMStack".into(),
        method: "getThreadStackTrace".into(),
        file: Some("VMStack.java".into()),
        line: Some(NATIVE_LINE.cast_unsigned()),
    });
    encode(t, Some(top), &trace, apparent::caller(t))
}
