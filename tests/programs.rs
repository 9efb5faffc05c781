//! Runs every program in tests/programs in every mode, and compares what it does with its
//! `.expected` file.

use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use libtest_mimic::{Arguments, Trial};
use xtask::expected::Outcome;
use xtask::process;
use xtask::program::{Program, test_programs};
use xtask::stats::Stats;

/// A way to run a program.
struct Mode {
    name: &'static str,
    flags: &'static str,
}

const MODES: [Mode; 10] = [
    Mode {
        name: "interp",
        flags: "--engine interp",
    },
    Mode {
        name: "baseline",
        flags: "--engine baseline --jit-threshold 2",
    },
    Mode {
        name: "tiered",
        flags: "--engine tiered",
    },
    Mode {
        name: "jit",
        flags: "--engine jit",
    },
    Mode {
        name: "eager",
        flags: "--engine tiered --jit-sync --jit-threshold 50",
    },
    Mode {
        name: "deopt",
        flags: "--engine tiered --jit-sync --jit-threshold 50 --deopt-stress",
    },
    Mode {
        name: "checked",
        flags: "--engine tiered --jit-sync --jit-threshold 50 --jit-checked",
    },
    Mode {
        name: "interp-gc",
        flags: "--engine interp --gc-stress",
    },
    Mode {
        name: "baseline-gc",
        flags: "--engine baseline --jit-threshold 2 --gc-stress",
    },
    Mode {
        name: "jit-gc",
        flags: "--engine jit --jit-sync --gc-stress",
    },
];

/// How the lines of `--stats` start that only list methods.
const LISTS: [&str; 3] = [
    "dexlift: baseline: ",
    "dexlift: compiled: ",
    "dexlift: inlined: ",
];

fn main() -> Result<ExitCode> {
    let mut trials = Vec::new();
    for program in test_programs()?.into_iter().map(Arc::new) {
        for (name, _) in &program.options.skip {
            ensure!(
                MODES.iter().any(|mode| mode.name == name),
                "{}: there is no mode `{name}`",
                program.name
            );
        }
        for mode in &MODES {
            trials.push(trial(Arc::clone(&program), mode));
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn trial(program: Arc<Program>, mode: &'static Mode) -> Trial {
    let mut name = format!("{}::{}", mode.name, program.name);
    // What is too slow with a collection at each allocation is so under every engine.
    let is_like_interp_gc = |skipped: &str| mode.name == "baseline-gc" && skipped == "interp-gc";
    let mut skips = program.options.skip.iter();
    let skip = skips.find(|(skipped, _)| skipped == mode.name || is_like_interp_gc(skipped));
    if let Some((_, reason)) = skip {
        name += &format!(" ({reason})");
    }
    let is_skipped = skip.is_some();
    let run = move || check(&program, mode).map_err(|error| format!("{error:#}").into());
    Trial::test(name, run).with_ignored_flag(is_skipped)
}

fn command(program: &Program, mode: &Mode) -> Command {
    let options = &program.options;
    let mut command = process::target_command(env!("CARGO_BIN_EXE_dexlift"));
    command.args(["run", "--stats"]);
    command.args(mode.flags.split(' '));
    command.args(program.expand(&options.flags));
    if !options.needs_jdk {
        command.arg("--no-jdk");
    }
    command.arg(program.dex());
    command.args(["--main", program.main_class(), "--"]);
    command.args(program.expand(&options.args));
    command
}

fn check(program: &Program, mode: &Mode) -> Result<()> {
    let expected = Outcome::recorded(program)?;
    let options = &program.options;
    let mut command = command(program, mode);
    let is_emulated = !process::runner().is_empty();
    let limit = Duration::from_secs(if is_emulated { 900 } else { 120 });
    let output = process::run(&mut command, &options.stdin, limit)?;

    let compare = || {
        let actual = Outcome::of(&output);
        ensure!(actual == expected, "{}", difference(&expected, &actual));
        for text in &options.stderr {
            ensure!(
                output.stderr.contains(text),
                "standard error lacks `{text}`"
            );
        }
        check_stats(program, mode, Stats(&output.stderr), expected.exit == 0)
    };
    compare().map_err(|error| {
        let lines = output.stderr.lines();
        let telling = lines.filter(|line| !LISTS.iter().any(|list| line.starts_with(list)));
        let stderr = first_lines(telling);
        let command = format!("{command:?}").replace('"', "");
        anyhow::anyhow!("{error:#}\n{command}\n{stderr}")
    })
}

/// Checks that the mode did what it is there for. A program that fails may do so before any of its
/// code runs.
fn check_stats(program: &Program, mode: &Mode, stats: Stats, succeeds: bool) -> Result<()> {
    let options = &program.options;
    if mode.name.starts_with("interp") {
        ensure!(
            stats.values("compiled").next().is_none(),
            "the interpreter compiled a method"
        );
    }
    if mode.name.starts_with("baseline") {
        ensure!(
            stats.count("compilations")? == 0,
            "the optimiser compiled a method"
        );
        ensure!(
            !succeeds
                || (stats.count("baseline methods")? > 0 && stats.count("compiled entries")? > 0),
            "no baseline code ran"
        );
    }
    if mode.name.starts_with("jit") && succeeds {
        ensure!(
            stats.count("methods compiled")? > 0 && stats.count("compiled entries")? > 0,
            "no compiled code ran"
        );
    }
    if mode.name.ends_with("gc") && succeeds {
        ensure!(
            stats.count("young collections")? + stats.count("full collections")? > 0,
            "nothing was collected"
        );
    }
    if mode.name == "eager" {
        for name in &options.compiled {
            let mut methods = stats.values("compiled").chain(stats.values("inlined"));
            ensure!(
                methods.any(|method| method.contains(name)),
                "`{name}` was not compiled"
            );
        }
        for name in &options.counts {
            ensure!(stats.count(name)? > 0, "there were no {name}");
        }
    }
    for declined in stats
        .values("declined")
        .chain(stats.values("baseline declined"))
    {
        ensure!(
            options.declined.iter().any(|name| declined.contains(name)),
            "the JIT declined {declined}"
        );
    }
    Ok(())
}

/// The first lines in which two outcomes differ.
fn difference(expected: &Outcome, actual: &Outcome) -> String {
    let expected = expected.to_string();
    let actual = actual.to_string();
    let diff = similar::TextDiff::from_lines(&expected, &actual);
    let diff = diff
        .unified_diff()
        .context_radius(1)
        .header("expected", "actual")
        .to_string();
    first_lines(diff.lines())
}

fn first_lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.take(40).collect::<Vec<_>>().join("\n")
}
