//! The natives of `ClassLoader`, `BaseDexClassLoader` and `DexFile`.

use std::path::Path;
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::input;
use dex_format::unit::{ClassIdx, Unit};

use super::{Args, Table};
use crate::class::{LoaderRef, Pool, parse_class_file};
use crate::host::Use;
use crate::{Basic, ClassRef, JResult, Ref, Thread, Value};

/// The classes that ask their parent and then search their own files.
const PLAIN: [&str; 4] = [
    "BaseDexClassLoader",
    "PathClassLoader",
    "DexClassLoader",
    "InMemoryDexClassLoader",
];

pub(super) const NATIVES: Table = &[
    (
        "java/lang/ClassLoader",
        &[
            ("findLoadedClass", |t, args| {
                find(t, args, 1, |name| Ok(this(t, args)?.loaded(name)))
            }),
            ("findBootClass", |t, args| {
                find(t, args, 0, |name| t.find_class(t.vm.boot_loader(), name))
            }),
            ("define", define),
        ],
    ),
    (
        "dalvik/system/BaseDexClassLoader",
        &[
            ("bind", |t, args| {
                let class = t.memory.class_of(args.object(0));
                let is_plain = class.is_library()
                    && PLAIN
                        .iter()
                        .any(|name| class.descriptor == format!("Ldalvik/system/{name};"));
                let parent = Some(t.loader_of(args.object(1))?)
                    .filter(|parent| is_plain && parent.is_plain());
                t.bind_loader(args.object(0), parent).map(|_| Value::VOID)
            }),
            ("open", open),
            ("findOwn", |t, args| {
                find(t, args, 1, |name| t.find_own_class(this(t, args)?, name))
            }),
            ("archives", |t, args| {
                let archives = this(t, args)?.archives();
                t.new_object_array(t.vm.known().string, &archives, |archive| {
                    t.new_string(archive.name())
                })
                .map(Value::from)
            }),
            ("read", |t, args| {
                let (archives, index, entry) = (
                    this(t, args)?.archives(),
                    args.int(1) as usize,
                    args.text(t, 2)?,
                );
                let read = t.blocking(|| archives.get(index).map(|archive| archive.read(&entry)));
                let bytes = read
                    .transpose()
                    .map_err(|error| t.throw("java/lang/InternalError", error.to_string()))?
                    .flatten();
                bytes
                    .map_or(Ok(Ref::NULL), |bytes| {
                        t.new_array_of(Basic::Byte, (*bytes).as_ref())
                    })
                    .map(Value::from)
            }),
        ],
    ),
    (
        "dalvik/system/DexFile",
        &[("define", define_from), ("classNames", class_names)],
    ),
];

fn this(t: &Thread, args: Args) -> JResult<LoaderRef> {
    t.loader_of(args.object(0))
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
    let found = if name.contains(['/', '[', ';']) {
        None
    } else {
        search(&format!("L{};", name.replace('.', "/")))?
    };
    found
        .map_or(Ok(Ref::NULL), |class| t.mirror(class))
        .map(Value::from)
}

fn define(t: &Thread, args: Args) -> JResult<Value> {
    let bytes = Arc::new(t.memory.elements::<u8>(args.object(2)).to_vec());
    let (unit, loader) = (
        parse_class_file("the class", bytes).map_err(|error| t.malformed(error))?,
        this(t, args)?,
    );
    let descriptor = unit
        .class_descriptor(ClassIdx(0))
        .map_err(|error| t.malformed(error))?;
    let name = pretty(descriptor);
    if !args.object(1).is_null() && args.text(t, 1)? != name {
        return Err(t.throw(
            "java/lang/NoClassDefFoundError",
            format!("{} (wrong name: {name})", args.text(t, 1)?),
        ));
    }
    if name.starts_with("java.") {
        return Err(t.throw(
            "java/lang/SecurityException",
            format!("Prohibited package name: {name}"),
        ));
    }
    if loader.loaded(descriptor).is_some() {
        return Err(t.throw(
            "java/lang/LinkageError",
            format!("attempted duplicate class definition for {name}"),
        ));
    }
    t.mirror(t.define_class(Pool::new(t.vm, loader, unit), ClassIdx(0))?)
        .map(Value::from)
}

/// Defines a class of one loader's DEX files in another loader.
fn define_from(t: &Thread, args: Args) -> JResult<Value> {
    let (holder, loader) = (this(t, args)?, t.loader_of(args.non_null(t, 2)?)?);
    find(t, args, 1, |name| {
        let found = holder
            .pools()
            .into_iter()
            .find_map(|pool| Some((pool, pool.unit.find_class(name)?)));
        let define = |(pool, index)| t.define_class(loader.borrow_pool(t.vm, pool), index);
        found
            .map(|found| loader.loaded(name).map_or_else(|| define(found), Ok))
            .transpose()
    })
}

fn class_names(t: &Thread, args: Args) -> JResult<Value> {
    let units = this(t, args)?.pools().into_iter().map(|pool| &pool.unit);
    let names = units.flat_map(|unit| {
        (0..unit.sizes().classes).map(|index| unit.class_descriptor(ClassIdx(index)))
    });
    let names = names
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| t.malformed(error))?;
    t.new_object_array(t.vm.known().string, &names, |name| {
        t.new_string(&pretty(name))
    })
    .map(Value::from)
}

fn open(t: &Thread, args: Args) -> JResult<Value> {
    let (loader, name) = (this(t, args)?, args.text(t, 1)?);
    let opened = if args.object(2).is_null() {
        // The file is read, not mapped, since the program that names it may go on to overwrite it.
        let read = |path: &Path| match path.is_dir() {
            true => Ok(input::open_folder(path)),
            false => std::fs::read(path).map(|bytes| input::open(&name, Arc::new(bytes))),
        };
        let opened = t.with_path(Path::new(&name), Use::Read, read)?;
        opened.unwrap_or_else(|error| {
            Err(dex_format::Error::new(format!(
                "cannot read {name}: {error}"
            )))
        })
    } else {
        let bytes = Arc::new(t.memory.elements::<u8>(args.object(2)).to_vec());
        t.blocking(|| input::open(&name, bytes))
    };
    let problem = opened.and_then(|input| loader.add_input(t.vm, input)).err();
    problem
        .map_or(Ok(Ref::NULL), |problem| t.new_string(&problem.to_string()))
        .map(Value::from)
}
