//! A record of objects by their structure, which can be compared with one from another VM.
//!
//! Taking it runs no Java code and moves no object. It is bounded: each root is followed, nearest
//! parts first, until its share is spent.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use dex_format::descriptor::pretty;
use dex_format::text::quote;
use dex_runtime::class::mirror;
use dex_runtime::heap::Plain;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, FieldRef, Ref, Thread, Value as Bits};

use crate::marshal;
use crate::tools::presentation;

/// The share of one root, in values. Sixteen elements of a string or an array count as one.
const SHARE: usize = 400;
/// The share of a root that is one of very many.
const SMALL_SHARE: usize = 12;
const ELEMENTS_PER_VALUE: usize = 16;
/// Of a longer string or array, only the length and this many elements are recorded.
const MAX_ELEMENTS: usize = 4096;
const MAX_SHOWN: usize = 300;

/// Library classes whose names start like this are recorded by name alone. They hold the VM's own
/// numbers, or caches that fill as the collector allows.
const OPAQUE: &[&str] = &[
    "Ldalvik/",
    "Ljava/lang/Class",
    "Ljava/lang/Module",
    "Ljava/lang/Thread",
    "Ljava/lang/invoke/",
    "Ljava/lang/ref/",
    "Ljava/lang/reflect/",
    "Ljava/security/",
    "Ljava/util/WeakHashMap",
    "Ljava/util/logging/",
    "Ljdk/",
    "Lsun/",
];
/// The fields in which a throwable keeps its stack and its message as the VM's own numbers.
const RAW_FIELDS: [&str; 2] = ["captured", "fault"];
/// A `long` in this range is taken for an address of native memory, which differs from VM to VM.
/// Direct buffers hold such addresses, and so does code that uses `Unsafe`.
const ADDRESSES: Range<i64> = 1 << 46..1 << 48;

/// Where a value is, relative to the one that holds it.
#[derive(Clone, Copy)]
pub(super) enum SnapshotPlace {
    Result,
    Exception,
    Receiver,
    /// Counted from 1.
    Argument(usize),
    Static(FieldRef),
    Field(FieldRef),
    Element(u32),
}

/// A value, less the parts that have records of their own.
#[derive(PartialEq)]
enum Content {
    Null,
    Primitive(Basic, Bits),
    Address,
    /// Strings and boxes are recorded without their identity.
    Boxed(Basic, Bits),
    Text {
        length: usize,
        start: Vec<u16>,
    },
    Primitives {
        element: Basic,
        length: u32,
        start: Vec<Bits>,
    },
    References {
        descriptor: &'static str,
        length: u32,
    },
    Instance(&'static str),
    /// The `Class` with this descriptor.
    Class(&'static str),
    /// The very object that an earlier record is of.
    Again(usize),
}

struct Record {
    /// The index of the record of the object that holds it; `None` for a root.
    holder: Option<usize>,
    place: SnapshotPlace,
    content: Content,
}

/// It refers into its VM, and is dropped before that.
#[derive(Default)]
pub(super) struct Snapshot(Vec<Record>);

/// The first value in which two snapshots differ.
pub(super) struct Mismatch {
    pub place: String,
    pub expected: String,
    pub actual: String,
}

pub(super) struct Camera<'t> {
    thread: &'t Thread,
    records: Vec<Record>,
    /// The index of each object's record.
    seen: HashMap<Ref, usize>,
    /// The objects of the current root whose parts are still to be recorded.
    pending: VecDeque<(Ref, usize)>,
    share_left: usize,
}

impl<'t> Camera<'t> {
    pub fn new(thread: &'t Thread) -> Camera<'t> {
        Camera {
            thread,
            records: Vec::new(),
            seen: HashMap::new(),
            pending: VecDeque::new(),
            share_left: 0,
        }
    }

    pub fn finish(self) -> Snapshot {
        Snapshot(self.records)
    }

    pub fn add_static(&mut self, field: FieldRef) {
        let bits = self.thread.memory.get_field(Ref::NULL, field);
        self.add_root(SnapshotPlace::Static(field), field.ty, bits);
    }

    /// The same, but only the nearest parts of the field's value are recorded.
    pub fn glance_at_static(&mut self, field: FieldRef) {
        let bits = self.thread.memory.get_field(Ref::NULL, field);
        self.add_root_within(SMALL_SHARE, SnapshotPlace::Static(field), field.ty, bits);
    }

    pub fn add_root(&mut self, place: SnapshotPlace, ty: Basic, bits: Bits) {
        self.add_root_within(SHARE, place, ty, bits);
    }

    fn add_root_within(&mut self, share: usize, place: SnapshotPlace, ty: Basic, bits: Bits) {
        self.share_left = share;
        self.add(None, place, ty, bits);
        while let Some((object, index)) = self.pending.pop_front() {
            self.add_parts(object, index);
        }
    }

    fn add_parts(&mut self, object: Ref, index: usize) {
        let memory = self.thread.memory;
        let class = memory.class_of(object);
        if class.is_array() {
            for position in 0..memory.length(object) {
                if self.share_left == 0 {
                    return;
                }
                let element = memory.ref_element(object, position).into();
                self.add(
                    Some(index),
                    SnapshotPlace::Element(position),
                    Basic::Object,
                    element,
                );
            }
            return;
        }
        for owner in class.ancestry().take_while(|owner| !is_opaque(owner)) {
            for field in owner.fields.iter().filter(|field| !field.is_static()) {
                if self.share_left == 0 {
                    return;
                }
                if !(owner.is_library() && RAW_FIELDS.contains(&field.name)) {
                    let bits = memory.get_field(object, field);
                    self.add(Some(index), SnapshotPlace::Field(field), field.ty, bits);
                }
            }
        }
    }

    fn add(&mut self, holder: Option<usize>, place: SnapshotPlace, ty: Basic, bits: Bits) {
        let content = match ty {
            Basic::Object if bits.object().is_null() => Content::Null,
            Basic::Object => self.content_of(bits.object()),
            Basic::Long if ADDRESSES.contains(&bits.long()) => Content::Address,
            _ => Content::Primitive(ty, canonical(ty, bits)),
        };
        let elements = match &content {
            Content::Text { start, .. } => start.len(),
            Content::Primitives { start, .. } => start.len(),
            _ => 0,
        };
        self.share_left = self
            .share_left
            .saturating_sub(1 + elements / ELEMENTS_PER_VALUE);
        self.records.push(Record {
            holder,
            place,
            content,
        });
    }

    /// The content of the record that is about to be added.
    fn content_of(&mut self, object: Ref) -> Content {
        let thread = self.thread;
        let class = thread.memory.class_of(object);
        if class == thread.vm.known().string {
            let units = strings::units(thread, object);
            return Content::Text {
                length: units.len(),
                start: units.up_to(0, MAX_ELEMENTS).to_vec(),
            };
        }
        if class == thread.vm.known().class {
            return Content::Class(mirror::class_of(thread, object).descriptor);
        }
        if let Some(field) = marshal::box_field(class) {
            let bits = thread.memory.get_field(object, field);
            return Content::Boxed(field.ty, canonical(field.ty, bits));
        }
        let index = self.records.len();
        match self.seen.entry(object) {
            Entry::Occupied(earlier) => return Content::Again(*earlier.get()),
            Entry::Vacant(vacant) => vacant.insert(index),
        };
        match class.element() {
            None => {
                self.pending.push_back((object, index));
                Content::Instance(class.descriptor)
            }
            Some(Basic::Object) => {
                self.pending.push_back((object, index));
                Content::References {
                    descriptor: class.descriptor,
                    length: thread.memory.length(object),
                }
            }
            Some(element) => Content::Primitives {
                element,
                length: thread.memory.length(object),
                start: self.elements(object, element),
            },
        }
    }

    fn elements(&self, array: Ref, element: Basic) -> Vec<Bits> {
        let mut elements = match element {
            Basic::Boolean | Basic::Byte => self.elements_as::<i8>(array),
            Basic::Char => self.elements_as::<u16>(array),
            Basic::Short => self.elements_as::<i16>(array),
            Basic::Long | Basic::Double => self.elements_as::<i64>(array),
            _ => self.elements_as::<i32>(array),
        };
        if matches!(element, Basic::Float | Basic::Double) {
            for bits in &mut elements {
                *bits = canonical(element, *bits);
            }
        }
        elements
    }

    fn elements_as<T: Plain + Into<Bits>>(&self, array: Ref) -> Vec<Bits> {
        let elements = self.thread.memory.elements::<T>(array).iter();
        elements.take(MAX_ELEMENTS).map(T::into).collect()
    }
}

fn is_opaque(class: ClassRef) -> bool {
    let has_opaque_name = || {
        OPAQUE
            .iter()
            .any(|start| class.descriptor.starts_with(start))
    };
    // `ClassCastException` only looks like one of them.
    class.is_library() && has_opaque_name() && !class.descriptor.ends_with("Exception;")
}

/// Java does not say which NaN an operation gives, so all count as one.
fn canonical(ty: Basic, bits: Bits) -> Bits {
    match ty {
        Basic::Float if bits.float().is_nan() => f32::NAN.into(),
        Basic::Double if bits.double().is_nan() => f64::NAN.into(),
        Basic::Long | Basic::Double => bits,
        _ => bits.int().into(),
    }
}

impl Snapshot {
    pub fn compare(&self, other: &Snapshot) -> Option<Mismatch> {
        let length = self.0.len().max(other.0.len());
        let index = (0..length).find(|&index| self.content(index) != other.content(index))?;
        let holder = if index < self.0.len() { self } else { other };
        let place = holder.path(index);
        if let Some((position, ty, own, theirs)) = self.first_other_element(other, index) {
            return Some(Mismatch {
                place: format!("{place}[{position}]"),
                expected: number(ty, own),
                actual: number(ty, theirs),
            });
        }
        Some(Mismatch {
            place,
            expected: self.describe(index),
            actual: other.describe(index),
        })
    }

    fn content(&self, index: usize) -> Option<&Content> {
        self.0.get(index).map(|record| &record.content)
    }

    /// Where two arrays of primitives first differ, with their type and their elements there.
    fn first_other_element(
        &self,
        other: &Snapshot,
        index: usize,
    ) -> Option<(usize, Basic, Bits, Bits)> {
        let Content::Primitives {
            element,
            start: own,
            ..
        } = self.content(index)?
        else {
            return None;
        };
        let Content::Primitives { start: theirs, .. } = other.content(index)? else {
            return None;
        };
        let position = own.iter().zip(theirs).position(|(a, b)| a != b)?;
        Some((position, *element, own[position], theirs[position]))
    }

    /// How a value is reached, such as `this.items[2]`.
    fn path(&self, index: usize) -> String {
        let record = &self.0[index];
        let holder = record
            .holder
            .map(|holder| self.path(holder))
            .unwrap_or_default();
        match record.place {
            SnapshotPlace::Result => "result".into(),
            SnapshotPlace::Exception => "exception".into(),
            SnapshotPlace::Receiver => "this".into(),
            SnapshotPlace::Argument(number) => format!("argument {number}"),
            SnapshotPlace::Static(field) => {
                format!("{}.{}", field.class().pretty_name(), field.name)
            }
            SnapshotPlace::Field(field) => format!("{holder}.{}", field.name),
            SnapshotPlace::Element(position) => format!("{holder}[{position}]"),
        }
    }

    /// A value in a few words. The result or the exception of a call is at index 0.
    pub fn describe(&self, index: usize) -> String {
        let Some(content) = self.content(index) else {
            return "(nothing more)".into();
        };
        match *content {
            Content::Null => "null".into(),
            Content::Address => "a native address, or a number as large".into(),
            Content::Primitive(ty, bits) => number(ty, bits),
            Content::Boxed(ty, bits) => format!("{}, a boxed {}", number(ty, bits), type_name(ty)),
            Content::Text { ref start, .. } => {
                presentation::shortened(quote(start).to_string(), MAX_SHOWN)
            }
            Content::Primitives {
                element, length, ..
            } => {
                format!("{}[] of length {length}", type_name(element))
            }
            Content::References { descriptor, length } => {
                format!("{} of length {length}", pretty(descriptor))
            }
            Content::Instance(descriptor) => format!("an instance of {}", pretty(descriptor)),
            Content::Class(descriptor) => format!("{}.class", pretty(descriptor)),
            Content::Again(earlier) => format!("the same object as {}", self.path(earlier)),
        }
    }
}

fn type_name(ty: Basic) -> String {
    format!("{ty:?}").to_lowercase()
}

fn number(ty: Basic, bits: Bits) -> String {
    match ty {
        Basic::Void => "nothing".into(),
        Basic::Boolean if matches!(bits.int(), 0 | 1) => bits.boolean().to_string(),
        Basic::Long => bits.long().to_string(),
        Basic::Float => format!("{:?}", bits.float()),
        Basic::Double => format!("{:?}", bits.double()),
        _ => bits.int().to_string(),
    }
}
