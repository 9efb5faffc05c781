//! `dexlift generate`.

use std::path::PathBuf;

use crate::cli::options::unwritable;
use crate::cli::output::{CommandResult, Stop, status};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift generate --seed 1000 --count 50 -o programs.dex
  dexlift diff programs.dex --jit-checked")]
pub(super) struct Generate {
    /// The seed of the first program; each further one has the next
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many programs to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The DEX file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Generate {
    pub fn execute(self) -> CommandResult {
        let Some(end) = self.seed.checked_add(self.count) else {
            return Err(Stop::usage(format_args!(
                "--seed and --count together pass the limit of {}",
                u64::MAX
            )));
        };
        let dex = dexlift::tools::generate(self.seed..end)?;
        std::fs::write(&self.output, dex).map_err(|error| unwritable(&self.output, error))?;
        Ok(status::SUCCESS)
    }
}
