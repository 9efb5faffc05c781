//! `strings`.
//!
//! A sample says what must be found in it. `//> TEXT` is a string, written as in JSON, and
//! `//? METHOD: WORDS` is a site in that method which is unresolved, with those words in the
//! reason. Nothing else may be found.

use std::path::Path;

use xtask::program::{files_below, has_extension};

use crate::{DECODER, Ran, dexlift, dexlift_line};

const HIDDEN: &str = "tests/samples/hidden.dex";
const KEYS: &str = "tests/apks/keys.apk";
/// No result may turn on how busy the machine is.
const PATIENT: &str = " --timeout 60";

/// What follows a mark, in the comments of some sources.
fn marked(sources: &[&str], mark: char) -> Vec<String> {
    let mut found = Vec::new();
    for source in sources.iter().map(Path::new) {
        let mut files = match source.is_dir() {
            true => files_below(source).unwrap(),
            false => vec![source.to_owned()],
        };
        files.retain(|file| has_extension(file, "java") || has_extension(file, "smali"));
        for file in files {
            let start = if has_extension(&file, "java") {
                "//"
            } else {
                "#"
            };
            for line in std::fs::read_to_string(&file).unwrap().lines() {
                let parts = line.split_once(&format!("{start}{mark} "));
                found.extend(parts.map(|(_, rest)| rest.to_owned()));
            }
        }
    }
    found
}

#[track_caller]
fn check(ran: &Ran, sources: &[&str]) {
    assert_eq!(ran.status, 0, "{ran:?}");
    let unquote = |text: String| serde_json::from_str(&format!("\"{text}\"")).unwrap();
    let mut expected: Vec<String> = marked(sources, '>').into_iter().map(unquote).collect();
    let mut doubtful = marked(sources, '?');
    assert!(!expected.is_empty() || !doubtful.is_empty());

    let mut strings = Vec::new();
    for site in ran.json() {
        if let Some(text) = site["result"].as_str() {
            strings.push(text.to_owned());
            continue;
        }
        let is_this = |line: &String| {
            let (method, words) = line.split_once(": ").unwrap();
            let is_there = site["caller"]
                .as_str()
                .unwrap()
                .contains(&format!("->{method}("));
            is_there && site["unresolved"].as_str().unwrap().contains(words)
        };
        let position = doubtful.iter().position(is_this);
        doubtful.remove(position.unwrap_or_else(|| panic!("unexpected: {site}")));
    }
    strings.sort();
    expected.sort();
    assert_eq!(strings, expected);
    assert_eq!(doubtful, [""; 0], "not reported");
}

/// Searches one package of the samples, or one class outside any.
#[track_caller]
fn check_part(prefixes: &str, source: &str, options: &str) {
    let packages: String = prefixes
        .split(' ')
        .map(|it| format!(" --package {it}"))
        .collect();
    let ran = dexlift_line(&format!("strings {HIDDEN} --json{packages}{options}"));
    check(&ran, &[&format!("tests/samples/hidden/{source}")]);
}

#[test]
fn each_kind_of_argument_is_worked_out() {
    for class in [
        "Computed", "Flat", "Inline", "Keyed", "Login", "Opaque", "Table",
    ] {
        check_part(class, &format!("{class}.java"), PATIENT);
    }
    check_part("Ma News", "Many.java", PATIENT);
}

#[test]
fn keys_come_from_the_apk() {
    check(
        &dexlift_line(&format!("strings {KEYS} --json{PATIENT}")),
        &["tests/apks/keys"],
    );
}

#[test]
fn branches_loops_and_handlers_are_followed() {
    check_part("flow", "flow", PATIENT);
}

#[test]
fn results_are_found_wherever_they_land() {
    check_part("landing", "landing", PATIENT);
}

#[test]
fn the_styles_of_obfuscators_are_undone() {
    check_part("styles", "styles", PATIENT);
}

#[test]
fn code_that_no_compiler_makes_is_followed_while_objects_move() {
    let line = format!("strings tests/samples/tangled.dex {KEYS} --json --package tangled");
    check(&dexlift_line(&line), &["tests/samples/tangled"]);
    let stressed = format!("{line} --gc-stress --timeout 60");
    check(&dexlift_line(&stressed), &["tests/samples/tangled"]);
}

#[test]
fn what_might_be_wrong_is_unresolved() {
    check_part("wrong", "wrong", PATIENT);
}

#[test]
fn no_site_sees_what_another_has_left() {
    check_part("order", "order", PATIENT);
    // The same sites, in other company.
    let all = dexlift_line(&format!("strings {HIDDEN} --package order")).stdout;
    for class in ["First", "Second", "Local"] {
        let alone = dexlift_line(&format!("strings {HIDDEN} --package order.Order${class}"));
        assert!(
            alone.stdout.contains('"') && all.contains(&alone.stdout),
            "{alone:?}"
        );
    }
}

#[test]
fn a_hostile_site_fails_alone() {
    check_part(
        "hostile",
        "hostile",
        " --timeout 2 --max-heap 16m --stack 512k",
    );
}

#[test]
fn lines_and_objects_have_their_stated_form() {
    let ran = dexlift(&["strings", DECODER]);
    ran.prints(
        "Ldemo/App;->greeting()Ljava/lang/String;\t0x0002\t\"Hello from Dalvik\"\n\
         Ldemo/App;->main([Ljava/lang/String;)V\t0x0018\t\"hello\"\n\
         Ldemo/App;->server()Ljava/lang/String;\t0x0002\t\"api.example.com\"\n\
         Ldemo/Decoder;->unlock([B)Ljava/lang/String;\t0x0004\t\
         unresolved: argument 1 depends on the caller's parameter 1",
    );
    ran.fails(0, &["4 sites: 3 resolved, with 3 strings; 1 unresolved"]);
    let expected = serde_json::json!({
        "caller": "Ldemo/App;->greeting()Ljava/lang/String;",
        "offset": 2,
        "decoder": "Ldemo/Decoder;->reveal(Ljava/lang/String;)Ljava/lang/String;",
        "result": "Hello from Dalvik",
    });
    assert_eq!(dexlift(&["strings", DECODER, "--json"]).json()[0], expected);
    dexlift(&["strings", DECODER, "--package", "absent"]).fails(2, &["starts with absent"]);
}

#[test]
fn what_the_user_supplies_is_known() {
    let search = format!("strings {HIDDEN} --package wrong --timeout 60");
    dexlift_line(&search).fails(
        0,
        &["blocked 1 site: try --stub 'wrong.Wrong.fromLibrary=VALUE'"],
    );
    let options =
        "--stub wrong.Wrong.fromLibrary=1 --set wrong.Wrong.late=2 -D ro.product.model=abc";
    let sites = dexlift_line(&format!("{search} {options} --json")).json();
    let results: Vec<_> = sites
        .iter()
        .filter_map(|site| site["result"].as_str())
        .collect();
    assert_eq!(results, ["fmunlz", "dksljx", "eltmky"]);
}
