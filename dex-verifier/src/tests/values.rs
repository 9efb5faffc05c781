//! Registers, constants, pairs and primitives.

use super::*;

#[test]
fn registers_must_be_in_range_even_where_unreachable() {
    method("()V", [constant(3, 1), wide(2)]).accepted();
    method("()V", [Insn::Nop, constant(4, 1)]).rejected("[0x2] register v4 is out of range");
    method("()V", [wide(3)]).rejected("v4 is out of range");
    method("()V", [Insn::ReturnVoid, add(Num::Long, 0, 0, 3)]).rejected("v4 is out of range");
    method("()V", [call("(I)V", &[9])]).rejected("v9 is out of range");
    method("()V", [wide(u16::MAX)]).rejected("v65536 is out of range");
}

#[test]
fn pool_indices_must_be_in_range() {
    let dst = Reg(0);
    let far = u32::MAX;
    for (insn, what) in [
        (
            Insn::ConstString {
                dst,
                string: StringIdx(1),
            },
            "string",
        ),
        (
            Insn::ConstClass {
                dst,
                ty: TypeIdx(far),
            },
            "type",
        ),
        (
            Insn::FilledNewArray {
                ty: TypeIdx(far),
                args: regs(&[]),
            },
            "type",
        ),
        (
            Insn::ConstMethodHandle {
                dst,
                handle: MethodHandleIdx(1),
            },
            "method handle",
        ),
        (
            Insn::ConstMethodType {
                dst,
                proto: ProtoIdx(far),
            },
            "prototype",
        ),
        (
            Insn::StaticGet {
                access: Access::Word,
                dst,
                field: FieldIdx(far),
            },
            "field",
        ),
        (
            Insn::Invoke {
                kind: InvokeKind::Static,
                method: MethodIdx(far),
                args: regs(&[]),
            },
            "method",
        ),
        (
            Insn::InvokeCustom {
                site: CallSiteIdx(far),
                args: regs(&[]),
            },
            "call site",
        ),
    ] {
        method("()V", [Insn::ReturnVoid, insn]).rejected(&format!("{what} index"));
    }
}

#[test]
fn the_argument_registers_must_match_the_signature() {
    let mut subject = method("(IJ)V", []);
    assert_eq!(
        subject.kinds_at(0)[3..],
        [Kind::Undefined, Kind::Int, Kind::Long, Kind::Undefined]
    );
    for (ins, reason) in [
        (2, "needs 3 argument registers"),
        (4, "needs 3"),
        (8, "has only 7"),
    ] {
        subject.code.ins = ins;
        subject.rejected(reason);
    }
}

#[test]
fn constants_have_no_type_until_used() {
    method("()V", [constant(0, 0), call("(IFLA;[I)V", &[0, 0, 0, 0])]).accepted();
    method("()V", [constant(0, 7), call("(IFZ)V", &[0, 0, 0])]).accepted();
    method("()V", [wide(0), call("(JD)V", &[0, 1, 0, 1])]).accepted();
    method("()V", [constant(0, 7), call("(LA;)V", &[0])])
        .rejected("v0 holds a constant, but A is needed");
    method(
        "()V",
        [constant(0, 0), constant(1, 0), call("(J)V", &[0, 1])],
    )
    .rejected("long is needed");
}

#[test]
fn typed_values_keep_their_type() {
    method("(I)V", [add(Num::Float, 0, 4, 4)]).rejected("holds int, but float");
    method("(D)V", [add(Num::Long, 0, 4, 4)]).rejected("holds double, but long");
    method("(LA;)V", [add(Num::Int, 0, 4, 4)]).rejected("holds A, but int");
    method("()V", [add(Num::Int, 0, 1, 1)]).rejected("holds nothing");
    let shift = |b| Insn::Binary {
        op: BinOp::Shl,
        ty: Num::Long,
        dst: Reg(0),
        a: Reg(4),
        b: Reg(b),
    };
    method("(JI)V", [shift(6)]).accepted();
    method("(JI)V", [shift(4)]).rejected("int is needed");
    let convert = || Insn::Unary {
        op: UnOp::Convert(Num::Float, Num::Double),
        dst: Reg(0),
        src: Reg(4),
    };
    assert_eq!(method("(F)V", [convert()]).kinds_at(1)[0], Kind::Double);
    method("(I)V", [convert()]).rejected("float is needed");
    let compare = || Insn::Cmp {
        op: CmpOp::DoubleG,
        dst: Reg(0),
        a: Reg(4),
        b: Reg(6),
    };
    assert_eq!(method("(DD)V", [compare()]).kinds_at(1)[0], Kind::Int);
    method("(DJ)V", [compare()]).rejected("double is needed");
}

#[test]
fn writing_half_of_a_pair_destroys_it() {
    for clobber in [constant(1, 1), string(2), wide(0), wide(2)] {
        method("()V", [wide(1), clobber, add(Num::Long, 0, 1, 1)]).rejected("long is needed");
    }
    method(
        "()V",
        [
            wide(1),
            constant(0, 1),
            constant(3, 1),
            add(Num::Long, 0, 1, 1),
        ],
    )
    .accepted();
    method(
        "()V",
        [wide(0), copy(Width::Wide, 1, 0), add(Num::Long, 1, 1, 1)],
    )
    .accepted();
    method("()V", [wide(0), copy(Width::Narrow, 2, 1)]).rejected("high half");
    method("()V", [wide(0), copy(Width::Narrow, 2, 0)]).rejected("wide constant");
}

#[test]
fn a_move_must_have_the_width_of_its_value() {
    method("(I)V", [copy(Width::Object, 0, 4)]).rejected("a reference is needed");
    method("(LA;)V", [copy(Width::Narrow, 0, 4)]).rejected("a 32-bit primitive is needed");
    method("(II)V", [copy(Width::Wide, 0, 4)]).rejected("a pair is needed");
    method("()V", [copy(Width::Narrow, 0, 1)]).rejected("holds nothing");
}

#[test]
fn a_conflict_may_be_copied_but_not_used() {
    let copied = merging("(IIF)V", Width::Narrow, [copy(Width::Object, 1, 0)]);
    assert_eq!(copied.kinds_at(4)[..2], [Kind::Undefined; 2]);
    merging(
        "(IIF)V",
        Width::Narrow,
        [copy(Width::Narrow, 1, 0), call("(I)V", &[1])],
    )
    .rejected("conflicting");
}

#[test]
fn constants_merge_into_what_they_meet() {
    let merged = |first, second| method("(IFD)V", [first, if_zero(4, 3), second]).kinds_at(3)[0];
    assert_eq!(merged(constant(0, 0), constant(0, 1)), Kind::Const);
    assert_eq!(merged(constant(0, 0), string(0)), Kind::Ref);
    assert_eq!(merged(constant(0, 1), string(0)), Kind::Undefined);
    assert_eq!(
        merged(constant(0, 1), copy(Width::Narrow, 0, 5)),
        Kind::Float
    );
    assert_eq!(merged(constant(0, 0), copy(Width::Narrow, 0, 4)), Kind::Int);
    assert_eq!(merged(wide(0), copy(Width::Wide, 0, 6)), Kind::Double);
    assert_eq!(merged(wide(0), constant(0, 0)), Kind::Undefined);
    assert_eq!(merged(wide(0), constant(1, 0)), Kind::Undefined);
    assert_eq!(merged(constant(0, 0), new(0, "LA;")), Kind::Undefined);
}

#[test]
fn returns_must_suit_the_signature() {
    let returning = |signature, width| method(signature, [Insn::Return { width, src: Reg(4) }]);
    returning("(I)Z", Width::Narrow).accepted();
    returning("(D)D", Width::Wide).accepted();
    returning("(LB;)LA;", Width::Object).accepted();
    returning("(I)F", Width::Narrow).rejected("float is needed");
    returning("(LA;)LB;", Width::Object).rejected("B is needed");
    returning("(I)V", Width::Narrow).rejected("does not suit");
    returning("(LA;)LA;", Width::Narrow).rejected("does not suit");
    method("()I", []).rejected("does not suit");
}
