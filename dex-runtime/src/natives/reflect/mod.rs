//! The natives behind reflection: members, annotations, proxies and class loaders.

mod archives;
mod generated;
mod loaders;
mod members;
mod metadata;
mod proxy;

use dex_format::descriptor::parameters;
pub(crate) use metadata::boxed;

use super::results::mirror;
use super::{Args, Methods, NativeTable};
use crate::class::{init, load, loader, mirror};
use crate::execution::throw;
use crate::object::arrays;
use crate::{ClassId, ClassRef, JResult, Ref, Thread, Value};

pub(super) const AREAS: &[NativeTable] = &[
    NATIVES,
    archives::NATIVES,
    generated::NATIVES,
    loaders::NATIVES,
    members::NATIVES,
    metadata::NATIVES,
];

const NATIVES: NativeTable = &[
    ("jdk/internal/reflect/Types", TYPES),
    ("jdk/internal/reflect/Raw", RAW),
    (
        "java/lang/invoke/MethodHandle|java/lang/invoke/VarHandle",
        &[("*", refuse_reflective_call)],
    ),
    ("java/lang/reflect/ProxyClass", &[("define", proxy::define)]),
];

const TYPES: Methods = &[
    ("resolve", |t, args| {
        let descriptor = args.text(t, 1)?;
        mirror(t, resolve(t, args, &descriptor)?)
    }),
    ("parameters", parameter_types),
    ("initialise", |t, args| {
        init::ensure_initialised(t, args.class(t, 0)?).map(Value::from)
    }),
    ("isInitialised", |t, args| {
        Ok(args.class(t, 0)?.is_initialised().into())
    }),
    ("flags", |t, args| {
        Ok(Value((args.class(t, 0)?.flags & mirror::MODIFIERS).into()))
    }),
];

const RAW: Methods = &[
    ("arrayLength", |t, args| {
        Ok(Value(t.memory.length(args.object(0)).into()))
    }),
    ("canStore", |t, args| {
        Ok(t.memory.can_store(args.object(0), args.object(1)).into())
    }),
    ("fieldAt", |t, args| {
        let class = t.memory.class_id(args.object(0));
        Ok(Value(t.memory.field_at(class, args.value(1).0).into()))
    }),
    ("isInstance", |t, args| {
        let class = t.memory.class(ClassId(args.int(1) as u32));
        Ok(t.memory.is_instance(args.object(0), class).into())
    }),
];

/// A signature-polymorphic method runs only through `invoke-polymorphic`.
fn refuse_reflective_call(t: &Thread, args: Args) -> JResult<Value> {
    let class = args.method.class().pretty_name();
    let name = args.method.name;
    let message = format!("{class}.{name} cannot be invoked reflectively.");
    Err(throw::new(
        t,
        "java/lang/UnsupportedOperationException",
        message,
    ))
}

fn parameter_types(t: &Thread, args: Args) -> JResult<Value> {
    let signature = args.text(t, 1)?;
    let descriptors: Vec<&str> = parameters(&signature).collect();
    let load = |descriptor| mirror::of(t, resolve(t, args, descriptor)?);
    let types = arrays::of_objects(t, t.vm.known().class, descriptors, load)?;
    Ok(types.into())
}

/// A class as the loader in the first argument sees it.
fn resolve(t: &Thread, args: Args, descriptor: &str) -> JResult<ClassRef> {
    load::class(t, loader::of(t, args.object(0))?, descriptor)
}

/// A field that the core declares in the object's class or above it.
fn field(t: &Thread, object: Ref, name: &str) -> Value {
    let field = t.memory.class_of(object).field_named(name);
    t.memory
        .get_field(object, field.expect("the core declares it"))
}
