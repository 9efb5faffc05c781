//! Finds the `dexlift` that a task runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xtask::root;

/// The absolute path of the given binary, or else of a fresh release build.
pub fn binary(given: Option<&Path>) -> Result<PathBuf> {
    let path = match given {
        Some(path) => path.to_owned(),
        None => build_release()?,
    };
    path.canonicalize()
        .with_context(|| path.display().to_string())
}

fn build_release() -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .args(["build", "--release"])
        .current_dir(root())
        .status()?;
    ensure!(status.success(), "the release build failed");
    Ok(target_folder().join("release/dexlift"))
}

/// Where Cargo builds.
pub fn target_folder() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}
