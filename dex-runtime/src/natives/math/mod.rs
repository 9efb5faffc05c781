//! The natives of `Math` and `StrictMath`, and the bits of floating-point values.
//!
//! `StrictMath` is fdlibm's results. Where HotSpot has routines of its own, `Math` takes the
//! host's, which like HotSpot's are almost always correctly rounded.

mod log10;
mod strict;

use super::direct::{DirectMethods, Effect, direct};
use super::{Args, Methods, NativeTable};
use crate::{JResult, Thread, Value};

macro_rules! unary {
    ($function:expr) => {
        direct!(Effect::Pure, |_, [x, ..]| $function(x.double()).into())
    };
}

macro_rules! binary {
    ($function:expr) => {
        direct!(Effect::Pure, |_, [x, y, ..]| $function(
            x.double(),
            y.double()
        )
        .into())
    };
}

pub(super) const NATIVES: NativeTable = &[("java/lang/Float", FLOAT), ("java/lang/Double", DOUBLE)];

pub(super) const MATH: DirectMethods = &[
    ("sqrt", unary!(f64::sqrt)),
    ("floor", unary!(f64::floor)),
    ("ceil", unary!(f64::ceil)),
    ("rint", unary!(f64::round_ties_even)),
    ("sin", unary!(f64::sin)),
    ("cos", unary!(f64::cos)),
    ("tan", unary!(f64::tan)),
    ("exp", unary!(f64::exp)),
    ("log", unary!(f64::ln)),
    ("log10", unary!(log10::log10)),
    ("power", binary!(|x, y| java_pow(x, y, f64::powf))),
    (
        "fma(DDD)D",
        direct!(Effect::Pure, |_, [x, y, z, ..]| {
            x.double().mul_add(y.double(), z.double()).into()
        }),
    ),
    (
        "fma(FFF)F",
        direct!(Effect::Pure, |_, [x, y, z, ..]| {
            x.float().mul_add(y.float(), z.float()).into()
        }),
    ),
    (
        "scalbFar",
        direct!(Effect::Pure, |_, [x, exponent, ..]| {
            libm::scalbn(x.double(), exponent.int()).into()
        }),
    ),
];

pub(super) const STRICT_MATH: DirectMethods = &[
    ("sin", unary!(strict::sin)),
    ("cos", unary!(strict::cos)),
    ("tan", unary!(libm::tan)),
    ("asin", unary!(libm::asin)),
    ("acos", unary!(libm::acos)),
    ("atan", unary!(libm::atan)),
    ("exp", unary!(libm::exp)),
    ("log", unary!(strict::log)),
    ("log10", unary!(strict::log10)),
    ("cbrt", unary!(strict::cbrt)),
    ("sinh", unary!(strict::sinh)),
    ("cosh", unary!(strict::cosh)),
    ("tanh", unary!(strict::tanh)),
    ("expm1", unary!(libm::expm1)),
    ("log1p", unary!(strict::log1p)),
    ("atan2", binary!(strict::atan2)),
    ("pow", binary!(|x, y| java_pow(x, y, libm::pow))),
    ("hypot", binary!(strict::hypot)),
    ("IEEEremainder", binary!(libm::remainder)),
];

const FLOAT: Methods = &[("floatToRawIntBits|intBitsToFloat", same_bits)];

const DOUBLE: Methods = &[("doubleToRawLongBits|longBitsToDouble", same_bits)];

/// A value is its bits already.
fn same_bits(_: &Thread, args: Args) -> JResult<Value> {
    Ok(args.value(0))
}

/// C gives 1 for 1 to any power, and for -1 to an infinite one. Java gives NaN unless the power is
/// finite.
fn java_pow(x: f64, y: f64, c_pow: fn(f64, f64) -> f64) -> f64 {
    if x.abs() == 1.0 && !y.is_finite() {
        f64::NAN
    } else {
        c_pow(x, y)
    }
}
