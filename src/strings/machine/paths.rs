//! All the paths through one method.
//!
//! A path simply runs, loops and all, until a branch turns on something unknown. Only there is its
//! state compared with those of the other paths that came to that branch. So the dispatcher of a
//! flattened method, whose choice is always known, never merges anything.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Instant;

use dex_format::ir::{Insn, Pc, Reg};
use dex_runtime::MethodRef;
use dex_runtime::class::{Body, resolve, verify};
use rustc_hash::FxHashMap;

use super::datum::{Cause, Datum, Why};
use super::merge::{Comparison, State};
use super::step::Flow;
use super::{Allowance, Effort, Machine, Outcome, Step, Stop, Watcher, failure};

const MAX_DEPTH: u16 = 2000;
/// With thorough effort, this many states are kept apart at one branch.
const MAX_VARIANTS: usize = 64;
/// But a long method has fewer: no more than would take this many steps to go through it.
const VARIANT_STEPS: usize = 16_000;
/// The steps after which a quick or probing exploration takes a loop to be endless.
const QUICK_STEPS: u64 = 20_000;
/// The same for any other, for each second of the time limit.
const STEPS_PER_SECOND: f64 = 20e6;
const MAX_ENDLESS_LOOPS: usize = 16;
/// A method that has spent one allowance of steps calls only its sites, and with this many it
/// fails.
const MAX_ALLOWANCES: u64 = 3;

/// Where states are kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    pc: Pc,
    /// The instruction is a branch that can go any way.
    is_fork: bool,
}

struct Parked {
    state: State,
    /// What its path last parted from others on.
    why: Why,
}

/// What a frame needs once it has more than one path.
struct Paths {
    /// Of the checkpoint that all its states are relative to.
    level: usize,
    states: BTreeMap<Point, Vec<Parked>>,
    /// The states that have changed since paths were last followed from them.
    pending: BTreeSet<(Point, usize)>,
    /// States for code that no path has come to, such as the handler of what did not throw.
    spare: BTreeMap<Pc, Parked>,
    returned: Option<State>,
}

/// What only the frame of an explored method or of an initialiser has. Each of its calls has
/// limits of its own.
pub(super) struct Root<'w> {
    pub watcher: Option<&'w mut dyn Watcher>,
    /// For each instruction, how often it has been run, up to 255.
    pub runs: Vec<u8>,
    /// For each instruction, the round in which it first ran. Each spare state starts a round.
    rounds: Vec<u32>,
    round: u32,
    /// The calls that have run out of time or memory.
    pub hopeless: FxHashMap<Pc, Why>,
    first_step: u64,
    /// The steps that its sites have taken.
    pub site_steps: u64,
    /// The heads of the loops that are taken to be endless.
    endless: Vec<Pc>,
    pub path: u32,
    /// The step and the time at which the present path began.
    path_start: (u64, Instant),
}

pub(super) struct Frame<'w> {
    pub method: MethodRef,
    pub body: &'static Body,
    /// A wide value is in the low register of its pair.
    pub registers: Vec<Datum>,
    /// For a `move-result` or a `move-exception`.
    pub result: Datum,
    pub depth: u16,
    pub root: Option<Root<'w>>,
    paths: Option<Paths>,
    /// What the present path last parted from others on.
    pub parted_on: Option<Why>,
    /// Why some path may have left the method by throwing.
    may_throw: Option<Why>,
}

impl Frame<'_> {
    pub fn get(&self, register: Reg) -> &Datum {
        &self.registers[register.index()]
    }

    pub fn set(&mut self, register: Reg, datum: Datum) {
        self.registers[register.index()] = datum;
    }

    pub fn is_explored(&self) -> bool {
        self.root
            .as_ref()
            .is_some_and(|root| root.watcher.is_some())
    }

    fn live_at(&self, pc: Pc) -> Vec<Reg> {
        let live = self.body.liveness().live_at(&self.body.code, pc);
        live.iter().collect()
    }

    /// The live registers, and then the result.
    fn values_at(&self, pc: Pc) -> Vec<Datum> {
        let live = self.live_at(pc).into_iter();
        let mut values: Vec<Datum> = live.map(|register| self.get(register).clone()).collect();
        let insn = &self.body.code.insns[pc.index()];
        if matches!(insn, Insn::MoveResult { .. } | Insn::MoveException { .. }) {
            values.push(self.result.clone());
        }
        values
    }
}

/// Which table a state goes to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    /// The program may really come here.
    Real,
    Spare,
}

impl Machine<'_> {
    fn new_frame<'w>(self, method: MethodRef, args: &[Datum]) -> Step<Frame<'w>> {
        self.check_limits()?;
        if self.world.depth.get() == MAX_DEPTH || self.thread.check_stack().is_err() {
            self.thread.take_exception();
            return failure(Cause::Stack);
        }
        let Ok(body) = verify::body(self.thread, method) else {
            return Err(Stop::Failed(self.take_fault(None)?));
        };
        let mut registers = vec![Datum::ZERO; body.code.registers.into()];
        let mut next = usize::from(body.code.registers - body.code.ins);
        for (arg, ty) in args.iter().zip(method.parameters()) {
            registers[next] = arg.clone();
            next += 1 + usize::from(ty.is_wide());
        }
        Ok(Frame {
            method,
            body,
            registers,
            result: Datum::ZERO,
            depth: self.world.depth.get(),
            root: None,
            paths: None,
            parted_on: None,
            may_throw: None,
        })
    }

    /// Runs a method of the application for one of its callers.
    pub(super) fn run(self, method: MethodRef, args: &[Datum]) -> Step<Outcome> {
        self.run_frame(self.new_frame(method, args)?)
    }

    /// Runs a method that is explored, or an initialiser.
    pub(super) fn run_root(
        self,
        method: MethodRef,
        args: &[Datum],
        watcher: Option<&mut dyn Watcher>,
    ) -> Step<Outcome> {
        let mut frame = self.new_frame(method, args)?;
        let length = frame.body.code.insns.len();
        frame.root = Some(Root {
            watcher,
            runs: vec![0; length],
            rounds: vec![0; length],
            round: 0,
            hopeless: FxHashMap::default(),
            first_step: self.world.steps.get(),
            site_steps: 0,
            endless: Vec::new(),
            path: 0,
            path_start: (self.world.steps.get(), Instant::now()),
        });
        let allowance = Allowance {
            last_step: u64::MAX,
            forks: (200 + length as u32).saturating_mul(4),
        };
        let outer = self.world.allowance.replace(allowance);
        let outcome = self.run_frame(frame);
        self.world.allowance.set(outer);
        outcome
    }

    /// How many states a frame keeps apart at one point.
    fn variants(self, frame: &Frame) -> usize {
        match self.world.effort.get() {
            Effort::Thorough => {
                (VARIANT_STEPS / frame.body.code.insns.len()).clamp(1, MAX_VARIANTS)
            }
            _ => 1,
        }
    }

    fn run_frame(self, mut frame: Frame) -> Step<Outcome> {
        self.world.depth.set(frame.depth + 1);
        let outcome = self.follow_all(&mut frame);
        self.world.depth.set(frame.depth);
        if let Some(paths) = frame.paths {
            self.heap().accept(paths.level);
        }
        outcome
    }

    fn follow_all(self, frame: &mut Frame) -> Step<Outcome> {
        let first = self.follow(frame, Pc(0))?;
        if frame.paths.is_none()
            && let Some(outcome) = first
        {
            return Ok(match (outcome, frame.may_throw.take()) {
                (Outcome::Returned(result), Some(why)) => Outcome::Uncertain(result, why),
                (Outcome::Threw(_), Some(why)) => return Err(Stop::Failed(why)),
                (outcome, _) => outcome,
            });
        }
        let mut exit = None;
        self.end_path(frame, first, &mut exit);
        while let Some((point, parked)) = self.next_parked(frame) {
            let starts = match point.is_fork {
                true => self.successors(frame, point.pc),
                false => vec![point.pc],
            };
            for start in starts {
                self.resume(frame, point.pc, &parked);
                let end = self.follow(frame, start)?;
                self.end_path(frame, end, &mut exit);
            }
        }

        let Some(returned) = self.paths(frame).returned.take() else {
            return match (exit, frame.parted_on.take()) {
                _ if frame.is_explored() => Ok(Outcome::Returned(Datum::ZERO)),
                (Some(why), _) => Ok(Outcome::Ended(why)),
                (None, Some(why)) => Err(Stop::Failed(why)),
                (None, None) => failure(Cause::Work),
            };
        };
        self.heap().restore(&returned.images);
        let result = returned.values[0].clone();
        Ok(match frame.may_throw.take() {
            Some(why) => Outcome::Uncertain(result, why),
            None => Outcome::Returned(result),
        })
    }

    fn paths<'f>(self, frame: &'f mut Frame) -> &'f mut Paths {
        frame.paths.get_or_insert_with(|| Paths {
            level: self.heap().checkpoint(),
            states: BTreeMap::new(),
            pending: BTreeSet::new(),
            spare: BTreeMap::new(),
            returned: None,
        })
    }

    /// A copy of the next state to go on from.
    fn next_parked(self, frame: &mut Frame) -> Option<(Point, Parked)> {
        let paths = frame.paths.as_mut()?;
        if let Some((point, variant)) = paths.pending.pop_first() {
            let Parked { state, why } = &paths.states[&point][variant];
            let state = State {
                values: state.values.clone(),
                images: state.images.clone(),
            };
            let why = why.clone();
            return Some((point, Parked { state, why }));
        }
        let root = frame.root.as_mut()?;
        loop {
            let (pc, parked) = paths.spare.pop_first()?;
            if root.runs[pc.index()] == 0 && frame.body.typing.is_reachable(pc) {
                root.round += 1;
                return Some((Point { pc, is_fork: false }, parked));
            }
        }
    }

    fn resume(self, frame: &mut Frame, pc: Pc, parked: &Parked) {
        self.heap().restore(&parked.state.images);
        frame.registers.fill(Datum::ZERO);
        let mut values = parked.state.values.iter().cloned();
        for (register, value) in frame.live_at(pc).into_iter().zip(&mut values) {
            frame.set(register, value);
        }
        frame.result = values.next().unwrap_or(Datum::ZERO);
        frame.parted_on = Some(parked.why.clone());
        if let Some(root) = &mut frame.root {
            root.path += 1;
            root.path_start = (self.world.steps.get(), Instant::now());
        }
    }

    fn successors(self, frame: &Frame, pc: Pc) -> Vec<Pc> {
        let mut successors = vec![pc.next()];
        frame.body.code.insns[pc.index()].for_each_target(|target| successors.push(target));
        successors.sort_unstable();
        successors.dedup();
        successors
    }

    fn end_path(self, frame: &mut Frame, end: Option<Outcome>, exit: &mut Option<Why>) {
        let why = frame.parted_on.clone();
        let why = why.unwrap_or_else(|| Rc::new(Cause::Work));
        match end {
            _ if frame.is_explored() => {}
            Some(Outcome::Returned(result) | Outcome::Uncertain(result, _)) => {
                let paths = self.paths(frame);
                let mut values = vec![result];
                if let Some(earlier) = &paths.returned {
                    self.merge(earlier, &mut values, &why);
                }
                paths.returned = Some(self.capture(values));
            }
            Some(Outcome::Threw(_)) => frame.may_throw = Some(why),
            Some(Outcome::Ended(why)) => *exit = Some(why),
            None => {}
        }
    }

    /// Runs one path to the end of the method, or until it is parked.
    fn follow(self, frame: &mut Frame, mut pc: Pc) -> Step<Option<Outcome>> {
        loop {
            if frame.root.is_some() && !self.visit(frame, pc)? {
                return Ok(None);
            }
            self.world.steps.set(self.world.steps.get() + 1);
            let next = match self.step(frame, pc)? {
                Flow::Next(next) => next,
                Flow::Fork(why) => {
                    self.park(frame, Point { pc, is_fork: true }, why)?;
                    return Ok(None);
                }
                Flow::Throw(exception) => match self.handler_for(frame, pc, &exception) {
                    Some(handler) => {
                        frame.result = exception;
                        handler
                    }
                    None => return Ok(Some(Outcome::Threw(exception))),
                },
                Flow::Leave(outcome) => return Ok(outcome),
            };
            if next <= pc {
                self.check_limits()?;
                if self.is_endless(frame, next)? {
                    let point = Point {
                        pc: next,
                        is_fork: false,
                    };
                    self.park(frame, point, Rc::new(Cause::Work))?;
                    return Ok(None);
                }
            }
            pc = next;
        }
    }

    /// Counts a run of an instruction, unless a spare path has come to code that is done.
    fn visit(self, frame: &mut Frame, pc: Pc) -> Step<bool> {
        let Some(root) = &mut frame.root else {
            return Ok(true);
        };
        let runs = root.runs[pc.index()];
        if runs > 0 && root.rounds[pc.index()] != root.round {
            return Ok(false);
        }
        root.runs[pc.index()] = runs.saturating_add(1);
        root.rounds[pc.index()] = root.round;

        let insn = &frame.body.code.insns[pc.index()];
        if runs < 2 && self.wants_spares(frame) && insn.can_throw() {
            let mut passed = Vec::new();
            if let Insn::Invoke { args, .. } = insn {
                passed.extend(args.iter().map(|&arg| frame.get(arg).clone()));
            }
            let why = Rc::new(Cause::Outside("code that may throw".into()));
            self.reach_handlers(frame, pc, &passed, &why, Standing::Spare)?;
        }
        Ok(true)
    }

    pub(super) fn wants_spares(self, frame: &Frame) -> bool {
        frame.is_explored() && self.world.effort.get() != Effort::Quick
    }

    /// How many times over a root frame has taken the steps that its effort allows outside sites.
    pub(super) fn spent_allowances(self, frame: &Frame) -> u64 {
        let Some(root) = &frame.root else { return 0 };
        let base = match self.world.effort.get() {
            Effort::Quick => 30_000,
            Effort::Probing => 100_000,
            Effort::Steady | Effort::Thorough => return 0,
        };
        let steps = self.world.steps.get() - root.first_step - root.site_steps;
        steps / (base + 10 * root.runs.len() as u64)
    }

    /// Whether a root frame should stop running the loop at `head`, and merge its trips.
    fn is_endless(self, frame: &mut Frame, head: Pc) -> Step<bool> {
        let Some(root) = &mut frame.root else {
            return Ok(false);
        };
        if root.endless.contains(&head) {
            return Ok(true);
        }
        let time_limit = self.world.settings.time_limit;
        let step_limit = match self.world.effort.get() {
            Effort::Quick | Effort::Probing => QUICK_STEPS,
            _ => (time_limit.as_secs_f64() * STEPS_PER_SECOND) as u64,
        };
        let (first_step, start) = root.path_start;
        let steps = self.world.steps.get().saturating_sub(first_step);
        if steps <= step_limit && start.elapsed() <= time_limit {
            return Ok(false);
        }
        if root.endless.len() == MAX_ENDLESS_LOOPS {
            return failure(Cause::Work);
        }
        root.endless.push(head);
        Ok(true)
    }

    fn handler_for(self, frame: &Frame, pc: Pc, exception: &Datum) -> Option<Pc> {
        let class = self.heap()[exception.id()?].class;
        let catches = |ty| {
            let caught = resolve::class(self.thread, frame.method, ty);
            self.thread.take_exception();
            caught.is_ok_and(|caught| class.is_subtype_of(caught))
        };
        let mut handlers = frame.body.code.handlers_at(pc).iter();
        let handler = handlers.find(|handler| handler.ty.is_none_or(catches))?;
        Some(handler.target)
    }

    fn capture(self, mut values: Vec<Datum>) -> State {
        // A merged state must not claim that two values are equal because they were on one path.
        for value in &mut values {
            if let Datum::Unknown(unknown) = value {
                *unknown = Rc::new(unknown.detached());
            }
        }
        let images = self.heap().snapshot(values.iter().filter_map(Datum::id));
        self.world
            .steps
            .set(self.world.steps.get() + images.len() as u64);
        State { values, images }
    }

    fn is_covered(self, earlier: &State, values: &[Datum], why: &Why) -> bool {
        Comparison::new(self.thread, &mut self.heap(), earlier, values, why).is_covered
    }

    fn merge(self, earlier: &State, values: &mut [Datum], why: &Why) {
        let why = Cause::perhaps(why);
        Comparison::new(self.thread, &mut self.heap(), earlier, values, &why).merge(values);
    }

    /// Leaves the present state at a point, to be gone on from later. This may change the heap.
    fn park(self, frame: &mut Frame, point: Point, why: Why) -> Step<()> {
        let is_spent = self.spent_allowances(frame) >= MAX_ALLOWANCES;
        let most_variants = self.variants(frame);
        let mut values = frame.values_at(point.pc);
        let parted_on = frame.parted_on.clone().unwrap_or_else(|| why.clone());
        let paths = self.paths(frame);
        let variants = paths.states.entry(point).or_default();
        if variants
            .iter()
            .any(|it| self.is_covered(&it.state, &values, &why))
        {
            return Ok(());
        }
        let mut allowance = self.world.allowance.get();
        let Some(forks) = allowance.forks.checked_sub(1) else {
            return Err(Stop::Failed(Cause::perhaps(&why)));
        };
        allowance.forks = forks;
        self.world.allowance.set(allowance);
        self.check_limits()?;
        if is_spent {
            return failure(Cause::Work);
        }

        if variants.len() >= most_variants
            && let Some(last) = variants.pop()
        {
            self.merge(&last.state, &mut values, &parted_on);
        }
        let state = self.capture(values);
        variants.push(Parked { state, why });
        paths.pending.insert((point, variants.len() - 1));
        Ok(())
    }

    /// The same, for code that only a spare path may come to.
    fn park_spare(self, frame: &mut Frame, pc: Pc, why: &Why) {
        let mut values = frame.values_at(pc);
        let paths = self.paths(frame);
        if let Some(earlier) = paths.spare.get(&pc) {
            self.merge(&earlier.state, &mut values, why);
        }
        let state = self.capture(values);
        let why = why.clone();
        paths.spare.insert(pc, Parked { state, why });
    }

    /// Sends a copy of the present state, with `passed` spoiled and an unknown result, to each of
    /// some instructions. The present path goes on as it was.
    pub(super) fn branch_off(
        self,
        frame: &mut Frame,
        targets: impl Iterator<Item = Pc>,
        passed: &[Datum],
        why: &Why,
        standing: Standing,
    ) -> Step<()> {
        let has_run = |pc: &Pc| {
            frame
                .root
                .as_ref()
                .is_some_and(|it| it.runs[pc.index()] > 0)
        };
        let is_wanted = |pc: &Pc| standing == Standing::Real || !has_run(pc);
        let targets: Vec<Pc> = targets.filter(is_wanted).collect();
        if targets.is_empty() {
            return Ok(());
        }
        self.paths(frame);
        let result = std::mem::replace(&mut frame.result, Datum::unknown(why.clone()));
        let held = frame.registers.iter().chain([&result]).chain(passed);
        let present = self.heap().snapshot(held.filter_map(Datum::id));
        for pc in targets {
            for datum in passed {
                self.spoil(datum, why);
            }
            match standing {
                Standing::Real => self.park(frame, Point { pc, is_fork: false }, why.clone())?,
                Standing::Spare => self.park_spare(frame, pc, why),
            }
            self.heap().restore(&present);
        }
        frame.result = result;
        if standing == Standing::Real {
            frame.parted_on.get_or_insert_with(|| why.clone());
        }
        Ok(())
    }

    /// Notes that the instruction at `pc` may throw, after doing anything to `passed`.
    pub(super) fn reach_handlers(
        self,
        frame: &mut Frame,
        pc: Pc,
        passed: &[Datum],
        why: &Why,
        standing: Standing,
    ) -> Step<()> {
        let handlers = frame.body.code.handlers_at(pc);
        if standing == Standing::Real && handlers.iter().all(|handler| handler.ty.is_some()) {
            frame.may_throw.get_or_insert_with(|| why.clone());
        }
        let targets = handlers.iter().map(|handler| handler.target);
        self.branch_off(frame, targets, passed, why, standing)
    }
}
