//! The `dexlift` command: a client of the library, and of its `tools` module.
//!
//! It is no part of the library. The executable includes it, and so does the Python extension.

mod batch;
mod bench;
mod call;
mod dalvikvm;
mod diff;
mod dump;
mod generate;
mod installation;
mod lines;
mod options;
mod output;
mod results;
mod run;
mod sites;
mod strings;
mod syntax;
pub(crate) mod verify;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

pub(crate) use installation::Installation;
use output::{CommandResult, Stop, status};

const EXAMPLES: &str = "\
Examples:
  dexlift run hello.dex
  dexlift strings app.apk
  dexlift run app.apk --main com.example.Tool -- --verbose input.txt
  dexlift call app.apk com.example.Strings.decode 'Qk9GRkU=' 42
  dexlift call app.apk com.example.Strings.decode --call-sites
  dexlift diff app.apk --methods com.example
  dexlift verify app.apk --missing
  dexlift dump app.apk com.example.Strings.decode --as ir
  dexlift -cp a.dex:b.apk com.example.Main arguments     (as dalvikvm)

Exit status: the program's own; 1 for an uncaught exception, a rejected class or a difference; \
2 for a wrong call or an
unreadable file; 124 for a time-out.";

/// Runs Android's Dalvik bytecode (DEX, APK, AAB, JAR) with no device or emulator
#[derive(Parser)]
#[command(name = "dexlift", version, after_help = EXAMPLES)]
enum Command {
    /// Run a program's main method
    Run(run::RunCommand),
    /// Call one method and print its result
    Call(call::CallCommand),
    /// Recover the strings that an app hides
    Strings(strings::Strings),
    /// Time one method under each engine
    Bench(bench::Bench),
    /// Compare the engines on a program or on every method, or compare with another VM
    Diff(diff::Diff),
    /// Verify every class
    Verify(verify::Verify),
    /// Show code at any stage, from Dalvik to machine code
    Dump(dump::Dump),
    /// Write random programs for testing a Dalvik VM
    Generate(generate::Generate),
    /// Run strings, verify or a Python function over many files (needs the Python package)
    #[command(disable_help_flag = true)]
    Scan {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true, hide = true)]
        args: Vec<OsString>,
    },
    /// Print a script that completes dexlift's options in a shell
    #[command(after_help = "Example:\n  dexlift completions bash > \
                      ~/.local/share/bash-completion/completions/dexlift")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The `--stack` that was given.
    fn stack(&self) -> Option<usize> {
        match self {
            Command::Run(command) => command.options.stack,
            Command::Call(command) => command.options.stack,
            Command::Strings(command) => command.options.stack,
            Command::Bench(command) => command.options.stack,
            Command::Diff(command) => command.options.stack,
            _ => None,
        }
    }

    fn execute(self) -> CommandResult {
        match self {
            Command::Run(command) => command.execute(),
            Command::Call(command) => command.execute(),
            Command::Strings(command) => command.execute(),
            Command::Bench(command) => command.execute(),
            Command::Diff(command) => command.execute(),
            Command::Verify(command) => command.execute(),
            Command::Dump(command) => command.execute(),
            Command::Generate(command) => command.execute(),
            // The Python package answers this itself, and never passes it on.
            Command::Scan { .. } => Err(Stop::usage(
                "scan is only in the command that the Python package installs: see docs/python.md",
            )),
            Command::Completions { shell } => print_completions(shell),
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "dexlift", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(status::SUCCESS)
}

/// Runs the command, whose name is the first of `args`. It returns the exit status, or ends the
/// process itself.
pub(crate) fn main(args: Vec<OsString>, installation: Installation) -> u8 {
    installation::record(args.first(), installation);
    output::conclude(execute(args))
}

fn execute(args: Vec<OsString>) -> CommandResult {
    let after_program = args.get(1..).unwrap_or_default();
    if dalvikvm::is_meant(after_program) {
        let launch = dalvikvm::Launch::parse(after_program)?;
        return with_stack(launch.stack, || launch.execute());
    }
    let command = Command::parse_from(syntax::shield_arguments(args));
    with_stack(command.stack(), || command.execute())
}

/// Runs `work` on a thread that has room for a Java stack of this size.
fn with_stack(stack: Option<usize>, work: impl FnOnce() -> CommandResult + Send) -> CommandResult {
    let size = dexlift::tools::native_stack_size(stack);
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("main".into());
        match builder.stack_size(size).spawn_scoped(scope, work) {
            Ok(thread) => output::joined(thread),
            Err(error) => Err(Stop::usage(format_args!(
                "cannot reserve a stack of {size} bytes: {error}"
            ))),
        }
    })
}
