//! `cargo xtask generate`: long runs of the program generator.

use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use xtask::generator::{self, COUNTERS, Checker, Mode};

use crate::build;

/// How many programs share a VM.
const BATCH: u64 = 200;

/// The modes that batches take in turn. The stress modes are the slowest.
const TURNS: [Mode; 10] = {
    use Mode::*;
    [
        Profiled, Unprofiled, Deopt, Profiled, Unprofiled, Profiled, Gc, Profiled, Unprofiled,
        Profiled,
    ]
};

/// Compares the JIT with the interpreter on generated programs, and shrinks any that fails.
#[derive(clap::Args)]
pub struct Arguments {
    /// The seed of the first program
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to run
    #[arg(long, default_value_t = 2000)]
    count: u64,
    /// Run every program in each of these modes [default: batches of programs take the modes in
    /// turn]
    #[arg(long, value_delimiter = ',')]
    modes: Vec<Mode>,
    /// Stop after this many failures
    #[arg(long, default_value_t = 1)]
    failures: usize,
    /// The dexlift to test [default: make a release build]
    #[arg(long)]
    binary: Option<PathBuf>,
    /// Run nothing, but write the programs to this folder: as Java, and as programs.dex
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let seeds = arguments.seed..arguments.seed + arguments.count;
    if let Some(folder) = &arguments.write {
        fs::create_dir_all(folder)?;
        fs::write(folder.join("programs.dex"), generator::dex(seeds.clone()))?;
        return Ok(seeds.into_iter().try_for_each(|seed| {
            fs::write(
                folder.join(format!("P{seed}.java")),
                generator::source(seed),
            )
        })?);
    }
    let binary = build::binary(arguments.binary.as_deref())?
        .display()
        .to_string();
    let checker = Checker {
        binary,
        failures: build::target_folder().join("generated"),
    };
    let start = Instant::now();
    let (mut passed, mut failed, mut totals) = (0, 0, [0; 3]);
    for first in seeds.clone().step_by(BATCH as usize) {
        let batch = first..seeds.end.min(first + BATCH);
        let turn = [TURNS[(first / BATCH) as usize % TURNS.len()]];
        match checker.check(
            batch.clone(),
            if arguments.modes.is_empty() {
                &turn
            } else {
                &arguments.modes
            },
        ) {
            Ok(counts) => {
                passed += batch.end - batch.start;
                totals
                    .iter_mut()
                    .zip(counts)
                    .for_each(|(total, count)| *total += count);
            }
            Err(error) => {
                println!("{error:#}\n");
                failed += 1;
            }
        }
        if failed >= arguments.failures {
            break;
        }
        if batch.end < seeds.end && (batch.end - seeds.start).is_multiple_of(25 * BATCH) {
            eprintln!("{passed} programs agree, after {:.0?}", start.elapsed());
        }
    }
    let counts: Vec<_> = totals
        .iter()
        .zip(COUNTERS)
        .map(|(total, name)| format!("{total} {name}"))
        .collect();
    println!(
        "{passed} programs agree, in {:.0?}: {}",
        start.elapsed(),
        counts.join(", ")
    );
    ensure!(failed == 0, "{failed} batches failed");
    Ok(())
}
