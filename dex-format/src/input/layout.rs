//! Where an archive keeps its code, and in which order Android loads it.

use std::collections::BTreeMap;

use super::archive::Archive;
use super::directory::ZipEntry;

/// The entries of an archive that hold code.
pub(super) enum CodeLayout<'a> {
    /// An APK or a JAR of DEX files, or an app bundle with the resource folders of its modules.
    Dex {
        files: Vec<&'a ZipEntry>,
        roots: Vec<String>,
    },
    /// A JAR of JVM class files.
    Classes,
    /// Archives that are inputs in their turn: the APKs of a split bundle, base first, or the JARs
    /// of an AAR.
    Nested(Vec<&'a ZipEntry>),
    /// DEX files under any names, as in a zipped folder; perhaps none.
    Loose(Vec<&'a ZipEntry>),
}

/// 1 for `classes.dex`, 2 for `classes2.dex`, and so on.
fn multidex_number(name: &str) -> Option<u32> {
    match name.strip_prefix("classes")?.strip_suffix(".dex")? {
        "" => Some(1),
        digits => {
            let number: u32 = digits.parse().ok()?;
            let is_canonical = number > 1 && number.to_string() == digits;
            is_canonical.then_some(number)
        }
    }
}

fn is_library_jar(path: &str) -> bool {
    path == "classes.jar" || (path.starts_with("libs/") && path.ends_with(".jar"))
}

/// A key that sorts paths by folder, then in multidex order, then by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LoadOrder<'a> {
    folder: &'a str,
    /// The multidex number, or [`UNNUMBERED`].
    number: u32,
    name: &'a str,
}

/// Sorts after every multidex number.
const UNNUMBERED: u32 = u32::MAX;

pub(super) fn load_order(path: &str) -> LoadOrder<'_> {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let number = multidex_number(name).unwrap_or(UNNUMBERED);
    LoadOrder {
        folder,
        number,
        name,
    }
}

/// The multidex files of one folder, by number.
type Multidex<'a> = BTreeMap<u32, &'a ZipEntry>;

/// What the names of an archive's entries show.
#[derive(Default)]
struct Survey<'a> {
    /// By folder. Only the top folder and the modules of an app bundle count.
    multidex: BTreeMap<&'a str, Multidex<'a>>,
    apks: Vec<(&'a str, &'a ZipEntry)>,
    dex_files: Vec<(&'a str, &'a ZipEntry)>,
    /// The entries in which an AAR would have its code.
    library_jars: Vec<(&'a str, &'a ZipEntry)>,
    has_classes: bool,
    has_manifest: bool,
    is_app_bundle: bool,
}

impl<'a> Survey<'a> {
    fn of(archive: &'a Archive, warnings: &mut Vec<String>) -> Survey<'a> {
        let mut survey = Survey::default();
        if archive.has_uncounted_records() {
            warnings.push(format!(
                "{}: the directory has more records than it counts; ignoring the rest, as Android does",
                archive.name()
            ));
        }
        for (path, entry) in archive.entries() {
            survey.has_classes |= path.ends_with(".class");
            survey.has_manifest |= path == "AndroidManifest.xml";
            survey.is_app_bundle |= matches!(
                path,
                "BundleConfig.pb" | "base/manifest/AndroidManifest.xml"
            );
            if path.starts_with("__MACOSX/") {
                continue;
            }
            if path.ends_with(".apk") {
                survey.apks.push((path, entry));
            } else if is_library_jar(path) {
                survey.library_jars.push((path, entry));
            } else if path.ends_with(".dex") {
                survey.dex_files.push((path, entry));
                let LoadOrder { folder, number, .. } = load_order(path);
                if number == UNNUMBERED {
                    continue;
                }
                let files = survey.multidex.entry(folder).or_default();
                let first = *files.entry(number).or_insert(entry);
                if !std::ptr::eq(first, entry) {
                    warnings.push(format!(
                        "{}: the archive has two entries of this name; using the first",
                        archive.path_of(entry)
                    ));
                }
            }
        }
        survey
    }
}

/// Finds the code of `archive`.
pub(super) fn of<'a>(archive: &'a Archive, warnings: &mut Vec<String>) -> CodeLayout<'a> {
    let survey = Survey::of(archive, warnings);
    if let Some(files) = survey.multidex.get("")
        && files.contains_key(&1)
    {
        return CodeLayout::Dex {
            files: up_to_first_gap(archive, files, warnings),
            roots: Vec::new(),
        };
    }
    if survey.is_app_bundle {
        return of_app_bundle(archive, &survey, warnings);
    }
    if survey.has_manifest && !survey.library_jars.is_empty() {
        // By name, `classes.jar` comes first.
        let mut jars = survey.library_jars;
        jars.sort_by_key(|&(path, _)| path);
        return CodeLayout::Nested(jars.into_iter().map(|(_, entry)| entry).collect());
    }
    if survey.has_manifest {
        // An APK without code, such as a configuration split. What it has under assets/ is data.
        return CodeLayout::Loose(Vec::new());
    }
    if survey.has_classes {
        return CodeLayout::Classes;
    }
    let mut apks = survey.apks;
    if !apks.is_empty() {
        // An APK set repeats the application, whole, for devices too old for splits.
        if apks.iter().any(|(path, _)| path.starts_with("splits/")) {
            apks.retain(|(path, _)| !path.starts_with("standalones/"));
        }
        apks.sort_by_key(|&(path, _)| split_order(path));
        return CodeLayout::Nested(apks.into_iter().map(|(_, entry)| entry).collect());
    }
    let mut loose = survey.dex_files;
    loose.sort_by_key(|&(path, _)| load_order(path));
    CodeLayout::Loose(loose.into_iter().map(|(_, entry)| entry).collect())
}

/// An app bundle keeps the code of each module in `MODULE/dex/`. The base module loads first.
fn of_app_bundle<'a>(
    archive: &Archive,
    survey: &Survey<'a>,
    warnings: &mut Vec<String>,
) -> CodeLayout<'a> {
    let mut modules = Vec::new();
    for (folder, multidex) in &survey.multidex {
        if let Some(module) = folder.strip_suffix("/dex")
            && !module.contains('/')
        {
            modules.push((module, multidex));
        }
    }
    modules.sort_by_key(|&(module, _)| module != "base");

    let mut files = Vec::new();
    let mut roots = Vec::new();
    for (module, multidex) in modules {
        files.extend(up_to_first_gap(archive, multidex, warnings));
        roots.push(format!("{module}/root/"));
        roots.push(format!("{module}/"));
    }
    CodeLayout::Dex { files, roots }
}

fn up_to_first_gap<'a>(
    archive: &Archive,
    files: &Multidex<'a>,
    warnings: &mut Vec<String>,
) -> Vec<&'a ZipEntry> {
    let mut found = Vec::new();
    for (&number, &entry) in files {
        if number as usize == found.len() + 1 {
            found.push(entry);
        } else {
            warnings.push(format!(
                "{}: not loaded; Android stops at the first gap in the numbers",
                archive.path_of(entry)
            ));
        }
    }
    found
}

/// The base comes first, then the other splits by name. An XAPK names its base after the package.
fn split_order(path: &str) -> (u8, &str) {
    let name = path.rsplit('/').next().unwrap_or(path);
    let stem = name.trim_end_matches(".apk");
    let is_package_name =
        stem.contains('.') && !stem.starts_with("split_") && !stem.contains("config.");
    let rank = match stem {
        "base" | "base-master" | "universal" => 0,
        _ if is_package_name => 1,
        _ => 2,
    };
    (rank, name)
}
