//! Unicode's tables, for the stand-in `CharacterData` that is used when there is no JDK.

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

use super::{Args, Table};
use crate::{Basic, JResult, Thread, Value};

/// In the order of `Character`'s constants, which skip 17.
const CATEGORIES: [Category; 30] = {
    use Category::*;
    [
        Unassigned,
        UppercaseLetter,
        LowercaseLetter,
        TitlecaseLetter,
        ModifierLetter,
        OtherLetter,
        NonspacingMark,
        EnclosingMark,
        SpacingMark,
        DecimalNumber,
        LetterNumber,
        OtherNumber,
        SpaceSeparator,
        LineSeparator,
        ParagraphSeparator,
        Control,
        Format,
        PrivateUse,
        Surrogate,
        DashPunctuation,
        OpenPunctuation,
        ClosePunctuation,
        ConnectorPunctuation,
        OtherPunctuation,
        MathSymbol,
        CurrencySymbol,
        ModifierSymbol,
        OtherSymbol,
        InitialPunctuation,
        FinalPunctuation,
    ]
};
const SKIPPED_CATEGORY: usize = 17;

pub(super) const NATIVES: Table = &[(
    "java/lang/CharacterData",
    &[
        ("getType", |_, args| Ok(category_number(args.int(1)).into())),
        ("isLowerCase", |_, args| {
            Ok(scalar(args).is_some_and(char::is_lowercase).into())
        }),
        ("isUpperCase", |_, args| {
            Ok(scalar(args).is_some_and(char::is_uppercase).into())
        }),
        ("isOtherAlphabetic", |_, args| {
            Ok(scalar(args).is_some_and(char::is_alphabetic).into())
        }),
        ("toLowerCase", |_, args| {
            Ok(scalar(args)
                .and_then(|c| c.to_lowercase().next())
                .map_or(args.int(1), |c| c as i32)
                .into())
        }),
        ("toUpperCaseEx", |_, args| {
            Ok(scalar(args).map_or(args.int(1), single_upper_case).into())
        }),
        ("toUpperCaseCharArray", upper_case),
    ],
)];

fn scalar(args: Args) -> Option<char> {
    char::from_u32(args.int(1) as u32)
}

fn category_number(code_point: i32) -> i32 {
    let category = match char::from_u32(code_point as u32) {
        Some(c) => c.general_category(),
        None if (0xD800..=0xDFFF).contains(&code_point) => Category::Surrogate,
        None => Category::Unassigned,
    };
    let index = CATEGORIES
        .iter()
        .position(|&other| other == category)
        .unwrap_or(0);
    (index + usize::from(index >= SKIPPED_CATEGORY)) as i32
}

/// -1 if the upper case is several characters.
fn single_upper_case(c: char) -> i32 {
    let mut upper = c.to_uppercase();
    if upper.len() == 1 {
        upper.next().map_or(-1, |c| c as i32)
    } else {
        -1
    }
}

fn upper_case(t: &Thread, args: Args) -> JResult<Value> {
    let upper: String = scalar(args)
        .into_iter()
        .flat_map(char::to_uppercase)
        .collect();
    t.new_array_of(Basic::Char, &upper.encode_utf16().collect::<Vec<_>>())
        .map(Value::from)
}
