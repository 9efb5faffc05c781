//! The natives of `Class` and `Array`: names, the hierarchy, and finding classes.

use dex_format::unit::{Annotated, Constant};

use super::{Args, Table};
use crate::{ClassRef, JResult, Ref, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "java/lang/Class",
        &[
            ("forName", for_name),
            ("binaryName", |t, args| {
                t.new_string(&this(t, args).binary_name()).map(Value::from)
            }),
            ("getTypeName", |t, args| {
                t.new_string(&this(t, args).pretty_name()).map(Value::from)
            }),
            ("descriptor", |t, args| {
                t.new_string(this(t, args).descriptor).map(Value::from)
            }),
            ("innerName", inner_name),
            ("arrayType", |t, args| {
                t.mirror(array_of(t, this(t, args))?).map(Value::from)
            }),
            ("getSuperclass", |t, args| {
                let superclass = this(t, args)
                    .superclass
                    .filter(|_| !this(t, args).is_interface());
                superclass
                    .map_or(Ok(Ref::NULL), |class| t.mirror(class))
                    .map(Value::from)
            }),
            ("getInterfaces", |t, args| {
                t.new_object_array(t.vm.known().class, &this(t, args).interfaces, |&class| {
                    t.mirror(class)
                })
                .map(Value::from)
            }),
            ("isInstance", |t, a| {
                Ok(
                    (!a.object(1).is_null() && t.memory.is_instance(a.object(1), this(t, a)))
                        .into(),
                )
            }),
            ("isAssignableFrom", |t, a| {
                Ok(t.class_of_mirror(a.non_null(t, 1)?)
                    .is_subtype_of(this(t, a))
                    .into())
            }),
            ("enumValues", |t, args| {
                let class = this(t, args);
                let values = class.declared_method("values", &format!("()[{}", class.descriptor));
                values
                    .filter(|method| method.is_static())
                    .map_or(Ok(Ref::NULL.into()), |method| t.call(method, &[]))
            }),
        ],
    ),
    (
        "java/lang/reflect/Array",
        &[
            ("newInstance", |t, args| {
                t.allocate_array(
                    array_of(t, t.class_of_mirror(args.non_null(t, 0)?))?,
                    args.int(1),
                )
                .map(Value::from)
            }),
            ("getLength", |t, args| match args.non_null(t, 0)? {
                array if t.memory.class_of(array).is_array() => {
                    Ok((t.memory.length(array) as i32).into())
                }
                _ => Err(t.throw(
                    "java/lang/IllegalArgumentException",
                    "Argument is not an array",
                )),
            }),
        ],
    ),
];

fn this(t: &Thread, args: Args) -> ClassRef {
    t.class_of_mirror(args.object(0))
}

fn array_of(t: &Thread, component: ClassRef) -> JResult<ClassRef> {
    if component.descriptor == "V" || component.descriptor.as_bytes().get(254) == Some(&b'[') {
        return Err(t.throw(
            "java/lang/IllegalArgumentException",
            format!("there is no array of {}", component.pretty_name()),
        ));
    }
    t.array_class(component)
}

fn for_name(t: &Thread, args: Args) -> JResult<Value> {
    let name = args.text(t, 0)?;
    let descriptor = if name.starts_with('[') {
        name.clone()
    } else {
        format!("L{name};")
    }
    .replace('.', "/");
    if !dex_format::descriptor::is_well_formed(&descriptor) || name.contains('/') {
        return Err(t.throw(
            "java/lang/ClassNotFoundException",
            format!("Invalid name: {name}"),
        ));
    }
    if t.vm.target_sdk.hides(&name) {
        return Err(t.throw("java/lang/ClassNotFoundException", name));
    }
    let loader = t.loader_of(args.object(2))?;
    let found = t.find_class(loader, &descriptor);
    // Android's loaders take a class whose supertype is missing to be missing itself.
    if found.is_err() && loader.is_plain() && t.is_throwing("Ljava/lang/NoClassDefFoundError;") {
        return Err(t.throw_caused("java/lang/ClassNotFoundException", &name));
    }
    // What a loader written in Java threw has been wrapped for an instruction, and is wanted as it
    // was.
    if found.is_err() && t.is_throwing("Ljava/lang/NoClassDefFoundError;") {
        let wrapper = t.root(t.take_exception());
        t.throw_object(
            t.memory
                .get_field(wrapper.get(), t.vm.known().throwable_cause)
                .object(),
        );
        if !t.is_throwing("Ljava/lang/ClassNotFoundException;") {
            t.throw_object(wrapper.get());
        }
    }
    let found = found?;
    let class = found.ok_or_else(|| t.throw("java/lang/ClassNotFoundException", &name))?;
    if args.boolean(1) {
        t.ensure_initialised(class)?;
    }
    t.mirror(class).map(Value::from)
}

fn inner_name(t: &Thread, args: Args) -> JResult<Value> {
    let Some((pool, index)) = this(t, args).definition else {
        return Ok(Ref::NULL.into());
    };
    let annotations = pool
        .unit
        .annotations(index, Annotated::Class)
        .map_err(|error| t.malformed(error))?;
    let inner = annotations
        .iter()
        .find(|(_, annotation)| annotation.descriptor == "Ldalvik/annotation/InnerClass;");
    let units =
        match inner.and_then(|(_, inner)| inner.elements.iter().find(|(key, _)| *key == "name")) {
            Some((_, Constant::String(name))) => pool
                .unit
                .string(*name)
                .map_err(|error| t.malformed(error))?,
            Some(_) => Vec::new(),
            None => return Ok(Ref::NULL.into()),
        };
    t.new_string_utf16(&units).map(Value::from)
}
