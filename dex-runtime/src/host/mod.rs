//! What lies outside a VM: the JDK, the standard streams, files, and memory outside the heap. What
//! a program holds of these is given back with the VM.
//!
//! Every path that a program names passes `gate::with_path`.
//! Descriptors and stream handles are numbers in a table of the VM's own, so a program cannot name
//! one that it did not open.

mod descriptor;
pub(crate) mod gate;
mod handles;
pub mod jdk;
mod memory;
mod modules;
pub mod stdio;
pub(crate) mod sys;
mod windows;

use std::fs::{File, ReadDir};
use std::path::Path;

use parking_lot::Mutex;

pub use self::gate::{FileAccess, Use};
pub(crate) use self::handles::HandleTable;
pub use self::memory::reach;
pub(crate) use self::memory::{NativeMemory, Owner};
pub use self::windows::{Window, Windows};
use crate::natives::{ChosenPackage, ZipStream};

/// One VM's share of the host.
#[derive(Default)]
pub struct Host {
    gate: gate::Gate,
    pub(crate) files: HandleTable<File>,
    pub(crate) directories: HandleTable<Mutex<ReadDir>>,
    pub(crate) zip_streams: HandleTable<Mutex<ZipStream>>,
    pub(crate) memory: NativeMemory,
    pub(crate) package: Mutex<Option<ChosenPackage>>,
}

impl Host {
    /// Lets the program read one of its own files by this path, as an app can read its APK.
    pub fn share_input(&self, path: &Path) {
        self.gate.add_input(path);
    }
}
