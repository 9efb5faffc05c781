//! From operations to aarch64 code. It uses nothing newer than Armv8.0.

mod arithmetic;

use std::io;

use dex_format::ir::Num;
use dex_runtime::Basic;
use dex_runtime::heap::layout;
use dex_runtime::thread::offsets;

use crate::Assembled;
use crate::op::{Convention, Fence, Function, Gpr, Label, Op, Operand, Place, Test};

// The three registers that any operation may overwrite.
const VALUE: u8 = 15;
const ADDRESS: u8 = 16;
const NUMBER: u8 = 17;
/// The register that Cranelift pins.
const THREAD: u8 = 21;
const FRAME: u8 = 29;
/// The same number names the stack pointer in an address, and zero nearly everywhere else.
const SP: u8 = 31;
const ZERO: u8 = 31;

pub const CONVENTION: Convention = Convention {
    arguments: [Gpr(0), Gpr(1), Gpr(2), Gpr(3), Gpr(4), Gpr(5)],
    result: Gpr(0),
    status: Gpr(1),
    thread: Gpr(THREAD),
    frame: Gpr(FRAME),
    scratch: [Gpr(9), Gpr(10), Gpr(11)],
    cached: [Gpr(1), Gpr(2), Gpr(3), Gpr(4), Gpr(5)],
};

// Each instruction with its operands as zero, and on 32 bits where there is a choice.
const ADD: u32 = 0x0B00_0000;
const ADD_NUMBER: u32 = 0x1100_0000;
const SUBS: u32 = 0x6B00_0000;
const SUBS_NUMBER: u32 = 0x7100_0000;
const ORR: u32 = 0x2A00_0000;
const MOVZ: u32 = 0xD280_0000;
const MOVK: u32 = 0xF280_0000;
const ACCESS_AT_OFFSET: u32 = 0x3900_0000;
const ACCESS_AT_REGISTER: u32 = 0x3820_6800;
const LDAXR: u32 = 0x885F_FC00;
const STLXR: u32 = 0x8800_FC00;
const B: u32 = 0x1400_0000;
const BL: u32 = 0x9400_0000;
const B_COND: u32 = 0x5400_0000;
const CBZ: u32 = 0x3400_0000;
const CBNZ: u32 = 0x3500_0000;
const BR: u32 = 0xD61F_0000;
const BLR: u32 = 0xD63F_0000;
const ADR: u32 = 0x1000_0000;
// Whole instructions.
const PUSH_FRAME_RECORD: u32 = 0xA9BF_7BFD;
const POP_FRAME_RECORD: u32 = 0xA8C1_7BFD;
const SUB_NUMBER_REGISTER_FROM_SP: u32 = 0xCB31_63FF;
const RET: u32 = 0xD65F_03C0;
const DMB_ISH: u32 = 0xD503_3BBF;
const DMB_ISHLD: u32 = 0xD503_39BF;
const DMB_ISHST: u32 = 0xD503_3ABF;

/// An instruction holds a number of up to this many bits.
const NUMBER_BITS: u32 = 12;

/// What an access does, by its number in the instruction.
#[derive(Clone, Copy)]
enum Access {
    Store = 0,
    Load = 1,
    LoadSigned = 3,
}

/// The bit that makes an instruction work on 64 bits.
fn width(is_wide: bool) -> u32 {
    u32::from(is_wide) << 31
}

fn condition(test: Test) -> u32 {
    match test {
        Test::Equal => 0,
        Test::NotEqual => 1,
        Test::NotBelow => 2,
        Test::Below => 3,
        Test::Above => 8,
        Test::NotAbove => 9,
        Test::NotLess => 10,
        Test::Less => 11,
        Test::Greater => 12,
        Test::NotGreater => 13,
    }
}

/// An instruction that is to hold the distance to a label.
struct Fixup {
    at: usize,
    to: Label,
    is_conditional: bool,
}

struct Assembler {
    words: Vec<u32>,
    offsets: Vec<u32>,
    fixups: Vec<Fixup>,
    heap_base: usize,
    frame_bytes: u32,
}

pub fn assemble(function: &Function, heap_base: usize) -> io::Result<Assembled> {
    let mut assembler = Assembler {
        words: Vec::with_capacity(3 * function.ops.len()),
        offsets: vec![0; function.labels as usize],
        fixups: Vec::with_capacity(function.ops.len() / 2),
        heap_base,
        frame_bytes: function.frame_bytes(),
    };
    for &op in &function.ops {
        assembler.op(op);
    }
    for fixup in &assembler.fixups {
        let distance = i64::from(assembler.offsets[fixup.to.index()] / 4) - fixup.at as i64;
        let (bits, position) = if fixup.is_conditional {
            (19, 5)
        } else {
            (26, 0)
        };
        if distance.abs() >= 1 << (bits - 1) {
            return Err(io::Error::other("it is too large: a branch does not reach"));
        }
        assembler.words[fixup.at] |= (distance as u32 & ((1 << bits) - 1)) << position;
    }
    let words = assembler.words.iter();
    Ok(Assembled {
        bytes: words.flat_map(|word| word.to_le_bytes()).collect(),
        offsets: assembler.offsets,
    })
}

impl Assembler {
    fn op(&mut self, op: Op) {
        match op {
            Op::Bind(label) => self.offsets[label.index()] = 4 * self.words.len() as u32,
            Op::Enter => self.enter(),
            Op::Resize(end) => self.two(ADD_NUMBER | width(true), SP, end.0),
            Op::Return => {
                self.two(ADD_NUMBER | width(true), SP, FRAME);
                self.words.extend([POP_FRAME_RECORD, RET]);
            }
            Op::Move { to, from } => self.three(ORR | width(true), to.0, ZERO, from.0),
            Op::Constant { to, bits } => self.constant(to.0, bits),
            Op::Load { ty, to, from } => self.load(ty, to.0, from),
            Op::Store { ty, to, from } => {
                let from = self.register(from, VALUE);
                self.access(Access::Store, ty.shift(), from, to);
            }
            Op::Binary {
                op,
                ty,
                to,
                left,
                right,
            } => self.binary(op, ty, to.0, left.0, right),
            Op::Unary { op, to, from } => self.unary(op, to.0, from.0),
            Op::Truncate {
                float,
                integer,
                to,
                from,
                ..
            } => self.truncate(float, integer, to.0, from.0),
            Op::Compare {
                op,
                to,
                left,
                right,
            } => self.three_way(op, to.0, left.0, right.0),
            Op::Jump(to) | Op::Case(to) => self.relative(B, to),
            Op::JumpTo(address) => self.two(BR, 0, address.0),
            Op::Branch {
                test,
                ty,
                left,
                right,
                to,
            } => self.branch(test, ty, left.0, right, to),
            Op::BranchOnMemory {
                test,
                ty,
                left,
                right,
                to,
            } => {
                self.access(Access::Load, 2 + u32::from(ty.is_wide()), VALUE, left);
                self.branch(test, ty, VALUE, right, to);
            }
            Op::Table(index) => {
                // The cases are branches, which start three instructions on.
                self.words.push(ADR | 3 << 5 | u32::from(ADDRESS));
                self.add_shifted(ADDRESS, ADDRESS, index.0, 2);
                self.two(BR, 0, ADDRESS);
            }
            Op::CheckStack(to) => {
                let limit = Place::At(Gpr(THREAD), offsets::STACK_LIMIT);
                self.load(Basic::Long, NUMBER, limit);
                self.two(ADD_NUMBER | width(true), VALUE, SP);
                self.branch(Test::Below, Num::Long, VALUE, Gpr(NUMBER).into(), to);
            }
            Op::Count(address) => self.update(Place::Fixed(address), ADD_NUMBER),
            Op::CountDown(place, to) => {
                self.update(place, SUBS_NUMBER);
                self.conditional(B_COND | condition(Test::NotGreater), to);
            }
            Op::Exchange(place, otherwise) => self.exchange(place, otherwise),
            Op::Fence(Fence::Acquire) => self.words.push(DMB_ISHLD),
            Op::Fence(Fence::Publish) => self.words.push(DMB_ISHST),
            Op::Fence(Fence::Release | Fence::Full) => self.words.push(DMB_ISH),
            Op::Call(to) => self.relative(BL, to),
            Op::CallTo(address) => self.two(BLR, 0, address.0),
            Op::CallMethod => {
                self.load(Basic::Long, ADDRESS, Place::At(CONVENTION.arguments[0], 0));
                self.two(BLR, 0, ADDRESS);
            }
        }
    }

    /// An instruction with a result and one operand.
    fn two(&mut self, instruction: u32, to: u8, from: u8) {
        let registers = u32::from(from) << 5 | u32::from(to);
        self.words.push(instruction | registers);
    }

    /// An instruction with a result and two operands.
    fn three(&mut self, instruction: u32, to: u8, left: u8, right: u8) {
        self.two(instruction | u32::from(right) << 16, to, left);
    }

    fn add_shifted(&mut self, to: u8, left: u8, right: u8, shift: u32) {
        self.three(ADD | width(true) | shift << 10, to, left, right);
    }

    fn relative(&mut self, instruction: u32, to: Label) {
        self.refer(instruction, to, false);
    }

    fn conditional(&mut self, instruction: u32, to: Label) {
        self.refer(instruction, to, true);
    }

    fn refer(&mut self, instruction: u32, to: Label, is_conditional: bool) {
        self.fixups.push(Fixup {
            at: self.words.len(),
            to,
            is_conditional,
        });
        self.words.push(instruction);
    }

    fn enter(&mut self) {
        self.words.push(PUSH_FRAME_RECORD);
        self.two(ADD_NUMBER | width(true), FRAME, SP);
        if self.frame_bytes > 0 {
            self.constant(NUMBER, self.frame_bytes.into());
            self.words.push(SUB_NUMBER_REGISTER_FROM_SP);
        }
    }

    /// Builds a number sixteen bits at a time.
    fn constant(&mut self, to: u8, bits: u64) {
        let mut instruction = MOVZ;
        for position in 0..4 {
            let part = u32::from((bits >> (16 * position)) as u16);
            if part != 0 || (bits == 0 && position == 0) {
                self.two(instruction | position << 21 | part << 5, to, 0);
                instruction = MOVK;
            }
        }
    }

    /// The register that holds an operand, which for a number is `spare`.
    fn register(&mut self, operand: Operand, spare: u8) -> u8 {
        match operand {
            Operand::Register(register) => register.0,
            Operand::Number(number) => {
                self.constant(spare, i64::from(number) as u64);
                spare
            }
        }
    }

    fn branch(&mut self, test: Test, ty: Num, left: u8, right: Operand, to: Label) {
        let width = width(ty.is_wide());
        match (test, right) {
            (Test::Equal, Operand::Number(0)) => {
                return self.conditional(CBZ | width | u32::from(left), to);
            }
            (Test::NotEqual, Operand::Number(0)) => {
                return self.conditional(CBNZ | width | u32::from(left), to);
            }
            (_, Operand::Number(number)) if number as u32 >> NUMBER_BITS == 0 => {
                self.two(SUBS_NUMBER | width | (number as u32) << 10, ZERO, left)
            }
            _ => {
                let right = self.register(right, NUMBER);
                self.three(SUBS | width, ZERO, left, right);
            }
        }
        self.conditional(B_COND | condition(test), to);
    }

    /// A place, for an access of `1 << shift` bytes, as a register and an offset from it.
    fn locate(&mut self, place: Place, shift: u32) -> (u8, i32) {
        match place {
            Place::Slot(slot) => (SP, self.frame_bytes as i32 - 8 * (i32::from(slot.0) + 1)),
            Place::At(pointer, offset) => (pointer.0, offset),
            Place::Fixed(address) => {
                self.constant(ADDRESS, address as u64);
                (ADDRESS, 0)
            }
            Place::Field(object, offset) => {
                self.constant(ADDRESS, self.heap_base as u64);
                self.add_shifted(ADDRESS, ADDRESS, object.0, 0);
                (ADDRESS, offset as i32)
            }
            Place::Element(array, index) => {
                let first = self.locate(Place::Field(array, layout::ARRAY_DATA), shift);
                self.add_shifted(ADDRESS, ADDRESS, index.0, shift);
                first
            }
        }
    }

    fn access(&mut self, access: Access, shift: u32, register: u8, place: Place) {
        let (base, offset) = self.locate(place, shift);
        let kind = shift << 30 | (access as u32) << 22;
        let scaled = offset as u32 >> shift;
        if scaled << shift == offset as u32 && scaled >> NUMBER_BITS == 0 {
            self.two(ACCESS_AT_OFFSET | kind | scaled << 10, register, base);
        } else {
            let offset = self.register(offset.into(), NUMBER);
            self.three(ACCESS_AT_REGISTER | kind, register, base, offset);
        }
    }

    fn load(&mut self, ty: Basic, to: u8, from: Place) {
        let access = match ty {
            Basic::Byte | Basic::Short => Access::LoadSigned,
            _ => Access::Load,
        };
        self.access(access, ty.shift(), to, from);
    }

    /// Applies an instruction, with the number 1, to 32 bits in memory.
    fn update(&mut self, place: Place, instruction: u32) {
        let (base, offset) = self.locate(place, 2);
        let place = Place::At(Gpr(base), offset);
        self.access(Access::Load, 2, VALUE, place);
        self.two(instruction | 1 << 10, VALUE, VALUE);
        self.access(Access::Store, 2, VALUE, place);
    }

    fn exchange(&mut self, place: Place, otherwise: Label) {
        let [expected, new, _] = CONVENTION.scratch;
        let (base, offset) = self.locate(place, 2);
        let offset = self.register(offset.into(), NUMBER);
        self.add_shifted(ADDRESS, base, offset, 0);

        let again = self.words.len() as u32;
        self.two(LDAXR, VALUE, ADDRESS);
        self.branch(Test::NotEqual, Num::Int, VALUE, expected.into(), otherwise);
        self.three(STLXR, new.0, ADDRESS, VALUE);
        let back = again.wrapping_sub(self.words.len() as u32) & 0x7_FFFF;
        self.words.push(CBNZ | back << 5 | u32::from(VALUE));
    }
}
