//! `cargo xtask bench-calls`: what it costs to open a real APK, call into it, and verify it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;
use xtask::root;

use crate::build;

/// The APK with 14 MB of DEX.
const APK: &str = "appium-uiautomator2-server-v10.6.6.apk";
/// A Gson method there, and its argument.
const METHOD: &str = "com.google.gson.JsonParser.parseString";
const ARGUMENT: &str = "{a: [1, 2.5, 'x']}";
const BATCH_CALLS: usize = 20_000;
/// The packages that hold most of the APK's classes. In each copy of it, their last letter is
/// changed.
const PACKAGES: [&str; 5] = ["Lcom/", "Lio/", "Lorg/", "Lnet/", "Lkotlinx/"];
const COPIES: u8 = 10;

/// Measures calls into an Appium APK against unzip, and its verification against dexdump.
#[derive(clap::Args)]
pub struct Arguments {
    /// The dexlift to measure [default: make a release build]
    #[arg(long)]
    binary: Option<PathBuf>,
    /// How often each command runs; the median counts
    #[arg(long, default_value = "7")]
    rounds: std::num::NonZeroUsize,
}

/// What one run of a command took.
#[derive(Clone, Copy)]
pub struct RunCost {
    pub seconds: f64,
    pub peak_megabytes: f64,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let binary = build::binary(arguments.binary.as_deref())?;
    let apk = appium_apk()?;
    let work = tempfile::tempdir()?;
    let calls = work.path().join("calls.jsonl");
    fs::write(&calls, format!("[\"{ARGUMENT}\"]\n").repeat(BATCH_CALLS))?;
    let ten_copies = copies(&apk, work.path())?;
    let one_copy = ten_copies.join("0");

    let command = |program: &Path, before: &[&str], file: &Path, after: &[&str]| {
        let mut command = Command::new(program);
        command
            .args(before)
            .arg(file)
            .args(after)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command
    };
    let mut commands = [
        command(Path::new("unzip"), &["-p"], &apk, &["classes*.dex"]),
        command(&binary, &["call"], &apk, &[METHOD, ARGUMENT]),
        command(
            &binary,
            &["call"],
            &apk,
            &[METHOD, "--batch", &calls.to_string_lossy()],
        ),
        command(Path::new("dexdump"), &["-d"], &apk, &[]),
        command(&binary, &["verify"], &apk, &[]),
        command(&binary, &["verify"], &one_copy, &[]),
        command(&binary, &["verify"], &ten_copies, &[]),
    ];
    let mut samples = commands.each_ref().map(|_| Vec::new());
    for _ in 0..arguments.rounds.get() {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            samples.push(measure(command).with_context(|| format!("{command:?}"))?);
        }
    }
    let [unzip, call, batch, dexdump, verify, one, ten] = samples.map(median);

    println!("| Measure | dexlift | Against | Ratio | Target |\n|---|--:|--:|--:|---|");
    let row = |name: &str, ours: f64, theirs: f64, unit: &str, target: &str| {
        println!(
            "| {name} | {ours:.0} {unit} | {theirs:.0} {unit} | {:.2} | {target} |",
            ours / theirs
        );
    };
    row(
        "First call, against unzipping the DEX files",
        call.seconds * 1e3,
        unzip.seconds * 1e3,
        "ms",
        "at most 1.5",
    );
    row(
        "A batch, against a process per call",
        BATCH_CALLS as f64 / batch.seconds,
        1.0 / call.seconds,
        "calls/s",
        "at least 50",
    );
    row(
        "`verify`, against `dexdump -d`",
        verify.seconds * 1e3,
        dexdump.seconds * 1e3,
        "ms",
        "at most 1",
    );
    row(
        "`verify` of ten times the DEX: time",
        ten.seconds * 1e3,
        one.seconds * 1e3,
        "ms",
        "about 10",
    );
    row(
        "`verify` of ten times the DEX: peak memory",
        ten.peak_megabytes,
        one.peak_megabytes,
        "MB",
        "about 10",
    );
    Ok(())
}

pub fn appium_apk() -> Result<PathBuf> {
    let fetched = Command::new(root().join("scripts/fetch-apks"))
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(fetched.status.success(), "scripts/fetch-apks failed");
    Ok(Path::new(String::from_utf8(fetched.stdout)?.trim()).join(APK))
}

/// The run of median length.
pub fn median(mut runs: Vec<RunCost>) -> RunCost {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs[runs.len() / 2]
}

pub fn measure(command: &mut Command) -> Result<RunCost> {
    let start = Instant::now();
    let exit = command.spawn()?.wait4()?;
    ensure!(exit.status.success(), "{}", exit.status);
    Ok(RunCost {
        seconds: start.elapsed().as_secs_f64(),
        peak_megabytes: exit.rusage.maxrss as f64 / 1e6,
    })
}

/// A folder of renamed copies of the APK's DEX files, each in a subfolder numbered from 0.
fn copies(apk: &Path, work: &Path) -> Result<PathBuf> {
    let original = work.join("original");
    let all = work.join("copies");
    let status = Command::new("unzip")
        .arg("-q")
        .arg(apk)
        .args(["classes*.dex", "-d"])
        .arg(&original)
        .status()
        .context("cannot start unzip")?;
    ensure!(status.success(), "unzip failed");
    for copy in 0..COPIES {
        let folder = all.join(copy.to_string());
        fs::create_dir_all(&folder)?;
        for entry in fs::read_dir(&original)? {
            let entry = entry?;
            let mut bytes = fs::read(entry.path())?;
            rename_packages(&mut bytes, b'p' + copy);
            fs::write(folder.join(entry.file_name()), bytes)?;
        }
    }
    Ok(all)
}

/// Gives each of [`PACKAGES`] this last letter. The new names sort as the old ones did, so the
/// file's tables stay in order.
fn rename_packages(bytes: &mut [u8], letter: u8) {
    for at in 0..bytes.len() {
        if bytes[at] != b'L' {
            continue;
        }
        let starts_here = |package: &&str| bytes[at..].starts_with(package.as_bytes());
        if let Some(package) = PACKAGES.into_iter().find(starts_here) {
            bytes[at + package.len() - 2] = letter;
        }
    }
}
