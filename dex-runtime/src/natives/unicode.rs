//! Unicode's tables, for the stand-in `CharacterData` that is used when there is no JDK.

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

use super::{Args, Methods, NativeTable};
use crate::object::arrays;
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

pub(super) const NATIVES: NativeTable = &[("java/lang/CharacterData", CHARACTER_DATA)];

const CHARACTER_DATA: Methods = &[
    ("getType", |_, args| Ok(category_number(args.int(1)).into())),
    ("isLowerCase", |_, args| test(args, char::is_lowercase)),
    ("isUpperCase", |_, args| test(args, char::is_uppercase)),
    ("isOtherAlphabetic", |_, args| {
        test(args, char::is_alphabetic)
    }),
    ("toLowerCase", |_, args| {
        let lower = scalar(args).and_then(|c| c.to_lowercase().next());
        Ok(lower.map_or(args.int(1), |c| c as i32).into())
    }),
    ("toUpperCaseEx", |_, args| {
        Ok(scalar(args).map_or(args.int(1), single_upper_case).into())
    }),
    ("toUpperCaseCharArray", upper_case),
];

fn scalar(args: Args) -> Option<char> {
    char::from_u32(args.int(1) as u32)
}

fn test(args: Args, property: fn(char) -> bool) -> JResult<Value> {
    Ok(scalar(args).is_some_and(property).into())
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
    let upper = scalar(args).map(|c| c.to_uppercase().to_string());
    let units: Vec<u16> = upper.unwrap_or_default().encode_utf16().collect();
    arrays::from_slice(t, Basic::Char, &units).map(Value::from)
}
