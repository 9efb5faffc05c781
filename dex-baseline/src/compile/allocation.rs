//! New objects and arrays. They come from the thread's buffer, which is already zeroed; if that has
//! no room, the runtime runs the instruction.

use dex_format::ir::{BinOp, Num, Reg};
use dex_format::unit::TypeIdx;
use dex_machine::REGISTERS;
use dex_machine::op::{Fence, Gpr, Op, Operand, Place, Test};
use dex_runtime::execution::baseline::Reason;
use dex_runtime::heap::layout;
use dex_runtime::thread::offsets;
use dex_runtime::{Basic, ClassRef};

use super::Translator;
use super::types::class_word;

impl Translator {
    /// Takes room for an object, and gives it its class. `size` may be the second scratch register.
    fn allocate(&mut self, class: ClassRef, size: Operand) -> Gpr {
        let object = self.fresh();
        let new_top = REGISTERS.scratch[0];
        let top = Place::in_thread(offsets::BUFFER_TOP);
        let end = Place::in_thread(offsets::BUFFER_END);
        let exit = self.exit(Reason::Rare);
        let code = &mut self.code;
        code.load(Basic::Long, object, top);
        code.binary(BinOp::Add, Num::Long, new_top, object, size);
        code.branch_on_memory(Test::Below, Num::Long, end, new_top, exit);
        code.store(Basic::Long, top, new_top);
        code.store(Basic::Int, class_word(object), class.id.0 as i32);
        object
    }

    pub(super) fn new_instance(&mut self, dst: Reg, ty: TypeIdx) -> Option<()> {
        let class = self.scope.method.resolved_type(ty)?;
        // The runtime throws for the first two, and registers the third.
        if !class.is_instantiable() || class == self.vm.known().class || class.is_finalizable {
            self.leave(Reason::Rare);
            return Some(());
        }
        if !self.is_initialised(class) {
            return None;
        }
        let object = self.allocate(class, (class.instance_size as i32).into());
        self.code.push(Op::Fence(Fence::Publish));
        self.write_object(dst, object);
        Some(())
    }

    pub(super) fn new_array(&mut self, dst: Reg, length: Reg, ty: TypeIdx) -> Option<()> {
        let class = self.scope.method.resolved_type(ty)?;
        let length = self.read(length);
        // A negative length counts as a huge one, which never fits.
        let size = REGISTERS.scratch[1];
        let header_and_rounding = (layout::ARRAY_DATA + layout::ALIGN - 1) as i32;
        let code = &mut self.code;
        code.binary(
            BinOp::Shl,
            Num::Long,
            size,
            length,
            class.element_shift() as i32,
        );
        code.binary(BinOp::Add, Num::Long, size, size, header_and_rounding);
        code.binary(BinOp::And, Num::Long, size, size, -(layout::ALIGN as i32));
        let array = self.allocate(class, size.into());
        self.code.store(
            Basic::Int,
            Place::Field(array, layout::ARRAY_LENGTH),
            length,
        );
        self.code.push(Op::Fence(Fence::Publish));
        self.write_object(dst, array);
        Some(())
    }

    pub(super) fn filled_array(&mut self, ty: TypeIdx, values: &[Reg]) -> Option<()> {
        let class = self.scope.method.resolved_type(ty)?;
        let element = class.element()?;
        // The verifier leaves it to run time whether a value implements an interface.
        if element == Basic::Object && !class.component?.is_in_display() {
            self.leave(Reason::Rare);
            return Some(());
        }
        let size = layout::array_size(values.len() as u32, element.shift());
        let array = self.allocate(class, (size as i32).into());
        let length = Place::Field(array, layout::ARRAY_LENGTH);
        self.code.store(Basic::Int, length, values.len() as i32);
        // The array is young, so no card needs marking.
        let value = REGISTERS.scratch[0];
        for (index, &register) in (0..).zip(values) {
            let offset = layout::ARRAY_DATA + (index << element.shift());
            self.read_into(value, self.scope.slot(register));
            self.code.store(element, Place::Field(array, offset), value);
        }
        self.code.push(Op::Fence(Fence::Publish));
        if let Some(slot) = self.scope.result_slot() {
            self.adopt(slot, array);
            self.known.learn_not_null(slot);
        }
        Some(())
    }
}
