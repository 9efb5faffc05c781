//! Android's classes, the `Context`, and the stubs that stand in for the rest.
//! `scripts/build-test-apks` builds the APKs.

use crate::{Ran, dexlift, finish, shell};

const APP: &str = "tests/samples/app.dex";
const FRAMEWORK: &str = "tests/samples/framework.dex";

/// Calls a method of the sample application, with these APKs beside its code.
fn call_with(apks: &[&str], method: &str, args: &[&str]) -> Ran {
    let paths = apks
        .iter()
        .map(|apk| format!("tests/samples/apk/{apk}.apk"));
    let class_path = paths.collect::<Vec<_>>().join(":");
    let method = format!("org.example.toy.{method}");
    dexlift(&[&["call", APP, &method, "--classpath", &class_path], args].concat())
}

fn call(method: &str, args: &[&str]) -> Ran {
    call_with(&["v3"], method, args)
}

#[test]
fn the_framework_has_its_plain_logic() {
    for (class, checks) in [
        ("Constants", "17"),
        ("Containers", "22"),
        ("Formats", "20"),
        ("Links", "22"),
        ("Loopers", "6"),
    ] {
        dexlift(&["call", FRAMEWORK, &format!("{class}.run")]).prints(checks);
    }
}

#[test]
fn the_device_can_be_changed() {
    let device =
        |args: &[&str]| dexlift(&[&["call", FRAMEWORK, "Constants.device"], args].concat());
    device(&["--no-jdk"]).prints("dexlift unset 10100");
    device(&["-Ddexlift.device=other"]).prints("Other 2 1 10237");
    device(&["-Dro.kernel.qemu=0", "-Ddexlift.uid=10001"]).prints("dexlift 0 10001");
}

#[test]
fn a_context_is_passed_unless_it_is_null() {
    for args in [&[][..], &["context"], &["[]"]] {
        call("Keys.name", args).prints("org.example.toy");
    }
    call("Keys.name", &["null"]).prints("no context");
    call("Keys.prefixed", &["in "]).prints("in org.example.toy");
    call("Screen.owner", &[]).prints("org.example.toy Screen");
    call("Keys.hidden", &[]).prints("org.example.toy.ToyApp, true, org.example.toy");
}

#[test]
fn the_manifest_is_read() {
    for apk in ["v1", "v3"] {
        call_with(&[apk], "Keys.manifest", &[]).prints(
            "42, 1.2, [android.permission.INTERNET], 21, 29, true, from a resource, \
             org.example.toy.Screen, Bundle[{own=of the screen}], null",
        );
        call_with(&[apk], "Keys.metaData", &[])
            .prints("plain, 123, 123, 1.5, true, from a resource, true");
    }
    call("Keys.otherPackage", &[]).fails(1, &["NameNotFoundException: a.b"]);
}

#[test]
fn a_file_with_no_manifest_says_so() {
    let bare = |method: &str, args: &[&str]| {
        dexlift(&[&["call", APP, &format!("org.example.toy.{method}")], args].concat())
    };
    for method in ["Keys.name", "Keys.absentAsset", "Keys.absentResource"] {
        bare(method, &[]).fails(1, &["no loaded file has an AndroidManifest.xml"]);
    }
    bare("Keys.preferences", &[]).prints("first run, {count=2}, [key, null, count]");
    let stub = ["--stub", "android.content.Context.getPackageName=a.b"];
    bare("Keys.name", &stub).prints("a.b");
}

#[test]
fn certificates_come_from_every_scheme() {
    call_with(&["v1"], "Keys.signers", &[]).prints("[Old], [Old], [Old]");
    call_with(&["v2"], "Keys.signers", &[]).prints("[Old], [Old], [Old]");
    call("Keys.signers", &[]).prints("[Old], [New], [Old, New]");
    call_with(&["v2"], "Keys.signers", &["-Dro.build.version.sdk=23"]).fails(1, &["not signed"]);
}

#[test]
fn assets_and_resources_are_read() {
    call("Keys.assets", &[]).prints("from an asset, [key.txt, keys], [inner.txt]");
    call("Keys.absentAsset", &[]).fails(1, &["FileNotFoundException: absent"]);
    for apk in ["v1", "v3"] {
        call_with(&[apk], "Keys.resources", &[]).prints(
            "from a resource, 7, true, ffff8000, 5.25, [a.example.org, from a resource], [2, 7], \
             1 file, from a raw file, org.example.toy:raw/blob, 0, true",
        );
    }
    call("Keys.absentResource", &[]).fails(1, &["String resource ID #0x7f7f0000"]);
    call("Keys.xml", &[]).prints("(paths null(files a/b2)(note null some text2)1)");
}

#[test]
fn the_device_chooses_among_variants() {
    call("Keys.greeting", &[]).prints("Hello, you 🙂, old");
    call("Keys.german", &[]).prints("Grüß dich, you, old");
    let device = ["-Dpersist.sys.locale=de-AT", "-Dro.build.version.sdk=35"];
    call_with(&["split-de", "v2"], "Keys.greeting", &device).prints("Grüß dich, you, new");
}

#[test]
fn private_files_are_under_the_granted_folder() {
    call("Keys.files", &[]).fails(1, &["--dir"]);
    let folder = tempfile::tempdir().unwrap();
    call("Keys.files", &["--dir", folder.path().to_str().unwrap()]).prints("kept, [note], true");
    let note = std::fs::read_to_string(folder.path().join("files/note"));
    assert_eq!(note.unwrap(), "kept");
}

#[test]
fn an_app_may_read_its_own_apk_and_not_write_it() {
    call("Keys.ownApk", &[]).prints("from an asset, false");
}

#[test]
fn a_stub_wins_over_the_context() {
    for class in [
        "content.Context",
        "content.ContextWrapper",
        "app.Application",
    ] {
        let stub = format!("android.{class}.getPackageName=a.b");
        call("Keys.name", &["--stub", &stub]).prints("a.b");
    }
    let renamed = ["--stub", "android.content.Context.getPackageName=a.b"];
    call("Keys.signers", &renamed).prints("[Old], [New], [Old, New]");
}

#[test]
fn a_stub_can_throw() {
    let throw = |exception: &str| {
        let option = format!("org.example.toy.Stubbed.fetch={exception}");
        call("Stubbed.guarded", &["--throw", &option])
    };
    throw("java.io.IOException:no: network").prints("caught no: network");
    throw("java.io.IOException").prints("caught null");
    throw("android.content.pm.PackageManager.NameNotFoundException:x")
        .fails(1, &["NameNotFoundException: x"]);
    throw("java.lang.String").fails(2, &["--throw", "not an exception"]);
    throw("a.Absent").fails(2, &["--throw", "no class a.Absent"]);
}

#[test]
fn a_stub_can_return_an_object_of_an_interface() {
    let source = "--stub=org.example.toy.Stubbed.source=[]";
    let key = "--stub=org.example.toy.Stubbed.Source.key=k";
    call("Stubbed.viaInterface", &[source, key]).prints("k");
    call("Stubbed.unstubbed", &[source, key]).fails(1, &["No implementation", "other()"]);

    call("Stubbed.viaService", &[]).fails(1, &["the system service \"keys\" is not supplied"]);
    let service = r#"--stub=android.content.Context.getSystemService={"new": "org.example.toy.Stubbed.Source"}"#;
    call("Stubbed.viaService", &[service, key]).prints("k");
}

#[test]
fn stubs_and_settings_supply_what_is_missing() {
    let options = [
        "--stub=android.content.Context.getDisplay=[]",
        "--stub=android.view.Display.getName=x",
        "--set=android.provider.Settings.AUTHORITY=chosen",
    ];
    let display = |count: usize| {
        let call = ["call", "tests/samples/rejected.dex", "Screen.display"];
        dexlift(&[&call, &options[..count]].concat())
    };
    display(0).fails(1, &["NoSuchMethodError", "getDisplay"]);
    display(1).fails(1, &["NoSuchMethodError", "getName"]);
    display(2).fails(1, &["NoClassDefFoundError", "android/provider/Settings"]);
    display(3).prints("chosen");
}

#[test]
fn a_static_field_can_be_set() {
    let settings = [
        "--set=org.example.toy.Stubbed.SALT=pepper",
        "--set=org.example.toy.Stubbed.rounds=0x10",
        "--set=android.os.Build.MODEL=Pixel",
        "--engine=jit",
    ];
    call("Stubbed.settings", &settings).prints("pepper 16 Pixel");
    for (setting, complaint) in [
        (
            "org.example.toy.Stubbed.rounds=x",
            "does not fit the type int",
        ),
        ("org.example.toy.Stubbed.round=1", "no static field round"),
        ("org.example.toy.Stubbed.rounds", "write FIELD=VALUE"),
        ("java.lang.Integer.MAX_VALUE=1", "cannot be set"),
    ] {
        call("Stubbed.settings", &["--set", setting]).fails(2, &["--set", complaint]);
    }
}

#[test]
fn a_stub_supplies_a_class_that_a_jar_lacks() {
    let folder = tempfile::tempdir().unwrap();
    let place = folder.path().display();
    let source = "class A { static String name() { return Gone.get().name(); } }
        class Gone { static native Gone get(); native String name(); }";
    std::fs::write(folder.path().join("A.java"), source).unwrap();
    let build =
        format!("cd '{place}' && javac -J-XX:TieredStopAtLevel=1 A.java && jar cf a.jar A.class");
    finish(&mut shell(&build), b"").prints("");

    let jar = format!("{place}/a.jar");
    let stubs = ["--stub", "Gone.get=[]", "--stub", "Gone.name=found"];
    dexlift(&[&["call", &jar, "A.name"][..], &stubs].concat()).prints("found");
}
