//! Class initialisation, and the protocol between threads that the Java Language Specification
//! gives for it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use dex_format::unit::{Constant, flags};
use parking_lot::Mutex;

use super::{Class, ClassRef, Field, Method, PoolRef, load, mirror, resolve, verify};
use crate::execution::{call, throw};
use crate::heap::Global;
use crate::heap::layout::block;
use crate::{JResult, Ref, Thread, Thrown, Value};

#[derive(Default)]
enum InitStage {
    #[default]
    Linked,
    Running {
        /// The id of the thread that is initialising the class.
        owner: u32,
        waiters: Vec<Arc<Thread>>,
    },
    Done,
    /// The verifier refused the class, with this error.
    Rejected(Global),
    /// Its initialiser threw this.
    Failed(Global),
}

#[derive(Default)]
pub(super) struct InitState(Mutex<InitStage>);

impl Class {
    /// Whether the thread with this id may use the class as it is: it is initialised, or being so
    /// by that thread.
    pub fn is_usable_by(&self, thread: u32) -> bool {
        if self.is_initialised() {
            return true;
        }
        matches!(*self.init.0.lock(), InitStage::Running { owner, .. } if owner == thread)
    }
}

/// Verifies and initialises a class, unless that is done or this thread is doing it.
#[inline]
pub fn ensure_initialised(thread: &Thread, class: ClassRef) -> JResult<()> {
    if class.is_initialised() {
        Ok(())
    } else {
        initialise(thread, class)
    }
}

#[cold]
fn initialise(thread: &Thread, class: ClassRef) -> JResult<()> {
    thread.check_stack()?;
    if !claim(thread, class)? {
        return Ok(());
    }
    let next = run_initialisation(thread, class);
    let is_done = matches!(next, InitStage::Done);
    let mut stage = class.init.0.lock();
    // A thread that reads the flag as set sees all that the initialiser wrote.
    let flag = thread.memory.atomic32(Ref(class.id.0), block::INITIALISED);
    flag.store(is_done.into(), Ordering::Release);
    if let InitStage::Running { waiters, .. } = std::mem::replace(&mut *stage, next) {
        for waiter in waiters {
            waiter.wake();
        }
    }
    if is_done { Ok(()) } else { Err(Thrown) }
}

/// Initialises a class that this thread has claimed, and returns the stage that it has reached.
/// Any failure stays pending.
fn run_initialisation(thread: &Thread, class: ClassRef) -> InitStage {
    let error = || Global::new(thread.vm, thread.exception());
    if verify_class(thread, class).is_err() {
        // Any other failure, such as a full stack, says nothing about the class.
        if !thread.is_throwing("Ljava/lang/VerifyError;") {
            return InitStage::Linked;
        }
        return InitStage::Rejected(error());
    }
    match run_initialisers(thread, class).and_then(|()| run_host_step(thread, class)) {
        Ok(()) => InitStage::Done,
        // The thread has been aborted.
        Err(Thrown) if thread.exception().is_null() => InitStage::Linked,
        Err(Thrown) => InitStage::Failed(error()),
    }
}

/// Waits while another thread initialises the class. Returns whether it is now this thread's to
/// initialise.
fn claim(thread: &Thread, class: ClassRef) -> JResult<bool> {
    loop {
        let mut stage = class.init.0.lock();
        match &mut *stage {
            InitStage::Linked => {
                // A halt abandons an initialiser, and a thread that arrives later must not start it
                // again.
                thread.check_abort()?;
                *stage = InitStage::Running {
                    owner: thread.id(),
                    waiters: Vec::new(),
                };
                return Ok(true);
            }
            InitStage::Done => return Ok(false),
            InitStage::Running { owner, .. } if *owner == thread.id() => return Ok(false),
            InitStage::Running { waiters, .. } => waiters.push(thread.shared()),
            InitStage::Rejected(error) => return Err(thread.throw_object(error.get())),
            InitStage::Failed(cause) => {
                thread.throw_object(cause.get());
                drop(stage);
                let name = class.pretty_name();
                return Err(throw::caused(
                    thread,
                    "java/lang/NoClassDefFoundError",
                    name,
                ));
            }
        }
        drop(stage);
        thread.doze(None)?;
    }
}

/// An application class is verified whole; library methods wait until they are called.
fn verify_class(thread: &Thread, class: ClassRef) -> JResult<()> {
    if !class.is_instantiable() && class.flags & flags::FINAL != 0 {
        let message = format!(
            "Verifier rejected class {}: it is both abstract and final",
            class.pretty_name()
        );
        return Err(throw::new(thread, "java/lang/VerifyError", message));
    }
    if !class.is_library() {
        for method in class.methods.iter().filter(|method| method.has_code()) {
            verify::body(thread, method)?;
        }
    }
    Ok(())
}

fn run_initialisers(thread: &Thread, class: ClassRef) -> JResult<()> {
    set_constants(thread, class)?;
    if !class.is_interface() {
        initialise_supertypes(thread, class)?;
    }
    if class.descriptor == "Ljdk/internal/access/SharedSecrets;" && class.is_library() {
        let install = load::core_method(thread, "Ljava/lang/LibraryAccess;", "install", "()V")?;
        call::invoke(thread, install, &[])?;
    }
    let Some(initialiser) = class.declared_method("<clinit>", "()V") else {
        return Ok(());
    };
    let Err(thrown) = call::invoke(thread, initialiser, &[]) else {
        return Ok(());
    };
    if thread.exception().is_null() || thread.is_throwing("Ljava/lang/Error;") {
        return Err(thrown);
    }
    Err(throw::wrapped(
        thread,
        "java/lang/ExceptionInInitializerError",
    ))
}

fn run_host_step(thread: &Thread, class: ClassRef) -> JResult<()> {
    match &thread.vm.config.after_initialiser {
        Some(step) => step(thread, class),
        None => Ok(()),
    }
}

/// Initialises the superclass, and then each further interface that has default methods.
fn initialise_supertypes(thread: &Thread, class: ClassRef) -> JResult<()> {
    if let Some(parent) = class.superclass {
        ensure_initialised(thread, parent)?;
    }
    let is_default = |method: &Method| !method.is_static() && !method.is_abstract();
    for interface in class.added_interfaces() {
        if interface.methods.iter().any(is_default) {
            ensure_initialised(thread, interface)?;
        }
    }
    Ok(())
}

/// Gives static fields the values that their definitions state.
fn set_constants(thread: &Thread, class: ClassRef) -> JResult<()> {
    let Some((pool, index)) = class.definition else {
        return Ok(());
    };
    if !class.fields.iter().any(|field| field.is_static()) {
        return Ok(());
    }
    let definition = pool
        .unit
        .class(index)
        .map_err(|error| throw::malformed(thread, error))?;
    for (field, declared) in class.fields.iter().zip(&definition.fields) {
        if field.is_static()
            && let Some(constant) = &declared.initial
            && !matches!(constant, Constant::Null)
        {
            let value = initial_value(thread, pool, field, constant)?;
            thread.memory.set_field(Ref::NULL, field, value);
        }
    }
    Ok(())
}

fn initial_value(
    thread: &Thread,
    pool: PoolRef,
    field: &Field,
    constant: &Constant,
) -> JResult<Value> {
    Ok(match *constant {
        Constant::Boolean(value) => value.into(),
        Constant::Byte(value) => value.into(),
        Constant::Short(value) => value.into(),
        Constant::Char(value) => value.into(),
        Constant::Int(value) => value.into(),
        Constant::Long(value) => value.into(),
        Constant::Float(value) => value.into(),
        Constant::Double(value) => value.into(),
        Constant::String(string) => resolve::string(thread, pool, string)?
            .get(thread.memory)
            .into(),
        Constant::Type(name) => mirror::of(thread, load::class(thread, pool.loader, name)?)?.into(),
        _ => {
            let field = field.pretty_name();
            let message =
                format!("the initial value of {field} is of a kind that no field can have");
            return Err(throw::new(thread, "java/lang/ClassFormatError", message));
        }
    })
}
