//! A VM that runs many inputs, since starting one costs much more than an input does.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use dexlift::tools::{Program, Setup};
use dexlift::{Engine, Error, Vm};

use crate::subject::Subject;

/// A VM searches its files in turn and never unloads one, so it is replaced after this many.
const INPUTS_PER_VM: u32 = 300;
/// The folders of `tests/programs` that `scripts/fuzz` takes methods from. Their classes are loaded
/// too, so that the methods find the fields and the other methods that they name.
const AREAS: [&str; 4] = ["compiler", "language", "opcodes", "passes"];
/// The exit status of a VM in which the checked mode has found a false proof.
const FALSE_PROOF: i32 = 70;

/// How the calls of a method ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// The file was not loaded, or the method not verified.
    Refused,
    /// They returned or threw.
    Finished,
    TimedOut,
    Exited,
    FalseProof,
}

/// Passes on what the VM itself says, and drops what programs do.
struct OwnMessages;

impl Write for OwnMessages {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.starts_with(b"dexlift: ") {
            io::stderr().write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Machine {
    setup: Setup,
    test_programs: Program,
    vm: Option<Vm>,
    /// How many inputs the present VM has loaded.
    loaded: u32,
}

fn warn(message: &str) {
    eprintln!("{message}");
}

fn test_programs() -> io::Result<Vec<PathBuf>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/programs");
    let mut files = Vec::new();
    for area in AREAS {
        for entry in fs::read_dir(folder.join(area))? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "dex") {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

impl Machine {
    /// `limit` is the time that each call may take.
    pub fn new(engine: Engine, limit: Duration) -> Machine {
        let builder = Vm::builder()
            .engine(engine)
            .no_jdk()
            .max_heap(16 << 20)
            .stack_size(128 << 10)
            .timeout(limit)
            .stdin(io::empty())
            .stdout(io::sink())
            .stderr(OwnMessages);
        let mut setup = Setup::new(builder, warn);
        setup.compiler.checked = true;
        if engine == Engine::Baseline {
            setup.compiler.threshold = Some(1);
        }
        let files = test_programs().expect("the test programs can be listed");
        Machine {
            setup,
            test_programs: Program::open(&files, warn).expect("the test programs can be read"),
            vm: None,
            loaded: 0,
        }
    }

    fn start_vm(&mut self) -> Vm {
        self.loaded = 0;
        let vm = self.setup.start(&self.test_programs);
        vm.expect("the settings are sound")
    }

    pub fn run(&mut self, subject: &Subject) -> Ending {
        let mut vm = self.vm.take().unwrap_or_else(|| self.start_vm());
        self.loaded += 1;
        let ending = load_and_call(&mut vm, subject, self.loaded);
        let has_halted = matches!(ending, Ending::Exited | Ending::FalseProof);
        if !has_halted && self.loaded < INPUTS_PER_VM {
            self.vm = Some(vm);
        }
        ending
    }
}

fn load_and_call(vm: &mut Vm, subject: &Subject, number: u32) -> Ending {
    let (bytes, method) = subject.renamed(number);
    if vm.load_bytes("input", bytes).is_err() {
        return Ending::Refused;
    }
    // Zeros come last, because they tend to make compiled code deoptimise.
    for number in [5, 0] {
        match vm.call(&method, &subject.arguments(number)) {
            Err(Error::Exception(thrown)) if thrown.class() == "java.lang.VerifyError" => {
                return Ending::Refused;
            }
            Ok(_) | Err(Error::Exception(_)) => {}
            Err(Error::Timeout) => return Ending::TimedOut,
            Err(Error::Exit(FALSE_PROOF)) => return Ending::FalseProof,
            Err(Error::Exit(_)) => return Ending::Exited,
            Err(_) => return Ending::Refused,
        }
    }
    Ending::Finished
}
