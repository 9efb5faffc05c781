//! What a method's own code says about the arguments that would take it down more of its paths.

use dex_format::ir::{Code, Insn};
use dex_runtime::MethodRef;

#[derive(Default)]
pub(super) struct Hints {
    /// Its literals, and the keys of its switches.
    pub numbers: Vec<i64>,
    pub strings: Vec<Vec<u16>>,
    /// The descriptors of the types that it casts to or tests for.
    pub types: Vec<&'static str>,
    /// How many branches, cases and try blocks it has.
    pub branches: usize,
    pub length: usize,
}

impl Hints {
    pub fn of(method: MethodRef, code: &Code) -> Hints {
        let unit = &*method.pool().unit;
        let mut hints = Hints {
            branches: code.tries.len(),
            length: code.insns.len(),
            ..Hints::default()
        };
        for insn in &code.insns {
            match *insn {
                Insn::Const { value, .. } => hints.numbers.push(value.into()),
                Insn::ConstWide { value, .. } => hints.numbers.push(value),
                Insn::ConstString { string, .. } => hints.strings.extend(unit.string(string)),
                Insn::CheckCast { ty, .. } | Insn::InstanceOf { ty, .. } => {
                    hints.types.extend(unit.type_descriptor(ty));
                }
                Insn::Switch { ref cases, .. } => {
                    hints
                        .numbers
                        .extend(cases.iter().map(|&(key, _)| i64::from(key)));
                    hints.branches += cases.len();
                }
                Insn::If { .. } | Insn::IfZero { .. } => hints.branches += 1,
                _ => {}
            }
        }
        hints
    }
}
