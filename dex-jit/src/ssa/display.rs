//! A graph as text. Values and blocks are numbered afresh, so that the text changes only when the
//! graph does.

use std::fmt;

use dex_format::ir::{Pc, UnOp};
use dex_runtime::MethodRef;
use dex_runtime::heap::layout;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alias, Blk, Edge, End, Flow, Graph, Lanes, Op, Place, Span, State, Ty, Val};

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
        let mut shown = Flow::new(self).order;
        shown.retain(|&block| !is_passage(self, block));
        let printer = Printer::new(self, &shown);
        for block in shown {
            printer.block(f, block)?;
        }
        for (index, kernel) in self.kernels.iter().enumerate() {
            let bits = 8 * kernel.vector_bytes;
            write!(f, "kernel{index}, of {bits} bits:\n{kernel}")?;
        }
        Ok(())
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

fn lowercase(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

fn place(place: Place) -> String {
    let volatile = if place.volatile { " volatile" } else { "" };
    let ty = lowercase(place.ty);
    let span = match place.span {
        Span::Whole => String::new(),
        Span::Joined(bytes) => format!(" {bytes} joined"),
        other => format!(" {}", lowercase(other)),
    };
    match place.alias {
        Alias::Field(field) => format!("{}.{}{volatile}", field.class().pretty_name(), field.name),
        Alias::Element(_) => match place.offset - layout::ARRAY_DATA as i32 {
            0 => format!("{ty}[]{span}"),
            bytes => format!("{ty}[]{bytes:+}{span}"),
        },
        Alias::Any => match place.among {
            Some(element) => format!("unsafe {ty}{volatile} in {}[]", lowercase(element)),
            None => format!("unsafe {ty}{volatile}"),
        },
    }
}

pub fn op_name(op: Op) -> String {
    match op {
        Op::Binary(op) => lowercase(op),
        Op::Unary(UnOp::Convert(..)) => "convert".into(),
        Op::Unary(op) => lowercase(op),
        Op::Math(op) => lowercase(op),
        Op::Lanes(Lanes::Shuffle(bytes)) => format!("shuffle {bytes:?}"),
        Op::Lanes(op) => lowercase(op),
        Op::Test(cond) => format!("test {cond}"),
        Op::FloatTest(cond) => format!("test {cond}"),
        Op::Load(at) => format!("load {}", place(at)),
        Op::Prefetch(at) => format!("prefetch {}", place(at)),
        Op::Store(at) => format!("store {}", place(at)),
        Op::Exchange(at) => format!("exchange {}", place(at)),
        Op::Swap(at) => format!("swap {}", place(at)),
        Op::FetchAdd(at) => format!("fetchadd {}", place(at)),
        Op::Box(_) => "box".into(),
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
        Op::Lookup(table) => format!("lookup table{table}"),
        other => lowercase(other),
    }
}

impl<'a> Printer<'a> {
    fn new(graph: &'a Graph, shown: &[Blk]) -> Printer<'a> {
        let nodes = graph.nodes_in(shown);
        let relied_on: FxHashSet<Val> = nodes.filter_map(|node| graph[node].proof).collect();
        let mut numbers = FxHashMap::default();
        let mut proofs = FxHashMap::default();
        for &block in shown {
            for &value in graph[block].params.iter().chain(&graph[block].nodes) {
                if graph[value].ty != Ty::Void {
                    numbers.insert(value, numbers.len());
                }
                if relied_on.contains(&value) {
                    proofs.insert(value, proofs.len());
                }
            }
        }
        Printer {
            graph,
            blocks: shown.iter().copied().zip(0..).collect(),
            numbers,
            proofs,
        }
    }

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
            _ => match self.numbers.get(&value) {
                Some(number) => format!("v{number}"),
                None => "_".into(),
            },
        }
    }

    fn typed(&self, value: Val) -> String {
        format!("{}: {}", self.value(value), lowercase(self.graph[value].ty))
    }

    fn values(&self, values: &[Val]) -> String {
        let names: Vec<String> = values.iter().map(|&value| self.value(value)).collect();
        names.join(", ")
    }

    /// A class's id depends on what was loaded before it, so a test against one shows the class's
    /// name.
    fn arguments(&self, node: Val) -> String {
        if let Some((_, id, other)) = self.graph.as_test(node)
            && self.graph[id].op == Op::ClassOf
            && let Some(class) = self.graph.class_constant(other)
        {
            return format!("{}, {}", self.value(id), class.pretty_name());
        }
        self.values(&self.graph[node].args)
    }

    fn edge(&self, mut edge: &'a Edge) -> String {
        if is_passage(self.graph, edge.to) {
            edge = &self.graph[edge.to].edges[0];
        }
        let number = self.blocks[&edge.to];
        if edge.args.is_empty() {
            format!("b{number}")
        } else {
            format!("b{number}({})", self.values(&edge.args))
        }
    }

    fn state(&self, f: &mut fmt::Formatter<'_>, state: &State) -> fmt::Result {
        let mut values = state.values.iter().map(|&value| self.value(value));
        for frame in state.frames.iter() {
            let mut registers = Vec::new();
            for (register, value) in frame.registers.iter().zip(&mut values) {
                registers.push(format!("r{}={value}", register.0));
            }
            let registers = registers.join(" ");
            write!(f, " {}@{}[{registers}]", frame.method.name, frame.pc.0)?;
        }
        for object in &state.objects {
            let parts: Vec<String> = values.by_ref().take(object.parts.len()).collect();
            write!(f, " {}{{{}}}", object.class.pretty_name(), parts.join(" "))?;
        }
        Ok(())
    }

    fn block(&self, f: &mut fmt::Formatter<'_>, id: Blk) -> fmt::Result {
        let block = &self.graph[id];
        write!(f, "b{}", self.blocks[&id])?;
        if !block.params.is_empty() {
            let params: Vec<_> = block
                .params
                .iter()
                .map(|&param| self.typed(param))
                .collect();
            write!(f, "({})", params.join(", "))?;
        }
        writeln!(f, ":")?;
        for &node in &block.nodes {
            self.node(f, node)?;
        }
        self.end(f, id)
    }

    fn node(&self, f: &mut fmt::Formatter<'_>, value: Val) -> fmt::Result {
        let node = &self.graph[value];
        let result = match self.proofs.get(&value) {
            Some(number) => format!("p{number} = "),
            None if node.ty == Ty::Void => String::new(),
            None => format!("{} = ", self.typed(value)),
        };
        let line = format!("{result}{} {}", op_name(node.op), self.arguments(value));
        write!(f, "    {}", line.trim_end())?;
        if let Some(number) = node.proof.and_then(|proof| self.proofs.get(&proof)) {
            write!(f, " by p{number}")?;
        }
        if let Some(state) = &node.state
            && f.alternate()
        {
            write!(f, "  ;")?;
            self.state(f, state)?;
        }
        writeln!(f)
    }

    fn end(&self, f: &mut fmt::Formatter<'_>, id: Blk) -> fmt::Result {
        let block = &self.graph[id];
        let name = match block.end {
            End::Unreachable => "unreachable",
            End::Jump => "jump",
            End::Branch(_) => "branch",
            End::Switch(..) => "switch",
            End::Return(_) => "return",
            End::Unwind => "unwind",
        };
        let mut parts = Vec::new();
        if let Some(operand) = block.operand() {
            parts.push(self.value(operand));
        }
        for edge in &block.edges {
            parts.push(self.edge(edge));
        }
        let line = format!("{name} {}", parts.join(", "));
        writeln!(f, "    {}", line.trim_end())
    }
}
