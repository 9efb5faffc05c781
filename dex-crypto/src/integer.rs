//! The long operations of `BigInteger`, on its magnitudes: 32-bit words, the most significant
//! first.

use crate::limbs::{self, Modulus};

/// The scratch space that is on the stack: enough below the JDK's threshold for Karatsuba's method.
const STACK_LIMBS: usize = 192;

/// Sets `product`, which has as many words as both factors.
///
/// # Panics
///
/// If a factor has no words.
pub fn multiply(x: &[u32], y: &[u32], product: &mut [u32]) {
    let x_length = x.len().div_ceil(2);
    let y_length = y.len().div_ceil(2);
    with_scratch(2 * (x_length + y_length), |scratch| {
        let (factors, result) = scratch.split_at_mut(x_length + y_length);
        let (x_limbs, y_limbs) = factors.split_at_mut(x_length);
        load(x, x_limbs);
        if std::ptr::eq(x, y) {
            limbs::square(x_limbs, result);
        } else {
            load(y, y_limbs);
            limbs::multiply(x_limbs, y_limbs, result);
        }
        store(result, product);
    });
}

fn with_scratch(length: usize, work: impl FnOnce(&mut [u64])) {
    if length <= STACK_LIMBS {
        work(&mut [0; STACK_LIMBS][..length]);
    } else {
        work(&mut vec![0; length]);
    }
}

/// Sets as many limbs as the words reach.
pub(crate) fn load(words: &[u32], limbs: &mut [u64]) {
    let (odd_word, pairs) = words.as_rchunks();
    for (limb, &[high, low]) in limbs.iter_mut().zip(pairs.iter().rev()) {
        *limb = (u64::from(high) << 32) | u64::from(low);
    }
    if let [word] = *odd_word {
        limbs[pairs.len()] = word.into();
    }
}

/// Sets all the words, from the lowest limbs.
pub(crate) fn store(limbs: &[u64], words: &mut [u32]) {
    let (odd_word, pairs) = words.as_rchunks_mut();
    for (pair, &limb) in pairs.iter_mut().rev().zip(limbs) {
        *pair = [(limb >> 32) as u32, limb as u32];
    }
    if let [word] = odd_word {
        *word = limbs[pairs.len()] as u32;
    }
}

/// The bits of a magnitude, of which 0 is the lowest.
#[derive(Clone, Copy)]
pub(crate) struct Bits<'a>(pub &'a [u32]);

impl Bits<'_> {
    /// How many there are, up to the highest that is set.
    pub fn count(self) -> usize {
        match self.0.iter().position(|&word| word != 0) {
            Some(top) => 32 * (self.0.len() - top) - self.0[top].leading_zeros() as usize,
            None => 0,
        }
    }

    pub fn is_set(self, index: usize) -> bool {
        (self.0[self.0.len() - 1 - index / 32] >> (index % 32)) & 1 != 0
    }

    /// The number that the bits from `low` to just below `end` make.
    pub fn between(self, low: usize, end: usize) -> usize {
        let mut value = 0;
        for index in (low..end).rev() {
            value = 2 * value + usize::from(self.is_set(index));
        }
        value
    }
}

/// A modular power that is being computed, by sliding a window down the exponent.
pub struct Power<'a> {
    modulus: Modulus<Vec<u64>>,
    exponent: Bits<'a>,
    window: usize,
    /// The base to the powers 1, 3, 5 and so on.
    odd_powers: Vec<Vec<u64>>,
    /// The number of the exponent's bits that `value` does not yet account for.
    bits_left: usize,
    value: Vec<u64>,
    /// Room for a product before it is reduced.
    product: Vec<u64>,
}

impl<'a> Power<'a> {
    /// `base` is below the modulus and in Montgomery's form: multiplied by 2 to the 64 for each
    /// pair of the modulus's words, an odd one included.
    ///
    /// Gives `None` if the modulus is even or shorter than the base, or the exponent is zero.
    pub fn new(base: &[u32], exponent: &'a [u32], modulus: &[u32]) -> Option<Self> {
        let exponent = Bits(exponent);
        let bits_left = exponent.count();
        if base.len() > modulus.len() || bits_left == 0 {
            return None;
        }
        let length = modulus.len().div_ceil(2);
        let to_limbs = |words| {
            let mut limbs = vec![0; length];
            load(words, &mut limbs);
            limbs
        };
        // A wider window halves the multiplications less and less, and doubles the table.
        let window = match bits_left {
            0..=24 => 1,
            25..=80 => 3,
            81..=240 => 4,
            241..=672 => 5,
            _ => 6,
        };
        let mut power = Power {
            modulus: Modulus::new(to_limbs(modulus))?,
            exponent,
            window,
            odd_powers: vec![to_limbs(base)],
            bits_left,
            value: to_limbs(base),
            product: vec![0; 2 * length],
        };
        power.tabulate();
        let first = power.take_window();
        power.value.copy_from_slice(&power.odd_powers[first / 2]);
        Some(power)
    }

    fn tabulate(&mut self) {
        if self.window == 1 {
            return;
        }
        self.multiply_by(Factor::Itself);
        let square = self.value.clone();
        for index in 0..(1 << (self.window - 1)) - 1 {
            self.value.copy_from_slice(&square);
            self.multiply_by(Factor::OddPower(index));
            self.odd_powers.push(self.value.clone());
        }
    }

    /// Takes the longest odd number that fits the window. The next bit is set.
    fn take_window(&mut self) -> usize {
        let end = self.bits_left;
        self.bits_left = end.saturating_sub(self.window);
        while !self.exponent.is_set(self.bits_left) {
            self.bits_left += 1;
        }
        self.exponent.between(self.bits_left, end)
    }

    /// Rows of 256 and 512 bits are too short for a loop, so those sizes have code of their own.
    #[inline(never)]
    fn multiply_by(&mut self, factor: Factor) {
        match self.value.len() {
            4 => self.multiply_limbs(4, factor),
            8 => self.multiply_limbs(8, factor),
            length => self.multiply_limbs(length, factor),
        }
    }

    #[inline(always)]
    fn multiply_limbs(&mut self, length: usize, factor: Factor) {
        let value = &mut self.value[..length];
        let product = &mut self.product[..2 * length];
        match factor {
            Factor::Itself => limbs::square(value, product),
            Factor::OddPower(index) => {
                limbs::multiply(value, &self.odd_powers[index][..length], product);
            }
        }
        self.modulus.with_length(length).reduce(product, value);
    }

    /// Accounts for a few more bits of the exponent. Returns false if there were none.
    pub fn step(&mut self) -> bool {
        let end = self.bits_left;
        if end == 0 {
            return false;
        }
        if !self.exponent.is_set(end - 1) {
            self.bits_left -= 1;
            self.multiply_by(Factor::Itself);
            return true;
        }
        let odd = self.take_window();
        for _ in self.bits_left..end {
            self.multiply_by(Factor::Itself);
        }
        self.multiply_by(Factor::OddPower(odd / 2));
        true
    }

    /// Sets `result`, which has as many words as the modulus, once no step is left.
    pub fn finish(mut self, result: &mut [u32]) {
        self.product.fill(0);
        self.product[..self.value.len()].copy_from_slice(&self.value);
        self.modulus.reduce(&mut self.product, &mut self.value);
        store(&self.value, result);
    }
}

/// What a power is multiplied by.
#[derive(Clone, Copy)]
enum Factor {
    Itself,
    /// The odd power of the base at this place in the table.
    OddPower(usize),
}
