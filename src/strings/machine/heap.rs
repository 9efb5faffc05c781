//! The VM's objects as the machine sees them: with parts that are not known, and with a way back.
//!
//! The values lie in the VM's own heap, so that the library can be run on them. Beside each object
//! that the machine has met is a [`Holder`], which says what is not known of it. The static fields
//! of a class have one too.

use std::collections::BTreeMap;
use std::rc::Rc;

use dex_runtime::heap::Global;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, FieldRef, Memory, MethodRef, Ref, Thread, Value as Bits, Vm};
use rustc_hash::FxHashMap;

use super::datum::{Cause, Datum, Tag, Why};
use super::history::{Checkpoint, Image, ImageBytes};
use super::rules;

/// The most objects that the machine keeps track of at once.
const MAX_HOLDERS: usize = 1 << 20;
/// The most objects that the library may be given in one call.
const MAX_SURVEYED: usize = 100_000;

/// Names a [`Holder`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Statics,
    Mutable,
    /// It is of an application's class below one of the `Fixed` kind. Only its own fields count.
    Sealed,
    /// The library does not change it, or it is a part of the VM. What it holds is not followed.
    Fixed,
}

/// Where in a holder a value is.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Element(u32),
    Field(FieldRef),
}

impl Place {
    pub fn key(self) -> u32 {
        match self {
            Place::Element(index) => index,
            Place::Field(field) => field.offset,
        }
    }
}

/// How far the machine has initialised a class.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Stage {
    #[default]
    Waiting,
    Running,
    Done,
    Failed(Why),
}

/// How long a write to a field that other code also writes can be relied on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    UntilUnseenCode,
    ForGood,
}

/// All that the machine knows of a holder's state beyond its values.
#[derive(Clone)]
pub(super) struct Notes {
    /// Set if code that was not run may have changed it, or may yet.
    pub doubt: Option<Why>,
    /// The places whose values are not known.
    pub holes: BTreeMap<u32, Why>,
    pub assigned: BTreeMap<u32, Assignment>,
    pub stage: Stage,
    pub tag: Tag,
}

impl Default for Notes {
    fn default() -> Notes {
        Notes {
            doubt: None,
            holes: BTreeMap::new(),
            assigned: BTreeMap::new(),
            stage: Stage::Waiting,
            tag: Tag::NONE,
        }
    }
}

pub(super) struct Holder {
    /// `None` for statics, and in a holder that is free.
    root: Option<Global>,
    /// Where the object was after the last collection; null for statics.
    pub address: Ref,
    pub class: ClassRef,
    pub kind: Kind,
    pub notes: Notes,
    /// The value of [`Heap::clock`] when it was made.
    pub born: u64,
    /// It outlives every rollback.
    pub is_kept: bool,
    /// It can be reached from a static field, so other code may have used it.
    pub is_shared: bool,
    /// The library may change it, with no word to the machine.
    pub is_exposed: bool,
    /// The start of a checkpoint that is known to have its image.
    pub saved_in: u64,
    /// Its present state, if that has been copied.
    pub image: Option<Rc<Image>>,
    /// The [`Heap::generation`] of its last survey, and whether that was for writing.
    surveyed: (u64, bool),
    /// For a string that has been reported, or that another site will report: what was called.
    pub revealed_by: Option<MethodRef>,
}

pub(super) struct Heap {
    vm: &'static Vm,
    pub memory: Memory,
    holders: Vec<Holder>,
    free: Vec<Id>,
    by_address: FxHashMap<Ref, Id>,
    /// How many collections there had been when the addresses were read.
    collections: u64,
    kinds: FxHashMap<ClassRef, Kind>,
    /// The holders that a rollback may free, oldest first.
    pub tracked: Vec<Id>,
    /// Outermost first.
    pub checkpoints: Vec<Checkpoint>,
    /// Goes up with each checkpoint.
    pub clock: u64,
    /// Goes up whenever a survey may no longer hold.
    pub generation: u64,
    pub image_bytes: ImageBytes,
    /// Includes every holder with an assignment that unseen code ends.
    pub assigned: Vec<Id>,
}

impl std::ops::Index<Id> for Heap {
    type Output = Holder;

    fn index(&self, id: Id) -> &Holder {
        &self.holders[id.0 as usize]
    }
}

impl std::ops::IndexMut<Id> for Heap {
    fn index_mut(&mut self, id: Id) -> &mut Holder {
        &mut self.holders[id.0 as usize]
    }
}

impl Heap {
    pub fn new(thread: &Thread) -> Heap {
        Heap {
            vm: thread.vm,
            memory: thread.memory,
            holders: Vec::new(),
            free: Vec::new(),
            by_address: FxHashMap::default(),
            collections: 0,
            kinds: FxHashMap::default(),
            tracked: Vec::new(),
            checkpoints: Vec::new(),
            clock: 1,
            generation: 1,
            image_bytes: ImageBytes::default(),
            assigned: Vec::new(),
        }
    }

    /// Reads the addresses again if objects may have moved. Nothing else here moves any.
    #[inline]
    pub fn follow_collector(&mut self) {
        if self.collections != self.vm.stats.collections() {
            self.read_addresses();
        }
    }

    fn read_addresses(&mut self) {
        self.collections = self.vm.stats.collections();
        self.by_address.clear();
        for (id, holder) in (0..).map(Id).zip(&mut self.holders) {
            if let Some(root) = &holder.root {
                holder.address = root.get();
                self.by_address.insert(holder.address, id);
            }
        }
    }

    pub fn is_full(&self) -> bool {
        self.holders.len() - self.free.len() > MAX_HOLDERS || self.image_bytes.is_past_limit()
    }

    fn add(&mut self, address: Ref, class: ClassRef, kind: Kind) -> Id {
        let holder = Holder {
            root: (kind != Kind::Statics).then(|| Global::new(self.vm, address)),
            address,
            class,
            kind,
            notes: Notes::default(),
            born: self.clock,
            is_kept: false,
            is_shared: false,
            is_exposed: false,
            saved_in: 0,
            image: None,
            surveyed: (0, false),
            revealed_by: None,
        };
        let Some(id) = self.free.pop() else {
            self.holders.push(holder);
            return Id(self.holders.len() as u32 - 1);
        };
        self[id] = holder;
        id
    }

    pub fn add_statics(&mut self, class: ClassRef) -> Id {
        let id = self.add(Ref::NULL, class, Kind::Statics);
        self.keep(id);
        id
    }

    pub fn keep(&mut self, id: Id) {
        let holder = &mut self[id];
        holder.born = 0;
        holder.is_kept = true;
        holder.is_shared = true;
    }

    pub fn release(&mut self, id: Id) {
        let holder = &mut self[id];
        holder.root = None;
        holder.image = None;
        holder.notes = Notes::default();
        let address = holder.address;
        self.by_address.remove(&address);
        self.free.push(id);
    }

    pub fn find(&self, object: Ref) -> Option<Id> {
        self.by_address.get(&object).copied()
    }

    /// The holder of an object that is not null. One that is met for the first time counts as new.
    pub fn track(&mut self, object: Ref) -> Id {
        if let Some(id) = self.find(object) {
            return id;
        }
        let class = self.memory.class_of(object);
        let kind = *self
            .kinds
            .entry(class)
            .or_insert_with(|| rules::kind_of(class));
        let id = self.add(object, class, kind);
        self.by_address.insert(object, id);
        self.tracked.push(id);
        id
    }

    /// The same for an object that another holds. It counts as old as that.
    pub fn track_part(&mut self, whole: Id, object: Ref) -> Id {
        if let Some(id) = self.find(object) {
            return id;
        }
        let id = self.track(object);
        self[id].born = self[whole].born;
        self[id].is_shared = self[whole].is_shared;
        id
    }

    pub fn datum(&mut self, ty: Basic, bits: Bits, tag: Tag) -> Datum {
        if ty != Basic::Object {
            return Datum::Bits(bits, tag);
        }
        match bits.object() {
            Ref::NULL => Datum::Bits(Bits(0), tag),
            object => Datum::Object(self.track(object), tag.source_only()),
        }
    }

    /// The VM's form of a value; zero for one that is not known.
    pub fn bits(&self, datum: &Datum) -> Bits {
        match *datum {
            Datum::Bits(bits, _) => bits,
            Datum::Object(id, _) => self[id].address.into(),
            _ => Bits(0),
        }
    }

    pub fn length(&self, array: Id) -> u32 {
        self.memory.length(self[array].address)
    }

    pub fn is_string(&self, id: Id) -> bool {
        self[id].class == self.vm.known().string && self[id].kind != Kind::Statics
    }

    /// The characters of a value, if it is a string.
    pub fn text(&self, thread: &Thread, datum: &Datum) -> Option<Vec<u16>> {
        let id = datum.id().filter(|&id| self.is_string(id))?;
        Some(strings::units(thread, self[id].address).to_vec())
    }

    pub fn type_at(&self, id: Id, place: Place) -> Basic {
        match place {
            Place::Element(_) => self[id].class.element().unwrap_or(Basic::Void),
            Place::Field(field) => field.ty,
        }
    }

    pub fn bits_at(&self, id: Id, place: Place) -> Bits {
        let object = self[id].address;
        let memory = self.memory;
        let index = match place {
            Place::Field(field) => return memory.get_field(object, field),
            Place::Element(index) => index as usize,
        };
        match self.type_at(id, place) {
            Basic::Boolean => u16::from(memory.elements::<u8>(object).get(index)).into(),
            Basic::Byte => memory.elements::<i8>(object).get(index).into(),
            Basic::Char => memory.elements::<u16>(object).get(index).into(),
            Basic::Short => memory.elements::<i16>(object).get(index).into(),
            Basic::Long | Basic::Double => memory.elements::<i64>(object).get(index).into(),
            _ => memory.elements::<i32>(object).get(index).into(),
        }
    }

    pub fn set_bits_at(&self, id: Id, place: Place, bits: Bits) {
        match place {
            Place::Element(index) => self.memory.set_element(self[id].address, index, bits),
            Place::Field(field) => self.memory.set_field(self[id].address, field, bits),
        }
    }

    /// The value that lies at a place, whatever the notes say.
    pub fn stored(&mut self, id: Id, place: Place) -> Datum {
        let bits = self.bits_at(id, place);
        let tag = self[id].notes.tag;
        if self.type_at(id, place) == Basic::Object && !bits.object().is_null() {
            Datum::Object(self.track_part(id, bits.object()), tag.source_only())
        } else {
            Datum::Bits(bits, tag)
        }
    }

    pub fn read(&mut self, id: Id, place: Place) -> Datum {
        self.note_read(id);
        let notes = &self[id].notes;
        match notes.holes.get(&place.key()).or(notes.doubt.as_ref()) {
            Some(why) => Datum::unknown(why.clone()),
            None => self.stored(id, place),
        }
    }

    pub fn write(&mut self, id: Id, place: Place, datum: &Datum) {
        if let Some(why) = self[id].notes.doubt.clone() {
            return self.spoil(datum, &why);
        }
        self.touch(id);
        self.set_bits_at(id, place, self.bits(datum));
        let is_reference = self.type_at(id, place) == Basic::Object;
        let holder = &mut self[id];
        match datum.why() {
            Some(why) => holder.notes.holes.insert(place.key(), why.clone()),
            None => holder.notes.holes.remove(&place.key()),
        };
        if datum.why().is_some() || is_reference {
            self.generation += 1;
        }
    }

    /// Notes that something with this history has gone into a holder.
    pub fn add_tag(&mut self, id: Id, tag: Tag) {
        let old = self[id].notes.tag;
        let new = old.with(tag);
        if new.disguise != old.disguise || new.source != old.source {
            self.touch(id);
            self[id].notes.tag = new;
        }
    }

    /// The places of a holder that can change, unless it is an array of primitives.
    pub fn places(&self, id: Id) -> Vec<Place> {
        let holder = &self[id];
        match holder.class.element() {
            Some(Basic::Object) => return (0..self.length(id)).map(Place::Element).collect(),
            Some(_) => return Vec::new(),
            None => {}
        }
        let mut places = Vec::new();
        for class in holder.class.ancestry() {
            for field in &class.fields {
                let belongs = match holder.kind {
                    Kind::Statics => field.is_static() && class == holder.class,
                    Kind::Mutable => !field.is_static(),
                    Kind::Sealed | Kind::Fixed => !field.is_static() && rules::is_open(field),
                };
                if belongs {
                    places.push(Place::Field(field));
                }
            }
        }
        places
    }

    /// The objects that a holder refers to, other than those that cannot change.
    pub fn parts(&mut self, id: Id) -> Vec<Id> {
        let mut parts = Vec::new();
        let string = self.vm.known().string;
        if self[id].kind == Kind::Fixed || self[id].class.component == Some(string) {
            return parts;
        }
        for place in self.places(id) {
            if self.type_at(id, place) != Basic::Object {
                continue;
            }
            let object = self.bits_at(id, place).object();
            if !object.is_null() && self.memory.class_of(object) != string {
                let part = self.track_part(id, object);
                if self[part].kind != Kind::Fixed {
                    parts.push(part);
                }
            }
        }
        parts
    }

    /// Notes that code which is not run has got hold of a value, and so of all that it holds.
    pub fn spoil(&mut self, datum: &Datum, why: &Why) {
        let mut pending = Vec::from_iter(datum.id());
        while let Some(id) = pending.pop() {
            if self[id].kind != Kind::Fixed && self[id].notes.doubt.is_none() {
                pending.extend(self.parts(id));
                self.touch(id);
                self[id].notes.doubt = Some(why.clone());
                self.generation += 1;
            }
        }
    }

    /// Notes that a value has been put where other code can find it.
    pub fn share(&mut self, datum: &Datum) {
        let mut pending = Vec::from_iter(datum.id());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self[id].is_shared, true) {
                pending.extend(self.parts(id));
            }
        }
    }

    /// Makes a value ready for the library, or says why some part of it is not known.
    pub fn survey(&mut self, datum: &Datum, for_writing: bool) -> Result<(), Why> {
        if let Some(why) = datum.why() {
            return Err(why.clone());
        }
        let mut pending = Vec::from_iter(datum.id());
        let mut count = 0;
        while let Some(id) = pending.pop() {
            let holder = &self[id];
            let (generation, was_for_writing) = holder.surveyed;
            if generation == self.generation && (was_for_writing || !for_writing) {
                continue;
            }
            count += 1;
            let notes = &holder.notes;
            let mut problem = notes
                .doubt
                .as_ref()
                .or(notes.holes.values().next())
                .cloned();
            if count > MAX_SURVEYED {
                problem = Some(Rc::new(Cause::Memory));
            }
            if let Some(why) = problem {
                // Those that have been marked may hold this one.
                self.generation += 1;
                return Err(why);
            }
            self[id].surveyed = (self.generation, for_writing);
            self.note_read(id);
            if for_writing && self[id].kind != Kind::Fixed {
                self.touch(id);
                self[id].is_exposed = true;
            }
            pending.extend(self.parts(id));
        }
        Ok(())
    }

    pub fn assign(&mut self, id: Id, field: FieldRef, assignment: Assignment) {
        self.touch(id);
        self[id].notes.assigned.insert(field.offset, assignment);
        if assignment == Assignment::UntilUnseenCode && !self.assigned.contains(&id) {
            self.assigned.push(id);
        }
    }

    /// Notes that code of the application may have run unseen.
    pub fn end_assignments(&mut self, why: &Why) {
        for id in self.assigned.clone() {
            if self[id].notes.assigned.is_empty() {
                continue;
            }
            for place in self.places(id) {
                if self[id].notes.assigned.get(&place.key()) == Some(&Assignment::UntilUnseenCode) {
                    let value = self.stored(id, place);
                    self.spoil(&value, why);
                    self.touch(id);
                    self[id].notes.assigned.remove(&place.key());
                }
            }
        }
    }
}
