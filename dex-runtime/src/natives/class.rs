//! The natives of `Class` and `Array`: names, the hierarchy, and finding classes.

use dex_format::descriptor::is_well_formed;
use dex_format::unit::{Annotated, Constant};

use super::results::{NULL, mirror, mirrors, string};
use super::{Args, Methods, NativeTable};
use crate::class::{LoaderRef, init, load, loader, mirror};
use crate::execution::{call, throw};
use crate::object::{arrays, strings};
use crate::{ClassRef, JResult, Thread, Thrown, Value};

const NOT_FOUND: &str = "java/lang/ClassNotFoundException";

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/Class", CLASS),
    ("java/lang/reflect/Array", ARRAY),
];

const CLASS: Methods = &[
    ("forName", for_name),
    ("binaryName", |t, args| {
        string(t, &this(t, args).binary_name())
    }),
    ("getTypeName", |t, args| {
        string(t, &this(t, args).pretty_name())
    }),
    ("descriptor", |t, args| string(t, this(t, args).descriptor)),
    ("innerName", inner_name),
    ("arrayType", |t, args| {
        mirror(t, arrays::class_for(t, this(t, args))?)
    }),
    ("getInterfaces", |t, args| {
        mirrors(t, &this(t, args).interfaces)
    }),
    ("isInstance", |t, args| {
        let is_instance = t.memory.is_instance(args.object(1), this(t, args));
        Ok(is_instance.into())
    }),
    ("isAssignableFrom", |t, args| {
        let other = args.class(t, 1)?;
        Ok(other.is_subtype_of(this(t, args)).into())
    }),
    ("enumValues", enum_values),
];

const ARRAY: Methods = &[("newInstance", new_array)];

fn this(t: &Thread, args: Args) -> ClassRef {
    mirror::class_of(t, args.object(0))
}

fn enum_values(t: &Thread, args: Args) -> JResult<Value> {
    let class = this(t, args);
    let signature = format!("()[{}", class.descriptor);
    match class.declared_method("values", &signature) {
        Some(values) if values.is_static() => call::method(t, values, &[]),
        _ => Ok(NULL),
    }
}

fn new_array(t: &Thread, args: Args) -> JResult<Value> {
    arrays::of_component(t, args.class(t, 0)?, args.int(1)).map(Value::from)
}

fn for_name(t: &Thread, args: Args) -> JResult<Value> {
    let name = args.text(t, 0)?;
    let slashed = name.replace('.', "/");
    let descriptor = if name.starts_with('[') {
        slashed
    } else {
        format!("L{slashed};")
    };
    if !is_well_formed(&descriptor) || name.contains('/') {
        return Err(throw::new(t, NOT_FOUND, format!("Invalid name: {name}")));
    }
    if t.vm.target_sdk.hides(t, &name) {
        return Err(throw::new(t, NOT_FOUND, name));
    }
    let loader = loader::of(t, args.object(2))?;
    let class = match load::find(t, loader, &descriptor) {
        Ok(Some(class)) => class,
        Ok(None) => return Err(throw::new(t, NOT_FOUND, name)),
        Err(Thrown) => return Err(restate_failure(t, loader, &name)),
    };
    if args.boolean(1) {
        init::ensure_initialised(t, class)?;
    }
    mirror(t, class)
}

/// Turns the pending exception, which is what an instruction would throw, into `Class.forName`'s.
fn restate_failure(t: &Thread, loader: LoaderRef, name: &str) -> Thrown {
    if !t.is_throwing("Ljava/lang/NoClassDefFoundError;") {
        return Thrown;
    }
    // Android's loaders take a class whose supertype is missing to be missing itself.
    if loader.is_plain() {
        return throw::caused(t, NOT_FOUND, name);
    }
    // What a loader written in Java threw has been wrapped, and is wanted as it was.
    let wrapper = t.take_exception();
    let cause = t.memory.get_field(wrapper, t.vm.known().throwable_cause);
    t.throw_object(cause.object());
    if !t.is_throwing("Ljava/lang/ClassNotFoundException;") {
        t.throw_object(wrapper);
    }
    Thrown
}

/// The simple name of a nested class, which is empty if it is anonymous; null for any other class.
fn inner_name(t: &Thread, args: Args) -> JResult<Value> {
    let Some((pool, index)) = this(t, args).definition else {
        return Ok(NULL);
    };
    let malformed = |error| throw::malformed(t, error);
    let annotations = pool
        .unit
        .annotations(index, Annotated::Class)
        .map_err(malformed)?;
    let mut annotations = annotations.iter().map(|(_, annotation)| annotation);
    let inner = annotations.find(|found| found.descriptor == "Ldalvik/annotation/InnerClass;");
    let Some(inner) = inner else { return Ok(NULL) };
    let units = match inner.elements.iter().find(|(key, _)| *key == "name") {
        Some((_, Constant::String(name))) => pool.unit.string(*name).map_err(malformed)?,
        Some(_) => Vec::new(),
        None => return Ok(NULL),
    };
    strings::from_utf16(t, &units).map(Value::from)
}
