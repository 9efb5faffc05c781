//! The JDK on the machine, whose class library lies behind the built-in core.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use dex_classfile::{ClassFile, ModuleImage};
use dex_format::unit::{Bytes, Unit};
use dex_format::{Error, Result};

/// The oldest version of Java whose library the core fits.
const OLDEST_VERSION: u16 = 17;
/// Where a JDK from before Java 9, or its runtime, has its classes.
const OLD_LIBRARIES: [&str; 2] = ["jre/lib/rt.jar", "lib/rt.jar"];

/// A JDK, which [may be unusable](Jdk::check).
pub struct Jdk {
    /// The folder that holds `lib/modules`.
    pub home: PathBuf,
    image: OnceLock<Result<ModuleImage>>,
    pub(super) has_warned_of_charsets: AtomicBool,
}

impl Jdk {
    /// The JDK in this folder.
    ///
    /// # Errors
    ///
    /// If the folder has no class library.
    pub fn at(home: &Path) -> Result<Jdk> {
        let has = |library: &&str| home.join(library).is_file();
        if !has(&"lib/modules") && !OLD_LIBRARIES.iter().any(has) {
            let home = home.display();
            let message =
                format!("{home} is not a JDK of version 17 or later: it has no lib/modules");
            return Err(Error::new(message));
        }
        // The library finds its own files below this path, and the check on paths must recognise
        // them.
        let home = home.canonicalize().unwrap_or_else(|_| home.to_owned());
        Ok(Jdk {
            home,
            image: OnceLock::new(),
            has_warned_of_charsets: AtomicBool::new(false),
        })
    }

    /// The JDK that `JAVA_HOME` names or, failing that, the one whose `java` is on `PATH`.
    pub fn find() -> Option<Jdk> {
        if let Some(home) = std::env::var_os("JAVA_HOME")
            && let Ok(jdk) = Jdk::at(Path::new(&home))
        {
            return Some(jdk);
        }
        let path = std::env::var_os("PATH")?;
        std::env::split_paths(&path).find_map(|folder| Jdk::owning(&folder.join("java")))
    }

    /// The JDK whose `bin/java` this path leads to.
    fn owning(program: &Path) -> Option<Jdk> {
        if !program.is_file() {
            return None;
        }
        let program = program.canonicalize().ok()?;
        let home = program.parent()?.parent()?;
        Jdk::at(home).ok()
    }

    /// Checks that its library can be used.
    ///
    /// # Errors
    ///
    /// If it is too old, or its module image is damaged or compressed in a way that is not read.
    /// The message names the JDK.
    pub fn check(&self) -> Result<()> {
        let version = self.image().and_then(ModuleImage::java_version);
        let reason = match version {
            Ok(OLDEST_VERSION..) => return Ok(()),
            Ok(version) => format!("it is Java {version}, and {OLDEST_VERSION} or later is needed"),
            Err(_) if !self.home.join("lib/modules").exists() => {
                format!("it is Java 8 or older, and {OLDEST_VERSION} or later is needed")
            }
            Err(error) => error.to_string(),
        };
        let home = self.home.display();
        Err(Error::new(format!(
            "the JDK in {home} cannot be used: {reason}; name another with --jdk, or do without with --no-jdk"
        )))
    }

    /// Its module image.
    pub fn image(&self) -> Result<&ModuleImage> {
        let open = || ModuleImage::parse(map_file(&self.home.join("lib/modules"))?);
        self.image.get_or_init(open).as_ref().map_err(Error::clone)
    }

    pub(crate) fn find_class(&self, descriptor: &str) -> Result<Option<Arc<dyn Unit>>> {
        let Some(bytes) = self.image()?.find_class(descriptor)? else {
            return Ok(None);
        };
        Ok(Some(Arc::new(ClassFile::parse(bytes)?)))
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
    let mut stream = file.take(limit + 1);
    let length = stream.read_to_end(&mut bytes).map_err(failed)?;
    if length as u64 > limit {
        let path = path.display();
        let message = format!("{path}: a stream passes the limit of {limit} bytes");
        return Err(Error::new(message));
    }
    Ok(Arc::new(bytes))
}
