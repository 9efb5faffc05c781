//! Developer tasks for dexlift.

mod bench;
mod build;
mod calls;
mod fixtures;
mod generate;
mod mutants;
mod strings;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bench(bench::Arguments),
    BenchCalls(calls::Arguments),
    BenchStrings(strings::Arguments),
    Fixtures(fixtures::Arguments),
    Generate(generate::Arguments),
    Mutants(mutants::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::BenchCalls(arguments) => calls::run(&arguments),
        Task::BenchStrings(arguments) => strings::run(&arguments),
        Task::Fixtures(arguments) => fixtures::run(&arguments),
        Task::Generate(arguments) => generate::run(&arguments),
        Task::Mutants(arguments) => mutants::run(&arguments),
    }
}
