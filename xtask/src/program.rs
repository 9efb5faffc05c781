//! Finds test programs and reads the options in their comments. docs/testing.md describes the
//! format.

use std::fs;
use std::hash::Hasher;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

/// What a program's `//!` or `#!` comments say.
#[derive(Debug, Default)]
pub struct Options {
    /// The class to run.
    pub main: Option<String>,
    /// The exit status.
    pub exit: Option<i32>,
    /// The exception that ends the main thread, as its `toString` words it.
    pub uncaught: Option<String>,
    /// The program's arguments.
    pub args: Vec<String>,
    /// Its standard input.
    pub stdin: String,
    /// Texts that standard error must contain.
    pub stderr: Vec<String>,
    /// Options for `dexlift run`.
    pub flags: Vec<String>,
    /// Options for HotSpot.
    pub java: Vec<String>,
    /// Options for javac.
    pub javac: Vec<String>,
    /// Options for D8.
    pub d8: Vec<String>,
    /// Classes to leave out of the DEX file, as `a/b/C`.
    pub remove: Vec<String>,
    /// Whether the program uses classes beyond the built-in core.
    pub needs_jdk: bool,
    /// Parts of the names of methods that must be compiled once they are hot.
    pub compiled: Vec<String>,
    /// Parts of the names of methods that the JIT may decline.
    pub declined: Vec<String>,
    /// Counters of `--stats` that must be above zero once the program is hot.
    pub counts: Vec<String>,
    /// Modes that the program cannot run in, each with the reason.
    pub skip: Vec<(String, String)>,
    /// Standard output, if the source states it.
    pub stdout: Option<String>,
}

impl Options {
    /// Takes in the options of one source file, whose comments start with `comment`.
    fn read(&mut self, text: &str, comment: &str) -> Result<()> {
        let option_marker = format!("{comment}!");
        let output_marker = format!("{comment}>");
        for line in text.lines() {
            if let Some(rest) = line.trim_start().strip_prefix(&option_marker) {
                let (key, value) = rest
                    .split_once(':')
                    .with_context(|| format!("`{line}` is not `key: value`"))?;
                self.set(key.trim(), value.trim())
                    .with_context(|| format!("in `{line}`"))?;
            } else if let Some((_, rest)) = line.split_once(&output_marker) {
                let stdout = self.stdout.get_or_insert_default();
                stdout.push_str(rest.strip_prefix(' ').unwrap_or(rest));
                stdout.push('\n');
            }
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let words = value.split_whitespace().map(str::to_owned);
        match key {
            "main" => self.main = Some(value.to_owned()),
            "exit" => self.exit = Some(value.parse()?),
            "uncaught" => self.uncaught = Some(value.to_owned()),
            "args" => self.args.extend(words),
            "stdin" => self.stdin.extend([value, "\n"]),
            "stderr" => self.stderr.push(value.to_owned()),
            "flags" => self.flags.extend(words),
            "java" => self.java.extend(words),
            "javac" => self.javac.extend(words),
            "d8" => self.d8.extend(words),
            "remove" => {
                let classes = words.map(|class| class.replace('.', "/"));
                self.remove.extend(classes);
            }
            "needs" if value == "jdk" => self.needs_jdk = true,
            "compiled" => self.compiled.extend(words),
            "declined" => self.declined.extend(words),
            "counts" => {
                let names = value.split(',').map(|name| name.trim().to_owned());
                self.counts.extend(names);
            }
            "skip" => {
                let (modes, reason) = value
                    .split_once(':')
                    .context("a skip needs a reason: `skip: MODE...: why`")?;
                for mode in modes.split_whitespace() {
                    self.skip.push((mode.to_owned(), reason.trim().to_owned()));
                }
            }
            _ => bail!("unknown option; docs/testing.md lists them"),
        }
        Ok(())
    }
}

/// One source file, or one folder of them.
#[derive(Debug)]
pub struct Program {
    /// `area/Name`.
    pub name: String,
    /// The file or the folder.
    pub path: PathBuf,
    /// Every source file, sorted.
    pub sources: Vec<PathBuf>,
    /// Changes whenever a source does.
    pub fingerprint: String,
    /// What the comments say.
    pub options: Options,
}

impl Program {
    /// Reads the program whose file or folder is `path`.
    pub fn read(path: &Path) -> Result<Program> {
        let area = path
            .parent()
            .and_then(Path::file_name)
            .context("a program belongs in a folder")?;
        let stem = path.file_stem().unwrap_or_default();
        let name = format!("{}/{}", area.display(), stem.display());
        let mut sources = files_below(path)?;
        sources.retain(|file| is_source(file));
        ensure!(
            !sources.is_empty(),
            "{} holds no .java or .smali file",
            path.display()
        );
        let mut options = Options::default();
        let mut hasher = fnv::FnvHasher::default();
        for source in &sources {
            let context = || source.display().to_string();
            let text = fs::read_to_string(source).with_context(context)?;
            hasher.write(source.strip_prefix(path)?.as_os_str().as_encoded_bytes());
            hasher.write(text.as_bytes());
            let comment = if has_extension(source, "java") {
                "//"
            } else {
                "#"
            };
            options.read(&text, comment).with_context(context)?;
        }
        Ok(Program {
            name,
            path: path.to_owned(),
            sources,
            fingerprint: format!("{:016x}", hasher.finish()),
            options,
        })
    }

    /// The class to run: the one named after the file or folder, unless the folder has a `Main`.
    pub fn main_class(&self) -> &str {
        let has_main = ["Main.java", "Main.smali"]
            .iter()
            .any(|file| self.sources.contains(&self.path.join(file)));
        match &self.options.main {
            Some(class) => class,
            None if has_main => "Main",
            None => self.name.rsplit('/').next().unwrap_or_default(),
        }
    }

    /// The committed DEX file.
    pub fn dex(&self) -> PathBuf {
        self.path.with_extension("dex")
    }

    /// The committed record of what the program does.
    pub fn expected(&self) -> PathBuf {
        self.path.with_extension("expected")
    }

    /// Replaces `{area}` in options by the folder that holds the program.
    pub fn expand(&self, words: &[String]) -> Vec<String> {
        let area = self.path.parent().unwrap_or(&self.path).to_string_lossy();
        words
            .iter()
            .map(|word| word.replace("{area}", &area))
            .collect()
    }
}

/// The folder of the differential tests.
pub fn test_folder() -> PathBuf {
    crate::root().join("tests/programs")
}

/// Every differential test: the benchmark suite, then the rest by name.
pub fn test_programs() -> Result<Vec<Program>> {
    let mut programs = vec![crate::suite::program()?];
    for area in entries(&test_folder())?.iter().filter(|path| path.is_dir()) {
        for path in entries(area)? {
            if path.is_dir() || is_source(&path) {
                programs.push(Program::read(&path)?);
            }
        }
    }
    Ok(programs)
}

/// The files at or below `path`, sorted.
pub fn files_below(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in entries(path)? {
        files.extend(files_below(&entry)?);
    }
    Ok(files)
}

/// Whether the name of `path` ends in this extension.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found == extension)
}

fn is_source(path: &Path) -> bool {
    has_extension(path, "java") || has_extension(path, "smali")
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
    let mut paths = Vec::new();
    for entry in listing {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}
