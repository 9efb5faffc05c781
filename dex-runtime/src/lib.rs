//! The classes, heap, threads and natives of dexlift: all that its two engines share.
//!
//! | Module | What it is |
//! |---|---|
//! | [`vm`] | A VM: its settings, what its threads share, and its life from boot to drop |
//! | [`class`] | Classes, fields and methods: loading, linking, resolving and initialising |
//! | [`generated`] | Classes that no file defines: proxies, adapters and stand-ins |
//! | [`dynamic`] | The linking of the instructions that deal in method handles |
//! | [`object`] | Values, and what can be done with arrays, strings and monitors |
//! | [`heap`] | Where objects lie, how they are read and written, and the collector |
//! | [`thread`] | Java threads, and how they wait and stop for each other |
//! | [`execution`] | Calls, frames, exceptions and profiles: what the engines run code with |
//! | [`natives`] | The Rust code behind the library's `native` methods |
//! | [`host`] | What lies outside the VM: the JDK, files, native memory and standard streams |
//!
//! Nearly everything is reached through a [`Thread`]: loading and resolving, allocating, throwing
//! and calling. [`Memory`] reads and writes objects, and [`heap::layout`] says where their parts
//! are.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

pub mod class;
pub mod dynamic;
pub mod execution;
pub mod generated;
pub mod heap;
pub mod host;
pub mod natives;
pub mod object;
pub mod thread;
pub mod vm;

pub use class::{Class, ClassId, ClassRef, Field, FieldRef, Method, MethodRef};
pub use heap::Memory;
pub use object::{Basic, JResult, Ref, Thrown, Value};
pub use thread::{Local, Thread};
pub use vm::{Config, Halt, Known, OwnedVm, Replacements, Vm};

// ALIASES: the short paths by which other crates still name these modules. This crate uses none.
pub use dex_verifier as verifier;
pub use execution::{apparent, arithmetic, compiled, engine, profile, stack};
pub use generated::stand_in;
pub use heap::layout;
pub use host::{jdk, stdio};
pub use vm::{arena, stats};
// End of aliases.
