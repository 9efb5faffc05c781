//! Comparing 16 bytes at once, with the vectors that every processor of each architecture has.

/// The characters in those.
pub const CHARS: usize = 8;
pub const BYTES: usize = 16;

/// Some of 16 bytes, with [`arch::BITS_PER_BYTE`] bits for each, lowest first.
#[derive(Clone, Copy)]
pub struct Matches(u64);

impl Matches {
    /// The bytes at which two blocks differ.
    #[inline(always)]
    pub fn of_differences(left: &[u8; BYTES], right: &[u8; BYTES]) -> Matches {
        let all = u64::MAX >> (64 - BYTES * arch::BITS_PER_BYTE);
        Matches(arch::equal_bytes(*left, *right) ^ all)
    }

    /// Both bytes of each character that is the wanted one.
    #[inline(always)]
    pub fn of_char(block: &[u16; CHARS], wanted: u16) -> Matches {
        Matches(arch::equal_chars(*block, [wanted; CHARS]))
    }

    #[inline(always)]
    pub fn and(self, other: Matches) -> Matches {
        Matches(self.0 & other.0)
    }

    #[inline(always)]
    pub fn first_byte(self) -> Option<usize> {
        (self.0 != 0).then(|| self.0.trailing_zeros() as usize / arch::BITS_PER_BYTE)
    }

    #[inline(always)]
    pub fn first_char(self) -> Option<usize> {
        Some(self.first_byte()? / 2)
    }

    #[inline(always)]
    pub fn last_char(self) -> Option<usize> {
        Some(self.0.checked_ilog2()? as usize / (2 * arch::BITS_PER_BYTE))
    }

    /// Removes the first character, and returns its position.
    #[inline(always)]
    pub fn take_first_char(&mut self) -> Option<usize> {
        let position = self.first_char()?;
        let bits = 2 * arch::BITS_PER_BYTE;
        self.0 ^= ((1 << bits) - 1) << (position * bits);
        Some(position)
    }
}

#[cfg(target_arch = "x86_64")]
mod arch {
    use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_cmpeq_epi16, _mm_movemask_epi8};
    use std::mem::transmute;

    pub const BITS_PER_BYTE: usize = 1;

    #[inline(always)]
    pub fn equal_bytes(left: [u8; 16], right: [u8; 16]) -> u64 {
        // SAFETY: any 16 bytes are a vector, and every x86-64 has SSE2.
        unsafe {
            let [left, right] = transmute::<[[u8; 16]; 2], [__m128i; 2]>([left, right]);
            _mm_movemask_epi8(_mm_cmpeq_epi8(left, right)) as u64
        }
    }

    #[inline(always)]
    pub fn equal_chars(left: [u16; 8], right: [u16; 8]) -> u64 {
        // SAFETY: as above.
        unsafe {
            let [left, right] = transmute::<[[u16; 8]; 2], [__m128i; 2]>([left, right]);
            _mm_movemask_epi8(_mm_cmpeq_epi16(left, right)) as u64
        }
    }
}

/// There is no instruction for a bit of each byte, but a narrowing shift leaves four.
#[cfg(target_arch = "aarch64")]
mod arch {
    use std::arch::aarch64::{
        uint8x8_t, uint8x16_t, uint16x8_t, vceqq_u8, vceqq_u16, vreinterpretq_u16_u8, vshrn_n_u16,
    };
    use std::mem::transmute;

    pub const BITS_PER_BYTE: usize = 4;

    #[inline(always)]
    pub fn equal_bytes(left: [u8; 16], right: [u8; 16]) -> u64 {
        // SAFETY: any 16 bytes are a vector, any 8 a number, and every aarch64 has NEON.
        unsafe {
            let [left, right] = transmute::<[[u8; 16]; 2], [uint8x16_t; 2]>([left, right]);
            let mask = vreinterpretq_u16_u8(vceqq_u8(left, right));
            transmute::<uint8x8_t, u64>(vshrn_n_u16::<4>(mask))
        }
    }

    #[inline(always)]
    pub fn equal_chars(left: [u16; 8], right: [u16; 8]) -> u64 {
        // SAFETY: as above.
        unsafe {
            let [left, right] = transmute::<[[u16; 8]; 2], [uint16x8_t; 2]>([left, right]);
            transmute::<uint8x8_t, u64>(vshrn_n_u16::<4>(vceqq_u16(left, right)))
        }
    }
}
