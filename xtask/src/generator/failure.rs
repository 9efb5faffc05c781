//! Finds the program at fault in a batch, shrinks it, saves it and describes it.

use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fmt, fs, slice};

use anyhow::Result;
use dex_generator::Program;

use super::run::{self, Engine, File, Form, Run};
use super::{Checker, Mode, faults};

/// How long one program may print nothing. Shrinking makes many that never end.
const INTERPRETER_PATIENCE: Duration = Duration::from_millis(300);
const COMPILER_PATIENCE: Duration = Duration::from_secs(1);

/// How a program failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Difference,
    Declined,
    Crash,
    Hang,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Fault::Difference => "differs from the interpreter",
            Fault::Declined => "is declined by the compiler",
            Fault::Crash => "ends the VM",
            Fault::Hang => "hangs",
        })
    }
}

/// A description of a failing program, with a command that repeats it.
#[derive(Debug)]
pub struct Failure(String);

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Checker {
    /// `programs` are those that `run` got to, and `position` is that of the one at fault.
    pub(super) fn explain(
        &self,
        programs: &[Program],
        position: Option<usize>,
        fault: Fault,
        mode: Mode,
        run: &Run,
    ) -> Result<Failure> {
        let fails = |program: &Program| {
            let found = self.fault_alone(program, mode);
            found.is_ok_and(|found| found == Some(fault))
        };
        let (suspects, history) = match position {
            Some(position) => (vec![&programs[position]], &programs[..=position]),
            // After the last program, only those that spin last run again.
            None => (
                programs.iter().filter(|it| it.spins_last()).collect(),
                programs,
            ),
        };
        let culprit = match self.shrinking.is_zero() {
            true => None,
            false => suspects.into_iter().find(|program| fails(program)),
        };
        let Some(culprit) = culprit else {
            return self.describe_batch(history, position.is_some(), fault, mode, run);
        };
        let deadline = Instant::now() + self.shrinking;
        let small = dex_generator::shrink(culprit.clone(), deadline, fails);
        self.describe_program(&small, fault, mode)
    }

    /// Runs one program in both engines. The second is `None` if the interpreter cannot finish it.
    fn run_alone(&self, program: &Program, mode: Mode, form: Form) -> Result<(Run, Option<Run>)> {
        let programs = slice::from_ref(program);
        let mut file = File::new(self, programs, mode)?;
        file.patience = self.patience.min(INTERPRETER_PATIENCE);
        let reference = file.run(programs, Engine::Interpreter, form)?;
        if !reference.has_succeeded() {
            return Ok((reference, None));
        }
        file.patience = self.patience.min(COMPILER_PATIENCE);
        let compiled = file.run(programs, Engine::Compiler, form)?;
        Ok((reference, Some(compiled)))
    }

    fn fault_alone(&self, program: &Program, mode: Mode) -> Result<Option<Fault>> {
        let (reference, Some(compiled)) = self.run_alone(program, mode, Form::Sum)? else {
            return Ok(None);
        };
        let faults = faults(slice::from_ref(program), &reference.lines(), &compiled);
        Ok(faults.first().map(|&(_, fault)| fault))
    }

    fn describe_program(&self, program: &Program, fault: Fault, mode: Mode) -> Result<Failure> {
        let seed = program.seed();
        let mut text = format!("seed {seed} {fault}, in mode {mode}\n{}", program.java());
        if let (reference, Some(compiled)) = self.run_alone(program, mode, Form::Each)? {
            text += &first_difference(&reference, &compiled);
            text += &compiled.complaints();
        }
        text += &self.save(slice::from_ref(program), mode, Engine::Compiler, Form::Each)?;
        Ok(Failure(text))
    }

    /// Describes a program that the interpreter did not finish.
    pub(super) fn describe_interpreter(
        &self,
        program: &Program,
        mode: Mode,
        run: &Run,
    ) -> Result<Failure> {
        let mut text = format!("seed {} fails in the interpreter\n", program.seed());
        text += &run.complaints();
        text += &self.save(
            slice::from_ref(program),
            mode,
            Engine::Interpreter,
            Form::Each,
        )?;
        Ok(Failure(text))
    }

    /// Describes a failure as it was found. If `is_in_last`, the last of the programs showed it.
    fn describe_batch(
        &self,
        programs: &[Program],
        is_in_last: bool,
        fault: Fault,
        mode: Mode,
        run: &Run,
    ) -> Result<Failure> {
        let last = programs.last().expect("a batch is not empty").seed();
        let subject = match is_in_last {
            true => format!("seed {last}"),
            false => format!("the batch of seeds {} to {last}", programs[0].seed()),
        };
        let mut text = format!("{subject} {fault}, in mode {mode}\n");
        if !self.shrinking.is_zero() {
            text += "No one program fails alone.\n";
        }
        if fault != Fault::Difference {
            text += &run.complaints();
        }
        text += &self.save(programs, mode, Engine::Compiler, Form::Sum)?;
        Ok(Failure(text))
    }

    /// Saves programs as DEX, and the last as Java too. Returns the command that runs them.
    fn save(&self, programs: &[Program], mode: Mode, engine: Engine, form: Form) -> Result<String> {
        let last = programs.last().expect("a batch is not empty");
        let dex: PathBuf = self.failures.join(format!("{}.dex", last.class_name()));
        fs::create_dir_all(&self.failures)?;
        fs::write(&dex, dex_generator::batch(programs))?;
        fs::write(dex.with_extension("java"), last.java())?;
        let arguments = run::arguments(&dex, programs, mode, engine, form);
        Ok(format!("dexlift run {}", arguments.join(" ")))
    }
}

fn first_difference(reference: &Run, compiled: &Run) -> String {
    let actual = compiled.lines();
    for (position, expected) in reference.lines().into_iter().enumerate() {
        let actual = actual.get(position).copied().unwrap_or("(nothing)");
        if actual != expected {
            return format!("interpreter: {expected}\ncompiled:    {actual}\n");
        }
    }
    String::new()
}
