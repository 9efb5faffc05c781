//! The VM's side of a class loader: what it searches, and what it has loaded.

use std::sync::Arc;

use dex_format::input::Archive;
use dex_format::unit::{ClassIdx, Unit};
use parking_lot::{Mutex, RwLock};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassRef, Pool, PoolRef};
use crate::heap::{RootCell, allocate};
use crate::{JResult, Memory, Ref, Thread, Vm};

/// A loader, for as long as its VM lives.
pub type LoaderRef = &'static Loader;

/// Finds the unit that defines a descriptor, among class files.
pub type ClassFinder = Box<dyn Fn(&str) -> dex_format::Result<Option<Arc<dyn Unit>>> + Send + Sync>;

#[derive(Clone, Copy)]
enum ClassSource {
    Pool(PoolRef),
    Finder(&'static ClassFinder),
}

/// The VM's side of a class loader.
pub struct Loader {
    /// Its number in the VM; 0 is the boot loader.
    pub id: u32,
    /// The `java.lang.ClassLoader`, which the boot loader lacks.
    object: Option<RootCell>,
    /// Set if the loader is known to ask this parent and then its own sources, so that no Java code
    /// need run.
    pub(super) plain_parent: Option<LoaderRef>,
    sources: RwLock<Vec<ClassSource>>,
    /// Made up by the host, and searched last, so that a file that is added later still counts.
    stand_ins: RwLock<Vec<PoolRef>>,
    pub(super) archives: Mutex<Vec<Archive>>,
    /// Its views of other loaders' units, from which it has been given classes but which it does
    /// not search.
    borrowed: Mutex<Vec<PoolRef>>,
    /// The classes that it has defined, or returned to the VM.
    classes: Mutex<FxHashMap<&'static str, ClassRef>>,
    /// The placeholders for those of its classes that cannot be linked, and of which there are
    /// arrays.
    pub(super) unlinked: Mutex<FxHashMap<&'static str, ClassRef>>,
    /// Its classes whose hierarchies are past the limit, so that a subclass is refused without
    /// climbing them again.
    pub(super) too_deep: Mutex<FxHashSet<&'static str>>,
}

impl Loader {
    pub(crate) fn new(
        id: u32,
        object: Option<RootCell>,
        plain_parent: Option<LoaderRef>,
    ) -> Loader {
        Loader {
            id,
            object,
            plain_parent,
            sources: RwLock::default(),
            stand_ins: RwLock::default(),
            archives: Mutex::default(),
            borrowed: Mutex::default(),
            classes: Mutex::default(),
            unlinked: Mutex::default(),
            too_deep: Mutex::default(),
        }
    }

    /// Whether it loads the core and the JDK.
    #[inline]
    pub fn is_boot(&self) -> bool {
        self.id == 0
    }

    /// Whether it finds classes without running Java code.
    pub fn is_plain(&self) -> bool {
        self.is_boot() || self.plain_parent.is_some()
    }

    /// The `java.lang.ClassLoader`; null for the boot loader.
    pub fn object(&self, memory: Memory) -> Ref {
        self.object.map_or(Ref::NULL, |cell| cell.get(memory))
    }

    /// Adds a unit to those that it searches, after the others.
    pub fn add_unit(&'static self, vm: &'static Vm, unit: Arc<dyn Unit>) -> PoolRef {
        let pool = Pool::new(vm, self, unit);
        self.sources.write().push(ClassSource::Pool(pool));
        pool
    }

    /// Adds a unit that it searches only for what none of its other sources has.
    pub fn add_stand_in(&'static self, vm: &'static Vm, unit: Arc<dyn Unit>) {
        self.stand_ins.write().push(Pool::new(vm, self, unit));
    }

    /// The pool in which it defines classes of another loader's unit.
    pub(crate) fn borrow_pool(&'static self, vm: &'static Vm, other: PoolRef) -> PoolRef {
        let mut borrowed = self.borrowed.lock();
        let is_same_unit = |pool: &&PoolRef| Arc::ptr_eq(&pool.unit, &other.unit);
        if let Some(pool) = borrowed.iter().find(is_same_unit) {
            return pool;
        }
        let pool = Pool::new(vm, self, other.unit.clone());
        borrowed.push(pool);
        pool
    }

    /// Adds a source of class files to those that it searches, after the others.
    pub fn add_finder(&self, vm: &'static Vm, finder: ClassFinder) {
        let source = ClassSource::Finder(vm.arena.keep(finder));
        self.sources.write().push(source);
    }

    /// The units that were added with [`Loader::add_unit`].
    pub fn pools(&self) -> Vec<PoolRef> {
        let pool = |source: &ClassSource| match *source {
            ClassSource::Pool(pool) => Some(pool),
            ClassSource::Finder(_) => None,
        };
        self.sources.read().iter().filter_map(pool).collect()
    }

    /// A class that it has already defined, or returned to the VM.
    pub fn loaded(&self, descriptor: &str) -> Option<ClassRef> {
        self.classes.lock().get(descriptor).copied()
    }

    /// Records a class under its name, and returns the class that got there first.
    pub(super) fn record(&self, class: ClassRef) -> ClassRef {
        self.classes.lock().entry(class.descriptor).or_insert(class)
    }

    /// Where a loader that runs no Java code would find a class.
    pub(super) fn locate(
        &'static self,
        vm: &'static Vm,
        descriptor: &str,
    ) -> Option<(PoolRef, ClassIdx)> {
        if let Some(parent) = self.plain_parent
            && let Some(found) = parent.locate(vm, descriptor)
        {
            return Some(found);
        }
        let found = self.search(vm, descriptor).ok()??;
        self.is_plain().then_some(found)
    }

    /// The first of its own sources that defines a class.
    pub(super) fn search(
        &'static self,
        vm: &'static Vm,
        descriptor: &str,
    ) -> dex_format::Result<Option<(PoolRef, ClassIdx)>> {
        for source in self.sources.read_recursive().iter() {
            let pool = match source {
                ClassSource::Pool(pool) => Some(*pool),
                ClassSource::Finder(find) => {
                    find(descriptor)?.map(|unit| Pool::new(vm, self, unit))
                }
            };
            if let Some(pool) = pool
                && let Some(index) = pool.unit.find_class(descriptor)
            {
                return Ok(Some((pool, index)));
            }
        }
        let stand_ins = self.stand_ins.read();
        let defines = |&pool: &PoolRef| Some((pool, pool.unit.find_class(descriptor)?));
        Ok(stand_ins.iter().find_map(defines))
    }
}

/// The VM's side of a `java.lang.ClassLoader`; the boot loader for null.
pub fn of(thread: &Thread, object: Ref) -> JResult<LoaderRef> {
    bind(thread, object, None)
}

/// The same, for a loader that is known to ask `plain_parent` and then search its own units.
/// That counts only if the VM has not met the loader yet.
pub fn bind(thread: &Thread, object: Ref, plain_parent: Option<LoaderRef>) -> JResult<LoaderRef> {
    if object.is_null() {
        return Ok(thread.vm.boot_loader());
    }
    let field = thread.vm.known().loader_id;
    let current_id = || thread.memory.get_field(object, field).int();
    if current_id() == 0 {
        let cell = allocate::root_cell(thread, object)?;
        let mut loaders = thread.vm.loaders.lock();
        // Another thread may have bound it before the lock was taken.
        if current_id() == 0 {
            let id = loaders.len() as u32;
            let loader = Loader::new(id, Some(cell), plain_parent);
            loaders.push(thread.vm.arena.keep(loader));
            thread.memory.set_field(object, field, (id as i32).into());
        }
    }
    Ok(thread.vm.loaders.lock()[current_id() as usize])
}
