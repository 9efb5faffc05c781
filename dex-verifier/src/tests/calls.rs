//! Calls, fields and constructors.

use super::*;

fn get_field(access: Access, object: u16, class: &'static str, descriptor: &'static str) -> Insn {
    Insn::InstanceGet {
        access,
        dst: Reg(0),
        object: Reg(object),
        field: FieldIdx(pooled([class, "x", descriptor])),
    }
}

fn put_field(src: u16, object: u16, class: &'static str, descriptor: &'static str) -> Insn {
    let field = FieldIdx(pooled([class, "x", descriptor]));
    Insn::InstancePut {
        access: Access::Object,
        src: Reg(src),
        object: Reg(object),
        field,
    }
}

#[test]
fn arguments_must_match_the_signature() {
    method("(IJ)V", [call("(IJ)V", &[4, 5, 6])]).accepted();
    method("(IJ)V", [call("(IJ)V", &[4, 5])]).rejected("too few");
    method("(IJ)V", [call("(I)V", &[])]).rejected("too few");
    method("(IJ)V", [call("(I)V", &[4, 4])]).rejected("too many");
    method("(IJ)V", [call("(J)V", &[5, 4])]).rejected("not a pair");
    method("(IJ)V", [call("(II)V", &[5, 6])]).rejected("int is needed");
}

#[test]
fn receivers_must_be_of_the_class_named() {
    let on = |signature, kind, class| method(signature, [invoke(kind, [class, "g", "()V"], &[4])]);
    on("(LD;)V", InvokeKind::Virtual, "LA;").accepted();
    on("([LB;)V", InvokeKind::Virtual, "[LA;").accepted();
    on("(LA;)V", InvokeKind::Interface, "LI;").accepted();
    on("(LB;)V", InvokeKind::Super, "LA;").accepted();
    on("(LA;)V", InvokeKind::Super, "LA;").rejected("B is needed");
    on("(LA;)V", InvokeKind::Virtual, "LB;").rejected("B is needed");
    on("(LC;)V", InvokeKind::Direct, "LB;").rejected("B is needed");
    on("(I)V", InvokeKind::Interface, "LI;").rejected("reference is needed");
    on("(I)V", InvokeKind::Virtual, "I").rejected("not a reference type");
    method(
        "()V",
        [invoke(InvokeKind::Virtual, ["LA;", "g", "()V"], &[])],
    )
    .rejected("no receiver");
}

#[test]
fn a_receiver_need_only_be_of_the_class_that_declares_the_member() {
    let call = || invoke(InvokeKind::Virtual, ["LB;", "inherited", "()V"], &[4]);
    let on = |signature| method(signature, [call()]);
    on("(LC;)V").accepted();
    on("(LE;)V").rejected("B is needed");
    on("([LC;)V").rejected("B is needed");
}

#[test]
fn a_result_is_taken_at_once_and_by_its_width() {
    let typing = method("()V", [call("()F", &[]), result(Width::Narrow, 0)]).accepted();
    assert_eq!(typing.result_kind(Pc(1)), Kind::Float);
    method("()V", [call("()J", &[]), result(Width::Narrow, 0)]).rejected("the result is long");
    method("()V", [call("()I", &[]), result(Width::Object, 0)]).rejected("the result is int");
    method("()V", [call("()V", &[]), result(Width::Narrow, 0)]).rejected("does not follow");
    method(
        "()V",
        [call("()I", &[]), Insn::Nop, result(Width::Narrow, 0)],
    )
    .rejected("does not follow");
    method(
        "()V",
        [
            call("()I", &[]),
            result(Width::Narrow, 0),
            result(Width::Narrow, 0),
        ],
    )
    .rejected("does not follow");
    method("()V", [call("()I", &[]), result(Width::Narrow, 0), goto(1)])
        .rejected("target of a branch");
    method("()V", [result(Width::Narrow, 0)]).rejected("begins the method");
}

#[test]
fn fields_need_their_variant_receiver_and_value() {
    assert_eq!(
        method("(LB;)V", [get_field(Access::Word, 4, "LA;", "F")]).kinds_at(1)[0],
        Kind::Float
    );
    method("(LB;)V", [get_field(Access::Word, 4, "LA;", "LA;")]).rejected("variant does not suit");
    method("(LB;)V", [get_field(Access::Byte, 4, "LA;", "Z")]).rejected("variant does not suit");
    method("(LA;)V", [get_field(Access::Word, 4, "LB;", "I")]).rejected("B is needed");
    method("(I)V", [get_field(Access::Word, 4, "LB;", "I")]).rejected("B is needed");
    method("(LB;)V", [put_field(4, 4, "LB;", "LA;")]).accepted();
    method("(LB;)V", [put_field(4, 4, "LB;", "LC;")]).rejected("C is needed");
    let put_static = |access| Insn::StaticPut {
        access,
        src: Reg(4),
        field: FieldIdx(pooled(["LA;", "x", "D"])),
    };
    method("(D)V", [put_static(Access::Wide)]).accepted();
    method("(J)V", [put_static(Access::Wide)]).rejected("double is needed");
    method("(F)V", [put_static(Access::Word)]).rejected("variant does not suit");
}

#[test]
fn a_new_object_is_usable_once_constructed() {
    let usage = || call("(LA;)V", &[1]);
    method(
        "()V",
        [
            new(0, "LA;"),
            copy(Width::Object, 1, 0),
            init(0, "LA;"),
            usage(),
        ],
    )
    .accepted();
    method(
        "()V",
        [new(0, "LA;"), new(1, "LA;"), init(0, "LA;"), usage()],
    )
    .rejected("uninitialised");
    method("()V", [new(0, "LA;"), init(0, "LA;"), init(0, "LA;")])
        .rejected("an uninitialised object is needed");
    method("()V", [constant(0, 0), init(0, "LA;")]).rejected("an uninitialised object is needed");
    method("()V", [new(0, "LA;"), cast(0, "LA;")]).rejected("uninitialised");
    method(
        "()V",
        [new(0, "LB;"), get_field(Access::Word, 0, "LB;", "I")],
    )
    .rejected("uninitialised");
    method("()V", [new(0, "[I")]).rejected("not a class");
}

#[test]
fn an_ancestors_constructor_will_do() {
    method(
        "()V",
        [new(0, "LD;"), init(0, OBJECT), call("(LD;)V", &[0])],
    )
    .accepted();
    method("()V", [new(0, "LD;"), init(0, "LC;")]).rejected("C is needed");
    method("()V", [new(0, STRING), init(0, OBJECT)]).rejected("its own constructors");
}

#[test]
fn an_object_from_an_earlier_turn_of_a_loop_is_not_initialised_with_the_next() {
    let body = [
        new(0, "LA;"),
        if_zero(4, 5),
        copy(Width::Object, 1, 0),
        goto(1),
        init(0, "LA;"),
        call("(LA;)V", &[1]),
    ];
    method("(I)V", [constant(1, 0)].into_iter().chain(body)).rejected("conflicting");
    method(
        "(I)V",
        [new(0, "LA;"), if_zero(4, 1), init(0, "LA;"), goto(0)],
    )
    .accepted();
}

#[test]
fn a_constructor_must_call_another_on_every_path() {
    let constructor = |insns: Vec<Insn>| method("(I)V", insns).instance("<init>");
    constructor(vec![put_field(0, 4, "LB;", "LA;")]).rejected("holds nothing");
    constructor(vec![
        constant(0, 0),
        put_field(0, 4, "LB;", "LA;"),
        init(4, "LA;"),
        call("(LB;)V", &[4]),
    ])
    .accepted();
    constructor(vec![constant(0, 0), put_field(0, 4, "LA;", "LA;")]).rejected("uninitialised");
    constructor(vec![put_field(4, 4, "LB;", "LA;")]).rejected("uninitialised");
    constructor(vec![init(4, "LC;")]).rejected("C is needed");
    constructor(vec![constant(4, 0)]).rejected("without calling");
    constructor(vec![if_zero(5, 2), init(4, "LA;")]).rejected("without calling");
    constructor(vec![init(4, "LA;"), Insn::ReturnVoid])
        .catching(0..1, &[(None, 2)])
        .rejected("without calling");
}

#[test]
fn initialisers_cannot_be_called_like_methods() {
    method(
        "()V",
        [invoke(InvokeKind::Static, ["LA;", "<clinit>", "()V"], &[])],
    )
    .rejected("cannot be called");
    method(
        "(LA;)V",
        [invoke(InvokeKind::Virtual, ["LA;", "<init>", "()V"], &[4])],
    )
    .rejected("cannot be called");
    method(
        "()V",
        [
            new(0, "LA;"),
            invoke(InvokeKind::Direct, ["LA;", "g", "()V"], &[0]),
        ],
    )
    .rejected("uninitialised");
}

#[test]
fn a_call_site_is_typed_by_its_prototype() {
    let custom = || Insn::InvokeCustom {
        site: CallSiteIdx(pooled(["(I)D", "", ""])),
        args: regs(&[4]),
    };
    method("(I)V", [custom(), result(Width::Wide, 0)]).accepted();
    method("(F)V", [custom()]).rejected("int is needed");
}
