//! A generated program, as a tree whose statements and expressions are nodes of one kind.

/// A type, by its descriptor. Values are never narrower than `I`.
pub type Ty = &'static str;

/// The type of a statement.
pub const STATEMENT: Ty = "V";
/// The type of a condition, which is branched on and never held in a register.
pub const CONDITION: Ty = "?";

/// The type of the value that a field, element or result of this type gives.
pub fn widened(ty: Ty) -> Ty {
    if matches!(ty, "Z" | "B" | "C" | "S") {
        "I"
    } else {
        ty
    }
}

/// An operation on two numbers, in the order of their opcodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Ushr,
}

/// A comparison, in the order of their opcodes. Opposites are neighbours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compare {
    Eq,
    Ne,
    Lt,
    Ge,
    Gt,
    Le,
}

/// How a call finds its target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dispatch {
    Static,
    Virtual,
    Interface,
}

/// A method that programs call.
#[derive(Debug, PartialEq)]
pub struct Callee {
    pub dispatch: Dispatch,
    /// `None` is the program's own class.
    pub class: Option<Ty>,
    pub name: &'static str,
    pub parameters: &'static [Ty],
    pub result: Ty,
}

/// A field: its name and its declared type.
pub type Field = (&'static str, Ty);

/// Where an `if` that holds only a jump goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    /// Out of the loop this many levels out.
    Break(usize),
    Continue(usize),
    Throw,
}

/// What a node does. The comments list its children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// The bits of a number.
    Constant(i64),
    Variable(&'static str),
    /// Left, right.
    Binary(Binary),
    /// Operand.
    Negate,
    /// Operand.
    Convert(Ty),
    /// Condition, if true, if false.
    Select,
    /// Array, index.
    Element,
    /// Array.
    Length,
    /// Object.
    Field(Field),
    Static(Field),
    /// The receiver if there is one, then the arguments.
    Call(&'static Callee),
    /// The constructor's `int`.
    New(Ty),
    /// Length.
    NewArray,
    /// The elements of an `int[]`.
    Literal,
    /// Object.
    Cast(Ty),

    /// Left, right.
    Compare(Compare),
    /// Object.
    InstanceOf(Ty),
    /// Two conditions.
    Both,
    /// Two conditions.
    Either,

    /// Statements.
    Block,
    /// Value.
    SetVariable(&'static str),
    /// Array, index, value.
    SetElement,
    /// Object, value.
    SetField(Field),
    /// Value.
    SetStatic(Field),
    /// Condition, if true, if false.
    If,
    /// Condition.
    JumpIf(Jump),
    /// Condition, result.
    ReturnIf,
    /// Start, condition, step, body.
    For,
    /// The same, but the first test is skipped.
    DoWhile,
    /// The same as `For`, then a second body, and the condition on which the loop is entered at
    /// that.
    TwoEntries,
    /// Key, the cases from 0 up, the default.
    Switch,
    /// Body, handler.
    Try(Ty),
    /// Object, body.
    Synchronized,
    /// Body, result.
    Function,
}

/// A statement, a condition or an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub op: Op,
    pub ty: Ty,
    pub children: Vec<Node>,
}

/// A class with two methods: `run`, and a static `helper` that it may call.
#[derive(Clone, Debug, PartialEq)]
pub struct Generated {
    /// The seed of the program, and of its inputs.
    pub seed: u64,
    pub run: Node,
    pub helper: Node,
}

impl Generated {
    pub fn class_name(&self) -> String {
        format!("P{}", self.seed)
    }

    pub fn calls_helper(&self) -> bool {
        self.run
            .all()
            .iter()
            .any(|node| matches!(node.op, Op::Call(Callee { class: None, .. })))
    }
}

pub fn node(op: Op, ty: Ty, children: impl Into<Vec<Node>>) -> Node {
    Node {
        op,
        ty,
        children: children.into(),
    }
}

pub fn statement(op: Op, children: impl Into<Vec<Node>>) -> Node {
    node(op, STATEMENT, children)
}

/// A whole number, as a constant of any numeric type.
pub fn number(ty: Ty, value: i64) -> Node {
    match ty {
        "F" | "D" => real(ty, value as f64),
        "I" => node(Op::Constant((value as i32).into()), ty, []),
        _ => node(Op::Constant(value), ty, []),
    }
}

pub fn real(ty: Ty, value: f64) -> Node {
    node(
        Op::Constant(if ty == "F" {
            (value as f32).to_bits().into()
        } else {
            value.to_bits() as i64
        }),
        ty,
        [],
    )
}

pub fn int(value: i32) -> Node {
    number("I", value.into())
}

pub fn variable((name, ty): Field) -> Node {
    node(Op::Variable(name), ty, [])
}

pub fn assign(name: &'static str, value: Node) -> Node {
    statement(Op::SetVariable(name), [value])
}

pub fn call(callee: &'static Callee, arguments: impl Into<Vec<Node>>) -> Node {
    node(Op::Call(callee), widened(callee.result), arguments)
}

impl Node {
    pub fn binary(self, op: Binary, right: Node) -> Node {
        node(Op::Binary(op), self.ty, [self, right])
    }

    pub fn plus(self, offset: i32) -> Node {
        let right = number(self.ty, offset.abs().into());
        match offset {
            0 => self,
            1.. => self.binary(Binary::Add, right),
            _ => self.binary(Binary::Sub, right),
        }
    }

    pub fn compare(self, how: Compare, right: Node) -> Node {
        node(Op::Compare(how), CONDITION, [self, right])
    }

    /// Converts a number to any numeric type, the narrow ones too.
    pub fn to(self, ty: Ty) -> Node {
        match ty {
            _ if ty == self.ty => self,
            "B" | "C" | "S" => node(Op::Convert(ty), "I", [self.to("I")]),
            _ => node(Op::Convert(ty), ty, [self]),
        }
    }

    pub fn element(self, index: Node) -> Node {
        node(Op::Element, widened(&self.ty[1..]), [self, index])
    }

    pub fn length(self) -> Node {
        node(Op::Length, "I", [self])
    }

    pub fn field(self, field: Field) -> Node {
        node(Op::Field(field), widened(field.1), [self])
    }

    /// This node and all below it, each before its children.
    pub fn all(&self) -> Vec<&Node> {
        [self]
            .into_iter()
            .chain(self.children.iter().flat_map(Node::all))
            .collect()
    }

    /// The variables that are read or written at or below this node, sorted.
    pub fn variables(&self) -> Vec<Field> {
        let named = |node: &Node| match node.op {
            Op::Variable(name) => Some((name, node.ty)),
            Op::SetVariable(name) => Some((name, node.children[0].ty)),
            _ => None,
        };
        let mut variables: Vec<_> = self.all().into_iter().filter_map(named).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}
