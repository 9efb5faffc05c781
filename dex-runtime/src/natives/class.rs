//! The natives of `Class` and `Array`: names, the hierarchy, and finding classes.

use std::ops::ControlFlow;

use dex_format::unit::{Annotated, Constant};

use super::{Args, Table};
use crate::{ClassRef, JResult, Ref, Thread, Value};

/// The access flags that are modifiers: all of the low half but the JVM's `ACC_SUPER`.
const MODIFIERS: u32 = 0xFFDF;

pub(super) const NATIVES: Table = &[
    (
        "java/lang/Class",
        &[
            ("forName", for_name),
            ("callerLoader", caller_loader),
            ("binaryName", |t, args| t.new_string(&this(t, args).binary_name()).map(Value::from)),
            ("getTypeName", |t, args| t.new_string(&this(t, args).pretty_name()).map(Value::from)),
            ("descriptorString", |t, args| t.new_string(this(t, args).descriptor).map(Value::from)),
            ("innerName", inner_name),
            ("arrayType", |t, args| t.mirror(t.array_class(this(t, args))?).map(Value::from)),
            ("isPrimitive", |t, args| Ok(this(t, args).is_primitive().into())),
            ("getModifiers", |t, args| Ok(((this(t, args).flags & MODIFIERS) as i32).into())),
            ("getSuperclass", |t, args| {
                let superclass = this(t, args).superclass.filter(|_| !this(t, args).is_interface());
                superclass.map_or(Ok(Ref::NULL), |class| t.mirror(class)).map(Value::from)
            }),
            ("getInterfaces", |t, args| {
                t.new_object_array(t.vm.known().class, &this(t, args).interfaces, |&class| t.mirror(class))
                    .map(Value::from)
            }),
            ("isInstance", |t, a| Ok((!a.object(1).is_null() && t.memory.is_instance(a.object(1), this(t, a))).into())),
            ("isAssignableFrom", |t, a| Ok(t.class_of_mirror(a.non_null(t, 1)?).is_subtype_of(this(t, a)).into())),
            ("enumValues", |t, args| {
                let class = this(t, args);
                let values = class.declared_method("values", &format!("()[{}", class.descriptor));
                values.filter(|method| method.is_static()).map_or(Ok(Ref::NULL.into()), |method| t.call(method, &[]))
            }),
        ],
    ),
    (
        "java/lang/reflect/Array",
        &[
            ("newInstance", |t, args| {
                let class = t.array_class(t.class_of_mirror(args.non_null(t, 0)?))?;
                t.allocate_array(class, args.int(1)).map(Value::from)
            }),
            ("getLength", |t, args| match args.non_null(t, 0)? {
                array if t.memory.class_of(array).is_array() => Ok((t.memory.length(array) as i32).into()),
                _ => Err(t.throw("java/lang/IllegalArgumentException", "Argument is not an array")),
            }),
        ],
    ),
];

fn this(t: &Thread, args: Args) -> ClassRef {
    t.class_of_mirror(args.object(0))
}

fn for_name(t: &Thread, args: Args) -> JResult<Value> {
    let name = args.text(t, 0)?;
    let descriptor = if name.starts_with('[') { name.clone() } else { format!("L{name};") }.replace('.', "/");
    let found = if name.contains('/') { None } else { t.find_class(t.loader_of(args.object(2))?, &descriptor)? };
    let class = found.ok_or_else(|| t.throw("java/lang/ClassNotFoundException", &name))?;
    if args.boolean(1) {
        t.ensure_initialised(class)?;
    }
    t.mirror(class).map(Value::from)
}

fn caller_loader(t: &Thread, _: Args) -> JResult<Value> {
    let mut loader = Ref::NULL;
    t.walk_stack(|at| {
        loader = at.method.class().loader.object(t.memory);
        if at.method.class() == t.vm.known().class { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    Ok(loader.into())
}

fn inner_name(t: &Thread, args: Args) -> JResult<Value> {
    let Some((pool, index)) = this(t, args).definition else { return Ok(Ref::NULL.into()) };
    let annotations = pool.unit.annotations(index, Annotated::Class).map_err(|error| t.malformed(error))?;
    let inner = annotations.iter().find(|(_, annotation)| annotation.descriptor == "Ldalvik/annotation/InnerClass;");
    let units = match inner.and_then(|(_, inner)| inner.elements.iter().find(|(key, _)| *key == "name")) {
        Some((_, Constant::String(name))) => pool.unit.string(*name).map_err(|error| t.malformed(error))?,
        Some(_) => Vec::new(),
        None => return Ok(Ref::NULL.into()),
    };
    t.new_string_utf16(&units).map(Value::from)
}
