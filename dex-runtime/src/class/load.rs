//! Finding a class by name, and defining it.

use dex_format::descriptor;
use dex_format::unit::{ClassIdx, Origin};

use super::{ClassRef, LoaderRef, PoolRef};
use crate::{JResult, Thread, Thrown};

/// The longest chain of supertypes that a class may have.
pub const MAX_HIERARCHY_DEPTH: usize = 256;
const MAX_DIMENSIONS: usize = 255;

const JDK_PACKAGES: [&str; 4] = ["java.", "javax.", "jdk.", "sun."];
const NO_JDK_HINT: &str = ": it is not in the built-in core, and no JDK is in use; \
                           name one with --jdk PATH or JAVA_HOME";

impl Thread {
    /// The class of this descriptor as `loader` sees it; `NoClassDefFoundError` if there is none.
    pub fn load_class(&self, loader: LoaderRef, descriptor: &str) -> JResult<ClassRef> {
        self.find_class(loader, descriptor)?
            .ok_or_else(|| self.missing_class(descriptor))
    }

    /// The same, for a name in a pool.
    pub(super) fn load_class_from(&self, pool: PoolRef, descriptor: &str) -> JResult<ClassRef> {
        let found = self.find_class_from(pool.loader, Some(pool), descriptor)?;
        found.ok_or_else(|| self.missing_class(descriptor))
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
        let Some(mut class) = found else {
            return Ok(None);
        };
        for _ in 0..dimensions {
            class = self.array_class(class)?;
        }
        Ok(Some(class))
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
        if let Some(pool) = own
            && pool.unit.origin() == Origin::ClassFile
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
        let found = loader.search(self.vm, descriptor);
        match found.map_err(|error| self.malformed(error))? {
            Some((pool, index)) => self.define_class(pool, index).map(Some),
            None => Ok(None),
        }
    }

    fn ask_java_loader(&self, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
        let signature = "(Ljava/lang/String;)Ljava/lang/Class;";
        let load = self.core_method("Ljava/lang/ClassLoader;", "loadClass", signature)?;
        let name = self.new_string(&descriptor::pretty(descriptor))?;
        let args = [loader.object(self.memory).into(), name.into()];
        let mirror = match self.call_virtual(load, &args) {
            Ok(mirror) => mirror.object(),
            Err(_) if self.is_throwing("Ljava/lang/ClassNotFoundException;") => {
                return Err(self.failed_resolution(descriptor));
            }
            Err(thrown) => return Err(thrown),
        };
        if mirror.is_null() {
            let name = descriptor::pretty(descriptor);
            let message = format!("ClassLoader.loadClass returned null for {name}");
            return Err(self.throw("java/lang/NullPointerException", message));
        }
        let class = self.class_of_mirror(mirror);
        if class.descriptor != descriptor {
            return Ok(None);
        }
        self.admit(loader, class).map(Some)
    }

    /// Throws the `NoClassDefFoundError` for a class that could not be found.
    pub fn missing_class(&self, descriptor: &str) -> Thrown {
        let name = descriptor::pretty(descriptor.trim_start_matches('['));
        let is_from_jdk = JDK_PACKAGES.iter().any(|prefix| name.starts_with(prefix));
        let mut message = format!("Didn't find class \"{name}\"");
        if is_from_jdk && self.vm.jdk.is_none() {
            message += NO_JDK_HINT;
        }
        self.throw("java/lang/ClassNotFoundException", message);
        self.failed_resolution(descriptor)
    }

    /// Throws the `NoClassDefFoundError` that the pending exception causes.
    fn failed_resolution(&self, descriptor: &str) -> Thrown {
        let message = format!("Failed resolution of: {descriptor}");
        self.throw_caused("java/lang/NoClassDefFoundError", message)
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
        if self.loading.borrow().contains(&key) {
            let name = descriptor::pretty(definition.descriptor);
            return Err(self.throw("java/lang/ClassCircularityError", name));
        }
        if self.loading.borrow().len() > MAX_HIERARCHY_DEPTH {
            // The error's own classes may be unloaded, and must not run into the same limit.
            let outer = self.loading.take();
            let (_, outermost) = &outer[0];
            let thrown = self.too_deep(outermost);
            self.loading.replace(outer);
            return Err(thrown);
        }
        self.loading.borrow_mut().push(key);
        let class = self.link(pool, index, &definition);
        self.loading.borrow_mut().pop();
        // No lock is held while linking, so threads may each link the class. The first to be
        // admitted is the one that all use.
        self.admit(pool.loader, class?)
    }

    pub(super) fn too_deep(&self, descriptor: &str) -> Thrown {
        let name = descriptor::pretty(descriptor);
        let message =
            format!("the hierarchy above {name} is deeper than the limit of {MAX_HIERARCHY_DEPTH}");
        self.throw("java/lang/LinkageError", message)
    }
}
