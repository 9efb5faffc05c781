//! Judging a string by its characters.

use super::machine::Text;

/// Longer strings are not compared with literals.
const MAX_COMPARED: usize = 2048;

/// Whether most of a string could be meant for reading. A layer of a cipher seldom is.
pub(super) fn is_plausible(text: &[u16]) -> bool {
    let mut odd = 0;
    let mut accented = 0;
    for decoded in char::decode_utf16(text.iter().copied()) {
        match decoded {
            Ok('\u{8}' | '\t' | '\n' | '\r' | '\u{1b}') => {}
            Ok('\u{a0}'..='\u{ff}') => accented += 1,
            Ok(c) if !c.is_control() && c != char::REPLACEMENT_CHARACTER => {}
            _ => odd += 1,
        }
    }
    20 * odd <= text.len() && (accented <= 1 || 2 * accented <= text.len())
}

/// Whether a string has the form in which a digest is written.
pub(super) fn looks_like_digest(text: &[u16]) -> bool {
    let is_hex = |&unit: &u16| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_hexdigit());
    matches!(text.len(), 32 | 40 | 64 | 96 | 128) && text.iter().all(is_hex)
}

/// The letters and digits of a string, in lower case.
fn skeleton(text: &[u16]) -> Vec<char> {
    let characters = char::decode_utf16(text.iter().copied()).flatten();
    let letters = characters.filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn contains<T: PartialEq>(whole: &[T], part: &[T]) -> bool {
    part.is_empty() || whole.windows(part.len()).any(|window| window == part)
}

/// Whether a reader of some literals has as good as seen a string. That is so if, but for case,
/// punctuation and numbers, it is a part of one of them or several of them joined.
pub(super) fn is_explained<'t>(text: &[u16], literals: impl Iterator<Item = &'t Text>) -> bool {
    if text.len() > MAX_COMPARED {
        return false;
    }
    let wanted = skeleton(text);
    let mut pieces = Vec::new();
    for literal in literals {
        let piece = skeleton(literal);
        // A few letters are in any cipher text by chance.
        let is_part = match wanted.len() {
            0..4 => **literal == *text || (!wanted.is_empty() && piece == wanted),
            _ => contains(&piece, &wanted),
        };
        if is_part {
            return true;
        }
        if !piece.is_empty() && contains(&wanted, &piece) {
            pieces.push(piece);
        }
    }
    let mut is_covered = vec![false; wanted.len() + 1];
    is_covered[0] = !pieces.is_empty();
    for start in 0..wanted.len() {
        if !is_covered[start] {
            continue;
        }
        is_covered[start + 1] |= wanted[start].is_ascii_digit();
        for piece in pieces
            .iter()
            .filter(|piece| wanted[start..].starts_with(piece))
        {
            is_covered[start + piece.len()] = true;
        }
    }
    is_covered[wanted.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn explains(literals: &[&str], text: &str) -> bool {
        let units = |text: &str| text.encode_utf16().collect::<Text>();
        let literals: Vec<Text> = literals.iter().map(|literal| units(literal)).collect();
        is_explained(&units(text), literals.iter())
    }

    #[test]
    fn literals_explain_what_is_only_reshaped() {
        assert!(explains(&["userName"], "USER_NAME"));
        assert!(explains(&["id", "row"], "[row 12: id]"));
        assert!(explains(&["one two three"], "two thr"));
        assert!(!explains(&["gro.elpmaxe"], "example.org"));
        assert!(!explains(&["QmFzZTY0"], "z"));
        assert!(!explains(&["key"], "1234"));
    }
}
