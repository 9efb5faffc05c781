//! The intrinsics that ask about classes, and about the caller.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_runtime::MethodRef;
use dex_runtime::natives::caller::CallerSearch;

use super::Builder;
use crate::ssa::{Check, Op, RefType, Ty, Val};

const RAW: &str = "jdk/internal/reflect/Raw";

impl Builder<'_, '_> {
    /// `class` is named from `java/lang/`.
    pub(super) fn reflection_intrinsic(
        &mut self,
        class: &str,
        method: MethodRef,
        args: &[Val],
    ) -> Option<Val> {
        Some(match (class, method.name) {
            ("Class", "isInstance") => {
                let id = self.class_of(args[1]);
                let wanted = self.id_of_mirror(args[0]);
                self.extends(id, wanted)
            }
            ("Class", "isAssignableFrom") if !self.expects_throw() => {
                let exists = self.test_const(IntCC::NotEqual, args[1], 0);
                self.guard(Check::Null, exists);
                let id = self.id_of_mirror(args[1]);
                let wanted = self.id_of_mirror(args[0]);
                self.extends(id, wanted)
            }
            ("Class", "arrayType") => {
                let class = self.constant_class(args[0])?.loaded_array_class()?;
                self.mirror_of(class)
            }
            ("reflect/Array", "newInstance") if method.is_native() && !self.expects_throw() => {
                self.new_array_of(args[0], args[1])
            }
            ("jdk/internal/reflect/Slot", "caller")
            | ("jdk/internal/reflect/Reflection", "getCallerClass") => {
                self.inlined_caller(method)?
            }
            ("jdk/internal/reflect/Members", "knownTable") => {
                self.get_field(args[0], self.shared.vm.known().class_members)
            }

            // Only the caller's own logic says that these two objects are what it takes them for.
            (RAW, "instance") => match self.constant_class(args[0]) {
                Some(class) if !class.is_interface() => {
                    self.assume(args[1], RefType::instance_of(class))
                }
                _ => args[1],
            },
            (RAW, "arrayLength") => {
                let class = self.graph()[args[0]].ref_type.class;
                let array = match class {
                    Some(class) if class.is_array() => args[0],
                    _ => self.assume(args[0], RefType::default()),
                };
                self.length(array)
            }
            (RAW, "canStore") => {
                let ids = [self.class_of(args[0]), self.class_of(args[1])];
                let fits = self.pure(Op::CanStore, Ty::Bool, &ids);
                self.as_boolean(fits)
            }
            (RAW, "fieldAt") => self.offset_word(args[0], args[1]),
            (RAW, "isInstance") => {
                let id = self.class_of(args[0]);
                // Any other word of `fieldAt` leads into the zero page, so the test may be moved.
                // One that is constant is an id, or the branch to here has been folded away.
                let wanted = self.pure(Op::INT_TO_LONG, Ty::Long, &[args[1]]);
                self.extends(id, wanted)
            }
            _ => return None,
        })
    }

    fn new_array_of(&mut self, component: Val, length: Val) -> Val {
        self.guard_not_negative(length);
        let constant = self.constant_class(component);
        if let Some(class) = constant.and_then(|component| component.loaded_array_class()) {
            return self.new_array(class, length);
        }
        let exists = self.test_const(IntCC::NotEqual, component, 0);
        self.guard(Check::Null, exists);
        let id = self.id_of_mirror(component);
        let array = self.safepoint(Op::NewArrayOf, Ty::Ref, &[id, length]);
        self.graph()[array].ref_type.non_null = true;
        array
    }

    fn assume(&mut self, object: Val, claim: RefType) -> Val {
        self.shared.graph.view_here(self.block, object, claim)
    }

    /// The id of the class that a `java.lang.Class` stands for.
    fn id_of_mirror(&mut self, mirror: Val) -> Val {
        if self.graph()[mirror].op == Op::Mirror {
            return self.graph()[mirror].args[0];
        }
        let id = self.get_field(mirror, self.shared.vm.known().class_id);
        self.pure(Op::INT_TO_LONG, Ty::Long, &[id])
    }

    fn extends(&mut self, id: Val, other: Val) -> Val {
        let holds = self.pure(Op::Extends, Ty::Bool, &[id, other]);
        self.as_boolean(holds)
    }

    /// The class that a search of the stack would find, if its frame is in this graph.
    fn inlined_caller(&mut self, native: MethodRef) -> Option<Val> {
        let frames: Vec<MethodRef> = self.stack().chain([native]).collect();
        let mut search = CallerSearch::default();
        let class = frames
            .into_iter()
            .rev()
            .find_map(|method| search.visit(method))?;
        Some(self.mirror_of(class))
    }
}
