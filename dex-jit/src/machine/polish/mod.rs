//! Goes over the x86-64 code that Cranelift has made for a method, and makes it quicker to fetch
//! and to decode.
//!
//! Cranelift gives every jump 32 bits, aligns no loop, and cannot see what its register allocator
//! adds. Code with many checks is then limited by the processor's front end, and its time depends
//! on where it happens to lie.
//!
//! | Module | Its job |
//! |---|---|
//! | `listing` | Decodes the function, and finds where its jumps lead |
//! | `registers` | Which registers are live, and which have nothing in their high halves |
//! | `peephole` | Drops copies, and joins loads to what uses them |
//! | `place` | Chooses the size of each jump and the padding, and writes the bytes |
//!
//! No instruction passes another, and the frame stays as it is. A function that cannot be wholly
//! decoded is left alone.

mod listing;
mod peephole;
mod place;
mod registers;
#[cfg(test)]
mod tests;

use std::ops::Range;

use listing::Listing;

/// A call of a stub, whose convention is known.
pub struct StubCall {
    /// The offset of some byte of the instruction, other than its first.
    pub offset: u32,
    pub arguments: usize,
    pub keeps_registers: bool,
}

/// A function as Cranelift has left it, with the System V convention.
pub struct Function<'a> {
    /// Its instructions, and then its constants.
    pub bytes: &'a [u8],
    /// In the order of their offsets.
    pub stub_calls: Vec<StubCall>,
    /// The offset at which each jump table ends, in order.
    pub table_ends: Vec<u32>,
    /// The innermost loops that are worth aligning.
    pub hot_loops: Vec<Range<u32>>,
}

/// The same function, which must start a cache line.
pub struct Polished {
    pub bytes: Vec<u8>,
    pub moves: Moves,
}

/// Where each instruction ended before, and where it ends now, in order.
#[derive(Default)]
pub struct Moves(Vec<[u32; 2]>);

impl Moves {
    /// Where an offset has gone that was within a call or a load of an address, or at its end.
    pub fn follow(&self, offset: u32) -> u32 {
        let position = self.0.partition_point(|&[old_end, _]| old_end < offset);
        match self.0.get(position) {
            Some(&[old_end, new_end]) => new_end - (old_end - offset),
            None => offset,
        }
    }
}

pub fn run(function: &Function) -> Option<Polished> {
    let mut listing = Listing::decode(function)?;
    peephole::run(&mut listing, &function.stub_calls);
    place::run(&listing, function, has_jump_erratum())
}

/// Whether this is one of Intel's processors from Skylake to Comet Lake. They do not cache the
/// decoded form of 32 bytes of code if a jump reaches or crosses their end.
#[cfg(target_arch = "x86_64")]
fn has_jump_erratum() -> bool {
    use std::arch::x86_64::__cpuid;
    use std::sync::LazyLock;

    static ANSWER: LazyLock<bool> = LazyLock::new(|| {
        let is_intel = __cpuid(0).ebx.to_le_bytes() == *b"Genu";
        let signature = __cpuid(1).eax;
        let family = signature >> 8 & 0xF;
        let model = (signature >> 12 & 0xF0) | (signature >> 4 & 0xF);
        is_intel && family == 6 && matches!(model, 0x4E | 0x55 | 0x5E | 0x8E | 0x9E | 0xA5 | 0xA6)
    });
    *ANSWER
}

#[cfg(not(target_arch = "x86_64"))]
fn has_jump_erratum() -> bool {
    false
}
