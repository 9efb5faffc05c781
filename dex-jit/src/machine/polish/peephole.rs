//! Rewrites a few neighbouring instructions at a time.
//!
//! ```text
//! mov eax, [rbx + 8]
//! cmp ecx, eax                          cmp ecx, [rbx + 8]
//! jae exit                      =>      jae exit
//! mov eax, ecx                          mov eax, [rbx + rcx * 4 + 16]
//! mov eax, [rbx + rax * 4 + 16]
//! ```
//!
//! The facts are found once. They stay true because each rewrite is within a run of instructions
//! that no jump enters or leaves, and leaves every register that is live after it as it was.

use iced_x86::{
    Code, FlowControl, Instruction, InstructionInfoFactory, Mnemonic, OpKind, Register,
};

use super::StubCall;
use super::listing::{Form, Line, Listing};
use super::registers::{Effects, Facts, as_copy, only};

/// How many instructions back a copy is looked for.
const REACH: usize = 3;

struct Peephole<'a> {
    lines: &'a mut [Line],
    facts: Facts,
    factory: InstructionInfoFactory,
    /// The lines that have been kept since the last jump, call or target of a jump.
    run: Vec<usize>,
}

pub fn run(listing: &mut Listing, stub_calls: &[StubCall]) {
    let lines = &mut listing.lines[..];
    let mut factory = InstructionInfoFactory::new();
    if let Some(facts) = Facts::new(lines, stub_calls, &mut factory) {
        let peephole = Peephole {
            lines,
            facts,
            factory,
            run: Vec::new(),
        };
        peephole.improve_all();
    }
    let frame_size = frame_size(lines);
    for line in lines {
        if matches!(line.form, Form::Unchanged | Form::Rewritten) {
            shorten(line, frame_size);
        }
    }
}

impl Peephole<'_> {
    fn improve_all(mut self) {
        for position in 0..self.lines.len() {
            let line = &self.lines[position];
            let is_plain = line.instruction.flow_control() == FlowControl::Next;
            if line.is_target || !is_plain {
                self.run.clear();
            }
            if !is_plain {
                continue;
            }
            if line.form == Form::Unchanged {
                if self.is_needless(position) {
                    self.lines[position].form = Form::Dropped;
                    continue;
                }
                self.bypass_copies(position);
                self.absorb_load(position);
            }
            self.run.push(position);
        }
    }

    fn is_live_after(&self, position: usize, register: Register) -> bool {
        self.facts.live_after[position] & only(register) != 0
    }

    /// The same as [`as_copy`], if all 64 bits of the two are then equal.
    fn whole_copy(&self, position: usize) -> Option<[Register; 2]> {
        let [to, from] = as_copy(&self.lines[position].instruction)?;
        let is_whole = from.is_gpr64() || self.facts.narrow_before[position] & only(from) != 0;
        is_whole.then_some([to.full_register(), from.full_register()])
    }

    /// Whether it puts in a register what nothing reads, or what is there already.
    fn is_needless(&self, position: usize) -> bool {
        let instruction = &self.lines[position].instruction;
        if let Some([to, _]) = as_copy(instruction) {
            let copy = self.whole_copy(position);
            return !self.is_live_after(position, to) || copy.is_some_and(|[to, from]| to == from);
        }
        if instruction.code() != Code::Mov_r64_rm64 {
            return false;
        }
        let Some(transfer) = as_frame_transfer(instruction) else {
            return false;
        };
        let previous = self.run.last().map(|&last| &self.lines[last].instruction);
        !self.is_live_after(position, instruction.op0_register())
            || previous.and_then(as_frame_transfer) == Some(transfer)
    }

    fn rewrite(&mut self, position: usize, instruction: Instruction, effects: Effects) {
        self.lines[position].instruction = instruction;
        self.lines[position].form = Form::Rewritten;
        self.facts.effects[position] = effects;
    }

    /// Makes an address use the source of a copy that nothing else needs.
    fn bypass_copies(&mut self, position: usize) {
        if self.lines[position].instruction.memory_base() == Register::None {
            return;
        }
        // What the instructions between the copy and the address do.
        let mut touched = 0;
        let mut changed = 0;
        for place in (self.run.len().saturating_sub(REACH)..self.run.len()).rev() {
            let earlier = self.run[place];
            if let Some([to, from]) = self.whole_copy(earlier)
                && touched & only(to) == 0
                && changed & only(from) == 0
                && self.replace_in_address(position, to, from)
            {
                self.lines[earlier].form = Form::Dropped;
                self.run.remove(place);
                continue;
            }
            let effects = self.facts.effects[earlier];
            touched |= effects.reads | effects.changes;
            changed |= effects.changes;
        }
    }

    /// Does so only if nothing then needs what `old` holds, and returns whether it has.
    fn replace_in_address(&mut self, position: usize, old: Register, new: Register) -> bool {
        let mut instruction = self.lines[position].instruction;
        if instruction.memory_base() == old {
            instruction.set_memory_base(new);
        } else if instruction.memory_index() == old && new != Register::RSP {
            instruction.set_memory_index(new);
        } else {
            return false;
        }
        let effects = Effects::of(&instruction, &mut self.factory);
        let needed = self.facts.live_after[position] & !effects.overwrites | effects.reads;
        if needed & only(old) != 0 {
            return false;
        }
        self.rewrite(position, instruction, effects);
        true
    }

    /// Makes a comparison or some arithmetic take an operand from where it has just been loaded.
    fn absorb_load(&mut self, position: usize) {
        let Some(&previous) = self.run.last() else {
            return;
        };
        let load = &self.lines[previous].instruction;
        let is_load = matches!(load.code(), Code::Mov_r32_rm32 | Code::Mov_r64_rm64)
            && load.op1_kind() == OpKind::Memory
            && !load.is_ip_rel_memory_operand();
        let outliving = self.facts.live_after[position] & !self.facts.effects[position].overwrites;
        if !is_load || outliving & only(load.op0_register()) != 0 {
            return;
        }
        if let Some(joined) = join(load, &self.lines[position].instruction) {
            let effects = Effects::of(&joined, &mut self.factory);
            self.rewrite(position, joined, effects);
            self.lines[previous].form = Form::Dropped;
            self.run.pop();
        }
    }
}

fn is_in_frame(instruction: &Instruction) -> bool {
    instruction.memory_base() == Register::RSP && instruction.memory_index() == Register::None
}

/// The register and the slot that a spill or a reload leaves equal.
fn as_frame_transfer(instruction: &Instruction) -> Option<(Register, u64)> {
    let register = match instruction.code() {
        Code::Mov_r64_rm64 => instruction.op0_register(),
        Code::Mov_rm64_r64 => instruction.op1_register(),
        _ => return None,
    };
    is_in_frame(instruction).then_some((register, instruction.memory_displacement64()))
}

/// An operation on two registers, with the memory of a load in place of one of them.
fn join(load: &Instruction, user: &Instruction) -> Option<Instruction> {
    if user.op_count() != 2 || [user.op0_kind(), user.op1_kind()] != [OpKind::Register; 2] {
        return None;
    }
    let loaded = load.op0_register();
    let [left, right] = [user.op0_register(), user.op1_register()];
    let mut joined = *load;
    if user.code() == Code::Movsxd_r64_rm32 && right == loaded {
        joined.set_code(user.code());
        joined.set_op0_register(left);
        return Some(joined);
    }
    // A spill slot has 64 bits, even for an `int`.
    let reads_low_half = is_in_frame(load) && left.is_gpr32();
    if left == right || !left.is_gpr() || (left.size() != loaded.size() && !reads_low_half) {
        return None;
    }
    let by_size = |narrow: Code, wide: Code| if left.is_gpr32() { narrow } else { wide };
    if user.mnemonic() == Mnemonic::Cmp && only(left) == only(loaded) {
        joined.set_code(by_size(Code::Cmp_rm32_r32, Code::Cmp_rm64_r64));
        joined.set_op0_kind(OpKind::Memory);
        joined.set_op0_register(Register::None);
        joined.set_op1_kind(OpKind::Register);
        joined.set_op1_register(right);
        return Some(joined);
    }
    joined.set_code(match user.mnemonic() {
        _ if only(right) != only(loaded) => return None,
        Mnemonic::Cmp => by_size(Code::Cmp_r32_rm32, Code::Cmp_r64_rm64),
        Mnemonic::Add => by_size(Code::Add_r32_rm32, Code::Add_r64_rm64),
        Mnemonic::Sub => by_size(Code::Sub_r32_rm32, Code::Sub_r64_rm64),
        Mnemonic::And => by_size(Code::And_r32_rm32, Code::And_r64_rm64),
        Mnemonic::Or => by_size(Code::Or_r32_rm32, Code::Or_r64_rm64),
        Mnemonic::Xor => by_size(Code::Xor_r32_rm32, Code::Xor_r64_rm64),
        Mnemonic::Imul => by_size(Code::Imul_r32_rm32, Code::Imul_r64_rm64),
        _ => return None,
    });
    joined.set_op0_register(left);
    Some(joined)
}

/// How far the stack pointer is below the frame pointer, if only the prologue lowers it.
fn frame_size(lines: &[Line]) -> Option<i64> {
    let [push, copy, subtraction, body @ ..] = lines else {
        return None;
    };
    let subtracts = |line: &Line| {
        let instruction = &line.instruction;
        instruction.mnemonic() == Mnemonic::Sub && instruction.op0_register() == Register::RSP
    };
    let pushes = |line: &Line| line.instruction.mnemonic() == Mnemonic::Push;
    let is_prologue = pushes(push)
        && as_copy(&copy.instruction) == Some([Register::RBP, Register::RSP])
        && subtracts(subtraction);
    if !is_prologue || body.iter().any(|line| pushes(line) || subtracts(line)) {
        return None;
    }
    Some(subtraction.instruction.try_immediate(1).ok()? as i64)
}

/// Uses one byte for a constant, or for the place of a slot, where that is enough.
fn shorten(line: &mut Line, frame_size: Option<i64>) {
    let instruction = &mut line.instruction;
    let fits_a_byte = |number: i64| i8::try_from(number).is_ok();
    let offset = instruction.memory_displacement64() as i64;
    if let Some(frame_size) = frame_size
        && is_in_frame(instruction)
        && !fits_a_byte(offset)
        && fits_a_byte(offset - frame_size)
    {
        instruction.set_memory_base(Register::RBP);
        instruction.set_memory_displacement64((offset - frame_size) as u64);
        instruction.set_memory_displ_size(1);
        line.form = Form::Rewritten;
    }
    let (code, kind) = match instruction.code() {
        Code::Add_rm32_imm32 | Code::Add_EAX_imm32 => (Code::Add_rm32_imm8, OpKind::Immediate8to32),
        Code::Add_rm64_imm32 | Code::Add_RAX_imm32 => (Code::Add_rm64_imm8, OpKind::Immediate8to64),
        _ => return,
    };
    if let Ok(constant) = i8::try_from(instruction.immediate32() as i32) {
        instruction.set_code(code);
        instruction.set_op1_kind(kind);
        instruction.set_immediate8(constant as u8);
        line.form = Form::Rewritten;
    }
}
