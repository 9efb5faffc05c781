//! Long arithmetic against num-bigint, and points against the chord-and-tangent rule.

use dex_crypto::curve::{self, Multiple};
use dex_crypto::integer::{self, Power};
use fastrand::Rng;
use num_bigint::BigUint;

/// Words that are often all zeros or all ones, so that carries run far.
fn random_words(rng: &mut Rng, count: usize) -> Vec<u32> {
    let style = rng.u8(0..4);
    let word = |_| match style {
        0 => u32::MAX,
        1 => [0, 1, u32::MAX][rng.usize(0..3)],
        _ => rng.u32(..),
    };
    (0..count).map(word).collect()
}

fn number(words: &[u32]) -> BigUint {
    BigUint::new(words.iter().rev().copied().collect())
}

fn words(number: &BigUint) -> Vec<u32> {
    number.iter_u32_digits().rev().collect()
}

#[test]
fn products_and_squares_are_right() {
    let mut rng = Rng::with_seed(1);
    for x_length in 1..110 {
        for y_length in [1, 2, 3, x_length, rng.usize(1..200)] {
            let x = random_words(&mut rng, x_length);
            let y = random_words(&mut rng, y_length);
            for other in [&y, &x] {
                let mut product = vec![7; x.len() + other.len()];
                integer::multiply(&x, other, &mut product);
                assert_eq!(number(&product), number(&x) * number(other));
            }
        }
    }
}

#[test]
fn modular_powers_are_right() {
    let mut rng = Rng::with_seed(2);
    for length in (1..40).cycle().take(300) {
        let mut modulus_words = random_words(&mut rng, length);
        modulus_words[length - 1] |= 1;
        let modulus = number(&modulus_words);
        let base = number(&random_words(&mut rng, length + 1)) % &modulus;
        let exponent_length = rng.usize(1..25);
        let exponent = (number(&random_words(&mut rng, exponent_length)) >> rng.u8(0..32)) + 1u8;

        let scaled = words(&((&base << (64 * length.div_ceil(2))) % &modulus));
        let exponent_words = words(&exponent);
        let mut power = Power::new(&scaled, &exponent_words, &modulus_words).unwrap();
        while power.step() {}
        let mut result = vec![7; length];
        power.finish(&mut result);
        assert_eq!(number(&result), base.modpow(&exponent, &modulus));
    }
}

#[test]
fn a_power_that_has_no_montgomery_form_is_refused() {
    assert!(Power::new(&[1], &[1], &[4]).is_none());
    assert!(Power::new(&[1], &[0], &[5]).is_none());
    assert!(Power::new(&[1, 1], &[1], &[5]).is_none());
    assert!(Power::new(&[], &[1], &[]).is_none());
}

type Affine = Option<(BigUint, BigUint)>;

fn add_affine(prime: &BigUint, a: &BigUint, first: &Affine, second: &Affine) -> Affine {
    let (Some((x1, y1)), Some((x2, y2))) = (first, second) else {
        return first.clone().or(second.clone());
    };
    let slope = if first == second {
        (x1 * x1 * 3u8 + a) * (y1 * 2u8).modinv(prime)?
    } else {
        (y2 + prime - y1) * (x2 + prime - x1).modinv(prime)?
    };
    let x = (&slope * &slope + prime * 2u8 - x1 - x2) % prime;
    let y = (slope * (x1 + prime - &x) + prime - y1) % prime;
    Some((x, y))
}

/// Any point lies on some curve with a given `a`, and the formulas do not use `b`. The smallest
/// field's groups are so small that sums often meet infinity.
#[test]
fn sums_of_multiples_are_right() {
    let mut rng = Rng::with_seed(3);
    let below_power = |bits: u32, less: u32| (BigUint::from(1u8) << bits) - less;
    let fields = [(5, 1), (127, 1), (256, 189), (384, 317), (521, 1)];
    for prime in fields.map(|(bits, less)| below_power(bits, less)) {
        let prime_words = words(&prime);
        let [a, x, y] = [(); 3].map(|()| number(&random_words(&mut rng, 20)) % &prime);
        let point = Some((x.clone(), y.clone()));
        let [x, y] = [words(&x), words(&y)];
        let mut expected = None;
        for total in 0..70 {
            let scalars = [[total / 2], [total - total / 2]];
            let multiples = scalars.each_ref().map(|scalar| Multiple {
                scalar,
                x: &x,
                y: &y,
            });
            let sum = curve::sum(&prime_words, &words(&a), &multiples).map(|both| {
                let (x, y) = both.split_at(prime_words.len());
                (number(x), number(y))
            });
            assert_eq!(sum, expected, "{total} times, modulo {prime}");
            expected = add_affine(&prime, &a, &expected, &point);
        }
    }
}
