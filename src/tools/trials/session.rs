//! Examining methods one after another, in three VMs that last from one to the next.

use dex_jit::Compiled;
use dex_runtime::MethodRef;

use super::catalogue::Entry;
use super::confinement::Cut;
use super::lab::{self, Lab, StaticField};
use super::observation::{Completion, Observation};
use super::recipe::TrialInput;
use super::scout::{InputPlan, Scout};
use super::snapshot::Mismatch;
use super::{Catalogue, Disagreement, Examined, Role, SkipReason, Symptom, TrialSettings};
use crate::{Error, Result};

/// How the compiler's reasons for declining start when the fault is its own.
const COMPILER_FAILURES: [&str; 4] = [
    "the compiler failed",
    "the compiler has stopped",
    "Cranelift failed",
    "a kernel failed",
];
/// How checked mode's line on standard error starts.
const CHECKED_MODE: &str = "dexlift: checked mode: ";

/// Three VMs on one program.
pub struct Session<'a> {
    catalogue: &'a Catalogue,
    seed: u64,
    scout: Scout,
    twins: Twins,
}

/// The reference and the subject, which make the same calls in the same order.
struct Twins {
    reference: Lab,
    subject: Lab,
    role: Role,
    /// Whether one has made a call that the other has not, or compiled code may have done harm.
    are_out_of_step: bool,
}

/// An examination ends early with what it has come to.
type UnlessEnded<T> = Result<T, Examined>;

fn left_out<T>(reason: SkipReason) -> UnlessEnded<T> {
    Err(Examined::LeftOut(reason))
}

impl<'a> Session<'a> {
    /// Starts the VMs.
    pub fn start(
        catalogue: &'a Catalogue,
        settings: &TrialSettings,
        role: Role,
    ) -> Result<Session<'a>> {
        let start_lab = |disturbance| Lab::start(&catalogue.program, settings, disturbance);
        // The subject comes first, since only a process's first VM gets the low addresses for which
        // code is usually compiled.
        let subject = match role {
            Role::Compare => start_lab(0)?,
            Role::Control(number) => start_lab(number)?,
        };
        Ok(Session {
            catalogue,
            seed: settings.seed,
            twins: Twins {
                reference: start_lab(0)?,
                subject,
                role,
                are_out_of_step: false,
            },
            scout: Scout::new(start_lab(0)?),
        })
    }

    /// Whether further methods need a new session. That is so after every suspect.
    pub fn is_spoiled(&self) -> bool {
        self.twins.are_out_of_step
    }

    /// Examines the method at a position of the catalogue. In a control, `Compared` means that the
    /// two interpreters agreed.
    pub fn examine(&mut self, position: usize) -> Examined {
        let examined = match self.compare(self.catalogue.entry(position)) {
            Ok(calls) => Examined::Compared { calls },
            Err(early_end) => early_end,
        };
        if matches!(examined, Examined::Suspect(_)) {
            self.twins.are_out_of_step = true;
        }
        examined
    }

    /// Returns how many calls of compiled code agreed with the interpreter's.
    fn compare(&mut self, entry: &Entry) -> UnlessEnded<usize> {
        if entry.name() == "<clinit>" {
            return left_out(SkipReason::Initialiser);
        }
        let twins = &mut self.twins;
        for lab in [
            &mut self.scout.lab,
            &mut twins.reference,
            &mut twins.subject,
        ] {
            if lab.complete(entry.class()).is_err() {
                twins.are_out_of_step = true;
                return left_out(SkipReason::TooSlow);
            }
        }
        let Ok(Some(method)) = self.scout.lab.link(entry) else {
            return left_out(SkipReason::Unloadable);
        };
        let plan = self
            .scout
            .plan(self.catalogue, method, self.seed)
            .or_else(left_out)?;

        let mut trial = Trial::new(twins, entry)?;
        let calls = trial.run(&plan);
        trial.twins.subject.forget_code(trial.subject_method);
        calls
    }
}

/// The examination of one method.
struct Trial<'a> {
    twins: &'a mut Twins,
    reference_method: MethodRef,
    subject_method: MethodRef,
    /// Whether a difference would now be compiled code's doing. In a control there is no such code.
    is_warm: bool,
    code: Option<&'static Compiled>,
    /// The static fields that the method and its inlined callees name.
    watched: Vec<StaticField>,
    compiled_calls: usize,
}

impl<'a> Trial<'a> {
    fn new(twins: &'a mut Twins, entry: &Entry) -> UnlessEnded<Trial<'a>> {
        let Ok(Some(reference_method)) = twins.reference.link(entry) else {
            twins.are_out_of_step = true;
            return left_out(SkipReason::Unloadable);
        };
        let Ok(Some(subject_method)) = twins.subject.link(entry) else {
            twins.are_out_of_step = true;
            return left_out(SkipReason::NotDeterministic);
        };
        let mut trial = Trial {
            twins,
            reference_method,
            subject_method,
            is_warm: false,
            code: None,
            watched: Vec::new(),
            compiled_calls: 0,
        };
        trial.watch_fields_of(&[subject_method]);
        Ok(trial)
    }

    fn run(&mut self, plan: &InputPlan) -> UnlessEnded<usize> {
        // The subject interprets the ordinary calls, which gives the method its profile.
        self.call_all(&plan.ordinary)?;
        // An earlier method that was not deterministic may have left them apart.
        let did_statics_agree = self.compare_statics()?.is_none();
        self.compile(0)?;
        let deoptimisations = self.twins.subject.deoptimisations();

        // Classes were initialised by the first round, so what reads a clock now is the method.
        for input in &plan.ordinary {
            if self.call(input)?.is_unpredictable {
                return left_out(SkipReason::NotDeterministic);
            }
        }

        // These fail the guards of the first code. The second then has the paths that they take.
        self.call_all(&plan.hostile)?;
        let has_deoptimised = self.twins.subject.deoptimisations() > deoptimisations;
        let is_control = self.twins.role != Role::Compare;
        if plan.allows_second_code && (has_deoptimised || is_control) {
            self.compile(1)?;
            self.call_all(&plan.hostile)?;
            self.call_all(&plan.ordinary[..1])?;
        }

        // Baseline code gets the fullest profile, and so handles the most cases itself.
        self.code = None;
        if is_control || self.twins.subject.use_baseline(self.subject_method) {
            self.call_all(&plan.hostile)?;
            self.call_all(&plan.ordinary[..1])?;
        }

        // This finds what the calls changed through methods that were not inlined.
        if did_statics_agree && let Some(mismatch) = self.compare_statics()? {
            return self.disagree("all of the calls together".into(), mismatch);
        }
        if self.compiled_calls == 0 && !is_control {
            // The calls worked for the scout, and then never again.
            return left_out(SkipReason::NotDeterministic);
        }
        Ok(self.compiled_calls)
    }

    fn watch_fields_of(&mut self, methods: &[MethodRef]) {
        for method in methods {
            self.watched.extend(lab::static_fields_of(method));
        }
        self.watched.sort();
        self.watched.dedup();
    }

    fn compile(&mut self, attempt: u32) -> UnlessEnded<()> {
        self.is_warm = true;
        if self.twins.role != Role::Compare {
            return Ok(());
        }
        match self.twins.subject.compile(self.subject_method, attempt) {
            Ok(code) => {
                self.code = Some(code);
                self.watch_fields_of(&code.inlined);
                Ok(())
            }
            Err(why) if COMPILER_FAILURES.iter().any(|start| why.starts_with(start)) => {
                Err(Examined::Suspect(Symptom::CompilerFailure(why)))
            }
            // The first code has been compared, and goes on being so.
            Err(_) if self.code.is_some() => Ok(()),
            Err(_) => left_out(SkipReason::Declined),
        }
    }

    fn call_all(&mut self, inputs: &[TrialInput]) -> UnlessEnded<()> {
        for input in inputs {
            self.call(input)?;
        }
        Ok(())
    }

    /// Makes one call in both VMs, and returns what they agree on.
    fn call(&mut self, input: &TrialInput) -> UnlessEnded<Observation> {
        let Twins {
            reference, subject, ..
        } = &mut *self.twins;
        let expected = match reference.observe(self.reference_method, input, &self.watched) {
            Ok(expected) => expected,
            Err(_) => return self.give_up(SkipReason::TooSlow),
        };
        if let Completion::Stopped(cut @ (Cut::OutOfSteps | Cut::Exhausted)) = expected.completion {
            return self.give_up(cut.reason());
        }

        // Code that deoptimises is taken out of use but stays correct, so it is put back, and each
        // call meets its guards.
        if let Some(code) = self.code {
            subject.install(code);
        }
        let mismatch = match subject.observe(self.subject_method, input, &self.watched) {
            Ok(actual) if actual.completion == Completion::Stopped(Cut::Exhausted) => {
                return self.give_up(SkipReason::Exhausts);
            }
            Ok(actual) => match expected.compare(&actual) {
                Some(mismatch) => mismatch,
                None => {
                    self.compiled_calls += usize::from(actual.ran_compiled_code);
                    return Ok(actual);
                }
            },
            Err(Error::Timeout) => Mismatch {
                place: "how it ends".into(),
                expected: expected.ending(),
                actual: "does not end".into(),
            },
            Err(error) => return Err(Examined::Suspect(self.why_halted(&error))),
        };
        self.disagree(input.describe(self.reference_method), mismatch)
    }

    fn compare_statics(&mut self) -> UnlessEnded<Option<Mismatch>> {
        let twins = &mut *self.twins;
        let expected = twins
            .reference
            .observe_statics(self.reference_method.class());
        let actual = twins.subject.observe_statics(self.subject_method.class());
        match (expected, actual) {
            (Ok(expected), Ok(actual)) => Ok(expected.compare(&actual)),
            _ => self.give_up(SkipReason::TooSlow),
        }
    }

    /// The program cannot exit, so a VM that has halted was stopped by dexlift itself.
    fn why_halted(&self, error: &Error) -> Symptom {
        let errors = self.twins.subject.take_errors();
        match errors.rsplit_once(CHECKED_MODE) {
            Some((_, message)) => Symptom::FalseProof(message.trim_end().into()),
            None => Symptom::Crash(format!("the VM stopped: {error}")),
        }
    }

    fn disagree<T>(&self, call: String, mismatch: Mismatch) -> UnlessEnded<T> {
        // Two interpreters have disagreed. The VMs go on all the same, since they have made the
        // same calls, and any later suspect is confirmed in new ones.
        if !self.is_warm {
            return left_out(SkipReason::NotDeterministic);
        }
        Err(Examined::Suspect(Symptom::Difference(Disagreement {
            call,
            place: mismatch.place,
            expected: mismatch.expected,
            actual: mismatch.actual,
        })))
    }

    /// Ends the examination with the VMs in different states.
    fn give_up<T>(&mut self, reason: SkipReason) -> UnlessEnded<T> {
        self.twins.are_out_of_step = true;
        left_out(reason)
    }
}
