//! Classes that no file defines. Each is a unit like any other, and goes through the verifier.

pub(crate) mod accessor;
pub(crate) mod bodies;
pub mod stand_in;
mod synthetic;

pub(crate) use synthetic::{IS_DATA, Synthetic};

pub(crate) const OBJECT: &str = "Ljava/lang/Object;";
