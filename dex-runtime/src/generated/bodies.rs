//! What proxies and adapters share in writing their methods: each hands its arguments to the core
//! as objects, and is given an object back.

use dex_format::Primitive;
use dex_format::assembler::{BodyAssembler, SizedReg};
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, Reg};
use dex_format::unit::FieldIdx;

use super::{OBJECT, Synthetic};

/// The body of a method of a [`Synthetic`] class. Registers 0 to 7 are free for it to use.
pub(crate) type SyntheticBody<'a> = BodyAssembler<'a, Synthetic>;

/// The letter of a type: its descriptor, or `L` for any reference.
pub(crate) fn letter_of(descriptor: &str) -> char {
    match descriptor.as_bytes() {
        &[letter] => letter.into(),
        _ => 'L',
    }
}

/// The opposite, with `Object` for any reference.
pub(crate) fn descriptor_of_letter(letter: char) -> &'static str {
    const PRIMITIVES: &str = "VZBCSIJFD";
    PRIMITIVES
        .find(letter)
        .map_or(OBJECT, |at| &PRIMITIVES[at..=at])
}

/// Reads the class's field.
pub(crate) fn load_data(code: &mut SyntheticBody, dst: Reg) -> SizedReg {
    code.emit(Insn::StaticGet {
        access: Access::Object,
        dst,
        field: FieldIdx(0),
    });
    SizedReg::object(dst)
}

/// Boxes the arguments from `first` on into a new `Object[]` in register 0. It uses registers 1 and
/// 2 too. The receiver, if there is one, must come before `first`.
pub(crate) fn pack_arguments(code: &mut SyntheticBody, first: usize) -> SizedReg {
    let values = code.arguments[first..].to_vec();
    let declared: Vec<&str> = parameters(code.signature).collect();
    let types = &declared[declared.len() - values.len()..];
    let array = code.new_object_array(values.len(), Reg(0), Reg(1));
    for (index, (value, ty)) in (0..).zip(values.into_iter().zip(types)) {
        let object = code.convert(value, ty, OBJECT, Reg(2));
        code.put_element(array.reg, index, object.reg, Reg(1));
    }
    array
}

/// Returns a value that has the method's own type, or nothing if that is `void`.
pub(crate) fn leave(code: &mut SyntheticBody, value: SizedReg) {
    match return_type(code.signature) {
        "V" => code.emit(Insn::ReturnVoid),
        _ => code.leave(value),
    }
}

/// Returns an object, cast or unboxed to the method's own type. Only a primitive's own box will do
/// for it.
pub(crate) fn leave_with_object(code: &mut SyntheticBody, object: SizedReg) {
    let returned = return_type(code.signature);
    if returned == "V" {
        return code.emit(Insn::ReturnVoid);
    }
    let class = Primitive::of(returned).map_or(returned, |primitive| primitive.box_class);
    code.cast(object.reg, OBJECT, class);
    let value = code.convert(object, class, returned, Reg(0));
    code.leave(value);
}
