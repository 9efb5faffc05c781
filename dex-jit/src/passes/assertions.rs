//! The checked mode: makes the code test what the optimiser has concluded.
//!
//! A guard or a branch that a pass removes leaves its own test behind. What is added here does not
//! depend on how the graph came to be: it tests each value against its range or type, and each
//! access against the object that it reaches. Nothing here is folded, since folding would use the
//! very facts that are in question.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::heap::layout;
use dex_runtime::{Basic, ClassRef};

use crate::ssa::{
    Alias, Blk, Claim, Flow, Graph, OnThrow, Op, Place, Range, RefType, Routine, Span, Ty, Val,
};

/// Follows each value with tests of what is known of it. Views must still be in the graph.
pub fn of_values(graph: &mut Graph) {
    for block in Flow::new(graph).order {
        let nodes = std::mem::take(&mut graph[block].nodes);
        let mut writer = AssertionWriter { graph, block };
        for param in writer.graph[block].params.clone() {
            writer.value(param);
        }
        for node in nodes {
            writer.graph.place(block, node);
            writer.value(node);
        }
    }
}

/// Precedes each operation with tests that it is safe, in the form that it will be lowered in.
pub fn of_accesses(graph: &mut Graph) {
    for block in Flow::new(graph).order {
        let nodes = std::mem::take(&mut graph[block].nodes);
        let mut writer = AssertionWriter { graph, block };
        for node in nodes {
            writer.access(node);
            writer.graph.place(block, node);
            if let Op::Routine(Routine::Kernel(_)) = writer.graph[node].op {
                let zero = writer.graph.int(0);
                let has_succeeded = writer.test(IntCC::Equal, node, zero);
                writer.assert(Claim::Kernel, has_succeeded);
            }
        }
    }
}

/// Adds nodes at the end of a block.
struct AssertionWriter<'a> {
    graph: &'a mut Graph,
    block: Blk,
}

impl AssertionWriter<'_> {
    fn value(&mut self, node: Val) {
        let state = self.graph[node].state.as_ref();
        // Until it has been asked whether it threw, such a node has no value.
        if state.is_some_and(|state| state.on_throw == OnThrow::Continue) {
            return;
        }
        match self.graph[node].ty {
            Ty::Int | Ty::Long => self.range(node),
            Ty::Ref => self.reference(node),
            _ => {}
        }
    }

    fn range(&mut self, node: Val) {
        let ty = self.graph[node].ty;
        let range = self.graph[node].range;
        let needs_no_proof = match self.graph[node].op {
            Op::Load(place) => Range::stored(place.ty),
            Op::Length => Range::new(0, i32::MAX.into()),
            Op::INT_TO_LONG => self.graph[self.graph[node].args[0]].range,
            _ => Range::of(ty),
        };
        if needs_no_proof.within(range) {
            return;
        }
        let above_least = self.arithmetic(BinOp::Sub, node, range.low);
        let width = self.graph.integer(ty, range.high.wrapping_sub(range.low));
        let holds = self.test(IntCC::UnsignedLessThanOrEqual, above_least, width);
        self.assert(Claim::Range(range), holds);
    }

    fn reference(&mut self, node: Val) {
        match self.graph[node].op {
            Op::New(_) | Op::NewArray(_) => return,
            // These only pass on a reference that has been tested.
            Op::Param | Op::Select | Op::View(_) => {}
            _ => {
                let is_object = self.condition(Op::IsObject, &[node]);
                self.assert(Claim::Reference, is_object);
            }
        }
        let ref_type = self.graph[node].ref_type;
        if let Some(holds) = self.has_type(node, ref_type) {
            self.assert(Claim::Type(ref_type), holds);
        }
    }

    /// `None` if every reference has that type.
    fn has_type(&mut self, object: Val, ref_type: RefType) -> Option<Val> {
        let Some(class) = ref_type.class else {
            if !ref_type.non_null {
                return None;
            }
            return Some(self.compare_with_null(IntCC::NotEqual, object));
        };
        let has_class = if ref_type.exact {
            let id = self.class_of(object);
            let wanted = self.graph.class_id(class);
            self.test(IntCC::Equal, id, wanted)
        } else {
            self.is_instance(object, class)
        };
        Some(if ref_type.non_null {
            has_class
        } else {
            self.or_null(has_class, object)
        })
    }

    fn access(&mut self, node: Val) {
        let args = self.graph[node].args.clone();
        match self.graph[node].op {
            Op::Load(place) | Op::Store(place) => self.load_or_store(node, place),
            Op::Length => {
                let id = self.class_of(args[0]);
                let is_array = self.condition(Op::IsArray(None), &[id]);
                let holds = self.or_null(is_array, args[0]);
                self.assert(Claim::Array, holds);
            }
            Op::Binary(BinOp::Div | BinOp::Rem) if self.graph[node].ty.is_integer() => {
                let zero = self.graph.integer(self.graph[node].ty, 0);
                let divides = self.test(IntCC::NotEqual, args[1], zero);
                self.assert(Claim::Divisor, divides);
            }
            Op::Call(target) if !target.method().is_static() => self.exists(args[0]),
            Op::MonitorEnter | Op::MonitorExit | Op::KeepLock | Op::ResumeLock | Op::Clone => {
                self.exists(args[0])
            }
            Op::Lookup(table) => {
                let length = self.graph.tables[table as usize].len();
                let length = self.graph.int(length as i32);
                let is_within = self.test(IntCC::UnsignedLessThan, args[0], length);
                self.assert(Claim::InBounds, is_within);
            }
            Op::Fill(table) => {
                let start = self.graph.integer(Ty::Long, 0);
                let count = table.0.bytes.len() / usize::from(table.0.width);
                let count = self.graph.integer(Ty::Long, count as i64);
                self.within(args[0], start, count);
            }
            Op::Routine(Routine::Move(element)) => {
                self.run_of_elements(args[0], element, args[1], args[4]);
                self.run_of_elements(args[2], element, args[3], args[4]);
            }
            _ => {}
        }
    }

    fn load_or_store(&mut self, node: Val, place: Place) {
        let args = self.graph[node].args.clone();
        let is_store = self.graph[node].ty == Ty::Void;
        match place.alias {
            Alias::Field(field) if !field.is_static() => {
                let has_field = self.is_instance(args[0], field.class());
                let holds = self.or_null(has_field, args[0]);
                self.assert(Claim::HasField(field), holds);
                if is_store {
                    self.exists(args[0]);
                }
            }
            Alias::Element(_) => {
                let (array, index) = self.locate_element(place, args[0], args[1]);
                let value = if is_store { args[args.len() - 1] } else { node };
                let shift = place.ty.shift();
                let bytes = match (self.graph[value].ty, place.span) {
                    (_, Span::Low(bytes)) => bytes.into(),
                    (_, Span::Halves(_)) => 16,
                    (Ty::Vector(_), _) => self.graph.vector_bytes,
                    _ => 1 << shift,
                };
                let count = self.graph.long(bytes >> shift);
                self.run_of_elements(array, place.ty, index, count);
                if let Span::Halves(further) = place.span {
                    let second = self.arithmetic(BinOp::Add, index, i64::from(further) >> shift);
                    self.within(array, second, count);
                }
                if is_store && place.ty == Basic::Object {
                    let ids = [self.class_of(array), self.class_of(value)];
                    let fits = self.condition(Op::CanStore, &ids);
                    self.assert(Claim::CanStore, fits);
                }
            }
            Alias::Any if place.among.is_some() => {
                let address = self.graph.operands(args[0], Op::Address);
                let array = address.map_or(args[0], |(array, _)| array);
                let id = self.class_of(array);
                let is_array = self.condition(Op::IsArray(place.among), &[id]);
                let holds = self.or_null(is_array, array);
                self.assert(Claim::Array, holds);
            }
            _ => {}
        }
    }

    /// The array and the whole index of an element, parts of which may have gone into an address
    /// and into the place's offset.
    fn locate_element(&mut self, place: Place, base: Val, index: Val) -> (Val, Val) {
        let shift = i64::from(place.ty.shift());
        let further = (i64::from(place.offset) - i64::from(layout::ARRAY_DATA)) >> shift;
        let index = self.widen(index);
        let index = self.arithmetic(BinOp::Add, index, further);
        let Some((array, bytes)) = self.graph.operands(base, Op::Address) else {
            return (base, index);
        };
        let shift = self.graph.int(shift as i32);
        let skipped = self.binary(BinOp::Shr, bytes, shift);
        (array, self.binary(BinOp::Add, index, skipped))
    }

    fn run_of_elements(&mut self, array: Val, element: Basic, first: Val, count: Val) {
        // A kernel calls nothing.
        if !self.graph.is_kernel {
            let id = self.class_of(array);
            let is_array = self.condition(Op::IsArray(Some(element)), &[id]);
            self.assert(Claim::Array, is_array);
        }
        self.within(array, first, count);
    }

    fn within(&mut self, array: Val, first: Val, count: Val) {
        let length = self.graph.push(self.block, Op::Length, Ty::Int, &[array]);
        let [length, first, count] = [length, first, count].map(|value| self.widen(value));
        let room = self.binary(BinOp::Sub, length, first);
        let starts_within = self.test(IntCC::UnsignedLessThanOrEqual, first, length);
        let ends_within = self.test(IntCC::UnsignedLessThanOrEqual, count, room);
        let holds = self.condition(Op::Binary(BinOp::And), &[starts_within, ends_within]);
        self.assert(Claim::InBounds, holds);
    }

    fn exists(&mut self, object: Val) {
        let exists = self.compare_with_null(IntCC::NotEqual, object);
        self.assert(Claim::NotNull, exists);
    }

    fn assert(&mut self, claim: Claim, condition: Val) {
        self.graph.assert(self.block, claim, condition);
    }

    fn condition(&mut self, op: Op, args: &[Val]) -> Val {
        self.graph.push(self.block, op, Ty::Bool, args)
    }

    fn test(&mut self, cond: IntCC, a: Val, b: Val) -> Val {
        self.condition(Op::Test(cond), &[a, b])
    }

    fn compare_with_null(&mut self, cond: IntCC, object: Val) -> Val {
        let null = self.graph.null();
        self.test(cond, object, null)
    }

    fn or_null(&mut self, condition: Val, object: Val) -> Val {
        let is_null = self.compare_with_null(IntCC::Equal, object);
        self.condition(Op::Binary(BinOp::Or), &[condition, is_null])
    }

    fn class_of(&mut self, object: Val) -> Val {
        self.graph
            .push(self.block, Op::ClassOf, Ty::Long, &[object])
    }

    fn is_instance(&mut self, object: Val, class: ClassRef) -> Val {
        let id = self.class_of(object);
        self.condition(Op::IsSubtype(class), &[id])
    }

    fn binary(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        self.graph
            .push(self.block, Op::Binary(op), self.graph[a].ty, &[a, b])
    }

    fn arithmetic(&mut self, op: BinOp, a: Val, constant: i64) -> Val {
        if constant == 0 {
            return a;
        }
        let constant = self.graph.integer(self.graph[a].ty, constant);
        self.binary(op, a, constant)
    }

    fn widen(&mut self, value: Val) -> Val {
        if self.graph[value].ty == Ty::Long {
            return value;
        }
        self.graph
            .push(self.block, Op::INT_TO_LONG, Ty::Long, &[value])
    }
}
