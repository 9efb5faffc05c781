//! The Java sources of the benchmarks, in benches/suite.

use anyhow::Result;

use crate::program::Program;

/// The packages whose classes are workloads, timed in their steady state.
pub const GROUPS: [&str; 3] = ["array", "object", "library"];

/// The suite as a test program, which runs each workload twice and prints its result.
pub fn program() -> Result<Program> {
    let mut program = Program::read(&crate::root().join("benches/suite"))?;
    program.options.main = Some("Job".to_owned());
    program.options.args = ["2".to_owned()]
        .into_iter()
        .chain(workloads(&program))
        .collect();
    program.options.needs_jdk = true;
    program.options.skip = ["interp-gc", "jit-gc"]
        .map(|mode| (mode.to_owned(), "too many allocations".into()))
        .into();
    Ok(program)
}

/// The class names of the workloads, such as `array.Sieve`, a group at a time.
pub fn workloads(suite: &Program) -> Vec<String> {
    let in_group = |group: &'static str| {
        let files = suite
            .sources
            .iter()
            .filter(move |file| file.parent() == Some(&suite.path.join(group)));
        files.map(move |file| format!("{group}.{}", file.file_stem().unwrap_or_default().display()))
    };
    GROUPS.into_iter().flat_map(in_group).collect()
}
