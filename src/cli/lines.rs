//! The lines of a JSON text in UTF-8, UTF-16 or UTF-32, ended by LF, CRLF or CR.

use std::io::{self, BufRead};

/// The most bytes in a line.
const MAX_LINE: usize = 16 << 20;
const LINE_FEED: u32 = 0x0a;
const CARRIAGE_RETURN: u32 = 0x0d;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
}

impl Encoding {
    /// JSON starts with a byte-order mark or with ASCII, so the zeros among the first bytes give
    /// the encoding.
    fn detect(start: &[u8]) -> Encoding {
        match start {
            [0, 0, ..] => Encoding::Utf32Big,
            [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => Encoding::Utf32Little,
            [0xfe, 0xff, ..] | [0, ..] => Encoding::Utf16Big,
            [0xff, ..] | [_, 0, ..] => Encoding::Utf16Little,
            _ => Encoding::Utf8,
        }
    }

    /// The bytes in a code unit.
    fn width(self) -> usize {
        match self {
            Encoding::Utf8 => 1,
            Encoding::Utf16Little | Encoding::Utf16Big => 2,
            Encoding::Utf32Little | Encoding::Utf32Big => 4,
        }
    }

    /// `bytes` are code units, each with its lowest byte first.
    fn decode(self, bytes: Vec<u8>) -> Option<String> {
        match self {
            Encoding::Utf8 => String::from_utf8(bytes).ok(),
            Encoding::Utf16Little | Encoding::Utf16Big => {
                let units = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes);
                char::decode_utf16(units).map(Result::ok).collect()
            }
            Encoding::Utf32Little | Encoding::Utf32Big => {
                let units = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes);
                units.map(char::from_u32).collect()
            }
        }
    }
}

pub(super) enum Line {
    Text(String),
    /// This line is not text, for the reason given. The next can still be read.
    Unreadable(String),
    End,
}

pub(super) struct Lines<R> {
    input: R,
    encoding: Encoding,
    /// Whether the last code unit was CR, so that an LF now belongs to the same line ending.
    is_after_return: bool,
}

impl<R: BufRead> Lines<R> {
    /// Waits for the first bytes, which tell the encoding.
    pub fn new(mut input: R) -> io::Result<Lines<R>> {
        let encoding = Encoding::detect(input.fill_buf()?);
        Ok(Lines {
            input,
            encoding,
            is_after_return: false,
        })
    }

    /// The next line. Nothing past its ending is waited for.
    pub fn read(&mut self) -> io::Result<Line> {
        let width = self.encoding.width();
        let mut bytes = Vec::new();
        let mut is_too_long = false;
        loop {
            let Some(unit) = self.code_unit()? else {
                if bytes.is_empty() {
                    return Ok(Line::End);
                }
                break;
            };
            let completes_ending = self.is_after_return && unit == LINE_FEED;
            self.is_after_return = unit == CARRIAGE_RETURN;
            match unit {
                _ if completes_ending => {}
                LINE_FEED | CARRIAGE_RETURN => break,
                _ if bytes.len() == MAX_LINE => is_too_long = true,
                _ => bytes.extend_from_slice(&unit.to_le_bytes()[..width]),
            }
        }
        if is_too_long {
            let why = format!("the line passes the limit of {MAX_LINE} bytes");
            return Ok(Line::Unreadable(why));
        }
        Ok(match self.encoding.decode(bytes) {
            Some(text) => Line::Text(text),
            None => Line::Unreadable(format!(
                "the line is not valid UTF-{}; save the file as UTF-8",
                width * 8
            )),
        })
    }

    fn code_unit(&mut self) -> io::Result<Option<u32>> {
        let mut bytes = [0; 4];
        let unit = &mut bytes[..self.encoding.width()];
        match self.input.read_exact(unit) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(None),
            other => other?,
        }
        if matches!(self.encoding, Encoding::Utf16Big | Encoding::Utf32Big) {
            unit.reverse();
        }
        Ok(Some(u32::from_le_bytes(bytes)))
    }
}
