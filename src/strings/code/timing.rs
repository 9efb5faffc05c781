//! When an instruction can run: only while classes are initialised, only once, or at any time.

use std::collections::BTreeMap;
use std::rc::Rc;

use dex_format::ir::{Access, Code, Cond, Insn, Pc};
use rustc_hash::FxHashMap;

use super::flow::{self, Holding, instructions};
use super::index::{ClassId, FieldId, Index, MethodId};

/// How far up the callers of a method are followed, and how many one may have.
const MAX_DEPTH: usize = 4;
const MAX_CALLERS: usize = 2000;
/// The most fields that one method is searched for tests of, and the most tests of each.
const MAX_GUARDS: usize = 64;

#[derive(Clone)]
pub(super) enum Timing {
    /// Only from the initialisers of these classes.
    Initialising(Vec<ClassId>),
    /// Only after a test has found this field, or a place in what it holds, still empty.
    WhenEmpty(FieldId),
    Anytime,
}

impl Timing {
    /// The timing of what may run at either.
    pub fn or(self, other: Timing) -> Timing {
        match (self, other) {
            (Timing::Anytime, _) | (_, Timing::Anytime) => Timing::Anytime,
            (Timing::WhenEmpty(field), _) | (_, Timing::WhenEmpty(field)) => {
                Timing::WhenEmpty(field)
            }
            (Timing::Initialising(mut classes), Timing::Initialising(others)) => {
                classes.extend(others);
                classes.sort_unstable();
                classes.dedup();
                Timing::Initialising(classes)
            }
        }
    }
}

/// A test such as `if (table == null)` or `if (cache[i] == null)`, whose empty side may fill what
/// it tested.
pub(super) struct Guard {
    pub field: FieldId,
    /// For each instruction, whether only the empty side leads to it.
    region: Vec<bool>,
}

impl Guard {
    pub fn covers(&self, pc: Pc) -> bool {
        self.region[pc.index()]
    }
}

/// A method's instructions, and its guards.
pub(super) struct Guarded {
    pub code: Code,
    pub guards: Vec<Guard>,
    /// The instructions that use each field of the application, and that call each method.
    pub accesses: BTreeMap<FieldId, Vec<Pc>>,
    calls: FxHashMap<MethodId, Vec<Pc>>,
}

impl Guarded {
    fn new(index: &Index, method: MethodId) -> Option<Guarded> {
        let unit = index.unit_of(method);
        let mut body = Guarded {
            code: index.code_of(method)?,
            guards: Vec::new(),
            accesses: BTreeMap::new(),
            calls: FxHashMap::default(),
        };
        for (pc, insn) in instructions(&body.code) {
            match *insn {
                Insn::StaticGet { field, .. }
                | Insn::StaticPut { field, .. }
                | Insn::InstanceGet { field, .. }
                | Insn::InstancePut { field, .. } => {
                    if let Some(field) = index.field_at(unit, field) {
                        body.accesses.entry(field).or_default().push(pc);
                    }
                }
                Insn::Invoke { method, .. } => {
                    if let Some(callee) = index.method_at(unit, method) {
                        body.calls.entry(callee).or_default().push(pc);
                    }
                }
                _ => {}
            }
        }
        body.guards = guards(index, method, &body);
        Some(body)
    }

    /// Whether a part of the method writes a field, or calls a method that does.
    fn writes_in(&self, index: &Index, part: &[bool], field: FieldId) -> bool {
        let is_put = |pc: &&Pc| dex_verifier::defined_reg(&self.code.insns[pc.index()]).is_none();
        let puts = self.accesses[&field].iter().filter(is_put);
        let writers = index.fields[field].writers.iter();
        let calls = writers
            .filter_map(|writer| self.calls.get(writer))
            .flatten();
        puts.chain(calls).any(|pc| part[pc.index()])
    }
}

pub(super) struct Timings {
    pub index: Rc<Index>,
    bodies: FxHashMap<MethodId, Option<Rc<Guarded>>>,
    of_methods: FxHashMap<(MethodId, usize), Timing>,
}

impl Timings {
    pub fn new(index: Rc<Index>) -> Timings {
        Timings {
            index,
            bodies: FxHashMap::default(),
            of_methods: FxHashMap::default(),
        }
    }

    pub fn body(&mut self, method: MethodId) -> Option<Rc<Guarded>> {
        let index = &self.index;
        let read = || Guarded::new(index, method).map(Rc::new);
        self.bodies.entry(method).or_insert_with(read).clone()
    }

    /// When the instruction at `pc` can run.
    pub fn at(&mut self, method: MethodId, pc: Pc) -> Timing {
        self.at_depth(method, pc, 0)
    }

    fn at_depth(&mut self, method: MethodId, pc: Pc, depth: usize) -> Timing {
        let indexed = &self.index.methods[method];
        if indexed.is_initialiser() {
            return Timing::Initialising(vec![indexed.class]);
        }
        if let Some(body) = self.body(method)
            && let Some(guard) = body.guards.iter().find(|guard| guard.covers(pc))
        {
            return Timing::WhenEmpty(guard.field);
        }
        self.of_method(method, depth)
    }

    fn of_method(&mut self, method: MethodId, depth: usize) -> Timing {
        if let Some(known) = self.of_methods.get(&(method, depth)) {
            return known.clone();
        }
        let timing = self.of_callers(method, depth);
        self.of_methods.insert((method, depth), timing.clone());
        timing
    }

    fn of_callers(&mut self, method: MethodId, depth: usize) -> Timing {
        let index = self.index.clone();
        let callers = &index.methods[method].callers;
        // What nothing calls is called by the framework.
        if callers.is_empty() || callers.len() > MAX_CALLERS || depth == MAX_DEPTH {
            return Timing::Anytime;
        }
        let mut timing = Timing::Initialising(Vec::new());
        for &caller in callers {
            let calls = self.calls_in(caller, method);
            let is_overridden = calls.is_empty();
            if is_overridden && !index.methods[caller].callers.is_empty() {
                timing = timing.or(self.of_method(caller, depth + 1));
            }
            for pc in calls {
                timing = timing.or(self.at_depth(caller, pc, depth + 1));
            }
            if let Timing::Anytime = timing {
                break;
            }
        }
        match timing {
            Timing::Initialising(classes) if classes.is_empty() => Timing::Anytime,
            timing => timing,
        }
    }

    /// The instructions of `caller` that name `callee`.
    pub fn calls_in(&mut self, caller: MethodId, callee: MethodId) -> Vec<Pc> {
        let calls = self
            .body(caller)
            .and_then(|body| body.calls.get(&callee).cloned());
        calls.unwrap_or_default()
    }
}

fn guards(index: &Index, method: MethodId, body: &Guarded) -> Vec<Guard> {
    let code = &body.code;
    let is_test = |insn: &Insn| matches!(insn, Insn::IfZero { .. } | Insn::If { .. });
    if index.methods[method].is_initialiser() || !code.insns.iter().any(is_test) {
        return Vec::new();
    }
    // A number that nothing writes after its class's initialiser guards nothing.
    let may_guard = |&(&field, _): &(&FieldId, &Vec<Pc>)| {
        let indexed = &index.fields[field];
        let is_written = indexed
            .writers
            .iter()
            .any(|&id| !index.methods[id].is_initialiser());
        is_written || Access::of(indexed.descriptor) == Access::Object
    };
    let mut guards = Vec::new();
    for (&field, accesses) in body.accesses.iter().filter(may_guard).take(MAX_GUARDS) {
        let holdings = accesses
            .iter()
            .filter_map(|&pc| Holding::result_of(code, pc))
            .collect();
        let is_flag = Access::of(index.fields[field].descriptor) != Access::Object;
        let (tests, tests_contents) = tests_of(index, method, code, holdings, is_flag);
        for test in tests.into_iter().take(MAX_GUARDS) {
            let region = empty_side(code, test);
            let is_filled = tests_contents || body.writes_in(index, &region, field);
            if is_filled {
                guards.push(Guard { field, region });
            }
        }
    }
    guards
}

/// The branches that test some values, or what is looked up in them, for being empty; and whether
/// anything is looked up.
fn tests_of(
    index: &Index,
    method: MethodId,
    code: &Code,
    holdings: Vec<Holding>,
    is_flag: bool,
) -> (Vec<Pc>, bool) {
    let unit = index.unit_of(method);
    let mut tests = Vec::new();
    let mut looks_up = false;
    flow::for_each_use(code, holdings, |Holding { pc, register }, insn| {
        let is_lookup = match *insn {
            Insn::ArrayGet { access, array, .. } => access == Access::Object && array == register,
            Insn::Invoke {
                method, ref args, ..
            } => {
                let name = unit.method(method).map_or("", |named| named.name);
                args[0] == register && matches!(name, "get" | "containsKey" | "isEmpty" | "size")
            }
            Insn::IfZero {
                cond: Cond::Eq | Cond::Ne,
                ..
            } => {
                tests.push(pc);
                false
            }
            // Kotlin's `lazy` compares with a sentinel, which is in a static field.
            Insn::If {
                cond: Cond::Eq | Cond::Ne,
                a,
                b,
                ..
            } if !is_flag => {
                let other = if a == register { b } else { a };
                if let Some(Insn::StaticGet { .. }) = flow::nearest_definition(code, pc, other) {
                    tests.push(pc);
                }
                false
            }
            _ => false,
        };
        looks_up |= is_lookup;
        is_lookup
    });
    tests.sort_unstable();
    tests.dedup();
    (tests, looks_up)
}

/// The instructions to which only the side of a test that finds equality leads.
fn empty_side(code: &Code, test: Pc) -> Vec<bool> {
    let (Insn::IfZero { cond, target, .. } | Insn::If { cond, target, .. }) =
        code.insns[test.index()]
    else {
        return vec![false; code.insns.len()];
    };
    let (empty, full) = match cond {
        Cond::Eq => (target, test.next()),
        _ => (test.next(), target),
    };
    let mut region = flow::reachable(code, empty, test);
    for (is_inside, is_shared) in region.iter_mut().zip(flow::reachable(code, full, test)) {
        *is_inside &= !is_shared;
    }
    region
}
