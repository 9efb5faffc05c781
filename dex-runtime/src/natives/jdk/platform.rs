//! What the class library asks of the VM itself: callers, the module image, the clock and the time
//! zone.

use std::ops::ControlFlow;
use std::time::{SystemTime, UNIX_EPOCH};

use super::{Args, Table, new_bytes, new_strings, zero};
use crate::host::FileAccess;
use crate::natives::caller::calling_class;
use crate::{ClassRef, JResult, Ref, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "jdk/internal/misc/ScopedMemoryAccess|jdk/internal/perf/Perf",
        &[("registerNatives", zero)],
    ),
    (
        "jdk/internal/misc/PreviewFeatures|jdk/internal/vm/ContinuationSupport|jdk/internal/vm/ForeignLinkerSupport",
        &[("*", zero)],
    ),
    // AWT's plain value classes work, although nothing can be drawn.
    (
        "java/awt/Toolkit|java/awt/Color|java/awt/Dimension|java/awt/Insets|java/awt/Rectangle",
        &[("initIDs", zero)],
    ),
    // There is no security manager, so every stack is privileged.
    ("java/security/AccessController", &[("*", zero)]),
    (
        "java/util/concurrent/atomic/AtomicLong",
        &[("VMSupportsCS8", |_, _| Ok(true.into()))],
    ),
    ("jdk/internal/perf/Perf", &[("createLong", counter)]),
    (
        "java/util/TimeZone",
        &[
            ("getSystemTimeZoneID", time_zone),
            ("getSystemGMTOffsetID", zero),
        ],
    ),
    (
        "java/io/ObjectStreamClass",
        &[
            ("initNative", zero),
            ("hasStaticInitializer", |t, args| {
                Ok(class(t, args, 0)?
                    .declared_method("<clinit>", "()V")
                    .is_some()
                    .into())
            }),
        ],
    ),
    (
        "jdk/internal/reflect/Reflection",
        &[
            ("getCallerClass", caller),
            ("getClassAccessFlags", |t, args| {
                Ok(Value((class(t, args, 0)?.flags & 0xffff).into()))
            }),
            ("areNestMates", |t, args| {
                let (a, b) = (class(t, args, 0)?, class(t, args, 1)?);
                Ok((a.shares_package(b)
                    && a.nest_host.unwrap_or(a.descriptor) == b.nest_host.unwrap_or(b.descriptor))
                .into())
            }),
        ],
    ),
    (
        "jdk/internal/misc/VM",
        &[
            ("getNanoTimeAdjustment", |_, args| {
                Ok(nanos_since(args.long(0)).into())
            }),
            ("latestApplicationClass", |t, _| {
                let found = frame_classes(t)
                    .into_iter()
                    .find(|class| !class.is_library());
                found
                    .map_or(Ok(Ref::NULL), |class| t.mirror(class))
                    .map(Value::from)
            }),
        ],
    ),
    ("java/lang/System", &[("callerClass", caller)]),
    (
        "jdk/internal/loader/BootLoader",
        &[("readResource", resource)],
    ),
    (
        "jdk/internal/module/ServicesCatalog",
        &[("providerNames", providers)],
    ),
    (
        "java/lang/StackWalker",
        &[("frameClasses", |t, _| {
            t.new_object_array(t.vm.known().class, frame_classes(t), |class| {
                t.mirror(class)
            })
            .map(Value::from)
        })],
    ),
];

fn class(t: &Thread, args: Args, index: usize) -> JResult<ClassRef> {
    Ok(t.class_of_mirror(args.non_null(t, index)?))
}

fn caller(t: &Thread, _: Args) -> JResult<Value> {
    t.mirror(calling_class(t)?).map(Value::from)
}

/// The class of each frame, from the running native outwards.
fn frame_classes(t: &Thread) -> Vec<ClassRef> {
    let mut classes = Vec::new();
    t.walk_stack(|position| {
        classes.push(position.method.class());
        ControlFlow::Continue(())
    });
    classes
}

/// The nanoseconds from a second of the epoch until now, or -1 if that is too far.
fn nanos_since(second: i64) -> i64 {
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    let seconds = (now.as_secs() as i64).saturating_sub(second);
    if seconds.unsigned_abs() >> 32 != 0 {
        -1
    } else {
        seconds * 1_000_000_000 + i64::from(now.subsec_nanos())
    }
}

/// A counter that nothing outside the program reads.
fn counter(t: &Thread, _: Args) -> JResult<Value> {
    t.call(
        t.core_method(
            "Ljava/nio/ByteBuffer;",
            "allocate",
            "(I)Ljava/nio/ByteBuffer;",
        )?,
        &[8.into()],
    )
}

/// The host's zone, as far as the program may see the environment and the files that name it;
/// otherwise UTC.
fn time_zone(t: &Thread, _: Args) -> JResult<Value> {
    let config = &t.vm.config;
    let variable = config
        .environment
        .iter()
        .flatten()
        .find(|(name, _)| name == "TZ");
    let from_link = || {
        let link = (config.files == FileAccess::All)
            .then(|| std::fs::read_link("/etc/localtime").ok())??;
        Some(link.to_str()?.split_once("zoneinfo/")?.1.to_owned())
    };
    let zone = variable
        .map(|(_, zone)| zone.trim_start_matches(':').to_owned())
        .or_else(from_link);
    t.new_string(zone.as_deref().unwrap_or("Etc/UTC"))
        .map(Value::from)
}

fn resource(t: &Thread, args: Args) -> JResult<Value> {
    let name = args.text(t, 0)?;
    let found =
        t.vm.jdk
            .as_ref()
            .map_or(Ok(None), |jdk| jdk.image()?.find_resource(&name));
    found
        .map_err(|error| t.malformed(error))?
        .map_or(Ok(Ref::NULL.into()), |bytes| {
            new_bytes(t, (*bytes).as_ref())
        })
}

fn providers(t: &Thread, args: Args) -> JResult<Value> {
    let service = args.text(t, 0)?.replace('.', "/");
    let found =
        t.vm.jdk
            .as_ref()
            .map_or(Ok(Vec::new()), |jdk| jdk.image()?.providers(&service));
    let names: Vec<String> = found
        .map_err(|error| t.malformed(error))?
        .iter()
        .map(|name| name.replace('/', "."))
        .collect();
    new_strings(t, &names)
}
