//! Recovering the strings that an application hides.
//!
//! A [`Search`] needs no method named. It finds the code that decodes strings by what that code
//! does, runs it confined, and reports each string with the place where it comes to light:
//!
//! ```
//! use dexlift::Vm;
//! use dexlift::strings::Search;
//!
//! let search = Search::new(Vm::builder()).file("examples/decoder.dex");
//! let (findings, summary) = search.collect()?;
//! assert_eq!(findings[0].caller, "Ldemo/App;->greeting()Ljava/lang/String;");
//! assert_eq!(findings[0].text().as_deref(), Some("Hello from Dalvik"));
//! assert_eq!(summary.strings, 3);
//! # Ok::<(), dexlift::Error>(())
//! ```
//!
//! A string is reported only if it is the same however its method is called. One that depends on a
//! parameter, the clock, randomness or the device is reported as unresolved, with the reason.

mod code;
mod hidden;
mod machine;
#[cfg(feature = "cli")]
pub(crate) mod named;
mod search;
pub(crate) mod session;
mod text;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use self::session::Session;
use crate::source::Source;
use crate::{Builder, Error, Interrupter, Result, Vm};

/// What to search, and in what kind of VM.
///
/// The builder's stubs, natives, properties and granted folders apply. Its time limit is for each
/// site, and is 5 seconds unless it has one; its heap is 256 MiB unless it says otherwise.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    builder: Builder,
    inputs: Vec<Input>,
    packages: Vec<String>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Bytes(String, Arc<Vec<u8>>),
}

/// A hidden string, or a site at which one could not be recovered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The method that the site is in, as smali writes it.
    pub caller: String,
    /// The site's offset in that method's code: in 16-bit units for DEX, in bytes for a class file.
    pub offset: u32,
    /// The method that decodes, as smali writes it. It is the caller if that decodes inline.
    pub decoder: String,
    /// The string's UTF-16 code units, or why it is unresolved.
    pub result: Result<Vec<u16>, String>,
}

impl Finding {
    /// The string, with U+FFFD for any lone surrogate; `None` if the site is unresolved.
    pub fn text(&self) -> Option<String> {
        self.result.as_deref().ok().map(String::from_utf16_lossy)
    }

    /// Why the site is unresolved, if it is.
    pub fn unresolved(&self) -> Option<&str> {
        self.result.as_ref().err().map(String::as_str)
    }
}

/// What a search tells as it goes.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// The VM is up. With this, another thread can end the search at once.
    Started(Interrupter),
    /// Something is wrong with a file, but not enough to stop.
    Warning(String),
    /// This many classes have been read.
    Reading(usize),
    /// Of the methods that may hold sites, some have been run.
    Running {
        /// How many have been.
        done: usize,
        /// How many there are.
        total: usize,
    },
    /// A result. Those of class initialisers, and the unresolved sites, come last.
    Found(Finding),
}

/// The totals of a search.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many strings were recovered. A site in a loop may give several.
    pub strings: usize,
    /// How many sites gave them.
    pub resolved: usize,
    /// How many sites gave none.
    pub unresolved: usize,
    /// What was missing at those, with what stopped the most sites first.
    pub blockers: Vec<Blocker>,
}

/// A missing class or member, or a native method, that sites depend on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blocker {
    /// Such as `the native method a.B.key`.
    pub description: String,
    /// How many sites it stopped.
    pub sites: usize,
    /// The method to name in [`Builder::stub`] to get past it, if a stub can.
    pub stub: Option<String>,
}

impl Search {
    /// A search of no files yet.
    pub fn new(builder: Builder) -> Search {
        Search {
            builder,
            inputs: Vec::new(),
            packages: Vec::new(),
        }
    }

    /// Adds a file or a folder, of any kind that [`Vm::load`] takes. All make one class path.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Search {
        self.inputs.push(Input::File(path.into()));
        self
    }

    /// The same, for a file in memory. `name` is for messages.
    pub fn bytes(mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Search {
        self.inputs
            .push(Input::Bytes(name.into(), Arc::new(bytes.into())));
        self
    }

    /// Reports only the sites in classes whose names start like this, such as `com.example`. Given
    /// more than once, any of the prefixes will do. Decoders may be in any class.
    pub fn package(mut self, prefix: impl Into<String>) -> Search {
        self.packages.push(prefix.into());
        self
    }

    /// Runs the search on this thread, and tells `on_event` of each result as it is found.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if a file cannot be read, or none holds code; [`Error::Lookup`] if no class
    /// has a prefix that was given; [`Error::Settings`] as for [`Builder::build`];
    /// [`Error::Interrupted`] if `on_event` breaks, or the interrupter is used. Nothing that the
    /// application does is an error.
    pub fn run(&self, mut on_event: impl FnMut(Event) -> ControlFlow<()>) -> Result<Summary> {
        let mut sources = Vec::new();
        for input in &self.inputs {
            sources.push(match input {
                Input::File(path) => Source::open(path)?,
                Input::Bytes(name, bytes) => Source::from_bytes(name, bytes.clone())?,
            });
        }
        if !sources.iter().any(Source::has_code) {
            let names: Vec<&str> = sources.iter().map(|source| &*source.name).collect();
            return Err(Error::Input(format!(
                "no DEX or class files are in [{}]",
                names.join(", ")
            )));
        }
        for warning in sources.iter().flat_map(|source| &source.warnings) {
            if on_event(Event::Warning(warning.clone())).is_break() {
                return Err(Error::Interrupted);
            }
        }
        let start = |builder: Builder| -> Result<Vm> {
            let mut vm = builder.build()?;
            vm.attach(&sources)?;
            vm.supplement()?;
            Ok(vm)
        };
        let mut session = Session::start(&self.builder, &sources, start)?;
        search::run(&mut session, &self.packages, &mut on_event)
    }

    /// Runs the search, and returns all its findings.
    ///
    /// # Errors
    ///
    /// As for [`Search::run`].
    pub fn collect(&self) -> Result<(Vec<Finding>, Summary)> {
        let mut findings = Vec::new();
        let summary = self.run(|event| {
            if let Event::Found(finding) = event {
                findings.push(finding);
            }
            ControlFlow::Continue(())
        })?;
        Ok((findings, summary))
    }
}

#[cfg(feature = "cli")]
pub(crate) use search::run as search_in;
