//! Storage for what lives as long as its VM: classes, methods, pools and loaders.

use std::any::Any;
use std::sync::atomic::{AtomicPtr, Ordering};

use parking_lot::Mutex;

/// Owns values until it is dropped, with its VM.
///
/// What it keeps is borrowed for as long as the arena is. That is `'static` only through the
/// reference that [`OwnedVm::get`](crate::OwnedVm::get) gives.
#[derive(Default)]
pub struct Arena(Mutex<Vec<Box<dyn Any + Send + Sync>>>);

impl Arena {
    /// Keeps `value` until the VM is dropped. Its `Drop` must not follow references to other kept
    /// values.
    pub fn keep<T: Any + Send + Sync>(&self, value: T) -> &T {
        let mut kept = self.0.lock();
        kept.push(Box::new(value));
        let last = kept.last().expect("just pushed");
        let address = std::ptr::from_ref(&**last).cast::<T>();
        // SAFETY: the box was just made from a `T`, never moves its content, and is dropped only
        // with the arena, which the result borrows.
        unsafe { &*address }
    }

    /// Keeps a string.
    pub fn keep_str(&self, text: impl Into<Box<str>>) -> &str {
        self.keep::<Box<str>>(text.into())
    }
}

/// A reference into the arena that threads set and read without locks.
#[repr(transparent)]
pub struct AtomicRef<T: 'static>(AtomicPtr<T>);

impl<T: Sync> AtomicRef<T> {
    /// The reference, if set.
    #[inline]
    pub fn get(&self) -> Option<&'static T> {
        // SAFETY: the pointer is null or came from a `&'static T` in `set`.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }
    }

    /// Sets the reference.
    #[inline]
    pub fn set(&self, value: &'static T) {
        let address = std::ptr::from_ref(value).cast_mut();
        self.0.store(address, Ordering::Release);
    }

    /// Unsets the reference.
    pub fn clear(&self) {
        self.0.store(std::ptr::null_mut(), Ordering::Release);
    }

    /// A table of unset references, whose pages cost nothing until they are written.
    pub fn table(length: u32) -> Box<[Self]> {
        // SAFETY: all zeros is a null pointer, the unset state.
        unsafe { Box::new_zeroed_slice(length as usize).assume_init() }
    }
}

impl<T> Default for AtomicRef<T> {
    fn default() -> Self {
        Self(AtomicPtr::default())
    }
}
