//! Dropping a VM returns its memory, code and threads. This test has a process to itself, because
//! it measures one.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use dexlift::{Engine, Vm};

const PROGRAM: &[u8] = include_bytes!("programs/threads/LeftRunning.dex");
const AT_ONCE: usize = 4;
const WARM_UP: usize = 100;
const MEASURED: usize = 1000;

/// Counts the bytes in use, which the resident size shows only through the noise of the allocator's
/// caches.
struct Counting(AtomicUsize);

#[global_allocator]
static ALLOCATOR: Counting = Counting(AtomicUsize::new(0));

// SAFETY: every request is passed unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.0.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[derive(Debug)]
struct Usage {
    allocated_bytes: usize,
    resident_kib: usize,
    threads: usize,
    mappings: usize,
}

fn usage() -> Usage {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let number = |key| {
        let value = status
            .lines()
            .find_map(|line| line.strip_prefix(key))
            .unwrap();
        value.trim_end_matches("kB").trim().parse().unwrap()
    };
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    Usage {
        allocated_bytes: ALLOCATOR.0.load(Relaxed),
        resident_kib: number("VmRSS:"),
        threads: number("Threads:"),
        mappings: maps.lines().count(),
    }
}

fn use_one_vm(engine: Engine) {
    let mut vm = Vm::builder()
        .engine(engine)
        .no_jdk()
        .stdout(std::io::sink())
        .build()
        .unwrap();
    vm.load_bytes("LeftRunning.dex", PROGRAM).unwrap();
    let sum = vm.call("LeftRunning.work", &[20_000.into()]).unwrap();
    assert_eq!(sum.as_i64(), Some(199_990_000));
}

/// The usage after so many VMs, once the count of threads is back to `threads` or has had ample
/// time to be.
fn usage_after(vms: usize, threads: usize) -> Usage {
    let engines = [Engine::Tiered, Engine::Jit, Engine::Interpreter];
    std::thread::scope(|scope| {
        for _ in 0..AT_ONCE {
            scope.spawn(|| {
                for nth in 0..vms / AT_ONCE {
                    use_one_vm(engines[nth % engines.len()]);
                }
            });
        }
    });
    // The kernel counts a thread for a moment after it has been joined.
    let deadline = Instant::now() + Duration::from_secs(10);
    while usage().threads > threads && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    usage()
}

#[test]
fn a_thousand_vms_leave_memory_and_threads_flat() {
    let threads = usage().threads;
    let before = usage_after(WARM_UP, threads);
    let after = usage_after(MEASURED, threads);
    println!("after {WARM_UP} VMs: {before:?}\nafter {MEASURED} more: {after:?}");
    assert_eq!(after.threads, threads);
    // The allowances are for caches. A leak of 32 bytes, or of one mapping, for each VM exceeds
    // them.
    assert!(after.allocated_bytes < before.allocated_bytes + 32 * MEASURED);
    assert!(after.resident_kib < before.resident_kib + (64 << 10));
    assert!(after.mappings < before.mappings + MEASURED / 10);
}
