//! The data-flow verifier: it proves that a method uses each register as what it holds.
//!
//! Values carry no tags, so the engines and the collector rely on what is proved here. The rules
//! are those of ART in Android 14. These checks are left to the runtime, which must make them:
//!
//! - An object may stand for any interface. `invoke-interface` checks its receiver, and that it
//!   names an interface.
//! - `aput-object` checks the value against the array.
//! - Resolution checks access, final writes, and static against instance. An interface has no
//!   instance fields.
//! - `invoke-super` checks that the caller's class is a subtype of the class named.
//! - Monitors may be unbalanced.
//! - Where a class is missing, a use of a reference is left to a [`Guard`].
//!
//! `boolean`, `byte`, `char` and `short` are all `int` here: nothing is proved about their ranges.
//!
//! [`verify`] is the way in, and [`Hierarchy`] is all that it needs to know of classes.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod arrays;
mod checker;
mod flow;
mod liveness;
mod members;
mod monitors;
mod operands;
mod polymorphic;
mod references;
mod registers;
mod rules;
mod structure;
#[cfg(test)]
mod tests;
mod types;
mod typing;

use std::fmt;

use dex_format::ir::{Code, Pc};
use dex_format::unit::Unit;

pub use liveness::{Liveness, RegSet};
pub use monitors::uncover_monitor_exits;
pub use operands::{defined_reg, for_each_use};
pub use typing::{Guard, Kind, Typing};

/// The most work that one method may take. A step is an instruction visited, a register merged, or
/// a byte of state kept.
pub const MAX_VERIFIER_STEPS: u64 = 1 << 28;

/// The runtime's identity of a loaded class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassKey(pub usize);

/// The classes that the loader of the method being verified can see. Answering may run Java code.
pub trait Hierarchy {
    /// The class or array with this descriptor, or `None` if it is missing.
    fn find(&self, descriptor: &str) -> Option<ClassKey>;
    /// A class's descriptor.
    fn descriptor(&self, class: ClassKey) -> &str;
    /// A class's superclass.
    fn superclass(&self, class: ClassKey) -> Option<ClassKey>;
    /// The class that declares the member which a reference through `class` means. `ty` is a
    /// descriptor or a signature.
    fn declarer(&self, class: ClassKey, name: &str, ty: &str) -> Option<ClassKey>;
    /// Whether a class is an interface.
    fn is_interface(&self, class: ClassKey) -> bool;
    /// Whether the supertypes of the class being verified are all known. If not, it counts as
    /// missing.
    fn is_linked(&self, _: ClassKey) -> bool {
        true
    }
}

/// A method to verify.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The unit whose pool the code refers to.
    pub unit: &'a dyn Unit,
    /// The class that declares the method.
    pub class: ClassKey,
    /// The method's name.
    pub name: &'a str,
    /// The method's signature.
    pub signature: &'a str,
    /// The method's access flags.
    pub flags: u32,
    /// The method's body.
    pub code: &'a Code,
}

/// Why a method may not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// Where the fault is, as in [`Code::offsets`].
    pub offset: u32,
    /// What the fault is.
    pub reason: String,
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[0x{:X}] {}", self.offset, self.reason)
    }
}

impl std::error::Error for Rejection {}

/// Verifies one method.
///
/// # Errors
///
/// The first broken rule, or that the method needs more than [`MAX_VERIFIER_STEPS`].
pub fn verify(subject: &Subject, hierarchy: &dyn Hierarchy) -> Result<Typing, Rejection> {
    let targets = structure::check(subject)?;
    flow::run(subject, hierarchy, targets)
}

/// A broken rule, before it is given a place.
struct BrokenRule(Box<str>);

impl BrokenRule {
    #[cold]
    fn new(reason: fmt::Arguments) -> BrokenRule {
        BrokenRule(reason.to_string().into())
    }

    fn at(self, code: &Code, pc: Pc) -> Rejection {
        Rejection {
            offset: code.offsets.get(pc.index()).copied().unwrap_or(0),
            reason: self.0.into(),
        }
    }
}

impl From<dex_format::Error> for BrokenRule {
    fn from(error: dex_format::Error) -> BrokenRule {
        BrokenRule::new(format_args!("{error}"))
    }
}

type Check<T = ()> = Result<T, BrokenRule>;

/// Returns a [`BrokenRule`] with this formatted reason.
macro_rules! reject {
    ($($reason:tt)*) => {
        return Err($crate::BrokenRule::new(format_args!($($reason)*)))
    };
}
use reject;

/// The work done on one method so far.
#[derive(Default)]
struct Budget(u64);

impl Budget {
    fn spend(&mut self, steps: usize) -> Check {
        self.0 += steps as u64;
        if self.0 > MAX_VERIFIER_STEPS {
            reject!("the method is past the limit on verifier work ({MAX_VERIFIER_STEPS} steps)");
        }
        Ok(())
    }
}
