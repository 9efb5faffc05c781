//! The classes through which the code of a method handle is called with no boxes.
//!
//! There is an abstract one for each list of *letters*: one for the type of each parameter and then
//! one for the result, with `L` for every reference. The code of each handle extends one of those.

use dex_format::Primitive;
use dex_format::assembler::{NamedMethod, SizedReg, temporary};
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind, Reg};
use dex_format::unit::flags;

use crate::class::Role;
use crate::generated::bodies::{self, SyntheticBody, descriptor_of_letter, letter_of};
use crate::generated::{OBJECT, Synthetic};
use crate::{Basic, ClassRef, JResult, Ref, Thread};

const INVOKER: &str = "Ljava/lang/invoke/Invoker;";
const RUN: &str = "([Ljava/lang/Object;)Ljava/lang/Object;";
/// With the invoker itself, that is as many as a method may have.
pub(super) const MAX_PARAMETERS: usize = 254;

/// The letters of a signature.
pub(super) fn letters(signature: &str) -> String {
    let types = parameters(signature).chain([return_type(signature)]);
    types.map(letter_of).collect()
}

fn class_name(letters: &str) -> String {
    format!("Ljava/lang/invoke/Invoker${letters};")
}

/// The signature of `call`.
fn signature(letters: &str) -> String {
    let mut types: Vec<&str> = letters.chars().map(descriptor_of_letter).collect();
    let result = types.pop().expect("there is a letter for the result");
    format!("({}){result}", types.concat())
}

/// Calls the invoker that is the first of `args`, and returns its result as the method's own.
pub(super) fn call_and_leave(code: &mut SyntheticBody, letters: &str, args: &[SizedReg]) {
    let class = class_name(letters);
    let signature = signature(letters);
    code.cast(args[0].reg, OBJECT, &class);
    let call = NamedMethod::new(&class, "call", &signature);
    let result = code.call(InvokeKind::Virtual, call, args, Reg(0));
    if letters.ends_with('L') {
        bodies::leave_with_object(code, result);
    } else {
        bodies::leave(code, result);
    }
}

/// The abstract class for some letters, which is defined on first use.
pub(crate) fn class_for(thread: &Thread, letters: &str) -> JResult<ClassRef> {
    let boot = thread.vm.boot_loader();
    let name = class_name(letters);
    if let Some(class) = boot.loaded(&name) {
        return Ok(class);
    }
    let class_flags = flags::PUBLIC | flags::ABSTRACT | flags::SYNTHETIC;
    let mut unit = Synthetic::new(name.clone(), class_flags, INVOKER, &[]);
    let signature = signature(letters);
    unit.declare_abstract("call", &signature);
    let mut code = SyntheticBody::new(&mut unit, RUN, false, letters.len());
    write_run(
        &mut code,
        NamedMethod::new(&name, "call", &signature),
        &signature,
    );
    let code = code.finish();
    unit.add_code("run", RUN, 0, code);
    unit.define_as(Role::Adapter, thread, boot, &thread.root(Ref::NULL))
}

/// Opens the boxes in the array, calls the typed method, and boxes its result.
fn write_run(code: &mut SyntheticBody, call: NamedMethod, signature: &str) {
    let array = code.arguments[1].reg;
    let mut args = vec![code.arguments[0]];
    for (position, ty) in (0..).zip(parameters(signature)) {
        let dst = temporary(args.len());
        let index = code.int(position, Reg(0)).reg;
        code.emit(Insn::ArrayGet {
            access: Access::Object,
            dst,
            array,
            index,
        });
        let class = Primitive::of(ty).map_or(OBJECT, |primitive| primitive.box_class);
        code.cast(dst, OBJECT, class);
        args.push(code.convert(SizedReg::object(dst), class, ty, dst));
    }
    let result = code.call(InvokeKind::Virtual, call, &args, Reg(0));
    let returned = return_type(signature);
    let boxed = match Basic::of(returned) {
        Basic::Void => SizedReg::object(code.int(0, Reg(0)).reg),
        _ => code.convert(result, returned, OBJECT, Reg(0)),
    };
    code.leave(boxed);
}
