//! The programs in benches/libraries, which each keep one large library busy.
//!
//! They need Debian's jars, so they are built when they are first run and not committed.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use xtask::root;

use super::plan::{Case, Contender, TimedBy};
use super::prepared::{class_files, files_in, fingerprint, made_once, run};

pub const TUNED: &str = "library.large.";
/// Nothing in the compiler or the core was changed after profiling these.
pub const UNTUNED: &str = "library.untuned.";

struct Library {
    group: &'static str,
    /// The class of its workload, in the package `large`.
    name: &'static str,
    package: &'static str,
    /// In /usr/share/java.
    jars: &'static [&'static str],
}

const fn library(
    group: &'static str,
    name: &'static str,
    package: &'static str,
    jars: &'static [&'static str],
) -> Library {
    Library {
        group,
        name,
        package,
        jars,
    }
}

const JACKSON: &[&str] = &["jackson-core", "jackson-annotations", "jackson-databind"];
const LIBRARIES: [Library; 13] = [
    library(TUNED, "Gson", "libgoogle-gson-java", &["gson"]),
    library(TUNED, "Jackson", "libjackson2-databind-java", JACKSON),
    library(TUNED, "H2", "libh2-java", &["h2"]),
    library(TUNED, "Rhino", "librhino-java", &["js"]),
    library(TUNED, "FreeMarker", "libfreemarker-java", &["freemarker"]),
    library(TUNED, "Guava", "libguava-java", &["guava"]),
    library(TUNED, "Jsoup", "libjsoup-java", &["jsoup"]),
    library(TUNED, "JodaTime", "libjoda-time-java", &["joda-time"]),
    library(TUNED, "Kotlin", "kotlin", &["kotlin-stdlib"]),
    library(UNTUNED, "Hsqldb", "libhsqldb-java", &["hsqldb"]),
    library(UNTUNED, "SnakeYaml", "libyaml-snake-java", &["snakeyaml"]),
    library(UNTUNED, "Xerces", "libxerces2-java", &["xercesImpl"]),
    library(UNTUNED, "Vavr", "libvavr0-java", &["vavr-0.x"]),
];
/// Our version of D8 refuses this jar's sealed classes, so dexlift runs its class files.
const NOT_CONVERTED: &str = "jackson-databind";

/// The workloads, once they have been built.
pub struct LibraryPrograms {
    folder: PathBuf,
}

fn library_of(case: &Case) -> Option<&'static Library> {
    let is_its = |library: &&Library| case.name.strip_prefix(library.group) == Some(library.name);
    LIBRARIES.iter().find(is_its)
}

pub fn has_case(case: &Case) -> bool {
    library_of(case).is_some()
}

pub fn cases() -> impl Iterator<Item = Case> {
    LIBRARIES.iter().map(|library| Case {
        name: format!("{}{}", library.group, library.name),
        timing: TimedBy::Steady,
        command: format!("large.{}", library.name),
        against: vec![Contender::C2],
    })
}

fn jar(name: &str) -> PathBuf {
    format!("/usr/share/java/{name}.jar").into()
}

fn jars_of(case: &Case) -> &'static [&'static str] {
    library_of(case).map_or(&[], |library| library.jars)
}

/// Desugars as an app's build would. D8 warns of every class that it is not shown, so what it says
/// is kept back unless it fails.
fn convert(inputs: &[PathBuf], output: &Path) -> Result<()> {
    let outcome = Command::new(root().join("scripts/d8"))
        .args(["--release", "--min-api", "26", "--output"])
        .arg(output)
        .args(inputs)
        .output()?;
    let complaints = String::from_utf8_lossy(&outcome.stderr);
    ensure!(outcome.status.success(), "D8 failed: {complaints}");
    Ok(())
}

impl LibraryPrograms {
    pub fn build() -> Result<LibraryPrograms> {
        let mut jars = Vec::new();
        for library in &LIBRARIES {
            for path in library.jars.iter().copied().map(jar) {
                let package = library.package;
                ensure!(
                    path.exists(),
                    "{} is missing: install Debian's {package}",
                    path.display()
                );
                jars.push(path);
            }
        }
        let suite = root().join("benches/suite");
        let mut java = files_in(&root().join("benches/libraries/large"))?;
        java.extend(files_in(&suite.join("support"))?);
        java.push(suite.join("Driver.java"));
        let folder = made_once(&fingerprint(&java)?, |folder| {
            let classes = folder.join("classes");
            run(Command::new("javac")
                .args(["-proc:none", "-cp"])
                .arg(std::env::join_paths(jars)?)
                .arg("-d")
                .arg(&classes)
                .args(&java))?;
            convert(&class_files(&classes)?, folder)
        })?;
        Ok(LibraryPrograms { folder })
    }

    /// Each jar comes after the DEX made from it, and supplies only its resources.
    pub fn dex_files(&self, case: &Case) -> Result<Vec<PathBuf>> {
        let mut files = vec![self.folder.join("classes.dex")];
        for &name in jars_of(case) {
            let input = [jar(name)];
            if name != NOT_CONVERTED {
                let fill = |folder: &Path| convert(&input, &folder.join("dex.zip"));
                files.push(made_once(&fingerprint(&input)?, fill)?.join("dex.zip"));
            }
            files.extend(input);
        }
        Ok(files)
    }

    pub fn class_path(&self, case: &Case) -> Vec<PathBuf> {
        let mut path = vec![self.folder.join("classes")];
        path.extend(jars_of(case).iter().copied().map(jar));
        path
    }
}
