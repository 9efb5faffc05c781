//! `diff` on whole programs, with and without `--against`.

use serde_json::json;

use crate::{CALLS, DECODER, Ran, command, dexlift, dexlift_line, finish};

#[test]
fn agreement_is_told_from_a_program_that_is_not_deterministic() {
    let agree = |status| format!("interp, tiered and jit agree (exit status {status})");
    dexlift(&["diff", DECODER, "--jit-checked"]).prints(&agree(0));
    dexlift(&["diff", CALLS, "--", "throw"]).prints(&agree(1));
    finish(&mut command(&["diff", CALLS, "--", "count"]), b"12345").prints(&agree(5));

    let report = dexlift(&["diff", CALLS, "--json", "--", "clock"]).only_json(1);
    assert_eq!(report["verdict"], "nondeterministic");
    assert_eq!(report["line"], 2);

    dexlift(&["diff", CALLS, "--main", "t.Calls"]).fails(2, &["no static main"]);
    dexlift(&["diff", CALLS, "--timeout", "0.3", "--", "spin"]).fails(124, &["nothing to compare"]);
}

#[test]
fn the_method_whose_compilation_changes_the_output_is_named() {
    let report = dexlift_line(&format!("diff {CALLS} --json --stack 1m -- depth")).only_json(1);
    assert_eq!(report["verdict"], "different");
    assert_eq!(report["methods"], json!(["Lt/Main;->depth(I)I"]));
}

/// Compares a command with the program that prints `started` and then copies its input.
fn against(other: &str, options: &[&str]) -> Ran {
    let mut diff = command(&["diff", CALLS, "--against", other]);
    finish(diff.args(options).args(["--", "cat"]), b"input\n")
}

#[test]
fn another_command_gets_the_same_input_and_no_arguments() {
    let ran = against("echo started \"$@\"; echo noise >&2; cat", &[]);
    ran.prints("interp, tiered, jit and the command agree (exit status 0)");
}

#[test]
fn another_command_may_differ_in_output_or_in_status() {
    let ran = against("echo started; echo other; echo why >&2", &[]);
    ran.reports(1, &["standard output, at line 2", "command other", "  why"]);

    let report = against("echo started; cat; exit 3", &["--json"]).only_json(1);
    assert_eq!(report["verdict"], "different");
    assert_eq!(report["engine"], "command");
    assert_eq!(report["actual"], "exit status 3");

    let report = against("echo $$", &["--json"]).only_json(1);
    assert_eq!(report["verdict"], "nondeterministic");
}

#[test]
fn a_command_that_cannot_start_or_does_not_end_is_an_error() {
    against("./no-such-vm", &[]).fails(2, &["cannot start", "no-such-vm"]);
    against(" ", &[]).fails(2, &["needs a command"]);
    against("sleep 600 | cat", &["--timeout", "2"]).fails(124, &["the command timed out"]);
}
