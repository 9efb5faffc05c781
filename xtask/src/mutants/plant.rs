//! Builds a copy of the tree in which any one fault can be switched on.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use xtask::faults::Fault;
use xtask::root;

use crate::build::target_folder;

/// The environment variable that names the fault to switch on.
pub const SWITCH: &str = "DEXLIFT_PLANTED_FAULT";

/// The test programs that are built, in the order in which they are tried.
const SUITES: [&str; 5] = [UNIT_TESTS, "passes", "ordering", "compiler", "programs"];
/// The optimiser's own, which are named after its library.
const UNIT_TESTS: &str = "dex_jit";

/// What has been built.
pub struct Planted {
    pub tree: PathBuf,
    pub dexlift: PathBuf,
    /// The name and the path of each test program.
    pub suites: Vec<(&'static str, PathBuf)>,
}

pub fn build(faults: &[Fault]) -> Result<Planted> {
    let tree = target_folder().join("mutants/tree");
    let built = target_folder().join("mutants/build");
    copy_tree(&tree, &planted_sources(faults)?)?;

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "test",
        "--workspace",
        "--no-run",
        "--message-format=json-render-diagnostics",
    ]);
    for suite in SUITES {
        match suite {
            UNIT_TESTS => cargo.arg("--lib"),
            _ => cargo.args(["--test", suite]),
        };
    }
    cargo.current_dir(&tree).env("CARGO_TARGET_DIR", &built);
    let output = cargo.stderr(Stdio::inherit()).output()?;
    ensure!(
        output.status.success(),
        "the tree with the faults does not build"
    );

    let messages = String::from_utf8(output.stdout)?;
    let mut suites = Vec::new();
    for suite in SUITES {
        suites.push((suite, executable(&messages, suite)?));
    }
    let dexlift = built.join("debug/dexlift");
    Ok(Planted {
        tree,
        dexlift,
        suites,
    })
}

/// Where Cargo says that it has put a test program.
fn executable(messages: &str, suite: &str) -> Result<PathBuf> {
    for line in messages.lines() {
        let message: serde_json::Value = serde_json::from_str(line)?;
        if message["target"]["name"] == suite
            && let Some(path) = message["executable"].as_str()
        {
            return Ok(path.into());
        }
    }
    anyhow::bail!("Cargo did not build the test `{suite}`")
}

/// The new text of each file that has a fault, and of those that have the switch.
fn planted_sources(faults: &[Fault]) -> Result<BTreeMap<PathBuf, String>> {
    let libraries = ["dex-baseline/src/lib.rs", "dex-jit/src/lib.rs"].map(PathBuf::from);
    let mut sources = BTreeMap::new();
    for path in faults.iter().map(|fault| &fault.path).chain(&libraries) {
        sources.insert(path.clone(), fs::read_to_string(root().join(path))?);
    }
    for fault in faults {
        let source = sources.get_mut(&fault.path).expect("just read");
        let span = fault.locate(source)?;
        let Fault { name, wrong, .. } = fault;
        let right = &source[span.clone()];
        let switched = format!("(if crate::is_planted({name:?}) {{ {wrong} }} else {{ {right} }})");
        source.replace_range(span, &switched);
    }
    for library in &libraries {
        let source = sources.get_mut(library).expect("just read");
        *source = format!("#![allow(unused_parens)]\n{source}");
        source.push_str(&format!(
            "#[allow(dead_code)] fn is_planted(name: &str) -> bool {{
            static CHOSEN: std::sync::OnceLock<String> = std::sync::OnceLock::new();
            CHOSEN.get_or_init(|| std::env::var({SWITCH:?}).unwrap_or_default()) == name
        }}"
        ));
    }
    Ok(sources)
}

/// Copies the files that Git tracks. One that has not changed is left, so that Cargo builds little.
fn copy_tree(tree: &Path, planted: &BTreeMap<PathBuf, String>) -> Result<()> {
    let listing = Command::new("git")
        .args(["ls-files", "-z"])
        .current_dir(root())
        .output()?;
    ensure!(listing.status.success(), "git cannot list the files");
    for name in String::from_utf8(listing.stdout)?.split_terminator('\0') {
        let from = root().join(name);
        let to = tree.join(name);
        fs::create_dir_all(to.parent().expect("it is below the tree"))?;
        if let Ok(target) = fs::read_link(&from) {
            match std::os::unix::fs::symlink(target, &to) {
                Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error.into()),
                _ => continue,
            }
        }
        let bytes = match planted.get(Path::new(name)) {
            Some(source) => source.clone().into_bytes(),
            None => fs::read(&from).with_context(|| name.to_owned())?,
        };
        if fs::read(&to).ok().as_ref() != Some(&bytes) {
            fs::write(&to, bytes)?;
        }
    }
    Ok(())
}
