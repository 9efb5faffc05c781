//! `dexlift verify`.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use dexlift::Engine;
use dexlift::tools::missing::{self, Missing};
use dexlift::tools::verify::{self, Findings};
use dexlift::tools::{Json, Program, Setup, escape};

use crate::cli::options::LibraryOptions;
use crate::cli::output::{self, CommandResult, Progress, counted, note, status};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift verify app.apk
  dexlift verify app.apk --missing --json")]
pub(super) struct Verify {
    /// DEX files, APKs, bundles, JARs or folders, which together make one class path
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also list the classes, methods and fields that the files use and that nothing supplies
    #[arg(long, alias = "list-missing")]
    missing: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    library: LibraryOptions,
}

impl Verify {
    pub fn execute(self) -> CommandResult {
        let program = Program::open(&self.files, note)?;
        let builder = self.library.builder().engine(Engine::Interpreter);
        let mut vm = Setup::new(builder, note).start(&program)?;

        let mut progress = Progress::new("classes");
        let mut show = |done, total| progress.show_of(done, total);
        let findings = verify::verify(&vm, &program, &mut show)?;
        drop(progress);
        if findings.repeated > 0 {
            let repeated = counted(findings.repeated, "repeated definition");
            note(&format!(
                "warning: {repeated} ignored, since a class's first counts"
            ));
        }
        let missing = if self.missing {
            Some(missing::find(&mut vm, &program)?)
        } else {
            None
        };

        if self.json {
            output::print(json(&findings, missing.as_ref()))?;
        } else {
            print_text(&findings, missing.as_ref())?;
        }
        output::exit(Ok(status::of_check(findings.rejected.is_empty())))
    }
}

pub(crate) fn json(findings: &Findings, missing: Option<&Missing>) -> Json {
    let rejected = findings.rejected.iter().map(|rejection| {
        Json::object([
            ("class", Json::from(&rejection.class)),
            ("reason", Json::from(&rejection.reason)),
        ])
    });
    let mut members = vec![
        ("classes", Json::number(findings.classes)),
        ("methods", Json::number(findings.methods)),
        ("unloadable", Json::number(findings.unloadable)),
        ("rejected", Json::array(rejected)),
    ];
    if let Some(missing) = missing {
        let lists = Json::object([
            ("classes", Json::array(&missing.classes)),
            ("methods", Json::array(&missing.methods)),
            ("fields", Json::array(&missing.fields)),
            ("natives", Json::array(&missing.natives)),
        ]);
        members.push(("missing", lists));
    }
    Json::object(members)
}

fn print_text(findings: &Findings, missing: Option<&Missing>) -> io::Result<()> {
    for rejection in &findings.rejected {
        output::print(escape(&rejection.reason))?;
    }
    if let Some(missing) = missing {
        print_names("missing class", &missing.classes)?;
        print_names("missing method", &missing.methods)?;
        print_names("missing field", &missing.fields)?;
        print_names("native method", &missing.natives)?;
    }
    let mut summary = format!(
        "{}, {}: {} rejected",
        counted(findings.classes, "class"),
        counted(findings.methods, "method"),
        findings.rejected.len()
    );
    if findings.unloadable > 0 {
        let count = findings.unloadable;
        summary += &format!("; {count} cannot be loaded, for want of a supertype (see --missing)");
    }
    output::print(summary)
}

fn print_names(label: &str, names: &BTreeSet<String>) -> io::Result<()> {
    for name in names {
        output::print(format_args!("{label} {}", escape(name)))?;
    }
    Ok(())
}
