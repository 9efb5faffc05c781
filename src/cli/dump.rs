//! `dexlift dump`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use dexlift::tools::dump::{self, DumpError, Stage};
use dexlift::tools::{Program, Setup};

use crate::cli::options::LibraryOptions;
use crate::cli::output::{CommandResult, note, status};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    /// The instructions as they are encoded
    Dalvik,
    /// The register IR that the engines read
    Ir,
    /// The baseline compiler's operations
    Baseline,
    /// The optimiser's own form, after its optimisations
    Ssa,
    /// What Cranelift is given
    Clif,
    /// Machine code
    Asm,
}

impl Form {
    fn stage(self) -> Stage {
        match self {
            Form::Dalvik => Stage::Dalvik,
            Form::Ir => Stage::Ir,
            Form::Baseline => Stage::Baseline,
            Form::Ssa => Stage::Ssa,
            Form::Clif => Stage::Clif,
            Form::Asm => Stage::Asm,
        }
    }
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift dump app.apk | grep '^.method'
  dexlift dump app.apk com.example.Strings
  dexlift dump app.apk com.example.Strings.decode --as asm")]
pub(super) struct Dump {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    file: PathBuf,
    /// A method, with all its overloads, or a class [default: everything]
    method: Option<String>,
    /// The stage to show [default: dalvik, or ir for JVM class files]
    #[arg(long = "as", value_enum, value_name = "STAGE")]
    form: Option<Form>,
    #[command(flatten)]
    library: LibraryOptions,
}

impl Dump {
    pub fn execute(self) -> CommandResult {
        let program = Program::open(&[self.file], note)?;
        let setup = Setup::new(self.library.builder(), note);
        let stage = self.form.map(Form::stage);
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let gaps = match dump::write(&setup, &program, self.method.as_deref(), stage, &mut out) {
            Ok(gaps) => gaps,
            Err(DumpError::Refused(error)) => return Err(error.into()),
            Err(DumpError::Output(error)) => return Err(error.into()),
        };
        out.flush()?;
        if gaps.classes > 0 {
            return Ok(status::USAGE);
        }
        Ok(status::of_check(gaps.methods == 0))
    }
}
