//! The `dexlift` command, as an executable of its own.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os().collect(), cli::Installation::default()).into()
}
