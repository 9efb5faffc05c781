//! The pool entries that desugaring needs and the file lacks.
//!
//! They come last in the numbering of their kind, and are added only while the file is parsed.

use dex_format::unit::{FieldIdx, MethodIdx, StringIdx, TypeIdx};
use rustc_hash::FxHashMap;

use super::ConstantPool;

/// How many of the last added methods are searched for a repeat.
const RECENT_METHODS: usize = 64;

#[derive(Default)]
pub(super) struct Added {
    pub strings: Vec<Vec<u16>>,
    pub types: Vec<Box<str>>,
    type_indices: FxHashMap<Box<str>, TypeIdx>,
    pub fields: Vec<AddedMember>,
    pub methods: Vec<AddedMember>,
    size: usize,
}

/// A field or method reference.
pub(super) struct AddedMember {
    pub class: TypeIdx,
    pub name: Box<str>,
    pub descriptor: Box<str>,
}

impl ConstantPool {
    /// Roughly how many bytes desugaring has made.
    pub fn added_size(&self) -> usize {
        self.added.size
    }

    /// Counts towards [`Self::added_size`].
    pub fn charge(&mut self, size: usize) {
        self.added.size += size;
    }

    pub fn add_string(&mut self, units: Vec<u16>) -> StringIdx {
        self.charge(units.len());
        self.added.strings.push(units);
        StringIdx(self.sizes().strings - 1)
    }

    pub fn add_type(&mut self, descriptor: &str) -> TypeIdx {
        if let Some(&index) = self.added.type_indices.get(descriptor) {
            return index;
        }
        let index = TypeIdx(self.sizes().types);
        self.added.types.push(descriptor.into());
        self.added.type_indices.insert(descriptor.into(), index);
        index
    }

    pub fn add_field(&mut self, class: TypeIdx, name: &str, descriptor: &str) -> FieldIdx {
        self.added.fields.push(AddedMember {
            class,
            name: name.into(),
            descriptor: descriptor.into(),
        });
        FieldIdx(self.sizes().fields - 1)
    }

    /// Adds a method reference, unless one of the last few added is the same.
    pub fn add_method(&mut self, class: &str, name: &str, signature: &str) -> MethodIdx {
        let class = self.add_type(class);
        let same = |added: &AddedMember| {
            added.class == class && *added.name == *name && *added.descriptor == *signature
        };
        let mut recent = self.added.methods.iter().rev().take(RECENT_METHODS);
        if let Some(age) = recent.position(same) {
            return MethodIdx(self.sizes().methods - 1 - age as u32);
        }
        self.added.methods.push(AddedMember {
            class,
            name: name.into(),
            descriptor: signature.into(),
        });
        MethodIdx(self.sizes().methods - 1)
    }
}
