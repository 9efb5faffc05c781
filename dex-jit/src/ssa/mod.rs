//! The compiler's own SSA form, in which Java's checks are still visible.
//!
//! A graph is blocks of nodes, and blocks take parameters in place of phis. A node is also the
//! value that it makes. Where compiled code may give up, a node carries a [`State`]: what the
//! interpreter needs in order to go on. `proof` says how a node depends on the checks before it.

mod display;
mod edit;
mod flow;
mod fold;
mod op;
mod proof;
mod range;

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use dex_format::ir::{Pc, Reg};
use dex_runtime::{Basic, ClassRef, Memory, MethodRef, Value};
pub use display::{describe_position, name as op_name};
pub use edit::Copier;
pub use flow::{Flow, Loop, Loops};
pub use fold::decide;
pub use op::{Alias, Blame, Fault, Lanes, Math, Op, Place, Table, Ty};
pub use proof::{Check, Claim, RefType};
pub use range::Range;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A node, and its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Val(u32);
entity_impl!(Val, "v");

/// A block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Blk(u32);
entity_impl!(Blk, "b");

/// The arguments of a node or an edge.
pub type Args = SmallVec<[Val; 4]>;

/// One interpreted frame of a state.
#[derive(Clone, Debug)]
pub struct FrameShape {
    pub method: MethodRef,
    pub pc: Pc,
    /// The registers that the state has values for.
    pub registers: Vec<Reg>,
}

/// An object that escape analysis has taken apart.
#[derive(Clone, Debug)]
pub struct VirtualObject {
    /// The [`Op::Virtual`] that stands for it among the state's values.
    pub marker: Val,
    pub class: ClassRef,
    pub length: u32,
    /// The offset and type of each part that the state has a value for.
    pub parts: Rc<[(u32, Basic)]>,
}

/// What happens when a safepoint throws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnThrow {
    /// No frame has a handler: the method throws too. The state has no values.
    Unwind,
    /// The interpreter looks for the handler.
    Deoptimise,
    /// Execution goes on, and asks [`Op::Threw`]. The state has no values.
    Continue,
}

/// The interpreter's view at some node.
#[derive(Clone, Debug)]
pub struct State {
    /// Outermost first.
    pub frames: Rc<[FrameShape]>,
    pub objects: Vec<VirtualObject>,
    /// Those of each frame's registers, then those of each object's parts.
    pub values: Vec<Val>,
    pub on_throw: OnThrow,
}

impl State {
    /// The innermost frame's place.
    pub fn position(&self) -> (MethodRef, Pc) {
        self.frames
            .last()
            .map(|frame| (frame.method, frame.pc))
            .expect("a state has a frame")
    }

    /// The same places with no values: enough for a stack trace.
    pub fn positions_only(&self, on_throw: OnThrow) -> State {
        let frames = self
            .frames
            .iter()
            .map(|frame| FrameShape {
                registers: Vec::new(),
                ..*frame
            })
            .collect();
        State {
            frames,
            objects: Vec::new(),
            values: Vec::new(),
            on_throw,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub ty: Ty,
    pub args: Args,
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
    pub args: Args,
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
    /// By the edge with the position given for the key, or by the last.
    Switch(Val, Rc<[(i32, u32)]>),
    Return(Option<Val>),
    /// The method throws the pending exception.
    Unwind,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub params: Vec<Val>,
    pub nodes: Vec<Val>,
    pub end: End,
    pub edges: SmallVec<[Edge; 2]>,
    /// An estimate of how often it runs, for each time that the graph is entered.
    pub frequency: f32,
}

impl Block {
    /// The value that its end looks at.
    pub fn operand(&self) -> Option<Val> {
        match self.end {
            End::Branch(value) | End::Switch(value, _) | End::Return(Some(value)) => Some(value),
            _ => None,
        }
    }

    /// The values that its end and its edges use.
    pub fn end_uses(&self) -> impl Iterator<Item = Val> {
        self.operand()
            .into_iter()
            .chain(self.edges.iter().flat_map(|edge| edge.args.iter().copied()))
    }

    pub fn end_uses_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        let operand = match &mut self.end {
            End::Branch(value) | End::Switch(value, _) | End::Return(Some(value)) => Some(value),
            _ => None,
        };
        operand
            .into_iter()
            .chain(self.edges.iter_mut().flat_map(|edge| &mut edge.args))
    }
}

/// A method, with all that is inlined into it.
pub struct Graph {
    pub nodes: PrimaryMap<Val, Node>,
    /// Some may be unreachable. [`Flow`] lists the others.
    pub blocks: PrimaryMap<Blk, Block>,
    pub entry: Blk,
    pub memory: Memory,
    /// What [`Routine::Kernel`](crate::routines::Routine::Kernel) refers to.
    pub kernels: Vec<crate::kernel::Kernel>,
    /// Whether its code is to test what the optimiser proves.
    pub is_checked: bool,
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
    type Output = Block;
    fn index(&self, block: Blk) -> &Block {
        &self.blocks[block]
    }
}

impl std::ops::IndexMut<Blk> for Graph {
    fn index_mut(&mut self, block: Blk) -> &mut Block {
        &mut self.blocks[block]
    }
}

impl Graph {
    pub fn new(memory: Memory, is_checked: bool) -> Graph {
        let mut blocks = PrimaryMap::new();
        let entry = blocks.push(Block {
            frequency: 1.0,
            ..Block::default()
        });
        Graph {
            nodes: PrimaryMap::new(),
            blocks,
            entry,
            memory,
            kernels: Vec::new(),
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
        self.blocks.push(Block {
            frequency,
            ..Block::default()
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

    /// Adds a node at the end of a block, as it is.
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
        if let Some(&known) = self.constants.get(&(ty, value.0)) {
            return known;
        }
        let made = self.make(None, Op::Const(value.0), ty, &[]);
        self.constants.insert((ty, value.0), made);
        made
    }

    /// An `int` or a `long`, wrapped to fit.
    pub fn integer(&mut self, ty: Ty, value: i64) -> Val {
        self.constant(
            ty,
            if ty == Ty::Long {
                value.into()
            } else {
                (value as i32).into()
            },
        )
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

    /// The bits of a constant.
    pub fn bits(&self, value: Val) -> Option<Value> {
        if let Op::Const(bits) = self[value].op {
            Some(Value(bits))
        } else {
            None
        }
    }

    /// The value of a constant `int`, `long`, condition or null.
    pub fn number(&self, value: Val) -> Option<i64> {
        let bits = self.bits(value).filter(|_| !self[value].ty.is_float())?;
        Some(if self[value].ty == Ty::Int {
            bits.int().into()
        } else {
            bits.long()
        })
    }

    /// The arguments of a node, if it is this operation on two.
    pub fn operands(&self, value: Val, op: Op) -> Option<(Val, Val)> {
        (self[value].op == op).then(|| (self[value].args[0], self[value].args[1]))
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
