//! Which arguments of a call are the same whenever it is reached.
//!
//! This is constant propagation over the registers, with a model of the arrays and objects that the
//! method makes. One of those is forgotten as soon as other code could change it: when it is
//! passed, stored, or merged with another. The code has not been verified, so nothing is assumed of
//! it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use dex_format::descriptor::parameters;
use dex_format::ir::{Access, Code, Insn, InvokeKind, Num, Pc, Reg};
use dex_format::unit::{FieldIdx, MethodIdx, StringIdx, TypeIdx, Unit};
use dex_runtime::{Basic, Value as Bits, arithmetic, verifier};

/// The work allowed on one method, counted in instructions run and values copied or merged.
const MAX_STEPS: usize = 1 << 26;
/// The deepest nesting of arrays and objects in an argument.
const MAX_DEPTH: usize = 16;
/// Library methods whose result depends on nothing but their arguments, and with which literals are
/// often wrapped.
const PURE: &[(&str, &[&str])] = &[
    ("Ljava/lang/String;", &["toCharArray", "getBytes", "intern"]),
    ("Ljava/lang/Boolean;", &["valueOf"]),
    ("Ljava/lang/Byte;", &["valueOf"]),
    ("Ljava/lang/Character;", &["valueOf"]),
    ("Ljava/lang/Short;", &["valueOf"]),
    ("Ljava/lang/Integer;", &["valueOf"]),
    ("Ljava/lang/Long;", &["valueOf"]),
    ("Ljava/lang/Float;", &["valueOf"]),
    ("Ljava/lang/Double;", &["valueOf"]),
    ("Landroid/util/Base64;", &["decode"]),
];

/// A value that can be made again without running the method.
#[derive(Clone, Debug)]
pub(super) enum Known {
    /// A number, or null.
    Bits(Bits),
    String(StringIdx),
    Class(TypeIdx),
    Array(TypeIdx, Vec<Known>),
    /// What a constructor or a pure method makes of these values.
    Made(MethodIdx, Vec<Known>),
    /// A static final field.
    Field(FieldIdx),
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Unknown,
    Bits(Bits),
    String(StringIdx),
    Class(TypeIdx),
    Field(FieldIdx),
    /// What the instruction here made when it last ran.
    Object(Pc),
}

#[derive(Clone, PartialEq)]
enum Object {
    Array(TypeIdx, Vec<Slot>),
    /// Allocated, and waiting for its constructor.
    Blank,
    Made(MethodIdx, Vec<Slot>),
}

impl Object {
    fn parts(&self) -> &[Slot] {
        match self {
            Object::Array(_, parts) | Object::Made(_, parts) => parts,
            Object::Blank => &[],
        }
    }
}

#[derive(Clone)]
struct State {
    /// The registers, then the result of the last call. A wide value is in the low register of its
    /// pair.
    slots: Vec<Slot>,
    objects: BTreeMap<Pc, Rc<Object>>,
}

impl State {
    fn get(&self, register: Reg) -> Slot {
        self.slots[..self.slots.len() - 1]
            .get(register.index())
            .copied()
            .unwrap_or(Slot::Unknown)
    }

    fn bits(&self, register: Reg) -> Option<Bits> {
        if let Slot::Bits(bits) = self.get(register) {
            Some(bits)
        } else {
            None
        }
    }

    /// Forgets an object, and all that can be reached through it.
    fn forget(&mut self, slot: Slot) {
        let mut pending = vec![slot];
        while let Some(slot) = pending.pop() {
            if let Slot::Object(site) = slot
                && let Some(object) = self.objects.remove(&site)
            {
                pending.extend(
                    object
                        .parts()
                        .iter()
                        .filter(|part| matches!(part, Slot::Object(_))),
                );
            }
        }
    }

    /// Keeps only what also holds in `other`, and returns whether anything was lost.
    fn merge(&mut self, other: &State) -> bool {
        let (objects, mut changed, mut lost) = (self.objects.len(), false, Vec::new());
        for (own, &theirs) in self
            .slots
            .iter_mut()
            .zip(&other.slots)
            .filter(|(own, theirs)| **own != **theirs)
        {
            // A register that is unknown may still be either object, and be used to change it.
            lost.extend([*own, theirs]);
            changed |= std::mem::replace(own, Slot::Unknown) != Slot::Unknown;
        }
        lost.extend(
            self.objects
                .iter()
                .filter(|(site, own)| other.objects.get(site) != Some(own))
                .map(|(&site, _)| Slot::Object(site)),
        );
        // What is reached through a lost object on the other path is lost too.
        let mut theirs = other.clone();
        lost.extend(
            other
                .objects
                .keys()
                .filter(|site| !self.objects.contains_key(site))
                .map(|&site| Slot::Object(site)),
        );
        lost.iter().for_each(|&slot| theirs.forget(slot));
        lost.extend(
            self.objects
                .keys()
                .filter(|site| !theirs.objects.contains_key(site))
                .map(|&site| Slot::Object(site)),
        );
        lost.into_iter().for_each(|slot| self.forget(slot));
        changed || self.objects.len() != objects
    }
}

struct Analysis<'a> {
    unit: &'a dyn Unit,
    code: &'a Code,
    is_fixed: &'a dyn Fn(FieldIdx) -> bool,
    /// The state at each branch target and handler that has been reached.
    joins: HashMap<Pc, State>,
    pending: BTreeSet<Pc>,
    steps: usize,
}

/// For each of `calls`, which are in order, the values of its receiver and arguments; or why none
/// is known. `is_fixed` says whether a static field keeps one value while the method runs.
pub(super) fn at_calls(
    unit: &dyn Unit,
    code: &Code,
    calls: &[Pc],
    is_fixed: &dyn Fn(FieldIdx) -> bool,
) -> Vec<Result<Vec<Option<Known>>, &'static str>> {
    let mut is_join = vec![false; code.insns.len()];
    code.insns
        .iter()
        .for_each(|insn| insn.for_each_target(|target| is_join[target.index()] = true));
    code.tries
        .iter()
        .flat_map(|block| &*block.handlers)
        .for_each(|handler| is_join[handler.target.index()] = true);

    let mut found = vec![Err("the call is never reached"); calls.len()];
    let mut analysis = Analysis {
        unit,
        code,
        is_fixed,
        joins: HashMap::new(),
        pending: BTreeSet::new(),
        steps: 0,
    };
    analysis.reach(
        Pc(0),
        &State {
            slots: vec![Slot::Unknown; usize::from(code.registers) + 1],
            objects: BTreeMap::new(),
        },
    );
    // A block runs again whenever its entry changes, so what its last run finds is what holds.
    while let Some(start) = analysis.pending.pop_first() {
        let mut state = analysis.joins[&start].clone();
        for pc in (start.0..).map(Pc) {
            if analysis.steps > MAX_STEPS {
                break;
            }
            if pc != start && is_join[pc.index()] {
                analysis.reach(pc, &state);
                break;
            }
            let insn = &code.insns[pc.index()];
            if let Ok(nth) = calls.binary_search(&pc) {
                let slots = analysis
                    .arguments(&state, insn)
                    .ok_or("the call does not match the method");
                found[nth] = slots.map(|slots| {
                    slots
                        .into_iter()
                        .map(|slot| analysis.known(&state, slot, 0))
                        .collect()
                });
            }
            analysis.step(&mut state, pc);
            insn.for_each_target(|target| analysis.reach(target, &state));
            if !insn.falls_through() {
                break;
            }
        }
    }
    if analysis.steps > MAX_STEPS {
        vec![Err("the method is too complex to analyse"); calls.len()]
    } else {
        found
    }
}

impl Analysis<'_> {
    fn reach(&mut self, pc: Pc, state: &State) {
        self.steps += 4 * state.slots.len()
            + state
                .objects
                .values()
                .map(|object| 16 + object.parts().len() / 8)
                .sum::<usize>();
        if self.steps <= MAX_STEPS && self.joins.get_mut(&pc).is_none_or(|join| join.merge(state)) {
            self.joins.entry(pc).or_insert_with(|| state.clone());
            self.pending.insert(pc);
        }
    }

    fn known(&mut self, state: &State, slot: Slot, depth: usize) -> Option<Known> {
        self.steps += 1;
        Some(match slot {
            Slot::Unknown => return None,
            Slot::Bits(bits) => Known::Bits(bits),
            Slot::String(index) => Known::String(index),
            Slot::Class(index) => Known::Class(index),
            Slot::Field(index) => Known::Field(index),
            Slot::Object(site) => {
                let object = state
                    .objects
                    .get(&site)
                    .filter(|_| depth < MAX_DEPTH && self.steps <= MAX_STEPS)?;
                let parts = object
                    .parts()
                    .iter()
                    .map(|&part| self.known(state, part, depth + 1))
                    .collect::<Option<_>>()?;
                match **object {
                    Object::Array(ty, _) => Known::Array(ty, parts),
                    Object::Made(method, _) => Known::Made(method, parts),
                    Object::Blank => return None,
                }
            }
        })
    }

    /// One slot for a call's receiver and for each of its arguments.
    fn arguments(&self, state: &State, insn: &Insn) -> Option<Vec<Slot>> {
        let Insn::Invoke { kind, method, args } = insn else {
            return None;
        };
        let receiver = (*kind != InvokeKind::Static).then_some("L");
        let mut registers = args.iter();
        let slot = |ty| {
            let slot = state.get(*registers.next()?);
            if Basic::of(ty).is_wide() {
                registers.next().map(|_| slot)
            } else {
                Some(slot)
            }
        };
        receiver
            .into_iter()
            .chain(parameters(self.unit.method(*method).ok()?.signature))
            .map(slot)
            .collect()
    }

    fn make(&mut self, state: &mut State, pc: Pc, object: Object) -> Slot {
        self.steps += object.parts().len();
        state.objects.insert(pc, Rc::new(object));
        Slot::Object(pc)
    }

    /// The elements of a known array, to be changed, and their type.
    fn elements<'s>(
        &mut self,
        state: &'s mut State,
        array: Reg,
    ) -> Option<(&'s mut Vec<Slot>, Basic)> {
        let Slot::Object(site) = state.get(array) else {
            return None;
        };
        let object = state.objects.get_mut(&site)?;
        self.steps += if Rc::strong_count(object) > 1 {
            object.parts().len()
        } else {
            0
        };
        let Object::Array(ty, items) = Rc::make_mut(object) else {
            return None;
        };
        Some((
            items,
            Basic::of(self.unit.type_descriptor(*ty).ok()?.get(1..)?),
        ))
    }

    fn step(&mut self, state: &mut State, pc: Pc) {
        let insn = &self.code.insns[pc.index()];
        self.steps += 1;
        let handlers = if insn.can_throw() {
            self.code.handlers_at(pc)
        } else {
            &[]
        };
        // A handler sees the registers as they were, and the objects either as they were or as the
        // instruction left them.
        handlers
            .iter()
            .for_each(|handler| self.reach(handler.target, state));
        let value = self.evaluate(state, pc, insn).unwrap_or_else(|| {
            verifier::for_each_use(insn, |register| state.forget(state.get(register)));
            Slot::Unknown
        });
        if matches!(
            insn,
            Insn::Invoke { .. }
                | Insn::InvokePolymorphic { .. }
                | Insn::InvokeCustom { .. }
                | Insn::Throw { .. }
        ) {
            handlers
                .iter()
                .for_each(|handler| self.reach(handler.target, state));
        }
        let last = state.slots.len() - 1;
        let result = std::mem::replace(&mut state.slots[last], Slot::Unknown);
        match verifier::defined_reg(insn) {
            Some((register, is_wide)) => {
                let value = if matches!(insn, Insn::MoveResult { .. }) {
                    result
                } else {
                    value
                };
                let written = state.slots[..last]
                    .iter_mut()
                    .skip(register.index())
                    .take(1 + usize::from(is_wide));
                written
                    .zip([value, Slot::Unknown])
                    .for_each(|(slot, value)| *slot = value);
            }
            None => state.slots[last] = value,
        }
    }

    /// What an instruction yields. `None` means that it is not modelled, and may change any object
    /// that it is given.
    fn evaluate(&mut self, state: &mut State, pc: Pc, insn: &Insn) -> Option<Slot> {
        let number = |bits: Option<Bits>| Some(bits.map_or(Slot::Unknown, Slot::Bits));
        match *insn {
            Insn::Const { value, .. } => number(Some(value.into())),
            Insn::ConstWide { value, .. } => number(Some(value.into())),
            Insn::ConstString { string, .. } => Some(Slot::String(string)),
            Insn::ConstClass { ty, .. } => Some(Slot::Class(ty)),
            Insn::Move { src, .. } => Some(state.get(src)),
            Insn::CheckCast { object, .. } => Some(state.get(object)),
            Insn::StaticGet { field, .. } => (self.is_fixed)(field).then_some(Slot::Field(field)),
            Insn::Unary { op, src, .. } => {
                number(state.bits(src).map(|a| arithmetic::unary(op, a)))
            }
            Insn::Binary { op, ty, a, b, .. } => number(
                state
                    .bits(a)
                    .zip(state.bits(b))
                    .and_then(|(a, b)| arithmetic::binary(op, ty, a, b)),
            ),
            Insn::BinaryLit { op, a, literal, .. } => number(
                state
                    .bits(a)
                    .and_then(|a| arithmetic::binary(op, Num::Int, a, literal.into())),
            ),
            Insn::If { .. } | Insn::IfZero { .. } | Insn::InstanceOf { .. } => Some(Slot::Unknown),
            Insn::NewInstance { .. } => Some(self.make(state, pc, Object::Blank)),
            Insn::NewArray { length, ty, .. } => {
                let length = usize::try_from(state.bits(length)?.int())
                    .ok()
                    .filter(|&length| length <= MAX_STEPS / 16)?;
                Some(self.make(
                    state,
                    pc,
                    Object::Array(ty, vec![Slot::Bits(Bits(0)); length]),
                ))
            }
            Insn::FilledNewArray { ty, ref args } => {
                let items = args.iter().map(|&register| state.get(register)).collect();
                Some(self.make(state, pc, Object::Array(ty, items)))
            }
            Insn::ArrayLength { array, .. } => {
                number(Some((self.elements(state, array)?.0.len() as i32).into()))
            }
            Insn::ArrayGet { array, index, .. } => {
                let index = state.bits(index)?.int() as usize;
                self.elements(state, array)?.0.get(index).copied()
            }
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => {
                let (index, value) = (state.bits(index)?.int() as usize, state.get(src));
                let (items, ty) = self.elements(state, array)?;
                *items.get_mut(index)? = match value {
                    Slot::Bits(bits) if access != Access::Object => {
                        Slot::Bits(narrowed(ty, bits.0))
                    }
                    other => other,
                };
                Some(Slot::Unknown)
            }
            Insn::FillArrayData { array, ref data } => {
                let (items, ty) = self.elements(state, array)?;
                let table = data.bytes.chunks(data.width.into());
                self.steps += table.len();
                let bits = |bytes: &[u8]| {
                    bytes
                        .iter()
                        .rev()
                        .fold(0, |bits, &byte| bits << 8 | u64::from(byte))
                };
                items
                    .get_mut(..table.len())?
                    .iter_mut()
                    .zip(table)
                    .for_each(|(item, bytes)| *item = Slot::Bits(narrowed(ty, bits(bytes))));
                Some(Slot::Unknown)
            }
            Insn::Invoke { method, .. } => {
                self.call(state, pc, method, self.arguments(state, insn)?)
            }
            _ => None,
        }
    }

    /// A constructor, or a pure method.
    fn call(
        &mut self,
        state: &mut State,
        pc: Pc,
        method: MethodIdx,
        mut args: Vec<Slot>,
    ) -> Option<Slot> {
        let named = self.unit.method(method).ok()?;
        let class = self.unit.type_descriptor(named.class).ok()?;
        let site = match args.first() {
            Some(&Slot::Object(site)) if named.name == "<init>" => {
                args.remove(0);
                Some(site).filter(|site| {
                    state
                        .objects
                        .get(site)
                        .is_some_and(|object| **object == Object::Blank)
                })?
            }
            _ => Some(pc).filter(|_| {
                PURE.iter()
                    .any(|(owner, names)| *owner == class && names.contains(&named.name))
            })?,
        };
        // The callee may keep or change an object, so only values that cannot change are modelled.
        if args
            .iter()
            .any(|slot| matches!(slot, Slot::Unknown | Slot::Object(_)))
        {
            return None;
        }
        let made = self.make(state, site, Object::Made(method, args));
        Some(if site == pc { made } else { Slot::Unknown })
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
