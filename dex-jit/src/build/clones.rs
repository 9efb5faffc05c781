//! `Object.clone`. Where the class is known, it is an allocation and a copy.

use dex_runtime::{Basic, ClassRef, FieldRef};

use super::Builder;
use crate::machine::STRONGLY_ORDERED;
use crate::ssa::{Check, Op, Place, RefType, Routine, Ty, Val};

/// An object with more fields has them all copied at once.
const MAX_FIELDS: usize = 16;

impl Builder<'_, '_> {
    /// The copy of an object that is not null.
    pub(super) fn clone_object(&mut self, object: Val) -> Val {
        if let Some(copy) = self.clone_of_known_class(object) {
            return copy;
        }
        let ref_type = RefType {
            non_null: true,
            ..self.graph()[object].ref_type
        };
        let copy = self.safepoint(Op::Clone, Ty::Ref, &[object]);
        self.graph()[copy].ref_type = ref_type;
        copy
    }

    fn clone_of_known_class(&mut self, object: Val) -> Option<Val> {
        let RefType { class, exact, .. } = self.graph()[object].ref_type;
        let class = class.filter(|_| exact)?;
        let copy = match class.element() {
            Some(element) => self.clone_array(object, class, element),
            None => self.clone_instance(object, class)?,
        };
        if !STRONGLY_ORDERED {
            self.push(Op::Publish, Ty::Void, &[]);
        }
        Some(copy)
    }

    fn clone_array(&mut self, array: Val, class: ClassRef, element: Basic) -> Val {
        let length = self.length(array);
        let zero = self.graph().int(0);
        let copy = self.new_array(class, length);
        let whole = [array, zero, copy, zero, length];
        if element == Basic::Object {
            // The arrays are of one class and one length, so this cannot fail.
            self.push(Op::Routine(Routine::TryCopy), Ty::Int, &whole);
        } else {
            self.move_elements(element, &whole);
        }
        copy
    }

    fn clone_instance(&mut self, object: Val, class: ClassRef) -> Option<Val> {
        let declared = class.ancestry().flat_map(|class| class.fields.iter());
        let fields: Vec<FieldRef> = declared.filter(|field| !field.is_static()).collect();
        if fields.len() > MAX_FIELDS || class.is_finalizable || class.reference.is_some() {
            return None;
        }
        let copy = self.allocate(Op::New(class), class, &[]);
        let proof = self.vouch(Check::Null);
        for field in fields {
            let place = Place::field(field);
            let value = self.push(Op::Load(place), Ty::of(field.ty), &[object]);
            self.push_proved(Op::Store(place), Ty::Void, &[copy, value], proof);
        }
        Some(copy)
    }
}
