//! Folding of questions about the class of an object.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::ClassRef;

use crate::ssa::{Blk, Graph, Op, Ty, Val};

/// Of the classes that are not arrays, only `Object` and two interfaces have arrays as instances.
fn excludes_arrays(class: ClassRef) -> bool {
    !class.is_array() && !class.is_interface() && class.superclass.is_some()
}

impl Graph {
    pub(super) fn fold_class_of(&mut self, block: Blk, object: Val) -> Option<Val> {
        let ref_type = self[object].ref_type;
        if let Some(class) = ref_type.class
            && ref_type.exact
            && ref_type.non_null
        {
            return Some(self.class_id(class));
        }
        // Any object has a class, so reading it need not wait for a view's proof.
        let plain = self.behind_views(object);
        if plain == object {
            return None;
        }
        Some(self.pure(block, Op::ClassOf, Ty::Long, &[plain]))
    }

    pub(super) fn fold_subtype(&mut self, block: Blk, class: ClassRef, id: Val) -> Option<Val> {
        if self.is_constant(id) {
            let actual = self.class_constant(id);
            let holds = actual.is_some_and(|actual| actual.is_subtype_of(class));
            return Some(self.truth(holds));
        }
        let object = self.class_source(id)?;
        let ref_type = self[object].ref_type;
        let is_root_class = class.superclass.is_none() && !class.is_primitive();
        if is_root_class || ref_type.class.is_some_and(|own| own.is_subtype_of(class)) {
            Some(self.test_const(block, IntCC::NotEqual, object, 0))
        } else if ref_type.exact
            || (class.is_array() && ref_type.class.is_some_and(excludes_arrays))
        {
            Some(self.truth(false))
        } else if class.is_exact() {
            Some(self.test_const(block, IntCC::Equal, id, class.id.0.into()))
        } else {
            None
        }
    }

    /// If the array's class is certain, a store needs only a test against that class's component.
    pub(super) fn fold_store_check(
        &mut self,
        block: Blk,
        array_id: Val,
        value_id: Val,
    ) -> Option<Val> {
        let stores_null = self.number(value_id) == Some(0);
        if stores_null {
            return Some(self.truth(true));
        }
        let component = self.certain_class(array_id)?.component?;
        let object = self.class_source(value_id);
        let declared = object.and_then(|object| self[object].ref_type.class);
        let holds_anything = component.superclass.is_none();
        if holds_anything || declared.is_some_and(|class| class.is_subtype_of(component)) {
            return Some(self.truth(true));
        }
        let fits = self.pure(block, Op::IsSubtype(component), Ty::Bool, &[value_id]);
        let is_null = self.test_const(block, IntCC::Equal, object.unwrap_or(value_id), 0);
        Some(self.binary(block, BinOp::Or, fits, is_null))
    }

    /// The only class that an id can stand for, unless it is that of null.
    fn certain_class(&self, id: Val) -> Option<ClassRef> {
        let Some(object) = self.class_source(id) else {
            return self.class_constant(id);
        };
        let ref_type = self[object].ref_type;
        if ref_type.exact { ref_type.class } else { None }
    }
}
