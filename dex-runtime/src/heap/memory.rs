//! Reads and writes of a VM's region. This is the only way that the runtime touches Java objects.

use std::sync::atomic::{AtomicU8, AtomicU32, AtomicU64, Ordering, fence};

use super::{Elements, Mapping};
use crate::heap::layout::{self, block};
use crate::{Basic, Class, ClassId, ClassRef, Field, Method, MethodRef, Ref, Value};

/// A type for which any bits are a value.
///
/// # Safety
///
/// That must be so, and the type must have no padding.
pub unsafe trait Plain: Copy + 'static {}

macro_rules! plain {
    ($($ty:ty)*) => {$(
        // SAFETY: each is a number, or wraps one.
        unsafe impl Plain for $ty {}
    )*};
}
plain!(u8 i8 u16 i16 u32 i32 u64 i64 f32 f64 usize Ref);

// SAFETY: an array has no padding of its own.
unsafe impl<T: Plain, const LENGTH: usize> Plain for [T; LENGTH] {}

/// Starts to bring the line at an address into the cache. Any address will do.
#[inline(always)]
pub(super) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch neither faults nor changes anything, and every x86-64 has SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch neither faults nor changes anything.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
}

/// A VM's region: the one handle through which Rust code reads and writes objects.
///
/// # Invariant
///
/// The region is mapped, and what is passed in is what it claims to be:
///
/// - A [`Ref`] is null or current, and a [`ClassId`] is that of a linked class, in this VM.
/// - An object has the [`Field`] that is asked of it, and a value has the type of its place.
///
/// Types cannot say this, since values carry no tags and objects move. For Java code the verifier
/// and the linker prove it. Rust code promises it when it calls
/// [`OwnedVm::get`](crate::OwnedVm::get), without which there is no way to this handle. Access at a
/// bare offset asks more, so it is private to this crate or `unsafe`. A debug build checks every
/// address against the region.
///
/// Java threads may race on a location, as the Java memory model allows.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    base: usize,
    #[cfg(debug_assertions)]
    length: usize,
}

impl Memory {
    /// The handle on a mapping.
    ///
    /// # Safety
    ///
    /// No copy of it may be used once the mapping is dropped.
    pub(super) unsafe fn new(mapping: &Mapping) -> Memory {
        Memory {
            base: mapping.start(),
            #[cfg(debug_assertions)]
            length: mapping.end() - mapping.start(),
        }
    }

    /// The address that references are relative to.
    #[inline]
    pub fn base(self) -> usize {
        self.base
    }

    /// The address `offset` bytes into an object. With a null object, the offset is one into the
    /// region.
    #[inline]
    pub(crate) fn address<T>(self, object: Ref, offset: u32) -> *mut T {
        (self.base + object.0 as usize + offset as usize) as *mut T
    }

    /// The same, for `count` values that are about to be read or written.
    #[inline(always)]
    #[cfg_attr(not(debug_assertions), allow(unused_variables))]
    fn place<T>(self, object: Ref, offset: u32, count: usize) -> *mut T {
        #[cfg(debug_assertions)]
        assert!(
            object.0 as usize + offset as usize + count * size_of::<T>() <= self.length,
            "an access lies outside the region"
        );
        self.address(object, offset)
    }

    /// Reads `offset` bytes into an object.
    #[inline]
    pub(crate) fn get<T: Plain>(self, object: Ref, offset: u32) -> T {
        // SAFETY: the location is mapped and aligned (see the type's invariant), and any bits are
        // a `T`.
        unsafe { self.place::<T>(object, offset, 1).read() }
    }

    /// Writes `offset` bytes into an object, with no write barrier.
    #[inline]
    pub(crate) fn set<T: Plain>(self, object: Ref, offset: u32, value: T) {
        // SAFETY: as for `get`.
        unsafe { self.place::<T>(object, offset, 1).write(value) }
    }

    /// Writes a reference, with the write barrier.
    #[inline]
    pub(crate) fn set_ref(self, object: Ref, offset: u32, value: Ref) {
        self.set(object, offset, value);
        self.mark_card(object, offset);
    }

    /// The write barrier: notes that the slot may now point to a young object.
    #[inline]
    pub(crate) fn mark_card(self, object: Ref, offset: u32) {
        let card = (object.0 + offset) >> layout::CARD_SHIFT;
        self.set(Ref::NULL, layout::CARDS + card, layout::DIRTY);
    }

    /// The same for a slot at an offset into the region, whose card other threads may be marking.
    #[inline]
    pub(super) fn mark_shared_card(self, slot: u32) {
        let card = self.place(Ref(slot >> layout::CARD_SHIFT), layout::CARDS, 1);
        // SAFETY: as for `get`.
        unsafe { AtomicU8::from_ptr(card) }.store(layout::DIRTY, Ordering::Relaxed);
    }

    /// Starts to bring what is at an offset into the region into the cache.
    #[inline(always)]
    pub(super) fn prefetch(self, offset: u32) {
        prefetch(self.address::<u8>(Ref::NULL, offset));
    }

    /// The same for what lies a little further on, which a walk in order will soon reach. The
    /// processor's own prefetching stops at the end of each page.
    #[inline(always)]
    pub(super) fn prefetch_after(self, offset: u32) {
        prefetch(self.address::<u8>(Ref(offset), 1024));
    }

    /// The write barrier for `bytes` bytes of slots.
    #[inline]
    pub(crate) fn mark_cards(self, object: Ref, offset: u32, bytes: u32) {
        if bytes > 0 {
            let first = (object.0 + offset) >> layout::CARD_SHIFT;
            let last = (object.0 + offset + bytes - 1) >> layout::CARD_SHIFT;
            // Most runs are short, and filling is a call.
            if last - first < 2 {
                self.mark_card(object, offset);
                self.mark_card(object, offset + bytes - 1);
            } else {
                self.fill(layout::CARDS + first, last - first + 1, layout::DIRTY);
            }
        }
    }

    /// Four bytes of an object, for atomic access.
    #[inline]
    pub(crate) fn atomic32(&self, object: Ref, offset: u32) -> &AtomicU32 {
        // SAFETY: as for `get`.
        unsafe { AtomicU32::from_ptr(self.place(object, offset, 1)) }
    }

    /// Eight bytes of an object, for atomic access.
    #[inline]
    pub(crate) fn atomic64(&self, object: Ref, offset: u32) -> &AtomicU64 {
        // SAFETY: as for `get`.
        unsafe { AtomicU64::from_ptr(self.place(object, offset, 1)) }
    }

    /// Reads a value of a type known only at run time.
    ///
    /// # Safety
    ///
    /// The object must have a value of that type at that offset. With a null object, the region
    /// must.
    #[inline]
    pub unsafe fn load(self, object: Ref, offset: u32, ty: Basic) -> Value {
        match ty {
            Basic::Void => Value::VOID,
            Basic::Boolean => Value(self.get::<u8>(object, offset).into()),
            Basic::Byte => self.get::<i8>(object, offset).into(),
            Basic::Char => self.get::<u16>(object, offset).into(),
            Basic::Short => self.get::<i16>(object, offset).into(),
            Basic::Int | Basic::Float | Basic::Object => self.get::<i32>(object, offset).into(),
            Basic::Long | Basic::Double => self.get::<i64>(object, offset).into(),
        }
    }

    /// Writes a value of a type known only at run time, with the write barrier if it is a
    /// reference.
    ///
    /// # Safety
    ///
    /// As for [`Memory::load`].
    #[inline]
    pub unsafe fn store(self, object: Ref, offset: u32, ty: Basic, value: Value) {
        match ty {
            Basic::Void => {}
            Basic::Boolean | Basic::Byte => self.set(object, offset, value.0 as u8),
            Basic::Char | Basic::Short => self.set(object, offset, value.0 as u16),
            Basic::Int | Basic::Float => self.set(object, offset, value.0 as u32),
            Basic::Long | Basic::Double => self.set(object, offset, value.0),
            Basic::Object => self.set_ref(object, offset, value.object()),
        }
    }

    /// Reads a field, volatile or not. The object of a static field is null.
    pub fn get_field(self, object: Ref, field: &Field) -> Value {
        // SAFETY: the linker has laid the field out there, with that type.
        let value = unsafe { self.load(object, field.offset, field.ty) };
        if field.is_volatile() {
            fence(Ordering::Acquire);
        }
        value
    }

    /// Writes a field, volatile or not. The object of a static field is null.
    pub fn set_field(self, object: Ref, field: &Field, value: Value) {
        if field.is_volatile() {
            fence(Ordering::Release);
        }
        // SAFETY: as for `get_field`.
        unsafe { self.store(object, field.offset, field.ty, value) };
        if field.is_volatile() {
            fence(Ordering::SeqCst);
        }
    }

    /// The id of an object's class; 0 for null.
    #[inline]
    pub fn class_id(self, object: Ref) -> ClassId {
        ClassId(self.get(object, layout::CLASS_WORD))
    }

    /// An object's class.
    ///
    /// # Panics
    ///
    /// If the reference is null, or stale and poisoned.
    #[inline]
    pub fn class_of(self, object: Ref) -> ClassRef {
        self.class(self.class_id(object))
    }

    /// The class with this id.
    ///
    /// # Panics
    ///
    /// If the id lies outside the class blocks.
    #[inline]
    pub fn class(self, id: ClassId) -> ClassRef {
        assert!(
            (layout::META..layout::YOUNG).contains(&id.0),
            "a null or stale reference was used"
        );
        // SAFETY: the linker starts every class block with the address of its class, which the
        // arena keeps.
        unsafe { &*(self.get::<usize>(Ref(id.0), block::CLASS) as *const Class) }
    }

    /// Entry `index` of a class's virtual table.
    ///
    /// # Safety
    ///
    /// The table must have that entry.
    #[inline]
    pub unsafe fn virtual_method(self, class: ClassId, index: u32) -> MethodRef {
        // SAFETY: the linker fills the table with addresses of methods, which the arena keeps.
        unsafe { &*(self.get::<usize>(Ref(class.0), block::VTABLE + 8 * index) as *const Method) }
    }

    /// An array's length; 0 for null.
    #[inline]
    pub fn length(self, array: Ref) -> u32 {
        self.get(array, layout::ARRAY_LENGTH)
    }

    /// An array's elements.
    ///
    /// # Panics
    ///
    /// If the object is not an array of elements as large as `T`.
    #[inline]
    pub fn elements<T: Plain>(self, array: Ref) -> Elements<T> {
        let element_size = self.class_of(array).element().map(|ty| 1 << ty.shift());
        assert_eq!(element_size, Some(size_of::<T>()));
        // SAFETY: that has just been checked.
        unsafe { self.elements_as(array) }
    }

    /// The same with no check. Null has no elements.
    ///
    /// # Safety
    ///
    /// It must be null, or an array whose elements are of the size of `T`.
    #[inline]
    pub(crate) unsafe fn elements_as<T: Plain>(self, array: Ref) -> Elements<T> {
        let length = self.get::<u32>(array, layout::ARRAY_LENGTH) as usize;
        let first = self.place(array, layout::ARRAY_DATA, length);
        // SAFETY: the array holds that many elements of that size.
        unsafe { Elements::new(first, length) }
    }

    /// The bytes of an array of primitives; `None` for null or any other object.
    #[inline]
    pub(crate) fn primitive_bytes(self, array: Ref) -> Option<Elements<u8>> {
        if array.is_null() {
            return None;
        }
        let element = self.class_of(array).element()?;
        if element == Basic::Object {
            return None;
        }
        let length = (self.length(array) as usize) << element.shift();
        let first = self.place(array, layout::ARRAY_DATA, length);
        // SAFETY: the array holds that many bytes.
        Some(unsafe { Elements::new(first, length) })
    }

    /// Element `index` of an array of references.
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    pub fn ref_element(self, array: Ref, index: u32) -> Ref {
        self.elements(array).get(index as usize)
    }

    /// Sets element `index` of an array of references, with the write barrier but no store check.
    ///
    /// # Panics
    ///
    /// If the index is out of bounds.
    pub fn set_ref_element(self, array: Ref, index: u32, value: Ref) {
        assert!(index < self.length(array));
        self.set_ref(array, layout::ARRAY_DATA + 4 * index, value);
    }

    /// Sets element `index` of an array of any type, with the write barrier but no store check.
    ///
    /// # Panics
    ///
    /// If the object is not an array, or the index is out of bounds.
    #[inline]
    pub fn set_element(self, array: Ref, index: u32, value: Value) {
        let ty = self.class_of(array).element().expect("an array");
        assert!(index < self.length(array));
        // SAFETY: the array has that element, of that type.
        unsafe { self.store(array, layout::ARRAY_DATA + (index << ty.shift()), ty, value) }
    }

    /// The size of an object in bytes.
    #[inline]
    pub fn size_of(self, object: Ref) -> u32 {
        self.class_of(object).size_of(self, object)
    }

    /// Copies between offsets into the region, which may overlap.
    #[inline]
    pub(crate) fn copy(self, from: u32, to: u32, bytes: u32) {
        let source = self.place::<u8>(Ref(from), 0, bytes as usize);
        let destination = self.place(Ref(to), 0, bytes as usize);
        // SAFETY: both ranges lie within objects or spaces that the caller owns.
        unsafe { std::ptr::copy(source, destination, bytes as usize) }
    }

    /// Copies bytes to an offset into an object.
    pub(crate) fn write_bytes(self, object: Ref, offset: u32, bytes: &[u8]) {
        let destination = self.place(object, offset, bytes.len());
        // SAFETY: the caller has checked that the object holds that many.
        unsafe { std::ptr::copy(bytes.as_ptr(), destination, bytes.len()) }
    }

    /// Sets a range of the region to one byte.
    #[inline]
    pub(crate) fn fill(self, start: u32, bytes: u32, value: u8) {
        let start = self.place::<u8>(Ref(start), 0, bytes as usize);
        // SAFETY: as for `copy`.
        unsafe { start.write_bytes(value, bytes as usize) }
    }
}

/// A place outside or inside the region that holds a reference for the collector to follow and
/// update.
#[derive(Clone, Copy)]
pub struct RootSlot(*mut Ref);

impl RootSlot {
    /// The slot at this address.
    ///
    /// # Safety
    ///
    /// It must hold a reference or null, and stay valid and otherwise untouched until the
    /// collection ends.
    #[inline]
    pub(crate) unsafe fn at(address: *mut Ref) -> RootSlot {
        RootSlot(address)
    }

    /// Replaces a reference that is not null with what `visit` makes of it.
    #[inline]
    pub(crate) fn update(self, visit: &mut (impl FnMut(Ref) -> Ref + ?Sized)) {
        // SAFETY: see `at`.
        let slot = unsafe { &mut *self.0 };
        if !slot.is_null() {
            *slot = visit(*slot);
        }
    }
}
