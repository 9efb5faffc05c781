//! What a worker and its supervisor say to each other. A message is a line that holds a JSON array
//! of strings.
//!
//! The supervisor sends a job. The worker answers that it has started, then once for each method
//! that it examines, and then that it is done, which may be before the job's last method.

use std::ops::Range;

use dexlift::tools::Json;
use dexlift::tools::trials::{Disagreement, Examined, Role, SkipReason, Symptom};

/// Methods to examine in order, in one new set of VMs.
pub(super) struct Job {
    pub positions: Range<usize>,
    pub role: Role,
}

pub(super) enum Reply {
    Started,
    Examined(Examined),
    Done,
}

fn line(words: &[&str]) -> String {
    format!("{}\n", Json::array(words.iter().copied()))
}

fn words(line: &str) -> Option<Vec<String>> {
    serde_json::from_str(line).ok()
}

impl Job {
    pub fn to_line(&self) -> String {
        let start = self.positions.start.to_string();
        let end = self.positions.end.to_string();
        match self.role {
            Role::Compare => line(&[&start, &end]),
            Role::Control(number) => line(&[&start, &end, &number.to_string()]),
        }
    }

    pub fn parse(line: &str) -> Option<Job> {
        let words = words(line)?;
        let start = words.first()?.parse().ok()?;
        let end = words.get(1)?.parse().ok()?;
        let role = match words.get(2) {
            Some(number) => Role::Control(number.parse().ok()?),
            None => Role::Compare,
        };
        Some(Job {
            positions: start..end,
            role,
        })
    }
}

impl Reply {
    pub fn to_line(&self) -> String {
        let examined = match self {
            Reply::Started => return line(&["started"]),
            Reply::Done => return line(&["done"]),
            Reply::Examined(examined) => examined,
        };
        match examined {
            Examined::Compared { calls } => line(&["compared", &calls.to_string()]),
            Examined::LeftOut(reason) => line(&["left out", reason.key()]),
            Examined::Suspect(Symptom::Difference(difference)) => line(&[
                "difference",
                &difference.call,
                &difference.place,
                &difference.expected,
                &difference.actual,
            ]),
            Examined::Suspect(Symptom::FalseProof(message)) => line(&["checked", message]),
            Examined::Suspect(Symptom::CompilerFailure(message)) => line(&["compiler", message]),
            Examined::Suspect(Symptom::Crash(message)) => line(&["crash", message]),
        }
    }

    pub fn parse(line: &str) -> Option<Reply> {
        let words = words(line)?;
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let examined = match words[..] {
            ["started"] => return Some(Reply::Started),
            ["done"] => return Some(Reply::Done),
            ["compared", calls] => Examined::Compared {
                calls: calls.parse().ok()?,
            },
            ["left out", key] => Examined::LeftOut(
                SkipReason::ALL
                    .into_iter()
                    .find(|reason| reason.key() == key)?,
            ),
            ["difference", call, place, expected, actual] => {
                Examined::Suspect(Symptom::Difference(Disagreement {
                    call: call.into(),
                    place: place.into(),
                    expected: expected.into(),
                    actual: actual.into(),
                }))
            }
            ["checked", message] => Examined::Suspect(Symptom::FalseProof(message.into())),
            ["compiler", message] => Examined::Suspect(Symptom::CompilerFailure(message.into())),
            ["crash", message] => Examined::Suspect(Symptom::Crash(message.into())),
            _ => return None,
        };
        Some(Reply::Examined(examined))
    }
}
