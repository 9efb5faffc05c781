//! `Utf8` entries as text. The translator, the verifier and the linker all ask for the same few
//! again and again, so each is checked only once.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use dex_format::bail;
use rustc_hash::FxHashMap;

use super::{ConstantPool, decode_utf16, tag};
use crate::{Result, descriptors};

// What an entry has been found to be.
const ASCII: u8 = 1;
const FIELD_TYPE: u8 = 2;
const SIGNATURE: u8 = 4;

#[derive(Default)]
pub(super) struct Names {
    /// For each entry of the pool. Threads that race may lose a finding, which is then made again.
    findings: Box<[AtomicU8]>,
    /// Where the pool ends in its file.
    end: usize,
    /// The file up to there, with the top bit of every byte cleared. That makes it text, of which
    /// an entry that is ASCII is a slice.
    masked: OnceLock<Box<str>>,
    /// The entries whose modified UTF-8 is not also plain UTF-8.
    recoded: OnceLock<FxHashMap<u16, Box<str>>>,
}

impl Names {
    pub fn new(entries: usize, end: usize) -> Names {
        Names {
            findings: (0..entries).map(|_| AtomicU8::new(0)).collect(),
            end,
            ..Names::default()
        }
    }

    #[inline]
    fn is(&self, index: u16, finding: u8) -> bool {
        self.findings[usize::from(index)].load(Relaxed) & finding != 0
    }

    fn note(&self, index: u16, finding: u8) {
        let findings = &self.findings[usize::from(index)];
        findings.store(findings.load(Relaxed) | finding, Relaxed);
    }
}

impl ConstantPool {
    /// A `Utf8` entry as a name.
    #[inline]
    pub fn utf8(&self, index: u16) -> Result<&str> {
        let raw = self.raw_utf8(index)?;
        if !self.names.is(index, ASCII) {
            if !raw.is_ascii() {
                return self.beyond_ascii(index, raw);
            }
            self.names.note(index, ASCII);
        }
        let after_length = self.entry(index, tag::UTF8)?.offset as usize + 2;
        let masked = self.names.masked.get_or_init(|| self.mask());
        Ok(&masked[after_length..][..raw.len()])
    }

    /// A `Utf8` entry as the type of a field.
    #[inline]
    pub fn field_type(&self, index: u16) -> Result<&str> {
        self.checked(index, FIELD_TYPE, descriptors::field)
    }

    /// A `Utf8` entry as the signature of a method.
    #[inline]
    pub fn method_signature(&self, index: u16) -> Result<&str> {
        self.checked(index, SIGNATURE, descriptors::signature)
    }

    #[inline]
    fn checked(&self, index: u16, finding: u8, check: fn(&str) -> Result<&str>) -> Result<&str> {
        let text = self.utf8(index)?;
        if !self.names.is(index, finding) {
            check(text)?;
            self.names.note(index, finding);
        }
        Ok(text)
    }

    fn mask(&self) -> Box<str> {
        let pool = &(*self.bytes).as_ref()[..self.names.end];
        let masked = pool.iter().map(|byte| byte & 0x7F).collect();
        String::from_utf8(masked).expect("ASCII is UTF-8").into()
    }

    #[cold]
    fn beyond_ascii<'a>(&'a self, index: u16, raw: &'a [u8]) -> Result<&'a str> {
        if let Ok(text) = std::str::from_utf8(raw) {
            return Ok(text);
        }
        let recoded = self.names.recoded.get_or_init(|| self.recode_all());
        match recoded.get(&index) {
            Some(text) => Ok(text),
            None => bail!("a name is not modified UTF-8"),
        }
    }

    /// The table for [`Names::recoded`]. Entries that are malformed are left out.
    fn recode_all(&self) -> FxHashMap<u16, Box<str>> {
        let mut recoded = FxHashMap::default();
        for index in (0..=u16::MAX).take(self.entries.len()) {
            if let Ok(raw) = self.raw_utf8(index)
                && std::str::from_utf8(raw).is_err()
                && let Ok(units) = decode_utf16(raw)
            {
                recoded.insert(index, String::from_utf16_lossy(&units).into());
            }
        }
        recoded
    }
}
