//! The compiler's own SSA form, in which Java's checks are still visible.
//!
//! A graph is blocks of nodes, and blocks take parameters in place of phis. A node is also the
//! value that it makes. Where compiled code may give up, a node carries a [`State`]: what the
//! interpreter needs in order to go on. `proof` says how a node depends on the checks before it.

mod display;
mod edit;
mod flow;
mod fold;
mod inspect;
mod op;
mod proof;
mod range;
mod routine;
mod shorthand;
mod state;

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use dex_runtime::{ClassRef, Memory, Value};
pub use display::{describe_position, op_name};
pub use edit::Copier;
pub use flow::{Flow, Loops, NaturalLoop};
pub use fold::exact_log2;
pub use op::{
    Alias, Blame, Boxing, Fault, Lanes, Math, Op, Place, Span, Table, Ty, is_shift, is_signed,
};
pub use proof::{Check, Claim, RefType};
pub use range::{Range, decide};
pub use routine::{AuditStep, Idiom, Routine, RowTask};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub use state::{FrameShape, OnThrow, Part, State, VirtualObject};

/// A node, and its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Val(u32);
entity_impl!(Val, "v");

/// A block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Blk(u32);
entity_impl!(Blk, "b");

/// A few values, such as the arguments of a node or an edge.
pub type Vals = SmallVec<[Val; 4]>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub ty: Ty,
    pub args: Vals,
    pub state: Option<Box<State>>,
    /// The guard, or the [`Op::Proved`], that makes it safe.
    pub proof: Option<Val>,
    /// `None` for a constant or a virtual object.
    pub block: Option<Blk>,
    /// Of an integer: bounds that hold wherever it is.
    pub range: Range,
    pub ref_type: RefType,
}

impl Node {
    /// Its arguments, then its state's values, then its proof.
    pub fn uses(&self) -> impl Iterator<Item = Val> {
        let in_state = self.state.iter().flat_map(|state| &state.values);
        self.args.iter().chain(in_state).chain(&self.proof).copied()
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        let in_state = self.state.iter_mut().flat_map(|state| &mut state.values);
        self.args.iter_mut().chain(in_state).chain(&mut self.proof)
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub to: Blk,
    pub args: Vals,
    /// The chance that its block leaves by it.
    pub chance: f32,
}

impl Edge {
    pub fn new(to: Blk, args: &[Val], chance: f32) -> Edge {
        Edge {
            to,
            args: args.into(),
            chance,
        }
    }
}

/// One key of a switch.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub key: i32,
    /// The position of its edge among those of the block.
    pub edge: u32,
}

/// How a block ends.
#[derive(Clone, Debug, Default)]
pub enum End {
    /// It does not: its last node deoptimises.
    #[default]
    Unreachable,
    /// By its one edge.
    Jump,
    /// By its first edge if the condition holds, and otherwise by its second.
    Branch(Val),
    /// By the edge of the case that has the value as its key, or else by the last edge.
    Switch(Val, Rc<[Case]>),
    Return(Option<Val>),
    /// The method throws the pending exception.
    Unwind,
}

#[derive(Clone, Debug, Default)]
pub struct BasicBlock {
    pub params: Vec<Val>,
    pub nodes: Vec<Val>,
    pub end: End,
    pub edges: SmallVec<[Edge; 2]>,
    /// An estimate of how often it runs, for each time that the graph is entered.
    pub frequency: f32,
}

impl BasicBlock {
    /// The value that its end looks at.
    pub fn operand(&self) -> Option<Val> {
        match self.end {
            End::Branch(value) | End::Switch(value, _) | End::Return(Some(value)) => Some(value),
            _ => None,
        }
    }

    /// The values that its end and its edges use.
    pub fn end_uses(&self) -> impl Iterator<Item = Val> {
        let passed = self.edges.iter().flat_map(|edge| &edge.args).copied();
        self.operand().into_iter().chain(passed)
    }

    pub fn end_uses_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        let operand = match &mut self.end {
            End::Branch(value) | End::Switch(value, _) | End::Return(Some(value)) => Some(value),
            _ => None,
        };
        let passed = self.edges.iter_mut().flat_map(|edge| &mut edge.args);
        operand.into_iter().chain(passed)
    }
}

/// A method, with all that is inlined into it.
pub struct Graph {
    pub nodes: PrimaryMap<Val, Node>,
    /// Some may be unreachable. [`Flow`] lists the others.
    pub blocks: PrimaryMap<Blk, BasicBlock>,
    pub entry: Blk,
    pub memory: Memory,
    /// What [`Routine::Kernel`] refers to.
    pub kernels: Vec<Graph>,
    /// What [`Op::Lookup`] refers to. An entry is the bits of a constant, or the offset of the cell
    /// that holds an object.
    pub tables: Vec<Box<[u64]>>,
    /// Whether it is the kernel of another graph. Its caller has then tested all that it relies on,
    /// so it has no states, proofs or polls.
    pub is_kernel: bool,
    /// The size of its vectors: 16, or 32 in a kernel that is assembled for AVX2.
    pub vector_bytes: i64,
    /// Whether its code is to test what the optimiser proves.
    pub is_checked: bool,
    /// Each constant has one node, so equal constants are equal as values.
    constants: FxHashMap<(Ty, u64), Val>,
    /// Values that others have taken the place of, until [`Graph::apply_replacements`].
    replaced: FxHashMap<Val, Val>,
}

impl std::ops::Index<Val> for Graph {
    type Output = Node;
    fn index(&self, value: Val) -> &Node {
        &self.nodes[value]
    }
}

impl std::ops::IndexMut<Val> for Graph {
    fn index_mut(&mut self, value: Val) -> &mut Node {
        &mut self.nodes[value]
    }
}

impl std::ops::Index<Blk> for Graph {
    type Output = BasicBlock;
    fn index(&self, block: Blk) -> &BasicBlock {
        &self.blocks[block]
    }
}

impl std::ops::IndexMut<Blk> for Graph {
    fn index_mut(&mut self, block: Blk) -> &mut BasicBlock {
        &mut self.blocks[block]
    }
}

impl Graph {
    pub fn new(memory: Memory, is_checked: bool) -> Graph {
        let mut blocks = PrimaryMap::new();
        let entry = blocks.push(BasicBlock {
            frequency: 1.0,
            ..BasicBlock::default()
        });
        Graph {
            nodes: PrimaryMap::new(),
            blocks,
            entry,
            memory,
            kernels: Vec::new(),
            tables: Vec::new(),
            is_kernel: false,
            vector_bytes: 16,
            is_checked,
            constants: FxHashMap::default(),
            replaced: FxHashMap::default(),
        }
    }

    /// Whether the compiler checks its own work on this graph.
    pub fn is_verified(&self) -> bool {
        cfg!(debug_assertions) || self.is_checked
    }

    pub fn new_block(&mut self, frequency: f32) -> Blk {
        self.blocks.push(BasicBlock {
            frequency,
            ..BasicBlock::default()
        })
    }

    fn make(&mut self, block: Option<Blk>, op: Op, ty: Ty, args: &[Val]) -> Val {
        let range = self.range_of(op, ty, args);
        self.nodes.push(Node {
            op,
            ty,
            args: args.into(),
            state: None,
            proof: None,
            block,
            range,
            ref_type: RefType::default(),
        })
    }

    pub fn add_param(&mut self, block: Blk, ty: Ty) -> Val {
        let param = self.make(Some(block), Op::Param, ty, &[]);
        self[block].params.push(param);
        param
    }

    /// Adds a node at the end of a block, without trying to fold it.
    pub fn push(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Val {
        let value = self.make(Some(block), op, ty, args);
        self[block].nodes.push(value);
        value
    }

    /// Adds a node that has a state.
    pub fn push_with(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val], state: State) -> Val {
        let value = self.push(block, op, ty, args);
        self[value].state = Some(Box::new(state));
        value
    }

    /// Moves a node, which no block lists any more, to the end of a block.
    pub fn place(&mut self, block: Blk, value: Val) {
        self[value].block = Some(block);
        self[block].nodes.push(value);
    }

    /// The value of a pure operation: something simpler if there is, or else a new node at the end
    /// of the block.
    pub fn pure(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Val {
        self.fold(block, op, ty, args)
            .unwrap_or_else(|| self.push(block, op, ty, args))
    }

    pub fn constant(&mut self, ty: Ty, value: Value) -> Val {
        if let Some(&existing) = self.constants.get(&(ty, value.0)) {
            return existing;
        }
        let made = self.make(None, Op::Const(value.0), ty, &[]);
        self.constants.insert((ty, value.0), made);
        made
    }

    /// An `int` or a `long`, wrapped to fit.
    pub fn integer(&mut self, ty: Ty, value: i64) -> Val {
        let bits = match ty {
            Ty::Long => Value::from(value),
            _ => Value::from(value as i32),
        };
        self.constant(ty, bits)
    }

    pub fn int(&mut self, value: i32) -> Val {
        self.constant(Ty::Int, value.into())
    }

    pub fn truth(&mut self, value: bool) -> Val {
        self.constant(Ty::Bool, value.into())
    }

    pub fn null(&mut self) -> Val {
        self.constant(Ty::Ref, Value(0))
    }

    pub fn class_id(&mut self, class: ClassRef) -> Val {
        self.integer(Ty::Long, class.id.0.into())
    }

    pub fn jump(&mut self, from: Blk, to: Blk, args: &[Val]) {
        self[from].end = End::Jump;
        self[from].edges = [Edge::new(to, args, 1.0)].into_iter().collect();
    }

    pub fn branch(&mut self, from: Blk, condition: Val, then: Edge, otherwise: Edge) {
        self[from].end = End::Branch(condition);
        self[from].edges = [then, otherwise].into();
    }
}
