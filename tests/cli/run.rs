//! `run` and the dalvikvm form.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::{CALLS, DECODER, SHADOW, command, dexlift, dexlift_line, finish, piped, shell};

#[test]
fn main_is_found_when_there_is_one() {
    dexlift(&["run", DECODER]).prints("Hello from Dalvik\nhello, api.example.com");
    dexlift(&["run", CALLS, DECODER]).fails(2, &["--main", "demo.App, t.Main"]);
    for class in ["t.Main", "t/Main", "Lt/Main;"] {
        dexlift(&["run", DECODER, CALLS, "--main", class, "--", "echo", "--é"])
            .prints("started\necho\n--é");
    }
}

#[test]
fn the_first_definition_of_a_class_counts() {
    dexlift(&["run", SHADOW, CALLS, "--main", "t.Calls"]).prints("shadow");
    dexlift(&["run", CALLS, SHADOW, "--main", "t.Calls"]).fails(2, &["t.Calls has no static main"]);
}

#[test]
fn the_status_is_the_program_s() {
    dexlift(&["run", CALLS, "--", "exit"]).fails(7, &[]);
    dexlift(&["run", CALLS, "--", "throw"]).fails(
        1,
        &["IllegalStateException", "Caused by", "at t.Calls.divide("],
    );
}

#[test]
fn an_unusable_file_gets_one_line_and_status_2() {
    let folder = tempfile::tempdir().unwrap();
    let cut = folder.path().join("cut.dex");
    std::fs::write(&cut, &std::fs::read(CALLS).unwrap()[..1000]).unwrap();
    let cases: [(&[&str], &str); 7] = [
        (&[cut.to_str().unwrap()], "truncated"),
        (&["Cargo.toml"], "not a DEX file"),
        (&["absent.dex"], "cannot read absent.dex"),
        (&["tests/samples/rejected"], "smali assemble"),
        (&["tests/samples/sites.dex"], "no class has a main"),
        (
            &[CALLS, "--main", "t.Mian"],
            "there is no class t.Mian; near matches: t.Main",
        ),
        (&[CALLS, "--jdk", "src"], "not a JDK"),
    ];
    for (args, message) in cases {
        let ran = dexlift(&[&["run"], args].concat());
        ran.fails(2, &[message]);
        assert_eq!(ran.stderr.lines().count(), 1, "{ran:?}");
        assert_eq!(ran.stdout, "");
    }
}

#[test]
fn an_unusable_jdk_is_refused_by_name() {
    let libraries = [
        ("lib/rt.jar", "it is Java 8 or older"),
        ("lib/modules", "not a JDK module image"),
    ];
    for (library, reason) in libraries {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("lib")).unwrap();
        std::fs::write(home.path().join(library), "no classes").unwrap();
        let name = home.path().file_name().unwrap().to_str().unwrap();
        let ran = finish(command(&["run", CALLS]).env("JAVA_HOME", home.path()), b"");
        ran.fails(2, &[name, reason]);
    }
}

#[test]
fn a_memory_dump_runs_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let mut dump = [std::fs::read(CALLS).unwrap(), vec![0; 9]].concat();
    dump[8] ^= 1;
    std::fs::write(folder.path().join("dump.bin"), dump).unwrap();
    let ran = dexlift(&["run", folder.path().to_str().unwrap()]);
    ran.prints("started");
    ran.fails(0, &["warning", "checksum", "9 bytes"]);
}

#[test]
fn limits_of_heap_and_stack_hold() {
    dexlift(&["run", CALLS, "--max-heap", "32m", "--", "hog"]).fails(1, &["OutOfMemoryError"]);
    dexlift(&["run", CALLS, "--stack", "128k", "--", "deep"]).fails(1, &["StackOverflowError"]);
    dexlift(&["run", CALLS, "--", "deep"]).prints("started\n20000");
    dexlift(&["run", CALLS, "--max-heap", "lots"]).fails(2, &["64m"]);
}

#[test]
fn a_time_out_stops_anything_and_keeps_the_output() {
    for (engine, action) in [
        ("interp", "spin"),
        ("jit", "spin"),
        ("tiered", "initialiser"),
        ("tiered", "deadlock"),
    ] {
        let options = format!("--engine {engine} --timeout 1.5 --stats");
        let ran = dexlift_line(&format!("run {CALLS} {options} -- {action}"));
        // The statistics show that the VM unwound, rather than being ended from outside.
        ran.fails(124, &["timed out", "methods compiled"]);
        assert_eq!(ran.stdout, "started\n");
    }
}

#[test]
fn a_time_out_holds_while_nobody_reads_the_output() {
    let mut child = command(&["run", CALLS, "--timeout", "0.2", "--", "flood"])
        .spawn()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(124));
}

/// Starts the command, reads one line of its output, and closes that pipe.
fn started_then_ignored(args: &[&str]) -> Child {
    // A shell's background job inherits an ignored SIGINT.
    let mut command = Command::new("env");
    command.arg("--default-signal=INT");
    command.args(xtask::process::runner());
    command.arg(env!("CARGO_BIN_EXE_dexlift")).args(args);
    let mut child = piped(command).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let flood = ["run", CALLS, "--", "flood"];
    let dump = ["dump", "dex-core/core.dex"];
    for args in [&flood[..], &dump] {
        let output = started_then_ignored(args).wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(141));
        assert_eq!(output.stderr, b"");
    }
}

#[test]
fn ctrl_c_ends_the_run_quietly() {
    let child = started_then_ignored(&["run", CALLS, "--timeout", "60", "--", "spin"]);
    finish(&mut shell(&format!("kill -INT {}", child.id())), b"").prints("");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(2));
    assert_eq!(output.stderr, b"");
}

#[test]
fn the_environment_must_be_granted() {
    let run = |options: &[&str]| {
        let mut command = command(&["run", CALLS]);
        command.args(options).args(["--", "surroundings"]);
        finish(command.env("NAME", "ours"), b"")
    };
    run(&[]).fails(1, &["SecurityException", "--env"]);
    run(&["--env", "NAME", "-Dkey=a=b"]).prints("started\na=b ours");
    run(&["--env", "NAME=given"]).prints("started\nnull given");
}

#[test]
fn the_dalvikvm_form_takes_art_s_flags() {
    let flags = "-Xint -Xms4m -Xmx32m -Xss1m -Xusejit:false -Xjitthreshold:0 -Ximage:x \
        -Xnoimage-dex2oat -Xcompiler-option --x -Xbootclasspath:y -Xverify:none -verbose:gc \
        -Dkey=value";
    let class_path = format!("absent.jar:{DECODER}:{CALLS}");
    let run = |action| {
        let mut command = command(&flags.split(' ').collect::<Vec<_>>());
        command.args(["-classpath", &class_path, "t.Main", action, "-x"]);
        finish(command.env("NAME", "ours"), b"")
    };
    run("surroundings").prints("started\nvalue ours");
    run("echo").prints("started\necho\n-x");
    run("hog").fails(1, &["OutOfMemoryError"]);
    finish(command(&["t.Main"]).env("CLASSPATH", CALLS), b"").prints("started");
    dexlift(&["-showversion"]).reports(0, &["dexlift version"]);
    dexlift(&["-cp", CALLS]).fails(2, &["name the class"]);
    dexlift(&["-wrong", "-cp", CALLS, "t.Main"]).fails(2, &["-wrong"]);
}

#[test]
fn help_has_examples_and_completions_exist() {
    let examples = "Examples:\n  dexlift ";
    dexlift(&["--help"]).reports(0, &[examples]);
    for subcommand in ["run", "call", "bench", "diff", "verify", "dump", "generate"] {
        dexlift(&[subcommand, "-h"]).reports(0, &[examples]);
    }
    for shell in ["bash", "zsh", "fish"] {
        dexlift(&["completions", shell]).reports(0, &["call-sites"]);
    }
    dexlift(&[]).fails(2, &["Usage"]);
}
