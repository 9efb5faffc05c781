//! The API level that the program says it was written for, and what Android does differently for
//! older ones.

use parking_lot::Mutex;

use crate::Thread;
use crate::natives::manifest_target_sdk;

/// The level of a program that has named none.
const DEVELOPMENT: i32 = 10_000;

/// What `VMRuntime.setTargetSdkVersion` was last given or, failing that, what the APK's manifest
/// says, which is read when it first matters. A level of zero or less means none.
#[derive(Default)]
pub(crate) struct TargetSdk(Mutex<Option<i32>>);

impl TargetSdk {
    pub fn get(&self, thread: &Thread) -> i32 {
        if thread.vm.system_loader().is_none() {
            return self.0.lock().unwrap_or(DEVELOPMENT);
        }
        let from_manifest = || manifest_target_sdk(thread).unwrap_or(DEVELOPMENT);
        *self.0.lock().get_or_insert_with(from_manifest)
    }

    pub fn set(&self, level: i32) {
        *self.0.lock() = Some(level);
    }

    fn is_at_most(&self, thread: &Thread, level: i32) -> bool {
        (1..=level).contains(&self.get(thread))
    }

    /// Whether reflection shows annotations that are retained only in the class file, as it did up
    /// to Android 6.
    pub fn shows_build_annotations(&self, thread: &Thread) -> bool {
        self.is_at_most(thread, 23)
    }

    /// Whether `Class.forName` denies a class of the library. Programs from before Android 14 look
    /// for `ClassValue` to tell a JVM from Android.
    pub fn hides(&self, thread: &Thread, name: &str) -> bool {
        name == "java.lang.ClassValue" && self.is_at_most(thread, 33)
    }
}
