//! JVM class files and the JDK's module image, read into dexlift's register IR.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]
