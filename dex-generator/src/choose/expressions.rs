//! Chooses expressions and conditions.

use super::{Chooser, Objects};
use crate::library::*;
use crate::names::*;
use crate::tree::Binary::*;
use crate::tree::*;

#[rustfmt::skip]
const WHOLES: [i64; 22] = [
    0, 1, -1, 2, 3, 4, 7, 8, 10, 16, 31, 32, 63, -8, 127, 255, 256, 0x7fff, 0xffff, 1000003,
    0x7fff_ffff, -0x8000_0000,
];
const LONGS: [i64; 5] = [i64::MIN, i64::MAX, 0xffff_ffff, 1 << 32, 0x5_deec_e66d];
const REALS: [f64; 10] = [0.0, -0.0, 1.0, -1.0, 2.0, 0.5, 0.1, 3.0, 1e10, f64::NAN];
const SHIFTS: [i32; 13] = [1, 2, 3, 7, 8, 9, 15, 16, 24, 31, 32, 33, 63];
#[rustfmt::skip]
const DIVISORS: [i64; 14] = [
    2, 3, 5, 7, 8, 10, 641, -1, -3, -4, 1000003, 1 << 30, 0x7fff_ffff, -0x8000_0000,
];

fn bits_in(ty: Ty) -> i32 {
    if ty == "I" { 32 } else { 64 }
}

impl Chooser {
    pub fn array_type(&mut self) -> Ty {
        let position = self.roll(self.theme.len());
        self.theme[position]
    }

    pub fn numeric_type(&mut self) -> Ty {
        match self.chance(75) {
            true => widened(element_type(self.array_type())),
            false => self.pick(&["I", "J", "J", "F", "D"]),
        }
    }

    pub fn comparison(&mut self) -> Compare {
        use Compare::*;
        self.pick(&[Eq, Ne, Lt, Lt, Ge, Gt, Gt, Le])
    }

    /// An array of the ordinary length: a variable, a field or a row.
    pub fn array(&mut self, ty: Ty) -> Node {
        let variable = self.pick(&pair(ty));
        let table_fits = self.needs.length <= MOST_SHORT_LENGTH;
        match (self.roll(100), ty) {
            (0..10, _) => INPUT.get().field(variable),
            (10..16, "[I") => GRID.get().element(self.row_index()),
            (10..20, "[D") => PLANE.get().element(self.row_index()),
            (16..20, "[I") if table_fits => TABLE.get_static(),
            (20..23, "[I") => SHARED.get_static(),
            (23..33, "[I") if self.uses_cells() => self.pick(&pair(CELL)).get().field(ITEMS),
            _ => variable.get(),
        }
    }

    pub fn any_array(&mut self) -> Node {
        let ty = self.array_type();
        self.array(ty)
    }

    pub fn any_length(&mut self) -> Node {
        self.any_array().length()
    }

    pub fn uses_cells(&self) -> bool {
        self.objects >= Objects::Given && !self.is_lanewise
    }

    pub fn cell(&mut self) -> Node {
        let cell = self.pick(&pair(CELL)).get();
        match self.roll(100) {
            0..20 => CELLS.get().element(self.index()),
            20..32 => cell.field(NEXT),
            32 => cell.cast(TWICE).upcast(CELL),
            34..44 if self.objects == Objects::New => self.new_cell(),
            44..50 => FIXED.get_static(),
            _ => cell,
        }
    }

    pub fn new_cell(&mut self) -> Node {
        let class = self.pick(&CELL_CLASSES);
        node(Op::New, class, [self.leaf("I")]).upcast(CELL)
    }

    pub fn constant(&mut self, ty: Ty) -> Node {
        match ty {
            "F" | "D" => real(ty, self.pick(&REALS)),
            "J" if self.chance(25) => number(ty, self.pick(&LONGS)),
            _ => number(ty, self.pick(&WHOLES)),
        }
    }

    /// A constant, a variable or a load.
    pub fn leaf(&mut self, ty: Ty) -> Node {
        if self.uses_cells() && self.chance(20) {
            return self.cell().field(self.pick(&CELL_FIELDS)).to(ty);
        }
        // Outside loops an element is no more varied than a variable, and costs more.
        if self.counters.is_empty() && self.chance(50) {
            return self.pick(&pair(ty)).get();
        }
        match self.roll(if self.is_lanewise { 84 } else { 91 }) {
            0..16 => self.constant(ty),
            16..30 => self.pick(&pair(ty)).get(),
            30..35 => self.index().to(ty),
            84..87 => SMALL.get().element(self.small_index()).to(ty),
            87..89 => self.pick(&[COUNTER, TOTAL]).get_static().to(ty),
            89..91 => INPUT.get().field(X).to(ty),
            _ => {
                let array = self.any_array();
                let is_unsigned = array.ty == "[B" && self.chance(50);
                let element = array.element(self.index());
                match is_unsigned {
                    true => element.masked(0xff).to(ty),
                    false => element.to(ty),
                }
            }
        }
    }

    pub fn expression(&mut self, ty: Ty, depth: u32) -> Node {
        if self.chance(15)
            && let Some(earlier) = self.recent.iter().rfind(|node| node.ty == ty)
        {
            return earlier.clone();
        }
        let expression = match depth == 0 || self.chance(15) {
            true => self.leaf(ty),
            false => self.operation(ty, depth - 1),
        };
        if depth <= 1 {
            self.recent.push(expression.clone());
        }
        expression
    }

    /// An operation on expressions of this depth.
    fn operation(&mut self, ty: Ty, depth: u32) -> Node {
        match self.roll(if self.is_lanewise { 80 } else { 100 }) {
            0..3 => self.expression(ty, depth).negated(),
            3..9 => {
                let through = self.pick(&["B", "C", "S", "I", "J", "F", "D"]);
                self.expression(widened(through), depth).to(through).to(ty)
            }
            9..14 => select(self.condition(0), self.expression(ty, depth), self.leaf(ty)),
            14..24 => self.function_from(&LANEWISE, ty, depth),
            24..36 if matches!(ty, "I" | "J") && self.chance(55) => self.bit_pattern(ty, depth),
            24..36 => self.select_pattern(ty, depth),
            80..85 => {
                let table = self.function_table();
                self.function_from(table, ty, depth)
            }
            85..88 if !self.is_in_helper => {
                let arguments = [INPUT.get(), self.index(), self.leaf("I")];
                call(&HELPER.callee, arguments).to(ty)
            }
            88.. if self.uses_cells() => self.method_call().to(ty),
            _ => self.arithmetic(ty, depth),
        }
    }

    /// A choice that an optimiser knows, or one that only looks like it.
    fn select_pattern(&mut self, ty: Ty, depth: u32) -> Node {
        let a = self.expression(ty, depth.min(1));
        match self.roll(4) {
            // A minimum or a maximum.
            0..2 => {
                let b = self.leaf(ty);
                select(a.clone().compare(self.comparison(), b.clone()), a, b)
            }
            // An absolute value.
            2 => {
                let pivot = number(ty, self.pick(&[0, 0, 1]));
                let test = a.clone().compare(self.comparison(), pivot);
                select(test, a.clone().negated(), a)
            }
            _ => select(self.condition(0), self.constant(ty), self.constant(ty)),
        }
    }

    /// The same, for integer arithmetic.
    fn bit_pattern(&mut self, ty: Ty, depth: u32) -> Node {
        let a = self.expression(ty, depth.min(1));
        match self.roll(5) {
            0 => self.rotation(a),
            // An average.
            1 => {
                let sum = a.binary(Add, self.leaf(ty)).plus(self.pick(&[0, 1]));
                sum.binary(self.pick(&[Shr, Ushr]), int(1))
            }
            // Constants that may be folded together.
            2 => {
                let once = self.with_constant(a);
                self.with_constant(once)
            }
            // A clamp.
            3 => {
                let limit = number(ty, self.pick(&[127, 255, 256, 0x7fff, 0xffff]));
                let is_above = a.clone().compare(Compare::Gt, limit.clone());
                let is_below = a.clone().compare(Compare::Lt, number(ty, 0));
                select(is_below, number(ty, 0), select(is_above, limit, a))
            }
            // Operands whose ranges are known.
            _ => {
                let masked = a.binary(And, self.constant(ty));
                let top_byte = self.leaf(ty).binary(Ushr, int(bits_in(ty) - 8));
                masked.binary(self.pick(&[Add, Sub, Mul, Xor]), top_byte)
            }
        }
    }

    fn rotation(&mut self, value: Node) -> Node {
        let left = match self.chance(50) {
            true => int(self.pick(&[0, 5, 31])),
            false => self.leaf("I"),
        };
        let whole = self.pick(&[0, 32, bits_in(value.ty)]);
        let right = int(whole).binary(Sub, left.clone());
        let high = value.clone().binary(Shl, left);
        let low = value.binary(self.pick(&[Ushr, Ushr, Shr]), right);
        high.binary(self.pick(&[Or, Or, Xor, Add]), low)
    }

    /// An operation on an integer and a constant.
    pub fn with_constant(&mut self, value: Node) -> Node {
        let op = self.pick(&[Add, Add, Sub, Mul, And, Or, Shl, Shr, Ushr, Div, Rem]);
        let constant = match op {
            Shl | Shr | Ushr => int(self.pick(&SHIFTS)),
            Div | Rem => number(value.ty, self.pick(&DIVISORS)),
            _ => self.constant(value.ty),
        };
        value.binary(op, constant)
    }

    fn arithmetic(&mut self, ty: Ty, depth: u32) -> Node {
        let left = self.expression(ty, depth);
        let division_share = if self.is_lanewise { 3 } else { 14 };
        let op = match ty {
            "F" | "D" if !self.is_lanewise && self.chance(3) => Rem,
            "F" | "D" => self.pick(&[Add, Add, Sub, Mul, Mul, Div]),
            _ if self.chance(division_share) => self.pick(&[Div, Rem]),
            _ if self.chance(23) => self.pick(&[Shl, Shr, Ushr]),
            _ => self.pick(&[Add, Add, Add, Sub, Sub, Mul, Mul, And, Or, Xor]),
        };
        let right = match op {
            Shl | Shr | Ushr if self.chance(70) => int(self.pick(&SHIFTS)),
            Shl | Shr | Ushr => self.leaf("I"),
            Div | Rem if self.chance(65) => number(ty, self.pick(&DIVISORS)),
            Div | Rem if self.chance(50) => pair(ty)[1].get(),
            _ => self.expression(ty, depth),
        };
        left.binary(op, right)
    }

    pub fn function_table(&mut self) -> &'static [Callee] {
        match !self.is_portable && self.chance(75) {
            true => &UNPORTABLE_FUNCTIONS,
            false => &FUNCTIONS,
        }
    }

    fn function_from(&mut self, table: &'static [Callee], ty: Ty, depth: u32) -> Node {
        let fitting: Vec<&Callee> = table.iter().filter(|it| it.result == ty).collect();
        let callee = self.pick(&fitting);
        self.call_with_numbers(callee, depth)
    }

    pub fn call_with_numbers(&mut self, callee: &'static Callee, depth: u32) -> Node {
        let parameters = callee.parameters.iter();
        let arguments: Vec<Node> = parameters.map(|ty| self.expression(ty, depth)).collect();
        call(callee, arguments)
    }

    fn method_call(&mut self) -> Node {
        match self.roll(10) {
            0..3 => {
                let combiner = self.cell().upcast(COMBINER);
                call(&COMBINE, [combiner, self.leaf("I"), self.leaf("I")])
            }
            3 => call(&ITEM, [self.cell(), self.index()]),
            4 => call(&CHAR_AT, [TEXT.get(), self.index()]),
            5 | 6 if self.objects == Objects::New => {
                let [value_of, unbox] = self.pick_from(&BOXES);
                call(unbox, [self.call_with_numbers(value_of, 0)])
            }
            _ => call(&APPLY, [self.cell(), self.leaf("I")]),
        }
    }

    pub fn condition(&mut self, depth: u32) -> Node {
        match self.roll(100) {
            0..15 if depth > 0 => {
                let op = self.pick(&[Op::Both, Op::Either]);
                let parts = [self.condition(depth - 1), self.condition(depth - 1)];
                node(op, CONDITION, parts)
            }
            15..27 if self.uses_cells() => self.cell().instance_of(self.pick(&CELL_CLASSES)),
            27..31 if self.uses_cells() => self.cell().compare(Compare::Eq, self.cell()),
            // Tests of indices, from which a range analysis may learn too much.
            31..50 => {
                let bound = match self.roll(4) {
                    0 => self.any_length().plus(self.pick(&[-1, 0])),
                    1 => self.pick(&[N, M, K]).get(),
                    _ => int(self.random.within(-1..=LEAST_LENGTH - 1)),
                };
                self.index().compare(self.comparison(), bound)
            }
            50..55 => {
                let remainder = self.leaf("I").binary(Rem, int(self.pick(&[2, 3, 4])));
                remainder.compare(self.comparison(), int(self.pick(&[0, 0, 1])))
            }
            55..62 => {
                let left = self.sum_that_may_overflow();
                left.compare(self.comparison(), self.sum_that_may_overflow())
            }
            _ => {
                let ty = self.numeric_type();
                let left = self.expression(ty, depth.min(1));
                left.compare(self.comparison(), self.expression(ty, 0))
            }
        }
    }

    fn sum_that_may_overflow(&mut self) -> Node {
        let variable = self.pick(&[K, BASE, X]);
        variable.get().plus(self.random.within(-2..=2))
    }
}
