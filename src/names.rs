//! The ways in which people spell classes and methods.

use dex_format::descriptor::{self, pretty};
use dex_format::text::escape;

use crate::{Error, Result};

/// The descriptor of a type spelled `a.b.C`, `a/b/C`, `La/b/C;`, `int` or `int[]`.
pub(crate) fn descriptor(name: &str) -> String {
    if let Some(component) = name.strip_suffix("[]") {
        return format!("[{}", descriptor(component));
    }
    let letters = ["V", "Z", "B", "C", "S", "I", "J", "F", "D"];
    let primitive = letters.into_iter().find(|letter| pretty(letter) == name);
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
        let (outer, inner) = name.rsplit_once('/')?;
        Some(format!("{outer}${inner}"))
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
        match parts {
            Some((class, name)) if !class.is_empty() && !name.is_empty() => Ok(MemberName {
                class: descriptor(class),
                name: name.trim_end_matches(':').into(),
                signature: signature.into(),
            }),
            _ => Err(Error::Lookup(format!(
                "`{}` does not name a method: write a.b.C.name, or 'La/b/C;->name(I)V' in quotes",
                escape(text)
            ))),
        }
    }

    /// Reads the name of a method alone, with or without its parameters, as one of this class.
    pub fn in_class(descriptor: &str, text: &str) -> MemberName {
        let (name, signature) = text.split_at(text.find('(').unwrap_or(text.len()));
        MemberName {
            class: descriptor.into(),
            name: name.into(),
            signature: signature.into(),
        }
    }

    /// Reads `a.B.NAME`, or `La/B;->NAME:TYPE` as smali writes it.
    pub fn parse_field(text: &str) -> Result<MemberName> {
        let without_type = text.split_once(':').map_or(text, |(name, _)| name);
        match MemberName::parse(without_type) {
            Ok(name) if name.signature.is_empty() => Ok(name),
            _ => Err(Error::Lookup(format!(
                "`{}` does not name a field: write a.b.C.NAME",
                escape(text)
            ))),
        }
    }

    /// Whether a method of this name and signature is meant, whatever its class.
    pub fn matches(&self, name: &str, signature: &str) -> bool {
        name == self.name && (self.signature.is_empty() || self.matches_signature(signature))
    }

    /// Whether this is the class that is meant. A nested class may have been spelled with dots.
    pub fn is_of(&self, class: &str) -> bool {
        let agree = |(typed, found): (u8, u8)| typed == found || (typed == b'/' && found == b'$');
        class.len() == self.class.len() && self.class.bytes().zip(class.bytes()).all(agree)
    }

    fn matches_signature(&self, signature: &str) -> bool {
        let Some(list) = self.signature[1..].strip_suffix(')') else {
            return signature == self.signature;
        };
        if signature.starts_with(&self.signature) {
            return true;
        }
        let mut written: Vec<&str> = list.split(',').map(str::trim).collect();
        written.retain(|name| !name.is_empty());
        let actual: Vec<&str> = descriptor::parameters(signature).collect();
        let mut pairs = written.iter().zip(&actual);
        written.len() == actual.len() && pairs.all(|(name, ty)| names_type(name, ty))
    }
}

/// Whether a name as Java writes it, with or without its package, means this descriptor.
fn names_type(name: &str, descriptor: &str) -> bool {
    let full_name = pretty(descriptor).replace('$', ".");
    match full_name.strip_suffix(&name.replace('$', ".")) {
        Some(package) => package.is_empty() || package.ends_with('.'),
        None => false,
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
            assert!(name.is_of("La/b/C$D;"), "{text}");
            assert!(name.matches("f", "(I[Ljava/lang/String;)V"), "{text}");
            let means_any_overload = !text.contains('(');
            let matches_other = name.matches("f", "(I[La/BigString;)V");
            assert_eq!(matches_other, means_any_overload, "{text}");
        }
        assert!(MemberName::parse("main").is_err());
        assert!(MemberName::parse("a.").is_err());
    }

    #[test]
    fn a_class_may_have_the_name_of_a_descriptor() {
        assert_eq!(
            ["I", "Lib", "int", "a.B[][]"].map(descriptor),
            ["LI;", "LLib;", "I", "[[La/B;"]
        );
    }
}
