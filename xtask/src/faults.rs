//! The faults that `cargo xtask mutants` plants, which `xtask/faults.txt` lists.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

/// An expression of the compiler, and a wrong one that can stand in its place.
pub struct Fault {
    /// What it is called in the report.
    pub name: String,
    /// Its file, from the top of the checkout.
    pub path: PathBuf,
    /// The text just before the expression, if that is needed to tell it from others.
    after: String,
    right: String,
    /// What takes its place.
    pub wrong: String,
}

/// Reads the list.
pub fn read() -> Result<Vec<Fault>> {
    let text = std::fs::read_to_string(crate::root().join("xtask/faults.txt"))?;
    let entries = text.split("\n\n").filter(|entry| !entry.starts_with('#'));
    entries
        .map(|entry| parse(entry).with_context(|| format!("in\n{entry}")))
        .collect()
}

fn parse(entry: &str) -> Result<Fault> {
    let mut lines = entry.lines();
    let heading = lines.next().unwrap_or_default();
    let (name, file) = heading
        .split_once(" in ")
        .context("expected `NAME in FILE`")?;
    let mut fault = Fault {
        name: name.to_owned(),
        path: match file.strip_prefix("baseline/") {
            Some(file) => Path::new("dex-baseline/src").join(file),
            None => Path::new("dex-jit/src").join(file),
        },
        after: String::new(),
        right: String::new(),
        wrong: String::new(),
    };
    for line in lines {
        let (part, text) = match line.split_at_checked(2) {
            Some(("  ", text)) => (&mut fault.after, text),
            Some(("- ", text)) => (&mut fault.right, text),
            Some(("+ ", text)) => (&mut fault.wrong, text),
            _ => bail!("a line starts with neither `- `, `+ ` nor two spaces"),
        };
        part.push_str(text);
    }
    ensure!(
        !fault.right.is_empty() && !fault.wrong.is_empty(),
        "expected both `- ` and `+ `"
    );
    Ok(fault)
}

impl Fault {
    /// Whether it is in the baseline compiler, and not in the optimiser.
    pub fn is_in_baseline(&self) -> bool {
        self.path.starts_with("dex-baseline")
    }

    /// Where the expression is in the text of its file. White space does not count.
    pub fn locate(&self, source: &str) -> Result<Range<usize>> {
        let visible: Vec<(usize, u8)> = source
            .bytes()
            .enumerate()
            .filter(|(_, byte)| !byte.is_ascii_whitespace())
            .collect();
        let after = without_spaces(&self.after);
        let wanted = [after.clone(), without_spaces(&self.right)].concat();
        let is_wanted = |run: &&[(usize, u8)]| run.iter().map(|(_, byte)| byte).eq(&wanted);
        let runs: Vec<_> = visible.windows(wanted.len()).filter(is_wanted).collect();
        let [run] = runs[..] else {
            bail!(
                "{}: its text is in {} {} times",
                self.name,
                self.path.display(),
                runs.len()
            );
        };
        Ok(run[after.len()].0..run[run.len() - 1].0 + 1)
    }
}

fn without_spaces(text: &str) -> Vec<u8> {
    text.bytes()
        .filter(|byte| !byte.is_ascii_whitespace())
        .collect()
}

#[test]
fn every_fault_can_still_be_planted() {
    let faults = read().unwrap();
    assert!(faults.len() >= 40);
    let mut lost = Vec::new();
    for fault in &faults {
        let source = std::fs::read_to_string(crate::root().join(&fault.path)).unwrap();
        lost.extend(fault.locate(&source).err().map(|error| error.to_string()));
    }
    assert!(lost.is_empty(), "{}", lost.join("\n"));
}
