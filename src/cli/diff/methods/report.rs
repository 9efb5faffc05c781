//! What `diff --methods` has found, as text and as JSON.

use std::collections::BTreeMap;

use dexlift::tools::trials::{SkipReason, Symptom};
use dexlift::tools::{Json, escape};

use super::confirm::{Finding, Judgement};
use crate::cli::output::{self, CommandResult, counted, note, status};

pub(super) struct MethodsReport {
    /// How many methods were to be examined.
    total: usize,
    compared: usize,
    /// How many calls of compiled code were compared.
    calls: usize,
    left_out: BTreeMap<SkipReason, usize>,
    findings: Vec<Finding>,
}

impl MethodsReport {
    pub fn new(total: usize) -> MethodsReport {
        MethodsReport {
            total,
            compared: 0,
            calls: 0,
            left_out: BTreeMap::new(),
            findings: Vec::new(),
        }
    }

    pub fn add(&mut self, judgement: Judgement) {
        match judgement {
            Judgement::Compared { calls } => {
                self.compared += 1;
                self.calls += calls;
            }
            Judgement::LeftOut(reason) => *self.left_out.entry(reason).or_default() += 1,
            Judgement::Found(finding) => {
                if finding.symptom.is_difference() {
                    self.compared += 1;
                } else {
                    *self.left_out.entry(SkipReason::Failed).or_default() += 1;
                }
                self.findings.push(finding);
            }
        }
    }

    pub fn total(&self) -> usize {
        self.total
    }

    /// Each method that has been judged is either compared or left out.
    pub fn judged(&self) -> usize {
        self.compared + self.left_out.values().sum::<usize>()
    }

    pub fn findings(&self) -> usize {
        self.findings.len()
    }

    /// Prints the summary, or the JSON, and returns the exit status.
    pub fn finish(mut self, as_json: bool) -> CommandResult {
        let unjudged = self.total - self.judged();
        if unjudged > 0 {
            self.left_out.insert(SkipReason::NotReached, unjudged);
        }
        self.findings.sort_by_key(|finding| finding.position);
        if as_json {
            output::print(self.json())?;
        } else {
            output::print(self.text())?;
        }
        if self.compared == 0 && self.findings.is_empty() {
            note("warning: no method could be compared");
        }
        Ok(status::of_check(self.findings.is_empty()))
    }

    fn differences(&self) -> usize {
        let symptoms = self.findings.iter().map(|finding| &finding.symptom);
        symptoms.filter(|symptom| symptom.is_difference()).count()
    }

    fn text(&self) -> String {
        let differences = self.differences();
        let mut text = format!(
            "compared {} of {}, in {}: {}",
            self.compared,
            counted(self.total, "method"),
            counted(self.calls, "call"),
            counted(differences, "difference"),
        );
        if self.findings.len() > differences {
            text += &format!(
                ", {}",
                counted(self.findings.len() - differences, "failure")
            );
        }
        if !self.left_out.is_empty() {
            text += "\nleft out:";
        }
        for (&reason, count) in &self.left_out {
            text += &format!("\n{count:>7}  {}", explanation(reason));
        }
        text
    }

    fn json(&self) -> Json {
        let verdict = if self.differences() > 0 {
            "different"
        } else if self.findings.is_empty() {
            "same"
        } else {
            "failed"
        };
        let mut left_out = Vec::new();
        for (&reason, count) in &self.left_out {
            left_out.push((reason.key(), Json::number(count)));
        }
        Json::object([
            ("verdict", verdict.into()),
            ("matched", Json::number(self.total)),
            ("compared", Json::number(self.compared)),
            ("calls", Json::number(self.calls)),
            ("left_out", Json::object(left_out)),
            (
                "findings",
                Json::array(self.findings.iter().map(finding_json)),
            ),
        ])
    }
}

fn explanation(reason: SkipReason) -> &'static str {
    match reason {
        SkipReason::Initialiser => "a class initialiser, which runs only once",
        SkipReason::Unloadable => "its class cannot be loaded or initialised",
        SkipReason::NoReceiver => "no receiver could be made",
        SkipReason::NotDeterministic => "not deterministic",
        SkipReason::TooSlow => "too slow, or endless",
        SkipReason::Waits => "it sleeps, or waits for another thread",
        SkipReason::Exits => "it exits",
        SkipReason::Exhausts => "it runs out of stack or heap",
        SkipReason::Declined => "the compiler declined it",
        SkipReason::Failed => "dexlift failed on it",
        SkipReason::NotReached => "not reached, since there were many findings",
    }
}

/// How a kind of finding is named in JSON, and how its text starts.
struct Wording {
    key: &'static str,
    text: &'static str,
}

fn kind(symptom: &Symptom) -> Wording {
    let named = |key, text| Wording { key, text };
    match symptom {
        Symptom::Difference(_) => named("difference", "interp and jit differ in"),
        Symptom::FalseProof(_) => named("checked", "checked mode found a false proof in"),
        Symptom::CompilerFailure(_) => named("compiler", "the compiler failed on"),
        Symptom::Crash(_) => named("crash", "the VM crashed in"),
    }
}

/// A few words on one method, for `--stats`.
pub(super) fn summary(judgement: &Judgement) -> String {
    match judgement {
        Judgement::Compared { calls } => format!("compared in {}", counted(*calls, "call")),
        Judgement::LeftOut(reason) => format!("left out: {}", explanation(*reason)),
        Judgement::Found(finding) => format!("found: {}", kind(&finding.symptom).key),
    }
}

pub(super) fn finding_text(finding: &Finding) -> String {
    let heading = kind(&finding.symptom).text;
    let mut text = format!("{heading} {}", escape(&finding.method));
    let mut add_line =
        |label: &str, line: &str| text += &format!("\n  {label:<7} {}", escape(line));
    match &finding.symptom {
        Symptom::Difference(difference) => {
            add_line("call", &difference.call);
            add_line("in", &difference.place);
            add_line("interp", &difference.expected);
            add_line("jit", &difference.actual);
        }
        Symptom::FalseProof(message)
        | Symptom::CompilerFailure(message)
        | Symptom::Crash(message) => {
            for line in message.lines() {
                add_line("", line);
            }
        }
    }
    if !finding.is_repeatable {
        add_line("", "it did not happen when the same calls were made again");
    }
    add_line("repeat", &finding.command);
    text
}

fn finding_json(finding: &Finding) -> Json {
    let mut members = vec![
        ("kind", kind(&finding.symptom).key.into()),
        ("method", Json::from(&finding.method)),
    ];
    match &finding.symptom {
        Symptom::Difference(difference) => members.extend([
            ("call", Json::from(&difference.call)),
            ("in", Json::from(&difference.place)),
            ("expected", Json::from(&difference.expected)),
            ("actual", Json::from(&difference.actual)),
        ]),
        Symptom::FalseProof(message)
        | Symptom::CompilerFailure(message)
        | Symptom::Crash(message) => {
            members.push(("message", message.into()));
        }
    }
    members.push(("repeatable", Json::Bool(finding.is_repeatable)));
    members.push(("command", Json::from(&finding.command)));
    Json::object(members)
}
