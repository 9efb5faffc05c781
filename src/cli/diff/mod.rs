//! `dexlift diff`: the engines against each other, on a program or on single methods, and against
//! another VM.

mod behaviour;
mod judge;
mod methods;
mod process;
mod runner;
mod verdict;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use dexlift::tools::Program;

use crate::cli::options::{Arguments, RunOptions};
use crate::cli::output::{self, CommandResult, Stop, note, status};
use runner::Runner;
use verdict::Verdict;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift diff program.dex
  dexlift diff app.apk --main com.example.Tool --timeout 60 -- input < data.txt
  dexlift diff program.dex --against 'java -cp classes Main'
  dexlift diff app.apk --methods --jit-checked
  dexlift diff library.jar --methods 'com.example.*.parse*' --seed 7")]
pub(super) struct Diff {
    /// DEX files, APKs, bundles, JARs or folders; of two classes with one name, the first counts
    #[arg(required_unless_present = "methods", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The class to run; needed only if several have a main method
    #[arg(long, value_name = "CLASS")]
    main: Option<String>,
    /// The program's arguments
    #[arg(last = true)]
    args: Vec<String>,
    /// Also compare standard output and exit status with those of this shell command
    #[arg(long, value_name = "COMMAND")]
    against: Option<OsString>,
    /// Run no main; call every method, or those that PATTERN names, with made-up arguments
    #[arg(long, value_name = "PATTERN", num_args = 0..=1, default_missing_value = "*")]
    #[arg(conflicts_with_all = ["main", "args", "against"])]
    methods: Option<String>,
    #[command(flatten)]
    method_options: methods::MethodOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub options: RunOptions,
}

impl Diff {
    pub fn execute(mut self) -> CommandResult {
        if self.options.engine.is_some() || self.options.jit_only.is_some() {
            return Err(Stop::usage(
                "diff chooses the engines and what they compile; leave out --engine and --jit-only",
            ));
        }
        if self.options.jit_log.is_some() {
            return Err(Stop::usage("diff keeps its own log; leave out --jit-log"));
        }
        match self.methods.take() {
            Some(pattern) if self.files.is_empty() => {
                // In `diff --methods FILE`, the option has taken FILE for its own value.
                if !Path::new(&pattern).exists() {
                    return Err(Stop::usage(
                        "name the file: dexlift diff FILE --methods [PATTERN]",
                    ));
                }
                self.files.push(pattern.into());
                methods::run(&self, "*")
            }
            Some(pattern) => methods::run(&self, &pattern),
            None => self.compare_runs(),
        }
    }

    fn compare_runs(&self) -> CommandResult {
        self.check_program()?;
        let mut runner = Runner::new(self)?;
        let verdict = judge::judge(&mut runner, self.against.is_some())?;
        drop(runner);
        if self.json {
            output::print(verdict.json())?;
        } else {
            output::print(verdict.text())?;
        }
        Ok(status::of_check(matches!(verdict, Verdict::Same { .. })))
    }

    /// Reports a wrong call once, so that it is not taken for the program's behaviour.
    fn check_program(&self) -> Result<(), Stop> {
        if let Some(command) = &self.against
            && command.to_string_lossy().trim().is_empty()
        {
            return Err(Stop::usage(
                "--against needs a command, such as 'java -cp classes Main'",
            ));
        }
        let program = Program::open(&self.files, note)?;
        let class = match &self.main {
            Some(class) => class.clone(),
            None => program.main_class()?,
        };
        let mut vm = self.options.setup()?.start(&program)?;
        Ok(Program::check_main(&mut vm, &class)?)
    }

    /// The files and the shared options, as arguments for another `dexlift` process.
    fn shared_arguments(&self) -> Arguments {
        let files = self.files.iter().map(OsString::from);
        Arguments(files.chain(self.options.to_arguments()).collect())
    }
}
