//! What `System` and `Runtime` tell a program about its surroundings.

use std::path::Path;

use super::caller::{calling_class, is_pattern_from_dex};
use super::results::strings;
use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::{JResult, Thread, Value, Vm};

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/SystemProperties", PROPERTIES),
    ("java/lang/System", &[("environment", environment)]),
    ("java/lang/Runtime", RUNTIME),
    ("java/lang/DefaultLocale", DEFAULT_LOCALE),
    ("java/lang/ref/Reference", REFERENCE),
    ("java/util/regex/IcuSyntax", ICU_SYNTAX),
];

const PROPERTIES: Methods = &[("initialPairs", |t, _| pairs(t, &properties(t.vm)))];

const RUNTIME: Methods = &[("availableProcessors", |_, _| Ok(processors().into()))];

const DEFAULT_LOCALE: Methods = &[("isLocaleLoaded", |t, _| {
    let locale = t.vm.boot_loader().loaded("Ljava/util/Locale;");
    Ok(locale.is_some().into())
})];

const ICU_SYNTAX: Methods = &[("isCallerDex", |t, _| Ok(is_pattern_from_dex(t).into()))];

const REFERENCE: Methods = &[("reachabilityFence", |_, _| Ok(Value::VOID))];

const VENDOR: &str = "The Android Project";
const VENDOR_URL: &str = "http://www.android.com/";

/// The properties that are the same in every run.
const FIXED_PROPERTIES: &[(&str, &str)] = &[
    ("file.encoding", "UTF-8"),
    ("file.separator", "/"),
    ("java.compiler", ""),
    ("java.ext.dirs", ""),
    ("java.io.tmpdir", "/tmp"),
    ("java.library.path", ""),
    ("java.net.preferIPv6Addresses", "false"),
    ("java.runtime.name", "Android Runtime"),
    ("java.specification.name", "Dalvik Core Library"),
    ("java.specification.vendor", VENDOR),
    ("java.vendor", VENDOR),
    ("java.vendor.url", VENDOR_URL),
    ("java.vm.name", "Dalvik"),
    (
        "java.vm.specification.name",
        "Dalvik Virtual Machine Specification",
    ),
    ("java.vm.specification.vendor", VENDOR),
    ("java.vm.specification.version", "0.9"),
    ("java.vm.vendor", VENDOR),
    ("java.vm.vendor.url", VENDOR_URL),
    ("java.vm.version", "2.1.0"),
    ("line.separator", "\n"),
    ("native.encoding", "UTF-8"),
    ("os.name", "Linux"),
    ("os.version", ""),
    ("path.separator", ":"),
    ("stderr.encoding", "UTF-8"),
    ("stdout.encoding", "UTF-8"),
    ("sun.arch.data.model", "64"),
    ("sun.cpu.endian", "little"),
    ("sun.io.unicode.encoding", "UnicodeLittle"),
    ("sun.jnu.encoding", "UTF-8"),
    ("user.country", "US"),
    ("user.language", "en"),
];

fn processors() -> i32 {
    std::thread::available_parallelism().map_or(1, |count| count.get() as i32)
}

/// The initial system properties. Of two with one key, the later counts.
fn properties(vm: &Vm) -> Vec<(String, String)> {
    let home = vm.jdk.as_ref().map(|jdk| jdk.home.as_path());
    let version = home
        .and_then(jdk_version)
        .unwrap_or_else(|| "17".to_owned());
    let leading_digits = version.split(|c: char| !c.is_ascii_digit()).next();
    let feature: u32 = leading_digits.unwrap_or_default().parse().unwrap_or(17);
    let working_folder = std::env::current_dir().unwrap_or_else(|_| "/".into());

    let mut properties = Vec::new();
    let mut add = |key: &str, value: &str| properties.push((key.to_owned(), value.to_owned()));
    for (key, value) in FIXED_PROPERTIES {
        add(key, value);
    }
    add(
        "java.class.path",
        vm.class_path.get().map_or("", String::as_str),
    );
    // Android's versions are all 0 or 0.9, on which programs for the desktop stop.
    add("java.class.version", &format!("{}.0", feature + 44));
    add(
        "java.home",
        &home.map(Path::to_string_lossy).unwrap_or_default(),
    );
    add("java.runtime.version", &version);
    add("java.specification.version", &feature.to_string());
    add("java.version", &version);
    add("os.arch", std::env::consts::ARCH);
    add("user.dir", &working_folder.to_string_lossy());
    add("user.home", vm.config.variable("HOME").unwrap_or_default());
    add("user.name", vm.config.variable("USER").unwrap_or("?"));
    for (key, value) in &vm.config.properties {
        add(key, value);
    }
    properties
}

fn jdk_version(home: &Path) -> Option<String> {
    let release = std::fs::read_to_string(home.join("release")).ok()?;
    let quoted = release
        .lines()
        .find_map(|line| line.strip_prefix("JAVA_VERSION="))?;
    Some(quoted.trim_matches('"').to_owned())
}

fn environment(t: &Thread, _: Args) -> JResult<Value> {
    match &t.vm.config.environment {
        Some(variables) => pairs(t, variables),
        // The library looks for optional settings, and does not expect a refusal.
        None if calling_class(t)?.is_library() => pairs(t, &[]),
        None => Err(throw::new(
            t,
            "java/lang/SecurityException",
            "the environment is not available: grant it with --env",
        )),
    }
}

/// A `String[]` of keys and values in turn.
fn pairs(t: &Thread, pairs: &[(String, String)]) -> JResult<Value> {
    let texts: Vec<_> = pairs.iter().flat_map(|(key, value)| [key, value]).collect();
    strings(t, &texts)
}
