//! Giving a loader the files that it searches.

use std::sync::Arc;

use dex_classfile::ClassFile;
use dex_format::input::{Archive, Input};
use dex_format::unit::{Bytes, Unit};
use dex_format::{Error, Result};

use super::Loader;
use crate::Vm;

/// Parses a class file, naming it in any error.
pub fn parse_class_file(name: &str, bytes: Bytes) -> Result<Arc<ClassFile>> {
    ClassFile::parse(bytes)
        .map(Arc::new)
        .map_err(|error| Error::new(format!("{name}: {error}")))
}

impl Loader {
    /// Adds an archive of class files to those that it searches, after the others.
    pub fn add_jar(&self, vm: &'static Vm, jar: Archive) {
        let find = move |descriptor: &str| {
            let name = descriptor.get(1..descriptor.len() - 1).unwrap_or_default();
            let entry = format!("{name}.class");
            let Some(bytes) = jar.read(&entry)? else {
                return Ok(None);
            };
            let unit: Arc<dyn Unit> = parse_class_file(&format!("{}!{entry}", jar.name()), bytes)?;
            Ok(Some(unit))
        };
        self.add_finder(vm, Box::new(find));
    }

    /// Adds archives in which to look for resources.
    pub fn add_archives(&self, archives: impl IntoIterator<Item = Archive>) {
        self.archives.lock().extend(archives);
    }

    /// The archives in which it looks for resources, in order.
    pub fn archives(&self) -> Vec<Archive> {
        self.archives.lock().clone()
    }

    /// Adds all the code and resources of a file.
    pub(crate) fn add_input(&'static self, vm: &'static Vm, input: Input) -> Result<()> {
        for file in input.dex_files {
            self.add_unit(vm, Arc::new(file));
        }
        for file in input.class_files {
            self.add_unit(vm, parse_class_file(&file.name, file.bytes)?);
        }
        for jar in input.jars {
            self.add_jar(vm, jar);
        }
        self.add_archives(input.archives);
        Ok(())
    }
}
