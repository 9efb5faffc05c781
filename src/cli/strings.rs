//! `dexlift strings`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use dexlift::strings::{Event, Finding, Summary};
use dexlift::tools::{Json, Program, escape, sites};

use crate::cli::options::RunOptions;
use crate::cli::output::{self, CommandResult, Progress, counted, note, status};

/// The most blockers that the summary names.
const MAX_BLOCKERS: usize = 5;

#[derive(clap::Args)]
#[command(after_help = "\
Each site has 5 seconds unless --timeout says otherwise, and the heap is 256m.

Examples:
  dexlift strings app.apk
  dexlift strings app.apk --package com.example --json
  dexlift strings app.apk --stub com.example.Native.key=42")]
pub(super) struct Strings {
    /// DEX files, APKs, bundles, JARs, AARs or folders, which make one class path
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Search only the classes whose names start like this; may be repeated
    #[arg(long, value_name = "PREFIX")]
    package: Vec<String>,
    /// Print one JSON object for each string, and for each site that is unresolved
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub options: RunOptions,
}

impl Strings {
    pub fn execute(self) -> CommandResult {
        let mut setup = self.options.setup()?;
        setup.builder = setup.builder.stdout(std::io::stderr());
        let program = Program::open(&self.files, note)?;

        let mut progress = Progress::new("searching");
        let mut written = Ok(());
        let searched = sites::hidden_strings(&setup, &program, &self.package, &mut |event| {
            match event {
                Event::Warning(warning) => progress.note(&format!("warning: {warning}")),
                Event::Reading(classes) => progress.show(format_args!("{classes} classes read")),
                Event::Running { done, total } => {
                    progress.show(format_args!("{done} of {total} methods run"));
                }
                Event::Found(finding) if self.json => written = progress.print(json(finding)),
                Event::Found(finding) => written = progress.print(text(finding)),
                _ => {}
            }
            match written {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
        drop(progress);
        written?;
        let (summary, vm) = searched?;
        summarise(&summary);
        self.options.report(&vm);
        output::exit(Ok(status::SUCCESS))
    }
}

fn json(finding: Finding) -> Json {
    Json::object([
        ("caller", finding.caller.into()),
        ("offset", Json::number(finding.offset)),
        ("decoder", finding.decoder.into()),
        match finding.result {
            Ok(units) => ("result", Json::String(units)),
            Err(reason) => ("unresolved", reason.into()),
        },
    ])
}

fn text(finding: Finding) -> String {
    let outcome = match finding.result {
        Ok(units) => Json::String(units).to_string(),
        Err(reason) => format!("unresolved: {}", escape(&reason)),
    };
    format!("{}\t0x{:04x}\t{outcome}", finding.caller, finding.offset)
}

fn summarise(summary: &Summary) {
    let sites = counted(summary.resolved + summary.unresolved, "site");
    let strings = counted(summary.strings, "string");
    note(&format!(
        "{sites}: {} resolved, with {strings}; {} unresolved",
        summary.resolved, summary.unresolved
    ));
    for blocker in summary.blockers.iter().take(MAX_BLOCKERS) {
        let blocked = counted(blocker.sites, "site");
        let advice = match &blocker.stub {
            Some(method) => format!("try --stub '{method}=VALUE'"),
            None => "give the file that has it too".to_owned(),
        };
        let line = format!("{} blocked {blocked}: {advice}", blocker.description);
        note(&escape(&line).to_string());
    }
}
