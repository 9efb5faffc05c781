//! What the `dexlift` command and the Python package need beyond the public API.
//!
//! None of this is promised to anyone else: it may change in any release. Its interfaces hold only
//! plain data and the public types, so the command never sees the crates beneath.
//!
//! | To | Use |
//! |---|---|
//! | Open files, and start a VM on them | [`Program`], [`Setup`] |
//! | Call or time a method, with arguments as people write them | [`Caller`] |
//! | Run each call of a method that a file makes, or each that decodes a string | [`sites`] |
//! | Check or show code without running it | [`verify`], [`missing`], [`dump`] |
//! | Compare the engines on single methods | [`trials`] |
//! | Call methods with the values of a dynamically typed language | [`bridge`] |
//! | Make programs to compare them on | [`generate()`] |

mod arguments;
pub mod bridge;
mod caller;
pub mod dump;
mod generate;
mod json;
mod literals;
pub mod missing;
mod presentation;
mod program;
mod setup;
pub mod sites;
mod stand_ins;
mod stats;
mod stubs;
mod timing;
mod trace;
pub mod trials;
mod values;
pub mod verify;

pub use arguments::Argument;
pub use caller::{Call, Caller};
pub use dex_format::text::escape;
pub use generate::generate;
pub use json::Json;
pub use program::Program;
pub use setup::{Setup, native_stack_size, with_spare_jdk};
pub use stats::stats;
pub use stubs::{Effect, Setting, Stub};
pub use timing::Timing;

pub use crate::tiering::CompilerSettings;

/// Tells the user of something that does not stop the work, such as a warning.
pub type Notify = fn(&str);
