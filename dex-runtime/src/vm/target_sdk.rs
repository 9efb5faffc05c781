//! The API level that the program says it was written for, and what Android does differently for
//! older ones.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// The level of a program that has named none.
const DEVELOPMENT: i32 = 10_000;

/// What `VMRuntime.setTargetSdkVersion` was last given. A level of zero or less also means none.
pub(crate) struct TargetSdk(AtomicI32);

impl Default for TargetSdk {
    fn default() -> TargetSdk {
        TargetSdk(AtomicI32::new(DEVELOPMENT))
    }
}

impl TargetSdk {
    pub fn get(&self) -> i32 {
        self.0.load(Relaxed)
    }

    pub fn set(&self, level: i32) {
        self.0.store(level, Relaxed);
    }

    fn is_at_most(&self, level: i32) -> bool {
        (1..=level).contains(&self.get())
    }

    /// Whether reflection shows annotations that are retained only in the class file, as it did up
    /// to Android 6.
    pub fn shows_build_annotations(&self) -> bool {
        self.is_at_most(23)
    }

    /// Whether `Class.forName` denies a class of the library. Programs from before Android 14 look
    /// for `ClassValue` to tell a JVM from Android.
    pub fn hides(&self, name: &str) -> bool {
        name == "java.lang.ClassValue" && self.is_at_most(33)
    }
}
