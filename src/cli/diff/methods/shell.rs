//! Command lines that can be pasted into a shell.

use std::ffi::{OsStr, OsString};

use dexlift::tools::escape;

pub(super) fn command_line(program: &OsStr, arguments: &[OsString]) -> String {
    let mut line = quote(program);
    for argument in arguments {
        line += &format!(" {}", quote(argument));
    }
    line
}

/// One word. What a terminal must not be sent, such as a control character in a method's name, is
/// spelled in octal.
fn quote(word: &OsStr) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=:,+@".contains(c);
    match word.to_str() {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Some(text) if escape(text).to_string() == text => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => {
            let bytes = word.as_encoded_bytes().iter();
            let octal: String = bytes.map(|byte| format!("\\{byte:03o}")).collect();
            format!("\"$(printf '{octal}')\"")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shell_reads_back_the_same_words() {
        let words = [
            "%s|",
            "--methods=La/B$C;-><init>([I)V",
            "it's `a` \"b\"",
            "",
            "a\u{1b}[2J\nb",
            "é*",
        ];
        let line = command_line("printf".as_ref(), &words.map(OsString::from));
        assert!(!line.contains(char::is_control), "{line}");
        let ran = std::process::Command::new("sh")
            .args(["-c", &line])
            .output();
        let printed = String::from_utf8(ran.unwrap().stdout).unwrap();
        assert_eq!(printed, words[1..].join("|") + "|");
    }
}
