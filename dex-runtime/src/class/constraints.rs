//! Loader constraints: where code of two loaders shares a signature, its names must mean the same
//! classes to both.
//!
//! The verifier compares types by name, so without this one class could pass for another of its
//! name. Nothing is loaded to check a constraint. It is remembered, and the load that would break
//! it fails.

use dex_format::descriptor::{parameters, pretty, return_type};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{ClassRef, LoaderRef, platform};
use crate::execution::throw;
use crate::{JResult, Thread, Thrown};

/// The types that instructions give or need without naming them. They are the boot loader's to
/// every loader.
const IMPLIED: [&str; 7] = [
    "Ljava/lang/Object;",
    "Ljava/lang/String;",
    "Ljava/lang/Class;",
    "Ljava/lang/Throwable;",
    "Ljava/lang/invoke/MethodHandle;",
    "Ljava/lang/invoke/MethodType;",
    "Ljava/lang/invoke/VarHandle;",
];

/// Loaders that must agree on one name, and the class if any of them has loaded it.
struct LoaderGroup {
    loaders: Vec<u32>,
    class: Option<ClassRef>,
}

impl LoaderGroup {
    fn has(&self, loader: LoaderRef) -> bool {
        self.loaders.contains(&loader.id)
    }
}

/// The constraints of a VM, by descriptor. No loader is in two groups of one descriptor.
#[derive(Default)]
pub(crate) struct Constraints(Mutex<FxHashMap<&'static str, Vec<LoaderGroup>>>);

impl Constraints {
    /// Makes two loaders agree on a name from now on, and on its meaning if that is given. Returns
    /// false if they already disagree.
    fn bind(&self, name: &'static str, loaders: [LoaderRef; 2], meaning: Option<ClassRef>) -> bool {
        let mut table = self.0.lock();
        let groups = table.entry(name).or_default();
        let is_involved = |group: &LoaderGroup| loaders.iter().any(|loader| group.has(loader));

        let involved = groups.iter().filter(|group| is_involved(group));
        let bound = involved.filter_map(|group| group.class);
        let loaded = loaders.iter().filter_map(|loader| loader.loaded(name));
        let mut meanings = bound.chain(loaded).chain(meaning);
        let class = meanings.next();
        if meanings.any(|other| Some(other) != class) {
            return false;
        }

        let mut members: Vec<u32> = loaders.iter().map(|loader| loader.id).collect();
        for merged in groups.extract_if(.., |group| is_involved(group)) {
            members.extend(merged.loaders);
        }
        members.sort_unstable();
        members.dedup();
        groups.push(LoaderGroup {
            loaders: members,
            class,
        });
        true
    }

    /// Records a class with a loader unless that breaks a constraint, and returns the class that
    /// got there first.
    fn admit(&self, loader: LoaderRef, class: ClassRef) -> Option<ClassRef> {
        // The lock is held until the class is recorded, so that `bind` sees both steps or neither.
        let mut table = self.0.lock();
        let class = loader.loaded(class.descriptor).unwrap_or(class);
        if let Some(groups) = table.get_mut(class.descriptor)
            && let Some(group) = groups.iter_mut().find(|group| group.has(loader))
        {
            let agreed = *group.class.get_or_insert(class);
            if agreed != class {
                return None;
            }
        }
        let is_impostor = !class.is_library() && IMPLIED.contains(&class.descriptor);
        if is_impostor {
            return None;
        }
        Some(loader.record(class))
    }
}

/// Requires the classes in a field's descriptor or a method's signature to be the same to two
/// loaders.
#[inline]
pub(super) fn impose(
    thread: &Thread,
    ty: &'static str,
    user: LoaderRef,
    owner: LoaderRef,
) -> JResult<()> {
    if user.id == owner.id {
        return Ok(());
    }
    impose_on_each(thread, ty, [user, owner])
}

fn impose_on_each(thread: &Thread, ty: &'static str, loaders: [LoaderRef; 2]) -> JResult<()> {
    let [user, owner] = loaders;
    // A loader that asks the boot loader first can disagree with it only about what Android lacks.
    let asks_owner_first = owner.is_boot() && user.is_plain();
    let is_method = ty.starts_with('(');
    let signature = if is_method { ty } else { "()" };
    let result = if is_method { return_type(ty) } else { ty };
    for descriptor in parameters(signature).chain([result]) {
        let name = descriptor.trim_start_matches('[');
        if name.len() == 1 || IMPLIED.contains(&name) {
            continue;
        }
        let may_differ = !asks_owner_first || platform::android_lacks(name);
        if may_differ && !thread.vm.constraints.bind(name, loaders, None) {
            return Err(disagreement(thread, name));
        }
    }
    Ok(())
}

/// Records a class that a loader has defined or returned, and gives the class that got there
/// first.
pub(super) fn admit(thread: &Thread, loader: LoaderRef, class: ClassRef) -> JResult<ClassRef> {
    let admitted = thread.vm.constraints.admit(loader, class);
    admitted.ok_or_else(|| disagreement(thread, class.descriptor))
}

/// Keeps a placeholder's name from ever meaning another class, to its own loader or to one that
/// has used it.
pub(super) fn reserve_name(thread: &Thread, user: LoaderRef, placeholder: ClassRef) -> JResult<()> {
    let name = placeholder.descriptor;
    let loaders = [user, placeholder.loader];
    if !thread.vm.constraints.bind(name, loaders, Some(placeholder)) {
        return Err(disagreement(thread, name));
    }
    Ok(())
}

fn disagreement(thread: &Thread, descriptor: &str) -> Thrown {
    let message = format!(
        "loaders whose code shares the type {} have different classes for it",
        pretty(descriptor)
    );
    throw::new(thread, "java/lang/LinkageError", message)
}
