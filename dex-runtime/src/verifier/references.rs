//! The reference types of one method: their merges, and which may stand for which.
//!
//! Loading a class is the dearest thing that verification can cause, so types stay names for as
//! long as they can. Most merges are of registers that are never read again; a merge is therefore
//! just the set of its members, and classes are loaded only when a use must be checked, or when the
//! set grows large.

use dex_format::descriptor::pretty;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::types::Type;
use super::{ClassKey, Hierarchy};

pub(super) const OBJECT: &str = "Ljava/lang/Object;";

/// The most members of a union. A larger merge becomes their common superclass.
const MAX_UNION: usize = 12;

type Members = SmallVec<[Type; 4]>;

enum Entry<'a> {
    /// A class or array by its descriptor, and the class once it has been looked for.
    Named(&'a str, Option<Option<ClassKey>>),
    /// Any of several named types, sorted.
    Union(Members),
    Joined(Join),
}

/// A common supertype: an array of some dimensions, perhaps none, over an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Join {
    dimensions: usize,
    element: Element,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Element {
    Object,
    Class(ClassKey),
    /// Unknown, because a class is missing.
    Missing,
}

/// Whether a type may stand for another, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Yes,
    /// The answer depends on a missing class.
    Unknown,
    No,
}

/// What is known of the elements of an array.
pub(super) enum Elements {
    /// The array is null.
    Null,
    /// The primitive with this descriptor.
    Primitive(u8),
    Reference,
}

/// The table of reference types.
pub(super) struct References<'a> {
    hierarchy: &'a dyn Hierarchy,
    own_class: ClassKey,
    /// The descriptor of the class that declares the method.
    pub own: &'a str,
    entries: Vec<Entry<'a>>,
    names: FxHashMap<&'a str, Type>,
    unions: FxHashMap<Members, Type>,
    joins: FxHashMap<Join, Type>,
    /// Work done here, for the caller to collect.
    pub steps: usize,
}

impl<'a> References<'a> {
    pub fn new(hierarchy: &'a dyn Hierarchy, own_class: ClassKey) -> Self {
        References {
            hierarchy,
            own_class,
            own: hierarchy.descriptor(own_class),
            entries: Vec::with_capacity(14),
            names: FxHashMap::with_capacity_and_hasher(14, Default::default()),
            unions: FxHashMap::default(),
            joins: FxHashMap::default(),
            steps: 0,
        }
    }

    /// The type of a value with this descriptor; undefined for `V`.
    pub fn of(&mut self, descriptor: &'a str) -> Type {
        match descriptor.as_bytes() {
            &[letter] => Type::primitive(letter).unwrap_or(Type::UNDEFINED),
            _ if descriptor == OBJECT => Type::OBJECT,
            _ => {
                self.steps += descriptor.len() / 8;
                let entries = &mut self.entries;
                *self
                    .names
                    .entry(descriptor)
                    .or_insert_with(|| push(entries, Entry::Named(descriptor, None)))
            }
        }
    }

    fn entry(&self, ty: Type) -> Option<&Entry<'a>> {
        ty.entry().map(|index| &self.entries[index])
    }

    fn name(&self, ty: Type) -> Option<&'a str> {
        if let Some(&Entry::Named(name, _)) = self.entry(ty) {
            Some(name)
        } else {
            None
        }
    }

    fn members(&self, ty: Type) -> Members {
        if let Some(Entry::Union(members)) = self.entry(ty) {
            members.clone()
        } else {
            Members::from_slice(&[ty])
        }
    }

    /// Loads a class that is not an array.
    fn load(&mut self, descriptor: &'a str) -> Element {
        let Some(index) = self.of(descriptor).entry() else {
            return Element::Object;
        };
        let Entry::Named(_, class) = &mut self.entries[index] else {
            return Element::Missing;
        };
        let own = || Some(self.own_class).filter(|&own| self.hierarchy.is_linked(own));
        let find = || {
            if descriptor == self.own {
                own()
            } else {
                self.hierarchy.find(descriptor)
            }
        };
        class
            .get_or_insert_with(find)
            .map_or(Element::Missing, Element::Class)
    }

    /// The type of a register that holds `a` on one path and `b` on another.
    pub fn merge(&mut self, a: Type, b: Type) -> Type {
        if a == b {
            return a;
        }
        a.merge(b).unwrap_or_else(|| self.merge_classes(a, b))
    }

    fn merge_classes(&mut self, a: Type, b: Type) -> Type {
        let mut members = self.members(a);
        members.extend(self.members(b));
        members.sort_unstable();
        members.dedup();
        self.steps += 16 * members.len();
        let entries = &mut self.entries;
        let named = |ty: &Type| {
            ty.entry()
                .is_some_and(|index| matches!(entries[index], Entry::Named(..)))
        };
        if members.len() <= MAX_UNION && members.iter().all(named) {
            return *self
                .unions
                .entry(members)
                .or_insert_with_key(|key| push(entries, Entry::Union(key.clone())));
        }
        let mut join = self.as_join(members[0]);
        for &member in &members[1..] {
            let other = self.as_join(member);
            join = self.common(join, other);
        }
        self.joined(join)
    }

    fn joined(&mut self, join: Join) -> Type {
        if join.dimensions == 0 && join.element == Element::Object {
            return Type::OBJECT;
        }
        *self
            .joins
            .entry(join)
            .or_insert_with(|| push(&mut self.entries, Entry::Joined(join)))
    }

    /// A named or joined type as a join. An array of primitives is just an object.
    fn as_join(&mut self, ty: Type) -> Join {
        match self.entry(ty) {
            Some(&Entry::Joined(join)) => join,
            Some(&Entry::Named(name, _)) => match split(name) {
                (dimensions, element) if element.len() > 1 => Join {
                    dimensions,
                    element: self.load(element),
                },
                (dimensions, _) => Join {
                    dimensions: dimensions - 1,
                    element: Element::Object,
                },
            },
            _ => Join {
                dimensions: 0,
                element: Element::Object,
            },
        }
    }

    fn common(&mut self, a: Join, b: Join) -> Join {
        let element = match (a.element, b.element) {
            _ if a.dimensions != b.dimensions => Element::Object,
            (Element::Object, _) | (_, Element::Object) => Element::Object,
            (Element::Class(a), Element::Class(b)) => {
                let hierarchy = self.hierarchy;
                let mut ancestors =
                    std::iter::successors(Some(a), |&class| hierarchy.superclass(class));
                let shared = ancestors.find(|&ancestor| self.extends(b, ancestor));
                shared
                    .filter(|&class| hierarchy.superclass(class).is_some())
                    .map_or(Element::Object, Element::Class)
            }
            _ => Element::Missing,
        };
        Join {
            dimensions: a.dimensions.min(b.dimensions),
            element,
        }
    }

    fn extends(&mut self, class: ClassKey, ancestor: ClassKey) -> bool {
        let hierarchy = self.hierarchy;
        std::iter::successors(Some(class), |&class| hierarchy.superclass(class)).any(|class| {
            self.steps += 1;
            class == ancestor
        })
    }

    /// Whether `ty`, which is null or initialised, may stand for the class or array `target`.
    pub fn fit(&mut self, ty: Type, target: &'a str) -> Fit {
        self.steps += target.len() / 8;
        if ty.is_null() || target == OBJECT || self.name(ty) == Some(target) {
            return Fit::Yes;
        }
        self.members(ty)
            .into_iter()
            .map(|member| self.fit_one(member, target))
            .max()
            .unwrap_or(Fit::Yes)
    }

    fn fit_one(&mut self, ty: Type, target: &'a str) -> Fit {
        let name = self.name(ty);
        if name == Some(target) {
            return Fit::Yes;
        }
        let (wanted, element) = split(target);
        // How deep the source is an array of references, and whether an array of primitives lies
        // below that.
        let (depth, over_primitives) = match (name.map(split), self.entry(ty)) {
            (Some((dimensions, own)), _) if own.len() == 1 => (dimensions - 1, true),
            (Some((dimensions, _)), _) => (dimensions, false),
            (None, Some(Entry::Joined(join))) => (join.dimensions, false),
            (None, _) => (0, false),
        };
        if element.len() == 1 || depth < wanted {
            return Fit::No;
        }
        let class = match self.load(element) {
            Element::Object => return Fit::Yes,
            Element::Missing => return Fit::Unknown,
            Element::Class(class) if self.hierarchy.is_interface(class) => return Fit::Yes,
            Element::Class(class) => class,
        };
        if depth > wanted || over_primitives {
            return Fit::No;
        }
        match self.as_join(ty).element {
            Element::Class(source) if self.extends(source, class) => Fit::Yes,
            Element::Missing => Fit::Unknown,
            _ => Fit::No,
        }
    }

    /// Whether `ty` is a subclass of the class, not an interface, from which `named` inherits a
    /// member.
    pub fn has_member(&mut self, ty: Type, named: &'a str, name: &str, descriptor: &str) -> bool {
        let Some(class) = self.hierarchy.find(named) else {
            return false;
        };
        let declarer = self.hierarchy.declarer(class, name, descriptor);
        let Some(declarer) = declarer.filter(|&class| !self.hierarchy.is_interface(class)) else {
            return false;
        };
        self.hierarchy.superclass(declarer).is_none()
            || self
                .members(ty)
                .into_iter()
                .all(|member| match self.as_join(member) {
                    Join {
                        dimensions: 0,
                        element: Element::Class(class),
                    } => self.extends(class, declarer),
                    _ => false,
                })
    }

    /// The type that an object of type `ty` is known to have once `instance-of` has found it to be
    /// a `tested`.
    pub fn narrow(&mut self, ty: Type, tested: &'a str) -> Type {
        let narrowed = self.of(tested);
        let better = match self.name(ty) {
            _ if ty == Type::OBJECT => true,
            _ if ty.is_null() || self.fit(ty, tested) != Fit::No => false,
            Some(name) => self.fit(narrowed, name) == Fit::Yes,
            None => true,
        };
        if better { narrowed } else { ty }
    }

    /// What the array `ty` holds; `None` if it is not known to be an array.
    pub fn elements(&self, ty: Type) -> Option<Elements> {
        if ty.is_null() {
            return Some(Elements::Null);
        }
        match self.entry(ty)? {
            Entry::Named(name, _) => match *name.as_bytes() {
                [b'[', letter] => Some(Elements::Primitive(letter)),
                [b'[', ..] => Some(Elements::Reference),
                _ => None,
            },
            Entry::Union(members) => {
                let holds_references =
                    |&member| matches!(self.elements(member), Some(Elements::Reference));
                members
                    .iter()
                    .all(holds_references)
                    .then_some(Elements::Reference)
            }
            Entry::Joined(join) => (join.dimensions > 0).then_some(Elements::Reference),
        }
    }

    /// The type of the elements of an array of references.
    pub fn component(&mut self, array: Type) -> Type {
        match self.entry(array) {
            Some(&Entry::Named(name, _)) => self.of(&name[1..]),
            Some(&Entry::Joined(join)) => self.joined(Join {
                dimensions: join.dimensions - 1,
                ..join
            }),
            Some(Entry::Union(members)) => {
                members
                    .clone()
                    .into_iter()
                    .fold(Type::NULL, |merged, member| {
                        let component = self.component(member);
                        self.merge(merged, component)
                    })
            }
            None => Type::NULL,
        }
    }

    /// A type in words, for a message.
    pub fn describe(&self, ty: Type) -> String {
        match self.entry(ty) {
            None => ty.label().into(),
            Some(Entry::Named(name, _)) => pretty(name),
            Some(Entry::Union(members)) => members
                .iter()
                .map(|&ty| self.describe(ty))
                .collect::<Vec<_>>()
                .join(" or "),
            Some(Entry::Joined(Join {
                dimensions,
                element,
            })) => {
                let element = match *element {
                    Element::Class(class) => self.hierarchy.descriptor(class),
                    Element::Object | Element::Missing => OBJECT,
                };
                pretty(element) + &"[]".repeat(*dimensions)
            }
        }
    }
}

fn push<'a>(entries: &mut Vec<Entry<'a>>, entry: Entry<'a>) -> Type {
    entries.push(entry);
    Type::from_entry(entries.len() - 1)
}

/// A descriptor's dimensions and element.
fn split(descriptor: &str) -> (usize, &str) {
    let element = descriptor.trim_start_matches('[');
    (descriptor.len() - element.len(), element)
}
