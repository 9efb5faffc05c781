//! Class initialisation, and the protocol between threads that the Java Language Specification
//! gives for it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use dex_format::unit::{Constant, flags};
use parking_lot::Mutex;

use super::{Class, ClassRef, Field, Method, PoolRef};
use crate::heap::Global;
use crate::heap::layout::block;
use crate::{JResult, Ref, Thread, Thrown, Value};

#[derive(Default)]
enum Stage {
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
pub(super) struct InitState(Mutex<Stage>);

impl Class {
    /// Whether the thread with this id may use the class as it is: it is initialised, or being so
    /// by that thread.
    pub fn is_usable_by(&self, thread: u32) -> bool {
        if self.is_initialised() {
            return true;
        }
        matches!(*self.init.0.lock(), Stage::Running { owner, .. } if owner == thread)
    }
}

impl Thread {
    /// Verifies and initialises a class, unless that is done or this thread is doing it.
    #[inline]
    pub fn ensure_initialised(&self, class: ClassRef) -> JResult<()> {
        if class.is_initialised() {
            Ok(())
        } else {
            self.initialise(class)
        }
    }

    #[cold]
    fn initialise(&self, class: ClassRef) -> JResult<()> {
        self.check_stack()?;
        if !self.claim(class)? {
            return Ok(());
        }
        let next = self.run_initialisation(class);
        let is_done = matches!(next, Stage::Done);
        let mut stage = class.init.0.lock();
        // A thread that reads the flag as set sees all that the initialiser wrote.
        let flag = self.memory.atomic32(Ref(class.id.0), block::INITIALISED);
        flag.store(is_done.into(), Ordering::Release);
        if let Stage::Running { waiters, .. } = std::mem::replace(&mut *stage, next) {
            for waiter in waiters {
                waiter.wake();
            }
        }
        if is_done { Ok(()) } else { Err(Thrown) }
    }

    /// Initialises a class that this thread has claimed, and returns the stage that it has reached.
    /// Any failure stays pending.
    fn run_initialisation(&self, class: ClassRef) -> Stage {
        let error = || Global::new(self.vm, self.exception());
        if self.verify_class(class).is_err() {
            // Any other failure, such as a full stack, says nothing about the class.
            if !self.is_throwing("Ljava/lang/VerifyError;") {
                return Stage::Linked;
            }
            return Stage::Rejected(error());
        }
        match self.run_initialisers(class) {
            Ok(()) => Stage::Done,
            // The thread has been aborted.
            Err(Thrown) if self.exception().is_null() => Stage::Linked,
            Err(Thrown) => Stage::Failed(error()),
        }
    }

    /// Waits while another thread initialises the class. Returns whether it is now this thread's to
    /// initialise.
    fn claim(&self, class: ClassRef) -> JResult<bool> {
        loop {
            let mut stage = class.init.0.lock();
            match &mut *stage {
                Stage::Linked => {
                    *stage = Stage::Running {
                        owner: self.id(),
                        waiters: Vec::new(),
                    };
                    return Ok(true);
                }
                Stage::Done => return Ok(false),
                Stage::Running { owner, .. } if *owner == self.id() => return Ok(false),
                Stage::Running { waiters, .. } => waiters.push(self.shared()),
                Stage::Rejected(error) => return Err(self.throw_object(error.get())),
                Stage::Failed(cause) => {
                    self.throw_object(cause.get());
                    drop(stage);
                    let name = class.pretty_name();
                    return Err(self.throw_caused("java/lang/NoClassDefFoundError", name));
                }
            }
            drop(stage);
            self.doze(None)?;
        }
    }

    /// An application class is verified whole; library methods wait until they are called.
    fn verify_class(&self, class: ClassRef) -> JResult<()> {
        if !class.is_instantiable() && class.flags & flags::FINAL != 0 {
            let message = format!(
                "Verifier rejected class {}: it is both abstract and final",
                class.pretty_name()
            );
            return Err(self.throw("java/lang/VerifyError", message));
        }
        if !class.is_library() {
            for method in class.methods.iter().filter(|method| method.has_code()) {
                self.body(method)?;
            }
        }
        Ok(())
    }

    fn run_initialisers(&self, class: ClassRef) -> JResult<()> {
        self.set_constants(class)?;
        if !class.is_interface() {
            self.initialise_supertypes(class)?;
        }
        if class.descriptor == "Ljdk/internal/access/SharedSecrets;" && class.is_library() {
            let install = self.core_method("Ljava/lang/LibraryAccess;", "install", "()V")?;
            self.invoke(install, &[])?;
        }
        let Some(initialiser) = class.declared_method("<clinit>", "()V") else {
            return Ok(());
        };
        let Err(thrown) = self.invoke(initialiser, &[]) else {
            return Ok(());
        };
        if self.exception().is_null() || self.is_throwing("Ljava/lang/Error;") {
            return Err(thrown);
        }
        Err(self.throw_wrapped("java/lang/ExceptionInInitializerError"))
    }

    /// Initialises the superclass, and then each further interface that has default methods.
    fn initialise_supertypes(&self, class: ClassRef) -> JResult<()> {
        if let Some(parent) = class.superclass {
            self.ensure_initialised(parent)?;
        }
        let is_default = |method: &Method| !method.is_static() && !method.is_abstract();
        for interface in class.added_interfaces() {
            if interface.methods.iter().any(is_default) {
                self.ensure_initialised(interface)?;
            }
        }
        Ok(())
    }

    /// Gives static fields the values that their definitions state.
    fn set_constants(&self, class: ClassRef) -> JResult<()> {
        let Some((pool, index)) = class.definition else {
            return Ok(());
        };
        if !class.fields.iter().any(|field| field.is_static()) {
            return Ok(());
        }
        let definition = pool
            .unit
            .class(index)
            .map_err(|error| self.malformed(error))?;
        for (field, declared) in class.fields.iter().zip(&definition.fields) {
            if field.is_static()
                && let Some(constant) = &declared.initial
                && !matches!(constant, Constant::Null)
            {
                let value = self.initial_value(pool, field, constant)?;
                self.memory.set_field(Ref::NULL, field, value);
            }
        }
        Ok(())
    }

    fn initial_value(&self, pool: PoolRef, field: &Field, constant: &Constant) -> JResult<Value> {
        Ok(match *constant {
            Constant::Boolean(value) => value.into(),
            Constant::Byte(value) => value.into(),
            Constant::Short(value) => value.into(),
            Constant::Char(value) => value.into(),
            Constant::Int(value) => value.into(),
            Constant::Long(value) => value.into(),
            Constant::Float(value) => value.into(),
            Constant::Double(value) => value.into(),
            Constant::String(string) => self.resolve_string(pool, string)?.get(self.memory).into(),
            Constant::Type(name) => self.mirror(self.load_class(pool.loader, name)?)?.into(),
            _ => {
                let field = field.pretty_name();
                let message =
                    format!("the initial value of {field} is of a kind that no field can have");
                return Err(self.throw("java/lang/ClassFormatError", message));
            }
        })
    }
}
