//! The `dexlift` command. This is not part of the API.

mod arguments;
mod batch;
mod bench;
mod call;
mod dalvikvm;
mod diff;
mod dump;
mod json;
mod literals;
mod missing;
mod options;
mod output;
mod results;
mod run;
mod sites;
mod stand_ins;
mod stubs;
mod trace;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use output::{Outcome, Stop, status};

const EXAMPLES: &str = "\
Examples:
  dexlift run hello.dex
  dexlift run app.apk --main com.example.Tool -- --verbose input.txt
  dexlift call app.apk com.example.Strings.decode 'Qk9GRkU=' 42
  dexlift call app.apk com.example.Strings.decode --call-sites
  dexlift verify app.apk --missing
  dexlift dump app.apk com.example.Strings.decode --as ir
  dexlift -cp a.dex:b.apk com.example.Main arguments     (as dalvikvm)

Exit status: the program's own; 1 for an uncaught exception, a rejected class or a difference; 2 for a wrong call or an
unreadable file; 124 for a time-out.";

/// Runs Android's Dalvik bytecode (DEX, APK, AAB, JAR) with no device or emulator
#[derive(Parser)]
#[command(name = "dexlift", version, after_help = EXAMPLES)]
enum Command {
    /// Run a program's main method
    Run(run::Run),
    /// Call one method and print its result
    Call(call::Call),
    /// Time one method under each engine
    Bench(bench::Bench),
    /// Run a program under each engine, and report the first difference
    Diff(diff::Diff),
    /// Verify every class
    Verify(verify::Verify),
    /// Show code at any stage, from Dalvik to machine code
    Dump(dump::Dump),
    /// Print a script that completes dexlift's options in a shell
    #[command(
        after_help = "Example:\n  dexlift completions bash > ~/.local/share/bash-completion/completions/dexlift"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The `--stack` that was given.
    fn stack(&self) -> Option<usize> {
        match self {
            Command::Run(run::Run { options, .. })
            | Command::Call(call::Call { options, .. })
            | Command::Bench(bench::Bench { options, .. }) => options.stack,
            _ => None,
        }
    }

    fn execute(self) -> Outcome {
        match self {
            Command::Run(command) => command.execute(),
            Command::Call(command) => command.execute(),
            Command::Bench(command) => command.execute(),
            Command::Diff(command) => command.execute(),
            Command::Verify(command) => command.execute(),
            Command::Dump(command) => command.execute(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Command::command(), "dexlift", &mut script);
                output::print(format_args!(
                    "{}",
                    String::from_utf8_lossy(&script).trim_end()
                ))?;
                Ok(status::SUCCESS)
            }
        }
    }
}

/// Runs the command that the process's arguments give.
pub fn main() -> ExitCode {
    let args: Vec<OsString> = std::env::args_os().collect();
    let outcome = if dalvikvm::is_meant(&args[1.min(args.len())..]) {
        dalvikvm::Launch::parse(&args[1..])
            .and_then(|launch| with_stack(launch.stack, || launch.execute()))
    } else {
        let command = Command::parse_from(options::shield_arguments(args));
        with_stack(command.stack(), || command.execute())
    };
    ExitCode::from(output::conclude(outcome))
}

/// Runs `work` on a thread that has room for a Java stack of this size.
fn with_stack<T: Send>(
    stack: Option<usize>,
    work: impl FnOnce() -> Result<T, Stop> + Send,
) -> Result<T, Stop> {
    let size = dex_runtime::Vm::native_stack_size(
        stack.unwrap_or(dex_runtime::Config::default().stack_size),
    );
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .name("main".into())
            .stack_size(size)
            .spawn_scoped(scope, work);
        let thread = thread.map_err(|error| {
            Stop::usage(format!("cannot reserve a stack of {size} bytes: {error}"))
        })?;
        thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
