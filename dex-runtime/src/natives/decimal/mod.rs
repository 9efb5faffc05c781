//! Floating-point values to and from text.

mod parse;
mod print;

use super::results::string;
use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::{JResult, Thread, Value};

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/Double", DOUBLE_METHODS),
    ("java/lang/Float", FLOAT_METHODS),
];

const DOUBLE_METHODS: Methods = &[
    ("toString", |t, args| {
        string(t, &print::to_text(args.double(0), DOUBLE))
    }),
    ("parseDouble", |t, args| {
        parse(t, args, DOUBLE).map(Value::from)
    }),
];

const FLOAT_METHODS: Methods = &[
    ("toString", |t, args| {
        string(t, &print::to_text(args.float(0).into(), FLOAT))
    }),
    ("parseFloat", |t, args| {
        parse(t, args, FLOAT).map(|value| (value as f32).into())
    }),
];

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

fn parse(t: &Thread, args: Args, format: FloatFormat) -> JResult<f64> {
    let text = args.text(t, 0)?;
    let text = text.trim_matches(|c| c <= ' ');
    parse::from_text(text, format)
        .ok_or_else(|| throw::new(t, "java/lang/NumberFormatException", parse::complaint(text)))
}
