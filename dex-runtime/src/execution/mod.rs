//! What both engines run code with: calls, frames, exceptions, arithmetic and profiles.

pub mod apparent;
pub mod arithmetic;
mod call;
mod catch;
pub mod compiled;
pub mod engine;
mod faults;
pub mod profile;
pub mod stack;
mod throw;
