//! A seeded generator of valid programs, on which the JIT must agree with the interpreter.
//!
//! `statements`, `loops` and `expressions` choose a `tree`; `compile`, `assembler` and `dex` turn a
//! batch of those into one DEX file, which `dexlift` runs in one VM for each mode. A failure goes
//! through `shrink`, and `java` prints it.

mod assembler;
mod compile;
mod dex;
mod expressions;
pub mod extremes;
mod java;
mod loops;
mod shrink;
mod statements;
mod support;
mod tree;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use tree::Generated;

use crate::process::{self, Output};
use crate::program::test_folder;
use crate::stats::Stats;

/// A way to run programs that is compared with the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    /// Compile from profiles, entering loops by OSR
    Profiled,
    /// Compile before the first call
    Unprofiled,
    /// Profiled, with --deopt-stress
    Deopt,
    /// Profiled, with --gc-stress
    Gc,
}

impl Mode {
    fn flags(self) -> &'static str {
        match self {
            Mode::Profiled => "--jit-sync --jit-threshold 60",
            Mode::Unprofiled => "--engine jit",
            Mode::Deopt => "--jit-sync --jit-threshold 60 --deopt-stress",
            Mode::Gc => "--jit-sync --jit-threshold 60 --gc-stress",
        }
    }
}

const INTERPRETER: &str = "--engine interp";

/// The counters that [`Checker::check`] returns, in order.
pub const COUNTERS: [&str; 3] = ["methods compiled", "osr entries", "deoptimisations"];

/// The program of a seed, as Java.
pub fn source(seed: u64) -> String {
    java::source(&statements::generate(seed))
}

/// The programs of some seeds, as a DEX file.
pub fn dex(seeds: Range<u64>) -> Vec<u8> {
    assemble(&seeds.map(statements::generate).collect::<Vec<_>>())
}

fn assemble(programs: &[Generated]) -> Vec<u8> {
    dex::write(&programs.iter().map(compile::class).collect::<Vec<_>>())
}

/// Runs generated programs on a `dexlift` binary.
pub struct Checker {
    /// The binary, by an absolute path.
    pub binary: String,
    /// Where the files of a failure are left.
    pub failures: PathBuf,
}

impl Checker {
    /// Runs the programs of these seeds in each mode, and returns the sums of [`COUNTERS`].
    ///
    /// Fails, with the smallest case that it can find, if a mode differs from the interpreter,
    /// crashes, hangs or declines to compile.
    pub fn check(&self, seeds: Range<u64>, modes: &[Mode]) -> Result<[u64; 3]> {
        let programs: Vec<_> = seeds.clone().map(statements::generate).collect();
        let patience = 20.0 + programs.len() as f64;
        let expected = self.run(&programs, INTERPRETER, "sum", patience)?;
        ensure!(
            expected.exit == 0,
            "the interpreter fails on seeds {seeds:?}:\n{}",
            complaints(&expected)
        );
        let mut counts = [0; 3];
        for &mode in modes {
            let actual = self.run(&programs, mode.flags(), "sum", patience)?;
            if !agree(&expected, &actual) {
                bail!("{}", self.explain(&programs, mode, &expected, &actual)?);
            }
            ensure!(
                Stats(&actual.stderr).count("compiled entries")? > 0,
                "no compiled code ran"
            );
            for (count, name) in counts.iter_mut().zip(COUNTERS) {
                *count += Stats(&actual.stderr).count(name)?;
            }
        }
        Ok(counts)
    }

    fn run(&self, programs: &[Generated], flags: &str, form: &str, seconds: f64) -> Result<Output> {
        let file = tempfile::NamedTempFile::new()?;
        fs::write(&file, assemble(programs))?;
        let seconds = if process::runner().is_empty() {
            seconds
        } else {
            seconds * 20.0
        };
        let mut command = process::target_command(&self.binary);
        command.args(["run", "--stats", "--timeout", &seconds.to_string()]);
        command.args(arguments(programs, file.path(), flags, form));
        process::run(&mut command, "", Duration::from_secs_f64(seconds + 30.0))
    }

    /// Finds the program at fault, shrinks it, saves it and describes it.
    fn explain(
        &self,
        programs: &[Generated],
        mode: Mode,
        expected: &Output,
        actual: &Output,
    ) -> Result<String> {
        let fails = |program: &Generated| {
            let run =
                |flags, seconds| self.run(std::slice::from_ref(program), flags, "sum", seconds);
            // Shrinking can make a loop endless; such a program is no use.
            run(INTERPRETER, 0.5).is_ok_and(|expected| {
                expected.exit == 0
                    && !run(mode.flags(), 10.0).is_ok_and(|actual| agree(&expected, &actual))
            })
        };
        let agreed = expected
            .stdout
            .lines()
            .zip(actual.stdout.lines())
            .take_while(|(a, b)| a == b)
            .count();
        let is_declined = |program: &&Generated| {
            Stats(&actual.stderr)
                .values("declined")
                .any(|line| line.starts_with(&format!("L{};", program.class_name())))
        };
        let suspect = programs
            .get(agreed)
            .or_else(|| programs.iter().find(is_declined))
            .filter(|program| fails(program));
        let (culprits, source) = match suspect {
            Some(program) => {
                let small = shrink::shrink(program.clone(), fails);
                (vec![small.clone()], java::source(&small))
            }
            None => (
                programs[..programs.len().min(agreed + 1)].to_vec(),
                "No one program fails alone.\n".to_owned(),
            ),
        };

        let last = culprits.last().context("an empty batch")?;
        let file = self.failures.join(last.class_name()).with_extension("dex");
        fs::create_dir_all(&self.failures)?;
        fs::write(&file, assemble(&culprits))?;
        fs::write(file.with_extension("java"), &source)?;
        let form = if suspect.is_some() { "each" } else { "sum" };
        let [expected, actual] =
            [INTERPRETER, mode.flags()].map(|flags| self.run(&culprits, flags, form, 60.0));
        let (expected, actual) = (expected?, actual?);
        let lines = expected
            .stdout
            .lines()
            .zip(actual.stdout.lines().chain(["(nothing)"]));
        let difference = lines
            .filter(|(a, b)| a != b)
            .map(|(a, b)| format!("interpreter: {a}\ncompiled:    {b}\n"))
            .next();
        Ok(format!(
            "seed {} fails in mode {mode:?}\n{source}{}{}dexlift run {}",
            last.seed,
            difference.unwrap_or_default(),
            complaints(&actual),
            arguments(&culprits, &file, mode.flags(), form).join(" "),
        ))
    }
}

fn arguments(programs: &[Generated], file: &Path, flags: &str, form: &str) -> Vec<String> {
    let files = [file, &test_folder().join("compiler/Generated.dex")]
        .map(|path| path.display().to_string());
    let words = flags.split(' ').chain([
        "--no-jdk", &files[0], &files[1], "--main", "Main", "--", form,
    ]);
    words
        .map(str::to_owned)
        .chain(programs.iter().map(Generated::class_name))
        .collect()
}

fn agree(expected: &Output, actual: &Output) -> bool {
    actual.exit == 0
        && actual.stdout == expected.stdout
        && Stats(&actual.stderr).values("declined").next().is_none()
}

/// The exit status, and what standard error has besides routine statistics.
fn complaints(output: &Output) -> String {
    let is_routine =
        |line: &&str| line.starts_with("dexlift: ") && !line.starts_with("dexlift: declined: ");
    let lines = output
        .stderr
        .lines()
        .filter(|line| output.exit == 2 || !is_routine(line));
    lines
        .take(12)
        .fold(format!("exit status {}\n", output.exit), |text, line| {
            text + line + "\n"
        })
}
