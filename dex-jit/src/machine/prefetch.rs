//! Prefetches, for which Cranelift has no instruction.
//!
//! Lowering emits a load of a byte that nothing uses, with a trap code of its own. Cranelift then
//! keeps the load and says where it is, and it is turned into a prefetch of the same length.

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{MemFlagsData, TrapCode};

use super::IS_X86_64;

pub const IS_SUPPORTED: bool = IS_X86_64;

const MARK: TrapCode = TrapCode::unwrap_user(200);
/// The flags of a load that stands for a prefetch.
pub const FLAGS: MemFlagsData = MemFlagsData::new().with_trap_code(Some(MARK));

const ESCAPE: u8 = 0x0F;
const MOVZX: u8 = 0xB6;
const PREFETCH: u8 = 0x18;
/// The bits of the ModRM byte that name a load's register, and a prefetch's kind.
const REGISTER_BITS: u8 = 0b111 << 3;
/// `prefetcht1` fills the second level of the cache, and leaves the first alone.
const TO_SECOND_LEVEL: u8 = 2 << 3;

/// The bytes of a function, with its prefetches.
pub fn put_in(code: &CompiledCode) -> Result<Vec<u8>, &'static str> {
    let mut bytes = code.code_buffer().to_vec();
    for trap in code.buffer.traps() {
        if trap.code == MARK {
            replace_load(&mut bytes[trap.offset as usize..])?;
        }
    }
    Ok(bytes)
}

fn replace_load(instruction: &mut [u8]) -> Result<(), &'static str> {
    let unprefixed = match instruction {
        [0x40..=0x4F, rest @ ..] => rest,
        whole => whole,
    };
    let [ESCAPE, opcode @ MOVZX, operands, ..] = unprefixed else {
        return Err("the load for a prefetch is not of one byte");
    };
    *opcode = PREFETCH;
    *operands = *operands & !REGISTER_BITS | TO_SECOND_LEVEL;
    Ok(())
}

#[cfg(test)]
mod tests {
    use iced_x86::{Decoder, DecoderOptions, Mnemonic, Register};

    use super::*;

    #[test]
    fn a_load_becomes_a_prefetch_of_the_same_place() {
        // movzx r9d, byte [r12 + 0x40]
        let mut bytes = [0x45, 0x0F, 0xB6, 0x4C, 0x24, 0x40];
        replace_load(&mut bytes).unwrap();
        let made = Decoder::new(64, &bytes, DecoderOptions::NONE).decode();
        assert_eq!(made.mnemonic(), Mnemonic::Prefetcht1);
        assert_eq!(made.memory_base(), Register::R12);
        assert_eq!((made.memory_displacement64(), made.len()), (0x40, 6));
        assert!(replace_load(&mut bytes).is_err());
    }
}
