//! The grammar of `Double.valueOf`.

use super::{FLOAT, FloatFormat};

/// The nearest value of the format, or `None` if the text is no number.
pub(super) fn from_text(text: &str, format: FloatFormat) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = unsigned
        .strip_suffix(['d', 'D', 'f', 'F'])
        .unwrap_or(unsigned);
    let magnitude = match unsigned {
        "NaN" => return Some(f64::NAN),
        "Infinity" => f64::INFINITY,
        _ if number.starts_with("0x") || number.starts_with("0X") => {
            hexadecimal(&number[2..], format)?
        }
        // Rust's grammar is Java's, but for a sign and the names of the special values.
        _ if !number.starts_with(|c: char| c.is_ascii_digit() || c == '.') => return None,
        _ if format == FLOAT => number.parse::<f32>().ok()?.into(),
        _ => number.parse().ok()?,
    };
    let is_negative = text.starts_with('-');
    Some(if is_negative { -magnitude } else { magnitude })
}

/// The message for a text that is no number.
pub(super) fn complaint(text: &str) -> String {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let leading = unsigned
        .chars()
        .take_while(|&c| c.is_ascii_digit() || c == '.');
    let points = leading.filter(|&c| c == '.').count();
    match points {
        _ if text.is_empty() => "empty String".to_owned(),
        0 | 1 => format!("For input string: \"{text}\""),
        _ => "multiple points".to_owned(),
    }
}

/// Reads what follows `0x`.
fn hexadecimal(text: &str, format: FloatFormat) -> Option<f64> {
    let (digits, power) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = power_of_two(power)? - 4 * fraction.len() as i64;
    let mut significand = 0u64;
    for c in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(c.to_digit(16)?);
        if significand >> 60 == 0 {
            significand = significand << 4 | digit;
        } else {
            // The lowest bit is below the rounding point, so it can stand for all that is dropped.
            significand |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    let exponent = exponent.clamp(-5000, 5000) as i32;
    Some(round(significand, exponent, format))
}

/// Reads what follows `p`. A power too large to matter is cut down.
fn power_of_two(text: &str) -> Option<i64> {
    const HUGE: i64 = 1 << 40;
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) {
        return None;
    }
    let size = digits.parse().unwrap_or(HUGE).min(HUGE);
    Some(if text.starts_with('-') { -size } else { size })
}

/// `significand * 2^exponent`, rounded to even.
fn round(significand: u64, exponent: i32, format: FloatFormat) -> f64 {
    let length = (u64::BITS - significand.leading_zeros()) as i32;
    let beyond_precision = length - format.precision;
    let below_least = format.least_exponent - exponent;
    let dropped = beyond_precision.max(below_least).clamp(0, 100);
    let kept = u128::from(significand) >> dropped;
    let unit = 1u128 << dropped;
    let twice_rest = (u128::from(significand) % unit) * 2;
    let up = twice_rest > unit || (twice_rest == unit && kept % 2 == 1);
    libm::scalbn((kept + u128::from(up)) as f64, exponent + dropped)
}
