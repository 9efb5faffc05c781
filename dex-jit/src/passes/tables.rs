//! Reads a local array of constants from a table outside the heap.
//!
//! ```text
//! days = new int[] {31, 28, 31}         days = new int[] {31, 28, 31}
//! return days[month]            =>      return table[month]
//! ```
//!
//! Escape analysis can then take the array apart, and it is made only if the code deoptimises. This
//! proves that the array is filled before it is first read, and that nothing else can reach it. An
//! array that a later loop reads is left alone: making it costs little beside that loop, which may
//! be vectorised.

use dex_runtime::{Basic, Value};
use rustc_hash::FxHashMap;

use super::escape::MAX_PARTS;
use crate::ssa::{Blk, Flow, Graph, Loops, Op, Place, Table, Ty, Val};

/// An array that may turn out to be a table.
struct Literal {
    array: Val,
    element: Basic,
    /// What each element holds, as in [`Graph::tables`], before it is narrowed.
    entries: Vec<u64>,
    fills: Vec<Val>,
    loads: Vec<Val>,
}

pub fn run(graph: &mut Graph) -> bool {
    if !graph
        .nodes
        .keys()
        .any(|node| Literal::new(graph, node).is_some())
    {
        return false;
    }
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let mut changed = false;
    for literal in find_literals(graph, &flow) {
        let loop_of = |node: Val| graph[node].block.and_then(|block| loops.around(block));
        let mut lookups = literal.loads.clone();
        lookups.retain(|&load| !graph.is_constant(graph[load].args[1]));
        let is_beside = |&load: &Val| loop_of(load) == loop_of(literal.array);
        if !lookups.is_empty() && lookups.iter().all(is_beside) {
            literal.become_table(graph, &lookups);
            changed = true;
        }
    }
    changed
}

fn find_literals(graph: &Graph, flow: &Flow) -> Vec<Literal> {
    let mut found = FxHashMap::<Val, Literal>::default();
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            for (position, arg) in graph[node].args.iter().enumerate() {
                if let Some(literal) = found.get_mut(arg)
                    && (position > 0 || literal.note_use(graph, block, node).is_none())
                {
                    found.remove(arg);
                }
            }
            if let Some(literal) = Literal::new(graph, node) {
                found.insert(node, literal);
            }
        }
        for used in graph[block].end_uses() {
            found.remove(&used);
        }
    }
    let mut literals: Vec<Literal> = found.into_values().collect();
    literals.sort_unstable_by_key(|literal| literal.array);
    literals
}

/// The bits of each element in the table of a `fill-array-data`.
fn entries_of(table: Table) -> impl Iterator<Item = u64> {
    let elements = table.0.bytes.chunks_exact(usize::from(table.0.width));
    elements.map(|element| {
        let mut bytes = [0; 8];
        bytes[..element.len()].copy_from_slice(element);
        u64::from_le_bytes(bytes)
    })
}

impl Literal {
    fn new(graph: &Graph, array: Val) -> Option<Literal> {
        let Op::NewArray(class) = graph[array].op else {
            return None;
        };
        let length = graph.number(graph[array].args[0])?;
        if !(1..=MAX_PARTS as i64).contains(&length) {
            return None;
        }
        Some(Literal {
            array,
            element: class.element()?,
            entries: vec![0; length as usize],
            fills: Vec::new(),
            loads: Vec::new(),
        })
    }

    /// `None` unless the node reads the array, or is part of filling it with constants.
    fn note_use(&mut self, graph: &Graph, block: Blk, node: Val) -> Option<()> {
        let is_being_filled = self.loads.is_empty() && graph[self.array].block == Some(block);
        match (graph[node].op, &graph[node].args[..]) {
            (Op::Load(place), _) if place.is_element() => self.loads.push(node),
            (Op::Store(place), &[_, index, value]) if place.is_element() && is_being_filled => {
                let entry = self.entries.get_mut(graph.number(index)? as usize)?;
                *entry = match graph[graph.behind_views(value)].op {
                    Op::Const(bits) => bits,
                    Op::Object(cell) => cell.0.into(),
                    _ => return None,
                };
            }
            (Op::Fill(table), _) if is_being_filled => {
                for (index, bits) in entries_of(table).enumerate() {
                    *self.entries.get_mut(index)? = bits;
                }
                self.fills.push(node);
            }
            _ => return None,
        }
        Some(())
    }

    fn become_table(&self, graph: &mut Graph, lookups: &[Val]) {
        let entries = self.entries.iter().map(|&bits| self.as_loaded(bits));
        let table = Op::Lookup(graph.tables.len() as u32);
        graph.tables.push(entries.collect());
        for &load in lookups {
            graph[load].op = table;
            graph[load].args.remove(0);
        }
        if self.fills.is_empty() {
            return;
        }
        let home = graph[self.array]
            .block
            .expect("an allocation is in a block");
        for node in std::mem::take(&mut graph[home].nodes) {
            match graph[node].op {
                Op::Fill(table) if self.fills.contains(&node) => {
                    let proof = graph[node].proof.expect("a fill has a proof");
                    self.store_one_by_one(graph, home, table, proof);
                }
                _ => graph.place(home, node),
            }
        }
    }

    /// What a load gives of an element to which these bits were stored.
    fn as_loaded(&self, bits: u64) -> u64 {
        let value: Value = match self.element {
            Basic::Boolean => i32::from(bits as u8).into(),
            Basic::Byte => (bits as i8).into(),
            Basic::Char => (bits as u16).into(),
            Basic::Short => (bits as i16).into(),
            _ => Value(bits),
        };
        value.0
    }

    /// Escape analysis sees through stores, but not through a fill.
    fn store_one_by_one(&self, graph: &mut Graph, block: Blk, table: Table, proof: Val) {
        let store = Op::Store(Place::element(self.element));
        for (index, bits) in (0..).zip(entries_of(table)) {
            let value = graph.constant(Ty::of(self.element), Value(bits));
            let args = [self.array, graph.int(index), value];
            graph.push_proved(block, store, Ty::Void, &args, proof);
        }
    }
}
