//! What makes an operation safe, as part of the graph.
//!
//! An operation that is safe only after a check names that check, so a pass that keeps every value
//! below its inputs cannot move it wrongly:
//!
//! - **A proof** is an [`Op::Guard`], or an [`Op::Proved`] that marks a place where the same is
//!   known in some other way. An access of an element, a store to a field and a division each have
//!   an edge to one, in [`Node::proof`](super::Node::proof). Such a node is safe wherever its proof
//!   dominates it.
//! - **A view**, an [`Op::View`], is a reference with the type that a cast or a test has shown it
//!   to have. Whatever relies on that type takes the view and not the reference.
//!
//! Reading a field or the length of null gives zero, so a load needs no proof that its object
//! exists. Neither proofs nor views become instructions.

use std::fmt;

use dex_format::ir::BinOp;
use dex_runtime::{ClassRef, FieldRef};

use super::{Alias, Blk, Graph, OnThrow, Op, Range, Routine, Ty, Val};

/// What a proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// A reference is not null.
    Null,
    /// An index, or a run of them, is within an array.
    Bounds,
    /// An object is of some class.
    Type,
    /// An array can hold an object.
    Store,
    /// A divisor is not zero.
    Divisor,
    /// A branch goes the way that it always has.
    Branch,
    /// `System.arraycopy` has succeeded. The guard's state is from before the copy.
    Copy,
    /// A loop makes no more trips than some array has elements, or only a few.
    Trips,
}

impl Check {
    pub fn name(self) -> &'static str {
        match self {
            Check::Null => "null",
            Check::Bounds => "bounds",
            Check::Type => "type",
            Check::Store => "store",
            Check::Divisor => "divisor",
            Check::Branch => "branch",
            Check::Copy => "copy",
            Check::Trips => "trips",
        }
    }
}

/// What is known of a reference. It holds wherever the reference is available.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RefType {
    /// If it is not null, it is an instance of this.
    pub class: Option<ClassRef>,
    /// And of no subclass.
    pub exact: bool,
    pub non_null: bool,
}

impl RefType {
    /// Null, or an instance of the class or of a subclass.
    pub fn within(class: ClassRef) -> RefType {
        RefType {
            class: Some(class),
            exact: class.is_exact(),
            non_null: false,
        }
    }

    /// An instance of the class or of a subclass.
    pub fn instance_of(class: ClassRef) -> RefType {
        RefType {
            non_null: true,
            ..RefType::within(class)
        }
    }

    /// An instance of this very class.
    pub fn exactly(class: ClassRef) -> RefType {
        RefType {
            class: Some(class),
            exact: true,
            non_null: true,
        }
    }

    /// Whether it says as much about the class as `claim` does. A claim that names no class stands
    /// for a type that the compiler does not know, so nothing implies it.
    pub fn implies_class_of(self, claim: RefType) -> bool {
        let Some(claimed) = claim.class else {
            return false;
        };
        if claim.exact {
            return self.exact && self.class == Some(claimed);
        }
        let is_root_class = claimed.superclass.is_none() && !claimed.is_interface();
        is_root_class || self.class.is_some_and(|own| own.is_subtype_of(claimed))
    }

    /// The type of the elements of an array of this type, as far as it is certain.
    pub fn of_elements(self) -> RefType {
        match self.class.and_then(|class| class.component) {
            Some(component) if self.exact => RefType::within(component),
            _ => RefType::default(),
        }
    }
}

impl fmt::Display for RefType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exact {
            write!(f, "exactly ")?;
        }
        match self.class {
            Some(class) => write!(f, "{}", class.pretty_name())?,
            None => write!(f, "an object")?,
        }
        if !self.non_null {
            write!(f, " or null")?;
        }
        Ok(())
    }
}

/// Something that the optimiser relies on, and that the checked mode tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// A check that was removed would have passed.
    Removed(Check),
    Range(Range),
    Type(RefType),
    /// A value that is held as a reference is one.
    Reference,
    /// An object whose length or elements are used is an array of the right kind.
    Array,
    InBounds,
    HasField(FieldRef),
    NotNull,
    Divisor,
    CanStore,
    /// No test in a kernel has failed.
    Kernel,
    /// The order in which a kernel makes the accesses of a nest changes nothing.
    Lanes,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Claim::Removed(check) => write!(f, "a removed {} check passes", check.name()),
            Claim::Range(range) => write!(f, "a value is from {} to {}", range.low, range.high),
            Claim::Type(ref_type) => write!(f, "a reference is {ref_type}"),
            Claim::Reference => write!(f, "a value held as a reference is an object or null"),
            Claim::Array => write!(f, "an object used as an array is one, of that kind"),
            Claim::InBounds => write!(f, "an access is within its array"),
            Claim::HasField(field) => {
                let holder = field.class().pretty_name();
                write!(f, "an object has the field {holder}.{}", field.name)
            }
            Claim::NotNull => write!(f, "an object that is written, called or locked is not null"),
            Claim::Kernel => write!(f, "each access of a kernel is within its array"),
            Claim::Lanes => write!(f, "the lanes of a nest are independent"),
            Claim::Divisor => write!(f, "a divisor is not zero"),
            Claim::CanStore => write!(f, "an array can hold the object stored in it"),
        }
    }
}

impl Graph {
    /// The kind of proof that a node cannot do without.
    pub fn required_proof(&self, node: Val) -> Option<Check> {
        let args = &self[node].args;
        match self[node].op {
            Op::Load(place) | Op::Store(place) if place.is_element() => Some(Check::Bounds),
            Op::Fill(_) | Op::Lookup(_) | Op::Routine(Routine::Move(_)) => Some(Check::Bounds),
            Op::Store(place) => match place.alias {
                Alias::Field(field) if !field.is_static() => Some(Check::Null),
                _ => None,
            },
            Op::Binary(BinOp::Div | BinOp::Rem) if self[node].ty.is_integer() => {
                let may_be_zero = self.number(args[1]).is_none_or(|divisor| divisor == 0);
                may_be_zero.then_some(Check::Divisor)
            }
            Op::View(_) => Some(Check::Type),
            _ => None,
        }
    }

    /// Adds a proof that needs no instruction: the caller knows that the check would pass at the
    /// end of this block. The verifier takes that on trust, and the checked mode tests it.
    pub fn vouch(&mut self, block: Blk, check: Check) -> Val {
        self.push(block, Op::Proved(check), Ty::Void, &[])
    }

    /// Adds a node that is safe because of a proof.
    pub fn push_proved(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val], proof: Val) -> Val {
        let node = self.push(block, op, ty, args);
        self[node].proof = Some(proof);
        node
    }

    /// A quotient or a remainder of integers, whose divisor the proof shows not to be zero.
    pub fn divide(&mut self, block: Blk, op: BinOp, [a, b]: [Val; 2], proof: Val) -> Val {
        let ty = self[a].ty;
        match self.fold(block, Op::Binary(op), ty, &[a, b]) {
            Some(simpler) => simpler,
            None => self.push_proved(block, Op::Binary(op), ty, &[a, b], proof),
        }
    }

    /// Turns a guard that cannot fail into a proof that needs no instruction. The guard is in no
    /// block, and the caller places it. In the checked mode its test stays, at the end of `block`.
    pub fn retire_guard(&mut self, block: Blk, guard: Val) {
        let Op::Guard { check, .. } = self[guard].op else {
            unreachable!("{guard} is not a guard");
        };
        let condition = self[guard].args[0];
        let state = self[guard].state.take();
        if let Some(assertion) = self.assert(block, Claim::Removed(check), condition) {
            let place = state.map(|state| state.positions_only(OnThrow::Unwind));
            self[assertion].state = place.map(Box::new);
        }
        self[guard].op = Op::Proved(check);
        self[guard].args.clear();
    }

    /// In the checked mode, adds a test of a claim.
    pub fn assert(&mut self, block: Blk, claim: Claim, condition: Val) -> Option<Val> {
        if !self.is_checked || self.number(condition) == Some(1) {
            return None;
        }
        Some(self.push(block, Op::Assert(claim), Ty::Void, &[condition]))
    }

    /// Whether a view would add nothing to what is known of its object wherever that is.
    pub fn is_view_needless(&self, object: Val, claim: RefType) -> bool {
        self.is_constant(object) || self[object].ref_type.implies_class_of(claim)
    }

    /// An object with the type that a proof shows it to have.
    pub fn view(&mut self, block: Blk, object: Val, claim: RefType, proof: Val) -> Val {
        if self.is_view_needless(object, claim) {
            return object;
        }
        let view = self.push_proved(block, Op::View(claim), Ty::Ref, &[object], proof);
        self[view].ref_type = RefType {
            non_null: claim.non_null || self[object].ref_type.non_null,
            ..claim
        };
        view
    }

    /// An object with a type that it is known to have at the end of this block.
    pub fn view_here(&mut self, block: Blk, object: Val, claim: RefType) -> Val {
        if self.is_view_needless(object, claim) {
            return object;
        }
        let proof = self.vouch(block, Check::Type);
        self.view(block, object, claim, proof)
    }

    /// A value, then what it is a view of, and so on.
    fn viewed(&self, value: Val) -> impl Iterator<Item = Val> {
        std::iter::successors(Some(value), |&value| {
            let is_view = matches!(self[value].op, Op::View(_));
            is_view.then(|| self.current(self[value].args[0]))
        })
    }

    /// The value behind any views. It serves for identity, and never for access.
    pub fn behind_views(&self, value: Val) -> Val {
        self.viewed(value).last().unwrap_or(value)
    }

    /// Whether a value is another, or a view of it.
    pub fn is_or_views(&self, value: Val, other: Val) -> bool {
        self.viewed(value).any(|viewed| viewed == other)
    }

    /// The one of some merging values that the others are, or are views of. It can stand for the
    /// merge, because what follows a merge relies on no more than each way into it has shown.
    pub fn common_source(&self, mut values: impl Iterator<Item = Val>) -> Option<Val> {
        let mut source = values.next()?;
        for value in values {
            if self.is_or_views(source, value) {
                source = value;
            } else if !self.is_or_views(value, source) {
                return None;
            }
        }
        Some(source)
    }

    /// What is known of a reference that may be any of these. A null among them has every class.
    pub fn common_ref_type(&self, values: impl Iterator<Item = Val> + Clone) -> RefType {
        let non_null = values.clone().all(|value| self[value].ref_type.non_null);
        let mut objects = values
            .filter(|&value| !self.is_constant(value))
            .map(|value| self[value].ref_type);
        let first = objects.next().unwrap_or_default();
        let agree = objects.all(|other| other.class == first.class && other.exact == first.exact);
        let common = if agree { first } else { RefType::default() };
        RefType { non_null, ..common }
    }
}
