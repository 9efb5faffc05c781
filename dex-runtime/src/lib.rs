//! The classes, verifier, heap, threads and natives of dexlift: all that its two engines share.
//!
//! Nearly everything is reached through a [`Thread`]: loading and resolving, allocating, throwing
//! and calling. [`Memory`] reads and writes objects, and [`layout`] says where their parts are.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

pub mod apparent;
pub mod arena;
pub mod arithmetic;
mod call;
pub mod class;
pub mod compiled;
pub mod dynamic;
pub mod engine;
pub mod heap;
pub mod host;
pub mod jdk;
pub mod layout;
mod monitor;
pub mod natives;
mod objects;
pub mod profile;
pub mod stack;
pub mod stand_in;
pub mod stats;
pub mod stdio;
mod strings;
mod synthetic;
mod target_sdk;
pub mod thread;
mod throw;
mod value;
pub mod verifier;
mod vm;

pub use class::{Class, ClassId, ClassRef, Field, FieldRef, Method, MethodRef};
pub use heap::Memory;
pub use thread::{Local, Thread};
pub use value::{Basic, JResult, Ref, Thrown, Value};
pub use vm::{Config, Halt, Known, OwnedVm, Replacements, Vm};
