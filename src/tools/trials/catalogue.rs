//! The methods of a program that a pattern names, and its hierarchy of classes.

use std::collections::{HashMap, HashSet};

use dex_format::descriptor::pretty;
use dex_format::text::escape;
use dex_format::unit::{ClassDef, flags};

use crate::names::{self, MemberName};
use crate::tools::program::{class_indices, is_made_for_lambda};
use crate::tools::{Notify, Program};
use crate::{Error, Result, suggestions};

/// The most subclasses of one type that arguments are drawn from.
const MAX_SUBCLASSES: usize = 64;

/// A method that has code.
pub(super) struct Entry {
    /// As smali writes it: the class, `->`, the name and the signature.
    full_name: String,
    class_end: usize,
    name_end: usize,
}

impl Entry {
    fn new(class: &str, name: &str, signature: &str) -> Entry {
        let full_name = format!("{class}->{name}{signature}");
        Entry {
            class_end: class.len(),
            name_end: full_name.len() - signature.len(),
            full_name,
        }
    }

    pub fn class(&self) -> &str {
        &self.full_name[..self.class_end]
    }

    pub fn name(&self) -> &str {
        &self.full_name[self.class_end + "->".len()..self.name_end]
    }

    pub fn signature(&self) -> &str {
        &self.full_name[self.name_end..]
    }

    /// The texts that a wildcard is matched with. They have the signature only if the pattern has.
    fn spellings(&self, pattern: &str) -> [String; 3] {
        let signature = if pattern.contains('(') {
            self.signature()
        } else {
            ""
        };
        let dotted = format!("{}.{}{signature}", pretty(self.class()), self.name());
        let smali = format!("{}->{}{signature}", self.class(), self.name());
        [dotted.replace('$', "."), dotted, smali]
    }
}

/// A class that names another as its superclass or as an interface.
struct Subtype {
    descriptor: String,
    is_concrete: bool,
}

/// The methods to examine, sorted by name. Every process that is given the same files and pattern
/// numbers them alike.
pub struct Catalogue {
    pub(super) program: Program,
    entries: Vec<Entry>,
    subtypes: HashMap<String, Vec<Subtype>>,
}

impl Catalogue {
    /// Lists the methods with code that a pattern names. It is an error if there are none.
    pub fn new(program: Program, pattern: &str, notify: Notify) -> Result<Catalogue> {
        let units = program.units()?;
        let mut catalogue = Catalogue {
            program,
            entries: Vec::new(),
            subtypes: HashMap::new(),
        };
        let mut seen = HashSet::new();
        for unit in &units {
            for index in class_indices(&**unit) {
                if is_made_for_lambda(&**unit, index) {
                    continue;
                }
                match unit.class(index) {
                    // Only the first definition of a class can run.
                    Ok(class) if seen.insert(class.descriptor) => catalogue.add(&class),
                    Ok(_) => {}
                    Err(error) => {
                        let name = unit.class_descriptor(index).unwrap_or("a class");
                        notify(&format!(
                            "warning: {name} cannot be read, and is left out: {error}"
                        ));
                    }
                }
            }
        }
        let mut entries = select(std::mem::take(&mut catalogue.entries), pattern);
        if entries.is_empty() {
            return Err(no_match(pattern, &seen));
        }
        entries.sort_by(|a, b| a.full_name.cmp(&b.full_name));
        catalogue.entries = entries;
        Ok(catalogue)
    }

    fn add(&mut self, class: &ClassDef) {
        for method in class.methods.iter().filter(|method| method.code.is_some()) {
            let entry = Entry::new(class.descriptor, method.name, method.signature);
            self.entries.push(entry);
        }
        for &supertype in class.superclass.iter().chain(&class.interfaces) {
            let subtypes = self.subtypes.entry(supertype.into()).or_default();
            subtypes.push(Subtype {
                descriptor: class.descriptor.into(),
                is_concrete: class.flags & (flags::ABSTRACT | flags::INTERFACE) == 0,
            });
        }
    }

    /// How many methods there are: at least one.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The method at a position, as smali writes it. As a pattern, that names only this method.
    pub fn name(&self, position: usize) -> &str {
        &self.entries[position].full_name
    }

    pub(super) fn entry(&self, position: usize) -> &Entry {
        &self.entries[position]
    }

    /// The program's classes below a type that can have instances, nearest first.
    pub(super) fn concrete_subclasses(&self, descriptor: &str) -> Vec<&str> {
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = std::collections::VecDeque::from([descriptor]);
        while let Some(supertype) = pending.pop_front() {
            for subtype in self.subtypes.get(supertype).into_iter().flatten() {
                if found.len() == MAX_SUBCLASSES {
                    return found;
                }
                if seen.insert(&subtype.descriptor) {
                    pending.push_back(&subtype.descriptor);
                    if subtype.is_concrete {
                        found.push(subtype.descriptor.as_str());
                    }
                }
            }
        }
        found
    }
}

/// Keeps the entries that a pattern names under the narrowest reading of it that names any.
fn select(mut entries: Vec<Entry>, pattern: &str) -> Vec<Entry> {
    if pattern == "*" {
        return entries;
    }
    let member = MemberName::parse(pattern).ok();
    let classes: Vec<String> = names::nestings(&names::descriptor(pattern)).collect();
    let in_package = format!("{}.*", pattern.replace('/', "."));
    let anywhere = format!("*{pattern}*");

    let is_itself = |entry: &Entry| entry.full_name == pattern;
    let is_in_class = |entry: &Entry| classes.iter().any(|class| is_within(entry.class(), class));
    let is_member = |entry: &Entry| {
        member.as_ref().is_some_and(|member| {
            member.is_of(entry.class()) && member.matches(entry.name(), entry.signature())
        })
    };
    let fits = |entry: &Entry, wildcard: &str| {
        let spellings = entry.spellings(pattern);
        spellings.iter().any(|text| fits_wildcard(text, wildcard))
    };
    let readings: [&dyn Fn(&Entry) -> bool; 4] = [
        &is_itself,
        &|entry| is_in_class(entry) || is_member(entry),
        &|entry| fits(entry, pattern) || fits(entry, &in_package),
        &|entry| fits(entry, &anywhere),
    ];
    for reading in readings {
        if entries.iter().any(reading) {
            entries.retain(reading);
            return entries;
        }
    }
    Vec::new()
}

/// Whether a class is `outer`, or is nested in it. Both are descriptors.
fn is_within(class: &str, outer: &str) -> bool {
    let rest = class.strip_prefix(outer.trim_end_matches(';'));
    rest.is_some_and(|rest| rest == ";" || rest.starts_with('$'))
}

/// Whether a whole text fits a pattern in which `*` stands for any characters.
fn fits_wildcard(text: &str, pattern: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(mut rest) = text.strip_prefix(parts.next().unwrap_or_default()) else {
        return false;
    };
    let Some(last) = parts.next_back() else {
        return rest.is_empty();
    };
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(last)
}

fn no_match(pattern: &str, classes: &HashSet<&str>) -> Error {
    if pattern == "*" {
        return Error::Lookup("the files have no method with code".into());
    }
    let mut message = format!(
        "no method with code matches `{}`; name a method, a class or a package, \
         or use * as a wildcard",
        escape(pattern)
    );
    let near = suggestions::near_classes(&names::descriptor(pattern), classes.iter().copied());
    if !near.is_empty() {
        message += &format!("; near matches: {}", escape(&near.join(", ")));
    }
    Error::Lookup(message)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(pattern: &str) -> Vec<String> {
        let entries = vec![
            Entry::new("La/b/Map;", "put", "(I)V"),
            Entry::new("La/b/Map;", "put", "(J)V"),
            Entry::new("La/b/Map;", "putAll", "()V"),
            Entry::new("La/b/Map$Node;", "next", "()La/b/Map;"),
            Entry::new("La/b/Maps;", "of", "()La/b/Map;"),
            Entry::new("La/bc/List;", "add", "(I)V"),
        ];
        let selected = select(entries, pattern);
        selected.iter().map(|entry| entry.name().into()).collect()
    }

    #[test]
    fn a_pattern_is_read_as_narrowly_as_it_can_be() {
        let cases = [
            ("La/b/Map;->put(J)V", "put"),
            ("a.b.Map.put(int)", "put"),
            ("a.b.Map.put", "put put"),
            ("a.b.Map.put*", "put put putAll"),
            ("a.b.Map", "put put putAll next"),
            ("a.b.Map.Node", "next"),
            ("a.b", "put put putAll next of"),
            ("a/bc", "add"),
            ("La/bc/", "add"),
            ("*.put", "put put"),
            ("*(I)V", "put add"),
            ("Map.Node", "next"),
            ("Li*add", "add"),
            ("a.b.Set", ""),
        ];
        for (pattern, expected) in cases {
            assert_eq!(selected(pattern).join(" "), expected, "{pattern}");
        }
    }
}
