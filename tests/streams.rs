//! What a program prints reaches the host, in order, however the run ends.

use std::io::{PipeReader, Read};
use std::process::{Child, Stdio};

use xtask::process::target_command;

const ENDINGS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/core/Endings.dex"
);

/// Runs `Endings` with both of its output streams on one pipe, and an input that never ends.
fn start(options: &[&str], ending: &str) -> (Child, PipeReader) {
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = target_command(env!("CARGO_BIN_EXE_dexlift"));
    command.args(["run", "--no-jdk", ENDINGS]);
    command.args(options).args(["--", ending]);
    command.stdin(Stdio::piped());
    command.stdout(writer.try_clone().unwrap());
    command.stderr(writer);
    (command.spawn().unwrap(), reader)
}

fn expect_printed(output: &mut PipeReader) {
    let expected = (0..60).map(|line| format!("{line}\n")).collect::<String>() + "end";
    let mut actual = vec![0; expected.len()];
    output.read_exact(&mut actual).unwrap();
    assert_eq!(String::from_utf8_lossy(&actual), expected);
}

fn expect_ending(options: &[&str], ending: &str, status: i32) {
    let (mut child, mut output) = start(options, ending);
    let _open_input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(status));
    expect_printed(&mut output);
}

#[test]
fn halting_keeps_output_and_error_in_order() {
    expect_ending(&[], "halt", 3);
}

#[test]
fn a_time_out_keeps_output_and_ends_a_loop_or_a_read() {
    expect_ending(&["--timeout", "2"], "spin", 124);
    expect_ending(&["--timeout", "2"], "read", 124);
}

#[test]
fn output_arrives_while_the_program_computes() {
    let (mut child, mut output) = start(&[], "spin");
    expect_printed(&mut output);
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
}

#[test]
fn a_closed_pipe_ends_the_run() {
    let (mut child, mut output) = start(&["--timeout", "60"], "flood");
    expect_printed(&mut output);
    drop(output);
    assert_eq!(child.wait().unwrap().code(), Some(141));
}
