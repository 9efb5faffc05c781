//! One of the application's files or folders, opened.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dex_classfile::ClassFile;
use dex_format::DexFile;
use dex_format::input::{self, Archive, Input};
use dex_format::limits::UNPACKED_BYTES;
use dex_format::text::escape;
use dex_format::unit::{Bytes, ClassDef, Unit};
use dex_runtime::Thread;
use dex_runtime::class::parse_class_file;
use dex_runtime::vm::boot;

use crate::error::Failure;
use crate::{Error, Result, lookup, names};

fn unreadable(error: dex_format::Error) -> Error {
    Error::Input(error.to_string())
}

/// A file or a folder that has been opened. Many VMs can load it.
#[derive(Clone)]
pub(crate) struct Source {
    pub name: String,
    /// Where it is, if it is one file on the disk.
    file: Option<PathBuf>,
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
        let bytes = dex_runtime::host::jdk::map_file(path).map_err(unreadable)?;
        let mut source = Source::from_bytes(&name, bytes)?;
        source.file = Some(path.into());
        Ok(source)
    }

    pub fn from_bytes(name: &str, bytes: Bytes) -> Result<Source> {
        Source::new(name, input::open(name, bytes).map_err(unreadable)?)
    }

    fn new(name: &str, input: Input) -> Result<Source> {
        let mut class_files = Vec::new();
        for file in input.class_files {
            class_files.push(parse_class_file(&file.name, file.bytes).map_err(unreadable)?);
        }
        Ok(Source {
            name: name.into(),
            file: None,
            dex_files: input.dex_files.into_iter().map(Arc::new).collect(),
            class_files,
            jars: input.jars,
            archives: input.archives,
            warnings: input.warnings,
        })
    }

    pub fn has_code(&self) -> bool {
        !self.dex_files.is_empty() || !self.class_files.is_empty() || !self.jars.is_empty()
    }

    /// Every unit, in the order that they are searched, which puts the DEX files first. All the
    /// classes of a JVM jar are unpacked for this.
    pub fn units(&self) -> Result<Vec<Arc<dyn Unit>>> {
        let mut units = self.units_outside_jars();
        units.extend(self.units_in_jars()?);
        Ok(units)
    }

    fn units_in_jars(&self) -> Result<Vec<Arc<dyn Unit>>> {
        let mut units: Vec<Arc<dyn Unit>> = Vec::new();
        let mut unpacked = 0;
        for jar in &self.jars {
            for entry in jar.names().filter(|entry| is_class_entry(entry)) {
                let Some(bytes) = jar.read(entry).map_err(unreadable)? else {
                    continue;
                };
                unpacked += (*bytes).as_ref().len() as u64;
                if unpacked > UNPACKED_BYTES {
                    return Err(Error::Input(format!(
                        "{}: the code passes the limit of {UNPACKED_BYTES} bytes for unpacked size",
                        jar.name()
                    )));
                }
                let name = format!("{}!{}", jar.name(), escape(entry));
                units.push(parse_class_file(&name, bytes).map_err(unreadable)?);
            }
        }
        Ok(units)
    }

    fn units_outside_jars(&self) -> Vec<Arc<dyn Unit>> {
        let mut units: Vec<Arc<dyn Unit>> = Vec::new();
        for file in &self.dex_files {
            units.push(file.clone());
        }
        for file in &self.class_files {
            units.push(file.clone());
        }
        units
    }

    /// A class of its DEX files, which may be a nested one spelled with dots.
    pub fn definition(&self, descriptor: &str) -> Option<ClassDef<'_>> {
        names::nestings(descriptor).find_map(|name| {
            let mut files = self.dex_files.iter();
            files.find_map(|file| file.class(file.find_class(&name)?).ok())
        })
    }

    /// Adds it to the application's loader, after what that has.
    pub fn attach(&self, thread: &Thread, class_path: &str) -> Result<(), Failure> {
        let loader = boot::create_system_loader(thread, class_path)?;
        for unit in self.units_outside_jars() {
            loader.add_unit(thread.vm, unit);
        }
        for jar in &self.jars {
            loader.add_jar(thread.vm, jar.clone());
        }
        loader.add_archives(self.archives.clone());
        if let Some(file) = &self.file {
            thread.vm.host.share_input(file);
        }
        Ok(())
    }

    /// Lists the classes of its jars among the loader's units, where their uses of missing classes
    /// can be read. The loader still meets the jars first when it searches.
    pub fn unpack_jars(&self, thread: &Thread) {
        // A damaged class is reported if it is used, as it is when nothing is replaced.
        for unit in self.units_in_jars().unwrap_or_default() {
            lookup::loader(thread).add_unit(thread.vm, unit);
        }
    }

    /// The `Main-Class` of a jar's manifest.
    pub fn manifest_main(&self) -> Option<String> {
        let archive = self.archives.last()?;
        let bytes = archive.read("META-INF/MANIFEST.MF").ok().flatten()?;
        let text = String::from_utf8_lossy((*bytes).as_ref()).replace("\r\n", "\n");
        // A line that starts with a space continues the one before it.
        let unfolded = text.replace("\n ", "");
        let mut lines = unfolded.lines();
        let class = lines.find_map(|line| line.strip_prefix("Main-Class:"))?;
        Some(class.trim().to_owned())
    }
}

fn is_class_entry(name: &str) -> bool {
    let is_metadata = name.starts_with("META-INF/") || name.ends_with("module-info.class");
    name.ends_with(".class") && !is_metadata
}
