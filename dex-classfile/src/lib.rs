//! JVM class files and the JDK's module image, read into dexlift's register IR.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod annotations;
mod class_file;
mod descriptors;
mod desugar;
mod image;
mod pool;
mod reader;
mod translate;

pub use class_file::ClassFile;
pub use dex_format::{Error, Result};
pub use image::ModuleImage;
