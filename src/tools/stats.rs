//! What a VM has compiled and collected.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::Vm;
use crate::tiering::History;

type StatsLine = (&'static str, String);

/// The lines of `--stats`, each a name and a value.
pub fn stats(vm: &Vm) -> Vec<StatsLine> {
    let mut lines = compiler_lines(&vm.tiers.history());
    let counters = &vm.runtime().stats;
    let young = &counters.young_collections;
    let full = &counters.full_collections;
    let pause = |time: Duration| format!("{:.3} ms", millis(time));
    lines.extend([
        (
            "compiled entries",
            counters.compiled_entries.get().to_string(),
        ),
        ("osr entries", counters.osr_entries.get().to_string()),
        (
            "deoptimisations",
            counters.deoptimisations.get().to_string(),
        ),
        ("young collections", young.count().to_string()),
        ("young pauses", pause(young.total())),
        ("longest young pause", pause(young.longest())),
        ("full collections", full.count().to_string()),
        ("full pauses", pause(full.total())),
        ("longest full pause", pause(full.longest())),
    ]);
    lines
}

fn compiler_lines(history: &History) -> Vec<StatsLine> {
    let mut lines = vec![
        ("methods compiled", history.compiled.len().to_string()),
        ("methods declined", history.declined.len().to_string()),
        ("compilations", history.compilations.to_string()),
        ("compile time", format!("{:.1} ms", millis(history.time))),
        ("code bytes", history.bytes.to_string()),
    ];
    for method in &history.compiled {
        lines.push(("compiled", method.to_string()));
    }
    let inlined: BTreeSet<String> = history.inlined.iter().map(ToString::to_string).collect();
    for method in inlined {
        lines.push(("inlined", method));
    }
    for (method, why) in &history.declined {
        lines.push(("declined", format!("{method}: {why}")));
    }
    lines
}

fn millis(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
