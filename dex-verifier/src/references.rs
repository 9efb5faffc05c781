//! The reference types of one method, and their merges.
//!
//! Loading a class is the dearest thing that verification can cause, so types stay names for as
//! long as they can. Most merges are of registers that are never read again; a merge is therefore
//! just the set of its members, and classes are loaded only when a use must be checked, or when the
//! set grows large.

mod fit;

use dex_format::descriptor::pretty;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) use self::fit::Fit;
use super::types::Type;
use super::{ClassKey, Hierarchy};

pub(super) const OBJECT: &str = "Ljava/lang/Object;";

/// The most members of a union. A larger merge becomes their common superclass.
const MAX_UNION: usize = 12;

type Members = SmallVec<[Type; 4]>;

enum ReferenceEntry<'a> {
    /// A class or array, by its descriptor.
    Named(&'a str, Lookup),
    /// Any of several named types, sorted.
    Union(Members),
    Joined(Join),
}

/// Whether the class of a name has been looked for, and what came of it.
#[derive(Clone, Copy)]
enum Lookup {
    NotTried,
    Done(ElementClass),
}

/// A common supertype: an array of some dimensions, perhaps none, over an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Join {
    dimensions: usize,
    element: ElementClass,
}

impl Join {
    const OBJECT: Join = Join {
        dimensions: 0,
        element: ElementClass::Object,
    };
}

/// A class that is not an array.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ElementClass {
    Object,
    Class(ClassKey),
    /// Unknown, because a class is missing.
    Missing,
}

/// What is known of the elements of an array.
pub(super) enum Contents {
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
    entries: Vec<ReferenceEntry<'a>>,
    names: FxHashMap<&'a str, Type>,
    unions: FxHashMap<Members, Type>,
    joins: FxHashMap<Join, Type>,
    /// The work done here since [`References::take_steps`].
    steps: usize,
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

    /// The work done since the last call, for the caller to charge to its budget.
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// The type of a value with this descriptor; undefined for `V`.
    pub fn of(&mut self, descriptor: &'a str) -> Type {
        match descriptor.as_bytes() {
            &[letter] => Type::primitive(letter).unwrap_or(Type::UNDEFINED),
            _ if descriptor == OBJECT => Type::OBJECT,
            _ => {
                self.steps += descriptor.len() / 8;
                let add = || {
                    push(
                        &mut self.entries,
                        ReferenceEntry::Named(descriptor, Lookup::NotTried),
                    )
                };
                *self.names.entry(descriptor).or_insert_with(add)
            }
        }
    }

    fn entry(&self, ty: Type) -> Option<&ReferenceEntry<'a>> {
        ty.entry().map(|index| &self.entries[index])
    }

    fn name(&self, ty: Type) -> Option<&'a str> {
        if let Some(&ReferenceEntry::Named(name, _)) = self.entry(ty) {
            Some(name)
        } else {
            None
        }
    }

    fn members(&self, ty: Type) -> Members {
        if let Some(ReferenceEntry::Union(members)) = self.entry(ty) {
            members.clone()
        } else {
            Members::from_slice(&[ty])
        }
    }

    /// Loads a class that is not an array.
    fn load(&mut self, descriptor: &'a str) -> ElementClass {
        let Some(index) = self.of(descriptor).entry() else {
            return ElementClass::Object;
        };
        match self.entries[index] {
            ReferenceEntry::Named(_, Lookup::Done(element)) => element,
            ReferenceEntry::Named(name, Lookup::NotTried) => {
                let element = self.find(descriptor);
                self.entries[index] = ReferenceEntry::Named(name, Lookup::Done(element));
                element
            }
            _ => ElementClass::Missing,
        }
    }

    fn find(&self, descriptor: &str) -> ElementClass {
        let class = if descriptor != self.own {
            self.hierarchy.find(descriptor)
        } else if self.hierarchy.is_linked(self.own_class) {
            Some(self.own_class)
        } else {
            None
        };
        class.map_or(ElementClass::Missing, ElementClass::Class)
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
        let are_named = members.iter().all(|&ty| self.name(ty).is_some());
        if members.len() <= MAX_UNION && are_named {
            let add = |key: &Members| push(&mut self.entries, ReferenceEntry::Union(key.clone()));
            return *self.unions.entry(members).or_insert_with_key(add);
        }
        let mut join = self.as_join(members[0]);
        for &member in &members[1..] {
            let other = self.as_join(member);
            join = self.common(join, other);
        }
        self.joined(join)
    }

    fn joined(&mut self, join: Join) -> Type {
        if join == Join::OBJECT {
            return Type::OBJECT;
        }
        let add = || push(&mut self.entries, ReferenceEntry::Joined(join));
        *self.joins.entry(join).or_insert_with(add)
    }

    /// A named or joined type as a join. An array of primitives is just an object.
    fn as_join(&mut self, ty: Type) -> Join {
        let name = match self.entry(ty) {
            Some(&ReferenceEntry::Joined(join)) => return join,
            Some(&ReferenceEntry::Named(name, _)) => name,
            _ => return Join::OBJECT,
        };
        let (dimensions, element) = split(name);
        if is_primitive(element) {
            Join {
                dimensions: dimensions - 1,
                element: ElementClass::Object,
            }
        } else {
            Join {
                dimensions,
                element: self.load(element),
            }
        }
    }

    fn common(&mut self, a: Join, b: Join) -> Join {
        let element = match (a.element, b.element) {
            _ if a.dimensions != b.dimensions => ElementClass::Object,
            (ElementClass::Object, _) | (_, ElementClass::Object) => ElementClass::Object,
            (ElementClass::Class(a), ElementClass::Class(b)) => self.common_superclass(a, b),
            _ => ElementClass::Missing,
        };
        Join {
            dimensions: a.dimensions.min(b.dimensions),
            element,
        }
    }

    fn common_superclass(&mut self, a: ClassKey, b: ClassKey) -> ElementClass {
        let hierarchy = self.hierarchy;
        let shared = ancestry(hierarchy, a).find(|&ancestor| self.extends(b, ancestor));
        match shared {
            Some(class) if hierarchy.superclass(class).is_some() => ElementClass::Class(class),
            _ => ElementClass::Object,
        }
    }

    fn extends(&mut self, class: ClassKey, ancestor: ClassKey) -> bool {
        for class in ancestry(self.hierarchy, class) {
            self.steps += 1;
            if class == ancestor {
                return true;
            }
        }
        false
    }

    /// What the array `ty` holds; `None` if it is not known to be an array.
    pub fn contents(&self, ty: Type) -> Option<Contents> {
        if ty.is_null() {
            return Some(Contents::Null);
        }
        match self.entry(ty)? {
            ReferenceEntry::Named(name, _) => match *name.as_bytes() {
                [b'[', letter] => Some(Contents::Primitive(letter)),
                [b'[', ..] => Some(Contents::Reference),
                _ => None,
            },
            ReferenceEntry::Union(members) => {
                let holds_references =
                    |&member| matches!(self.contents(member), Some(Contents::Reference));
                let all_hold_references = members.iter().all(holds_references);
                all_hold_references.then_some(Contents::Reference)
            }
            ReferenceEntry::Joined(join) => (join.dimensions > 0).then_some(Contents::Reference),
        }
    }

    /// The type of the elements of an array of references.
    pub fn component(&mut self, array: Type) -> Type {
        match self.entry(array) {
            Some(&ReferenceEntry::Named(name, _)) => self.of(&name[1..]),
            Some(&ReferenceEntry::Joined(join)) => self.joined(Join {
                dimensions: join.dimensions - 1,
                ..join
            }),
            Some(ReferenceEntry::Union(members)) => {
                let mut merged = Type::NULL;
                for member in members.clone() {
                    let component = self.component(member);
                    merged = self.merge(merged, component);
                }
                merged
            }
            None => Type::NULL,
        }
    }

    /// A type in words, for a message.
    pub fn describe(&self, ty: Type) -> String {
        match self.entry(ty) {
            None => ty.label().into(),
            Some(ReferenceEntry::Named(name, _)) => pretty(name),
            Some(ReferenceEntry::Union(members)) => {
                let names: Vec<_> = members.iter().map(|&ty| self.describe(ty)).collect();
                names.join(" or ")
            }
            Some(ReferenceEntry::Joined(join)) => {
                let element = match join.element {
                    ElementClass::Class(class) => self.hierarchy.descriptor(class),
                    ElementClass::Object | ElementClass::Missing => OBJECT,
                };
                pretty(element) + &"[]".repeat(join.dimensions)
            }
        }
    }
}

fn push<'a>(entries: &mut Vec<ReferenceEntry<'a>>, entry: ReferenceEntry<'a>) -> Type {
    entries.push(entry);
    Type::from_entry(entries.len() - 1)
}

/// A descriptor's dimensions and element.
fn split(descriptor: &str) -> (usize, &str) {
    let element = descriptor.trim_start_matches('[');
    (descriptor.len() - element.len(), element)
}

/// A class and its superclasses, nearest first.
fn ancestry(hierarchy: &dyn Hierarchy, class: ClassKey) -> impl Iterator<Item = ClassKey> {
    std::iter::successors(Some(class), |&class| hierarchy.superclass(class))
}

fn is_primitive(descriptor: &str) -> bool {
    descriptor.len() == 1
}
