//! Running a method of which nothing is known but its code.
//!
//! The machine carries out the application's verified instructions itself, on values that may be
//! unknown, and has the VM run the library. A value is known only if it is the same however the
//! method is called.
//!
//! | File | Its job |
//! |---|---|
//! | `datum`, `bounds` | Values, and what is certain of those that are not known |
//! | `heap`, `history`, `merge` | Objects; going back to earlier states; joining two states |
//! | `step`, `paths` | One instruction; all the paths through one method |
//! | `calls`, `library`, `reflection` | Calls of the application, of the library, and by name |
//! | `statics` | Initialising classes, and reading fields that other code may write |
//! | `trace` | Printing calls, for `--trace` |
//! | `rules`, `sensors` | What in the library depends on the world outside |

mod bounds;
mod calls;
mod datum;
mod heap;
mod history;
mod library;
mod merge;
mod paths;
mod reflection;
mod rules;
mod sensors;
mod statics;
mod step;
mod trace;

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;
use std::time::{Duration, Instant};

use dex_format::ir::Pc;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, MethodRef, Thread};

pub(crate) use self::calls::Call;
use self::datum::Tag;
pub(crate) use self::datum::{Absent, Cause, Datum, Disguise, Why};
use self::heap::Heap;
pub(crate) use self::heap::Id;
pub(crate) use self::library::use_plain_application;
pub(crate) use self::sensors::{Replaced, interceptor};
use super::code::fields::Fields;
use super::code::habits::Decoders;
use super::code::index::Index;
use crate::interrupt::Watch;
use crate::names::MemberName;
use crate::{Object, Value, marshal};

/// A string, by its UTF-16 code units.
pub(crate) type Text = Vec<u16>;

/// Why the machine gives up on a call.
pub(crate) enum Stop {
    /// It has passed a limit.
    Failed(Why),
    /// The thread has been told to stop, by the timer or by the host.
    Aborted,
}

pub(crate) type Step<T> = Result<T, Stop>;

fn failure<T>(cause: Cause) -> Step<T> {
    Err(Stop::Failed(Rc::new(cause)))
}

/// How a call ended. A constructor returns its object, and a `void` method zero.
pub(crate) enum Outcome {
    Returned(Datum),
    /// It returned this, unless it threw for the reason given.
    Uncertain(Datum, Why),
    Threw(Datum),
    /// The process would be gone.
    Ended(Why),
}

impl Outcome {
    /// That of a call that was not run.
    fn skipped(why: Why) -> Outcome {
        Outcome::Uncertain(Datum::unknown(why.clone()), why)
    }

    pub fn result(&self) -> Option<&Datum> {
        match self {
            Outcome::Returned(result) | Outcome::Uncertain(result, _) => Some(result),
            _ => None,
        }
    }

    fn map(self, change: impl FnOnce(Datum) -> Datum) -> Outcome {
        match self {
            Outcome::Returned(result) => Outcome::Returned(change(result)),
            Outcome::Uncertain(result, why) => Outcome::Uncertain(change(result), why),
            other => other,
        }
    }
}

/// How hard the machine tries. What a lesser effort finds is no less true.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Calls other than sites are run only briefly, and only with known arguments.
    Quick,
    /// Every call is tried briefly, and handlers are run though nothing throws.
    Probing,
    /// For a class's initialiser: every call is run, and paths are merged at once.
    Steady,
    /// Every call has the whole time limit, and paths are kept apart.
    Thorough,
}

/// A string that a call has brought out of hiding.
pub(crate) struct Revealed {
    pub text: Text,
    pub disguise: Disguise,
}

/// What a call of the explored method came to.
pub(crate) struct Report<'a> {
    pub outcome: &'a Outcome,
    pub revealed: Vec<Revealed>,
    /// The strings, revealed earlier, whose characters it read.
    pub consumed: Vec<Text>,
    /// The strings in plain sight that went into it.
    pub plain: Vec<Text>,
    /// What its path last parted from others on.
    pub parted_on: Option<&'a Why>,
    /// The same for all the calls between one fork and the next.
    pub path: u32,
}

/// Hears of the calls that the explored method makes, on every path.
pub(crate) trait Watcher {
    /// Whether a call is worth the whole time limit.
    fn is_promising(&self, call: &Call) -> bool;
    fn before(&mut self, machine: Machine, call: &mut Call) -> Step<()>;
    fn after(&mut self, machine: Machine, call: &Call, report: Report) -> Step<()>;
    /// The call at `pc` names a method that cannot be had.
    fn unlinked(&mut self, pc: Pc, why: &Why);
}

/// What the user has decided.
#[derive(Clone)]
pub(crate) struct Settings {
    /// For each call that an explored method or an initialiser makes.
    pub time_limit: Duration,
    pub properties: Vec<(String, String)>,
    pub has_files: bool,
    pub has_environment: bool,
    /// The replaced methods whose results depend on their arguments.
    pub natives: Vec<MemberName>,
    /// The static fields that have been given values.
    pub fields: Vec<MemberName>,
    pub replaced: Replaced,
    /// If calls are to be printed, how a value is.
    pub trace: Option<fn(&Value) -> String>,
}

/// What the call in progress may still use.
#[derive(Clone, Copy)]
struct Allowance {
    /// The value of [`World::steps`] at which it fails.
    last_step: u64,
    forks: u32,
}

/// The machine's state. It refers into one VM, and is dropped before that.
pub(crate) struct World {
    pub index: Rc<Index>,
    pub decoders: Decoders,
    settings: Settings,
    heap: RefCell<Heap>,
    fields: RefCell<Fields>,
    links: RefCell<calls::Links>,
    classes: RefCell<statics::Classes>,
    library: RefCell<library::Memo>,
    timer: RefCell<Watch>,
    deadline: Cell<Option<Instant>>,
    steps: Cell<u64>,
    allowance: Cell<Allowance>,
    effort: Cell<Effort>,
    /// How many frames the machine has.
    depth: Cell<u16>,
    /// Why the library call in progress will have no known result.
    sensed: RefCell<Option<Why>>,
    trail: RefCell<Trail>,
}

/// What the calls in progress have done with strings.
#[derive(Default)]
struct Trail {
    /// Those in disguise that they have stored.
    stored: Vec<Id>,
    /// Those already revealed whose characters they have read.
    read: Vec<Id>,
    /// Those in plain sight that they have given to the library.
    plain: Vec<Id>,
    /// The classes that the exploration has used, and whose initialisers have been put off.
    used: Vec<ClassRef>,
    /// The steps of the initialisers that it has run, and that were not kept.
    repeated_steps: u64,
    digests: u32,
}

/// How long the lists of a [`Trail`] were.
#[derive(Clone, Copy)]
struct TrailMark {
    stored: usize,
    read: usize,
    plain: usize,
}

impl Trail {
    fn mark(&self) -> TrailMark {
        TrailMark {
            stored: self.stored.len(),
            read: self.read.len(),
            plain: self.plain.len(),
        }
    }

    fn go_back(&mut self, mark: TrailMark) {
        self.stored.truncate(mark.stored);
        self.read.truncate(mark.read);
        self.plain.truncate(mark.plain);
    }
}

impl World {
    pub fn new(thread: &Thread, index: Rc<Index>, settings: Settings) -> Rc<World> {
        Rc::new(World {
            fields: RefCell::new(Fields::new(index.clone())),
            decoders: Decoders::new(&index),
            index,
            settings,
            heap: RefCell::new(Heap::new(thread)),
            links: RefCell::default(),
            classes: RefCell::default(),
            library: RefCell::default(),
            timer: RefCell::default(),
            deadline: Cell::new(None),
            steps: Cell::new(0),
            allowance: Cell::new(Allowance {
                last_step: u64::MAX,
                forks: 0,
            }),
            effort: Cell::new(Effort::Quick),
            depth: Cell::new(0),
            sensed: RefCell::default(),
            trail: RefCell::default(),
        })
    }

    /// Runs `work` with the library's calls of the application led to this world.
    pub fn enter<T>(self: &Rc<World>, thread: &Thread, work: impl FnOnce(Machine) -> T) -> T {
        let machine = Machine {
            thread,
            world: self,
        };
        sensors::with_current(self.clone(), || work(machine))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    pub thread: &'a Thread,
    pub world: &'a World,
}

impl<'a> Machine<'a> {
    /// Nothing may allocate, or run Java code, while this is held.
    fn heap(self) -> RefMut<'a, Heap> {
        let mut heap = self.world.heap.borrow_mut();
        heap.follow_collector();
        heap
    }

    /// Runs `work`, and then undoes all that it did, but for initialisers that stand alone.
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        let level = self.heap().checkpoint();
        let result = work();
        self.heap().roll_back(level);
        *self.world.trail.borrow_mut() = Trail::default();
        result
    }

    /// Follows every path through a method, and leaves no trace.
    pub fn explore(self, method: MethodRef, effort: Effort, watcher: &mut dyn Watcher) -> Step<()> {
        self.world.effort.set(effort);
        self.apart(|| {
            if method.name == "<clinit>" {
                return self.explore_initialiser(method, watcher);
            }
            self.use_class(method.class())?;
            let receivers = usize::from(!method.is_static());
            let cause = |position: usize| match position.checked_sub(receivers) {
                None => Cause::Receiver,
                Some(before) => Cause::Parameter(before + 1),
            };
            let positions = 0..method.parameters().len();
            let args: Vec<_> = positions
                .map(|at| Datum::unknown(cause(at).into()))
                .collect();
            self.run_root(method, &args, Some(watcher))?;
            Ok(())
        })
    }

    /// Runs `work` within the time limit. The time does not count against any outer call.
    pub fn timed<T>(self, work: impl FnOnce() -> Step<T>) -> Step<T> {
        self.untimed(|| {
            self.set_timer(self.world.settings.time_limit)?;
            let result = work();
            let has_run_out = self.world.timer.borrow().end().is_some();
            self.world.deadline.set(None);
            match result {
                Err(Stop::Aborted) if has_run_out => failure(Cause::Time),
                result => result,
            }
        })
    }

    /// Runs `work` with the clock of the call in progress stopped.
    fn untimed<T>(self, work: impl FnOnce() -> Step<T>) -> Step<T> {
        if self.thread.is_aborting() {
            return Err(Stop::Aborted);
        }
        let Some(deadline) = self.world.deadline.take() else {
            return work();
        };
        let left = deadline.saturating_duration_since(Instant::now());
        self.world.timer.borrow().end();
        let result = work();
        self.set_timer(left)?;
        result
    }

    fn set_timer(self, limit: Duration) -> Step<()> {
        self.world.deadline.set(Instant::now().checked_add(limit));
        let mut timer = self.world.timer.borrow_mut();
        match timer.begin(self.thread.shared(), Some(limit)) {
            Ok(()) => Ok(()),
            Err(_) => failure(Cause::Memory),
        }
    }

    fn check_limits(self) -> Step<()> {
        if self.thread.is_aborting() {
            Err(Stop::Aborted)
        } else if self.world.steps.get() > self.world.allowance.get().last_step {
            failure(Cause::Work)
        } else if self.world.heap.borrow().is_full() {
            failure(Cause::Memory)
        } else {
            Ok(())
        }
    }

    fn spoil(self, datum: &Datum, why: &Why) {
        self.heap().spoil(datum, why);
    }

    fn end_assignments(self, why: &Why) {
        self.heap().end_assignments(why);
    }

    /// Why some part of a value is not known.
    pub fn doubt_about(self, datum: &Datum) -> Option<Why> {
        self.heap().survey(datum, false).err()
    }

    pub fn text(self, datum: &Datum) -> Option<Text> {
        self.heap().text(self.thread, datum)
    }

    /// A copy of a known value.
    pub fn value(self, ty: Basic, datum: &Datum) -> Value {
        let bits = self.heap().bits(datum);
        marshal::read(self.thread, ty, bits)
    }

    /// Whether a value is a known number, or a known string or array of numbers that is cheap to
    /// copy.
    pub fn is_small_data(self, datum: &Datum) -> bool {
        let Some(id) = datum.id() else {
            return matches!(datum, Datum::Bits(..));
        };
        let heap = self.heap();
        let length = match heap[id].class.element() {
            _ if heap.is_string(id) => strings::units(self.thread, heap[id].address).len(),
            None | Some(Basic::Object) => return false,
            Some(_) => heap.length(id) as usize,
        };
        length <= 4096 && heap[id].notes.doubt.is_none() && heap[id].notes.holes.is_empty()
    }

    /// An object of the host's.
    pub fn adopt(self, object: &Object) -> Datum {
        let tag = Tag::literal(0);
        self.heap()
            .datum(Basic::Object, object.global().get().into(), tag)
    }

    /// Whether a value is an object, other than a string, whose contents are in disguise.
    pub fn is_disguised_holder(self, datum: &Datum) -> bool {
        let heap = self.heap();
        let id = datum.id().filter(|&id| !heap.is_string(id));
        id.is_some_and(|id| heap[id].notes.tag.disguise != Disguise::None)
    }

    /// How many digests the exploration has computed so far.
    pub fn digests(self) -> u32 {
        self.world.trail.borrow().digests
    }
}
