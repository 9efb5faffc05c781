//! Casts, type tests, and the check of a store in an array.
//!
//! A cast or a store that has seen one class tests for just that, so that the runtime adds the next
//! to the profile. That is all that the optimiser asks of such a profile, so nothing is counted.

use dex_format::ir::{BinOp, Num, Reg};
use dex_format::unit::TypeIdx;
use dex_machine::REGISTERS;
use dex_machine::op::{Gpr, Label, Op, Place, Test};
use dex_runtime::execution::baseline::Reason;
use dex_runtime::execution::profile::Lesson;
use dex_runtime::heap::layout::{self, block};
use dex_runtime::{Basic, ClassRef};

use super::Translator;

/// The class of an object. That of null reads as zero, and so does every word of its block.
pub fn class_word(object: Gpr) -> Place {
    Place::Field(object, layout::CLASS_WORD)
}

impl Translator {
    /// Goes on only if an object is of exactly this class.
    pub(super) fn expect_class(&mut self, object: Gpr, class: ClassRef) {
        let exit = self.exit(Reason::Unforeseen);
        let id = class.id.0 as i32;
        self.code
            .branch_on_memory(Test::NotEqual, Num::Int, class_word(object), id, exit);
    }

    /// Jumps if an object is an instance of a class. The runtime is asked where the class's block
    /// does not tell.
    fn jump_if_instance(&mut self, object: Gpr, class: ClassRef, to: Label) {
        let own = REGISTERS.scratch[0];
        let listed = Place::Field(own, class.check_offset());
        self.code.load(Basic::Int, own, class_word(object));
        self.code
            .branch_on_memory(Test::Equal, Num::Int, listed, class.id.0 as i32, to);
        if class.is_in_display() {
            return;
        }
        let bit = class.filter_bit().trailing_zeros();
        let exit = self.exit(Reason::Rare);
        self.code.load(
            Basic::Boolean,
            own,
            Place::Field(own, block::FILTER + bit / 8),
        );
        self.code
            .binary(BinOp::And, Num::Int, own, own, 1 << (bit % 8));
        self.code.branch(Test::NotEqual, Num::Int, own, 0, exit);
    }

    pub(super) fn instance_of(&mut self, dst: Reg, object: Reg, ty: TypeIdx) -> Option<()> {
        let class = self.scope.method.resolved_type(ty)?;
        let object = self.read(object);
        let result = self.fresh();
        let done = self.code.label();
        self.code.constant(result, 1);
        self.jump_if_instance(object, class, done);
        self.code.constant(result, 0);
        self.code.push(Op::Bind(done));
        self.write(dst, result);
        Some(())
    }

    pub(super) fn check_cast(&mut self, object: Reg, ty: TypeIdx) -> Option<()> {
        let class = self.scope.method.resolved_type(ty)?;
        let seen = self.site().class_counts()?.listed();
        let object = self.read(object);
        let passed = self.code.label();
        if self.site().knows(Lesson::SawNull) {
            self.code.branch(Test::Equal, Num::Int, object, 0, passed);
        }
        let memory = self.vm.heap.memory;
        match seen[..] {
            [(only, _)] if memory.is_subtype(only, class) => {
                self.expect_class(object, memory.class(only))
            }
            _ => {
                if !seen.is_empty() {
                    self.jump_if_instance(object, class, passed);
                }
                let exit = self.exit(Reason::Unforeseen);
                self.code.push(Op::Jump(exit));
            }
        }
        self.code.push(Op::Bind(passed));
        Some(())
    }

    /// Goes on only if an array is of exactly this class, and can hold a value.
    pub(super) fn check_store_in(&mut self, array: Gpr, class: ClassRef, value: Gpr) {
        self.expect_class(array, class);
        let component = class.component.expect("an array has a component");
        let holds_anything = component.superclass.is_none() && !component.is_interface();
        if holds_anything {
            return;
        }
        let passed = self.code.label();
        self.jump_if_instance(value, component, passed);
        let exit = self.exit(Reason::Rare);
        self.code.branch(Test::NotEqual, Num::Int, value, 0, exit);
        self.code.push(Op::Bind(passed));
    }

    /// Goes on only if an array, of any class, can hold a value.
    pub(super) fn check_store(&mut self, array: Gpr, value: Gpr) {
        let [component, listed, offset] = REGISTERS.scratch;
        let passed = self.code.label();
        let exit = self.exit(Reason::Rare);
        let code = &mut self.code;
        code.branch(Test::Equal, Num::Int, value, 0, passed);
        code.load(Basic::Int, component, class_word(array));
        code.load(
            Basic::Int,
            component,
            Place::Field(component, block::COMPONENT),
        );
        code.load(Basic::Int, listed, class_word(value));
        code.load(
            Basic::Int,
            offset,
            Place::Field(component, block::CHECK_OFFSET),
        );
        code.binary(BinOp::Add, Num::Int, listed, listed, offset);
        code.branch_on_memory(
            Test::NotEqual,
            Num::Int,
            Place::Field(listed, 0),
            component,
            exit,
        );
        code.push(Op::Bind(passed));
    }
}
