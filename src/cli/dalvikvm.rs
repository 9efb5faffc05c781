//! The form of the command that stands in for ART's `dalvikvm`.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::Subcommand;
use dexlift::tools::{Program, Setup};
use dexlift::{Builder, Engine};

use crate::cli::options::with_property;
use crate::cli::output::{self, CommandResult, Stop, note, status};
use crate::cli::{Command, installation, run, syntax};

/// The property that limits how long one finalizer may run, in milliseconds.
const FINALIZER_LIMIT: &str = "dalvik.vm.finalizer-timeout-ms";
const DEFAULT_FINALIZER_LIMIT: u32 = 10_000;
/// ART's options that take the next argument as their value, and mean nothing here.
const IGNORED_WITH_VALUE: &[&str] = &[
    "-Xcompiler-option",
    "-Ximage-compiler-option",
    "--runtime-arg",
];
/// How ART's other options start.
const IGNORED: &[&str] = &[
    "-X",
    "-verbose",
    "-ea",
    "-da",
    "-esa",
    "-dsa",
    "-enableassertions",
    "-disableassertions",
    "-enablesystemassertions",
    "-disablesystemassertions",
    "--32",
    "--64",
];

/// Whether these arguments are `dalvikvm`'s: those start with an option, or with a class if
/// `CLASSPATH` is set.
pub(super) fn is_meant(args: &[OsString]) -> bool {
    let Some(first) = args.first() else {
        return false;
    };
    let first = &*first.to_string_lossy();
    if first.starts_with('-') {
        let is_long_option = first.starts_with("--") && !IGNORED.contains(&first);
        let is_own = is_long_option || matches!(first, "-h" | "-V");
        return !is_own;
    }
    let is_subcommand = first == "help" || Command::has_subcommand(first);
    !is_subcommand && std::env::var_os("CLASSPATH").is_some()
}

/// What the arguments ask for.
#[derive(Default)]
pub(super) struct Launch {
    class_path: Option<OsString>,
    /// Each is `KEY=VALUE`. Of two with one key, the later counts.
    properties: Vec<String>,
    max_heap: Option<usize>,
    pub stack: Option<usize>,
    never_compiles: bool,
    jit_threshold: Option<u32>,
    shows_version: bool,
    /// The class, then its arguments.
    program: Vec<String>,
}

fn lossy(text: &OsStr) -> String {
    text.to_string_lossy().into_owned()
}

fn whole_number(text: &str) -> Result<u32, &'static str> {
    text.parse().map_err(|_| "write a whole number")
}

impl Launch {
    pub fn parse(args: &[OsString]) -> Result<Launch, Stop> {
        let mut launch = Launch {
            class_path: std::env::var_os("CLASSPATH"),
            ..Launch::default()
        };
        launch.limit_finalizers(DEFAULT_FINALIZER_LIMIT);
        let mut args = args.iter().peekable();
        while let Some(option) = args.next_if(|arg| arg.as_encoded_bytes().starts_with(b"-")) {
            let option = lossy(option);
            if let Err(why) = launch.apply(&option, &mut args) {
                return Err(Stop::usage(format_args!("{option}: {why}")));
            }
        }
        launch.program = args.map(|arg| lossy(arg)).collect();
        Ok(launch)
    }

    /// Takes in one option, and its value from `rest` if it has one there.
    fn apply<'a>(
        &mut self,
        option: &str,
        rest: &mut impl Iterator<Item = &'a OsString>,
    ) -> Result<(), &'static str> {
        let mut value = || rest.next().cloned().ok_or("a value must follow it");
        if matches!(option, "-cp" | "-classpath") {
            self.class_path = Some(value()?);
        } else if IGNORED_WITH_VALUE.contains(&option) {
            value()?;
        } else if matches!(option, "-showversion" | "-version") {
            self.shows_version = true;
        } else if matches!(option, "-Xint" | "-Xusejit:false") {
            self.never_compiles = true;
        } else if let Some(enabled) = option.strip_prefix("-Xusejit:") {
            if enabled != "true" {
                return Err("write true or false");
            }
        } else if let Some(count) = option.strip_prefix("-Xjitthreshold:") {
            self.jit_threshold = Some(whole_number(count)?);
        } else if let Some(size) = option.strip_prefix("-Xmx") {
            self.max_heap = Some(syntax::size(size)?);
        } else if let Some(size) = option.strip_prefix("-Xms") {
            // The heap starts empty and grows as it is used, so any starting size is met.
            syntax::size(size)?;
        } else if let Some(size) = option.strip_prefix("-Xss") {
            self.stack = Some(syntax::size(size)?);
        } else if let Some(millis) = option.strip_prefix("-XX:FinalizerTimeoutMs=") {
            self.limit_finalizers(whole_number(millis)?);
        } else if let Some(setting) = option.strip_prefix("-D") {
            if let Some(class_path) = setting.strip_prefix("java.class.path=") {
                self.class_path = Some(class_path.into());
            }
            self.properties.push(setting.into());
        } else if !IGNORED.iter().any(|start| option.starts_with(start)) {
            return Err("this is not an option of dalvikvm; see dexlift --help");
        }
        Ok(())
    }

    fn limit_finalizers(&mut self, millis: u32) {
        self.properties.push(format!("{FINALIZER_LIMIT}={millis}"));
    }

    pub fn execute(self) -> CommandResult {
        if self.shows_version {
            let version = env!("CARGO_PKG_VERSION");
            let machine = std::env::consts::ARCH;
            output::print(format_args!("dexlift version {version} {machine}"))?;
            if self.program.is_empty() {
                return Ok(status::SUCCESS);
            }
        }
        let [class, args @ ..] = &self.program[..] else {
            return Err(Stop::usage("name the class to run"));
        };
        let Some(class_path) = &self.class_path else {
            return Err(Stop::usage("name the files to load with -cp A:B"));
        };
        let program = Program::open(&files_on(class_path), note)?;
        let mut setup = Setup::new(self.builder(), note);
        setup.compiler.threshold = self.jit_threshold;
        setup.grants_all_files = true;
        setup.grants_environment = true;
        let mut vm = setup.start(&program)?;
        output::exit(run::run_main(&mut vm, class, args))
    }

    fn builder(&self) -> Builder {
        let mut builder = installation::builder();
        if self.never_compiles {
            builder = builder.engine(Engine::Interpreter);
        } else if self.jit_threshold == Some(0) {
            // As in ART, a threshold of zero compiles each method at its first use.
            builder = builder.engine(Engine::Jit);
        }
        if let Some(bytes) = self.max_heap {
            builder = builder.max_heap(bytes);
        }
        if let Some(bytes) = self.stack {
            builder = builder.stack_size(bytes);
        }
        for setting in &self.properties {
            builder = with_property(builder, setting);
        }
        for (name, value) in std::env::vars_os() {
            builder = builder.env(lossy(&name), lossy(&value));
        }
        builder
    }
}

/// The entries of a class path that exist. If none does, all are returned, so that opening the
/// first gives the error.
fn files_on(class_path: &OsStr) -> Vec<PathBuf> {
    let entries = std::env::split_paths(class_path).filter(|path| !path.as_os_str().is_empty());
    let (present, absent): (Vec<_>, Vec<_>) = entries.partition(|path| path.exists());
    if present.is_empty() {
        return absent;
    }
    for path in absent {
        note(&format!(
            "warning: {} does not exist; left out",
            path.display()
        ));
    }
    present
}
