//! `call` and `bench`.

use serde_json::json;

use crate::{CALLS, DECODER, Ran, dexlift, dexlift_line};

fn call(method: &str, args: &[&str]) -> Ran {
    dexlift(&[&["call", CALLS, &format!("t.Calls.{method}")], args].concat())
}

#[test]
fn arguments_are_read_by_their_types() {
    call("add", &["-0x2", "44"]).prints("42");
    dexlift(&["call", CALLS, "Lt/Calls;->add(II)I", "-1", "-2", "--json"])
        .prints(r#"{"result": -3}"#);
    let primitives = [
        "true",
        "0xff",
        "7",
        "-3",
        "9007199254740993",
        "0.1",
        "-Infinity",
    ];
    call("all", &primitives).prints("true -1 7 -3 9007199254740993 0.1 -Infinity");
    for text in ["null", "[1]", "\"q\"", "-x", "", "é😀"] {
        call("echo", &[text]).prints(text);
    }
    call("boxed", &["5"]).prints("5");
    call("grid", &["[[1, 2], [], null]"]).prints("[[2, 2], [], null]");
    call("invert", &["hex:00ff"]).prints("[-1, 0]");
    call("ordinal", &["GREEN"]).prints("1");
    call("same", &[r#"{"call": "t.Calls.make", "args": ["made"]}"#]).prints("Calls(made)");
}

#[test]
fn collections_go_in_and_come_out_as_json() {
    let list = "[3, 1, 2]";
    let map = r#"{"z": "y", "a": "b"}"#;
    let big = format!("1{}", "0".repeat(20));
    let square = format!("1{}", "0".repeat(40));
    let expected = format!(r#"{{"z": "y", "a": "b", "sorted": [1, 2, 3], "square": "{square}"}}"#);
    call("summary", &[list, map, &big]).prints(&expected);
}

#[test]
fn a_wrong_argument_is_named() {
    call("add", &["1", "2147483648"]).fails(2, &["argument 2", "does not fit the type int"]);
    call("add", &["1"]).fails(2, &["takes 2 arguments, not 1"]);
    call("invert", &["00ff"]).fails(2, &["hex:"]);
    call("grid", &["[[1,"]).fails(2, &["invalid JSON"]);
    call("ordinal", &["BLUE"]).fails(2, &["RED", "GREEN"]);
    call("ordinal", &[r#"{"new": "t.Calls"}"#]).fails(2, &["t.Calls does not fit"]);
}

#[test]
fn results_are_text_or_json() {
    call("say", &["hi"]).prints("hi");
    let quiet = call("say", &["hi", "--json"]);
    quiet.prints(r#"{"result": null}"#);
    assert_eq!(quiet.stderr, "hi\n");
    call("half", &["NaN", "--json"]).prints(r#"{"result": "NaN"}"#);
    call("half", &["4"]).prints("2.0");
    call("echo", &["a\n\u{1b}[2J\u{202e}"]).prints(r"a\n\u001b[2J\u202e");
    let cycle = call("cycle", &[]).stdout;
    assert!(cycle.starts_with(r#"["[Ljava.lang.Object;@"#), "{cycle}");
}

#[test]
fn an_exception_has_its_trace_and_cause() {
    call("wrap", &[]).fails(
        1,
        &[
            r"IllegalStateException: bad\u001b[2J",
            "at t.Calls.wrap(Calls.java:",
            "Caused by",
        ],
    );
    let exception = &call("wrap", &["--json"]).only_json(1)["exception"];
    assert_eq!(exception["message"], "bad\u{1b}[2J");
    assert_eq!(exception["cause"]["class"], "java.lang.ArithmeticException");
    call("spin", &["--timeout", "0.2"]).fails(124, &["timed out"]);
    call("exit", &["9"]).fails(9, &["exited with status 9"]);
}

#[test]
fn a_wrong_or_ambiguous_name_lists_the_near_matches() {
    call("ad", &[]).fails(2, &["Lt/Calls;->add(II)I"]);
    call("add(J)J", &["1"]).fails(2, &["Lt/Calls;->add(II)I"]);
    dexlift(&["call", CALLS, "Calls.add"]).fails(2, &["t.Calls"]);
    call("over", &["1"]).fails(
        2,
        &[
            "ambiguous",
            "over(I)",
            "over(J)",
            "over(Ljava/lang/String;)",
        ],
    );
    call("over", &["x"]).prints("String");
    call("over", &["1", "2"]).prints("two");
    call("over(long)", &["1"]).prints("long");
}

#[test]
fn missing_supertypes_and_stubbed_classes_get_stand_ins() {
    let screen = |method: &str, args: &[&str]| {
        dexlift(&[&["call", "tests/samples/rejected.dex", method], args].concat())
    };
    let ran = screen("Screen.secret", &[]);
    ran.prints("42");
    ran.fails(
        0,
        &[
            "android.app.ListActivity is missing",
            "OnClickListener is missing",
        ],
    );
    screen("Screen.show", &[]).fails(1, &["NoSuchMethodError", "finish"]);
    screen("Screen.owner", &["null"])
        .fails(1, &["NoClassDefFoundError", "android/app/ActivityManager"]);
    let stubs = [
        "--stub",
        "android.app.ActivityManager.isUserAMonkey=false",
        "--stub",
        "android.content.Context.getPackageName=a.b",
    ];
    screen("Screen.owner", &[&["[]"], &stubs[..]].concat()).prints("a.b");
    screen(
        "Screen.secret",
        &["--stub", "android.app.ActivityManager.unused=1"],
    )
    .fails(2, &["no class android.app.ActivityManager"]);
}

#[test]
fn an_instance_method_gets_a_receiver() {
    call("greet", &["you"]).prints("default you");
    call("greet", &["you", "--this", r#"["dear"]"#]).prints("dear you");
    call("Heir.toString", &[]).prints("Calls(heir)");
    call("Single.value", &[]).prints("7");
    call("Needy.value", &[]).fails(2, &["--this", "<init>(I)V"]);
    call("Needy.value", &["--this", "[3]"]).prints("3");
    call("<init>", &["new"]).prints("Calls(new)");
    call("greet", &["you", "--this", "null"]).fails(2, &["receiver is null"]);
}

#[test]
fn the_caller_can_be_set() {
    call("caller", &["--caller", "t.Main.any:12"]).prints("t.Main.any(Main.java:12)");
    call("androidCaller", &["--caller", "Lno/Such;->onCreate()V"]).prints("onCreate");
}

#[test]
fn a_stub_replaces_a_method_under_every_engine() {
    call("guarded", &[]).prints("refused");
    for engine in ["interp", "tiered", "jit"] {
        let options = format!("--stub t.Calls.isRooted=false --engine {engine} --jit-sync");
        dexlift_line(&format!(
            "call {CALLS} t.Calls.countRooted 100000 {options}"
        ))
        .prints("0");
    }
    let native = "--stub demo.Decoder.deviceKey=0x2a";
    dexlift_line(&format!("call {DECODER} demo.Decoder.unlock [66] {native}")).prints("h");
    let library = "java.lang.System.getenv(String)=a=b";
    call("env", &["A", "--stub", library]).prints("a=b");
    let initialiser = "--stub t.Main.Stuck.<clinit>";
    dexlift_line(&format!("run {CALLS} {initialiser} -- initialiser")).prints("started");
    call("guarded", &["--stub", "t.Calls.isRoted=false"]).fails(2, &["--stub", "isRooted"]);
    call("guarded", &["--stub", "t.Calls.isRooted=maybe"]).fails(2, &["boolean"]);
}

#[test]
fn a_trace_shows_every_call() {
    let ran = call("countRooted", &["2", "--trace"]);
    let inner = "  -> t.Calls.isRooted()\n  <- t.Calls.isRooted = true\n";
    assert_eq!(
        ran.stderr,
        format!("-> t.Calls.countRooted(2)\n{inner}{inner}<- t.Calls.countRooted = 2\n")
    );
    call("wrap", &["--trace"]).fails(
        1,
        &["  <- t.Calls.divide threw java.lang.ArithmeticException\n"],
    );
    let ran = dexlift(&["run", DECODER, "--trace", "--gc-stress"]);
    ran.prints("Hello from Dalvik\nhello, api.example.com");
    ran.fails(
        0,
        &[
            "-> demo.Decoder.xor([66, 79, 70, 70, 69], 42)",
            "<- java.lang.String.<init> = \"hello\"",
        ],
    );
}

#[test]
fn files_must_be_granted() {
    call("exists", &["src/lib.rs"]).fails(1, &["SecurityException", "--dir"]);
    call("exists", &["src/lib.rs", "--dir", "src"]).prints("true");
    call("exists", &["x", "--dir", "absent"]).fails(2, &["not a folder"]);
}

#[test]
fn android_s_classes_behave_as_on_android() {
    let android = |method: &str, args: &[&str]| {
        dexlift(&[&["call", "tests/samples/android.dex", method], args].concat())
    };
    android("Android.base64", &[]).prints("608");
    android("Android.text", &[]).prints("9");
    android("Android.json", &[]).prints("18");
    let ran = android("Android.device", &["-Dro.product.model=Pixel", "--no-jdk"]);
    ran.prints("Pixel 34 true");
    let log = "\
I/tag: one
I/tag: two
E/tag: failed
E/tag: java.lang.IllegalStateException: why
";
    assert!(ran.stderr.starts_with(log), "{ran:?}");
}

#[test]
fn bench_times_each_engine() {
    let ran = dexlift_line(&format!(
        "bench {CALLS} t.Calls.invert [1] --time 0.02 --json"
    ));
    let report = ran.only_json(0);
    assert_eq!(report["result"], json!([-2]));
    for (nth, engine) in ["interp", "tiered", "jit"].into_iter().enumerate() {
        let timing = &report["engines"][nth];
        assert_eq!(timing["engine"], engine);
        assert!(timing["calls"].as_u64() >= Some(3), "{timing}");
        assert!(timing["speed_up"].is_f64(), "{timing}");
    }

    let table = dexlift(&["bench", CALLS, "t.Calls.add", "1", "2", "--time", "0.02"]);
    table.reports(0, &["steady state"]);
    assert_eq!(table.stdout.lines().count(), 4);
    dexlift(&["bench", CALLS, "t.Calls.wrap"]).fails(1, &["IllegalStateException"]);
}
