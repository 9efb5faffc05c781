//! Finding a class by name, and defining it.

use dex_format::descriptor;
use dex_format::unit::{ClassIdx, Origin};

use super::{
    ClassRef, LoaderRef, MethodRef, PoolRef, constraints, init, link, mirror, platform, unlinked,
};
use crate::execution::{call, throw};
use crate::object::strings;
use crate::{JResult, Thread, Thrown};

/// The longest chain of supertypes that a class may have.
pub const MAX_HIERARCHY_DEPTH: usize = 256;
const MAX_DIMENSIONS: usize = 255;

const JDK_PACKAGES: [&str; 4] = ["java.", "javax.", "jdk.", "sun."];
const NO_JDK_HINT: &str = ": it is not in the built-in core, and no JDK is in use; \
                           name one with --jdk PATH or JAVA_HOME";

/// The class of this descriptor as `loader` sees it; `NoClassDefFoundError` if there is none.
pub fn class(thread: &Thread, loader: LoaderRef, descriptor: &str) -> JResult<ClassRef> {
    find(thread, loader, descriptor)?.ok_or_else(|| missing_class(thread, descriptor))
}

/// The same, for a name in a pool.
pub(super) fn class_from(thread: &Thread, pool: PoolRef, descriptor: &str) -> JResult<ClassRef> {
    let found = find_from(thread, pool.loader, Some(pool), descriptor)?;
    found.ok_or_else(|| missing_class(thread, descriptor))
}

/// A method of a library class, which is loaded and initialised, so objects may move.
pub fn core_method(
    thread: &Thread,
    class: &str,
    name: &str,
    signature: &str,
) -> JResult<MethodRef> {
    let class = self::class(thread, thread.vm.boot_loader(), class)?;
    init::ensure_initialised(thread, class)?;
    class.find_method(name, signature).ok_or_else(|| {
        let message = format!("{class}->{name}{signature}");
        throw::new(thread, "java/lang/NoSuchMethodError", message)
    })
}

/// The class of this descriptor as `loader` sees it, linked but not initialised; `None` if
/// there is none. A loader written in Java that finds nothing throws `NoClassDefFoundError`,
/// caused by its `ClassNotFoundException`.
pub fn find(thread: &Thread, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
    find_from(thread, loader, None, descriptor)
}

/// The same, for a name in a pool. A class file's lambdas can be found only there.
pub(crate) fn find_from(
    thread: &Thread,
    loader: LoaderRef,
    own: Option<PoolRef>,
    descriptor: &str,
) -> JResult<Option<ClassRef>> {
    let element = descriptor.trim_start_matches('[');
    let dimensions = descriptor.len() - element.len();
    if dimensions > MAX_DIMENSIONS || (dimensions > 0 && element == "V") {
        return Ok(None);
    }
    let found = match find_element(thread, loader, own, element) {
        Err(Thrown) if dimensions > 0 => Some(unlinked::component(thread, loader, element)?),
        found => found?,
    };
    let Some(mut class) = found else {
        return Ok(None);
    };
    for _ in 0..dimensions {
        class = link::array_class(thread, class)?;
    }
    Ok(Some(class))
}

fn find_element(
    thread: &Thread,
    loader: LoaderRef,
    own: Option<PoolRef>,
    descriptor: &str,
) -> JResult<Option<ClassRef>> {
    if descriptor.len() == 1 {
        return link::primitive_class(thread, descriptor);
    }
    if let Some(class) = own.and_then(|pool| pool.given_class(descriptor)) {
        return Ok(Some(class));
    }
    if let Some(class) = loader.loaded(descriptor) {
        return Ok(Some(class));
    }
    if let Some(pool) = own
        && pool.unit.origin() == Origin::ClassFile
        && let Some(index) = pool.unit.find_class(descriptor)
    {
        return define(thread, pool, index).map(Some);
    }
    if !loader.is_plain() {
        return ask_java_loader(thread, loader, descriptor);
    }
    if let Some(parent) = loader.plain_parent
        && let Some(class) = find_element(thread, parent, None, descriptor)?
    {
        let class = prefer_own(thread, loader, class)?;
        return constraints::admit(thread, loader, class).map(Some);
    }
    find_own(thread, loader, descriptor)
}

/// What a loader means by the name of a class that its parent has found. That is the same class,
/// unless it is the JDK's, Android lacks it, and the loader's own DEX files define one.
pub(crate) fn prefer_own(thread: &Thread, loader: LoaderRef, found: ClassRef) -> JResult<ClassRef> {
    let is_class_file = |pool: PoolRef| pool.unit.origin() == Origin::ClassFile;
    let is_from_jdk = found.is_library()
        && found
            .definition
            .is_some_and(|(pool, _)| is_class_file(pool));
    if !is_from_jdk || !platform::android_lacks(found.descriptor) {
        return Ok(found);
    }
    if let Some(known) = loader.loaded(found.descriptor) {
        return Ok(known);
    }
    for pool in loader.pools() {
        if !is_class_file(pool)
            && let Some(index) = pool.unit.find_class(found.descriptor)
        {
            return define(thread, pool, index);
        }
    }
    Ok(found)
}

/// The class of this descriptor among the loader's own sources, with no delegation.
pub fn find_own(thread: &Thread, loader: LoaderRef, descriptor: &str) -> JResult<Option<ClassRef>> {
    if let Some(class) = loader.loaded(descriptor) {
        return Ok(Some(class));
    }
    let found = loader.search(thread.vm, descriptor);
    match found.map_err(|error| throw::malformed(thread, error))? {
        Some((pool, index)) => define(thread, pool, index).map(Some),
        None => Ok(None),
    }
}

fn ask_java_loader(
    thread: &Thread,
    loader: LoaderRef,
    descriptor: &str,
) -> JResult<Option<ClassRef>> {
    let signature = "(Ljava/lang/String;)Ljava/lang/Class;";
    let load = core_method(thread, "Ljava/lang/ClassLoader;", "loadClass", signature)?;
    let name = strings::new(thread, &descriptor::pretty(descriptor))?;
    let args = [loader.object(thread.memory).into(), name.into()];
    let mirror = match call::virtual_method(thread, load, &args) {
        Ok(mirror) => mirror.object(),
        Err(_) if thread.is_throwing("Ljava/lang/ClassNotFoundException;") => {
            return Err(failed_resolution(thread, descriptor));
        }
        Err(thrown) => return Err(thrown),
    };
    if mirror.is_null() {
        let name = descriptor::pretty(descriptor);
        let message = format!("ClassLoader.loadClass returned null for {name}");
        let thrown = throw::new(thread, "java/lang/NullPointerException", message);
        return Err(thrown);
    }
    let class = mirror::class_of(thread, mirror);
    if class.descriptor != descriptor {
        return Ok(None);
    }
    constraints::admit(thread, loader, class).map(Some)
}

/// Throws the `NoClassDefFoundError` for a class that could not be found.
pub fn missing_class(thread: &Thread, descriptor: &str) -> Thrown {
    let name = descriptor::pretty(descriptor.trim_start_matches('['));
    let is_from_jdk = JDK_PACKAGES.iter().any(|prefix| name.starts_with(prefix));
    let mut message = format!("Didn't find class \"{name}\"");
    if is_from_jdk && thread.vm.jdk.is_none() {
        message += NO_JDK_HINT;
    }
    if let Some(jdk) = &thread.vm.jdk
        && let Some(cause) = jdk.explain_missing_class(&name)
    {
        message += &format!(": {cause}");
    }
    throw::new(thread, "java/lang/ClassNotFoundException", message);
    failed_resolution(thread, descriptor)
}

/// Throws the `NoClassDefFoundError` that the pending exception causes.
fn failed_resolution(thread: &Thread, descriptor: &str) -> Thrown {
    let message = format!("Failed resolution of: {descriptor}");
    throw::caused(thread, "java/lang/NoClassDefFoundError", message)
}

/// Links a class of a pool, and records it with the pool's loader. If that already has one of
/// the name, it wins.
pub fn define(thread: &Thread, pool: PoolRef, index: ClassIdx) -> JResult<ClassRef> {
    thread.check_stack()?;
    let mut definition = pool
        .unit
        .class(index)
        .map_err(|error| throw::malformed(thread, error))?;
    thread.vm.additions.apply(pool.loader, &mut definition);
    let key = (pool.loader.id, definition.descriptor.into());
    if thread.loading.borrow().contains(&key) {
        let name = descriptor::pretty(definition.descriptor);
        return Err(throw::new(thread, "java/lang/ClassCircularityError", name));
    }
    if thread.loading.borrow().len() > MAX_HIERARCHY_DEPTH {
        // The error's own classes may be unloaded, and must not run into the same limit.
        let outer = thread.loading.take();
        let (_, outermost) = &outer[0];
        let thrown = too_deep(thread, outermost);
        thread.loading.replace(outer);
        return Err(thrown);
    }
    thread.loading.borrow_mut().push(key);
    let class = link::class(thread, pool, index, &definition);
    thread.loading.borrow_mut().pop();
    // No lock is held while linking, so threads may each link the class. The first to be
    // admitted is the one that all use.
    constraints::admit(thread, pool.loader, class?)
}

pub(super) fn too_deep(thread: &Thread, descriptor: &str) -> Thrown {
    let name = descriptor::pretty(descriptor);
    let message =
        format!("the hierarchy above {name} is deeper than the limit of {MAX_HIERARCHY_DEPTH}");
    throw::new(thread, "java/lang/LinkageError", message)
}
