//! The static constraints, on code written out unit by unit.

use std::sync::Arc;

use super::{CodeItem, decode};
use crate::Result;
use crate::cursor::ByteCursor;
use crate::ir::{Code, Insn, Pc, Reg};

const RETURN: u16 = 0x0e;

/// Try blocks are `(start, length, offset of the handler list)`.
fn method(units: &[u16], tries: &[(u32, u16, u16)], handlers: &[u8]) -> Result<Code> {
    let header = [4, 0, 0, tries.len() as u16, 0, 0];
    let mut bytes = header.map(u16::to_le_bytes).concat();
    bytes.extend((units.len() as u32).to_le_bytes());
    bytes.extend(units.iter().flat_map(|unit| unit.to_le_bytes()));
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    for (start, length, list) in tries {
        bytes.extend(start.to_le_bytes());
        bytes.extend(length.to_le_bytes());
        bytes.extend(list.to_le_bytes());
    }
    bytes.extend(handlers);
    decode(&CodeItem::read(ByteCursor::new(&bytes, 0))?)
}

fn assert_refused(result: Result<Code>, reason: &str) {
    let error = result.expect_err(reason).to_string();
    assert!(error.contains(reason), "{error:?} lacks {reason:?}");
}

#[test]
fn broken_instructions_are_refused_with_the_reason() {
    let cases: &[(&[u16], &str)] = &[
        (&[], "the code is empty"),
        (&[RETURN, 0x3e], "[0x1] opcode 0x3e is unused"),
        (&[0x14, 0], "const runs past the end"),
        (&[0x0028], "branches to itself"),
        (&[0x0128], "leaves the code"),
        (&[0xff28], "leaves the code"),
        (&[0x0228, 0x13, 0, RETURN], "0x2 is inside an instruction"),
        (&[0x6024, 0, 0, RETURN], "has 6 arguments"),
        (&[0x0277, 0, 0xffff, RETURN], "past v65535"),
        (
            &[0x26, 5, 0, RETURN, 0, 0x300, 1, 0, 0],
            "not 4-byte aligned",
        ),
        (&[0x26, 4, 0, RETURN, 0x100, 0, 0, 0], "wrong marker"),
        (&[0x26, 8, 0, RETURN], "outside the code"),
        (&[0x26, 4, 0, RETURN, 0x300, 3, 0, 0], "elements of 3 bytes"),
        (
            &[0x26, 4, 0, RETURN, 0x300, 8, 0xffff, 0xffff],
            "payload runs past the end",
        ),
        (
            &[0x2b, 4, 0, RETURN, 0x100, 2, 0xffff, 0x7fff, 3, 0, 3, 0],
            "overflow",
        ),
        (
            &[0x2b, 4, 0, RETURN, 0x100, 1, 0, 0, 1, 0],
            "inside an instruction",
        ),
        (
            &[0x2c, 4, 0, RETURN, 0x200, 2, 7, 0, 7, 0, 3, 0, 3, 0],
            "ascending order",
        ),
    ];
    for (units, reason) in cases {
        assert_refused(method(units, &[], &[]), reason);
    }
}

#[test]
fn code_that_could_run_off_its_end_is_closed() {
    let code = method(&[0], &[], &[]).unwrap();
    assert_eq!(code.insns, [Insn::Nop, Insn::Unreachable]);
    assert_eq!(code.offsets, [0, 1]);

    let endless = method(&[0x2a, 0, 0], &[], &[]).unwrap();
    assert_eq!(endless.insns, [Insn::Goto { target: Pc(0) }]);
}

#[test]
fn a_table_in_the_middle_is_shared() {
    let units = [
        0x0728, 0, 0x300, 1, 1, 0, 9, 0x26, 0xfffb, 0xffff, 0x0126, 0xfff8, 0xffff, RETURN,
    ];
    let code = method(&units, &[], &[]).unwrap();
    assert_eq!(
        code.insns[..3],
        [Insn::Goto { target: Pc(3) }, Insn::Nop, Insn::Unreachable]
    );
    let [
        Insn::FillArrayData { data: first, .. },
        Insn::FillArrayData {
            array: Reg(1),
            data,
        },
    ] = &code.insns[3..5]
    else {
        panic!("{code:?}");
    };
    assert!(Arc::ptr_eq(first, data));
    assert_eq!(data.width, 1);
    assert_eq!(data.bytes[..], [9]);
}

#[test]
fn switches_that_share_a_table_have_their_own_targets_up_to_a_limit() {
    let switches = |count: u16, cases: u16| {
        let mut units: Vec<u16> = (0..count)
            .flat_map(|nth| [0x2b, (count - nth) * 3 + 2, 0])
            .collect();
        units.extend([RETURN, 0, 0x100, cases, 5, 0]);
        units.extend([3, 0].repeat(cases.into()));
        method(&units, &[], &[])
    };
    let switch = |target| Insn::Switch {
        key: Reg(0),
        cases: [(5, Pc(target))].into(),
    };
    assert_eq!(switches(2, 1).unwrap().insns[..2], [switch(1), switch(2)]);
    assert_refused(switches(2000, 1000), "pass the limit");
}

#[test]
fn try_blocks_are_checked_and_share_their_handlers() {
    let units = [0x13, 0, 0, RETURN];
    let catch_all = [1, 0, 3];
    let code = method(&units, &[(0, 1, 1), (2, 2, 1)], &catch_all).unwrap();
    let [first, second] = &code.tries[..] else {
        panic!("{code:?}");
    };
    assert_eq!(first.start..first.end, Pc(0)..Pc(1));
    assert_eq!(second.start..second.end, Pc(1)..Pc(3));
    assert!(Arc::ptr_eq(&first.handlers, &second.handlers));

    assert_refused(
        method(&units, &[(1, 1, 1)], &catch_all),
        "starts inside an instruction",
    );
    assert_refused(method(&units, &[(0, 5, 1)], &catch_all), "past the end");
    assert_refused(method(&units, &[(0, 0, 1)], &catch_all), "is empty");
    assert_refused(
        method(&units, &[(0, 3, 1), (2, 1, 1)], &catch_all),
        "overlaps",
    );
    assert_refused(
        method(&units, &[(0, 2, 2)], &catch_all),
        "names no handler list",
    );
    assert_refused(
        method(&units, &[(0, 2, 1)], &[1, 0, 1]),
        "not the start of an instruction",
    );
    assert_refused(
        method(&[0], &[(0, 1, 1)], &[1, 0, 1]),
        "not the start of an instruction",
    );
}
