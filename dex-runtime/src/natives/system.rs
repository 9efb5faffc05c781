//! What `System` and `Runtime` tell a program about its surroundings.

use super::Table;
use crate::{JResult, Thread, Value, Vm};

pub(super) const NATIVES: Table = &[
    (
        "java/lang/SystemProperties",
        &[("initialPairs", |t, _| pairs(t, &properties(t.vm)))],
    ),
    ("java/lang/System", &[("environment", environment)]),
    (
        "java/lang/Runtime",
        &[("availableProcessors", |_, _| Ok(processors().into()))],
    ),
    (
        "java/lang/DefaultLocale",
        &[("isLocaleLoaded", |t, _| {
            Ok(t.vm
                .boot_loader()
                .loaded("Ljava/util/Locale;")
                .is_some()
                .into())
        })],
    ),
    (
        "java/lang/ref/Reference",
        &[("reachabilityFence", |_, _| Ok(Value::VOID))],
    ),
];

/// The properties that are the same in every run.
const FIXED_PROPERTIES: &[(&str, &str)] = &[
    ("file.encoding", "UTF-8"),
    ("file.separator", "/"),
    ("java.class.path", ""),
    ("java.io.tmpdir", "/tmp"),
    ("java.library.path", ""),
    ("java.runtime.name", "dexlift"),
    ("java.specification.name", "Java Platform API Specification"),
    ("java.specification.vendor", "dexlift"),
    ("java.vendor", "dexlift"),
    ("java.vm.name", "Dalvik"),
    (
        "java.vm.specification.name",
        "Dalvik Virtual Machine Specification",
    ),
    ("java.vm.specification.vendor", "dexlift"),
    ("java.vm.specification.version", "0.9"),
    ("java.vm.vendor", "dexlift"),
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
    let variable = |name: &str| {
        vm.config
            .environment
            .iter()
            .flatten()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.clone())
    };
    let version = vm
        .jdk
        .as_ref()
        .and_then(|jdk| jdk_version(&jdk.home))
        .unwrap_or_else(|| "17".to_owned());
    let feature: u32 = version
        .split(|c: char| !c.is_ascii_digit())
        .next()
        .and_then(|digits| digits.parse().ok())
        .unwrap_or(17);
    let varying = [
        ("java.class.version", format!("{}.0", feature + 44)),
        (
            "java.home",
            vm.jdk
                .as_ref()
                .map_or_else(String::new, |jdk| jdk.home.display().to_string()),
        ),
        ("java.runtime.version", version.clone()),
        ("java.specification.version", feature.to_string()),
        ("java.version", version),
        (
            "os.arch",
            if cfg!(target_arch = "x86_64") {
                "amd64"
            } else {
                std::env::consts::ARCH
            }
            .to_owned(),
        ),
        (
            "user.dir",
            std::env::current_dir()
                .map_or_else(|_| "/".to_owned(), |path| path.display().to_string()),
        ),
        (
            "user.home",
            variable("HOME").unwrap_or_else(|| "?".to_owned()),
        ),
        (
            "user.name",
            variable("USER").unwrap_or_else(|| "?".to_owned()),
        ),
    ];
    let built_in = FIXED_PROPERTIES
        .iter()
        .map(|&(key, value)| (key, value.to_owned()))
        .chain(varying);
    built_in
        .map(|(key, value)| (key.to_owned(), value))
        .chain(vm.config.properties.iter().cloned())
        .collect()
}

fn jdk_version(home: &std::path::Path) -> Option<String> {
    let release = std::fs::read_to_string(home.join("release")).ok()?;
    release.lines().find_map(|line| {
        Some(
            line.strip_prefix("JAVA_VERSION=")?
                .trim_matches('"')
                .to_owned(),
        )
    })
}

fn environment(t: &Thread, _: super::Args) -> JResult<Value> {
    match &t.vm.config.environment {
        Some(variables) => pairs(t, variables),
        // The library looks for optional settings, and does not expect a refusal.
        None if super::caller::calling_class(t)?.is_library() => pairs(t, &[]),
        None => Err(t.throw(
            "java/lang/SecurityException",
            "the environment is not available: grant it with --env",
        )),
    }
}

/// A `String[]` of keys and values in turn.
fn pairs(t: &Thread, pairs: &[(String, String)]) -> JResult<Value> {
    let texts: Vec<_> = pairs.iter().flat_map(|(key, value)| [key, value]).collect();
    t.new_object_array(t.vm.known().string, texts, |text| t.new_string(text))
        .map(Value::from)
}
