//! Starting a VM with the settings that the public [`Builder`] does not offer.

use std::path::PathBuf;
use std::sync::Arc;

use super::{CompilerSettings, Notify, Program, Setting, Stub, trace};
use crate::builder::LibrarySource;
use crate::{Builder, Error, Result, Vm};

/// A [`Builder`], and the settings that only the command line has.
#[derive(Clone)]
pub struct Setup {
    /// The public settings.
    pub builder: Builder,
    /// How the compiler is tuned and watched.
    pub compiler: CompilerSettings,
    /// The methods to replace.
    pub stubs: Vec<Stub>,
    /// The static fields to set.
    pub settings: Vec<Setting>,
    /// Print the application's calls on its standard error.
    pub trace: bool,
    /// Collect, and move objects, as often as possible.
    pub gc_stress: bool,
    /// Let the program use any of the user's files.
    pub grants_all_files: bool,
    /// Let the program look at its environment, even if that has no variables.
    pub grants_environment: bool,
    /// Where warnings go.
    pub notify: Notify,
}

impl Setup {
    /// Nothing beyond the builder's own settings.
    pub fn new(builder: Builder, notify: Notify) -> Setup {
        Setup {
            builder,
            compiler: CompilerSettings::default(),
            stubs: Vec::new(),
            settings: Vec::new(),
            trace: false,
            gc_stress: false,
            grants_all_files: false,
            grants_environment: false,
            notify,
        }
    }

    /// A VM with the program loaded, in which every stub has been found to fit a method.
    pub fn start(&self, program: &Program) -> Result<Vm> {
        let mut vm = self.whole_builder().build()?;
        vm.attach(&program.sources)?;
        vm.supplement()?;
        for stub in &self.stubs {
            let checked = vm.enter(|thread| stub.check(thread, self.notify));
            checked.map_err(|error| Error::Settings(format!("{}: {error}", stub.option())))?;
        }
        for setting in &self.settings {
            let checked = vm.enter(|thread| setting.check(thread, self.notify));
            checked.map_err(|error| Error::Settings(format!("--set: {error}")))?;
        }
        Ok(vm)
    }

    fn whole_builder(&self) -> Builder {
        let mut builder = self.builder.clone();
        builder.compiler = self.compiler.clone();
        builder.gc_stress = self.gc_stress;
        builder.has_all_files = self.grants_all_files;
        if self.grants_environment {
            builder.environment.get_or_insert_default();
        }
        if self.trace {
            builder.interceptor = Some(Arc::new(trace::intercept));
        }
        for stub in &self.stubs {
            builder = stub.add_to(builder);
        }
        for setting in &self.settings {
            builder = setting.add_to(builder);
        }
        builder
    }
}

/// Has a VM read the class library from this JDK if the machine has no usable one of its own.
pub fn with_spare_jdk(mut builder: Builder, home: PathBuf) -> Builder {
    builder.library = LibrarySource::FoundOr(home);
    builder
}

/// The stack that a Rust thread needs to give Java code a stack of this size, or of the default.
pub fn native_stack_size(java_stack: Option<usize>) -> usize {
    let java_stack = java_stack.unwrap_or_else(|| dex_runtime::Config::default().stack_size);
    dex_runtime::Vm::native_stack_size(java_stack)
}
