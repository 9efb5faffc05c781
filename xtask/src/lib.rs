//! What dexlift's developer tasks, tests and benchmarks share.

pub mod expected;
pub mod faults;
pub mod generator;
pub mod process;
pub mod program;
pub mod stats;
pub mod suite;

use std::path::Path;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask is a folder of the workspace")
}
