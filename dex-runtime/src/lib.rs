//! The classes, heap, threads and natives of dexlift: all that its engines share.
//!
//! | Module | What it is |
//! |---|---|
//! | [`vm`] | A VM: its settings, what its threads share, and its life from boot to drop |
//! | [`class`] | Classes, fields and methods: loading, linking, resolving and initialising |
//! | [`generated`] | Classes that no file defines: proxies, adapters and stand-ins |
//! | [`dynamic`] | The linking of the instructions that deal in method handles |
//! | [`object`] | Values, and what can be done with arrays, strings and monitors |
//! | [`heap`] | Where objects lie, how they are read and written, and the collector |
//! | [`thread`] | Java threads, their stacks, and how they wait and stop for each other |
//! | [`execution`] | What the engines run code with: calls, exceptions, compiled code, profiles |
//! | [`natives`] | The Rust code behind the library's `native` methods |
//! | [`host`] | What lies outside the VM: the JDK, files, native memory and standard streams |
//!
//! A [`Thread`] has methods only for what is its own: its state, stack, handles and pending
//! exception, and its waits. Other work is a function of the module for it, and takes the thread:
//! `allocate::array(thread, ..)`, `resolve::field(thread, ..)`, `throw::out_of_bounds(thread, ..)`.
//! [`Memory`] reads and writes objects, and [`heap::layout`] says where their parts are.
//!
//! Here `&'static` means "for as long as the VM lives", and a [`Ref`] is trusted to be current.
//! [`OwnedVm::get`] is the one `unsafe` step at which a user of this crate promises both.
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
pub use vm::{AfterInitialiser, Config, Halt, KnownClasses, OwnedVm, Replacements, Vm};
