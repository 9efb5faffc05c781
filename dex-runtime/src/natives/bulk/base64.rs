//! The whole groups of Base64. Padding, line breaks and errors are left to the JDK's own code.

use base64_simd::{AsOut, Base64};

/// The characters that are decoded together.
const BATCH: usize = 512;

/// Encodes as many groups of three bytes as there is room for, and gives the characters written.
pub fn encode(alphabet: &Base64, bytes: &[u8], text: &mut [u8]) -> usize {
    let groups = (bytes.len() / 3).min(text.len() / 4);
    let room = text[..4 * groups].as_out();
    alphabet.encode(&bytes[..3 * groups], room).len()
}

/// Decodes groups of four characters, and gives the bytes written. It stops somewhere before the
/// first character that is not in the alphabet, and writes nothing past what it counts.
pub fn decode(alphabet: &Base64, text: &[u8], bytes: &mut [u8]) -> usize {
    let groups = (text.len() / 4).min(bytes.len() / 3);
    let mut buffer = [0; BATCH / 4 * 3];
    let mut written = 0;
    for batch in text[..4 * groups].chunks(BATCH) {
        let Ok(decoded) = alphabet.decode(batch, buffer[..].as_out()) else {
            break;
        };
        bytes[written..][..decoded.len()].copy_from_slice(decoded);
        written += decoded.len();
    }
    written
}
