//! The code of a generated method, as a tree whose statements and expressions are nodes of one
//! kind.

/// A type, by its descriptor. Values are never narrower than `I`.
pub type Ty = &'static str;

/// The type of a statement.
pub const STATEMENT: Ty = "V";
/// The type of a condition, which is branched on and never held in a register.
pub const CONDITION: Ty = "?";
/// The type of an [`Op::Knot`].
pub const KNOT: Ty = "!";
/// Stands for the program's own class.
pub const OWN_CLASS: Ty = "L;";

/// The type of the value that a field, element or result of this type gives.
pub fn widened(ty: Ty) -> Ty {
    match ty {
        "Z" | "B" | "C" | "S" => "I",
        _ => ty,
    }
}

/// The type of the elements of an array type.
pub fn element_type(array: Ty) -> Ty {
    &array[1..]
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
    pub class: Ty,
    pub name: &'static str,
    pub parameters: &'static [Ty],
    pub result: Ty,
}

/// A local variable or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub name: &'static str,
    pub ty: Ty,
}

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
    /// The bits of a number, or null.
    Constant(i64),
    /// A `Class` object.
    Class(Ty),
    Variable(Variable),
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
    Field(Variable),
    /// A static field of `Input`.
    Static(Variable),
    /// The receiver if there is one, then the arguments.
    Call(&'static Callee),
    /// The constructor's `int`.
    New,
    /// Length.
    NewArray,
    /// The elements of an `int[]`.
    Literal,
    /// Object. It is checked to be of the node's type.
    Cast,
    /// Object. Its type is a subtype of the node's, so there is nothing to check.
    Upcast,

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
    SetVariable(Variable),
    /// Array, index, value.
    SetElement,
    /// Object, value.
    SetField(Variable),
    /// Value.
    SetStatic(Variable),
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
    /// The condition on which it starts at its second knot and not its first; a statement that
    /// burns fuel and a condition that none is left, both repeated before every knot; the knots.
    Tangle,
    /// Statement, condition. It goes on to one of two knots, by position; past the last is out.
    Knot {
        if_true: usize,
        if_false: usize,
    },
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

pub fn block(statements: impl Into<Vec<Node>>) -> Node {
    statement(Op::Block, statements)
}

/// An `if` with no `else`.
pub fn when(condition: Node, body: Node) -> Node {
    statement(Op::If, [condition, body, block([])])
}

pub fn break_if(condition: Node) -> Node {
    statement(Op::JumpIf(Jump::Break(0)), [condition])
}

pub fn select(condition: Node, if_true: Node, if_false: Node) -> Node {
    node(Op::Select, if_true.ty, [condition, if_true, if_false])
}

/// A whole number, as a constant of any numeric type.
pub fn number(ty: Ty, value: i64) -> Node {
    match ty {
        "F" | "D" => real(ty, value as f64),
        "I" => int(value as i32),
        _ => node(Op::Constant(value), ty, []),
    }
}

pub fn real(ty: Ty, value: f64) -> Node {
    let bits = match ty {
        "F" => (value as f32).to_bits().into(),
        _ => value.to_bits() as i64,
    };
    node(Op::Constant(bits), ty, [])
}

pub fn int(value: i32) -> Node {
    node(Op::Constant(value.into()), "I", [])
}

pub fn null(ty: Ty) -> Node {
    node(Op::Constant(0), ty, [])
}

pub fn call(callee: &'static Callee, arguments: impl Into<Vec<Node>>) -> Node {
    node(Op::Call(callee), widened(callee.result), arguments)
}

impl Variable {
    pub const fn new(name: &'static str, ty: Ty) -> Variable {
        Variable { name, ty }
    }

    pub fn get(self) -> Node {
        node(Op::Variable(self), self.ty, [])
    }

    pub fn set(self, value: Node) -> Node {
        statement(Op::SetVariable(self), [value])
    }

    /// `variable op= operand`.
    pub fn update(self, op: Binary, operand: Node) -> Node {
        self.set(self.get().binary(op, operand))
    }

    pub fn get_static(self) -> Node {
        node(Op::Static(self), self.ty, [])
    }
}

impl Node {
    pub fn binary(self, op: Binary, right: Node) -> Node {
        node(Op::Binary(op), self.ty, [self, right])
    }

    pub fn plus(self, offset: i32) -> Node {
        let right = number(self.ty, offset.unsigned_abs().into());
        match offset {
            0 => self,
            1.. => self.binary(Binary::Add, right),
            _ => self.binary(Binary::Sub, right),
        }
    }

    pub fn masked(self, mask: i32) -> Node {
        let mask = number(self.ty, mask.into());
        self.binary(Binary::And, mask)
    }

    pub fn negated(self) -> Node {
        node(Op::Negate, self.ty, [self])
    }

    pub fn compare(self, how: Compare, right: Node) -> Node {
        node(Op::Compare(how), CONDITION, [self, right])
    }

    pub fn and(self, other: Node) -> Node {
        node(Op::Both, CONDITION, [self, other])
    }

    pub fn instance_of(self, class: Ty) -> Node {
        node(Op::InstanceOf(class), CONDITION, [self])
    }

    /// 1 if this condition holds, and otherwise 0.
    pub fn counted(self) -> Node {
        select(self, int(1), int(0))
    }

    /// Converts a number to any numeric type, the narrow ones too.
    pub fn to(self, ty: Ty) -> Node {
        match ty {
            _ if ty == self.ty => self,
            "Z" => self.to("I").masked(1),
            "B" | "C" | "S" => node(Op::Convert(ty), "I", [self.to("I")]),
            _ => node(Op::Convert(ty), ty, [self]),
        }
    }

    pub fn cast(self, class: Ty) -> Node {
        node(Op::Cast, class, [self])
    }

    pub fn upcast(self, class: Ty) -> Node {
        if self.ty == class {
            return self;
        }
        node(Op::Upcast, class, [self])
    }

    pub fn element(self, index: Node) -> Node {
        let ty = widened(element_type(self.ty));
        node(Op::Element, ty, [self, index])
    }

    /// Stores into this array. A number is converted to the type of its elements.
    pub fn set_element(self, index: Node, value: Node) -> Node {
        let value = match element_type(self.ty) {
            primitive if primitive.len() == 1 => value.to(primitive),
            _ => value,
        };
        statement(Op::SetElement, [self, index, value])
    }

    pub fn length(self) -> Node {
        node(Op::Length, "I", [self])
    }

    pub fn field(self, field: Variable) -> Node {
        node(Op::Field(field), widened(field.ty), [self])
    }

    pub fn set_field(self, field: Variable, value: Node) -> Node {
        statement(Op::SetField(field), [self, value])
    }

    pub fn is_empty_block(&self) -> bool {
        self.op == Op::Block && self.children.is_empty()
    }

    /// This node and all below it, each before its children.
    pub fn all(&self) -> Vec<&Node> {
        let mut all = Vec::new();
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            all.push(node);
            pending.extend(node.children.iter().rev());
        }
        all
    }

    pub fn calls(&self, callee: &Callee) -> bool {
        let is_call = |node: &&Node| matches!(node.op, Op::Call(other) if other == callee);
        self.all().iter().any(is_call)
    }

    /// The variables that are read or written at or below this node, sorted.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        for node in self.all() {
            if let Op::Variable(variable) | Op::SetVariable(variable) = node.op
                && !variables.contains(&variable)
            {
                variables.push(variable);
            }
        }
        variables.sort_unstable();
        variables
    }
}
