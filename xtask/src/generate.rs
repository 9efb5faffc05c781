//! `cargo xtask generate`: long runs of the program generator.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use dex_generator::{Dialect, Program};
use xtask::generator::{Checker, Counts, Mode};

use crate::build;

/// The modes that seeds take in turn, each with how many share a VM. The slow modes get few, and
/// every mode comes early, so that a short run has them all. The others get many, because each VM
/// also compiles the driver.
const TURNS: [(Mode, u64); 15] = [
    (Mode::Checked, 800),
    (Mode::Unprofiled, 500),
    (Mode::Gc, 400),
    (Mode::Deopt, 400),
    (Mode::Osr, 200),
    (Mode::Baseline, 1700),
    (Mode::BaselineGc, 300),
    (Mode::Profiled, 700),
    (Mode::CheckedUnprofiled, 500),
    (Mode::Profiled, 3000),
    (Mode::Checked, 1700),
    (Mode::Profiled, 3000),
    (Mode::Unprofiled, 800),
    (Mode::Profiled, 3000),
    (Mode::Profiled, 3000),
];

/// How many programs share a VM, when the modes are given.
const BATCH: u64 = 1000;
const REPORT_EVERY: Duration = Duration::from_secs(30);

/// Compares the JIT with the interpreter on generated programs, and shrinks any that fails.
#[derive(clap::Args)]
pub struct Arguments {
    /// The seed of the first program
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to run [default: 20000, or with --seconds as many as there is time for]
    #[arg(long)]
    count: Option<u64>,
    /// Start no batch after this long
    #[arg(long, value_parser = seconds)]
    seconds: Option<Duration>,
    /// How many batches to run at once
    #[arg(long, default_value_t = NonZeroUsize::MIN)]
    jobs: NonZeroUsize,
    /// Run every program in each of these modes [default: batches take the modes in turn]
    #[arg(long, value_delimiter = ',')]
    modes: Vec<Mode>,
    /// Stop after this many failures
    #[arg(long, default_value_t = NonZeroUsize::MIN)]
    failures: NonZeroUsize,
    /// The most time to spend on shrinking each failure
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    shrink_for: Duration,
    /// Report each failure as it was found
    #[arg(long, conflicts_with = "shrink_for")]
    no_shrink: bool,
    /// How long one program may take before it counts as hung
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    patience: Duration,
    /// The dexlift to test [default: make a release build]
    #[arg(long)]
    binary: Option<PathBuf>,
    /// Run nothing, but write the programs to this folder: as Java, as programs.dex, and as
    /// the standalone.dex that `dexlift generate` would write
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

impl Arguments {
    fn seeds(&self) -> Result<Range<u64>> {
        let end = match (self.count, self.seconds) {
            (Some(count), _) => self.seed.checked_add(count),
            (None, Some(_)) => Some(u64::MAX),
            (None, None) => self.seed.checked_add(20_000),
        };
        Ok(self.seed..end.context("the seeds run past the greatest number of 64 bits")?)
    }
}

/// Some seeds that share a VM, and the modes to run them in.
struct Batch {
    seeds: Range<u64>,
    modes: Vec<Mode>,
}

/// What the jobs share.
struct Progress {
    /// The seeds that no job has taken.
    waiting: Range<u64>,
    counts: Counts,
    failures: usize,
    /// Whether a job has met an error that is not the failure of a program.
    is_broken: bool,
    last_report: Instant,
}

struct Campaign<'a> {
    arguments: &'a Arguments,
    checker: Checker,
    start: Instant,
    progress: Mutex<Progress>,
}

/// The mode whose turn a seed is in, and how many seeds that turn has left.
fn turn_of(seed: u64) -> (Mode, u64) {
    let cycle: u64 = TURNS.iter().map(|(_, count)| count).sum();
    let mut position = seed % cycle;
    for (mode, count) in TURNS {
        if position < count {
            return (mode, count - position);
        }
        position -= count;
    }
    unreachable!("the position is within the cycle")
}

impl Campaign<'_> {
    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().expect("no job has panicked")
    }

    /// How many more failures may be reported.
    fn failures_left(&self) -> usize {
        let most = self.arguments.failures.get();
        most.saturating_sub(self.progress().failures)
    }

    fn next_batch(&self) -> Option<Batch> {
        let limit = self.arguments.seconds.unwrap_or(Duration::MAX);
        if self.start.elapsed() >= limit || self.failures_left() == 0 {
            return None;
        }
        let mut progress = self.progress();
        if progress.waiting.is_empty() || progress.is_broken {
            return None;
        }
        let first = progress.waiting.start;
        let (modes, count) = match &self.arguments.modes[..] {
            [] => {
                let (mode, count) = turn_of(first);
                (vec![mode], count)
            }
            given => (given.to_vec(), BATCH),
        };
        let end = progress.waiting.end.min(first.saturating_add(count));
        progress.waiting.start = end;
        Some(Batch {
            seeds: first..end,
            modes,
        })
    }

    /// Runs batches until there are no more to start.
    fn work(&self) -> Result<()> {
        while let Some(batch) = self.next_batch() {
            for &mode in &batch.modes {
                if let Err(error) = self.check(batch.seeds.clone(), mode) {
                    self.progress().is_broken = true;
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    fn check(&self, seeds: Range<u64>, mode: Mode) -> Result<()> {
        let failures_left = self.failures_left();
        if failures_left == 0 {
            return Ok(());
        }
        let outcome = self.checker.check(seeds, mode, failures_left)?;
        let mut progress = self.progress();
        progress.counts += outcome.counts;
        progress.failures += outcome.failures.len();
        for failure in &outcome.failures {
            println!("{failure}\n");
        }
        if progress.last_report.elapsed() > REPORT_EVERY {
            progress.last_report = Instant::now();
            let agreed = progress.counts.agreed;
            eprintln!(
                "{agreed} programs agree, after {:.0?}",
                self.start.elapsed()
            );
        }
        Ok(())
    }

    fn summarise(&self) {
        let progress = self.progress();
        let counts = progress.counts;
        println!(
            "{} programs agree, in {:.0?}: {} compiled, {} compilations, {} osr entries, \
             {} deoptimisations; the next seed is {}",
            counts.agreed,
            self.start.elapsed(),
            counts.compiled,
            counts.compilations,
            counts.osr_entries,
            counts.deoptimisations,
            progress.waiting.start,
        );
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let seeds = arguments.seeds()?;
    if let Some(folder) = &arguments.write {
        return write(seeds, folder);
    }
    let binary = build::binary(arguments.binary.as_deref())?;
    let checker = Checker {
        binary: binary.display().to_string(),
        failures: build::target_folder().join("generated"),
        patience: arguments.patience,
        shrinking: match arguments.no_shrink {
            true => Duration::ZERO,
            false => arguments.shrink_for,
        },
    };
    let campaign = Campaign {
        arguments,
        checker,
        start: Instant::now(),
        progress: Mutex::new(Progress {
            waiting: seeds,
            counts: Counts::default(),
            failures: 0,
            is_broken: false,
            last_report: Instant::now(),
        }),
    };
    let results: Vec<Result<()>> = thread::scope(|scope| {
        let start_job = |_| scope.spawn(|| campaign.work());
        let jobs: Vec<_> = (0..arguments.jobs.get()).map(start_job).collect();
        let finished = jobs.into_iter().map(|job| job.join());
        finished.map(|it| it.expect("no job panics")).collect()
    });
    campaign.summarise();
    for result in results {
        result?;
    }
    let failures = campaign.progress().failures;
    ensure!(failures == 0, "programs that failed: {failures}");
    Ok(())
}

fn write(seeds: Range<u64>, folder: &Path) -> Result<()> {
    let standalone = dex_generator::standalone(seeds.clone())?;
    let programs = Vec::from_iter(seeds.map(|seed| Program::new(seed, Dialect::Dexlift)));
    fs::create_dir_all(folder)?;
    fs::write(folder.join("programs.dex"), dex_generator::batch(&programs))?;
    fs::write(folder.join("standalone.dex"), standalone)?;
    for program in &programs {
        let path = folder.join(format!("{}.java", program.class_name()));
        fs::write(path, program.java())?;
    }
    Ok(())
}
