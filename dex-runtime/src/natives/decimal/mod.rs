//! Floating-point values to and from text.

mod parse;
mod print;

use super::direct::{DirectMethods, Effect, direct};

use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::object::strings;
use crate::{JResult, Ref, Thread, Value};

/// The longest text that is parsed with no allocation.
const SHORT_TEXT: usize = 32;

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/Double", DOUBLE_METHODS),
    ("java/lang/Float", FLOAT_METHODS),
];

const DOUBLE_METHODS: Methods = &[
    ("toString", |t, args| to_string(t, args.double(0), DOUBLE)),
    ("parseOrThrow", |t, args| {
        parse(t, args, DOUBLE).map(Value::from)
    }),
];

const FLOAT_METHODS: Methods = &[
    ("toString", |t, args| {
        to_string(t, args.float(0).into(), FLOAT)
    }),
    ("parseOrThrow", |t, args| {
        parse(t, args, FLOAT).map(|value| (value as f32).into())
    }),
];

pub(super) const DIRECT_DOUBLE: DirectMethods = &[(
    "parseShort",
    direct!(Effect::Reads, |t, [text, ..]| {
        let number = parse_short(t, text.object(), DOUBLE);
        number.unwrap_or(f64::NAN).into()
    }),
)];

pub(super) const DIRECT_FLOAT: DirectMethods = &[(
    "parseShort",
    direct!(Effect::Reads, |t, [text, ..]| {
        let number = parse_short(t, text.object(), FLOAT);
        number.map_or(f32::NAN, |number| number as f32).into()
    }),
)];

/// A binary floating-point format. Values of either are passed around as `f64`, which holds a
/// `float` exactly.
#[derive(Clone, Copy, PartialEq)]
struct FloatFormat {
    /// The bits of a significand.
    precision: i32,
    /// The smallest value is 2 to this power.
    least_exponent: i32,
}

const FLOAT: FloatFormat = FloatFormat {
    precision: 24,
    least_exponent: -149,
};
const DOUBLE: FloatFormat = FloatFormat {
    precision: 53,
    least_exponent: -1074,
};

fn to_string(t: &Thread, value: f64, format: FloatFormat) -> JResult<Value> {
    strings::from_utf16(t, &print::to_text(value, format)).map(Value::from)
}

fn parse(t: &Thread, args: Args, format: FloatFormat) -> JResult<f64> {
    let text = args.text(t, 0)?;
    let text = text.trim_matches(|c| c <= ' ');
    parse::from_text(text, format)
        .ok_or_else(|| throw::new(t, "java/lang/NumberFormatException", parse::complaint(text)))
}

/// The number in a short string that holds nothing else.
fn parse_short(t: &Thread, string: Ref, format: FloatFormat) -> Option<f64> {
    if string.is_null() {
        return None;
    }
    let units = strings::units(t, string);
    let mut buffer = [0; SHORT_TEXT];
    let bytes = buffer.get_mut(..units.len())?;
    for (byte, unit) in bytes.iter_mut().zip(units.iter()) {
        *byte = u8::try_from(unit).ok()?;
    }
    parse::from_text(str::from_utf8(bytes).ok()?, format)
}
