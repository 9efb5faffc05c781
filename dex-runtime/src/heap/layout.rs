//! Where things are in a VM's memory region. Both engines read their offsets from here.
//!
//! ```text
//! 0        zero page    readable, never written: the length and the class of null read as 0
//! CARDS    card table   one byte for each 512 of the region
//! META     class blocks, static fields and root cells, none of which move
//! YOUNG    eden and two survivor spaces
//! ...      old space
//! ```

/// The size of the zero page. No instance is larger, so reading any field of null is harmless.
pub const ZERO_PAGE: u32 = 1 << 20;
/// Where the card table starts.
pub const CARDS: u32 = ZERO_PAGE;
/// A card covers `1 << CARD_SHIFT` bytes.
pub const CARD_SHIFT: u32 = 9;
/// What the write barrier stores in the card of the slot written.
pub const DIRTY: u8 = 1;
/// Where the part that never moves starts.
pub const META: u32 = 10 << 20;
/// Where the heap starts.
pub const YOUNG: u32 = 256 << 20;

/// Objects start, and sizes are rounded, to this many bytes.
pub const ALIGN: u32 = 8;
/// An object's [`ClassId`](crate::ClassId).
pub const CLASS_WORD: u32 = 0;
/// An object's lock and identity hash; see [`lock`].
pub const LOCK_WORD: u32 = 4;
/// The size of the header, and the offset of the first field.
pub const HEADER: u32 = 8;
/// An array's length.
pub const ARRAY_LENGTH: u32 = 8;
/// An array's first element.
pub const ARRAY_DATA: u32 = 16;
/// Arrays of this many bytes or more are born in the old space, so young collections never copy
/// them.
pub const LARGE_ARRAY: u32 = 512 << 10;

/// The lock word. It holds either a hash, above [`HASHED`](lock::HASHED), or a lock:
///
/// ```text
/// byte 0     flags, which other threads may set while the lock is held
/// byte 1     how many times the owner has re-entered
/// bytes 2-3  the owner's number, or 0
/// ```
///
/// Only the owner changes its three bytes, so it can do so with a plain store of just those.
pub mod lock {
    /// The rest of the word is an identity hash, and the object is unlocked.
    pub const HASHED: u32 = 1;
    /// How far up that hash lies.
    pub const HASH_SHIFT: u32 = 2;
    /// The object has an identity hash, in the table of monitors.
    pub const HASH_ELSEWHERE: u32 = 1 << 1;
    /// Whoever releases the lock must wake a thread that sleeps for it.
    pub const SLEEPERS: u32 = 1 << 2;
    /// Threads may be in `Object.wait`.
    pub const WAITERS: u32 = 1 << 3;
    /// The table of monitors counts more re-entries.
    pub const OVERFLOWED: u32 = 1 << 4;
    /// Where the count of re-entries starts.
    pub const REENTRY_SHIFT: u32 = 8;
    /// One re-entry.
    pub const REENTRY: u32 = 1 << REENTRY_SHIFT;
    /// Selects their count.
    pub const REENTRIES: u32 = 0xFF * REENTRY;
    /// The highest count, which alone has this bit.
    pub const MOST_REENTRIES: u32 = 0x80 * REENTRY;
    /// Where the owner's number starts.
    pub const OWNER_SHIFT: u32 = 16;
    /// Selects that number.
    pub const OWNER: u32 = u32::MAX << OWNER_SHIFT;

    /// The word of an unlocked object with this hash.
    pub fn hashed(hash: u32) -> u32 {
        hash << HASH_SHIFT | HASHED
    }
}

/// The class block: what compiled code and the collector need of a class, at the offset that is its
/// id.
pub mod block {
    /// The address of the [`Class`](crate::Class).
    pub const CLASS: u32 = 0;
    /// The size of an instance; 0 for an array class.
    pub const INSTANCE_SIZE: u32 = 8;
    /// Non-zero once the class is initialised.
    pub const INITIALISED: u32 = 12;
    /// The `java.lang.Class` object, or null until it is asked for.
    pub const MIRROR: u32 = 16;
    /// The id of an array class's component.
    pub const COMPONENT: u32 = 20;
    /// The offset, in the block of a subtype, at which this class's id is looked for.
    pub const CHECK_OFFSET: u32 = 24;
    /// Where the words are that say what `Unsafe` has found at each offset into an instance; or 0.
    pub const FIELD_MAP: u32 = 28;
    /// Where an instance's references are. For an array class, its low six bits are instead the
    /// shift of an element's size.
    pub const SHAPE: u32 = 32;
    /// The id of the class of arrays of it, or 0 until that has been made.
    pub const ARRAY_CLASS: u32 = 36;
    /// A bit for each supertype that is not in the display. A clear bit proves that a type is no
    /// supertype.
    pub const FILTER: u32 = 40;
    /// The ids of the first superclasses, by depth.
    pub const DISPLAY: u32 = 48;
    /// How many the display holds.
    pub const DISPLAY_DEPTH: u32 = 8;
    /// The ids of other supertypes that tests have found.
    pub const SUPER_CACHE: u32 = DISPLAY + 4 * DISPLAY_DEPTH;
    /// How many that cache holds.
    pub const SUPER_CACHE_SIZE: u32 = 32;
    /// Addresses of [`InterfaceEntry`](crate::class::InterfaceEntry) chains, never null.
    pub const INTERFACE_TABLE: u32 = SUPER_CACHE + 4 * SUPER_CACHE_SIZE;
    /// How many chains there are.
    pub const INTERFACE_TABLE_SIZE: u32 = 32;
    /// Addresses of the virtual [`Method`](crate::Method)s.
    pub const VTABLE: u32 = INTERFACE_TABLE + 8 * INTERFACE_TABLE_SIZE;
}

/// The size in bytes of an array, which may be more than any heap holds.
pub fn array_size(length: u32, element_shift: u32) -> u64 {
    let elements = u64::from(length) << element_shift;
    (u64::from(ARRAY_DATA) + elements).next_multiple_of(u64::from(ALIGN))
}
