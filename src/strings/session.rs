//! A VM with a machine in it, and the loop over the methods that are to be explored.

use std::rc::Rc;
use std::time::Duration;

use dex_format::descriptor::pretty;
use dex_runtime::class::load;
use dex_runtime::{ClassRef, MethodRef, Thread};
use rustc_hash::FxHashSet;

use super::code::index::{ClassId, Index, MethodId};
use super::machine::{self, Cause, Machine, Replaced, Settings, Step, Stop, Why, World};
use crate::names::MemberName;
use crate::source::Source;
use crate::{Builder, Error, Result, Value, Vm, lookup, supplements};

/// These hold unless the builder has limits of its own.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(5);
const DEFAULT_HEAP: usize = 256 << 20;

pub(crate) struct Session {
    pub vm: Vm,
    settings: Settings,
    sources: Vec<Source>,
}

impl Session {
    /// `start` builds the VM, and loads the sources into it.
    pub fn start(
        builder: &Builder,
        sources: &[Source],
        start: impl FnOnce(Builder) -> Result<Vm>,
    ) -> Result<Session> {
        let natives = builder.natives.iter().map(|name| MemberName::parse(name));
        let mut settings = Settings {
            time_limit: builder.timeout.unwrap_or(DEFAULT_TIME_LIMIT),
            properties: builder.properties.clone(),
            has_files: !builder.folders.is_empty(),
            has_environment: builder.environment.is_some(),
            natives: natives.collect::<Result<_>>()?,
            fields: Vec::new(),
            trace: None,
            replaced: Replaced::default(),
        };
        let mut builder = builder.clone().stdin(std::io::empty());
        builder.max_heap.get_or_insert(DEFAULT_HEAP);
        builder.interceptor = Some(machine::interceptor(settings.replaced.clone()));
        let vm = start(builder)?;
        settings.fields = vm.replaced.fields.clone();
        Ok(Session {
            vm,
            settings,
            sources: sources.to_vec(),
        })
    }

    /// Has each call printed on standard error, with values as `show` writes them.
    pub fn trace(&mut self, show: fn(&Value) -> String) {
        self.settings.trace = Some(show);
    }

    /// Reads all the code, and runs `work` on a machine for it. `on_class` hears how many classes
    /// have been read, and says whether to go on.
    pub fn run<C, T>(
        &mut self,
        context: &mut C,
        mut on_class: impl FnMut(&mut C, usize) -> bool,
        work: impl FnOnce(&mut C, Machine) -> Result<T>,
    ) -> Result<T> {
        let mut units = Vec::new();
        for source in &self.sources {
            units.extend(source.units()?);
        }
        let settings = self.settings.clone();
        self.vm.enter_within(None, |thread| {
            let units = thread.vm.arena.keep(units);
            let mut is_stopped = false;
            let index = Index::new(units, &mut |classes| {
                is_stopped = thread.is_aborting() || !on_class(context, classes);
                !is_stopped
            });
            if is_stopped {
                return Err(Error::Interrupted.into());
            }
            supply_supertypes(thread, &index);
            machine::use_plain_application(thread)?;
            let world = World::new(thread, Rc::new(index), settings);
            Ok(world.enter(thread, |machine| work(context, machine))?)
        })
    }
}

/// Makes up every missing supertype now, so that no site finds more classes than an earlier one.
fn supply_supertypes(thread: &Thread, index: &Index) {
    let mut seen = FxHashSet::default();
    for class in &index.classes {
        for &supertype in class.superclass.iter().chain(&class.interfaces) {
            let is_foreign = index.class_named(supertype).is_none();
            if is_foreign && seen.insert(supertype) && supplements::is_missing(thread, supertype) {
                let is_interface = class.superclass != Some(supertype);
                let stand_in = supplements::stand_in(supertype, is_interface);
                supplements::install(thread, supertype, stand_in);
            }
        }
    }
}

/// A step's result, with a passed limit as a value. The error means that the host has interrupted.
pub(super) fn settled<T>(step: Step<T>) -> Result<Result<T, Why>> {
    match step {
        Ok(value) => Ok(Ok(value)),
        Err(Stop::Failed(why)) => Ok(Err(why)),
        Err(Stop::Aborted) => Err(Error::Interrupted),
    }
}

/// Gives `explore` each of some methods. One that cannot be loaded comes with the reason.
pub(super) fn for_each_method(
    machine: Machine,
    methods: &[MethodId],
    mut explore: impl FnMut(MethodId, Result<MethodRef, Why>) -> Result<()>,
) -> Result<()> {
    let index = &machine.world.index;
    for &id in methods {
        let method = &index.methods[id];
        let found = load_class(machine, method.class).and_then(|class| {
            let declared = class.declared_method(method.name, method.signature);
            declared.ok_or_else(|| Rc::new(Cause::Work))
        });
        explore(id, found)?;
    }
    Ok(())
}

fn load_class(machine: Machine, class: ClassId) -> Result<ClassRef, Why> {
    let thread = machine.thread;
    let descriptor = machine.world.index.classes[class].descriptor;
    let found = load::find(thread, lookup::loader(thread), descriptor);
    thread.take_exception();
    match found {
        Ok(Some(class)) if !class.is_library() => Ok(class),
        _ => {
            let name = format!("the class {}, as it cannot be loaded", pretty(descriptor));
            Err(Cause::Outside(name).into())
        }
    }
}
