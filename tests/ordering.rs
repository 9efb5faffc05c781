//! The barriers in compiled code, read from its instructions: an emulator would not show that one
//! is missing, and a real processor would only now and then.

use std::process::Command;

use xtask::process::target_command;

const BARRIERS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/compiler/Barriers.dex"
);

fn listing(method: &str, stage: &str) -> String {
    let mut command: Command = target_command(env!("CARGO_BIN_EXE_dexlift"));
    let name = format!("Barriers.{method}");
    command.args(["dump", "--no-jdk", BARRIERS, &name, "--as", stage]);
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The instructions of a method's usual path, which come before its first return.
fn instructions(method: &str) -> Vec<String> {
    let listing = listing(method, "asm");
    let lines = listing.lines().map(str::trim);
    lines
        .take_while(|line| !line.starts_with("ret"))
        .map(str::to_owned)
        .collect()
}

/// Checks that instructions which start with these words come in this order.
#[track_caller]
fn assert_in_order(method: &str, wanted: &[&str]) {
    let all = instructions(method);
    let mut rest = all.iter();
    for start in wanted {
        let is_there = rest.any(|instruction| instruction.starts_with(start));
        assert!(
            is_there,
            "{method} lacks `{start}` of {wanted:?}:\n{}",
            all.join("\n")
        );
    }
}

#[test]
fn plain_fields_pay_for_no_barrier() {
    let barriers = ["dmb", "ldar", "stlr", "mfence", "lock", "xchg"];
    let all = instructions("readAndWritePlain");
    assert!(all.len() > 3, "{all:?}");
    for instruction in all {
        let is_barrier = barriers.iter().any(|name| instruction.starts_with(name));
        assert!(!is_barrier, "{instruction}");
    }
}

/// The baseline compiler's operations are the same on every processor.
#[test]
fn baseline_code_has_its_fences() {
    for (method, wanted) in [
        ("readField", &["load.", "fence.Acquire"][..]),
        ("writeField", &["fence.Release", "store.", "fence.Full"]),
        (
            "shareArray",
            &["store.Int", "store.Int", "fence.Publish", "store.Object"],
        ),
        (
            "shareFixed",
            &[
                "store.Int",
                "fence.Publish",
                "store.Int",
                "fence.Publish",
                "store.Object",
            ],
        ),
    ] {
        let listing = listing(method, "baseline");
        let mut rest = listing.lines();
        for operation in wanted {
            let is_there = rest.any(|line| line.contains(operation));
            assert!(
                is_there,
                "{method} lacks `{operation}` of {wanted:?}:\n{listing}"
            );
        }
    }
}

/// This processor keeps every order but that of a store and a later load.
#[cfg(target_arch = "x86_64")]
#[test]
fn a_volatile_store_is_an_exchange() {
    assert_in_order("writeStatic", &["xchg"]);
    assert_in_order("writeField", &["xchg"]);
}

#[cfg(target_arch = "x86_64")]
#[test]
fn taking_a_lock_is_atomic() {
    let listing = listing("writeLocked", "asm");
    assert_eq!(listing.matches("cmpxchg").count(), 1, "{listing}");
}

#[cfg(target_arch = "aarch64")]
mod aarch64 {
    use super::*;

    #[test]
    fn a_volatile_load_acquires() {
        assert_in_order("readField", &["ldar"]);
        assert_in_order("readStatic", &["ldar"]);
    }

    #[test]
    fn a_volatile_store_releases_and_is_followed_by_a_barrier() {
        assert_in_order("writeStatic", &["stlr", "dmb ish"]);
        assert_in_order("writeField", &["stlr", "dmb ish"]);
    }

    #[test]
    fn leaving_a_lock_releases() {
        let listing = listing("writeLocked", "asm");
        assert!(listing.contains("stlrh"), "{listing}");
    }

    #[test]
    fn an_array_has_its_class_and_length_before_it_is_shared() {
        assert_in_order("shareArray", &["str w", "str w", "dmb ish", "str w"]);
    }

    #[test]
    fn an_object_has_its_class_and_final_fields_before_it_is_shared() {
        assert_in_order(
            "shareFixed",
            &["str w", "dmb ish", "str w", "dmb ish", "str w"],
        );
    }

    /// The kernel refuses this command to a process that has never asked for it.
    #[test]
    fn publishing_code_makes_every_core_discard_what_it_has_fetched() {
        let command = libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE;
        // SAFETY: the call takes no pointer, and changes no memory.
        let is_allowed = || unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) } == 0;
        assert!(!is_allowed());
        let mut vm = dexlift::Vm::builder()
            .engine(dexlift::Engine::Jit)
            .build()
            .unwrap();
        vm.load(BARRIERS).unwrap();
        vm.call("Barriers.readStatic", &[]).unwrap();
        assert!(is_allowed());
    }
}
