//! The assembler's operations. Each is one or a few instructions on either processor.
//!
//! A register holds a value as a [`Value`](dex_runtime::Value) does: a float by its bits, and
//! anything of 32 bits padded with zeros. No condition flags pass from one operation to the next.

use dex_format::ir::{BinOp, CmpOp, Cond, Num, UnOp};
use dex_runtime::Basic;
use dex_runtime::execution::baseline::CACHED_REGISTERS;
use dex_runtime::execution::compiled::REGISTER_ARGUMENTS;
use dex_runtime::thread::offsets;

/// A general register of the processor, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gpr(pub(crate) u8);

/// What each register is for. A call keeps only the thread's.
pub struct Convention {
    /// The arguments of a C function. A compiled method takes itself, and then its own arguments.
    pub arguments: [Gpr; 1 + REGISTER_ARGUMENTS],
    /// What a function returns.
    pub result: Gpr,
    /// The second word that it returns.
    pub status: Gpr,
    /// The running thread.
    pub thread: Gpr,
    /// The frame pointer.
    pub frame: Gpr,
    /// Registers that a division, a shift by a register, an [`Op::Compare`] or an [`Op::Exchange`]
    /// may overwrite. The first is not among the arguments.
    pub scratch: [Gpr; 3],
    /// Registers that only a call, or an operation that names them, overwrites. None is `result`.
    pub cached: [Gpr; CACHED_REGISTERS],
}

/// A place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(u32);

impl Label {
    /// The label that was made `count` after this one.
    pub fn plus(self, count: usize) -> Label {
        Label(self.0 + count as u32)
    }

    /// How many labels after another this one was made.
    pub fn after(self, other: Label) -> Option<usize> {
        self.index().checked_sub(other.index())
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A word of the frame. The first lies just below the frame pointer, and the rest below that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u16);

/// A place in memory.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// In the frame.
    Slot(Slot),
    /// At an address.
    Fixed(usize),
    /// At an offset from the address in a register.
    At(Gpr, i32),
    /// At an offset into an object, or into whatever else lies at an offset into the VM's region.
    Field(Gpr, u32),
    /// In an array, at an index. An element has the size of the access.
    Element(Gpr, Gpr),
}

impl Place {
    /// At one of the [`offsets`] into the running thread.
    pub fn in_thread(offset: i32) -> Place {
        Place::At(crate::REGISTERS.thread, offset)
    }

    /// A word of the thread's transfer area.
    pub fn transfer(position: usize) -> Place {
        Place::in_thread(offsets::TRANSFER + 8 * position as i32)
    }
}

/// A register or a number. An operation on 64 bits extends the number's sign.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Operand {
    Register(Gpr),
    Number(i32),
}

impl From<Gpr> for Operand {
    fn from(register: Gpr) -> Operand {
        Operand::Register(register)
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Operand {
        Operand::Number(number)
    }
}

/// How two integers are compared. `Below` and `NotBelow` take them as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Test {
    Equal,
    NotEqual,
    Less,
    NotLess,
    Greater,
    NotGreater,
    Below,
    NotBelow,
    Above,
    NotAbove,
}

impl Test {
    /// The test that holds when this one does not.
    pub fn opposite(self) -> Test {
        match self {
            Test::Equal => Test::NotEqual,
            Test::NotEqual => Test::Equal,
            Test::Less => Test::NotLess,
            Test::NotLess => Test::Less,
            Test::Greater => Test::NotGreater,
            Test::NotGreater => Test::Greater,
            Test::Below => Test::NotBelow,
            Test::NotBelow => Test::Below,
            Test::Above => Test::NotAbove,
            Test::NotAbove => Test::Above,
        }
    }
}

impl From<Cond> for Test {
    fn from(cond: Cond) -> Test {
        match cond {
            Cond::Eq => Test::Equal,
            Cond::Ne => Test::NotEqual,
            Cond::Lt => Test::Less,
            Cond::Ge => Test::NotLess,
            Cond::Gt => Test::Greater,
            Cond::Le => Test::NotGreater,
        }
    }
}

/// Which accesses on one side of a fence may not pass which on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fence {
    /// Nothing later comes before an earlier load.
    Acquire,
    /// No later store comes before anything earlier.
    Release,
    /// No later store comes before an earlier one.
    Publish,
    /// Nothing passes.
    Full,
}

/// One operation. `ty` is `Int` or `Long` wherever only integers make sense.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Op {
    Bind(Label),
    /// Makes a frame of [`Function::slots`] words.
    Enter,
    /// Makes the frame end at the address in a register.
    Resize(Gpr),
    /// Drops the frame, whatever its size, and returns.
    Return,
    Move {
        to: Gpr,
        from: Gpr,
    },
    Constant {
        to: Gpr,
        bits: u64,
    },
    Load {
        ty: Basic,
        to: Gpr,
        from: Place,
    },
    Store {
        ty: Basic,
        to: Place,
        from: Operand,
    },
    /// An integer divisor must be neither 0 nor -1. There is no remainder of floats.
    Binary {
        op: BinOp,
        ty: Num,
        to: Gpr,
        left: Gpr,
        right: Operand,
    },
    /// Anything but a conversion from a float to an integer.
    Unary {
        op: UnOp,
        to: Gpr,
        from: Gpr,
    },
    /// From a float to an integer. If the value does not fit, it may leave for `otherwise`.
    Truncate {
        float: Num,
        integer: Num,
        to: Gpr,
        from: Gpr,
        otherwise: Label,
    },
    Compare {
        op: CmpOp,
        to: Gpr,
        left: Gpr,
        right: Gpr,
    },
    Jump(Label),
    /// Jumps to the address in a register.
    JumpTo(Gpr),
    Branch {
        test: Test,
        ty: Num,
        left: Gpr,
        right: Operand,
        to: Label,
    },
    BranchOnMemory {
        test: Test,
        ty: Num,
        left: Place,
        right: Operand,
        to: Label,
    },
    /// Jumps to one of the [`Op::Case`]s that follow, and overwrites the index.
    Table(Gpr),
    Case(Label),
    /// Jumps if the stack pointer is below the thread's limit.
    CheckStack(Label),
    /// Adds one to 32 bits at an address. Threads that race may lose counts.
    Count(usize),
    /// Takes one from 32 bits, and jumps unless some are left.
    CountDown(Place, Label),
    /// Atomically replaces 32 bits that equal the first scratch register with the second. If they
    /// differ, it jumps.
    Exchange(Place, Label),
    Fence(Fence),
    Call(Label),
    /// Calls the address in a register.
    CallTo(Gpr),
    /// Calls the method in the first argument's register, through its entry word.
    CallMethod,
}

/// Operations that are assembled together.
#[derive(Default)]
pub struct Function {
    /// The operations, in the order of their code.
    pub ops: Vec<Op>,
    /// How many words a frame has.
    pub slots: u16,
    pub(crate) labels: u32,
}

impl Function {
    /// A new label.
    pub fn label(&mut self) -> Label {
        self.labels(1)
    }

    /// The first of several new labels.
    pub fn labels(&mut self, count: usize) -> Label {
        let first = Label(self.labels);
        self.labels += count as u32;
        first
    }

    /// Adds an operation.
    #[inline]
    pub fn push(&mut self, op: Op) {
        self.ops.push(op);
    }

    /// Adds a copy of one register to another.
    pub fn copy(&mut self, to: Gpr, from: Gpr) {
        if to != from {
            self.push(Op::Move { to, from });
        }
    }

    /// Adds an [`Op::Constant`].
    pub fn constant(&mut self, to: Gpr, bits: u64) {
        self.push(Op::Constant { to, bits });
    }

    /// Adds an [`Op::Load`].
    pub fn load(&mut self, ty: Basic, to: Gpr, from: Place) {
        self.push(Op::Load { ty, to, from });
    }

    /// Adds an [`Op::Store`].
    pub fn store(&mut self, ty: Basic, to: Place, from: impl Into<Operand>) {
        let from = from.into();
        self.push(Op::Store { ty, to, from });
    }

    /// Adds an [`Op::Binary`].
    pub fn binary(&mut self, op: BinOp, ty: Num, to: Gpr, left: Gpr, right: impl Into<Operand>) {
        self.push(Op::Binary {
            op,
            ty,
            to,
            left,
            right: right.into(),
        });
    }

    /// Adds an [`Op::Branch`].
    pub fn branch(&mut self, test: Test, ty: Num, left: Gpr, right: impl Into<Operand>, to: Label) {
        self.push(Op::Branch {
            test,
            ty,
            left,
            right: right.into(),
            to,
        });
    }

    /// Adds an [`Op::BranchOnMemory`].
    pub fn branch_on_memory(
        &mut self,
        test: Test,
        ty: Num,
        left: Place,
        right: impl Into<Operand>,
        to: Label,
    ) {
        self.push(Op::BranchOnMemory {
            test,
            ty,
            left,
            right: right.into(),
            to,
        });
    }

    /// Adds a call of a C function, whose arguments are in their registers.
    pub fn call_rust(&mut self, function: *const ()) {
        let address = crate::REGISTERS.scratch[0];
        self.constant(address, function as u64);
        self.push(Op::CallTo(address));
    }

    /// The size of a frame, which keeps the stack aligned.
    pub fn frame_bytes(&self) -> u32 {
        (8 * u32::from(self.slots)).next_multiple_of(16)
    }
}
