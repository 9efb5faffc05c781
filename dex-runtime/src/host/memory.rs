//! Memory outside the heap: what `Unsafe` allocates, and mapped files.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::{RwLock, RwLockWriteGuard};

use crate::Thread;

/// Who may free a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Library,
    Application,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    Allocated(Owner),
    Mapped { is_writable: bool },
}

struct Block {
    address: usize,
    length: usize,
    kind: BlockKind,
    /// Whether a thread has ever had a window onto it.
    was_shown: AtomicBool,
}

impl Drop for Block {
    fn drop(&mut self) {
        let pointer = self.address as *mut libc::c_void;
        match self.kind {
            // SAFETY: it came from `calloc`, and only this block frees it.
            BlockKind::Allocated(_) => unsafe { libc::free(pointer) },
            // SAFETY: it is exactly one mapping, and only this block unmaps it.
            BlockKind::Mapped { .. } => _ = unsafe { libc::munmap(pointer, self.length) },
        }
    }
}

#[derive(Default)]
struct Blocks {
    by_address: BTreeMap<usize, Block>,
    /// The bytes of those that are not mappings.
    allocated: usize,
}

impl Blocks {
    /// The only block that an address can be in, if it allows this kind of access.
    fn find(&self, address: usize, is_write: bool) -> Option<&Block> {
        let (_, block) = self.by_address.range(..=address).next_back()?;
        let is_read_only = block.kind == (BlockKind::Mapped { is_writable: false });
        (!is_write || !is_read_only).then_some(block)
    }

    /// How many bytes there are from `address` to the end of its block.
    fn room(&self, address: usize, is_write: bool) -> Option<usize> {
        let block = self.find(address, is_write)?;
        (block.address + block.length).checked_sub(address)
    }

    fn insert(&mut self, address: usize, length: usize, kind: BlockKind) {
        let block = Block {
            address,
            length,
            kind,
            was_shown: AtomicBool::new(false),
        };
        self.by_address.insert(address, block);
    }

    /// The length of the block that `owner` allocated at `address`.
    fn owned_length(&self, address: usize, owner: Owner) -> Option<usize> {
        let block = self.by_address.get(&address)?;
        (block.kind == BlockKind::Allocated(owner)).then_some(block.length)
    }
}

/// Whether a range lies within one block. If it does, the thread has a window onto that.
#[inline]
pub fn reach(thread: &Thread, address: usize, length: usize, is_write: bool) -> bool {
    if thread.windows.cover(address, length, is_write) {
        return true;
    }
    let blocks = thread.vm.host.memory.0.read_recursive();
    let Some(block) = blocks.find(address, is_write) else {
        return false;
    };
    block.was_shown.store(true, Ordering::Relaxed);
    thread.windows.open(block.address, block.length, is_write);
    thread.windows.cover(address, length, is_write)
}

/// Gives the block at an address back to the host, once no window shows it. Objects may move.
fn release(thread: &Thread, mut blocks: RwLockWriteGuard<Blocks>, address: usize) {
    let block = blocks.by_address.remove(&address);
    let was_shown = block
        .as_ref()
        .is_some_and(|block| block.was_shown.load(Ordering::Relaxed));
    if !was_shown {
        return;
    }
    thread.windows.close(address);
    // Windows move only under the lock, so none is missed.
    let others = thread.vm.threads();
    let is_in_use = others.iter().any(|other| other.windows.show(address));
    drop(blocks);
    if is_in_use {
        thread.stop_the_world(|world| {
            for other in world.threads() {
                other.windows.close(address);
            }
        });
    }
    drop(block);
}

/// Every block that a VM has, so that an address can be checked, and all be freed at the end.
#[derive(Default)]
pub struct NativeMemory(RwLock<Blocks>);

impl NativeMemory {
    /// The address of a new block of zeros; `None` if the host has none, or the blocks would pass
    /// `limit` bytes.
    pub fn allocate(&self, length: usize, owner: Owner, limit: usize) -> Option<usize> {
        let mut blocks = self.0.write();
        let allocated = blocks.allocated.checked_add(length)?;
        if allocated > limit {
            return None;
        }
        // SAFETY: `calloc` has no preconditions.
        let address = unsafe { libc::calloc(length.max(1), 1) } as usize;
        if address == 0 {
            return None;
        }
        blocks.allocated = allocated;
        blocks.insert(address, length, BlockKind::Allocated(owner));
        Some(address)
    }

    /// The length of the block that `owner` allocated at `address`.
    pub fn length(&self, address: usize, owner: Owner) -> Option<usize> {
        self.0.read().owned_length(address, owner)
    }

    /// Frees the block that `owner` allocated at `address`, and returns whether there was one.
    pub fn free(&self, thread: &Thread, address: usize, owner: Owner) -> bool {
        let mut blocks = self.0.write();
        let Some(length) = blocks.owned_length(address, owner) else {
            return false;
        };
        blocks.allocated -= length;
        release(thread, blocks, address);
        true
    }

    /// Maps part of a file.
    pub fn map(
        &self,
        file: &File,
        offset: i64,
        length: usize,
        is_writable: bool,
        is_shared: bool,
    ) -> io::Result<usize> {
        let protection = libc::PROT_READ | if is_writable { libc::PROT_WRITE } else { 0 };
        let flags = if is_shared {
            libc::MAP_SHARED
        } else {
            libc::MAP_PRIVATE
        };
        // SAFETY: the kernel chooses the address, so nothing is replaced.
        let pointer = unsafe {
            libc::mmap(
                std::ptr::null_mut(),
                length,
                protection,
                flags,
                file.as_raw_fd(),
                offset,
            )
        };
        if pointer == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let address = pointer as usize;
        let kind = BlockKind::Mapped { is_writable };
        self.0.write().insert(address, length, kind);
        Ok(address)
    }

    /// Unmaps the mapping at `address`, if there is one.
    pub fn unmap(&self, thread: &Thread, address: usize) {
        let blocks = self.0.write();
        if let Some(block) = blocks.by_address.get(&address)
            && matches!(block.kind, BlockKind::Mapped { .. })
        {
            release(thread, blocks, address);
        }
    }

    /// Runs `access` while the range is sure to stay allocated; `None` if it does not lie within
    /// one block. `access` must not block or allocate.
    pub fn with_range<T>(
        &self,
        address: usize,
        length: usize,
        is_write: bool,
        access: impl FnOnce(*mut u8) -> T,
    ) -> Option<T> {
        let blocks = self.0.read_recursive();
        if length > blocks.room(address, is_write)? {
            return None;
        }
        Some(access(address as *mut u8))
    }

    /// A copy of a range.
    pub fn read(&self, address: usize, length: usize) -> Option<Vec<u8>> {
        self.with_range(address, length, false, |start| {
            // SAFETY: the range has been checked.
            unsafe { std::slice::from_raw_parts(start, length) }.to_vec()
        })
    }

    /// Copies bytes to an address.
    pub fn write(&self, address: usize, bytes: &[u8]) -> Option<()> {
        // SAFETY: the range has been checked.
        self.with_range(address, bytes.len(), true, |start| unsafe {
            start.copy_from(bytes.as_ptr(), bytes.len())
        })
    }

    /// The bytes from an address up to the first NUL.
    pub fn read_c_string(&self, address: usize) -> Option<Vec<u8>> {
        let room = self.0.read().room(address, false)?;
        let mut bytes = self.read(address, room)?;
        let length = bytes.iter().position(|&byte| byte == 0)?;
        bytes.truncate(length);
        Some(bytes)
    }
}
