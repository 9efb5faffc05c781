//! What comparing whole runs has found, as text and as JSON.

use dexlift::tools::{Json, escape};

use super::behaviour::{Difference, Ending};
use crate::cli::options::EngineName;
use crate::cli::output::counted;

/// What the reports call the command of `--against`.
pub(super) const COMMAND: &str = "command";

pub(super) enum Verdict {
    Same {
        ending: Ending,
        includes_command: bool,
    },
    /// Two runs of one engine, or of the command, differ.
    Unsteady {
        runner: &'static str,
        difference: Difference,
    },
    /// An engine differs from the interpreter.
    EngineDiffers {
        engine: EngineName,
        difference: Difference,
        /// Compiling just these is enough, if any are named.
        methods: Vec<String>,
    },
    /// The engines agree, and the command differs from them.
    CommandDiffers {
        difference: Difference,
        /// The end of its standard error.
        errors: String,
    },
}

impl Verdict {
    pub fn text(&self) -> String {
        match self {
            Verdict::Same {
                ending,
                includes_command: false,
            } => format!("interp, tiered and jit agree ({ending})"),
            Verdict::Same { ending, .. } => {
                format!("interp, tiered, jit and the command agree ({ending})")
            }
            Verdict::Unsteady { runner, difference } => {
                let place = describe(difference, "first", "second");
                let runs = match *runner {
                    COMMAND => "of the command".to_owned(),
                    engine => format!("under {engine}"),
                };
                format!("the program is not deterministic: two runs {runs} differ in {place}")
            }
            Verdict::EngineDiffers {
                engine,
                difference,
                methods,
            } => {
                let engine = engine.name();
                let place = describe(difference, "interp", engine);
                format!("interp and {engine} differ in {place}\n{}", blame(methods))
            }
            Verdict::CommandDiffers { difference, errors } => {
                let place = describe(difference, "dexlift", COMMAND);
                let mut text = format!("dexlift and the command differ in {place}");
                if !errors.is_empty() {
                    text += "\nthe command's standard error ends with:";
                    for line in errors.lines() {
                        text += &format!("\n  {}", escape(line));
                    }
                }
                text
            }
        }
    }

    pub fn json(&self) -> Json {
        let members = match self {
            Verdict::Same { .. } => vec![("verdict", "same".into())],
            Verdict::Unsteady { runner, difference } => {
                members("nondeterministic", runner, difference)
            }
            Verdict::EngineDiffers {
                engine,
                difference,
                methods,
            } => {
                let mut members = members("different", engine.name(), difference);
                members.push(("methods", Json::array(methods)));
                members
            }
            Verdict::CommandDiffers { difference, errors } => {
                let mut members = members("different", COMMAND, difference);
                members.push(("methods", Json::Array(Vec::new())));
                members.push(("stderr", errors.into()));
                members
            }
        };
        Json::object(members)
    }
}

fn members(verdict: &str, runner: &str, difference: &Difference) -> Vec<(&'static str, Json)> {
    vec![
        ("verdict", verdict.into()),
        ("engine", runner.into()),
        ("in", difference.what.into()),
        ("line", difference.line.map_or(Json::Null, Json::number)),
        ("expected", Json::from(&difference.expected)),
        ("actual", Json::from(&difference.actual)),
    ]
}

/// Where two runs differ, and then a line for each, under these labels.
fn describe(difference: &Difference, expected_label: &str, actual_label: &str) -> String {
    let mut text = difference.what.to_owned();
    if let Some(line) = difference.line {
        text += &format!(", at line {line}");
    }
    let expected = side(expected_label, &difference.expected);
    let actual = side(actual_label, &difference.actual);
    format!("{text}:\n{expected}\n{actual}")
}

fn side(label: &str, line: &str) -> String {
    let shown = match line {
        "" => "(nothing more)",
        _ => line.strip_suffix('\n').unwrap_or(line),
    };
    format!("  {label:<7} {}", escape(shown))
}

fn blame(methods: &[String]) -> String {
    if methods.is_empty() {
        return "no compiled method could be singled out; the program may depend on timing".into();
    }
    let count = counted(methods.len(), "method");
    let names = methods.join("\n  ");
    format!("compiling {count} is enough to cause it:\n  {names}")
}
