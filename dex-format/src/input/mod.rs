//! Files as people have them, opened into DEX files, class files and archives of resources.

mod archive;
mod directory;
mod kind;
mod layout;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, panic, thread};

pub use archive::Archive;
pub use directory::ZipEntry;
use kind::FileKind;
use layout::CodeLayout;

use crate::bail;
use crate::unit::Bytes;
use crate::{DexFile, Error, Result, limits};

/// Less than this is unpacked sooner than a thread starts.
const PARALLEL_BYTES: u64 = 256 << 10;
/// An entry costs something even when it is empty, so it counts as at least this.
const MIN_ENTRY_BYTES: u64 = 4096;

/// What a file or a folder holds.
#[derive(Debug, Default)]
pub struct Input {
    /// In the order that they are searched for a class: the first definition wins.
    pub dex_files: Vec<DexFile>,
    /// JVM class files that stand alone.
    pub class_files: Vec<ClassFileBytes>,
    /// Archives of JVM class files, in which the class `a.B` is the entry `a/B.class`. They are in
    /// `archives` too.
    pub jars: Vec<Archive>,
    /// The archives to search for a resource, in order.
    pub archives: Vec<Archive>,
    /// What was odd about the input but did not stop it from loading, one line each.
    pub warnings: Vec<String>,
}

/// A JVM class file, recognised but not parsed.
#[derive(Clone)]
pub struct ClassFileBytes {
    /// Where it came from.
    pub name: String,
    /// Its contents.
    pub bytes: Bytes,
}

impl std::fmt::Debug for ClassFileBytes {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("ClassFileBytes")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl Input {
    /// Whether there is any DEX or class file. An archive may hold only resources.
    pub fn has_code(&self) -> bool {
        !(self.dex_files.is_empty() && self.class_files.is_empty() && self.jars.is_empty())
    }

    /// Adds what `other` holds, to be searched last.
    pub fn append(&mut self, other: Input) {
        self.dex_files.extend(other.dex_files);
        self.class_files.extend(other.class_files);
        self.jars.extend(other.jars);
        self.archives.extend(other.archives);
        self.warnings.extend(other.warnings);
    }
}

/// Opens a file, which is recognised by its content. Every message starts with `name`.
///
/// # Errors
///
/// If the file is of no kind that can be loaded, is damaged, or passes one of the [`limits`].
pub fn open(name: &str, bytes: Bytes) -> Result<Input> {
    Opener::default().open(name, bytes)
}

/// Opens the DEX files of a folder and its subfolders in multidex order, with the APKs and class
/// files there.
///
/// A file that is damaged is left out with a warning, since a folder of memory dumps usually has
/// some.
///
/// # Errors
///
/// If the folder cannot be read, or holds only smali text.
pub fn open_folder(folder: &Path) -> Result<Input> {
    let mut files = loadable_files(folder)?;
    files.sort_by(|(a, _), (b, _)| folder_order(a).cmp(&folder_order(b)));
    let mut input = Input::default();
    let mut opener = Opener::default();
    for (name, path) in files {
        let bytes = read_file(&path).map_err(unreadable(&path))?;
        match opener.open(&name, Arc::new(bytes)) {
            Ok(found) => input.append(found),
            Err(error) if opener.unpacked > limits::UNPACKED_BYTES => return Err(error),
            Err(error) => input.warnings.push(format!("{error}; left out")),
        }
    }
    Ok(input)
}

/// The bytes of a file, which may be a device that never ends.
///
/// # Errors
///
/// If it cannot be read, or passes the limit on unpacked size.
pub fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
    let limit = limits::UNPACKED_BYTES;
    let too_large = || std::io::Error::other(format!("it passes the limit of {limit} bytes"));
    let file = fs::File::open(path)?;
    if file.metadata()?.len() > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The name for messages and the path of each file below `top` that may hold code.
fn loadable_files(top: &Path) -> Result<Vec<(String, PathBuf)>> {
    let mut folders = vec![top.to_owned()];
    let mut files = Vec::new();
    let mut has_smali = false;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(unreadable(&folder))? {
            let entry = entry.map_err(unreadable(&folder))?;
            let path = entry.path();
            // Links to folders are not followed, so there are no cycles.
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if path.is_file() {
                let extension = path.extension().and_then(|extension| extension.to_str());
                has_smali |= extension == Some("smali");
                if matches!(extension, Some("dex" | "apk" | "class")) || starts_as_dex(&path) {
                    files.push((path.to_string_lossy().into_owned(), path));
                }
            }
        }
    }
    if files.is_empty() && has_smali {
        bail!(
            "{0}: this is smali text; assemble it first: `smali assemble -o classes.dex {0}`",
            top.display()
        );
    }
    Ok(files)
}

/// A key that sorts a folder's files in load order, with the splits of an APK last.
fn folder_order(name: &str) -> impl Ord {
    let is_split = name.ends_with(".apk") && !name.ends_with("/base.apk");
    (is_split, layout::load_order(name))
}

fn starts_as_dex(path: &Path) -> bool {
    let Ok(mut file) = fs::File::open(path) else {
        return false;
    };
    let mut magic = [0; 4];
    file.read_exact(&mut magic).is_ok() && &magic == b"dex\n"
}

fn unreadable(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| Error::new(format!("{}: {error}", path.display()))
}

/// Counts what one input has used of the limits.
#[derive(Default)]
struct Opener {
    depth: u32,
    unpacked: u64,
}

impl Opener {
    fn open(&mut self, name: &str, bytes: Bytes) -> Result<Input> {
        match kind::recognise((*bytes).as_ref()).map_err(within(name))? {
            FileKind::Dex => open_dex(name, bytes),
            FileKind::Class => {
                let class_file = ClassFileBytes {
                    name: name.into(),
                    bytes,
                };
                Ok(Input {
                    class_files: vec![class_file],
                    ..Input::default()
                })
            }
            FileKind::Zip => {
                if self.depth == limits::ARCHIVE_DEPTH {
                    bail!(
                        "{name}: archives are nested past the limit of {} levels",
                        limits::ARCHIVE_DEPTH
                    );
                }
                let archive = Archive::parse(name, bytes)?;
                self.depth += 1;
                let input = self.open_archive(&archive);
                self.depth -= 1;
                input
            }
        }
    }

    fn open_archive(&mut self, archive: &Archive) -> Result<Input> {
        let mut input = Input::default();
        let dex_entry =
            |entry: &ZipEntry| open_dex(&archive.path_of(entry), archive.unpack(entry)?);
        match layout::of(archive, &mut input.warnings) {
            CodeLayout::Dex { files, roots } => {
                for found in self.unpack_all(archive, &files, dex_entry)? {
                    input.append(found?);
                }
                for root in &roots {
                    input.archives.push(archive.rooted_at(root));
                }
            }
            CodeLayout::Loose(files) => {
                for found in self.unpack_all(archive, &files, dex_entry)? {
                    match found {
                        Ok(found) => input.append(found),
                        Err(error) => input.warnings.push(format!("{error}; left out")),
                    }
                }
            }
            CodeLayout::Classes => input.jars.push(archive.clone()),
            CodeLayout::Nested(inner) => {
                let unpacked = self.unpack_all(archive, &inner, |entry| archive.unpack(entry))?;
                for (entry, bytes) in inner.iter().zip(unpacked) {
                    input.append(self.open(&archive.path_of(entry), bytes?)?);
                }
            }
        }
        input.archives.push(archive.clone());
        Ok(input)
    }

    /// Checks the entries' stated sizes against the limit, then maps `work` over them, in parallel
    /// if that pays.
    fn unpack_all<T: Send>(
        &mut self,
        archive: &Archive,
        entries: &[&ZipEntry],
        work: impl Fn(&ZipEntry) -> T + Sync,
    ) -> Result<Vec<T>> {
        for entry in entries {
            let cost = entry.size.max(MIN_ENTRY_BYTES);
            self.unpacked = self.unpacked.saturating_add(cost);
        }
        if self.unpacked > limits::UNPACKED_BYTES {
            bail!(
                "{}: the code passes the limit of {} bytes for unpacked size",
                archive.name(),
                limits::UNPACKED_BYTES
            );
        }
        let mut largest_first: Vec<usize> = (0..entries.len()).collect();
        largest_first.sort_by_key(|&at| std::cmp::Reverse(entries[at].size));
        let others = largest_first.iter().skip(1);
        let bytes_beside_largest: u64 = others.map(|&at| entries[at].size).sum();
        if bytes_beside_largest < PARALLEL_BYTES {
            return Ok(entries.iter().map(|entry| work(entry)).collect());
        }
        Ok(map_in_parallel(&largest_first, |at| work(entries[at])))
    }
}

/// Does `work` for each position, starting them in the order given. The results are in order of
/// position.
fn map_in_parallel<T: Send>(positions: &[usize], work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let drain = || {
        let mut results = Vec::new();
        while let Some(&at) = positions.get(next.fetch_add(1, Ordering::Relaxed)) {
            results.push((at, work(at)));
        }
        results
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(positions.len());
    let mut results = thread::scope(|scope| {
        let mut helpers = Vec::new();
        for _ in 1..threads {
            // If a thread cannot start, the others take its share.
            if let Ok(helper) = thread::Builder::new().spawn_scoped(scope, drain) {
                helpers.push(helper);
            }
        }
        let mut results = drain();
        for helper in helpers {
            match helper.join() {
                Ok(share) => results.extend(share),
                Err(payload) => panic::resume_unwind(payload),
            }
        }
        results
    });
    results.sort_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Opens a DEX file, or each one of a container.
fn open_dex(name: &str, bytes: Bytes) -> Result<Input> {
    let mut input = Input::default();
    // Names compact DEX and its like, which system APKs carry as classes.dex.
    kind::recognise((*bytes).as_ref()).map_err(within(name))?;
    let first = DexFile::parse(bytes).map_err(within(name))?;
    if let trailing @ 1.. = first.trailing_bytes() {
        input.warnings.push(format!(
            "{name}: ignoring {trailing} bytes after the end of the DEX file"
        ));
    }
    let mut next = Some(first.named(name));
    while let Some(file) = next {
        if !file.checksum_matches() {
            input.warnings.push(format!(
                "{}: the checksum does not match the contents; going on",
                file.name()
            ));
        }
        let following = file.next_in_container().map_err(within(name))?;
        input.dex_files.push(file);
        let number = input.dex_files.len() + 1;
        next = following.map(|file| file.named(&format!("{name}#{number}")));
    }
    Ok(input)
}

/// Puts the name of a file in front of an error's message.
fn within(name: &str) -> impl Fn(Error) -> Error {
    move |error| Error::new(format!("{name}: {error}"))
}
