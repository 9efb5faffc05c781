//! What generated programs may use of the class library. Unless a comment says otherwise, Android
//! 2.3 has it.

use crate::dex::OBJECT;
use crate::tree::{Callee, Dispatch, Ty};

pub const fn method(
    class: Ty,
    name: &'static str,
    parameters: &'static [Ty],
    result: Ty,
) -> Callee {
    Callee {
        dispatch: Dispatch::Virtual,
        class,
        name,
        parameters,
        result,
    }
}

pub const fn function(
    class: Ty,
    name: &'static str,
    parameters: &'static [Ty],
    result: Ty,
) -> Callee {
    Callee {
        dispatch: Dispatch::Static,
        ..method(class, name, parameters, result)
    }
}

pub const CLASS: Ty = "Ljava/lang/Class;";
pub const INTEGER: Ty = "Ljava/lang/Integer;";
pub const NUMBER: Ty = "Ljava/lang/Number;";
pub const STRING: Ty = "Ljava/lang/String;";
pub const CHAR_SEQUENCE: Ty = "Ljava/lang/CharSequence;";
const DOUBLE: Ty = "Ljava/lang/Double;";
const FLOAT: Ty = "Ljava/lang/Float;";
const LONG: Ty = "Ljava/lang/Long;";
const MATH: Ty = "Ljava/lang/Math;";
const STRICT_MATH: Ty = "Ljava/lang/StrictMath;";
const SYSTEM: Ty = "Ljava/lang/System;";
const THREAD: Ty = "Ljava/lang/Thread;";
const REFERENCE: Ty = "Ljava/lang/ref/Reference;";
const VAR_HANDLE: Ty = "Ljava/lang/invoke/VarHandle;";

/// Functions that have vector forms.
pub static LANEWISE: [Callee; 13] = [
    function(MATH, "min", &["I", "I"], "I"),
    function(MATH, "max", &["I", "I"], "I"),
    function(MATH, "abs", &["I"], "I"),
    function(MATH, "min", &["J", "J"], "J"),
    function(MATH, "max", &["J", "J"], "J"),
    function(MATH, "abs", &["J"], "J"),
    function(MATH, "min", &["F", "F"], "F"),
    function(MATH, "max", &["F", "F"], "F"),
    function(MATH, "abs", &["F"], "F"),
    function(MATH, "min", &["D", "D"], "D"),
    function(MATH, "max", &["D", "D"], "D"),
    function(MATH, "abs", &["D"], "D"),
    function(MATH, "sqrt", &["D"], "D"),
];

/// One of [`LANEWISE`].
pub fn lanewise(name: &str, ty: Ty) -> &'static Callee {
    let is_wanted = |callee: &&Callee| callee.name == name && callee.result == ty;
    LANEWISE.iter().find(is_wanted).expect("a known function")
}

/// Other functions of numbers.
pub static FUNCTIONS: [Callee; 26] = [
    function(INTEGER, "bitCount", &["I"], "I"),
    function(INTEGER, "numberOfLeadingZeros", &["I"], "I"),
    function(INTEGER, "numberOfTrailingZeros", &["I"], "I"),
    function(INTEGER, "reverseBytes", &["I"], "I"),
    function(INTEGER, "rotateLeft", &["I", "I"], "I"),
    function(INTEGER, "rotateRight", &["I", "I"], "I"),
    function(INTEGER, "signum", &["I"], "I"),
    function(LONG, "bitCount", &["J"], "I"),
    function(LONG, "numberOfLeadingZeros", &["J"], "I"),
    function(LONG, "numberOfTrailingZeros", &["J"], "I"),
    function(LONG, "reverseBytes", &["J"], "J"),
    function(LONG, "rotateLeft", &["J", "I"], "J"),
    function(LONG, "rotateRight", &["J", "I"], "J"),
    function(FLOAT, "floatToIntBits", &["F"], "I"),
    function(FLOAT, "intBitsToFloat", &["I"], "F"),
    function(DOUBLE, "doubleToLongBits", &["D"], "J"),
    function(DOUBLE, "longBitsToDouble", &["J"], "D"),
    function(MATH, "signum", &["F"], "F"),
    function(MATH, "floor", &["D"], "D"),
    function(MATH, "ceil", &["D"], "D"),
    function(MATH, "rint", &["D"], "D"),
    function(STRICT_MATH, "max", &["I", "I"], "I"),
    function(STRICT_MATH, "min", &["F", "F"], "F"),
    function(STRICT_MATH, "abs", &["J"], "J"),
    function(STRICT_MATH, "sqrt", &["D"], "D"),
    function(STRICT_MATH, "floor", &["D"], "D"),
];

/// Functions that only later versions of Android have, or whose results differ among VMs.
pub static UNPORTABLE_FUNCTIONS: [Callee; 16] = [
    function(INTEGER, "compare", &["I", "I"], "I"),
    function(MATH, "addExact", &["I", "I"], "I"),
    function(MATH, "floorMod", &["I", "I"], "I"),
    function(MATH, "round", &["F"], "I"),
    function(MATH, "multiplyHigh", &["J", "J"], "J"),
    function(MATH, "unsignedMultiplyHigh", &["J", "J"], "J"),
    function(MATH, "fma", &["F", "F", "F"], "F"),
    function(MATH, "fma", &["D", "D", "D"], "D"),
    function(MATH, "sin", &["D"], "D"),
    function(MATH, "cos", &["D"], "D"),
    function(MATH, "exp", &["D"], "D"),
    function(MATH, "log", &["D"], "D"),
    function(MATH, "pow", &["D", "D"], "D"),
    function(STRICT_MATH, "cbrt", &["D"], "D"),
    function(STRICT_MATH, "atan2", &["D", "D"], "D"),
    function(STRICT_MATH, "hypot", &["D", "D"], "D"),
];

pub static FLOAT_BITS: Callee = function(FLOAT, "floatToIntBits", &["F"], "I");
pub static DOUBLE_BITS: Callee = function(DOUBLE, "doubleToLongBits", &["D"], "J");
/// The bits of a NaN are not specified, so these two are given only converted integers.
pub static RAW_FLOAT_BITS: Callee = function(FLOAT, "floatToRawIntBits", &["F"], "I");
pub static RAW_DOUBLE_BITS: Callee = function(DOUBLE, "doubleToRawLongBits", &["D"], "J");

/// For each type that is boxed: `valueOf`, and the method that undoes it.
pub static BOXES: [[Callee; 2]; 4] = [
    [
        function(INTEGER, "valueOf", &["I"], INTEGER),
        method(INTEGER, "intValue", &[], "I"),
    ],
    [
        function(LONG, "valueOf", &["J"], LONG),
        method(LONG, "longValue", &[], "J"),
    ],
    [
        function(FLOAT, "valueOf", &["F"], FLOAT),
        method(FLOAT, "floatValue", &[], "F"),
    ],
    [
        function(DOUBLE, "valueOf", &["D"], DOUBLE),
        method(DOUBLE, "doubleValue", &[], "D"),
    ],
];
pub static BOX_INT: &Callee = &BOXES[0][0];
pub static INT_VALUE: Callee = method(NUMBER, "intValue", &[], "I");

pub static CHAR_AT: Callee = method(STRING, "charAt", &["I"], "C");
pub static EQUALS: Callee = method(STRING, "equals", &[OBJECT], "Z");
pub static COMPARE_TO: Callee = method(STRING, "compareTo", &[STRING], "I");
pub static INDEX_OF_CHAR: Callee = method(STRING, "indexOf", &["I", "I"], "I");
pub static INDEX_OF_TEXT: Callee = method(STRING, "indexOf", &[STRING], "I");
pub static SUBSTRING: Callee = method(STRING, "substring", &["I"], STRING);
pub static TEXT_LENGTH: Callee = Callee {
    dispatch: Dispatch::Interface,
    ..method(CHAR_SEQUENCE, "length", &[], "I")
};

pub static COPY: Callee = function(SYSTEM, "arraycopy", &[OBJECT, "I", OBJECT, "I", "I"], "V");
pub static CLONES: [Callee; 4] = [
    method("[B", "clone", &[], OBJECT),
    method("[I", "clone", &[], OBJECT),
    method("[J", "clone", &[], OBJECT),
    method("[D", "clone", &[], OBJECT),
];
pub static NEW_ARRAY: Callee = function(
    "Ljava/lang/reflect/Array;",
    "newInstance",
    &[CLASS, "I"],
    OBJECT,
);

pub static GET_CLASS: Callee = method(OBJECT, "getClass", &[], CLASS);
pub static IS_INSTANCE: Callee = method(CLASS, "isInstance", &[OBJECT], "Z");
pub static IDENTITY_HASH: Callee = function(SYSTEM, "identityHashCode", &[OBJECT], "I");
pub static REFERENT: Callee = method(REFERENCE, "get", &[], OBJECT);

pub static CURRENT_THREAD: Callee = function(THREAD, "currentThread", &[], THREAD);
pub static IS_INTERRUPTED: Callee = method(THREAD, "isInterrupted", &[], "Z");
pub static HOLDS_LOCK: Callee = function(THREAD, "holdsLock", &[OBJECT], "Z");
pub static YIELD: Callee = function(THREAD, "yield", &[], "V");

/// These are not portable.
pub static ARRAY_TYPE: Callee = method(CLASS, "arrayType", &[], CLASS);
pub static KEEP_ALIVE: Callee = function(REFERENCE, "reachabilityFence", &[OBJECT], "V");
pub static FENCES: [Callee; 3] = [
    function(VAR_HANDLE, "fullFence", &[], "V"),
    function(VAR_HANDLE, "acquireFence", &[], "V"),
    function(VAR_HANDLE, "releaseFence", &[], "V"),
];

/// What programs throw.
pub const THROWN: Ty = "Ljava/lang/IllegalStateException;";
pub const ANY_EXCEPTION: Ty = "Ljava/lang/RuntimeException;";
pub const FAILED_CAST: Ty = "Ljava/lang/ClassCastException;";
/// What they catch.
pub const CAUGHT: [Ty; 5] = [
    ANY_EXCEPTION,
    ANY_EXCEPTION,
    "Ljava/lang/IndexOutOfBoundsException;",
    "Ljava/lang/ArithmeticException;",
    "Ljava/lang/NullPointerException;",
];
