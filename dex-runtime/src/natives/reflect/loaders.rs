//! The natives of `ClassLoader`, `BaseDexClassLoader` and `DexFile`.

use std::path::Path;
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::input::{self, Input};
use dex_format::unit::{ClassIdx, Unit};

use super::{Args, Methods, NativeTable};
use crate::class::{LoaderRef, Pool, load, loader, parse_class_file};
use crate::execution::throw;
use crate::host::{Use, gate};
use crate::natives::results::{NULL, mirror, mirror_or_null, string, strings};
use crate::{ClassRef, JResult, Thread, Value};

/// The classes that ask their parent and then search their own files.
const PLAIN: [&str; 4] = [
    "Ldalvik/system/BaseDexClassLoader;",
    "Ldalvik/system/PathClassLoader;",
    "Ldalvik/system/DexClassLoader;",
    "Ldalvik/system/InMemoryDexClassLoader;",
];

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/ClassLoader", CLASS_LOADER),
    ("dalvik/system/BaseDexClassLoader", DEX_LOADER),
    ("dalvik/system/DexFile", DEX_FILE),
];

const CLASS_LOADER: Methods = &[
    ("findLoadedClass", |t, args| {
        find(t, args, 1, |name| Ok(this(t, args)?.loaded(name)))
    }),
    ("findBootClass", |t, args| {
        find(t, args, 0, |name| load::find(t, t.vm.boot_loader(), name))
    }),
    ("preferOwn", |t, args| {
        let found = args.class(t, 1)?;
        mirror(t, load::prefer_own(t, this(t, args)?, found)?)
    }),
    ("define", define),
];

const DEX_LOADER: Methods = &[
    ("bind", bind),
    ("open", open),
    ("findOwn", |t, args| {
        find(t, args, 1, |name| load::find_own(t, this(t, args)?, name))
    }),
];

const DEX_FILE: Methods = &[("define", define_from), ("classNames", class_names)];

fn this(t: &Thread, args: Args) -> JResult<LoaderRef> {
    loader::of(t, args.object(0))
}

/// Searches for the class whose binary name is the argument at `index`. Null if there is none, or
/// that is no such name.
fn find(
    t: &Thread,
    args: Args,
    index: usize,
    search: impl FnOnce(&str) -> JResult<Option<ClassRef>>,
) -> JResult<Value> {
    let name = args.text(t, index)?;
    if name.contains(['/', '[', ';']) {
        return Ok(NULL);
    }
    let descriptor = format!("L{};", name.replace('.', "/"));
    mirror_or_null(t, search(&descriptor)?)
}

fn bind(t: &Thread, args: Args) -> JResult<Value> {
    let class = t.memory.class_of(args.object(0));
    let parent = loader::of(t, args.object(1))?;
    let is_plain = class.is_library() && PLAIN.contains(&class.descriptor) && parent.is_plain();
    loader::bind(t, args.object(0), is_plain.then_some(parent))?;
    Ok(Value::VOID)
}

fn define(t: &Thread, args: Args) -> JResult<Value> {
    let malformed = |error| throw::malformed(t, error);
    let bytes = Arc::new(t.memory.elements::<u8>(args.object(2)).to_vec());
    let unit = parse_class_file("the class", bytes).map_err(malformed)?;
    let loader = this(t, args)?;
    let descriptor = unit.class_descriptor(ClassIdx(0)).map_err(malformed)?;
    let name = pretty(descriptor);
    if !args.object(1).is_null() {
        let expected = args.text(t, 1)?;
        if expected != name {
            let message = format!("{expected} (wrong name: {name})");
            return Err(throw::new(t, "java/lang/NoClassDefFoundError", message));
        }
    }
    if name.starts_with("java.") {
        let message = format!("Prohibited package name: {name}");
        return Err(throw::new(t, "java/lang/SecurityException", message));
    }
    if loader.loaded(descriptor).is_some() {
        let message = format!("attempted duplicate class definition for {name}");
        return Err(throw::new(t, "java/lang/LinkageError", message));
    }
    let pool = Pool::new(t.vm, loader, unit);
    mirror(t, load::define(t, pool, ClassIdx(0))?)
}

/// Defines a class of one loader's DEX files in another loader.
fn define_from(t: &Thread, args: Args) -> JResult<Value> {
    let holder = this(t, args)?;
    let loader = loader::of(t, args.non_null(t, 2)?)?;
    find(t, args, 1, |name| {
        for pool in holder.pools() {
            let Some(index) = pool.unit.find_class(name) else {
                continue;
            };
            let class = match loader.loaded(name) {
                Some(class) => class,
                None => load::define(t, loader.borrow_pool(t.vm, pool), index)?,
            };
            return Ok(Some(class));
        }
        Ok(None)
    })
}

fn class_names(t: &Thread, args: Args) -> JResult<Value> {
    let mut names = Vec::new();
    for pool in this(t, args)?.pools() {
        for index in 0..pool.unit.sizes().classes {
            let descriptor = pool.unit.class_descriptor(ClassIdx(index));
            names.push(pretty(
                descriptor.map_err(|error| throw::malformed(t, error))?,
            ));
        }
    }
    strings(t, &names)
}

/// Gives the loader a file, by its bytes or else by its name. Returns what was wrong with it, or
/// null.
fn open(t: &Thread, args: Args) -> JResult<Value> {
    let loader = this(t, args)?;
    let name = args.text(t, 1)?;
    let opened = if args.object(2).is_null() {
        open_path(t, &name)?
    } else {
        let bytes = Arc::new(t.memory.elements::<u8>(args.object(2)).to_vec());
        t.blocking(|| input::open(&name, bytes))
    };
    match opened.and_then(|input| loader.add_input(t.vm, input)) {
        Ok(()) => Ok(NULL),
        Err(problem) => string(t, &problem.to_string()),
    }
}

fn open_path(t: &Thread, name: &str) -> JResult<dex_format::Result<Input>> {
    let read = |path: &Path| {
        if path.is_dir() {
            return Ok(input::open_folder(path));
        }
        // The file is read, not mapped, since the program that names it may go on to overwrite it.
        let bytes = input::read_file(path)?;
        Ok(input::open(name, Arc::new(bytes)))
    };
    let unreadable = |error| {
        Err(dex_format::Error::new(format!(
            "cannot read {name}: {error}"
        )))
    };
    let opened = gate::with_path(t, Path::new(name), Use::Read, read)?;
    Ok(opened.unwrap_or_else(unreadable))
}
