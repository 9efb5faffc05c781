//! A Dalvik virtual machine: it runs Android's DEX bytecode on Linux, with an interpreter and a
//! Cranelift JIT.
//!
//! Build a [`Vm`], load DEX files or APKs into it, and call their methods with Rust values:
//!
//! ```
//! use std::time::Duration;
//! use dexlift::{Error, Value, Vm};
//!
//! let mut vm = Vm::builder()
//!     .max_heap(64 << 20)
//!     .timeout(Duration::from_secs(30))
//!     .build()?;
//! vm.load("examples/decoder.dex")?;
//!
//! let secret: &[u8] = &[0x42, 0x4f, 0x46, 0x46, 0x45];
//! let text = vm.call("demo.Decoder.xor", &[secret.into(), 0x2a.into()])?;
//! assert_eq!(text.as_str(), Some("hello"));
//!
//! let outcome = vm.call("demo.Decoder.xor", &[Value::Null, 0.into()]);
//! let Err(Error::Exception(thrown)) = outcome else { panic!() };
//! assert_eq!(thrown.class(), "java.lang.NullPointerException");
//! # Ok::<(), Error>(())
//! ```
//!
//! The code that runs has no files, environment, network or processes unless the [`Builder`] grants
//! them. A process may hold many VMs; dropping one stops its threads and returns its memory.
//!
//! The default feature, `cli`, builds the `dexlift` command. A program that only embeds the VM can
//! leave it out with `default-features = false`.

// Some of the private helpers have no user but `tools`.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod builder;
mod error;
mod exception;
mod hooks;
mod interrupt;
mod invocation;
mod launch;
mod lookup;
mod marshal;
mod names;
mod objects;
mod settings;
mod source;
pub mod strings;
mod suggestions;
mod supplements;
mod tiering;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod tools;
mod value;
mod vm;

pub use builder::{Builder, Engine};
pub use error::{Error, Result};
pub use exception::Exception;
pub use interrupt::Interrupter;
pub use value::{Object, Value};
pub use vm::Vm;
