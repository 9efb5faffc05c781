//! Finds the `dexlift` that a task runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xtask::root;

/// The absolute path of the given binary, or else of a fresh release build.
pub fn binary(given: Option<&Path>) -> Result<PathBuf> {
    if given.is_none() {
        let status = Command::new(env!("CARGO"))
            .args(["build", "--release"])
            .current_dir(root())
            .status()?;
        ensure!(status.success(), "the release build failed");
    }
    let path = given.map_or_else(|| target_folder().join("release/dexlift"), Path::to_owned);
    path.canonicalize()
        .with_context(|| path.display().to_string())
}

/// Where Cargo builds.
pub fn target_folder() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}
