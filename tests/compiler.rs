//! The options that show or limit the compiler.

use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

const CALLS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/calls.dex");
const VECTORISE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Vectorise.dex"
);
const HOIST: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Hoist.dex"
);

fn dexlift(args: &[&str]) -> (String, String) {
    finish(
        Command::new(env!("CARGO_BIN_EXE_dexlift"))
            .args(args)
            .output()
            .unwrap(),
    )
}

fn finish(output: Output) -> (String, String) {
    let (stdout, stderr) = (
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    );
    assert!(output.status.success(), "{stderr}");
    (stdout, stderr)
}

#[test]
fn a_full_code_cache_leaves_the_program_interpreted() {
    let expected = dexlift(&["run", "--engine", "interp", HOIST]).0;
    for (limit, compiles) in [("16", false), ("3k", true)] {
        let (output, stats) = dexlift(&[
            "run",
            "--engine",
            "jit",
            "--code-cache",
            limit,
            "--stats",
            HOIST,
        ]);
        assert_eq!(output, expected);
        assert!(stats.contains("the code cache is full"), "{stats}");
        assert_eq!(stats.contains("dexlift: compiled: "), compiles, "{stats}");
    }
}

#[test]
fn loops_are_explained() {
    let remarks = dexlift(&["run", "--engine", "jit", "--explain-loops", VECTORISE]).1;
    let says = |remarks: &str, method: &str, remark: &str| {
        assert!(
            remarks
                .lines()
                .any(|line| line.contains(method) && line.contains(remark)),
            "{method}: {remark}\n{remarks}"
        );
    };
    says(&remarks, "changesMap", "vectorised, 16 trips at a time");
    says(&remarks, "changesMap", "no checks stay");
    says(
        &remarks,
        "leavesFloatSum",
        "not vectorised: reordering its floating-point sum",
    );
    says(
        &remarks,
        "leavesStride",
        "not vectorised: an index does not move by one",
    );
    says(
        &dexlift(&["run", "--engine", "jit", "--explain-loops", HOIST]).1,
        "keepsLoadedIndex",
        "checks that stay: bounds",
    );
}

#[test]
fn every_stage_can_be_dumped() {
    for (stage, wanted) in [
        ("ssa", "vector(int) = min"),
        ("clif", "smin"),
        ("asm", "block0:"),
    ] {
        let text = dexlift(&["dump", VECTORISE, "Vectorise.changesMap", "--as", stage]).0;
        assert!(text.contains(wanted), "{text}");
    }
}

#[test]
fn compiled_code_is_named_for_perf() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dexlift"));
    command
        .args(["run", "--engine", "jit", "--perf-map", HOIST])
        .stdout(Stdio::piped());
    let child = command.spawn().unwrap();
    let path = format!("/tmp/perf-{}.map", child.id());
    finish(child.wait_with_output().unwrap());
    let names = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let line: Vec<&str> = names
        .lines()
        .find(|line| line.ends_with("LHoist;->main([Ljava/lang/String;)V"))
        .unwrap()
        .split(' ')
        .collect();
    assert!(
        line[..2]
            .iter()
            .all(|number| u64::from_str_radix(number, 16).unwrap() > 0),
        "{line:?}"
    );
}

#[test]
fn no_page_is_writable_and_executable() {
    for options in [&[][..], &["--perf-map"]] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dexlift"));
        command
            .args(["run", "--engine", "jit", CALLS])
            .args(options)
            .args(["--", "spin"])
            .stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // Compiled code prints this line.
        BufReader::new(child.stdout.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", child.id()));
        child.kill().and_then(|()| child.wait()).unwrap();
        let _ = std::fs::remove_file(format!("/tmp/perf-{}.map", child.id()));
        let maps = maps.unwrap();
        assert!(maps.contains(" r-xs ") && !maps.contains(" rwx"), "{maps}");
    }
}
