//! The baseline interpreter of dexlift.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
