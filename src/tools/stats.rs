//! What a VM has compiled and collected.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::Vm;
use crate::tiering::history::{History, Work};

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
    let History {
        baseline,
        optimiser,
        ..
    } = history;
    let time = |work: &Work| format!("{:.1} ms", millis(work.time));
    let mut lines = vec![
        ("methods compiled", optimiser.methods.len().to_string()),
        ("methods declined", optimiser.declined.len().to_string()),
        ("compilations", optimiser.compilations.to_string()),
        ("compile time", time(optimiser)),
        ("code bytes", optimiser.bytes.to_string()),
        ("requests dropped", history.dropped.to_string()),
        ("baseline methods", baseline.methods.len().to_string()),
        ("baseline compilations", baseline.compilations.to_string()),
        ("baseline compile time", time(baseline)),
        ("baseline code bytes", baseline.bytes.to_string()),
    ];
    for method in &baseline.methods {
        lines.push(("baseline", method.to_string()));
    }
    for (method, why) in &baseline.declined {
        lines.push(("baseline declined", format!("{method}: {why}")));
    }
    for method in &optimiser.methods {
        lines.push(("compiled", method.to_string()));
    }
    let inlined: BTreeSet<String> = history.inlined.iter().map(ToString::to_string).collect();
    for method in inlined {
        lines.push(("inlined", method));
    }
    for (method, why) in &optimiser.declined {
        lines.push(("declined", format!("{method}: {why}")));
    }
    lines
}

fn millis(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
