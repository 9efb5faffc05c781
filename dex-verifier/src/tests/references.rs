//! Assignability, merges of classes, `instance-of` and missing classes.

use super::*;
use crate::Guard;

fn passing(from: &str, to: &str) -> TestMethod {
    method(
        format!("({from})V").leak(),
        [call(format!("({to})V").leak(), &[4])],
    )
}

fn instance_of(object: u16, class: &'static str) -> Insn {
    Insn::InstanceOf {
        dst: Reg(0),
        object: Reg(object),
        ty: ty(class),
    }
}

#[test]
fn subtypes_stand_for_their_supertypes() {
    let objects = "[Ljava/lang/Object;";
    let good = [
        ("LD;", "LA;"),
        ("LA;", "LI;"),
        ("[I", "LI;"),
        ("[[LD;", "[[LA;"),
        ("[[I", objects),
        ("[LI;", objects),
    ];
    for (from, to) in good {
        assert_eq!(passing(from, to).accepted().guards(), []);
    }
    let bad = [
        ("LA;", "LB;"),
        ("LC;", "LB;"),
        ("LI;", "LA;"),
        (OBJECT, "LA;"),
        (OBJECT, objects),
        ("[I", objects),
    ];
    let bad_arrays = [
        ("[I", "[F"),
        ("[B", "[Z"),
        ("[LA;", "LA;"),
        ("[[LA;", "[LA;"),
        ("[LA;", "[LB;"),
        ("[[I", "[I"),
    ];
    for (from, to) in bad.into_iter().chain(bad_arrays) {
        passing(from, to).rejected("is needed");
    }
}

#[test]
fn no_class_is_loaded_unless_a_use_needs_it() {
    let subject = merging(
        "(ILC;LD;)V",
        Width::Object,
        [call("(Ljava/lang/Object;LC;)V", &[0, 5]), cast(0, "LE;")],
    );
    subject.accepted();
    assert!(subject.classes.asked.borrow().is_empty());
}

#[test]
fn a_merge_stands_for_what_all_its_members_do() {
    merging("(ILC;LD;)V", Width::Object, [call("(LA;)V", &[0])]).accepted();
    merging("(ILC;LD;)V", Width::Object, [call("(LB;)V", &[0])]).rejected("holds C or D");
}

#[test]
fn a_large_merge_becomes_the_common_superclass() {
    let merged = |prefix: &str, extra: &str, usage: &'static str| {
        let names = (0..30)
            .map(|index| format!("LS{index};"))
            .chain([extra.into()]);
        let casts =
            names.flat_map(|name| [cast(5, format!("{prefix}{name}").leak()), if_zero(4, 62)]);
        method("(ILA;)V", casts.chain([call(usage, &[5])]))
    };
    assert_eq!(merged("", "LD;", "(LA;)V").accepted().guards(), []);
    assert_eq!(merged("[", "LD;", "([LA;)V").accepted().guards(), []);
    assert_eq!(
        merged("", "LMissing;", "(LA;)V").accepted().guards().len(),
        1
    );
    merged("", "LD;", "(LB;)V").rejected("holds A,");
    merged("[", "[I", "([LA;)V").rejected("holds java.lang.Object[],");
    merged("[", "I", "([Ljava/lang/Object;)V").rejected("holds java.lang.Object,");
}

#[test]
fn a_missing_class_leaves_a_guard() {
    for (from, to) in [
        ("LMissing;", "LA;"),
        ("LA;", "LMissing;"),
        ("[LMissing;", "[LA;"),
    ] {
        assert_eq!(
            passing(from, to).accepted().guards(),
            [Guard {
                pc: Pc(0),
                reg: Reg(4),
                descriptor: to.into()
            }]
        );
    }
    for (from, to) in [
        ("LMissing;", "LMissing;"),
        ("LMissing;", OBJECT),
        ("LMissing;", "LI;"),
    ] {
        assert_eq!(passing(from, to).accepted().guards(), []);
    }
    passing("LMissing;", "[LA;").rejected("is needed");
    passing("I", "LMissing;").rejected("is needed");
}

#[test]
fn a_cast_gives_its_type() {
    method("(LA;)V", [cast(4, "LD;"), call("(LB;)V", &[4])]).accepted();
    method("(LA;)V", [cast(4, "I")]).rejected("not a reference type");
    method("(I)V", [cast(4, "LA;")]).rejected("reference is needed");
    method("(I)V", [instance_of(4, "LA;")]).rejected("reference is needed");
}

#[test]
fn instance_of_narrows_only_where_it_passed() {
    let usage = |reg| call("(LB;)V", &[reg]);
    let if_set = |target| Insn::IfZero {
        cond: Cond::Ne,
        a: Reg(0),
        target: Pc(target),
    };
    method("(LA;)V", [instance_of(4, "LB;"), if_zero(0, 3), usage(4)]).accepted();
    method(
        "(LA;)V",
        [instance_of(4, "LB;"), if_set(3), Insn::ReturnVoid, usage(4)],
    )
    .accepted();
    method(
        "(LA;)V",
        [
            copy(Width::Object, 1, 4),
            instance_of(1, "LB;"),
            if_zero(0, 5),
            usage(1),
            usage(4),
        ],
    )
    .accepted();
    method(
        "(LA;)V",
        [
            instance_of(4, "LB;"),
            if_zero(0, 3),
            Insn::ReturnVoid,
            usage(4),
        ],
    )
    .rejected("B is needed");
    method("(LA;)V", [instance_of(4, "LB;"), if_set(3), usage(4)]).rejected("B is needed");
    method("(LA;)V", [instance_of(4, "LB;"), if_zero(0, 2), usage(4)]).rejected("B is needed");
    method("(LA;I)V", [instance_of(4, "LB;"), if_zero(5, 3), usage(4)]).rejected("B is needed");
    // The test is a target, so it may be reached without the instance-of.
    let joined = [
        constant(0, 1),
        if_zero(5, 3),
        instance_of(4, "LB;"),
        if_zero(0, 5),
        usage(4),
    ];
    method("(LA;I)V", joined).rejected("B is needed");
}

#[test]
fn instance_of_never_widens() {
    for class in ["LA;", "LI;", OBJECT, "LMissing;"] {
        let typing = method(
            "(LB;)V",
            [instance_of(4, class), if_zero(0, 3), call("(LB;)V", &[4])],
        )
        .accepted();
        assert_eq!(typing.guards(), []);
    }
}
