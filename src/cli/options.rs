//! The options that the subcommands share.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use dexlift::tools::{self, Argument, CompilerSettings, Effect, Setting, Setup, Stub};
use dexlift::{Builder, Engine, Vm};

use crate::cli::installation;
use crate::cli::output::{Stop, note};
use crate::cli::syntax::{seconds, size};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum EngineName {
    /// Never compile
    Interp,
    /// Interpret, and give what gets warm to the baseline compiler; never optimise
    Baseline,
    /// Interpret, and compile what gets hot
    Tiered,
    /// Compile each application method before its first call
    Jit,
}

impl EngineName {
    /// What `bench` compares, unless it is given one.
    pub const USUAL: [EngineName; 3] = [EngineName::Interp, EngineName::Tiered, EngineName::Jit];

    pub fn name(self) -> &'static str {
        match self {
            EngineName::Interp => "interp",
            EngineName::Baseline => "baseline",
            EngineName::Tiered => "tiered",
            EngineName::Jit => "jit",
        }
    }

    pub fn engine(self) -> Engine {
        match self {
            EngineName::Interp => Engine::Interpreter,
            EngineName::Baseline => Engine::Baseline,
            EngineName::Tiered => Engine::Tiered,
            EngineName::Jit => Engine::Jit,
        }
    }
}

/// Where the class library comes from.
#[derive(Args)]
pub(super) struct LibraryOptions {
    /// Read the class library from this JDK [default: JAVA_HOME, then java on PATH]
    #[arg(long, value_name = "PATH", value_hint = clap::ValueHint::DirPath)]
    jdk: Option<PathBuf>,
    /// Use only the built-in core
    #[arg(long, conflicts_with = "jdk")]
    no_jdk: bool,
}

impl LibraryOptions {
    pub fn builder(&self) -> Builder {
        match &self.jdk {
            Some(home) => Vm::builder().jdk(home),
            None if self.no_jdk => Vm::builder().no_jdk(),
            None => installation::builder(),
        }
    }
}

/// How code is run.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunOptions {
    /// How bytecode is run [default: tiered]
    #[arg(long, value_enum)]
    pub engine: Option<EngineName>,
    /// Throw OutOfMemoryError past this size, such as 64m
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_heap: Option<usize>,
    /// Throw StackOverflowError past this size [default: 8m]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub stack: Option<usize>,
    /// Stop the program, or each call, after this long; fractions are allowed
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Let the program read and write below this folder
    #[arg(long, value_name = "PATH", value_hint = clap::ValueHint::DirPath)]
    pub dir: Vec<PathBuf>,
    /// Give the program an environment variable; NAME alone passes on ours
    #[arg(long, value_name = "NAME[=VALUE]")]
    env: Vec<String>,
    /// Set a system property
    #[arg(short = 'D', long = "property", value_name = "KEY=VALUE")]
    properties: Vec<String>,
    #[command(flatten)]
    library: LibraryOptions,
    /// Make a method return VALUE, read as an argument is, and do nothing else
    #[arg(long, value_name = "METHOD=VALUE")]
    stub: Vec<String>,
    /// Make a method throw an exception of CLASS, and do nothing else
    #[arg(long, value_name = "METHOD=CLASS[:MESSAGE]")]
    throw: Vec<String>,
    /// Set a static field to VALUE, read as an argument is, once its class is initialised
    #[arg(long, value_name = "FIELD=VALUE")]
    set: Vec<String>,
    /// Print the application's calls, with arguments and results, on standard error; nothing is
    /// compiled
    #[arg(long)]
    pub trace: bool,

    /// Print what was compiled and collected, on standard error
    #[arg(long, help_heading = "Looking into the VM")]
    pub stats: bool,
    /// Collect, and move objects, as often as possible
    #[arg(long, help_heading = "Looking into the VM")]
    gc_stress: bool,
    /// Compile a method after this many calls and loop iterations
    #[arg(long, value_name = "COUNT", help_heading = "Looking into the VM")]
    pub jit_threshold: Option<u32>,
    /// Compile on the program's own thread, so that runs repeat exactly
    #[arg(long, help_heading = "Looking into the VM")]
    jit_sync: bool,
    /// Compile only the methods in this file, one a line as --stats prints them
    #[arg(long, value_name = "FILE", help_heading = "Looking into the VM")]
    pub jit_only: Option<PathBuf>,
    /// Add each method to this file, before its compiled code first runs
    #[arg(long, value_name = "FILE", help_heading = "Looking into the VM")]
    pub jit_log: Option<PathBuf>,
    /// Stop compiling once there is this much machine code
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Looking into the VM")]
    code_cache: Option<usize>,
    /// Make compiled code leave for the interpreter at its guards
    #[arg(long, help_heading = "Looking into the VM")]
    deopt_stress: bool,
    /// Make compiled code test what the optimiser proved, and stop with status 70 if it is false
    #[arg(long, help_heading = "Looking into the VM")]
    jit_checked: bool,
    /// Say, for each compiled loop, which checks stayed and why it was not vectorised
    #[arg(long, help_heading = "Looking into the VM")]
    pub explain_loops: bool,
    /// Name compiled code for perf, in /tmp/perf-PID.map
    #[arg(long, help_heading = "Looking into the VM")]
    perf_map: bool,
}

impl RunOptions {
    pub fn setup(&self) -> Result<Setup, Stop> {
        let mut setup = Setup::new(self.builder(), note);
        setup.compiler = self.compiler_settings()?;
        setup.stubs = self.stub.iter().map(|text| parse_stub(text)).collect();
        for text in &self.throw {
            setup.stubs.push(parse_throw(text)?);
        }
        for text in &self.set {
            setup.settings.push(parse_setting(text)?);
        }
        setup.trace = self.trace;
        setup.gc_stress = self.gc_stress;
        setup.grants_environment = !self.env.is_empty();
        Ok(setup)
    }

    fn builder(&self) -> Builder {
        let mut builder = self.library.builder();
        if self.trace {
            builder = builder.engine(Engine::Interpreter);
        } else if let Some(name) = self.engine {
            builder = builder.engine(name.engine());
        }
        if let Some(bytes) = self.max_heap {
            builder = builder.max_heap(bytes);
        }
        if let Some(bytes) = self.stack {
            builder = builder.stack_size(bytes);
        }
        if let Some(limit) = self.timeout {
            builder = builder.timeout(limit);
        }
        for folder in &self.dir {
            builder = builder.allow_dir(folder);
        }
        for setting in &self.properties {
            builder = with_property(builder, setting);
        }
        for setting in &self.env {
            if let Some((name, value)) = setting.split_once('=') {
                builder = builder.env(name, value);
            } else if let Ok(our_value) = std::env::var(setting) {
                builder = builder.env(setting, our_value);
            }
        }
        builder
    }

    fn compiler_settings(&self) -> Result<CompilerSettings, Stop> {
        let mut settings = CompilerSettings {
            threshold: self.jit_threshold,
            synchronous: self.jit_sync,
            deopt_stress: self.deopt_stress,
            checked: self.jit_checked,
            perf_map: self.perf_map,
            explain_loops: self.explain_loops,
            code_cache: self.code_cache,
            only: None,
            log: None,
        };
        if let Some(path) = &self.jit_only {
            let list = read_list(path).map_err(|error| unreadable(path, error))?;
            settings.only = Some(list.lines().map(|line| line.trim().to_owned()).collect());
        }
        if let Some(path) = &self.jit_log {
            let opened = File::options().create(true).append(true).open(path);
            let file = opened.map_err(|error| unwritable(path, error))?;
            settings.log = Some(Arc::new(file));
        }
        Ok(settings)
    }

    /// These options as arguments for another `dexlift` process, less those with which `diff`
    /// steers and watches its runs.
    pub fn to_arguments(&self) -> Vec<OsString> {
        // Every field is named, so that a new option cannot be forgotten here.
        let RunOptions {
            engine: _,
            stats: _,
            jit_sync: _,
            jit_only: _,
            jit_log: _,
            max_heap,
            stack,
            timeout,
            dir,
            env,
            properties,
            library: LibraryOptions { jdk, no_jdk },
            stub,
            throw,
            set,
            trace,
            gc_stress,
            jit_threshold,
            code_cache,
            deopt_stress,
            jit_checked,
            explain_loops,
            perf_map,
        } = self;
        let mut args = Arguments::default();
        args.values("--max-heap", max_heap.map(|bytes| bytes.to_string()));
        args.values("--stack", stack.map(|bytes| bytes.to_string()));
        args.values(
            "--timeout",
            timeout.map(|limit| limit.as_secs_f64().to_string()),
        );
        args.values("--dir", dir);
        args.values("--env", env);
        args.values("--property", properties);
        args.values("--jdk", jdk);
        args.flag("--no-jdk", *no_jdk);
        args.values("--stub", stub);
        args.values("--throw", throw);
        args.values("--set", set);
        args.flag("--trace", *trace);
        args.flag("--gc-stress", *gc_stress);
        args.values(
            "--jit-threshold",
            jit_threshold.map(|count| count.to_string()),
        );
        args.values("--code-cache", code_cache.map(|bytes| bytes.to_string()));
        args.flag("--deopt-stress", *deopt_stress);
        args.flag("--jit-checked", *jit_checked);
        args.flag("--explain-loops", *explain_loops);
        args.flag("--perf-map", *perf_map);
        args.0
    }

    /// Prints `--stats`, if they were asked for.
    pub fn report(&self, vm: &Vm) {
        if self.stats {
            for (name, value) in tools::stats(vm) {
                note(&format!("{name}: {value}"));
            }
        }
    }
}

/// The text of a file of names, which may be a pipe or a device.
fn read_list(path: &Path) -> io::Result<String> {
    const MAX_BYTES: u64 = 64 << 20;
    let mut text = String::new();
    File::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_string(&mut text)?;
    if text.len() as u64 > MAX_BYTES {
        return Err(io::Error::other(format!(
            "it passes the limit of {MAX_BYTES} bytes"
        )));
    }
    Ok(text)
}

/// A command line that is being put together.
#[derive(Default)]
pub(super) struct Arguments(pub Vec<OsString>);

impl Arguments {
    pub fn flag(&mut self, name: &str, is_set: bool) {
        if is_set {
            self.0.push(name.into());
        }
    }

    /// Adds `NAME=VALUE`, so that a value which starts with a hyphen is not taken for an option.
    pub fn value(&mut self, name: &str, value: impl Into<OsString>) {
        let mut argument = OsString::from(format!("{name}="));
        argument.push(value.into());
        self.0.push(argument);
    }

    pub fn values(&mut self, name: &str, values: impl IntoIterator<Item: Into<OsString>>) {
        for value in values {
            self.value(name, value);
        }
    }
}

/// Reads `METHOD=VALUE`. A `void` method needs no value.
fn parse_stub(text: &str) -> Stub {
    match text.split_once('=') {
        Some((method, value)) => Stub {
            method: method.into(),
            effect: Effect::Returns(Some(Argument::Text(value.into()))),
        },
        None => Stub {
            method: text.into(),
            effect: Effect::Returns(None),
        },
    }
}

/// Reads `METHOD=CLASS` or `METHOD=CLASS:MESSAGE`.
fn parse_throw(text: &str) -> Result<Stub, Stop> {
    let Some((method, exception)) = text.split_once('=') else {
        return Err(Stop::usage("--throw: write METHOD=CLASS[:MESSAGE]"));
    };
    let effect = match exception.split_once(':') {
        Some((class, message)) => Effect::Throws {
            class: class.into(),
            message: Some(message.into()),
        },
        None => Effect::Throws {
            class: exception.into(),
            message: None,
        },
    };
    Ok(Stub {
        method: method.into(),
        effect,
    })
}

/// Reads `FIELD=VALUE`.
fn parse_setting(text: &str) -> Result<Setting, Stop> {
    let Some((field, value)) = text.split_once('=') else {
        return Err(Stop::usage("--set: write FIELD=VALUE"));
    };
    Ok(Setting {
        field: field.into(),
        value: Argument::Text(value.into()),
    })
}

/// Sets a property written `KEY=VALUE`, or `KEY` for an empty one.
pub(super) fn with_property(builder: Builder, setting: &str) -> Builder {
    let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
    builder.property(key, value)
}

pub(super) fn unreadable(path: &Path, error: io::Error) -> Stop {
    Stop::usage(format_args!("cannot read {}: {error}", path.display()))
}

pub(super) fn unwritable(path: &Path, error: io::Error) -> Stop {
    Stop::usage(format_args!("cannot write {}: {error}", path.display()))
}
