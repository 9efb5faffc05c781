//! The VM, as its host uses it.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use dex_format::descriptor::pretty;
use dex_format::unit::{FieldDef, MethodDef, flags};
use dex_runtime::thread::Attached;
use dex_runtime::{Basic, Halt, MethodRef, OwnedVm, Thread};

use crate::error::Failure;
use crate::interrupt::Watch;
use crate::marshal::{self, Held};
use crate::names::{self, MemberName};
use crate::source::Source;
use crate::supplements::{self, Replaced};
use crate::tiering::Tiers;
use crate::{
    Builder, Error, Interrupter, Object, Result, Value, invocation, launch, lookup, objects,
};

/// A virtual machine: a heap, the classes loaded into it, and their threads.
///
/// It can move between Rust threads, and makes one call at a time. For parallel calls, build one
/// for each thread.
pub struct Vm {
    // The fields are dropped in this order, and all the others refer into the last.
    watch: Watch,
    thread: Attached,
    /// What each name that has been called means.
    methods: HashMap<String, Vec<MethodRef>>,
    pub(crate) replaced: Replaced,
    /// Whether files have been loaded since the missing ones of `replaced` were made up.
    needs_supplements: bool,
    pub(crate) timeout: Option<Duration>,
    pub(crate) tiers: Tiers,
    owner: OwnedVm,
}

impl Vm {
    /// The default settings, to be changed and then built.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn start(owner: OwnedVm, builder: &Builder, replaced: Replaced) -> Result<Vm> {
        // SAFETY: see `runtime`. On failure the owner, as a parameter, is dropped last.
        let runtime = unsafe { owner.get() };
        let tiers =
            Tiers::install(runtime, builder.engine, &builder.compiler).map_err(Error::Settings)?;
        let thread = runtime.attach().map_err(Error::Settings)?;
        Ok(Vm {
            watch: Watch::new(builder.errand.clone()),
            thread,
            methods: HashMap::new(),
            replaced,
            needs_supplements: false,
            timeout: builder.timeout,
            tiers,
            owner,
        })
    }

    /// Adds a file or a folder to the class path, and returns warnings, such as of a stale
    /// checksum.
    ///
    /// The file is recognised by its content: DEX, an APK, a split or app bundle, a JAR, or a class
    /// file. Of two classes with one name, the one loaded first counts. The file is mapped, and
    /// must not change while the VM lives.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it cannot be read.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.add(Source::open(path.as_ref())?)
    }

    /// The same as [`Vm::load`], for a file in memory. `name` is for messages.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it cannot be read.
    pub fn load_bytes(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<Vec<String>> {
        self.add(Source::from_bytes(name, Arc::new(bytes.into()))?)
    }

    fn add(&mut self, mut source: Source) -> Result<Vec<String>> {
        self.attach(std::slice::from_ref(&source))?;
        let mut warnings = std::mem::take(&mut source.warnings);
        for name in &self.replaced.methods {
            let Some(class) = source.definition(&name.class) else {
                continue;
            };
            let is_meant = |method: &MethodDef| name.matches(method.name, method.signature);
            if !class.methods.iter().any(is_meant) {
                warnings.push(format!(
                    "{}: {} declares no such method {} to replace",
                    source.name,
                    pretty(&name.class),
                    name.name
                ));
            }
        }
        for name in &self.replaced.fields {
            let Some(class) = source.definition(&name.class) else {
                continue;
            };
            let is_meant =
                |field: &FieldDef| field.name == name.name && field.flags & flags::STATIC != 0;
            if !class.fields.iter().any(is_meant) {
                warnings.push(format!(
                    "{}: {} declares no such static field {} to set",
                    source.name,
                    pretty(&name.class),
                    name.name
                ));
            }
        }
        Ok(warnings)
    }

    pub(crate) fn attach(&mut self, sources: &[Source]) -> Result<()> {
        let names: Vec<&str> = sources.iter().map(|source| &*source.name).collect();
        let class_path = names.join(":");
        let has_replacements = !self.replaced.is_empty();
        self.enter_within(None, |thread| {
            for source in sources {
                source.attach(thread, &class_path)?;
            }
            if has_replacements {
                for source in sources {
                    source.unpack_jars(thread);
                }
            }
            Ok(())
        })?;
        self.needs_supplements = has_replacements;
        Ok(())
    }

    /// Makes up what the host has replaced and the files lack. That waits for the first call, by
    /// when all the files are usually loaded.
    pub(crate) fn supplement(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.needs_supplements) {
            return Ok(());
        }
        let replaced = self.replaced.clone();
        self.enter_within(None, |thread| {
            supplements::supply(thread, &replaced);
            Ok(())
        })
    }

    /// Calls a method, private or not, after initialising its class.
    ///
    /// `method` is `a.b.C.name`, or `La/b/C;->name(I)V` as smali writes it. Among overloads, the
    /// one whose parameters have exactly the arguments' types is taken, or else the only one that
    /// they fit. An instance method takes its receiver first, and is dispatched on it. A
    /// constructor, `a.b.C.<init>`, takes none and returns the new object.
    ///
    /// # Errors
    ///
    /// [`Error::Lookup`] or [`Error::Argument`] if the call cannot be made; [`Error::Exception`] if
    /// it throws; [`Error::Timeout`], [`Error::Interrupted`] or [`Error::Exit`] if it is cut short.
    pub fn call(&mut self, method: &str, args: &[Value]) -> Result<Value> {
        let mut meanings = std::mem::take(&mut self.methods);
        let result = self.enter(|thread| {
            if !meanings.contains_key(method) {
                let overloads = lookup::methods(thread, &MemberName::parse(method)?)?;
                meanings.insert(method.into(), overloads.methods);
            }
            let chosen = invocation::choose(thread, &meanings[method], args)?;
            invocation::invoke(thread, chosen, args)
        });
        self.methods = meanings;
        result
    }

    /// The application's `android.content.Context`, to pass to a method that takes one.
    ///
    /// It answers from the first APK that was loaded. If there is none, the methods that need a
    /// manifest throw an error that says so.
    ///
    /// # Errors
    ///
    /// As for [`Vm::call`], since the first use runs the constructor of the app's `Application`.
    pub fn context(&mut self) -> Result<Object> {
        self.enter(objects::context)
    }

    /// Runs a program as `dexlift run` does, and returns its exit status.
    ///
    /// It calls the class's `main`, prints an uncaught exception on `System.err` (the status is
    /// then 1), waits for the threads that are not daemons, and runs the shutdown hooks.
    ///
    /// # Errors
    ///
    /// [`Error::Lookup`] if there is no such `main`; [`Error::Timeout`] or [`Error::Interrupted`]
    /// if it is cut short.
    pub fn run_main(&mut self, class: &str, args: &[&str]) -> Result<i32> {
        self.enter(|thread| launch::run(thread, class, args))
    }

    /// Puts a string, an array or a box in the Java heap as a value of the type named, such as
    /// `byte[]`.
    ///
    /// An argument that is not an [`Object`] is copied for each call. Pass this instead to spare
    /// the copies, or to see with [`Vm::read`] what a method has done to an array.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the value is null or does not fit the type, or the type is primitive.
    pub fn allocate(&mut self, type_name: &str, value: &Value) -> Result<Object> {
        let descriptor = names::descriptor(type_name);
        self.enter(|thread| {
            match marshal::write(thread, lookup::loader(thread), &descriptor, value)? {
                Held::Object(local) => Ok(Object::new(thread, local.get())),
                Held::Primitive(_) => {
                    Err(Error::Argument("null and primitives are not objects".into()).into())
                }
            }
        })
    }

    /// The present contents of a string, an array or a box. Any other object comes back as it is.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the object belongs to another VM.
    pub fn read(&mut self, object: &Object) -> Result<Value> {
        self.enter(|thread| {
            let loader = thread.vm.boot_loader();
            let held = marshal::write(thread, loader, "Ljava/lang/Object;", &object.into())?;
            Ok(marshal::read(thread, Basic::Object, held.bits()))
        })
    }

    /// A handle with which another thread can stop a call.
    pub fn interrupter(&self) -> Interrupter {
        self.watch.interrupter()
    }

    /// The runtime. Neither it nor anything reached through it may be used once `self` is dropped.
    pub(crate) fn runtime(&self) -> &'static dex_runtime::Vm {
        // SAFETY: what refers into the runtime is private to this crate, and is kept only beside
        // its `Vm`. Of the public types that can outlive that, `Value` and `Error` hold copies,
        // `Object` and `Exception` share only a table of roots, and `Interrupter` holds a thread
        // only during a call. `marshal` checks the type and the VM of each value that goes in.
        unsafe { self.owner.get() }
    }

    /// Runs `work` as one call: on the VM's main thread, within the time limit, and with its output
    /// flushed.
    pub(crate) fn enter<T>(
        &mut self,
        work: impl FnOnce(&Thread) -> Result<T, Failure>,
    ) -> Result<T> {
        self.supplement()?;
        self.enter_within(self.timeout, work)
    }

    /// The same, with a time limit of its own.
    pub(crate) fn enter_within<T>(
        &mut self,
        timeout: Option<Duration>,
        work: impl FnOnce(&Thread) -> Result<T, Failure>,
    ) -> Result<T> {
        if let Some(Halt::Exit(status)) = self.runtime().halted() {
            return Err(Error::Exit(status));
        }
        self.watch.begin(self.thread.shared(), timeout)?;
        let result = self
            .thread
            .enter(|thread| work(thread).map_err(|failure| failure.into_error(thread)));
        let stopped = self.watch.end();
        self.runtime().stdio.flush();
        result.map_err(|error| stopped.unwrap_or(error))
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        // Leaving the VM takes a lock that one of its threads may hold for ever, so they are
        // stopped first.
        self.runtime().halt(Halt::Stopped);
    }
}

impl std::fmt::Debug for Vm {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Vm").finish_non_exhaustive()
    }
}
