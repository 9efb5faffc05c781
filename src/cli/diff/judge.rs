//! Which runs to make, and the search for the methods whose compilation makes them differ.

use super::behaviour::{self, Behaviour, Ending};
use super::verdict::{COMMAND, Verdict};
use crate::cli::options::EngineName;
use crate::cli::output::{Stop, status};

/// How often the interpreter must repeat itself before a difference is put down to something else.
const REPEATS: usize = 3;
/// What a shell reports for a command that it cannot execute, or cannot find.
const CANNOT_START: [Ending; 2] = [Ending::Status(126), Ending::Status(127)];

/// One run under an engine.
pub(super) struct EngineRun {
    pub behaviour: Behaviour,
    /// The methods that were compiled, in order.
    pub compiled: Vec<String>,
}

/// The ways to run the program.
pub(super) trait Runs {
    /// Runs it under an engine, with only some methods compiled if they are given.
    fn under(&mut self, engine: EngineName, only: Option<&[String]>) -> Result<EngineRun, Stop>;

    /// Runs the command of `--against`.
    fn command(&mut self) -> Result<Behaviour, Stop>;
}

pub(super) fn judge(runs: &mut dyn Runs, has_command: bool) -> Result<Verdict, Stop> {
    let reference = runs.under(EngineName::Interp, None)?.behaviour;
    if reference.ending == Ending::Status(status::TIMEOUT.into()) {
        let message = "the interpreter timed out, so there is nothing to compare with";
        return Err(Stop::new(status::TIMEOUT, message));
    }
    let mut judge = Judge { runs, reference };
    for engine in [EngineName::Tiered, EngineName::Jit, EngineName::Baseline] {
        if let Some(verdict) = judge.engine(engine)? {
            return Ok(verdict);
        }
    }
    if has_command && let Some(verdict) = judge.command()? {
        return Ok(verdict);
    }
    Ok(Verdict::Same {
        ending: judge.reference.ending,
        includes_command: has_command,
    })
}

/// Each of its methods returns a verdict only if it finds runs that differ.
struct Judge<'a> {
    runs: &'a mut dyn Runs,
    /// The interpreter's first run.
    reference: Behaviour,
}

impl Judge<'_> {
    fn engine(&mut self, engine: EngineName) -> Result<Option<Verdict>, Stop> {
        let first = self.runs.under(engine, None)?;
        let Some(difference) = self.reference.compare(&first.behaviour) else {
            return Ok(None);
        };
        if let Some(unsteady) = self.repeat_interpreter()? {
            return Ok(Some(unsteady));
        }
        let second = self.runs.under(engine, None)?.behaviour;
        if second == self.reference
            && let Some(difference) = first.behaviour.compare(&second)
        {
            let runner = engine.name();
            return Ok(Some(Verdict::Unsteady { runner, difference }));
        }
        let mut differs = |only: &[String]| {
            let run = self.runs.under(engine, Some(only))?;
            Ok(run.behaviour != self.reference)
        };
        let methods = bisect(&first.compiled, &mut differs)?;
        Ok(Some(Verdict::EngineDiffers {
            engine,
            difference,
            methods,
        }))
    }

    fn command(&mut self) -> Result<Option<Verdict>, Stop> {
        let first = self.runs.command()?;
        let Some(difference) = self.reference.compare_without_errors(&first) else {
            return Ok(None);
        };
        let errors = behaviour::last_lines(&first.errors);
        if CANNOT_START.contains(&first.ending) && first.output.is_empty() {
            let ending = first.ending;
            let message = format!("--against: the command cannot start ({ending}): {errors}");
            return Err(Stop::usage(message));
        }
        if let Some(unsteady) = self.repeat_interpreter()? {
            return Ok(Some(unsteady));
        }
        let second = self.runs.command()?;
        if let Some(difference) = first.compare_without_errors(&second) {
            let runner = COMMAND;
            return Ok(Some(Verdict::Unsteady { runner, difference }));
        }
        Ok(Some(Verdict::CommandDiffers { difference, errors }))
    }

    fn repeat_interpreter(&mut self) -> Result<Option<Verdict>, Stop> {
        for _ in 0..REPEATS {
            let again = self.runs.under(EngineName::Interp, None)?.behaviour;
            if let Some(difference) = self.reference.compare(&again) {
                let runner = EngineName::Interp.name();
                return Ok(Some(Verdict::Unsteady { runner, difference }));
            }
        }
        Ok(None)
    }
}

/// A least set of `methods` for which `differs` holds; none if that does not depend on them.
fn bisect(
    methods: &[String],
    differs: &mut dyn FnMut(&[String]) -> Result<bool, Stop>,
) -> Result<Vec<String>, Stop> {
    let mut needed = Vec::new();
    if !differs(methods)? {
        return Ok(needed);
    }
    // `differs` always holds for the needed methods and the candidates together.
    let mut candidates = methods;
    while !candidates.is_empty() && !differs(&needed)? {
        // The shortest prefix that is enough ends with a method that is needed.
        let mut too_few = 0;
        let mut enough = candidates.len();
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            if differs(&[&needed, &candidates[..middle]].concat())? {
                enough = middle;
            } else {
                too_few = middle;
            }
        }
        needed.push(candidates[enough - 1].clone());
        candidates = &candidates[..enough - 1];
    }
    Ok(needed)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A program of 50 methods, whose output is a function of the engine and of the numbers of
    /// those that are compiled.
    struct Model<F>(F);

    impl<F: FnMut(EngineName, &[usize]) -> String> Runs for Model<F> {
        fn under(
            &mut self,
            engine: EngineName,
            only: Option<&[String]>,
        ) -> Result<EngineRun, Stop> {
            let numbers: Vec<usize> = match only {
                _ if engine == EngineName::Interp => Vec::new(),
                Some(names) => names.iter().map(|name| name.parse().unwrap()).collect(),
                None => (0..50).collect(),
            };
            let behaviour = Behaviour {
                output: self.0(engine, &numbers).into(),
                errors: Vec::new(),
                ending: Ending::Status(0),
            };
            let compiled = numbers.iter().map(usize::to_string).collect();
            Ok(EngineRun {
                behaviour,
                compiled,
            })
        }

        fn command(&mut self) -> Result<Behaviour, Stop> {
            Err(Stop::usage("there is no command"))
        }
    }

    fn judged(output: impl FnMut(EngineName, &[usize]) -> String) -> String {
        match judge(&mut Model(output), false) {
            Ok(verdict) => verdict.text(),
            Err(stop) => panic!("{}", stop.message),
        }
    }

    #[test]
    fn the_method_that_is_miscompiled_is_named() {
        let text = judged(|engine, compiled| {
            let is_wrong = engine == EngineName::Jit && compiled.contains(&37);
            format!("a\n{is_wrong}\n")
        });
        let expected = "\
interp and jit differ in standard output, at line 2:
  interp  false
  jit     true
compiling 1 method is enough to cause it:
  37";
        assert_eq!(text, expected);
    }

    #[test]
    fn a_fault_that_needs_two_methods_names_both() {
        let text = judged(|_, compiled| {
            let is_wrong = compiled.contains(&0) && compiled.contains(&49);
            is_wrong.to_string()
        });
        let blame = "compiling 2 methods is enough to cause it:\n  49\n  0";
        assert!(text.ends_with(blame), "{text}");
    }

    #[test]
    fn no_method_is_blamed_for_what_none_causes() {
        let by_engine = judged(|engine, _| engine.name().into());
        assert!(by_engine.ends_with("may depend on timing"));

        let mut runs = 0..;
        let by_run = judged(|_, _| format!("{:?}", runs.next()));
        assert!(by_run.starts_with("the program is not deterministic"));

        let constant = judged(|_, _| "same".into());
        assert_eq!(constant, "interp, tiered and jit agree (exit status 0)");
    }
}
