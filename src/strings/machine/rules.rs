//! What the machine knows of the class library and of Android's.
//!
//! A method is run only if its class is listed as computing from its arguments, or from the APK.
//! Anything else may tell of the time, of chance or of the device, or change the VM for later
//! sites.

use dex_format::unit::flags;
use dex_runtime::{ClassRef, FieldRef, MethodRef};

use super::Settings;
use super::datum::{Cause, Datum, Why};
use super::heap::Kind;

pub(super) const CONTEXT: &str = "Landroid/content/Context;";

pub(super) const APPLICATION: &str = "Landroid/app/Application;";

/// A plain `Application` stands in for the app's own, and only its class tells them apart.
pub(super) fn own_application() -> Why {
    Cause::Outside("the app's own Application".into()).into()
}

/// The system properties that every Android device has.
pub(super) const FIXED_PROPERTIES: &[&str] = &[
    "file.encoding",
    "file.separator",
    "java.vm.name",
    "line.separator",
    "os.name",
    "path.separator",
];

/// Makes the cause from the name of a member.
type Blame = fn(String) -> Cause;
type Range = (i64, i64);

const ANY: Range = (i64::MIN, i64::MAX);
const NOT_NEGATIVE: Range = (0, i64::MAX);
const POSITIVE: Range = (1, i64::MAX);
/// From 2008, the year of the first device, to 2100.
const WALL_CLOCK: Range = (1_200_000_000_000, 4_102_444_800_000);
/// A device has been up for some milliseconds, and for less than thirty years.
const UP_MILLIS: Range = (1, 1 << 40);
const UP_NANOS: Range = (1, 1 << 60);
/// Linux has no larger id of a process or a thread.
const PROCESS_ID: Range = (1, (1 << 22) - 1);
const FRACTION: Range = (0, 1);

#[derive(Clone, Copy)]
pub(super) enum Rule {
    Run,
    /// It changes nothing and does not throw, and its result lies in this range.
    Varies(Blame, Range),
    Exits,
    Refused(Blame),
}

/// The classes that are run, by the starts of their descriptors.
const COMPUTING: &[&str] = &[
    "Landroid/content/pm/",
    "Landroid/content/res/",
    "Landroid/graphics/",
    "Landroid/media/",
    "Landroid/net/Uri",
    "Landroid/os/BaseBundle;",
    "Landroid/os/Bundle;",
    "Landroid/telephony/cdma/",
    "Landroid/text/",
    "Landroid/util/",
    "Landroid/view/",
    "Landroid/widget/",
    "Lcom/android/org/",
    "Lcom/sun/crypto/",
    "Ldalvik/system/InMemoryDexClassLoader;",
    "Ljava/io/",
    "Ljava/lang/",
    "Ljava/math/",
    "Ljava/net/IDN;",
    "Ljava/net/URI;",
    "Ljava/net/URLDecoder;",
    "Ljava/net/URLEncoder;",
    "Ljava/nio/",
    "Ljava/security/",
    "Ljava/text/Normalizer;",
    "Ljava/text/StringCharacterIterator;",
    "Ljava/util/",
    "Ljavax/crypto/",
    "Ljavax/security/",
    "Lorg/json/",
    "Lsun/nio/cs/",
    "Lsun/security/",
];

/// The exceptions among those.
const REFUSED: &[(&str, Blame)] = &[
    ("Landroid/content/res/Configuration;", Cause::Device),
    ("Landroid/util/AtomicFile;", Cause::Device),
    ("Landroid/util/DisplayMetrics;", Cause::Device),
    ("Ljava/io/Console;", Cause::Outside),
    ("Ljava/lang/InheritableThreadLocal;", Cause::Outside),
    ("Ljava/lang/Process", Cause::Outside),
    ("Ljava/lang/Runtime;", Cause::Device),
    ("Ljava/lang/System;", Cause::Outside),
    ("Ljava/lang/Thread", Cause::Outside),
    ("Ljava/lang/management/", Cause::Device),
    ("Ljava/security/KeyPairGenerator", Cause::Chance),
    ("Ljava/security/KeyStore", Cause::Device),
    ("Ljava/security/SecureRandom;", Cause::Chance),
    ("Ljava/security/Security;", Cause::Device),
    ("Ljava/util/Calendar;", Cause::Clock),
    ("Ljava/util/Date;", Cause::Clock),
    ("Ljava/util/GregorianCalendar;", Cause::Clock),
    ("Ljava/util/TimeZone;", Cause::Device),
    ("Ljava/util/Timer", Cause::Outside),
    ("Ljava/util/concurrent/ThreadLocalRandom;", Cause::Chance),
    ("Ljava/util/concurrent/Executors;", Cause::Outside),
    ("Ljava/util/concurrent/ForkJoin", Cause::Outside),
    ("Ljava/util/concurrent/CompletableFuture", Cause::Outside),
    ("Ljava/util/logging/", Cause::Outside),
    ("Ljava/util/prefs/", Cause::Outside),
    ("Ljavax/crypto/KeyGenerator;", Cause::Chance),
];

/// These are run only if the user has granted a folder.
const FILES: &[&str] = &[
    "Ljava/io/File",
    "Ljava/io/RandomAccessFile;",
    "Ljava/nio/channels/",
    "Ljava/nio/file/",
    "Ljava/util/jar/JarFile;",
    "Ljava/util/zip/ZipFile;",
    "Lsun/nio/fs/",
];

/// What every `Context` of an application answers in the same way, from its APK.
const OF_ANY_CONTEXT: &[&str] = &[
    "getApplication",
    "getApplicationContext",
    "getApplicationInfo",
    "getAssets",
    "getBaseContext",
    "getClassLoader",
    "getOpPackageName",
    "getPackageManager",
    "getPackageName",
    "getResources",
    "getSharedPreferences",
    "getString",
    "getText",
];

/// The same for the objects that those lead to, wherever their classes are.
const FROM_THE_APK: &[&str] = &[
    "contains",
    "currentApplication",
    "currentActivityThread",
    "currentOpPackageName",
    "currentPackageName",
    "getInitialApplication",
    "getInitialPackage",
    "getBoolean",
    "getDefaultSharedPreferences",
    "getFloat",
    "getInt",
    "getLong",
    "getPackageInfo",
    "getResourcesForApplication",
    "getStringSet",
];

fn starts_with_any(class: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| class.starts_with(start))
}

pub(super) fn of_method(settings: &Settings, class: &str, name: &str, signature: &str) -> Rule {
    use Cause::{Chance, Clock, Device, Outside};
    let has_no_parameters = signature.starts_with("()");
    match (class, name) {
        ("Ljava/lang/System;", "currentTimeMillis") => Rule::Varies(Clock, WALL_CLOCK),
        ("Ljava/lang/System;", "nanoTime") => Rule::Varies(Clock, UP_NANOS),
        ("Landroid/os/SystemClock;", "uptimeMillis" | "elapsedRealtime") => {
            Rule::Varies(Clock, UP_MILLIS)
        }
        ("Landroid/os/SystemClock;", "uptimeNanos" | "elapsedRealtimeNanos") => {
            Rule::Varies(Clock, UP_NANOS)
        }
        // Starting a process takes more than a millisecond, and a thread may have used less.
        ("Landroid/os/Process;", "getElapsedCpuTime") => Rule::Varies(Clock, UP_MILLIS),
        ("Landroid/os/SystemClock;", "currentThreadTimeMillis") => {
            Rule::Varies(Clock, NOT_NEGATIVE)
        }
        ("Landroid/os/Process;", "myPid" | "myTid") | ("Landroid/system/Os;", "getpid") => {
            Rule::Varies(Device, PROCESS_ID)
        }
        ("Landroid/os/Process;", "myUid") => Rule::Varies(Device, NOT_NEGATIVE),
        ("Landroid/os/Process;", "getThreadPriority") => Rule::Varies(Device, (-20, 19)),
        ("Landroid/os/Process;", "getGidForName" | "getUidForName") => Rule::Run,
        // The user can set these.
        (
            "Landroid/view/ViewConfiguration;",
            "getLongPressTimeout"
            | "getKeyRepeatTimeout"
            | "getKeyRepeatDelay"
            | "getMultiPressTimeout",
        ) => Rule::Varies(Device, (1, 0xffff)),
        ("Landroid/view/KeyEvent;", "getMaxKeyCode") => Rule::Varies(Device, (84, 0xfff)),
        ("Ljava/lang/Math;" | "Ljava/lang/StrictMath;", "random") => Rule::Varies(Chance, FRACTION),
        ("Ljava/lang/System;", "identityHashCode")
        | ("Ljava/lang/Object;" | "Ljava/lang/Enum;", "hashCode")
        | ("Ljava/lang/Object;", "toString")
        | ("Ljava/util/UUID;", "randomUUID") => Rule::Varies(Chance, ANY),
        ("Ljava/util/Random;" | "Ljava/util/SplittableRandom;", "<init>") if has_no_parameters => {
            Rule::Varies(Chance, ANY)
        }
        ("Ljava/util/Collections;", "shuffle") if signature == "(Ljava/util/List;)V" => {
            Rule::Refused(Chance)
        }
        ("Ljava/lang/Runtime;", "availableProcessors" | "maxMemory" | "totalMemory") => {
            Rule::Varies(Device, POSITIVE)
        }
        ("Ljava/lang/Thread;", "getId" | "threadId") => Rule::Varies(Device, POSITIVE),
        ("Ljava/util/Locale;", "getDefault") | ("Landroid/os/Debug;", _) => {
            Rule::Varies(Device, ANY)
        }
        ("Ljava/lang/System;" | "Ljava/lang/Runtime;", "exit" | "halt") => Rule::Exits,
        ("Landroid/os/Process;", "killProcess") => Rule::Exits,
        // What these do makes no difference to a result.
        ("Landroid/util/Log;", _)
        | ("Ljava/io/PrintStream;", "print" | "println" | "flush")
        | ("Ljava/lang/Throwable;", "printStackTrace")
        | ("Ljava/lang/Thread;", "sleep" | "yield")
        | ("Ljava/lang/Object;", "notify" | "notifyAll")
        | ("Ljava/lang/System;", "gc" | "load" | "loadLibrary") => Rule::Varies(Outside, ANY),
        ("Ljava/lang/System;", "arraycopy" | "getProperty" | "lineSeparator")
        | ("Ljava/lang/Runtime;", "getRuntime")
        | ("Ljava/lang/Thread;", "currentThread" | "getStackTrace" | "getContextClassLoader") => {
            Rule::Run
        }
        ("Ljava/lang/System;", "getenv") if settings.has_environment => Rule::Run,
        ("Ljava/lang/System;", "getenv" | "getProperties")
        | ("Ljava/lang/Integer;", "getInteger")
        | ("Ljava/lang/Long;", "getLong")
        | ("Ljava/lang/Boolean;", "getBoolean")
        | ("Ljava/lang/Class;", "getProtectionDomain" | "getResource")
        | ("Ljava/lang/ClassLoader;", "getResource" | "getResources")
        | ("Ljava/util/Locale;", "setDefault")
        | (_, "getConfiguration" | "getDisplayMetrics" | "getInstallerPackageName") => {
            Rule::Refused(Device)
        }
        _ => of_class(settings, class, name),
    }
}

fn of_class(settings: &Settings, class: &str, name: &str) -> Rule {
    let is_of_application = starts_with_any(
        class,
        &["Landroid/app/", "Landroid/content/", "Landroid/preference/"],
    );
    let asks_apk = OF_ANY_CONTEXT.contains(&name) || FROM_THE_APK.contains(&name);
    if let Some(&(_, blame)) = REFUSED.iter().find(|(start, _)| class.starts_with(start)) {
        Rule::Refused(blame)
    } else if starts_with_any(class, FILES) {
        match settings.has_files {
            true => Rule::Run,
            false => Rule::Refused(Cause::Device),
        }
    } else if starts_with_any(class, COMPUTING) || (is_of_application && asks_apk) {
        Rule::Run
    } else if class.starts_with("Landroid/") {
        Rule::Refused(Cause::Device)
    } else {
        Rule::Refused(Cause::Outside)
    }
}

/// What a field of the library depends on, unless it is the same everywhere.
pub(super) fn of_field(field: FieldRef) -> Option<(Blame, Range)> {
    match (field.class().descriptor, field.name) {
        ("Landroid/os/Build$VERSION;", "SDK_INT") => Some((Cause::Device, (1, 10_000))),
        ("Landroid/os/Build;", "UNKNOWN") => None,
        ("Landroid/os/Build;" | "Landroid/os/Build$VERSION;", _) => Some((Cause::Device, ANY)),
        ("Ljava/lang/System;", _) => Some((Cause::Outside, ANY)),
        (class, name) if class.starts_with("Landroid/content/pm/") => {
            let is_of_install = name.ends_with("Dir") || name.ends_with("Time") || name == "uid";
            is_of_install.then_some((Cause::Device, ANY))
        }
        _ => None,
    }
}

/// The range of a result, whatever the arguments that are not known may be.
pub(super) fn range_regardless(callee: MethodRef, args: &[Datum]) -> Option<Range> {
    match (callee.name, callee.signature, args) {
        ("length" | "size", "()I", _) => Some((0, i32::MAX.into())),
        ("nextInt", "(I)I", [_, Datum::Bits(bound, _)]) if bound.int() > 0 => {
            Some((0, i64::from(bound.int()) - 1))
        }
        _ => None,
    }
}

/// Whether a method may change the object at a position among its arguments, or keep it so that it
/// is changed later.
pub(super) fn writes(class: &str, name: &str, position: usize) -> bool {
    match (class, name) {
        ("Ljava/lang/System;", "arraycopy") => position == 2,
        (_, "getChars" | "getBytes" | "toChars") => position > 0,
        (
            "Ljava/lang/StringBuilder;"
            | "Ljava/lang/StringBuffer;"
            | "Ljava/lang/AbstractStringBuilder;",
            _,
        ) => position == 0 && !matches!(name, "toString" | "length" | "charAt" | "substring"),
        ("Ljava/util/Arrays;", _) => !matches!(
            name,
            "copyOf" | "copyOfRange" | "equals" | "hashCode" | "toString"
        ),
        ("Ljavax/crypto/Cipher;" | "Ljavax/crypto/Mac;" | "Ljava/security/MessageDigest;", _) => {
            position != 1 || !matches!(name, "doFinal" | "update" | "digest")
        }
        ("Ljava/util/Base64$Decoder;" | "Ljava/util/Base64$Encoder;", _) => {
            position == 2 || name == "wrap"
        }
        (_, "write" | "print" | "println") if class.starts_with("Ljava/io/") => position == 0,
        (_, "containsKey" | "contains" | "isEmpty" | "size" | "equals" | "clone") => false,
        _ => !starts_with_any(
            class,
            &[
                "Landroid/util/Base64;",
                "Landroid/util/Log;",
                "Ljava/lang/String;",
                "Ljava/math/BigInteger;",
                "Ljavax/crypto/spec/",
            ],
        ),
    }
}

/// Whether a class's methods run code of the application that they were given earlier.
pub(super) fn runs_callbacks(class: &str) -> bool {
    let starts = [
        "Ljava/lang/Runnable;",
        "Ljava/lang/Thread;",
        "Ljava/lang/invoke/",
        "Ljava/lang/reflect/",
        "Ljava/util/concurrent/Callable;",
        "Ljava/util/function/",
    ];
    starts_with_any(class, &starts)
}

/// Whether a class reads the clock only to look after its caches.
pub(super) fn only_times_itself(class: &str) -> bool {
    starts_with_any(
        class,
        &["Ljava/security/", "Ljavax/crypto/", "Ljava/nio/charset/"],
    )
}

/// Whether a device would throw an exception of this class wherever the VM does. Others may only
/// show what the VM lacks, and a handler that ran for them could make a wrong string.
pub(super) fn is_thrown_anywhere(class: &str) -> bool {
    matches!(
        class,
        "Ljava/lang/ArithmeticException;"
            | "Ljava/lang/ArrayIndexOutOfBoundsException;"
            | "Ljava/lang/ArrayStoreException;"
            | "Ljava/lang/IndexOutOfBoundsException;"
            | "Ljava/lang/NegativeArraySizeException;"
            | "Ljava/lang/NullPointerException;"
            | "Ljava/lang/NumberFormatException;"
            | "Ljava/lang/StringIndexOutOfBoundsException;"
            | "Ljava/util/NoSuchElementException;"
    )
}

pub(super) fn is_of_any_context(method: &str) -> bool {
    method.starts_with("get") && OF_ANY_CONTEXT.contains(&method)
}

/// Whether one of Android's classes is a `Context`, which need not be here to ask.
pub(super) fn is_context(class: &str) -> bool {
    let ends = [
        "Context;",
        "ContextWrapper;",
        "ThemeWrapper;",
        "Application;",
        "Activity;",
        "Service;",
    ];
    class.starts_with("Landroid") && ends.iter().any(|end| class.ends_with(end))
}

pub(super) fn takes_characters_as_numbers(method: &str) -> bool {
    matches!(
        method,
        "write" | "appendCodePoint" | "toChars" | "putInt" | "putLong" | "putShort"
    )
}

pub(super) fn reads_characters(method: &str) -> bool {
    matches!(
        method,
        "toCharArray" | "charAt" | "getBytes" | "getChars" | "decode"
    )
}

pub(super) fn is_digest(class: &str, method: &str) -> bool {
    matches!(
        (class, method),
        (_, "digest") | ("Ljavax/crypto/Mac;", "doFinal")
    )
}

/// The classes whose instances never change, or are parts of the VM that must not be put back.
const FIXED: &[&str] = &[
    "Landroid/app/",
    "Landroid/content/",
    "Ldalvik/",
    "Ljava/io/PrintStream;",
    "Ljava/lang/Boolean;",
    "Ljava/lang/Character;",
    "Ljava/lang/Class;",
    "Ljava/lang/ClassLoader;",
    "Ljava/lang/Enum;",
    "Ljava/lang/Byte;",
    "Ljava/lang/Double;",
    "Ljava/lang/Float;",
    "Ljava/lang/Integer;",
    "Ljava/lang/Long;",
    "Ljava/lang/Short;",
    "Ljava/lang/Module",
    "Ljava/lang/Package;",
    "Ljava/lang/Runtime;",
    "Ljava/lang/StackTraceElement;",
    "Ljava/lang/String;",
    "Ljava/lang/Thread",
    "Ljava/lang/invoke/",
    "Ljava/lang/ref/",
    "Ljava/lang/reflect/",
    "Ljava/math/",
    "Ljava/net/",
    "Ljava/nio/ByteOrder;",
    "Ljava/nio/charset/Charset;",
    "Ljava/nio/charset/CodingErrorAction;",
    "Ljava/security/Permission",
    "Ljava/security/Provider",
    "Ljava/security/SecureRandom",
    "Ljava/util/Base64",
    "Ljava/util/Collections$Empty",
    "Ljava/util/HexFormat;",
    "Ljava/util/Locale;",
    "Ljava/util/regex/Pattern;",
    "Ljavax/crypto/spec/",
    "Ljdk/internal/loader/",
    "Ljdk/internal/ref",
    "Lsun/security/jca/",
];

pub(super) fn kind_of(class: ClassRef) -> Kind {
    let is_fixed = |it: ClassRef| it.is_library() && starts_with_any(it.descriptor, FIXED);
    let is_stream = |it: ClassRef| it.descriptor == "Ljava/io/InputStream;";
    if !class.ancestry().any(is_fixed) || class.ancestry().any(is_stream) {
        Kind::Mutable
    } else if class.is_library() {
        Kind::Fixed
    } else {
        Kind::Sealed
    }
}

/// Whether the application's own code can write a field of an object that is otherwise fixed.
pub(super) fn is_open(field: FieldRef) -> bool {
    !field.class().is_library() || (field.flags & flags::PUBLIC != 0 && !field.is_final())
}
