//! Branches, loops, handlers and the limit on work.

use super::*;

fn exception() -> Insn {
    Insn::MoveException { dst: Reg(1) }
}

#[test]
fn branches_compare_integers_or_identities() {
    let test = |signature, cond| {
        method(
            signature,
            [Insn::If {
                cond,
                a: Reg(4),
                b: Reg(5),
                target: Pc(1),
            }],
        )
    };
    test("(IZ)V", Cond::Lt).accepted();
    test("(LA;[I)V", Cond::Ne).accepted();
    test("(LA;LA;)V", Cond::Lt).rejected("cannot compare");
    test("(LA;I)V", Cond::Eq).rejected("cannot compare");
    test("(FF)V", Cond::Eq).rejected("cannot compare");
    method("(J)V", [if_zero(4, 1)]).rejected("cannot compare");
}

#[test]
fn a_switch_reaches_its_cases_and_falls_through() {
    let switch = || Insn::Switch {
        key: Reg(4),
        cases: [(1, Pc(3))].into(),
    };
    let typing = method("(I)V", [switch(), Insn::ReturnVoid, Insn::Unreachable]).accepted();
    assert_eq!(
        [1, 2, 3].map(|pc| typing.is_reachable(Pc(pc))),
        [true, false, true]
    );
    method("(F)V", [switch(), Insn::Nop, Insn::Nop]).rejected("int is needed");
    method("(I)V", [switch(), Insn::Nop, Insn::Unreachable]).rejected("runs into data");
}

#[test]
fn types_flow_round_irreducible_loops() {
    let body = |last| {
        [
            constant(0, 0),
            if_zero(4, 4),
            call("(LA;)V", &[0]),
            if_zero(4, 6),
            last,
            goto(2),
        ]
    };
    assert_eq!(
        method("(ILB;)V", body(copy(Width::Object, 0, 5))).kinds_at(2)[0],
        Kind::Ref
    );
    method("(ILB;)V", body(string(0))).rejected("[0x4] v0 holds java.lang.String");
}

#[test]
fn handlers_see_the_state_before_each_instruction_that_can_throw() {
    let covering = |end, body: [Insn; 2]| {
        let insns = [constant(0, 1)]
            .into_iter()
            .chain(body)
            .chain([Insn::ReturnVoid, call("(I)V", &[0])]);
        method("()V", insns).catching(1..end, &[(None, 4)])
    };
    covering(3, [string(0), Insn::Nop]).accepted();
    covering(2, [string(0), string(1)]).accepted();
    covering(3, [string(0), string(1)]).rejected("conflicting");
    let never_throws = covering(3, [wide(0), Insn::Nop]).accepted();
    assert!(!never_throws.is_reachable(Pc(4)));
}

#[test]
fn a_failed_constructor_leaves_its_object_uninitialised() {
    let insns = [
        new(0, "LA;"),
        init(0, "LA;"),
        Insn::ReturnVoid,
        call("(LA;)V", &[0]),
    ];
    method("()V", insns)
        .catching(1..2, &[(None, 3)])
        .rejected("uninitialised");
}

#[test]
fn move_exception_takes_what_its_handlers_catch() {
    let handler = |usage, arms: &[_]| {
        method(
            "()V",
            [string(0), Insn::ReturnVoid, exception(), call(usage, &[1])],
        )
        .catching(0..1, arms)
    };
    handler("(LE;)V", &[(Some("LE;"), 2)]).accepted();
    handler(
        "(Ljava/lang/Throwable;)V",
        &[(Some("LE;"), 2), (Some("LF;"), 2)],
    )
    .accepted();
    handler("(LE;)V", &[(Some("LE;"), 2), (None, 2)]).rejected("E is needed");
    handler("(LMissing;)V", &[(Some("LMissing;"), 2)]).accepted();
    handler("(LA;)V", &[(Some("LA;"), 2)]).rejected("not throwable");
}

#[test]
fn move_exception_is_reached_only_by_exceptions() {
    method("()V", [exception()]).rejected("without an exception");
    method("()V", [Insn::Nop, exception()]).rejected("without an exception");
    method("()V", [string(0), exception()])
        .catching(0..1, &[(None, 1)])
        .rejected("without an exception");
    method("()V", [string(0), goto(2), exception()])
        .catching(0..1, &[(None, 2)])
        .rejected("without an exception");
    method("()V", [call("()I", &[]), result(Width::Narrow, 0)])
        .catching(0..1, &[(None, 1)])
        .rejected("handler begins");
}

#[test]
fn only_throwables_are_thrown_and_only_references_locked() {
    let throw = || Insn::Throw { exception: Reg(4) };
    method("(LE;)V", [throw()]).accepted();
    method("(LA;)V", [throw()]).rejected("Throwable is needed");
    method("(I)V", [new(4, "LE;"), throw()]).rejected("uninitialised");
    method("(LA;)V", [Insn::MonitorEnter { object: Reg(4) }]).accepted();
    method("(I)V", [Insn::MonitorExit { object: Reg(4) }]).rejected("a reference is needed");
}

#[test]
fn a_huge_straight_method_is_within_the_limit() {
    const OBJECTS: u32 = 100_000;
    let make = ty("LA;");
    let construct = MethodIdx(pooled(["LA;", "<init>", "()V"]));
    let body = (0..OBJECTS)
        .map(|index| Reg((index % 65535) as u16))
        .flat_map(|dst| {
            [
                Insn::NewInstance { dst, ty: make },
                Insn::Invoke {
                    kind: InvokeKind::Direct,
                    method: construct,
                    args: [dst].into(),
                },
            ]
        });
    let mut subject = method("()V", body.chain([Insn::ReturnVoid]))
        .catching(0..2 * OBJECTS, &[(None, 2 * OBJECTS + 1)]);
    subject.code.registers = u16::MAX;
    let kinds = subject.kinds_at(2 * OBJECTS);
    assert!(kinds.iter().all(|&kind| kind == Kind::Ref));
}

#[test]
fn unreachable_branches_count_towards_the_limit() {
    let mut subject = method(
        "()V",
        [Insn::ReturnVoid].into_iter().chain((2..50_000).map(goto)),
    );
    subject.accepted();
    subject.code.registers = u16::MAX;
    subject.rejected("limit on verifier work");
}

#[test]
fn too_much_work_is_refused_by_name() {
    let branches = (0..5000).map(|_| if_zero(0, 5001));
    let mut subject = method("()V", [constant(0, 0)].into_iter().chain(branches));
    subject.accepted();
    subject.code.registers = u16::MAX;
    subject.rejected("limit on verifier work");
}
