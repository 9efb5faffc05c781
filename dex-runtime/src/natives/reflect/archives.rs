//! The natives of `LoaderArchive`: the archives in which a loader looks for resources.

use dex_format::input::Archive;

use super::{Args, Methods, NativeTable};
use crate::class::loader;
use crate::execution::throw;
use crate::natives::results::{NULL, bytes, strings};
use crate::object::arrays;
use crate::{Basic, JResult, Thread, Value};

pub(super) const NATIVES: NativeTable = &[("jdk/internal/loader/LoaderArchive", ARCHIVE)];

const ARCHIVE: Methods = &[
    ("paths", |t, args| {
        let archives = loader::of(t, args.object(0))?.archives();
        let paths: Vec<_> = archives.iter().map(Archive::name).collect();
        strings(t, &paths)
    }),
    ("entryNames", |t, args| {
        let archive = archive(t, args)?;
        strings(t, &archive.names().collect::<Vec<_>>())
    }),
    ("describe", describe),
    ("read", read),
];

/// The archive that the first two arguments name: a loader, and a position among its archives.
fn archive(t: &Thread, args: Args) -> JResult<Archive> {
    let mut archives = loader::of(t, args.object(0))?.archives().into_iter();
    let found = archives.nth(args.int(1) as usize);
    found.ok_or_else(|| {
        throw::new(
            t,
            "java/lang/InternalError",
            "the loader has no such archive",
        )
    })
}

/// What the directory says of an entry, in the order that `LoaderArchive` gives; or null.
fn describe(t: &Thread, args: Args) -> JResult<Value> {
    let archive = archive(t, args)?;
    let Some(entry) = archive.find(&args.text(t, 2)?) else {
        return Ok(NULL);
    };
    let facts = [
        entry.size,
        entry.packed,
        entry.crc.into(),
        entry.method.into(),
        entry.modified.into(),
    ];
    arrays::from_slice(t, Basic::Long, &facts).map(Value::from)
}

fn read(t: &Thread, args: Args) -> JResult<Value> {
    let archive = archive(t, args)?;
    let entry = args.text(t, 2)?;
    match t.blocking(|| archive.read(&entry)) {
        Ok(Some(content)) => bytes(t, (*content).as_ref()),
        Ok(None) => Ok(NULL),
        Err(error) => Err(throw::new(
            t,
            "java/util/zip/ZipException",
            error.to_string(),
        )),
    }
}
