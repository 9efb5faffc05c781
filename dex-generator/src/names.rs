//! What generated programs may use of the classes in `support/`.
//!
//! A variable starts as the field of `Input` that has its name, unless it is a parameter.

pub use crate::dex::OBJECT;
use crate::library::{INTEGER, STRING, function, method};
use crate::program::Signature;
use crate::tree::{Callee, Dispatch, OWN_CLASS, Ty, Variable};

pub const THIS: Variable = Variable::new("this", OWN_CLASS);
pub const INPUT: Variable = Variable::new("in", "LInput;");

pub const CELL: Ty = "LCell;";
pub const TWICE: Ty = "LTwice;";
pub const MEDDLER: Ty = "LMeddler;";
pub const PICKY: Ty = "LPicky;";
pub const COMBINER: Ty = "LCombiner;";
pub const CELL_CLASSES: [Ty; 4] = [CELL, TWICE, MEDDLER, PICKY];

pub const VALUE: Variable = Variable::new("value", "I");
pub const WIDE: Variable = Variable::new("wide", "J");
pub const CELL_FIELDS: [Variable; 6] = [
    VALUE,
    VALUE,
    WIDE,
    Variable::new("real", "D"),
    Variable::new("small", "B"),
    Variable::new("flag", "I"),
];
pub const NEXT: Variable = Variable::new("next", CELL);
pub const ITEMS: Variable = Variable::new("items", "[I");

pub const COUNTER: Variable = Variable::new("counter", "I");
pub const TOTAL: Variable = Variable::new("total", "J");
pub const TABLE: Variable = Variable::new("TABLE", "[I");
pub const FIXED: Variable = Variable::new("FIXED", CELL);
pub const SHARED: Variable = Variable::new("shared", "[I");

pub const N: Variable = Variable::new("n", "I");
pub const M: Variable = Variable::new("m", "I");
pub const K: Variable = Variable::new("k", "I");
pub const X: Variable = Variable::new("x", "I");
pub const BASE: Variable = Variable::new("base", "I");
pub const STEP: Variable = Variable::new("step", "I");
pub const LEAP: Variable = Variable::new("leap", "I");
pub const SPOT: Variable = Variable::new("spot", "I");
pub const FUEL: Variable = Variable::new("fuel", "I");
pub const FOLLOWER: Variable = Variable::new("u", "I");
/// The counters of loops, from the outermost in.
pub const COUNTERS: [Variable; 3] = [
    Variable::new("i", "I"),
    Variable::new("j", "I"),
    Variable::new("l", "I"),
];
pub const LONG_COUNTER: Variable = Variable::new("li", "J");

pub const ORDER: Variable = Variable::new("order", "[I");
pub const TAGS: Variable = Variable::new("tags", "[I");
pub const SMALL: Variable = Variable::new("t", "[I");
pub const GRID: Variable = Variable::new("grid", "[[I");
pub const PLANE: Variable = Variable::new("plane", "[[D");
pub const JAGGED: Variable = Variable::new("jagged", "[[I");
pub const HOLEY: Variable = Variable::new("holey", "[[I");
pub const ROW: Variable = Variable::new("row", "[I");
pub const SIDE: Variable = Variable::new("side", "I");
pub const ORIGIN: Variable = Variable::new("origin", "I");
pub const CELLS: Variable = Variable::new("cells", "[LCell;");
pub const TEXT: Variable = Variable::new("text", STRING);
pub const OTHER_TEXT: Variable = Variable::new("other", STRING);

pub const OBJECTS: Ty = "[Ljava/lang/Object;";
pub const THINGS: Variable = Variable::new("things", OBJECTS);
/// The classes of the elements of [`THINGS`].
pub const THING_CLASSES: [Ty; 8] = [CELL, TWICE, PICKY, "[I", "[J", CELLS.ty, STRING, INTEGER];
/// Ordinarily the thing that the program has chosen to be fitting.
pub const FITTING: Variable = Variable::new("o", OBJECT);
/// Any of the things.
pub const ANY_THING: Variable = Variable::new("r", OBJECT);
pub const FOUND: Variable = Variable::new("found", OBJECT);
pub const GARBAGE: Variable = Variable::new("garbage", OBJECT);

pub const PACE: Variable = Variable::new("pace", "I");
pub const FIRST: Variable = Variable::new("first", "I");
pub const LAST: Variable = Variable::new("last", "I");
pub const LOWEST: Variable = Variable::new("lowest", "I");
pub const EVEN: Variable = Variable::new("even", "I");
pub const STOP: Variable = Variable::new("stop", "I");
pub const WEAK: Variable = Variable::new("weak", "Ljava/lang/ref/WeakReference;");

/// Ordinarily the arrays have at least this many elements.
pub const LEAST_LENGTH: i32 = 8;
/// The most that a program's usual length may be, if it uses [`TABLE`].
pub const MOST_SHORT_LENGTH: i32 = 60;
/// Ordinarily `n` is this much less than the length of the arrays.
pub const N_SLACK: i32 = 4;
/// The ordinary value of `m`.
pub const M_VALUE: i32 = 2;
/// The most that `k` ordinarily is.
pub const K_MOST: i32 = 2;
/// How many rows each array of arrays has.
pub const ROWS: i32 = 6;

/// The two variables of a type that programs assign to. Of the integers, the second is ordinarily
/// not zero.
pub fn pair(ty: Ty) -> [Variable; 2] {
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
    names.map(|name| Variable::new(name, ty))
}

/// The two matrices whose rows are of a type.
pub fn matrices(row: Ty) -> [Variable; 2] {
    let (names, ty) = match row {
        "[S" => (["sma", "smb"], "[[S"),
        "[I" => (["ima", "imb"], "[[I"),
        "[F" => (["fma", "fmb"], "[[F"),
        "[D" => (["dma", "dmb"], "[[D"),
        _ => unreachable!("no matrix has rows of the type {row}"),
    };
    names.map(|name| Variable::new(name, ty))
}

pub static RUN: Signature = Signature {
    callee: method(OWN_CLASS, "run", &[INPUT.ty], "J"),
    parameters: &[THIS, INPUT],
};

/// The parameter of `helper` that is meant to be an index.
pub const HELPER_INDEX: Variable = Variable::new("h", "I");
pub static HELPER: Signature = Signature {
    callee: function(OWN_CLASS, "helper", &[INPUT.ty, "I", "I"], "J"),
    parameters: &[INPUT, HELPER_INDEX, X],
};

pub const TAG: Variable = Variable::new("tag", "I");
/// The two probes, which `Program` in `support/` describes.
pub static FOLLOW: Signature = Signature {
    callee: method(OWN_CLASS, "follow", &[INPUT.ty, OBJECT, "I"], OBJECT),
    parameters: &[THIS, INPUT, FITTING, TAG],
};
pub static MEASURE: Signature = Signature {
    callee: method(OWN_CLASS, "measure", &[INPUT.ty, OBJECT, "I"], "I"),
    parameters: &[THIS, INPUT, FITTING, TAG],
};

pub static APPLY: Callee = method(CELL, "apply", &["I"], "I");
pub static TWIN: Callee = method(CELL, "twin", &[], CELL);
pub static ITEM: Callee = method(CELL, "item", &["I"], "I");
pub static COMBINE: Callee = Callee {
    dispatch: Dispatch::Interface,
    ..method(COMBINER, "combine", &["I", "I"], "I")
};

const MEMORY: Ty = "LMemory;";
/// The first `int` after an array is an index.
pub static RAW_ACCESSES: [Callee; 22] = [
    function(MEMORY, "unsafeGet", &["[I", "I"], "I"),
    function(MEMORY, "unsafePut", &["[I", "I", "I"], "V"),
    function(MEMORY, "unsafePutByte", &["[I", "I", "I"], "V"),
    function(MEMORY, "unsafeGetWord", &["[B", "I"], "I"),
    function(MEMORY, "unsafeSwap", &[CELL, "I"], "I"),
    function(MEMORY, "unsafeAdd", &[CELL, "J"], "J"),
    function(MEMORY, "unsafeLink", &[CELL, CELL], "V"),
    function(MEMORY, "get", &["[I", "I"], "I"),
    function(MEMORY, "getVolatile", &["[I", "I"], "I"),
    function(MEMORY, "set", &["[I", "I", "I"], "V"),
    function(MEMORY, "setByte", &["[B", "I", "I"], "V"),
    function(MEMORY, "add", &["[J", "I", "J"], "J"),
    function(MEMORY, "exchange", &[CELL, "I", "I"], "I"),
    function(MEMORY, "relink", &[CELL, CELL, CELL], "Z"),
    function(MEMORY, "link", &[CELL, CELL], "V"),
    function(MEMORY, "valueOfNext", &[CELL], "I"),
    function(MEMORY, "reflectSwap", &[CELL, "I"], "I"),
    function(MEMORY, "reflectApply", &[CELL, "I"], "I"),
    function(MEMORY, "reflectLinkNew", &[CELL], "V"),
    function(MEMORY, "handleApply", &[CELL, "I"], "I"),
    function(MEMORY, "handleSetWide", &[CELL, "J"], "V"),
    function(MEMORY, "handleSet", &["[I", "I", "I"], "V"),
];
