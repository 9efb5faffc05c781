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
    names: RwLock<()>,
}

/// Where a path leads.
struct Resolved {
    path: PathBuf,
    /// What the kernel would have said on the way there.
    failure: Option<io::Error>,
}

fn push_reversed(pending: &mut Vec<OsString>, path: &Path) {
    pending.extend(
        path.components()
            .rev()
            .map(|component| component.as_os_str().to_owned()),
    );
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
    push_reversed(&mut pending, &std::path::absolute(path)?);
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
    let in_jdk = |home: &Path| {
        ["lib", "conf"]
            .iter()
            .any(|folder| path.starts_with(home.join(folder)))
    };
    RANDOM_DEVICES
        .iter()
        .any(|device| path == Path::new(device))
        || vm.jdk.as_ref().is_some_and(|jdk| {
            in_jdk(&jdk.home) && !path.components().any(|part| part == Component::ParentDir)
        })
}

impl Gate {
    fn roots(&self, folders: &[PathBuf]) -> &[PathBuf] {
        self.roots.get_or_init(|| {
            folders
                .iter()
                .filter_map(|folder| folder.canonicalize().ok())
                .collect()
        })
    }

    /// The path to operate on; `None` if it is refused.
    fn admit(&self, vm: &Vm, path: &Path, purpose: Use) -> Option<io::Result<PathBuf>> {
        let FileAccess::Below(folders) = &vm.config.files else {
            return Some(Ok(path.to_owned()));
        };
        if path.as_os_str().is_empty() {
            return Some(Err(io::Error::from_raw_os_error(libc::ENOENT)));
        }
        if purpose.only_reads() && belongs_to_library(vm, path) {
            return Some(Ok(path.to_owned()));
        }
        let roots = self.roots(folders);
        let is_granted = |path: &Path| roots.iter().any(|root| path.starts_with(root));
        let Resolved { path, failure } = resolve(path, purpose.follows_link(), is_granted).ok()?;
        // Removing or replacing an entry changes the folder that holds it.
        is_granted(if purpose == Use::Relink {
            path.parent()?
        } else {
            &path
        })
        .then(|| failure.map_or(Ok(path), Err))
    }
}

impl Thread {
    /// Runs `operation` on what `path` leads to, or throws `SecurityException` if the program may
    /// not use it so. Objects may move meanwhile.
    pub fn with_path<T>(
        &self,
        path: &Path,
        purpose: Use,
        operation: impl FnOnce(&Path) -> io::Result<T>,
    ) -> JResult<io::Result<T>> {
        self.with_paths([path], purpose, |[path]| operation(path))
    }

    /// The same, for an operation on several paths at once.
    pub fn with_paths<T, const N: usize>(
        &self,
        paths: [&Path; N],
        purpose: Use,
        operation: impl FnOnce([&Path; N]) -> io::Result<T>,
    ) -> JResult<io::Result<T>> {
        let (vm, gate) = (self.vm, &self.vm.host.gate);
        let outcome = self.blocking(|| {
            let is_checked = vm.config.files != FileAccess::All;
            let _exclusive = (is_checked && purpose == Use::Relink).then(|| gate.names.write());
            let _shared = (is_checked && purpose != Use::Relink).then(|| gate.names.read());
            let admitted = paths
                .iter()
                .map(|&path| gate.admit(vm, path, purpose).ok_or(path));
            let admitted: io::Result<Vec<PathBuf>> = admitted
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .collect();
            Ok(admitted.and_then(|admitted| {
                operation(std::array::from_fn(|index| admitted[index].as_path()))
            }))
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
            self.throw("java/lang/SecurityException", message)
        })
    }

    /// An absolute path without `..` and, as far as the program may know of them, without links. It
    /// need not exist.
    pub(crate) fn canonical_path(&self, path: &Path) -> io::Result<PathBuf> {
        let vm = self.vm;
        let may_know = |path: &Path| match &vm.config.files {
            FileAccess::All => true,
            FileAccess::Below(folders) => vm
                .host
                .gate
                .roots(folders)
                .iter()
                .any(|root| path.starts_with(root)),
        };
        let resolved = self.blocking(|| resolve(path, true, |_| false))?;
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
}
