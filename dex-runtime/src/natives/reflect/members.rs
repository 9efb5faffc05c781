//! The natives of `Slot` and `Members`: listing, checking and using fields and methods.

use dex_format::unit::{Origin, flags};
use smallvec::SmallVec;

use super::{Args, Table, class, field};
use crate::natives::caller::calling_class;
use crate::{Basic, ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, Value};

const SLOT: &str = "Ljdk/internal/reflect/Slot;";
/// The kinds of slot.
pub(super) const FIELD: i32 = 0;
const CONSTRUCTOR: i32 = 2;

pub(super) const NATIVES: Table = &[
    (
        "jdk/internal/reflect/Members",
        &[("table", table), ("list", list)],
    ),
    (
        "jdk/internal/reflect/Slot",
        &[
            ("of", |t, args| Ok(field(t, args.non_null(t, 0)?, "slot"))),
            ("wrap", |t, args| {
                let constructor = t.core_method(
                    class(t, args, 1)?.descriptor,
                    "<init>",
                    "(Ljdk/internal/reflect/Slot;)V",
                )?;
                t.construct(constructor, &[args.value(0)]).map(Value::from)
            }),
            ("describe", |t, args| {
                let is_field = field(t, args.object(0), "kind").int() == FIELD;
                t.new_string(&if is_field {
                    as_field(t, args).pretty_name()
                } else {
                    as_method(t, args).pretty_name()
                })
                .map(Value::from)
            }),
            ("caller", |t, _| {
                t.mirror(calling_class(t)?).map(Value::from)
            }),
            ("isInternal", |t, args| {
                Ok(class(t, args, 0)?.is_internal().into())
            }),
            ("canName", |t, args| {
                Ok(class(t, args, 0)?.can_access(class(t, args, 1)?).into())
            }),
            ("canUse", |t, args| {
                let modifiers = field(t, args.object(0), "modifiers").int() as u32;
                Ok(class(t, args, 1)?
                    .can_access_member(owner(t, args).0, modifiers)
                    .into())
            }),
            ("allocate", |t, args| {
                let class = class(t, args, 0)?;
                t.ensure_initialised(class)?;
                t.allocate_instance(class).map(Value::from)
            }),
            ("callForObject|callForBits", call),
            ("getObject|getBits", |t, args| {
                Ok(t.memory.get_field(holder(t, args), as_field(t, args)))
            }),
            ("set", |t, args| {
                let field = as_field(t, args);
                t.memory
                    .set_field(holder(t, args), field, unboxed(t, args.object(2), field.ty));
                Ok(Value::VOID)
            }),
            ("location", |t, args| {
                let field = as_field(t, args);
                Ok(Value(
                    u64::from(field.offset)
                        + if field.is_static() {
                            t.memory.base() as u64
                        } else {
                            0
                        },
                ))
            }),
        ],
    ),
];

/// The class and the position that the slot in the first argument names.
fn owner(t: &Thread, args: Args) -> (ClassRef, usize) {
    (
        t.class_of_mirror(field(t, args.object(0), "owner").object()),
        field(t, args.object(0), "index").int() as usize,
    )
}

fn as_field(t: &Thread, args: Args) -> FieldRef {
    let (class, index) = owner(t, args);
    &class.fields[index]
}

fn as_method(t: &Thread, args: Args) -> MethodRef {
    let (class, index) = owner(t, args);
    &class.methods[index]
}

fn holder(t: &Thread, args: Args) -> Ref {
    if as_field(t, args).is_static() {
        Ref::NULL
    } else {
        args.object(1)
    }
}

fn unboxed(t: &Thread, object: Ref, ty: Basic) -> Value {
    if ty == Basic::Object {
        object.into()
    } else {
        field(t, object, "value")
    }
}

fn call(t: &Thread, args: Args) -> JResult<Value> {
    let method = as_method(t, args);
    let receiver = (!method.is_static()).then(|| args.value(1));
    let types = &method.parameters()[usize::from(receiver.is_some())..];
    let given = t
        .memory
        .elements::<Ref>(args.object(2))
        .iter()
        .zip(types)
        .map(|(&object, &ty)| unboxed(t, object, ty));
    let values: SmallVec<[Value; 8]> = receiver.into_iter().chain(given).collect();
    if args.boolean(3) && receiver.is_some() {
        t.call_virtual(method, &values)
    } else {
        t.call(method, &values)
    }
}

fn table(t: &Thread, args: Args) -> JResult<Value> {
    let members =
        t.vm.known()
            .class
            .field_named("members")
            .expect("the core declares it");
    if t.memory
        .get_field(args.non_null(t, 0)?, members)
        .object()
        .is_null()
    {
        let table = t.allocate_array(t.load_class(t.vm.boot_loader(), members.descriptor)?, 4)?;
        t.memory.set_field(args.object(0), members, table.into());
    }
    Ok(t.memory.get_field(args.object(0), members))
}

fn list(t: &Thread, args: Args) -> JResult<Value> {
    let constructor = t.core_method(
        SLOT,
        "<init>",
        "(Ljava/lang/Class;IIILjava/lang/String;Ljava/lang/String;)V",
    )?;
    let (class, kind) = (class(t, args, 0)?, args.int(1));
    let members: Vec<(i32, u32, &str, &str)> = if kind == FIELD {
        let is_shown = |field: FieldRef| field.flags & crate::synthetic::IS_DATA == 0;
        let mut fields: Vec<_> = (0..)
            .zip(&class.fields)
            .filter(|(_, field)| is_shown(field))
            .collect();
        // DEX has the static fields first, and ART lists them last.
        if class
            .definition
            .is_some_and(|(pool, _)| pool.unit.origin() != Origin::ClassFile)
        {
            fields.sort_by_key(|(_, field)| field.is_static());
        }
        fields
            .into_iter()
            .map(|(index, field)| (index, field.flags, field.name, field.descriptor))
            .collect()
    } else {
        let methods = (0..).zip(&class.methods).filter(|(_, method)| {
            method.name != "<clinit>" && method.is_constructor() == (kind == CONSTRUCTOR)
        });
        methods
            .map(|(index, method)| (index, method.flags, method.name, method.signature))
            .collect()
    };
    let make = |(index, flags, name, descriptor): (i32, u32, &str, &str)| {
        let locks = if flags & flags::DECLARED_SYNCHRONIZED != 0 {
            flags::SYNCHRONIZED
        } else {
            0
        };
        let (name, descriptor) = (
            t.root(t.intern(t.new_string(name)?)),
            t.new_string(descriptor)?,
        );
        t.construct(
            constructor,
            &[
                args.value(0),
                kind.into(),
                index.into(),
                Value((flags & 0xFFFF | locks).into()),
                name.value(),
                descriptor.into(),
            ],
        )
    };
    t.new_object_array(constructor.class(), members, make)
        .map(Value::from)
}
