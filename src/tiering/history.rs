//! What the compilers have done, and the ways in which a user may watch them do it.

use std::collections::HashSet;
use std::fs::File;
use std::io::Write;
use std::time::Duration;

use dex_jit::Declined;
use dex_runtime::MethodRef;

/// What one compiler has done.
#[derive(Clone, Default)]
pub(crate) struct Work {
    /// In the order in which they were first compiled.
    pub methods: Vec<MethodRef>,
    pub declined: Vec<(MethodRef, Declined)>,
    pub compilations: usize,
    pub bytes: usize,
    pub time: Duration,
}

/// What both compilers have done.
#[derive(Clone, Default)]
pub(crate) struct History {
    pub baseline: Work,
    pub optimiser: Work,
    /// The methods that the optimiser has inlined.
    pub inlined: HashSet<MethodRef>,
    /// Its requests that went cold while they waited.
    pub dropped: usize,
}

/// The file from which `perf` takes the names of compiled code. Several VMs of one process may
/// append to it.
pub(super) struct PerfMap(File);

impl PerfMap {
    pub fn open() -> Option<PerfMap> {
        let path = format!("/tmp/perf-{}.map", std::process::id());
        let file = File::options().create(true).append(true).open(path);
        file.ok().map(PerfMap)
    }

    pub fn add(&self, address: usize, size: usize, method: MethodRef, remark: &str) {
        let line = format!("{address:x} {size:x} {method}{remark}\n");
        // The map is an aid to a developer, and the program goes on if it cannot be written.
        let _ = (&self.0).write_all(line.as_bytes());
    }
}
