//! The values that the machine computes with, and the reasons for which one is not known.

use std::fmt::{self, Display};
use std::rc::Rc;

use dex_format::descriptor::pretty;
use dex_format::ir::Pc;
use dex_runtime::{ClassRef, Value as Bits};

use super::bounds::Unknown;
use super::heap::Id;

/// How far some data is from what stands readable in the file.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Disguise {
    #[default]
    None,
    /// It was computed, or put together from single bytes or characters.
    Assembled,
    /// It has been through an exclusive or, a cipher, Base64 or decompression.
    Scrambled,
}

/// The history of a known value. It says what is reported and where, never what is computed.
#[derive(Clone, Copy)]
pub(crate) struct Tag {
    pub disguise: Disguise,
    /// The depth of the outermost frame whose constants went into it.
    pub source: u16,
    /// It is a static field's value, and nothing has been computed from it.
    pub is_flag: bool,
}

impl Tag {
    pub const NONE: Tag = Tag::literal(u16::MAX);

    /// For a constant in a frame at this depth.
    pub const fn literal(depth: u16) -> Tag {
        Tag {
            disguise: Disguise::None,
            source: depth,
            is_flag: false,
        }
    }

    /// For what is made of two values.
    pub fn with(self, other: Tag) -> Tag {
        Tag {
            disguise: self.disguise.max(other.disguise),
            source: self.source.min(other.source),
            is_flag: false,
        }
    }

    /// For what a value only selects, as an index does.
    pub fn source_only(self) -> Tag {
        Tag::literal(self.source)
    }

    pub fn at_least(self, disguise: Disguise) -> Tag {
        self.with(Tag {
            disguise,
            ..Tag::NONE
        })
    }
}

/// The content of a register, a field or an element.
#[derive(Clone)]
pub(crate) enum Datum {
    /// A number, or null.
    Bits(Bits, Tag),
    Object(Id, Tag),
    /// What the `new-instance` at this place will make, once its constructor is called.
    Blank(Pc, ClassRef),
    Unknown(Rc<Unknown>),
}

impl Datum {
    pub const ZERO: Datum = Datum::Bits(Bits(0), Tag::NONE);

    pub fn unknown(why: Why) -> Datum {
        Datum::Unknown(Rc::new(Unknown::new(why)))
    }

    pub fn tag(&self) -> Tag {
        match *self {
            Datum::Bits(_, tag) | Datum::Object(_, tag) => tag,
            _ => Tag::NONE,
        }
    }

    pub fn tagged(self, tag: Tag) -> Datum {
        match self {
            Datum::Bits(bits, _) => Datum::Bits(bits, tag),
            Datum::Object(id, _) => Datum::Object(id, tag),
            other => other,
        }
    }

    pub fn id(&self) -> Option<Id> {
        match *self {
            Datum::Object(id, _) => Some(id),
            _ => None,
        }
    }

    pub fn why(&self) -> Option<&Why> {
        match self {
            Datum::Unknown(unknown) => Some(&unknown.why),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Datum::Bits(Bits(0), _))
    }
}

pub(crate) type Why = Rc<Cause>;

/// A member that the code uses, and that cannot be had.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Absent {
    /// The descriptor of its class.
    pub class: String,
    /// Its name, and its signature or type.
    pub member: Option<(String, String)>,
}

impl Absent {
    /// Such as `a.B.f`.
    pub fn name(&self) -> String {
        match &self.member {
            Some((name, _)) => format!("{}.{name}", pretty(&self.class)),
            None => pretty(&self.class),
        }
    }
}

/// What a value that is not known depends on. It displays as the end of "it depends on ...".
#[derive(PartialEq)]
pub(crate) enum Cause {
    /// Of the method being explored, counted from 1.
    Parameter(usize),
    Receiver,
    /// These four hold the name of the library's method or field.
    Clock(String),
    Chance(String),
    Device(String),
    Outside(String),
    /// The field, and the method that may change it.
    Field(String, String),
    MissingClass(Absent),
    MissingMember(Absent),
    Native(Absent),
    /// The class of the exception, and its message.
    Threw(String, Option<String>),
    Exit(i32),
    Time,
    Memory,
    Stack,
    /// There were too many steps or branches for the effort.
    Work,
    /// A call of this method was not run, since it leads into a large library.
    Detour(String),
    /// More effort might find the value, or that it does not matter.
    Perhaps(Why),
}

impl Cause {
    pub fn perhaps(why: &Why) -> Why {
        match **why {
            Cause::Perhaps(_) => why.clone(),
            _ => Rc::new(Cause::Perhaps(why.clone())),
        }
    }

    /// The cause itself, with no word of effort.
    pub fn root(&self) -> &Cause {
        match self {
            Cause::Perhaps(why) => why,
            cause => cause,
        }
    }

    pub fn is_exhaustion(&self) -> bool {
        matches!(self, Cause::Memory | Cause::Stack)
    }

    pub fn may_yield_to_effort(&self) -> bool {
        matches!(
            self,
            Cause::Perhaps(_) | Cause::Work | Cause::Detour(_) | Cause::Field(..)
        )
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Cause::Parameter(number) => write!(f, "the caller's parameter {number}"),
            Cause::Receiver => write!(f, "the caller's `this`"),
            Cause::Clock(name) => write!(f, "the clock, through {name}"),
            Cause::Chance(name) => write!(f, "randomness, through {name}"),
            Cause::Device(name) => write!(f, "the device, through {name}"),
            Cause::Outside(name) => write!(f, "{name}, which is not run"),
            Cause::Field(field, writer) => {
                write!(f, "the field {field}, which {writer} may change")
            }
            Cause::MissingClass(absent) => {
                write!(f, "the missing class {}", pretty(&absent.class))
            }
            Cause::MissingMember(absent) => write!(f, "the missing {}", absent.name()),
            Cause::Native(absent) => write!(f, "the native method {}", absent.name()),
            Cause::Threw(class, None) => write!(f, "code that threw {class}"),
            Cause::Threw(class, Some(message)) => write!(f, "code that threw {class}: {message}"),
            Cause::Exit(status) => write!(f, "code that exits with status {status}"),
            Cause::Time => write!(f, "code that timed out"),
            Cause::Memory => write!(f, "code that ran out of memory"),
            Cause::Stack => write!(f, "code that overflowed the stack"),
            Cause::Work => write!(f, "code with too many steps or branches to follow"),
            Cause::Detour(name) => write!(f, "{name}, which leads to too much code to run"),
            Cause::Perhaps(why) => why.fmt(f),
        }
    }
}
