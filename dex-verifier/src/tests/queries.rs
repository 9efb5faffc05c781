//! Kinds and liveness at each instruction.

use super::*;
use crate::Liveness;

fn live(subject: &TestMethod, pc: u32) -> Vec<u16> {
    subject.accepted();
    let set = Liveness::new(&subject.code).live_at(&subject.code, Pc(pc));
    let members: Vec<u16> = set.iter().map(|reg| reg.0).collect();
    assert!((0..300).all(|reg| set.contains(Reg(reg)) == members.contains(&reg)));
    members
}

#[test]
fn kinds_are_right_between_checkpoints() {
    use Kind::*;
    let cycle = [
        wide(0),
        string(1),
        constant(0, 0),
        wide(1),
        constant(1, 5),
        wide(1),
        string(2),
    ];
    let after = [
        [WideConst, Undefined, Ref],
        [Undefined, Ref, Ref],
        [Zero, Ref, Ref],
        [Zero, WideConst, Undefined],
        [Zero, Const, Undefined],
        [Zero, WideConst, Undefined],
        [Zero, Undefined, Ref],
    ];
    let subject = method("()V", cycle.iter().cycle().take(700).cloned());
    let typing = subject.accepted();
    for pc in 7..700 {
        assert_eq!(
            typing.kinds_at(&subject.code, Pc(pc + 1))[..3],
            after[pc as usize % 7],
            "after {pc}"
        );
    }
}

#[test]
fn a_register_lives_from_its_write_to_its_last_read() {
    let subject = method(
        "(IJ)V",
        [
            constant(0, 1),
            add(Num::Int, 1, 0, 4),
            add(Num::Long, 2, 5, 5),
        ],
    );
    assert_eq!(
        [0, 1, 2, 3].map(|pc| live(&subject, pc)),
        [vec![4, 5], vec![0, 4, 5], vec![5], vec![]]
    );
}

#[test]
fn liveness_goes_round_loops_and_through_long_code() {
    let body = [constant(200, 1), add(Num::Int, 0, 200, 200)]
        .into_iter()
        .chain(vec![Insn::Nop; 100]);
    let mut subject = method(
        "()V",
        body.chain([Insn::Switch {
            key: Reg(0),
            cases: [(0, Pc(1))].into(),
        }]),
    );
    subject.code.registers = 256;
    assert_eq!(
        [0, 1, 50, 102, 103].map(|pc| live(&subject, pc)),
        [vec![], vec![200], vec![0, 200], vec![0, 200], vec![]]
    );
}

#[test]
fn a_handlers_needs_count_wherever_it_can_be_reached() {
    let insns = [
        constant(0, 1),
        string(0),
        constant(1, 1),
        Insn::ReturnVoid,
        call("(II)V", &[0, 4]),
    ];
    let subject = method("(I)V", insns).catching(0..3, &[(None, 4)]);
    assert_eq!(
        [0, 1, 2].map(|pc| live(&subject, pc)),
        [vec![4], vec![0, 4], vec![]]
    );
}
