//! `dexlift call`.

use std::collections::HashMap;
use std::path::PathBuf;

use dex_format::descriptor::pretty;
use dex_runtime::Thread;
use dex_runtime::apparent::ApparentFrame;

use super::arguments::{Argument, Request};
use super::json::Json;
use super::options::{self, Options};
use super::output::{self, Outcome, Stop, status};
use super::{batch, results, run, sites};
use crate::error::Failure;
use crate::lookup::{self, Named};
use crate::names::MemberName;
use crate::program::Source;
use crate::{Builder, Error, Value, Vm, vm};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift call app.apk com.example.Util.add 2 0x28
  dexlift call app.apk 'Lcom/example/Util;->sum([I)J' '[1, 2, 3]' --json
  dexlift call app.apk com.example.Cipher.open hex:c0ffee --this '[\"key\"]'
  dexlift call app.apk a.b.c.a --call-sites --stub a.b.Guard.isRooted=false
  echo '{\"method\": \"a.b.c.a\", \"args\": [\"x\", 7]}' | dexlift call app.apk --batch -")]
pub(super) struct Call {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    #[arg(required_unless_present = "batch")]
    file: Option<PathBuf>,
    /// a.b.C.name, or 'La/b/C;->name(I)V' as smali writes it
    #[arg(required_unless_present = "batch")]
    method: Option<String>,
    /// Read by its parameter's type: a string as typed, a number in decimal or hex, an array as
    /// JSON
    #[arg(value_name = "ARG", value_parser = options::unshielded, conflicts_with_all = ["batch", "call_sites"])]
    args: Vec<String>,
    #[command(flatten)]
    target: Target,
    /// Print one JSON object for each call; the program's own output then goes to standard error
    #[arg(long)]
    json: bool,
    /// Answer each line of this JSON Lines file, or of standard input, from one VM
    #[arg(long, value_name = "CALLS", num_args = 0..=1, default_missing_value = "-")]
    batch: Option<PathBuf>,
    /// Run every call of METHOD in the file whose arguments are constants
    #[arg(long, conflicts_with_all = ["batch", "caller"])]
    call_sites: bool,
    #[command(flatten)]
    pub options: Options,
}

/// What surrounds a call.
#[derive(clap::Args)]
pub(super) struct Target {
    /// The receiver of an instance method: '[ARG, ...]' for a constructor's arguments [default: a
    /// new instance]
    #[arg(long, value_name = "ARG", value_parser = options::unshielded)]
    this: Option<String>,
    /// The method that stack traces show as the caller; METHOD:LINE also sets its line
    #[arg(long, value_name = "METHOD")]
    pub caller: Option<String>,
    /// Load these files after FILE
    #[arg(long, visible_alias = "cp", value_name = "A:B", value_delimiter = ':')]
    classpath: Vec<PathBuf>,
}

impl Target {
    pub fn this(&self) -> Option<Argument> {
        self.this.clone().map(Argument::Text)
    }

    pub fn open(&self, file: &PathBuf) -> Result<Vec<Source>, Stop> {
        options::open([file].into_iter().chain(&self.classpath))
    }
}

impl Call {
    pub fn execute(mut self) -> Outcome {
        // In `call --batch FILE [METHOD]`, the option has taken what is not its own.
        if self
            .batch
            .as_deref()
            .is_some_and(|path| self.file.is_none() || batch::is_code(path))
            && self.method.is_none()
        {
            self.method = self
                .file
                .take()
                .map(|method| method.to_string_lossy().into_owned());
            self.file = self
                .batch
                .replace("-".into())
                .filter(|path| path.as_os_str() != "-");
        }
        let file = self
            .file
            .as_ref()
            .ok_or_else(|| Stop::usage("name the file that holds the methods"))?;
        let mut builder = self.options.builder()?;
        if self.json || self.batch.is_some() || self.call_sites {
            builder = builder.stdout(std::io::stderr());
        }
        if self.batch.is_some() || self.call_sites {
            builder = builder.stdin(std::io::empty());
        }
        let mut caller = Caller::new(&self.options, builder, self.target.open(file)?)?;
        let method = self.method.as_deref();
        let outcome = match &self.batch {
            Some(path) => batch::run(&mut caller, path, method, &self.target),
            None if self.call_sites => sites::run(
                &mut caller,
                method.unwrap_or_default(),
                self.target.this(),
                self.json,
            ),
            None => self.once(&mut caller, method.unwrap_or_default()),
        };
        self.options.report(&caller.vm);
        output::exit(outcome)
    }

    fn once(&self, caller: &mut Caller, method: &str) -> Outcome {
        self.options
            .timeout
            .inspect(|&timeout| run::backstop(timeout));
        let args: Vec<_> = self.args.iter().cloned().map(Argument::Text).collect();
        let outcome = caller.call(
            method,
            self.target.this().as_ref(),
            &args,
            self.target.caller.as_deref(),
        );
        if self.json {
            let outcome = outcome.map(|result| result.unwrap_or(Json::Null));
            output::print(format_args!("{}", Json::object(results::answer(&outcome))))?;
            return match outcome {
                Err(Error::Exception(_)) => Ok(status::FAILURE),
                other => Ok(other.map(|_| status::SUCCESS)?),
            };
        }
        if let Some(result) = outcome? {
            output::print(format_args!("{}", results::plain(&result)))?;
        }
        Ok(status::SUCCESS)
    }
}

/// A VM that answers calls, and is replaced if one of them makes it exit.
pub(super) struct Caller<'a> {
    /// These refer into `vm`.
    names: HashMap<String, Named>,
    pub vm: Vm,
    options: &'a Options,
    builder: Builder,
    pub sources: Vec<Source>,
}

impl<'a> Caller<'a> {
    pub fn new(
        options: &'a Options,
        builder: Builder,
        sources: Vec<Source>,
    ) -> Result<Caller<'a>, Stop> {
        Ok(Caller {
            names: HashMap::new(),
            vm: options.start(&builder, &sources)?,
            options,
            builder,
            sources,
        })
    }

    /// Runs `work` as one call, on what `method` names.
    pub fn with<T>(
        &mut self,
        method: &str,
        work: impl FnOnce(&Thread, &Named) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        if self.vm.runtime().halted().is_some() {
            self.names.clear();
            self.vm = self
                .options
                .start(&self.builder, &self.sources)
                .map_err(|stop| Error::Settings(stop.1))?;
        }
        self.vm.enter(|thread| {
            if !self.names.contains_key(method) {
                let name = MemberName::parse(method)?;
                super::stand_ins::complete(thread, &name.class);
                self.names
                    .insert(method.into(), lookup::methods(thread, &name)?);
            }
            work(thread, &self.names[method])
        })
    }

    /// Makes a call, and returns its result unless the method is `void`.
    pub fn call(
        &mut self,
        method: &str,
        this: Option<&Argument>,
        args: &[Argument],
        caller: Option<&str>,
    ) -> Result<Option<Json>, Error> {
        let frame = caller
            .map(|caller| apparent_frame(&self.sources, caller))
            .transpose()?;
        self.with(method, |thread, named| {
            thread.with_apparent_caller(frame, || {
                let (method, values) = Request { named, this, args }.resolve(thread)?;
                let result = vm::invoke(thread, method, &values)?;
                (result != Value::Void)
                    .then(|| results::present(thread, &result))
                    .transpose()
            })
        })
    }
}

/// The frame for `--caller`. Its class need not exist; if it does, it supplies the name of its
/// source file.
pub(super) fn apparent_frame(sources: &[Source], caller: &str) -> Result<ApparentFrame, Error> {
    let numbered = caller
        .rsplit_once(':')
        .and_then(|(method, line)| Some((method, Some(line.parse().ok()?))));
    let (method, line) = numbered.unwrap_or((caller, None));
    let name = MemberName::parse(method)?;
    let defined = sources
        .iter()
        .find_map(|source| source.definition(&name.class));
    Ok(ApparentFrame {
        class: pretty(
            defined
                .as_ref()
                .map_or(&name.class, |class| class.descriptor),
        ),
        method: name.name,
        file: defined
            .and_then(|class| class.source_file)
            .map(str::to_owned),
        line,
    })
}
