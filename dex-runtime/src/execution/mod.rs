//! What the engines run code with: calls, exceptions, compiled code, arithmetic and profiles.

pub mod apparent;
pub mod arithmetic;
pub mod baseline;
pub mod call;
pub mod catch;
pub mod compiled;
pub mod engine;
pub mod profile;
pub mod step;
pub mod throw;
