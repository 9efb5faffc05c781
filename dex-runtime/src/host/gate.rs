//! The one check that every path passes.
//!
//! A path is resolved here, a component at a time, and the operation is given the result, which has
//! no `..` and no symbolic link left to follow. Operations that could change what a path leads to
//! exclude all others meanwhile, so the program's own threads cannot swap a link between the check
//! and the use.

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use parking_lot::RwLock;

use crate::execution::throw;
use crate::{JResult, Thread, Vm};

/// As many symbolic links as Linux follows in one path.
const MAX_LINKS: u32 = 40;
/// What the class library reads in order to seed `SecureRandom`.
const RANDOM_DEVICES: [&str; 2] = ["/dev/random", "/dev/urandom"];

/// The files that a program may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileAccess {
    /// Those below these folders.
    Below(Vec<PathBuf>),
    /// All that the process may.
    All,
}

impl Default for FileAccess {
    fn default() -> FileAccess {
        FileAccess::Below(Vec::new())
    }
}

/// What an operation does with a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// Reads what it leads to.
    Read,
    /// Changes or creates what it leads to.
    Write,
    /// Reads the entry itself, even if it is a link.
    ReadEntry,
    /// Changes or creates the entry itself, and makes no link.
    WriteEntry,
    /// Removes the entry, or may put a link there.
    Relink,
}

impl Use {
    fn follows_link(self) -> bool {
        matches!(self, Use::Read | Use::Write)
    }

    fn only_reads(self) -> bool {
        matches!(self, Use::Read | Use::ReadEntry)
    }
}

#[derive(Default)]
pub(super) struct Gate {
    /// The granted folders, resolved.
    roots: OnceLock<Vec<PathBuf>>,
    /// The absolute paths of the files that the host has loaded, which the program may read.
    inputs: RwLock<Vec<PathBuf>>,
    names: RwLock<()>,
}

/// Where a path leads.
struct Resolved {
    path: PathBuf,
    /// What the kernel would have said on the way there.
    failure: Option<io::Error>,
}

/// Whether a path can only mean a folder. `Path::components` leaves that ending out.
fn ends_as_folder(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    bytes.ends_with(b"/") || bytes.ends_with(b"/.")
}

fn push_reversed(pending: &mut Vec<OsString>, path: &Path) {
    if ends_as_folder(path) {
        pending.push(".".into());
    }
    for component in path.components().rev() {
        pending.push(component.as_os_str().to_owned());
    }
}

/// Follows links and `..` as the kernel does, but carries on past what does not exist. `may_know`
/// says where a failure may be reported, since one reveals what is there.
fn resolve(
    path: &Path,
    follows_last: bool,
    may_know: impl Fn(&Path) -> bool,
) -> io::Result<Resolved> {
    let mut resolved = Resolved {
        path: PathBuf::new(),
        failure: None,
    };
    let mut pending = Vec::new();
    push_reversed(&mut pending, path);
    if path.is_relative() {
        push_reversed(&mut pending, &std::env::current_dir()?);
    }
    let mut links = 0;
    while let Some(name) = pending.pop() {
        if name == ".." {
            resolved.path.pop();
            continue;
        } else if name == "." {
            continue;
        }
        resolved.path.push(name);
        let is_last = pending.is_empty();
        let failure = match resolved.path.symlink_metadata() {
            Ok(found) if found.is_symlink() && (follows_last || !is_last) => {
                links += 1;
                if links > MAX_LINKS {
                    resolved.failure = Some(io::Error::from_raw_os_error(libc::ELOOP));
                    break;
                }
                push_reversed(&mut pending, &resolved.path.read_link()?);
                resolved.path.pop();
                None
            }
            Ok(found) if !is_last && !found.is_dir() => {
                Some(io::Error::from_raw_os_error(libc::ENOTDIR))
            }
            Err(error) if !is_last => Some(error),
            _ => None,
        };
        if resolved.failure.is_none() && may_know(&resolved.path) {
            resolved.failure = failure;
        }
    }
    Ok(resolved)
}

/// Whether the class library reads this path for its own purposes. A JDK's files may be links to
/// anywhere.
fn belongs_to_library(vm: &Vm, path: &Path) -> bool {
    if RANDOM_DEVICES.map(Path::new).contains(&path) {
        return true;
    }
    let Some(jdk) = &vm.jdk else { return false };
    let is_below = |folder| path.starts_with(jdk.home.join(folder));
    let may_climb_out = path.components().any(|part| part == Component::ParentDir);
    (is_below("lib") || is_below("conf")) && !may_climb_out
}

/// What the gate says of a path.
enum PathVerdict {
    /// The operation may go ahead, on this path.
    Admitted(PathBuf),
    /// The path is within what is granted, but leads nowhere.
    Failed(io::Error),
    Refused,
}

impl Gate {
    /// The granted folders, as they resolved when the first path was checked.
    fn roots(&self, folders: &[PathBuf]) -> &[PathBuf] {
        self.roots.get_or_init(|| {
            let resolved = folders.iter().map(|folder| folder.canonicalize());
            resolved.filter_map(Result::ok).collect()
        })
    }

    pub(super) fn add_input(&self, path: &Path) {
        self.inputs.write().extend(std::path::absolute(path).ok());
    }

    fn is_input(&self, path: &Path) -> bool {
        let inputs = self.inputs.read();
        !inputs.is_empty() && std::path::absolute(path).is_ok_and(|path| inputs.contains(&path))
    }

    fn admit(&self, vm: &Vm, path: &Path, purpose: Use) -> PathVerdict {
        let FileAccess::Below(folders) = &vm.config.files else {
            return PathVerdict::Admitted(path.to_owned());
        };
        if path.as_os_str().is_empty() {
            return PathVerdict::Failed(io::Error::from_raw_os_error(libc::ENOENT));
        }
        if purpose.only_reads() && (belongs_to_library(vm, path) || self.is_input(path)) {
            return PathVerdict::Admitted(path.to_owned());
        }
        let roots = self.roots(folders);
        let is_granted = |path: &Path| is_below_any(roots, path);
        let Ok(resolved) = resolve(path, purpose.follows_link(), is_granted) else {
            return PathVerdict::Refused;
        };
        let affected = match purpose {
            // Removing or replacing an entry changes the folder that holds it.
            Use::Relink => resolved.path.parent(),
            _ => Some(resolved.path.as_path()),
        };
        if !affected.is_some_and(is_granted) {
            return PathVerdict::Refused;
        }
        match resolved.failure {
            Some(error) => PathVerdict::Failed(error),
            None => PathVerdict::Admitted(resolved.path),
        }
    }
}

fn is_below_any(roots: &[PathBuf], path: &Path) -> bool {
    roots.iter().any(|root| path.starts_with(root))
}

/// Runs `operation` on what `path` leads to, or throws `SecurityException` if the program may
/// not use it so. Objects may move meanwhile.
pub fn with_path<T>(
    thread: &Thread,
    path: &Path,
    purpose: Use,
    operation: impl FnOnce(&Path) -> io::Result<T>,
) -> JResult<io::Result<T>> {
    with_paths(thread, [path], purpose, |[path]| operation(path))
}

/// The same, for an operation on several paths at once.
pub fn with_paths<T, const N: usize>(
    thread: &Thread,
    paths: [&Path; N],
    purpose: Use,
    operation: impl FnOnce([&Path; N]) -> io::Result<T>,
) -> JResult<io::Result<T>> {
    let vm = thread.vm;
    let gate = &vm.host.gate;
    let outcome = thread.blocking(|| {
        // One of these is held from the check until the operation has ended.
        let _exclusive;
        let _shared;
        if vm.config.files != FileAccess::All {
            if purpose == Use::Relink {
                _exclusive = gate.names.write();
            } else {
                _shared = gate.names.read();
            }
        }
        let mut admitted = Vec::new();
        let mut first_failure = None;
        // A refusal of any path outranks a failure of another.
        for path in paths {
            match gate.admit(vm, path, purpose) {
                PathVerdict::Admitted(path) => admitted.push(path),
                PathVerdict::Failed(error) => first_failure = first_failure.or(Some(error)),
                PathVerdict::Refused => return Err(path),
            }
        }
        Ok(match first_failure {
            Some(error) => Err(error),
            None => operation(std::array::from_fn(|index| admitted[index].as_path())),
        })
    });
    outcome.map_err(|refused: &Path| {
        let verb = if purpose.only_reads() {
            "read"
        } else {
            "write"
        };
        let message = format!(
            "not allowed to {verb} {}: grant its folder with --dir",
            refused.display()
        );
        throw::new(thread, "java/lang/SecurityException", message)
    })
}

/// An absolute path without `..` and, as far as the program may know of them, without links. It
/// need not exist.
pub(crate) fn canonical_path(thread: &Thread, path: &Path) -> io::Result<PathBuf> {
    let vm = thread.vm;
    let may_know = |path: &Path| match &vm.config.files {
        FileAccess::All => true,
        FileAccess::Below(folders) => is_below_any(vm.host.gate.roots(folders), path),
    };
    let resolved = thread.blocking(|| resolve(path, true, |_| false))?;
    if may_know(&resolved.path) {
        return resolved.failure.map_or(Ok(resolved.path), Err);
    }
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}
