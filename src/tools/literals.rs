//! Numbers and bytes, as people type them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use dex_runtime::Basic;

use crate::Value;

/// A primitive, written in decimal or in hexadecimal. Hexadecimal gives the bits, and a byte may be
/// unsigned.
pub(super) fn number(text: &str, ty: &str) -> Option<Value> {
    let text = text.trim();
    let value = match Basic::of(ty) {
        Basic::Boolean => match text {
            "true" | "1" => Value::Bool(true),
            "false" | "0" => Value::Bool(false),
            _ => return None,
        },
        Basic::Byte => Value::Byte(Integer::parse(text)?.fitted(8)? as i8),
        Basic::Char => Value::Char(Integer::parse(text)?.value.try_into().ok()?),
        Basic::Short => Value::Short(Integer::parse(text)?.fitted(16)? as i16),
        Basic::Int => Value::Int(Integer::parse(text)?.fitted(32)? as i32),
        Basic::Long => Value::Long(Integer::parse(text)?.fitted(64)? as i64),
        Basic::Float => match without_float_suffix(text).parse() {
            Ok(number) => Value::Float(number),
            Err(_) => Value::Float(Integer::parse(text)?.value as f32),
        },
        Basic::Double => match without_float_suffix(text).parse() {
            Ok(number) => Value::Double(number),
            Err(_) => Value::Double(Integer::parse(text)?.value as f64),
        },
        Basic::Void | Basic::Object => return None,
    };
    Some(value)
}

struct Integer {
    value: i128,
    is_hex: bool,
}

impl Integer {
    fn parse(text: &str) -> Option<Integer> {
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        // Java and smali end a long with L; smali also ends a byte with t and a short with s.
        let digits = digits.strip_suffix(['L', 'l', 't', 's']).unwrap_or(digits);
        // Spreadsheets and data frames write 12 as 12.0.
        let digits = digits.strip_suffix(".0").unwrap_or(digits);
        let hex_digits = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
        let magnitude = match hex_digits {
            Some(hex_digits) => u64::from_str_radix(hex_digits, 16).ok()?,
            None => digits.parse().ok()?,
        };
        Some(Integer {
            value: sign * i128::from(magnitude),
            is_hex: hex_digits.is_some(),
        })
    }

    /// Its value, if a type of this many bits can hold it.
    fn fitted(&self, bits: u32) -> Option<i128> {
        let half = 1i128 << (bits - 1);
        let may_be_unsigned = self.is_hex || bits == 8;
        let end = if may_be_unsigned { 2 * half } else { half };
        (-half..end).contains(&self.value).then_some(self.value)
    }
}

/// Java ends a `float` with `f`, and may end a `double` with `d`.
fn without_float_suffix(text: &str) -> &str {
    match text.strip_suffix(['f', 'F', 'd', 'D']) {
        Some(rest) if rest.ends_with(|c: char| c.is_ascii_digit()) => rest,
        _ => text,
    }
}

/// Bytes written as text, after the name of their encoding.
pub(super) fn bytes(text: &str) -> Option<Vec<u8>> {
    match text.split_once(':')? {
        ("utf8", text) => Some(text.into()),
        ("base64", text) => {
            let unpadded = text.trim_end_matches('=');
            let standard = unpadded.replace('-', "+").replace('_', "/");
            STANDARD_NO_PAD.decode(standard).ok()
        }
        ("hex", text) => hex_bytes(text),
        _ => None,
    }
}

fn hex_bytes(text: &str) -> Option<Vec<u8>> {
    let mut digits = text.chars().filter(|c| !c.is_whitespace());
    let mut bytes = Vec::new();
    while let Some(first) = digits.next() {
        let high = first.to_digit(16)?;
        let low = digits.next()?.to_digit(16)?;
        bytes.push((high << 4 | low) as u8);
    }
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_fit_their_types_or_are_refused() {
        let cases = [
            ("-2147483648", "I", Some(Value::Int(i32::MIN))),
            ("2147483648", "I", None),
            ("0xffffffff", "I", Some(Value::Int(-1))),
            ("0x100000000", "I", None),
            ("-0x2at", "B", Some(Value::Byte(-42))),
            ("255", "B", Some(Value::Byte(-1))),
            ("256", "B", None),
            ("-0x8000000000000000L", "J", Some(Value::Long(i64::MIN))),
            ("1.5", "I", None),
            ("12.0", "I", Some(Value::Int(12))),
            ("1.5f", "F", Some(Value::Float(1.5))),
            ("0x1f", "D", Some(Value::Double(31.0))),
            ("-Infinity", "D", Some(Value::Double(f64::NEG_INFINITY))),
            ("-1", "C", None),
            ("yes", "Z", None),
            ("", "I", None),
        ];
        for (text, ty, expected) in cases {
            assert_eq!(number(text, ty), expected, "{text} as {ty}");
        }
    }

    #[test]
    fn bytes_name_their_encoding() {
        for text in ["hex:68 69 3F", "base64:aGk/", "base64:aGk_", "utf8:hi?"] {
            assert_eq!(bytes(text).as_deref(), Some(&b"hi?"[..]), "{text}");
        }
        assert_eq!(
            [bytes("hex:6"), bytes("hex:zz"), bytes("6869")],
            [None, None, None]
        );
    }
}
