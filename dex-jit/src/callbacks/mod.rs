//! The Rust functions that compiled code calls.
//!
//! These may collect or throw. They are reached through `transitions`, at a safepoint, so that the
//! frames of their callers can be walked:
//!
//! - [`slow_paths`]: the rare cases of allocation, locks, polls and failed checks
//! - [`deopt`]: giving a frame back to the interpreter
//!
//! These do neither, and are called as plain C functions:
//!
//! - [`direct`]: natives, copies of arrays, and operations that have no instruction
//! - [`long_loops`]: filling, copying, comparing, searching and hashing many elements
//! - [`rows`]: the tests of the rows that a nest of loops is about to use
//! - [`checked`], [`audit`]: the tests of the checked mode

pub mod audit;
pub mod checked;
pub mod deopt;
pub mod direct;
pub mod long_loops;
pub mod rows;
pub mod slow_paths;
