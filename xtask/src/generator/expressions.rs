//! Chooses a program's expressions and conditions.

use super::statements::Chooser;
use super::support::*;
use super::tree::*;

const WHOLES: [i64; 22] = [
    0,
    1,
    -1,
    2,
    3,
    4,
    7,
    8,
    10,
    16,
    31,
    32,
    63,
    -8,
    127,
    255,
    256,
    0x7fff,
    0xffff,
    1000003,
    0x7fff_ffff,
    -0x8000_0000,
];
const REALS: [f64; 10] = [0.0, -0.0, 1.0, -1.0, 2.0, 0.5, 0.1, 3.0, 1e10, f64::NAN];

impl Chooser {
    pub fn array_type(&mut self) -> Ty {
        self.theme[self.random.usize(..self.theme.len())]
    }

    pub fn numeric_type(&mut self) -> Ty {
        if self.chance(75) {
            widened(&self.array_type()[1..])
        } else {
            self.pick(&["I", "J", "J", "F", "D"])
        }
    }

    pub fn comparison(&mut self) -> Compare {
        use Compare::*;
        self.pick(&[Eq, Ne, Lt, Lt, Ge, Gt, Gt, Le])
    }

    /// An array of the ordinary length: a variable, a field or a row.
    pub fn array(&mut self, ty: Ty) -> Node {
        let field = self.pick(&pair(ty));
        match (self.random.u8(..100), ty) {
            (0..12, _) => variable(INPUT).field(field),
            (12..24, "[I") => variable(GRID).element(self.row_index()),
            (12..30, "[D") => variable(PLANE).element(self.row_index()),
            (36..40, "[I") => node(Op::Static(TABLE), ty, []),
            (24..28, "[I") => node(Op::Static(SHARED), ty, []),
            (28..36, "[I") if self.objects => variable(self.pick(&pair(CELL))).field(ITEMS),
            _ => variable(field),
        }
    }

    pub fn cell(&mut self) -> Node {
        let cell = variable(self.pick(&pair(CELL)));
        match self.random.u8(..100) {
            0..20 => variable(CELLS).element(self.index()),
            20..32 => cell.field(NEXT),
            44..50 => node(Op::Static(FIXED), CELL, []),
            32..34 => node(Op::Cast(CELL_CLASSES[1]), CELL, [cell]),
            34..44 if self.allocates => self.new_cell(),
            _ => cell,
        }
    }

    pub fn new_cell(&mut self) -> Node {
        node(Op::New(self.pick(&CELL_CLASSES)), CELL, [self.leaf("I")])
    }

    fn constant(&mut self, ty: Ty) -> Node {
        match ty {
            "F" | "D" => real(ty, self.pick(&REALS)),
            "J" if self.chance(25) => number(
                ty,
                self.pick(&[i64::MIN, i64::MAX, 0xffff_ffff, 1 << 32, 0x5_deec_e66d]),
            ),
            _ => number(ty, self.pick(&WHOLES)),
        }
    }

    /// A constant, a variable or a load.
    pub fn leaf(&mut self, ty: Ty) -> Node {
        match self.random.u8(..if self.lanewise { 84 } else { 100 }) {
            0..14 => self.constant(ty),
            14..27 => variable(self.pick(&pair(ty))),
            27..32 => self.index().to(ty),
            84..87 => variable(SMALL).element(self.small_index()).to(ty),
            87..89 => {
                let field = self.pick(&STATICS);
                node(Op::Static(field), field.1, []).to(ty)
            }
            89..91 => variable(INPUT).field(pair("I")[0]).to(ty),
            91.. if self.objects => self.cell().field(self.pick(&CELL_FIELDS)).to(ty),
            _ => {
                let array = self.array_type();
                let element = self.array(array).element(self.index());
                match array {
                    "[B" if self.chance(50) => element.binary(Binary::And, int(0xff)).to(ty),
                    _ => element.to(ty),
                }
            }
        }
    }

    pub fn expression(&mut self, ty: Ty, depth: u32) -> Node {
        let earlier: Vec<_> = self
            .recent
            .iter()
            .filter(|node| node.ty == ty)
            .cloned()
            .collect();
        if !earlier.is_empty() && self.chance(15) {
            return earlier[self.random.usize(..earlier.len())].clone();
        }
        let expression = self.new_expression(ty, depth);
        if depth <= 1 {
            self.recent.push(expression.clone());
        }
        expression
    }

    fn new_expression(&mut self, ty: Ty, depth: u32) -> Node {
        if depth == 0 || self.chance(15) {
            return self.leaf(ty);
        }
        let depth = depth - 1;
        match self.random.u8(..if self.lanewise { 80 } else { 100 }) {
            0..3 => node(Op::Negate, ty, [self.expression(ty, depth)]),
            3..9 => {
                let through = self.pick(&["B", "C", "S", "I", "J", "F", "D"]);
                self.expression(widened(through), depth).to(through).to(ty)
            }
            9..14 => node(
                Op::Select,
                ty,
                [self.condition(0), self.expression(ty, depth), self.leaf(ty)],
            ),
            14..24 => self.function(&LANEWISE, ty, depth),
            24..34 => self.idiom(ty, depth),
            80..84 => self.function(&FUNCTIONS, ty, depth),
            84..90 if !self.in_helper => {
                call(&HELPER, [variable(INPUT), self.index(), self.leaf("I")]).to(ty)
            }
            90.. if self.objects => self.method_call().to(ty),
            _ => self.arithmetic(ty, depth),
        }
    }

    /// A shape that an optimiser knows, or one that only looks like it.
    fn idiom(&mut self, ty: Ty, depth: u32) -> Node {
        use Binary::*;
        let (a, b) = (self.expression(ty, depth.min(1)), self.leaf(ty));
        let width = if ty == "I" { 32 } else { 64 };
        match self
            .random
            .u8(..if matches!(ty, "I" | "J") { 9 } else { 4 })
        {
            0..2 => node(
                Op::Select,
                ty,
                [a.clone().compare(self.comparison(), b.clone()), a, b],
            ),
            2 => {
                let test = a
                    .clone()
                    .compare(self.comparison(), number(ty, self.pick(&[0, 0, 1])));
                node(Op::Select, ty, [test, node(Op::Negate, ty, [a.clone()]), a])
            }
            3 => node(
                Op::Select,
                ty,
                [self.condition(0), self.constant(ty), self.constant(ty)],
            ),
            4 => {
                let (left, whole) = (
                    if self.chance(50) {
                        int(self.pick(&[0, 5, 31]))
                    } else {
                        self.leaf("I")
                    },
                    self.pick(&[0, 32, width]),
                );
                let right = int(whole).binary(Sub, left.clone());
                a.clone().binary(Shl, left).binary(
                    self.pick(&[Or, Or, Xor, Add]),
                    a.binary(self.pick(&[Ushr, Ushr, Shr]), right),
                )
            }
            5 => a
                .binary(Add, b)
                .plus(self.pick(&[0, 1]))
                .binary(self.pick(&[Shr, Ushr]), int(1)),
            6 => {
                let (first, second) = (
                    self.pick(&[Add, Mul, And, Shl, Shr, Ushr]),
                    self.pick(&[Add, Mul, And, Shl, Shr, Ushr]),
                );
                [first, second].into_iter().fold(a, |value, op| {
                    value.binary(
                        op,
                        self.constant(if matches!(op, Shl | Shr | Ushr) {
                            "I"
                        } else {
                            ty
                        }),
                    )
                })
            }
            7 => {
                let limit = number(ty, self.pick(&[127, 255, 256, 0x7fff, 0xffff]));
                let above = node(
                    Op::Select,
                    ty,
                    [
                        a.clone().compare(Compare::Gt, limit.clone()),
                        limit,
                        a.clone(),
                    ],
                );
                node(
                    Op::Select,
                    ty,
                    [a.compare(Compare::Lt, number(ty, 0)), number(ty, 0), above],
                )
            }
            _ => a.binary(And, self.constant(ty)).binary(
                self.pick(&[Add, Sub, Mul, Xor]),
                b.binary(Ushr, int(width - 8)),
            ),
        }
    }

    fn arithmetic(&mut self, ty: Ty, depth: u32) -> Node {
        use Binary::*;
        let left = self.expression(ty, depth);
        let op = match ty {
            "F" | "D" if !self.lanewise && self.chance(3) => Rem,
            "F" | "D" => self.pick(&[Add, Add, Sub, Mul, Mul, Div]),
            _ if self.chance(if self.lanewise { 3 } else { 14 }) => self.pick(&[Div, Rem]),
            _ => self.pick(&[
                Add, Add, Add, Sub, Sub, Mul, Mul, And, Or, Xor, Shl, Shr, Ushr,
            ]),
        };
        let right = match op {
            Shl | Shr | Ushr if self.chance(70) => {
                int(self.pick(&[1, 2, 3, 7, 8, 9, 15, 16, 24, 31, 32, 33, 63]))
            }
            Shl | Shr | Ushr => self.leaf("I"),
            Div | Rem if self.chance(60) => number(
                ty,
                self.pick(&[2, 3, 7, 8, 10, -1, -4, 1000003, -0x8000_0000]),
            ),
            _ => self.expression(ty, depth),
        };
        left.binary(op, right)
    }

    fn function(&mut self, table: &'static [Callee], ty: Ty, depth: u32) -> Node {
        let callee = self.pick(
            &table
                .iter()
                .filter(|callee| callee.result == ty)
                .collect::<Vec<_>>(),
        );
        call(
            callee,
            callee
                .parameters
                .iter()
                .map(|ty| self.expression(ty, depth))
                .collect::<Vec<_>>(),
        )
    }

    fn method_call(&mut self) -> Node {
        match self.random.u8(..10) {
            0..3 => call(&COMBINE, [self.cell(), self.leaf("I"), self.leaf("I")]),
            3 => call(&ITEM, [self.cell(), self.index()]),
            4 => call(&CHAR_AT, [variable(TEXT), self.index()]),
            5 if self.allocates => call(&UNBOX, [call(&BOX, [self.leaf("I")])]),
            _ => call(&APPLY, [self.cell(), self.leaf("I")]),
        }
    }

    pub fn condition(&mut self, depth: u32) -> Node {
        match self.random.u8(..100) {
            0..15 if depth > 0 => {
                let op = self.pick(&[Op::Both, Op::Either]);
                node(
                    op,
                    CONDITION,
                    [self.condition(depth - 1), self.condition(depth - 1)],
                )
            }
            15..27 if self.objects && !self.lanewise => node(
                Op::InstanceOf(self.pick(&CELL_CLASSES)),
                CONDITION,
                [self.cell()],
            ),
            27..31 if self.objects && !self.lanewise => {
                self.cell().compare(Compare::Eq, self.cell())
            }
            // Tests of indices, from which a range analysis may learn too much.
            31..50 => {
                let ty = self.array_type();
                let bound = match self.random.u8(..4) {
                    0 => self.array(ty).length().plus(self.random.i32(-1..=0)),
                    1 => variable(self.pick(&[N, M, K])),
                    _ => int(self.random.i32(-1..LEAST_LENGTH)),
                };
                self.index().compare(self.comparison(), bound)
            }
            50..55 => {
                let remainder = self
                    .expression("I", 0)
                    .binary(Binary::Rem, int(self.pick(&[2, 3, 4])));
                remainder.compare(self.comparison(), int(self.pick(&[0, 0, 1])))
            }
            // Sums that may overflow.
            55..62 => {
                let [a, b] = [(); 2].map(|()| {
                    variable(self.pick(&[K, BASE, pair("I")[0]])).plus(self.random.i32(-2..=2))
                });
                a.compare(self.comparison(), b)
            }
            _ => {
                let ty = self.numeric_type();
                self.expression(ty, depth.min(1))
                    .compare(self.comparison(), self.expression(ty, 0))
            }
        }
    }
}
