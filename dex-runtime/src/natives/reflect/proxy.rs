//! The classes behind `java.lang.reflect.Proxy`.

use dex_format::assembler::NamedMethod;
use dex_format::ir::{Insn, InvokeKind, Reg};
use dex_format::unit::flags;

use super::Args;
use crate::class::{loader, mirror};
use crate::generated::Synthetic;
use crate::generated::bodies;
use crate::generated::bodies::SyntheticBody;
use crate::natives::results::mirror;
use crate::object::strings;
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
        .map(|mirror| mirror::class_of(t, mirror).descriptor)
        .collect();
    let mut proxy = Synthetic::new(descriptor, flags::FINAL | visibility, PROXY, &interfaces);

    let constructor_flags = flags::PUBLIC | flags::CONSTRUCTOR;
    proxy.define_method("<init>", CONSTRUCTOR, constructor_flags, write_constructor);
    let strings = t.memory.elements::<Ref>(args.object(4)).to_vec();
    let (methods, _) = strings.as_chunks();
    for (index, &[name, signature]) in (0..).zip(methods) {
        let name = strings::text(t, name);
        let signature = strings::text(t, signature);
        let write = |code: &mut SyntheticBody| write_method(code, index);
        proxy.define_method(&name, &signature, flags::PUBLIC | flags::FINAL, write);
    }

    let data = t.root(args.object(5));
    let loader = loader::of(t, args.object(0))?;
    mirror(t, proxy.define(t, loader, &data)?)
}

fn write_constructor(code: &mut SyntheticBody) {
    let args = code.arguments.clone();
    code.construct(PROXY, CONSTRUCTOR, &args);
    code.emit(Insn::ReturnVoid);
}

fn write_method(code: &mut SyntheticBody, index: i32) {
    let packed = bodies::pack_arguments(code, 1);
    let data = bodies::load_data(code, Reg(1));
    let index = code.int(index, Reg(2));
    let args = [data, index, code.arguments[0], packed];
    let dispatch = NamedMethod::new(PROXY, "dispatch", DISPATCH);
    let result = code.call(InvokeKind::Static, dispatch, &args, Reg(0));
    bodies::leave_with_object(code, result);
}
