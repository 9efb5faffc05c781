//! The ways in which people spell classes and methods, and how near one spelling is to another.

use dex_format::descriptor::{self, pretty};
use dex_format::text::escape;

use crate::{Error, Result};

/// The most names that a message lists.
const MAX_LISTED: usize = 12;

/// The descriptor of a type spelled `a.b.C`, `a/b/C`, `La/b/C;`, `int` or `int[]`.
pub(crate) fn descriptor(name: &str) -> String {
    if let Some(component) = name.strip_suffix("[]") {
        return format!("[{}", descriptor(component));
    }
    let primitive = ["V", "Z", "B", "C", "S", "I", "J", "F", "D"]
        .into_iter()
        .find(|letter| pretty(letter) == name);
    match primitive {
        Some(letter) => letter.into(),
        None if name.starts_with('[') || name.ends_with(';') => name.replace('.', "/"),
        None => format!("L{};", name.replace('.', "/")),
    }
}

/// A descriptor, then what it would be if its last parts named nested classes: `a/B/C`, `a/B$C`,
/// `a$B$C`.
pub(crate) fn nestings(descriptor: &str) -> impl Iterator<Item = String> {
    std::iter::successors(Some(descriptor.to_owned()), |name| {
        name.rsplit_once('/')
            .map(|(outer, inner)| format!("{outer}${inner}"))
    })
}

/// A class and one of its members, perhaps with the member's parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MemberName {
    /// A descriptor.
    pub class: String,
    pub name: String,
    /// All from the opening parenthesis, or nothing.
    signature: String,
}

impl MemberName {
    /// Reads `a.b.C.name` or `La/b/C;->name`, followed by nothing, by `(I[J)V`, or by
    /// `(int, long[])`.
    pub fn parse(text: &str) -> Result<MemberName> {
        let text = text.trim();
        let (path, signature) = text.split_at(text.find('(').unwrap_or(text.len()));
        let parts = path
            .split_once("->")
            .or_else(|| path.rsplit_once('.'))
            .or_else(|| path.rsplit_once('/'));
        match parts.filter(|(class, name)| !class.is_empty() && !name.is_empty()) {
            Some((class, name)) => Ok(MemberName {
                class: descriptor(class),
                name: name.trim_end_matches(':').into(),
                signature: signature.into(),
            }),
            None => Err(Error::Lookup(format!(
                "`{}` does not name a method: write a.b.C.name, or 'La/b/C;->name(I)V' in quotes",
                escape(text)
            ))),
        }
    }

    /// Whether a method of this name and signature is meant, whatever its class.
    pub fn matches(&self, name: &str, signature: &str) -> bool {
        name == self.name && (self.signature.is_empty() || self.matches_signature(signature))
    }

    /// Whether this is the class that is meant.
    pub fn is_of(&self, class: &str) -> bool {
        let same = |(wanted, found): (u8, u8)| wanted == found || (wanted, found) == (b'/', b'$');
        class.len() == self.class.len() && self.class.bytes().zip(class.bytes()).all(same)
    }

    fn matches_signature(&self, signature: &str) -> bool {
        let Some(list) = self.signature[1..].strip_suffix(')') else {
            return signature == self.signature;
        };
        let written = list
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let actual = descriptor::parameters(signature).map(|ty| pretty(ty).replace('$', "."));
        let same = |(written, actual): (&str, String)| {
            actual
                .strip_suffix(&written.replace('$', "."))
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        signature.starts_with(&self.signature)
            || (written.clone().count() == actual.clone().count() && written.zip(actual).all(same))
    }
}

/// How far a name is from what was typed, if it is near enough to suggest.
pub(crate) fn distance(typed: &str, name: &str) -> Option<usize> {
    let allowed = (typed.len() / 3).clamp(1, 3);
    let (typed, name) = (typed.to_lowercase(), name.to_lowercase());
    let edits =
        (typed.len().abs_diff(name.len()) <= allowed).then(|| strsim::osa_distance(&typed, &name));
    edits
        .filter(|&edits| edits <= allowed)
        .or((typed.len() > 3 && name.contains(&typed)).then_some(allowed + 1))
}

/// A heading and some names, one an indented line.
pub(crate) fn listing(heading: &str, names: impl IntoIterator<Item = impl ToString>) -> String {
    let mut names = names.into_iter();
    let mut text = heading.to_owned();
    text.extend(
        names
            .by_ref()
            .take(MAX_LISTED)
            .map(|name| format!("\n  {}", escape(&name.to_string()))),
    );
    match names.count() {
        0 => text,
        more => format!("{text}\n  and {more} more"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_names_the_same_method() {
        for text in [
            "a.b.C$D.f",
            "a.b.C.D.f",
            "a/b/C$D.f",
            "a/b/C$D/f",
            "La/b/C$D;->f",
            "La/b/C$D;->f(I[Ljava/lang/String;)V",
            "La/b/C$D;.f:(I[Ljava/lang/String;)V",
            "a.b.C$D.f(I[Ljava/lang/String;)",
            "a.b.C$D.f(int, String[])",
            "a.b.C$D.f(int,java.lang.String[])",
        ] {
            let name = MemberName::parse(text).unwrap();
            assert!(
                name.is_of("La/b/C$D;") && name.matches("f", "(I[Ljava/lang/String;)V"),
                "{text}"
            );
            assert_eq!(
                name.matches("f", "(I[La/BigString;)V"),
                !text.contains('('),
                "{text}"
            );
        }
        assert!(MemberName::parse("main").is_err() && MemberName::parse("a.").is_err());
    }

    #[test]
    fn a_class_may_have_the_name_of_a_descriptor() {
        assert_eq!(
            ["I", "Lib", "int", "a.B[][]"].map(descriptor),
            ["LI;", "LLib;", "I", "[[La/B;"]
        );
    }
}
