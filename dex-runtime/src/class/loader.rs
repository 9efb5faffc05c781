//! Class loaders: finding a class by name.

use std::sync::Arc;

use dex_format::descriptor;
use dex_format::unit::{ClassIdx, Origin, Unit};
use parking_lot::{Mutex, RwLock};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassRef, Pool, PoolRef};
use crate::heap::RootCell;
use crate::{JResult, Memory, Ref, Thread, Thrown, Vm};

/// The longest chain of supertypes that a class may have.
pub const MAX_HIERARCHY_DEPTH: usize = 256;
const MAX_DIMENSIONS: usize = 255;

/// A loader, for as long as its VM lives.
pub type LoaderRef = &'static Loader;

/// Finds the unit that defines a descriptor, among class files.
pub type ClassFinder = Box<dyn Fn(&str) -> dex_format::Result<Option<Arc<dyn Unit>>> + Send + Sync>;

#[derive(Clone, Copy)]
enum Source {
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
    plain_parent: Option<LoaderRef>,
    sources: RwLock<Vec<Source>>,
    pub(super) archives: Mutex<Vec<dex_format::input::Archive>>,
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
    pub fn add_unit(&'static self, vm: &Vm, unit: Arc<dyn Unit>) -> PoolRef {
        let pool = Pool::new(vm, self, unit);
        self.sources.write().push(Source::Pool(pool));
        pool
    }

    /// The pool in which it defines classes of another loader's unit.
    pub(crate) fn borrow_pool(&'static self, vm: &Vm, other: PoolRef) -> PoolRef {
        let mut borrowed = self.borrowed.lock();
        borrowed
            .iter()
            .copied()
            .find(|pool| Arc::ptr_eq(&pool.unit, &other.unit))
            .unwrap_or_else(|| {
                let pool = Pool::new(vm, self, other.unit.clone());
                borrowed.push(pool);
                pool
            })
    }

    /// Adds a source of class files to those that it searches, after the others.
    pub fn add_finder(&self, vm: &Vm, finder: ClassFinder) {
        self.sources
            .write()
            .push(Source::Finder(vm.arena.keep(finder)));
    }

    /// The units that were added with [`Loader::add_unit`].
    pub fn pools(&self) -> Vec<PoolRef> {
        let pool = |source: &Source| {
            if let Source::Pool(pool) = source {
                Some(*pool)
            } else {
                None
            }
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
    pub(super) fn locate(&'static self, vm: &Vm, descriptor: &str) -> Option<(PoolRef, ClassIdx)> {
        let inherited = self
            .plain_parent
            .and_then(|parent| parent.locate(vm, descriptor));
        inherited.or_else(|| {
            self.search(vm, descriptor)
                .ok()
                .flatten()
                .filter(|_| self.is_plain())
        })
    }

    fn search(
        &'static self,
        vm: &Vm,
        descriptor: &str,
    ) -> dex_format::Result<Option<(PoolRef, ClassIdx)>> {
        for source in self.sources.read_recursive().iter() {
            let pool = match source {
                Source::Pool(pool) => Some(*pool),
                Source::Finder(find) => find(descriptor)?.map(|unit| Pool::new(vm, self, unit)),
            };
            if let Some(found) =
                pool.and_then(|pool| Some((pool, pool.unit.find_class(descriptor)?)))
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

impl Thread {
    /// The VM's side of a `java.lang.ClassLoader`; the boot loader for null.
    pub fn loader_of(&self, object: Ref) -> JResult<LoaderRef> {
        self.bind_loader(object, None)
    }

    /// The same, for a loader that is known to ask `plain_parent` and then search its own units.
    /// That counts only if the VM has not met the loader yet.
    pub fn bind_loader(&self, object: Ref, plain_parent: Option<LoaderRef>) -> JResult<LoaderRef> {
        if object.is_null() {
            return Ok(self.vm.boot_loader());
        }
        let field = self.vm.known().loader_id;
        if self.memory.get_field(object, field).int() == 0 {
            let cell = self.new_root(object)?;
            let mut loaders = self.vm.loaders.lock();
            if self.memory.get_field(object, field).int() == 0 {
                let id = loaders.len() as u32;
                loaders.push(
                    self.vm
                        .arena
                        .keep(Loader::new(id, Some(cell), plain_parent)),
                );
                self.memory.set_field(object, field, (id as i32).into());
            }
        }
        Ok(self.vm.loaders.lock()[self.memory.get_field(object, field).int() as usize])
    }

    /// The class of this descriptor as `loader` sees it; `NoClassDefFoundError` if there is none.
    pub fn load_class(&self, loader: LoaderRef, descriptor: &str) -> JResult<ClassRef> {
        self.find_class(loader, descriptor)?
            .ok_or_else(|| self.missing_class(descriptor))
    }

    /// The class of this descriptor as `loader` sees it, linked but not initialised; `None` if
    /// there is none. A loader written in Java that finds nothing throws `NoClassDefFoundError`,
    /// caused by its `ClassNotFoundException`.
    pub fn find_class(&self, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
        self.find_class_from(loader, None, descriptor)
    }

    /// The same, for a name in a pool. A class file's lambdas can be found only there.
    pub(crate) fn find_class_from(
        &self,
        loader: LoaderRef,
        own: Option<PoolRef>,
        descriptor: &str,
    ) -> JResult<Option<ClassRef>> {
        let element = descriptor.trim_start_matches('[');
        let dimensions = descriptor.len() - element.len();
        if dimensions > MAX_DIMENSIONS || (dimensions > 0 && element == "V") {
            return Ok(None);
        }
        let found = match self.find_element(loader, own, element) {
            Err(Thrown) if dimensions > 0 => Some(self.unlinked_component(loader, element)?),
            found => found?,
        };
        let Some(class) = found else { return Ok(None) };
        (0..dimensions)
            .try_fold(class, |class, _| self.array_class(class))
            .map(Some)
    }

    fn find_element(
        &self,
        loader: LoaderRef,
        own: Option<PoolRef>,
        descriptor: &str,
    ) -> JResult<Option<ClassRef>> {
        if descriptor.len() == 1 {
            return self.primitive_class(descriptor);
        }
        if let Some(class) = loader.loaded(descriptor) {
            return Ok(Some(class));
        }
        if let Some(pool) = own.filter(|pool| pool.unit.origin() == Origin::ClassFile)
            && let Some(index) = pool.unit.find_class(descriptor)
        {
            return self.define_class(pool, index).map(Some);
        }
        if !loader.is_plain() {
            return self.ask_java_loader(loader, descriptor);
        }
        if let Some(parent) = loader.plain_parent
            && let Some(class) = self.find_element(parent, None, descriptor)?
        {
            return self.admit(loader, class).map(Some);
        }
        self.find_own_class(loader, descriptor)
    }

    /// The class of this descriptor among the loader's own sources, with no delegation.
    pub fn find_own_class(&self, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
        if let Some(class) = loader.loaded(descriptor) {
            return Ok(Some(class));
        }
        let found = loader
            .search(self.vm, descriptor)
            .map_err(|error| self.malformed(error))?;
        found
            .map(|(pool, index)| self.define_class(pool, index))
            .transpose()
    }

    fn ask_java_loader(&self, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
        let signature = "(Ljava/lang/String;)Ljava/lang/Class;";
        let load = self.core_method("Ljava/lang/ClassLoader;", "loadClass", signature)?;
        let name = self.new_string(&descriptor::pretty(descriptor))?;
        let mirror =
            match self.call_virtual(load, &[loader.object(self.memory).into(), name.into()]) {
                Ok(mirror) => mirror.object(),
                Err(_) if self.is_throwing("Ljava/lang/ClassNotFoundException;") => {
                    return Err(self.throw_caused(
                        "java/lang/NoClassDefFoundError",
                        failed_resolution(descriptor),
                    ));
                }
                Err(thrown) => return Err(thrown),
            };
        if mirror.is_null() {
            let message = format!(
                "ClassLoader.loadClass returned null for {}",
                descriptor::pretty(descriptor)
            );
            return Err(self.throw("java/lang/NullPointerException", message));
        }
        let class = self.class_of_mirror(mirror);
        (class.descriptor == descriptor)
            .then(|| self.admit(loader, class))
            .transpose()
    }

    /// Throws the `NoClassDefFoundError` for a class that could not be found.
    pub fn missing_class(&self, descriptor: &str) -> Thrown {
        let name = descriptor::pretty(descriptor.trim_start_matches('['));
        let from_jdk = ["java.", "javax.", "jdk.", "sun."]
            .iter()
            .any(|prefix| name.starts_with(prefix));
        let hint = if from_jdk && self.vm.jdk.is_none() {
            ": it is not in the built-in core, and no JDK is in use; name one with --jdk PATH or JAVA_HOME"
        } else {
            ""
        };
        self.throw(
            "java/lang/ClassNotFoundException",
            format!("Didn't find class \"{name}\"{hint}"),
        );
        self.throw_caused(
            "java/lang/NoClassDefFoundError",
            failed_resolution(descriptor),
        )
    }

    /// Links a class of a pool, and records it with the pool's loader. If that already has one of
    /// the name, it wins.
    pub fn define_class(&self, pool: PoolRef, index: ClassIdx) -> JResult<ClassRef> {
        self.check_stack()?;
        let definition = pool
            .unit
            .class(index)
            .map_err(|error| self.malformed(error))?;
        let key = (pool.loader.id, definition.descriptor.into());
        let (is_circular, depth) = {
            let loading = self.loading.borrow();
            (loading.contains(&key), loading.len())
        };
        if is_circular {
            return Err(self.throw(
                "java/lang/ClassCircularityError",
                descriptor::pretty(definition.descriptor),
            ));
        }
        if depth > MAX_HIERARCHY_DEPTH {
            // The error's own classes may be unloaded, and must not run into the same limit.
            let outer = self.loading.take();
            let thrown = self.too_deep(&outer[0].1);
            self.loading.replace(outer);
            return Err(thrown);
        }
        self.loading.borrow_mut().push(key);
        let class = self.link(pool, index, &definition);
        self.loading.borrow_mut().pop();
        self.admit(pool.loader, class?)
    }

    pub(super) fn too_deep(&self, descriptor: &str) -> Thrown {
        let name = descriptor::pretty(descriptor);
        let message =
            format!("the hierarchy above {name} is deeper than the limit of {MAX_HIERARCHY_DEPTH}");
        self.throw("java/lang/LinkageError", message)
    }
}

fn failed_resolution(descriptor: &str) -> String {
    format!("Failed resolution of: {descriptor}")
}
