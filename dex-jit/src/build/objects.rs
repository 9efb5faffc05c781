//! The instructions on objects, fields and classes.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Insn, Reg};
use dex_runtime::execution::profile::Lesson;
use dex_runtime::heap::RootCell;
use dex_runtime::{ClassRef, FieldRef};

use super::{Builder, Unbuilt};
use crate::ssa::{Check, Fault, Op, Place, RefType, Ty, Val};

impl Builder<'_, '_> {
    pub(super) fn object_instruction(&mut self, insn: &'static Insn) -> Result<(), Unbuilt> {
        let method = self.method;
        let class = |ty| method.resolved_type(ty).ok_or(Unbuilt::Unresolved);
        match *insn {
            Insn::MonitorEnter { object } => self.monitor(Op::MonitorEnter, object),
            Insn::MonitorExit { object } => self.monitor(Op::MonitorExit, object),
            Insn::CheckCast { object, ty } => self.check_cast(object, class(ty)?),
            Insn::InstanceOf { dst, object, ty } => {
                let class = class(ty)?;
                let object = self.get(object, Ty::Ref);
                let holds = self.is_instance(object, class);
                let result = self.as_boolean(holds);
                self.set(dst, result);
            }
            Insn::NewInstance { dst, ty } => {
                let class = class(ty)?;
                // The interpreter throws for these.
                if !class.is_instantiable() || class == self.shared.vm.known().class {
                    return Err(Unbuilt::Unresolved);
                }
                self.initialise(class);
                let object = self.allocate(Op::New(class), class, &[]);
                self.set(dst, object);
            }
            Insn::InstanceGet { .. }
            | Insn::InstancePut { .. }
            | Insn::StaticGet { .. }
            | Insn::StaticPut { .. } => self.field_instruction(insn)?,
            _ => self.array_instruction(insn)?,
        }
        Ok(())
    }

    fn field_instruction(&mut self, insn: &Insn) -> Result<(), Unbuilt> {
        let method = self.method;
        let is_static = matches!(insn, Insn::StaticGet { .. } | Insn::StaticPut { .. });
        let writes = matches!(insn, Insn::InstancePut { .. } | Insn::StaticPut { .. });
        let resolve = |index| {
            let field = method.resolved_field(index, is_static, writes);
            field.ok_or(Unbuilt::Unresolved)
        };
        match *insn {
            Insn::InstanceGet {
                dst, object, field, ..
            } => {
                let field = resolve(field)?;
                let object = self.get(object, Ty::Ref);
                self.check_not_null(object);
                let value = self.get_field(object, field);
                self.set(dst, value);
            }
            Insn::InstancePut {
                src, object, field, ..
            } => {
                let field = resolve(field)?;
                let object = self.get(object, Ty::Ref);
                let proof = self.check_not_null(object);
                let store = self.put_field(object, field, src);
                self.graph()[store].proof = Some(proof);
            }
            Insn::StaticGet { dst, field, .. } => {
                let field = resolve(field)?;
                let null = self.graph().null();
                self.initialise(field.class());
                let value = self.get_field(null, field);
                self.set(dst, value);
            }
            Insn::StaticPut { src, field, .. } => {
                let field = resolve(field)?;
                let null = self.graph().null();
                self.initialise(field.class());
                self.put_field(null, field, src);
            }
            _ => unreachable!("{insn:?} names no field"),
        }
        Ok(())
    }

    /// Reads a field of an object that is not null, or a static one of null.
    pub(super) fn get_field(&mut self, object: Val, field: FieldRef) -> Val {
        if let Some(&primitive) = self.shared.unboxed.get(&object)
            && field.name == "value"
        {
            return primitive;
        }
        if let Some(constant) = self.constant_field(object, field) {
            return constant;
        }
        let value = self.push(Op::Load(Place::field(field)), Ty::of(field.ty), &[object]);
        self.declare_as_in(field.class(), value, field.descriptor);
        value
    }

    fn put_field(&mut self, object: Val, field: FieldRef, src: Reg) -> Val {
        let value = self.get(src, Ty::of(field.ty));
        self.push(Op::Store(Place::field(field)), Ty::Void, &[object, value])
    }

    fn monitor(&mut self, op: Op, register: Reg) {
        let object = self.get(register, Ty::Ref);
        self.check_not_null(object);
        self.safepoint(op, Ty::Void, &[object]);
    }

    pub(super) fn class_of(&mut self, object: Val) -> Val {
        self.pure(Op::ClassOf, Ty::Long, &[object])
    }

    pub(super) fn is_instance(&mut self, object: Val, class: ClassRef) -> Val {
        let id = self.class_of(object);
        self.pure(Op::IsSubtype(class), Ty::Bool, &[id])
    }

    pub(super) fn is_instance_or_null(&mut self, object: Val, class: ClassRef) -> Val {
        let fits = self.is_instance(object, class);
        let is_null = self.test_const(IntCC::Equal, object, 0);
        self.pure(Op::Binary(BinOp::Or), Ty::Bool, &[fits, is_null])
    }

    pub(super) fn has_class(&mut self, object: Val, class: ClassRef) -> Val {
        let id = self.class_of(object);
        self.test_const(IntCC::Equal, id, class.id.0.into())
    }

    /// The one class that the current instruction has seen, if the code may assume that it will
    /// see no other.
    pub(super) fn only_class_seen(&self) -> Option<ClassRef> {
        let (seen, unlisted) = self.site().classes();
        let &[(id, _)] = &seen[..] else { return None };
        let is_telling = self.prunes() && unlisted == 0 && !self.expects_throw();
        is_telling.then(|| self.shared.vm.heap.memory.class(id))
    }

    fn check_cast(&mut self, register: Reg, class: ClassRef) {
        let object = self.get(register, Ty::Ref);
        if self
            .graph()
            .is_view_needless(object, RefType::within(class))
        {
            return;
        }
        let (claim, proof) = self.prove_cast(object, class);
        self.narrow_register(register, claim, proof);
    }

    /// Checks a cast. Returns the type that the object then has, which the profile may make more
    /// exact than the cast asks, and the proof of it.
    fn prove_cast(&mut self, object: Val, class: ClassRef) -> (RefType, Val) {
        let (seen, _) = self.site().classes();
        let has_seen_only_objects = !seen.is_empty() && !self.site().knows(Lesson::SawNull);
        if self.prunes() && has_seen_only_objects && !self.expects_throw() {
            let is_unknown = self.graph()[object].ref_type.class.is_none();
            let (claim, holds) = match self.only_class_seen() {
                Some(seen) if is_unknown && seen.is_subtype_of(class) => {
                    (RefType::exactly(seen), self.has_class(object, seen))
                }
                _ => (RefType::instance_of(class), self.is_instance(object, class)),
            };
            return (claim, self.guard(Check::Type, holds));
        }
        let passes = self.is_instance_or_null(object, class);
        let id = self.graph().class_id(class);
        let proof = self.check(passes, Fault::Cast, &[object, id]);
        (RefType::within(class), proof)
    }

    /// Sees that a class is initialised. Its own static methods run only once that has begun, so
    /// they need not.
    pub(super) fn initialise(&mut self, class: ClassRef) {
        let has_begun = self.method.is_static() && self.method.class() == class;
        if !class.is_initialised() && !has_begun {
            self.safepoint(Op::Initialise(class), Ty::Void, &[]);
        }
    }

    /// Adds a safepoint that gives an object of exactly this class.
    pub(super) fn allocate(&mut self, op: Op, class: ClassRef, args: &[Val]) -> Val {
        let object = self.safepoint(op, Ty::Ref, args);
        self.graph()[object].ref_type = RefType::exactly(class);
        object
    }

    /// The object in a cell, which is of exactly this class.
    pub(super) fn object(&mut self, cell: RootCell, class: ClassRef) -> Val {
        let value = self.push(Op::Object(cell), Ty::Ref, &[]);
        self.graph()[value].ref_type = RefType::exactly(class);
        value
    }

    pub(super) fn mirror_of(&mut self, class: ClassRef) -> Val {
        let id = self.graph().class_id(class);
        self.mirror(id)
    }

    /// The `java.lang.Class` of the class with this id.
    pub(super) fn mirror(&mut self, id: Val) -> Val {
        let vm = self.shared.vm;
        if let Some(class) = self.graph().class_constant(id) {
            let cell = class.mirror_cell();
            if !cell.get(vm.heap.memory).is_null() {
                return self.object(cell, vm.known().class);
            }
        }
        self.allocate(Op::Mirror, vm.known().class, &[id])
    }
}
