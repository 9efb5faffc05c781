//! Disassembly: classes and their code as text.
//!
//! Nothing here fails. What cannot be read is shown in angle brackets, and whatever came from the
//! file is escaped, so the text is safe to print on a terminal.

mod class;
mod dalvik;
mod ir;
mod names;

pub use class::{class_header, method_header};
pub use dalvik::dalvik;
pub use ir::{insn, ir};
pub use names::{escape, method_name, quote};
