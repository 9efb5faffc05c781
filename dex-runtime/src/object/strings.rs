//! Java strings: making, reading and interning them.

use std::hash::BuildHasher;

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::heap::{Elements, allocate};
use crate::object::arrays;
use crate::{Basic, JResult, Ref, Thread};

type Bucket = SmallVec<[Ref; 4]>;

#[derive(Default)]
struct InternTable {
    /// By a hash of the content.
    buckets: FxHashMap<u64, Bucket>,
    /// The buckets that may hold young strings, which are all that a young collection looks at.
    young: Vec<u64>,
}

/// The interned strings, held weakly.
#[derive(Default)]
pub(crate) struct Interned(Mutex<InternTable>);

impl Interned {
    /// Drops the dead strings and follows the others. With `old_base`, only those below it can have
    /// died or moved.
    pub(crate) fn sweep(
        &self,
        old_base: Option<u32>,
        survivor: &mut impl FnMut(Ref) -> Option<Ref>,
    ) {
        let InternTable { buckets, young } = &mut *self.0.lock();
        let Some(old_base) = old_base else {
            young.clear();
            buckets.retain(|_, bucket| {
                sweep_bucket(bucket, survivor);
                !bucket.is_empty()
            });
            return;
        };
        young.retain(|hash| {
            let Some(bucket) = buckets.get_mut(hash) else {
                return false;
            };
            sweep_bucket(bucket, survivor);
            let has_young = bucket.iter().any(|string| string.0 < old_base);
            if bucket.is_empty() {
                buckets.remove(hash);
            }
            has_young
        });
    }
}

fn sweep_bucket(bucket: &mut Bucket, survivor: &mut impl FnMut(Ref) -> Option<Ref>) {
    bucket.retain(|string| {
        let Some(moved) = survivor(*string) else {
            return false;
        };
        *string = moved;
        true
    });
}

/// A new string.
pub fn new(thread: &Thread, text: &str) -> JResult<Ref> {
    let units: SmallVec<[u16; 64]> = text.encode_utf16().collect();
    from_utf16(thread, &units)
}

/// A new string of these code units.
pub fn from_utf16(thread: &Thread, units: &[u16]) -> JResult<Ref> {
    wrap_chars(thread, arrays::from_slice(thread, Basic::Char, units)?)
}

/// A new string that takes a `char[]` as its own.
pub fn wrap_chars(thread: &Thread, chars: Ref) -> JResult<Ref> {
    let known = thread.vm.known();
    let chars = thread.root(chars);
    let string = allocate::instance(thread, known.string)?;
    thread
        .memory
        .set_ref(string, known.string_value.offset, chars.get());
    Ok(string)
}

/// The code units of a string, which must not be null.
#[inline]
pub fn units(thread: &Thread, string: Ref) -> Elements<u16> {
    let chars = thread
        .memory
        .get(string, thread.vm.known().string_value.offset);
    thread.memory.elements(chars)
}

/// The text of a string, which must not be null, with U+FFFD for each lone surrogate.
pub fn text(thread: &Thread, string: Ref) -> String {
    self::units(thread, string).read(String::from_utf16_lossy)
}

/// The one string with this content.
pub fn intern(thread: &Thread, string: Ref) -> Ref {
    // SAFETY: nothing here writes to a string, or reaches a safepoint.
    let content = |string| unsafe { self::units(thread, string).as_slice() };
    let units = content(string);
    let hash = FxBuildHasher.hash_one(units);
    let InternTable { buckets, young } = &mut *thread.vm.strings.0.lock();
    let bucket = buckets.entry(hash).or_default();
    let has_same_content = |&&other: &&Ref| content(other) == units;
    if let Some(&interned) = bucket.iter().find(has_same_content) {
        return interned;
    }
    bucket.push(string);
    young.push(hash);
    string
}
