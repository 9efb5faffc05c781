//! Which arguments of a call are the same whenever it is reached.
//!
//! This is constant propagation over the registers, with a model of the arrays and objects that the
//! method makes. One of those is forgotten as soon as other code could change it: when it is
//! passed, stored, or merged with another. The code has not been verified, so nothing is assumed of
//! it.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use dex_format::Primitive;
use dex_format::descriptor::parameters;
use dex_format::ir::{Access, ArrayData, Code, Insn, InvokeKind, Num, Pc, Reg};
use dex_format::unit::{FieldIdx, MethodIdx, StringIdx, TypeIdx, Unit};
use dex_runtime::execution::arithmetic;
use dex_runtime::{Basic, Value as Bits};

use super::state::{Allocation, RegisterState, Tracked};

/// The work allowed on one method, counted in instructions run and values copied or merged.
const MAX_STEPS: usize = 1 << 26;
/// Longer arrays are not modelled.
const MAX_ARRAY_LENGTH: usize = MAX_STEPS / 16;
/// The deepest nesting of arrays and objects in an argument.
const MAX_DEPTH: usize = 16;
/// Library methods whose result depends on nothing but their arguments, and with which literals are
/// often wrapped. The `valueOf` of each box class is one too.
const PURE: &[(&str, &[&str])] = &[
    ("Ljava/lang/String;", &["toCharArray", "getBytes", "intern"]),
    ("Landroid/util/Base64;", &["decode"]),
];

/// A value that can be made again without running the method.
#[derive(Clone, Debug)]
pub(super) enum FixedValue {
    /// A number, or null.
    Bits(Bits),
    String(StringIdx),
    Class(TypeIdx),
    Array(TypeIdx, Vec<FixedValue>),
    /// What a constructor or a pure method makes of these values.
    Made(MethodIdx, Vec<FixedValue>),
    /// A static final field.
    Field(FieldIdx),
}

/// The receiver and the arguments of a call, with `None` for each that may vary; or why nothing is
/// known of them.
pub(super) type CallArguments = Result<Vec<Option<FixedValue>>, &'static str>;

/// The arguments of each of `calls`, which are in order. `is_fixed` says whether a static field
/// keeps one value while the method runs.
pub(super) fn at_calls(
    unit: &dyn Unit,
    code: &Code,
    calls: &[Pc],
    is_fixed: &dyn Fn(FieldIdx) -> bool,
) -> Vec<CallArguments> {
    let mut analysis = Analysis {
        unit,
        code,
        is_fixed,
        is_join: joins(code),
        calls,
        found: vec![Err("the call is never reached"); calls.len()],
        entries: HashMap::new(),
        pending: BTreeSet::new(),
        steps: 0,
    };
    analysis.reach(Pc(0), &RegisterState::unknown(code.registers.into()));
    // A block runs again whenever its entry changes, so what its last run finds is what holds.
    while let Some(start) = analysis.pending.pop_first() {
        analysis.run_block(start);
    }
    if analysis.is_exhausted() {
        return vec![Err("the method is too complex to analyse"); calls.len()];
    }
    analysis.found
}

/// For each instruction, whether a branch or a handler leads to it.
fn joins(code: &Code) -> Vec<bool> {
    let mut is_join = vec![false; code.insns.len()];
    for insn in &code.insns {
        insn.for_each_target(|target| is_join[target.index()] = true);
    }
    for handler in code.tries.iter().flat_map(|block| &*block.handlers) {
        is_join[handler.target.index()] = true;
    }
    is_join
}

struct Analysis<'a> {
    unit: &'a dyn Unit,
    code: &'a Code,
    is_fixed: &'a dyn Fn(FieldIdx) -> bool,
    is_join: Vec<bool>,
    calls: &'a [Pc],
    /// What is known so far of each of `calls`.
    found: Vec<CallArguments>,
    /// The state at the start of each block that has been reached.
    entries: HashMap<Pc, RegisterState>,
    /// The blocks whose entries have changed since they last ran.
    pending: BTreeSet<Pc>,
    steps: usize,
}

/// An array that the method has made.
struct ArrayModel<'s> {
    element: Basic,
    items: &'s mut Vec<Tracked>,
}

impl Analysis<'_> {
    fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS
    }

    /// Notes that control can come to the block at `pc` in this state.
    fn reach(&mut self, pc: Pc, state: &RegisterState) {
        self.steps += state.cost();
        if self.is_exhausted() {
            return;
        }
        let has_changed = match self.entries.get_mut(&pc) {
            Some(entry) => entry.merge(state),
            None => {
                self.entries.insert(pc, state.clone());
                true
            }
        };
        if has_changed {
            self.pending.insert(pc);
        }
    }

    fn run_block(&mut self, start: Pc) {
        let mut state = self.entries[&start].clone();
        for pc in (start.0..).map(Pc) {
            if self.is_exhausted() {
                return;
            }
            if pc != start && self.is_join[pc.index()] {
                return self.reach(pc, &state);
            }
            let insn = &self.code.insns[pc.index()];
            if let Ok(nth) = self.calls.binary_search(&pc) {
                self.found[nth] = self.call_arguments(&state, insn);
            }
            self.step(&mut state, pc);
            insn.for_each_target(|target| self.reach(target, &state));
            if !insn.falls_through() {
                return;
            }
        }
    }

    fn call_arguments(&mut self, state: &RegisterState, insn: &Insn) -> CallArguments {
        let Some(slots) = self.argument_slots(state, insn) else {
            return Err("the call does not match the method");
        };
        let values = slots.into_iter().map(|slot| self.value_of(state, slot, 0));
        Ok(values.collect())
    }

    fn value_of(
        &mut self,
        state: &RegisterState,
        slot: Tracked,
        depth: usize,
    ) -> Option<FixedValue> {
        self.steps += 1;
        let site = match slot {
            Tracked::Unknown => return None,
            Tracked::Bits(bits) => return Some(FixedValue::Bits(bits)),
            Tracked::String(index) => return Some(FixedValue::String(index)),
            Tracked::Class(index) => return Some(FixedValue::Class(index)),
            Tracked::Field(index) => return Some(FixedValue::Field(index)),
            Tracked::Object(site) => site,
        };
        if depth >= MAX_DEPTH || self.is_exhausted() {
            return None;
        }
        let object = state.objects.get(&site)?;
        let mut parts = Vec::new();
        for &part in object.parts() {
            parts.push(self.value_of(state, part, depth + 1)?);
        }
        match **object {
            Allocation::Array(ty, _) => Some(FixedValue::Array(ty, parts)),
            Allocation::Made(method, _) => Some(FixedValue::Made(method, parts)),
            Allocation::Blank => None,
        }
    }

    /// One slot for a call's receiver and for each of its arguments.
    fn argument_slots(&self, state: &RegisterState, insn: &Insn) -> Option<Vec<Tracked>> {
        let Insn::Invoke { kind, method, args } = insn else {
            return None;
        };
        let mut registers = args.iter();
        let mut slots = Vec::new();
        if *kind != InvokeKind::Static {
            slots.push(state.get(*registers.next()?));
        }
        for ty in parameters(self.unit.method(*method).ok()?.signature) {
            slots.push(state.get(*registers.next()?));
            if Basic::of(ty).is_wide() {
                registers.next()?;
            }
        }
        Some(slots)
    }

    fn allocate(&mut self, state: &mut RegisterState, pc: Pc, object: Allocation) -> Tracked {
        self.steps += object.parts().len();
        state.objects.insert(pc, Rc::new(object));
        Tracked::Object(pc)
    }

    /// The array in a register, to be read or changed, if its elements are modelled.
    fn array<'s>(&mut self, state: &'s mut RegisterState, register: Reg) -> Option<ArrayModel<'s>> {
        let Tracked::Object(site) = state.get(register) else {
            return None;
        };
        let object = state.objects.get_mut(&site)?;
        // One that other states share is about to be copied.
        if Rc::strong_count(object) > 1 {
            self.steps += object.parts().len();
        }
        let Allocation::Array(ty, items) = Rc::make_mut(object) else {
            return None;
        };
        let descriptor = self.unit.type_descriptor(*ty).ok()?;
        let element = Basic::of(descriptor.get(1..)?);
        Some(ArrayModel { element, items })
    }

    fn step(&mut self, state: &mut RegisterState, pc: Pc) {
        let insn = &self.code.insns[pc.index()];
        self.steps += 1;
        // A handler sees the registers as they were, and the objects either as they were or as the
        // instruction left them.
        self.reach_handlers(pc, state);
        let value = match self.evaluate(state, pc, insn) {
            Some(value) => value,
            None => {
                dex_verifier::for_each_use(insn, |register| state.forget(state.get(register)));
                Tracked::Unknown
            }
        };
        if hands_objects_on(insn) {
            self.reach_handlers(pc, state);
        }
        match dex_verifier::defined_reg(insn) {
            Some((register, is_wide)) => {
                state.set(register, value, is_wide);
                state.result = Tracked::Unknown;
            }
            None => state.result = value,
        }
    }

    fn reach_handlers(&mut self, pc: Pc, state: &RegisterState) {
        if self.code.insns[pc.index()].can_throw() {
            for handler in self.code.handlers_at(pc) {
                self.reach(handler.target, state);
            }
        }
    }

    /// What an instruction yields. `None` means that it is not modelled, and may change any object
    /// that it is given.
    fn evaluate(&mut self, state: &mut RegisterState, pc: Pc, insn: &Insn) -> Option<Tracked> {
        let value = match *insn {
            Insn::Const { value, .. } => Tracked::Bits(value.into()),
            Insn::ConstWide { value, .. } => Tracked::Bits(value.into()),
            Insn::ConstString { string, .. } => Tracked::String(string),
            Insn::ConstClass { ty, .. } => Tracked::Class(ty),
            Insn::Move { src, .. } => state.get(src),
            Insn::MoveResult { .. } => state.result,
            Insn::CheckCast { object, .. } => state.get(object),
            Insn::StaticGet { field, .. } if (self.is_fixed)(field) => Tracked::Field(field),
            Insn::Unary { .. } | Insn::Binary { .. } | Insn::BinaryLit { .. } => {
                calculate(state, insn).map_or(Tracked::Unknown, Tracked::Bits)
            }
            Insn::If { .. } | Insn::IfZero { .. } | Insn::InstanceOf { .. } => Tracked::Unknown,
            Insn::NewInstance { .. } => self.allocate(state, pc, Allocation::Blank),
            Insn::NewArray { length, ty, .. } => {
                let length = usize::try_from(state.bits(length)?.int()).ok()?;
                if length > MAX_ARRAY_LENGTH {
                    return None;
                }
                let zeros = vec![Tracked::Bits(Bits(0)); length];
                self.allocate(state, pc, Allocation::Array(ty, zeros))
            }
            Insn::FilledNewArray { ty, ref args } => {
                let items = args.iter().map(|&register| state.get(register)).collect();
                self.allocate(state, pc, Allocation::Array(ty, items))
            }
            Insn::ArrayLength { array, .. } => {
                let length = self.array(state, array)?.items.len() as i32;
                Tracked::Bits(length.into())
            }
            Insn::ArrayGet { array, index, .. } => {
                let index = state.bits(index)?.int() as usize;
                *self.array(state, array)?.items.get(index)?
            }
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => {
                let index = state.bits(index)?.int() as usize;
                let stored = state.get(src);
                let array = self.array(state, array)?;
                *array.items.get_mut(index)? = match stored {
                    Tracked::Bits(bits) if access != Access::Object => {
                        Tracked::Bits(narrowed(array.element, bits.0))
                    }
                    other => other,
                };
                Tracked::Unknown
            }
            Insn::FillArrayData { array, ref data } => {
                let array = self.array(state, array)?;
                self.fill(array, data)?;
                Tracked::Unknown
            }
            Insn::Invoke { method, .. } => {
                let args = self.argument_slots(state, insn)?;
                self.call(state, pc, method, args)?
            }
            _ => return None,
        };
        Some(value)
    }

    /// `None` if the data does not fit.
    fn fill(&mut self, array: ArrayModel, data: &ArrayData) -> Option<()> {
        let table = data.bytes.chunks(data.width.into());
        self.steps += table.len();
        for (item, bytes) in array.items.get_mut(..table.len())?.iter_mut().zip(table) {
            let mut little_endian = [0; 8];
            little_endian.get_mut(..bytes.len())?.copy_from_slice(bytes);
            *item = Tracked::Bits(narrowed(array.element, u64::from_le_bytes(little_endian)));
        }
        Some(())
    }

    /// The result of a constructor or of a pure method; `None` for any other.
    fn call(
        &mut self,
        state: &mut RegisterState,
        pc: Pc,
        method: MethodIdx,
        args: Vec<Tracked>,
    ) -> Option<Tracked> {
        let named = self.unit.method(method).ok()?;
        let class = self.unit.type_descriptor(named.class).ok()?;
        if named.name == "<init>"
            && let [Tracked::Object(site), ref rest @ ..] = args[..]
        {
            let is_blank = **state.objects.get(&site)? == Allocation::Blank;
            if !is_blank || !cannot_change(rest) {
                return None;
            }
            self.allocate(state, site, Allocation::Made(method, rest.to_vec()));
            return Some(Tracked::Unknown);
        }
        if !is_pure(class, named.name) || !cannot_change(&args) {
            return None;
        }
        Some(self.allocate(state, pc, Allocation::Made(method, args)))
    }
}

fn is_pure(class: &str, name: &str) -> bool {
    let is_boxing = name == "valueOf" && Primitive::in_box(class).is_some();
    let lists_it = |(owner, names): &(&str, &[&str])| *owner == class && names.contains(&name);
    is_boxing || PURE.iter().any(lists_it)
}

/// A callee may keep or change an object, so a call is modelled only if this holds of its
/// arguments.
fn cannot_change(args: &[Tracked]) -> bool {
    !args
        .iter()
        .any(|slot| matches!(slot, Tracked::Unknown | Tracked::Object(_)))
}

/// Whether other code may have been given an instruction's objects by the time that it throws.
fn hands_objects_on(insn: &Insn) -> bool {
    matches!(
        insn,
        Insn::Invoke { .. }
            | Insn::InvokePolymorphic { .. }
            | Insn::InvokeCustom { .. }
            | Insn::Throw { .. }
    )
}

/// The result of arithmetic, if its operands are known and it does not throw.
fn calculate(state: &RegisterState, insn: &Insn) -> Option<Bits> {
    match *insn {
        Insn::Unary { op, src, .. } => Some(arithmetic::unary(op, state.bits(src)?)),
        Insn::Binary { op, ty, a, b, .. } => {
            arithmetic::binary(op, ty, state.bits(a)?, state.bits(b)?)
        }
        Insn::BinaryLit { op, a, literal, .. } => {
            arithmetic::binary(op, Num::Int, state.bits(a)?, literal.into())
        }
        _ => None,
    }
}

/// An element as it is after being stored in an array of `ty`.
fn narrowed(ty: Basic, bits: u64) -> Bits {
    match ty {
        Basic::Boolean | Basic::Byte => (bits as i8).into(),
        Basic::Char => (bits as u16).into(),
        Basic::Short => (bits as i16).into(),
        _ => Bits(bits),
    }
}
