//! Writes each short static method of some DEX files as a file of its own, for `scripts/fuzz`.
//!
//! The arguments are the descriptor to give each file's class, a folder, and the DEX files.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

/// The time that a method takes to compile grows with its length.
const MOST_UNITS: usize = 64;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [class, folder, files @ ..] = &arguments[..] else {
        return Err("usage: excerpts DESCRIPTOR FOLDER FILE...".into());
    };
    let mut excerpts = Vec::new();
    for file in files {
        let bytes = fs::read(file).map_err(|error| format!("{file}: {error}"))?;
        let found = dex_generator::excerpts::static_methods(&bytes, class, MOST_UNITS);
        excerpts.extend(found.map_err(|error| format!("{file}: {error}"))?);
    }
    for (number, excerpt) in excerpts.iter().enumerate() {
        fs::write(Path::new(folder).join(format!("{number}.dex")), excerpt)?;
    }
    Ok(())
}
