//! A quick run of the program generator. `cargo xtask generate` makes long ones.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use xtask::generator::{Checker, Counts, Mode};
use xtask::process::{self, Output};

const BINARY: &str = env!("CARGO_BIN_EXE_dexlift");

fn check(seeds: Range<u64>, mode: Mode) -> Counts {
    let checker = Checker {
        binary: BINARY.to_owned(),
        failures: Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated"),
        patience: Duration::from_secs(60),
        shrinking: Duration::from_secs(20),
    };
    let outcome = checker.check(seeds.clone(), mode, 1).unwrap();
    if let Some(failure) = outcome.failures.first() {
        panic!("{failure}");
    }
    let counts = outcome.counts;
    assert_eq!(counts.agreed, seeds.end - seeds.start);
    assert!(counts.compiled > counts.agreed * 3 / 4, "{counts:?}");
    counts
}

/// Runs `dexlift` on a DEX file, which must succeed.
fn dexlift(command: &str, dex: &[u8], options: &str) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dex).unwrap();
    let mut dexlift = process::target_command(BINARY);
    dexlift.args([command, "--no-jdk"]).arg(file.path());
    dexlift.args(options.split_whitespace());
    let output = process::run(&mut dexlift, "", Duration::from_secs(600)).unwrap();
    assert_eq!(output.exit, 0, "{output:?}");
    output
}

#[test]
fn profiled_code_agrees_with_the_interpreter() {
    let counts = check(0..400, Mode::Profiled);
    assert!(counts.deoptimisations > 100, "{counts:?}");
}

#[test]
fn unprofiled_code_agrees_with_the_interpreter() {
    check(400..600, Mode::Unprofiled);
}

#[test]
fn what_the_optimiser_proves_is_true() {
    check(600..900, Mode::Checked);
    check(900..1050, Mode::CheckedUnprofiled);
}

#[test]
fn loops_can_be_entered_in_the_middle() {
    let counts = check(1050..1150, Mode::Osr);
    assert!(counts.osr_entries > 30, "{counts:?}");
}

#[test]
fn guards_can_fail_anywhere() {
    let counts = check(1150..1300, Mode::Deopt);
    assert!(counts.deoptimisations > 500, "{counts:?}");
}

#[test]
fn objects_can_move_anywhere() {
    check(1300..1450, Mode::Gc);
}

#[test]
fn baseline_code_agrees_with_the_interpreter() {
    check(1450..1850, Mode::Baseline);
    check(1850..1950, Mode::BaselineGc);
}

#[test]
fn a_standalone_file_prints_a_line_for_each_seed() {
    let seeds = u64::MAX - 60..u64::MAX;
    let dex = dex_generator::standalone(seeds.clone()).unwrap();
    let interpreted = dexlift("run", &dex, "--engine interp");
    let compiled = dexlift("run", &dex, "--jit-sync");
    assert_eq!(interpreted.stderr, "");
    assert_eq!(interpreted.stdout, compiled.stdout);

    let seed_of = |line: &str| line.split(':').next().unwrap().parse::<u64>().unwrap();
    assert!(interpreted.stdout.lines().map(seed_of).eq(seeds));
}

#[test]
fn a_standalone_file_needs_no_other() {
    let dex = dex_generator::standalone(0..2000).unwrap();
    let report = dexlift("verify", &dex, "--missing --json").stdout;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["rejected"], serde_json::json!([]));
    for kind in ["classes", "methods", "fields"] {
        assert_eq!(report["missing"][kind], serde_json::json!([]), "{kind}");
    }
}
