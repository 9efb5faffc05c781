//! The form of the command that stands in for ART's `dalvikvm`.

use std::ffi::OsString;
use std::path::PathBuf;

use super::options;
use super::output::{self, Outcome, Stop, note, status};
use crate::{Builder, Engine, Vm};

/// The property that limits how long one finalizer may run, in milliseconds.
const FINALIZER_LIMIT: &str = "dalvik.vm.finalizer-timeout-ms";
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
    let Some(first) = args.first().map(|first| first.to_string_lossy()) else {
        return false;
    };
    if first.starts_with('-') {
        let is_own = first.starts_with("--") && !IGNORED.contains(&&*first);
        return !is_own && !matches!(&*first, "-h" | "-V");
    }
    std::env::var_os("CLASSPATH").is_some()
        && first != "help"
        && !<super::Command as clap::Subcommand>::has_subcommand(&first)
}

/// What the arguments ask for.
pub(super) struct Launch {
    builder: Builder,
    pub stack: Option<usize>,
    class_path: Option<OsString>,
    shows_version: bool,
    /// The class, then its arguments.
    program: Vec<String>,
}

impl Launch {
    pub fn parse(args: &[OsString]) -> Result<Launch, Stop> {
        let mut builder = Vm::builder();
        builder.has_all_files = true;
        builder = options::property(builder, &format!("{FINALIZER_LIMIT}=10000"));
        let lossy = |text: &OsString| text.to_string_lossy().into_owned();
        builder.environment = Some(
            std::env::vars_os()
                .map(|(name, value)| (lossy(&name), lossy(&value)))
                .collect(),
        );
        let (mut stack, mut class_path, mut shows_version) =
            (None, std::env::var_os("CLASSPATH"), false);
        let mut args = args.iter().peekable();
        while let Some(option) = args
            .next_if(|arg| arg.as_encoded_bytes().starts_with(b"-"))
            .map(lossy)
        {
            let wrong = |why: &str| Stop::usage(format_args!("{option}: {why}"));
            let size = |text| options::size(text).map_err(|why| wrong(&why));
            let mut value = || {
                args.next()
                    .cloned()
                    .ok_or_else(|| wrong("a value must follow it"))
            };
            if matches!(&*option, "-cp" | "-classpath") {
                class_path = Some(value()?);
            } else if IGNORED_WITH_VALUE.contains(&&*option) {
                value()?;
            } else if matches!(&*option, "-showversion" | "-version") {
                shows_version = true;
            } else if matches!(&*option, "-Xint" | "-Xusejit:false") {
                builder = builder.engine(Engine::Interpreter);
            } else if let Some(enabled) = option.strip_prefix("-Xusejit:") {
                (enabled == "true")
                    .then_some(())
                    .ok_or_else(|| wrong("write true or false"))?;
            } else if let Some(count) = option.strip_prefix("-Xjitthreshold:") {
                builder.tiering.threshold =
                    Some(count.parse().map_err(|_| wrong("write a whole number"))?);
            } else if let Some(text) = option.strip_prefix("-Xmx") {
                builder = builder.max_heap(size(text)?);
            } else if let Some(text) = option.strip_prefix("-Xms") {
                // The heap starts empty and grows as it is used, so any starting size is met.
                size(text)?;
            } else if let Some(text) = option.strip_prefix("-Xss") {
                stack = Some(size(text)?);
            } else if let Some(text) = option.strip_prefix("-XX:FinalizerTimeoutMs=") {
                let limit: u32 = text.parse().map_err(|_| wrong("write a whole number"))?;
                builder = options::property(builder, &format!("{FINALIZER_LIMIT}={limit}"));
            } else if let Some(setting) = option.strip_prefix("-D") {
                class_path = setting
                    .strip_prefix("java.class.path=")
                    .map(OsString::from)
                    .or(class_path);
                builder = options::property(builder, setting);
            } else if !IGNORED.iter().any(|start| option.starts_with(start)) {
                return Err(wrong(
                    "this is not an option of dalvikvm; see dexlift --help",
                ));
            }
        }
        builder = stack.into_iter().fold(builder, Builder::stack_size);
        // As in ART, a threshold of zero compiles each method at its first use.
        if builder.tiering.threshold == Some(0) && builder.tiering.engine == Engine::Tiered {
            builder = builder.engine(Engine::Jit);
        }
        Ok(Launch {
            builder,
            stack,
            class_path,
            shows_version,
            program: args.map(lossy).collect(),
        })
    }

    pub fn execute(self) -> Outcome {
        if self.shows_version {
            output::print(format_args!(
                "dexlift version {} {}",
                env!("CARGO_PKG_VERSION"),
                std::env::consts::ARCH
            ))?;
            if self.program.is_empty() {
                return Ok(status::SUCCESS);
            }
        }
        let [class, args @ ..] = &self.program[..] else {
            return Err(Stop::usage("name the class to run"));
        };
        let class_path = self
            .class_path
            .ok_or_else(|| Stop::usage("name the files to load with -cp A:B"))?;
        let entries =
            std::env::split_paths(&class_path).filter(|path| !path.as_os_str().is_empty());
        let (mut present, absent): (Vec<PathBuf>, Vec<PathBuf>) =
            entries.partition(|path| path.exists());
        if present.is_empty() {
            present = absent;
        } else {
            absent.iter().for_each(|path| {
                note(format_args!(
                    "warning: {} does not exist; left out",
                    path.display()
                ))
            });
        }
        let sources = options::open(&present)?;
        let mut vm = self.builder.build()?;
        vm.attach(&sources)?;
        let result = vm.run_main(class, &args.iter().map(String::as_str).collect::<Vec<_>>());
        output::exit(result.map(|status| status as u8).map_err(Stop::from))
    }
}
