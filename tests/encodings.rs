//! The constraints on how instructions are encoded, which only a damaged file can break.

use std::time::Duration;

use xtask::expected::Outcome;
use xtask::process;
use xtask::program::test_folder;

/// The first instruction of `Encodings.main`.
const MARKER: [u8; 6] = [0x14, 0x07, 0xed, 0x5e, 0xed, 0x5e];

// Offsets in that method, in code units.
const FILLED_NEW_ARRAY: usize = 3;
const FILL_ARRAY_DATA: usize = 7;
const CONST_STRING: usize = 10;
const CONST_STRING_JUMBO: usize = 12;
const TABLE: usize = 22;

/// Replaces one code unit, and expects every engine to reject the class for this reason.
#[track_caller]
fn rejects(offset: usize, unit: u16, reason: &str) {
    let mut bytes = std::fs::read(test_folder().join("opcodes/Encodings.dex")).unwrap();
    let start = bytes
        .windows(MARKER.len())
        .position(|window| window == MARKER)
        .unwrap();
    bytes[start + 2 * offset..][..2].copy_from_slice(&unit.to_le_bytes());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    for engine in ["interp", "tiered", "jit"] {
        let mut command = process::target_command(env!("CARGO_BIN_EXE_dexlift"));
        command
            .args(["run", "--no-jdk", "--engine", engine])
            .arg(file.path());
        let output = process::run(&mut command, "", Duration::from_secs(120)).unwrap();
        let stderr = &output.stderr;
        assert_eq!(Outcome::of(&output).exit, 1, "{stderr}");
        let rejection = "VerifyError: Verifier rejected class Encodings: ";
        assert!(stderr.contains(rejection), "{stderr}");
        assert!(stderr.contains(reason), "{stderr}");
    }
}

#[test]
fn filled_new_array_has_at_most_five_arguments() {
    rejects(FILLED_NEW_ARRAY, 0x6024, "6 arguments");
}

#[test]
fn filled_new_array_names_a_type_in_the_pool() {
    rejects(
        FILLED_NEW_ARRAY + 1,
        0xffff,
        "type index 65535 is out of range",
    );
}

#[test]
fn const_string_names_a_string_in_the_pool() {
    rejects(
        CONST_STRING + 1,
        0xffff,
        "string index 65535 is out of range",
    );
    rejects(CONST_STRING_JUMBO + 2, 1, "string index 655");
}

#[test]
fn a_table_is_in_the_method() {
    rejects(FILL_ARRAY_DATA + 1, 1001, "outside the code");
    rejects(FILL_ARRAY_DATA + 2, 0xffff, "outside the code");
}

#[test]
fn a_table_is_aligned() {
    rejects(FILL_ARRAY_DATA + 1, 0, "not 4-byte aligned");
}

#[test]
fn a_table_begins_with_its_marker() {
    rejects(
        FILL_ARRAY_DATA + 1,
        (CONST_STRING - FILL_ARRAY_DATA) as u16,
        "wrong marker",
    );
}

#[test]
fn a_table_has_the_width_of_a_primitive() {
    rejects(TABLE + 1, 3, "elements of 3 bytes");
}
