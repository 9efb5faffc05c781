//! Verifying every class of a program, without running any of it.

use std::collections::HashSet;
use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};

use dex_format::descriptor::{pretty, pretty_method};
use dex_format::unit::{ClassDef, ClassIdx, Unit};
use dex_runtime::class::load;
use dex_runtime::{ClassId, ClassRef, Halt, Thread};
use dex_verifier::{ClassKey, Hierarchy, Subject};

use super::Program;
use super::program::{class_indices, is_made_for_lambda};
use crate::error::Failure;
use crate::{Error, Result, Vm, lookup};

/// Fewer classes than this are verified sooner than another thread starts.
const CLASSES_PER_THREAD: usize = 200;

/// What was found of a program's classes.
#[derive(Default)]
pub struct Findings {
    /// How many classes were verified.
    pub classes: usize,
    /// How many definitions were passed over, since an earlier one has the same name.
    pub repeated: usize,
    /// How many methods with code were verified.
    pub methods: usize,
    /// How many classes cannot be loaded for want of a supertype.
    pub unloadable: usize,
    /// The classes that were refused, in the program's order.
    pub rejected: Vec<RejectedClass>,
}

/// A class that was refused.
pub struct RejectedClass {
    position: usize,
    /// Its name.
    pub class: String,
    /// Its first fault, as a `VerifyError` would give it.
    pub reason: String,
}

/// Verifies a program that a VM has loaded, on as many threads as there are processors. `progress`
/// hears how many classes are done, and of how many.
pub fn verify(
    vm: &Vm,
    program: &Program,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Findings> {
    let units = program.units()?;
    let mut work = Work {
        vm: vm.runtime(),
        classes: Vec::new(),
        next: AtomicUsize::new(0),
    };
    let mut seen = HashSet::new();
    let mut repeated = 0;
    for unit in &units {
        for index in class_indices(&**unit) {
            match unit.class_descriptor(index) {
                Ok(descriptor) if !seen.insert(descriptor) => repeated += 1,
                _ => work.classes.push((&**unit, index)),
            }
        }
    }
    let mut findings = work.share(progress)?;
    findings.classes = work.classes.len();
    findings.repeated = repeated;
    findings
        .rejected
        .sort_by_key(|rejection| rejection.position);
    Ok(findings)
}

/// Ends [`verify`] early, from its `progress`. The VM is of no more use.
pub fn abandon(vm: &Vm) {
    vm.runtime().halt(Halt::Stopped);
}

/// The classes to verify, from which each thread takes the next.
struct Work<'a> {
    vm: &'static dex_runtime::Vm,
    classes: Vec<(&'a dyn Unit, ClassIdx)>,
    next: AtomicUsize,
}

impl Work<'_> {
    fn share(&self, progress: &mut dyn FnMut(usize, usize)) -> Result<Findings> {
        let processors = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = processors.min(self.classes.len() / CLASSES_PER_THREAD);
        let stack_size = dex_runtime::Vm::native_stack_size(self.vm.config.stack_size);
        std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            for _ in 1..threads {
                let builder = std::thread::Builder::new().stack_size(stack_size);
                // If a thread cannot be started, the others do its share.
                helpers.extend(builder.spawn_scoped(scope, || self.take_part(&mut |_, _| {})));
            }
            let mut all = self.take_part(progress)?;
            for helper in helpers {
                let joined = helper.join();
                let found = joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                all.methods += found.methods;
                all.unloadable += found.unloadable;
                all.rejected.extend(found.rejected);
            }
            Ok(all)
        })
    }

    /// Verifies classes on the calling thread until none is left.
    fn take_part(&self, progress: &mut dyn FnMut(usize, usize)) -> Result<Findings> {
        let mut findings = Findings::default();
        let mut attached = self.vm.attach().map_err(Error::Settings)?;
        attached.enter(|thread| {
            loop {
                let position = self.next.fetch_add(1, Ordering::Relaxed);
                let Some(&(unit, index)) = self.classes.get(position) else {
                    return Ok(findings);
                };
                progress(position, self.classes.len());
                if let Err(fault) = verify_class(thread, unit, index, &mut findings) {
                    let class = match unit.class_descriptor(index) {
                        Ok(descriptor) => pretty(descriptor),
                        Err(_) => format!("#{}", index.0),
                    };
                    findings.rejected.push(RejectedClass {
                        position,
                        reason: format!("Verifier rejected class {class}: {fault}"),
                        class,
                    });
                }
                if thread.poll().is_err() {
                    return Err(Failure::Thrown.into_error(thread));
                }
            }
        })
    }
}

/// Checks a class's definition, its linking and its code. The error is the first fault.
fn verify_class(
    thread: &Thread,
    unit: &dyn Unit,
    index: ClassIdx,
    findings: &mut Findings,
) -> Result<(), String> {
    let definition = unit.class(index).map_err(|error| error.to_string())?;
    let class = match load::find(thread, lookup::loader(thread), definition.descriptor) {
        // The library's class of the same name hides this one, whose code is still checked.
        Ok(Some(class)) if class.is_library() => UNLINKED,
        Ok(Some(class)) => key(class),
        Ok(None) if is_made_for_lambda(unit, index) => UNLINKED,
        Ok(None) => {
            return Err(
                "it cannot be found by its name, since the file's tables are not sorted".into(),
            );
        }
        Err(_) if thread.is_throwing("Ljava/lang/NoClassDefFoundError;") => {
            thread.take_exception();
            findings.unloadable += 1;
            UNLINKED
        }
        Err(_) => return Err(Failure::Thrown.into_error(thread).to_string()),
    };
    let view = View {
        thread,
        definition: &definition,
    };
    for method in &definition.methods {
        let Some(id) = method.code else { continue };
        findings.methods += 1;
        let reject = |why: &dyn Display| {
            let name = pretty_method(definition.descriptor, method.name, method.signature);
            format!("{name} failed to verify: {why}")
        };
        let code = unit.code(id).map_err(|error| reject(&error))?;
        let subject = Subject {
            unit,
            class,
            name: method.name,
            signature: method.signature,
            flags: method.flags,
            code: &code,
        };
        dex_verifier::verify(&subject, &view).map_err(|rejection| reject(&rejection))?;
    }
    Ok(())
}

/// Stands for the class being verified, if that could not be linked.
const UNLINKED: ClassKey = ClassKey(usize::MAX);

fn key(class: ClassRef) -> ClassKey {
    ClassKey(class.id.0 as usize)
}

/// The classes that the application sees, as the runtime shows them to the verifier, plus one that
/// may be unlinked.
struct View<'a> {
    thread: &'a Thread,
    definition: &'a ClassDef<'a>,
}

impl View<'_> {
    fn class(&self, key: ClassKey) -> Option<ClassRef> {
        if key == UNLINKED {
            return None;
        }
        Some(self.thread.memory.class(ClassId(key.0 as u32)))
    }
}

impl Hierarchy for View<'_> {
    fn find(&self, descriptor: &str) -> Option<ClassKey> {
        lookup::usable_class(self.thread, descriptor).map(key)
    }

    fn descriptor(&self, class: ClassKey) -> &str {
        match self.class(class) {
            Some(class) => class.descriptor,
            None => self.definition.descriptor,
        }
    }

    fn superclass(&self, class: ClassKey) -> Option<ClassKey> {
        self.class(class)?.superclass.map(key)
    }

    fn declarer(&self, class: ClassKey, name: &str, ty: &str) -> Option<ClassKey> {
        self.class(class)?.declarer_of(name, ty).map(key)
    }

    fn is_interface(&self, class: ClassKey) -> bool {
        self.class(class).is_some_and(|class| class.is_interface())
    }

    fn is_linked(&self, class: ClassKey) -> bool {
        class != UNLINKED
    }
}
