//! `call --call-sites`.

use crate::{DECODER, dexlift};

const SITES: &str = "tests/samples/sites.dex";

#[test]
fn constant_calls_are_run_and_the_others_listed() {
    let ran = dexlift(&["call", SITES, "t.Sites.decode", "--call-sites"]);
    ran.fails(1, &["20 call sites: 9 answered, 1 failed, 10 unresolved"]);
    let (unresolved, resolved): (Vec<_>, Vec<_>) = ran
        .stdout
        .lines()
        .partition(|line| line.contains("->unresolved"));
    assert!(
        unresolved
            .iter()
            .all(|line| line.contains("\tunresolved: argument ")),
        "{unresolved:#?}"
    );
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
    assert_eq!(
        resolved
            .iter()
            .filter_map(|line| line.rsplit('\t').next())
            .collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn each_site_is_its_own_caller() {
    let ran = dexlift(&[
        "call",
        DECODER,
        "demo.Decoder.reveal",
        "--call-sites",
        "--json",
    ]);
    let sites = ran.json();
    assert_eq!(ran.status, 0, "{ran:?}");
    assert!(
        sites[0]["caller"] == "Ldemo/App;->greeting()Ljava/lang/String;" && sites[0]["offset"] == 2,
        "{ran:?}"
    );
    assert!(
        sites[0]["result"] == "Hello from Dalvik" && sites[1]["result"] == "api.example.com",
        "{ran:?}"
    );
    assert!(
        sites[0]["args"][0].is_string() && sites[0]["line"] == 6,
        "{ran:?}"
    );
}

#[test]
fn a_receiver_is_rebuilt_or_given() {
    let open = |options: &[&str]| {
        dexlift(
            &[
                &["call", SITES, "t.Sites$Box.open", "--call-sites", "--json"],
                options,
            ]
            .concat(),
        )
        .json()
    };
    let sites = open(&[]);
    assert!(
        sites[0]["unresolved"].as_str().unwrap().contains("--this") && sites[1]["result"] == "x1",
        "{sites:?}"
    );
    assert_eq!(open(&["--this", "[2]"])[0]["result"], "y2");
}
