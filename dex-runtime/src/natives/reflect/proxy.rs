//! The classes behind `java.lang.reflect.Proxy`.

use dex_format::ir::{InvokeKind, Reg};
use dex_format::unit::flags;

use super::Args;
use crate::generated::{MethodWriter, Synthetic};
use crate::natives::results::mirror;
use crate::{JResult, Ref, Thread, Value};

const PROXY: &str = "Ljava/lang/reflect/Proxy;";
const CONSTRUCTOR: &str = "(Ljava/lang/reflect/InvocationHandler;)V";
const DISPATCH: &str =
    "(Ljava/lang/Object;ILjava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;";

/// The arguments are a loader, a name, whether the class is public, its interfaces, the names and
/// signatures of its methods in turn, and the data that `Proxy.dispatch` is to be given.
pub(super) fn define(t: &Thread, args: Args) -> JResult<Value> {
    let descriptor = format!("L{};", args.text(t, 1)?.replace('.', "/"));
    let visibility = if args.boolean(2) { flags::PUBLIC } else { 0 };
    let mirrors = t.memory.elements::<Ref>(args.object(3)).iter();
    let interfaces: Vec<_> = mirrors
        .map(|&mirror| t.class_of_mirror(mirror).descriptor)
        .collect();
    let mut proxy = Synthetic::new(descriptor, flags::FINAL | visibility, PROXY, &interfaces);

    let constructor_flags = flags::PUBLIC | flags::CONSTRUCTOR;
    proxy.add_method("<init>", CONSTRUCTOR, constructor_flags, write_constructor);
    let (methods, _) = t.memory.elements::<Ref>(args.object(4)).as_chunks();
    for (index, &[name, signature]) in (0..).zip(methods) {
        let name = t.string_text(name);
        let signature = t.string_text(signature);
        let write = |code: &mut MethodWriter| write_method(code, index);
        proxy.add_method(&name, &signature, flags::PUBLIC | flags::FINAL, write);
    }

    let data = t.root(args.object(5));
    let loader = t.loader_of(args.object(0))?;
    mirror(t, proxy.define(t, loader, &data)?)
}

fn write_constructor(code: &mut MethodWriter) {
    let inherited = (PROXY, "<init>", CONSTRUCTOR);
    let args = [code.argument(0), code.argument(1)];
    code.call(InvokeKind::Direct, inherited, &args, Reg(0));
    code.leave(Reg(0));
}

fn write_method(code: &mut MethodWriter, index: i32) {
    let packed = code.pack_arguments(1);
    let data = code.data(Reg(1));
    let index = code.constant(Reg(2), index);
    let args = [data, index, code.argument(0), packed];
    let dispatch = (PROXY, "dispatch", DISPATCH);
    let result = code.call(InvokeKind::Static, dispatch, &args, Reg(0));
    code.leave_with_object(result);
}
