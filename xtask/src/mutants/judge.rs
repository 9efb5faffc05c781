//! Runs tests, and then generated programs, until one of them fails because of a fault.

use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Result, ensure};
use xtask::faults::Fault;

use super::plant::{Planted, SWITCH};

/// A test that takes longer has hung.
const PATIENCE: Duration = Duration::from_secs(60);

/// The differential tests that are tried first, because they catch most for the least time.
const LIKELY: [&str; 6] = [
    "baseline::compiler/",
    "baseline::opcodes/",
    "baseline-gc::compiler/",
    "checked::passes/",
    "checked::compiler/",
    "jit-gc::compiler/",
];

/// How many programs the generator runs before the rest of the tests are tried.
const FIRST_PROGRAMS: u64 = 2300;

/// One way to find a fault.
enum Trial {
    Test {
        suite: &'static str,
        program: PathBuf,
        name: String,
    },
    /// `cargo xtask generate`, with these arguments.
    Generate(String),
}

impl Trial {
    /// The differential tests of one compiler say little of the other.
    fn can_reach(&self, fault: &Fault) -> bool {
        match self {
            Trial::Test {
                suite: "programs",
                name,
                ..
            } => name.starts_with("baseline") == fault.is_in_baseline(),
            Trial::Test {
                suite: "passes" | "dex_jit",
                ..
            } => !fault.is_in_baseline(),
            _ => true,
        }
    }
}

/// How hard to look for a fault.
pub enum Effort {
    /// The likely tests, and the first generated programs.
    Quick,
    /// Those, then every other test, and then generated programs for this long.
    Full { seconds: u64 },
}

pub struct Judge {
    planted: Planted,
    trials: Vec<Trial>,
}

impl Judge {
    pub fn new(planted: Planted, effort: Effort) -> Result<Judge> {
        let mut trials = Vec::new();
        let mut unlikely = Vec::new();
        for (suite, program) in &planted.suites {
            for name in list_tests(program)? {
                let is_likely =
                    *suite != "programs" || LIKELY.iter().any(|start| name.starts_with(start));
                let list = if is_likely {
                    &mut trials
                } else {
                    &mut unlikely
                };
                // No fault is planted in the interpreter.
                if !name.starts_with("interp") {
                    list.push(Trial::Test {
                        suite,
                        program: program.clone(),
                        name,
                    });
                }
            }
        }
        trials.push(Trial::Generate(format!("--count {FIRST_PROGRAMS}")));
        if let Effort::Full { seconds } = effort {
            trials.append(&mut unlikely);
            trials.push(Trial::Generate(format!(
                "--seed {FIRST_PROGRAMS} --seconds {seconds}"
            )));
        }
        Ok(Judge { planted, trials })
    }

    /// What fails with the fault and passes without it, if anything does.
    pub fn find_catcher(&self, fault: &Fault) -> Result<Option<String>> {
        for trial in &self.trials {
            if !trial.can_reach(fault) || self.passes(trial, &fault.name)? {
                continue;
            }
            let catcher = match trial {
                Trial::Test { suite, name, .. } => format!("{suite}: {name}"),
                Trial::Generate(arguments) => format!("generate {arguments}"),
            };
            // The generator is too slow to repeat, and `cargo test` runs it with no fault.
            if let Trial::Test { .. } = trial {
                ensure!(
                    self.passes(trial, "")?,
                    "{catcher} fails with no fault planted"
                );
                // A test that fails by chance has caught nothing.
                if self.passes(trial, &fault.name)? {
                    eprintln!("{catcher} failed once with {}, and then passed", fault.name);
                    continue;
                }
            }
            return Ok(Some(catcher));
        }
        Ok(None)
    }

    fn passes(&self, trial: &Trial, fault: &str) -> Result<bool> {
        let (mut command, limit) = match trial {
            Trial::Test { program, name, .. } => {
                let mut command = Command::new(program);
                command.args(["--exact", name]);
                (command, PATIENCE)
            }
            Trial::Generate(arguments) => {
                let mut command = Command::new(env::current_exe()?);
                command
                    .args(["generate", "--no-shrink", "--binary"])
                    .arg(&self.planted.dexlift);
                command.args(arguments.split(' '));
                // It has a limit of its own for each program.
                (command, Duration::MAX)
            }
        };
        command
            .current_dir(&self.planted.tree)
            .env(SWITCH, fault)
            .env_remove("UPDATE_EXPECT");
        succeeds_within(&mut command, limit)
    }
}

fn list_tests(program: &PathBuf) -> Result<Vec<String>> {
    let output = Command::new(program).arg("--list").output()?;
    ensure!(
        output.status.success(),
        "{} cannot list its tests",
        program.display()
    );
    let listing = String::from_utf8(output.stdout)?;
    let names = listing
        .lines()
        .filter_map(|line| line.strip_suffix(": test"));
    Ok(names.map(str::to_owned).collect())
}

/// Past the limit, ends the command and every process that it has started.
fn succeeds_within(command: &mut Command, limit: Duration) -> Result<bool> {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let mut child = command.process_group(0).spawn()?;
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        thread::sleep(Duration::from_millis(5));
    }
    let group = format!("-{}", child.id());
    Command::new("kill")
        .args(["-KILL", "--", &group])
        .status()?;
    child.wait()?;
    Ok(false)
}
