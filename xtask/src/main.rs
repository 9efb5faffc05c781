//! Developer tasks for dexlift.

mod bench;
mod fixtures;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bench(bench::Arguments),
    Fixtures(fixtures::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Fixtures(arguments) => fixtures::run(&arguments),
    }
}
