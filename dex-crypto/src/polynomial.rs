//! GHASH and POLYVAL, which authenticate GCM and GCM-SIV.

use ghash::GHash;
use polyval::Polyval;
use polyval::universal_hash::UniversalHash;
use polyval::universal_hash::consts::U16;

use crate::xor;

/// The size of a block, of a key and of a hash.
pub const BLOCK: usize = 16;

/// Adds `data` to a GHASH, filling its last block with zeros.
pub fn ghash(key: &[u8; BLOCK], hash: &mut [u8; BLOCK], data: &[u8]) {
    resume(GHash::new(key.into()), hash, data);
}

/// Adds `data` to a POLYVAL, filling its last block with zeros.
pub fn polyval(key: &[u8; BLOCK], hash: &mut [u8; BLOCK], data: &[u8]) {
    resume(Polyval::new(key.into()), hash, data);
}

/// Each step adds a block to the hash and multiplies by the key. A new hasher starts from zero, so
/// adding the old hash to its first block makes it go on from there.
fn resume(mut hasher: impl UniversalHash<BlockSize = U16>, hash: &mut [u8; BLOCK], data: &[u8]) {
    if data.is_empty() {
        return;
    }
    let (first, rest) = data.split_at(data.len().min(BLOCK));
    xor(hash, first);
    hasher.update_padded(hash);
    hasher.update_padded(rest);
    *hash = hasher.finalize().into();
}
