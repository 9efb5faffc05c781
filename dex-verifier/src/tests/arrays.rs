//! Making, reading and writing arrays.

use super::*;

fn get(access: Access) -> Insn {
    Insn::ArrayGet {
        access,
        dst: Reg(0),
        array: Reg(4),
        index: Reg(5),
    }
}

fn put(access: Access) -> Insn {
    Insn::ArrayPut {
        access,
        src: Reg(6),
        array: Reg(4),
        index: Reg(5),
    }
}

#[test]
fn the_variant_must_match_the_elements() {
    let table = [
        ("([ZII)V", Access::Boolean, Kind::Int),
        ("([BII)V", Access::Byte, Kind::Int),
        ("([CII)V", Access::Char, Kind::Int),
        ("([SII)V", Access::Short, Kind::Int),
        ("([III)V", Access::Word, Kind::Int),
        ("([FIF)V", Access::Word, Kind::Float),
        ("([JIJ)V", Access::Wide, Kind::Long),
        ("([DID)V", Access::Wide, Kind::Double),
        ("([[IILA;)V", Access::Object, Kind::Ref),
    ];
    for (signature, right, kind) in table {
        let typing = method(signature, [get(right), put(right)]).accepted();
        assert_eq!(typing.result_kind(Pc(0)), kind);
        for (_, wrong, _) in table.into_iter().filter(|&(_, access, _)| access != right) {
            method(signature, [get(wrong)]).rejected("variant does not suit");
            assert!(method(signature, [put(wrong)]).verify().is_err());
        }
    }
}

#[test]
fn class_files_use_byte_instructions_on_booleans() {
    let mut subject = method("([ZII)V", [get(Access::Byte), put(Access::Byte)]);
    subject.origin = Origin::ClassFile;
    subject.accepted();
}

#[test]
fn operands_must_be_an_array_an_int_and_an_element() {
    method("(Ljava/lang/Object;I)V", [get(Access::Word)]).rejected("an array is needed");
    method("(LMissing;I)V", [get(Access::Object)]).rejected("an array is needed");
    method("([IF)V", [get(Access::Word)]).rejected("int is needed");
    method("([IIF)V", [put(Access::Word)]).rejected("int is needed");
    method("([DIJ)V", [put(Access::Wide)]).rejected("double is needed");
    method("([LA;II)V", [put(Access::Object)]).rejected("reference is needed");
    method("([LA;II)V", [new(6, "LA;"), put(Access::Object)]).rejected("uninitialised");
    let length = || Insn::ArrayLength {
        dst: Reg(0),
        array: Reg(4),
    };
    method("([LMissing;)V", [length()]).accepted();
    method("(LA;)V", [length()]).rejected("an array is needed");
}

#[test]
fn a_null_array_suits_every_variant() {
    let after_null = |insns: [Insn; 2]| method("(IIF)V", [constant(4, 0)].into_iter().chain(insns));
    after_null([get(Access::Word), call("(IF)V", &[0, 0])]).accepted();
    after_null([get(Access::Wide), call("(JD)V", &[0, 1, 0, 1])]).accepted();
    after_null([get(Access::Object), call("(LA;)V", &[0])]).accepted();
    after_null([get(Access::Object), call("(I)V", &[0])]).rejected("holds null");
    after_null([put(Access::Word), put(Access::Byte)]).rejected("[0x4] v6 holds float");
}

#[test]
fn merged_arrays_keep_their_common_element() {
    let load = || {
        [
            constant(1, 0),
            Insn::ArrayGet {
                access: Access::Object,
                dst: Reg(0),
                array: Reg(0),
                index: Reg(1),
            },
        ]
    };
    let then = |signature| load().into_iter().chain([call(signature, &[0])]);
    merging("(I[LB;[LC;)V", Width::Object, then("(LA;)V")).accepted();
    merging("(I[LB;[LC;)V", Width::Object, then("(LB;)V")).rejected("holds B or C");
    merging("(I[[I[LC;)V", Width::Object, load()).accepted();
    merging("(I[I[F)V", Width::Object, load()).rejected("an array is needed");
    merging("(I[LA;LA;)V", Width::Object, load()).rejected("an array is needed");
}

#[test]
fn new_arrays_need_an_array_type() {
    let new_array = |signature, class| {
        method(
            signature,
            [Insn::NewArray {
                dst: Reg(0),
                length: Reg(4),
                ty: ty(class),
            }],
        )
    };
    new_array("(I)V", "[[LMissing;").accepted();
    new_array("(I)V", "LA;").rejected("not an array type");
    new_array("(F)V", "[I").rejected("int is needed");
    new_array("(I)V", ("[".repeat(256) + "I").leak()).rejected("255 dimensions");
}

#[test]
fn filled_arrays_take_elements_of_up_to_32_bits() {
    let fill = |signature, class| {
        method(
            signature,
            [
                Insn::FilledNewArray {
                    ty: ty(class),
                    args: regs(&[4, 4]),
                },
                result(Width::Object, 0),
            ],
        )
    };
    fill("(I)V", "[S").accepted();
    fill("(F)V", "[F").accepted();
    fill("(LB;)V", "[LA;").accepted();
    fill("(J)V", "[J").rejected("wider than 32 bits");
    fill("(I)V", "I").rejected("not an array type");
    fill("(LA;)V", "[I").rejected("int is needed");
    fill("(I)V", "[LA;").rejected("A is needed");
    fill("(LA;)V", "[LB;").rejected("B is needed");
}

#[test]
fn a_table_must_have_the_width_of_the_elements() {
    let fill = |width| Insn::FillArrayData {
        array: Reg(4),
        data: ArrayData {
            width,
            bytes: [0; 8].into(),
        }
        .into(),
    };
    for (signature, width) in [("([Z)V", 1), ("([C)V", 2), ("([F)V", 4), ("([D)V", 8)] {
        method(signature, [fill(width)]).accepted();
        let wrong_width = if width == 1 { 8 } else { width / 2 };
        method(signature, [fill(wrong_width)]).rejected("-byte elements");
    }
    method("(I)V", [constant(4, 0), fill(4)]).accepted();
    method("([LA;)V", [fill(4)]).rejected("an array of primitives");
    method("(I)V", [fill(4)]).rejected("an array is needed");
}
