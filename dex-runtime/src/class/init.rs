//! Class initialisation, and the protocol between threads that the Java Language Specification
//! gives for it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use dex_format::unit::{Constant, flags};
use parking_lot::Mutex;

use super::{Class, ClassRef};
use crate::heap::Global;
use crate::layout::block;
use crate::{JResult, Ref, Thread, Thrown, Value};

#[derive(Default)]
enum Stage {
    #[default]
    Linked,
    /// The thread with this id is initialising the class, and these wait for it.
    Running(u32, Vec<Arc<Thread>>),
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
        self.is_initialised()
            || matches!(*self.init.0.lock(), Stage::Running(owner, _) if owner == thread)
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
        let verified = self.verify_class(class);
        let outcome = verified.and_then(|()| self.run_initialisers(class));
        let next = match outcome {
            Ok(()) => Stage::Done,
            Err(Thrown) if self.exception().is_null() => Stage::Linked,
            Err(Thrown) if verified.is_err() && !self.is_throwing("Ljava/lang/VerifyError;") => {
                Stage::Linked
            }
            Err(Thrown) if verified.is_err() => {
                Stage::Rejected(Global::new(self.vm, self.exception()))
            }
            Err(Thrown) => Stage::Failed(Global::new(self.vm, self.exception())),
        };
        let mut stage = class.init.0.lock();
        self.memory
            .atomic32(Ref(class.id.0), block::INITIALISED)
            .store(outcome.is_ok().into(), Ordering::Release);
        if let Stage::Running(_, waiters) = std::mem::replace(&mut *stage, next) {
            waiters.iter().for_each(|waiter| waiter.wake());
        }
        outcome
    }

    /// Waits while another thread initialises the class. Returns whether it is now this thread's to
    /// initialise.
    fn claim(&self, class: ClassRef) -> JResult<bool> {
        loop {
            let mut stage = class.init.0.lock();
            match &mut *stage {
                Stage::Linked => {
                    *stage = Stage::Running(self.id(), Vec::new());
                    return Ok(true);
                }
                Stage::Done => return Ok(false),
                Stage::Running(owner, _) if *owner == self.id() => return Ok(false),
                Stage::Running(_, waiters) => waiters.push(self.shared()),
                Stage::Rejected(error) => return Err(self.throw_object(error.get())),
                Stage::Failed(cause) => {
                    self.throw_object(cause.get());
                    drop(stage);
                    return Err(
                        self.throw_caused("java/lang/NoClassDefFoundError", class.pretty_name())
                    );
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
        let mut methods = class
            .methods
            .iter()
            .filter(|method| method.has_code() && !class.is_library());
        methods.try_for_each(|method| self.body(method).map(drop))
    }

    fn run_initialisers(&self, class: ClassRef) -> JResult<()> {
        self.set_constants(class)?;
        if !class.is_interface() {
            class
                .superclass
                .map_or(Ok(()), |parent| self.ensure_initialised(parent))?;
            let inherited = class
                .superclass
                .map_or(0, |parent| parent.all_interfaces.len());
            for interface in &class.all_interfaces[inherited..] {
                if interface
                    .methods
                    .iter()
                    .any(|method| !method.is_static() && !method.is_abstract())
                {
                    self.ensure_initialised(interface)?;
                }
            }
        }
        if class.descriptor == "Ljdk/internal/access/SharedSecrets;" && class.is_library() {
            self.invoke(
                self.core_method("Ljava/lang/LibraryAccess;", "install", "()V")?,
                &[],
            )?;
        }
        let Some(initialiser) = class.declared_method("<clinit>", "()V") else {
            return Ok(());
        };
        self.invoke(initialiser, &[]).map(drop).map_err(|thrown| {
            if self.exception().is_null() || self.is_throwing("Ljava/lang/Error;") {
                return thrown;
            }
            self.throw_wrapped("java/lang/ExceptionInInitializerError")
        })
    }

    fn set_constants(&self, class: ClassRef) -> JResult<()> {
        let has_statics = class.fields.iter().any(|field| field.is_static());
        let Some((pool, index)) = class.definition.filter(|_| has_statics) else {
            return Ok(());
        };
        let definition = pool
            .unit
            .class(index)
            .map_err(|error| self.malformed(error))?;
        for (field, declared) in class
            .fields
            .iter()
            .zip(&definition.fields)
            .filter(|(field, _)| field.is_static())
        {
            let value: Value = match declared.initial {
                None | Some(Constant::Null) => continue,
                Some(Constant::Boolean(value)) => value.into(),
                Some(Constant::Byte(value)) => value.into(),
                Some(Constant::Short(value)) => value.into(),
                Some(Constant::Char(value)) => value.into(),
                Some(Constant::Int(value)) => value.into(),
                Some(Constant::Long(value)) => value.into(),
                Some(Constant::Float(value)) => value.into(),
                Some(Constant::Double(value)) => value.into(),
                Some(Constant::String(string)) => {
                    self.resolve_string(pool, string)?.get(self.memory).into()
                }
                Some(Constant::Type(name)) => {
                    self.mirror(self.load_class(class.loader, name)?)?.into()
                }
                Some(_) => {
                    let message = format!(
                        "the initial value of {} is of a kind that no field can have",
                        field.pretty_name()
                    );
                    return Err(self.throw("java/lang/ClassFormatError", message));
                }
            };
            self.memory.set_field(Ref::NULL, field, value);
        }
        Ok(())
    }
}
