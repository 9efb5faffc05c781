//! The accesses that only vector loops make: of some of a vector's lanes, of lists of rows, and of
//! the slots through which a kernel and its caller talk.

use cranelift_codegen::ir::types::{I32, I32X4, I64, I64X2};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowerer;
use super::memory::{Location, UNALIGNED};
use super::values::machine_type;
use crate::machine::TRUSTED;
use crate::machine::convention::transfer_offset;
use crate::ssa::{Place, Span, Ty, Val};

impl Lowerer<'_, '_> {
    pub(super) fn load_lanes(&mut self, node: Val, place: Place) -> Value {
        let Location { base, displacement } = self.place(place, &self.graph[node].args);
        let ins = self.ins();
        let bits = match place.span {
            Span::Low(1) => ins.uload8(I32, UNALIGNED, base, displacement),
            Span::Low(2) => ins.uload16(I32, UNALIGNED, base, displacement),
            Span::Low(4) => ins.load(I32, UNALIGNED, base, displacement),
            Span::Low(8) => ins.load(I64, UNALIGNED, base, displacement),
            other => unreachable!("no load of 128 bits is {other:?}"),
        };
        let lanes = if self.type_of(bits) == I64 {
            I64X2
        } else {
            I32X4
        };
        let vector = self.ins().scalar_to_vector(lanes, bits);
        self.bitcast(vector, machine_type(self.graph[node].ty))
    }

    pub(super) fn store_lanes(&mut self, node: Val, place: Place) {
        let args = &self.graph[node].args;
        let at = self.place(place, &args[..2]);
        let vector = self.value(args[args.len() - 1]);
        let bytes = match place.span {
            Span::Low(bytes) => bytes,
            Span::Masked => {
                let mask = self.value(args[2]);
                return self.store_masked(at, mask, vector);
            }
            other => unreachable!("no store of 128 bits is {other:?}"),
        };
        let lanes = self.bitcast(vector, if bytes == 8 { I64X2 } else { I32X4 });
        let bits = self.ins().extractlane(lanes, 0);
        let ins = self.ins();
        match bytes {
            1 => ins.istore8(UNALIGNED, bits, at.base, at.displacement),
            2 => ins.istore16(UNALIGNED, bits, at.base, at.displacement),
            _ => ins.store(UNALIGNED, bits, at.base, at.displacement),
        };
    }

    /// Writing back what an element held could undo another thread's store, so each lane that is
    /// set is stored by itself.
    fn store_masked(&mut self, at: Location, mask: Value, vector: Value) {
        let ty = self.type_of(vector);
        let some = self.new_block();
        let done = self.new_block();
        let is_any_set = self.ins().vany_true(mask);
        self.ins().brif(is_any_set, some, &[], done, &[]);
        self.enter(some);
        for lane in 0..ty.lane_count() as u8 {
            let store = self.new_block();
            let next = self.new_block();
            let is_set = self.ins().extractlane(mask, lane);
            self.ins().brif(is_set, store, &[], next, &[]);
            self.enter(store);
            let value = self.ins().extractlane(vector, lane);
            let to = at.plus(i32::from(lane) * ty.lane_type().bytes() as i32);
            self.ins().store(TRUSTED, value, to.base, to.displacement);
            self.ins().jump(next, &[]);
            self.enter(next);
        }
        self.ins().jump(done, &[]);
        self.enter(done);
    }

    pub(super) fn row(&mut self, node: Val) -> Value {
        let list = self.arg(node, 0);
        let index = self.arg(node, 1);
        let bytes = self.ins().ishl_imm_u(index, 2);
        let address = self.ins().iadd(list, bytes);
        self.ins().uload32(TRUSTED, address, 0)
    }

    pub(super) fn read_slot(&mut self, node: Val, offset: u16) -> Value {
        let ty = self.graph[node].ty;
        let at = self.slot(offset, self.graph[node].args.first().copied(), ty);
        self.ins()
            .load(machine_type(ty), UNALIGNED, at.base, at.displacement)
    }

    pub(super) fn write_slot(&mut self, node: Val, offset: u16) {
        let (&value, index) = self.graph[node].args.split_last().expect("it has a value");
        let at = self.slot(offset, index.first().copied(), self.graph[value].ty);
        let value = self.value(value);
        self.ins().store(UNALIGNED, value, at.base, at.displacement);
    }

    fn slot(&mut self, offset: u16, index: Option<Val>, ty: Ty) -> Location {
        let mut base = self.thread();
        if let Some(index) = index {
            let index = self.value(index);
            let shift = machine_type(ty).lane_type().bytes().ilog2();
            let bytes = self.ins().ishl_imm_u(index, i64::from(shift));
            base = self.ins().iadd(base, bytes);
        }
        Location::at(base).plus(transfer_offset(0) + i32::from(offset))
    }
}
