//! Chooses a program's statements.

use super::loops::Counter;
use super::support::*;
use super::tree::*;

/// The state of the choosing. `expressions` and `loops` hold its other methods.
pub struct Chooser {
    pub random: fastrand::Rng,
    /// The few array types that this program keeps to, so that its accesses meet.
    pub theme: Vec<Ty>,
    /// Whether the program uses objects, and whether it allocates.
    pub objects: bool,
    pub allocates: bool,
    /// Whether to choose only what a vectoriser might take.
    pub lanewise: bool,
    pub in_helper: bool,
    /// The counters in scope, outermost first.
    pub counters: Vec<Counter>,
    /// How many loops a jump can leave, and whether a lock is held.
    pub open_loops: usize,
    pub locked: bool,
    /// How many more statements may have statements inside them.
    pub compounds: u32,
    /// Expressions to use again, so that there are equal values and related conditions.
    pub recent: Vec<Node>,
}

/// The program of this seed.
pub fn generate(seed: u64) -> Generated {
    let mut random = fastrand::Rng::with_seed(seed);
    let arrays = [
        "[I", "[I", "[I", "[I", "[B", "[B", "[C", "[S", "[J", "[F", "[D", "[D", "[Z",
    ];
    let theme = (0..random.usize(1..=3))
        .map(|_| arrays[random.usize(..arrays.len())])
        .collect();
    let objects = random.u8(..100) < 40;
    let allocates = objects && random.bool();
    let mut chooser = Chooser {
        random,
        theme,
        objects,
        allocates,
        lanewise: false,
        in_helper: true,
        counters: vec![Counter::of_helper()],
        open_loops: 0,
        locked: false,
        compounds: 1,
        recent: Vec::new(),
    };
    let mut helper = chooser.block();
    if chooser.chance(15) {
        helper.children.push(recursion());
    }
    let helper = function(helper);
    chooser.recent.clear();
    chooser.in_helper = false;
    chooser.counters.clear();
    chooser.compounds = chooser.random.u32(1..=4);
    let mut body: Vec<_> = (0..chooser.random.u8(..2))
        .map(|_| chooser.simple())
        .collect();
    body.extend(chooser.fresh_objects());
    body.push(if chooser.chance(15) {
        chooser.guarded(Chooser::counted_loop)
    } else {
        chooser.counted_loop()
    });
    body.extend((0..chooser.random.u8(..3)).map(|_| chooser.statement()));
    Generated {
        seed,
        run: function(statement(Op::Block, body)),
        helper,
    }
}

/// The helper calls itself, a few levels deep.
fn recursion() -> Node {
    let ([_, depth, argument], total) = (HELPER_PARAMETERS.map(variable), pair("J")[0]);
    let tests = [
        depth.clone().compare(Compare::Gt, int(0)),
        depth.clone().compare(Compare::Lt, int(4)),
    ];
    let sum = variable(total).binary(
        Binary::Add,
        call(&HELPER, [variable(INPUT), depth.plus(-1), argument]),
    );
    statement(
        Op::If,
        [
            node(Op::Both, CONDITION, tests),
            assign(total.0, sum),
            statement(Op::Block, []),
        ],
    )
}

/// Makes a function that returns a checksum of the variables that `body` assigns.
fn function(body: Node) -> Node {
    let assigned = |name| {
        body.all()
            .iter()
            .any(|node| node.op == Op::SetVariable(name))
    };
    let terms = body
        .variables()
        .into_iter()
        .filter(|&(name, _)| assigned(name))
        .filter_map(|field| match field.1 {
            // Half of the counters are dead after their loops.
            "I" if ["i", "j", "l"].contains(&field.0) && body.all().len().is_multiple_of(2) => None,
            "I" | "J" => Some(variable(field)),
            "F" => Some(call(&FLOAT_BITS, [variable(field)])),
            "D" => Some(call(&DOUBLE_BITS, [variable(field)])),
            CELL => Some(variable(field).field(CELL_FIELDS[0])),
            _ => Some(variable(field).element(int(1))).filter(|element| element.ty == "I"),
        });
    let sum = terms.map(|term| term.to("J")).reduce(|sum, term| {
        sum.binary(Binary::Mul, number("J", 31))
            .binary(Binary::Add, term)
    });
    statement(Op::Function, [body.clone(), sum.unwrap_or(number("J", 1))])
}

impl Chooser {
    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn block(&mut self) -> Node {
        let count = self.pick(&[1, 1, 2, 2, 3]);
        statement(
            Op::Block,
            (0..count).map(|_| self.statement()).collect::<Vec<_>>(),
        )
    }

    fn statement(&mut self) -> Node {
        if self.lanewise || self.compounds == 0 || self.chance(55) {
            return self.simple();
        }
        self.compounds -= 1;
        match self.random.u8(..100) {
            0..45 => self.counted_loop(),
            45..60 => statement(
                Op::If,
                [self.condition(2), self.block(), statement(Op::Block, [])],
            ),
            60..70 => statement(Op::If, [self.condition(2), self.block(), self.block()]),
            70..76 => {
                let key = self.index().binary(Binary::And, int(3));
                statement(
                    Op::Switch,
                    [
                        key,
                        self.simple(),
                        self.simple(),
                        self.simple(),
                        self.block(),
                    ],
                )
            }
            76..84 if self.objects => self.synchronized(),
            _ => self.guarded(Chooser::block),
        }
    }

    /// Perhaps some allocations, of objects that may well not escape.
    pub fn fresh_objects(&mut self) -> Vec<Node> {
        let mut made = Vec::new();
        if self.allocates && !self.lanewise {
            for (name, _) in pair(CELL) {
                made.extend(self.chance(30).then(|| assign(name, self.new_cell())));
            }
            made.extend(
                self.chance(20)
                    .then(|| assign(SMALL.0, node(Op::NewArray, SMALL.1, [int(4)]))),
            );
        }
        made
    }

    fn guarded(&mut self, body: fn(&mut Chooser) -> Node) -> Node {
        statement(Op::Try(self.pick(&CAUGHT)), [body(self), self.simple()])
    }

    fn synchronized(&mut self) -> Node {
        let outer = (self.open_loops, self.locked);
        (self.open_loops, self.locked) = (0, true);
        let locked = statement(Op::Synchronized, [self.cell(), self.block()]);
        (self.open_loops, self.locked) = outer;
        locked
    }

    /// A statement with none inside it.
    pub fn simple(&mut self) -> Node {
        match self.random.u8(..if self.lanewise { 60 } else { 100 }) {
            0..38 => self.store(),
            38..60 => self.reduction(),
            60..66 => {
                let ty = self.numeric_type();
                let depth = self.pick(&[1, 2, 3, 4]);
                assign(self.pick(&pair(ty)).0, self.expression(ty, depth))
            }
            66..74 => self.jump(),
            74..77 => self.array_change(),
            77..80 => {
                let field = self.pick(&STATICS);
                let old = node(Op::Static(field), field.1, []);
                statement(
                    Op::SetStatic(field),
                    [old.binary(Binary::Add, self.expression(field.1, 1))],
                )
            }
            80..83 => statement(
                Op::SetElement,
                [variable(SMALL), self.small_index(), self.expression("I", 1)],
            ),
            _ if self.objects => self.object_change(),
            _ => self.store(),
        }
    }

    fn store(&mut self) -> Node {
        let ty = self.array_type();
        let (array, index) = (self.array(ty), self.index());
        if self.chance(10) {
            let arms = [(); 2].map(|()| self.store_in(array.clone(), index.clone()));
            return statement(Op::If, [[self.condition(0)].as_slice(), &arms].concat());
        }
        self.store_in(array, index)
    }

    pub fn store_in(&mut self, array: Node, index: Node) -> Node {
        let element = &array.ty[1..];
        let value = match self.random.u8(..10) {
            0 => self.leaf(widened(element)),
            1..4 => {
                let op = self.pick(&[Binary::Add, Binary::Sub, Binary::Mul]);
                array
                    .clone()
                    .element(index.clone())
                    .binary(op, self.expression(widened(element), 1))
            }
            4 => self.expression(widened(element), 3),
            _ => self.expression(widened(element), 2),
        };
        let value = if element == "Z" {
            value.binary(Binary::And, int(1))
        } else {
            value.to(element)
        };
        statement(Op::SetElement, [array, index, value])
    }

    fn reduction(&mut self) -> Node {
        let ty = self.numeric_type();
        let total = self.pick(&pair(ty));
        let (old, term) = (variable(total), self.expression(ty, 1));
        let value = match self.random.u8(..10) {
            0..2 => {
                let name = self.pick(&["min", "max"]);
                let callee = LANEWISE
                    .iter()
                    .find(|callee| callee.name == name && callee.result == ty);
                call(callee.expect("every type has min and max"), [old, term])
            }
            2 => {
                let test = term.clone().compare(self.comparison(), old);
                return statement(
                    Op::If,
                    [test, assign(total.0, term), statement(Op::Block, [])],
                );
            }
            3 => old
                .binary(Binary::Mul, number(ty, 31))
                .binary(Binary::Add, term),
            4..6 if matches!(ty, "I" | "J") => old.binary(
                self.pick(&[Binary::Xor, Binary::Or, Binary::And, Binary::Mul]),
                term,
            ),
            _ => old.binary(self.pick(&[Binary::Add, Binary::Add, Binary::Sub]), term),
        };
        assign(total.0, value)
    }

    fn jump(&mut self) -> Node {
        let condition = self.condition(1);
        match self.random.u8(..10) {
            0..7 if self.open_loops > 0 => {
                let level = self.random.usize(..self.open_loops);
                let jump = self.pick(&[Jump::Break(level), Jump::Continue(level)]);
                statement(Op::JumpIf(jump), [condition])
            }
            0..9 if !self.locked => statement(
                Op::ReturnIf,
                [self.rarely(condition), self.expression("J", 1)],
            ),
            _ => statement(Op::JumpIf(Jump::Throw), [self.rarely(condition)]),
        }
    }

    /// A condition that ordinary inputs do not meet.
    fn rarely(&mut self, condition: Node) -> Node {
        node(
            Op::Both,
            CONDITION,
            [variable(M).compare(Compare::Ne, int(M_VALUE)), condition],
        )
    }

    fn array_change(&mut self) -> Node {
        let ty = self.array_type();
        match self.random.u8(..4) {
            0 => call(
                &COPY,
                [
                    self.array(ty),
                    self.small_index(),
                    self.array(ty),
                    variable(K),
                    variable(N),
                ],
            ),
            1 if self.allocates => assign(
                self.pick(&pair(ty)).0,
                node(Op::NewArray, ty, [variable(N).plus(N_SLACK)]),
            ),
            2 => statement(
                Op::SetElement,
                [variable(GRID), self.small_index(), self.array("[I")],
            ),
            _ => assign(self.pick(&pair(ty)).0, self.array(ty)),
        }
    }

    fn object_change(&mut self) -> Node {
        match self.random.u8(..if self.allocates { 16 } else { 10 }) {
            0..4 => {
                let field = self.pick(&CELL_FIELDS);
                statement(
                    Op::SetField(field),
                    [
                        self.cell(),
                        self.expression(widened(field.1), 1).to(field.1),
                    ],
                )
            }
            4 => statement(Op::SetField(NEXT), [self.cell(), self.cell()]),
            5 => {
                let (object, field) = if self.chance(50) {
                    (self.cell(), ITEMS)
                } else {
                    (variable(INPUT), pair("[I")[1])
                };
                statement(Op::SetField(field), [object, self.array("[I")])
            }
            6 => statement(Op::SetElement, [variable(CELLS), self.index(), self.cell()]),
            7 => statement(
                Op::SetField(pair("I")[0]),
                [variable(INPUT), self.expression("I", 1)],
            ),
            8..10 => assign(self.pick(&pair(CELL)).0, self.cell()),
            10..14 => assign(self.pick(&pair(CELL)).0, self.new_cell()),
            14 => assign(SMALL.0, node(Op::NewArray, SMALL.1, [int(4)])),
            _ => assign(
                SMALL.0,
                node(Op::Literal, SMALL.1, [(); 4].map(|()| self.leaf("I"))),
            ),
        }
    }
}
