//! Initialising classes, and using fields that code which is not run may also write.
//!
//! The VM gives a class's fields their constants, and finds its `<clinit>` empty. The machine runs
//! the real one, so that it can be undone.

use std::rc::Rc;

use dex_format::ir::Pc;
use dex_format::unit::flags;
use dex_runtime::class::init;
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef};
use rustc_hash::FxHashMap;

use super::bounds::Unknown;
use super::calls::{absent, is_data};
use super::datum::{Cause, Datum, Tag, Why};
use super::heap::{Assignment, Id, Kind, Notes, Place, Stage};
use super::paths::Frame;
use super::{Allowance, Effort, Machine, Outcome, Step, Stop, Watcher, failure, rules};
use crate::lookup;
use crate::strings::code::fields::Changes;
use crate::strings::code::index::{ClassId, FieldId, MethodId};

/// The steps that a brief exploration allows the initialisers that cannot be kept, which may run
/// again on every path.
const MAX_REPEATED_STEPS: u64 = 40_000;

#[derive(Clone)]
struct Statics {
    id: Id,
    /// What its fields hold before its initialiser runs.
    constants: Rc<[(Place, Datum)]>,
}

#[derive(Default)]
pub(super) struct Classes {
    statics: FxHashMap<ClassRef, Statics>,
    /// Those whose initialisers are running, outermost first.
    running: Vec<ClassRef>,
    of_values: FxHashMap<FieldRef, Changes>,
    of_contents: FxHashMap<FieldRef, Changes>,
    within_reach: FxHashMap<(ClassRef, Option<MethodId>), Rc<[FieldRef]>>,
}

fn field_name(field: FieldRef) -> String {
    format!("{}.{}", field.class().pretty_name(), field.name)
}

impl Machine<'_> {
    fn statics(self, class: ClassRef) -> Step<Statics> {
        if let Some(statics) = self.world.classes.borrow().statics.get(&class) {
            return Ok(statics.clone());
        }
        let outer = self.world.sensed.take();
        let initialised = self.timed(|| match init::ensure_initialised(self.thread, class) {
            Ok(()) => Ok(()),
            Err(_) => Err(Stop::Failed(self.take_fault(None)?)),
        });
        self.world.sensed.replace(outer);
        let stage = match initialised {
            Ok(()) if class.is_library() => Stage::Done,
            Ok(()) => Stage::Waiting,
            Err(Stop::Failed(why)) => Stage::Failed(why),
            Err(Stop::Aborted) => return Err(Stop::Aborted),
        };
        let mut heap = self.heap();
        let id = heap.add_statics(class);
        heap[id].notes.stage = stage;
        let mut constants = Vec::new();
        for place in heap.places(id).into_iter().filter(|_| !class.is_library()) {
            let constant = heap.stored(id, place);
            if let Some(object) = constant.id() {
                heap.keep(object);
            }
            constants.push((place, constant));
        }
        let constants = constants.into();
        let statics = Statics { id, constants };
        self.world
            .classes
            .borrow_mut()
            .statics
            .insert(class, statics.clone());
        Ok(statics)
    }

    /// Notes a use of a class that would initialise it. Most initialisers have no bearing on any
    /// string, so outside another initialiser it is put off until a field may show its work.
    pub(super) fn use_class(self, class: ClassRef) -> Step<()> {
        if class.is_library() {
            return Ok(());
        }
        let initialiser = || class.declared_method("<clinit>", "()V");
        let is_steady = self.world.effort.get() == Effort::Steady;
        if is_steady && !initialiser().is_some_and(|it| self.is_sprawling(it)) {
            return self.initialise(class).map(|_| ());
        }
        let used = &mut self.world.trail.borrow_mut().used;
        if !used.contains(&class) {
            used.push(class);
        }
        Ok(())
    }

    /// Runs the initialisers that have been put off, if they may make these changes.
    fn catch_up(self, changes: &Changes) -> Step<()> {
        if changes.may_be_by_initialiser() {
            let used = self.world.trail.borrow().used.clone();
            for class in used {
                self.initialise(class)?;
            }
        }
        Ok(())
    }

    /// Runs a class's initialiser unless that has been done, and gives the holder of its statics.
    pub(super) fn initialise(self, class: ClassRef) -> Step<Id> {
        let statics = self.statics(class)?;
        let id = statics.id;
        let mut heap = self.heap();
        heap.note_read(id);
        if heap[id].notes.stage != Stage::Waiting {
            return Ok(id);
        }
        let is_brief = matches!(self.world.effort.get(), Effort::Quick | Effort::Probing);
        if is_brief && self.world.trail.borrow().repeated_steps > MAX_REPEATED_STEPS {
            return failure(Cause::Work);
        }
        let level = heap.checkpoint_for_initialiser();
        drop(heap);

        // It runs in the same way whatever has led to it.
        let world = self.world;
        let effort = world.effort.replace(Effort::Steady);
        let steps = world.steps.get();
        let allowance = world.allowance.replace(Allowance {
            last_step: u64::MAX,
            forks: 0,
        });
        let trail = world.trail.take();
        let outcome = self.untimed(|| self.attempt(|| self.run_initialiser(class, &statics, None)));
        world.trail.replace(trail);
        world.allowance.set(allowance);
        world.effort.set(effort);

        let mut heap = self.heap();
        let stage = match outcome {
            Ok(()) => Stage::Done,
            Err(Stop::Failed(why)) => Stage::Failed(why),
            Err(Stop::Aborted) => {
                heap.roll_back(level);
                return Err(Stop::Aborted);
            }
        };
        heap.touch(id);
        heap[id].notes.stage = stage;
        heap[id].notes.tag = Tag::NONE;
        // What is done only once must not count against whichever call comes first.
        if heap.accept_initialiser(level, id) {
            world.steps.set(steps);
        }
        world.trail.borrow_mut().repeated_steps += world.steps.get() - steps;
        Ok(id)
    }

    pub(super) fn explore_initialiser(
        self,
        method: MethodRef,
        watcher: &mut dyn Watcher,
    ) -> Step<()> {
        let class = method.class();
        self.run_initialiser(class, &self.statics(class)?, Some(watcher))
    }

    fn run_initialiser(
        self,
        class: ClassRef,
        statics: &Statics,
        watcher: Option<&mut dyn Watcher>,
    ) -> Step<()> {
        let mut heap = self.heap();
        heap.touch(statics.id);
        heap[statics.id].notes = Notes {
            stage: Stage::Running,
            ..Notes::default()
        };
        for (place, constant) in statics.constants.iter() {
            heap.write(statics.id, *place, constant);
        }
        drop(heap);
        if let Some(parent) = class.superclass.filter(|parent| !parent.is_library()) {
            self.initialise(parent)?;
        }
        let initialiser = class.declared_method("<clinit>", "()V");
        let Some(initialiser) = initialiser.filter(|&it| !self.is_replaced(it)) else {
            return Ok(());
        };
        let is_explored = watcher.is_some();
        self.world.classes.borrow_mut().running.push(class);
        let outcome = self.run_root(initialiser, &[], watcher);
        self.world.classes.borrow_mut().running.pop();
        match outcome? {
            _ if is_explored => Ok(()),
            Outcome::Returned(_) | Outcome::Uncertain(..) => Ok(()),
            Outcome::Threw(exception) => Err(Stop::Failed(self.describe(&exception))),
            Outcome::Ended(why) => Err(Stop::Failed(why)),
        }
    }

    /// After a call that was not run: forgets what it may have set of the classes that are being
    /// initialised. `None` stands for any method.
    pub(super) fn doubt_unfinished_statics(self, callee: Option<MethodRef>, why: &Why) {
        let callee = callee.and_then(|callee| self.world.index.id_of_method(callee));
        let running = self.world.classes.borrow().running.clone();
        for class in running {
            let id = self.world.classes.borrow().statics[&class].id;
            for &field in self.fields_within_reach(class, callee).iter() {
                let mut heap = self.heap();
                let value = heap.read(id, Place::Field(field));
                heap.spoil(&value, why);
                heap.write(id, Place::Field(field), &Datum::unknown(why.clone()));
            }
        }
    }

    /// The static fields of a class that a method may set, or change the contents of.
    fn fields_within_reach(self, class: ClassRef, from: Option<MethodId>) -> Rc<[FieldRef]> {
        if let Some(known) = self.world.classes.borrow().within_reach.get(&(class, from)) {
            return known.clone();
        }
        let index = &self.world.index;
        let mut fields = Vec::new();
        for field in class.fields.iter().filter(|field| field.is_static()) {
            let Some(indexed) = index.id_of_field(field) else {
                continue;
            };
            let is_reached = self
                .world
                .fields
                .borrow_mut()
                .is_within_reach(indexed, from);
            if is_reached && !matches!(self.changes_of_value(field), Changes::InStep(_)) {
                fields.push(field);
            }
        }
        let fields: Rc<[FieldRef]> = fields.into();
        let mut classes = self.world.classes.borrow_mut();
        classes.within_reach.insert((class, from), fields.clone());
        fields
    }

    fn changes_of_value(self, field: FieldRef) -> Changes {
        let find = || match self.world.index.id_of_field(field) {
            Some(id) => self.world.fields.borrow_mut().of_value(id),
            None => Changes::Never,
        };
        let mut classes = self.world.classes.borrow_mut();
        classes.of_values.entry(field).or_insert_with(find).clone()
    }

    fn changes_of_contents(self, field: FieldRef) -> Changes {
        let find = || match self.world.index.id_of_field(field) {
            Some(id) => self.world.fields.borrow_mut().of_contents(id),
            None => Changes::Never,
        };
        let mut classes = self.world.classes.borrow_mut();
        classes
            .of_contents
            .entry(field)
            .or_insert_with(find)
            .clone()
    }

    fn changed_by(self, field: FieldRef, changes: &Changes) -> Why {
        let writer = changes.maker().map(|id| self.world.index.short_name(id));
        Cause::Field(field_name(field), writer.unwrap_or_default()).into()
    }

    pub(super) fn read_static(self, frame: &Frame, field: FieldRef) -> Step<Datum> {
        if let Some(given) = self.given_value(field)? {
            return Ok(given.tagged(Tag::literal(frame.depth)));
        }
        let is_quick = self.world.effort.get() == Effort::Quick && frame.is_explored();
        let is_own_initialiser =
            frame.method.name == "<clinit>" && frame.method.class() == field.class();
        let is_of_object = !is_data(field.descriptor) && !field.class().is_library();
        // Such an object is mostly a logger or the like, whose initialiser is long.
        if is_quick && is_of_object && !is_own_initialiser {
            self.use_class(field.class())?;
            let why = Cause::Outside(format!("the initialiser of {}", field_name(field))).into();
            return Ok(Datum::unknown(Cause::perhaps(&why)));
        }
        if is_of_object
            && let Some(initialiser) = field.class().declared_method("<clinit>", "()V")
            && self.is_detour(frame, initialiser)
        {
            self.use_class(field.class())?;
            return Ok(Datum::unknown(
                Cause::Detour(absent(initialiser).name()).into(),
            ));
        }
        let id = self.initialise(field.class())?;
        let stage = self.heap()[id].notes.stage.clone();
        let index = &self.world.index;
        let is_constant = || {
            let indexed = index.id_of_field(field);
            indexed.is_some_and(|id| index.fields[id].writers.is_empty())
        };
        let datum = match stage {
            Stage::Failed(why) if !is_constant() => Datum::unknown(why),
            _ if field.class().is_library() => self.read_library_static(id, field),
            Stage::Running => self.heap().read(id, Place::Field(field)),
            _ => self.read_field(frame, id, field)?,
        };
        if datum.is_zero() && !field.is_final() && is_constant() {
            let is_native = |method: &&dex_runtime::Method| method.flags & flags::NATIVE != 0;
            if let Some(native) = field.class().methods.iter().find(is_native) {
                return Ok(Datum::unknown(Cause::Native(absent(native)).into()));
            }
        }
        // A number that is still to be filled in says nothing of the side on which it has been.
        let is_number = !matches!(field.ty, Basic::Boolean | Basic::Object);
        let tag = Tag {
            is_flag: frame.is_explored() && !(is_number && !is_constant() && datum.is_zero()),
            ..datum.tag().source_only().with(Tag::literal(frame.depth))
        };
        Ok(datum.tagged(tag))
    }

    /// What the user has set a field to.
    fn given_value(self, field: FieldRef) -> Step<Option<Datum>> {
        let class = field.class();
        let mut given = self.world.settings.fields.iter();
        if !given.any(|name| name.name == field.name && name.is_of(class.descriptor)) {
            return Ok(None);
        }
        let statics = self.statics(class)?;
        let mut constants = statics.constants.iter();
        Ok(Some(
            match constants.find(|(place, _)| place.key() == field.offset) {
                Some((_, constant)) => constant.clone(),
                None => self.heap().stored(statics.id, Place::Field(field)),
            },
        ))
    }

    fn read_library_static(self, id: Id, field: FieldRef) -> Datum {
        let datum = self.heap().stored(id, Place::Field(field));
        let Some((make, range)) = rules::of_field(field) else {
            return datum;
        };
        // What the user has given as one of Android's properties is not invented.
        let shown = match self.text(&datum) {
            Some(text) => String::from_utf16_lossy(&text),
            None => self.heap().bits(&datum).int().to_string(),
        };
        let mut properties = self.world.settings.properties.iter();
        if properties.any(|(key, value)| key.starts_with("ro.") && *value == shown) {
            return datum;
        }
        Datum::Unknown(Unknown::within(make(field_name(field)).into(), range).into())
    }

    pub(super) fn read_field(self, frame: &Frame, id: Id, field: FieldRef) -> Step<Datum> {
        let read = || self.heap().read(id, Place::Field(field));
        if field.class().is_library() {
            return Ok(match rules::of_field(field) {
                Some((make, _)) => Datum::unknown(make(field_name(field)).into()),
                None => read(),
            });
        }
        if !self.heap()[id].is_shared {
            return Ok(read());
        }
        let changes = self.changes_of_value(field);
        self.catch_up(&changes)?;
        let datum = read();
        let assignment = self.heap()[id].notes.assigned.get(&field.offset).copied();
        let is_trusted = match &changes {
            _ if datum.why().is_some() => return Ok(datum),
            Changes::Never => true,
            &Changes::InStep(_) => {
                let like = self.heap().bits(&datum).int();
                let why = self.changed_by(field, &changes);
                return Ok(Datum::Unknown(Unknown::with_parity(why, like).into()));
            }
            _ if assignment.is_some() => true,
            Changes::ByInitialisers(classes, _) => !field.is_static() && self.has_run_any(classes),
            Changes::WhenEmpty { .. } => {
                let indexed = self.world.index.id_of_field(field);
                indexed.is_some_and(|indexed| self.fills(frame, indexed))
            }
            Changes::Anytime(_) => false,
        };
        if !is_trusted {
            return Ok(Datum::unknown(self.changed_by(field, &changes)));
        }
        // An object of the application is judged by its own fields.
        let is_container = |part: Id| {
            let holder = &self.heap()[part];
            holder.kind == Kind::Mutable && (holder.class.is_array() || holder.class.is_library())
        };
        if datum.id().is_some_and(is_container) && assignment != Some(Assignment::UntilUnseenCode) {
            let changes = self.changes_of_contents(field);
            self.catch_up(&changes)?;
            if !self.trusts_contents(frame, field, &changes) {
                return Ok(Datum::unknown(self.changed_by(field, &changes)));
            }
        }
        Ok(datum)
    }

    fn trusts_contents(self, frame: &Frame, field: FieldRef, changes: &Changes) -> bool {
        match *changes {
            Changes::Never => true,
            Changes::ByInitialisers(ref classes, _) => self.has_run_any(classes),
            Changes::WhenEmpty { guard, .. }
                if self.world.index.id_of_field(field) == Some(guard) =>
            {
                true
            }
            // They are changed once, under a flag. That must have been seen to happen.
            Changes::WhenEmpty {
                guard,
                maker: changer,
                ..
            } => {
                let of_guard = self.world.fields.borrow_mut().of_value(guard);
                let is_changer = self.world.index.id_of_method(frame.method) == Some(changer);
                let is_flag = matches!(of_guard, Changes::WhenEmpty { .. });
                is_flag && (is_changer || self.has_filled(guard))
            }
            Changes::InStep(_) | Changes::Anytime(_) => false,
        }
    }

    fn fills(self, frame: &Frame, field: FieldId) -> bool {
        let method = self.world.index.id_of_method(frame.method);
        method.is_some_and(|method| self.world.fields.borrow_mut().fills(method, field))
    }

    /// The holder of a class's statics, if the machine has met the class.
    fn met(self, class: ClassId) -> Option<Id> {
        let descriptor = self.world.index.classes[class].descriptor;
        let class = lookup::loader(self.thread).loaded(descriptor)?;
        let id = self.world.classes.borrow().statics.get(&class)?.id;
        self.heap().note_read(id);
        Some(id)
    }

    fn has_filled(self, guard: FieldId) -> bool {
        let index = &self.world.index;
        let Some(id) = self.met(index.fields[guard].class) else {
            return false;
        };
        let heap = self.heap();
        let mut fields = heap[id].class.fields.iter();
        let field = fields.find(|&field| index.id_of_field(field) == Some(guard));
        field.is_some_and(|field| heap[id].notes.assigned.contains_key(&field.offset))
    }

    fn has_run_any(self, classes: &[ClassId]) -> bool {
        let mut met = classes.iter().filter_map(|&class| self.met(class));
        met.any(|id| matches!(self.heap()[id].notes.stage, Stage::Running | Stage::Done))
    }

    pub(super) fn write_static(self, frame: &Frame, field: FieldRef, datum: &Datum) -> Step<()> {
        let id = self.initialise(field.class())?;
        if field.class().is_library() {
            self.spoil(datum, &Cause::Outside(field_name(field)).into());
            return Ok(());
        }
        self.write_field(frame, id, field, datum)
    }

    pub(super) fn write_field(
        self,
        frame: &Frame,
        id: Id,
        field: FieldRef,
        datum: &Datum,
    ) -> Step<()> {
        self.note_stored(datum);
        let place = Place::Field(field);
        let is_shared = self.heap()[id].is_shared;
        let is_running = self.heap()[id].notes.stage == Stage::Running;
        let is_own_initialiser = is_running && frame.method.name == "<clinit>";
        let changes = match is_shared && !field.class().is_library() {
            true => self.changes_of_value(field),
            false => Changes::Never,
        };
        self.catch_up(&changes)?;
        let mut heap = self.heap();
        match changes {
            Changes::InStep(_) if !is_running || datum.why().is_some() => {
                let parity = match datum {
                    Datum::Unknown(unknown) => unknown.parity(),
                    known => Some(heap.bits(known).long() & 1),
                };
                // The field keeps its first value, of which only the parity is ever used.
                return match parity.is_none_or(|it| it == heap.bits_at(id, place).long() & 1) {
                    true => Ok(()),
                    false => Err(Stop::Failed(self.changed_by(field, &changes))),
                };
            }
            Changes::WhenEmpty { .. } if !is_own_initialiser => {
                heap.assign(id, field, Assignment::ForGood);
                heap.share(datum);
            }
            Changes::ByInitialisers(..) if !is_running => {
                heap.assign(id, field, Assignment::ForGood)
            }
            // What an initialiser has set may have been overwritten since.
            Changes::Anytime(_) if !is_running && self.world.effort.get() != Effort::Steady => {
                heap.assign(id, field, Assignment::UntilUnseenCode);
                heap.add_tag(id, datum.tag().source_only());
            }
            _ => {}
        }
        heap.write(id, place, datum);
        if !field.is_static() {
            heap.add_tag(id, datum.tag());
        }
        Ok(())
    }

    /// What a field holds in every instance of its class, if one constructor sets it regardless of
    /// its arguments. `why` is the reason that the instance at hand is not known.
    pub(super) fn as_constructed(
        self,
        frame: &Frame,
        field: FieldRef,
        why: &Why,
    ) -> Step<Option<Datum>> {
        let index = &self.world.index;
        let class = field.class();
        let is_closed = field.flags & (flags::FINAL | flags::PRIVATE) != 0;
        let indexed = index
            .id_of_field(field)
            .filter(|_| is_closed && !class.is_library());
        let Some(&[writer]) = indexed.map(|id| &index.fields[id].writers[..]) else {
            return Ok(None);
        };
        let written_in = &index.methods[writer];
        let constructor = class.declared_method(written_in.name, written_in.signature);
        let Some(constructor) = constructor.filter(|it| it.is_constructor()) else {
            return Ok(None);
        };
        if index.id_of_method(constructor) != Some(writer) || !class.is_instantiable() {
            return Ok(None);
        }
        if !matches!(self.world.effort.get(), Effort::Probing | Effort::Thorough) || frame.depth > 3
        {
            return Ok(Some(Datum::unknown(Cause::perhaps(why))));
        }

        let parameters = constructor.parameters().iter();
        let mut args: Vec<Datum> = parameters.map(|_| Datum::unknown(why.clone())).collect();
        args[0] = Datum::Blank(Pc(0), class);
        let allowance = self.world.allowance.replace(Allowance {
            last_step: self.world.steps.get() + 1_000_000,
            forks: 32,
        });
        let made = self.attempt(|| self.timed(|| self.dispatch(constructor, &args)));
        self.world.allowance.set(allowance);
        self.end_assignments(why);
        let instance = match &made {
            Ok(outcome) => outcome.result().filter(|result| result.id().is_some()),
            Err(Stop::Failed(_)) => None,
            Err(Stop::Aborted) => return Err(Stop::Aborted),
        };
        let Some((instance, id)) = instance.zip(instance.and_then(Datum::id)) else {
            return Ok(None);
        };
        self.heap().share(instance);
        self.read_field(frame, id, field).map(Some)
    }
}
