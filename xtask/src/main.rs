//! Developer tasks for dexlift.

fn main() {}
