//! The files of an application, which together make its class path.

use std::path::Path;
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::text::escape;
use dex_format::unit::{ClassDef, ClassIdx, MethodDef, Origin, Unit, flags};

use crate::source::Source;
use crate::{Error, Result, Vm, launch};

/// The most classes with a `main` that a message names.
const MAX_NAMED: usize = 12;

/// Files that have been opened. Many VMs can load them.
#[derive(Clone)]
pub struct Program {
    pub(super) sources: Vec<Source>,
}

impl Program {
    /// Opens files, and passes on their warnings. Between them they must hold some code.
    pub fn open(paths: &[impl AsRef<Path>], notify: impl Fn(&str)) -> Result<Program> {
        let mut sources = Vec::new();
        for path in paths {
            sources.push(Source::open(path.as_ref())?);
        }
        for warning in sources.iter().flat_map(|source| &source.warnings) {
            notify(&format!("warning: {warning}"));
        }
        if let Some(first) = sources.first()
            && !sources.iter().any(Source::has_code)
        {
            let hint = "of a split application, give the base APK or the whole bundle";
            let message = format!("{}: holds no DEX or class files; {hint}", first.name);
            return Err(Error::Input(message));
        }
        Ok(Program { sources })
    }

    /// The class that the first file's manifest names, or else the only one that has a `main`.
    pub fn main_class(&self) -> Result<String> {
        if let Some(class) = self.sources.first().and_then(Source::manifest_main) {
            return Ok(class);
        }
        let mut found = Vec::new();
        let mut damage = None;
        for source in &self.sources {
            for unit in source.units()? {
                for index in class_indices(&*unit) {
                    match unit.class(index) {
                        Ok(class) if class.methods.iter().any(is_main) => {
                            found.push(pretty(class.descriptor));
                        }
                        Ok(_) => {}
                        Err(error) => damage = Some(format!("{}: {error}", source.name)),
                    }
                }
            }
        }
        found.sort();
        found.dedup();
        match (&found[..], damage) {
            ([only], _) => Ok(only.clone()),
            ([], Some(damage)) => Err(Error::Input(damage)),
            ([], None) => Err(Error::Lookup(
                "no class has a main method; `dexlift call` runs any other".into(),
            )),
            _ => Err(several_mains(&found)),
        }
    }

    /// Checks, without running it, that a class in a VM has a `main`.
    pub fn check_main(vm: &mut Vm, class: &str) -> Result<()> {
        vm.enter(|thread| launch::main_method(thread, class))?;
        Ok(())
    }

    /// Every unit, in the order that they are searched.
    pub(super) fn units(&self) -> Result<Vec<Arc<dyn Unit>>> {
        let mut units = Vec::new();
        for source in &self.sources {
            units.extend(source.units()?);
        }
        Ok(units)
    }

    /// A class of its DEX files, which may be a nested one spelled with dots.
    pub(super) fn definition(&self, descriptor: &str) -> Option<ClassDef<'_>> {
        let mut sources = self.sources.iter();
        sources.find_map(|source| source.definition(descriptor))
    }
}

/// The classes that a unit defines.
pub(super) fn class_indices(unit: &dyn Unit) -> impl Iterator<Item = ClassIdx> + use<> {
    (0..unit.sizes().classes).map(ClassIdx)
}

/// Whether dexlift made a class itself, for a lambda of a JVM class file. Only the code of that
/// file can name it.
pub(super) fn is_made_for_lambda(unit: &dyn Unit, index: ClassIdx) -> bool {
    unit.origin() == Origin::ClassFile && index != ClassIdx(0)
}

fn is_main(method: &MethodDef) -> bool {
    let is_static = method.flags & flags::STATIC != 0;
    is_static && method.name == "main" && method.signature == launch::MAIN_SIGNATURE
}

fn several_mains(classes: &[String]) -> Error {
    let mut names = classes[..classes.len().min(MAX_NAMED)].join(", ");
    if classes.len() > MAX_NAMED {
        names += ", ...";
    }
    Error::Lookup(format!(
        "several classes have a main method; choose one with --main: {}",
        escape(&names)
    ))
}
