//! Calling single methods with made-up arguments, in the interpreter and compiled, and comparing
//! what they do.
//!
//! A [`Session`] has three VMs, each confined in the same way:
//!
//! | VM | Its job |
//! |---|---|
//! | The scout | Tries out inputs, and keeps those that can be built and whose calls end soon |
//! | The reference | Interprets the calls that the scout has kept |
//! | The subject | Makes the same calls in the same order, with the one method compiled |
//!
//! The failed tries leave their marks only in the scout, so the other two stay in step: their
//! static fields and identity hashes are equal for as long as they agree.

mod catalogue;
mod confinement;
mod hints;
mod inventor;
mod lab;
mod library;
mod observation;
mod recipe;
mod samples;
mod scout;
mod session;
mod snapshot;
mod surroundings;

use std::time::Duration;

use super::Setup;
pub use catalogue::Catalogue;
pub use session::Session;

/// How methods are examined.
pub struct TrialSettings {
    /// The settings of each VM. Its engine and its standard streams are ignored.
    pub setup: Setup,
    /// With the name of a method, this decides its inputs.
    pub seed: u64,
    /// How long a call may take. The steps that it may make are in proportion.
    pub timeout: Duration,
}

/// What a session compares the interpreter with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Compiled code.
    Compare,
    /// The interpreter again, with other clocks, identity hashes and collections. A method that
    /// differs then is not deterministic. Each number from 1 disturbs the VM in another way.
    Control(u32),
}

/// What a session made of one method.
pub enum Examined {
    /// Its compiled code ran, and did what the interpreter does.
    Compared {
        /// How many calls ran that code.
        calls: usize,
    },
    /// It could not be compared.
    LeftOut(SkipReason),
    /// Something went wrong, which repetition has yet to confirm.
    Suspect(Symptom),
}

/// Why a method was not compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SkipReason {
    /// It is a `<clinit>`.
    Initialiser,
    /// Its class cannot be linked, verified or initialised, or the library's class hides it.
    Unloadable,
    /// No instance of its class could be made.
    NoReceiver,
    /// It reads a clock or starts a thread, or the interpreter does not repeat itself on it.
    NotDeterministic,
    /// Its calls pass their limit of steps or of time.
    TooSlow,
    /// Its calls sleep, or wait for another thread.
    Waits,
    /// Its calls exit.
    Exits,
    /// Its calls run out of stack or heap, at a point that depends on the engine.
    Exhausts,
    /// The compiler does not take it, as when it is too large.
    Declined,
    /// A failure, which is reported, stopped the comparison.
    Failed,
    /// The run stopped before it.
    NotReached,
}

impl SkipReason {
    /// Every reason.
    pub const ALL: [SkipReason; 11] = [
        SkipReason::Initialiser,
        SkipReason::Unloadable,
        SkipReason::NoReceiver,
        SkipReason::NotDeterministic,
        SkipReason::TooSlow,
        SkipReason::Waits,
        SkipReason::Exits,
        SkipReason::Exhausts,
        SkipReason::Declined,
        SkipReason::Failed,
        SkipReason::NotReached,
    ];

    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            SkipReason::Initialiser => "initialiser",
            SkipReason::Unloadable => "unloadable",
            SkipReason::NoReceiver => "no_receiver",
            SkipReason::NotDeterministic => "nondeterministic",
            SkipReason::TooSlow => "timeout",
            SkipReason::Waits => "waits",
            SkipReason::Exits => "exits",
            SkipReason::Exhausts => "exhausts",
            SkipReason::Declined => "declined",
            SkipReason::Failed => "failed",
            SkipReason::NotReached => "not_reached",
        }
    }
}

/// A sign of a fault in dexlift.
pub enum Symptom {
    /// Compiled code did not do what the interpreter does.
    Difference(Disagreement),
    /// Checked mode stopped the VM, with this message.
    FalseProof(String),
    /// The compiler gave up because of a fault of its own, with this message.
    CompilerFailure(String),
    /// The VM or its process died or hung, as this says.
    Crash(String),
}

/// The first thing in which two calls differ.
pub struct Disagreement {
    /// The call, much as Java would write it.
    pub call: String,
    /// What differs, such as `this.items[2]`.
    pub place: String,
    /// What the interpreter has there.
    pub expected: String,
    /// What compiled code has.
    pub actual: String,
}

impl Symptom {
    /// Whether a method that is not deterministic could be the cause.
    pub fn is_difference(&self) -> bool {
        matches!(self, Symptom::Difference(_))
    }

    /// Whether both are differences in one call, on which the interpreter does the same. Wrong code
    /// may compute from an address, so its own results need not repeat.
    pub fn is_like(&self, other: &Symptom) -> bool {
        match (self, other) {
            (Symptom::Difference(own), Symptom::Difference(theirs)) => {
                own.call == theirs.call && own.expected == theirs.expected
            }
            _ => false,
        }
    }
}
