//! The settings of a VM.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use dex_runtime::host::FileAccess;
use dex_runtime::host::jdk::Jdk;
use dex_runtime::host::stdio::Streams;
use dex_runtime::thread::Errand;
use dex_runtime::{Config, OwnedVm};
use parking_lot::Mutex;

use crate::hooks::{self, Hook, Interceptor};
use crate::names::MemberName;
use crate::settings::{self, Setter};
use crate::supplements::Replaced;
use crate::tiering::CompilerSettings;
use crate::{Error, Exception, Result, Value, Vm, names, objects};

/// How bytecode is run. All engines give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Interpret, and compile what gets hot.
    #[default]
    Tiered,
    /// Never compile.
    Interpreter,
    /// Compile each application method before its first call.
    Jit,
    /// Interpret, and give what gets warm to the baseline compiler. Nothing is optimised.
    Baseline,
}

/// Where the class library comes from.
#[derive(Clone, Default)]
pub(crate) enum LibrarySource {
    #[default]
    Found,
    /// The one that is found if it is usable, and otherwise this.
    FoundOr(PathBuf),
    At(PathBuf),
    CoreOnly,
}

impl LibrarySource {
    fn jdk(&self) -> Result<Option<Jdk>> {
        let unusable = |error: dex_format::Error| Error::Settings(error.to_string());
        let jdk = match self {
            LibrarySource::Found => Jdk::find(),
            LibrarySource::FoundOr(spare) => match Jdk::find() {
                Some(found) if found.check().is_ok() => Some(found),
                _ => Some(Jdk::at(spare).map_err(unusable)?),
            },
            LibrarySource::At(home) => Some(Jdk::at(home).map_err(unusable)?),
            LibrarySource::CoreOnly => None,
        };
        if let Some(jdk) = &jdk {
            jdk.check().map_err(unusable)?;
        }
        Ok(jdk)
    }
}

/// The settings of a [`Vm`]. One builder can build many.
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    pub(crate) engine: Engine,
    pub(crate) max_heap: Option<usize>,
    pub(crate) stack_size: Option<usize>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) library: LibrarySource,
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) properties: Vec<(String, String)>,
    streams: Streams,
    hooks: Vec<(String, Hook)>,
    settings: Vec<(String, Setter)>,
    /// The names of the hooks that are closures.
    pub(crate) natives: Vec<String>,
    pub(crate) environment: Option<Vec<(String, String)>>,
    // Only `tools` sets the rest.
    pub(crate) compiler: CompilerSettings,
    pub(crate) has_all_files: bool,
    pub(crate) gc_stress: bool,
    pub(crate) interceptor: Option<Interceptor>,
    pub(crate) errand: Option<Errand>,
}

impl Builder {
    /// Chooses the engine.
    pub fn engine(mut self, engine: Engine) -> Builder {
        self.engine = engine;
        self
    }

    /// The most bytes of Java objects, past which allocation throws `OutOfMemoryError`.
    pub fn max_heap(mut self, bytes: usize) -> Builder {
        self.max_heap = Some(bytes);
        self
    }

    /// The bytes of stack for each Java thread, past which a call throws `StackOverflowError`; 8
    /// MiB by default.
    ///
    /// A call runs on the Rust thread that makes it, and gets no more than that has, less a reserve
    /// of 384 KiB.
    pub fn stack_size(mut self, bytes: usize) -> Builder {
        self.stack_size = Some(bytes);
        self
    }

    /// How long each call may take before it fails with [`Error::Timeout`].
    pub fn timeout(mut self, limit: Duration) -> Builder {
        self.timeout = Some(limit);
        self
    }

    /// Reads the class library from this JDK. The default is the one in `JAVA_HOME`, then that of
    /// `java` on `PATH`.
    pub fn jdk(mut self, home: impl Into<PathBuf>) -> Builder {
        self.library = LibrarySource::At(home.into());
        self
    }

    /// Uses only the built-in core, even if there is a JDK.
    pub fn no_jdk(mut self) -> Builder {
        self.library = LibrarySource::CoreOnly;
        self
    }

    /// Lets the Java code read and write below this folder. The first is also where the
    /// [context](Vm::context) keeps its private files.
    pub fn allow_dir(mut self, folder: impl Into<PathBuf>) -> Builder {
        self.folders.push(folder.into());
        self
    }

    /// Gives the Java code an environment variable. With none given, `System.getenv` throws
    /// `SecurityException`.
    pub fn env(mut self, name: impl Into<String>, value: impl Into<String>) -> Builder {
        let variables = self.environment.get_or_insert_default();
        variables.push((name.into(), value.into()));
        self
    }

    /// Sets a system property.
    pub fn property(mut self, key: impl Into<String>, value: impl Into<String>) -> Builder {
        self.properties.push((key.into(), value.into()));
        self
    }

    /// Replaces the process's standard input behind `System.in`. A read that blocks cannot be
    /// interrupted.
    pub fn stdin(mut self, input: impl Read + Send + 'static) -> Builder {
        self.streams.input = Some(Arc::new(Mutex::new(input)));
        self
    }

    /// Replaces the process's standard output behind `System.out`. All is written by the time a
    /// call returns.
    pub fn stdout(mut self, output: impl Write + Send + 'static) -> Builder {
        self.streams.output = Some(Arc::new(Mutex::new(output)));
        self
    }

    /// Replaces the process's standard error behind `System.err`.
    pub fn stderr(mut self, output: impl Write + Send + 'static) -> Builder {
        self.streams.error = Some(Arc::new(Mutex::new(output)));
        self
    }

    /// Runs a closure in place of a method, whether that is declared `native` or has code.
    ///
    /// The method is named as for [`Vm::call`], by the class that declares it; without a signature,
    /// every overload is meant. If it is abstract, every implementation outside the JDK is meant.
    /// It may also be one that the code calls and is missing. The closure gets the arguments, the
    /// receiver first, and its changes to the elements of an array of primitives are copied back.
    /// It may be called on any Java thread. If it panics, the method throws `InternalError`; if its
    /// result does not fit, `ClassCastException`.
    pub fn native(
        mut self,
        method: &str,
        body: impl Fn(&mut [Value]) -> Result<Value, Exception> + Send + Sync + 'static,
    ) -> Builder {
        self.natives.push(method.into());
        self.hook(method, hooks::closure(body))
    }

    /// Makes a method return `value` and do nothing else. It is named as for [`Builder::native`].
    pub fn stub(self, method: &str, value: impl Into<Value>) -> Builder {
        let value = value.into();
        let hook: Hook = Arc::new(move |thread, args| hooks::result(thread, args.method, &value));
        self.hook(method, hook)
    }

    /// Makes a method throw and do nothing else. It is named as for [`Builder::native`].
    pub fn stub_throwing(self, method: &str, exception: Exception) -> Builder {
        let hook: Hook = Arc::new(move |thread, _| Err(exception.throw(thread).into()));
        self.hook(method, hook)
    }

    /// Makes a method return a new object of `class`, for which no constructor has run.
    ///
    /// The class may be an interface, abstract or missing, but no class of the JDK. Stub the
    /// methods of it that the code calls; the others fail by name.
    pub fn stub_object(self, method: &str, class: &str) -> Builder {
        let descriptor = names::descriptor(class);
        let hook: Hook = Arc::new(move |thread, args| {
            let class = objects::class_or_stand_in(thread, &descriptor)?;
            let object = objects::stand_in(thread, class)?;
            hooks::result(thread, args.method, &object.into())
        });
        self.hook(method, hook)
    }

    /// Sets a static field, named `a.B.NAME`, as soon as its class's initialiser has run.
    ///
    /// The field may be final, and its class the application's, one of Android's or missing. If the
    /// value does not fit, the initialisation throws `ClassCastException`.
    pub fn set(self, field: &str, value: impl Into<Value>) -> Builder {
        let value = value.into();
        self.setter(field, Arc::new(move |_, _| Ok(value.clone())))
    }

    pub(crate) fn setter(mut self, field: &str, setter: Setter) -> Builder {
        self.settings.push((field.into(), setter));
        self
    }

    pub(crate) fn hook(mut self, method: &str, hook: Hook) -> Builder {
        self.hooks.push((method.into(), hook));
        self
    }

    /// Starts a VM with nothing loaded.
    ///
    /// # Errors
    ///
    /// [`Error::Settings`] if the JDK is unusable, it or a folder is not there, or the heap or
    /// stack is too small to start in; [`Error::Lookup`] if the name of a native, a stub or a field
    /// is malformed.
    pub fn build(&self) -> Result<Vm> {
        let jdk = self.library.jdk()?;
        let files = self.file_access()?;
        let mut named_hooks = Vec::new();
        for (name, hook) in &self.hooks {
            named_hooks.push((MemberName::parse(name)?, hook.clone()));
        }
        let mut setters = Vec::new();
        for (name, setter) in &self.settings {
            setters.push((MemberName::parse_field(name)?, setter.clone()));
        }
        let replaced = Replaced {
            methods: named_hooks.iter().map(|(name, _)| name.clone()).collect(),
            fields: setters.iter().map(|(name, _)| name.clone()).collect(),
        };

        let defaults = Config::default();
        let config = Config {
            max_heap: self.max_heap.unwrap_or(defaults.max_heap),
            stack_size: self.stack_size.unwrap_or(defaults.stack_size),
            gc_stress: self.gc_stress,
            replacements: hooks::replacements(named_hooks, self.interceptor.clone()),
            after_initialiser: settings::after_initialiser(setters),
            environment: self.environment.clone(),
            properties: self.properties.clone(),
            streams: self.streams.clone(),
            files,
        };
        let interpreter = Box::new(dex_interp::ProfilingInterpreter);
        let owner = OwnedVm::new(config, jdk, interpreter).map_err(Error::Settings)?;
        Vm::start(owner, self, replaced)
    }

    fn file_access(&self) -> Result<FileAccess> {
        if let Some(folder) = self.folders.iter().find(|folder| !folder.is_dir()) {
            let message = format!("cannot grant {}: it is not a folder", folder.display());
            return Err(Error::Settings(message));
        }
        if self.has_all_files {
            Ok(FileAccess::All)
        } else {
            Ok(FileAccess::Below(self.folders.clone()))
        }
    }
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Builder")
            .field("engine", &self.engine)
            .finish_non_exhaustive()
    }
}
