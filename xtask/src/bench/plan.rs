//! What is measured, on which VMs, and what the ratios should be.

use clap::ValueEnum;

/// A VM with its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Vm {
    #[value(skip)]
    Dexlift,
    #[value(skip)]
    Interpreter,
    /// dexlift, built without polls and write barriers.
    #[value(skip)]
    Bare,
    /// HotSpot with its default flags
    C2,
    /// -XX:TieredStopAtLevel=1
    C1,
    /// -Xint, compared with --engine interp
    Xint,
    /// -XX:+UseSerialGC
    Serial,
}

impl Vm {
    pub fn name(self) -> &'static str {
        match self {
            Vm::Dexlift => "dexlift",
            Vm::Interpreter => "dexlift interp",
            Vm::Bare => "bare",
            Vm::C2 => "HotSpot",
            Vm::C1 => "C1",
            Vm::Xint => "-Xint",
            Vm::Serial => "SerialGC",
        }
    }

    /// The form of dexlift that this peer is compared with.
    pub fn ours(self) -> Vm {
        if self == Vm::Xint {
            Vm::Interpreter
        } else {
            Vm::Dexlift
        }
    }
}

/// How a program is timed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// By `Driver`, after a warm-up.
    Steady,
    /// From the start of the process to its end.
    Process,
    /// By the program itself.
    Own,
}

/// One program with its arguments.
pub struct Case {
    /// `group.Name`.
    pub name: String,
    pub timing: Timing,
    /// The main class and its arguments, or for [`Timing::Steady`] the workload.
    pub command: String,
    pub against: Vec<Vm>,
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

/// The workloads whose time is the collector's.
const ALLOCATING: &[&str] = &["object.BinaryTrees", "object.ShortArrays"];

pub fn cases(workloads: &[String], has_bare: bool) -> Vec<Case> {
    let case = |name: &str, timing, command: &str, against: &[Vm]| Case {
        name: name.to_owned(),
        timing,
        command: command.to_owned(),
        against: against.to_owned(),
    };
    let mut cases = Vec::new();
    for name in workloads {
        let against: &[Vm] = match name.split('.').next() {
            Some("array") if has_bare => &[Vm::C2, Vm::C1, Vm::Xint, Vm::Bare],
            Some("array") => &[Vm::C2, Vm::C1, Vm::Xint],
            Some("library") => &[Vm::C2],
            _ if ALLOCATING.contains(&name.as_str()) => &[Vm::C2, Vm::Xint, Vm::Serial],
            _ => &[Vm::C2, Vm::Xint],
        };
        cases.push(case(name, Timing::Steady, name, against));
    }
    for name in ["startup.Hello", "startup.Collections"] {
        cases.push(case(name, Timing::Process, name, &[Vm::C2]));
    }
    for (workload, runs) in JOBS {
        let name = format!("job.{}", workload.rsplit('.').next().unwrap_or_default());
        cases.push(case(
            &name,
            Timing::Process,
            &format!("Job {runs} {workload}"),
            &[Vm::C2],
        ));
    }
    for Pair {
        class, arguments, ..
    } in PAIRS
    {
        for argument in arguments {
            let command = format!("{class} {argument}");
            cases.push(case(&command, Timing::Own, &command, &[Vm::C2]));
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
pub struct Target {
    pub title: &'static str,
    /// The starts of the names of the cases.
    pub cases: &'static [&'static str],
    pub against: Vm,
    pub quantity: Quantity,
    /// The most that the geometric mean, and any one ratio, may be.
    pub limits: (f64, Option<f64>),
}

const fn time(
    title: &'static str,
    cases: &'static [&str],
    against: Vm,
    limits: (f64, Option<f64>),
) -> Target {
    Target {
        title,
        cases,
        against,
        quantity: Quantity::Time,
        limits,
    }
}

const fn memory(title: &'static str, cases: &'static [&str], against: Vm, limit: f64) -> Target {
    Target {
        title,
        cases,
        against,
        quantity: Quantity::PeakMemory,
        limits: (limit, Some(limit)),
    }
}

pub const TARGETS: [Target; 12] = [
    time("Arrays", &["array."], Vm::C2, (1.0, Some(2.0))),
    time("Arrays", &["array."], Vm::C1, (1.0, Some(2.0))),
    time(
        "Safepoints and barriers",
        &["array."],
        Vm::Bare,
        (1.05, None),
    ),
    time(
        "Calls, allocation and strings",
        &["object."],
        Vm::C2,
        (1.3, Some(2.0)),
    ),
    time("Libraries", &["library."], Vm::C2, (1.5, None)),
    time(
        "The interpreter",
        &["array.", "object."],
        Vm::Xint,
        (0.7, Some(1.5)),
    ),
    time("The collector", ALLOCATING, Vm::Serial, (1.5, Some(1.5))),
    memory("The collector, peak memory", ALLOCATING, Vm::Serial, 1.0),
    time("Hello world", &["startup.Hello"], Vm::C2, (0.2, None)),
    memory(
        "Hello world, peak memory",
        &["startup.Hello"],
        Vm::C2,
        1.0 / 3.0,
    ),
    time(
        "A short program on the JDK",
        &["startup.Collections"],
        Vm::C2,
        (0.5, None),
    ),
    time("Jobs of about 200 ms", &["job."], Vm::C2, (0.7, None)),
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
