//! `cargo xtask bench-strings`: what `dexlift strings` costs on an APK that hides nothing, and how
//! it grows with the number of sites.

use std::fmt::Write;
use std::fs::{self, File};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use xtask::root;

use crate::build;
use crate::calls::{RunCost, appium_apk, measure, median};

const FEW_SITES: usize = 5_000;
const SITES_PER_METHOD: usize = 5;
const METHODS_PER_CLASS: usize = 10;
/// In `examples/decoder.dex`. Its key is the name of its caller, which must be in its package.
const DECODER: &str = "Ldemo/Decoder;->reveal(Ljava/lang/String;)Ljava/lang/String;";

/// Measures `dexlift strings` on an Appium APK, and on few and many sites.
#[derive(clap::Args)]
pub struct Arguments {
    /// The dexlift to measure [default: make a release build]
    #[arg(long)]
    binary: Option<PathBuf>,
    /// How often each command runs; the median counts
    #[arg(long, default_value = "3")]
    rounds: NonZeroUsize,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let binary = build::binary(arguments.binary.as_deref())?;
    let work = tempfile::tempdir()?;
    let output = work.path().join("output");
    let search = |inputs: &[&Path], options: &[&str]| -> Result<(RunCost, String)> {
        let mut runs = Vec::new();
        for _ in 0..arguments.rounds.get() {
            let mut command = Command::new(&binary);
            command.arg("strings").args(inputs).args(options);
            command.stdout(File::create(&output)?).stderr(Stdio::null());
            runs.push(measure(&mut command).with_context(|| format!("{command:?}"))?);
        }
        Ok((median(runs), fs::read_to_string(&output)?))
    };
    let row = |name: &str, cost: RunCost, printed: &str, target: &str| {
        let lines = printed.lines().count();
        let RunCost {
            seconds,
            peak_megabytes,
        } = cost;
        println!("| {name} | {seconds:.2} s | {peak_megabytes:.0} MB | {lines} | {target} |");
    };

    println!("| Input | Time | Peak memory | Lines | Target |\n|---|--:|--:|--:|---|");
    let (cost, printed) = search(&[&appium_apk()?], &[])?;
    row("The Appium APK", cost, &printed, "10 s, 500 MB");

    let decoder = root().join("examples/decoder.dex");
    for (sites, target) in [(FEW_SITES, ""), (10 * FEW_SITES, "about ten times as long")] {
        let callers = callers(sites, work.path())?;
        let (cost, printed) = search(&[&callers, &decoder], &["--package", "demo.Bench"])?;
        let right = printed
            .lines()
            .filter(|line| line.contains("\t\"hidden string "))
            .count();
        ensure!(right == sites, "{right} of {sites} strings were recovered");
        row(&format!("{sites} sites"), cost, &printed, target);
    }
    Ok(())
}

/// A DEX file with this many calls of the decoder, each under a branch on a parameter.
fn callers(sites: usize, work: &Path) -> Result<PathBuf> {
    let folder = work.join(sites.to_string());
    fs::create_dir(&folder)?;
    for class in 0..sites / SITES_PER_METHOD / METHODS_PER_CLASS {
        let mut smali = format!(".class Ldemo/Bench{class};\n.super Ljava/lang/Object;\n");
        for method in 0..METHODS_PER_CLASS {
            let name = format!("m{method}");
            writeln!(smali, ".method static {name}(I)V\n.registers 2")?;
            for site in 0..SITES_PER_METHOD {
                let secret = encode(&format!("hidden string {class}.{method}.{site}"), &name);
                writeln!(
                    smali,
                    "if-eqz p0, :after{site}\nconst-string v0, \"{secret}\""
                )?;
                writeln!(smali, "invoke-static {{v0}}, {DECODER}\n:after{site}")?;
            }
            writeln!(smali, "return-void\n.end method")?;
        }
        fs::write(folder.join(format!("C{class}.smali")), smali)?;
    }
    let dex = folder.with_extension("dex");
    let mut assemble = Command::new("smali");
    assemble.args(["assemble", "-o"]).arg(&dex).arg(&folder);
    let status = assemble
        .status()
        .context("cannot start smali; install Debian's libsmali-java")?;
    ensure!(status.success(), "smali failed");
    Ok(dex)
}

/// The cipher text for a caller, as smali escapes it.
fn encode(text: &str, caller: &str) -> String {
    let pairs = text.bytes().zip(caller.bytes().cycle());
    pairs
        .map(|(plain, key)| format!("\\u{:04x}", plain ^ (key & 7)))
        .collect()
}
