//! From operations to x86-64 code. It uses nothing newer than SSE2.

mod arithmetic;
mod encode;

use dex_format::ir::Num;
use dex_runtime::Basic;
use dex_runtime::heap::layout;
use dex_runtime::thread::offsets;
use encode::RegisterOrMemory::{self, Memory, Register};
use encode::{Address, Opcode};

use crate::Assembled;
use crate::op::{Convention, Fence, Function, Gpr, Label, Op, Operand, Place, Test};

const RAX: u8 = 0;
const RCX: u8 = 1;
const RDX: u8 = 2;
const RSP: u8 = 4;
const RBP: u8 = 5;
const RSI: u8 = 6;
const RDI: u8 = 7;
/// The register that any operation may overwrite.
const TEMPORARY: u8 = 11;
/// The register that Cranelift pins.
const THREAD: u8 = 15;

pub const CONVENTION: Convention = Convention {
    arguments: [Gpr(RDI), Gpr(RSI), Gpr(RDX), Gpr(RCX), Gpr(8), Gpr(9)],
    result: Gpr(RAX),
    status: Gpr(RDX),
    thread: Gpr(THREAD),
    frame: Gpr(RBP),
    scratch: [Gpr(RAX), Gpr(RCX), Gpr(RDX)],
    cached: [Gpr(RSI), Gpr(RDI), Gpr(8), Gpr(9), Gpr(10)],
};

const MOV_LOAD: Opcode = Opcode::new(0x8B);
const MOV_STORE: Opcode = Opcode::new(0x89);
const MOVZX_BYTE: Opcode = Opcode::new(0x0FB6);
const MOVSX_BYTE: Opcode = Opcode::new(0x0FBE);
const MOVZX_WORD: Opcode = Opcode::new(0x0FB7);
const MOVSX_WORD: Opcode = Opcode::new(0x0FBF);
const MOVSXD: Opcode = Opcode::new(0x63).wide(true);
const LEA: Opcode = Opcode::new(0x8D);
const TEST: Opcode = Opcode::new(0x85);
const CMPXCHG: Opcode = Opcode::new(0x0FB1);
/// `call` and `jmp`, told apart by an extension.
const INDIRECT: Opcode = Opcode::new(0xFF);
const CALL_EXTENSION: u8 = 2;
const JUMP_EXTENSION: u8 = 4;
const LOCK: u8 = 0xF0;
const OPERAND_SIZE: u8 = 0x66;

/// The instructions that share one pattern of opcodes, by their number within it.
#[derive(Clone, Copy)]
enum Alu {
    Add = 0,
    Or = 1,
    And = 4,
    Sub = 5,
    Xor = 6,
    Cmp = 7,
}

/// The condition code of an overflow.
const OVERFLOW: u8 = 0;

fn condition(test: Test) -> u8 {
    match test {
        Test::Below => 0x2,
        Test::NotBelow => 0x3,
        Test::Equal => 0x4,
        Test::NotEqual => 0x5,
        Test::NotAbove => 0x6,
        Test::Above => 0x7,
        Test::Less => 0xC,
        Test::NotLess => 0xD,
        Test::NotGreater => 0xE,
        Test::Greater => 0xF,
    }
}

/// Four bytes that are to hold the distance to a label.
struct Fixup {
    at: u32,
    from: u32,
    to: Label,
}

struct Assembler {
    bytes: Vec<u8>,
    offsets: Vec<u32>,
    fixups: Vec<Fixup>,
    heap_base: usize,
    frame_bytes: u32,
    /// Where the latest table's cases start.
    table: u32,
}

pub fn assemble(function: &Function, heap_base: usize) -> Assembled {
    let mut assembler = Assembler {
        bytes: Vec::with_capacity(8 * function.ops.len()),
        offsets: vec![0; function.labels as usize],
        fixups: Vec::with_capacity(function.ops.len() / 2),
        heap_base,
        frame_bytes: function.frame_bytes(),
        table: 0,
    };
    for &op in &function.ops {
        assembler.op(op);
    }
    let Assembler {
        mut bytes,
        offsets,
        fixups,
        ..
    } = assembler;
    for Fixup { at, from, to } in fixups {
        let distance = offsets[to.index()].wrapping_sub(from);
        bytes[at as usize..][..4].copy_from_slice(&distance.to_le_bytes());
    }
    Assembled { bytes, offsets }
}

impl Assembler {
    fn op(&mut self, op: Op) {
        match op {
            Op::Bind(label) => self.offsets[label.index()] = self.here(),
            Op::Enter => self.enter(),
            Op::Resize(end) => self.copy(true, RSP, end.0),
            // `leave`, `ret`
            Op::Return => self.bytes.extend_from_slice(&[0xC9, 0xC3]),
            Op::Move { to, from } => self.copy(true, to.0, from.0),
            Op::Constant { to, bits } => self.constant(to.0, bits),
            Op::Load { ty, to, from } => self.load(ty, to.0, from),
            Op::Store { ty, to, from } => self.store(ty, to, from),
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
                otherwise,
            } => self.truncate(float, integer, to.0, from.0, otherwise),
            Op::Compare {
                op,
                to,
                left,
                right,
            } => self.three_way(op, to.0, left.0, right.0),
            Op::Jump(to) => self.relative(0xE9, to),
            Op::JumpTo(address) => self.emit(INDIRECT, JUMP_EXTENSION, Register(address.0)),
            Op::Branch {
                test,
                ty,
                left,
                right,
                to,
            } => {
                self.compare_register(ty, left.0, right);
                self.jump_if(condition(test), to);
            }
            Op::BranchOnMemory {
                test,
                ty,
                left,
                right,
                to,
            } => {
                let left = self.memory(left, 2 + u32::from(ty.is_wide()));
                self.alu(Alu::Cmp, ty.is_wide(), left, right);
                self.jump_if(condition(test), to);
            }
            Op::Table(index) => self.table(index.0),
            Op::Case(to) => self.distance(self.table, to),
            Op::CheckStack(to) => {
                let limit = Memory(Address::at(THREAD, offsets::STACK_LIMIT));
                self.alu(Alu::Cmp, true, limit, Gpr(RSP).into());
                self.jump_if(condition(Test::Above), to);
            }
            Op::Count(address) => {
                let counter = self.memory(Place::Fixed(address), 2);
                self.alu(Alu::Add, false, counter, 1.into());
            }
            Op::CountDown(place, to) => {
                let counter = self.memory(place, 2);
                self.alu(Alu::Sub, false, counter, 1.into());
                self.jump_if(condition(Test::NotGreater), to);
            }
            Op::Exchange(place, otherwise) => {
                let word = self.memory(place, 2);
                self.emit(CMPXCHG.after(LOCK), RCX, word);
                self.jump_if(condition(Test::NotEqual), otherwise);
            }
            Op::Fence(Fence::Full) => {
                // A locked instruction is cheaper than `mfence`, and this one changes nothing.
                self.bytes.push(LOCK);
                self.alu(Alu::Add, false, Memory(Address::at(RSP, 0)), 0.into());
            }
            // The processor keeps every other order by itself.
            Op::Fence(_) => {}
            Op::Call(to) => self.relative(0xE8, to),
            Op::CallTo(address) => self.emit(INDIRECT, CALL_EXTENSION, Register(address.0)),
            Op::CallMethod => self.emit(INDIRECT, CALL_EXTENSION, Memory(Address::at(RDI, 0))),
        }
    }

    fn here(&self) -> u32 {
        self.bytes.len() as u32
    }

    fn emit(&mut self, opcode: Opcode, register: u8, other: RegisterOrMemory) {
        encode::instruction(&mut self.bytes, opcode, register, other);
    }

    /// Leaves room for the distance from an offset to a label.
    fn distance(&mut self, from: u32, to: Label) {
        let at = self.here();
        self.fixups.push(Fixup { at, from, to });
        self.bytes.extend_from_slice(&[0; 4]);
    }

    /// An opcode, and the distance from the end of its instruction to a label.
    fn relative(&mut self, opcode: u8, to: Label) {
        self.bytes.push(opcode);
        self.distance(self.here() + 4, to);
    }

    fn jump_if(&mut self, condition: u8, to: Label) {
        self.bytes.push(0x0F);
        self.relative(0x80 | condition, to);
    }

    fn enter(&mut self) {
        // `push`
        encode::with_register(&mut self.bytes, 0x50, false, RBP);
        self.copy(true, RBP, RSP);
        if self.frame_bytes > 0 {
            let size = self.frame_bytes as i32;
            self.alu(Alu::Sub, true, Register(RSP), size.into());
        }
    }

    fn copy(&mut self, is_wide: bool, to: u8, from: u8) {
        if to != from {
            self.emit(MOV_LOAD.wide(is_wide), to, Register(from));
        }
    }

    fn constant(&mut self, to: u8, bits: u64) {
        if bits == 0 {
            return self.alu(Alu::Xor, false, Register(to), Gpr(to).into());
        }
        let is_wide = bits > u64::from(u32::MAX);
        let size = if is_wide { 8 } else { 4 };
        encode::with_register(&mut self.bytes, 0xB8, is_wide, to);
        self.bytes.extend_from_slice(&bits.to_le_bytes()[..size]);
    }

    /// Applies an operation to `left`, in place.
    fn alu(&mut self, alu: Alu, is_wide: bool, left: RegisterOrMemory, right: Operand) {
        let number = match right {
            Operand::Register(right) => {
                let opcode = Opcode::new((alu as u16) << 3 | 1);
                return self.emit(opcode.wide(is_wide), right.0, left);
            }
            Operand::Number(number) => number,
        };
        if i8::try_from(number).is_ok() {
            self.emit(Opcode::new(0x83).wide(is_wide), alu as u8, left);
            self.bytes.push(number as u8);
        } else {
            self.emit(Opcode::new(0x81).wide(is_wide), alu as u8, left);
            self.bytes.extend_from_slice(&number.to_le_bytes());
        }
    }

    fn compare_register(&mut self, ty: Num, left: u8, right: Operand) {
        match right {
            Operand::Number(0) => self.emit(TEST.wide(ty.is_wide()), left, Register(left)),
            _ => self.alu(Alu::Cmp, ty.is_wide(), Register(left), right),
        }
    }

    /// The operand for an access of `1 << shift` bytes. It may use the temporary register.
    fn memory(&mut self, place: Place, shift: u32) -> RegisterOrMemory {
        Memory(match place {
            Place::Slot(slot) => Address::at(RBP, -8 * (i32::from(slot.0) + 1)),
            Place::At(pointer, offset) => Address::at(pointer.0, offset),
            Place::Field(object, offset) => self.in_heap(object.0, offset),
            Place::Element(array, index) => Address {
                index: Some((index.0, shift)),
                ..self.in_heap(array.0, layout::ARRAY_DATA)
            },
            Place::Fixed(address) => self.absolute(address),
        })
    }

    fn absolute(&mut self, address: usize) -> Address {
        let Ok(displacement) = i32::try_from(address) else {
            self.constant(TEMPORARY, address as u64);
            return Address::at(TEMPORARY, 0);
        };
        Address {
            base: None,
            index: None,
            displacement,
        }
    }

    fn in_heap(&mut self, object: u8, offset: u32) -> Address {
        if let Ok(displacement) = i32::try_from(self.heap_base + offset as usize) {
            return Address::at(object, displacement);
        }
        self.constant(TEMPORARY, self.heap_base as u64);
        self.alu(Alu::Add, true, Register(TEMPORARY), Gpr(object).into());
        Address::at(TEMPORARY, offset as i32)
    }

    fn load(&mut self, ty: Basic, to: u8, from: Place) {
        let from = self.memory(from, ty.shift());
        let opcode = match ty {
            Basic::Boolean => MOVZX_BYTE,
            Basic::Byte => MOVSX_BYTE,
            Basic::Char => MOVZX_WORD,
            Basic::Short => MOVSX_WORD,
            _ => MOV_LOAD.wide(ty.is_wide()),
        };
        self.emit(opcode, to, from);
    }

    fn store(&mut self, ty: Basic, to: Place, from: Operand) {
        let to = self.memory(to, ty.shift());
        // The form for one byte comes just before the form for the other sizes.
        let sized = |opcode: Opcode, for_byte: u16| match ty.shift() {
            0 => Opcode::new(for_byte).on_bytes(),
            1 => opcode.after(OPERAND_SIZE),
            _ => opcode.wide(ty.is_wide()),
        };
        match from {
            Operand::Register(from) => self.emit(sized(MOV_STORE, 0x88), from.0, to),
            Operand::Number(number) => {
                self.emit(sized(Opcode::new(0xC7), 0xC6), 0, to);
                let size = 1 << ty.shift().min(2);
                self.bytes.extend_from_slice(&number.to_le_bytes()[..size]);
            }
        }
    }

    /// Each case is the distance of its label from the start of the table.
    fn table(&mut self, index: u8) {
        // `lea r11, [rip + distance]`
        self.bytes
            .extend_from_slice(&[0x4C, 0x8D, 0x1D, 0, 0, 0, 0]);
        let after_lea = self.bytes.len();
        let case = Address {
            index: Some((index, 2)),
            ..Address::at(TEMPORARY, 0)
        };
        self.emit(MOVSXD, index, Memory(case));
        self.alu(Alu::Add, true, Register(TEMPORARY), Gpr(index).into());
        self.emit(INDIRECT, JUMP_EXTENSION, Register(TEMPORARY));
        self.table = self.here();
        self.bytes[after_lea - 4] = (self.bytes.len() - after_lea) as u8;
    }
}
