//! `generate`.

use crate::dexlift;

#[test]
fn a_generated_file_prints_a_line_for_each_seed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("programs.dex");
    let file = path.to_str().unwrap();
    let printed = |seed, count| {
        dexlift(&["generate", "--seed", seed, "--count", count, "-o", file]).prints("");
        let ran = dexlift(&["run", file, "--no-jdk"]);
        assert_eq!(ran.status, 0, "{ran:?}");
        ran.stdout
    };
    let three = printed("40", "3");
    assert_eq!(three.lines().count(), 3);
    let last_alone = printed("42", "1");
    assert!(
        last_alone.starts_with("42") && three.ends_with(&last_alone),
        "{three}"
    );
    dexlift(&["diff", file, "--jit-checked"]).reports(0, &["agree"]);
}

#[test]
fn what_cannot_be_generated_or_written_is_an_error() {
    let generate =
        |options: &[&str]| dexlift(&[&["generate", "-o", "absent/a.dex"], options].concat());
    generate(&["--count", "1"]).fails(2, &["cannot write absent/a.dex"]);
    generate(&["--count", "0"]).fails(2, &["--count"]);
    generate(&["--count", "1000000"]).fails(2, &["too many"]);
    generate(&["--seed", &u64::MAX.to_string()]).fails(2, &["pass the limit"]);
}
