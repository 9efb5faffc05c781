//! Java values, and what can be done with arrays, strings and monitors.

pub mod arrays;
mod identity;
pub mod monitor;
mod monitor_table;
pub mod strings;
mod value;

pub(crate) use identity::Hashes;
pub(crate) use monitor_table::{Monitors, Standing};
pub(crate) use strings::Interned;
pub use value::{Basic, JResult, Ref, Thrown, Value};
