//! Numbers and bytes, as people type them.

use dex_runtime::Basic;

use crate::Value;

/// A primitive, written in decimal or in hexadecimal. Hexadecimal gives the bits, and a byte may be
/// unsigned.
pub(super) fn number(text: &str, ty: &str) -> Option<Value> {
    let text = text.trim();
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1, text.strip_prefix('+').unwrap_or(text)), |rest| {
            (-1, rest)
        });
    // Java and smali end a long with L; smali also ends a byte with t and a short with s.
    let digits = digits.strip_suffix(['L', 'l', 't', 's']).unwrap_or(digits);
    // Spreadsheets and data frames write 12 as 12.0.
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    let hex = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    let magnitude = hex
        .map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16))
        .ok();
    let whole = magnitude.map(|magnitude| sign * i128::from(magnitude));
    let signed = |bits: u32| {
        let end = 1i128
            << if hex.is_some() || bits == 8 {
                bits
            } else {
                bits - 1
            };
        whole.filter(|whole| (-(1i128 << (bits - 1))..end).contains(whole))
    };
    let decimal = text
        .strip_suffix(['f', 'F', 'd', 'D'])
        .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(text);
    Some(match Basic::of(ty) {
        Basic::Boolean => Value::Bool(
            matches!(text, "true" | "1") || (matches!(text, "false" | "0").then_some(false))?,
        ),
        Basic::Byte => Value::Byte(signed(8)? as i8),
        Basic::Char => Value::Char(whole?.try_into().ok()?),
        Basic::Short => Value::Short(signed(16)? as i16),
        Basic::Int => Value::Int(signed(32)? as i32),
        Basic::Long => Value::Long(signed(64)? as i64),
        Basic::Float => Value::Float(decimal.parse().ok().or(whole.map(|whole| whole as f32))?),
        Basic::Double => Value::Double(decimal.parse().ok().or(whole.map(|whole| whole as f64))?),
        Basic::Void | Basic::Object => return None,
    })
}

/// Bytes written as text, after the name of their encoding.
pub(super) fn bytes(text: &str) -> Option<Vec<u8>> {
    use base64::Engine;
    match text.split_once(':')? {
        ("utf8", text) => Some(text.into()),
        ("base64", text) => {
            let standard = text
                .trim_end_matches('=')
                .replace('-', "+")
                .replace('_', "/");
            base64::engine::general_purpose::STANDARD_NO_PAD
                .decode(standard)
                .ok()
        }
        ("hex", text) => {
            let digits = text
                .chars()
                .filter(|c| !c.is_whitespace())
                .map(|c| c.to_digit(16))
                .collect::<Option<Vec<_>>>()?;
            let (pairs, odd) = digits.as_chunks();
            odd.is_empty().then(|| {
                pairs
                    .iter()
                    .map(|[high, low]| (high << 4 | low) as u8)
                    .collect()
            })
        }
        _ => None,
    }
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
