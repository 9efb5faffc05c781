//! Turns a seed into a program.
//!
//! `recipes` says what the program is about. `statements`, `expressions`, `indices` and `loops`
//! fill it in, and each of the other modules makes one family of shapes that an optimiser may get
//! wrong.

mod casts;
mod expressions;
mod flow;
mod idioms;
mod indices;
mod intrinsics;
mod loops;
mod matrices;
mod random;
mod recipes;
mod records;
mod statements;
mod steps;
mod threads;

use indices::LoopCounter;
use random::Random;

use crate::library::{DOUBLE_BITS, FLOAT_BITS};
use crate::names::*;
use crate::program::{Dialect, Function, Manner, Needs, Program, Signature};
use crate::tree::*;
use crate::uses;

const ARRAY_TYPES: [Ty; 13] = [
    "[I", "[I", "[I", "[I", "[B", "[B", "[C", "[S", "[J", "[F", "[D", "[D", "[Z",
];
const SHORT_LENGTHS: [i32; 10] = [8, 9, 13, 17, 21, 29, 37, 37, 45, MOST_SHORT_LENGTH];

/// The share of seeds, in percent, whose programs use what is not portable if the dialect allows.
const UNPORTABLE_SHARE: usize = 10;

/// The kinds of object that a program may use. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Objects {
    None,
    /// The cells of its input.
    Given,
    /// Those that it allocates.
    New,
}

/// The state of the choosing.
struct Chooser {
    random: Random,
    is_portable: bool,
    /// The few array types that this program keeps to, so that its accesses meet.
    theme: Vec<Ty>,
    objects: Objects,
    /// Whether statements and expressions may be large. They cost much more to compile.
    is_large: bool,
    /// Whether to choose only what a vectoriser might take: arrays and local variables.
    is_lanewise: bool,
    is_in_helper: bool,
    is_locked: bool,
    /// The counters in scope, outermost first.
    counters: Vec<LoopCounter>,
    /// How many loops a jump can leave.
    open_loops: usize,
    /// How many more statements may have statements inside them.
    compounds: u32,
    /// Expressions to use again, so that there are equal values and related conditions.
    recent: Vec<Node>,
    /// About how many times one run reaches the place being chosen.
    frequency: i32,
    manner: Manner,
    needs: Needs,
    probes: Vec<Function>,
}

pub fn program(seed: u64, dialect: Dialect) -> Program {
    let mut chooser = Chooser::new(seed, dialect);
    let body = block(chooser.follow_a_recipe());
    let mut needs = chooser.needs;
    let mut functions = vec![chooser.function(&RUN, body)];
    if functions[0].root.calls(&HELPER.callee) {
        functions.push(chooser.helper());
    }
    functions.append(&mut chooser.probes);
    needs.uses |= uses::of(&functions);
    Program {
        seed,
        descriptor: format!("LP{seed};"),
        manner: chooser.manner,
        needs,
        functions,
    }
}

impl Chooser {
    fn new(seed: u64, dialect: Dialect) -> Chooser {
        let mut random = Random::new(seed);
        let wants_more = random.below(100) < UNPORTABLE_SHARE;
        let mut theme = Vec::new();
        for _ in 0..[1, 1, 2, 2, 3][random.below(5)] {
            theme.push(ARRAY_TYPES[random.below(ARRAY_TYPES.len())]);
        }
        let needs = Needs {
            uses: 0,
            length: SHORT_LENGTHS[random.below(SHORT_LENGTHS.len())],
            ticks: 1,
            fitting: random.below(THING_CLASSES.len()) as i32,
        };
        Chooser {
            random,
            is_portable: dialect == Dialect::Portable || !wants_more,
            theme,
            objects: Objects::None,
            is_large: false,
            is_lanewise: false,
            is_in_helper: false,
            is_locked: false,
            counters: Vec::new(),
            open_loops: 0,
            compounds: 0,
            recent: Vec::new(),
            frequency: 1,
            manner: Manner::Plain,
            needs,
            probes: Vec::new(),
        }
    }

    /// A number below `bound`, for choosing among the arms of a `match`.
    fn roll(&mut self, bound: usize) -> usize {
        self.random.below(bound)
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.roll(100) < percent
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.pick_from(choices)
    }

    fn pick_from<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.roll(choices.len())]
    }

    fn helper(&mut self) -> Function {
        self.recent.clear();
        self.is_in_helper = true;
        self.counters = vec![LoopCounter::over_arrays(HELPER_INDEX.get(), 0, 0)];
        self.compounds = self.is_large.into();
        let mut body = self.statements();
        if self.chance(15) {
            body.push(recursion());
        }
        self.function(&HELPER, block(body))
    }

    /// Makes a function that returns a checksum of the variables that `body` assigns.
    fn function(&mut self, signature: &'static Signature, mut body: Node) -> Function {
        let mut assigned = Vec::new();
        for node in body.all() {
            if let Op::SetVariable(variable) = node.op
                && !assigned.contains(&variable)
            {
                assigned.push(variable);
            }
        }
        if self.chance(50) {
            // A counter that is dead after its loop is compiled differently.
            assigned.retain(|variable| !COUNTERS.contains(variable));
        }
        if assigned.contains(&ANY_THING) {
            let escape = INPUT.get().set_field(FOUND, ANY_THING.get());
            body.children.push(escape);
        }
        let terms = assigned.into_iter().filter_map(checksum_term);
        let sum = terms.reduce(|sum, term| {
            let shifted = sum.binary(Binary::Mul, number("J", 31));
            shifted.binary(Binary::Add, term)
        });
        let result = sum.unwrap_or(number("J", 1));
        Function {
            signature,
            root: statement(Op::Function, [body, result]),
        }
    }
}

/// A `long` that depends on a variable.
fn checksum_term(variable: Variable) -> Option<Node> {
    let value = variable.get();
    let term = match variable.ty {
        "I" | "J" => value,
        "F" => call(&FLOAT_BITS, [value]),
        "D" => call(&DOUBLE_BITS, [value]),
        CELL => value.field(VALUE),
        "[Z" | "[B" | "[C" | "[S" | "[I" | "[J" if variable != ROW => value.element(int(1)),
        _ => return None,
    };
    Some(term.to("J"))
}

/// The helper calls itself, a few levels deep.
fn recursion() -> Node {
    let is_above_ground = HELPER_INDEX.get().compare(Compare::Gt, int(0));
    let is_shallow = HELPER_INDEX.get().compare(Compare::Lt, int(4));
    let arguments = [INPUT.get(), HELPER_INDEX.get().plus(-1), X.get()];
    let deeper = call(&HELPER.callee, arguments);
    let add = pair("J")[0].update(Binary::Add, deeper);
    when(is_above_ground.and(is_shallow), add)
}
