//! What a file is, by its content.

use super::directory;
use crate::Result;
use crate::bail;

/// How much of a file is searched for a sign of what it is.
const SNIFFED_BYTES: usize = 1 << 16;

/// A kind of file that can be loaded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FileKind {
    Dex,
    Zip,
    Class,
}

/// Recognises `data`, or says what it is instead and what to do about it.
pub(super) fn recognise(data: &[u8]) -> Result<FileKind> {
    let start = &data[..data.len().min(SNIFFED_BYTES)];
    let has = |text: &[u8]| start.windows(text.len()).any(|window| window == text);
    match data {
        [] => bail!("the file is empty"),
        [b'd', b'e', b'x', b'\n', ..] => Ok(FileKind::Dex),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Ok(FileKind::Zip),
        // A universal Mach-O binary has the same magic, and then a small count where a class has
        // its version.
        [0xca, 0xfe, 0xba, 0xbe, _, _, high, low, ..]
            if u16::from_be_bytes([*high, *low]) >= 45 =>
        {
            Ok(FileKind::Class)
        }
        [b'd', b'e', b'y', b'\n', ..] => bail!(
            "this is an ODEX file, optimised for one device; give the original APK, \
             or convert it with `baksmali deodex` and `smali assemble`"
        ),
        [b'v', b'd', b'e', b'x', ..] => bail!(
            "this is a VDEX file; give the original APK, \
             or extract its DEX files with vdexExtractor"
        ),
        [b'c', b'd', b'e', b'x', ..] => bail!(
            "this is compact DEX, ART's internal format; give the original APK, or convert it with \
             compact_dex_converter"
        ),
        _ if directory::find_end(data).is_some() => Ok(FileKind::Zip),
        [0x7f, b'E', b'L', b'F', ..] if has(b"oatdata") => bail!(
            "this is an ODEX (OAT) file, which holds machine code; give the original APK, \
             or extract the DEX files from the VDEX file beside it"
        ),
        [0x7f, b'E', b'L', b'F', ..] => {
            bail!("this is native code (ELF), not a DEX file, an APK or a JAR")
        }
        _ if is_smali(start) => {
            bail!("this is smali text; assemble it first: `smali assemble -o classes.dex FILES`")
        }
        _ => bail!("not a DEX file, an APK, a JAR or a class file"),
    }
}

/// Whether the first line that is neither blank nor a comment is a smali directive.
fn is_smali(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    let first_word = first.and_then(|line| line.split_whitespace().next());
    matches!(
        first_word,
        Some(".class" | ".super" | ".source" | ".method")
    )
}
