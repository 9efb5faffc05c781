//! ChaCha20 and Poly1305, as in RFC 8439.

use chacha20::cipher::{Array, KeyIvInit, StreamCipherCore};
use chacha20::variants::Ietf;
use chacha20::{ChaChaCore, R20};
use poly1305::Poly1305;
use poly1305::universal_hash::{KeyInit, UniversalHash};

use crate::xor;

/// The size of a block of the key stream.
pub const BLOCK: usize = 64;

/// Combines `data` with the key stream from the block `counter` on, and returns the number of the
/// next block. That number wraps round, as it does on Android.
pub fn apply(key: &[u8; 32], nonce: &[u8; 12], counter: u32, data: &mut [u8]) -> u32 {
    let mut stream = ChaChaCore::<R20, Ietf>::new(key.into(), nonce.into());
    stream.set_block_pos(counter);
    let block_count = data.len().div_ceil(BLOCK);
    let (blocks, rest) = Array::slice_as_chunks_mut(data);
    stream.apply_keystream_blocks(blocks);
    if !rest.is_empty() {
        let mut mask = Array::default();
        stream.write_keystream_block(&mut mask);
        xor(rest, &mask);
    }
    counter.wrapping_add(block_count as u32)
}

/// Poly1305, over parts that are each filled up to a multiple of 16 bytes with zeros.
pub struct Authenticator(Poly1305);

impl Authenticator {
    /// Starts a message. A key serves for only one.
    pub fn new(key: &[u8; 32]) -> Self {
        Authenticator(Poly1305::new(key.into()))
    }

    /// Adds a part.
    pub fn add(&mut self, part: &[u8]) {
        self.0.update_padded(part);
    }

    /// Ends the message.
    pub fn tag(self) -> [u8; 16] {
        self.0.finalize().into()
    }
}
