//! The path from the verifier to the engines: nothing that the verifier accepts may crash any,
//! or make the compiler prove something false.
//!
//! An input is a DEX file of one short static method, taken from a test program. The mutator
//! changes only its code. Each step is taken only by what has passed the cheaper one before it:
//! decoding, then verifying and interpreting, then compiling.
#![no_main]

mod machine;
mod subject;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use dexlift::Engine;
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target, fuzzer_mutate};
use machine::{Ending, Machine};
use subject::Subject;

/// A call that takes the interpreter longer is taken to be endless.
const INTERPRETER_LIMIT: Duration = Duration::from_millis(2);
/// This includes the time to compile.
const COMPILER_LIMIT: Duration = Duration::from_millis(100);
/// An endless method uses up the compiler's whole limit, so only one in this many is compiled. If
/// its loop has no safepoint, libFuzzer reports a timeout.
const ENDLESS_SAMPLE: u64 = 100;
const REPORT_EVERY: u64 = 10_000;

/// How far the inputs have got.
#[derive(Default)]
struct Tally {
    inputs: u64,
    decoded: u64,
    verified: u64,
    compiled: u64,
}

struct Fuzzer {
    interpreter: Machine,
    baseline: Machine,
    compiler: Machine,
    /// The hashes of the inputs that have been run. The mutator often repeats itself.
    seen: HashSet<u64>,
    tally: Tally,
}

static FUZZER: LazyLock<Mutex<Fuzzer>> = LazyLock::new(|| {
    Mutex::new(Fuzzer {
        interpreter: Machine::new(Engine::Interpreter, INTERPRETER_LIMIT),
        baseline: Machine::new(Engine::Baseline, COMPILER_LIMIT),
        compiler: Machine::new(Engine::Jit, COMPILER_LIMIT),
        seen: HashSet::new(),
        tally: Tally::default(),
    })
});

impl Fuzzer {
    /// Only methods that run to an end are kept, since the mutants of the others seldom do.
    fn test(&mut self, bytes: &[u8]) -> Corpus {
        let Some(subject) = Subject::read(bytes).filter(Subject::decodes) else {
            return Corpus::Reject;
        };
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        let hash = hasher.finish();
        if !self.seen.insert(hash) {
            return Corpus::Reject;
        }
        self.tally.decoded += 1;

        let interpreted = self.interpreter.run(&subject);
        if interpreted == Ending::Refused {
            return Corpus::Reject;
        }
        self.tally.verified += 1;
        let is_sampled = interpreted == Ending::TimedOut && hash.is_multiple_of(ENDLESS_SAMPLE);
        if interpreted == Ending::Finished || is_sampled {
            self.tally.compiled += 1;
            self.baseline.run(&subject);
            let compiled = self.compiler.run(&subject);
            assert!(compiled != Ending::FalseProof, "the checked mode failed");
        }
        match interpreted {
            Ending::Finished => Corpus::Keep,
            _ => Corpus::Reject,
        }
    }

    fn count_input(&mut self) {
        self.tally.inputs += 1;
        let Tally {
            inputs,
            decoded,
            verified,
            compiled,
        } = self.tally;
        if inputs.is_multiple_of(REPORT_EVERY) {
            eprintln!(
                "{inputs} inputs: {decoded} were new and decoded, {verified} verified and were \
                 interpreted, {compiled} were also compiled and run"
            );
        }
    }
}

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let mut fuzzer = FUZZER.lock().expect("a panic ends the process");
    let verdict = fuzzer.test(bytes);
    fuzzer.count_input();
    verdict
});

fuzz_mutator!(|bytes: &mut [u8], size: usize, _most: usize, seed: u32| {
    let Some(code) = Subject::read(&bytes[..size]).map(|subject| subject.instructions) else {
        return size;
    };
    // A few bytes at a time, since a longer change seldom verifies.
    let width = 1 + seed as usize % 3;
    let start = code.start + (seed >> 8) as usize % code.len();
    let window = &mut bytes[start..code.end.min(start + width)];
    fuzzer_mutate(window, window.len(), window.len());
    size
});
