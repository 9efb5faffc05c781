//! The `dexlift` command.

fn main() {}
