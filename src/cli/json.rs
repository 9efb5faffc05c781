//! JSON that keeps what Java needs and `serde_json::Value` loses: lone surrogates, a number's
//! digits, the order of keys.

use std::collections::HashMap;
use std::fmt::{self, Display};

use dex_format::text::quote;
use serde_json::value::RawValue;

/// The deepest nesting that is read.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Json {
    Null,
    Bool(bool),
    /// As it is written.
    Number(String),
    String(Vec<u16>),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub fn parse(text: &str) -> Result<Json, String> {
        Json::convert(serde_json::from_str(text).map_err(describe)?, 0)
    }

    fn convert(raw: &RawValue, depth: usize) -> Result<Json, String> {
        let text = raw.get();
        Ok(match text.as_bytes()[0] {
            b'[' | b'{' if depth == MAX_DEPTH => {
                return Err(format!(
                    "JSON is nested past the limit of {MAX_DEPTH} levels"
                ));
            }
            b'[' => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(describe)?;
                Json::Array(
                    items
                        .into_iter()
                        .map(|item| Json::convert(item, depth + 1))
                        .collect::<Result<_, _>>()?,
                )
            }
            b'{' => {
                let members: HashMap<String, &RawValue> =
                    serde_json::from_str(text).map_err(describe)?;
                let mut members: Vec<_> = members.into_iter().collect();
                // The values borrow from the text, so their addresses give their order.
                members.sort_by_key(|(_, value)| value.get().as_ptr());
                let member = |(key, value)| Ok((key, Json::convert(value, depth + 1)?));
                Json::Object(
                    members
                        .into_iter()
                        .map(member)
                        .collect::<Result<_, String>>()?,
                )
            }
            b'"' => Json::String(unescape(&text[1..text.len() - 1])),
            b'n' => Json::Null,
            b't' | b'f' => Json::Bool(text == "true"),
            _ => Json::Number(text.into()),
        })
    }

    pub fn object<'a>(members: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
        Json::Object(
            members
                .into_iter()
                .map(|(key, value)| (key.to_owned(), value))
                .collect(),
        )
    }

    pub fn array(items: impl IntoIterator<Item = impl Into<Json>>) -> Json {
        Json::Array(items.into_iter().map(Into::into).collect())
    }

    pub fn number(number: impl Display) -> Json {
        Json::Number(number.to_string())
    }

    /// A member of an object.
    pub fn get(&self, key: &str) -> Option<&Json> {
        let Json::Object(members) = self else {
            return None;
        };
        members
            .iter()
            .find(|(name, _)| name == key)
            .map(|(_, value)| value)
    }

    /// The text of a string.
    pub fn text(&self) -> Option<String> {
        if let Json::String(units) = self {
            Some(String::from_utf16_lossy(units))
        } else {
            None
        }
    }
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
        let (unit, length) = match escaped.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escaped[1..5], 16).unwrap_or(0xfffd), 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escaped[length..];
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
                items
                    .iter()
                    .enumerate()
                    .try_for_each(|(nth, item)| write!(f, "{}{item}", comma(nth)))?;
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
        let text = r#"{"z": [9223372036854775807, 0.1e-400, null, true], "a": "\ud800\n\"\\é😀\u001b", "m": {}}"#;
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
            assert!(
                Json::parse(text).unwrap_err().starts_with("invalid JSON"),
                "{text}"
            );
        }
        assert!(
            Json::parse(&("[".repeat(100) + &"]".repeat(100)))
                .unwrap_err()
                .contains("limit of 64")
        );
    }
}
