//! The VM: everything that its threads share, and its life from boot to drop.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use dex_format::DexFile;
use parking_lot::Mutex;

use crate::arena::{Arena, AtomicRef};
use crate::class::{Loader, LoaderRef};
use crate::compiled::CodeTable;
use crate::engine::{Interpreter, Tiering};
use crate::heap::{self, Heap, RootCell};
use crate::host::{FileAccess, Host};
use crate::jdk::Jdk;
use crate::natives::Native;
use crate::stats::Stats;
use crate::stdio::{Stdio, Streams};
use crate::{
    ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, dynamic, monitor, strings, thread,
};

static CORE: &[u8] = include_bytes!("../core/core.dex");
static FALLBACK: &[u8] = include_bytes!("../core/fallback.dex");

/// Says, as each method is linked, what is to run in its place.
pub type Replacements = Box<dyn Fn(MethodRef) -> Option<Native> + Send + Sync>;

/// A VM's settings.
pub struct Config {
    /// The most bytes of objects.
    pub max_heap: usize,
    /// The bytes of stack that a thread's Java frames may take.
    pub stack_size: usize,
    /// Whether to collect, and move objects, at every allocation.
    pub gc_stress: bool,
    /// The host's natives and stubs.
    pub replacements: Option<Replacements>,
    /// Where the standard streams lead.
    pub streams: Streams,
    /// System properties, besides or instead of the built-in ones.
    pub properties: Vec<(String, String)>,
    /// The files that the program may use.
    pub files: FileAccess,
    /// The environment variables that the program sees, or `None` if it may not look.
    pub environment: Option<Vec<(String, String)>>,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            max_heap: heap::default_max_heap(),
            stack_size: 8 << 20,
            gc_stress: false,
            replacements: None,
            streams: Streams::default(),
            properties: Vec::new(),
            files: FileAccess::default(),
            environment: None,
        }
    }
}

/// Why a VM has stopped for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The program asked to exit with this status.
    Exit(i32),
    /// The host stopped it.
    Stopped,
}

/// The classes and fields of the core that the VM is coupled to.
#[allow(missing_docs)]
pub struct Known {
    pub object: ClassRef,
    pub class: ClassRef,
    pub string: ClassRef,
    pub char_array: ClassRef,
    pub throwable: ClassRef,
    pub string_value: FieldRef,
    pub class_id: FieldRef,
    pub class_loader: FieldRef,
    pub class_component: FieldRef,
    pub loader_id: FieldRef,
    pub throwable_cause: FieldRef,
    pub thread_id: FieldRef,
    pub thread_interrupted: FieldRef,
    /// An `OutOfMemoryError` for when even the reserves are gone.
    pub(crate) spare_error: RootCell,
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
    pub sites: dynamic::Sites,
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
    pub(crate) apparent: crate::apparent::ApparentFrames,
    pub(crate) world: thread::World,
    pub(crate) strings: strings::Interned,
    pub(crate) monitors: monitor::Monitors,
    pub(crate) loaders: Mutex<Vec<LoaderRef>>,
    pub(crate) constraints: crate::class::Constraints,
    pub(crate) target_sdk: crate::target_sdk::TargetSdk,
    boot_loader: Loader,
    system_loader: OnceLock<LoaderRef>,
    known: OnceLock<Known>,
    halted: OnceLock<Halt>,
    serial: AtomicU32,
    publishing: Mutex<()>,
    pub(crate) started: std::time::Instant,
}

impl Vm {
    /// The loader of the core and the JDK.
    #[inline]
    pub fn boot_loader(&'static self) -> LoaderRef {
        &self.boot_loader
    }

    /// The loader of the application, once [`Thread::create_system_loader`] has made it.
    pub fn system_loader(&self) -> Option<LoaderRef> {
        self.system_loader.get().copied()
    }

    /// The parts of the core that the VM is coupled to.
    #[inline]
    pub fn known(&self) -> &Known {
        self.known.get().expect("the VM has booted")
    }

    pub(crate) fn is_booted(&self) -> bool {
        self.known.get().is_some()
    }

    /// Stops every thread, for good. The first reason given stands.
    pub fn halt(&self, reason: Halt) {
        self.halted.get_or_init(|| reason);
        self.threads().iter().for_each(|thread| thread.abort());
    }

    /// Why the VM has stopped, if it has.
    pub fn halted(&self) -> Option<Halt> {
        self.halted.get().copied()
    }

    /// A number that no earlier call has returned.
    pub fn next_serial(&self) -> u32 {
        self.serial.fetch_add(1, Ordering::Relaxed)
    }

    /// Keeps `value` in `slot` unless another thread got there first, and returns what is there.
    pub(crate) fn publish_once<T: Send + Sync>(&self, slot: &AtomicRef<T>, value: T) -> &'static T {
        let _publishing = self.publishing.lock();
        slot.get().unwrap_or_else(|| {
            let kept = self.arena.keep(value);
            slot.set(kept);
            kept
        })
    }
}

/// Owns a [`Vm`]. Dropping it stops the VM's threads, and returns their memory and code.
pub struct OwnedVm(NonNull<Vm>);

// SAFETY: it is a box of a `Vm`, which is `Send` and `Sync`; the pointer only keeps its address
// fixed.
unsafe impl Send for OwnedVm where Vm: Send + Sync {}
// SAFETY: as above.
unsafe impl Sync for OwnedVm where Vm: Send + Sync {}

impl OwnedVm {
    /// Boots a VM.
    ///
    /// # Errors
    ///
    /// If the host has no address space for the heap, or the heap or stack is too small to start
    /// in.
    pub fn new(
        config: Config,
        jdk: Option<Jdk>,
        interpreter: Box<dyn Interpreter>,
    ) -> Result<OwnedVm, String> {
        let heap = Heap::new(config.max_heap)
            .map_err(|error| format!("cannot reserve the heap: {error}"))?;
        let owner = OwnedVm(NonNull::from(Box::leak(Box::new(Vm {
            stdio: Stdio::new(config.streams.clone()),
            host: Host::default(),
            config,
            stats: Stats::default(),
            code: CodeTable::default(),
            sites: dynamic::Sites::default(),
            interpreter,
            tiering: OnceLock::new(),
            jdk: jdk.map(Arc::new),
            arena: Arena::default(),
            heap,
            apparent: Default::default(),
            world: thread::World::default(),
            strings: strings::Interned::default(),
            monitors: monitor::Monitors::default(),
            loaders: Mutex::default(),
            constraints: Default::default(),
            target_sdk: Default::default(),
            boot_loader: Loader::new(0, None, None),
            system_loader: OnceLock::new(),
            known: OnceLock::new(),
            halted: OnceLock::new(),
            serial: AtomicU32::new(1),
            publishing: Mutex::default(),
            started: std::time::Instant::now(),
        }))));
        let vm = owner.get();
        let boot = vm.boot_loader();
        let embedded = |bytes: &'static [u8]| {
            DexFile::parse(Arc::new(bytes))
                .map(Arc::new)
                .map_err(|error| error.to_string())
        };
        vm.loaders.lock().push(boot);
        boot.add_unit(vm, embedded(CORE)?);
        match vm.jdk.clone() {
            Some(jdk) => {
                boot.add_finder(vm, Box::new(move |descriptor| jdk.find_class(descriptor)))
            }
            None => drop(boot.add_unit(vm, embedded(FALLBACK)?)),
        }
        vm.attach()?
            .enter(Thread::boot)
            .map_err(|_| "the heap or the stack is too small to start in".to_owned())?;
        Ok(owner)
    }

    /// The VM. The reference, and all that is reached through it, must not be used once the owner
    /// is dropped.
    #[inline]
    pub fn get(&self) -> &'static Vm {
        // SAFETY: the VM is freed only by `drop`, after its own threads have ended; the host keeps
        // to the rule above.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for OwnedVm {
    fn drop(&mut self) {
        let vm = self.get();
        vm.halt(Halt::Stopped);
        vm.join_threads();
        if let Some(tiering) = vm.tiering.get() {
            tiering.shut_down();
        }
        // SAFETY: it came from a box, and no thread is left that uses it.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl Thread {
    fn boot(&self) -> JResult<()> {
        let load = |descriptor| self.load_class(self.vm.boot_loader(), descriptor);
        let field = |class: ClassRef, name| {
            class
                .field_named(name)
                .unwrap_or_else(|| panic!("the core lacks {class}->{name}"))
        };
        let (class, string) = (load("Ljava/lang/Class;")?, load("Ljava/lang/String;")?);
        let (thread, throwable) = (load("Ljava/lang/Thread;")?, load("Ljava/lang/Throwable;")?);
        let known = Known {
            object: load("Ljava/lang/Object;")?,
            class,
            string,
            char_array: load("[C")?,
            throwable,
            string_value: field(string, "value"),
            class_id: field(class, "id"),
            class_loader: field(class, "classLoader"),
            class_component: field(class, "componentType"),
            loader_id: field(load("Ljava/lang/ClassLoader;")?, "loaderId"),
            throwable_cause: field(throwable, "cause"),
            thread_id: field(thread, "nativeId"),
            thread_interrupted: field(thread, "interrupted"),
            spare_error: self.new_root(Ref::NULL)?,
        };
        let known = self.vm.known.get_or_init(|| known);
        self.ensure_initialised(string)?;
        self.throw(
            "java/lang/OutOfMemoryError",
            "no memory or stack was left to describe this error",
        );
        known.spare_error.set(self.memory, self.take_exception());
        Ok(())
    }

    /// The loader of the application, made on the first call. The host then adds the application's
    /// units to it.
    pub fn create_system_loader(&self, class_path: &str) -> JResult<LoaderRef> {
        if let Some(loader) = self.vm.system_loader() {
            return Ok(loader);
        }
        let signature = "(Ljava/lang/String;)Ljava/lang/ClassLoader;";
        let create =
            self.core_method("Ljava/lang/ClassLoader;", "createSystemLoader", signature)?;
        let object = self
            .invoke(create, &[self.new_string(class_path)?.into()])?
            .object();
        let loader = self.bind_loader(object, Some(self.vm.boot_loader()))?;
        Ok(self.vm.system_loader.get_or_init(|| loader))
    }
}
