//! Criterion benchmarks of each workload in benches/suite, and of starting a VM.
//!
//! These compare one build of dexlift with another. `cargo xtask bench` compares dexlift with
//! HotSpot.

use std::cell::LazyCell;
use std::io;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use dexlift::{Engine, Vm};
use xtask::program::Program;
use xtask::suite;

fn start(suite: &Program, engine: Engine) -> Vm {
    let mut vm = Vm::builder()
        .engine(engine)
        .stdout(io::sink())
        .build()
        .expect("the VM starts");
    vm.load(suite.dex()).expect("the suite loads");
    vm
}

fn workloads(criterion: &mut Criterion, suite: &Program, title: &str, engine: Engine) {
    let mut group = criterion.benchmark_group(title);
    group.sampling_mode(SamplingMode::Flat);
    for name in suite::workloads(suite) {
        // Lazy, so that a benchmark that is filtered out costs nothing.
        let mut state = LazyCell::new(|| {
            let mut vm = start(suite, engine);
            let workload = vm
                .call("support.Workload.named", &[name.as_str().into()])
                .expect("the workload starts");
            (vm, [workload])
        });
        group.bench_function(&name, |bencher| {
            let (vm, workload) = &mut *state;
            bencher.iter(|| {
                vm.call("support.Workload.run", workload)
                    .expect("the workload runs")
            });
        });
    }
    group.finish();
}

fn main() {
    let second = Duration::from_secs(1);
    let criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(second)
        .measurement_time(second);
    let mut criterion = criterion.configure_from_args();
    let suite = suite::program().expect("the suite's sources can be read");
    workloads(&mut criterion, &suite, "tiered", Engine::Tiered);
    workloads(&mut criterion, &suite, "interp", Engine::Interpreter);
    for class in ["startup.Hello", "startup.Collections"] {
        criterion.bench_function(class, |bencher| {
            bencher.iter(|| {
                let mut vm = start(&suite, Engine::Tiered);
                vm.run_main(class, &[]).expect("the program runs")
            });
        });
    }
    criterion.final_summary();
}
