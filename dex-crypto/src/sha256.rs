//! SHA-256, as in FIPS 180-4, for x86-64 processors that have AVX2 but not the SHA instructions.
//!
//! The crate `sha2` uses plain integers there. The schedule of a block does not depend on the
//! state, so this works out those of eight blocks at once, with a block in each lane of a vector.

/// The blocks whose schedules are worked out together.
const LANES: usize = 8;
const ROUNDS: usize = 64;
const BLOCK: usize = 64;

/// For each round, a word of each block.
type Schedules = [[u32; LANES]; ROUNDS];

/// The first 32 bits of the fractions of the cube roots of the first primes.
const ROUND_CONSTANTS: [u32; ROUNDS] = {
    let mut constants = [0; ROUNDS];
    let mut found = 0;
    let mut number = 2;
    while found < ROUNDS {
        if is_prime(number) {
            constants[found] = cube_root(number << 96) as u32;
            found += 1;
        }
        number += 1;
    }
    constants
};

const fn is_prime(number: u128) -> bool {
    let mut divisor = 2;
    while !number.is_multiple_of(divisor) {
        divisor += 1;
    }
    divisor == number
}

/// Rounded down. It must have no more than 40 bits.
const fn cube_root(number: u128) -> u128 {
    let mut root: u128 = 0;
    let mut bit = 1 << 39;
    while bit > 0 {
        if (root | bit).pow(3) <= number {
            root |= bit;
        }
        bit >>= 1;
    }
    root
}

/// Whether the processor can run [`compress`], and has nothing better, for so many bytes.
pub fn is_best_for(length: usize) -> bool {
    length >= 2 * BLOCK
        && !is_x86_feature_detected!("sha")
        && is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
}

/// Does what [`Function::Sha256`](crate::digest::Function::Sha256) does.
///
/// # Safety
///
/// The processor must have the features that [`is_best_for`] asks for.
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub fn compress(state: &mut [u8], data: &[u8]) {
    compress_in_lanes(state, data);
}

#[inline(always)]
fn compress_in_lanes(state: &mut [u8], data: &[u8]) {
    let (stored, _) = state.as_chunks_mut();
    let mut words = std::array::from_fn(|index| u32::from_be_bytes(stored[index]));
    let mut schedules = [[0; LANES]; ROUNDS];
    for blocks in data.as_chunks().0.chunks(LANES) {
        schedule(blocks, &mut schedules);
        for lane in 0..blocks.len() {
            run_rounds(&mut words, &schedules, lane);
        }
    }
    for (bytes, word) in stored.iter_mut().zip(words) {
        *bytes = word.to_be_bytes();
    }
}

/// Each word ends up with its round's constant added.
#[inline(always)]
fn schedule(blocks: &[[u8; BLOCK]], schedules: &mut Schedules) {
    for (lane, block) in blocks.iter().enumerate() {
        for (round, &bytes) in block.as_chunks().0.iter().enumerate() {
            schedules[round][lane] = u32::from_be_bytes(bytes);
        }
    }
    let words = schedules.as_flattened_mut();
    for at in 16 * LANES..ROUNDS * LANES {
        let far = words[at - 15 * LANES];
        let near = words[at - 2 * LANES];
        let from_far = far.rotate_right(7) ^ far.rotate_right(18) ^ (far >> 3);
        let from_near = near.rotate_right(17) ^ near.rotate_right(19) ^ (near >> 10);
        let plain = words[at - 16 * LANES].wrapping_add(words[at - 7 * LANES]);
        words[at] = plain.wrapping_add(from_far).wrapping_add(from_near);
    }
    for (words, constant) in schedules.iter_mut().zip(ROUND_CONSTANTS) {
        for word in words {
            *word = word.wrapping_add(constant);
        }
    }
}

#[inline(always)]
fn run_rounds(state: &mut [u32; 8], schedules: &Schedules, lane: usize) {
    let mut working = *state;
    // After eight rounds each variable is back in its own register.
    for eight in schedules.as_chunks::<8>().0 {
        for words in eight {
            working = round(working, words[lane % LANES]);
        }
    }
    for (word, added) in state.iter_mut().zip(working) {
        *word = word.wrapping_add(added);
    }
}

#[inline(always)]
fn round([a, b, c, d, e, f, g, h]: [u32; 8], word: u32) -> [u32; 8] {
    let choice = (e & f) ^ (!e & g);
    let majority = ((a ^ b) & (b ^ c)) ^ b;
    let from_e = e.rotate_right(6) ^ e.rotate_right(11) ^ e.rotate_right(25);
    let from_a = a.rotate_right(2) ^ a.rotate_right(13) ^ a.rotate_right(22);
    let first = h
        .wrapping_add(word)
        .wrapping_add(choice)
        .wrapping_add(from_e);
    let second = from_a.wrapping_add(majority);
    [
        first.wrapping_add(second),
        a,
        b,
        c,
        d.wrapping_add(first),
        e,
        f,
        g,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::digest::Function;

    #[test]
    fn any_number_of_blocks_agrees_with_the_crate() {
        let mut random = fastrand::Rng::with_seed(256);
        for blocks in 0..=3 * LANES {
            let mut data = vec![0; blocks * BLOCK + blocks % 3];
            let mut ours = [0; 32];
            random.fill(&mut data);
            random.fill(&mut ours);
            let mut theirs = ours;
            compress_in_lanes(&mut ours, &data);
            Function::Sha256.compress(&mut theirs, &data);
            assert_eq!(ours, theirs, "{blocks} blocks");
        }
    }
}
