//! Resolution: from an index in a pool to a class, field or call target, with ART's checks and
//! errors.
//!
//! Each `resolve_*` may load classes and throw. Each `resolved_*` gives the same answer if that
//! needs neither, so that the compiler can ask from a thread that runs no Java code.

use dex_format::descriptor::pretty;
use dex_format::ir::InvokeKind;
use dex_format::unit::{FieldIdx, MethodIdx, Origin, TypeIdx, flags};

use super::dispatch::Unselected;
use super::{Class, ClassRef, FieldRef, Method, MethodRef, PoolRef, Target};
use crate::{JResult, Thread, Thrown};

const INCOMPATIBLE: &str = "java/lang/IncompatibleClassChangeError";
const ILLEGAL_ACCESS: &str = "java/lang/IllegalAccessError";
const NO_METHOD: &str = "java/lang/NoSuchMethodError";

/// The class and message of the error that a use of a member raises.
struct Refusal(&'static str, String);

fn kind_name(kind: InvokeKind) -> &'static str {
    match kind {
        InvokeKind::Virtual => "virtual",
        InvokeKind::Super => "super",
        InvokeKind::Direct => "direct",
        InvokeKind::Static => "static",
        InvokeKind::Interface => "interface",
    }
}

impl Class {
    /// The field that a reference through this class means.
    pub fn find_field(&'static self, name: &str, descriptor: &str) -> Option<FieldRef> {
        let declared = |class: ClassRef| {
            class
                .fields
                .iter()
                .find(|field| field.name == name && field.descriptor == descriptor)
        };
        self.ancestry().find_map(|class| {
            let inherited = class
                .superclass
                .map_or(0, |parent| parent.all_interfaces.len());
            declared(class).or_else(|| {
                let own = class
                    .interfaces
                    .iter()
                    .filter(|_| class.all_interfaces.len() > inherited);
                own.flat_map(|direct| {
                    [direct]
                        .into_iter()
                        .chain(direct.all_interfaces.iter().rev())
                })
                .find_map(|i| declared(i))
            })
        })
    }

    /// The method that a reference through this class means.
    pub fn find_method(&'static self, name: &str, signature: &str) -> Option<MethodRef> {
        if name.starts_with('<') {
            return self.declared_method(name, signature);
        }
        let declared = |class: ClassRef| class.declared_method(name, signature);
        let is_visible = |method: &MethodRef| {
            !self.is_interface() || method.class() == self || method.flags & flags::PUBLIC != 0
        };
        self.ancestry()
            .filter_map(declared)
            .find(is_visible)
            .or_else(|| {
                // A conflict is an error only for a receiver that does not settle it.
                self.inherited_from_interfaces(name, signature)
                    .unwrap_or_else(|_| {
                        self.all_interfaces
                            .iter()
                            .rev()
                            .filter_map(|interface| declared(interface))
                            .find(|m| m.is_virtual())
                    })
            })
    }
}

/// Resolution as seen from the code of one method.
impl Method {
    /// The class at `index`, if it is loaded and this method may use it.
    pub fn resolved_type(&self, index: TypeIdx) -> Option<ClassRef> {
        self.pool()
            .types
            .get(index.index())?
            .get()
            .filter(|class| self.class().can_access(class))
    }

    /// The field at `index`, if it is resolved and this method may use it so.
    pub fn resolved_field(
        &self,
        index: FieldIdx,
        is_static: bool,
        writes: bool,
    ) -> Option<FieldRef> {
        let pool = self.pool();
        let field = pool.fields.get(index.index())?.get()?;
        pool.field_classes[index.index()]
            .get()
            .filter(|class| self.class().can_access(class))?;
        self.check_field(field, is_static, writes)
            .ok()
            .map(|()| field)
    }

    /// The target of a call, if it is resolved and this method may make it.
    pub fn resolved_call(&self, index: MethodIdx, kind: InvokeKind) -> Option<Target> {
        let pool = self.pool();
        let method = pool.methods.get(index.index())?.get()?;
        self.check_call(
            self.resolved_type(pool.unit.method(index).ok()?.class)?,
            method,
            kind,
        )
        .ok()
    }

    fn check_field(&self, field: FieldRef, is_static: bool, writes: bool) -> Result<(), Refusal> {
        let (user, name) = (self.class(), || field.pretty_name());
        if !user.can_access_member(field.class(), field.flags) {
            return Err(Refusal(
                ILLEGAL_ACCESS,
                format!(
                    "Field '{}' is inaccessible to class '{}'",
                    name(),
                    user.pretty_name()
                ),
            ));
        }
        if field.is_static() != is_static {
            let (wanted, found) = if is_static {
                ("static", "instance")
            } else {
                ("instance", "static")
            };
            return Err(Refusal(
                INCOMPATIBLE,
                format!(
                    "Expected '{}' to be a {wanted} field rather than a {found} field",
                    name()
                ),
            ));
        }
        if writes && field.is_final() && field.class() != user {
            let message = format!(
                "Final field '{}' cannot be written to by method '{}'",
                name(),
                self.pretty_name()
            );
            return Err(Refusal(ILLEGAL_ACCESS, message));
        }
        Ok(())
    }

    fn check_call(
        &self,
        named: ClassRef,
        method: MethodRef,
        kind: InvokeKind,
    ) -> Result<Target, Refusal> {
        let (user, name) = (self.class(), || method.pretty_name());
        // Arrays have a public `clone`, although the method is `Object`'s.
        let clones_array = named.is_array() && method.name == "clone";
        if !user.can_access_member(method.class(), method.flags) && !clones_array {
            return Err(Refusal(
                ILLEGAL_ACCESS,
                format!(
                    "Method '{}' is inaccessible to class '{}'",
                    name(),
                    user.pretty_name()
                ),
            ));
        }
        let from_class_file = self.pool().unit.origin() == Origin::ClassFile;
        let found = match () {
            () if method.is_static() => InvokeKind::Static,
            () if !method.is_virtual() => InvokeKind::Direct,
            () if named.is_interface() => InvokeKind::Interface,
            () => InvokeKind::Virtual,
        };
        match (kind, found) {
            _ if kind == found => Ok(self.plain_target(named, method)),
            (InvokeKind::Super, InvokeKind::Virtual | InvokeKind::Interface) => {
                self.super_target(named, method)
            }
            (
                InvokeKind::Virtual | InvokeKind::Interface | InvokeKind::Super,
                InvokeKind::Direct,
            )
            | (InvokeKind::Direct, InvokeKind::Virtual | InvokeKind::Interface)
                if from_class_file && !method.is_constructor() =>
            {
                Ok(Target::Direct(method))
            }
            _ => {
                let (wanted, found) = (kind_name(kind), kind_name(found));
                let message = format!(
                    "The method '{}' was expected to be of type {wanted} but instead was found to be of type {found}",
                    name()
                );
                Err(Refusal(INCOMPATIBLE, message))
            }
        }
    }

    fn plain_target(&self, named: ClassRef, method: MethodRef) -> Target {
        let target = Target::of(method);
        if named.is_exact() {
            target.select(named).map_or(target, Target::Direct)
        } else {
            target
        }
    }

    fn super_target(&self, named: ClassRef, method: MethodRef) -> Result<Target, Refusal> {
        let user = self.class();
        let missing = || {
            Refusal(
                NO_METHOD,
                no_method(InvokeKind::Super, named, method.name, method.signature),
            )
        };
        if !user.is_subtype_of(named) {
            if !named.is_interface() {
                return Err(missing());
            }
            let (user, named, method) = (
                user.pretty_name(),
                named.pretty_name(),
                method.pretty_name(),
            );
            let message = format!(
                "Class '{user}' does not implement interface '{named}' in call to '{method}'"
            );
            return Err(Refusal(INCOMPATIBLE, message));
        }
        let start = if named.is_interface() {
            named
        } else {
            user.superclass.ok_or_else(missing)?
        };
        // The call may name the caller's own class, and so resolve to the very method that
        // overrides its target.
        let method = if method.class() == user && !user.is_interface() {
            let inherited = start.find_method(method.name, method.signature);
            let is_overridden =
                |other: &MethodRef| other.slot == method.slot || other.class().is_interface();
            inherited
                .filter(|other| other.is_virtual())
                .filter(is_overridden)
                .ok_or_else(missing)?
        } else {
            method
        };
        if !method.class().is_interface() {
            let found = if named.is_interface() {
                Some(method)
            } else {
                Target::of(method).select(start)
            };
            return found
                .filter(|found| start.is_subtype_of(found.class()))
                .map(Target::Direct)
                .ok_or_else(missing);
        }
        let declared = |class: ClassRef| class.declared_method(method.name, method.signature);
        if let Some(found) = start
            .ancestry()
            .filter_map(declared)
            .find(|method| method.is_virtual())
        {
            return Ok(Target::Direct(found));
        }
        match start.inherited_from_interfaces(method.name, method.signature) {
            Ok(found) => found.map(Target::Direct).ok_or_else(missing),
            Err(Unselected::Conflict | Unselected::NotImplemented | Unselected::NotPublic(_)) => {
                Err(Refusal(
                    INCOMPATIBLE,
                    format!(
                        "Conflicting default method implementations {}",
                        method.pretty_name()
                    ),
                ))
            }
        }
    }
}

fn no_method(kind: InvokeKind, class: ClassRef, name: &str, signature: &str) -> String {
    format!(
        "No {} method {name}{signature} in class {class} or its super classes",
        kind_name(kind)
    )
}

impl Thread {
    fn refuse(&self, Refusal(class, message): Refusal) -> Thrown {
        self.throw(class, message)
    }

    /// The class at `index` of a pool, with no check of access.
    pub fn pool_type(&self, pool: PoolRef, index: TypeIdx) -> JResult<ClassRef> {
        if let Some(class) = pool.types.get(index.index()).and_then(|slot| slot.get()) {
            return Ok(class);
        }
        let descriptor = pool
            .unit
            .type_descriptor(index)
            .map_err(|error| self.malformed(error))?;
        let found = self.find_class_from(pool.loader, Some(pool), descriptor)?;
        let class = found.ok_or_else(|| self.missing_class(descriptor))?;
        pool.types[index.index()].set(class);
        Ok(class)
    }

    /// The class that `user`'s code names at `index`.
    pub fn resolve_type(&self, user: MethodRef, index: TypeIdx) -> JResult<ClassRef> {
        let class = self.pool_type(user.pool(), index)?;
        if !user.class().can_access(class) {
            let (user, class) = (user.class().pretty_name(), class.pretty_name());
            return Err(self.throw(
                ILLEGAL_ACCESS,
                format!("Illegal class access: '{user}' attempting to access '{class}'"),
            ));
        }
        Ok(class)
    }

    /// The field that `user`'s code names at `index`. Its class is not initialised.
    pub fn resolve_field(
        &self,
        user: MethodRef,
        index: FieldIdx,
        is_static: bool,
        writes: bool,
    ) -> JResult<FieldRef> {
        if let Some(field) = user.resolved_field(index, is_static, writes) {
            return Ok(field);
        }
        let pool = user.pool();
        let named = pool
            .unit
            .field(index)
            .map_err(|error| self.malformed(error))?;
        let class = self.resolve_type(user, named.class)?;
        let slot = &pool.fields[index.index()];
        let Some(field) = slot
            .get()
            .or_else(|| class.find_field(named.name, named.descriptor))
        else {
            let (kind, name, ty) = (
                if is_static { "static" } else { "instance" },
                named.name,
                named.descriptor,
            );
            let message =
                format!("No {kind} field {name} of type {ty} in class {class} or its superclasses");
            return Err(self.throw("java/lang/NoSuchFieldError", message));
        };
        self.constrain(field.descriptor, pool.loader, field.class().loader)?;
        pool.field_classes[index.index()].set(class);
        slot.set(field);
        user.check_field(field, is_static, writes)
            .map_err(|refusal| self.refuse(refusal))?;
        Ok(field)
    }

    /// The target of a call that `user`'s code makes. A static method's class is not initialised.
    pub fn resolve_call(
        &self,
        user: MethodRef,
        index: MethodIdx,
        kind: InvokeKind,
    ) -> JResult<Target> {
        let pool = user.pool();
        let named = pool
            .unit
            .method(index)
            .map_err(|error| self.malformed(error))?;
        let class = self.resolve_type(user, named.class)?;
        let (wanted, found) = if class.is_interface() {
            ("class", "interface")
        } else {
            ("interface", "class")
        };
        if kind
            == if class.is_interface() {
                InvokeKind::Virtual
            } else {
                InvokeKind::Interface
            }
        {
            let message = format!(
                "Found {found} {}, but {wanted} was expected",
                pretty(class.descriptor)
            );
            return Err(self.throw(INCOMPATIBLE, message));
        }
        let slot = &pool.methods[index.index()];
        // ART lets an application's class inherit a constructor that it does not declare.
        let inherited = || {
            let ancestors = class
                .ancestry()
                .filter(|_| named.name == "<init>" && !class.is_library());
            ancestors
                .filter_map(|ancestor| ancestor.declared_method(named.name, named.signature))
                .next()
        };
        let Some(method) = slot
            .get()
            .or_else(|| class.find_method(named.name, named.signature))
            .or_else(inherited)
        else {
            return Err(self.throw(
                NO_METHOD,
                no_method(kind, class, named.name, named.signature),
            ));
        };
        self.constrain(method.signature, pool.loader, method.class().loader)?;
        slot.set(method);
        let target = user
            .check_call(class, method, kind)
            .map_err(|refusal| self.refuse(refusal))?;
        if kind == InvokeKind::Super {
            self.constrain(
                method.signature,
                pool.loader,
                target.method().class().loader,
            )?;
        }
        Ok(target)
    }
}
