//! `cargo xtask fixtures`: builds the committed DEX files and expected outcomes from their sources.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use xtask::expected::Outcome;
use xtask::program::{Program, files_below, has_extension, test_folder, test_programs};
use xtask::{process, root};

/// Where Debian's libsmali-java puts the assembler.
const SMALI: &str = "/usr/share/java/smali.jar";

/// Builds the DEX files and expected output of test programs whose sources have changed.
#[derive(clap::Args)]
pub struct Arguments {
    /// Rebuild exactly the programs whose names contain one of these, changed or not
    filters: Vec<String>,
    /// Rebuild everything, write nothing, and fail if a committed file differs
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let all = test_programs()?;
    let mut failures = orphans(&all)?;
    let wanted = |program: &&Program| match arguments.filters.as_slice() {
        [] => arguments.check || Outcome::recorded(program).is_err(),
        filters => filters.iter().any(|filter| program.name.contains(filter)),
    };
    let programs: Vec<_> = all.iter().filter(wanted).collect();
    ensure!(
        arguments.filters.is_empty() || !programs.is_empty(),
        "no program's name contains that"
    );
    let work = tempfile::tempdir()?;
    compile(&programs, work.path())?;
    for program in &programs {
        let built = work.path().join(&program.name);
        if let Err(error) = install_products(program, &built, arguments.check) {
            failures.push(format!("{}: {error:#}", program.name));
        }
    }
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    let verb = if arguments.check { "checked" } else { "built" };
    println!("{verb} {} of {} programs", programs.len(), all.len());
    Ok(())
}

/// Complains of built files whose sources are gone.
fn orphans(programs: &[Program]) -> Result<Vec<String>> {
    let stems: HashSet<_> = programs
        .iter()
        .map(|program| program.path.with_extension(""))
        .collect();
    let mut complaints = Vec::new();
    for file in files_below(&test_folder())? {
        let is_built = has_extension(&file, "dex") || has_extension(&file, "expected");
        // `Name.separate.dex` has two extensions.
        let stem = file.with_extension("").with_extension("");
        if is_built && !stems.contains(&stem) {
            complaints.push(format!("{} has no source: delete it", file.display()));
        }
    }
    Ok(complaints)
}

/// Writes the lines that tell BuildDex.java how to build a program.
fn write_job(jobs: &mut String, program: &Program, work: &Path) -> Result<()> {
    for source in &program.sources {
        let top_folder = source.strip_prefix(&program.path)?.iter().next();
        let part = match top_folder.and_then(|folder| folder.to_str()) {
            Some("later") => "later",
            Some("separate") => "separate",
            _ => "source",
        };
        writeln!(jobs, "{part} {}", source.display())?;
    }
    let options = &program.options;
    for (key, words) in [
        ("javac", &options.javac),
        ("d8", &options.d8),
        ("remove", &options.remove),
    ] {
        for word in words {
            writeln!(jobs, "{key} {word}")?;
        }
    }
    writeln!(jobs, "build {}", work.join(&program.name).display())?;
    Ok(())
}

/// Runs javac, D8 and smali on all the programs in one JVM. Each one's products go to
/// `work/area/Name`.
fn compile(programs: &[&Program], work: &Path) -> Result<()> {
    if programs.is_empty() {
        return Ok(());
    }
    let mut jobs = String::new();
    for program in programs {
        write_job(&mut jobs, program, work)?;
    }
    fs::write(work.join("jobs"), jobs)?;

    ensure!(
        Path::new(SMALI).exists(),
        "{SMALI} is missing: install Debian's libsmali-java"
    );
    let r8 = Command::new(root().join("scripts/d8"))
        .arg("--print-jar")
        .output()?;
    ensure!(
        r8.status.success(),
        "scripts/d8 failed: {}",
        String::from_utf8_lossy(&r8.stderr)
    );
    let status = Command::new("java")
        .args([
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xms256m",
            "-cp",
        ])
        .arg(format!("{SMALI}:{}", String::from_utf8(r8.stdout)?.trim()))
        .args([root().join("xtask/java/BuildDex.java"), work.join("jobs")])
        .status()
        .context("cannot start java; building fixtures needs JDK 17")?;
    ensure!(status.success(), "xtask/java/BuildDex.java failed");
    Ok(())
}

/// Installs the files to commit for a program that was compiled into `built`. None is touched
/// unless all could be made.
fn install_products(program: &Program, built: &Path, check: bool) -> Result<()> {
    let Ok(dex) = fs::read(built.join("main.dex")) else {
        bail!("did not compile");
    };
    let expected = outcome(program, built)?.record(program);
    install(&program.dex(), &dex, check)?;
    if let Ok(separate) = fs::read(built.join("separate.dex")) {
        let path = program.path.with_extension("separate.dex");
        install(&path, &separate, check)?;
    }
    install(&program.expected(), expected.as_bytes(), check)
}

/// What the program must do: as its source states, or else as it does on HotSpot.
fn outcome(program: &Program, built: &Path) -> Result<Outcome> {
    let options = &program.options;
    let default_exit = if options.uncaught.is_some() { 1 } else { 0 };
    let exit = options.exit.unwrap_or(default_exit);
    let is_java = |source: &PathBuf| has_extension(source, "java");
    let has_java = program.sources.iter().any(is_java);
    if options.stdout.is_some() || !has_java {
        let stdout = options.stdout.clone().unwrap_or_default();
        return Ok(Outcome {
            exit,
            uncaught: options.uncaught.clone(),
            stdout,
        });
    }
    let mut java = Command::new("java");
    java.args([
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Dfile.encoding=UTF-8",
        "-cp",
    ]);
    java.arg(built.join("classes"))
        .args(&options.java)
        .arg(program.main_class())
        .args(program.expand(&options.args));
    let output = process::run(&mut java, &options.stdin, Duration::from_secs(120))?;
    let mut outcome = Outcome::of(&output);
    ensure!(
        outcome.exit == exit,
        "HotSpot exits with {}, not {exit}:\n{}",
        outcome.exit,
        output.stderr
    );
    outcome.uncaught = options.uncaught.clone().or(outcome.uncaught);
    Ok(outcome)
}

fn install(path: &Path, bytes: &[u8], check: bool) -> Result<()> {
    if fs::read(path).is_ok_and(|committed| committed == bytes) {
        return Ok(());
    }
    ensure!(!check, "{} is not what its sources give", path.display());
    Ok(fs::write(path, bytes)?)
}
