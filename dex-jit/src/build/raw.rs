//! The accesses of `Unsafe`, which name memory by an object and an offset.
//!
//! Each is given the narrowest kind of memory that its object's type shows, so that a store does
//! not make compiled code load everything again:
//!
//! | The object | The access |
//! |---|---|
//! | Has a field at that constant offset | An ordinary one of that field |
//! | Is an array | Lies among elements of that kind |
//! | Is null, and the memory is a buffer's or has been checked | Lies among bytes |
//! | Anything else | May be anywhere |
//!
//! Only the caller's own logic keeps the other three within bounds. So no pass moves them, and no
//! load of theirs is shared.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::class::offsets;
use dex_runtime::heap::layout;
use dex_runtime::natives::intrinsic::RawAccess;
use dex_runtime::{Basic, FieldRef, MethodRef};

use super::Builder;
use super::intrinsics::Expansion;
use crate::machine::STRONGLY_ORDERED;
use crate::ssa::{Check, Math, Op, Place, Routine, Ty, Val};

/// Its accesses are all of the memory of buffers, so a null object never means a static field.
const BUFFER_ACCESS: &str = "Ljdk/internal/misc/ScopedMemoryAccess;";

impl Builder<'_, '_> {
    /// The accesses that the library writes in Java, and those that are checked.
    pub(super) fn raw_intrinsic(
        &mut self,
        class: &str,
        method: MethodRef,
        args: &[Val],
    ) -> Option<Expansion> {
        match class {
            "jdk/internal/misc/Checked" if method.name == "isWithin" => {
                return Some(Expansion::Value(self.is_within(args[0], args[1], args[2])));
            }
            "jdk/internal/misc/Checked" => return self.checked_access(method, args),
            // No pass moves a raw access, so only the processor could reorder one.
            "jdk/internal/reflect/Raw" if method.name == "orderRawAccesses" && STRONGLY_ORDERED => {
                return Some(Expansion::Void);
            }
            "jdk/internal/misc/Unsafe" | "jdk/internal/reflect/Raw" => {}
            _ => return None,
        }
        let &[_, Basic::Object, Basic::Long, ty] = method.parameters() else {
            return None;
        };
        // The receiver is the `Unsafe` itself.
        let operands = &args[1..];
        let place = Place::raw(ty, true, None);
        let update = match method.name {
            "getAndAddInt" | "getAndAddLong" => Op::FetchAdd(place),
            "getAndSetInt" | "getAndSetLong" | "getAndSetReference" => Op::Swap(place),
            name if name.starts_with("put")
                && (name.ends_with("Release") || name.ends_with("Opaque")) =>
            {
                self.push(Op::Fence { full: false }, Ty::Void, &[]);
                let operands = self.within_region(operands);
                self.push(Op::Store(Place::raw(ty, false, None)), Ty::Void, &operands);
                return Some(Expansion::Void);
            }
            _ => return None,
        };
        let operands = self.within_region(operands);
        Some(Expansion::Value(self.push(update, Ty::of(ty), &operands)))
    }

    /// `operands` are the object, the offset and any values.
    pub(super) fn raw_access(
        &mut self,
        access: RawAccess,
        ty: Basic,
        volatile: bool,
        operands: &[Val],
    ) -> Expansion {
        if !volatile && let Some(field) = self.field_reached(operands[0], operands[1], ty) {
            match access {
                RawAccess::Get => return Expansion::Value(self.load_as(operands[0], field, ty)),
                RawAccess::Put => return self.store_as(operands[0], field, operands[2]),
                _ => {}
            }
        }
        let place = Place::raw(ty, volatile, self.elements_reached(operands[0], ty));
        let operands = self.within_region(operands);
        let ty = Ty::of(ty);
        Expansion::Value(match access {
            RawAccess::Get => self.push(Op::Load(place), ty, &operands),
            RawAccess::Put => {
                self.push(Op::Store(place), Ty::Void, &operands);
                return Expansion::Void;
            }
            RawAccess::CompareAndExchange => self.push(Op::Exchange(place), ty, &operands),
            RawAccess::CompareAndSet => {
                let found = self.push(Op::Exchange(place), ty, &operands);
                let was_expected = self.test(IntCC::Equal, found, operands[2]);
                self.as_boolean(was_expected)
            }
        })
    }

    /// With a null object, the offset is an address. This makes it an offset into the region, like
    /// any other, by arithmetic that can leave a loop.
    fn within_region(&mut self, operands: &[Val]) -> Vec<Val> {
        let region = self.shared.vm.heap.memory.base() as i64;
        let choices = [self.graph().long(-region), self.graph().long(0)];
        let is_address = self.test_const(IntCC::Equal, operands[0], 0);
        let correction = self.pure(Op::Select, Ty::Long, &[is_address, choices[0], choices[1]]);
        let mut corrected = operands.to_vec();
        corrected[1] = self.pure(Op::Binary(BinOp::Add), Ty::Long, &[operands[1], correction]);
        corrected
    }

    /// The field that an object's type has at a constant offset.
    fn field_at(&self, object: Val, offset: Val) -> Option<FieldRef> {
        let graph = &self.shared.graph;
        let offset = graph.number(offset)?;
        let ancestry = graph[object].ref_type.class?.ancestry();
        let mut fields = ancestry.flat_map(|class| &class.fields);
        fields.find(|field| !field.is_static() && i64::from(field.offset) == offset)
    }

    /// `Raw.fieldAt`. It needs no map if the object's type settles it.
    pub(super) fn offset_word(&mut self, object: Val, offset: Val) -> Val {
        let ref_type = self.graph()[object].ref_type;
        if ref_type.class.is_some_and(|class| class.is_array()) {
            return self.graph().int(0);
        }
        if let Some(field) = self.field_at(object, offset).filter(|_| ref_type.non_null) {
            let ty = self.class_seen_by(field.class(), field.descriptor);
            if field.ty != Basic::Object || ty.is_some() {
                return self.graph().int(offsets::word_for(field, ty) as i32);
            }
        }
        let id = self.class_of(object);
        self.pure(Op::FieldAt, Ty::Int, &[id, offset])
    }

    /// The field that an access is of, if the object's type has one just there.
    fn field_reached(&self, object: Val, offset: Val, ty: Basic) -> Option<FieldRef> {
        let field = self.field_at(object, offset)?;
        let is_same_kind = (field.ty == Basic::Object) == (ty == Basic::Object);
        (is_same_kind && field.ty.shift() == ty.shift()).then_some(field)
    }

    /// The kind of elements that an access lies among, if that is known.
    fn elements_reached(&self, object: Val, ty: Basic) -> Option<Basic> {
        let graph = &self.shared.graph;
        let is_of_buffer = self
            .stack()
            .any(|caller| caller.class().descriptor == BUFFER_ACCESS);
        if graph.is_constant(object) {
            return is_of_buffer.then_some(Basic::Byte);
        }
        // A buffer with no array has memory outside the heap, of which no load is ever shared.
        let element = graph[object].ref_type.class?.element()?;
        let is_same_kind = (element == Basic::Object) == (ty == Basic::Object);
        is_same_kind.then_some(element)
    }

    /// The order of an access is its caller's business, even if the field is volatile.
    fn plain_place(field: FieldRef) -> Place {
        Place {
            volatile: false,
            ..Place::field(field)
        }
    }

    /// Reads a field as another type of the same size.
    fn load_as(&mut self, object: Val, field: FieldRef, ty: Basic) -> Val {
        let value = self.push(
            Op::Load(Self::plain_place(field)),
            Ty::of(field.ty),
            &[object],
        );
        self.declare_as_in(field.class(), value, field.descriptor);
        let value = self.with_same_bits(value, Ty::of(ty));
        self.shared.graph.narrow(self.block, value, ty)
    }

    fn store_as(&mut self, object: Val, field: FieldRef, value: Val) -> Expansion {
        let value = self.with_same_bits(value, Ty::of(field.ty));
        // An offset so small is no address, so the caller knows that there is an object.
        let proof = self.vouch(Check::Null);
        let store = Op::Store(Self::plain_place(field));
        self.push_proved(store, Ty::Void, &[object, value], proof);
        Expansion::Void
    }

    fn with_same_bits(&mut self, value: Val, ty: Ty) -> Val {
        if self.graph()[value].ty == ty {
            return value;
        }
        self.pure(Op::Math(Math::Bits), ty, &[value])
    }

    /// Whether `size` bytes at an offset lie among the elements of an array that has so many bytes.
    fn is_within(&mut self, offset: Val, size: Val, bytes: Val) -> Val {
        let block = self.block;
        let graph = self.graph();
        let size = graph.resize(block, size, Ty::Long);
        let last_start = graph.binary(block, BinOp::Sub, bytes, size);
        let starts = graph.binary_const(block, BinOp::Add, last_start, 1);
        let none = graph.long(0);
        let starts = graph.max(block, starts, none);
        let start = graph.binary_const(block, BinOp::Sub, offset, layout::ARRAY_DATA.into());
        let holds = graph.test(block, IntCC::UnsignedLessThan, start, starts);
        self.as_boolean(holds)
    }

    /// An access of `sun.misc.Unsafe` to memory outside the heap. Its arguments are null, an
    /// address, the bits to store if there are any, and the letter of the type.
    fn checked_access(&mut self, method: MethodRef, args: &[Val]) -> Option<Expansion> {
        let is_write = match method.name {
            "load" => false,
            "store" => true,
            _ => return None,
        };
        if !self.graph().is_constant(args[0]) || self.expects_throw() {
            return None;
        }
        let ty = match self.graph().number(*args.last()?)? as u8 {
            b'Z' | b'B' => Basic::Byte,
            b'C' | b'S' => Basic::Short,
            b'I' | b'F' => Basic::Int,
            _ => Basic::Long,
        };
        let bytes = 1 << ty.shift();
        let reach = Op::Routine(Routine::Reach { bytes, is_write });
        let is_reached = self.push(reach, Ty::Int, &[args[1]]);
        let is_reached = self.test_const(IntCC::NotEqual, is_reached, 0);
        let proof = self.guard(Check::Bounds, is_reached);

        let place = Place::raw(ty, false, Some(Basic::Byte));
        let mut operands = self.within_region(&args[..2]);
        if !is_write {
            let value = self.push_proved(Op::Load(place), Ty::of(ty), &operands, proof);
            return Some(Expansion::Value(self.shared.graph.resize(
                self.block,
                value,
                Ty::Long,
            )));
        }
        operands.push(self.shared.graph.resize(self.block, args[2], Ty::of(ty)));
        self.push_proved(Op::Store(place), Ty::Void, &operands, proof);
        Some(Expansion::Void)
    }
}
