//! The options that the subcommands share, and the opening of their files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::output::{Stop, note};
use crate::names::MemberName;
use crate::program::Source;
use crate::{Builder, Engine, Vm};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum EngineName {
    /// Never compile
    Interp,
    /// Interpret, and compile what gets hot
    Tiered,
    /// Compile each application method before its first call
    Jit,
}

impl EngineName {
    pub const ALL: [EngineName; 3] = [EngineName::Interp, EngineName::Tiered, EngineName::Jit];

    pub fn name(self) -> &'static str {
        ["interp", "tiered", "jit"][self as usize]
    }

    pub fn engine(self) -> Engine {
        [Engine::Interpreter, Engine::Tiered, Engine::Jit][self as usize]
    }
}

/// Where the class library comes from.
#[derive(Args)]
pub(super) struct Library {
    /// Read the class library from this JDK [default: JAVA_HOME, then java on PATH]
    #[arg(long, value_name = "PATH", value_hint = clap::ValueHint::DirPath)]
    jdk: Option<PathBuf>,
    /// Use only the built-in core
    #[arg(long, conflicts_with = "jdk")]
    no_jdk: bool,
}

impl Library {
    pub fn builder(&self) -> Builder {
        match &self.jdk {
            Some(home) => Vm::builder().jdk(home),
            None if self.no_jdk => Vm::builder().no_jdk(),
            None => Vm::builder(),
        }
    }
}

/// How code is run.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct Options {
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
    dir: Vec<PathBuf>,
    /// Give the program an environment variable; NAME alone passes on ours
    #[arg(long, value_name = "NAME[=VALUE]")]
    env: Vec<String>,
    /// Set a system property
    #[arg(short = 'D', long = "property", value_name = "KEY=VALUE")]
    properties: Vec<String>,
    #[command(flatten)]
    library: Library,
    /// Make a method return VALUE, read as an argument is, and do nothing else
    #[arg(long, value_name = "METHOD=VALUE")]
    pub stub: Vec<String>,
    /// Print the application's calls, with arguments and results, on standard error; nothing is
    /// compiled
    #[arg(long)]
    trace: bool,

    /// Print what was compiled and collected, on standard error
    #[arg(long, help_heading = "Looking into the VM")]
    pub stats: bool,
    /// Collect, and move objects, as often as possible
    #[arg(long, help_heading = "Looking into the VM")]
    gc_stress: bool,
    /// Compile a method after this many calls and loop iterations
    #[arg(long, value_name = "COUNT", help_heading = "Looking into the VM")]
    jit_threshold: Option<u32>,
    /// Compile on the program's own thread, so that runs repeat exactly
    #[arg(long, help_heading = "Looking into the VM")]
    pub jit_sync: bool,
    /// Compile only the methods in this file, one a line as --stats prints them
    #[arg(long, value_name = "FILE", help_heading = "Looking into the VM")]
    pub jit_only: Option<PathBuf>,
    /// Add each method to this file, before its compiled code first runs
    #[arg(long, value_name = "FILE", help_heading = "Looking into the VM")]
    jit_log: Option<PathBuf>,
    /// Stop compiling once there is this much machine code
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Looking into the VM")]
    code_cache: Option<usize>,
    /// Make compiled code leave for the interpreter at its guards
    #[arg(long, help_heading = "Looking into the VM")]
    deopt_stress: bool,
    /// Make compiled code test what the optimiser proved, and stop with status 70 if it is false
    #[arg(long, help_heading = "Looking into the VM")]
    pub jit_checked: bool,
    /// Say, for each compiled loop, which checks stayed and why it was not vectorised
    #[arg(long, help_heading = "Looking into the VM")]
    explain_loops: bool,
    /// Name compiled code for perf, in /tmp/perf-PID.map
    #[arg(long, help_heading = "Looking into the VM")]
    perf_map: bool,
}

impl Options {
    pub fn builder(&self) -> Result<Builder, Stop> {
        let mut builder = self
            .library
            .builder()
            .engine(self.engine.unwrap_or(EngineName::Tiered).engine());
        builder = self.max_heap.into_iter().fold(builder, Builder::max_heap);
        builder = self.stack.into_iter().fold(builder, Builder::stack_size);
        builder = self.timeout.into_iter().fold(builder, Builder::timeout);
        builder = self.dir.iter().fold(builder, Builder::allow_dir);
        builder = self
            .properties
            .iter()
            .fold(builder, |builder, setting| property(builder, setting));
        for setting in &self.env {
            let own = || Some((&**setting, std::env::var(setting).ok()?));
            let pair = setting
                .split_once('=')
                .map(|(name, value)| (name, value.to_owned()))
                .or_else(own);
            builder.environment.get_or_insert_default();
            builder = pair
                .into_iter()
                .fold(builder, |builder, (name, value)| builder.env(name, value));
        }
        for stub in &self.stub {
            let (method, value) = split_stub(stub);
            builder = builder.hook(method, super::stubs::hook(value));
        }
        if self.trace {
            builder = builder.engine(Engine::Interpreter);
            builder.tracer = Some(super::trace::intercept);
        }
        builder.gc_stress = self.gc_stress;
        let tiering = &mut builder.tiering;
        (tiering.threshold, tiering.synchronous, tiering.code_cache) =
            (self.jit_threshold, self.jit_sync, self.code_cache);
        (
            tiering.deopt_stress,
            tiering.explain_loops,
            tiering.perf_map,
        ) = (self.deopt_stress, self.explain_loops, self.perf_map);
        tiering.checked = self.jit_checked;
        if let Some(path) = &self.jit_only {
            let list = std::fs::read_to_string(path).map_err(|error| unreadable(path, error))?;
            tiering.only = Some(list.lines().map(|line| line.trim().to_owned()).collect());
        }
        if let Some(path) = &self.jit_log {
            let file = std::fs::File::options()
                .create(true)
                .append(true)
                .open(path);
            let file = file.map_err(|error| {
                Stop::usage(format_args!("cannot write {}: {error}", path.display()))
            })?;
            tiering.log = Some(std::sync::Arc::new(file));
        }
        Ok(builder)
    }

    /// A VM with the files loaded, in which every stub has been found to fit a method.
    pub fn start(&self, builder: &Builder, sources: &[Source]) -> Result<Vm, Stop> {
        let mut vm = builder.build()?;
        vm.attach(sources)?;
        let stubbed = self
            .stub
            .iter()
            .map(|stub| MemberName::parse(split_stub(stub).0))
            .collect::<Result<Vec<_>, _>>()?;
        vm.enter_within(None, |thread| {
            super::stand_ins::for_stubs(thread, &stubbed);
            Ok(())
        })?;
        for stub in &self.stub {
            let (method, value) = split_stub(stub);
            let checked = vm.enter(|thread| super::stubs::check(thread, method, value));
            checked.map_err(|error| Stop::usage(format_args!("--stub: {error}")))?;
        }
        Ok(vm)
    }

    /// Prints `--stats`, if they were asked for.
    pub fn report(&self, vm: &Vm) {
        if !self.stats {
            return;
        }
        let stats = &vm.runtime().stats;
        let millis = |time: Duration| format!("{:.3} ms", time.as_secs_f64() * 1e3);
        let mut lines = vm.tiers.stats();
        lines.extend([
            ("compiled entries", stats.compiled_entries.get().to_string()),
            ("osr entries", stats.osr_entries.get().to_string()),
            ("deoptimisations", stats.deoptimisations.get().to_string()),
            (
                "young collections",
                stats.young_collections.count().to_string(),
            ),
            ("young pauses", millis(stats.young_collections.total())),
            (
                "longest young pause",
                millis(stats.young_collections.longest()),
            ),
            (
                "full collections",
                stats.full_collections.count().to_string(),
            ),
            ("full pauses", millis(stats.full_collections.total())),
            (
                "longest full pause",
                millis(stats.full_collections.longest()),
            ),
        ]);
        lines
            .iter()
            .for_each(|(name, value)| note(format_args!("{name}: {value}")));
    }
}

/// A stub's method and value. A `void` method needs no value.
fn split_stub(stub: &str) -> (&str, Option<&str>) {
    stub.split_once('=')
        .map_or((stub, None), |(method, value)| (method, Some(value)))
}

/// Sets a property written `KEY=VALUE`, or `KEY` for an empty one.
pub(super) fn property(builder: Builder, setting: &str) -> Builder {
    let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
    builder.property(key, value)
}

pub(super) fn unreadable(path: &Path, error: std::io::Error) -> Stop {
    Stop::usage(format_args!("cannot read {}: {error}", path.display()))
}

/// Opens files, and prints their warnings. Between them they must hold some code.
pub(super) fn open<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Vec<Source>, Stop> {
    let sources = paths
        .into_iter()
        .map(|path| Source::open(path))
        .collect::<Result<Vec<_>, _>>()?;
    sources
        .iter()
        .flat_map(|source| &source.warnings)
        .for_each(|warning| note(format_args!("warning: {warning}")));
    match sources.first() {
        Some(first) if !sources.iter().any(Source::has_code) => Err(Stop::usage(format_args!(
            "{}: holds no DEX or class files; of a split application, give the base APK or the whole bundle",
            first.name
        ))),
        _ => Ok(sources),
    }
}

/// Starts an argument that must not be taken for an option. No real argument can hold it.
const SHIELD: &str = "\0";

/// Hides from the option parser the arguments of a method that start with one hyphen, such as
/// `-0x2a`.
pub(super) fn shield_arguments(mut args: Vec<OsString>) -> Vec<OsString> {
    if args
        .get(1)
        .is_some_and(|command| command == "call" || command == "bench")
    {
        for arg in args.iter_mut().skip(4) {
            if let [b'-', second, rest @ ..] = arg.as_encoded_bytes()
                && !matches!((second, rest), (b'-' | b'D', _) | (b'h', []))
            {
                *arg = [OsStr::new(SHIELD), arg].into_iter().collect();
            }
        }
    }
    args
}

/// An argument as it was typed.
pub(super) fn unshielded(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(text.trim_start_matches(SHIELD).into())
}

/// A number of bytes, with `k`, `m` or `g` for powers of 1024.
pub(super) fn size(text: &str) -> Result<usize, String> {
    let lower = text.to_ascii_lowercase();
    let (digits, unit) = lower.split_at(
        lower
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(lower.len()),
    );
    let scale = match unit.trim_end_matches("ib").trim_end_matches('b') {
        "" => Some(1),
        "k" => Some(1 << 10),
        "m" => Some(1 << 20),
        "g" => Some(1 << 30),
        _ => None,
    };
    let bytes = digits
        .parse::<usize>()
        .ok()
        .zip(scale)
        .and_then(|(count, scale)| count.checked_mul(scale));
    bytes
        .filter(|bytes| (1..=1 << 40).contains(bytes))
        .ok_or_else(|| "write a size such as 512k, 64m or 2g".into())
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let time = text
        .trim_end_matches('s')
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "write a positive number of seconds, such as 10 or 0.5".into())
}
