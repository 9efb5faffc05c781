//! `dexlift run`.

use std::path::PathBuf;
use std::time::Duration;

use dexlift::tools::Program;
use dexlift::{Error, Vm};

use crate::cli::options::RunOptions;
use crate::cli::output::{self, CommandResult, Stop, note};

/// How long after its time-out a program may still be unwinding.
const GRACE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift run hello.dex
  dexlift run app.apk library.jar --main com.example.Tool --dir out -- out/report.txt
  dexlift run untrusted.dex --timeout 5 --max-heap 64m")]
pub(super) struct RunCommand {
    /// DEX files, APKs, bundles, JARs or folders; of two classes with one name, the first counts
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The class to run; needed only if several have a main method
    #[arg(long, value_name = "CLASS")]
    main: Option<String>,
    /// The program's arguments
    #[arg(last = true)]
    args: Vec<String>,
    #[command(flatten)]
    pub options: RunOptions,
}

impl RunCommand {
    pub fn execute(self) -> CommandResult {
        let program = Program::open(&self.files, note)?;
        let class = match self.main {
            Some(class) => class,
            None => program.main_class()?,
        };
        let mut vm = self.options.setup()?.start(&program)?;
        if let Some(timeout) = self.options.timeout {
            start_backstop(timeout);
        }
        let outcome = run_main(&mut vm, &class, &self.args);
        self.options.report(&vm);
        output::exit(outcome)
    }
}

/// Runs a program. Only the low byte of its exit status reaches the shell.
pub(super) fn run_main(vm: &mut Vm, class: &str, args: &[String]) -> CommandResult {
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    Ok(vm.run_main(class, &args)? as u8)
}

/// Ends the process soon after the time-out even if the program cannot unwind, as when nobody reads
/// its output.
pub(super) fn start_backstop(timeout: Duration) {
    let wait = move || {
        std::thread::sleep(timeout.saturating_add(GRACE));
        // Standard error may be as stuck as the program is, so the message gets a thread and a
        // moment of its own.
        let Stop { status, message } = Error::Timeout.into();
        let _ = std::thread::Builder::new().spawn(move || note(&message));
        std::thread::sleep(GRACE / 10);
        std::process::exit(status.into())
    };
    // Without this thread there is still the VM's own timer.
    let _ = std::thread::Builder::new().spawn(wait);
}
