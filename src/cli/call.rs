//! `dexlift call`.

use std::path::{Path, PathBuf};

use dexlift::Error;
use dexlift::tools::{Argument, Call, Caller, Json, Program};

use crate::cli::options::RunOptions;
use crate::cli::output::{self, CommandResult, Stop, note, status};
use crate::cli::{batch, results, run, sites, syntax};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift call app.apk com.example.Util.add 2 0x28
  dexlift call app.apk 'Lcom/example/Util;->sum([I)J' '[1, 2, 3]' --json
  dexlift call app.apk com.example.Cipher.open hex:c0ffee --this '[\"key\"]'
  dexlift call app.apk a.b.c.a --call-sites --stub a.b.Guard.isRooted=false
  echo '{\"method\": \"a.b.c.a\", \"args\": [\"x\", 7]}' | dexlift call app.apk --batch -")]
pub(super) struct CallCommand {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    #[arg(required_unless_present = "batch")]
    file: Option<PathBuf>,
    /// a.b.C.name, or 'La/b/C;->name(I)V' as smali writes it
    #[arg(required_unless_present = "batch")]
    method: Option<String>,
    /// Read by its parameter's type: a string as typed, a number in decimal or hex, an array as
    /// JSON
    #[arg(value_name = "ARG", value_parser = syntax::unshielded)]
    #[arg(conflicts_with_all = ["batch", "call_sites"])]
    args: Vec<String>,
    #[command(flatten)]
    context: CallContext,
    /// Print one JSON object for each call; the program's own output then goes to standard error
    #[arg(long)]
    json: bool,
    /// Answer each line of this JSON Lines file, or of standard input, from one VM
    #[arg(long, value_name = "CALLS", num_args = 0..=1, default_missing_value = "-")]
    batch: Option<PathBuf>,
    /// Run every call of METHOD in the file, with the arguments that it has there
    #[arg(long, conflicts_with_all = ["batch", "caller"])]
    call_sites: bool,
    #[command(flatten)]
    pub options: RunOptions,
}

/// What surrounds a call.
#[derive(clap::Args)]
pub(super) struct CallContext {
    /// The receiver of an instance method: '[ARG, ...]' for a constructor's arguments [default: a
    /// new instance]
    #[arg(long, value_name = "ARG", value_parser = syntax::unshielded)]
    this: Option<String>,
    /// The method that stack traces show as the caller; METHOD:LINE also sets its line
    #[arg(long, value_name = "METHOD")]
    pub caller: Option<String>,
    /// Load these files after FILE
    #[arg(long, visible_alias = "cp", value_name = "A:B", value_delimiter = ':')]
    classpath: Vec<PathBuf>,
}

impl CallContext {
    pub fn this(&self) -> Option<Argument> {
        self.this.clone().map(Argument::Text)
    }

    pub fn open(&self, file: &Path) -> Result<Program, Error> {
        let mut paths = vec![file];
        paths.extend(self.classpath.iter().map(PathBuf::as_path));
        Program::open(&paths, note)
    }
}

impl CallCommand {
    pub fn execute(mut self) -> CommandResult {
        self.take_file_back_from_batch();
        let Some(file) = &self.file else {
            return Err(Stop::usage("name the file that holds the methods"));
        };
        let mut setup = self.options.setup()?;
        let makes_many_calls = self.batch.is_some() || self.call_sites;
        if self.json || makes_many_calls {
            setup.builder = setup.builder.stdout(std::io::stderr());
        }
        if makes_many_calls {
            setup.builder = setup.builder.stdin(std::io::empty());
        }
        let mut caller = Caller::start(setup, self.context.open(file)?)?;

        let method = self.method.as_deref();
        let outcome = if let Some(path) = &self.batch {
            batch::run(&mut caller, path, method, &self.context)
        } else {
            // Without `--batch`, the parser has insisted on a method.
            let method = method.unwrap_or_default();
            if self.call_sites {
                sites::run(&mut caller, method, self.context.this(), self.json)
            } else {
                self.call_once(&mut caller, method)
            }
        };
        self.options.report(caller.vm());
        output::exit(outcome)
    }

    /// In `call --batch FILE [METHOD]`, the option has taken FILE for its own value, and METHOD has
    /// been taken for the file.
    fn take_file_back_from_batch(&mut self) {
        let Some(value) = self.batch.clone() else {
            return;
        };
        let has_taken_file = self.file.is_none() || batch::is_code(&value);
        if !has_taken_file || self.method.is_some() {
            return;
        }
        if let Some(method) = self.file.take() {
            self.method = Some(method.to_string_lossy().into_owned());
        }
        if value.as_os_str() != batch::STANDARD_INPUT {
            self.file = Some(value);
        }
        self.batch = Some(batch::STANDARD_INPUT.into());
    }

    fn call_once(&self, caller: &mut Caller, method: &str) -> CommandResult {
        if let Some(timeout) = self.options.timeout {
            run::start_backstop(timeout);
        }
        let this = self.context.this();
        let args: Vec<Argument> = self.args.iter().cloned().map(Argument::Text).collect();
        let outcome = caller.call(&Call {
            method,
            this: this.as_ref(),
            args: &args,
            caller: self.context.caller.as_deref(),
        });
        if !self.json {
            if let Some(result) = outcome? {
                output::print(results::plain(&result))?;
            }
            return Ok(status::SUCCESS);
        }
        let outcome = outcome.map(|result| result.unwrap_or(Json::Null));
        output::print(Json::object(results::answer(&outcome)))?;
        match outcome {
            Ok(_) => Ok(status::SUCCESS),
            Err(Error::Exception(_)) => Ok(status::FAILURE),
            Err(error) => Err(error.into()),
        }
    }
}
