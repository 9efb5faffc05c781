//! `dexlift diff --methods`: sharing the methods among worker processes.
//!
//! The methods are cut into batches. A worker starts new VMs for each batch and examines its
//! methods in order, so what happens to a method depends only on those before it in its batch.
//! After a suspect, or a crash, the rest of the batch gets new VMs.

mod confirm;
mod protocol;
mod report;
mod shell;
mod worker;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use dexlift::tools::Program;
use dexlift::tools::trials::{Catalogue, Examined, Role, Session, TrialSettings};

use super::Diff;
use crate::cli::options::Arguments;
use crate::cli::output::{self, CommandResult, Progress, Stop, note};
use confirm::{Confirmer, Judgement};
use protocol::Job;
use report::MethodsReport;
use worker::Worker;

/// Classes are loaded and initialised anew for each batch, so large batches cost less. Small ones
/// keep more processors busy.
const SMALLEST_BATCH: usize = 250;
const LARGEST_BATCH: usize = 1500;
const WANTED_BATCHES: usize = 16;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(2);
/// A fault that shows in this many methods is plain enough, and each takes long to confirm.
const MAX_FINDINGS: usize = 100;

#[derive(clap::Args)]
pub(super) struct MethodOptions {
    /// With --methods: make up other arguments [default: 0]
    #[arg(long, value_name = "N", requires = "methods")]
    seed: Option<u64>,
    /// With --methods: only these of the matching methods, which are numbered from 1
    #[arg(long, value_name = "FIRST-LAST", value_parser = range, requires = "methods")]
    range: Option<Range<usize>>,
    /// Serve the process that started this one.
    #[arg(long, hide = true, requires = "methods")]
    worker: bool,
}

/// Reads `FIRST-LAST` as positions that count from 0.
fn range(text: &str) -> Result<Range<usize>, &'static str> {
    const ADVICE: &str = "write the first and the last number, such as 1-500";
    let (first, last) = text.split_once('-').ok_or(ADVICE)?;
    let first: usize = first.parse().map_err(|_| ADVICE)?;
    let last: usize = last.parse().map_err(|_| ADVICE)?;
    if first == 0 || last < first {
        return Err(ADVICE);
    }
    Ok(first - 1..last)
}

/// What every part of one `diff --methods` works from.
struct Campaign<'a> {
    diff: &'a Diff,
    pattern: &'a str,
    catalogue: Catalogue,
    settings: TrialSettings,
}

pub(super) fn run(diff: &Diff, pattern: &str) -> CommandResult {
    check_options(diff)?;
    let program = Program::open(&diff.files, note)?;
    let campaign = Campaign {
        diff,
        pattern,
        catalogue: Catalogue::new(program, pattern, note)?,
        settings: TrialSettings {
            setup: diff.options.setup()?,
            seed: diff.method_options.seed.unwrap_or(0),
            timeout: diff.options.timeout.unwrap_or(DEFAULT_TIMEOUT),
        },
    };
    if diff.method_options.worker {
        return worker::serve(&campaign.catalogue, &campaign.settings);
    }
    // Wrong settings are reported once, and not as a crash of every worker.
    Session::start(&campaign.catalogue, &campaign.settings, Role::Compare)?;
    campaign.supervise()
}

fn check_options(diff: &Diff) -> Result<(), Stop> {
    let options = &diff.options;
    if !options.dir.is_empty() {
        return Err(Stop::usage(
            "--methods makes arbitrary calls, so it grants no files; leave out --dir",
        ));
    }
    let meaningless = [
        ("--trace", options.trace),
        ("--jit-threshold", options.jit_threshold.is_some()),
        ("--explain-loops", options.explain_loops),
    ];
    for (name, is_given) in meaningless {
        if is_given {
            return Err(Stop::usage(format_args!(
                "{name} does not apply to --methods"
            )));
        }
    }
    Ok(())
}

/// The batches that are still to be handed out.
struct Batches {
    positions: Range<usize>,
    size: usize,
    next_start: AtomicUsize,
    is_abandoned: AtomicBool,
}

impl Batches {
    fn take(&self) -> Option<Range<usize>> {
        let start = self.next_start.fetch_add(self.size, Ordering::Relaxed);
        let end = self.positions.end.min(start + self.size);
        (start < end && !self.is_abandoned()).then_some(start..end)
    }

    fn abandon(&self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }

    fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }
}

/// What became of the method at a position.
type Judged = (usize, Judgement);

impl Campaign<'_> {
    fn chosen_positions(&self) -> Result<Range<usize>, Stop> {
        let count = self.catalogue.count();
        match &self.diff.method_options.range {
            None => Ok(0..count),
            Some(range) if range.start < count => Ok(range.start..range.end.min(count)),
            Some(_) => Err(Stop::usage(format_args!(
                "--range: the matching methods are numbered from 1 to {count}"
            ))),
        }
    }

    fn supervise(&self) -> CommandResult {
        let positions = self.chosen_positions()?;
        let processors = std::thread::available_parallelism().map_or(1, usize::from);
        // The size depends on neither the machine nor the range, so a finding's range is one batch.
        let size = (self.catalogue.count() / WANTED_BATCHES).clamp(SMALLEST_BATCH, LARGEST_BATCH);
        let workers = processors.min(positions.len().div_ceil(size));
        let mut report = MethodsReport::new(positions.len());
        let batches = &Batches {
            next_start: AtomicUsize::new(positions.start),
            positions,
            size,
            is_abandoned: AtomicBool::new(false),
        };
        let (sender, judgements) = mpsc::channel();
        std::thread::scope(|scope| {
            let mut threads = Vec::new();
            for _ in 0..workers {
                let sender = sender.clone();
                let drive = move || {
                    self.drive_worker(batches, &sender)
                        .inspect_err(|_| batches.abandon())
                };
                match std::thread::Builder::new().spawn_scoped(scope, drive) {
                    Ok(thread) => threads.push(thread),
                    Err(error) if threads.is_empty() => return Err(worker::cannot_start(error)),
                    Err(_) => break,
                }
            }
            drop(sender);
            let gathered = self.gather(judgements, &mut report);
            batches.abandon();
            for thread in threads {
                output::joined(thread)?;
            }
            gathered
        })?;
        report.finish(self.diff.json)
    }

    /// Records judgements until the workers are done, or have found enough.
    fn gather(
        &self,
        judgements: mpsc::Receiver<Judged>,
        report: &mut MethodsReport,
    ) -> Result<(), Stop> {
        let mut progress = Progress::new("methods");
        for (position, judgement) in judgements {
            if self.diff.options.stats {
                let method = self.catalogue.name(position);
                progress.note(&format!("{method}: {}", report::summary(&judgement)));
            }
            // A run may be long, so a person is told at once.
            if let Judgement::Found(finding) = &judgement
                && !self.diff.json
            {
                progress.print(report::finding_text(finding))?;
            }
            report.add(judgement);
            progress.show_of(report.judged(), report.total());
            if report.findings() >= MAX_FINDINGS {
                progress.note(&format!("stopping after {MAX_FINDINGS} findings"));
                break;
            }
        }
        Ok(())
    }

    /// Keeps one worker busy until there are no more batches.
    fn drive_worker(&self, batches: &Batches, sender: &Sender<Judged>) -> Result<(), Stop> {
        let mut arguments = self.arguments(self.pattern);
        arguments.flag("--worker", true);
        let mut worker = Worker::new(arguments.0, self.settings.timeout);
        while let Some(mut batch) = batches.take() {
            while !batch.is_empty() && !batches.is_abandoned() {
                batch.start = self.run_until_new_vms(&mut worker, batch.clone(), sender)?;
            }
        }
        Ok(())
    }

    /// Examines methods for as long as one set of VMs lasts, and returns the position of the first
    /// that is left.
    fn run_until_new_vms(
        &self,
        worker: &mut Worker,
        positions: Range<usize>,
        sender: &Sender<Judged>,
    ) -> Result<usize, Stop> {
        // Sending fails only once the run has been abandoned.
        let send = |position, judgement| drop(sender.send((position, judgement)));
        let job = Job {
            positions: positions.clone(),
            role: Role::Compare,
        };
        let mut next = positions.start;
        let mut suspect = None;
        worker.run(&job, &mut |examined| {
            match examined {
                Examined::Compared { calls } => send(next, Judgement::Compared { calls }),
                Examined::LeftOut(reason) => send(next, Judgement::LeftOut(reason)),
                Examined::Suspect(symptom) => suspect = Some(symptom),
            }
            next += 1;
        })?;
        // A suspect is always the last method of its job.
        if let Some(symptom) = suspect {
            let mut confirmer = Confirmer {
                campaign: self,
                worker,
            };
            send(next - 1, confirmer.judge(positions.start..next, symptom)?);
        }
        Ok(next)
    }

    /// The arguments of `dexlift` that run this campaign on a pattern.
    fn arguments(&self, pattern: &str) -> Arguments {
        let mut arguments = self.diff.shared_arguments();
        arguments.0.insert(0, "diff".into());
        arguments.value("--methods", pattern);
        if let Some(seed) = self.diff.method_options.seed {
            arguments.value("--seed", seed.to_string());
        }
        arguments
    }
}
