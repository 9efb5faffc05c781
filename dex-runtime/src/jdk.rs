//! The JDK on the machine, whose class library lies behind the built-in core.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dex_classfile::{ClassFile, ModuleImage};
use dex_format::unit::{Bytes, Unit};
use dex_format::{Error, Result};

/// A JDK. Its module image is opened when the first class is wanted.
pub struct Jdk {
    /// The folder that holds `lib/modules`.
    pub home: PathBuf,
    image: OnceLock<Result<ModuleImage>>,
}

impl Jdk {
    /// The JDK in this folder.
    ///
    /// # Errors
    ///
    /// If the folder has no module image.
    pub fn at(home: &Path) -> Result<Jdk> {
        if !home.join("lib/modules").is_file() {
            return Err(Error::new(format!(
                "{} is not a JDK of version 17 or later: it has no lib/modules",
                home.display()
            )));
        }
        // The library finds its own files below this path, and the check on paths must recognise
        // them.
        let home = home.canonicalize().unwrap_or_else(|_| home.to_owned());
        Ok(Jdk {
            home,
            image: OnceLock::new(),
        })
    }

    /// The JDK that `JAVA_HOME` names or, failing that, the one whose `java` is on `PATH`.
    pub fn find() -> Option<Jdk> {
        let named = std::env::var_os("JAVA_HOME").and_then(|home| Jdk::at(Path::new(&home)).ok());
        named.or_else(|| {
            let mut programs = std::env::split_paths(&std::env::var_os("PATH")?)
                .map(|folder| folder.join("java"))
                .collect::<Vec<_>>();
            programs.retain(|program| program.is_file());
            programs
                .iter()
                .find_map(|program| Jdk::at(program.canonicalize().ok()?.parent()?.parent()?).ok())
        })
    }

    /// Its module image.
    pub fn image(&self) -> Result<&ModuleImage> {
        let open = || ModuleImage::parse(map_file(&self.home.join("lib/modules"))?);
        self.image.get_or_init(open).as_ref().map_err(Error::clone)
    }

    pub(crate) fn find_class(&self, descriptor: &str) -> Result<Option<Arc<dyn Unit>>> {
        let parse = |bytes| Ok(Arc::new(ClassFile::parse(bytes)?) as Arc<dyn Unit>);
        self.image()?.find_class(descriptor)?.map(parse).transpose()
    }
}

/// The bytes of a file, mapped if it can be and otherwise read.
pub fn map_file(path: &Path) -> Result<Bytes> {
    let failed =
        |error: std::io::Error| Error::new(format!("cannot read {}: {error}", path.display()));
    let file = File::open(path).map_err(failed)?;
    // SAFETY: the readers check every offset, so a file that changes under the mapping gives errors
    // or wrong classes, and one that shrinks gives SIGBUS; neither touches other memory.
    if let Ok(map) = unsafe { memmap2::Mmap::map(&file) }
        && !map.is_empty()
    {
        return Ok(Arc::new(map));
    }
    let mut bytes = Vec::new();
    let limit = dex_format::limits::UNPACKED_BYTES;
    if file
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)? as u64
        > limit
    {
        return Err(Error::new(format!(
            "{}: a stream passes the limit of {limit} bytes",
            path.display()
        )));
    }
    Ok(Arc::new(bytes))
}
