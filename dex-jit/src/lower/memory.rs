//! Loads, stores, the write barrier and fences.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{AtomicRmwOp, InstBuilder, MemFlagsData, Type, Value};
use dex_runtime::{Basic, layout};

use super::{Lowerer, lane_type, machine_type};
use crate::backend::STRONGLY_ORDERED;
use crate::ssa::{Alias, Op, Place, Ty, Val};
use crate::stubs::TRUSTED;

/// Vectors lie wherever their first element does.
const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();
/// A longer table is copied by a loop.
const MAX_UNROLLED_TABLE: usize = 256;

/// A value and a displacement, whose sum is an address.
pub type Location = (Value, i32);

impl Lowerer<'_, '_> {
    /// Where an offset into the region is.
    pub(super) fn locate(&mut self, offset: Value) -> Location {
        if self.base_is_free {
            (offset, self.base as i32)
        } else {
            (self.b.ins().iadd_imm_s(offset, self.base), 0)
        }
    }

    pub(super) fn load(&mut self, ty: Type, object: Value, offset: u32) -> Value {
        let (at, displacement) = self.locate(object);
        self.b
            .ins()
            .load(ty, TRUSTED, at, displacement + offset as i32)
    }

    /// Loads 32 bits as 64.
    pub(super) fn load_reference(&mut self, object: Value, offset: u32) -> Value {
        let (at, displacement) = self.locate(object);
        self.b
            .ins()
            .uload32(TRUSTED, at, displacement + offset as i32)
    }

    pub(super) fn store(&mut self, object: Value, offset: u32, value: Value) {
        let (at, displacement) = self.locate(object);
        self.b
            .ins()
            .store(TRUSTED, value, at, displacement + offset as i32);
    }

    pub(super) fn address(&mut self, (at, displacement): Location) -> Value {
        if displacement == 0 {
            at
        } else {
            self.b.ins().iadd_imm_s(at, i64::from(displacement))
        }
    }

    pub(super) fn load_cell(&mut self, cell: dex_runtime::heap::RootCell) -> Value {
        let at = self.long(self.base + i64::from(cell.0));
        self.b.ins().uload32(TRUSTED, at, 0)
    }

    /// Where a place is, given the arguments that say so.
    pub(super) fn place(&mut self, place: Place, args: &[Val]) -> Location {
        let graph = self.graph;
        if place.alias == Alias::Any {
            let (object, offset) = (self.value(args[0]), self.value(args[1]));
            let (in_heap, zero) = (self.b.ins().iadd_imm_s(object, self.base), self.long(0));
            let start = if graph[args[0]].ref_type.non_null {
                in_heap
            } else {
                self.b.ins().select(object, in_heap, zero)
            };
            return (self.b.ins().iadd(start, offset), 0);
        }
        if graph.bits(args[0]).is_some() && args.len() == 1 {
            return (self.long(self.base + i64::from(place.offset)), 0);
        }
        let base = self.value(args[0]);
        let index = args.get(1).filter(|&&index| graph.number(index) != Some(0));
        let key = (base, index.copied(), place.ty.shift());
        // A load and a store with one address can become one instruction.
        let (at, displacement) = self.locations.get(&key).copied().unwrap_or_else(|| {
            let (at, displacement) = match graph[args[0]].ty {
                Ty::Ref => self.locate(base),
                _ => (
                    base,
                    if self.base_is_free {
                        self.base as i32
                    } else {
                        0
                    },
                ),
            };
            let Some(index) = index.map(|&index| self.value(index)) else {
                return (at, displacement);
            };
            let mut bytes = self.widen(index);
            if place.ty.shift() > 0 {
                bytes = self.b.ins().ishl_imm_u(bytes, i64::from(place.ty.shift()));
            }
            (self.b.ins().iadd(at, bytes), displacement)
        });
        self.locations.insert(key, (at, displacement));
        (at, displacement + place.offset)
    }

    pub(super) fn read(&mut self, node: Val) -> Value {
        let (args, ty) = (&self.graph[node].args, self.graph[node].ty);
        match self.graph[node].op {
            Op::Object(cell) => self.load_cell(cell),
            Op::ClassOf => {
                let object = self.arg(node, 0);
                self.load_reference(object, layout::CLASS_WORD)
            }
            Op::Length => {
                let array = self.arg(node, 0);
                self.load(I32, array, layout::ARRAY_LENGTH)
            }
            Op::Address => {
                let (array, bytes) = (self.arg(node, 0), self.arg(node, 1));
                let (at, _) = self.locate(array);
                self.b.ins().iadd(at, bytes)
            }
            Op::Load(place) if place.volatile => {
                let location = self.place(place, args);
                let address = self.address(location);
                let bits = self
                    .b
                    .ins()
                    .atomic_load(lane_type(place.ty).as_int(), TRUSTED, address);
                self.extend(bits, place.ty)
            }
            Op::Load(place) => {
                let (at, offset) = self.place(place, args);
                let (ins, flags) = (
                    self.b.ins(),
                    if place.alias == Alias::Any {
                        UNALIGNED
                    } else {
                        TRUSTED
                    },
                );
                match place.ty {
                    _ if matches!(ty, Ty::Vector(_)) => {
                        ins.load(machine_type(ty), UNALIGNED, at, offset)
                    }
                    Basic::Boolean => ins.uload8(I32, flags, at, offset),
                    Basic::Byte => ins.sload8(I32, flags, at, offset),
                    Basic::Char => ins.uload16(I32, flags, at, offset),
                    Basic::Short => ins.sload16(I32, flags, at, offset),
                    Basic::Object => ins.uload32(flags, at, offset),
                    other => ins.load(lane_type(other), flags, at, offset),
                }
            }
            Op::Exchange(place) => {
                let location = self.place(place, &args[..2]);
                let (address, expected, new) = (
                    self.address(location),
                    self.stored(args[2], place.ty),
                    self.stored(args[3], place.ty),
                );
                let found = self.b.ins().atomic_cas(TRUSTED, address, expected, new);
                if place.ty == Basic::Object {
                    self.mark_card(location);
                }
                self.extend(found, place.ty)
            }
            other => unreachable!("{other:?} reads nothing"),
        }
    }

    /// From the bits in memory to the value.
    fn extend(&mut self, bits: Value, ty: Basic) -> Value {
        match ty {
            Basic::Boolean | Basic::Char => self.b.ins().uextend(I32, bits),
            Basic::Byte | Basic::Short => self.b.ins().sextend(I32, bits),
            Basic::Object => self.widen(bits),
            _ => self.bitcast(bits, lane_type(ty)),
        }
    }

    /// From a value to as many bits as memory holds of it.
    fn stored(&mut self, node: Val, ty: Basic) -> Value {
        let size = lane_type(ty).as_int();
        if let Some(bits) = self.graph.bits(node) {
            return self
                .b
                .ins()
                .iconst(size, (bits.0 & u64::MAX >> (64 - size.bits())) as i64);
        }
        let value = self.value(node);
        let own = self.type_of(value);
        if own.is_int() && own != size {
            self.b.ins().ireduce(size, value)
        } else {
            value
        }
    }

    fn mark_card(&mut self, location: Location) {
        if cfg!(feature = "unsafe-no-safepoints") {
            return;
        }
        let address = self.address(location);
        let card = self
            .b
            .ins()
            .ushr_imm_u(address, i64::from(layout::CARD_SHIFT));
        let table = self.base + i64::from(layout::CARDS) - (self.base >> layout::CARD_SHIFT);
        let (at, displacement) = if self.base_is_free {
            (card, table as i32)
        } else {
            (self.b.ins().iadd_imm_s(card, table), 0)
        };
        let dirty = self.b.ins().iconst(I8, i64::from(layout::DIRTY));
        self.b.ins().store(TRUSTED, dirty, at, displacement);
    }

    /// Lets no later store be seen before the earlier ones.
    pub(super) fn publish(&mut self) {
        if !STRONGLY_ORDERED {
            self.b.ins().fence();
        }
    }

    pub(super) fn write(&mut self, node: Val) {
        match self.graph[node].op {
            Op::Store(place) => self.store_to(place, &self.graph[node].args),
            Op::Fill(table) => self.fill(node, &table.0.bytes),
            Op::Fence { full: true } => drop(self.b.ins().fence()),
            Op::Fence { full: false } | Op::Publish => self.publish(),
            other => unreachable!("{other:?} writes nothing"),
        }
    }

    fn store_to(&mut self, place: Place, args: &[Val]) {
        let (&stored, address) = args.split_last().expect("a store has a value");
        let (location, value) = (self.place(place, address), self.stored(stored, place.ty));
        if place.volatile {
            let (address, size) = (self.address(location), lane_type(place.ty).as_int());
            let bits = self.bitcast(value, size);
            if STRONGLY_ORDERED {
                self.b
                    .ins()
                    .atomic_rmw(size, TRUSTED, AtomicRmwOp::Xchg, address, bits);
            } else {
                // The interpreter's volatile loads are plain ones followed by a fence, which could
                // pass the store alone.
                self.b.ins().atomic_store(TRUSTED, bits, address);
                self.b.ins().fence();
            }
        } else {
            let is_aligned = !self.type_of(value).is_vector() && place.alias != Alias::Any;
            self.b.ins().store(
                if is_aligned { TRUSTED } else { UNALIGNED },
                value,
                location.0,
                location.1,
            );
        }
        // A static field is a root, and null points to nothing young.
        let is_root = self.graph.bits(address[0]).is_some() && place.alias != Alias::Any;
        if place.ty == Basic::Object
            && !is_root
            && self.graph.bits(stored).is_none()
            && self.newborn != Some(address[0])
        {
            self.mark_card(location);
        }
    }

    fn fill(&mut self, node: Val, bytes: &'static [u8]) {
        let array = self.arg(node, 0);
        let (at, displacement) = self.locate(array);
        let (start, whole) = (
            displacement + layout::ARRAY_DATA as i32,
            bytes.len() / 16 * 16,
        );
        let table = self.long(bytes.as_ptr() as i64);
        let copy = |this: &mut Self, ty: Type, from: Value, to: Value, offset: usize| {
            let value = this.b.ins().load(ty, UNALIGNED, from, offset as i32);
            this.b
                .ins()
                .store(UNALIGNED, value, to, start + offset as i32);
        };
        let mut done = 0;
        if bytes.len() > MAX_UNROLLED_TABLE {
            let (body, zero) = (self.new_block(false), self.long(0));
            let offset = self.b.append_block_param(body, I64);
            self.b.ins().jump(body, &[zero.into()]);
            self.b.switch_to_block(body);
            let (from, to) = (
                self.b.ins().iadd(table, offset),
                self.b.ins().iadd(at, offset),
            );
            copy(self, I8X16, from, to, 0);
            let next = self.b.ins().iadd_imm_u(offset, 16);
            let goes_on = self
                .b
                .ins()
                .icmp_imm_u(IntCC::UnsignedLessThan, next, whole as i64);
            self.leave_if(goes_on, (body, &[next.into()]), false);
            self.b.seal_block(body);
            done = whole;
        }
        for ty in [I8X16, I64, I32, I16, I8] {
            while done + ty.bytes() as usize <= bytes.len() {
                copy(self, ty, table, at, done);
                done += ty.bytes() as usize;
            }
        }
    }
}
