//! Going back to earlier states of the heap.
//!
//! A checkpoint keeps an image of each older holder from just before its first change. Rolling back
//! is what keeps one site, or one path, from affecting the next.

use std::cell::Cell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use dex_runtime::heap::Plain;
use dex_runtime::{Basic, Value as Bits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::datum::{Cause, Disguise, Tag};
use super::heap::{Heap, Id, Kind, Notes, Place, Stage};

/// The most bytes in all images together.
const MAX_IMAGE_BYTES: usize = 256 << 20;

/// How many bytes the images that are alive take.
#[derive(Clone, Default)]
pub(super) struct ImageBytes(Rc<Cell<usize>>);

impl ImageBytes {
    pub fn is_past_limit(&self) -> bool {
        self.0.get() > MAX_IMAGE_BYTES
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stored {
    Bits(Bits),
    Object(Id),
}

#[derive(PartialEq)]
pub(super) enum Contents {
    Bytes(Vec<u8>),
    Shorts(Vec<u16>),
    Words(Vec<u32>),
    Longs(Vec<u64>),
    /// One for each of [`Heap::places`].
    Places(Vec<Stored>),
}

impl Contents {
    fn size(&self) -> usize {
        match self {
            Contents::Bytes(values) => size_of_val(&values[..]),
            Contents::Shorts(values) => size_of_val(&values[..]),
            Contents::Words(values) => size_of_val(&values[..]),
            Contents::Longs(values) => size_of_val(&values[..]),
            Contents::Places(values) => size_of_val(&values[..]),
        }
    }
}

/// The state of one holder.
pub(super) struct Image {
    pub contents: Contents,
    pub notes: Notes,
    total: ImageBytes,
}

impl Image {
    fn size(&self) -> usize {
        size_of::<Image>() + self.contents.size()
    }

    pub fn objects(&self) -> impl Iterator<Item = Id> {
        let places = match &self.contents {
            Contents::Places(places) => &places[..],
            _ => &[],
        };
        places.iter().filter_map(|stored| match *stored {
            Stored::Object(id) => Some(id),
            Stored::Bits(_) => None,
        })
    }

    fn has_same_state(&self, other: &Image) -> bool {
        let (own, theirs) = (&self.notes, &other.notes);
        self.contents == other.contents
            && own.doubt == theirs.doubt
            && own.holes == theirs.holes
            && own.assigned == theirs.assigned
            && own.stage == theirs.stage
    }
}

impl Drop for Image {
    fn drop(&mut self) {
        self.total.0.set(self.total.0.get() - self.size());
    }
}

pub(super) type Images = FxHashMap<Id, Rc<Image>>;

pub(super) struct Checkpoint {
    /// The holders born before this are older.
    pub start: u64,
    pub saved: Images,
    /// How long [`Heap::tracked`] was.
    tracked: usize,
    /// Whether something has been read since that an outer checkpoint would change back. This is
    /// found out only for that of an initialiser.
    has_read_changes: bool,
    is_of_initialiser: bool,
}

impl Heap {
    /// Returns the level with which to end it.
    pub fn checkpoint(&mut self) -> usize {
        self.clock += 1;
        self.generation += 1;
        self.checkpoints.push(Checkpoint {
            start: self.clock,
            saved: Images::default(),
            tracked: self.tracked.len(),
            has_read_changes: false,
            is_of_initialiser: false,
        });
        self.checkpoints.len() - 1
    }

    /// Must come before each change to a holder.
    #[inline]
    pub fn touch(&mut self, id: Id) {
        if let Some(checkpoint) = self.checkpoints.last()
            && self[id].born < checkpoint.start
            && self[id].saved_in != checkpoint.start
        {
            self.save(id);
        }
        self[id].image = None;
    }

    fn save(&mut self, id: Id) {
        let level = self.checkpoints.len() - 1;
        self[id].saved_in = self.checkpoints[level].start;
        if !self.checkpoints[level].saved.contains_key(&id) {
            let image = self.image(id);
            self.checkpoints[level].saved.insert(id, image);
        }
    }

    fn elements<T: Plain>(&self, array: Id) -> dex_runtime::heap::Elements<T> {
        self.memory.elements(self[array].address)
    }

    pub fn image(&mut self, id: Id) -> Rc<Image> {
        if let Some(image) = &self[id].image {
            return image.clone();
        }
        let element = self[id].class.element().filter(|&ty| ty != Basic::Object);
        let contents = match element.map(Basic::shift) {
            Some(0) => Contents::Bytes(self.elements(id).to_vec()),
            Some(1) => Contents::Shorts(self.elements(id).to_vec()),
            Some(2) => Contents::Words(self.elements(id).to_vec()),
            Some(_) => Contents::Longs(self.elements(id).to_vec()),
            None => {
                let places = self.places(id).into_iter();
                Contents::Places(places.map(|place| self.stored_at(id, place)).collect())
            }
        };
        let image = Rc::new(Image {
            contents,
            notes: self[id].notes.clone(),
            total: self.image_bytes.clone(),
        });
        image.total.0.set(image.total.0.get() + image.size());
        // Any other image names holders, which may be freed.
        if element.is_some() && !self[id].is_exposed {
            self[id].image = Some(image.clone());
        }
        image
    }

    fn stored_at(&mut self, id: Id, place: Place) -> Stored {
        match self.stored(id, place).id() {
            Some(part) => Stored::Object(part),
            None => Stored::Bits(self.bits_at(id, place)),
        }
    }

    fn put_back(&mut self, id: Id, image: &Rc<Image>) {
        if self[id]
            .image
            .as_ref()
            .is_some_and(|own| Rc::ptr_eq(own, image))
        {
            return;
        }
        match &image.contents {
            Contents::Bytes(values) => self.elements(id).copy_from(values),
            Contents::Shorts(values) => self.elements(id).copy_from(values),
            Contents::Words(values) => self.elements(id).copy_from(values),
            Contents::Longs(values) => self.elements(id).copy_from(values),
            Contents::Places(values) => {
                for (place, &stored) in self.places(id).into_iter().zip(values) {
                    let bits = match stored {
                        Stored::Bits(bits) => bits,
                        Stored::Object(part) => self[part].address.into(),
                    };
                    self.set_bits_at(id, place, bits);
                }
            }
        }
        let holder = &mut self[id];
        holder.image = None;
        holder.notes = image.notes.clone();
        // An inflater's state lies outside the heap, and has moved on.
        if holder.class.descriptor == "Ljava/util/zip/Inflater;" {
            holder.notes.doubt = Some(Rc::new(Cause::Work));
        }
    }

    /// Undoes all that has happened since the checkpoint at a level, and ends that.
    pub fn roll_back(&mut self, level: usize) {
        self.generation += 1;
        for checkpoint in self.checkpoints.split_off(level).into_iter().rev() {
            for (&id, image) in &checkpoint.saved {
                self.put_back(id, image);
            }
            for id in self.tracked.split_off(checkpoint.tracked) {
                if !self[id].is_kept {
                    self.release(id);
                }
            }
        }
        if level == 0 {
            self.assigned.clear();
        }
    }

    /// Ends the checkpoint at a level, and leaves the changes since then to the one before it.
    pub fn accept(&mut self, level: usize) {
        self.generation += 1;
        for checkpoint in self.checkpoints.split_off(level) {
            let Some(outer) = level.checked_sub(1) else {
                continue;
            };
            for (id, image) in checkpoint.saved {
                if self[id].born < self.checkpoints[outer].start {
                    self.checkpoints[outer].saved.entry(id).or_insert(image);
                }
            }
        }
    }

    /// The state of all that has changed since the last checkpoint, and of the newer objects that
    /// can be reached from that or from `roots`.
    pub fn snapshot(&mut self, roots: impl Iterator<Item = Id>) -> Images {
        self.generation += 1;
        let mut images = Images::default();
        let Some(checkpoint) = self.checkpoints.last() else {
            return images;
        };
        let start = checkpoint.start;
        let is_new = |heap: &Heap, id: Id| heap[id].born >= start && heap[id].kind != Kind::Fixed;
        let mut pending: Vec<Id> = checkpoint.saved.keys().copied().collect();
        pending.extend(roots.filter(|&id| is_new(self, id)));
        while let Some(id) = pending.pop() {
            if let Entry::Vacant(entry) = images.entry(id) {
                let image = entry.insert(self.image(id));
                pending.extend(image.objects().filter(|&part| is_new(self, part)));
            }
        }
        images
    }

    /// Goes to a snapshot that was taken since the last checkpoint.
    pub fn restore(&mut self, images: &Images) {
        self.generation += 1;
        let saved = self.checkpoints.last().map(|it| it.saved.clone());
        for (id, image) in saved.unwrap_or_default() {
            if !images.contains_key(&id) {
                self.put_back(id, &image);
            }
        }
        for (&id, image) in images {
            self.put_back(id, image);
        }
    }

    pub fn checkpoint_for_initialiser(&mut self) -> usize {
        let level = self.checkpoint();
        self.checkpoints[level].is_of_initialiser = true;
        level
    }

    /// Must come with each read of a holder.
    #[inline]
    pub fn note_read(&mut self, id: Id) {
        if !self.checkpoints.iter().any(|it| it.is_of_initialiser) {
            return;
        }
        let holder = &self[id];
        let was_ever_changed = holder.saved_in != 0;
        if holder.kind == Kind::Fixed || (holder.is_kept && !was_ever_changed) {
            return;
        }
        let born = holder.born;
        let mut is_changed = !holder.is_kept && born != 0;
        for checkpoint in &mut self.checkpoints {
            if checkpoint.is_of_initialiser && born < checkpoint.start {
                checkpoint.has_read_changes |= is_changed;
            }
            is_changed = is_changed || (was_ever_changed && checkpoint.saved.contains_key(&id));
        }
    }

    /// Ends the checkpoint of a class's initialiser. If that has neither changed anything but its
    /// own statics, nor read anything that has been changed, then it would do the same whenever it
    /// ran. Its work is then kept for good, and this returns true.
    pub fn accept_initialiser(&mut self, level: usize, statics: Id) -> bool {
        self.accept(level + 1);
        let checkpoint = &self.checkpoints[level];
        let first_tracked = checkpoint.tracked;
        let start = checkpoint.start;
        let is_run_again = |outer: &Checkpoint| outer.saved.contains_key(&statics);
        let has_failed = matches!(self[statics].notes.stage, Stage::Failed(_));
        let mut stands_alone = !checkpoint.has_read_changes || has_failed;
        stands_alone &= !self.checkpoints[..level].iter().any(is_run_again);
        for (id, before) in checkpoint.saved.clone() {
            stands_alone =
                stands_alone && (id == statics || self.image(id).has_same_state(&before));
        }

        let has_notes = |holder: &super::heap::Holder| {
            let is_disguised = holder.notes.tag.disguise != Disguise::None;
            holder.kind != Kind::Fixed || is_disguised || holder.revealed_by.is_some()
        };
        let reachable = self.reachable_from(statics, start);
        for position in first_tracked..self.tracked.len() {
            let id = self.tracked[position];
            if self[id].born < start {
                continue;
            }
            self[id].is_shared = true;
            self[id].notes.tag.source = Tag::NONE.source;
            self[id].image = None;
            if stands_alone && reachable.contains(&id) && has_notes(&self[id]) {
                self.keep(id);
            }
        }
        if stands_alone {
            self.checkpoints[level].saved.remove(&statics);
        }
        self.accept(level);
        stands_alone
    }

    /// The holders born since `start` that can be reached from one, through others like them.
    fn reachable_from(&mut self, first: Id, start: u64) -> FxHashSet<Id> {
        let mut found = FxHashSet::default();
        let mut pending = vec![first];
        while let Some(id) = pending.pop() {
            if !found.insert(id) {
                continue;
            }
            for place in self.places(id) {
                if self.type_at(id, place) != Basic::Object {
                    continue;
                }
                // What the library has made inside a new object is new too.
                let object = self.bits_at(id, place).object();
                if !object.is_null() {
                    let part = self.track(object);
                    pending.extend(Some(part).filter(|&part| self[part].born >= start));
                }
            }
        }
        found
    }
}
