//! The arithmetic under Android's security providers and `BigInteger`.
//!
//! Each function does one step on slices, and whatever must last until the next step is in bytes
//! that the caller keeps. So a Java object owns no native memory, and the VM can stop for a
//! collection between two steps. Padding, buffering and the formats of keys are written in Java.
//!
//! | Module | Its job |
//! |---|---|
//! | [`block`], [`mode`] | Block ciphers, and their modes of operation |
//! | [`chacha`], [`polynomial`] | ChaCha20 and Poly1305; the hashes of GCM and GCM-SIV |
//! | [`digest`] | The compression functions of MD5, SHA-1 and SHA-2 |
//! | `sha256` | That of SHA-256 again, for processors on which the crate's is slow |
//! | [`integer`], [`curve`] | Long multiplication and modular powers; points of prime curves |
//!
//! Nothing here hides its timing from an observer.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod block;
pub mod chacha;
pub mod curve;
pub mod digest;
pub mod integer;
mod limbs;
pub mod mode;
pub mod polynomial;
#[cfg(target_arch = "x86_64")]
pub mod sha256;

pub use getrandom::fill as fill_random;

/// Adds bytes to a CRC-32C, which starts at 0.
pub fn crc32c(checksum: u32, bytes: &[u8]) -> u32 {
    crc32c::crc32c_append(checksum, bytes)
}

/// Combines as many bytes as both have.
#[inline]
fn xor(data: &mut [u8], mask: &[u8]) {
    for (byte, mask) in data.iter_mut().zip(mask) {
        *byte ^= mask;
    }
}
