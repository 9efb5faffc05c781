//! The functions of `StrictMath` for which the `libm` crate gives other last bits than Java
//! requires.
//!
//! Java specifies them by the coefficients and the order of roundings of fdlibm 5.3, so no
//! expression here may be rearranged. Thresholds are on the high word of a value, as they are in
//! that specification.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LOG10_E};
use std::sync::LazyLock;

use libm::{exp, expm1, scalbn};
use num_bigint::BigInt;

const SIN: [f64; 6] = from_bits([
    0xBFC5555555555549,
    0x3F8111111110F8A6,
    0xBF2A01A019C161D5,
    0x3EC71DE357B1FE7D,
    0xBE5AE5E68A2B9CEB,
    0x3DE5D93A5ACFD57C,
]);
const COS: [f64; 6] = from_bits([
    0x3FA555555555554C,
    0xBF56C16C16C15177,
    0x3EFA01A019CB1590,
    0xBE927E4F809C52AD,
    0x3E21EE9EBDB4B1C4,
    0xBDA8FAE9BE8838D4,
]);
const LOG: [f64; 7] = from_bits([
    0x3FE5555555555593,
    0x3FD999999997FA04,
    0x3FD2492494229359,
    0x3FCC71C51D8E78AF,
    0x3FC7466496CB03DE,
    0x3FC39A09D078C69F,
    0x3FC2F112DF3E5244,
]);
/// Pi over 2 in three pieces of 33 bits, each with all that remains after it.
const HALF_PI: [[f64; 2]; 3] = [
    from_bits([0x3FF921FB54400000, 0x3DD0B4611A626331]),
    from_bits([0x3DD0B4611A600000, 0x3BA3198A2E037073]),
    from_bits([0x3BA3198A2E000000, 0x397B839A252049C1]),
];
// Short heads, whose products with an exponent are exact, and their tails.
const LN_2: [f64; 2] = from_bits([0x3FE62E42FEE00000, 0x3DEA39EF35793C76]);
pub(super) const LOG10_2: [f64; 2] = from_bits([0x3FD34413509F6000, 0x3D59FEF311F12B36]);
/// The fractional bits of [`WIDE_HALF_PI`]: enough for the largest `double`, and its cancellation.
const WIDE_BITS: usize = 1280;

/// Pi over 2 in fixed point, by Machin's formula.
static WIDE_HALF_PI: LazyLock<BigInt> = LazyLock::new(|| {
    let arctan_of_inverse = |n: i32| -> BigInt {
        // The series is x - x^3/3 + x^5/5 - ..., for x = 1/n.
        let mut sum = BigInt::ZERO;
        let mut power: BigInt = (BigInt::from(1) << WIDE_BITS) / n;
        let mut odd = 1;
        while power.bits() > 0 {
            sum += &power / odd;
            power /= -(n * n);
            odd += 2;
        }
        sum
    };
    arctan_of_inverse(5) * 8 - arctan_of_inverse(239) * 2
});

const fn from_bits<const N: usize>(bits: [u64; N]) -> [f64; N] {
    let mut values = [0.0; N];
    let mut index = 0;
    while index < N {
        values[index] = f64::from_bits(bits[index]);
        index += 1;
    }
    values
}

/// The high word of the magnitude.
fn high(x: f64) -> u32 {
    (x.abs().to_bits() >> 32) as u32
}

fn from_high(word: u32) -> f64 {
    f64::from_bits(u64::from(word) << 32)
}

fn horner(x: f64, coefficients: &[f64]) -> f64 {
    let highest_first = coefficients.iter().copied().rev();
    highest_first
        .reduce(|sum, coefficient| coefficient + x * sum)
        .unwrap_or(0.0)
}

pub(super) fn sin(x: f64) -> f64 {
    let result = shifted_sine(x.abs(), 0);
    if x.is_sign_negative() {
        -result
    } else {
        result
    }
}

pub(super) fn cos(x: f64) -> f64 {
    shifted_sine(x.abs(), 1)
}

/// The sine of `x`, which is not negative, plus some quarter turns.
fn shifted_sine(x: f64, quarter_turns: u32) -> f64 {
    if !x.is_finite() {
        return f64::NAN;
    }
    let is_small = high(x) <= 0x3FE921FB;
    let (turns, head, tail) = if is_small { (0, x, 0.0) } else { reduce(x) };
    let quadrant = (turns + quarter_turns) % 4;
    let square = head * head;
    let value = if quadrant % 2 == 1 {
        // Taking part of the square out of the 1 first keeps the subtraction exact.
        let part = match high(head) {
            ..0x3FD33333 => 0.0,
            word @ 0x3FD33333..=0x3FE90000 => from_high(word) / 4.0,
            _ => 0.28125,
        };
        let series = square * (square * horner(square, &COS));
        (1.0 - part) - ((0.5 * square - part) - (series - head * tail))
    } else if high(head) < 0x3E400000 {
        head
    } else if is_small {
        head + square * head * horner(square, &SIN)
    } else {
        let cube = square * head;
        let series = cube * horner(square, &SIN[1..]);
        head - ((square * (0.5 * tail - series) - tail) - cube * SIN[0])
    };
    if quadrant >= 2 { -value } else { value }
}

/// The nearest number of quarter turns, and the angle that is left, as a head and a tail.
fn reduce(x: f64) -> (u32, f64, f64) {
    if high(x) > 0x413921FB {
        return reduce_huge(x);
    }
    let turns = (x * FRAC_2_PI + 0.5).floor().max(1.0);
    let mut rest = x - turns * HALF_PI[0][0];
    let mut correction = turns * HALF_PI[0][1];
    // A further piece is needed only when so many leading bits have cancelled.
    for ([piece, remainder], tolerated) in [(HALF_PI[1], 16), (HALF_PI[2], 49)] {
        let cancelled = (high(x) >> 20) as i32 - (high(rest - correction) >> 20) as i32;
        let is_needed = if high(x) < 0x4002D97C {
            tolerated == 16 && high(x) == 0x3FF921FB
        } else {
            cancelled > tolerated
        };
        if !is_needed {
            break;
        }
        let before = rest;
        let step = turns * piece;
        rest = before - step;
        correction = turns * remainder - ((before - rest) - step);
    }
    let head = rest - correction;
    (turns as u32, head, (rest - head) - correction)
}

fn reduce_huge(x: f64) -> (u32, f64, f64) {
    let half_pi = &*WIDE_HALF_PI;
    let exponent = libm::ilogb(x) - 52;
    let wide = BigInt::from(scalbn(x, -exponent) as u64) << (WIDE_BITS as i32 + exponent);
    let turns: BigInt = (&wide + (half_pi >> 1)) / half_pi;
    let rest = wide - &turns * half_pi;
    let dropped = rest.bits().saturating_sub(120) as i32;
    let leading = i128::try_from(rest >> dropped).unwrap_or(0);
    let scale = |part: f64| scalbn(part, dropped - WIDE_BITS as i32);
    let quadrant = u32::from(turns.bit(0)) + 2 * u32::from(turns.bit(1));
    let head = leading as f64;
    let tail = (leading - head as i128) as f64;
    (quadrant, scale(head), scale(tail))
}

/// A finite, positive `x` as a mantissa in `1..2` and a power of two.
pub(super) fn split(x: f64) -> (f64, i32) {
    let (half_mantissa, exponent) = libm::frexp(x);
    (half_mantissa * 2.0, exponent - 1)
}

/// The same number as `(1 + f) * 2^k`. A mantissa that is large is halved, to keep `f` near 0.
pub(super) fn around_one(mantissa: f64, exponent: i32, is_large: bool) -> (f64, i32) {
    if is_large {
        (mantissa / 2.0 - 1.0, exponent + 1)
    } else {
        (mantissa - 1.0, exponent)
    }
}

/// The twenty leading bits of the fraction.
fn leading_fraction(mantissa: f64) -> u32 {
    high(mantissa) & 0xFFFFF
}

pub(super) fn log(x: f64) -> f64 {
    if !(x > 0.0 && x.is_finite()) {
        return libm::log(x);
    }
    let (mantissa, exponent) = split(x);
    let fraction = leading_fraction(mantissa);
    let (f, k) = around_one(mantissa, exponent, fraction >= 0x6A09C);
    let head = f64::from(k) * LN_2[0];
    let tail = f64::from(k) * LN_2[1];
    if (fraction + 2) & 0xFFFFF < 3 {
        return head - ((f * f * (0.5 - f * (1.0 / 3.0)) - tail) - f);
    }
    let s = f / (2.0 + f);
    let square = s * s;
    let fourth = square * square;
    let odd_terms = square * horner(fourth, &[LOG[0], LOG[2], LOG[4], LOG[6]]);
    let even_terms = fourth * horner(fourth, &[LOG[1], LOG[3], LOG[5]]);
    let series = odd_terms + even_terms;
    if (0x6147A..=0x6B851).contains(&fraction) {
        head - ((0.5 * f * f - (s * (0.5 * f * f + series) + tail)) - f)
    } else {
        head - ((s * (f - series) - tail) - f)
    }
}

pub(super) fn log10(x: f64) -> f64 {
    if !(x > 0.0 && x.is_finite()) {
        return libm::log(x);
    }
    let (mantissa, exponent) = split(x);
    let (mantissa, k) = if exponent < 0 {
        (mantissa / 2.0, exponent + 1)
    } else {
        (mantissa, exponent)
    };
    (f64::from(k) * LOG10_2[1] + LOG10_E * log(mantissa)) + f64::from(k) * LOG10_2[0]
}

/// `1 + x` as `(1 + f) * 2^k`.
struct Reduced {
    f: f64,
    k: i32,
    /// What rounding the sum lost, relative to the sum.
    lost: f64,
    /// Whether `f` is so near 0 that two terms of the series will do.
    is_tiny: bool,
}

fn reduce_for_log1p(x: f64) -> Reduced {
    let threshold = if x > 0.0 { 0x3FDA827A } else { 0x3FD2BEC4 };
    if high(x) < threshold {
        return Reduced {
            f: x,
            k: 0,
            lost: 0.0,
            is_tiny: false,
        };
    }
    let is_huge = high(x) >= 0x43400000;
    let sum = if is_huge { x } else { 1.0 + x };
    let (mantissa, exponent) = split(sum);
    let lost = if is_huge {
        0.0
    } else if exponent > 0 {
        (1.0 - (sum - x)) / sum
    } else {
        (x - (sum - 1.0)) / sum
    };
    let fraction = leading_fraction(mantissa);
    let (f, k) = around_one(mantissa, exponent, fraction >= 0x6A09E);
    Reduced {
        f,
        k,
        lost,
        is_tiny: fraction == 0 || fraction > 0xFFFFC,
    }
}

pub(super) fn log1p(x: f64) -> f64 {
    if !(x > -1.0 && x.is_finite()) || high(x) < 0x3C900000 {
        return libm::log1p(x);
    }
    if high(x) < 0x3E200000 {
        return x - x * x * 0.5;
    }
    let Reduced {
        f,
        k,
        lost,
        is_tiny,
    } = reduce_for_log1p(x);
    let head = f64::from(k) * LN_2[0];
    let half_square = 0.5 * f * f;
    let tail = if k == 0 {
        0.0
    } else {
        f64::from(k) * LN_2[1] + lost
    };
    if is_tiny {
        return head - ((half_square * (1.0 - (2.0 / 3.0) * f) - tail) - f);
    }
    let s = f / (2.0 + f);
    head - ((half_square - (s * (half_square + s * s * horner(s * s, &LOG)) + tail)) - f)
}

/// Half of `e^x`, for an `x` of at least 22, overflowing as late as it can.
fn half_exp(x: f64) -> f64 {
    if high(x) < 0x40862E42 {
        0.5 * exp(x)
    } else {
        0.5 * exp(0.5 * x) * exp(0.5 * x)
    }
}

pub(super) fn sinh(x: f64) -> f64 {
    let t = expm1(x.abs());
    let magnitude = match high(x) {
        ..0x3E300000 => x,
        0x3E300000..0x3FF00000 => 0.5 * (2.0 * t - t * t / (t + 1.0)),
        0x3FF00000..0x40360000 => 0.5 * (t + t / (t + 1.0)),
        _ => half_exp(x.abs()),
    };
    magnitude.copysign(x)
}

pub(super) fn cosh(x: f64) -> f64 {
    match high(x) {
        ..0x3FD62E43 => {
            let t = expm1(x.abs());
            1.0 + t * t / (2.0 * (1.0 + t))
        }
        0x3FD62E43..0x40360000 => 0.5 * exp(x.abs()) + 0.5 / exp(x.abs()),
        _ => half_exp(x.abs()),
    }
}

pub(super) fn tanh(x: f64) -> f64 {
    let magnitude = match high(x) {
        ..0x3C800000 => x,
        0x3C800000..0x3FF00000 => {
            let t = expm1(-2.0 * x.abs());
            t / (t + 2.0)
        }
        _ => 1.0 - 2.0 / (expm1(2.0 * x.abs()) + 2.0),
    };
    magnitude.copysign(x)
}

/// A guess from the bits, a rational correction to 23 bits, and one step of Halley's method.
pub(super) fn cbrt(x: f64) -> f64 {
    if x == 0.0 || !x.is_finite() {
        return x;
    }
    let size = x.abs();
    let guess = from_high(if size.is_normal() {
        high(size) / 3 + 715094163
    } else {
        high(scalbn(size, 54)) / 3 + 696219795
    });
    let s = 19.0 / 35.0 + guess * guess / size * guess;
    let better = guess * (5.0 / 14.0 + (45.0 / 28.0) / (s + 99.0 / 70.0 + (-864.0 / 1225.0) / s));
    let short = from_high(high(better) + 1);
    let quotient = size / (short * short);
    (short + short * ((quotient - short) / (2.0 * short + quotient))).copysign(x)
}

pub(super) fn atan2(y: f64, x: f64) -> f64 {
    let is_steep = x < 0.0 && y.is_finite() && high(y) >= high(x) + (61 << 20);
    if is_steep {
        FRAC_PI_2.next_up().copysign(y)
    } else {
        libm::atan2(y, x)
    }
}

pub(super) fn hypot(x: f64, y: f64) -> f64 {
    if !(x.is_finite() && y.is_finite()) {
        return libm::hypot(x, y);
    }
    let large = x.abs().max(y.abs());
    let small = x.abs().min(y.abs());
    if small == 0.0 || high(large) - high(small) > 60 << 20 {
        return large + small;
    }
    let shift = match high(small) {
        _ if high(large) > 0x5F300000 => -600,
        ..0x00100000 => 1022,
        0x00100000..0x20B00000 => 600,
        _ => 0,
    };
    // Products of heads, which have 21 bits, are exact.
    let head = |value: f64| from_high(high(scalbn(value, shift)));
    let a = scalbn(large, shift);
    let b = scalbn(small, shift);
    let a_head = head(large);
    let b_head = head(small);
    let gap = a - b;
    let sum = if gap > b {
        a_head * a_head + (b * b + (a - a_head) * (a + a_head))
    } else {
        2.0 * a_head * b_head + (gap * gap + (2.0 * a_head * (b - b_head) + 2.0 * (a - a_head) * b))
    };
    scalbn(sum.sqrt(), -shift)
}
