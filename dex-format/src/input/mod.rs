//! Files as people have them, opened into DEX files, class files and archives of resources.

mod archive;
mod kind;
mod layout;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, panic, thread};

pub use archive::Archive;
use archive::Entry;
use kind::Kind;
use layout::Layout;

use crate::error::bail;
use crate::unit::Bytes;
use crate::{DexFile, Error, Result, limits};

/// Less than this is unpacked sooner than a thread starts.
const PARALLEL_BYTES: u64 = 256 << 10;

/// What a file or a folder holds.
#[derive(Debug, Default)]
pub struct Input {
    /// In the order that they are searched for a class: the first definition wins.
    pub dex_files: Vec<DexFile>,
    /// JVM class files that stand alone.
    pub class_files: Vec<ClassFile>,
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
pub struct ClassFile {
    /// Where it came from.
    pub name: String,
    /// Its contents.
    pub bytes: Bytes,
}

impl std::fmt::Debug for ClassFile {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("ClassFile")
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
    let failed = |path: &Path, error| Error::new(format!("{}: {error}", path.display()));
    let (mut folders, mut files, mut has_smali) = (vec![folder.to_owned()], Vec::new(), false);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| failed(&folder, error))? {
            let entry = entry.map_err(|error| failed(&folder, error))?;
            let path = entry.path();
            // Links to folders are not followed, so there are no cycles.
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if path.is_file() {
                has_smali |= path
                    .extension()
                    .is_some_and(|extension| extension == "smali");
                let named = path
                    .extension()
                    .is_some_and(|it| it == "dex" || it == "apk" || it == "class");
                if named || starts_as_dex(&path) {
                    files.push((path.to_string_lossy().into_owned(), path));
                }
            }
        }
    }
    if files.is_empty() && has_smali {
        bail!(
            "{0}: this is smali text; assemble it first: `smali assemble -o classes.dex {0}`",
            folder.display()
        );
    }
    let is_split = |name: &str| name.ends_with(".apk") && !name.ends_with("/base.apk");
    files.sort_by(|(a, _), (b, _)| {
        (is_split(a), layout::load_order(a)).cmp(&(is_split(b), layout::load_order(b)))
    });
    let (mut input, mut opener) = (Input::default(), Opener::default());
    for (name, path) in files {
        let bytes = fs::read(&path).map_err(|error| failed(&path, error))?;
        match opener.open(&name, Arc::new(bytes)) {
            Ok(found) => input.append(found),
            Err(error) if opener.unpacked > limits::UNPACKED_BYTES => return Err(error),
            Err(error) => input.warnings.push(format!("{error}; left out")),
        }
    }
    Ok(input)
}

fn starts_as_dex(path: &Path) -> bool {
    let mut magic = [0; 4];
    fs::File::open(path)
        .and_then(|mut file| std::io::Read::read_exact(&mut file, &mut magic))
        .is_ok()
        && &magic == b"dex\n"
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
            Kind::Dex => open_dex(name, bytes),
            Kind::Class => Ok(Input {
                class_files: vec![ClassFile {
                    name: name.into(),
                    bytes,
                }],
                ..Input::default()
            }),
            Kind::Zip => {
                if self.depth == limits::ARCHIVE_DEPTH {
                    bail!(
                        "{name}: archives are nested past the limit of {} levels",
                        limits::ARCHIVE_DEPTH
                    );
                }
                self.depth += 1;
                let input =
                    Archive::parse(name, bytes).and_then(|archive| self.open_archive(&archive));
                self.depth -= 1;
                input
            }
        }
    }

    fn open_archive(&mut self, archive: &Archive) -> Result<Input> {
        let mut input = Input::default();
        let dex_entry = |entry: &Entry| open_dex(&archive.path_of(entry), archive.unpack(entry)?);
        match layout::of(archive, &mut input.warnings) {
            Layout::Dex { files, roots } => {
                for found in self.unpack_all(archive, &files, dex_entry)? {
                    input.append(found?);
                }
                input
                    .archives
                    .extend(roots.iter().map(|root| archive.rooted_at(root)));
            }
            Layout::Loose(files) => {
                for found in self.unpack_all(archive, &files, dex_entry)? {
                    match found {
                        Ok(found) => input.append(found),
                        Err(error) => input.warnings.push(format!("{error}; left out")),
                    }
                }
            }
            Layout::Classes => input.jars.push(archive.clone()),
            Layout::Splits(apks) => {
                let unpacked = self.unpack_all(archive, &apks, |entry| archive.unpack(entry))?;
                for (entry, bytes) in apks.iter().zip(unpacked) {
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
        entries: &[&Entry],
        work: impl Fn(&Entry) -> T + Sync,
    ) -> Result<Vec<T>> {
        // An entry costs something even when it is empty.
        self.unpacked = entries.iter().fold(self.unpacked, |sum, entry| {
            sum.saturating_add(entry.size.max(4096))
        });
        if self.unpacked > limits::UNPACKED_BYTES {
            bail!(
                "{}: the code passes the limit of {} bytes for unpacked size",
                archive.name(),
                limits::UNPACKED_BYTES
            );
        }
        let mut largest_first: Vec<usize> = (0..entries.len()).collect();
        largest_first.sort_by_key(|&at| std::cmp::Reverse(entries[at].size));
        if largest_first
            .iter()
            .skip(1)
            .map(|&at| entries[at].size)
            .sum::<u64>()
            < PARALLEL_BYTES
        {
            return Ok(entries.iter().map(|entry| work(entry)).collect());
        }

        let next = AtomicUsize::new(0);
        let drain = || -> Vec<(usize, T)> {
            let claim = || largest_first.get(next.fetch_add(1, Ordering::Relaxed));
            std::iter::from_fn(claim)
                .map(|&at| (at, work(entries[at])))
                .collect()
        };
        let threads = thread::available_parallelism()
            .map_or(1, usize::from)
            .min(entries.len());
        let mut results = thread::scope(|scope| {
            // If a thread cannot start, the others take its share.
            let others: Vec<_> = (1..threads)
                .flat_map(|_| thread::Builder::new().spawn_scoped(scope, drain))
                .collect();
            let mut results = drain();
            for other in others {
                results.extend(
                    other
                        .join()
                        .unwrap_or_else(|payload| panic::resume_unwind(payload)),
                );
            }
            results
        });
        results.sort_by_key(|&(at, _)| at);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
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
        let number = input.dex_files.len() + 2;
        next = file
            .next_in_container()
            .map_err(within(name))?
            .map(|next| next.named(&format!("{name}#{number}")));
        input.dex_files.push(file);
    }
    Ok(input)
}

fn within(name: &str) -> impl Fn(Error) -> Error {
    move |error| Error::new(format!("{name}: {error}"))
}
