//! A generated program.

use crate::tree::{Callee, Node, Ty, Variable};
use crate::{choose, java};

/// What a program may rely on. Nine seeds in ten give the same program in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Only what every version of Android has, and whose results Java specifies exactly.
    Portable,
    /// Also `Unsafe`, `VarHandle`, newer library methods, and loops that never end.
    Dexlift,
}

/// How a program is run. Each is a class in `support/`, which the program's class extends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manner {
    Plain,
    Concurrent,
    Stoppable,
    Endless,
}

impl Manner {
    pub fn superclass(self) -> Ty {
        match self {
            Manner::Plain => "LProgram;",
            Manner::Concurrent => "LConcurrent;",
            Manner::Stoppable => "LStoppable;",
            Manner::Endless => "LEndless;",
        }
    }
}

/// The name and the parameters of a method of a program. A virtual one has `this` first.
#[derive(Debug, PartialEq)]
pub struct Signature {
    pub callee: Callee,
    pub parameters: &'static [Variable],
}

/// A method of a program.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub signature: &'static Signature,
    /// An [`Op::Function`](crate::tree::Op::Function).
    pub root: Node,
}

/// What suits a program. `Program` in `support/` takes these, and says what they mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Needs {
    pub uses: i32,
    pub length: i32,
    pub ticks: i32,
    pub fitting: i32,
}

impl Needs {
    /// In the order of the constructor's parameters.
    pub fn arguments(self) -> [i32; 4] {
        [self.uses, self.length, self.ticks, self.fitting]
    }
}

/// A class with a method `run`, and the methods that this calls.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub(crate) seed: u64,
    pub(crate) descriptor: String,
    pub(crate) manner: Manner,
    pub(crate) needs: Needs,
    /// The first is `run`.
    pub(crate) functions: Vec<Function>,
}

impl Program {
    /// The program of a seed.
    pub fn new(seed: u64, dialect: Dialect) -> Program {
        choose::program(seed, dialect)
    }

    /// The seed of the program, and of its inputs.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The name of its class: `P` and the seed.
    pub fn class_name(&self) -> &str {
        &self.descriptor[1..self.descriptor.len() - 1]
    }

    /// Whether it has a loop that is set spinning after the other programs of its batch have run.
    pub fn spins_last(&self) -> bool {
        self.manner == Manner::Endless
    }

    /// Its source, which compiles beside the classes in `support/`.
    pub fn java(&self) -> String {
        java::source(self)
    }
}
