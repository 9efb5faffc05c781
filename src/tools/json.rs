//! JSON that keeps what Java needs and `serde_json::Value` loses: lone surrogates, a number's
//! digits, the order of keys.

use std::collections::HashMap;
use std::fmt::{self, Display};

use dex_format::text::quote;
use serde_json::value::RawValue;

/// The deepest nesting that is read.
const MAX_DEPTH: usize = 64;

/// The most values in one text. Each takes some tens of times the memory of its digits.
const MAX_VALUES: usize = 1 << 21;

/// A JSON value.
#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, as it is written.
    Number(String),
    /// A string, by its UTF-16 code units.
    String(Vec<u16>),
    /// An array.
    Array(Vec<Json>),
    /// An object, with its members in order.
    Object(Vec<(String, Json)>),
}

impl Json {
    /// Reads a whole text as one value.
    pub fn parse(text: &str) -> Result<Json, String> {
        let raw = serde_json::from_str(text).map_err(describe)?;
        if count_values(text) > MAX_VALUES {
            return Err(format!(
                "JSON passes the limit of {MAX_VALUES} values; give a large byte[] as \"hex:...\""
            ));
        }
        Json::convert(raw, 0)
    }

    fn convert(raw: &RawValue, depth: usize) -> Result<Json, String> {
        let text = raw.get();
        match text.as_bytes()[0] {
            b'[' | b'{' if depth == MAX_DEPTH => Err(format!(
                "JSON is nested past the limit of {MAX_DEPTH} levels"
            )),
            b'[' => Json::convert_array(text, depth),
            b'{' => Json::convert_object(text, depth),
            b'"' => Ok(Json::String(unescape(&text[1..text.len() - 1]))),
            b'n' => Ok(Json::Null),
            b't' | b'f' => Ok(Json::Bool(text == "true")),
            _ => Ok(Json::Number(text.into())),
        }
    }

    fn convert_array(text: &str, depth: usize) -> Result<Json, String> {
        let raw_items: Vec<&RawValue> = serde_json::from_str(text).map_err(describe)?;
        let mut items = Vec::with_capacity(raw_items.len());
        for item in raw_items {
            items.push(Json::convert(item, depth + 1)?);
        }
        Ok(Json::Array(items))
    }

    fn convert_object(text: &str, depth: usize) -> Result<Json, String> {
        let by_key: HashMap<String, &RawValue> = serde_json::from_str(text).map_err(describe)?;
        let mut raw_members: Vec<_> = by_key.into_iter().collect();
        // The values borrow from the text, so their addresses give their order.
        raw_members.sort_by_key(|(_, value)| value.get().as_ptr());
        let mut members = Vec::with_capacity(raw_members.len());
        for (key, value) in raw_members {
            members.push((key, Json::convert(value, depth + 1)?));
        }
        Ok(Json::Object(members))
    }

    /// An object of these members.
    pub fn object<'a>(members: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
        let members = members.into_iter();
        Json::Object(members.map(|(key, value)| (key.into(), value)).collect())
    }

    /// An array of these items.
    pub fn array(items: impl IntoIterator<Item = impl Into<Json>>) -> Json {
        Json::Array(items.into_iter().map(Into::into).collect())
    }

    /// A number, as it displays.
    pub fn number(number: impl Display) -> Json {
        Json::Number(number.to_string())
    }

    /// A member of an object.
    pub fn get(&self, key: &str) -> Option<&Json> {
        let Json::Object(members) = self else {
            return None;
        };
        let (_, value) = members.iter().find(|(name, _)| name == key)?;
        Some(value)
    }

    /// The text of a string.
    pub fn text(&self) -> Option<String> {
        match self {
            Json::String(units) => Some(String::from_utf16_lossy(units)),
            _ => None,
        }
    }
}

/// How many values a well-formed text has, counting an empty array or object as two.
fn count_values(text: &str) -> usize {
    let mut count = 1;
    let mut is_in_string = false;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b',' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

fn describe(error: serde_json::Error) -> String {
    format!("invalid JSON: {error}").replace(" at line 1 column ", " at column ")
}

/// The code units of a string that the parser has accepted.
fn unescape(text: &str) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (letter, after) = escaped.split_at(1);
        rest = after;
        let unit = match letter.as_bytes()[0] {
            b'u' => {
                let (digits, after) = rest.split_at(4);
                rest = after;
                u16::from_str_radix(digits, 16).unwrap_or(0xfffd)
            }
            b'b' => 8,
            b't' => 9,
            b'n' => 10,
            b'f' => 12,
            b'r' => 13,
            itself => itself.into(),
        };
        units.push(unit);
    }
    units.extend(rest.encode_utf16());
    units
}

impl From<&str> for Json {
    fn from(text: &str) -> Json {
        Json::String(text.encode_utf16().collect())
    }
}

impl From<&String> for Json {
    fn from(text: &String) -> Json {
        text.as_str().into()
    }
}

impl From<String> for Json {
    fn from(text: String) -> Json {
        text.as_str().into()
    }
}

/// One line, with every control character escaped.
impl Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let comma = |nth: usize| if nth == 0 { "" } else { ", " };
        match self {
            Json::Null => f.write_str("null"),
            Json::Bool(value) => value.fmt(f),
            Json::Number(digits) => f.write_str(digits),
            Json::String(units) => quote(units).fmt(f),
            Json::Array(items) => {
                f.write_str("[")?;
                for (nth, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(nth))?;
                }
                f.write_str("]")
            }
            Json::Object(members) => {
                f.write_str("{")?;
                for (nth, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{}: {value}", comma(nth), Json::from(key))?;
                }
                f.write_str("}")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_read_is_written_back() {
        let text = concat!(
            r#"{"z": [9223372036854775807, 0.1e-400, null, true], "#,
            r#""a": "\ud800\n\"\\é😀\u001b", "m": {}}"#
        );
        assert_eq!(Json::parse(text).unwrap().to_string(), text);
        assert_eq!(Json::parse(r#" "\/\b\f\u0041" "#), Ok("/\x08\x0cA".into()));
    }

    #[test]
    fn bad_text_is_refused() {
        for text in [
            "",
            "[1,]",
            "\"\\u12\"",
            "\"\\é\"",
            "{\"a\"}",
            "1 2",
            &"[".repeat(100_000),
        ] {
            let error = Json::parse(text).unwrap_err();
            assert!(error.starts_with("invalid JSON"), "{text}");
        }
        let deep = "[".repeat(100) + &"]".repeat(100);
        assert!(Json::parse(&deep).unwrap_err().contains("limit of 64"));
    }
}
