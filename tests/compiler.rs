//! The options that show or limit the compiler.

use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

const CALLS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/calls.dex");
const TILES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Tiles.dex"
);
const NESTS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Nests.dex"
);
const VECTORISE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Vectorise.dex"
);
const HOIST: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/passes/Hoist.dex"
);
const NEAR_MISSES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/programs/compiler/NearMisses.dex"
);

/// What a run that succeeded has written.
struct Written {
    stdout: String,
    stderr: String,
}

fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_dexlift"))
}

fn dexlift(args: &[&str]) -> Written {
    finish(command().args(args).output().unwrap())
}

fn finish(output: Output) -> Written {
    let stdout = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{stderr}");
    Written { stdout, stderr }
}

#[test]
fn a_full_code_cache_leaves_the_program_interpreted() {
    let expected = dexlift(&["run", "--engine", "interp", HOIST]).stdout;
    for (limit, compiles) in [("16", false), ("3k", true)] {
        let mut command = command();
        command.args(["run", "--engine", "jit", "--stats"]);
        command.args(["--code-cache", limit, HOIST]);
        let written = finish(command.output().unwrap());
        assert_eq!(written.stdout, expected);
        let stats = written.stderr;
        assert!(stats.contains("the code cache is full"), "{stats}");
        assert_eq!(stats.contains("dexlift: compiled: "), compiles, "{stats}");
    }
}

#[test]
fn loops_are_explained() {
    let explain = |program| dexlift(&["run", "--engine", "jit", "--explain-loops", program]).stderr;
    let says = |remarks: &str, method: &str, remark: &str| {
        let is_it = |line: &str| line.contains(method) && line.contains(remark);
        assert!(remarks.lines().any(is_it), "{method}: {remark}\n{remarks}");
    };
    let remarks = explain(VECTORISE);
    says(&remarks, "changesMap", ": vectorised, ");
    says(&remarks, "changesMap", "no checks stay");
    let reorders = "not vectorised: reordering its floating-point sum";
    says(&remarks, "leavesFloatSum", reorders);
    let strides = "not vectorised: an index does not move by a small constant";
    says(&remarks, "leavesStride", strides);
    let remarks = explain(NESTS);
    says(
        &remarks,
        "changesColumnSums",
        "nest vectorised across this loop",
    );
    says(
        &remarks,
        "changesByInterchange",
        "nest interchanged and vectorised",
    );
    says(
        &remarks,
        "changesTriangle",
        "with elements kept in registers",
    );
    let depends = "nest not vectorised: a trip of its outer loop uses an element";
    says(&remarks, "leavesWavefront", depends);
    let remarks = explain(TILES);
    says(&remarks, "changesProduct", "nest tiled and vectorised");
    says(&remarks, "changesScaledRows", "nest tiled and vectorised");
    says(
        &remarks,
        "shorterScaling",
        "nest not tiled: its loops along a row differ",
    );
    let remarks = explain(HOIST);
    says(&remarks, "keepsLoadedIndex", "checks that stay: bounds");
}

#[test]
fn every_stage_can_be_dumped() {
    for (stage, wanted) in [
        ("baseline", "count down"),
        ("ssa", "vector(int) = min"),
        ("clif", "brif"),
        ("asm", "block0:"),
    ] {
        let text = dexlift(&["dump", VECTORISE, "Vectorise.changesMap", "--as", stage]).stdout;
        assert!(text.contains(wanted), "{text}");
    }
}

#[test]
fn compiled_code_is_named_for_perf() {
    let mut command = command();
    command
        .args(["run", "--engine", "jit", "--perf-map", HOIST])
        .stdout(Stdio::piped());
    let child = command.spawn().unwrap();
    let path = format!("/tmp/perf-{}.map", child.id());
    finish(child.wait_with_output().unwrap());
    let names = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let is_main = |line: &&str| line.ends_with("LHoist;->main([Ljava/lang/String;)V");
    let line = names.lines().find(is_main).unwrap();
    // The line starts with the address and the size.
    for number in line.split(' ').take(2) {
        assert!(u64::from_str_radix(number, 16).unwrap() > 0, "{line}");
    }
}

#[test]
fn no_page_is_writable_and_executable() {
    for options in [&[][..], &["--perf-map"]] {
        let mut command = command();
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
        child.kill().unwrap();
        child.wait().unwrap();
        let _ = std::fs::remove_file(format!("/tmp/perf-{}.map", child.id()));
        let maps = maps.unwrap();
        assert!(maps.contains(" r-xs ") && !maps.contains(" rwx"), "{maps}");
    }
}

#[test]
fn an_endless_compiled_loop_times_out_and_the_batch_goes_on() {
    let program = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/programs/compiler/EndlessLoops.dex"
    );
    let calls = tempfile::NamedTempFile::new().unwrap();
    let lines = [
        r#"{"method": "EndlessLoops.sumUpToMax", "args": [2147483640, 2147483647]}"#,
        r#"{"method": "EndlessLoops.zeroStep", "args": [[1, 2], 0]}"#,
        r#"{"method": "EndlessLoops.sumUpToMax", "args": [1, 4]}"#,
    ];
    std::fs::write(&calls, lines.join("\n")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_dexlift"));
    command.args([
        "call",
        "--no-jdk",
        "--engine",
        "jit",
        "--timeout",
        "1",
        program,
        "--batch",
    ]);
    let output = command.arg(calls.path()).output().unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let answers: Vec<&str> = stdout.lines().collect();
    assert_eq!(answers.len(), 3, "{stdout}");
    assert!(
        answers[..2].iter().all(|answer| answer.contains("timeout")),
        "{stdout}"
    );
    assert!(
        answers[2].contains("result") && answers[2].contains("10"),
        "{stdout}"
    );
}

/// At the threshold of the differential tests, no profile says that a loop is long.
#[test]
fn a_loop_that_was_long_may_be_short() {
    let expected = dexlift(&["run", "--engine", "interp", NEAR_MISSES]).stdout;
    let options = ["--jit-sync", "--jit-threshold", "1000", "--jit-checked"];
    let written = finish(
        command()
            .args(["run", NEAR_MISSES])
            .args(options)
            .output()
            .unwrap(),
    );
    assert_eq!(written.stdout, expected);
}

/// Called from `main`, this method is inlined into a loop, which deoptimises in another way.
#[test]
fn a_method_that_deoptimises_at_a_throw_goes_to_its_handler() {
    let method = "NearMisses.countsOnce";
    let written = dexlift(&["call", "--engine", "jit", NEAR_MISSES, method, "true"]);
    assert_eq!(written.stdout, "1\n");
}

#[test]
fn a_method_rises_through_the_tiers() {
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/suite.dex");
    let run = |options: &[&str]| {
        let job = ["--main", "Job", "--", "1", "object.Recursion"];
        dexlift(&[&["run", "--stats", "--jit-sync", program], options, &job].concat())
    };
    let has_reached = |written: &Written, tier: &str| {
        let start = format!("dexlift: {tier}: Lobject/Recursion;->");
        written.stderr.lines().any(|line| line.starts_with(&start))
    };
    let tiered = run(&[]);
    assert!(
        has_reached(&tiered, "baseline") && has_reached(&tiered, "compiled"),
        "{}",
        tiered.stderr
    );
    let baseline = run(&["--engine", "baseline"]);
    assert!(
        has_reached(&baseline, "baseline") && !has_reached(&baseline, "compiled"),
        "{}",
        baseline.stderr
    );
    assert_eq!(baseline.stdout, tiered.stdout);
}

/// Baseline code that forgot to count would leave the optimiser to prune what is common.
#[test]
fn baseline_code_keeps_the_profile() {
    let program = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/programs/compiler/LateBranches.dex"
    );
    let stats = dexlift(&[
        "run",
        "--stats",
        "--jit-sync",
        "--jit-threshold",
        "5000",
        program,
    ])
    .stderr;
    assert!(
        stats.contains("dexlift: compiled: LLateBranches;->work("),
        "{stats}"
    );
    assert!(stats.contains("dexlift: deoptimisations: 0\n"), "{stats}");
}
