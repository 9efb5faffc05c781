//! What each instruction does to the general registers, and what follows from that along every way
//! through the function.

use iced_x86::{
    Code, FlowControl, Instruction, InstructionInfoFactory, InstructionInfoOptions, Mnemonic,
    OpAccess, OpKind, Register,
};

use super::StubCall;
use super::listing::{Form, Line};

/// A set of general registers, with a bit for each.
pub type Registers = u16;

/// A function whose facts have not settled after this many sweeps is not improved.
const MAX_SWEEPS: usize = 24;

const ARGUMENTS: [Register; 6] = {
    use Register::*;
    [RDI, RSI, RDX, RCX, R8, R9]
};
/// `rax`, `rcx`, `rdx`, `rsi`, `rdi` and `r8` to `r11`.
const CALLER_SAVED: Registers = 0b0000_1111_1100_0111;
/// `rax` and `rdx`.
const RESULTS: Registers = 0b101;
/// `rsp`, `rbp`, and `r15`, which holds the thread.
const ALWAYS_LIVE: Registers = 0b1000_0000_0011_0000;

/// The set that has only the general register of which this is a part, if it is one.
pub fn only(register: Register) -> Registers {
    if register.is_gpr() {
        1 << register.full_register().number()
    } else {
        0
    }
}

#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub reads: Registers,
    /// Those of which it may change any part.
    pub changes: Registers,
    /// Those of which it leaves nothing.
    pub overwrites: Registers,
    /// Those whose high halves it leaves zero.
    pub narrows: Registers,
}

impl Effects {
    /// Of an instruction by itself, leaving out what a callee or the caller does.
    pub fn of(instruction: &Instruction, factory: &mut InstructionInfoFactory) -> Effects {
        let info = factory.info_options(instruction, InstructionInfoOptions::NO_MEMORY_USAGE);
        let mut effects = Effects::default();
        for used in info.used_registers() {
            let register = only(used.register());
            match used.access() {
                OpAccess::Read | OpAccess::CondRead => effects.reads |= register,
                OpAccess::Write if used.register().size() >= 4 => {
                    effects.changes |= register;
                    effects.overwrites |= register;
                }
                _ => {
                    effects.reads |= register;
                    effects.changes |= register;
                }
            }
        }
        let result = instruction.op0_register();
        let is_written = matches!(info.op0_access(), OpAccess::Write | OpAccess::ReadWrite);
        let is_narrow = match instruction.mnemonic() {
            // These leave their destination alone if they find no bit.
            Mnemonic::Bsf | Mnemonic::Bsr => false,
            Mnemonic::Movzx => result.size() >= 4,
            _ => result.is_gpr32(),
        };
        if instruction.op0_kind() == OpKind::Register && is_written && is_narrow {
            effects.narrows = only(result);
        }
        effects
    }

    fn add_call(&mut self, stub: Option<&StubCall>) {
        let count = stub.map_or(ARGUMENTS.len(), |stub| stub.arguments);
        for &register in ARGUMENTS.iter().take(count) {
            self.reads |= only(register);
        }
        if !stub.is_some_and(|stub| stub.keeps_registers) {
            self.changes |= CALLER_SAVED;
            self.overwrites |= CALLER_SAVED;
        }
    }
}

/// The destination and the source of a move between general registers, of 32 or 64 bits.
pub fn as_copy(instruction: &Instruction) -> Option<[Register; 2]> {
    let is_move = matches!(
        instruction.code(),
        Code::Mov_r32_rm32 | Code::Mov_rm32_r32 | Code::Mov_r64_rm64 | Code::Mov_rm64_r64
    );
    let kinds = [instruction.op0_kind(), instruction.op1_kind()];
    (is_move && kinds == [OpKind::Register; 2])
        .then(|| [instruction.op0_register(), instruction.op1_register()])
}

/// By line.
pub struct Facts {
    pub effects: Vec<Effects>,
    /// What some later instruction may read.
    pub live_after: Vec<Registers>,
    /// What surely has a high half of zero.
    pub narrow_before: Vec<Registers>,
}

impl Facts {
    pub fn new(
        lines: &[Line],
        stub_calls: &[StubCall],
        factory: &mut InstructionInfoFactory,
    ) -> Option<Facts> {
        let of_line = |line: &Line| effects_of_line(line, stub_calls, factory);
        let effects: Vec<Effects> = lines.iter().map(of_line).collect();
        Some(Facts {
            live_after: find_live(lines, &effects)?,
            narrow_before: find_narrow(lines, &effects)?,
            effects,
        })
    }
}

fn effects_of_line(
    line: &Line,
    stub_calls: &[StubCall],
    factory: &mut InstructionInfoFactory,
) -> Effects {
    if let Form::Table(_) = line.form {
        return Effects::default();
    }
    let mut effects = Effects::of(&line.instruction, factory);
    match line.instruction.flow_control() {
        FlowControl::Call | FlowControl::IndirectCall => {
            let earlier = stub_calls.partition_point(|call| call.offset < line.origin.start);
            let next = stub_calls.get(earlier);
            effects.add_call(next.filter(|call| line.origin.contains(&call.offset)));
        }
        FlowControl::Return => effects.reads |= RESULTS | !CALLER_SAVED,
        _ => {}
    }
    effects
}

fn find_live(lines: &[Line], effects: &[Effects]) -> Option<Vec<Registers>> {
    let mut before = vec![0; lines.len()];
    let mut after = vec![0; lines.len()];
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (position, line) in lines.iter().enumerate().rev() {
            let mut live = ALWAYS_LIVE;
            if line.goes_on() {
                live |= before[position + 1];
            }
            for &target in line.targets() {
                live |= before[target];
            }
            after[position] = live;
            live = live & !effects[position].overwrites | effects[position].reads;
            changed |= line.is_target && live != before[position];
            before[position] = live;
        }
        if !changed {
            return Some(after);
        }
    }
    None
}

/// Starts by hoping that all are narrow everywhere but on entry.
fn find_narrow(lines: &[Line], effects: &[Effects]) -> Option<Vec<Registers>> {
    let mut before = vec![Registers::MAX; lines.len()];
    before[0] = 0;
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (position, line) in lines.iter().enumerate() {
            let mut narrow = before[position] & !effects[position].changes;
            narrow |= effects[position].narrows;
            if let Some([to, from]) = as_copy(&line.instruction)
                && before[position] & only(from) != 0
            {
                narrow |= only(to);
            }
            if line.goes_on() {
                before[position + 1] &= narrow;
            }
            for &target in line.targets() {
                changed |= target <= position && before[target] & !narrow != 0;
                before[target] &= narrow;
            }
        }
        if !changed {
            return Some(before);
        }
    }
    None
}
