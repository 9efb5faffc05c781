//! The application's files, and running its `main`.

use std::path::Path;
use std::sync::Arc;

use dex_classfile::ClassFile;
use dex_format::DexFile;
use dex_format::descriptor::pretty;
use dex_format::input::{self, Archive, Input};
use dex_format::text::escape;
use dex_format::unit::{Bytes, ClassDef, ClassIdx, Unit, flags};
use dex_runtime::class::parse_class_file;
use dex_runtime::{Halt, MethodRef, Thread};

use crate::error::Failure;
use crate::{Error, Result, lookup, names};

const MAIN: (&str, &str) = ("main", "([Ljava/lang/String;)V");

fn unreadable(error: dex_format::Error) -> Error {
    Error::Input(error.to_string())
}

/// A file or a folder that has been opened. Many VMs can load it.
#[derive(Clone)]
pub(crate) struct Source {
    pub name: String,
    pub dex_files: Vec<Arc<DexFile>>,
    class_files: Vec<Arc<ClassFile>>,
    jars: Vec<Archive>,
    archives: Vec<Archive>,
    pub warnings: Vec<String>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Source> {
        let name = path.to_string_lossy();
        if path.is_dir() {
            return Source::new(&name, input::open_folder(path).map_err(unreadable)?);
        }
        Source::from_bytes(&name, dex_runtime::jdk::map_file(path).map_err(unreadable)?)
    }

    pub fn from_bytes(name: &str, bytes: Bytes) -> Result<Source> {
        Source::new(name, input::open(name, bytes).map_err(unreadable)?)
    }

    fn new(name: &str, input: Input) -> Result<Source> {
        let Input {
            dex_files,
            class_files,
            jars,
            archives,
            warnings,
        } = input;
        let class_files = class_files
            .into_iter()
            .map(|file| parse_class_file(&file.name, file.bytes));
        let class_files = class_files
            .collect::<dex_format::Result<_>>()
            .map_err(unreadable)?;
        let dex_files = dex_files.into_iter().map(Arc::new).collect();
        Ok(Source {
            name: name.into(),
            dex_files,
            class_files,
            jars,
            archives,
            warnings,
        })
    }

    pub fn has_code(&self) -> bool {
        !(self.dex_files.is_empty() && self.class_files.is_empty() && self.jars.is_empty())
    }

    /// Every unit, in the order that they are searched. All the classes of a JVM jar are unpacked
    /// for this.
    pub fn units(&self) -> Result<Vec<Arc<dyn Unit>>> {
        let mut units = self.loose_units().collect::<Vec<_>>();
        let mut unpacked = 0;
        for jar in &self.jars {
            let is_class = |name: &&str| name.ends_with(".class") && !name.starts_with("META-INF/");
            for name in jar
                .names()
                .filter(is_class)
                .filter(|name| !name.ends_with("module-info.class"))
            {
                let Some(bytes) = jar.read(name).map_err(unreadable)? else {
                    continue;
                };
                unpacked += (*bytes).as_ref().len() as u64;
                if unpacked > dex_format::limits::UNPACKED_BYTES {
                    let (name, limit) = (jar.name(), dex_format::limits::UNPACKED_BYTES);
                    return Err(Error::Input(format!(
                        "{name}: the code passes the limit of {limit} bytes for unpacked size"
                    )));
                }
                units.push(
                    parse_class_file(&format!("{}!{}", jar.name(), escape(name)), bytes)
                        .map_err(unreadable)?,
                );
            }
        }
        Ok(units)
    }

    /// A class of its DEX files, which may be a nested one spelled with dots.
    pub fn definition(&self, descriptor: &str) -> Option<ClassDef<'_>> {
        let defined = |name: String| {
            self.dex_files
                .iter()
                .find_map(|file| file.class(file.find_class(&name)?).ok())
        };
        names::nestings(descriptor).find_map(defined)
    }

    fn loose_units(&self) -> impl Iterator<Item = Arc<dyn Unit>> {
        let dex_files = self
            .dex_files
            .iter()
            .map(|file| file.clone() as Arc<dyn Unit>);
        dex_files.chain(
            self.class_files
                .iter()
                .map(|file| file.clone() as Arc<dyn Unit>),
        )
    }

    /// Adds it to the application's loader, after what that has.
    pub fn attach(&self, thread: &Thread, class_path: &str) -> Result<(), Failure> {
        let loader = thread.create_system_loader(class_path)?;
        self.loose_units()
            .for_each(|unit| _ = loader.add_unit(thread.vm, unit));
        self.jars
            .iter()
            .for_each(|jar| loader.add_jar(thread.vm, jar.clone()));
        loader.add_archives(self.archives.clone());
        Ok(())
    }

    /// The `Main-Class` of a jar's manifest.
    fn manifest_main(&self) -> Option<String> {
        let bytes = self.archives.last()?.read("META-INF/MANIFEST.MF").ok()??;
        let text = String::from_utf8_lossy((*bytes).as_ref())
            .replace("\r\n", "\n")
            .replace("\n ", "");
        text.lines()
            .find_map(|line| Some(line.strip_prefix("Main-Class:")?.trim().to_owned()))
    }
}

/// The class that the first file's manifest names, or else the only one that has a `main`.
pub(crate) fn main_class(sources: &[Source]) -> Result<String> {
    if let Some(class) = sources.first().and_then(Source::manifest_main) {
        return Ok(class);
    }
    let (mut found, mut damage) = (Vec::new(), None);
    for source in sources {
        for unit in source.units()? {
            for index in (0..unit.sizes().classes).map(ClassIdx) {
                let Ok(class) = unit
                    .class(index)
                    .map_err(|error| damage = Some(format!("{}: {error}", source.name)))
                else {
                    continue;
                };
                if class
                    .methods
                    .iter()
                    .any(|it| (it.name, it.signature) == MAIN && it.flags & flags::STATIC != 0)
                {
                    found.push(pretty(class.descriptor));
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
        _ => {
            let more = if found.len() > 12 { ", ..." } else { "" };
            let names = escape(&found[..found.len().min(12)].join(", ")).to_string();
            Err(Error::Lookup(format!(
                "several classes have a main method; choose one with --main: {names}{more}"
            )))
        }
    }
}

/// The `main` of a class.
pub(crate) fn main_method(thread: &Thread, class: &str) -> Result<MethodRef, Failure> {
    let class = lookup::class(thread, &names::descriptor(class))?;
    let main = class
        .find_method(MAIN.0, MAIN.1)
        .filter(|method| method.is_static());
    let missing = || {
        Error::Lookup(format!(
            "{} has no static main(String[]) method",
            escape(&class.pretty_name())
        ))
    };
    Ok(main.ok_or_else(missing)?)
}

/// Runs a program to its end, as a launcher does, and returns its exit status.
pub(crate) fn run(thread: &Thread, class: &str, args: &[&str]) -> Result<i32, Failure> {
    let outcome = main_method(thread, class).and_then(|main| {
        let args = thread
            .new_object_array(thread.vm.known().string, args, |arg| thread.new_string(arg))?;
        Ok(thread.call(main, &[args.into()])?)
    });
    if let Err(Failure::Host(error)) = outcome {
        return Err(error.into());
    }
    thread.dispatch_uncaught();
    let finished = thread.poll().and_then(|()| thread.finish_program());
    match thread.vm.halted() {
        Some(Halt::Exit(status)) => Ok(status),
        _ if thread.is_aborting() => Err(Failure::Thrown),
        _ => Ok(i32::from(outcome.is_err() || finished.is_err())),
    }
}
