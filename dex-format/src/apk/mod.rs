//! What an APK says of its application: the manifest, the resource table and the certificates.

mod chunk;
mod config;
mod pkcs7;
mod signing;
mod strings;
mod table;
mod xml;

use std::sync::OnceLock;

pub use config::Device;
pub use signing::Certificates;
pub use table::{Content, Resource, ResourceTable, TypedValue};
pub use xml::{Attribute, XmlDocument, XmlEvent};

use crate::input::Archive;
use crate::unit::Bytes;
use crate::{Error, Result, bail};

const MANIFEST: &str = "AndroidManifest.xml";
/// Where a module of an app bundle has its manifest.
const BUNDLE_MANIFEST: &str = "manifest/AndroidManifest.xml";
const TABLE: &str = "resources.arsc";

/// The application among some archives.
pub struct Package {
    /// The base APK and then its splits; or, if nothing has a manifest, every archive.
    archives: Vec<Archive>,
    tables: OnceLock<Result<Vec<ResourceTable>>>,
}

/// An archive that has a manifest, and what that says of it.
struct Candidate<'a> {
    archive: &'a Archive,
    package: Option<String>,
    is_split: bool,
}

impl<'a> Candidate<'a> {
    /// A damaged manifest says nothing here. It is reported when the application asks for it.
    fn new(archive: &'a Archive) -> Candidate<'a> {
        let mut candidate = Candidate {
            archive,
            package: None,
            is_split: false,
        };
        if let Ok(Some(bytes)) = archive.read(MANIFEST)
            && let Ok(manifest) = XmlDocument::parse((*bytes).as_ref())
        {
            let split = manifest.root_attribute("split");
            candidate.is_split = split.is_some_and(|name| !name.is_empty());
            candidate.package = manifest.root_attribute("package");
        }
        candidate
    }
}

impl Package {
    /// Takes the first APK that is not a split, with the splits of the same package.
    pub fn among(archives: &[Archive]) -> Package {
        let apks = archives.iter().filter(|archive| archive.contains(MANIFEST));
        let candidates: Vec<Candidate> = apks.map(Candidate::new).collect();
        let base = candidates.iter().find(|candidate| !candidate.is_split);
        let mut chosen = Vec::new();
        if let Some(base) = base {
            chosen.push(base.archive.clone());
            for other in &candidates {
                if other.is_split && other.package == base.package {
                    chosen.push(other.archive.clone());
                }
            }
        } else {
            chosen.extend_from_slice(archives);
        }
        Package {
            archives: chosen,
            tables: OnceLock::new(),
        }
    }

    /// The archive that has the manifest.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn base(&self) -> Result<&Archive> {
        let holder = |name| self.archives.iter().find(|archive| archive.contains(name));
        if let Some(base) = holder(MANIFEST) {
            return Ok(base);
        }
        if let Some(bundle) = holder(BUNDLE_MANIFEST) {
            bail!(
                "{}: the manifest and the resources of an app bundle are not read; \
                 make an APK of it with bundletool",
                bundle.name()
            );
        }
        bail!(
            "the code needs the app's manifest, and no loaded file has an {MANIFEST}; load the APK"
        )
    }

    /// The contents of the first entry of this name.
    ///
    /// # Errors
    ///
    /// If the entry is damaged.
    pub fn read(&self, path: &str) -> Result<Option<Bytes>> {
        match self.archives.iter().find(|archive| archive.contains(path)) {
            Some(archive) => archive.read(path),
            None => Ok(None),
        }
    }

    /// The names of all the entries.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.archives.iter().flat_map(Archive::names)
    }

    /// The binary XML file of this name, if there is one.
    ///
    /// # Errors
    ///
    /// If there is no manifest, or the file is damaged.
    pub fn xml(&self, path: &str) -> Result<Option<XmlDocument>> {
        let base = self.base()?;
        let Some(bytes) = self.read(path)? else {
            return Ok(None);
        };
        let document = XmlDocument::parse((*bytes).as_ref());
        document.map(Some).map_err(within(base, path))
    }

    /// The resource tables of the base and of its splits.
    ///
    /// # Errors
    ///
    /// If there is no manifest, or a table is damaged.
    pub fn tables(&self) -> Result<&[ResourceTable]> {
        match self.tables.get_or_init(|| self.read_tables()) {
            Ok(tables) => Ok(tables),
            Err(error) => Err(error.clone()),
        }
    }

    fn read_tables(&self) -> Result<Vec<ResourceTable>> {
        // An `.aar` has a manifest of text, and resources that are not compiled yet.
        self.xml(MANIFEST)?;
        let mut tables = Vec::new();
        for archive in &self.archives {
            if let Some(bytes) = archive.read(TABLE)? {
                tables.push(ResourceTable::parse(bytes).map_err(within(archive, TABLE))?);
            }
        }
        Ok(tables)
    }

    /// The certificates that a device of this API level takes for the application's.
    ///
    /// # Errors
    ///
    /// If there is no manifest, the APK is not signed, or its signature is damaged.
    pub fn certificates(&self, sdk: u32) -> Result<Certificates> {
        let base = self.base()?;
        Certificates::of(base, sdk).map_err(|error| Error::new(format!("{}: {error}", base.name())))
    }
}

fn within(archive: &Archive, path: &str) -> impl Fn(Error) -> Error {
    move |error| {
        Error::new(format!(
            "{}!{}: {error}",
            archive.name(),
            path.escape_debug()
        ))
    }
}
