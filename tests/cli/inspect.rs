//! `verify` and `dump`.

use serde_json::json;

use crate::{CALLS, SHADOW, dexlift, finish, shell};

const REJECTED: &str = "tests/samples/rejected.dex";

#[test]
fn sound_files_verify() {
    dexlift(&["verify", SHADOW]).prints("1 class, 3 methods: 0 rejected");
    dexlift(&["verify", CALLS, SHADOW]).fails(0, &["1 repeated definition ignored"]);
}

#[test]
fn the_lambdas_of_a_jar_are_not_rejected() {
    let folder = tempfile::tempdir().unwrap();
    let place = folder.path().display();
    let source = "class A { Runnable task = () -> {}; }";
    std::fs::write(folder.path().join("A.java"), source).unwrap();
    let build =
        format!("cd '{place}' && javac -J-XX:TieredStopAtLevel=1 A.java && jar cf a.jar A.class");
    finish(&mut shell(&build), b"").prints("");

    let jar = format!("{place}/a.jar");
    dexlift(&["verify", &jar]).reports(0, &["0 rejected"]);
    dexlift(&["diff", &jar, "--methods"]).reports(0, &["compared 2 of 2 methods"]);
}

#[test]
fn rejected_classes_are_named_even_if_they_cannot_be_linked() {
    let ran = dexlift(&["verify", REJECTED]);
    let first = "Verifier rejected class Bad: java.lang.Object Bad.get() ";
    assert_eq!(ran.status, 1);
    assert!(ran.stdout.starts_with(first), "{ran:?}");

    let report = dexlift(&["verify", REJECTED, "--json"]).only_json(1);
    let rejected = report["rejected"].as_array().unwrap();
    let classes: Vec<_> = rejected.iter().map(|entry| &entry["class"]).collect();
    assert_eq!(classes, ["Bad", "BadScreen"]);
    assert_eq!(report["unloadable"], 2);
}

#[test]
fn what_is_missing_is_listed() {
    let expected = json!({
        "classes": [
            "Landroid/app/ActivityManager;",
            "Landroid/app/ListActivity;",
            "Landroid/provider/Settings;",
            "Landroid/view/Display;",
            "Landroid/view/View$OnClickListener;",
        ],
        "methods": [
            "Landroid/app/ActivityManager;->isUserAMonkey()Z",
            "Landroid/app/ListActivity;-><init>()V",
            "Landroid/app/ListActivity;->finish()V",
            "Landroid/content/Context;->getDisplay()Landroid/view/Display;",
            "Landroid/view/Display;->getName()Ljava/lang/String;",
            "Ljava/lang/String;->absent()V",
        ],
        "fields": [
            "Landroid/os/Build;->ABSENT:I",
            "Landroid/provider/Settings;->AUTHORITY:Ljava/lang/String;",
        ],
        "natives": ["LScreen;->draw()V"],
    });
    let report = dexlift(&["verify", REJECTED, "--missing", "--json"]).only_json(1);
    assert_eq!(report["missing"], expected);
    let line = "\nmissing class Landroid/view/Display;\n";
    dexlift(&["verify", REJECTED, "--missing"]).reports(1, &[line]);
}

#[test]
fn dump_shows_a_method_a_class_or_everything() {
    let header = ".method public static LScreen;->secret()I\n  .registers 1 (0 in)";
    dexlift(&["dump", REJECTED, "Screen.secret"]).prints(&format!(
        "{header}\n  0000: const/16 v0, #42\n  0002: return v0\n"
    ));
    dexlift(&["dump", REJECTED, "LScreen;->secret()I", "--as", "ir"]).prints(&format!(
        "{header}\n  @0   [0000] const v0, #42\n  @1   [0002] return v0\n"
    ));
    let count = |args: &[&str], word| {
        let ran = dexlift(&[&["dump"], args].concat());
        ran.stdout.matches(word).count()
    };
    assert_eq!(count(&[REJECTED], ".class "), 3);
    assert_eq!(count(&[REJECTED, "Screen"], ".class "), 1);
    assert_eq!(count(&[CALLS, "t.Calls.over"], ".method "), 4);
    dexlift(&["dump", CALLS, "t.Calls.ovr"]).fails(2, &["over(I)"]);
    dexlift(&["dump", CALLS, "t.Cals"]).fails(2, &["t.Calls"]);
}
