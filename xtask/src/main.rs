//! Developer tasks for dexlift.

mod fixtures;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Fixtures(fixtures::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Fixtures(arguments) => fixtures::run(&arguments),
    }
}
