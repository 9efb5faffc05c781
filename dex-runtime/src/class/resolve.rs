//! Resolution: from an index in a pool to a string, class or field, with ART's checks and errors.
//! Calls are resolved in the same way, in `calls`.
//!
//! Each function here may load classes and throw. Each `Method::resolved_*` gives the same answer
//! if that needs neither, so that the compiler can ask from a thread that runs no Java code.

mod ahead;
mod calls;

use dex_format::unit::{FieldIdx, StringIdx, TypeIdx};

pub use self::ahead::ahead;
pub use self::calls::call;
pub(crate) use self::calls::kind_name;
use super::{Class, ClassRef, FieldRef, Method, MethodRef, PoolRef, constraints, init, load};
use crate::execution::throw;
use crate::heap::RootCell;
use crate::object::strings;
use crate::{JResult, Thread, Thrown};

/// The error that a use of a member raises.
enum LinkageFault {
    IllegalAccess(String),
    Incompatible(String),
    NoSuchField(String),
    NoSuchMethod(String),
}

impl LinkageFault {
    fn throw(self, thread: &Thread) -> Thrown {
        let (class, message) = match self {
            LinkageFault::IllegalAccess(message) => ("java/lang/IllegalAccessError", message),
            LinkageFault::Incompatible(message) => {
                ("java/lang/IncompatibleClassChangeError", message)
            }
            LinkageFault::NoSuchField(message) => ("java/lang/NoSuchFieldError", message),
            LinkageFault::NoSuchMethod(message) => ("java/lang/NoSuchMethodError", message),
        };
        throw::new(thread, class, message)
    }
}

fn field_kind(is_static: bool) -> &'static str {
    if is_static { "static" } else { "instance" }
}

impl Class {
    /// The field that a reference through this class means.
    pub fn find_field(&'static self, name: &str, descriptor: &str) -> Option<FieldRef> {
        let declared = |class: ClassRef| {
            let mut fields = class.fields.iter();
            fields.find(|field| field.name == name && field.descriptor == descriptor)
        };
        for class in self.ancestry() {
            if let Some(field) = declared(class) {
                return Some(field);
            }
            if class.added_interfaces().is_empty() {
                continue;
            }
            for &named in &class.interfaces {
                let extended = named.all_interfaces.iter().copied().rev();
                let found = std::iter::once(named).chain(extended).find_map(declared);
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// The class that declares what a reference through this class means. `ty` is a field's
    /// descriptor or a method's signature.
    pub fn declarer_of(&'static self, name: &str, ty: &str) -> Option<ClassRef> {
        if ty.starts_with('(') {
            Some(self.find_method(name, ty)?.class())
        } else {
            Some(self.find_field(name, ty)?.class())
        }
    }
}

/// Resolution as seen from the code of one method.
impl Method {
    /// Whoever asked for an accessor has checked access for it.
    fn may_name(&self, class: ClassRef) -> bool {
        self.class().can_access(class) || self.class().is_accessor()
    }

    fn may_use(&self, owner: ClassRef, member_flags: u32) -> bool {
        self.class().can_access_member(owner, member_flags) || self.class().is_accessor()
    }

    /// The class at `index`, if it is loaded and this method may use it.
    pub fn resolved_type(&self, index: TypeIdx) -> Option<ClassRef> {
        let class = self.pool().types.get(index.index())?.get()?;
        self.may_name(class).then_some(class)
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
        let named = pool.field_classes[index.index()].get()?;
        let is_allowed = self.may_name(named) && self.check_field(field, is_static, writes).is_ok();
        is_allowed.then_some(field)
    }

    fn check_field(
        &self,
        field: FieldRef,
        is_static: bool,
        writes: bool,
    ) -> Result<(), LinkageFault> {
        let user = self.class();
        if !self.may_use(field.class(), field.flags) {
            let message = format!(
                "Field '{}' is inaccessible to class '{}'",
                field.pretty_name(),
                user.pretty_name()
            );
            return Err(LinkageFault::IllegalAccess(message));
        }
        if field.is_static() != is_static {
            let message = format!(
                "Expected '{}' to be a {} field rather than a {} field",
                field.pretty_name(),
                field_kind(is_static),
                field_kind(field.is_static())
            );
            return Err(LinkageFault::Incompatible(message));
        }
        let may_write_final = field.class() == user || self.glue.is_some() || user.is_accessor();
        if writes && field.is_final() && !may_write_final {
            let message = format!(
                "Final field '{}' cannot be written to by method '{}'",
                field.pretty_name(),
                self.pretty_name()
            );
            return Err(LinkageFault::IllegalAccess(message));
        }
        Ok(())
    }
}

/// The cell that holds a string constant, which is interned and stays alive.
pub fn string(thread: &Thread, pool: PoolRef, index: StringIdx) -> JResult<RootCell> {
    if let Some(cell) = pool.resolved_string(thread.memory, index) {
        return Ok(cell);
    }
    let units = pool
        .unit
        .string(index)
        .map_err(|error| throw::malformed(thread, error))?;
    let cell = pool
        .string_cell(thread.vm, index)
        .ok_or_else(|| throw::out_of_fixed_room(thread))?;
    let string = strings::from_utf16(thread, &units)?;
    cell.set(thread.memory, strings::intern(thread, string));
    Ok(cell)
}

/// The class at `index` of a pool, with no check of access.
pub fn pool_class(thread: &Thread, pool: PoolRef, index: TypeIdx) -> JResult<ClassRef> {
    if let Some(class) = pool.types.get(index.index()).and_then(|slot| slot.get()) {
        return Ok(class);
    }
    let descriptor = pool
        .unit
        .type_descriptor(index)
        .map_err(|error| throw::malformed(thread, error))?;
    let class = load::class_from(thread, pool, descriptor)?;
    pool.types[index.index()].set(class);
    Ok(class)
}

/// The class that `user`'s code names at `index`.
pub fn class(thread: &Thread, user: MethodRef, index: TypeIdx) -> JResult<ClassRef> {
    let class = pool_class(thread, user.pool(), index)?;
    if !user.may_name(class) {
        let user = user.class().pretty_name();
        let class = class.pretty_name();
        let message = format!("Illegal class access: '{user}' attempting to access '{class}'");
        return Err(LinkageFault::IllegalAccess(message).throw(thread));
    }
    Ok(class)
}

/// The class of a `new-instance`, initialised and checked to have instances.
pub fn instantiable_class(thread: &Thread, user: MethodRef, index: TypeIdx) -> JResult<ClassRef> {
    let class = self::class(thread, user, index)?;
    if !class.is_instantiable() {
        return Err(throw::new(
            thread,
            "java/lang/InstantiationError",
            class.pretty_name(),
        ));
    }
    if class == thread.vm.known().class {
        let message = "Class java.lang.Class is inaccessible".into();
        return Err(LinkageFault::IllegalAccess(message).throw(thread));
    }
    init::ensure_initialised(thread, class)?;
    Ok(class)
}

/// The field that `user`'s code names at `index`. Its class is not initialised.
pub fn field(
    thread: &Thread,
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
        .map_err(|error| throw::malformed(thread, error))?;
    let class = self::class(thread, user, named.class)?;
    let slot = &pool.fields[index.index()];
    let find = || class.find_field(named.name, named.descriptor);
    let Some(field) = slot.get().or_else(find) else {
        let message = format!(
            "No {} field {} of type {} in class {class} or its superclasses",
            field_kind(is_static),
            named.name,
            named.descriptor
        );
        return Err(LinkageFault::NoSuchField(message).throw(thread));
    };
    // What is in a slot is used with no check of the loaders, so that check comes first.
    constraints::impose(thread, field.descriptor, pool.loader, field.class().loader)?;
    pool.field_classes[index.index()].set(class);
    slot.set(field);
    user.check_field(field, is_static, writes)
        .map_err(|refusal| refusal.throw(thread))?;
    Ok(field)
}
