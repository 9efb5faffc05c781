//! Block ciphers behind one interface, so that each mode is compiled only once.

use aes::cipher::typenum::Unsigned;
use aes::cipher::{
    Array, BlockCipherDecrypt, BlockCipherEncrypt, BlockModeEncrypt, InnerIvInit, KeyInit,
};

/// How many expanded keys a [`KeyCache`] keeps.
const CACHED_KEYS: usize = 4;

/// A family of block ciphers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Algorithm {
    Aes,
    Des,
    TripleDes,
    Blowfish,
    Rc2,
    Twofish,
}

/// A block cipher with its key. Its methods leave alone what follows the last whole block.
pub trait Cipher: Send {
    /// The size of a block in bytes, which is 8 or 16.
    fn block_size(&self) -> usize;

    /// Encrypts each block by itself.
    fn encrypt(&self, data: &mut [u8]);

    /// Decrypts each block by itself.
    fn decrypt(&self, data: &mut [u8]);

    /// Encrypts in CBC mode. Each block waits for the one before, so this loop has to be inside
    /// the cipher's own code to be fast.
    ///
    /// # Panics
    ///
    /// If `previous` is not one block.
    fn encrypt_chained(&self, previous: &[u8], data: &mut [u8]);
}

impl<C: BlockCipherEncrypt + BlockCipherDecrypt + Send> Cipher for C {
    fn block_size(&self) -> usize {
        C::BlockSize::USIZE
    }

    fn encrypt(&self, data: &mut [u8]) {
        self.encrypt_blocks(Array::slice_as_chunks_mut(data).0);
    }

    fn decrypt(&self, data: &mut [u8]) {
        self.decrypt_blocks(Array::slice_as_chunks_mut(data).0);
    }

    fn encrypt_chained(&self, previous: &[u8], data: &mut [u8]) {
        let mut chain = cbc::Encryptor::inner_iv_slice_init(self, previous).expect("one block");
        chain.encrypt_blocks(Array::slice_as_chunks_mut(data).0);
    }
}

impl Algorithm {
    /// The cipher for a key, unless the key has a length that the algorithm does not take.
    pub fn with_key(self, key: &[u8]) -> Option<Box<dyn Cipher>> {
        match (self, key.len()) {
            (Algorithm::Aes, 16) => expand::<aes::Aes128>(key),
            (Algorithm::Aes, 24) => expand::<aes::Aes192>(key),
            (Algorithm::Aes, _) => expand::<aes::Aes256>(key),
            (Algorithm::Des, _) => expand::<des::Des>(key),
            (Algorithm::TripleDes, 16) => expand::<des::TdesEde2>(key),
            (Algorithm::TripleDes, _) => expand::<des::TdesEde3>(key),
            (Algorithm::Blowfish, 0) => None,
            (Algorithm::Blowfish, _) => {
                // Android takes keys outside the 4 to 56 bytes that the usual constructor does.
                let mut cipher: blowfish::Blowfish = blowfish::Blowfish::bc_init_state();
                cipher.bc_expand_key(key);
                Some(Box::new(cipher))
            }
            (Algorithm::Rc2, _) => expand::<rc2::Rc2>(key),
            (Algorithm::Twofish, _) => expand::<twofish::Twofish>(key),
        }
    }
}

fn expand<C: Cipher + KeyInit + 'static>(key: &[u8]) -> Option<Box<dyn Cipher>> {
    Some(Box::new(C::new_from_slice(key).ok()?))
}

/// The keys that were expanded last. Every step names its key afresh, and Blowfish takes as long
/// to expand one as to encrypt 4 KB.
#[derive(Default)]
pub struct KeyCache(Vec<ExpandedKey>);

struct ExpandedKey {
    algorithm: Algorithm,
    key: Box<[u8]>,
    cipher: Box<dyn Cipher>,
}

impl KeyCache {
    /// As [`Algorithm::with_key`].
    pub fn cipher(&mut self, algorithm: Algorithm, key: &[u8]) -> Option<&dyn Cipher> {
        let is_wanted = |entry: &ExpandedKey| entry.algorithm == algorithm && *entry.key == *key;
        if let Some(index) = self.0.iter().position(is_wanted) {
            return Some(&*self.0[index].cipher);
        }
        let entry = ExpandedKey {
            algorithm,
            key: key.into(),
            cipher: algorithm.with_key(key)?,
        };
        self.0.truncate(CACHED_KEYS - 1);
        self.0.insert(0, entry);
        Some(&*self.0[0].cipher)
    }
}
