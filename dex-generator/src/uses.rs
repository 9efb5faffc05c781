//! Works out which parts of an input a program uses. The driver makes, spoils and checks only
//! those. `Uses` in `support/` has the same bits.

use crate::names::{self, CELL_CLASSES};
use crate::program::Function;
use crate::tree::{Op, Ty, Variable};

/// The array types, in the order of their bits.
const ARRAYS: [Ty; 8] = ["[Z", "[B", "[C", "[S", "[I", "[J", "[F", "[D"];
const INTS: i32 = 1 << 4;
const LONGS: i32 = 1 << 5;
const DOUBLES: i32 = 1 << 7;
const N: i32 = 1 << 8;
const M: i32 = 1 << 9;
const K: i32 = 1 << 10;
const BASE: i32 = 1 << 11;
const WHOLES: i32 = 1 << 12;
const REALS: i32 = 1 << 13;
const STEP: i32 = 1 << 14;
const ROWS: i32 = 1 << 15;
const ORDER: i32 = 1 << 17;
const TEXT: i32 = 1 << 21;
const TABLE: i32 = 1 << 22;
pub const ALIKE: i32 = 1 << 23;
const MATRICES: i32 = 1 << 24;

// These parts are made out of others.
const JAGGED: i32 = 1 << 16 | INTS;
const CELLS: i32 = 1 << 18 | INTS;
const THINGS: i32 = 1 << 19 | CELLS | LONGS;
const TAGS: i32 = 1 << 20 | THINGS;

pub fn of(functions: &[Function]) -> i32 {
    let mut uses = 0;
    for node in functions.iter().flat_map(|function| function.root.all()) {
        match node.op {
            Op::Variable(variable)
            | Op::Field(variable)
            | Op::SetField(variable)
            | Op::Static(variable) => uses |= of_variable(variable),
            Op::New if CELL_CLASSES.contains(&node.ty) => uses |= CELLS,
            _ => {}
        }
    }
    uses
}

/// What a program uses if it has matrices with rows of this type.
pub fn of_matrices(row: Ty) -> i32 {
    MATRICES | of_variable(names::pair(row)[0])
}

fn of_variable(variable: Variable) -> i32 {
    match variable {
        names::N | names::LAST | names::LOWEST | names::EVEN => N,
        names::M => M,
        names::K => K,
        names::BASE => BASE,
        names::STEP | names::LEAP => STEP,
        names::GRID => ROWS | INTS,
        names::PLANE => ROWS | DOUBLES,
        names::JAGGED | names::HOLEY | names::ROW => JAGGED,
        names::ORDER => ORDER,
        names::CELLS => CELLS,
        names::THINGS | names::FITTING | names::ANY_THING => THINGS,
        names::TAGS | names::TAG => TAGS,
        names::TEXT | names::OTHER_TEXT => TEXT,
        names::TABLE => TABLE,
        names::SMALL => 0,
        _ => match variable.ty {
            "I" | "J" if names::pair(variable.ty).contains(&variable) => WHOLES,
            "F" | "D" => REALS,
            names::CELL => CELLS,
            ty => match ARRAYS.iter().position(|&array| array == ty) {
                Some(bit) => 1 << bit,
                None => 0,
            },
        },
    }
}
