//! Multiples of points on a curve y² = x³ + ax + b over a prime field.
//!
//! Android takes any such curve that a program spells out, so this is not a crate for named ones.
//! Numbers are magnitudes, as in [`crate::integer`].

use crate::integer::{Bits, load, store};
use crate::limbs::{self, Modulus};

/// The most words that a number may have.
pub const MOST_WORDS: usize = 18;

/// A scalar is read this many bits at a time.
const WINDOW: usize = 4;

/// A point of the curve, and what to multiply it by.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Multiple<'a> {
    pub scalar: &'a [u32],
    pub x: &'a [u32],
    pub y: &'a [u32],
}

/// The sum of some multiples: its x and then its y, each of as many words as the prime. Gives
/// `None` for the point at infinity, and if the prime is even.
///
/// # Panics
///
/// If the prime has more than [`MOST_WORDS`], or `a` or a coordinate has more than the prime.
pub fn sum(prime: &[u32], a: &[u32], multiples: &[Multiple]) -> Option<Vec<u32>> {
    let mut coordinates = vec![0; 2 * prime.len()];
    match prime.len() {
        ..=8 => Curve::<4>::new(prime, a)?.sum(multiples, &mut coordinates)?,
        9..=12 => Curve::<6>::new(prime, a)?.sum(multiples, &mut coordinates)?,
        _ => Curve::<9>::new(prime, a)?.sum(multiples, &mut coordinates)?,
    }
    Some(coordinates)
}

/// A curve whose numbers have `N` limbs, and are in Montgomery's form.
struct Curve<const N: usize> {
    prime: Modulus<[u64; N]>,
    a: [u64; N],
    /// R·R, by which a number is brought into that form.
    r_squared: [u64; N],
}

/// The point (x/z², y/z³). At infinity, z is 0.
#[derive(Clone, Copy)]
struct Point<const N: usize> {
    x: [u64; N],
    y: [u64; N],
    z: [u64; N],
}

impl<const N: usize> Point<N> {
    const INFINITY: Self = Point {
        x: [0; N],
        y: [0; N],
        z: [0; N],
    };

    fn is_infinite(&self) -> bool {
        self.z == [0; N]
    }
}

fn to_limbs<const N: usize>(words: &[u32]) -> [u64; N] {
    let mut limbs = [0; N];
    load(words, &mut limbs);
    limbs
}

impl<const N: usize> Curve<N> {
    fn new(prime: &[u32], a: &[u32]) -> Option<Self> {
        let mut curve = Curve {
            prime: Modulus::new(to_limbs(prime))?,
            a: [0; N],
            r_squared: to_limbs(&[1]),
        };
        for _ in 0..2 * 64 * N {
            curve.r_squared = curve.twice(curve.r_squared);
        }
        curve.a = curve.number(a);
        Some(curve)
    }

    fn number(&self, words: &[u32]) -> [u64; N] {
        self.times(&to_limbs(words), &self.r_squared)
    }

    #[inline(never)]
    fn times(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        let mut product = [[0; N]; 2];
        let mut result = [0; N];
        limbs::multiply(x, y, product.as_flattened_mut());
        self.prime.reduce(product.as_flattened_mut(), &mut result);
        result
    }

    fn squared(&self, x: &[u64; N]) -> [u64; N] {
        self.times(x, x)
    }

    fn plus(&self, mut x: [u64; N], y: [u64; N]) -> [u64; N] {
        let has_carry = limbs::add(&mut x, &y);
        self.prime.correct(&mut x, has_carry);
        x
    }

    fn twice(&self, x: [u64; N]) -> [u64; N] {
        self.plus(x, x)
    }

    fn minus(&self, mut x: [u64; N], y: [u64; N]) -> [u64; N] {
        if limbs::subtract(&mut x, &y) {
            limbs::add(&mut x, &self.prime.limbs);
        }
        x
    }

    /// By Fermat's theorem, x to the power of the prime less 2.
    fn inverse(&self, x: &[u64; N]) -> [u64; N] {
        let mut exponent = self.prime.limbs;
        limbs::subtract(&mut exponent, &to_limbs::<N>(&[2]));
        let mut power = self.number(&[1]);
        for index in (0..64 * N).rev() {
            power = self.squared(&power);
            if (exponent[index / 64] >> (index % 64)) & 1 != 0 {
                power = self.times(&power, x);
            }
        }
        power
    }

    #[inline(never)]
    fn double(&self, point: &Point<N>) -> Point<N> {
        let x_squared = self.squared(&point.x);
        let z_fourth = self.squared(&self.squared(&point.z));
        let thrice_x_squared = self.plus(self.twice(x_squared), x_squared);
        let slope = self.plus(thrice_x_squared, self.times(&self.a, &z_fourth));
        let twice_y_squared = self.twice(self.squared(&point.y));
        let scaled_x = self.twice(self.times(&point.x, &twice_y_squared));
        let scaled_y = self.twice(self.squared(&twice_y_squared));
        let x = self.minus(self.squared(&slope), self.twice(scaled_x));
        let rise = self.times(&slope, &self.minus(scaled_x, x));
        Point {
            x,
            y: self.minus(rise, scaled_y),
            z: self.twice(self.times(&point.y, &point.z)),
        }
    }

    /// The x and y of a point whose z has been multiplied by `factor`.
    fn rescale(&self, point: &Point<N>, factor: &[u64; N]) -> ([u64; N], [u64; N]) {
        let square = self.squared(factor);
        let cube = self.times(&square, factor);
        (self.times(&point.x, &square), self.times(&point.y, &cube))
    }

    #[inline(never)]
    fn add(&self, first: &Point<N>, second: &Point<N>) -> Point<N> {
        if first.is_infinite() {
            return *second;
        }
        if second.is_infinite() {
            return *first;
        }
        let (first_x, first_y) = self.rescale(first, &second.z);
        let (second_x, second_y) = self.rescale(second, &first.z);
        if first_x == second_x && first_y == second_y {
            return self.double(first);
        }
        // For opposite points the run is 0, and so is the z of the sum.
        let run = self.minus(second_x, first_x);
        let slope = self.minus(second_y, first_y);
        let run_squared = self.squared(&run);
        let run_cubed = self.times(&run_squared, &run);
        let scaled_x = self.times(&first_x, &run_squared);
        let both_x = self.plus(self.twice(scaled_x), run_cubed);
        let x = self.minus(self.squared(&slope), both_x);
        let rise = self.times(&slope, &self.minus(scaled_x, x));
        Point {
            x,
            y: self.minus(rise, self.times(&first_y, &run_cubed)),
            z: self.times(&self.times(&first.z, &second.z), &run),
        }
    }

    fn multiply(&self, multiple: &Multiple) -> Point<N> {
        let point = Point {
            x: self.number(multiple.x),
            y: self.number(multiple.y),
            z: self.number(&[1]),
        };
        let mut small_multiples = [Point::INFINITY; 1 << WINDOW];
        for index in 1..small_multiples.len() {
            small_multiples[index] = self.add(&small_multiples[index - 1], &point);
        }
        let scalar = Bits(multiple.scalar);
        let mut product = Point::INFINITY;
        for low in (0..scalar.count()).step_by(WINDOW).rev() {
            for _ in 0..WINDOW {
                product = self.double(&product);
            }
            let digit = scalar.between(low, low + WINDOW);
            product = self.add(&product, &small_multiples[digit]);
        }
        product
    }

    fn sum(&self, multiples: &[Multiple], coordinates: &mut [u32]) -> Option<()> {
        let mut total = Point::INFINITY;
        for multiple in multiples {
            total = self.add(&total, &self.multiply(multiple));
        }
        if total.is_infinite() {
            return None;
        }
        let (x, y) = self.rescale(&total, &self.inverse(&total.z));
        let (x_words, y_words) = coordinates.split_at_mut(coordinates.len() / 2);
        let plain_one = to_limbs(&[1]);
        store(&self.times(&x, &plain_one), x_words);
        store(&self.times(&y, &plain_one), y_words);
        Some(())
    }
}
