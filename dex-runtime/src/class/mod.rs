//! Classes, fields and methods, from loading to initialisation.
//!
//! A class is found by name (`load`) through a loader (`loader`), and linked (`link`). At its first
//! use it is verified (`verify`) and initialised (`init`). What its code names is resolved
//! (`resolve`) when that code first runs.

mod access;
mod additions;
mod constraints;
pub mod dispatch;
mod field;
pub mod init;
mod inputs;
pub mod link;
pub mod load;
pub mod loader;
mod method;
pub mod mirror;
pub mod offsets;
pub mod patch;
mod platform;
mod plumbing;
mod pool;
pub mod resolve;
mod subtype;
mod unlinked;
pub mod verify;

use std::fmt;
use std::sync::atomic::Ordering;

pub use additions::{Addition, Additions};
pub(crate) use constraints::Constraints;
use dex_format::descriptor;
use dex_format::unit::{ClassIdx, flags};
pub use dispatch::{CallTarget, InterfaceEntry};
pub use field::{Field, FieldRef};
pub use inputs::parse_class_file;
pub use load::MAX_HIERARCHY_DEPTH;
pub use loader::{ClassFinder, Loader, LoaderRef};
pub use method::{Body, Method, MethodRef};
pub(crate) use pool::Role;
pub use pool::{Pool, PoolRef};

use crate::heap::layout::{self, block};
use crate::heap::{ReferenceLayout, RootCell};
use crate::vm::arena::AtomicRef;
use crate::{Basic, Memory, Ref};

/// The offset of a class's block, which is what an object's class word holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub u32);

/// A class, for as long as its VM lives. Classes are never unloaded.
pub type ClassRef = &'static Class;

/// A linked class, interface, array class or primitive type.
pub struct Class {
    /// Its id.
    pub id: ClassId,
    /// The size of an instance; 0 for an array class.
    pub instance_size: u32,
    /// The type of the elements, for an array class.
    element: Option<Basic>,
    holds_references: bool,
    /// The offsets of an instance's references, rising.
    slots: Box<[u32]>,
    /// What the collector needs, for a subclass of `Reference`.
    pub reference: Option<ReferenceLayout>,
    /// Whether instances must be finalized.
    pub is_finalizable: bool,
    /// Such as `Ljava/lang/String;`, `[I` or `I`.
    pub descriptor: &'static str,
    /// Its access flags, as declared.
    pub flags: u32,
    /// The loader that defined it.
    pub loader: LoaderRef,
    /// Where it is defined; `None` for arrays, primitives and the placeholder of a class that
    /// cannot be linked.
    pub definition: Option<(PoolRef, ClassIdx)>,
    /// `Object` for an interface or an array; `None` for `Object` and primitives.
    pub superclass: Option<ClassRef>,
    /// The interfaces that it names.
    pub interfaces: Box<[ClassRef]>,
    /// Every interface that it implements or extends, each after those that it extends.
    pub all_interfaces: Box<[ClassRef]>,
    /// The class of the elements, for an array class.
    pub component: Option<ClassRef>,
    /// The fields that it declares, in the order of the definition.
    pub fields: Box<[Field]>,
    /// The methods that it declares, in the order of the definition.
    pub methods: Box<[Method]>,
    /// The name of its source file.
    pub source_file: Option<&'static str>,
    /// The descriptor of its nest's host, if that is another class.
    pub nest_host: Option<&'static str>,
    /// How many superclasses it has.
    depth: u32,
    /// The longest chain of supertypes above it.
    height: u32,
    /// Where an instance's fields end, before rounding.
    fields_end: u32,
    vtable_length: u32,
    array_class: AtomicRef<Class>,
    init: init::InitState,
    memory: Memory,
}

impl Class {
    /// Whether it is an interface.
    #[inline]
    pub fn is_interface(&self) -> bool {
        self.flags & flags::INTERFACE != 0
    }

    /// Whether it is an array class.
    #[inline]
    pub fn is_array(&self) -> bool {
        self.element.is_some()
    }

    /// Whether it is a primitive type or `void`.
    pub fn is_primitive(&self) -> bool {
        self.descriptor.len() == 1
    }

    /// Whether `new-instance` may make one.
    pub fn is_instantiable(&self) -> bool {
        self.flags & (flags::INTERFACE | flags::ABSTRACT) == 0
    }

    /// Whether every instance of it has exactly this class.
    pub fn is_exact(&self) -> bool {
        match self.component {
            Some(component) => component.is_exact(),
            None => self.flags & flags::FINAL != 0 && !self.is_interface(),
        }
    }

    /// Whether it belongs to the core or the JDK.
    pub fn is_library(&self) -> bool {
        self.loader.is_boot()
    }

    /// Whether its static initialiser has finished.
    #[inline]
    pub fn is_initialised(&self) -> bool {
        let flag = self.memory.atomic32(Ref(self.id.0), block::INITIALISED);
        flag.load(Ordering::Acquire) != 0
    }

    /// The type of the elements, for an array class.
    #[inline]
    pub fn element(&self) -> Option<Basic> {
        self.element
    }

    /// An element of this array class takes `1 << shift` bytes.
    #[inline]
    pub fn element_shift(&self) -> u32 {
        self.element.map_or(0, Basic::shift)
    }

    /// The class of arrays of it, if that has been made.
    pub fn loaded_array_class(&self) -> Option<ClassRef> {
        self.array_class.get()
    }

    /// The name as source code writes it: `java.lang.String[]`.
    pub fn pretty_name(&self) -> String {
        descriptor::pretty(self.descriptor)
    }

    /// The name as `Class.getName` gives it: `[Ljava.lang.String;`.
    pub fn binary_name(&self) -> String {
        if self.is_array() {
            self.descriptor.replace('/', ".")
        } else {
            self.pretty_name()
        }
    }

    /// The package, with slashes.
    pub fn package(&self) -> &'static str {
        let name = self.descriptor.trim_start_matches('[');
        name.rfind('/').map_or("", |end| &name[1..end])
    }

    /// This class and its superclasses, nearest first.
    pub fn ancestry(&'static self) -> impl Iterator<Item = ClassRef> {
        std::iter::successors(Some(self), |class| class.superclass)
    }

    /// The interfaces that it has and its superclass lacks.
    fn added_interfaces(&self) -> &[ClassRef] {
        let inherited = self
            .superclass
            .map_or(0, |parent| parent.all_interfaces.len());
        &self.all_interfaces[inherited..]
    }

    /// A method that this class declares.
    pub fn declared_method(&'static self, name: &str, signature: &str) -> Option<MethodRef> {
        self.methods
            .iter()
            .find(|method| method.name == name && method.signature == signature)
    }

    /// The first field of this name in the class or its superclasses.
    pub fn field_named(&'static self, name: &str) -> Option<FieldRef> {
        self.ancestry()
            .find_map(|class| class.fields.iter().find(|field| field.name == name))
    }

    /// The cell that holds the `java.lang.Class`, which is null until
    /// [`mirror::of`] has made it.
    pub fn mirror_cell(&self) -> RootCell {
        RootCell(self.id.0 + block::MIRROR)
    }

    /// Whether an instance may hold references.
    #[inline]
    pub fn holds_references(&self) -> bool {
        self.holds_references
    }

    #[inline]
    pub(crate) fn size_of(&self, memory: Memory, object: Ref) -> u32 {
        match self.element {
            None => self.instance_size,
            Some(element) => layout::array_size(memory.length(object), element.shift()) as u32,
        }
    }

    /// The offsets of an instance's references, rising. A referent is left out.
    #[inline]
    pub(crate) fn slots(&self) -> &[u32] {
        &self.slots
    }
}

/// Makes each type compare and hash by its address, and print as smali writes it.
macro_rules! identity {
    ($($ty:ty => |$this:ident| $($text:expr),+;)*) => {$(
        impl PartialEq for $ty {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        }

        impl Eq for $ty {}

        impl std::hash::Hash for $ty {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::ptr::hash(self, state);
            }
        }

        /// As smali writes it.
        impl fmt::Display for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                write!(f, $($text),+)
            }
        }

        impl fmt::Debug for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

identity! {
    Class => |this| "{}", this.descriptor;
    Field => |this| "{}->{}:{}", this.class(), this.name, this.descriptor;
    Method => |this| "{}->{}{}", this.class(), this.name, this.signature;
}
