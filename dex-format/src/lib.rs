//! DEX files and archives, read into dexlift's register IR.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod apk;
pub mod assembler;
mod code;
mod cursor;
pub mod descriptor;
mod dex;
mod error;
pub mod input;
pub mod ir;
pub mod limits;
pub mod mutf8;
mod primitive;
pub mod text;
pub mod unit;

pub use code::opcodes;
pub use dex::{DebugEvent, DexFile};
pub use error::{Error, Result};
pub use primitive::Primitive;
