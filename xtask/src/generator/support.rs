//! What generated programs may use of tests/programs/compiler/Generated, and of the core.
//!
//! A variable starts as the field of `Input` that has its name, unless it is a parameter.

use super::tree::{Callee, Dispatch, Field, Ty};

pub const INPUT: Field = ("in", "LInput;");
pub const CELL: Ty = "LCell;";
pub const CELL_CLASSES: [Ty; 4] = [CELL, "LTwice;", "LMeddler;", "LPicky;"];
pub const CELL_FIELDS: [Field; 6] = [
    ("value", "I"),
    ("value", "I"),
    ("wide", "J"),
    ("real", "D"),
    ("small", "B"),
    ("flag", "I"),
];
pub const NEXT: Field = ("next", CELL);
pub const ITEMS: Field = ("items", "[I");
pub const STATICS: [Field; 2] = [("counter", "I"), ("total", "J")];
pub const TABLE: Field = ("TABLE", "[I");
pub const FIXED: Field = ("FIXED", CELL);
pub const SHARED: Field = ("shared", "[I");

pub const N: Field = ("n", "I");
pub const M: Field = ("m", "I");
pub const K: Field = ("k", "I");
pub const BASE: Field = ("base", "I");
pub const FUEL: Field = ("fuel", "I");
pub const FOLLOWER: Field = ("u", "I");
pub const ORDER: Field = ("order", "[I");
pub const SMALL: Field = ("t", "[I");
pub const GRID: Field = ("grid", "[[I");
pub const PLANE: Field = ("plane", "[[D");
pub const CELLS: Field = ("cells", "[LCell;");
pub const TEXT: Field = ("text", "Ljava/lang/String;");

/// Ordinarily the arrays have at least this many elements, `n` is `N_SLACK` less than that, `m` is
/// `M_VALUE`, and `k` is at most `K_MOST`.
pub const LEAST_LENGTH: i32 = 8;
pub const N_SLACK: i32 = 4;
pub const M_VALUE: i32 = 2;
pub const K_MOST: i32 = 2;

/// The two variables of a type that programs assign to.
pub fn pair(ty: Ty) -> [Field; 2] {
    let names = match ty {
        "I" => ["x", "y"],
        "J" => ["v", "w"],
        "F" => ["f", "g"],
        "D" => ["d", "e"],
        "[Z" => ["za", "zb"],
        "[B" => ["ba", "bb"],
        "[C" => ["ca", "cb"],
        "[S" => ["sa", "sb"],
        "[I" => ["ia", "ib"],
        "[J" => ["ja", "jb"],
        "[F" => ["fa", "fb"],
        "[D" => ["da", "db"],
        CELL => ["p", "q"],
        _ => unreachable!("no variable has the type {ty}"),
    };
    names.map(|name| (name, ty))
}

/// The parameters of `helper`: the second is meant to be an index.
pub const HELPER_PARAMETERS: [Field; 3] = [INPUT, ("h", "I"), ("x", "I")];
pub static HELPER: Callee = Callee {
    dispatch: Dispatch::Static,
    class: None,
    name: "helper",
    parameters: &[INPUT.1, "I", "I"],
    result: "J",
};

const fn method(
    dispatch: Dispatch,
    class: Ty,
    name: &'static str,
    parameters: &'static [Ty],
    result: Ty,
) -> Callee {
    Callee {
        dispatch,
        class: Some(class),
        name,
        parameters,
        result,
    }
}

const fn function(class: Ty, name: &'static str, parameters: &'static [Ty], result: Ty) -> Callee {
    method(Dispatch::Static, class, name, parameters, result)
}

const MATH: Ty = "Ljava/lang/Math;";
const INTEGER: Ty = "Ljava/lang/Integer;";
const LONG: Ty = "Ljava/lang/Long;";
const OBJECT: Ty = "Ljava/lang/Object;";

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

pub static FUNCTIONS: [Callee; 18] = [
    function(INTEGER, "bitCount", &["I"], "I"),
    function(INTEGER, "rotateLeft", &["I", "I"], "I"),
    function(INTEGER, "reverseBytes", &["I"], "I"),
    function(INTEGER, "numberOfLeadingZeros", &["I"], "I"),
    function(INTEGER, "compare", &["I", "I"], "I"),
    function(LONG, "numberOfTrailingZeros", &["J"], "I"),
    function(LONG, "bitCount", &["J"], "I"),
    function(MATH, "floorMod", &["I", "I"], "I"),
    function(MATH, "addExact", &["I", "I"], "I"),
    function(MATH, "round", &["F"], "I"),
    function(LONG, "rotateRight", &["J", "I"], "J"),
    function(LONG, "reverseBytes", &["J"], "J"),
    function(MATH, "multiplyHigh", &["J", "J"], "J"),
    function(MATH, "signum", &["F"], "F"),
    function(MATH, "floor", &["D"], "D"),
    function(MATH, "ceil", &["D"], "D"),
    function(MATH, "rint", &["D"], "D"),
    function(MATH, "fma", &["D", "D", "D"], "D"),
];

pub static APPLY: Callee = method(Dispatch::Virtual, CELL, "apply", &["I"], "I");
pub static ITEM: Callee = method(Dispatch::Virtual, CELL, "item", &["I"], "I");
pub static COMBINE: Callee = method(
    Dispatch::Interface,
    "LCombiner;",
    "combine",
    &["I", "I"],
    "I",
);
pub static CHAR_AT: Callee = method(Dispatch::Virtual, TEXT.1, "charAt", &["I"], "C");
pub static BOX: Callee = function(INTEGER, "valueOf", &["I"], INTEGER);
pub static UNBOX: Callee = method(Dispatch::Virtual, INTEGER, "intValue", &[], "I");
pub static COPY: Callee = function(
    "Ljava/lang/System;",
    "arraycopy",
    &[OBJECT, "I", OBJECT, "I", "I"],
    "V",
);
pub static FLOAT_BITS: Callee = function("Ljava/lang/Float;", "floatToIntBits", &["F"], "I");
pub static DOUBLE_BITS: Callee = function("Ljava/lang/Double;", "doubleToLongBits", &["D"], "J");

/// What programs throw.
pub const THROWN: Ty = "Ljava/lang/IllegalStateException;";
/// What they catch.
pub const CAUGHT: [Ty; 5] = [
    "Ljava/lang/RuntimeException;",
    "Ljava/lang/RuntimeException;",
    "Ljava/lang/IndexOutOfBoundsException;",
    "Ljava/lang/ArithmeticException;",
    "Ljava/lang/NullPointerException;",
];
