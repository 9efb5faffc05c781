//! `cargo xtask bench`: runs the same sources on dexlift and on HotSpot, in turn.

mod chart;
mod plan;
mod report;

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use plan::{Case, Timing, Vm};
use wait4::Wait4;
use xtask::expected::Outcome;
use xtask::program::Program;
use xtask::suite;

use crate::build;

/// Compares dexlift with HotSpot, and writes results.md and results.svg.
#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the cases whose names contain one of these, in any letter case: array, sieve,
    /// startup, job, scaling...
    filters: Vec<String>,
    /// One short round in place of three
    #[arg(long)]
    quick: bool,
    /// Use only these forms of HotSpot [default: those that each case has a target against]
    #[arg(long, value_delimiter = ',')]
    against: Vec<Vm>,
    /// The dexlift to measure [default: make a release build]
    #[arg(long)]
    binary: Option<PathBuf>,
    /// Also compare the array workloads with this dexlift, built with --features
    /// dex-jit/unsafe-no-safepoints
    #[arg(long)]
    bare: Option<PathBuf>,
    /// The folder for the table and the chart
    #[arg(long, default_value = "target/bench")]
    out: PathBuf,
}

/// What one process measured.
#[derive(Clone, Copy)]
struct Sample {
    nanos: f64,
    peak_bytes: f64,
}

/// The medians of a case on each VM.
struct Row {
    name: String,
    medians: BTreeMap<Vm, Sample>,
}

struct Bench {
    binary: PathBuf,
    bare: Option<PathBuf>,
    dex: PathBuf,
    classes: PathBuf,
    quick: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let suite = suite::program()?;
    Outcome::recorded(&suite)?;
    let mut cases = plan::cases(&suite::workloads(&suite), arguments.bare.is_some());
    let matches =
        |case: &Case, filter: &String| case.name.to_lowercase().contains(&filter.to_lowercase());
    cases.retain(|case| {
        arguments.filters.is_empty() || arguments.filters.iter().any(|filter| matches(case, filter))
    });
    ensure!(!cases.is_empty(), "no benchmark's name contains that");
    let binary = build::binary(arguments.binary.as_deref())?;
    let bare = arguments.bare.clone();
    let bench = Bench {
        binary,
        bare,
        dex: suite.dex(),
        classes: class_files(&suite)?,
        quick: arguments.quick,
    };

    let mut rows = Vec::new();
    let mut failed = Vec::new();
    for case in &cases {
        match bench.measure(
            case,
            if arguments.against.is_empty() {
                &case.against
            } else {
                &arguments.against
            },
        ) {
            Ok(row) => {
                eprintln!("{}", report::progress(&row));
                rows.push(row);
            }
            Err(error) => {
                eprintln!("{}: {error:#}", case.name);
                failed.push(case.name.as_str());
            }
        }
    }
    let tables = report::markdown(&rows);
    println!("\n{tables}");
    fs::create_dir_all(&arguments.out)?;
    fs::write(arguments.out.join("results.md"), tables)?;
    fs::write(arguments.out.join("results.svg"), chart::svg(&rows))?;
    ensure!(
        failed.is_empty(),
        "these failed, and are not in the tables: {}",
        failed.join(", ")
    );
    Ok(())
}

/// Compiles the suite for HotSpot, unless that has been done.
fn class_files(suite: &Program) -> Result<PathBuf> {
    let folder = build::target_folder()
        .join("bench-classes")
        .join(&suite.fingerprint);
    if !folder.exists() {
        let partial = folder.with_extension("partial");
        let status = Command::new("javac")
            .arg("-d")
            .arg(&partial)
            .args(&suite.sources)
            .status();
        ensure!(
            status.context("cannot start javac")?.success(),
            "javac failed"
        );
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

impl Bench {
    /// Runs a case on each VM in turn, several times over, and checks that all give the same
    /// result.
    fn measure(&self, case: &Case, against: &[Vm]) -> Result<Row> {
        let mut samples: BTreeMap<Vm, Vec<Sample>> = against
            .iter()
            .flat_map(|&vm| [(vm.ours(), Vec::new()), (vm, Vec::new())])
            .collect();
        let rounds = match (case.timing, self.quick) {
            (Timing::Process, true) | (Timing::Steady | Timing::Own, false) => 3,
            (Timing::Process, false) => 7,
            (_, true) => 1,
        };
        let mut first = None;
        for _ in 0..rounds {
            for (&vm, samples) in &mut samples {
                let (result, sample) = self.sample(case, vm).context(vm.name())?;
                let (first_vm, expected) = first.get_or_insert((vm, result.clone()));
                ensure!(
                    result == *expected,
                    "{} gives {expected}, but {} gives {result}",
                    first_vm.name(),
                    vm.name()
                );
                samples.push(sample);
            }
        }
        let summary = |samples: Vec<Sample>| Sample {
            nanos: median(samples.iter().map(|sample| sample.nanos)),
            peak_bytes: median(samples.iter().map(|sample| sample.peak_bytes)),
        };
        Ok(Row {
            name: case.name.clone(),
            medians: samples
                .into_iter()
                .map(|(vm, all)| (vm, summary(all)))
                .collect(),
        })
    }

    fn sample(&self, case: &Case, vm: Vm) -> Result<(String, Sample)> {
        let mut command = self.command(case, vm);
        let start = Instant::now();
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut stdout = String::new();
        child
            .stdout
            .take()
            .context("no pipe")?
            .read_to_string(&mut stdout)?;
        let exit = child.wait4()?;
        let elapsed = start.elapsed();
        ensure!(exit.status.success(), "{}", exit.status);
        let peak_bytes = exit.rusage.maxrss as f64;
        if case.timing == Timing::Process {
            return Ok((
                stdout,
                Sample {
                    nanos: elapsed.as_nanos() as f64,
                    peak_bytes,
                },
            ));
        }
        let field = |name| {
            stdout
                .split_whitespace()
                .find_map(|word| word.strip_prefix(name))
                .context(stdout.clone())
        };
        Ok((
            field("result=")?.to_owned(),
            Sample {
                nanos: field("median_ns=")?.parse()?,
                peak_bytes,
            },
        ))
    }

    fn command(&self, case: &Case, vm: Vm) -> Command {
        let line = match case.timing {
            Timing::Steady => format!("Driver {} {}", case.command, self.milliseconds(case, vm)),
            Timing::Process | Timing::Own => case.command.clone(),
        };
        let mut words = line.split(' ');
        let ours = matches!(vm, Vm::Dexlift | Vm::Interpreter | Vm::Bare);
        let binary = self
            .bare
            .as_ref()
            .filter(|_| vm == Vm::Bare)
            .unwrap_or(&self.binary);
        let mut command = if ours {
            Command::new(binary)
        } else {
            Command::new("java")
        };
        command.args(match vm {
            Vm::Dexlift | Vm::Bare => &["run"][..],
            Vm::Interpreter => &["run", "--engine", "interp"],
            Vm::C2 => &[],
            Vm::C1 => &["-XX:TieredStopAtLevel=1"],
            Vm::Xint => &["-Xint"],
            Vm::Serial => &["-XX:+UseSerialGC"],
        });
        if ours {
            command
                .arg(&self.dex)
                .arg("--main")
                .args(words.next())
                .arg("--");
        } else {
            command.arg("-cp").arg(&self.classes);
        }
        command.args(words);
        command
    }

    /// How long to warm up, and how long to measure. Library code takes every JIT longer, and
    /// HotSpot's heap takes as long to stop growing under code that allocates.
    fn milliseconds(&self, case: &Case, vm: Vm) -> &'static str {
        match (vm, !case.name.starts_with("array."), self.quick) {
            (Vm::Interpreter | Vm::Xint, ..) => "0 150",
            (_, true, false) => "1500 300",
            (_, true, true) => "700 150",
            (_, false, false) => "500 200",
            (_, false, true) => "350 120",
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
