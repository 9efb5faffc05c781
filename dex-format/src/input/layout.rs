//! Where an archive keeps its code, and in which order Android loads it.

use std::collections::BTreeMap;

use super::archive::{Archive, Entry};

/// The entries of an archive that hold code.
pub(super) enum Layout<'a> {
    /// An APK or a JAR of DEX files, or an app bundle with the resource folders of its modules.
    Dex {
        files: Vec<&'a Entry>,
        roots: Vec<String>,
    },
    /// A JAR of JVM class files.
    Classes,
    /// A split bundle: the APKs, base first.
    Splits(Vec<&'a Entry>),
    /// DEX files under any names, as in a zipped folder; perhaps none.
    Loose(Vec<&'a Entry>),
}

/// 1 for `classes.dex`, 2 for `classes2.dex`, and so on.
fn multidex_number(name: &str) -> Option<u32> {
    match name.strip_prefix("classes")?.strip_suffix(".dex")? {
        "" => Some(1),
        digits => digits
            .parse()
            .ok()
            .filter(|&number: &u32| number > 1 && number.to_string() == digits),
    }
}

/// A key that sorts paths by folder, then in multidex order, then by name.
pub(super) fn load_order(path: &str) -> (&str, u32, &str) {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    (folder, multidex_number(name).unwrap_or(u32::MAX), name)
}

/// Finds the code of `archive`.
pub(super) fn of<'a>(archive: &'a Archive, warnings: &mut Vec<String>) -> Layout<'a> {
    // By folder, then by number. Only the top folder and the modules of an app bundle count.
    let mut numbered: BTreeMap<&str, BTreeMap<u32, &Entry>> = BTreeMap::new();
    let (mut apks, mut loose) = (Vec::new(), Vec::new());
    let (mut has_classes, mut has_manifest, mut is_app_bundle) = (false, false, false);
    for (path, entry) in archive.entries() {
        has_classes |= path.ends_with(".class");
        has_manifest |= path == "AndroidManifest.xml";
        is_app_bundle |= path == "BundleConfig.pb" || path == "base/manifest/AndroidManifest.xml";
        if path.starts_with("__MACOSX/") {
            continue;
        } else if path.ends_with(".apk") {
            apks.push((path, entry));
        } else if path.ends_with(".dex") {
            loose.push((path, entry));
            let (folder, number, _) = load_order(path);
            if number != u32::MAX
                && !std::ptr::eq(
                    *numbered
                        .entry(folder)
                        .or_default()
                        .entry(number)
                        .or_insert(entry),
                    entry,
                )
            {
                warnings.push(format!(
                    "{}: the archive has two entries of this name; using the first",
                    archive.path_of(entry)
                ));
            }
        }
    }

    let mut sequence = |files: &BTreeMap<u32, &'a Entry>| {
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
    };
    if let Some(files) = numbered.get("").filter(|files| files.contains_key(&1)) {
        return Layout::Dex {
            files: sequence(files),
            roots: Vec::new(),
        };
    }
    if is_app_bundle {
        let in_module = |(folder, files)| Some((str::strip_suffix(folder, "/dex")?, files));
        let mut modules: Vec<_> = numbered
            .iter()
            .map(|(&folder, files)| (folder, files))
            .filter_map(in_module)
            .collect();
        modules.retain(|(module, _)| !module.contains('/'));
        modules.sort_by_key(|&(module, _)| module != "base");
        let files = modules
            .iter()
            .flat_map(|(_, files)| sequence(files))
            .collect();
        let roots = modules
            .iter()
            .flat_map(|(module, _)| [format!("{module}/root/"), format!("{module}/")])
            .collect();
        return Layout::Dex { files, roots };
    }
    if has_manifest {
        // An APK without code, such as a configuration split. What it has under assets/ is data.
        return Layout::Loose(Vec::new());
    }
    if has_classes {
        return Layout::Classes;
    }
    if !apks.is_empty() {
        // An APK set repeats the application, whole, for devices too old for splits.
        if apks.iter().any(|(path, _)| path.starts_with("splits/")) {
            apks.retain(|(path, _)| !path.starts_with("standalones/"));
        }
        apks.sort_by_key(|&(path, _)| split_order(path));
        return Layout::Splits(apks.into_iter().map(|(_, entry)| entry).collect());
    }
    loose.sort_by_key(|&(path, _)| load_order(path));
    Layout::Loose(loose.into_iter().map(|(_, entry)| entry).collect())
}

/// The base comes first, then the other splits by name. An XAPK names its base after the package.
fn split_order(path: &str) -> (u8, &str) {
    let name = path.rsplit('/').next().unwrap_or(path);
    let stem = name.trim_end_matches(".apk");
    let rank = match stem {
        "base" | "base-master" | "universal" => 0,
        _ if stem.contains('.') && !stem.starts_with("split_") && !stem.contains("config.") => 1,
        _ => 2,
    };
    (rank, name)
}
