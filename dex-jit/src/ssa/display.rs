//! A graph as text. Values and blocks are numbered afresh, so that the text changes only when the
//! graph does.

use std::fmt::{self, Write};

use dex_format::ir::Pc;
use dex_runtime::MethodRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alias, Blk, Edge, End, Flow, Graph, Op, Place, State, Ty, Val};

struct Printer<'a> {
    graph: &'a Graph,
    blocks: FxHashMap<Blk, usize>,
    numbers: FxHashMap<Val, usize>,
    /// The proofs that some node relies on, which are numbered apart.
    proofs: FxHashMap<Val, usize>,
}

/// `{}` leaves out the values of states, and `{:#}` shows them.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flow = Flow::new(self);
        let values = flow
            .order
            .iter()
            .flat_map(|&block| self[block].params.iter().chain(&self[block].nodes));
        let relied_on: FxHashSet<Val> = values
            .clone()
            .filter_map(|&node| self[node].proof)
            .collect();
        let proofs = values
            .clone()
            .copied()
            .filter(|node| relied_on.contains(node));
        let numbers = values.copied().filter(|&value| self[value].ty != Ty::Void);
        let shown = || {
            flow.order
                .iter()
                .copied()
                .filter(|&block| !is_passage(self, block))
        };
        let printer = Printer {
            graph: self,
            blocks: shown().zip(0..).collect(),
            numbers: numbers.zip(0..).collect(),
            proofs: proofs.zip(0..).collect(),
        };
        shown().try_for_each(|block| printer.block(f, block))?;
        self.kernels
            .iter()
            .enumerate()
            .try_for_each(|(index, kernel)| write!(f, "kernel{index}:\n{kernel}"))
    }
}

/// Whether a block only leads on, as an empty preheader does. It is not shown.
fn is_passage(graph: &Graph, id: Blk) -> bool {
    let block = &graph[id];
    id != graph.entry
        && block.params.is_empty()
        && block.nodes.is_empty()
        && matches!(block.end, End::Jump)
        && !block.edges[0].args.is_empty()
}

/// An instruction's method and source line.
pub fn describe_position(method: MethodRef, pc: Pc) -> String {
    let place = format!("{}.{}", method.class().pretty_name(), method.name);
    match method.line(pc) {
        Some(line) => format!("{place}:{line}"),
        None => format!("{place}, instruction {}", pc.0),
    }
}

fn lower(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

fn place(place: Place) -> String {
    let volatile = if place.volatile { " volatile" } else { "" };
    match place.alias {
        Alias::Field(field) => format!("{}.{}{volatile}", field.class().pretty_name(), field.name),
        Alias::Element(_) => match place.offset - dex_runtime::layout::ARRAY_DATA as i32 {
            0 => format!("{}[]", lower(place.ty)),
            bytes => format!("{}[]{bytes:+}", lower(place.ty)),
        },
        Alias::Any => format!("unsafe {}{volatile}", lower(place.ty)),
    }
}

pub fn name(op: Op) -> String {
    match op {
        Op::Binary(op) => lower(op),
        Op::Unary(dex_format::ir::UnOp::Convert(..)) => "convert".into(),
        Op::Unary(op) => lower(op),
        Op::Math(op) => lower(op),
        Op::Lanes(op) => lower(op),
        Op::Test(cond) => format!("test {cond}"),
        Op::FloatTest(cond) => format!("test {cond}"),
        Op::Load(at) => format!("load {}", place(at)),
        Op::Store(at) => format!("store {}", place(at)),
        Op::Exchange(at) => format!("exchange {}", place(at)),
        Op::IsSubtype(class) => format!("issubtype {}", class.pretty_name()),
        Op::New(class) | Op::NewArray(class) => format!("new {}", class.pretty_name()),
        Op::Initialise(class) => format!("initialise {}", class.pretty_name()),
        Op::Call(target) => format!("call {target:?}"),
        Op::Routine(routine) => format!("routine {}", routine.name()),
        Op::Guard { blame: Some(_), .. } => "hoisted guard".into(),
        Op::Guard { blame: None, .. } => "guard".into(),
        Op::Proved(check) => format!("proved {}", check.name()),
        Op::Assert(claim) => format!("assert ({claim})"),
        Op::View(claim) => format!("view ({claim})"),
        Op::Anchor { .. } => "anchor".into(),
        Op::Object(_) => "object".into(),
        Op::Intern(_) => "intern".into(),
        Op::Fill(_) => "fill".into(),
        other => lower(other),
    }
}

impl Printer<'_> {
    fn value(&self, value: Val) -> String {
        let node = &self.graph[value];
        match (self.graph.bits(value), node.ty) {
            (Some(bits), Ty::Bool) => bits.boolean().to_string(),
            (Some(bits), Ty::Int) => bits.int().to_string(),
            (Some(bits), Ty::Float) => format!("{:?}f", bits.float()),
            (Some(bits), Ty::Double) => format!("{:?}", bits.double()),
            (Some(_), Ty::Ref) => "null".into(),
            (Some(bits), _) => format!("{}L", bits.long()),
            _ if node.op == Op::Virtual => "virtual".into(),
            _ => self
                .numbers
                .get(&value)
                .map_or_else(|| "_".into(), |number| format!("v{number}")),
        }
    }

    fn values(&self, values: &[Val]) -> String {
        values
            .iter()
            .map(|&value| self.value(value))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// A class's id depends on what was loaded before it, so a test against one shows the class's
    /// name.
    fn arguments(&self, node: Val) -> String {
        match (self.graph[node].op, &self.graph[node].args[..]) {
            (Op::Test(_), &[id, other]) if self.graph[id].op == Op::ClassOf => {
                match self.graph.class_constant(other) {
                    Some(class) => format!("{}, {}", self.value(id), class.pretty_name()),
                    None => self.values(&[id, other]),
                }
            }
            (_, args) => self.values(args),
        }
    }

    fn edge(&self, edge: &Edge) -> String {
        let edge = if is_passage(self.graph, edge.to) {
            &self.graph[edge.to].edges[0]
        } else {
            edge
        };
        let args = if edge.args.is_empty() {
            String::new()
        } else {
            format!("({})", self.values(&edge.args))
        };
        format!("b{}{args}", self.blocks[&edge.to])
    }

    fn state(&self, state: &State) -> String {
        let mut values = state.values.iter().map(|&value| self.value(value));
        let mut text = String::new();
        for frame in state.frames.iter() {
            let registers: Vec<_> = frame
                .registers
                .iter()
                .zip(&mut values)
                .map(|(reg, value)| format!("r{}={value}", reg.0))
                .collect();
            let _ = write!(
                text,
                " {}@{}[{}]",
                frame.method.name,
                frame.pc.0,
                registers.join(" ")
            );
        }
        for object in &state.objects {
            let parts: Vec<_> = values.by_ref().take(object.parts.len()).collect();
            let _ = write!(
                text,
                " {}{{{}}}",
                object.class.pretty_name(),
                parts.join(" ")
            );
        }
        text
    }

    fn block(&self, f: &mut fmt::Formatter<'_>, id: Blk) -> fmt::Result {
        let (graph, block) = (self.graph, &self.graph[id]);
        let typed = |&value: &Val| format!("{}: {}", self.value(value), lower(graph[value].ty));
        let params = block
            .params
            .iter()
            .map(typed)
            .collect::<Vec<_>>()
            .join(", ");
        writeln!(
            f,
            "b{}{}:",
            self.blocks[&id],
            if params.is_empty() {
                params
            } else {
                format!("({params})")
            }
        )?;
        for node in &block.nodes {
            let result = match self.proofs.get(node) {
                Some(number) => format!("p{number} = "),
                None if graph[*node].ty == Ty::Void => String::new(),
                None => format!("{} = ", typed(node)),
            };
            let proof = match graph[*node].proof.and_then(|proof| self.proofs.get(&proof)) {
                Some(number) => format!(" by p{number}"),
                None => String::new(),
            };
            let state = graph[*node]
                .state
                .as_ref()
                .filter(|_| f.alternate())
                .map(|state| format!("  ;{}", self.state(state)));
            let line = format!(
                "{result}{} {}",
                name(graph[*node].op),
                self.arguments(*node)
            );
            writeln!(
                f,
                "    {}{proof}{}",
                line.trim_end(),
                state.unwrap_or_default()
            )?;
        }
        let operand = block.operand().map(|value| self.value(value));
        let parts: Vec<_> = operand
            .into_iter()
            .chain(block.edges.iter().map(|edge| self.edge(edge)))
            .collect();
        let end = match block.end {
            End::Unreachable => "unreachable",
            End::Jump => "jump",
            End::Branch(_) => "branch",
            End::Switch(..) => "switch",
            End::Return(_) => "return",
            End::Unwind => "unwind",
        };
        writeln!(
            f,
            "    {}",
            format!("{end} {}", parts.join(", ")).trim_end()
        )
    }
}
