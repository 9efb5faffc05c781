//! Random programs for testing a Dalvik VM.

use std::ops::Range;

use crate::{Error, Result};

/// A DEX file whose class `Main` runs the program of each seed, and prints a line for each.
pub fn generate(seeds: Range<u64>) -> Result<Vec<u8>> {
    dex_generator::standalone(seeds).map_err(|error| Error::Argument(error.to_string()))
}
