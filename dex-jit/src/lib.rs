//! The optimising compiler of dexlift, built on Cranelift.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
