//! From the graph of a kernel to AVX2.
//!
//! Cranelift's vectors stop at 128 bits, which on x86-64 is half of what a loop over arrays in the
//! cache can do. So the vectorisers put a long loop in a graph of its own, with vectors of 256
//! bits, and this small back end takes the place of Cranelift for that graph. It knows only what
//! they make: loops, arithmetic on indices, accesses of elements, and operations on vectors.
//!
//! | Module | Its job |
//! |---|---|
//! | `select`, `memory`, `vectors`, `opcodes` | Choose instructions, with virtual registers |
//! | `program` | Holds those, and has regalloc2 give them real ones |
//! | `encode` | Lays them out, and has iced-x86 turn them into bytes |
//!
//! A kernel is a C function with no arguments. It finds the thread in `r15`, as all compiled code
//! does, and its operands in that thread's transfer area.

mod encode;
mod memory;
mod opcodes;
mod program;
mod select;
mod vectors;

use crate::ssa::Graph;

/// The bytes in a vector.
pub const WIDTH: i64 = 32;

/// Why a kernel could not be assembled, which is always a fault of the compiler.
type Failure = String;

/// Whether this processor can run kernels.
pub fn is_supported() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// The code of a kernel, which belongs at the start of a cache line.
pub fn assemble(
    graph: &Graph,
    base_is_free: bool,
    listing: Option<&mut String>,
) -> Result<Vec<u8>, Failure> {
    let mut program = select::instructions(graph, base_is_free)?;
    program.remove_unused();
    let registers = program.allocate()?;
    encode::encode(&program, &registers, listing).map_err(|error| error.to_string())
}
