//! The classes behind `java.lang.reflect.Proxy`.

use dex_format::Primitive;
use dex_format::assembler::{GrowingPool, NamedMethod};
use dex_format::descriptor::return_type;
use dex_format::ir::{Cond, Insn, InvokeKind, Reg};
use dex_format::unit::flags;

use super::Args;
use crate::class::{loader, mirror};
use crate::generated::bodies;
use crate::generated::bodies::SyntheticBody;
use crate::generated::{OBJECT, Synthetic};
use crate::natives::results::mirror;
use crate::object::strings;
use crate::{JResult, Ref, Thread, Value};

const PROXY: &str = "Ljava/lang/reflect/Proxy;";
const CONSTRUCTOR: &str = "(Ljava/lang/reflect/InvocationHandler;)V";
const HANDLER: &str = "Ljava/lang/reflect/InvocationHandler;";
const CONVERT: &str = "(Ljava/lang/Object;ILjava/lang/Object;)Ljava/lang/Object;";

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
    let this = code.arguments[0];
    let packed = match code.arguments.len() {
        1 => code.int(0, Reg(0)),
        _ => bodies::pack_arguments(code, 1),
    };
    let data = bodies::load_data(code, Reg(1));
    let index = code.int(index, Reg(2));
    let proxy_class = code.pool.add_type(PROXY);
    let field = code.pool.add_field(proxy_class, "h", HANDLER);
    let handler = code.get(this.reg, field, HANDLER, Reg(3));
    // The cast cannot fail. It gives this method a profile of its own handlers, where `dispatch`
    // sees those of all proxies.
    code.cast(handler.reg, OBJECT, HANDLER);
    let signature = format!("({OBJECT}I{OBJECT}{HANDLER}[{OBJECT}){OBJECT}");
    let dispatch = NamedMethod::new(PROXY, "dispatch", &signature);
    let args = [data, index, this, handler, packed];
    let result = code.call(InvokeKind::Static, dispatch, &args, Reg(0));

    let returned = return_type(code.signature);
    if returned != "V" && returned != OBJECT {
        let box_class = Primitive::of(returned).map(|primitive| primitive.box_class);
        let mut fitting = Vec::new();
        if box_class.is_none() {
            fitting.push(code.branch_zero(Cond::Eq, result.reg));
        }
        code.instance_of(result.reg, box_class.unwrap_or(returned), Reg(3));
        fitting.push(code.branch_zero(Cond::Ne, Reg(3)));
        let convert = NamedMethod::new(PROXY, "convert", CONVERT);
        code.call(
            InvokeKind::Static,
            convert,
            &[data, index, result],
            result.reg,
        );
        for branch in fitting {
            code.bind(branch);
        }
    }
    bodies::leave_with_object(code, result);
}
