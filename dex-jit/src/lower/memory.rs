//! Loads, stores, the write barrier and fences.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{AtomicRmwOp, InstBuilder, MemFlagsData, Type, Value};
use dex_runtime::Basic;
use dex_runtime::heap::{RootCell, layout};

use super::Lowerer;
use super::branches::Way;
use super::values::{lane_type, machine_type};
use crate::machine::{STRONGLY_ORDERED, TRUSTED};
use crate::ssa::{Alias, Op, Place, Span, Ty, Val};

/// The flags of an access that cannot fault, but may not be aligned.
pub const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

/// A longer table is copied by a loop.
const MAX_UNROLLED_TABLE: usize = 256;

/// An address, as a value plus a displacement that an instruction can add for nothing.
#[derive(Clone, Copy)]
pub struct Location {
    pub base: Value,
    pub displacement: i32,
}

impl Location {
    pub fn at(base: Value) -> Location {
        Location {
            base,
            displacement: 0,
        }
    }

    pub fn plus(mut self, bytes: i32) -> Location {
        self.displacement += bytes;
        self
    }
}

/// What a location was computed from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LocationKey {
    base: Value,
    index: Option<Val>,
    shift: u32,
}

impl Lowerer<'_, '_> {
    /// Where a field is, given the offset of its object into the region.
    pub(super) fn locate(&mut self, object: Value, offset: u32) -> Location {
        self.displaced(object, self.base).plus(offset as i32)
    }

    /// A value plus a constant that is no greater than an address in the region.
    fn displaced(&mut self, value: Value, by: i64) -> Location {
        if self.base_is_free {
            Location::at(value).plus(by as i32)
        } else {
            Location::at(self.ins().iadd_imm_s(value, by))
        }
    }

    pub(super) fn load(&mut self, ty: Type, object: Value, offset: u32) -> Value {
        let at = self.locate(object, offset);
        self.ins().load(ty, TRUSTED, at.base, at.displacement)
    }

    /// Loads 32 bits as 64.
    pub(super) fn load_reference(&mut self, object: Value, offset: u32) -> Value {
        let at = self.locate(object, offset);
        self.ins().uload32(TRUSTED, at.base, at.displacement)
    }

    pub(super) fn store(&mut self, object: Value, offset: u32, value: Value) {
        let at = self.locate(object, offset);
        self.ins().store(TRUSTED, value, at.base, at.displacement);
    }

    pub(super) fn address(&mut self, at: Location) -> Value {
        match at.displacement {
            0 => at.base,
            bytes => self.ins().iadd_imm_s(at.base, i64::from(bytes)),
        }
    }

    pub(super) fn load_cell(&mut self, cell: RootCell) -> Value {
        let address = self.long(self.base + i64::from(cell.0));
        self.ins().uload32(TRUSTED, address, 0)
    }

    /// Where a place is, given the arguments that say so.
    pub(super) fn place(&mut self, place: Place, args: &[Val]) -> Location {
        let graph = self.graph;
        if let &[base] = args
            && graph.is_constant(base)
        {
            // The offset of a static field is from the start of the region.
            return Location::at(self.long(self.base + i64::from(place.offset)));
        }
        let index = args.get(1).filter(|&&index| graph.number(index) != Some(0));
        let key = LocationKey {
            base: self.value(args[0]),
            index: index.copied(),
            shift: place.index_shift(),
        };
        // A load and a store with one address can become one instruction.
        let location = match self.locations.get(&key) {
            Some(&location) => location,
            None => self.compute_location(key, graph[args[0]].ty),
        };
        self.locations.insert(key, location);
        location.plus(place.offset)
    }

    fn compute_location(&mut self, key: LocationKey, base_type: Ty) -> Location {
        // An `Op::Address` includes the region's own address only where adding that is not free.
        let start = if base_type == Ty::Ref || self.base_is_free {
            self.locate(key.base, 0)
        } else {
            Location::at(key.base)
        };
        let Some(index) = key.index else {
            return start;
        };
        let index = self.value(index);
        let mut bytes = self.widen(index);
        if key.shift > 0 {
            bytes = self.ins().ishl_imm_u(bytes, i64::from(key.shift));
        }
        Location {
            base: self.ins().iadd(start.base, bytes),
            ..start
        }
    }

    pub(super) fn read(&mut self, node: Val) -> Value {
        let args = &self.graph[node].args;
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
                let array = self.arg(node, 0);
                let bytes = self.arg(node, 1);
                let start = self.locate(array, 0);
                self.ins().iadd(start.base, bytes)
            }
            Op::Load(place) if place.volatile => self.load_volatile(place, args),
            Op::Load(
                place @ Place {
                    span: Span::Joined(bytes),
                    ..
                },
            ) => self.load_joined(node, place, bytes),
            Op::Load(place) if place.span != Span::Whole => self.load_lanes(node, place),
            Op::Load(place) => self.load_plain(place, args, self.graph[node].ty),
            Op::Exchange(place) => self.exchange(place, args),
            Op::Swap(place) => self.update(AtomicRmwOp::Xchg, place, args),
            Op::FetchAdd(place) => self.update(AtomicRmwOp::Add, place, args),
            other => unreachable!("{other:?} reads nothing"),
        }
    }

    /// The cell at offset zero, which stands for null, is in the zero page.
    pub(super) fn look_up(&mut self, node: Val, table: u32) -> Value {
        let entries = self.graph.tables[table as usize].clone();
        let entries = self.environment.vm.arena.keep(entries);
        let start = self.long(entries.as_ptr() as i64);
        let index = self.word(self.graph[node].args[0]);
        let bytes = self.ins().ishl_imm_u(index, 3);
        let address = self.ins().iadd(start, bytes);
        let ty = self.graph[node].ty;
        let entry = self.ins().load(machine_type(ty), TRUSTED, address, 0);
        match ty {
            Ty::Ref => self.load_reference(entry, 0),
            _ => entry,
        }
    }

    fn load_volatile(&mut self, place: Place, args: &[Val]) -> Value {
        let location = self.place(place, args);
        let address = self.address(location);
        let size = lane_type(place.ty).as_int();
        let bits = self.ins().atomic_load(size, TRUSTED, address);
        self.extend(bits, place.ty)
    }

    fn load_plain(&mut self, place: Place, args: &[Val], ty: Ty) -> Value {
        let Location { base, displacement } = self.place(place, args);
        let flags = access_flags(place, matches!(ty, Ty::Vector(_)));
        let ins = self.ins();
        match (ty, place.ty) {
            (Ty::Vector(_), _) => ins.load(machine_type(ty), flags, base, displacement),
            (_, Basic::Boolean) => ins.uload8(I32, flags, base, displacement),
            (_, Basic::Byte) => ins.sload8(I32, flags, base, displacement),
            (_, Basic::Char) => ins.uload16(I32, flags, base, displacement),
            (_, Basic::Short) => ins.sload16(I32, flags, base, displacement),
            (_, Basic::Object) => ins.uload32(flags, base, displacement),
            (_, other) => ins.load(lane_type(other), flags, base, displacement),
        }
    }

    fn load_joined(&mut self, node: Val, place: Place, bytes: u8) -> Value {
        let Location { base, displacement } = self.place(place, &self.graph[node].args);
        let ty = machine_type(self.graph[node].ty);
        match u32::from(bytes) {
            all if all == ty.bytes() => self.ins().load(ty, UNALIGNED, base, displacement),
            4 => self.ins().uload32(UNALIGNED, base, displacement),
            _ => self.ins().uload16(ty, UNALIGNED, base, displacement),
        }
    }

    fn exchange(&mut self, place: Place, args: &[Val]) -> Value {
        let location = self.place(place, &args[..2]);
        let address = self.address(location);
        let expected = self.stored(args[2], place.ty);
        let new = self.stored(args[3], place.ty);
        let found = self.ins().atomic_cas(TRUSTED, address, expected, new);
        if place.ty == Basic::Object {
            self.mark_card(location);
        }
        self.extend(found, place.ty)
    }

    fn update(&mut self, op: AtomicRmwOp, place: Place, args: &[Val]) -> Value {
        let location = self.place(place, &args[..2]);
        let address = self.address(location);
        let operand = self.stored(args[2], place.ty);
        let size = self.type_of(operand);
        let found = self.ins().atomic_rmw(size, TRUSTED, op, address, operand);
        if place.ty == Basic::Object {
            self.mark_card(location);
        }
        self.extend(found, place.ty)
    }

    /// From the bits in memory to the value.
    fn extend(&mut self, bits: Value, ty: Basic) -> Value {
        match ty {
            Basic::Boolean | Basic::Char => self.ins().uextend(I32, bits),
            Basic::Byte | Basic::Short => self.ins().sextend(I32, bits),
            Basic::Object => self.widen(bits),
            _ => self.bitcast(bits, lane_type(ty)),
        }
    }

    /// From a value to as many bits as memory holds of it.
    fn stored(&mut self, node: Val, ty: Basic) -> Value {
        let size = lane_type(ty).as_int();
        if let Some(bits) = self.graph.bits(node) {
            let mask = u64::MAX >> (64 - size.bits());
            return self.ins().iconst(size, (bits.0 & mask) as i64);
        }
        let value = self.value(node);
        let own = self.type_of(value);
        if own.is_int() && own != size {
            self.ins().ireduce(size, value)
        } else {
            value
        }
    }

    /// The write barrier: tells the collector that this place may now refer to a young object.
    fn mark_card(&mut self, location: Location) {
        if cfg!(feature = "unsafe-no-safepoints") {
            return;
        }
        let address = self.address(location);
        let shift = i64::from(layout::CARD_SHIFT);
        let card = self.ins().ushr_imm_u(address, shift);
        // That counts cards from address zero, so the table is taken to start that much earlier.
        let table = self.base + i64::from(layout::CARDS) - (self.base >> shift);
        let at = self.displaced(card, table);
        let dirty = self.ins().iconst(I8, i64::from(layout::DIRTY));
        self.ins().store(TRUSTED, dirty, at.base, at.displacement);
    }

    /// Lets no later store be seen before the earlier ones.
    pub(super) fn publish(&mut self) {
        if !STRONGLY_ORDERED {
            self.ins().fence();
        }
    }

    pub(super) fn write(&mut self, node: Val) {
        match self.graph[node].op {
            Op::Store(place) if place.span != Span::Whole => self.store_lanes(node, place),
            Op::Store(place) => self.store_to(place, &self.graph[node].args),
            Op::Fill(table) => self.fill(node, &table.0.bytes),
            Op::Fence { full: true } => self.full_fence(),
            Op::Fence { full: false } | Op::Publish => self.publish(),
            other => unreachable!("{other:?} writes nothing"),
        }
    }

    fn store_to(&mut self, place: Place, args: &[Val]) {
        let (&stored, address) = args.split_last().expect("a store has a value");
        let at = self.place(place, address);
        let value = self.stored(stored, place.ty);
        if place.volatile {
            self.store_volatile(at, value, place.ty);
        } else {
            let flags = access_flags(place, self.type_of(value).is_vector());
            self.ins().store(flags, value, at.base, at.displacement);
        }
        if self.needs_barrier(place, address[0], stored) {
            self.mark_card(at);
        }
    }

    /// Whether a store may make an old object refer to a young one. A static field is a root, which
    /// every collection looks at.
    fn needs_barrier(&self, place: Place, holder: Val, stored: Val) -> bool {
        let stores_object = place.ty == Basic::Object && !self.graph.is_constant(stored);
        let is_static = self.graph.is_constant(holder) && place.alias != Alias::Any;
        stores_object && !is_static && self.newborn != Some(holder)
    }

    fn store_volatile(&mut self, at: Location, value: Value, ty: Basic) {
        let address = self.address(at);
        let size = lane_type(ty).as_int();
        let bits = self.bitcast(value, size);
        if STRONGLY_ORDERED {
            self.ins()
                .atomic_rmw(size, TRUSTED, AtomicRmwOp::Xchg, address, bits);
        } else {
            // The interpreter's volatile loads are plain ones followed by a fence, which could pass
            // the store alone.
            self.ins().atomic_store(TRUSTED, bits, address);
            self.ins().fence();
        }
    }

    /// Copies a table to the start of an array, in the largest pieces that fit.
    fn fill(&mut self, node: Val, bytes: &'static [u8]) {
        let array = self.arg(node, 0);
        let elements = self.locate(array, layout::ARRAY_DATA);
        let table = self.long(bytes.as_ptr() as i64);
        let mut done = 0;
        if bytes.len() > MAX_UNROLLED_TABLE {
            done = bytes.len() / 16 * 16;
            self.copy_in_loop(table, elements, done);
        }
        for ty in [I8X16, I64, I32, I16, I8] {
            let size = ty.bytes() as usize;
            while done + size <= bytes.len() {
                let offset = done as i32;
                self.copy(ty, Location::at(table).plus(offset), elements.plus(offset));
                done += size;
            }
        }
    }

    /// Copies a positive multiple of 16 bytes.
    fn copy_in_loop(&mut self, from: Value, to: Location, bytes: usize) {
        let body = self.new_block();
        let zero = self.long(0);
        let offset = self.builder.append_block_param(body, I64);
        self.ins().jump(body, &[zero.into()]);

        self.builder.switch_to_block(body);
        let from = Location::at(self.ins().iadd(from, offset));
        let to = Location {
            base: self.ins().iadd(to.base, offset),
            ..to
        };
        self.copy(I8X16, from, to);
        let next = self.ins().iadd_imm_u(offset, 16);
        let goes_on = self
            .ins()
            .icmp_imm_u(IntCC::UnsignedLessThan, next, bytes as i64);
        self.leave_if(goes_on, Way::with(body, &[next.into()]));
        self.builder.seal_block(body);
    }

    fn copy(&mut self, ty: Type, from: Location, to: Location) {
        let value = self.ins().load(ty, UNALIGNED, from.base, from.displacement);
        self.ins().store(UNALIGNED, value, to.base, to.displacement);
    }
}

/// A vector lies wherever its first element does, and `Unsafe` may be given any offset.
fn access_flags(place: Place, is_vector: bool) -> MemFlagsData {
    if is_vector || place.alias == Alias::Any {
        UNALIGNED
    } else {
        TRUSTED
    }
}
