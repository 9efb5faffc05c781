//! The `program.*` group: whole processes of real programs, from the same jars on every VM.

use std::fs;
use std::hash::Hasher;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use fnv::FnvHasher;
use wait4::Wait4;

use super::Sample;
use super::plan::{Case, Contender, TimedBy};
use crate::build;

/// Where Debian keeps its jars.
const SHARED_JARS: &str = "/usr/share/java";
/// The folder that a program may write to. What it holds afterwards is part of the result.
const OUTPUT: &str = "out";

struct RealProgram {
    name: &'static str,
    /// A bare name is one of Debian's jars.
    jars: &'static [&'static str],
    main_class: &'static str,
    arguments: &'static str,
}

const PROGRAMS: [RealProgram; 7] = [
    RealProgram {
        name: "D8",
        jars: &["./r8.jar"],
        main_class: "com.android.tools.r8.D8",
        arguments: "--release --min-api 26 --no-desugaring --output out gson.jar",
    },
    RealProgram {
        name: "baksmali",
        jars: &["baksmali", "dexlib2", "smali-util", "guava", "jcommander"],
        main_class: "org.jf.baksmali.Main",
        arguments: "disassemble -o out classes16.dex",
    },
    RealProgram {
        name: "ecj",
        jars: &["eclipse-jdt-core"],
        main_class: "org.eclipse.jdt.internal.compiler.batch.Main",
        arguments: "-17 -nowarn -proc:none -d out sources",
    },
    RealProgram {
        name: "Rhino",
        jars: &["js"],
        main_class: "org.mozilla.javascript.tools.shell.Main",
        arguments: "inventory.js",
    },
    RealProgram {
        name: "Groovy",
        jars: &["/usr/share/groovy/embeddable/groovy-all-2.4.21.jar"],
        main_class: "groovy.ui.GroovyMain",
        arguments: "orders.groovy",
    },
    // Nothing is tuned on these two, so that they show what other programs can expect.
    RealProgram {
        name: "Saxon",
        jars: &["Saxon-HE"],
        main_class: "net.sf.saxon.Query",
        arguments: "-q:catalogue.xq",
    },
    RealProgram {
        name: "ANTLR",
        jars: &[
            "antlr4",
            "antlr4-runtime",
            "antlr3-runtime",
            "stringtemplate4",
            "treelayout",
        ],
        main_class: "org.antlr.v4.Tool",
        arguments: "-o out -visitor Query.g4",
    },
];

/// The names of the cases, which end with their number of cores.
pub const TUNED_ON_TWO: &[&str] = &[
    "program.D8/2",
    "program.baksmali/2",
    "program.ecj/2",
    "program.Rhino/2",
    "program.Groovy/2",
];
pub const TUNED_ON_ONE: &[&str] = &[
    "program.D8/1",
    "program.baksmali/1",
    "program.ecj/1",
    "program.Rhino/1",
    "program.Groovy/1",
];
pub const UNTUNED_ON_TWO: &[&str] = &["program.Saxon/2", "program.ANTLR/2"];
pub const UNTUNED_ON_ONE: &[&str] = &["program.Saxon/1", "program.ANTLR/1"];

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for cores in [2, 1] {
        for program in &PROGRAMS {
            cases.push(Case {
                name: format!("program.{}/{cores}", program.name),
                timing: TimedBy::RealProgram { cores },
                command: program.name.to_owned(),
                against: vec![Contender::C2, Contender::C1],
            });
        }
    }
    cases
}

/// The programs, installed.
pub struct RealPrograms {
    /// It holds their inputs, and they run in it.
    folder: PathBuf,
    java_home: PathBuf,
}

impl RealPrograms {
    pub fn install() -> Result<RealPrograms> {
        let folder = build::target_folder().join("bench-programs");
        let script = xtask::root().join("scripts/fetch-programs");
        let status = Command::new(script).arg(&folder).status()?;
        ensure!(status.success(), "scripts/fetch-programs failed");
        Ok(RealPrograms {
            folder,
            java_home: java_home()?,
        })
    }

    /// Runs a case once, and gives a digest of all that it wrote, and what that cost.
    pub fn sample(
        &self,
        case: &Case,
        cores: usize,
        vm: Contender,
        dexlift: &Path,
    ) -> Result<(String, Sample)> {
        let output = self.folder.join(OUTPUT);
        if output.exists() {
            fs::remove_dir_all(&output)?;
        }
        fs::create_dir(&output)?;
        let mut command = self.command(case, cores, vm, dexlift)?;
        command
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(Stdio::piped());

        let start = Instant::now();
        let mut child = command.spawn().context("cannot start taskset")?;
        let mut printed = Vec::new();
        child
            .stdout
            .take()
            .context("no pipe")?
            .read_to_end(&mut printed)?;
        let exit = child.wait4()?;
        let sample = Sample {
            nanos: start.elapsed().as_nanos() as f64,
            peak_bytes: exit.rusage.maxrss as f64,
        };
        ensure!(exit.status.success(), "{}", exit.status);

        let mut digest = FnvHasher::default();
        digest.write(&printed);
        let files = add_files(&output, &mut digest)?;
        ensure!(files > 0 || !printed.is_empty(), "it wrote nothing");
        Ok((
            format!("output with the digest {:x}", digest.finish()),
            sample,
        ))
    }

    fn command(&self, case: &Case, cores: usize, vm: Contender, dexlift: &Path) -> Result<Command> {
        let program = PROGRAMS.iter().find(|program| program.name == case.command);
        let program = program.context("there is no such program")?;
        let jars = program
            .jars
            .iter()
            .map(|name| match name.ends_with(".jar") {
                true => PathBuf::from(name),
                false => Path::new(SHARED_JARS).join(format!("{name}.jar")),
            });
        let mut command = Command::new("taskset");
        command.args(["--cpu-list", &format!("0-{}", cores - 1)]);
        match vm {
            Contender::Dexlift | Contender::Interpreter => {
                command
                    .arg(fs::canonicalize(dexlift)?)
                    .arg("run")
                    .args(jars);
                if vm == Contender::Interpreter {
                    command.args(["--engine", "interp"]);
                }
                // ecj reads the JDK's classes as files, and ANTLR its own templates.
                command
                    .args(["--dir", ".", "--dir", SHARED_JARS, "--dir"])
                    .arg(&self.java_home);
                command.args(["--main", program.main_class, "--"]);
            }
            Contender::C2 | Contender::C1 => {
                command.arg("java");
                if vm == Contender::C1 {
                    command.arg("-XX:TieredStopAtLevel=1");
                }
                command
                    .arg("-cp")
                    .arg(std::env::join_paths(jars)?)
                    .arg(program.main_class);
            }
            other => bail!("real programs are not run against {}", other.name()),
        }
        command.args(program.arguments.split(' '));
        Ok(command)
    }
}

/// The home of the `java` that is on the path.
fn java_home() -> Result<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut candidates = std::env::split_paths(&path).map(|folder| folder.join("java"));
    let java = candidates
        .find(|java| java.exists())
        .context("there is no java on PATH")?;
    let java = fs::canonicalize(java)?;
    let home = java.ancestors().nth(2).context("java is not in a JDK")?;
    Ok(home.to_owned())
}

/// Adds every file below a folder to a digest, and returns how many there are.
fn add_files(folder: &Path, digest: &mut FnvHasher) -> Result<usize> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    let mut count = 0;
    for path in paths {
        digest.write(path.as_os_str().as_encoded_bytes());
        if path.is_dir() {
            count += add_files(&path, digest)?;
        } else {
            digest.write(&fs::read(&path)?);
            count += 1;
        }
    }
    Ok(count)
}
