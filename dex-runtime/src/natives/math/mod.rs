//! The natives of `Math` and `StrictMath`, and the bits of floating-point values.
//!
//! `StrictMath` is fdlibm's results. Where HotSpot has routines of its own, `Math` takes the
//! host's, which like HotSpot's are almost always correctly rounded.

mod log10;
mod strict;

use super::{Args, Methods, NativeTable};
use crate::{JResult, Thread, Value};

macro_rules! unary {
    ($function:expr) => {
        |_, args| Ok(Value::from($function(args.double(0))))
    };
}

macro_rules! binary {
    ($function:expr) => {
        |_, args| Ok(Value::from($function(args.double(0), args.double(1))))
    };
}

pub(super) const NATIVES: NativeTable = &[
    ("java/lang/Math", MATH),
    ("java/lang/StrictMath", STRICT_MATH),
    ("java/lang/Float", FLOAT),
    ("java/lang/Double", DOUBLE),
];

const MATH: Methods = &[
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
    ("fma(DDD)D", |_, a| {
        Ok(a.double(0).mul_add(a.double(1), a.double(2)).into())
    }),
    ("fma(FFF)F", |_, a| {
        Ok(a.float(0).mul_add(a.float(1), a.float(2)).into())
    }),
    ("scalbFar", |_, args| {
        Ok(libm::scalbn(args.double(0), args.int(1)).into())
    }),
];

const STRICT_MATH: Methods = &[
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
