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

/// The median seconds and the peak megabytes of a command.
#[derive(Clone, Copy)]
struct Cost(f64, f64);

pub fn run(arguments: &Arguments) -> Result<()> {
    let binary = build::binary(arguments.binary.as_deref())?;
    let fetched = Command::new(root().join("scripts/fetch-apks"))
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(fetched.status.success(), "scripts/fetch-apks failed");
    let apk = Path::new(String::from_utf8(fetched.stdout)?.trim()).join(APK);
    let work = tempfile::tempdir()?;
    let calls = work.path().join("calls.jsonl");
    fs::write(&calls, format!("[\"{ARGUMENT}\"]\n").repeat(BATCH_CALLS))?;
    let (one, ten) = copies(&apk, work.path())?;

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
        command(&binary, &["verify"], &one, &[]),
        command(&binary, &["verify"], &ten, &[]),
    ];
    let mut samples = commands.each_ref().map(|_| Vec::new());
    for _ in 0..arguments.rounds.get() {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            samples.push(measure(command).with_context(|| format!("{command:?}"))?);
        }
    }
    let [unzip, call, batch, dexdump, verify, one, ten] = samples.map(|mut samples| {
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples[samples.len() / 2]
    });

    println!("| Measure | dexlift | Against | Ratio | Target |\n|---|--:|--:|--:|---|");
    let row = |name: &str, ours: f64, theirs: f64, unit: &str, target: &str| {
        println!(
            "| {name} | {ours:.0} {unit} | {theirs:.0} {unit} | {:.2} | {target} |",
            ours / theirs
        );
    };
    row(
        "First call, against unzipping the DEX files",
        call.0 * 1e3,
        unzip.0 * 1e3,
        "ms",
        "at most 1.5",
    );
    row(
        "A batch, against a process per call",
        BATCH_CALLS as f64 / batch.0,
        1.0 / call.0,
        "calls/s",
        "at least 50",
    );
    row(
        "`verify`, against `dexdump -d`",
        verify.0 * 1e3,
        dexdump.0 * 1e3,
        "ms",
        "at most 1",
    );
    row(
        "`verify` of ten times the DEX: time",
        ten.0 * 1e3,
        one.0 * 1e3,
        "ms",
        "about 10",
    );
    row(
        "`verify` of ten times the DEX: peak memory",
        ten.1,
        one.1,
        "MB",
        "about 10",
    );
    Ok(())
}

fn measure(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let exit = command.spawn()?.wait4()?;
    ensure!(exit.status.success(), "{}", exit.status);
    Ok(Cost(
        start.elapsed().as_secs_f64(),
        exit.rusage.maxrss as f64 / 1e6,
    ))
}

/// A folder with one renamed copy of the APK's DEX files, and a folder with ten.
fn copies(apk: &Path, work: &Path) -> Result<(PathBuf, PathBuf)> {
    let (original, all) = (work.join("original"), work.join("copies"));
    let status = Command::new("unzip")
        .arg("-q")
        .arg(apk)
        .args(["classes*.dex", "-d"])
        .arg(&original)
        .status();
    ensure!(
        status.context("cannot start unzip")?.success(),
        "unzip failed"
    );
    for copy in 0..COPIES {
        let folder = all.join(copy.to_string());
        fs::create_dir_all(&folder)?;
        for entry in fs::read_dir(&original)? {
            let entry = entry?;
            let mut bytes = fs::read(entry.path())?;
            // The new names sort as the old ones did, so the file's tables stay in order.
            for at in 0..bytes.len() {
                if bytes[at] == b'L'
                    && let Some(package) = PACKAGES
                        .iter()
                        .find(|package| bytes[at..].starts_with(package.as_bytes()))
                {
                    bytes[at + package.len() - 2] = b'p' + copy;
                }
            }
            fs::write(folder.join(entry.file_name()), bytes)?;
        }
    }
    Ok((all.join("0"), all))
}
