//! `cargo xtask mutants`: plants faults in the compiler, and reports which of them the tests catch.
//!
//! All the faults go into one copy of the tree, each behind a switch, so that it is built only
//! once.

mod judge;
mod plant;

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread;

use anyhow::{Result, ensure};
use judge::{Effort, Judge};
use xtask::faults::{self, Fault};

/// The share of the faults, in percent, that must be caught.
const TARGET: usize = 95;

/// Plants each fault of xtask/faults.txt in the compiler, and runs tests until one fails.
#[derive(clap::Args)]
pub struct Arguments {
    /// Try only the faults whose names contain one of these words
    words: Vec<String>,
    /// How long to run generated programs against a fault that the tests miss
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// Try only the tests of the compiler and a few generated programs, which catch most faults
    #[arg(long, conflicts_with = "seconds")]
    quick: bool,
    /// How many faults to try at once
    #[arg(long, default_value_t = NonZeroUsize::MIN)]
    jobs: NonZeroUsize,
}

impl Arguments {
    fn selects(&self, fault: &Fault) -> bool {
        self.words.is_empty() || self.words.iter().any(|word| fault.name.contains(word))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let all = faults::read()?;
    let chosen: Vec<&Fault> = all
        .iter()
        .filter(|fault| arguments.selects(fault))
        .collect();
    ensure!(!chosen.is_empty(), "no fault has such a name");
    let effort = if arguments.quick {
        Effort::Quick
    } else {
        Effort::Full {
            seconds: arguments.seconds,
        }
    };
    let judge = Judge::new(plant::build(&all)?, effort)?;

    let waiting = Mutex::new(chosen.iter());
    let take = || waiting.lock().expect("no job panics").next().copied();
    let caught = thread::scope(|scope| {
        let start = |_| scope.spawn(|| count_caught(&judge, &take));
        let jobs: Vec<_> = (0..arguments.jobs.get()).map(start).collect();
        let counts = jobs
            .into_iter()
            .map(|job| job.join().expect("no job panics"));
        counts.sum::<Result<usize>>()
    })?;
    println!("{caught} of {} faults are caught", chosen.len());
    ensure!(
        100 * caught >= TARGET * chosen.len(),
        "that is under {TARGET}%"
    );
    Ok(())
}

/// Tries faults until `take` has none left, and prints a line for each.
fn count_caught<'a>(judge: &Judge, take: &impl Fn() -> Option<&'a Fault>) -> Result<usize> {
    let mut caught = 0;
    while let Some(fault) = take() {
        match judge.find_catcher(fault)? {
            Some(catcher) => {
                println!("caught  {:<36} by {catcher}", fault.name);
                caught += 1;
            }
            None => println!("MISSED  {}", fault.name),
        }
    }
    Ok(caught)
}
