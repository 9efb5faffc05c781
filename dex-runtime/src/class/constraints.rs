//! Loader constraints: where code of two loaders shares a signature, its names must mean the same
//! classes to both.
//!
//! The verifier compares types by name, so without this one class could pass for another of its
//! name. Nothing is loaded to check a constraint. It is remembered, and the load that would break
//! it fails.

use dex_format::descriptor::{parameters, pretty, return_type};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{ClassRef, LoaderRef};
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
struct Group {
    loaders: Vec<u32>,
    class: Option<ClassRef>,
}

/// The constraints of a VM, by descriptor.
#[derive(Default)]
pub(crate) struct Constraints(Mutex<FxHashMap<&'static str, Vec<Group>>>);

impl Constraints {
    /// Makes two loaders agree on a name from now on, and on its meaning if that is given. Returns
    /// false if they already disagree.
    fn bind(&self, name: &'static str, loaders: [LoaderRef; 2], meaning: Option<ClassRef>) -> bool {
        let mut table = self.0.lock();
        let groups = table.entry(name).or_default();
        let is_involved = |group: &Group| {
            loaders
                .iter()
                .any(|loader| group.loaders.contains(&loader.id))
        };
        let bound = groups
            .iter()
            .filter(|group| is_involved(group))
            .filter_map(|group| group.class);
        let mut classes = bound
            .chain(loaders.iter().filter_map(|loader| loader.loaded(name)))
            .chain(meaning);
        let class = classes.next();
        if classes.any(|other| Some(other) != class) {
            return false;
        }
        let mut members: Vec<u32> = loaders.iter().map(|loader| loader.id).collect();
        members.extend(
            groups
                .extract_if(.., |group| is_involved(group))
                .flat_map(|group| group.loaders),
        );
        members.sort_unstable();
        members.dedup();
        groups.push(Group {
            loaders: members,
            class,
        });
        true
    }

    /// Records a class with a loader unless that breaks a constraint, and returns the class that
    /// got there first.
    fn admit(&self, loader: LoaderRef, class: ClassRef) -> Option<ClassRef> {
        let mut table = self.0.lock();
        let class = loader.loaded(class.descriptor).unwrap_or(class);
        let mut groups = table.get_mut(class.descriptor).into_iter().flatten();
        let group = groups.find(|group| group.loaders.contains(&loader.id));
        let agrees = group.is_none_or(|group| *group.class.get_or_insert(class) == class);
        (agrees && (class.is_library() || !IMPLIED.contains(&class.descriptor)))
            .then(|| loader.record(class))
    }
}

impl Thread {
    /// Requires the classes in a field's descriptor or a method's signature to be the same to two
    /// loaders.
    #[inline]
    pub(super) fn constrain(
        &self,
        ty: &'static str,
        user: LoaderRef,
        owner: LoaderRef,
    ) -> JResult<()> {
        // A loader that asks the boot loader first cannot disagree with it.
        if user.id == owner.id || (owner.is_boot() && user.is_plain()) {
            return Ok(());
        }
        self.constrain_each(ty, [user, owner])
    }

    fn constrain_each(&self, ty: &'static str, loaders: [LoaderRef; 2]) -> JResult<()> {
        let (signature, last) = if ty.starts_with('(') {
            (ty, return_type(ty))
        } else {
            ("()", ty)
        };
        let names = parameters(signature)
            .chain([last])
            .map(|descriptor| descriptor.trim_start_matches('['));
        let mut names = names.filter(|name| name.len() > 1 && !IMPLIED.contains(name));
        names
            .find(|name| !self.vm.constraints.bind(name, loaders, None))
            .map_or(Ok(()), |name| Err(self.disagreement(name)))
    }

    /// Records a class that a loader has defined or returned, and gives the class that got there
    /// first.
    pub(super) fn admit(&self, loader: LoaderRef, class: ClassRef) -> JResult<ClassRef> {
        self.vm
            .constraints
            .admit(loader, class)
            .ok_or_else(|| self.disagreement(class.descriptor))
    }

    /// Keeps a placeholder's name from ever meaning another class, to its own loader or to one that
    /// has used it.
    pub(super) fn reserve_name(&self, user: LoaderRef, placeholder: ClassRef) -> JResult<()> {
        let name = placeholder.descriptor;
        let is_free = self
            .vm
            .constraints
            .bind(name, [user, placeholder.loader], Some(placeholder));
        if is_free {
            Ok(())
        } else {
            Err(self.disagreement(name))
        }
    }

    fn disagreement(&self, descriptor: &str) -> Thrown {
        let message = format!(
            "loaders whose code shares the type {} have different classes for it",
            pretty(descriptor)
        );
        self.throw("java/lang/LinkageError", message)
    }
}
