//! The Java sources of the benchmarks, in benches/suite.

use anyhow::Result;

use crate::program::Program;

/// The packages whose classes are workloads, timed in their steady state.
pub const GROUPS: [&str; 3] = ["array", "object", "library"];

/// The suite as a test program, which runs each workload twice and prints its result.
pub fn program() -> Result<Program> {
    let mut program = Program::read(&crate::root().join("benches/suite"))?;
    let mut args = vec!["2".to_owned()];
    args.extend(workloads(&program));
    let skipped = |mode: &str| (mode.to_owned(), "too many allocations".to_owned());

    program.options.main = Some("Job".to_owned());
    program.options.args = args;
    program.options.needs_jdk = true;
    program
        .options
        .skip
        .extend([skipped("interp-gc"), skipped("jit-gc")]);
    Ok(program)
}

/// The class names of the workloads, such as `array.Sieve`, a group at a time.
pub fn workloads(suite: &Program) -> Vec<String> {
    let mut names = Vec::new();
    for group in GROUPS {
        let folder = suite.path.join(group);
        for file in &suite.sources {
            if file.parent() == Some(&folder) {
                let class = file.file_stem().unwrap_or_default();
                names.push(format!("{group}.{}", class.display()));
            }
        }
    }
    names
}
