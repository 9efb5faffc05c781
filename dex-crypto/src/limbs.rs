//! Arithmetic on numbers made of 64-bit limbs, the least significant first.
//!
//! Everything here is inlined, so that a caller whose lengths are constants gets unrolled loops.

/// Adds `x` times `factor` to a number of the same length, and returns the limb that is carried.
#[inline(always)]
fn add_row(sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (limb, &x) in sum.iter_mut().zip(x) {
        (*limb, carry) = x.carrying_mul_add(factor, *limb, carry);
    }
    carry
}

/// `product` is as long as both factors together.
#[inline(always)]
pub fn multiply(x: &[u64], y: &[u64], product: &mut [u64]) {
    product[..x.len()].fill(0);
    for (index, &factor) in y.iter().enumerate() {
        let end = index + x.len();
        product[end] = add_row(&mut product[index..end], x, factor);
    }
}

/// `product` is twice as long as `x`.
#[inline(always)]
pub fn square(x: &[u64], product: &mut [u64]) {
    // The product of two different limbs occurs twice, so these are summed once and then doubled.
    product[..x.len()].fill(0);
    for (index, &factor) in x.iter().enumerate() {
        let end = index + x.len();
        product[end] = add_row(&mut product[2 * index + 1..end], &x[index + 1..], factor);
    }
    let mut shifted_out = 0;
    let mut carry = false;
    for (pair, &limb) in product.as_chunks_mut().0.iter_mut().zip(x) {
        let [low, high] = *pair;
        let (square_low, square_high) = limb.carrying_mul(limb, 0);
        (pair[0], carry) = ((low << 1) | shifted_out).carrying_add(square_low, carry);
        (pair[1], carry) = ((high << 1) | (low >> 63)).carrying_add(square_high, carry);
        shifted_out = high >> 63;
    }
}

/// Adds a number of the same length, and returns the carry.
#[inline(always)]
pub fn add(x: &mut [u64], y: &[u64]) -> bool {
    let mut carry = false;
    for (x, &y) in x.iter_mut().zip(y) {
        (*x, carry) = x.carrying_add(y, carry);
    }
    carry
}

/// Subtracts a number of the same length, and returns the borrow.
#[inline(always)]
pub fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    let mut borrow = false;
    for (x, &y) in x.iter_mut().zip(y) {
        (*x, borrow) = x.borrowing_sub(y, borrow);
    }
    borrow
}

/// An odd modulus, for Montgomery's multiplication.
///
/// With R as 2 to the number of bits in its limbs, a number x is kept as x·R mod the modulus. All
/// operands and results have as many limbs as the modulus, and are below it.
#[derive(Clone, Copy)]
pub struct Modulus<Limbs> {
    pub limbs: Limbs,
    /// Its lowest limb times this is -1, in 64 bits.
    negated_inverse: u64,
}

impl<Limbs: AsRef<[u64]>> Modulus<Limbs> {
    /// Gives `None` for an even number.
    pub fn new(limbs: Limbs) -> Option<Self> {
        let lowest = *limbs.as_ref().first()?;
        if lowest.is_multiple_of(2) {
            return None;
        }
        // An odd number is its own inverse in three bits, and each step of Newton's doubles those.
        let mut inverse = lowest;
        for _ in 0..5 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(lowest.wrapping_mul(inverse)));
        }
        Some(Modulus {
            limbs,
            negated_inverse: inverse.wrapping_neg(),
        })
    }

    /// The same modulus, whose length the compiler then knows if `length` is a constant.
    #[inline(always)]
    pub fn with_length(&self, length: usize) -> Modulus<&[u64]> {
        Modulus {
            limbs: &self.limbs.as_ref()[..length],
            negated_inverse: self.negated_inverse,
        }
    }

    /// Sets `result` to a product divided by R, by adding the multiple of the modulus that clears
    /// the product's low half.
    #[inline(always)]
    pub fn reduce(&self, product: &mut [u64], result: &mut [u64]) {
        let modulus = self.limbs.as_ref();
        let mut has_carry = false;
        for index in 0..modulus.len() {
            let end = index + modulus.len();
            let factor = product[index].wrapping_mul(self.negated_inverse);
            let carry = add_row(&mut product[index..end], modulus, factor);
            (product[end], has_carry) = product[end].carrying_add(carry, has_carry);
        }
        result.copy_from_slice(&product[modulus.len()..]);
        self.correct(result, has_carry);
    }

    /// Brings a number that is below twice the modulus below the modulus.
    #[inline(always)]
    pub fn correct(&self, x: &mut [u64], has_carry: bool) {
        let modulus = self.limbs.as_ref();
        if has_carry || x.iter().rev().ge(modulus.iter().rev()) {
            subtract(x, modulus);
        }
    }
}
