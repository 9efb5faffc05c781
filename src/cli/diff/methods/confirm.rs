//! Telling a fault from a method that is not deterministic, and finding a command that repeats it.

use std::ops::Range;

use dexlift::tools::trials::{Examined, Role, SkipReason, Symptom};

use super::protocol::Job;
use super::worker::Worker;
use super::{Campaign, shell};
use crate::cli::installation;
use crate::cli::output::Stop;

/// How many control runs must show that the interpreter agrees with itself.
const CONTROLS: u32 = 3;

/// What became of a method in the end.
pub(super) enum Judgement {
    Compared { calls: usize },
    LeftOut(SkipReason),
    Found(Finding),
}

/// A fault of dexlift's.
pub(super) struct Finding {
    /// The method's position among those that match.
    pub position: usize,
    /// As smali writes it.
    pub method: String,
    pub symptom: Symptom,
    /// A shell command that makes the same calls.
    pub command: String,
    /// Whether those calls were seen to show it again. For a difference they always were.
    pub is_repeatable: bool,
}

pub(super) struct Confirmer<'a> {
    pub campaign: &'a Campaign<'a>,
    pub worker: &'a mut Worker,
}

impl Confirmer<'_> {
    /// Judges the last method of `history`, which showed a symptom in VMs that had examined the
    /// others before it.
    ///
    /// The method is first tried alone. If that shows nothing, the earlier methods may have left
    /// the profiles or the static fields that the fault needs, so they are all run again.
    pub fn judge(&mut self, history: Range<usize>, first: Symptom) -> Result<Judgement, Stop> {
        let alone = history.end - 1..history.end;
        let mut scopes = vec![alone, history.clone()];
        scopes.dedup();
        for scope in scopes {
            let Some(Examined::Suspect(symptom)) = self.examine(&scope, Role::Compare)? else {
                continue;
            };
            if symptom.is_difference() && !self.is_due_to_compiling(&scope, &symptom)? {
                break;
            }
            return Ok(self.finding(&scope, symptom, true));
        }
        if first.is_difference() {
            return Ok(Judgement::LeftOut(SkipReason::NotDeterministic));
        }
        // No program excuses a crash, even one that happens only now and then.
        Ok(self.finding(&history, first, false))
    }

    /// Whether the interpreter always agrees with itself, and the difference is always the same.
    fn is_due_to_compiling(
        &mut self,
        scope: &Range<usize>,
        symptom: &Symptom,
    ) -> Result<bool, Stop> {
        for number in 1..=CONTROLS {
            let control = self.examine(scope, Role::Control(number))?;
            if !matches!(control, Some(Examined::Compared { .. })) {
                return Ok(false);
            }
        }
        let again = self.examine(scope, Role::Compare)?;
        Ok(matches!(again, Some(Examined::Suspect(second)) if second.is_like(symptom)))
    }

    /// What new VMs make of the last of these methods; `None` if they do not last until it.
    fn examine(&mut self, positions: &Range<usize>, role: Role) -> Result<Option<Examined>, Stop> {
        let job = Job {
            positions: positions.clone(),
            role,
        };
        let mut all = Vec::new();
        self.worker.run(&job, &mut |examined| all.push(examined))?;
        Ok(all.into_iter().nth(positions.len() - 1))
    }

    fn finding(&self, scope: &Range<usize>, symptom: Symptom, is_repeatable: bool) -> Judgement {
        let position = scope.end - 1;
        let method = self.campaign.catalogue.name(position).to_owned();
        let arguments = if scope.len() == 1 {
            self.campaign.arguments(&method)
        } else {
            let mut arguments = self.campaign.arguments(self.campaign.pattern);
            arguments.value("--range", format!("{}-{}", scope.start + 1, scope.end));
            arguments
        };
        Judgement::Found(Finding {
            position,
            method,
            symptom,
            command: shell::command_line(installation::name(), &arguments.0),
            is_repeatable,
        })
    }
}
