//! Reads what `--stats` prints.

use anyhow::{Context, Result};

/// The standard error of a run with `--stats`.
#[derive(Clone, Copy)]
pub struct Stats<'a>(pub &'a str);

impl<'a> Stats<'a> {
    /// The rest of each line that starts `dexlift: NAME: `.
    pub fn values(self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.lines().filter_map(move |line| {
            let counter = line.strip_prefix("dexlift: ")?;
            counter.strip_prefix(name)?.strip_prefix(": ")
        })
    }

    /// A counter, such as `osr entries`.
    pub fn count(self, name: &'a str) -> Result<u64> {
        let last = self.values(name).last();
        let value = last.with_context(|| format!("--stats printed no `{name}`"))?;
        value
            .parse()
            .with_context(|| format!("`{name}: {value}` is not a count"))
    }
}
