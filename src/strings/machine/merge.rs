//! Comparing the present state with an earlier one at the same instruction, and forgetting what
//! they disagree on.
//!
//! Two paths make different objects for the same purpose, so objects are paired by where they are
//! held. The result is left in the present state, with its objects.

use dex_runtime::Thread;
use rustc_hash::{FxHashMap, FxHashSet};

use super::datum::{Datum, Tag, Why};
use super::heap::{Heap, Id, Kind, Place, Stage};
use super::history::{Contents, Image, Images, Stored};
use crate::marshal;

/// A frame's registers, and the heap, at one instruction.
pub(super) struct State {
    /// The registers that are live there.
    pub values: Vec<Datum>,
    pub images: Images,
}

/// What the present state must give up to stand for the earlier one too.
enum Loss {
    Value(usize, Why),
    Place(Id, Place, Why),
    Object(Id, Why),
    Assignment(Id, u32),
    Initialisation(Id),
}

pub(super) struct Comparison<'a> {
    thread: &'a Thread,
    heap: &'a mut Heap,
    earlier: &'a State,
    /// What the paths parted on.
    why: &'a Why,
    /// Holders born before this are the same object in both states.
    start: u64,
    /// From each earlier holder to the present one that it is paired with, and back.
    to_present: FxHashMap<Id, Id>,
    to_earlier: FxHashMap<Id, Id>,
    pending: Vec<(Id, Id)>,
    /// The objects of each state that a value which is not known may now be.
    escaped_earlier: Vec<Id>,
    escaped_present: Vec<Id>,
    losses: Vec<Loss>,
    /// Whether the earlier state already stands for the present one.
    pub is_covered: bool,
}

impl<'a> Comparison<'a> {
    pub fn new(
        thread: &'a Thread,
        heap: &'a mut Heap,
        earlier: &'a State,
        values: &[Datum],
        why: &'a Why,
    ) -> Comparison<'a> {
        let checkpoint = heap.checkpoints.last().expect("a frame that forks has one");
        let changed: Vec<Id> = checkpoint.saved.keys().copied().collect();
        let mut comparison = Comparison {
            thread,
            start: checkpoint.start,
            heap,
            earlier,
            why,
            to_present: FxHashMap::default(),
            to_earlier: FxHashMap::default(),
            pending: changed.iter().map(|&id| (id, id)).collect(),
            escaped_earlier: Vec::new(),
            escaped_present: Vec::new(),
            losses: Vec::new(),
            is_covered: true,
        };
        for (position, (old, new)) in earlier.values.iter().zip(values).enumerate() {
            if let Some(why) = comparison.values(old, new) {
                comparison.losses.push(Loss::Value(position, why));
            }
        }
        while let Some((old, new)) = comparison.pending.pop() {
            comparison.holders(old, new);
        }
        comparison.escapes();
        comparison
    }

    fn is_old(&self, id: Id) -> bool {
        self.heap[id].born < self.start
    }

    /// Why the present value must be forgotten, if it must.
    fn values(&mut self, old: &Datum, new: &Datum) -> Option<Why> {
        let are_equal = match (old, new) {
            (Datum::Unknown(unknown), _) => {
                self.is_covered &= unknown.covers(new);
                self.escaped_present.extend(new.id());
                let has_same_range = matches!(new, Datum::Unknown(it) if it.covers(old));
                let is_kept = has_same_range && unknown.covers(new);
                return (!is_kept).then(|| unknown.why.clone());
            }
            (Datum::Bits(a, _), Datum::Bits(b, _)) => a == b,
            (Datum::Blank(a, _), Datum::Blank(b, _)) => a == b,
            (&Datum::Object(a, _), &Datum::Object(b, _)) => self.pair(a, b),
            _ => false,
        };
        if are_equal {
            return None;
        }
        self.is_covered = false;
        self.escaped_earlier.extend(old.id());
        self.escaped_present.extend(new.id());
        Some(new.why().unwrap_or(self.why).clone())
    }

    /// Takes two objects to be the same one, unless they cannot be.
    fn pair(&mut self, old: Id, new: Id) -> bool {
        let heap = &*self.heap;
        let class = heap[old].class;
        if class != heap[new].class {
            return false;
        }
        if heap[old].kind == Kind::Fixed {
            return old == new || self.have_same_value(old, new);
        }
        if self.is_old(old) || self.is_old(new) {
            return old == new;
        }
        if let Some(&paired) = self.to_present.get(&old) {
            return paired == new;
        }
        let is_other_size = class.is_array() && heap.length(old) != heap.length(new);
        if is_other_size || self.to_earlier.contains_key(&new) {
            return false;
        }
        self.to_present.insert(old, new);
        self.to_earlier.insert(new, old);
        self.pending.push((old, new));
        true
    }

    fn have_same_value(&self, old: Id, new: Id) -> bool {
        let heap = &*self.heap;
        if let Some(field) = marshal::box_field(heap[old].class) {
            return heap.bits_at(old, Place::Field(field))
                == heap.bits_at(new, Place::Field(field));
        }
        let text = |id| heap.text(self.thread, &Datum::Object(id, Tag::NONE));
        heap.is_string(old) && text(old) == text(new)
    }

    fn earlier_image(&mut self, id: Id) -> std::rc::Rc<Image> {
        let saved = self
            .heap
            .checkpoints
            .last()
            .and_then(|it| it.saved.get(&id));
        match self.earlier.images.get(&id).or(saved) {
            Some(image) => image.clone(),
            None => self.heap.image(id),
        }
    }

    fn holders(&mut self, old: Id, new: Id) {
        let before = self.earlier_image(old);
        let now = self.heap.image(new);
        if before.notes.stage != now.notes.stage {
            // A class that only one path has initialised is initialised again when it is used.
            self.is_covered &= before.notes.stage == Stage::Waiting;
            return self.losses.push(Loss::Initialisation(new));
        }
        if let Some(why) = &before.notes.doubt {
            self.escaped_present.push(new);
            return self.losses.push(Loss::Object(new, why.clone()));
        }
        if now.notes.doubt.is_some() {
            self.is_covered = false;
            return self.escaped_earlier.push(old);
        }
        for (key, assignment) in &before.notes.assigned {
            self.is_covered &= now.notes.assigned.get(key) == Some(assignment);
        }
        for (key, assignment) in &now.notes.assigned {
            if before.notes.assigned.get(key) != Some(assignment) {
                self.losses.push(Loss::Assignment(new, *key));
            }
        }
        let (Contents::Places(old_values), Contents::Places(new_values)) =
            (&before.contents, &now.contents)
        else {
            let has_same_holes = before.notes.holes.keys().eq(now.notes.holes.keys());
            if before.contents != now.contents || !has_same_holes {
                self.is_covered = false;
                self.losses.push(Loss::Object(new, self.why.clone()));
            }
            return;
        };
        let stored = old_values.iter().zip(new_values);
        for (place, (&old_value, &new_value)) in self.heap.places(new).into_iter().zip(stored) {
            let old_value = datum_at(&before, place, old_value);
            let new_value = datum_at(&now, place, new_value);
            if let Some(why) = self.values(&old_value, &new_value) {
                self.losses.push(Loss::Place(new, place, why));
            }
        }
    }

    /// Gives up each object that a value which is not known may be, in either state.
    fn escapes(&mut self) {
        let mut seen = FxHashSet::default();
        while let Some(old) = self.escaped_earlier.pop() {
            if self.heap[old].kind == Kind::Fixed || !seen.insert(old) {
                continue;
            }
            let image = self.earlier_image(old);
            self.escaped_earlier.extend(image.objects());
            let same = self.is_old(old).then_some(old);
            let present = same.or(self.to_present.get(&old).copied());
            self.escaped_present.extend(present);
        }

        let mut seen = FxHashSet::default();
        while let Some(new) = self.escaped_present.pop() {
            if self.heap[new].kind == Kind::Fixed || !seen.insert(new) {
                continue;
            }
            let parts = self.heap.parts(new);
            self.escaped_present.extend(parts);
            self.losses.push(Loss::Object(new, self.why.clone()));
            let same = self.is_old(new).then_some(new);
            if let Some(old) = same.or(self.to_earlier.get(&new).copied()) {
                self.is_covered &= self.earlier_image(old).notes.doubt.is_some();
            }
        }
    }

    /// Makes the present state stand for both.
    pub fn merge(self, values: &mut [Datum]) {
        let heap = self.heap;
        for loss in self.losses {
            match loss {
                Loss::Value(position, why) => values[position] = Datum::unknown(why),
                Loss::Place(id, place, why) => heap.write(id, place, &Datum::unknown(why)),
                Loss::Object(id, why) => heap.spoil(&Datum::Object(id, Tag::NONE), &why),
                Loss::Assignment(id, key) => {
                    heap.touch(id);
                    heap[id].notes.assigned.remove(&key);
                }
                Loss::Initialisation(id) => {
                    heap.touch(id);
                    heap[id].notes.stage = Stage::Waiting;
                }
            }
        }
    }
}

fn datum_at(image: &Image, place: Place, stored: Stored) -> Datum {
    match (image.notes.holes.get(&place.key()), stored) {
        (Some(why), _) => Datum::unknown(why.clone()),
        (None, Stored::Bits(bits)) => Datum::Bits(bits, Tag::NONE),
        (None, Stored::Object(id)) => Datum::Object(id, Tag::NONE),
    }
}
