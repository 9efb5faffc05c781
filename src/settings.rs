//! Static fields that the host sets.

use std::sync::Arc;

use dex_runtime::execution::throw;
use dex_runtime::{AfterInitialiser, ClassRef, FieldRef, JResult, Ref, Thread, Thrown};

use crate::error::Failure;
use crate::names::MemberName;
use crate::{Value, lookup, marshal};

/// Makes the value for a field.
pub(crate) type Setter = Arc<dyn Fn(&Thread, FieldRef) -> Result<Value, Failure> + Send + Sync>;

/// The VM relies on what the static fields of the JDK and of the rest of the core hold.
pub(crate) fn may_set(class: ClassRef) -> bool {
    !class.is_library() || class.is_framework()
}

/// The static fields that a class declares and a name means.
pub(crate) fn fields(class: ClassRef, name: &MemberName) -> impl Iterator<Item = FieldRef> {
    let is_meant = |field: &FieldRef| field.is_static() && field.name == name.name;
    class.fields.iter().filter(is_meant)
}

/// Sets each field as the last step of its class's initialisation. That is before the compiler
/// takes a final field for a constant.
pub(crate) fn after_initialiser(settings: Vec<(MemberName, Setter)>) -> Option<AfterInitialiser> {
    if settings.is_empty() {
        return None;
    }
    Some(Box::new(move |thread, class| {
        for (name, setter) in &settings {
            if name.is_of(class.descriptor) && may_set(class) {
                for field in fields(class, name) {
                    set(thread, field, setter)?;
                }
            }
        }
        Ok(())
    }))
}

fn set(thread: &Thread, field: FieldRef, setter: &Setter) -> JResult<()> {
    let loader = lookup::loader_for(thread, field.class());
    let value = setter(thread, field);
    match value.and_then(|value| marshal::write(thread, loader, field.descriptor, &value)) {
        Ok(held) => {
            thread.memory.set_field(Ref::NULL, field, held.bits());
            Ok(())
        }
        Err(Failure::Thrown) => Err(Thrown),
        Err(Failure::Host(error)) => {
            let message = format!("the host's value for {}: {error}", field.pretty_name());
            Err(throw::new(thread, "java/lang/ClassCastException", message))
        }
    }
}
