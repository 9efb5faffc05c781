//! Which fields can be trusted to hold what a run of one method finds in them.
//!
//! Only initialisers and the method itself are run. If other code may have written a field first,
//! or changed the array in it, then what it holds in that run proves nothing.

use std::rc::Rc;

use dex_format::ir::{Access, BinOp, Code, Insn, Pc, Reg};
use dex_format::unit::{MethodIdx, Unit, flags};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{self, Holding, instructions};
use super::index::{ClassId, FieldId, Index, MethodId};
use super::timing::{Timing, Timings};

/// How far an array is followed into the methods that it is passed or returned to.
const MAX_DEPTH: usize = 3;

/// Library methods whose names start like this change their receiver. Those that only take things
/// out are not here: a cache that has been emptied gives the same answers.
const CHANGING: &[&str] = &[
    "add",
    "append",
    "compareAndSet",
    "decrement",
    "delete",
    "getAnd",
    "increment",
    "insert",
    "next",
    "offer",
    "poll",
    "pop",
    "push",
    "put",
    "read",
    "replace",
    "reverse",
    "set",
    "sort",
    "write",
];

/// Who writes a field, or changes what it holds, besides its own class's initialiser and
/// constructors.
#[derive(Clone)]
pub(crate) enum Changes {
    Never,
    /// The initialisers of other classes.
    ByInitialisers(Rc<[ClassId]>, MethodId),
    /// Code that first finds the given field empty.
    WhenEmpty {
        guard: FieldId,
        maker: MethodId,
        /// The initialisers of other classes do so too.
        has_initialisers: bool,
    },
    /// It is one of several `int`s that are set to remainders of each other, so that a test of
    /// their parity looks like a real choice.
    InStep(MethodId),
    Anytime(MethodId),
}

impl Changes {
    pub fn may_be_by_initialiser(&self) -> bool {
        match *self {
            Changes::WhenEmpty {
                has_initialisers, ..
            } => has_initialisers,
            Changes::ByInitialisers(..) => true,
            _ => false,
        }
    }

    /// One of the methods that make the change.
    pub fn maker(&self) -> Option<MethodId> {
        match *self {
            Changes::Never => None,
            Changes::ByInitialisers(_, method)
            | Changes::WhenEmpty { maker: method, .. }
            | Changes::InStep(method)
            | Changes::Anytime(method) => Some(method),
        }
    }
}

/// An instruction that changes something.
type Change = (MethodId, Pc);

pub(crate) struct Fields {
    index: Rc<Index>,
    timings: Timings,
    values: FxHashMap<FieldId, Changes>,
    changers: FxHashMap<FieldId, Vec<MethodId>>,
    ancestors: FxHashMap<MethodId, Option<Vec<MethodId>>>,
    /// For each field that has been asked about, the instructions that change what it holds.
    mutations: FxHashMap<FieldId, Rc<[Change]>>,
    /// Whether a method changes the object in one of its argument registers.
    mutating: FxHashMap<(MethodId, usize, usize), bool>,
}

impl Fields {
    pub fn new(index: Rc<Index>) -> Fields {
        Fields {
            timings: Timings::new(index.clone()),
            index,
            values: FxHashMap::default(),
            changers: FxHashMap::default(),
            ancestors: FxHashMap::default(),
            mutations: FxHashMap::default(),
            mutating: FxHashMap::default(),
        }
    }

    /// Who writes a field.
    pub fn of_value(&mut self, field: FieldId) -> Changes {
        if let Some(known) = self.values.get(&field) {
            return known.clone();
        }
        let changes = self.find_writes(field);
        self.values.insert(field, changes.clone());
        changes
    }

    /// Whether a method is the initialiser of a field's own class, whose changes do not count.
    fn is_own_initialiser(&self, method: MethodId, field: FieldId) -> bool {
        let method = &self.index.methods[method];
        method.is_initialiser() && method.class == self.index.fields[field].class
    }

    fn find_writes(&mut self, field: FieldId) -> Changes {
        let index = self.index.clone();
        let mut writes = Vec::new();
        let mut are_in_step = true;
        for &writer in &index.fields[field].writers {
            if self.is_own_initialiser(writer, field) {
                continue;
            }
            let Some(body) = self.timings.body(writer) else {
                continue;
            };
            for &pc in body.accesses.get(&field).into_iter().flatten() {
                if let Insn::StaticPut { src, .. } | Insn::InstancePut { src, .. } =
                    body.code.insns[pc.index()]
                {
                    let source = flow::nearest_definition(&body.code, pc, src);
                    if self.is_null(field, source) && !has_joins(&body.code, pc) {
                        continue;
                    }
                    writes.push((writer, pc));
                    if let Timing::Anytime = self.timings.at(writer, pc) {
                        are_in_step &= self.is_step(field, writer, &body.code, source);
                    }
                }
            }
        }
        match self.summarise(field, &writes) {
            Changes::Anytime(writer) if are_in_step => Changes::InStep(writer),
            changes => changes,
        }
    }

    /// Dropping an object, to be made again later, changes no result.
    fn is_null(&self, field: FieldId, source: Option<&Insn>) -> bool {
        let indexed = &self.index.fields[field];
        let is_reference = Access::of(indexed.descriptor) == Access::Object;
        let has_other_writers = indexed.writers.len() > 1;
        is_reference && has_other_writers && matches!(source, Some(Insn::Const { value: 0, .. }))
    }

    /// Whether a write is of a remainder, in a method that reads another static `int` of the class.
    fn is_step(
        &self,
        field: FieldId,
        writer: MethodId,
        code: &Code,
        source: Option<&Insn>,
    ) -> bool {
        let index = &self.index;
        let is_static_int = |id: FieldId| {
            let other = &index.fields[id];
            let is_static = other.flags & flags::STATIC != 0;
            is_static && other.descriptor == "I" && other.class == index.fields[field].class
        };
        let reads_partner = |insn: &Insn| match *insn {
            Insn::StaticGet { field: named, .. } => {
                let other = index.field_at(index.unit_of(writer), named);
                other.is_some_and(|other| other != field && is_static_int(other))
            }
            _ => false,
        };
        let is_remainder = matches!(
            source,
            Some(Insn::BinaryLit { op: BinOp::Rem, .. } | Insn::Binary { op: BinOp::Rem, .. })
        );
        is_remainder && is_static_int(field) && code.insns.iter().any(reads_partner)
    }

    /// Who changes the array or the library object that a field holds.
    pub fn of_contents(&mut self, field: FieldId) -> Changes {
        let mutations = self.mutations(field);
        self.summarise(field, &mutations)
    }

    /// Whether a method, or any if that is `None`, may write a field or change what it holds, other
    /// than to fill a cache.
    pub fn is_within_reach(&mut self, field: FieldId, from: Option<MethodId>) -> bool {
        if !self.changers.contains_key(&field) {
            let changers = self.find_changers(field);
            self.changers.insert(field, changers);
        }
        self.changers[&field].iter().any(|&changer| {
            let find = || self.index.ancestors(changer);
            let ancestors = self.ancestors.entry(changer).or_insert_with(find);
            from.zip(ancestors.as_ref())
                .is_none_or(|(from, all)| all.contains(&from))
        })
    }

    fn find_changers(&mut self, field: FieldId) -> Vec<MethodId> {
        let mut changers = self.index.fields[field].writers.clone();
        if let Changes::WhenEmpty { .. } = self.of_value(field) {
            changers.clear();
        }
        for &(method, pc) in self.mutations(field).iter() {
            if !matches!(self.timings.at(method, pc), Timing::WhenEmpty(_)) {
                changers.push(method);
            }
        }
        changers.retain(|&method| !self.index.methods[method].is_initialiser());
        changers.dedup();
        changers
    }

    /// Whether a method fills a field if it finds it empty.
    pub fn fills(&mut self, method: MethodId, field: FieldId) -> bool {
        let body = self.timings.body(method);
        body.is_some_and(|body| body.guards.iter().any(|guard| guard.field == field))
    }

    fn summarise(&mut self, field: FieldId, changes: &[Change]) -> Changes {
        let index = self.index.clone();
        let owner = index.fields[field].class;
        let is_static = index.fields[field].flags & flags::STATIC != 0;
        let mut overall = Timing::Initialising(Vec::new());
        let mut maker = None;
        let mut has_initialisers = false;
        for &(method, pc) in changes {
            let indexed = &index.methods[method];
            let is_constructing = !is_static && indexed.name == "<init>" && indexed.class == owner;
            let mut timing = self.timings.at(method, pc);
            if let Timing::Initialising(classes) = &mut timing {
                classes.retain(|&class| class != owner);
            }
            match timing {
                _ if is_constructing => continue,
                Timing::Anytime => return Changes::Anytime(method),
                Timing::Initialising(ref classes) if classes.is_empty() => continue,
                Timing::Initialising(_) => {
                    has_initialisers = true;
                    maker = maker.or(Some(method));
                }
                Timing::WhenEmpty(_) => maker = Some(method),
            }
            overall = overall.or(timing);
        }
        match (overall, maker) {
            (_, None) => Changes::Never,
            (Timing::Initialising(classes), Some(maker)) => {
                Changes::ByInitialisers(classes.into(), maker)
            }
            (Timing::WhenEmpty(guard), Some(maker)) => Changes::WhenEmpty {
                guard,
                maker,
                has_initialisers,
            },
            (Timing::Anytime, Some(maker)) => Changes::Anytime(maker),
        }
    }

    fn mutations(&mut self, field: FieldId) -> Rc<[Change]> {
        if let Some(known) = self.mutations.get(&field) {
            return known.clone();
        }
        let index = self.index.clone();
        let mut changes = Vec::new();
        let mut getters = FxHashSet::default();
        // An object of the application is judged by its own fields.
        let descriptor = index.fields[field].descriptor;
        let is_immutable =
            descriptor == "Ljava/lang/String;" || index.class_named(descriptor).is_some();
        for &reader in &index.fields[field].readers {
            if is_immutable || self.is_own_initialiser(reader, field) {
                continue;
            }
            let Some(body) = self.timings.body(reader) else {
                continue;
            };
            let accesses = body.accesses.get(&field).into_iter().flatten();
            let holdings = accesses
                .filter_map(|&pc| Holding::result_of(&body.code, pc))
                .collect();
            self.follow(reader, holdings, 0, &mut getters, &mut changes);
        }
        let changes: Rc<[Change]> = changes.into();
        self.mutations.insert(field, changes.clone());
        changes
    }

    /// Adds the instructions that change an object, in a method and in those that it is returned
    /// to.
    fn follow(
        &mut self,
        method: MethodId,
        holdings: Vec<Holding>,
        depth: usize,
        getters: &mut FxHashSet<MethodId>,
        changes: &mut Vec<Change>,
    ) {
        let (changing, is_returned) = self.uses(method, holdings, 0);
        changes.extend(changing.into_iter().map(|pc| (method, pc)));
        if !is_returned || depth == MAX_DEPTH || !getters.insert(method) {
            return;
        }
        let index = self.index.clone();
        for &caller in &index.methods[method].callers {
            let Some(body) = self.timings.body(caller) else {
                continue;
            };
            let calls = self.timings.calls_in(caller, method).into_iter();
            let results = calls.filter_map(|pc| Holding::result_of(&body.code, pc));
            self.follow(caller, results.collect(), depth + 1, getters, changes);
        }
    }

    /// The instructions of a method that change an object, and whether it returns the object.
    fn uses(&mut self, method: MethodId, holdings: Vec<Holding>, depth: usize) -> (Vec<Pc>, bool) {
        let Some(body) = self.timings.body(method) else {
            return (Vec::new(), false);
        };
        let unit = self.index.unit_of(method);
        let mut changing = Vec::new();
        let mut is_returned = false;
        let visit = |Holding { pc, register }, insn: &Insn| {
            let is_changed = match *insn {
                Insn::ArrayPut { array, .. } | Insn::FillArrayData { array, .. } => {
                    array == register
                }
                Insn::ArrayGet { access, .. } => return access == Access::Object,
                Insn::Invoke {
                    method, ref args, ..
                } => (0..args.len()).any(|position| {
                    args[position] == register
                        && self.call_changes(unit, &body.code, method, position, depth)
                }),
                _ => {
                    is_returned |= matches!(insn, Insn::Return { .. });
                    false
                }
            };
            if is_changed {
                changing.push(pc);
            }
            false
        };
        if !flow::for_each_use(&body.code, holdings, visit) {
            changing.push(Pc(0));
        }
        let is_text = self.index.methods[method]
            .signature
            .ends_with(")Ljava/lang/String;");
        (changing, is_returned && !is_text)
    }

    /// Whether a call changes the object in one of its argument registers.
    fn call_changes(
        &mut self,
        unit: &'static dyn Unit,
        code: &Code,
        callee: MethodIdx,
        position: usize,
        depth: usize,
    ) -> bool {
        let Some(callee) = self.index.method_at(unit, callee) else {
            return library_changes(unit, code, callee, position);
        };
        let key = (callee, position, depth);
        if let Some(&known) = self.mutating.get(&key) {
            return known;
        }
        let mut is_changed = false;
        if depth < MAX_DEPTH
            && let Some(body) = self.timings.body(callee)
        {
            let first = body.code.registers.saturating_sub(body.code.ins);
            let parameter = Holding {
                pc: Pc(0),
                register: Reg(first.wrapping_add(position as u16)),
            };
            let (changing, _) = self.uses(callee, vec![parameter], depth + 1);
            let is_filling = |pc: Pc| body.guards.iter().any(|guard| guard.covers(pc));
            is_changed = !changing.into_iter().all(is_filling);
        }
        self.mutating.insert(key, is_changed);
        is_changed
    }
}

/// Whether a branch leads straight to an instruction, as it does after `flag ? value : null`.
fn has_joins(code: &Code, pc: Pc) -> bool {
    let mut is_target = false;
    for insn in &code.insns {
        insn.for_each_target(|target| is_target |= target == pc);
    }
    is_target
}

fn library_changes(unit: &dyn Unit, code: &Code, callee: MethodIdx, position: usize) -> bool {
    let Ok(named) = unit.method(callee) else {
        return false;
    };
    let class = unit.type_descriptor(named.class).unwrap_or_default();
    let finishes = |insn: &Insn| match *insn {
        Insn::Invoke { method, .. } => unit.method(method).is_ok_and(|it| it.name == "doFinal"),
        _ => false,
    };
    match (class, named.name) {
        ("Ljava/lang/System;", "arraycopy") => position == 2,
        ("Ljava/lang/String;", "getChars") => position == 3,
        ("Ljava/lang/String;", _) => false,
        // A cipher that is set up and finished in one method keeps nothing for the next.
        ("Ljavax/crypto/Cipher;", "init" | "update") => {
            position == 0 && !code.insns.iter().any(finishes)
        }
        (_, "fill" | "shuffle" | "swap") => position == 0,
        (_, "nextBytes" | "read") => position <= 1,
        (_, "putIfAbsent" | "setAccessible") => false,
        (_, name) => position == 0 && CHANGING.iter().any(|start| name.starts_with(start)),
    }
}

/// The keys of the preferences that an application writes; `None` if it computes any of them.
pub(crate) fn written_preferences(index: &Index) -> Option<Vec<Vec<u16>>> {
    let mut keys = Vec::new();
    for method in 0..index.methods.len() {
        if !index.methods[method].habits.writes_preferences {
            continue;
        }
        let unit = index.unit_of(method);
        let code = index.code_of(method)?;
        for (pc, insn) in instructions(&code) {
            if let Insn::Invoke { method, args, .. } = insn
                && super::habits::Habits::of_call(unit, *method).writes_preferences
            {
                match flow::nearest_definition(&code, pc, *args.get(1)?)? {
                    Insn::ConstString { string, .. } => keys.push(unit.string(*string).ok()?),
                    _ => return None,
                }
            }
        }
    }
    Some(keys)
}
