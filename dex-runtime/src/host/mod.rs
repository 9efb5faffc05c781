//! What a program holds of the host: files, and memory outside the heap. All of it is given back
//! with the VM.
//!
//! Every path that a program names passes [`Thread::with_path`](crate::Thread::with_path).
//! Descriptors and stream handles are numbers in a table of the VM's own, so a program cannot name
//! one that it did not open.

mod gate;
mod handles;
mod memory;
pub(crate) mod sys;

use std::fs::{File, ReadDir};

use parking_lot::Mutex;

pub use self::gate::{FileAccess, Use};
pub(crate) use self::handles::Handles;
pub(crate) use self::memory::{NativeMemory, Owner};
use crate::natives::ZipStream;

/// One VM's share of the host.
#[derive(Default)]
pub struct Host {
    gate: gate::Gate,
    pub(crate) files: Handles<File>,
    pub(crate) directories: Handles<Mutex<ReadDir>>,
    pub(crate) zip_streams: Handles<Mutex<ZipStream>>,
    pub(crate) memory: NativeMemory,
}
