//! What is measured, on which VMs, and what the ratios should be.

use clap::ValueEnum;

use super::libraries::{TUNED, UNTUNED};
use super::programs::{self, TUNED_ON_ONE, TUNED_ON_TWO, UNTUNED_ON_ONE, UNTUNED_ON_TWO};

/// A VM with its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Contender {
    #[value(skip)]
    Dexlift,
    /// dexlift --engine interp
    Interpreter,
    /// dexlift, built without polls and write barriers.
    #[value(skip)]
    Bare,
    /// HotSpot with its default flags
    C2,
    /// HotSpot of JDK 25, with its default flags
    Jdk25,
    /// The same loops in C, for the nests
    C,
    /// -XX:TieredStopAtLevel=1
    C1,
    /// -Xint, compared with --engine interp
    Xint,
    /// -XX:+UseSerialGC
    Serial,
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Contender::Dexlift => "dexlift",
            Contender::Interpreter => "dexlift interp",
            Contender::Bare => "bare",
            Contender::C2 => "HotSpot",
            Contender::Jdk25 => "JDK 25",
            Contender::C => "C",
            Contender::C1 => "C1",
            Contender::Xint => "-Xint",
            Contender::Serial => "SerialGC",
        }
    }

    /// The form of dexlift that this peer is compared with.
    pub fn ours(self) -> Contender {
        if self == Contender::Xint {
            Contender::Interpreter
        } else {
            Contender::Dexlift
        }
    }
}

/// How a program is timed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimedBy {
    /// By `Driver`, after a warm-up.
    Steady,
    /// From the start of the process to its end.
    Process,
    /// The same, for a real program that may use only this many cores.
    RealProgram { cores: usize },
    /// By the program itself.
    Own,
}

/// One program with its arguments.
pub struct Case {
    /// `group.Name`.
    pub name: String,
    pub timing: TimedBy,
    /// The main class and its arguments, or for [`TimedBy::Steady`] the workload.
    pub command: String,
    pub against: Vec<Contender>,
}

impl Case {
    pub fn has_threads(&self) -> bool {
        self.name.starts_with(THREADS) || self.name.starts_with(HEAP)
    }
}

/// Workloads, and how many runs of each take HotSpot about 200 ms in all.
const JOBS: [(&str, u32); 6] = [
    ("array.Sieve", 80),
    ("array.Lu", 150),
    ("array.Sha256", 120),
    ("object.NBody", 150),
    ("object.BinaryTrees", 40),
    ("library.Maps", 40),
];

/// Cases with too much live data for a workload, and their arguments.
const LARGE_HEAPS: [(&str, &str); 3] = [
    ("library.HeapLarge", "400 all"),
    ("scaling.YoungPause", "1300 young"),
    ("scaling.FullPause", "1300 full"),
];

/// The workloads whose time is the collector's.
const ALLOCATING: &[&str] = &["object.BinaryTrees", "object.ShortArrays"];

pub fn cases(workloads: &[String], has_bare: bool) -> Vec<Case> {
    let case = |name: &str, timing, command: &str, against: &[Contender]| Case {
        name: name.to_owned(),
        timing,
        command: command.to_owned(),
        against: against.to_owned(),
    };
    let mut cases = Vec::new();
    for name in workloads {
        let against: &[Contender] = match name.split('.').next() {
            Some("array") if has_bare => &[
                Contender::C2,
                Contender::C1,
                Contender::Xint,
                Contender::Bare,
            ],
            Some("array") => &[Contender::C2, Contender::C1, Contender::Xint],
            Some("library") => &[Contender::C2],
            _ if ALLOCATING.contains(&name.as_str()) => {
                &[Contender::C2, Contender::Xint, Contender::Serial]
            }
            _ => &[Contender::C2, Contender::Xint],
        };
        cases.push(case(name, TimedBy::Steady, name, against));
    }
    for name in ["startup.Hello", "startup.Collections"] {
        cases.push(case(name, TimedBy::Process, name, &[Contender::C2]));
    }
    for (workload, runs) in JOBS {
        let name = format!("job.{}", workload.rsplit('.').next().unwrap_or_default());
        let command = format!("Job {runs} {workload}");
        cases.push(case(&name, TimedBy::Process, &command, &[Contender::C2]));
    }
    cases.extend(programs::cases());
    for (name, arguments) in LARGE_HEAPS {
        let command = format!("scaling.LargeHeap {arguments}");
        cases.push(case(name, TimedBy::Own, &command, &[Contender::C2]));
    }
    for pair in PAIRS {
        for argument in pair.arguments {
            let command = format!("{} {argument}", pair.class);
            cases.push(case(&command, TimedBy::Own, &command, &[Contender::C2]));
        }
    }
    cases
}

/// What a ratio compares.
#[derive(Clone, Copy)]
pub enum Quantity {
    Time,
    PeakMemory,
}

/// A bound on dexlift's figures over HotSpot's.
pub struct Goal {
    pub title: &'static str,
    /// The starts of the names of the cases.
    pub cases: &'static [&'static str],
    /// The starts of the names of those among them that are left out.
    pub exceptions: &'static [&'static str],
    pub against: Contender,
    pub quantity: Quantity,
    /// The most that the geometric mean of the ratios may be.
    pub mean_limit: f64,
    /// The most that any one ratio may be.
    pub worst_limit: Option<f64>,
}

const fn time(
    title: &'static str,
    cases: &'static [&str],
    against: Contender,
    mean_limit: f64,
) -> Goal {
    Goal {
        title,
        cases,
        exceptions: &[],
        against,
        quantity: Quantity::Time,
        mean_limit,
        worst_limit: None,
    }
}

const fn memory(
    title: &'static str,
    cases: &'static [&str],
    against: Contender,
    limit: f64,
) -> Goal {
    Goal {
        title,
        cases,
        exceptions: &[],
        against,
        quantity: Quantity::PeakMemory,
        mean_limit: limit,
        worst_limit: Some(limit),
    }
}

impl Goal {
    pub fn covers(&self, case: &str) -> bool {
        let is_listed = |starts: &[&str]| starts.iter().any(|start| case.starts_with(start));
        is_listed(self.cases) && !is_listed(self.exceptions)
    }

    const fn except(self, exceptions: &'static [&str]) -> Goal {
        Goal { exceptions, ..self }
    }

    const fn none_above(self, limit: f64) -> Goal {
        Goal {
            worst_limit: Some(limit),
            ..self
        }
    }
}

const THREADS: &str = "library.Threads";
const HEAP: &str = "library.Heap";

pub const GOALS: &[Goal] = &[
    time("Loop nests", &["nest."], Contender::C2, 0.45).none_above(1.1),
    time("Loop nests", &["nest."], Contender::Jdk25, 1.0),
    time("Loop nests", &["nest."], Contender::C, 1.0),
    time(
        "Kernels of real libraries",
        &["kernel."],
        Contender::C2,
        0.75,
    )
    .none_above(1.2),
    time(
        "Kernels of real libraries",
        &["kernel."],
        Contender::Jdk25,
        1.0,
    ),
    time("Arrays", &["array."], Contender::C2, 0.65).none_above(1.1),
    time("Arrays", &["array."], Contender::C1, 1.0).none_above(2.0),
    time(
        "Safepoints and barriers",
        &["array."],
        Contender::Bare,
        1.05,
    ),
    time(
        "Calls, allocation and strings",
        &["object."],
        Contender::C2,
        1.3,
    )
    .none_above(2.0),
    time("Large libraries", &[TUNED], Contender::C2, 1.0).none_above(1.3),
    time("Untuned large libraries", &[UNTUNED], Contender::C2, 1.0).none_above(1.3),
    time("Single facilities", &["library."], Contender::C2, 1.0)
        .except(&[TUNED, UNTUNED, THREADS, HEAP])
        .none_above(2.0),
    time(
        "Locks, pools and large heaps",
        &[THREADS, HEAP],
        Contender::C2,
        1.0,
    )
    .none_above(1.5),
    time(
        "The interpreter",
        &["array.", "object."],
        Contender::Xint,
        0.7,
    )
    .none_above(1.5),
    time("The collector", ALLOCATING, Contender::Serial, 1.5).none_above(1.5),
    memory(
        "The collector, peak memory",
        ALLOCATING,
        Contender::Serial,
        1.0,
    ),
    time("Hello world", &["startup.Hello"], Contender::C2, 0.2),
    memory(
        "Hello world, peak memory",
        &["startup.Hello"],
        Contender::C2,
        1.0 / 3.0,
    ),
    time(
        "A short program on the JDK",
        &["startup.Collections"],
        Contender::C2,
        0.5,
    ),
    time("Jobs of about 200 ms", &["job."], Contender::C2, 0.7),
    time("Programs, two cores", TUNED_ON_TWO, Contender::C2, 0.6).none_above(0.9),
    time("Programs, two cores", TUNED_ON_TWO, Contender::C1, 1.0),
    time("Programs, one core", TUNED_ON_ONE, Contender::C2, 0.5).none_above(0.8),
    time("Programs, one core", TUNED_ON_ONE, Contender::C1, 1.0),
    time(
        "Untuned programs, two cores",
        UNTUNED_ON_TWO,
        Contender::C2,
        0.6,
    )
    .none_above(0.9),
    time(
        "Untuned programs, two cores",
        UNTUNED_ON_TWO,
        Contender::C1,
        1.0,
    ),
    time(
        "Untuned programs, one core",
        UNTUNED_ON_ONE,
        Contender::C2,
        0.5,
    )
    .none_above(0.8),
    time(
        "Untuned programs, one core",
        UNTUNED_ON_ONE,
        Contender::C1,
        1.0,
    ),
    time("All programs", &["program."], Contender::Interpreter, 1.0).none_above(1.05),
    memory("D8, peak memory", &["program.D8/2"], Contender::C2, 0.5),
];

/// A bound on the time of one run of a program over another, on the same VM.
pub struct Pair {
    pub title: &'static str,
    pub class: &'static str,
    pub arguments: [&'static str; 2],
    pub limit: f64,
}

pub const PAIRS: [Pair; 3] = [
    Pair {
        title: "A loop entered by OSR, over by a call",
        class: "scaling.LoopEntry",
        arguments: ["osr", "call"],
        limit: 1.15,
    },
    Pair {
        title: "Two threads, over one",
        class: "scaling.Threads",
        arguments: ["2", "1"],
        limit: 1.0 / 1.8,
    },
    Pair {
        title: "Young pauses with 100 MB old, over 10 MB",
        class: "scaling.Pauses",
        arguments: ["100", "10"],
        limit: 2.0,
    },
];
