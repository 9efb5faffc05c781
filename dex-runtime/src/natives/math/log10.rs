//! A `log10` that is nearly always correctly rounded, as HotSpot's is and the C library's is not.

use std::f64::consts::{LOG10_E, SQRT_2};

use super::strict::{LOG10_2, around_one, split};

/// What `LOG10_E` leaves out.
const LOG10_E_TAIL: f64 = 1.098319650216765e-17;

/// Sums `ln(m) = 2 (s + s^3/3 + ...)`, where `s = (m - 1) / (m + 1)`, with the first term in twice
/// the precision.
pub(super) fn log10(x: f64) -> f64 {
    if !(x > 0.0 && x.is_finite()) {
        return x.log10();
    }
    let (mantissa, exponent) = split(x);
    let (f, k) = around_one(mantissa, exponent, mantissa > SQRT_2);
    let s = f / (2.0 + f);
    let s_tail = (-s).mul_add(f, f - 2.0 * s) / (2.0 + f);
    // The odd and the even terms are summed apart, so that neither waits for the other.
    let square = s * s;
    let mut odd = 0.0;
    let mut even = 0.0;
    for n in (1..=6).rev() {
        odd = odd * (square * square) + 1.0 / f64::from(4 * n - 1);
        even = even * (square * square) + 1.0 / f64::from(4 * n + 1);
    }
    let series = (odd + even * square) * square;
    let head = 2.0 * s * LOG10_E;
    let tail = (2.0 * s).mul_add(LOG10_E, -head)
        + 2.0 * (s * LOG10_E_TAIL + (s_tail + s * series) * LOG10_E);
    let whole = f64::from(k) * LOG10_2[0];
    let sum = whole + head;
    sum + ((whole - sum + head) + (tail + f64::from(k) * LOG10_2[1]))
}
