//! `dexlift run`.

use std::path::PathBuf;
use std::time::Duration;

use super::options::{self, Options};
use super::output::{self, Outcome, Stop};
use crate::{Error, program};

/// How long after its time-out a program may still be unwinding.
const GRACE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift run hello.dex
  dexlift run app.apk library.jar --main com.example.Tool --dir out -- out/report.txt
  dexlift run untrusted.dex --timeout 5 --max-heap 64m")]
pub(super) struct Run {
    /// DEX files, APKs, bundles, JARs or folders; of two classes with one name, the first counts
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The class to run; needed only if several have a main method
    #[arg(long, value_name = "CLASS")]
    pub main: Option<String>,
    /// The program's arguments
    #[arg(last = true)]
    pub args: Vec<String>,
    #[command(flatten)]
    pub options: Options,
}

impl Run {
    pub fn execute(self) -> Outcome {
        let sources = options::open(&self.files)?;
        let class = self
            .main
            .map_or_else(|| program::main_class(&sources), Ok)?;
        let mut vm = self.options.start(&self.options.builder()?, &sources)?;
        self.options.timeout.inspect(|&timeout| backstop(timeout));
        let result = vm.run_main(
            &class,
            &self.args.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        self.options.report(&vm);
        output::exit(result.map(|status| status as u8).map_err(Stop::from))
    }
}

/// Ends the process soon after the time-out even if the program cannot unwind, as when nobody reads
/// its output.
pub(super) fn backstop(timeout: Duration) {
    let wait = move || {
        std::thread::sleep(timeout.saturating_add(GRACE));
        // Standard error may be as stuck as the program is, so the message gets a thread and a
        // moment of its own.
        let Stop(status, message) = Error::Timeout.into();
        drop(std::thread::Builder::new().spawn(move || output::note(message)));
        std::thread::sleep(GRACE / 10);
        std::process::exit(status.into())
    };
    // Without this thread there is still the VM's own timer.
    drop(std::thread::Builder::new().spawn(wait));
}
