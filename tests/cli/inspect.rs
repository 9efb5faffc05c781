//! `verify` and `dump`.

use serde_json::json;

use crate::{CALLS, SHADOW, dexlift};

const REJECTED: &str = "tests/samples/rejected.dex";

#[test]
fn sound_files_verify() {
    dexlift(&["verify", SHADOW]).prints("1 class, 3 methods: 0 rejected");
    dexlift(&["verify", CALLS, SHADOW]).fails(0, &["1 repeated definition ignored"]);
}

#[test]
fn rejected_classes_are_named_even_if_they_cannot_be_linked() {
    let ran = dexlift(&["verify", REJECTED]);
    assert!(
        ran.status == 1
            && ran
                .stdout
                .starts_with("Verifier rejected class Bad: java.lang.Object Bad.get() "),
        "{ran:?}"
    );
    let report = &dexlift(&["verify", REJECTED, "--json"]).json()[0];
    let classes: Vec<_> = report["rejected"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["class"])
        .collect();
    assert_eq!(
        (json!(classes), &report["unloadable"]),
        (json!(["Bad", "BadScreen"]), &json!(2))
    );
}

#[test]
fn what_is_missing_is_listed() {
    let expected = json!({
        "classes": [
            "Landroid/app/Activity;",
            "Landroid/content/Context;",
            "Landroid/os/Debug;",
            "Landroid/view/View$OnClickListener;",
        ],
        "methods": [
            "Landroid/app/Activity;-><init>()V",
            "Landroid/app/Activity;->finish()V",
            "Landroid/content/Context;->getPackageName()Ljava/lang/String;",
            "Landroid/os/Debug;->isDebuggerConnected()Z",
            "Ljava/lang/String;->absent()V",
        ],
        "fields": ["Landroid/os/Build;->ABSENT:I"],
        "natives": ["LScreen;->draw()V"],
    });
    assert_eq!(
        dexlift(&["verify", REJECTED, "--missing", "--json"]).json()[0]["missing"],
        expected
    );
    assert!(
        dexlift(&["verify", REJECTED, "--missing"])
            .stdout
            .contains("\nmissing class Landroid/os/Debug;\n")
    );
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
        dexlift(&[&["dump"], args].concat())
            .stdout
            .matches(word)
            .count()
    };
    assert_eq!(
        [
            count(&[REJECTED], ".class "),
            count(&[REJECTED, "Screen"], ".class ")
        ],
        [3, 1]
    );
    assert_eq!(count(&[CALLS, "t.Calls.over"], ".method "), 4);
    dexlift(&["dump", CALLS, "t.Calls.ovr"]).fails(2, &["over(I)"]);
    dexlift(&["dump", CALLS, "t.Cals"]).fails(2, &["t.Calls"]);
}
