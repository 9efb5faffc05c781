//! The errors for a name or a call that fits nothing, with what the user may have meant.

use dex_format::descriptor::pretty;
use dex_format::text::escape;
use dex_runtime::MethodRef;

use crate::Error;

/// The most names that a message lists one to a line.
const MAX_LISTED: usize = 12;
const MAX_NEAR_CLASSES: usize = 5;
/// In the ranking of classes, a wrong package counts as this many edits at most.
const WRONG_PACKAGE: usize = 4;

/// A heading and some names, each on an indented line.
pub(crate) fn listing(heading: &str, names: impl IntoIterator<Item = impl ToString>) -> String {
    let mut names = names.into_iter();
    let mut text = heading.to_owned();
    for name in names.by_ref().take(MAX_LISTED) {
        text += &format!("\n  {}", escape(&name.to_string()));
    }
    match names.count() {
        0 => text,
        more => format!("{text}\n  and {more} more"),
    }
}

/// How far a name is from what was typed, if it is near enough to suggest.
fn distance(typed: &str, name: &str) -> Option<usize> {
    let allowed = (typed.len() / 3).clamp(1, 3);
    let typed = typed.to_lowercase();
    let name = name.to_lowercase();
    if typed.len().abs_diff(name.len()) <= allowed {
        let edits = strsim::osa_distance(&typed, &name);
        if edits <= allowed {
            return Some(edits);
        }
    }
    let is_part_of_name = typed.len() > 3 && name.contains(&typed);
    is_part_of_name.then_some(allowed + 1)
}

pub(crate) fn without_package(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, simple)| simple)
}

/// The names of the defined classes that are most like a missing one. All are given by their
/// descriptors.
pub(crate) fn near_classes<'a>(
    descriptor: &str,
    defined: impl Iterator<Item = &'a str>,
) -> Vec<String> {
    let typed = pretty(descriptor);
    let mut ranked = Vec::new();
    for name in defined.map(pretty) {
        if let Some(edits) = distance(without_package(&typed), without_package(&name)) {
            let rank = strsim::osa_distance(&typed, &name).min(WRONG_PACKAGE + edits);
            ranked.push((rank, name));
        }
    }
    ranked.sort();
    ranked.dedup();
    ranked.truncate(MAX_NEAR_CLASSES);
    ranked.into_iter().map(|(_, name)| name).collect()
}

/// The message for a class that is not among those defined.
pub(crate) fn no_class<'a>(descriptor: &str, defined: impl Iterator<Item = &'a str>) -> String {
    let problem = format!("there is no class {}", escape(&pretty(descriptor)));
    let near = near_classes(descriptor, defined);
    if near.is_empty() {
        return problem;
    }
    format!("{problem}; near matches: {}", escape(&near.join(", ")))
}

/// A method that may be suggested in place of one that a class lacks.
pub(crate) struct Alternative<'a> {
    pub name: &'a str,
    /// As smali writes it.
    pub full_name: String,
    pub is_inherited: bool,
}

/// The message for a method that a class lacks.
pub(crate) fn no_method(class: &str, name: &str, mut methods: Vec<Alternative>) -> String {
    let class = pretty(class);
    let problem = format!("{} has no such method {}", escape(&class), escape(name));
    let is_near = |method: &Alternative| distance(name, method.name).is_some();
    let heading = if methods.iter().any(is_near) {
        methods.retain(is_near);
        methods.sort_by_key(|method| distance(name, method.name));
        "near matches"
    } else {
        methods.retain(|method| !method.is_inherited);
        "it declares"
    };
    if methods.is_empty() {
        return problem;
    }
    let names = methods.iter().map(|method| &method.full_name);
    listing(&format!("{problem}; {heading}:"), names)
}

/// The error for a name that still means several methods.
pub(crate) fn ambiguous(methods: &[MethodRef]) -> Error {
    let name = escape(methods.first().map_or("", |method| method.name));
    let heading = format!("{name} is ambiguous; name one of these, in quotes:");
    Error::Lookup(listing(&heading, methods))
}

/// The error for overloads none of which accepts the arguments.
pub(crate) fn none_fits(methods: &[MethodRef]) -> Error {
    Error::Argument(listing("the arguments fit none of these:", methods))
}

/// The error for methods none of which takes `count` arguments.
pub(crate) fn wrong_count(
    methods: &[MethodRef],
    count: usize,
    takes: impl Fn(MethodRef) -> usize,
) -> Error {
    let arguments = |count: usize| match count {
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    };
    let message = if let [only] = methods {
        let name = only.to_string();
        let wanted = arguments(takes(only));
        format!("{} takes {wanted}, not {count}", escape(&name))
    } else {
        let heading = format!("none of these takes {}:", arguments(count));
        listing(&heading, methods)
    };
    Error::Argument(message)
}
