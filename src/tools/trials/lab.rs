//! One confined VM, in which calls are made and observed.

use std::sync::Arc;
use std::time::Duration;

use dex_format::ir::Insn;
use dex_jit::{Compiled, Report, Request, Speculation};
use dex_runtime::class::init;
use dex_runtime::execution::call;
use dex_runtime::execution::compiled::CodeEntry;
use dex_runtime::heap::allocate;
use dex_runtime::object::monitor;
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef, Thread, Value as Bits, heap};

use super::catalogue::Entry;
use super::confinement::{Attempt, Confinement};
use super::observation::{Capture, Completion, Observation};
use super::recipe::TrialInput;
use super::snapshot::{Camera, Snapshot, SnapshotPlace};
use super::{TrialSettings, surroundings};
use crate::error::Failure;
use crate::marshal::Held;
use crate::tools::{Program, stand_ins};
use crate::{Engine, Error, Result, Vm, lookup};

/// Unless the user says otherwise, these are small, so that a call soon reaches them.
const DEFAULT_HEAP: usize = 128 << 20;
const DEFAULT_STACK: usize = 512 << 10;
/// The steps that an ordinary call may make for each second of the time limit. The interpreter
/// makes many more, so the clock stops only a call that spends its time in natives.
const STEPS_PER_SECOND: f64 = 250_000.0;

/// The limits on a VM's work, all in proportion to the time that a call may take.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The scout's limit for a call with ordinary arguments.
    pub ordinary_steps: u64,
    /// The same with hostile ones, which often ask for two billion trips of a loop.
    pub hostile_steps: u64,
    /// The scout's limit for making one object.
    pub recipe_steps: u64,
    /// A method gets no more inputs of a mood once calling it has taken this many steps.
    pub calling_steps: u64,
    /// The same for making its arguments, which tests nothing and is repeated for each call.
    pub making_steps: u64,
    /// The limit for a call that the scout has kept. It is ample, since the scout may have filled a
    /// cache on the way.
    replay_steps: u64,
    initialiser_steps: u64,
    /// The limit for each entry into the VM, which may make many calls.
    time: Duration,
}

impl Limits {
    fn new(timeout: Duration) -> Limits {
        let steps = (timeout.as_secs_f64() * STEPS_PER_SECOND) as u64;
        Limits {
            ordinary_steps: steps,
            hostile_steps: steps / 20,
            recipe_steps: steps / 5,
            calling_steps: steps / 20,
            making_steps: steps / 200,
            replay_steps: steps.saturating_mul(10),
            initialiser_steps: steps.saturating_mul(20),
            time: timeout.saturating_mul(3),
        }
    }
}

/// A static field, named so that every VM of a session finds its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StaticField {
    class: &'static str,
    name: &'static str,
    ty: &'static str,
}

/// The static fields that a verified method reads or writes.
pub(super) fn static_fields_of(method: MethodRef) -> Vec<StaticField> {
    let unit = &*method.pool().unit;
    let mut fields = Vec::new();
    for insn in method
        .verified_body()
        .iter()
        .flat_map(|body| &body.code.insns)
    {
        if let Insn::StaticGet { field, .. } | Insn::StaticPut { field, .. } = *insn
            && let Ok(field) = unit.field(field)
            && let Ok(class) = unit.type_descriptor(field.class)
        {
            fields.push(StaticField {
                class,
                name: field.name,
                ty: field.descriptor,
            });
        }
    }
    fields
}

pub(super) struct Lab {
    vm: Vm,
    confinement: Arc<Confinement>,
    output: Capture,
    errors: Capture,
    pub limits: Limits,
    /// How far its clocks and identity hashes are from those of other VMs; 0 is not at all.
    disturbance: u32,
    variables: Variables,
}

/// The static fields of the application that are not final, kept up to date as classes are linked.
#[derive(Default)]
struct Variables {
    /// In the order of their classes' names, which is the same in every VM.
    fields: Vec<FieldRef>,
    /// How many classes have been searched. The VM lists them in the order that it links them.
    classes_searched: usize,
}

impl Variables {
    fn update(&mut self, classes: &[ClassRef]) {
        let count_before = self.fields.len();
        for class in &classes[self.classes_searched..] {
            if !class.is_library() {
                let statics = class.fields.iter().filter(|field| field.is_static());
                self.fields
                    .extend(statics.filter(|field| !field.is_final()));
            }
        }
        self.classes_searched = classes.len();
        if self.fields.len() > count_before {
            self.fields.sort_by_key(|field| field.class().descriptor);
        }
    }
}

impl Lab {
    pub fn start(program: &Program, settings: &TrialSettings, disturbance: u32) -> Result<Lab> {
        let limits = Limits::new(settings.timeout);
        let confinement = Arc::new(Confinement::new(limits.initialiser_steps));
        let output = Capture::default();
        let errors = Capture::default();

        let mut setup = settings.setup.clone();
        setup.notify = |_| {};
        let mut builder = setup.builder.engine(Engine::Interpreter);
        builder.max_heap.get_or_insert(DEFAULT_HEAP);
        builder.stack_size.get_or_insert(DEFAULT_STACK);
        builder.interceptor = Some(surroundings::interceptor(confinement.clone(), disturbance));
        setup.builder = builder
            .stdin(std::io::empty())
            .stdout(output.clone())
            .stderr(errors.clone());
        let vm = setup.start(program)?;
        if vm.runtime().tiering.set(confinement.clone()).is_err() {
            return Err(Error::Settings("the VM already has a compiler".into()));
        }
        Ok(Lab {
            vm,
            confinement,
            output,
            errors,
            limits,
            disturbance,
            variables: Variables::default(),
        })
    }

    /// Runs `work` on the VM's thread, within the time limit.
    pub fn enter<T>(
        &mut self,
        work: impl FnOnce(&Thread, &Confinement) -> Result<T, Failure>,
    ) -> Result<T> {
        let confinement = &*self.confinement;
        let limit = Some(self.limits.time);
        self.vm.enter_within(limit, |thread| {
            shift_identity_hashes(thread, self.disturbance)?;
            work(thread, confinement)
        })
    }

    /// Makes up the missing supertypes of a class, as `dexlift call` does.
    pub fn complete(&mut self, descriptor: &str) -> Result<()> {
        self.enter(|thread, _| {
            stand_ins::complete(thread, descriptor, |_| {});
            Ok(())
        })
    }

    /// Whether it clears weak references sooner than other VMs do: old ones before each method, and
    /// young ones before each call.
    fn collects(&self) -> bool {
        self.disturbance % 2 == 1
    }

    /// This VM's own form of a method, with its class initialised; `None` if that cannot be done.
    pub fn link(&mut self, entry: &Entry) -> Result<Option<MethodRef>> {
        let step_limit = self.limits.replay_steps;
        let collects = self.collects();
        self.enter(|thread, confinement| {
            if collects {
                heap::collect_garbage(thread);
            }
            let class = lookup::usable_class(thread, entry.class());
            let Some(class) = class.filter(|class| !class.is_library()) else {
                return Ok(None);
            };
            let initialise = || Ok(init::ensure_initialised(thread, class)?);
            let attempt = confinement.attempt(thread, step_limit, initialise)?;
            thread.take_exception();
            Ok(match attempt {
                Attempt::Done(()) => class.declared_method(entry.name(), entry.signature()),
                Attempt::Failed | Attempt::Stopped(_) => None,
            })
        })
    }

    /// Compiles a method with the profile that it has so far. The error is why it was declined.
    pub fn compile(&self, method: MethodRef, attempt: u32) -> Result<&'static Compiled, String> {
        let request = Request {
            method,
            loop_header: None,
            speculation: Speculation::Profiled,
            attempt,
        };
        let (code, _) = self.vm.tiers.compile_aside(request, Report::default())?;
        Ok(code)
    }

    /// Gives a method baseline code for the profile that it has so far, in place of any other.
    /// Returns whether it could.
    pub fn use_baseline(&mut self, method: MethodRef) -> bool {
        method.forget_compiled(self.vm.runtime());
        let tiers = self.vm.tiers.clone();
        let Ok(Ok(code)) = self.enter(|_, _| Ok(tiers.baseline_aside(method))) else {
            return false;
        };
        code.install();
        true
    }

    /// Sends a method's calls back to the interpreter.
    pub fn forget_code(&self, method: MethodRef) {
        method.forget_all_code(self.vm.runtime());
    }

    /// Sends a method's calls to optimised code.
    pub fn install(&self, code: &Compiled) {
        if let CodeEntry::Method(entry) = code.entry() {
            entry.install();
        }
    }

    pub fn deoptimisations(&self) -> u64 {
        self.vm.runtime().stats.deoptimisations.get()
    }

    /// What the VM has written on standard error since its last observed call.
    pub fn take_errors(&self) -> String {
        self.errors.take().text()
    }

    /// Calls exactly this method, and records what it did to its arguments and to some static
    /// fields.
    pub fn observe(
        &mut self,
        method: MethodRef,
        input: &TrialInput,
        watched: &[StaticField],
    ) -> Result<Observation> {
        let step_limit = self.limits.replay_steps;
        let collects = self.collects();
        let mut observation = self.enter(|thread, confinement| {
            let args = match confinement
                .attempt(thread, step_limit, || input.build(thread, method))?
            {
                Attempt::Done(args) => args,
                Attempt::Failed => return Ok(unobserved(thread, Completion::NotMade)),
                Attempt::Stopped(cut) => return Ok(unobserved(thread, Completion::Stopped(cut))),
            };
            if collects {
                heap::collect_young(thread);
            }
            confinement.take_usage();
            let entries = &thread.vm.stats.compiled_entries;
            let entries_before = entries.get();
            let call = || {
                let bits: Vec<Bits> = args.iter().map(Held::bits).collect();
                Ok(call::invoke(thread, method, &bits)?)
            };
            let attempt = confinement.attempt(thread, step_limit, call)?;

            // Nothing from here on can move an object.
            let mut camera = Camera::new(thread);
            let completion = match attempt {
                Attempt::Done(result) => {
                    let has_result = method.result != Basic::Void;
                    let result = if has_result { result } else { Bits::VOID };
                    camera.add_root(SnapshotPlace::Result, method.result, result);
                    Completion::Returned
                }
                Attempt::Failed => {
                    let exception = thread.take_exception().into();
                    camera.add_root(SnapshotPlace::Exception, Basic::Object, exception);
                    Completion::Threw
                }
                Attempt::Stopped(cut) => return Ok(unobserved(thread, Completion::Stopped(cut))),
            };
            add_arguments(&mut camera, method, &args);
            for field in watched
                .iter()
                .filter_map(|field| find_static(thread, field))
            {
                camera.add_static(field);
            }
            Ok(Observation {
                snapshot: camera.finish(),
                ran_compiled_code: entries.get() > entries_before,
                is_unpredictable: confinement.take_usage().is_unpredictable,
                ..unobserved(thread, completion)
            })
        })?;
        observation.output = self.output.take();
        observation.errors = self.errors.take();
        Ok(observation)
    }

    /// The static fields of `own`, and those of the application's other classes that are not final.
    pub fn observe_statics(&mut self, own: ClassRef) -> Result<Snapshot> {
        self.variables.update(&self.vm.runtime().code.classes());
        self.vm.enter_within(None, |thread| {
            let mut camera = Camera::new(thread);
            for field in own.fields.iter().filter(|field| field.is_static()) {
                camera.add_static(field);
            }
            for field in &self.variables.fields {
                if field.class().is_initialised() {
                    camera.glance_at_static(field);
                }
            }
            Ok(camera.finish())
        })
    }
}

/// Identity hashes come from one sequence, so taking a few changes all that follow.
fn shift_identity_hashes(thread: &Thread, count: u32) -> Result<(), Failure> {
    for _ in 0..count {
        monitor::identity_hash(
            thread,
            allocate::instance(thread, thread.vm.known().object)?,
        );
    }
    Ok(())
}

/// A call of which only the ending is known.
fn unobserved(thread: &Thread, completion: Completion) -> Observation {
    thread.take_exception();
    Observation {
        completion,
        snapshot: Snapshot::default(),
        output: Default::default(),
        errors: Default::default(),
        ran_compiled_code: false,
        is_unpredictable: false,
    }
}

fn add_arguments(camera: &mut Camera, method: MethodRef, args: &[Held]) {
    let receivers = usize::from(!method.is_static());
    for (position, held) in args.iter().enumerate() {
        let place = if position < receivers {
            SnapshotPlace::Receiver
        } else {
            SnapshotPlace::Argument(position + 1 - receivers)
        };
        if let Held::Object(object) = held {
            camera.add_root(place, Basic::Object, object.value());
        }
    }
}

/// The field, if it is the application's and its class is initialised. No class is loaded for it.
fn find_static(thread: &Thread, named: &StaticField) -> Option<FieldRef> {
    let class = lookup::loader(thread).loaded(named.class)?;
    let field = class.find_field(named.name, named.ty)?;
    let owner = field.class();
    (field.is_static() && !owner.is_library() && owner.is_initialised()).then_some(field)
}
