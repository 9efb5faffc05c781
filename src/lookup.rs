//! From a name to a class or a method, or to the near matches.

use dex_format::descriptor::pretty;
use dex_format::text::escape;
use dex_format::unit::{ClassIdx, flags};
use dex_runtime::class::LoaderRef;
use dex_runtime::{ClassRef, MethodRef, Thread};

use crate::Error;
use crate::error::Failure;
use crate::names::{self, MemberName, listing};

const MAX_NEAR_CLASSES: usize = 5;

/// The loader of the application.
pub(crate) fn loader(thread: &Thread) -> LoaderRef {
    thread.vm.system_loader().unwrap_or(thread.vm.boot_loader())
}

/// The class with this descriptor, or a nested class that was spelled with dots.
pub(crate) fn class(thread: &Thread, descriptor: &str) -> Result<ClassRef, Failure> {
    for candidate in names::nestings(descriptor) {
        if let Some(class) = thread.find_class(loader(thread), &candidate)? {
            return Ok(class);
        }
    }
    let pools = loader(thread).pools();
    let defined = pools.iter().flat_map(|pool| {
        (0..pool.unit.sizes().classes)
            .filter_map(|index| pool.unit.class_descriptor(ClassIdx(index)).ok())
    });
    let mut message = no_class(descriptor, defined);
    if thread.vm.jdk.is_none() && descriptor.starts_with("Ljava") {
        message += "; no JDK is in use: name one with --jdk PATH or JAVA_HOME";
    }
    Err(Error::Lookup(message).into())
}

/// The message for a class that is not among those defined.
pub(crate) fn no_class<'a>(descriptor: &str, defined: impl Iterator<Item = &'a str>) -> String {
    let simple = |descriptor: &str| {
        pretty(descriptor)
            .rsplit('.')
            .next()
            .unwrap_or_default()
            .to_owned()
    };
    let (typed, typed_simple) = (pretty(descriptor), simple(descriptor));
    let mut near: Vec<_> = defined
        .filter_map(|name| Some((names::distance(&typed_simple, &simple(name))?, pretty(name))))
        .map(|(distance, name)| (strsim::osa_distance(&typed, &name).min(4 + distance), name))
        .collect();
    near.sort();
    near.dedup();
    let heading = format!("there is no class {}", escape(&typed));
    let near: Vec<_> = near
        .into_iter()
        .take(MAX_NEAR_CLASSES)
        .map(|(_, name)| name)
        .collect();
    if near.is_empty() {
        heading
    } else {
        format!("{heading}; near matches: {}", escape(&near.join(", ")))
    }
}

/// The methods that a class declares or inherits, less those that are overridden, and bridges to
/// others.
fn visible(class: ClassRef, keep: impl Fn(MethodRef) -> bool) -> Vec<MethodRef> {
    let mut found: Vec<MethodRef> = Vec::new();
    for owner in class
        .ancestry()
        .chain(class.all_interfaces.iter().rev().copied())
    {
        let nearer = found.len();
        for method in owner.methods.iter().filter(|method| keep(method)) {
            let hides = |other: &MethodRef| {
                other.name == method.name && other.signature == method.signature
            };
            let inherited = !method.name.starts_with('<') && !method.is_private();
            if method.name != "<clinit>"
                && (owner == class || (inherited && !found[..nearer].iter().any(hides)))
            {
                found.push(method);
            }
        }
    }
    let is_bridge = |method: MethodRef| method.flags & flags::BRIDGE != 0;
    let stands_for = |bridge: MethodRef, real: MethodRef| {
        !is_bridge(real) && real.name == bridge.name && real.parameters() == bridge.parameters()
    };
    let redundant =
        |method: MethodRef| is_bridge(method) && found.iter().any(|real| stands_for(method, real));
    found
        .iter()
        .copied()
        .filter(|method| !redundant(method))
        .collect()
}

/// What a name can mean.
pub(crate) struct Named {
    /// The class that it names, which may only inherit the methods.
    pub class: ClassRef,
    /// At least one.
    pub methods: Vec<MethodRef>,
}

/// The library's own internals trust their callers, so the host may call only what an application
/// may.
pub(crate) fn may_call(method: MethodRef) -> bool {
    let class = method.class();
    !class.is_library() || (method.flags & flags::PUBLIC != 0 && !class.is_internal())
}

/// Every method that a name can mean.
pub(crate) fn methods(thread: &Thread, name: &MemberName) -> Result<Named, Failure> {
    let class = class(thread, &name.class)?;
    let found = visible(class, |method| {
        name.matches(method.name, method.signature) && may_call(method)
    });
    if !found.is_empty() {
        return Ok(Named {
            class,
            methods: found,
        });
    }
    let all = class
        .ancestry()
        .flat_map(|owner| owner.methods.iter())
        .filter(|it| it.name != "<clinit>" && may_call(it));
    let own_or_inherited =
        all.filter(|method| method.class() == class || !method.name.starts_with('<'));
    let listed =
        own_or_inherited.map(|method| (method.name, method.to_string(), method.class() == class));
    Err(Error::Lookup(no_method(class.descriptor, &name.name, listed)).into())
}

/// The message for a method that a class lacks. Each of its methods is a name, a full name, and
/// whether it is its own.
pub(crate) fn no_method<'a>(
    class: &str,
    name: &str,
    methods: impl Iterator<Item = (&'a str, String, bool)>,
) -> String {
    let mut methods: Vec<_> = methods
        .map(|(own, full, declared)| (names::distance(name, own), full, declared))
        .collect();
    let problem = format!(
        "{} has no such method {}",
        escape(&pretty(class)),
        escape(name)
    );
    let heading = if methods.iter().any(|method| method.0.is_some()) {
        methods.retain(|method| method.0.is_some());
        methods.sort_by_key(|method| method.0);
        "near matches"
    } else {
        methods.retain(|method| method.2);
        "it declares"
    };
    if methods.is_empty() {
        problem
    } else {
        listing(
            &format!("{problem}; {heading}:"),
            methods.into_iter().map(|it| it.1),
        )
    }
}

/// The error for a name that still means several methods.
pub(crate) fn ambiguous(methods: &[MethodRef]) -> Error {
    let name = methods.first().map_or("", |method| method.name);
    Error::Lookup(listing(
        &format!(
            "{} is ambiguous; name one of these, in quotes:",
            escape(name)
        ),
        methods,
    ))
}

/// The error for methods none of which takes `count` arguments.
pub(crate) fn wrong_count(
    methods: &[MethodRef],
    count: usize,
    takes: impl Fn(MethodRef) -> usize,
) -> Error {
    let plural = |count: usize| format!("{count} argument{}", if count == 1 { "" } else { "s" });
    Error::Argument(match methods {
        [only] => format!(
            "{} takes {}, not {count}",
            escape(&only.to_string()),
            plural(takes(only))
        ),
        _ => listing(&format!("none of these takes {}:", plural(count)), methods),
    })
}
