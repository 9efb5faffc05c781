//! `Double.toString` and `Float.toString`, as Android and JDK 17 have them.
//!
//! Their digits are not always the shortest that identify the value, so a shortest-digits crate
//! will not do: they print `1.23456792E8` for the `float` that later JDKs print as `1.2345679E8`.
//! This is Steele and White's free-format algorithm, with three departures that those platforms
//! show:
//!
//! - A whole number below 2^63 is printed in full, less the digits that are far below its
//!   precision.
//! - At a power of two, the narrower gap below the value counts on both sides.
//! - Scientific notation always computes a second digit.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Shl, Sub};

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::FloatFormat;

/// `digits * 10^exponent`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: u64,
    exponent: i32,
}

/// `significand * 2^exponent`, where neighbouring values differ by 1 in the significand.
#[derive(Clone, Copy)]
struct BinaryFloat {
    significand: u64,
    exponent: i32,
}

/// UTF-16, with room for the longest number.
type Text = SmallVec<[u16; 32]>;

pub(super) fn to_text(value: f64, format: FloatFormat) -> Text {
    let mut text = Text::new();
    if value.is_sign_negative() && !value.is_nan() {
        text.push(b'-'.into());
    }
    match value.abs() {
        0.0 => text.extend("0.0".encode_utf16()),
        f64::INFINITY => text.extend("Infinity".encode_utf16()),
        magnitude if magnitude.is_nan() => text.extend("NaN".encode_utf16()),
        magnitude => lay_out(&mut text, to_decimal(magnitude, format)),
    }
    text
}

fn is_scientific(leading_power: i32) -> bool {
    !(-3..7).contains(&leading_power)
}

fn lay_out(text: &mut Text, decimal: Decimal) {
    let mut buffer = [0; 20];
    let mut start = buffer.len();
    let mut rest = decimal.digits;
    while rest > 0 {
        start -= 1;
        buffer[start] = (rest % 10) as u8;
        rest /= 10;
    }
    let digits = &buffer[start..];
    let significant = digits.iter().rposition(|&digit| digit != 0);
    let significant = significant.map_or(0, |last| last as i32 + 1);
    let leading_power = decimal.exponent + digits.len() as i32 - 1;
    let point = if is_scientific(leading_power) {
        1
    } else {
        leading_power + 1
    };
    for index in (point - 1).min(0)..significant.max(point + 1) {
        if index == point {
            text.push(b'.'.into());
        }
        // Any place outside the digits, on either side, holds a zero.
        let digit = digits.get(index as usize).unwrap_or(&0);
        text.push((b'0' + digit).into());
    }
    if is_scientific(leading_power) {
        text.extend(format!("E{leading_power}").encode_utf16());
    }
}

fn to_decimal(magnitude: f64, format: FloatFormat) -> Decimal {
    let exponent = (libm::ilogb(magnitude) + 1 - format.precision).max(format.least_exponent);
    let is_whole = magnitude < 2f64.powi(63) && magnitude as u64 as f64 == magnitude;
    if is_whole {
        return whole_number(magnitude as u64, exponent);
    }
    let binary = BinaryFloat {
        significand: libm::scalbn(magnitude, -exponent) as u64,
        exponent,
    };
    // One too many, just below a power of ten, only gives a leading zero.
    let power = (magnitude.log10() + 1e-10).floor() as i32;
    // The numerator is the largest number involved, but for a factor of a few hundred.
    let bits_of_twos = (exponent - power).max(0);
    let bits_of_fives = (-power).max(0) * 7 / 3;
    let bits = format.precision + 2 + bits_of_twos + bits_of_fives + 9;
    match bits {
        ..=64 => generate::<u64>(binary, power),
        65..=128 => generate::<u128>(binary, power),
        _ => generate::<BigUint>(binary, power),
    }
}

fn whole_number(number: u64, gap_exponent: i32) -> Decimal {
    let dropped = if gap_exponent > 2 {
        (1u64 << (gap_exponent - 2)).ilog10()
    } else {
        0
    };
    let unit = 10u64.pow(dropped);
    Decimal {
        digits: (number + unit / 2) / unit,
        exponent: dropped as i32,
    }
}

/// Emits digits from the place of `10^power` down, until they are nearer to the value than its
/// neighbours' midpoints.
fn generate<N>(binary: BinaryFloat, power: i32) -> Decimal
where
    N: Clone + Ord + From<u64> + Shl<u32, Output = N>,
    N: Add<Output = N> + Sub<Output = N> + Mul<Output = N>,
{
    // `rest / place` is the value over `10^power`. `margin / place` is the distance to a midpoint,
    // on the same scale.
    let margin_shift = if binary.significand.is_power_of_two() {
        2
    } else {
        1
    };
    let twos = binary.exponent - margin_shift - power;
    let scale = |fives: i32, twos: i32| {
        let power_of_five = (0..fives).fold(N::from(1), |product, _| product * N::from(5));
        power_of_five << twos.max(0) as u32
    };
    let mut margin = scale(-power, twos);
    let place = scale(power, -twos);
    let mut rest = margin.clone() * N::from(binary.significand << margin_shift);
    let mut decimal = Decimal {
        digits: 0,
        exponent: power,
    };
    // Comparing with each of these is faster than dividing.
    let multiples: [N; 10] = std::array::from_fn(|digit| place.clone() * N::from(digit as u64));
    loop {
        let digit = multiples[1..]
            .iter()
            .filter(|&multiple| *multiple <= rest)
            .count();
        rest = rest - multiples[digit].clone();
        decimal.digits = decimal.digits * 10 + digit as u64;
        let can_stay = rest < margin;
        let can_round_up = rest.clone() + margin.clone() > place;
        let has_enough_digits = decimal.digits >= 10 || !is_scientific(power);
        if (can_stay || can_round_up) && has_enough_digits {
            let is_nearer_above = match (rest.clone() + rest).cmp(&place) {
                Ordering::Equal => decimal.digits % 2 == 1,
                order => order.is_gt(),
            };
            decimal.digits += u64::from(can_round_up && (!can_stay || is_nearer_above));
            return decimal;
        }
        rest = rest * N::from(10);
        margin = margin * N::from(10);
        decimal.exponent -= 1;
    }
}
