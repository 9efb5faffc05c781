//! Storage for text that a file does not hold in the form that callers borrow.

use std::sync::OnceLock;

use crate::Result;

const PAGE: usize = 32;
type Page = [OnceLock<Box<str>>; PAGE];

/// One string for each index of a pool, made on demand. Memory is taken a page at a time.
pub(super) struct TextCache {
    size: u32,
    pages: OnceLock<Box<[OnceLock<Box<Page>>]>>,
}

impl TextCache {
    pub fn new(size: u32) -> Self {
        Self {
            size,
            pages: OnceLock::new(),
        }
    }

    /// The string at `index`, which the caller has checked against the pool's size.
    #[inline]
    pub fn get_or_make(&self, index: u32, make: impl FnOnce() -> Result<String>) -> Result<&str> {
        let pages = self.pages.get_or_init(|| {
            let page_count = self.size.div_ceil(PAGE as u32);
            (0..page_count).map(|_| OnceLock::new()).collect()
        });
        let page = pages[index as usize / PAGE].get_or_init(Box::default);
        let slot = &page[index as usize % PAGE];
        if let Some(text) = slot.get() {
            return Ok(text);
        }
        let text = make()?;
        Ok(slot.get_or_init(|| text.into()))
    }
}
