//! What the class library asks of the VM itself: callers, the module image, the clock and the time
//! zone.

use std::ops::ControlFlow;
use std::time::{SystemTime, UNIX_EPOCH};

use super::{Args, Methods, NativeTable, zero};
use crate::class::load;
use crate::execution::{call, throw};
use crate::host::FileAccess;
use crate::host::stdio::{self, Channel};
use crate::natives::caller::calling_class;
use crate::natives::results::{NULL, bytes, mirror, mirror_or_null, mirrors, string, strings};
use crate::{ClassRef, JResult, Thread, Value};

pub(super) const NATIVES: NativeTable = &[
    (
        "jdk/internal/misc/ScopedMemoryAccess|jdk/internal/perf/Perf",
        &[("registerNatives", zero)],
    ),
    (ABSENT_FEATURES, &[("*", zero)]),
    (AWT_VALUES, &[("initIDs", zero)]),
    // There is no security manager, so every stack is privileged.
    ("java/security/AccessController", &[("*", zero)]),
    ("java/util/concurrent/atomic/AtomicLong", ATOMIC_LONG),
    ("jdk/internal/perf/Perf", &[("createLong", counter)]),
    ("java/util/TimeZone", TIME_ZONE),
    ("java/io/ObjectStreamClass", OBJECT_STREAM_CLASS),
    ("jdk/internal/reflect/Reflection", REFLECTION),
    ("jdk/internal/misc/VM", VM),
    ("java/lang/System", &[("callerClass", caller)]),
    ("jdk/internal/loader/BootLoader", BOOT_LOADER),
    ("jdk/internal/module/ServicesCatalog", SERVICES),
    ("java/lang/StackWalker", STACK_WALKER),
];

/// These only ask whether the VM has something that it lacks.
const ABSENT_FEATURES: &str = "jdk/internal/misc/PreviewFeatures|\
                               jdk/internal/vm/ContinuationSupport|\
                               jdk/internal/vm/ForeignLinkerSupport";

/// AWT's plain value classes work, although nothing can be drawn.
const AWT_VALUES: &str =
    "java/awt/Toolkit|java/awt/Color|java/awt/Dimension|java/awt/Insets|java/awt/Rectangle";

const ATOMIC_LONG: Methods = &[("VMSupportsCS8", |_, _| Ok(true.into()))];

const TIME_ZONE: Methods = &[
    ("getSystemTimeZoneID", time_zone),
    ("getSystemGMTOffsetID", zero),
];

const OBJECT_STREAM_CLASS: Methods = &[
    ("initNative", zero),
    ("hasStaticInitializer", |t, args| {
        let initialiser = args.class(t, 0)?.declared_method("<clinit>", "()V");
        Ok(initialiser.is_some().into())
    }),
];

const REFLECTION: Methods = &[
    ("getCallerClass", caller),
    ("getClassAccessFlags", |t, args| {
        Ok(Value((args.class(t, 0)?.flags & 0xffff).into()))
    }),
    ("areNestMates", |t, args| {
        Ok(args.class(t, 0)?.shares_nest(args.class(t, 1)?).into())
    }),
];

const VM: Methods = &[
    ("getNanoTimeAdjustment", |_, args| {
        Ok(nanos_since(args.long(0)).into())
    }),
    ("latestApplicationClass", |t, _| {
        let mut classes = frame_classes(t).into_iter();
        mirror_or_null(t, classes.find(|class| !class.is_library()))
    }),
];

const BOOT_LOADER: Methods = &[("readResource", resource)];

const SERVICES: Methods = &[("providerNames", providers)];

const STACK_WALKER: Methods = &[("frameClasses", |t, _| mirrors(t, &frame_classes(t)))];

fn caller(t: &Thread, _: Args) -> JResult<Value> {
    mirror(t, calling_class(t)?)
}

/// The class of each frame, from the running native outwards.
fn frame_classes(t: &Thread) -> Vec<ClassRef> {
    let mut classes = Vec::new();
    t.walk_stack(|position| {
        if !position.method.is_hidden() {
            classes.push(position.method.class());
        }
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
    let signature = "(I)Ljava/nio/ByteBuffer;";
    let allocate = load::core_method(t, "Ljava/nio/ByteBuffer;", "allocate", signature)?;
    call::method(t, allocate, &[8.into()])
}

/// The host's zone, as far as the program may see the environment and the files that name it;
/// otherwise UTC.
fn time_zone(t: &Thread, _: Args) -> JResult<Value> {
    let config = &t.vm.config;
    if let Some(zone) = config.variable("TZ") {
        return string(t, zone.trim_start_matches(':'));
    }
    if config.files == FileAccess::All
        && let Some(zone) = linked_zone()
    {
        return string(t, &zone);
    }
    string(t, "Etc/UTC")
}

fn linked_zone() -> Option<String> {
    let link = std::fs::read_link("/etc/localtime").ok()?;
    let (_, zone) = link.to_str()?.split_once("zoneinfo/")?;
    Some(zone.to_owned())
}

fn resource(t: &Thread, args: Args) -> JResult<Value> {
    let name = args.text(t, 0)?;
    let Some(jdk) = &t.vm.jdk else {
        return Ok(NULL);
    };
    let found = jdk.image().and_then(|image| image.find_resource(&name));
    match found.map_err(|error| throw::malformed(t, error))? {
        Some(content) => bytes(t, (*content).as_ref()),
        None => Ok(NULL),
    }
}

fn providers(t: &Thread, args: Args) -> JResult<Value> {
    let service = args.text(t, 0)?.replace('.', "/");
    let mut names = Vec::new();
    if let Some(jdk) = &t.vm.jdk {
        let found = jdk.image().and_then(|image| image.providers(&service));
        for name in found.map_err(|error| throw::malformed(t, error))? {
            names.push(name.replace('/', "."));
        }
        // The library asks for these only when it looks beyond the charsets of `java.base`.
        if service == "java/nio/charset/spi/CharsetProvider"
            && let Some(cause) = jdk.warn_of_missing_charsets()
        {
            let warning = format!("dexlift: warning: a charset may be missing: {cause}\n");
            stdio::write(t, Channel::Error, warning.as_bytes())?;
        }
    }
    strings(t, &names)
}
