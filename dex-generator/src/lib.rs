//! A seeded generator of valid programs, on which any two Dalvik engines must agree.
//!
//! `choose` turns a seed into a `tree`. `compile` makes a class of that, and `dex` writes a file of
//! such classes together with those of `support/`, which make the inputs and print the checksums.
//! A program that shows a fault goes through `shrink`, and `java` prints it.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod choose;
mod compile;
mod dex;
pub mod excerpts;
pub mod extremes;
mod file;
mod java;
mod library;
mod names;
mod program;
mod shrink;
mod tree;
mod uses;

use std::ops::Range;

pub use file::batch;
pub use program::{Dialect, Program};
pub use shrink::shrink;

/// The most programs in one file. DEX can name 65,536 methods, and a program has up to five.
pub const MOST_PROGRAMS: u64 = 12_000;

/// Why a file cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// More than [`MOST_PROGRAMS`] were asked for.
    #[error(
        "{count} programs are too many for one DEX file, which can name only 65536 methods: \
         the limit is {MOST_PROGRAMS} programs"
    )]
    TooManyPrograms {
        /// How many were asked for.
        count: u64,
    },
}

/// A DEX file that runs on any Dalvik VM, with no other. Its class `Main` prints a line for each
/// seed: the seed, and a checksum of all that its program returned, threw and wrote.
///
/// The programs are of [`Dialect::Portable`].
///
/// # Errors
///
/// If there are more than [`MOST_PROGRAMS`] seeds.
pub fn standalone(seeds: Range<u64>) -> Result<Vec<u8>, Error> {
    let count = seeds.end.saturating_sub(seeds.start);
    if count > MOST_PROGRAMS {
        return Err(Error::TooManyPrograms { count });
    }
    let first_seed = seeds.start;
    let programs = seeds.map(|seed| Program::new(seed, Dialect::Portable));
    Ok(file::with_main(first_seed, &Vec::from_iter(programs)))
}
