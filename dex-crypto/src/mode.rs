//! The modes of operation of a block cipher, in place and without padding.

use crate::block::Cipher;
use crate::xor;

/// How many bytes go to the cipher at once where blocks are independent. It works on up to 64
/// blocks side by side.
const BATCH: usize = 2048;
const LARGEST_BLOCK: usize = 16;

/// A mode, with its direction where the two differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Mode {
    EcbEncrypt,
    EcbDecrypt,
    CbcEncrypt,
    CbcDecrypt,
    CfbEncrypt,
    CfbDecrypt,
    Ofb,
    /// The whole block counts, as a big-endian number.
    Ctr,
    /// The last four bytes of 16 count, as a big-endian number.
    GcmCtr,
    /// The first four bytes of 16 count, as a little-endian number.
    GcmSivCtr,
}

/// A cipher in a mode.
#[derive(Clone, Copy)]
pub struct Operation<'a> {
    cipher: &'a dyn Cipher,
    mode: Mode,
    unit: usize,
}

impl<'a> Operation<'a> {
    /// `unit` is the number of bytes that the mode takes at a time: a block or, in CFB and OFB, any
    /// part of one. Gives `None` if that or the mode does not suit the cipher.
    pub fn new(cipher: &'a dyn Cipher, mode: Mode, unit: usize) -> Option<Self> {
        let block = cipher.block_size();
        let suits = match mode {
            Mode::CfbEncrypt | Mode::CfbDecrypt | Mode::Ofb => (1..=block).contains(&unit),
            Mode::GcmCtr | Mode::GcmSivCtr => unit == block && block == 16,
            _ => unit == block,
        };
        suits.then_some(Operation { cipher, mode, unit })
    }

    /// Transforms `data`, and moves `state` on: that is the IV at first, and ECB ignores it.
    ///
    /// A last unit that is incomplete is left alone by ECB and CBC. The other modes transform it,
    /// and the message must end there.
    ///
    /// # Panics
    ///
    /// If `state` is not one block.
    pub fn run(self, state: &mut [u8], data: &mut [u8]) {
        assert_eq!(state.len(), self.cipher.block_size());
        match self.mode {
            Mode::EcbEncrypt => self.cipher.encrypt(data),
            Mode::EcbDecrypt => self.cipher.decrypt(data),
            Mode::CbcEncrypt => self.encrypt_chained(state, data),
            Mode::CbcDecrypt => self.decrypt_chained(state, data),
            Mode::CfbEncrypt | Mode::CfbDecrypt | Mode::Ofb => self.feed_back(state, data),
            Mode::Ctr if self.unit == 8 => self.count(state, data, |start, step| {
                let counter = u64::from_be_bytes(start).wrapping_add(step);
                counter.to_be_bytes()
            }),
            Mode::Ctr => self.count(state, data, |start, step| {
                let counter = u128::from_be_bytes(start).wrapping_add(step.into());
                counter.to_be_bytes()
            }),
            Mode::GcmCtr => self.count(state, data, |start, step| {
                add_to_low_word(u128::from_be_bytes(start), step).to_be_bytes()
            }),
            Mode::GcmSivCtr => self.count(state, data, |start, step| {
                add_to_low_word(u128::from_le_bytes(start), step).to_le_bytes()
            }),
        }
    }

    fn encrypt_chained(self, previous: &mut [u8], data: &mut [u8]) {
        self.cipher.encrypt_chained(previous, data);
        if let Some(last) = data.chunks_exact(self.unit).next_back() {
            previous.copy_from_slice(last);
        }
    }

    fn decrypt_chained(self, previous: &mut [u8], data: &mut [u8]) {
        let block = self.unit;
        let whole = data.len() - data.len() % block;
        let mut ciphertext = [0; BATCH];
        for batch in data[..whole].chunks_mut(BATCH) {
            let length = batch.len();
            ciphertext[..length].copy_from_slice(batch);
            self.cipher.decrypt(batch);
            xor(batch, previous);
            xor(&mut batch[block..], &ciphertext);
            previous.copy_from_slice(&ciphertext[length - block..length]);
        }
    }

    /// CFB and OFB, which differ in what they shift into the register.
    fn feed_back(self, register: &mut [u8], data: &mut [u8]) {
        let block = register.len();
        let mut mask = [0; LARGEST_BLOCK];
        let mask = &mut mask[..block];
        for segment in data.chunks_mut(self.unit) {
            mask.copy_from_slice(register);
            self.cipher.encrypt(mask);
            register.copy_within(segment.len().., 0);
            let vacated = &mut register[block - segment.len()..];
            if self.mode == Mode::CfbDecrypt {
                vacated.copy_from_slice(segment);
            }
            xor(segment, mask);
            match self.mode {
                Mode::CfbEncrypt => vacated.copy_from_slice(segment),
                Mode::Ofb => vacated.copy_from_slice(&mask[..segment.len()]),
                _ => {}
            }
        }
    }

    /// The counter modes. `advanced` gives the block that comes some steps after another.
    fn count<const BLOCK: usize>(
        self,
        counter: &mut [u8],
        data: &mut [u8],
        advanced: impl Fn([u8; BLOCK], u64) -> [u8; BLOCK],
    ) {
        let start: [u8; BLOCK] = (*counter).try_into().expect("one block");
        let mut steps = 0;
        let mut mask = [0; BATCH];
        for batch in data.chunks_mut(BATCH) {
            let mask = &mut mask[..batch.len().next_multiple_of(BLOCK)];
            for block in mask.as_chunks_mut().0 {
                *block = advanced(start, steps);
                steps += 1;
            }
            self.cipher.encrypt(mask);
            xor(batch, mask);
        }
        counter.copy_from_slice(&advanced(start, steps));
    }
}

/// Adds to the lowest 32 bits, with no carry into the others.
#[inline]
fn add_to_low_word(value: u128, step: u64) -> u128 {
    let low = (value as u32).wrapping_add(step as u32);
    (value >> 32 << 32) | u128::from(low)
}
