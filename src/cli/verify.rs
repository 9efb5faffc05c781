//! `dexlift verify`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dex_format::descriptor::{pretty, pretty_method};
use dex_format::text::escape;
use dex_format::unit::{ClassDef, ClassIdx, Unit};
use dex_runtime::verifier::{self, ClassKey, Hierarchy, Subject};
use dex_runtime::{ClassId, ClassRef, Thread};

use super::json::Json;
use super::missing::Missing;
use super::options::{self, Library};
use super::output::{self, Outcome, Progress, Stop, counted, note, status};
use crate::error::Failure;
use crate::program::Source;
use crate::{Engine, Error, lookup};

/// Fewer classes than this are verified sooner than another thread starts.
const CLASSES_PER_THREAD: usize = 200;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift verify app.apk
  dexlift verify app.apk --missing --json")]
pub(super) struct Verify {
    /// DEX files, APKs, bundles, JARs or folders, which together make one class path
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also list the classes, methods and fields that the files use and that nothing supplies
    #[arg(long, alias = "list-missing")]
    missing: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    library: Library,
}

/// What was found of some classes.
#[derive(Default)]
struct Findings {
    methods: usize,
    /// The classes whose code is sound, but that cannot be loaded for want of a supertype.
    unloadable: usize,
    /// The position of each class that was refused, its name, and the reason.
    rejected: Vec<(usize, String, String)>,
}

impl Verify {
    pub fn execute(self) -> Outcome {
        let sources = options::open(&self.files)?;
        let units = sources
            .iter()
            .map(Source::units)
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let mut vm = self.library.builder().engine(Engine::Interpreter).build()?;
        vm.attach(&sources)?;

        let mut seen = HashSet::new();
        let all = units
            .iter()
            .flat_map(|unit| (0..unit.sizes().classes).map(move |index| (unit, ClassIdx(index))));
        let (classes, repeated): (Vec<_>, Vec<_>) = all.partition(|&(unit, index)| {
            unit.class_descriptor(index)
                .map_or(true, |name| seen.insert(name))
        });
        if !repeated.is_empty() {
            note(format_args!(
                "warning: {} ignored, since a class's first counts",
                counted(repeated.len(), "repeated definition")
            ));
        }
        let findings = verify_all(vm.runtime(), &classes)?;
        let missing = if self.missing {
            Some(vm.enter(|thread| Ok(Missing::find(thread, &units)))?)
        } else {
            None
        };

        if self.json {
            let rejected = findings.rejected.iter().map(|(_, class, why)| {
                Json::object([("class", class.into()), ("reason", why.into())])
            });
            let members = [
                ("classes", Json::number(classes.len())),
                ("methods", Json::number(findings.methods)),
                ("unloadable", Json::number(findings.unloadable)),
                ("rejected", Json::array(rejected)),
            ];
            output::print(format_args!(
                "{}",
                Json::object(
                    members
                        .into_iter()
                        .chain(missing.map(|it| ("missing", it.json())))
                )
            ))?;
        } else {
            findings
                .rejected
                .iter()
                .try_for_each(|(.., reason)| output::print(format_args!("{}", escape(reason))))?;
            missing.iter().try_for_each(Missing::print)?;
            let unloadable = match findings.unloadable {
                0 => String::new(),
                count => {
                    format!("; {count} cannot be loaded, for want of a supertype (see --missing)")
                }
            };
            let (classes, methods) = (
                counted(classes.len(), "class"),
                counted(findings.methods, "method"),
            );
            output::print(format_args!(
                "{classes}, {methods}: {} rejected{unloadable}",
                findings.rejected.len()
            ))?;
        }
        output::exit(Ok(if findings.rejected.is_empty() {
            status::SUCCESS
        } else {
            status::FAILURE
        }))
    }
}

/// Verifies classes on as many threads as there are processors.
fn verify_all(
    vm: &'static dex_runtime::Vm,
    classes: &[(&Arc<dyn Unit>, ClassIdx)],
) -> Result<Findings, Stop> {
    let next = AtomicUsize::new(0);
    let work = |mut progress: Option<Progress>| {
        let mut findings = Findings::default();
        vm.attach().map_err(Stop::usage)?.enter(|thread| {
            loop {
                let position = next.fetch_add(1, Ordering::Relaxed);
                let Some(&(unit, index)) = classes.get(position) else {
                    return Ok::<_, Stop>(findings);
                };
                progress
                    .iter_mut()
                    .for_each(|progress| progress.show(position));
                if let Err(reason) = verify_class(thread, &**unit, index, &mut findings) {
                    let name = unit
                        .class_descriptor(index)
                        .map_or_else(|_| format!("#{}", index.0), pretty);
                    let reason = format!("Verifier rejected class {name}: {reason}");
                    findings.rejected.push((position, name, reason));
                }
                thread
                    .poll()
                    .map_err(|thrown| Failure::from(thrown).into_error(thread))?;
            }
        })
    };
    let threads = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(classes.len() / CLASSES_PER_THREAD);
    std::thread::scope(|scope| {
        let builder = || {
            std::thread::Builder::new()
                .stack_size(dex_runtime::Vm::native_stack_size(vm.config.stack_size))
        };
        let others: Vec<_> = (1..threads)
            .flat_map(|_| builder().spawn_scoped(scope, || work(None)))
            .collect();
        let mut all = work(Some(Progress::new("classes", Some(classes.len()))))?;
        for other in others {
            let found = other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            (all.methods, all.unloadable) = (
                all.methods + found.methods,
                all.unloadable + found.unloadable,
            );
            all.rejected.extend(found.rejected);
        }
        all.rejected.sort();
        Ok(all)
    })
}

/// Checks a class's definition, its linking and its code. The error is the first fault.
fn verify_class(
    thread: &Thread,
    unit: &dyn Unit,
    index: ClassIdx,
    findings: &mut Findings,
) -> Result<(), String> {
    let definition = unit.class(index).map_err(|error| error.to_string())?;
    let linked = match thread.find_class(lookup::loader(thread), definition.descriptor) {
        // The library's class of the same name hides this one, whose code is still checked.
        Ok(Some(class)) => Some(class).filter(|class| !class.is_library()),
        Ok(None) => {
            return Err(
                "it cannot be found by its name, since the file's tables are not sorted".into(),
            );
        }
        Err(_) if thread.is_throwing("Ljava/lang/NoClassDefFoundError;") => {
            thread.take_exception();
            findings.unloadable += 1;
            None
        }
        Err(thrown) => {
            return Err(match Failure::from(thrown).into_error(thread) {
                Error::Exception(exception) => exception.to_string(),
                other => other.to_string(),
            });
        }
    };
    let view = View {
        thread,
        definition: &definition,
    };
    for method in &definition.methods {
        let Some(id) = method.code else { continue };
        findings.methods += 1;
        let (name, signature) = (method.name, method.signature);
        let reject = |why: &dyn std::fmt::Display| {
            format!(
                "{} failed to verify: {why}",
                pretty_method(definition.descriptor, name, signature)
            )
        };
        let code = unit.code(id).map_err(|error| reject(&error))?;
        let subject = Subject {
            unit,
            class: linked.map_or(UNLINKED, key),
            name,
            signature,
            flags: method.flags,
            code: &code,
        };
        verifier::verify(&subject, &view).map_err(|rejection| reject(&rejection))?;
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
        (key != UNLINKED).then(|| self.thread.memory.class(ClassId(key.0 as u32)))
    }
}

impl Hierarchy for View<'_> {
    fn find(&self, descriptor: &str) -> Option<ClassKey> {
        let class = self
            .thread
            .find_class(lookup::loader(self.thread), descriptor);
        class
            .inspect_err(|_| _ = self.thread.take_exception())
            .ok()?
            .map(key)
    }

    fn descriptor(&self, class: ClassKey) -> &str {
        self.class(class)
            .map_or(self.definition.descriptor, |class| class.descriptor)
    }

    fn superclass(&self, class: ClassKey) -> Option<ClassKey> {
        self.class(class)?.superclass.map(key)
    }

    fn declarer(&self, class: ClassKey, name: &str, ty: &str) -> Option<ClassKey> {
        let class = self.class(class)?;
        let method = || class.find_method(name, ty).map(|method| method.class());
        if ty.starts_with('(') {
            method()
        } else {
            class.find_field(name, ty).map(|field| field.class())
        }
        .map(key)
    }

    fn is_interface(&self, class: ClassKey) -> bool {
        self.class(class).is_some_and(|class| class.is_interface())
    }

    fn is_linked(&self, class: ClassKey) -> bool {
        class != UNLINKED
    }
}
