//! Bounds on what an input may ask for, each well above what real applications bring.

/// Bytes that opening one input may unpack, over all its nested archives; also the size of one
/// resource.
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// Archives inside one another. A split bundle has two levels.
pub const ARCHIVE_DEPTH: u32 = 4;
/// Arrays and annotations inside one another, in an encoded value.
pub const VALUE_DEPTH: u32 = 64;
/// Values in all the annotations of one class or member.
pub const ANNOTATION_VALUES: usize = 1 << 22;
/// Bytes in a name, a descriptor or a signature.
pub const NAME_BYTES: usize = 65_535;
/// Switch cases in one method beyond its length, which only switches that share a table can reach.
pub const SHARED_SWITCH_CASES: usize = 1 << 20;
/// Characters in the strings of one binary XML file, which can share their bytes.
pub const XML_TEXT_UNITS: usize = 1 << 24;
/// Signature blocks under `META-INF`. Android has the same limit.
pub const JAR_SIGNERS: usize = 10;
/// Items in one list of a signature block, such as its certificates.
pub const SIGNATURE_PARTS: usize = 1024;
