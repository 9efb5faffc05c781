//! `run`, `diff` and the dalvikvm form.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::{CALLS, DECODER, SHADOW, command, dexlift, finish};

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
        assert_eq!(
            (ran.stderr.lines().count(), &*ran.stdout),
            (1, ""),
            "{ran:?}"
        );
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
        let ran = dexlift(&[
            "run",
            CALLS,
            "--engine",
            engine,
            "--timeout",
            "1.5",
            "--stats",
            "--",
            action,
        ]);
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

#[test]
fn a_closed_pipe_and_ctrl_c_end_the_run_quietly() {
    let started = |args: &[&str]| {
        // A shell's background job inherits an ignored SIGINT.
        let mut command = Command::new("env");
        command
            .arg("--default-signal=INT")
            .args(xtask::process::runner())
            .arg(env!("CARGO_BIN_EXE_dexlift"));
        let mut child = command
            .args(args)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        child
    };
    for args in [
        &["run", CALLS, "--", "flood"][..],
        &["dump", "dex-core/core.dex"],
    ] {
        let output = started(args).wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(141), &b""[..])
        );
    }
    let child = started(&["run", CALLS, "--timeout", "60", "--", "spin"]);
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.signal(), &output.stderr[..]),
        (Some(2), &b""[..])
    );
}

#[test]
fn the_environment_must_be_granted() {
    let run = |options: &[&str]| {
        finish(
            command(&[&["run", CALLS], options, &["--", "surroundings"]].concat())
                .env("NAME", "ours"),
            b"",
        )
    };
    run(&[]).fails(1, &["SecurityException", "--env"]);
    run(&["--env", "NAME", "-Dkey=a=b"]).prints("started\na=b ours");
    run(&["--env", "NAME=given"]).prints("started\nnull given");
}

#[test]
fn the_dalvikvm_form_takes_art_s_flags() {
    let flags = "-Xint -Xms4m -Xmx32m -Xss1m -Xusejit:false -Xjitthreshold:0 -Ximage:x -Xnoimage-dex2oat -Xcompiler-option --x \
        -Xbootclasspath:y -Xverify:none -verbose:gc -Dkey=value -classpath";
    let class_path = format!("absent.jar:{DECODER}:{CALLS}");
    let run = |action| {
        finish(
            command(&flags.split(' ').collect::<Vec<_>>())
                .args([&class_path, "t.Main", action, "-x"])
                .env("NAME", "ours"),
            b"",
        )
    };
    run("surroundings").prints("started\nvalue ours");
    run("echo").prints("started\necho\n-x");
    run("hog").fails(1, &["OutOfMemoryError"]);
    finish(command(&["t.Main"]).env("CLASSPATH", CALLS), b"").prints("started");
    assert!(
        dexlift(&["-showversion"])
            .stdout
            .starts_with("dexlift version")
    );
    dexlift(&["-cp", CALLS]).fails(2, &["name the class"]);
    dexlift(&["-wrong", "-cp", CALLS, "t.Main"]).fails(2, &["-wrong"]);
}

#[test]
fn diff_tells_agreement_from_a_program_that_is_not_deterministic() {
    dexlift(&["diff", DECODER]).prints("interp, tiered and jit agree (exit status 0)");
    dexlift(&["diff", CALLS, "--", "throw"]).prints("interp, tiered and jit agree (exit status 1)");
    finish(&mut command(&["diff", CALLS, "--", "count"]), b"12345")
        .prints("interp, tiered and jit agree (exit status 5)");
    let ran = dexlift(&["diff", CALLS, "--json", "--", "clock"]);
    let report = &ran.json()[0];
    assert_eq!(
        (ran.status, &report["verdict"], &report["line"]),
        (1, &"nondeterministic".into(), &2.into()),
        "{ran:?}"
    );
    dexlift(&["diff", CALLS, "--main", "t.Calls"]).fails(2, &["no static main"]);
    dexlift(&["diff", CALLS, "--timeout", "0.3", "--", "spin"]).fails(124, &["nothing to compare"]);
}

#[test]
fn diff_names_the_method_whose_compilation_changes_the_output() {
    let ran = dexlift(&["diff", CALLS, "--json", "--stack", "1m", "--", "depth"]);
    let report = &ran.json()[0];
    assert_eq!(
        (ran.status, &report["verdict"]),
        (1, &"different".into()),
        "{ran:?}"
    );
    assert_eq!(
        report["methods"],
        serde_json::json!(["Lt/Main;->depth(I)I"])
    );
}

#[test]
fn help_has_examples_and_completions_exist() {
    for args in [
        &["--help"][..],
        &["run", "-h"],
        &["call", "-h"],
        &["bench", "-h"],
        &["diff", "-h"],
        &["verify", "-h"],
        &["dump", "-h"],
    ] {
        assert!(
            dexlift(args).stdout.contains("Examples:\n  dexlift "),
            "{args:?}"
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            dexlift(&["completions", shell])
                .stdout
                .contains("call-sites")
        );
    }
    dexlift(&[]).fails(2, &["Usage"]);
}
