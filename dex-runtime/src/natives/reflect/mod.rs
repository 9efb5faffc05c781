//! The natives behind reflection: members, annotations, proxies and class loaders.

mod loaders;
mod members;
mod metadata;

use dex_format::descriptor::parameters;
use dex_format::ir::{InvokeKind, Reg};
use dex_format::unit::flags;
pub(crate) use metadata::boxed;

use super::{Args, Table};
use crate::synthetic::Synthetic;
use crate::{ClassRef, JResult, Ref, Thread, Value};

pub(super) const AREAS: &[Table] = &[
    NATIVES,
    loaders::NATIVES,
    members::NATIVES,
    metadata::NATIVES,
];

/// The access flags that are modifiers: all of the low half but the JVM's `ACC_SUPER`.
const CLASS_MODIFIERS: u32 = 0xFFDF;
const PROXY: &str = "Ljava/lang/reflect/Proxy;";

const NATIVES: Table = &[
    (
        "jdk/internal/reflect/Types",
        &[
            ("resolve", |t, args| {
                t.mirror(resolve(t, args, &args.text(t, 1)?)?)
                    .map(Value::from)
            }),
            ("parameters", |t, args| {
                let signature = args.text(t, 1)?;
                let names: Vec<&str> = parameters(&signature).collect();
                t.new_object_array(t.vm.known().class, names, |name| {
                    t.mirror(resolve(t, args, name)?)
                })
                .map(Value::from)
            }),
            ("initialise", |t, args| {
                t.ensure_initialised(class(t, args, 0)?).map(Value::from)
            }),
            ("flags", |t, args| {
                Ok(Value((class(t, args, 0)?.flags & CLASS_MODIFIERS).into()))
            }),
        ],
    ),
    (
        "java/lang/invoke/Raw",
        &[("arrayLength", |t, args| {
            Ok(Value(t.memory.length(args.object(1)).into()))
        })],
    ),
    (
        "java/lang/invoke/MethodHandle|java/lang/invoke/VarHandle",
        &[("*", |t, args| {
            let message = format!(
                "{}.{} cannot be invoked reflectively.",
                args.method.class().pretty_name(),
                args.method.name
            );
            Err(t.throw("java/lang/UnsupportedOperationException", message))
        })],
    ),
    ("java/lang/reflect/ProxyClass", &[("define", define_proxy)]),
];

fn class(t: &Thread, args: Args, index: usize) -> JResult<ClassRef> {
    Ok(t.class_of_mirror(args.non_null(t, index)?))
}

/// A class as the loader in the first argument sees it.
fn resolve(t: &Thread, args: Args, descriptor: &str) -> JResult<ClassRef> {
    t.load_class(t.loader_of(args.object(0))?, descriptor)
}

/// A field that the core declares in the object's class or above it.
fn field(t: &Thread, object: Ref, name: &str) -> Value {
    t.memory.get_field(
        object,
        t.memory
            .class_of(object)
            .field_named(name)
            .expect("the core declares it"),
    )
}

fn define_proxy(t: &Thread, args: Args) -> JResult<Value> {
    let interfaces: Vec<_> = t
        .memory
        .elements::<Ref>(args.object(3))
        .iter()
        .map(|&mirror| t.class_of_mirror(mirror).descriptor)
        .collect();
    let methods: Vec<String> = t
        .memory
        .elements::<Ref>(args.object(4))
        .iter()
        .map(|&text| t.string_text(text))
        .collect();
    let descriptor = format!("L{};", args.text(t, 1)?.replace('.', "/"));
    let mut proxy = Synthetic::new(
        descriptor,
        flags::FINAL | if args.boolean(2) { flags::PUBLIC } else { 0 },
        PROXY,
        &interfaces,
    );
    let signature = "(Ljava/lang/reflect/InvocationHandler;)V";
    proxy.add_method(
        "<init>",
        signature,
        flags::PUBLIC | flags::CONSTRUCTOR,
        |code| {
            code.call(
                InvokeKind::Direct,
                (PROXY, "<init>", signature),
                &[code.arguments[0].0, code.arguments[1].0],
                Reg(0),
            );
            code.leave(Reg(0));
        },
    );
    let dispatch = (
        PROXY,
        "dispatch",
        "(Ljava/lang/Object;ILjava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;",
    );
    for (index, method) in (0..).zip(methods.chunks_exact(2)) {
        proxy.add_method(
            &method[0],
            &method[1],
            flags::PUBLIC | flags::FINAL,
            |code| {
                let packed = code.pack_arguments(1);
                let args = [
                    code.data(Reg(1)),
                    code.constant(Reg(2), index),
                    code.arguments[0].0,
                    packed,
                ];
                let result = code.call(InvokeKind::Static, dispatch, &args, Reg(0));
                code.leave_with_object(result);
            },
        );
    }
    let data = t.root(args.object(5));
    t.mirror(proxy.define(t, t.loader_of(args.object(0))?, &data)?)
        .map(Value::from)
}
