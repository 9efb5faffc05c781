//! Fields, the elements of arrays, constant objects and locks.

use dex_format::ir::{Access, BinOp, Num, Reg};
use dex_format::unit::{FieldIdx, StringIdx, TypeIdx};
use dex_machine::REGISTERS;
use dex_machine::op::{Fence, Gpr, Op, Place, Test};
use dex_runtime::dynamic::Linked;
use dex_runtime::execution::baseline::Reason;
use dex_runtime::heap::{RootCell, layout};
use dex_runtime::thread::offsets;
use dex_runtime::{Basic, ClassRef, FieldRef};

use super::Translator;

impl Translator {
    /// Whether the code may use a class without initialising it. The class's own static methods run
    /// only once that has begun.
    pub(super) fn is_initialised(&self, class: ClassRef) -> bool {
        let method = self.scope.method;
        class.is_initialised() || (method.is_static() && method.class() == class)
    }

    /// A place at an offset into the VM's region.
    fn in_region(&self, offset: u32) -> Place {
        Place::Fixed(self.vm.heap.memory.base() + offset as usize)
    }

    /// The cell is never null again.
    fn load_cell(&mut self, dst: Reg, cell: RootCell) {
        self.load(Basic::Object, dst, self.in_region(cell.0));
        self.known.learn_not_null(self.scope.slot(dst));
    }

    pub(super) fn string_constant(&mut self, dst: Reg, string: StringIdx) -> Option<()> {
        let pool = self.scope.method.pool();
        self.load_cell(dst, pool.resolved_string(self.vm.heap.memory, string)?);
        Some(())
    }

    pub(super) fn class_constant(&mut self, dst: Reg, ty: TypeIdx) -> Option<()> {
        let cell = self.scope.method.resolved_type(ty)?.mirror_cell();
        if cell.get(self.vm.heap.memory).is_null() {
            return None;
        }
        self.load_cell(dst, cell);
        Some(())
    }

    pub(super) fn linked_constant(&mut self, dst: Reg) -> Option<()> {
        let Linked::Constant(cell) = self.vm.sites.linked(self.scope.method, self.scope.pc)? else {
            return None;
        };
        self.load_cell(dst, cell);
        Some(())
    }

    /// A field and where it is. A static one has no object.
    fn field(
        &mut self,
        object: Option<Reg>,
        index: FieldIdx,
        writes: bool,
    ) -> Option<(FieldRef, Place)> {
        let field = self
            .scope
            .method
            .resolved_field(index, object.is_none(), writes)?;
        let place = match object {
            Some(object) => Place::Field(self.read_object(object), field.offset),
            None if self.is_initialised(field.class()) => self.in_region(field.offset),
            None => return None,
        };
        Some((field, place))
    }

    pub(super) fn get_field(
        &mut self,
        dst: Reg,
        object: Option<Reg>,
        index: FieldIdx,
    ) -> Option<()> {
        let (field, place) = self.field(object, index, false)?;
        self.load(field.ty, dst, place);
        if field.is_volatile() {
            self.code.push(Op::Fence(Fence::Acquire));
        }
        Some(())
    }

    pub(super) fn put_field(
        &mut self,
        src: Reg,
        object: Option<Reg>,
        index: FieldIdx,
    ) -> Option<()> {
        let (field, place) = self.field(object, index, true)?;
        let value = self.read(src);
        self.store(field.ty, place, value, field.is_volatile());
        Some(())
    }

    /// A store that the program can see.
    pub(super) fn store(&mut self, ty: Basic, to: Place, value: Gpr, is_volatile: bool) {
        self.note_effect();
        if is_volatile {
            self.code.push(Op::Fence(Fence::Release));
        }
        self.code.store(ty, to, value);
        if is_volatile {
            self.code.push(Op::Fence(Fence::Full));
        }
        if ty == Basic::Object {
            self.mark_card(to);
        }
    }

    /// The write barrier: tells the collector that this place may now refer to a young object.
    pub(super) fn mark_card(&mut self, place: Place) {
        let card = REGISTERS.scratch[0];
        match place {
            Place::Field(object, offset) => {
                self.code
                    .binary(BinOp::Add, Num::Int, card, object, offset as i32)
            }
            Place::Element(array, index) => {
                let first = layout::ARRAY_DATA as i32;
                self.code.binary(BinOp::Shl, Num::Int, card, index, 2);
                self.code.binary(BinOp::Add, Num::Int, card, card, array);
                self.code.binary(BinOp::Add, Num::Int, card, card, first);
            }
            // A static field is a root, which every collection looks at.
            _ => return,
        }
        self.code
            .binary(BinOp::Ushr, Num::Int, card, card, layout::CARD_SHIFT as i32);
        let dirty = i32::from(layout::DIRTY);
        self.code
            .store(Basic::Byte, Place::Field(card, layout::CARDS), dirty);
    }

    pub(super) fn array_length(&mut self, dst: Reg, array: Reg) {
        let array = self.read_object(array);
        self.load(Basic::Int, dst, Place::Field(array, layout::ARRAY_LENGTH));
    }

    /// The length of null reads as zero, so one comparison makes both checks.
    fn element(&mut self, array: Reg, index: Reg) -> Place {
        let object = self.read(array);
        let index = self.read(index);
        let length = Place::Field(object, layout::ARRAY_LENGTH);
        let exit = self.exit(Reason::Rare);
        self.code
            .branch_on_memory(Test::NotAbove, Num::Int, length, index, exit);
        self.known.learn_not_null(self.scope.slot(array));
        Place::Element(object, index)
    }

    pub(super) fn array_get(&mut self, access: Access, dst: Reg, array: Reg, index: Reg) {
        let element = self.element(array, index);
        self.load(Basic::moved_by(access), dst, element);
    }

    pub(super) fn array_put(
        &mut self,
        access: Access,
        src: Reg,
        array: Reg,
        index: Reg,
    ) -> Option<()> {
        let seen = self.site().class_counts().map(|counts| counts.listed());
        if seen.as_ref().is_some_and(|seen| seen.is_empty()) {
            return None;
        }
        let element = self.element(array, index);
        let value = self.read(src);
        if let Some(seen) = seen {
            let array = self.read(array);
            match seen[..] {
                [(only, _)] => self.check_store_in(array, self.vm.heap.memory.class(only), value),
                _ => self.check_store(array, value),
            }
        }
        self.store(Basic::moved_by(access), element, value, false);
        Some(())
    }

    /// Takes a lock that is free, or frees one that this thread holds once.
    pub(super) fn monitor(&mut self, object: Reg, enters: bool) {
        let object = self.read_object(object);
        let [expected, new, _] = REGISTERS.scratch;
        let (free, held) = if enters {
            (expected, new)
        } else {
            (new, expected)
        };
        self.code.constant(free, 0);
        self.code
            .load(Basic::Int, held, Place::in_thread(offsets::LOCK_WORD));
        let exit = self.exit(Reason::Rare);
        self.code
            .push(Op::Exchange(Place::Field(object, layout::LOCK_WORD), exit));
        self.note_effect();
    }
}
