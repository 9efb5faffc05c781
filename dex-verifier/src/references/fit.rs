//! Which reference types may stand for which.

use super::{ElementClass, OBJECT, ReferenceEntry, References, is_primitive, split};
use crate::types::Type;

/// Whether a type may stand for another, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Yes,
    /// The answer depends on a missing class.
    Unknown,
    No,
}

/// How a type is built of arrays.
struct Nesting {
    /// How many levels of it are arrays of references.
    depth: usize,
    /// Whether an array of primitives lies below those.
    ends_in_primitives: bool,
}

impl<'a> References<'a> {
    /// Whether `ty`, which is null or initialised, may stand for the class or array `wanted`.
    pub fn fit(&mut self, ty: Type, wanted: &'a str) -> Fit {
        self.steps += wanted.len() / 8;
        if ty.is_null() || wanted == OBJECT || self.name(ty) == Some(wanted) {
            return Fit::Yes;
        }
        let mut worst = Fit::Yes;
        for member in self.members(ty) {
            worst = worst.max(self.fit_one(member, wanted));
        }
        worst
    }

    fn fit_one(&mut self, ty: Type, wanted: &'a str) -> Fit {
        if self.name(ty) == Some(wanted) {
            return Fit::Yes;
        }
        let (dimensions, element) = split(wanted);
        let nesting = self.nesting(ty);
        if is_primitive(element) || nesting.depth < dimensions {
            return Fit::No;
        }
        let class = match self.load(element) {
            ElementClass::Object => return Fit::Yes,
            ElementClass::Missing => return Fit::Unknown,
            ElementClass::Class(class) if self.hierarchy.is_interface(class) => return Fit::Yes,
            ElementClass::Class(class) => class,
        };
        if nesting.depth > dimensions || nesting.ends_in_primitives {
            return Fit::No;
        }
        match self.as_join(ty).element {
            ElementClass::Class(source) if self.extends(source, class) => Fit::Yes,
            ElementClass::Missing => Fit::Unknown,
            _ => Fit::No,
        }
    }

    fn nesting(&self, ty: Type) -> Nesting {
        let (dimensions, element) = match self.entry(ty) {
            Some(ReferenceEntry::Named(name, _)) => split(name),
            Some(ReferenceEntry::Joined(join)) => (join.dimensions, OBJECT),
            _ => (0, OBJECT),
        };
        let ends_in_primitives = is_primitive(element);
        Nesting {
            depth: dimensions - usize::from(ends_in_primitives),
            ends_in_primitives,
        }
    }

    /// The descriptor of the class that declares what a reference through `named` means.
    pub fn declarer_name(&self, named: &str, name: &str, descriptor: &str) -> Option<&'a str> {
        let class = self.hierarchy.find(named)?;
        let declarer = self.hierarchy.declarer(class, name, descriptor)?;
        Some(self.hierarchy.descriptor(declarer))
    }

    /// Whether `ty` is a subclass of the class, not an interface, from which `named` inherits a
    /// member.
    pub fn has_member(&mut self, ty: Type, named: &'a str, name: &str, descriptor: &str) -> bool {
        let Some(class) = self.hierarchy.find(named) else {
            return false;
        };
        let Some(declarer) = self.hierarchy.declarer(class, name, descriptor) else {
            return false;
        };
        if self.hierarchy.is_interface(declarer) {
            return false;
        }
        let is_declared_by_object = self.hierarchy.superclass(declarer).is_none();
        if is_declared_by_object {
            return true;
        }
        self.members(ty).into_iter().all(|member| {
            let join = self.as_join(member);
            match join.element {
                ElementClass::Class(class) if join.dimensions == 0 => self.extends(class, declarer),
                _ => false,
            }
        })
    }

    /// The type that an object of type `ty` is known to have once `instance-of` has found it to be
    /// a `tested`.
    pub fn narrow(&mut self, ty: Type, tested: &'a str) -> Type {
        let narrowed = self.of(tested);
        if ty == Type::OBJECT {
            return narrowed;
        }
        if ty.is_null() || self.fit(ty, tested) != Fit::No {
            return ty;
        }
        match self.name(ty) {
            // What was known must not be lost.
            Some(name) if self.fit(narrowed, name) != Fit::Yes => ty,
            _ => narrowed,
        }
    }
}
