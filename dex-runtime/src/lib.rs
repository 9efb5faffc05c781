//! The classes, verifier, heap, threads and natives of dexlift.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

pub mod verifier;
