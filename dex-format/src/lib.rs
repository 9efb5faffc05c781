//! DEX files and archives, read into dexlift's register IR.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod descriptor;
mod error;
pub mod ir;
pub mod unit;

pub use error::{Error, Result};
