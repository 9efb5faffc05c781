//! The VM, as its host uses it.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use dex_format::text::escape;
use dex_runtime::thread::Attached;
use dex_runtime::{Halt, MethodRef, OwnedVm, Thread, Value as Bits};

use crate::error::Failure;
use crate::interrupt::Watch;
use crate::marshal::{self, Held};
use crate::names::{self, MemberName};
use crate::program::{self, Source};
use crate::{Builder, Error, Interrupter, Object, Result, Value, lookup, tiering};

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
    /// The methods that the host has replaced.
    hooked: Vec<MemberName>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) tiers: tiering::Tiers,
    owner: OwnedVm,
}

impl Vm {
    /// The default settings, to be changed and then built.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn start(
        owner: OwnedVm,
        settings: &tiering::Settings,
        timeout: Option<Duration>,
        hooked: Vec<MemberName>,
    ) -> Result<Vm> {
        let tiers = tiering::Tiers::install(owner.get(), settings).map_err(Error::Settings)?;
        let thread = owner.get().attach().map_err(Error::Settings)?;
        Ok(Vm {
            watch: Watch::default(),
            thread,
            methods: HashMap::new(),
            hooked,
            timeout,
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
        for name in &self.hooked {
            let class = source.definition(&name.class);
            if class.is_some_and(|class| {
                !class
                    .methods
                    .iter()
                    .any(|method| name.matches(method.name, method.signature))
            }) {
                let (class, method) = (dex_format::descriptor::pretty(&name.class), &name.name);
                warnings.push(format!(
                    "{}: {class} declares no such method {method} to replace",
                    source.name
                ));
            }
        }
        Ok(warnings)
    }

    pub(crate) fn attach(&mut self, sources: &[Source]) -> Result<()> {
        let class_path = sources
            .iter()
            .map(|source| &*source.name)
            .collect::<Vec<_>>()
            .join(":");
        self.enter_within(None, |thread| {
            sources
                .iter()
                .try_for_each(|source| source.attach(thread, &class_path))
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
        let mut known = std::mem::take(&mut self.methods);
        let result = self.enter(|thread| {
            if !known.contains_key(method) {
                known.insert(
                    method.into(),
                    lookup::methods(thread, &MemberName::parse(method)?)?.methods,
                );
            }
            invoke(thread, choose(thread, &known[method], args)?, args)
        });
        self.methods = known;
        result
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
        self.enter(|thread| program::run(thread, class, args))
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
        self.enter(|thread| {
            match marshal::write(
                thread,
                lookup::loader(thread),
                &names::descriptor(type_name),
                value,
            )? {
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
            let held = marshal::write(
                thread,
                thread.vm.boot_loader(),
                "Ljava/lang/Object;",
                &object.into(),
            )?;
            Ok(marshal::read(
                thread,
                dex_runtime::Basic::Object,
                held.bits(),
            ))
        })
    }

    /// A handle with which another thread can stop a call.
    pub fn interrupter(&self) -> Interrupter {
        self.watch.interrupter()
    }

    /// The runtime. The reference must not outlive `self`.
    pub(crate) fn runtime(&self) -> &'static dex_runtime::Vm {
        self.owner.get()
    }

    /// Runs `work` as one call: on the VM's main thread, within the time limit, and with its output
    /// flushed.
    pub(crate) fn enter<T>(
        &mut self,
        work: impl FnOnce(&Thread) -> Result<T, Failure>,
    ) -> Result<T> {
        self.enter_within(self.timeout, work)
    }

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

/// The types of what a caller passes: a constructor makes its own receiver.
fn passed_types(method: MethodRef) -> impl Iterator<Item = &'static str> + Clone {
    marshal::argument_types(method).skip(method.is_constructor().into())
}

/// The overload that takes these arguments.
fn choose(thread: &Thread, methods: &[MethodRef], args: &[Value]) -> Result<MethodRef, Failure> {
    let takes = |method| passed_types(method).count();
    let mut fitting: Vec<_> = methods
        .iter()
        .copied()
        .filter(|&method| takes(method) == args.len())
        .collect();
    match fitting[..] {
        [] => return Err(lookup::wrong_count(methods, args.len(), takes).into()),
        [only] => return Ok(only),
        _ => {}
    }
    let is_exact = |&method: &MethodRef| {
        let receivers = usize::from(!method.is_static() && !method.is_constructor());
        passed_types(method)
            .skip(receivers)
            .eq(args[receivers..].iter().map(Value::descriptor))
    };
    if fitting.iter().any(is_exact) {
        fitting.retain(is_exact);
    } else {
        fitting.retain(|method| !matches!(prepare(thread, method, args), Err(Failure::Host(_))));
        thread.take_exception();
    }
    match fitting[..] {
        [] => {
            Err(Error::Argument(names::listing("the arguments fit none of these:", methods)).into())
        }
        [only] => Ok(only),
        _ => Err(lookup::ambiguous(&fitting).into()),
    }
}

/// The arguments of a call, checked and put in the heap. There must be one for each of
/// [`passed_types`].
pub(crate) fn prepare<'t>(
    thread: &'t Thread,
    method: MethodRef,
    args: &[Value],
) -> Result<Vec<Held<'t>>, Failure> {
    let refuse = |what: &dyn std::fmt::Display| {
        Error::Argument(format!("{}: {what}", escape(&method.to_string())))
    };
    let has_receiver = !method.is_static() && !method.is_constructor();
    if args.len() != passed_types(method).count() {
        return Err(refuse(&"the number of arguments is wrong").into());
    }
    if has_receiver && matches!(args[0], Value::Null) {
        return Err(refuse(&"the receiver is null").into());
    }
    if method.is_constructor()
        && (!method.class().is_instantiable() || method.class() == thread.vm.known().class)
    {
        return Err(refuse(&"the class can have no instances of its own").into());
    }
    let write = |(position, (ty, value)): (usize, (&str, &Value))| {
        marshal::write(thread, method.class().loader, ty, value).map_err(|failure| match failure {
            Failure::Host(error) if has_receiver && position == 0 => {
                refuse(&format_args!("the receiver: {error}")).into()
            }
            Failure::Host(error) => refuse(&format_args!(
                "argument {}: {error}",
                position + usize::from(!has_receiver)
            ))
            .into(),
            thrown => thrown,
        })
    };
    passed_types(method)
        .zip(args)
        .enumerate()
        .map(write)
        .collect()
}

/// Makes a call whose arguments are prepared.
pub(crate) fn dispatch(thread: &Thread, method: MethodRef, args: &[Bits]) -> Result<Bits, Failure> {
    Ok(match () {
        () if method.is_constructor() => thread.construct(method, args)?.into(),
        () if method.is_virtual() => thread.call_virtual(method, args)?,
        () => thread.call(method, args)?,
    })
}

/// Calls exactly the method given, or its override.
pub(crate) fn invoke(thread: &Thread, method: MethodRef, args: &[Value]) -> Result<Value, Failure> {
    let held = prepare(thread, method, args)?;
    let bits = dispatch(
        thread,
        method,
        &held.iter().map(Held::bits).collect::<Vec<_>>(),
    )?;
    Ok(if method.is_constructor() {
        Object::new(thread, bits.object()).into()
    } else {
        marshal::read(thread, method.result, bits)
    })
}
