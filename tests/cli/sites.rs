//! `call --call-sites`.

use crate::{DECODER, dexlift, dexlift_line};

const SITES: &str = "tests/samples/sites.dex";

#[test]
fn constant_calls_are_run_and_the_others_listed() {
    let ran = dexlift(&["call", SITES, "t.Sites.decode", "--call-sites"]);
    ran.fails(1, &["20 call sites: 9 answered, 1 failed, 10 unresolved"]);
    let (unresolved, resolved): (Vec<_>, Vec<_>) = ran
        .stdout
        .lines()
        .partition(|line| line.contains("->unresolved"));
    for line in unresolved {
        assert!(line.contains("\tunresolved: argument "), "{line}");
    }
    let expected = [
        r#""d 0 5 agreeing""#,
        r#""FIXED 0 5 finalField""#,
        r#""c 0 43 folded""#,
        r#""e 8 2 guarded""#,
        r#""f 0 3 guarded""#,
        r#""g 0 4 inherited""#,
        r#""a\n\ud800 1234567 1099511627776 literal""#,
        r#""null 0 0 nothing""#,
        r#""b 407 1 stored""#,
        "threw java.lang.IllegalArgumentException: salt",
    ];
    let last_columns = resolved.iter().filter_map(|line| line.rsplit('\t').next());
    assert_eq!(last_columns.collect::<Vec<_>>(), expected);
}

#[test]
fn each_site_is_its_own_caller() {
    let ran = dexlift_line(&format!(
        "call {DECODER} demo.Decoder.reveal --call-sites --json"
    ));
    let sites = ran.json();
    assert_eq!(ran.status, 0, "{ran:?}");
    assert_eq!(
        sites[0]["caller"],
        "Ldemo/App;->greeting()Ljava/lang/String;"
    );
    assert_eq!(sites[0]["offset"], 2);
    assert_eq!(sites[0]["line"], 6);
    assert!(sites[0]["args"][0].is_string(), "{ran:?}");
    assert_eq!(sites[0]["result"], "Hello from Dalvik");
    assert_eq!(sites[1]["result"], "api.example.com");
}

#[test]
fn a_receiver_is_rebuilt_or_given() {
    let open = format!("call {SITES} t.Sites$Box.open --call-sites --json");
    let sites = dexlift_line(&open).json();
    assert!(sites[0]["unresolved"].as_str().unwrap().contains("--this"));
    assert_eq!(sites[1]["result"], "x1");

    let sites = dexlift_line(&format!("{open} --this [2]")).json();
    assert_eq!(sites[0]["result"], "y2");
}

#[test]
fn arguments_are_worked_out_and_results_found_in_arrays() {
    let results = |method: &str| {
        let line = format!("call tests/samples/hidden.dex {method} --call-sites --json");
        let sites = dexlift_line(&line).json();
        Vec::from_iter(sites.iter().map(|site| site["result"].clone()))
    };
    assert_eq!(
        results("Codec.decode"),
        ["keyed-by-caller.example.org", "/v1/login"]
    );
    assert_eq!(results("Flat.decode"), ["/v2/report", "flat.example.org"]);
    let expected = [
        "toy-channel",
        "opaque.example.org",
        "/v3/events",
        "plain.example.org",
    ];
    assert_eq!(results("Opaque.decode"), expected);
}

#[test]
fn a_decoder_that_uses_threads_is_run_by_the_vm() {
    for (decoder, result) in [("withLocal", "\"ifmmp\""), ("onThread", "\"xpsme\"")] {
        let method = format!("ThreadedDecoders.{decoder}");
        let ran = dexlift(&[
            "call",
            "tests/programs/threads/ThreadedDecoders.dex",
            &method,
            "--call-sites",
        ]);
        assert!(
            ran.stdout.lines().any(|line| line.ends_with(result)),
            "{ran:?}"
        );
        assert!(ran.stderr.contains("1 answered"), "{ran:?}");
    }
}
