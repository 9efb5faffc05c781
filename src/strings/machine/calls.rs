//! Calls: finding the method, setting its limits, and seeing what strings come of it.

use std::rc::Rc;

use dex_format::descriptor::parameters;
use dex_format::ir::{Insn, InvokeKind, Pc, Reg};
use dex_format::unit::MethodIdx;
use dex_runtime::class::{CallTarget, init, resolve};
use dex_runtime::dynamic::Linked;
use dex_runtime::execution::throw;
use dex_runtime::heap::allocate;
use dex_runtime::{Basic, MethodRef};
use rustc_hash::FxHashMap;

use super::datum::{Absent, Cause, Datum, Disguise, Tag, Why};
use super::heap::{Id, Place};
use super::paths::{Frame, Standing};
use super::step::Flow;
use super::{Allowance, Effort, Machine, Outcome, Report, Revealed, Step, Stop, Text};

/// The most forks in a call whose arguments are not all known, inside another.
const NESTED_FORKS: u32 = 16;
/// A call in a loop can fail alone on this many trips. Making that possible costs a copy of all
/// that it changes.
const GUARDED_RUNS: u8 = 8;
/// The most strings that a trail remembers.
const MAX_TRAIL: usize = 1 << 20;
/// The most of them that a watcher is shown.
const MAX_TEXTS: usize = 32;

/// A call that is about to be made.
pub(crate) struct Call {
    pub pc: Pc,
    /// For a reflective call, the method that it reaches.
    pub callee: MethodRef,
    /// One for the receiver, and one for each parameter.
    pub args: Vec<Datum>,
    /// The reflective method through which it is made.
    pub through: Option<MethodRef>,
    /// Whether it is made through a method handle, or a site that the application links.
    pub is_linked: bool,
    /// Whether the receiver may choose an override.
    pub(super) is_virtual: bool,
}

/// A method as an instruction names it.
pub(super) struct Link {
    pub class: &'static str,
    pub name: &'static str,
    pub signature: &'static str,
    pub has_receiver: bool,
    /// The types of the receiver and the parameters.
    types: Vec<Basic>,
    target: Result<CallTarget, Why>,
}

pub(super) type Links = FxHashMap<(MethodRef, MethodIdx, InvokeKind), Rc<Link>>;

fn arguments(frame: &Frame, types: &[Basic], registers: &[Reg]) -> Vec<Datum> {
    let mut args = Vec::with_capacity(types.len());
    let mut next = 0;
    for ty in types {
        args.push(frame.get(registers[next]).clone());
        next += 1 + usize::from(ty.is_wide());
    }
    args
}

/// The steps and the forks that a root frame allows one of its calls.
fn limits(effort: Effort, is_site: bool) -> (u64, u32) {
    match (effort, is_site) {
        (Effort::Quick, false) => (20_000, 2),
        (Effort::Quick, true) => (u64::MAX, 4),
        (Effort::Probing, false) => (50_000, 8),
        (Effort::Probing, true) => (u64::MAX, 16),
        (Effort::Steady, _) | (Effort::Thorough, false) => (u64::MAX, 32),
        (Effort::Thorough, true) => (u64::MAX, 1024),
    }
}

/// Why the first number, string or array that a call is passed is not known.
fn first_unknown_data(call: &Call) -> Option<&Why> {
    let receivers = usize::from(!call.callee.is_static());
    let passed = parameters(call.callee.signature).zip(&call.args[receivers..]);
    let mut data = passed.filter(|(ty, _)| is_data(ty));
    data.find_map(|(_, arg)| arg.why())
}

/// Whether a type is that of a number, a string or an array.
pub(super) fn is_data(descriptor: &str) -> bool {
    !descriptor.starts_with('L') || descriptor == "Ljava/lang/String;"
}

fn first_unknown(args: &[Datum]) -> Option<&Why> {
    args.iter().rev().find_map(Datum::why)
}

impl Machine<'_> {
    pub(super) fn invoke(self, frame: &mut Frame, pc: Pc) -> Step<Flow> {
        let (args, outcome) = match frame.body.code.insns[pc.index()] {
            Insn::Invoke {
                kind,
                method,
                ref args,
            } => {
                let link = self.link_call(frame.method, method, kind)?;
                let args = arguments(frame, &link.types, args);
                let outcome = self.call_linked(frame, pc, &link, args.clone())?;
                (args, outcome)
            }
            Insn::InvokePolymorphic { ref args, .. } | Insn::InvokeCustom { ref args, .. } => {
                self.call_dynamic(frame, pc, args)?
            }
            _ => unreachable!("it is a call"),
        };

        let result = match outcome {
            Outcome::Returned(result) => result,
            Outcome::Uncertain(result, why) => {
                // The result is no register's yet, so the heap must be told that it is in use.
                frame.result = result.clone();
                self.reach_handlers(frame, pc, &args, &why, Standing::Real)?;
                result
            }
            Outcome::Threw(exception) => {
                frame.result = exception.clone();
                self.go_on_regardless(frame, pc, &args, &self.describe(&exception))?;
                return Ok(Flow::Throw(exception));
            }
            Outcome::Ended(why) => {
                self.go_on_regardless(frame, pc, &args, &why)?;
                return Ok(Flow::Leave(Some(Outcome::Ended(why))));
            }
        };
        construct(frame, &args, &result);
        frame.result = result;
        Ok(Flow::Next(pc.next()))
    }

    /// Lets the sites after a call that never returns be run too, if nothing else leads to them.
    fn go_on_regardless(self, frame: &mut Frame, pc: Pc, args: &[Datum], why: &Why) -> Step<()> {
        // An exception that the method catches may be how it hides its jumps.
        if !frame.is_explored() || !frame.body.typing.is_reachable(pc.next()) {
            return Ok(());
        }
        let registers = frame.registers.clone();
        construct(frame, args, &Datum::unknown(why.clone()));
        self.branch_off(frame, [pc.next()].into_iter(), args, why, Standing::Spare)?;
        frame.registers = registers;
        Ok(())
    }

    fn link_call(self, user: MethodRef, index: MethodIdx, kind: InvokeKind) -> Step<Rc<Link>> {
        if let Some(link) = self.world.links.borrow().get(&(user, index, kind)) {
            return Ok(link.clone());
        }
        let unit = &*user.pool().unit;
        let named = unit.method(index).expect("the verifier has read it");
        let class = unit.type_descriptor(named.class).unwrap_or_default();
        let target = match resolve::call(self.thread, user, index, kind) {
            Ok(target) => Ok(target),
            Err(_) => Err(self.take_fault(Some(Absent {
                class: class.into(),
                member: Some((named.name.into(), named.signature.into())),
            }))?),
        };
        let has_receiver = kind != InvokeKind::Static;
        let mut types = Vec::from_iter(has_receiver.then_some(Basic::Object));
        types.extend(parameters(named.signature).map(Basic::of));
        let link = Rc::new(Link {
            class,
            name: named.name,
            signature: named.signature,
            has_receiver,
            types,
            target,
        });
        let mut links = self.world.links.borrow_mut();
        links.insert((user, index, kind), link.clone());
        Ok(link)
    }

    fn call_linked(
        self,
        frame: &mut Frame,
        pc: Pc,
        link: &Link,
        mut args: Vec<Datum>,
    ) -> Step<Outcome> {
        if link.has_receiver && args[0].is_zero() {
            throw::null_dereference(self.thread, frame.method, pc);
            let thrown = self.take_own_exception(frame, pc)?;
            return Ok(thrown.map_or_else(Outcome::skipped, Outcome::Threw));
        }
        let target = match self.context_method(link, &mut args)? {
            Some(target) => target,
            None => link.target.clone(),
        };
        let target = match target {
            Ok(target) => target,
            Err(why) => {
                if let Some(watcher) = frame.root.as_mut().and_then(|it| it.watcher.as_mut()) {
                    watcher.unlinked(pc, &why);
                }
                return Ok(self.call_missing(link, &args, why));
            }
        };
        let call = Call {
            pc,
            callee: target.method(),
            args,
            through: None,
            is_linked: false,
            is_virtual: !matches!(target, CallTarget::Direct(_)),
        };
        self.call(frame, call)
    }

    fn call_dynamic(
        self,
        frame: &mut Frame,
        pc: Pc,
        registers: &[Reg],
    ) -> Step<(Vec<Datum>, Outcome)> {
        let why = match self.link(frame, pc)? {
            Ok(Linked::Call(adapter)) => {
                let args = arguments(frame, adapter.parameters(), registers);
                let call = Call {
                    pc,
                    callee: adapter,
                    args: args.clone(),
                    through: None,
                    is_linked: true,
                    is_virtual: false,
                };
                return Ok((args, self.call(frame, call)?));
            }
            Ok(Linked::Constant(_)) => Rc::new(Cause::Work),
            Err(why) => why,
        };
        let args: Vec<Datum> = registers.iter().map(|&it| frame.get(it).clone()).collect();
        let outcome = self.skip(None, &args, why);
        Ok((args, outcome))
    }

    /// Settles on the method that the receiver chooses, as far as that can be told.
    fn select(self, call: &mut Call) {
        if !call.is_virtual {
            return;
        }
        let selected = match call.args[0] {
            Datum::Object(id, _) => CallTarget::of(call.callee).select(self.heap()[id].class),
            _ => {
                let index = &self.world.index;
                let overrides = index
                    .id_of_method(call.callee)
                    .and_then(|id| index.overrides(id));
                let is_only = call.callee.has_code() && overrides.is_some_and(|it| it.is_empty());
                is_only.then_some(call.callee)
            }
        };
        if let Some(selected) = selected {
            call.callee = selected;
            call.is_virtual = false;
        }
    }

    fn call(self, frame: &mut Frame, mut call: Call) -> Step<Outcome> {
        self.select(&mut call);
        if let Some(outcome) = self.see_through_reflection(frame, &mut call)? {
            return Ok(outcome);
        }
        self.select(&mut call);
        let mut is_site = false;
        if let Some(watcher) = frame.root.as_mut().and_then(|it| it.watcher.as_mut()) {
            is_site = watcher.is_promising(&call);
            watcher.before(self, &mut call)?;
            self.select(&mut call);
        }

        let mark = self.world.trail.borrow().mark();
        self.trace_call(&call);
        let outcome = match frame.root.is_some() {
            _ if !is_site && self.is_detour(frame, call.callee) => {
                let why = Cause::Detour(absent(call.callee).name()).into();
                self.skip(Some(call.callee), &call.args, why)
            }
            true => self.call_from_root(frame, &call, is_site)?,
            false => self.call_from_callee(frame, &call)?,
        };
        self.trace_outcome(&call, &outcome);
        let revealed = self.reveal(frame, &call, &outcome, mark.stored);

        if let Some(root) = &mut frame.root {
            let trail = self.world.trail.borrow();
            let consumed = self.texts(&trail.read[mark.read..]);
            let plain = self.texts(&trail.plain[mark.plain..]);
            drop(trail);
            self.world.trail.borrow_mut().go_back(mark);
            if let Some(watcher) = &mut root.watcher {
                let report = Report {
                    outcome: &outcome,
                    revealed,
                    consumed,
                    plain,
                    parted_on: frame.parted_on.as_ref(),
                    path: root.path,
                };
                watcher.after(self, &call, report)?;
            }
        }
        match call.through {
            Some(_) => self.reflected(call.callee, outcome),
            None => Ok(outcome),
        }
    }

    /// Whether a call leads off into a large library, such as a logger's. An initialiser gets no
    /// second try, so for it a whole package is near.
    pub(super) fn is_detour(self, frame: &Frame, callee: MethodRef) -> bool {
        let is_near = || match self.world.effort.get() {
            Effort::Thorough => true,
            Effort::Steady => callee.class().package() == frame.method.class().package(),
            _ => callee.class() == frame.method.class(),
        };
        self.is_sprawling(callee) && !is_near()
    }

    /// The first few different strings of a trail, less any that are very long.
    fn texts(self, trail: &[Id]) -> Vec<Text> {
        let mut distinct = Vec::new();
        for &id in trail {
            if distinct.len() < MAX_TEXTS && !distinct.contains(&id) {
                distinct.push(id);
            }
        }
        let strings = distinct.into_iter().map(|id| Datum::Object(id, Tag::NONE));
        let short = strings.filter(|string| self.is_small_data(string));
        short.filter_map(|string| self.text(&string)).collect()
    }

    fn call_from_root(self, frame: &mut Frame, call: &Call, is_site: bool) -> Step<Outcome> {
        let effort = self.world.effort.get();
        let unknown = first_unknown(&call.args);
        let is_interpreted = !call.callee.class().is_library() && !self.is_replaced(call.callee);
        let root = frame.root.as_ref().expect("it is a root frame");
        if let Some(why) = root.hopeless.get(&call.pc) {
            return Ok(self.skip(Some(call.callee), &call.args, why.clone()));
        }
        let unknown_data = first_unknown_data(call);
        let is_put_off =
            effort == Effort::Quick && is_interpreted && (!is_site || unknown_data.is_some());
        if let Some(why) = unknown.filter(|_| is_put_off) {
            // A decoder's result turns on its data, which no effort will find if it is a parameter.
            let why = unknown_data
                .filter(|_| is_site)
                .cloned()
                .unwrap_or_else(|| Cause::perhaps(why));
            return Ok(self.skip(Some(call.callee), &call.args, why));
        }

        if !is_site && is_interpreted && self.spent_allowances(frame) >= 1 {
            return Ok(self.skip(Some(call.callee), &call.args, Cause::Work.into()));
        }

        let first_step = self.world.steps.get();
        let (steps, forks) = limits(effort, is_site);
        let last_step = first_step.saturating_add(steps);
        let is_guarded = is_interpreted && root.runs[call.pc.index()] <= GUARDED_RUNS;
        let outer = self.world.allowance.replace(Allowance { last_step, forks });
        let work = || self.timed(|| self.dispatch_at(frame, call));
        let outcome = if is_guarded {
            self.attempt(work)
        } else {
            work()
        };
        self.world.allowance.set(outer);
        if let (true, Some(root)) = (is_site, &mut frame.root) {
            root.site_steps += self.world.steps.get() - first_step;
        }

        match outcome {
            Err(Stop::Failed(why)) if is_guarded || !is_interpreted => {
                if let (Cause::Time | Cause::Memory, Some(root)) = (&*why, &mut frame.root) {
                    root.hopeless.insert(call.pc, why.clone());
                }
                Ok(self.skip(Some(call.callee), &call.args, why))
            }
            outcome => outcome,
        }
    }

    fn call_from_callee(self, frame: &Frame, call: &Call) -> Step<Outcome> {
        if call.callee.class().is_library() || first_unknown(&call.args).is_none() {
            return self.dispatch_at(frame, call);
        }
        // Such a call is often beside the point, as a log is, and must not take its caller with it.
        let outer = self.world.allowance.get();
        let forks = outer.forks.min(NESTED_FORKS);
        self.world.allowance.set(Allowance { forks, ..outer });
        let outcome = self.attempt(|| self.dispatch_at(frame, call));
        let used = forks - self.world.allowance.get().forks;
        let forks = outer.forks - used;
        self.world.allowance.set(Allowance { forks, ..outer });
        match outcome {
            Err(Stop::Failed(why)) => Ok(self.skip(Some(call.callee), &call.args, why)),
            outcome => outcome,
        }
    }

    /// Runs `work`, and undoes it if it fails.
    pub(super) fn attempt<T>(self, work: impl FnOnce() -> Step<T>) -> Step<T> {
        let level = self.heap().checkpoint();
        let mark = self.world.trail.borrow().mark();
        let result = work();
        if result.is_ok() {
            self.heap().accept(level);
        } else {
            self.heap().roll_back(level);
            self.world.trail.borrow_mut().go_back(mark);
        }
        result
    }

    /// Makes a call with the caller's frame on the VM's stack.
    fn dispatch_at(self, frame: &Frame, call: &Call) -> Step<Outcome> {
        if call.is_virtual && !call.callee.class().is_library() && !self.is_replaced(call.callee) {
            let why = self.doubt_about(&call.args[0]);
            let why = why.unwrap_or_else(|| Cause::MissingMember(absent(call.callee)).into());
            return Ok(self.skip(Some(call.callee), &call.args, why));
        }
        let dispatch = || self.dispatch(call.callee, &call.args);
        self.hosting(frame.method, call.pc, || match call.through {
            Some(reflective) => self.hosting(reflective, Pc(0), dispatch),
            None => dispatch(),
        })
    }

    pub(super) fn hosting<T>(
        self,
        method: MethodRef,
        pc: Pc,
        work: impl FnOnce() -> Step<T>,
    ) -> Step<T> {
        match self.thread.hosting(method, pc, work) {
            Ok(result) => result,
            Err(_) => Err(Stop::Failed(self.take_fault(None)?)),
        }
    }

    /// Runs exactly this method.
    pub(super) fn dispatch(self, callee: MethodRef, args: &[Datum]) -> Step<Outcome> {
        if let Some(&Datum::Blank(_, class)) = args.first() {
            self.use_class(class)?;
            let initialised = init::ensure_initialised(self.thread, class);
            let Ok(object) = initialised.and_then(|()| allocate::instance(self.thread, class))
            else {
                return self.thrown(args, None);
            };
            let tag = Tag::literal(self.world.depth.get().saturating_sub(1));
            let object = self.heap().datum(Basic::Object, object.into(), tag);
            let mut args = args.to_vec();
            args[0] = object.clone();
            let outcome = self.dispatch(callee, &args)?;
            return Ok(outcome.map(|result| {
                if result.why().is_some() {
                    result
                } else {
                    object
                }
            }));
        }
        if self.is_replaced(callee) {
            return self.call_replaced(callee, args);
        }
        if callee.class().is_library() {
            return self.call_library(callee, args);
        }
        if !callee.has_code() {
            let cause = match callee.is_abstract() {
                true => Cause::MissingMember(absent(callee)),
                false => Cause::Native(absent(callee)),
            };
            return Ok(self.skip(Some(callee), args, cause.into()));
        }
        if callee.is_static() {
            self.use_class(callee.class())?;
        }
        self.run(callee, args)
    }

    /// Goes on without running a call, which may have done anything with what it can reach.
    pub(super) fn skip(self, callee: Option<MethodRef>, args: &[Datum], why: Why) -> Outcome {
        match callee {
            Some(callee) if callee.class().is_library() => {
                self.skip_library(callee.class().descriptor, callee.name, args, &why);
            }
            _ => {
                for arg in args {
                    self.spoil(arg, &why);
                }
                self.end_assignments(&why);
                self.doubt_unfinished_statics(callee, &why);
            }
        }
        Outcome::skipped(why)
    }

    /// Notes that a value has been put in an array, a field or a collection.
    pub(super) fn note_stored(self, datum: &Datum) {
        let Some(id) = datum.id() else { return };
        let heap = self.heap();
        if heap[id].notes.tag.disguise != Disguise::None && heap.is_string(id) {
            remember(&mut self.world.trail.borrow_mut().stored, id);
        }
    }

    /// The strings in disguise that a call has returned, or else left somewhere.
    fn landed(self, call: &Call, outcome: &Outcome, first_stored: usize) -> Vec<Id> {
        let mut heap = self.heap();
        let is_library = call.callee.class().is_library();
        let mut strings = Vec::from_iter(outcome.result().and_then(Datum::id));
        let mut holders = strings.clone();
        let has_string = strings.first().is_some_and(|&id| heap.is_string(id));
        if has_string || is_library {
            strings.retain(|&id| heap.is_string(id));
            return strings;
        }
        if call.callee.result == Basic::Void {
            holders.extend(call.args.iter().filter_map(Datum::id));
        }
        let stored = &self.world.trail.borrow().stored[first_stored..];
        let mut in_arrays = Vec::new();
        for holder in holders.into_iter().filter(|_| !stored.is_empty()) {
            if heap[holder].class.element() == Some(Basic::Object) && heap.length(holder) <= 1 << 16
            {
                for index in 0..heap.length(holder) {
                    in_arrays.extend(heap.read(holder, Place::Element(index)).id());
                }
            }
        }
        let all: rustc_hash::FxHashSet<Id> = stored.iter().copied().collect();
        in_arrays.retain(|id| all.contains(id));
        // With paths to choose from, only what is there at the end counts.
        match outcome {
            _ if !in_arrays.is_empty() => in_arrays,
            Outcome::Returned(result) if result.why().is_none() => stored.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Marks as revealed the strings of a call that needs nothing from the callers of its frame.
    /// Those callers then pass them on as they would a literal.
    fn reveal(
        self,
        frame: &Frame,
        call: &Call,
        outcome: &Outcome,
        first_stored: usize,
    ) -> Vec<Revealed> {
        let is_root = frame.root.is_some();
        let is_own = |tag: Tag| is_root || tag.source >= frame.depth;
        if !call.args.iter().all(|arg| is_own(arg.tag())) {
            return Vec::new();
        }
        let mut revealed = Vec::new();
        for id in self.landed(call, outcome, first_stored) {
            let mut heap = self.heap();
            let holder = &mut heap[id];
            let tag = holder.notes.tag;
            let is_from_cache = holder.revealed_by == Some(call.callee);
            let is_new = holder.revealed_by.is_none();
            let counts = is_new || (is_from_cache && !call.callee.class().is_library());
            if tag.disguise == Disguise::None || !counts || !is_own(tag) {
                continue;
            }
            if !holder.is_kept {
                holder.revealed_by = Some(call.callee);
            }
            if frame.is_explored() {
                let text = heap.text(self.thread, &Datum::Object(id, tag));
                revealed.push(Revealed {
                    text: text.unwrap_or_default(),
                    disguise: tag.disguise,
                });
            }
        }
        revealed
    }
}

pub(super) fn remember(trail: &mut Vec<Id>, id: Id) {
    if trail.len() < MAX_TRAIL && trail.last() != Some(&id) {
        trail.push(id);
    }
}

pub(super) fn absent(method: MethodRef) -> Absent {
    Absent {
        class: method.class().descriptor.into(),
        member: Some((method.name.into(), method.signature.into())),
    }
}

/// After a constructor, gives its object to each register that was waiting for it.
fn construct(frame: &mut Frame, args: &[Datum], object: &Datum) {
    if let Some(&Datum::Blank(made_at, _)) = args.first() {
        for register in &mut frame.registers {
            if matches!(*register, Datum::Blank(pc, _) if pc == made_at) {
                *register = object.clone();
            }
        }
    }
}
