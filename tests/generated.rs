//! A quick run of the program generator. `cargo xtask generate` makes long ones.

use std::ops::Range;
use std::path::Path;

use xtask::generator::{Checker, Mode};

/// Returns how many methods were compiled, loops entered and frames deoptimised.
fn check(seeds: Range<u64>, mode: Mode) -> [u64; 3] {
    let failures = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    let checker = Checker {
        binary: env!("CARGO_BIN_EXE_dexlift").to_owned(),
        failures,
    };
    checker
        .check(seeds, &[mode])
        .unwrap_or_else(|error| panic!("{error:#}"))
}

#[test]
fn profiled_code_agrees_with_the_interpreter() {
    let [compiled, osr_entries, deoptimisations] = check(0..300, Mode::Profiled);
    assert!(
        compiled > 200 && osr_entries > 50 && deoptimisations > 50,
        "{compiled} {osr_entries} {deoptimisations}"
    );
}

#[test]
fn unprofiled_code_agrees_with_the_interpreter() {
    let [compiled, ..] = check(300..600, Mode::Unprofiled);
    assert!(compiled >= 300, "{compiled}");
}

#[test]
fn guards_can_fail_anywhere() {
    let [.., deoptimisations] = check(600..750, Mode::Deopt);
    assert!(deoptimisations >= 150, "{deoptimisations}");
}

#[test]
fn objects_can_move_anywhere() {
    let [compiled, ..] = check(750..850, Mode::Gc);
    assert!(compiled > 60, "{compiled}");
}
