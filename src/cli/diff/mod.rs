//! `dexlift diff`: one program under each engine, and the search for the method that makes them
//! differ.

mod runner;

use std::io;

use runner::Runner;

use super::json::Json;
use super::options::{self, EngineName};
use super::output::{self, Outcome, Stop, counted, status};
use super::run::Run;
use crate::program;

/// How often the interpreter must repeat itself before a difference is put down to the compiler.
const REPEATS: usize = 3;
/// The characters shown of a line, around the first that differs.
const MAX_SHOWN: usize = 200;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift diff program.dex
  dexlift diff app.apk --main com.example.Tool --timeout 60 -- input < data.txt")]
pub(super) struct Diff {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    run: Run,
}

/// All that a run shows of itself.
#[derive(PartialEq)]
struct Behaviour {
    output: Vec<u8>,
    errors: Vec<u8>,
    ending: String,
}

/// The first thing in which two runs differ.
struct Difference {
    what: &'static str,
    line: Option<usize>,
    sides: [String; 2],
}

enum Verdict {
    Same,
    /// Two runs under the interpreter differ, or else two with the same methods compiled.
    Unsteady(EngineName, Difference),
    /// The engine differs from the interpreter; compiling just these methods is enough, if any are
    /// named.
    Differs(EngineName, Difference, Vec<String>),
}

impl Diff {
    pub fn execute(self) -> Outcome {
        if self.run.options.engine.is_some() || self.run.options.jit_only.is_some() {
            return Err(Stop::usage(
                "diff chooses the engines and what they compile; leave out --engine and --jit-only",
            ));
        }
        // A wrong call is reported once, and not as the program's behaviour.
        let sources = options::open(&self.run.files)?;
        let class = self
            .run
            .main
            .clone()
            .map_or_else(|| program::main_class(&sources), Ok)?;
        let mut vm = self
            .run
            .options
            .start(&self.run.options.builder()?, &sources)?;
        vm.enter(|thread| program::main_method(thread, &class).map(drop))?;
        drop(vm);

        let failed = |error| Stop::usage(format_args!("cannot run the program: {error}"));
        let mut runner = Runner::new(&self.run.options).map_err(failed)?;
        let (verdict, ending) =
            judge(&mut |engine, only| runner.run(engine, only)).map_err(failed)?;
        drop(runner);
        if ending == timed_out() && matches!(verdict, Verdict::Same) {
            return Err(Stop(
                status::TIMEOUT,
                "the interpreter timed out, so there is nothing to compare with".into(),
            ));
        }
        let text = if self.json {
            verdict.json().to_string()
        } else {
            verdict.text(&ending)
        };
        output::print(format_args!("{text}"))?;
        Ok(if matches!(verdict, Verdict::Same) {
            status::SUCCESS
        } else {
            status::FAILURE
        })
    }
}

fn timed_out() -> String {
    format!("exit status {}", status::TIMEOUT)
}

/// Runs the program under an engine, with only some methods compiled if they are given, and lists
/// what was compiled.
type RunFn<'a> =
    dyn FnMut(EngineName, Option<&[String]>) -> io::Result<(Behaviour, Vec<String>)> + 'a;

/// The verdict, and how the interpreter's run ended.
fn judge(run: &mut RunFn) -> io::Result<(Verdict, String)> {
    let reference = run(EngineName::Interp, None)?.0;
    let ending = reference.ending.clone();
    if ending == timed_out() {
        return Ok((Verdict::Same, ending));
    }
    for engine in [EngineName::Tiered, EngineName::Jit] {
        let (behaviour, compiled) = run(engine, None)?;
        let Some(difference) = reference.compare(&behaviour) else {
            continue;
        };
        for _ in 0..REPEATS {
            if let Some(difference) = reference.compare(&run(EngineName::Interp, None)?.0) {
                return Ok((Verdict::Unsteady(EngineName::Interp, difference), ending));
            }
        }
        let again = run(engine, None)?.0;
        if let Some(difference) = behaviour.compare(&again).filter(|_| again == reference) {
            return Ok((Verdict::Unsteady(engine, difference), ending));
        }
        let methods = bisect(&compiled, &mut |only| {
            Ok(run(engine, Some(only))?.0 != reference)
        })?;
        return Ok((Verdict::Differs(engine, difference, methods), ending));
    }
    Ok((Verdict::Same, ending))
}

/// A least set of `methods` for which `differs` holds; none if that does not depend on them.
fn bisect(
    methods: &[String],
    differs: &mut dyn FnMut(&[String]) -> io::Result<bool>,
) -> io::Result<Vec<String>> {
    let (mut needed, mut candidates) = (Vec::new(), methods);
    if !differs(methods)? {
        return Ok(needed);
    }
    while !candidates.is_empty() && !differs(&needed)? {
        // The shortest prefix that is enough ends with a method that is needed.
        let (mut too_few, mut enough) = (0, candidates.len());
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            if differs(&[&needed, &candidates[..middle]].concat())? {
                enough = middle
            } else {
                too_few = middle
            }
        }
        needed.push(candidates[enough - 1].clone());
        candidates = &candidates[..enough - 1];
    }
    Ok(needed)
}

impl Behaviour {
    fn compare(&self, other: &Behaviour) -> Option<Difference> {
        let is_exception =
            |run: &Behaviour| String::from_utf8_lossy(&run.errors).contains("Exception in thread ");
        let errors = if is_exception(self) || is_exception(other) {
            "exception"
        } else {
            "standard error"
        };
        let ending = || Difference {
            what: "exit status",
            line: None,
            sides: [self.ending.clone(), other.ending.clone()],
        };
        compare_text("standard output", &self.output, &other.output)
            .or_else(|| compare_text(errors, &self.errors, &other.errors))
            .or_else(|| (self.ending != other.ending).then(ending))
    }
}

fn compare_text(what: &'static str, a: &[u8], b: &[u8]) -> Option<Difference> {
    let at = a
        .iter()
        .zip(b)
        .position(|(a, b)| a != b)
        .or((a.len() != b.len()).then_some(a.len().min(b.len())))?;
    let start = a[..at]
        .iter()
        .rposition(|&byte| byte == b'\n')
        .map_or(0, |end| end + 1)
        .max(at.saturating_sub(MAX_SHOWN / 2));
    let side = |text: &[u8]| match text[start..].split_inclusive(|&byte| byte == b'\n').next() {
        Some(line) => String::from_utf8_lossy(&line[..line.len().min(MAX_SHOWN)]).into_owned(),
        None => String::new(),
    };
    Some(Difference {
        what,
        line: Some(1 + a[..at].iter().filter(|&&byte| byte == b'\n').count()),
        sides: [side(a), side(b)],
    })
}

impl Verdict {
    fn text(&self, ending: &str) -> String {
        let describe = |difference: &Difference, labels: [&str; 2]| {
            let place = difference
                .line
                .map_or(String::new(), |line| format!(", at line {line}"));
            let side = |nth: usize| match &*difference.sides[nth] {
                "" => format!("\n  {:<7} (nothing more)", labels[nth]),
                text => format!(
                    "\n  {:<7} {}",
                    labels[nth],
                    dex_format::text::escape(text.strip_suffix('\n').unwrap_or(text))
                ),
            };
            format!("{}{place}:{}{}", difference.what, side(0), side(1))
        };
        match self {
            Verdict::Same => format!("interp, tiered and jit agree ({ending})"),
            Verdict::Unsteady(engine, difference) => {
                let difference = describe(difference, ["first", "second"]);
                format!(
                    "the program is not deterministic: two runs under {} differ in {difference}",
                    engine.name()
                )
            }
            Verdict::Differs(engine, difference, methods) => {
                let blame = match methods.len() {
                    0 => {
                        "no compiled method could be singled out; the program may depend on timing"
                            .into()
                    }
                    count => format!(
                        "compiling {} is enough to cause it:\n  {}",
                        counted(count, "method"),
                        methods.join("\n  ")
                    ),
                };
                format!(
                    "interp and {} differ in {}\n{blame}",
                    engine.name(),
                    describe(difference, ["interp", engine.name()])
                )
            }
        }
    }

    fn json(&self) -> Json {
        let (verdict, found, methods) = match self {
            Verdict::Same => ("same", None, None),
            Verdict::Unsteady(engine, difference) => {
                ("nondeterministic", Some((engine, difference)), None)
            }
            Verdict::Differs(engine, difference, methods) => {
                ("different", Some((engine, difference)), Some(methods))
            }
        };
        let mut members = vec![("verdict", verdict.into())];
        if let Some((
            engine,
            Difference {
                what,
                line,
                sides: [expected, actual],
            },
        )) = found
        {
            members.extend([("engine", engine.name().into()), ("in", (*what).into())]);
            members.extend([
                ("line", line.map_or(Json::Null, Json::number)),
                ("expected", expected.into()),
                ("actual", actual.into()),
            ]);
        }
        Json::object(
            members
                .into_iter()
                .chain(methods.map(|methods| ("methods", Json::array(methods)))),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Judges a program of 50 methods whose output is a function of the engine and of the numbers
    /// of those compiled.
    fn judged(mut output: impl FnMut(EngineName, &[usize]) -> String) -> String {
        let all: Vec<String> = (0..50).map(|number| number.to_string()).collect();
        let (verdict, ending) = judge(&mut |engine, only| {
            let compiled = if engine == EngineName::Interp {
                &[]
            } else {
                only.unwrap_or(&all)
            };
            let output = output(
                engine,
                &compiled
                    .iter()
                    .map(|name| name.parse().unwrap())
                    .collect::<Vec<_>>(),
            )
            .into();
            Ok((
                Behaviour {
                    output,
                    errors: Vec::new(),
                    ending: "exit status 0".into(),
                },
                compiled.to_vec(),
            ))
        })
        .unwrap();
        verdict.text(&ending)
    }

    #[test]
    fn the_method_that_is_miscompiled_is_named() {
        let text = judged(|engine, compiled| {
            format!(
                "a\n{}\n",
                engine == EngineName::Jit && compiled.contains(&37)
            )
        });
        let expected = "interp and jit differ in standard output, at line 2:\n  interp  false\n  jit     true\n\
            compiling 1 method is enough to cause it:\n  37";
        assert_eq!(text, expected);
    }

    #[test]
    fn a_fault_that_needs_two_methods_names_both() {
        let text =
            judged(|_, compiled| (compiled.contains(&0) && compiled.contains(&49)).to_string());
        assert!(
            text.ends_with("compiling 2 methods is enough to cause it:\n  49\n  0"),
            "{text}"
        );
    }

    #[test]
    fn no_method_is_blamed_for_what_none_causes() {
        assert!(judged(|engine, _| engine.name().into()).ends_with("may depend on timing"));
        let mut runs = 0..;
        assert!(
            judged(|_, _| format!("{:?}", runs.next()))
                .starts_with("the program is not deterministic")
        );
        assert_eq!(
            judged(|_, _| "same".into()),
            "interp, tiered and jit agree (exit status 0)"
        );
    }
}
