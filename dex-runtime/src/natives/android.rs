//! The natives of Android's hidden classes, through which a program asks about the VM and the
//! process.

use std::ops::ControlFlow;

use super::Table;
use crate::host::sys;
use crate::{ClassRef, Ref, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "android/system/Os",
        &[("getpid", |_, _| Ok(Value(std::process::id().into())))],
    ),
    (
        "dalvik/system/VMDebug",
        &[
            ("threadCpuTimeNanos", |_, _| {
                Ok(Value(sys::thread_time().as_nanos() as u64))
            }),
            ("getLoadedClassCount", |t, _| {
                Ok((t.vm.code.classes().len() as i32).into())
            }),
            ("collections", |t, _| Ok(Value(t.vm.stats.collections()))),
            ("collectionMillis", |t, _| {
                let stats = &t.vm.stats;
                Ok(Value(
                    (stats.young_collections.total() + stats.full_collections.total()).as_millis()
                        as u64,
                ))
            }),
        ],
    ),
    (
        "dalvik/system/VMRuntime",
        &[
            ("getTargetSdkVersion", |t, _| {
                Ok(t.vm.target_sdk.get().into())
            }),
            ("setTargetSdkVersion", |t, args| {
                t.vm.target_sdk.set(args.int(1));
                Ok(Value::VOID)
            }),
        ],
    ),
    (
        "dalvik/system/VMStack",
        &[
            ("getCallingClassLoader", |t, _| {
                Ok(class_at(t, 2)
                    .map_or(Ref::NULL, |class| class.loader.object(t.memory))
                    .into())
            }),
            ("getStackClass2", |t, _| {
                class_at(t, 3)
                    .map_or(Ok(Ref::NULL), |class| t.mirror(class))
                    .map(Value::from)
            }),
        ],
    ),
];

/// The class of the frame that lies `depth` frames below the running native.
fn class_at(t: &Thread, depth: usize) -> Option<ClassRef> {
    let mut classes = Vec::new();
    t.walk_stack(|at| {
        classes.push(at.method.class());
        if classes.len() > depth {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    classes.get(depth).copied()
}
