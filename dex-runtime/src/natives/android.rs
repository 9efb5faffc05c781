//! The natives of Android's hidden classes, through which a program asks about the VM and the
//! process.

use std::ops::ControlFlow;

use super::results::{NULL, mirror_or_null};
use super::{Args, Methods, NativeTable};
use crate::host::sys;
use crate::{ClassRef, JResult, Thread, Value};

pub(super) const NATIVES: NativeTable = &[
    ("dalvik/system/VMDebug", VM_DEBUG),
    ("dalvik/system/VMRuntime", VM_RUNTIME),
    ("dalvik/system/VMStack", VM_STACK),
    ("jdk/internal/android/Device", DEVICE),
];

const DEVICE: Methods = &[("hostPid", |_, _| Ok(Value(std::process::id().into())))];

const VM_DEBUG: Methods = &[
    ("threadCpuTimeNanos", |_, _| {
        Ok(Value(sys::thread_time().as_nanos() as u64))
    }),
    ("getLoadedClassCount", |t, _| {
        Ok((t.vm.code.classes().len() as i32).into())
    }),
    ("collections", |t, _| Ok(Value(t.vm.stats.collections()))),
    ("collectionMillis", |t, _| {
        let young = t.vm.stats.young_collections.total();
        let full = t.vm.stats.full_collections.total();
        Ok(Value((young + full).as_millis() as u64))
    }),
];

const VM_RUNTIME: Methods = &[
    ("getTargetSdkVersion", |t, _| {
        Ok(t.vm.target_sdk.get(t).into())
    }),
    ("setTargetSdkVersionNative", |t, args| {
        t.vm.target_sdk.set(args.int(1));
        Ok(Value::VOID)
    }),
];

const VM_STACK: Methods = &[
    ("getCallingClassLoader", calling_loader),
    ("getStackClass2", |t, _| mirror_or_null(t, class_at(t, 3))),
];

fn calling_loader(t: &Thread, _: Args) -> JResult<Value> {
    match class_at(t, 2) {
        Some(class) => Ok(class.loader.object(t.memory).into()),
        None => Ok(NULL),
    }
}

/// The class of the frame that lies `depth` frames below the running native.
fn class_at(t: &Thread, depth: usize) -> Option<ClassRef> {
    let mut classes = Vec::new();
    t.walk_stack(|at| {
        if !at.method.is_hidden() {
            classes.push(at.method.class());
        }
        if classes.len() > depth {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    classes.get(depth).copied()
}
