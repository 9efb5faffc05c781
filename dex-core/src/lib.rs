//! The built-in Java class library of dexlift, as DEX.
//!
//! | Folder | Its Java source | Built into |
//! |---|---|---|
//! | `base` | `java.*`, and the `jdk.*` and `sun.*` classes that a JDK expects | [`CORE`] |
//! | `android` | `android.*`, `dalvik.*`, `libcore.*`, `org.json` and `org.xmlpull` | [`CORE`] |
//! | `patches` | Changes to single methods of the JDK's classes, and what those need | [`CORE`] |
//! | `fallback` | Small versions of some of the JDK's classes | [`FALLBACK`] |
//!
//! `scripts/build-core` compiles them. The results are committed, so building needs only Rust.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]
#![no_std]

/// The classes that are always used, in place of any that the JDK has of the same names.
pub static CORE: &[u8] = include_bytes!("../core.dex");

/// The classes that are used only when there is no JDK.
pub static FALLBACK: &[u8] = include_bytes!("../fallback.dex");
