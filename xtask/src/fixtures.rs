//! `cargo xtask fixtures`: builds the committed DEX files and expected outcomes from their sources.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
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
        let installed = products(program, &work.path().join(&program.name)).and_then(|files| {
            files
                .iter()
                .try_for_each(|(path, bytes)| install(path, bytes, arguments.check))
        });
        failures.extend(
            installed
                .err()
                .map(|error| format!("{}: {error:#}", program.name)),
        );
    }
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    println!(
        "{} {} of {} programs",
        if arguments.check { "checked" } else { "built" },
        programs.len(),
        all.len()
    );
    Ok(())
}

/// Complains of built files whose sources are gone.
fn orphans(programs: &[Program]) -> Result<Vec<String>> {
    let stems: HashSet<_> = programs
        .iter()
        .map(|program| program.path.with_extension(""))
        .collect();
    let built = |file: &PathBuf| has_extension(file, "dex") || has_extension(file, "expected");
    let orphan = |file: &PathBuf| !stems.contains(&file.with_extension("").with_extension(""));
    let files = files_below(&test_folder())?
        .into_iter()
        .filter(built)
        .filter(orphan);
    Ok(files
        .map(|file| format!("{} has no source: delete it", file.display()))
        .collect())
}

/// Runs javac, D8 and smali on all the programs in one JVM. Each one's products go to
/// `work/area/Name`.
fn compile(programs: &[&Program], work: &Path) -> Result<()> {
    if programs.is_empty() {
        return Ok(());
    }
    let mut jobs = String::new();
    for program in programs {
        let Program {
            name,
            path,
            sources,
            options,
            ..
        } = program;
        for source in sources {
            let folder = source
                .strip_prefix(path)?
                .iter()
                .next()
                .and_then(|folder| folder.to_str());
            let part = folder
                .filter(|folder| ["later", "separate"].contains(folder))
                .unwrap_or("source");
            writeln!(jobs, "{part} {}", source.display())?;
        }
        for (key, words) in [
            ("javac", &options.javac),
            ("d8", &options.d8),
            ("remove", &options.remove),
        ] {
            words
                .iter()
                .try_for_each(|word| writeln!(jobs, "{key} {word}"))?;
        }
        writeln!(jobs, "build {}", work.join(name).display())?;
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

/// The files to commit for a program that was compiled into `built`.
fn products(program: &Program, built: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut files = vec![(
        program.dex(),
        fs::read(built.join("main.dex"))
            .ok()
            .context("did not compile")?,
    )];
    if let Ok(bytes) = fs::read(built.join("separate.dex")) {
        files.push((program.path.with_extension("separate.dex"), bytes));
    }
    files.push((
        program.expected(),
        outcome(program, built)?.record(program).into_bytes(),
    ));
    Ok(files)
}

/// What the program must do: as its source states, or else as it does on HotSpot.
fn outcome(program: &Program, built: &Path) -> Result<Outcome> {
    let options = &program.options;
    let exit = options.exit.unwrap_or(options.uncaught.is_some().into());
    if options.stdout.is_some()
        || !program
            .sources
            .iter()
            .any(|source| has_extension(source, "java"))
    {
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
