//! Reads what `--stats` prints.

use anyhow::{Context, Result};

/// The standard error of a run with `--stats`.
#[derive(Clone, Copy)]
pub struct Stats<'a>(pub &'a str);

impl<'a> Stats<'a> {
    /// The rest of each line that starts `dexlift: NAME: `.
    pub fn values(self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.lines().filter_map(move |line| {
            line.strip_prefix("dexlift: ")?
                .strip_prefix(name)?
                .strip_prefix(": ")
        })
    }

    /// A counter, such as `osr entries`.
    pub fn count(self, name: &'a str) -> Result<u64> {
        let value = self
            .values(name)
            .last()
            .with_context(|| format!("--stats printed no `{name}`"))?;
        value
            .parse()
            .with_context(|| format!("`{name}: {value}` is not a count"))
    }
}
