//! The layout of an x86-64 instruction: prefixes, opcode, and the bytes that name its operands.

/// An address: a base, an index shifted left, and a displacement.
#[derive(Clone, Copy)]
pub struct Address {
    pub base: Option<u8>,
    pub index: Option<(u8, u32)>,
    pub displacement: i32,
}

impl Address {
    pub fn at(base: u8, displacement: i32) -> Address {
        Address {
            base: Some(base),
            index: None,
            displacement,
        }
    }
}

/// The operand that may be in memory.
#[derive(Clone, Copy)]
pub enum RegisterOrMemory {
    Register(u8),
    Memory(Address),
}

/// An opcode, and what precedes it.
#[derive(Clone, Copy)]
pub struct Opcode {
    /// One byte, or two of which the first is `0x0F`.
    code: u16,
    prefix: Option<u8>,
    is_wide: bool,
    names_low_byte: bool,
}

impl Opcode {
    pub const fn new(code: u16) -> Opcode {
        Opcode {
            code,
            prefix: None,
            is_wide: false,
            names_low_byte: false,
        }
    }

    pub const fn after(mut self, prefix: u8) -> Opcode {
        self.prefix = Some(prefix);
        self
    }

    /// On 64 bits, or else on 32.
    pub const fn wide(mut self, is_wide: bool) -> Opcode {
        self.is_wide = is_wide;
        self
    }

    /// Only a REX prefix lets an instruction name the low byte of `rsi` or `rdi`.
    pub const fn on_bytes(mut self) -> Opcode {
        self.names_low_byte = true;
        self
    }
}

const REX: u8 = 0x40;
/// In the place of a base, this says that a further byte gives the base and the index. In the place
/// of that index, it says that there is none.
const ESCAPE: u8 = 4;
/// With no displacement, this base means none, and 32 bits of displacement follow.
const NO_BASE: u8 = 5;

/// Writes an instruction, up to its immediate. `register` is an operand, or extends the opcode.
#[inline]
pub fn instruction(bytes: &mut Vec<u8>, opcode: Opcode, register: u8, other: RegisterOrMemory) {
    let (base, index) = match other {
        RegisterOrMemory::Register(other) => (other, 0),
        RegisterOrMemory::Memory(address) => (
            address.base.unwrap_or(0),
            address.index.map_or(0, |(index, _)| index),
        ),
    };
    if let Some(prefix) = opcode.prefix {
        bytes.push(prefix);
    }
    let high_bits = (register >> 3) << 2 | (index >> 3) << 1 | base >> 3;
    let rex = REX | u8::from(opcode.is_wide) << 3 | high_bits;
    if rex != REX || opcode.names_low_byte {
        bytes.push(rex);
    }
    if opcode.code > 0xFF {
        bytes.push((opcode.code >> 8) as u8);
    }
    bytes.push(opcode.code as u8);
    match other {
        RegisterOrMemory::Register(other) => bytes.push(fields(3, register, other)),
        RegisterOrMemory::Memory(address) => memory_operand(bytes, register, address),
    }
}

/// Writes an instruction whose register is part of its opcode, up to its immediate.
pub fn with_register(bytes: &mut Vec<u8>, code: u8, is_wide: bool, register: u8) {
    let rex = REX | u8::from(is_wide) << 3 | register >> 3;
    if rex != REX {
        bytes.push(rex);
    }
    bytes.push(code | register & 7);
}

/// A byte of two bits, three and three.
fn fields(high: u8, middle: u8, low: u8) -> u8 {
    high << 6 | (middle & 7) << 3 | low & 7
}

#[inline]
fn memory_operand(bytes: &mut Vec<u8>, register: u8, address: Address) {
    let (index, shift) = address.index.unwrap_or((ESCAPE, 0));
    let Some(base) = address.base else {
        bytes.push(fields(0, register, ESCAPE));
        bytes.push(fields(shift as u8, index, NO_BASE));
        bytes.extend_from_slice(&address.displacement.to_le_bytes());
        return;
    };
    let short = i8::try_from(address.displacement);
    let mode = match short {
        Ok(0) if base & 7 != NO_BASE => 0,
        Ok(_) => 1,
        Err(_) => 2,
    };
    if address.index.is_some() || base & 7 == ESCAPE {
        bytes.push(fields(mode, register, ESCAPE));
        bytes.push(fields(shift as u8, index, base));
    } else {
        bytes.push(fields(mode, register, base));
    }
    match mode {
        0 => {}
        1 => bytes.push(address.displacement as u8),
        _ => bytes.extend_from_slice(&address.displacement.to_le_bytes()),
    }
}
