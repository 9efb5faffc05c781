//! The VM: everything that its threads share, and its life from boot to drop.

pub mod arena;
pub mod boot;
mod config;
mod owner;
pub mod stats;
mod target_sdk;

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use parking_lot::Mutex;

use self::arena::{Arena, AtomicRef};
pub use self::boot::KnownClasses;
pub use self::config::{AfterInitialiser, Config, Replacements};
pub use self::owner::OwnedVm;
use self::stats::Stats;
use self::target_sdk::TargetSdk;
use crate::class::{Additions, Constraints, Loader, LoaderRef};
use crate::dynamic::Sites;
use crate::execution::apparent::ApparentFrames;
use crate::execution::compiled::CodeTable;
use crate::execution::engine::{Interpreter, Tiering};
use crate::heap::Heap;
use crate::host::Host;
use crate::host::jdk::Jdk;
use crate::host::stdio::Stdio;
use crate::object::{Interned, Monitors};
use crate::thread::World;

/// Why a VM has stopped for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The program asked to exit with this status.
    Exit(i32),
    /// The host stopped it.
    Stopped,
}

/// A virtual machine. [`OwnedVm`] makes and drops one.
pub struct Vm {
    /// Its settings.
    pub config: Config,
    /// Its counters.
    pub stats: Stats,
    /// Its standard streams.
    pub stdio: Stdio,
    /// Its open files, and its memory outside the heap.
    pub host: Host,
    /// Its compiled code.
    pub code: CodeTable,
    /// Its linked call sites.
    pub sites: Sites,
    /// The engine that runs what is not compiled.
    pub interpreter: Box<dyn Interpreter>,
    /// The policy that compiles hot code, once the host has set one.
    pub tiering: OnceLock<Arc<dyn Tiering>>,
    /// The JDK behind the core.
    pub jdk: Option<Arc<Jdk>>,
    /// What lives as long as it does.
    pub arena: Arena,
    /// Its objects.
    pub heap: Heap,
    /// What the host adds to Android's classes.
    pub additions: Additions,
    pub(crate) apparent: ApparentFrames,
    pub(crate) world: World,
    pub(crate) strings: Interned,
    pub(crate) monitors: Monitors,
    pub(crate) loaders: Mutex<Vec<LoaderRef>>,
    pub(crate) constraints: Constraints,
    pub(crate) target_sdk: TargetSdk,
    /// The names of the application's first files, with colons between them.
    pub(crate) class_path: OnceLock<String>,
    boot_loader: Loader,
    system_loader: OnceLock<LoaderRef>,
    known: OnceLock<KnownClasses>,
    halted: OnceLock<Halt>,
    cores: OnceLock<usize>,
    serial: AtomicU32,
    publishing: Mutex<()>,
    pub(crate) started: Instant,
}

impl Vm {
    /// A VM with no classes yet.
    fn new(config: Config, jdk: Option<Jdk>, interpreter: Box<dyn Interpreter>, heap: Heap) -> Vm {
        Vm {
            stdio: Stdio::new(config.streams.clone()),
            host: Host::default(),
            config,
            stats: Stats::default(),
            code: CodeTable::default(),
            sites: Sites::default(),
            interpreter,
            tiering: OnceLock::new(),
            jdk: jdk.map(Arc::new),
            arena: Arena::default(),
            heap,
            additions: Additions::default(),
            apparent: ApparentFrames::default(),
            world: World::default(),
            strings: Interned::default(),
            monitors: Monitors::default(),
            loaders: Mutex::default(),
            constraints: Constraints::default(),
            target_sdk: TargetSdk::default(),
            class_path: OnceLock::new(),
            boot_loader: Loader::new(0, None, None),
            system_loader: OnceLock::new(),
            known: OnceLock::new(),
            halted: OnceLock::new(),
            cores: OnceLock::new(),
            serial: AtomicU32::new(1),
            publishing: Mutex::default(),
            started: Instant::now(),
        }
    }

    /// The loader of the core and the JDK.
    #[inline]
    pub fn boot_loader(&'static self) -> LoaderRef {
        &self.boot_loader
    }

    /// The loader of the application, once the host has had it made.
    pub fn system_loader(&self) -> Option<LoaderRef> {
        self.system_loader.get().copied()
    }

    /// The parts of the core that the VM is coupled to.
    #[inline]
    pub fn known(&self) -> &KnownClasses {
        self.known.get().expect("the VM has booted")
    }

    pub(crate) fn is_booted(&self) -> bool {
        self.known.get().is_some()
    }

    /// Stops every thread, for good. The first reason given stands.
    pub fn halt(&self, reason: Halt) {
        self.halted.get_or_init(|| reason);
        for thread in self.threads() {
            thread.abort();
        }
    }

    /// Why the VM has stopped, if it has.
    pub fn halted(&self) -> Option<Halt> {
        self.halted.get().copied()
    }

    /// How many cores the process could use when this was first asked.
    pub fn cores(&self) -> usize {
        let count = || std::thread::available_parallelism().map_or(1, usize::from);
        *self.cores.get_or_init(count)
    }

    /// A number that no earlier call has returned.
    pub fn next_serial(&self) -> u32 {
        self.serial.fetch_add(1, Ordering::Relaxed)
    }

    /// Keeps `value` in `slot` unless another thread got there first, and returns what is there.
    pub(crate) fn publish_once<T: Send + Sync>(
        &'static self,
        slot: &AtomicRef<T>,
        value: T,
    ) -> &'static T {
        let _publishing = self.publishing.lock();
        if let Some(first) = slot.get() {
            return first;
        }
        let kept = self.arena.keep(value);
        slot.set(kept);
        kept
    }
}
