//! The instructions on objects, arrays, fields and classes.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Access, ArrayData, BinOp, Insn, Reg};
use dex_runtime::profile::Lesson;
use dex_runtime::{Basic, ClassRef, FieldRef, Value};

use super::Builder;
use crate::ssa::{Check, Fault, Op, Place, RefType, Table, Ty, Val};

/// A table of up to this many elements is stored one by one into a new array, which escape analysis
/// can see through.
const MAX_UNPACKED_TABLE: usize = 8;

/// An array, an index, and the proof that the index is within it.
struct Element {
    array: Val,
    index: Val,
    proof: Val,
}

impl Builder<'_, '_> {
    /// `None` if something that the instruction names is not resolved.
    pub(super) fn object_instruction(&mut self, insn: &'static Insn) -> Option<()> {
        let method = self.method;
        match *insn {
            Insn::MonitorEnter { object } | Insn::MonitorExit { object } => {
                let object = self.get(object, Ty::Ref);
                self.check_not_null(object);
                let op = if matches!(insn, Insn::MonitorEnter { .. }) {
                    Op::MonitorEnter
                } else {
                    Op::MonitorExit
                };
                self.safepoint(op, Ty::Void, &[object]);
            }
            Insn::CheckCast { object, ty } => self.check_cast(object, method.resolved_type(ty)?),
            Insn::InstanceOf { dst, object, ty } => {
                let (class, object) = (method.resolved_type(ty)?, self.get(object, Ty::Ref));
                let args = [
                    self.is_instance(object, class),
                    self.g().int(1),
                    self.g().int(0),
                ];
                self.define(dst, |this| this.pure(Op::Select, Ty::Int, &args));
            }
            Insn::ArrayLength { dst, array } => {
                let array = self.get(array, Ty::Ref);
                self.check_not_null(array);
                self.define(dst, |this| this.length(array));
            }
            Insn::NewInstance { dst, ty } => {
                let mirror_class = self.shared.vm.known().class;
                let class = method
                    .resolved_type(ty)
                    .filter(|&class| class.is_instantiable() && class != mirror_class)?;
                self.initialise(class);
                self.define(dst, |this| this.allocate(Op::New(class), class, &[]));
            }
            Insn::NewArray { dst, length, ty } => {
                let (class, length) = (method.resolved_type(ty)?, self.get(length, Ty::Int));
                self.define(dst, |this| {
                    this.allocate(Op::NewArray(class), class, &[length])
                });
            }
            Insn::FilledNewArray { ty, ref args } => {
                self.filled_array(method.resolved_type(ty)?, args)?
            }
            Insn::FillArrayData { array, ref data } => self.fill_array(array, data),
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => {
                let Element {
                    array,
                    index,
                    proof,
                } = self.element(array, index);
                let ty = element_type(access, self.writes_floating());
                let load = Op::Load(Place::element(ty));
                let value = self.push_proved(load, Ty::of(ty), &[array, index], proof);
                let elements = self.g()[array].ref_type.of_elements();
                if ty == Basic::Object && elements.exact {
                    self.g()[value].ref_type = elements;
                }
                self.set(dst, value);
            }
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => self.put_element(access, src, array, index),
            Insn::InstanceGet {
                dst, object, field, ..
            } => {
                let (field, object) = (
                    method.resolved_field(field, false, false)?,
                    self.get(object, Ty::Ref),
                );
                self.check_not_null(object);
                self.define(dst, |this| this.get_field(object, field));
            }
            Insn::InstancePut {
                src, object, field, ..
            } => {
                let (field, object) = (
                    method.resolved_field(field, false, true)?,
                    self.get(object, Ty::Ref),
                );
                let proof = self.check_not_null(object);
                let store = self.put_field(object, field, src);
                self.g()[store].proof = Some(proof);
            }
            Insn::StaticGet { dst, field, .. } => {
                let (field, null) = (method.resolved_field(field, true, false)?, self.g().null());
                self.initialise(field.class());
                self.define(dst, |this| this.get_field(null, field));
            }
            Insn::StaticPut { src, field, .. } => {
                let (field, null) = (method.resolved_field(field, true, true)?, self.g().null());
                self.initialise(field.class());
                self.put_field(null, field, src);
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn length(&mut self, array: Val) -> Val {
        self.constant_length(array)
            .unwrap_or_else(|| self.pure(Op::Length, Ty::Int, &[array]))
    }

    pub(super) fn is_instance(&mut self, object: Val, class: ClassRef) -> Val {
        let id = self.pure(Op::ClassOf, Ty::Long, &[object]);
        self.pure(Op::IsSubtype(class), Ty::Bool, &[id])
    }

    pub(super) fn has_class(&mut self, object: Val, class: ClassRef) -> Val {
        let (id, block) = (self.pure(Op::ClassOf, Ty::Long, &[object]), self.block);
        self.g()
            .test_const(block, IntCC::Equal, id, class.id.0.into())
    }

    /// The one class that the current instruction has seen, if it has seen only one.
    fn only_class_seen(&self) -> Option<ClassRef> {
        let (classes, others) = self.site().classes();
        let is_telling =
            self.prunes() && others == 0 && classes.len() == 1 && !self.expects_throw();
        is_telling.then(|| self.shared.vm.heap.memory.class(classes[0].0))
    }

    fn check_cast(&mut self, register: Reg, class: ClassRef) {
        let object = self.get(register, Ty::Ref);
        if self.g().is_view_needless(object, RefType::within(class)) {
            return;
        }
        let (claim, proof) = self.prove_cast(object, class);
        self.narrow_register(register, claim, proof);
    }

    /// Checks a cast. Returns the type that the object then has, which the profile may make more
    /// exact than the cast asks, and the proof of it.
    fn prove_cast(&mut self, object: Val, class: ClassRef) -> (RefType, Val) {
        let has_seen_only_objects =
            !self.site().knows(Lesson::SawNull) && !self.site().classes().0.is_empty();
        if self.prunes() && has_seen_only_objects && !self.expects_throw() {
            let is_unknown = self.g()[object].ref_type.class.is_none();
            let (claim, holds) = match self.only_class_seen() {
                Some(seen) if is_unknown && seen.is_subtype_of(class) => {
                    (RefType::exactly(seen), self.has_class(object, seen))
                }
                _ => (RefType::instance_of(class), self.is_instance(object, class)),
            };
            return (claim, self.guard(Check::Type, holds));
        }
        let passes = self.is_instance_or_null(object, class);
        let id = self.g().class_id(class);
        let proof = self.check(passes, Fault::Cast, &[object, id]);
        (RefType::within(class), proof)
    }

    pub(super) fn is_instance_or_null(&mut self, object: Val, class: ClassRef) -> Val {
        let fits = self.is_instance(object, class);
        let graph = &mut self.shared.graph;
        let is_null = graph.test_const(self.block, IntCC::Equal, object, 0);
        graph.binary(self.block, BinOp::Or, fits, is_null)
    }

    /// Sees that a class is initialised. Its own static methods run only once that has begun, so
    /// they need not.
    pub(super) fn initialise(&mut self, class: ClassRef) {
        let has_begun = self.method.is_static() && self.method.class() == class;
        if !class.is_initialised() && !has_begun {
            self.safepoint(Op::Initialise(class), Ty::Void, &[]);
        }
    }

    pub(super) fn allocate(&mut self, op: Op, class: ClassRef, args: &[Val]) -> Val {
        let object = self.safepoint(op, Ty::Ref, args);
        self.g()[object].ref_type = RefType::exactly(class);
        object
    }

    fn filled_array(&mut self, class: ClassRef, registers: &[Reg]) -> Option<()> {
        let (ty, length) = (class.element()?, self.g().int(registers.len() as i32));
        let values: Vec<Val> = registers
            .iter()
            .map(|&register| self.get(register, Ty::of(ty)))
            .collect();
        // The verifier has checked all but interfaces. The checks come first so that they can
        // deoptimise.
        let innermost = std::iter::successors(class.component, |class| class.component).last()?;
        for &value in values.iter().filter(|_| innermost.is_interface()) {
            let args = [
                self.g().class_id(class),
                self.pure(Op::ClassOf, Ty::Long, &[value]),
            ];
            let fits = self.pure(Op::CanStore, Ty::Bool, &args);
            self.guard(Check::Store, fits);
        }
        let array = self.allocate(Op::NewArray(class), class, &[length]);
        let proof = self.vouch(Check::Bounds);
        for (index, value) in (0..).zip(values) {
            let index = self.g().int(index);
            let store = Op::Store(Place::element(ty));
            self.push_proved(store, Ty::Void, &[array, index, value], proof);
        }
        self.set_result(array);
        Some(())
    }

    fn fill_array(&mut self, register: Reg, data: &'static ArrayData) {
        let (array, width) = (self.get(register, Ty::Ref), usize::from(data.width));
        self.check_not_null(array);
        let (length, block, count) = (self.length(array), self.block, data.bytes.len() / width);
        let fits =
            self.g()
                .test_const(block, IntCC::SignedGreaterThanOrEqual, length, count as i64);
        let proof = self.check(fits, Fault::Fill, &[array]);
        let element = if let Op::NewArray(class) = self.g()[array].op {
            class.element()
        } else {
            None
        };
        let Some(ty) = element.filter(|_| count <= MAX_UNPACKED_TABLE) else {
            self.push_proved(Op::Fill(Table(data)), Ty::Void, &[array], proof);
            return;
        };
        for (index, bytes) in (0..).zip(data.bytes.chunks_exact(width)) {
            let bits = bytes
                .iter()
                .rev()
                .fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            let args = [
                array,
                self.g().int(index),
                self.g().constant(Ty::of(ty), Value(bits)),
            ];
            self.push_proved(Op::Store(Place::element(ty)), Ty::Void, &args, proof);
        }
    }

    /// An array and an index that is within it. The length of null is zero, so one check serves for
    /// both.
    fn element(&mut self, array: Reg, index: Reg) -> Element {
        let (array, index) = (self.get(array, Ty::Ref), self.get(index, Ty::Int));
        let (length, block) = (self.length(array), self.block);
        let within = self.g().test(block, IntCC::UnsignedLessThan, index, length);
        let proof = self.check(within, Fault::Bounds, &[array, index]);
        Element {
            array,
            index,
            proof,
        }
    }

    fn put_element(&mut self, access: Access, src: Reg, array: Reg, index: Reg) {
        let Element {
            array,
            index,
            proof,
        } = self.element(array, index);
        let ty = element_type(
            access,
            self.shared.graph[self.registers[src.index()]].ty.is_float(),
        );
        let value = self.get(src, Ty::of(ty));
        if ty == Basic::Object && self.g().bits(value).is_none() {
            let mut id = self.pure(Op::ClassOf, Ty::Long, &[array]);
            if let Some(seen) = self
                .only_class_seen()
                .filter(|_| !self.shared.graph[array].ref_type.exact)
            {
                let as_seen = self.has_class(array, seen);
                self.guard(Check::Type, as_seen);
                id = self.g().class_id(seen);
            }
            let args = [id, self.pure(Op::ClassOf, Ty::Long, &[value])];
            let fits = self.pure(Op::CanStore, Ty::Bool, &args);
            self.check(fits, Fault::Store, &[array, value]);
        }
        let store = Op::Store(Place::element(ty));
        self.push_proved(store, Ty::Void, &[array, index, value], proof);
    }

    /// Reads a field of an object that is not null, or a static one of null.
    pub(super) fn get_field(&mut self, object: Val, field: FieldRef) -> Val {
        let boxed = self
            .shared
            .unboxed
            .get(&object)
            .copied()
            .filter(|_| field.name == "value");
        boxed
            .or_else(|| self.constant_field(object, field))
            .unwrap_or_else(|| {
                let value = self.push(Op::Load(Place::field(field)), Ty::of(field.ty), &[object]);
                self.declare(value, field.descriptor)
            })
    }

    fn put_field(&mut self, object: Val, field: FieldRef, src: Reg) -> Val {
        let value = self.get(src, Ty::of(field.ty));
        self.push(Op::Store(Place::field(field)), Ty::Void, &[object, value])
    }
}

fn element_type(access: Access, floating: bool) -> Basic {
    match access {
        Access::Word if floating => Basic::Float,
        Access::Wide if floating => Basic::Double,
        Access::Word => Basic::Int,
        Access::Wide => Basic::Long,
        Access::Object => Basic::Object,
        Access::Boolean => Basic::Boolean,
        Access::Byte => Basic::Byte,
        Access::Char => Basic::Char,
        Access::Short => Basic::Short,
    }
}
