//! The compression functions of the digests.
//!
//! A state is kept in the byte order of the digest's output, so that a digest is the start of the
//! last state.

/// A compression function. SHA-224 uses that of SHA-256, and SHA-384 that of SHA-512.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Function {
    Md5,
    Sha1,
    Sha256,
    Sha512,
}

/// The size of the largest state, in bytes.
pub const LARGEST_STATE: usize = 64;

impl Function {
    /// The size of its state, in bytes.
    pub fn state_size(self) -> usize {
        match self {
            Function::Md5 => 16,
            Function::Sha1 => 20,
            Function::Sha256 => 32,
            Function::Sha512 => LARGEST_STATE,
        }
    }

    /// The size of a block, in bytes.
    pub fn block_size(self) -> usize {
        if self == Function::Sha512 { 128 } else { 64 }
    }

    /// Adds the whole blocks of `data` to a state.
    ///
    /// # Panics
    ///
    /// If the state is too short.
    pub fn compress(self, state: &mut [u8], data: &[u8]) {
        match self {
            Function::Md5 => as_words(state, u32::from_le_bytes, u32::to_le_bytes, |words| {
                md5::block_api::compress(words, data.as_chunks().0);
            }),
            Function::Sha1 => as_words(state, u32::from_be_bytes, u32::to_be_bytes, |words| {
                sha1::block_api::compress(words, data.as_chunks().0);
            }),
            Function::Sha256 => as_words(state, u32::from_be_bytes, u32::to_be_bytes, |words| {
                sha2::block_api::compress256(words, data.as_chunks().0);
            }),
            Function::Sha512 => as_words(state, u64::from_be_bytes, u64::to_be_bytes, |words| {
                sha2::block_api::compress512(words, data.as_chunks().0);
            }),
        }
    }
}

fn as_words<Word, const SIZE: usize, const COUNT: usize>(
    state: &mut [u8],
    decode: impl Fn([u8; SIZE]) -> Word,
    encode: impl Fn(Word) -> [u8; SIZE],
    change: impl FnOnce(&mut [Word; COUNT]),
) {
    let (stored, _) = state.as_chunks_mut();
    let mut words = std::array::from_fn(|index| decode(stored[index]));
    change(&mut words);
    for (bytes, word) in stored.iter_mut().zip(words) {
        *bytes = encode(word);
    }
}
