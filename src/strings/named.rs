//! The calls of one method that the user has named, whatever they return.

use std::collections::BTreeMap;

use dex_format::ir::{Insn, Pc};
use dex_runtime::{Basic, MethodRef, Thread};

use super::code::habits;
use super::code::index::{Index, MethodId};
use super::hidden::{self, Doubt};
use super::machine::{Call, Cause, Effort, Machine, Outcome, Report, Step, Stop, Watcher, Why};
use super::search::{NEVER_REACHED, reason};
use super::session::{self, settled};
use crate::error::Failure;
use crate::{Error, Exception, Result, Value, lookup};

/// How the caller wants values shown. Showing one may run Java code.
pub(crate) trait Display {
    type Shown: PartialEq;
    /// `None` stands for an argument that is not known.
    fn arguments(&self, thread: &Thread, args: &[Option<Value>]) -> Self::Shown;
    fn result(&self, thread: &Thread, result: &Value) -> Result<Self::Shown, Failure>;
    /// What serves as a receiver that is not known.
    fn receiver(&self, thread: &Thread) -> Option<Result<Value, Failure>>;
}

/// What came of a site.
pub(crate) enum Answer<T> {
    Unresolved(String),
    /// The arguments after the receiver, and the result.
    Called(T, Result<T>),
    /// The arguments are these plain values, but only a whole VM can run the method.
    NeedsVm(T, Vec<Value>),
}

pub(crate) struct Site<T> {
    pub caller: String,
    pub offset: u32,
    pub line: Option<u32>,
    pub answer: Answer<T>,
}

enum Visited<T> {
    Unknown(Doubt),
    /// Its arguments differ from visit to visit, and so does its result.
    Varies,
    Called(T, Result<T>),
    NeedsVm(T, Vec<Value>),
}

struct Observer<'a, D: Display> {
    wanted: MethodRef,
    picked: &'a [Pc],
    display: &'a D,
    sites: BTreeMap<Pc, Visited<D::Shown>>,
    /// Of the call in progress.
    before: Vec<Option<Value>>,
    unknown_argument: Option<Doubt>,
}

/// The instructions of each method that call `wanted`, by its own class's name or an heir's; and
/// with none, the methods that may call it by reflection.
fn callers(machine: Machine, wanted: MethodRef) -> BTreeMap<MethodId, Vec<Pc>> {
    let index: &Index = &machine.world.index;
    let name: Vec<u16> = wanted.name.encode_utf16().collect();
    let indexed = index.id_of_method(wanted);
    let mut callers = BTreeMap::new();
    for (id, method) in index.methods.iter().enumerate() {
        // An interface's method, or the library's, is called under names that the index cannot
        // link.
        let is_linked = !wanted.class().is_interface();
        let may_call = indexed
            .filter(|_| is_linked)
            .is_none_or(|it| method.callees.contains(&it));
        let reflects =
            method.habits.reflects && habits::mentions(index, method.class, |it| it == name);
        let Some(code) = (may_call || reflects).then(|| index.code_of(id)).flatten() else {
            continue;
        };
        let unit = index.unit_of(id);
        let mut calls = Vec::new();
        for (pc, insn) in (0..).map(Pc).zip(&code.insns) {
            if let Insn::Invoke { method, .. } = *insn
                && let Ok(named) = unit.method(method)
                && named.name == wanted.name
                && named.signature == wanted.signature
                && let Ok(descriptor) = unit.type_descriptor(named.class)
                && let Some(class) = lookup::usable_class(machine.thread, descriptor)
                && class.find_method(named.name, named.signature) == Some(wanted)
            {
                calls.push(pc);
            }
        }
        if reflects || !calls.is_empty() {
            callers.insert(id, calls);
        }
    }
    callers
}

/// Runs every call of a method, in the program's order. `on_site` is also told how many of how many
/// callers are done.
pub(crate) fn run<D: Display>(
    machine: Machine,
    wanted: MethodRef,
    display: &D,
    mut on_site: impl FnMut(Site<D::Shown>, usize, usize) -> Result<()>,
) -> Result<()> {
    let index = &machine.world.index;
    let callers = callers(machine, wanted);
    let methods: Vec<MethodId> = callers.keys().copied().collect();
    let mut done = 0;
    session::for_each_method(machine, &methods, |id, method| {
        let picked = &callers[&id];
        let (mut sites, failure) = match method {
            Ok(method) => explore(machine, method, wanted, picked, display)?,
            Err(why) => (BTreeMap::new(), Some(why)),
        };
        let mut places: Vec<Pc> = picked.iter().chain(sites.keys()).copied().collect();
        places.sort_unstable();
        places.dedup();
        let offsets = index
            .code_of(id)
            .map(|code| code.offsets)
            .unwrap_or_default();
        done += 1;
        for pc in places {
            let offset = offsets[pc.index()];
            let site = Site {
                caller: index.full_name(id),
                offset,
                line: index.methods[id]
                    .code
                    .and_then(|code| index.unit_of(id).line(code, offset)),
                answer: answer(sites.remove(&pc), failure.as_ref()),
            };
            on_site(site, done, methods.len())?;
        }
        Ok(())
    })
}

type Visits<D> = BTreeMap<Pc, Visited<<D as Display>::Shown>>;

/// The sites of one method, and why not every path was followed.
fn explore<D: Display>(
    machine: Machine,
    method: MethodRef,
    wanted: MethodRef,
    picked: &[Pc],
    display: &D,
) -> Result<(Visits<D>, Option<Why>)> {
    let mut best: Visits<D> = BTreeMap::new();
    let mut failure = None;
    for effort in [Effort::Quick, Effort::Probing, Effort::Thorough] {
        let mut observer = Observer {
            wanted,
            picked,
            display,
            sites: BTreeMap::new(),
            before: Vec::new(),
            unknown_argument: None,
        };
        failure = settled(machine.explore(method, effort, &mut observer))?.err();
        let is_open = |site: Option<&Visited<_>>| match site {
            Some(Visited::Unknown(doubt)) => doubt.why.may_yield_to_effort(),
            other => other.is_none(),
        };
        // A path that was not followed may have given another result.
        for (pc, site) in observer.sites.into_iter().filter(|_| failure.is_none()) {
            if is_open(best.get(&pc)) {
                best.insert(pc, site);
            }
        }
        let lacked_steps = |site: &Visited<_>| matches!(site, Visited::Unknown(it) if matches!(it.why.root(), Cause::Work | Cause::Detour(_)));
        let goes_on = match effort {
            Effort::Quick => picked
                .iter()
                .chain(best.keys())
                .any(|pc| is_open(best.get(pc))),
            _ => best.values().any(lacked_steps),
        };
        if !goes_on {
            break;
        }
    }
    Ok((best, failure))
}

fn answer<T>(site: Option<Visited<T>>, failure: Option<&Why>) -> Answer<T> {
    Answer::Unresolved(match (site, failure) {
        (Some(Visited::Called(args, result)), _) => return Answer::Called(args, result),
        (Some(Visited::NeedsVm(args, values)), _) => return Answer::NeedsVm(args, values),
        (Some(Visited::Unknown(doubt)), _) if doubt.argument == Some(0) => {
            format!("{}; give one with --this", reason(&doubt))
        }
        (Some(Visited::Unknown(doubt)), _) => reason(&doubt),
        (Some(Visited::Varies), _) => {
            "argument values differ from path to path, or from trip to trip".into()
        }
        (None, Some(why)) => format!("it depends on {why}"),
        (None, None) => NEVER_REACHED.to_owned(),
    })
}

/// The error with which a call has failed, if it did not just depend on something.
fn error_of(cause: &Cause) -> Option<Error> {
    let thrown =
        |class: &str, message: String| Some(Error::Exception(Exception::new(class, message)));
    match cause.root() {
        Cause::Time => Some(Error::Timeout),
        &Cause::Exit(status) => Some(Error::Exit(status)),
        Cause::Threw(class, message) => thrown(class, message.clone().unwrap_or_default()),
        Cause::Memory => thrown("java.lang.OutOfMemoryError", "the heap is full".into()),
        Cause::Stack => thrown("java.lang.StackOverflowError", "the stack is full".into()),
        Cause::MissingClass(absent) => thrown(
            "java.lang.NoClassDefFoundError",
            format!("Failed resolution of: {}", absent.class),
        ),
        Cause::MissingMember(absent) => thrown(
            "java.lang.LinkageError",
            format!("{} is missing", absent.name()),
        ),
        Cause::Native(absent) => thrown(
            "java.lang.UnsatisfiedLinkError",
            format!("No implementation found for {}", absent.name()),
        ),
        _ => None,
    }
}

/// Whether a cause is only that the code uses threads or their like, which the machine does not
/// run.
fn needs_vm(cause: &Cause) -> bool {
    const PARTS: [&str; 4] = [
        "another thread",
        "java.lang.Thread",
        "ThreadLocal",
        "java.util.concurrent.",
    ];
    matches!(cause.root(), Cause::Outside(name) if PARTS.iter().any(|part| name.contains(part)))
}

/// Whether a value means the same in another VM.
fn is_plain(value: &Value) -> bool {
    match value {
        Value::Object(_) => false,
        Value::Array(items) => items.iter().all(is_plain),
        _ => true,
    }
}

impl<D: Display> Observer<'_, D> {
    /// The arguments of the call in progress, if they alone would let another VM make it.
    fn plain_arguments(&self, call: &Call) -> Option<Vec<Value>> {
        if !call.callee.is_static() || call.callee.result == Basic::Void {
            return None;
        }
        self.before
            .iter()
            .map(|arg| arg.clone().filter(is_plain))
            .collect()
    }

    /// What a `void` method has left in the one array that it changed.
    fn landed(&self, machine: Machine, call: &Call) -> Value {
        let receivers = usize::from(!call.callee.is_static());
        let mut changed = Vec::new();
        for (arg, before) in call.args[receivers..].iter().zip(&self.before) {
            if arg.id().is_some() {
                let after = machine.value(Basic::Object, arg);
                changed.extend((before.as_ref() != Some(&after)).then_some(after));
            }
        }
        match <[Value; 1]>::try_from(changed) {
            Ok([Value::Array(mut items)]) if items.len() == 1 => items.remove(0),
            Ok([only]) => only,
            Err(_) => Value::Void,
        }
    }

    fn visited(
        &mut self,
        machine: Machine,
        call: &Call,
        outcome: &Outcome,
    ) -> Step<Visited<D::Shown>> {
        let thread = machine.thread;
        let args = self.display.arguments(thread, &self.before);
        let unknown = self.unknown_argument.take();
        if let (Outcome::Threw(exception), Value::Object(object)) =
            (outcome, thrown_value(machine, outcome))
            && machine.doubt_about(exception).is_none()
        {
            let throwable = thread.root(object.global().get());
            let described = machine.timed(|| Ok(Exception::describe(thread, &throwable)))?;
            return Ok(Visited::Called(args, Err(Error::Exception(described))));
        }
        let is_void = call.callee.result == Basic::Void && !call.callee.is_constructor();
        let mut why = hidden::doubt_after(machine, call, outcome);
        let value = match outcome.result().filter(|_| why.is_none()) {
            Some(_) if is_void => self.landed(machine, call),
            Some(result) if call.callee.is_constructor() => machine.value(Basic::Object, result),
            Some(result) => machine.value(call.callee.result, result),
            None => Value::Void,
        };
        if value == Value::Void {
            let argument = unknown.as_ref().filter(|it| it.argument != Some(0));
            why = why.or(argument.map(|it| it.why.clone()));
        }
        if let Some(why) = why {
            if needs_vm(&why)
                && let Some(values) = self.plain_arguments(call)
            {
                return Ok(Visited::NeedsVm(args, values));
            }
            let is_callee_at_fault = unknown
                .as_ref()
                .is_none_or(|it| it.why.root() != why.root());
            return Ok(match error_of(&why).filter(|_| is_callee_at_fault) {
                Some(error) => Visited::Called(args, Err(error)),
                None => Visited::Unknown(hidden::blame(why, unknown)),
            });
        }
        let shown = machine.timed(|| match self.display.result(thread, &value) {
            Err(_) if thread.is_aborting() => Err(Stop::Aborted),
            shown => Ok(shown.map_err(|failure| failure.into_error(thread))),
        });
        match shown {
            Err(Stop::Failed(_)) => Ok(Visited::Called(args, Err(Error::Timeout))),
            shown => Ok(Visited::Called(args, shown?)),
        }
    }
}

fn thrown_value(machine: Machine, outcome: &Outcome) -> Value {
    match outcome {
        Outcome::Threw(exception) => machine.value(Basic::Object, exception),
        _ => Value::Void,
    }
}

impl<D: Display> Watcher for Observer<'_, D> {
    fn is_promising(&self, call: &Call) -> bool {
        let is_reflective = call.through.is_some() && call.callee == self.wanted;
        is_reflective || self.picked.binary_search(&call.pc).is_ok()
    }

    fn before(&mut self, machine: Machine, call: &mut Call) -> Step<()> {
        if !self.is_promising(call) {
            return Ok(());
        }
        let receivers = usize::from(!call.callee.is_static());
        let lacks_receiver = receivers == 1 && call.args[0].why().is_some();
        if lacks_receiver && !call.callee.is_constructor() {
            let thread = machine.thread;
            let given = machine.timed(|| Ok(self.display.receiver(thread)))?;
            match given.map(|made| made.map_err(|failure| failure.into_error(thread))) {
                Some(Ok(Value::Object(object))) => call.args[0] = machine.adopt(&object),
                Some(Err(error)) => {
                    let args = self.display.arguments(thread, &[]);
                    self.sites
                        .insert(call.pc, Visited::Called(args, Err(error)));
                }
                _ => {}
            }
        }
        self.unknown_argument = hidden::unknown_argument(machine, call);
        self.before.clear();
        for (arg, &ty) in call
            .args
            .iter()
            .zip(call.callee.parameters())
            .skip(receivers)
        {
            let is_known = machine.doubt_about(arg).is_none();
            self.before.push(is_known.then(|| machine.value(ty, arg)));
        }
        Ok(())
    }

    fn after(&mut self, machine: Machine, call: &Call, report: Report) -> Step<()> {
        if !self.is_promising(call) {
            return Ok(());
        }
        let visit = self.visited(machine, call, report.outcome)?;
        let joined = match (self.sites.remove(&call.pc), visit) {
            (
                Some(Visited::Called(args, Err(error))),
                Visited::Unknown(Doubt {
                    argument: Some(0), ..
                }),
            ) => Visited::Called(args, Err(error)),
            (Some(unknown @ Visited::Unknown(_)), _) | (_, unknown @ Visited::Unknown(_)) => {
                unknown
            }
            (None, visit) => visit,
            (Some(Visited::Called(args, first)), Visited::Called(_, again))
                if first.as_ref().ok() == again.as_ref().ok() =>
            {
                Visited::Called(args, first)
            }
            (Some(Visited::NeedsVm(args, first)), Visited::NeedsVm(_, again)) if first == again => {
                Visited::NeedsVm(args, first)
            }
            _ => Visited::Varies,
        };
        self.sites.insert(call.pc, joined);
        Ok(())
    }

    fn unlinked(&mut self, pc: Pc, why: &Why) {
        if self.picked.binary_search(&pc).is_ok() {
            let why = why.clone();
            self.sites.insert(
                pc,
                Visited::Unknown(Doubt {
                    why,
                    argument: None,
                }),
            );
        }
    }
}
