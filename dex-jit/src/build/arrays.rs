//! The instructions on arrays.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Access, ArrayData, Insn, Reg};
use dex_runtime::{Basic, ClassRef, Value};
use dex_verifier::Kind;

use super::{Builder, Unbuilt};
use crate::ssa::{Check, Fault, Op, Place, Table, Ty, Val};

/// A table of up to this many elements is stored one by one into a new array, which escape analysis
/// can see through.
const MAX_UNPACKED_TABLE: usize = 8;

/// An array, an index, and the proof that the index is within it.
struct CheckedIndex {
    array: Val,
    index: Val,
    proof: Val,
}

impl Builder<'_, '_> {
    pub(super) fn array_instruction(&mut self, insn: &'static Insn) -> Result<(), Unbuilt> {
        match *insn {
            Insn::ArrayLength { dst, array } => {
                let array = self.get(array, Ty::Ref);
                self.check_not_null(array);
                let length = self.length(array);
                self.set(dst, length);
            }
            Insn::NewArray { dst, length, ty } => {
                let class = self.method.resolved_type(ty).ok_or(Unbuilt::Unresolved)?;
                let length = self.get(length, Ty::Int);
                let array = self.new_array(class, length);
                self.set(dst, array);
            }
            Insn::FilledNewArray { ty, ref args } => {
                let class = self.method.resolved_type(ty).ok_or(Unbuilt::Unresolved)?;
                let element = class.element().ok_or(Unbuilt::Unresolved)?;
                self.filled_array(class, element, args);
            }
            Insn::FillArrayData { array, ref data } => self.fill_array(array, data),
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => self.get_element(access, dst, array, index),
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => self.put_element(access, src, array, index),
            _ => return Err(Unbuilt::Unresolved),
        }
        Ok(())
    }

    pub(super) fn length(&mut self, array: Val) -> Val {
        match self.constant_length(array) {
            Some(length) => length,
            None => self.pure(Op::Length, Ty::Int, &[array]),
        }
    }

    pub(super) fn new_array(&mut self, class: ClassRef, length: Val) -> Val {
        self.allocate(Op::NewArray(class), class, &[length])
    }

    fn filled_array(&mut self, class: ClassRef, element: Basic, registers: &[Reg]) {
        let length = self.graph().int(registers.len() as i32);
        let read = |&register: &Reg| self.get(register, Ty::of(element));
        let values: Vec<Val> = registers.iter().map(read).collect();
        // The verifier has checked all but interfaces. The checks come first so that they can
        // deoptimise.
        let components = std::iter::successors(class.component, |class| class.component);
        if components.last().is_some_and(|class| class.is_interface()) {
            for &value in &values {
                let array_id = self.graph().class_id(class);
                let fits = self.can_store(array_id, value);
                self.guard(Check::Store, fits);
            }
        }
        let array = self.new_array(class, length);
        let proof = self.vouch(Check::Bounds);
        for (index, value) in (0..).zip(values) {
            let index = self.graph().int(index);
            self.store_element(
                element,
                CheckedIndex {
                    array,
                    index,
                    proof,
                },
                value,
            );
        }
        self.set_result(array);
    }

    fn fill_array(&mut self, register: Reg, data: &'static ArrayData) {
        let array = self.get(register, Ty::Ref);
        self.check_not_null(array);
        let length = self.length(array);
        let entries = data.bytes.chunks_exact(usize::from(data.width));
        let count = entries.len();
        let fits = self.test_const(IntCC::SignedGreaterThanOrEqual, length, count as i64);
        let proof = self.check(fits, Fault::Fill, &[array]);
        let unpacked_type = match self.graph()[array].op {
            Op::NewArray(class) if count <= MAX_UNPACKED_TABLE => class.element(),
            _ => None,
        };
        let Some(ty) = unpacked_type else {
            self.push_proved(Op::Fill(Table(data)), Ty::Void, &[array], proof);
            return;
        };
        for (index, entry) in (0..).zip(entries) {
            let mut bytes = [0; 8];
            bytes[..entry.len()].copy_from_slice(entry);
            let bits = Value(u64::from_le_bytes(bytes));
            let index = self.graph().int(index);
            let value = self.graph().constant(Ty::of(ty), bits);
            self.store_element(
                ty,
                CheckedIndex {
                    array,
                    index,
                    proof,
                },
                value,
            );
        }
    }

    /// The length of null is zero, so one check serves for both the array and the index.
    fn check_index(&mut self, array: Reg, index: Reg) -> CheckedIndex {
        let array = self.get(array, Ty::Ref);
        let index = self.get(index, Ty::Int);
        let length = self.length(array);
        let within = self.test(IntCC::UnsignedLessThan, index, length);
        let proof = self.check(within, Fault::Bounds, &[array, index]);
        CheckedIndex {
            array,
            index,
            proof,
        }
    }

    fn get_element(&mut self, access: Access, dst: Reg, array: Reg, index: Reg) {
        let at = self.check_index(array, index);
        let kind = self.body.typing.result_kind(self.pc);
        let ty = element_type(access, matches!(kind, Kind::Float | Kind::Double));
        let load = Op::Load(Place::element(ty));
        let value = self.push_proved(load, Ty::of(ty), &[at.array, at.index], at.proof);
        let elements = self.graph()[at.array].ref_type.of_elements();
        if ty == Basic::Object && elements.exact {
            self.graph()[value].ref_type = elements;
        }
        self.set(dst, value);
    }

    fn put_element(&mut self, access: Access, src: Reg, array: Reg, index: Reg) {
        let at = self.check_index(array, index);
        let ty = element_type(access, self.held_type(src).is_float());
        let value = self.get(src, Ty::of(ty));
        if ty == Basic::Object && !self.graph().is_constant(value) {
            self.check_store(at.array, value);
        }
        self.store_element(ty, at, value);
    }

    /// Checks that an array can hold an object. A guard that the array has the one class that the
    /// profile has seen often lets that check fold away.
    fn check_store(&mut self, array: Val, object: Val) {
        let mut array_id = self.class_of(array);
        if !self.graph()[array].ref_type.exact
            && let Some(seen) = self.only_class_seen()
        {
            let is_as_seen = self.has_class(array, seen);
            self.guard(Check::Type, is_as_seen);
            array_id = self.graph().class_id(seen);
        }
        let fits = self.can_store(array_id, object);
        self.check(fits, Fault::Store, &[array, object]);
    }

    fn can_store(&mut self, array_id: Val, object: Val) -> Val {
        let object_id = self.class_of(object);
        self.pure(Op::CanStore, Ty::Bool, &[array_id, object_id])
    }

    fn store_element(&mut self, ty: Basic, at: CheckedIndex, value: Val) {
        let store = Op::Store(Place::element(ty));
        self.push_proved(store, Ty::Void, &[at.array, at.index, value], at.proof);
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
