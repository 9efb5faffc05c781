//! The ways to run programs that are compared with the interpreter.

use std::fmt;

use clap::ValueEnum;

/// A way to run programs that is compared with the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    /// Compile from profiles
    Profiled,
    /// Compile before the first call
    Unprofiled,
    /// Profiled, with --jit-checked
    Checked,
    /// Unprofiled, with --jit-checked
    CheckedUnprofiled,
    /// Profiled, but so soon that most loops are entered by OSR
    Osr,
    /// Profiled, with --deopt-stress
    Deopt,
    /// Profiled, with --gc-stress
    Gc,
    /// Only the baseline compiler, after a few calls
    Baseline,
    /// Baseline, with --gc-stress
    BaselineGc,
}

impl Mode {
    /// The calls and back edges after which a method is compiled. The driver warms programs up to
    /// just past this.
    pub(super) fn threshold(self) -> u32 {
        match self {
            Mode::Unprofiled | Mode::CheckedUnprofiled => 0,
            Mode::Osr => 12,
            Mode::Baseline | Mode::BaselineGc => 3,
            // A warm-up that allocates is slow in this mode.
            Mode::Gc => 100,
            // Above the trips of most long loops, so that a profile can show them to be long.
            Mode::Profiled | Mode::Deopt => 350,
            // Above those of all: stores of bytes are aligned only in the very longest.
            Mode::Checked => 600,
        }
    }

    /// The name under which `--stats` lists what this mode is there to compile.
    pub(super) fn listed_as(self) -> &'static str {
        match self {
            Mode::Baseline | Mode::BaselineGc => "baseline",
            _ => "compiled",
        }
    }

    /// The options for `dexlift run`.
    pub(super) fn flags(self) -> String {
        let engine = match self.threshold() {
            0 => "--engine jit".to_owned(),
            threshold => format!("--jit-sync --jit-threshold {threshold}"),
        };
        match self {
            Mode::Profiled | Mode::Unprofiled | Mode::Osr => engine,
            Mode::Checked | Mode::CheckedUnprofiled => engine + " --jit-checked",
            Mode::Deopt => engine + " --deopt-stress",
            Mode::Gc => engine + " --gc-stress",
            Mode::Baseline => engine + " --engine baseline",
            Mode::BaselineGc => engine + " --engine baseline --gc-stress",
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let value = self.to_possible_value().expect("no mode is hidden");
        out.write_str(value.get_name())
    }
}
