//! Java strings: making, reading and interning them.

use std::hash::BuildHasher;

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::{Basic, JResult, Ref, Thread};

#[derive(Default)]
struct Table {
    /// By a hash of the content.
    buckets: FxHashMap<u64, SmallVec<[Ref; 4]>>,
    /// The buckets that may hold young strings, which are all that a young collection looks at.
    young: Vec<u64>,
}

/// The interned strings, held weakly.
#[derive(Default)]
pub(crate) struct Interned(Mutex<Table>);

impl Interned {
    /// Drops the dead strings and follows the others. With `old_base`, only those below it can have
    /// died or moved.
    pub(crate) fn sweep(
        &self,
        old_base: Option<u32>,
        survivor: &mut impl FnMut(Ref) -> Option<Ref>,
    ) {
        let Table { buckets, young } = &mut *self.0.lock();
        let mut sweep = |bucket: &mut SmallVec<[Ref; 4]>| {
            bucket.retain(|string| survivor(*string).map(|moved| *string = moved).is_some());
            !bucket.is_empty()
        };
        let Some(old_base) = old_base else {
            young.clear();
            return buckets.retain(|_, bucket| sweep(bucket));
        };
        young.retain(|hash| {
            if !buckets.get_mut(hash).is_some_and(&mut sweep) {
                buckets.remove(hash);
            }
            buckets
                .get(hash)
                .is_some_and(|bucket| bucket.iter().any(|string| string.0 < old_base))
        });
    }
}

impl Thread {
    /// A new string.
    pub fn new_string(&self, text: &str) -> JResult<Ref> {
        self.new_string_utf16(&text.encode_utf16().collect::<SmallVec<[u16; 64]>>())
    }

    /// A new string of these code units, which must not lie in the heap.
    pub fn new_string_utf16(&self, units: &[u16]) -> JResult<Ref> {
        self.wrap_chars(self.new_array_of(Basic::Char, units)?)
    }

    /// A new string that takes a `char[]` as its own.
    pub fn wrap_chars(&self, chars: Ref) -> JResult<Ref> {
        let (known, chars) = (self.vm.known(), self.root(chars));
        let string = self.allocate_instance(known.string)?;
        self.memory
            .set_ref(string, known.string_value.offset, chars.get());
        Ok(string)
    }

    /// The code units of a string, which must not be null. The slice is stale whenever a [`Ref`]
    /// would be.
    #[inline]
    pub fn string_units<'a>(&self, string: Ref) -> &'a [u16] {
        self.memory
            .elements(self.memory.get(string, self.vm.known().string_value.offset))
    }

    /// The text of a string, which must not be null, with U+FFFD for each lone surrogate.
    pub fn string_text(&self, string: Ref) -> String {
        String::from_utf16_lossy(self.string_units(string))
    }

    /// The one string with this content.
    pub fn intern(&self, string: Ref) -> Ref {
        let units = self.string_units(string);
        let hash = FxBuildHasher.hash_one(units);
        let Table { buckets, young } = &mut *self.vm.strings.0.lock();
        let bucket = buckets.entry(hash).or_default();
        bucket
            .iter()
            .copied()
            .find(|&other| self.string_units(other) == units)
            .unwrap_or_else(|| {
                bucket.push(string);
                young.push(hash);
                string
            })
    }
}
