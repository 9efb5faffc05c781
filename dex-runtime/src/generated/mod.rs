//! Classes that no file defines. Each is a unit like any other, and goes through the verifier.

pub mod stand_in;
mod synthetic;
mod writer;

pub(crate) use synthetic::{IS_DATA, Synthetic};
pub(crate) use writer::{MethodWriter, box_of};

pub(crate) const OBJECT: &str = "Ljava/lang/Object;";
