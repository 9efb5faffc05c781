//! `diff --methods`.

use serde_json::json;

use crate::{Ran, dexlift, finish, shell};

const METHODS: &str = "tests/samples/methods.dex";

fn methods(pattern: &str, options: &[&str]) -> Ran {
    dexlift(&[&["diff", METHODS, "--methods", pattern], options].concat())
}

#[test]
fn receivers_and_arguments_are_made_for_every_kind_of_method() {
    for seed in ["0", "1"] {
        let report = methods("m.Work", &["--json", "--jit-checked", "--seed", seed]).only_json(0);
        assert_eq!(report["verdict"], "same");
        assert_eq!(report["left_out"], json!({"initialiser": 1}));
        assert_eq!(report["compared"], report["matched"].as_u64().unwrap() - 1);
    }
}

#[test]
fn a_method_that_cannot_be_compared_costs_only_itself() {
    let report = methods("m.Unruly", &["--json"]).only_json(0);
    let left_out = json!({
        "initialiser": 1,
        "unloadable": 1,
        "no_receiver": 2,
        "nondeterministic": 3,
        "timeout": 1,
        "waits": 1,
        "exits": 1,
        "exhausts": 2,
    });
    assert_eq!(report["left_out"], left_out);
    assert_eq!(report["compared"], 2);
    assert_eq!(report["verdict"], "same");
}

#[test]
fn a_method_counts_only_if_its_compiled_code_ran() {
    let report = methods("m.Work.add", &["--json", "--code-cache", "1"]);
    assert_eq!(report.only_json(0)["left_out"], json!({"declined": 1}));
    report.fails(0, &["no method could be compared"]);
}

#[test]
fn a_difference_comes_with_a_command_that_repeats_it() {
    let report = methods("Telling", &["--json", "--jit-checked"]).only_json(1);
    let finding = &report["findings"][0];
    assert_eq!(report["verdict"], "different");
    assert_eq!(finding["method"], "Lm/Telling;->isCollected()Z");
    assert_eq!(finding["in"], "result");
    assert_eq!(finding["expected"], "true");
    assert_eq!(finding["actual"], "false");

    let command = finding["command"].as_str().unwrap();
    assert!(command.contains(" --jit-checked "), "{command}");
    let heading = "interp and jit differ in Lm/Telling;->isCollected()Z";
    finish(&mut shell(command), b"").reports(1, &[heading, command]);
}

#[test]
fn a_crash_costs_only_its_method() {
    // The kernel kills each worker that spends a second in `spin`. `start` and `zero` follow it.
    let binary = env!("CARGO_BIN_EXE_dexlift");
    let diff = format!("diff {METHODS} --methods m.Unruly --timeout 100000 --json");
    let ran = finish(&mut shell(&format!("ulimit -t 1; '{binary}' {diff}")), b"");
    let report = ran.only_json(1);
    assert_eq!(report["verdict"], "failed");
    assert_eq!(report["compared"], 2);
    assert_eq!(report["left_out"]["failed"], 1);

    let finding = &report["findings"][0];
    assert_eq!(finding["kind"], "crash");
    assert_eq!(finding["method"], "Lm/Unruly;->spin()V");
    assert_eq!(finding["repeatable"], true);
}

#[test]
fn a_range_takes_some_of_the_methods_that_match() {
    let ran = methods("m.Unruly.*", &["--range", "1-2", "--stats"]);
    ran.reports(0, &["compared 0 of 2 methods"]);
    ran.fails(0, &["Lm/Unruly$Broken;-><init>()V: left out: its class"]);
    methods("m.Work.add", &["--range", "2-3"]).fails(2, &["from 1 to 1"]);
}

#[test]
fn a_wrong_call_is_named() {
    methods("m.Wrok", &[]).fails(2, &["no method with code matches `m.Wrok`", "m.Work"]);
    methods("m.Work", &["--dir", "."]).fails(2, &["leave out --dir"]);
    methods("m.Work", &["--jdk", "src"]).fails(2, &["not a JDK"]);
    dexlift(&["diff", METHODS, "--seed", "1"]).fails(2, &["--methods"]);
    dexlift(&["diff", "--methods"]).fails(2, &["name the file"]);
}
