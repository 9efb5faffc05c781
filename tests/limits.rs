//! Each stated limit: input within it runs, and input far past it is refused by name, under caps on
//! memory and processor time.

#[path = "../dex-format/tests/format/support.rs"]
mod support;

use std::process::Command;
use std::time::Duration;

use support::{ClaimedEntry, OPCODES, deflated, nested_values, stored, zip};
use xtask::generator::extremes::{deep_hierarchy, many_branches};
use xtask::process::{self, Output};

const CALLS: &[u8] = include_bytes!("samples/calls.dex");
const MEGABYTES: u64 = 512;
const SECONDS: u64 = 20;

/// Runs `dexlift SUBCOMMAND FILE REST...`. Past a cap the kernel ends the process or fails its
/// allocation.
fn capped(megabytes: u64, subcommand: &str, file: &[u8], rest: &[&str]) -> Output {
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, file).unwrap();
    let mut command = Command::new("prlimit");
    command.args([
        format!("--data={}", megabytes << 20),
        format!("--cpu={SECONDS}"),
    ]);
    command
        .args([env!("CARGO_BIN_EXE_dexlift"), subcommand])
        .arg(input.path())
        .args(rest);
    process::run(&mut command, "", Duration::from_secs(600)).unwrap()
}

fn run(file: &[u8]) -> Output {
    let options = ["--no-jdk", "--max-heap", "16m", "--main", "Main"];
    capped(MEGABYTES, "run", file, &options)
}

fn dump(file: &[u8]) -> Output {
    capped(MEGABYTES, "dump", file, &[])
}

#[track_caller]
fn succeeds(output: Output) {
    assert_eq!(output.exit, 0, "{}", output.stderr);
}

#[track_caller]
fn names(output: Output, limit: &str) {
    let is_named = output.stderr.contains(limit) || output.stdout.contains(limit);
    assert!(
        matches!(output.exit, 1 | 2) && is_named,
        "{} {}",
        output.exit,
        output.stderr
    );
}

#[test]
fn unpacked_size() {
    succeeds(dump(&zip(&[deflated("classes.dex", OPCODES)])));
    // A flushed block of zeros can be repeated, so these entries really do unpack to 600 MB each.
    let mut block = Vec::with_capacity(1 << 16);
    let mut compressor = flate2::Compress::new(flate2::Compression::default(), false);
    compressor
        .compress_vec(&vec![0; 1 << 20], &mut block, flate2::FlushCompress::Full)
        .unwrap();
    let data = [block.repeat(600), vec![3, 0]].concat();
    let huge = |name| ClaimedEntry {
        data: data.clone(),
        size: 600 << 20,
        ..deflated(name, b"")
    };
    let bomb = zip(&[huge("classes.dex"), huge("classes2.dex")]);
    names(dump(&bomb), "limit of 1073741824 bytes for unpacked size");
}

#[test]
fn nested_archives() {
    let nested = |levels| {
        let mut archive = zip(&[deflated("classes.dex", OPCODES)]);
        for _ in 1..levels {
            archive = zip(&[stored("base.apk", &archive)]);
        }
        archive
    };
    succeeds(dump(&nested(4)));
    names(dump(&nested(2000)), "limit of 4 levels");
}

#[test]
fn nested_annotation_values() {
    // `dump` shows the refusal in the annotation's place, and goes on.
    for (depth, is_refused) in [(64, false), (1_000_000, true)] {
        let output = dump(&nested_values(depth));
        assert_eq!(output.stdout.contains("limit of 64 levels"), is_refused);
        succeeds(output);
    }
}

#[test]
fn depth_of_a_hierarchy() {
    succeeds(run(&deep_hierarchy(250)));
    let deep = deep_hierarchy(20_000);
    names(run(&deep), "deeper than the limit of 256");
    let verified = capped(MEGABYTES, "verify", &deep, &["--no-jdk"]);
    names(verified, "deeper than the limit of 256");
}

#[test]
fn verifier_work() {
    succeeds(run(&many_branches(50_000, 256)));
    let huge = many_branches(50_000, u16::MAX);
    names(run(&huge), "limit on verifier work");
}

#[test]
fn threads() {
    // The cap counts the address space of each thread's stacks, most of which is never touched.
    let options = [
        "--no-jdk",
        "--max-heap",
        "64m",
        "--stack",
        "64k",
        "--main",
        "t.Main",
        "--",
        "threads",
    ];
    let output = capped(20 * MEGABYTES, "run", CALLS, &options);
    assert!(
        output.stderr.contains("java.lang.OutOfMemoryError"),
        "{}",
        output.stderr
    );
    names(output, "limit of 10000 threads");
}
