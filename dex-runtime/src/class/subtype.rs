//! Subtype tests.
//!
//! Most are one load and one comparison: a class block lists its first superclasses by depth, and
//! remembers the interfaces and array types that tests have found. A filter of bits refuses most
//! other interfaces at once.

use super::{Class, ClassId, ClassRef};
use crate::heap::layout::block;
use crate::{Memory, Ref};

impl Class {
    /// The hash of a class is the top bits of its id times this.
    pub const HASH_FACTOR: u32 = 0x9E37_79B9;
    /// How many bits lie below those.
    pub const HASH_SHIFT: u32 = 26;

    /// Whether a test against this class is decided by the display alone.
    #[inline]
    pub fn is_in_display(&self) -> bool {
        !self.is_interface() && !self.is_array() && self.depth < block::DISPLAY_DEPTH
    }

    fn hash(&self) -> u32 {
        self.id.0.wrapping_mul(Class::HASH_FACTOR) >> Class::HASH_SHIFT
    }

    /// The offset, in the block of a subtype, at which this class's id is looked for.
    #[inline]
    pub fn check_offset(&self) -> u32 {
        if self.is_in_display() {
            block::DISPLAY + 4 * self.depth
        } else {
            block::SUPER_CACHE + 4 * (self.hash() % block::SUPER_CACHE_SIZE)
        }
    }

    /// This class's bit in the filter of its subtypes.
    pub fn filter_bit(&self) -> u64 {
        1 << self.hash()
    }

    pub(super) fn write_supertypes(&'static self) {
        let memory = self.memory;
        let at = Ref(self.id.0);
        memory.set(at, block::CHECK_OFFSET, self.check_offset());
        // An array of references has supertypes that are not listed: the arrays of its component's.
        let mut filter = if self.is_array() && self.holds_references {
            u64::MAX
        } else {
            0
        };
        for supertype in self.all_interfaces.iter().copied().chain(self.ancestry()) {
            memory.set(at, supertype.check_offset(), supertype.id.0);
            if !supertype.is_in_display() {
                filter |= supertype.filter_bit();
            }
        }
        memory.set(at, block::FILTER, filter);
    }

    /// Whether a value of this class can be assigned to `other`.
    #[inline]
    pub fn is_subtype_of(&'static self, other: ClassRef) -> bool {
        self.memory.is_subtype(self.id, other)
    }

    fn search_supertypes(&'static self, other: ClassRef) -> bool {
        let found = match (self.component, other.component) {
            (Some(own), Some(others)) => own.is_subtype_of(others),
            _ if other.is_interface() => self == other || self.all_interfaces.contains(&other),
            _ => self.ancestry().any(|class| class == other),
        };
        if found {
            // The cache holds only true supertypes, so a race can cost a search but not an answer.
            self.memory
                .set(Ref(self.id.0), other.check_offset(), other.id.0);
        }
        found
    }
}

impl Memory {
    /// Whether a value of the class with this id can be assigned to `other`. The id of null gives
    /// false.
    #[inline]
    pub fn is_subtype(self, id: ClassId, other: ClassRef) -> bool {
        let at = Ref(id.0);
        let check_offset = self.get(Ref(other.id.0), block::CHECK_OFFSET);
        if self.get::<u32>(at, check_offset) == other.id.0 {
            return true;
        }
        if other.is_in_display() {
            return false;
        }
        let passes_filter = self.get::<u64>(at, block::FILTER) & other.filter_bit() != 0;
        passes_filter && self.class(id).search_supertypes(other)
    }

    /// `instance-of`: false for null.
    #[inline]
    pub fn is_instance(self, object: Ref, class: ClassRef) -> bool {
        self.is_subtype(self.class_id(object), class)
    }
}
