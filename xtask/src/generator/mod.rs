//! Runs the programs of `dex-generator` on a `dexlift` binary, whose JIT must agree with its
//! interpreter.
//!
//! A batch of programs is one DEX file, and shares one VM in each engine. `run` starts those, and
//! `failure` shrinks and describes a program on which they disagree.

mod failure;
mod mode;
mod run;

use std::ops::{AddAssign, Range};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
pub use dex_generator::extremes;
use dex_generator::{Dialect, Program};
pub use failure::Failure;
use failure::Fault;
pub use mode::Mode;
use run::{Engine, File, Form, Run};

use crate::stats::Stats;

/// Runs generated programs on a `dexlift` binary.
pub struct Checker {
    /// The binary, by an absolute path.
    pub binary: String,
    /// Where the files of a failure are left.
    pub failures: PathBuf,
    /// How long a VM may print nothing before it counts as hung.
    pub patience: Duration,
    /// How long to spend on shrinking each failing program.
    pub shrinking: Duration,
}

/// How much was done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Programs on which the engines agreed.
    pub agreed: u64,
    /// Programs that were compiled, in VMs that ran to their end.
    pub compiled: u64,
    /// Compilations of any method or loop, in those VMs.
    pub compilations: u64,
    /// Entries to compiled loops, in those VMs.
    pub osr_entries: u64,
    /// Exits to the interpreter, in those VMs.
    pub deoptimisations: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        self.agreed += other.agreed;
        self.compiled += other.compiled;
        self.compilations += other.compilations;
        self.osr_entries += other.osr_entries;
        self.deoptimisations += other.deoptimisations;
    }
}

impl Counts {
    fn of(stats: Stats, mode: Mode) -> Result<Counts> {
        ensure!(stats.count("compiled entries")? > 0, "no compiled code ran");
        let compiled = stats.values(mode.listed_as());
        let is_program = |method: &&str| method.ends_with(";->run(LInput;)J");
        Ok(Counts {
            agreed: 0,
            compiled: compiled.filter(is_program).count() as u64,
            compilations: stats.count("compilations")?,
            osr_entries: stats.count("osr entries")?,
            deoptimisations: stats.count("deoptimisations")?,
        })
    }
}

/// What came of a batch.
#[derive(Default)]
pub struct Outcome {
    /// How much was done.
    pub counts: Counts,
    /// The programs that differed from the interpreter, crashed, hung or were not compiled.
    pub failures: Vec<Failure>,
}

impl Checker {
    /// Runs the programs of these seeds. After a crash or a hang it goes on in a new VM, until it
    /// has found `most_failures`.
    ///
    /// # Errors
    ///
    /// If the binary cannot be run, or does not report what it has compiled.
    pub fn check(&self, seeds: Range<u64>, mode: Mode, most_failures: usize) -> Result<Outcome> {
        let generate = |seed| Program::new(seed, Dialect::Dexlift);
        let programs: Vec<Program> = seeds.clone().map(generate).collect();
        let file = File::new(self, &programs, mode)?;
        let reference = file.run(&programs, Engine::Interpreter, Form::Sum)?;
        let expected = reference.lines();
        if let Some(stuck) = programs.get(expected.len()) {
            let failure = self.describe_interpreter(stuck, mode, &reference)?;
            return self.check_around(seeds, stuck.seed(), failure, mode, most_failures);
        }
        ensure!(
            reference.has_succeeded(),
            "the interpreter fails at the end of seeds {seeds:?}:\n{}",
            reference.complaints(),
        );

        let mut outcome = Outcome::default();
        let mut done = 0;
        while done < programs.len() && outcome.failures.len() < most_failures {
            let rest = &programs[done..];
            let run = file.run(rest, Engine::Compiler, Form::Sum)?;
            if run.has_succeeded() {
                outcome.counts += Counts::of(Stats(&run.stderr), mode)?;
            }
            let faults = faults(rest, &expected[done..], &run);
            let tried = rest.len().min(run.lines().len() + 1);
            outcome.counts.agreed += tried.saturating_sub(faults.len()) as u64;
            done += tried;

            let room = most_failures - outcome.failures.len();
            for (position, fault) in faults.into_iter().take(room) {
                let failure = self.explain(&rest[..tried], position, fault, mode, &run)?;
                outcome.failures.push(failure);
            }
        }
        Ok(outcome)
    }

    /// Checks the other seeds of a batch, one of which has failed in the interpreter.
    fn check_around(
        &self,
        seeds: Range<u64>,
        stuck: u64,
        failure: Failure,
        mode: Mode,
        most_failures: usize,
    ) -> Result<Outcome> {
        let mut outcome = Outcome::default();
        outcome.failures.push(failure);
        for part in [seeds.start..stuck, stuck + 1..seeds.end] {
            let room = most_failures.saturating_sub(outcome.failures.len());
            if room > 0 && !part.is_empty() {
                let other = self.check(part, mode, room)?;
                outcome.counts += other.counts;
                outcome.failures.extend(other.failures);
            }
        }
        Ok(outcome)
    }
}

/// What went wrong in a run, each with the position of its program, if that can be told.
fn faults(programs: &[Program], expected: &[&str], run: &Run) -> Vec<(Option<usize>, Fault)> {
    let mut faults = Vec::new();
    let lines = run.lines();
    for (position, (actual, expected)) in lines.iter().zip(expected).enumerate() {
        if actual != expected {
            faults.push((Some(position), Fault::Difference));
        }
    }
    let stats = Stats(&run.stderr);
    for method in stats
        .values("declined")
        .chain(stats.values("baseline declined"))
    {
        let class = method.trim_start_matches('L').split(';').next();
        let declares = |program: &Program| Some(program.class_name()) == class;
        faults.push((programs.iter().position(declares), Fault::Declined));
    }
    let unfinished = Some(lines.len()).filter(|&position| position < programs.len());
    match run.exit {
        None => faults.push((unfinished, Fault::Hang)),
        Some(0) if unfinished.is_none() => {}
        Some(_) => faults.push((unfinished, Fault::Crash)),
    }
    faults
}
