//! Moves a vector loop into a graph of its own, and calls it.
//!
//! A kernel and its caller talk through the thread's transfer area, which no routine and no poll
//! uses beyond its first few slots.

use std::ops::Range;

use dex_runtime::thread::TRANSFER_SIZE;
use rustc_hash::FxHashMap;

use crate::passes::fast_loop::Refusal;
use crate::ssa::{Blk, Graph, Op, Routine, Ty, Val};

/// The bytes that hold the arguments of a kernel, a word each.
const ARGUMENTS: Range<u16> = 0..512;
/// Those that hold results which the caller reads at once.
pub const RESULTS: Range<u16> = ARGUMENTS.end..768;
/// Those that hold results for later trips of the caller's loop, which may call other kernels.
pub const LATER_RESULTS: Range<u16> = RESULTS.end..8 * TRANSFER_SIZE as u16;

/// A kernel, and what a call of it must pass.
pub struct Outlined {
    pub graph: Graph,
    arguments: Vec<Val>,
}

impl Outlined {
    /// Copies the blocks that `entry` leads to. They end by returning, and use no condition that is
    /// made elsewhere.
    pub fn new(graph: &Graph, entry: Blk, vector_bytes: i64) -> Result<Outlined, Refusal> {
        let mut kernel = Graph::new(graph.memory, graph.is_checked);
        kernel.is_kernel = true;
        kernel.vector_bytes = vector_bytes;
        let (blocks, mut values) = copy_blocks(graph, entry, &mut kernel);

        let start = kernel.entry;
        let mut arguments = Vec::new();
        let mut translate = |kernel: &mut Graph, value: Val| {
            *values
                .entry(value)
                .or_insert_with(|| match graph.bits(value) {
                    Some(bits) => kernel.constant(graph[value].ty, bits),
                    None => {
                        let slot = Op::ReadSlot(8 * arguments.len() as u16);
                        arguments.push(value);
                        kernel.push(start, slot, graph[value].ty, &[])
                    }
                })
        };
        for &block in &blocks {
            for node in kernel[block].nodes.clone() {
                kernel.map_uses(node, &mut translate);
            }
            kernel.map_end_uses(block, &mut translate);
        }
        kernel.jump(start, blocks[0], &[]);
        if 8 * arguments.len() > ARGUMENTS.len() {
            return Err("it uses too many arrays and values");
        }
        crate::passes::tidy(&mut kernel);
        Ok(Outlined {
            graph: kernel,
            arguments,
        })
    }

    pub fn call(self, graph: &mut Graph, block: Blk) {
        let routine = Routine::Kernel(graph.kernels.len() as u32);
        graph.kernels.push(self.graph);
        graph.push(block, Op::Routine(routine), Ty::Int, &self.arguments);
    }
}

/// Copies blocks, without their proofs. The copies still use the values of `graph`. Returns them,
/// starting with that of `entry`, and the copy of each value.
fn copy_blocks(graph: &Graph, entry: Blk, kernel: &mut Graph) -> (Vec<Blk>, FxHashMap<Val, Val>) {
    let first = kernel.new_block(1.0);
    let mut copies = FxHashMap::from_iter([(entry, first)]);
    let mut blocks = Vec::new();
    let mut values = FxHashMap::default();
    let mut pending = vec![entry];
    while let Some(block) = pending.pop() {
        let copy = copies[&block];
        blocks.push(copy);
        for &param in &graph[block].params {
            values.insert(param, kernel.add_param(copy, graph[param].ty));
        }
        for &node in &graph[block].nodes {
            if !graph[node].op.is_remark() {
                let made = kernel.nodes.push(graph[node].clone());
                kernel[made].proof = None;
                kernel.place(copy, made);
                values.insert(node, made);
            }
        }
        let mut edges = graph[block].edges.clone();
        for edge in &mut edges {
            edge.to = *copies.entry(edge.to).or_insert_with(|| {
                pending.push(edge.to);
                kernel.new_block(graph[edge.to].frequency.max(1.0))
            });
        }
        kernel[copy].end = graph[block].end.clone();
        kernel[copy].edges = edges;
    }
    (blocks, values)
}

/// Drops the kernels whose calls have been found to be unreachable.
pub fn drop_uncalled(graph: &mut Graph, order: &[Blk]) {
    let mut made: Vec<Option<Graph>> = graph.kernels.drain(..).map(Some).collect();
    for node in graph.nodes_in(order).collect::<Vec<Val>>() {
        if let Op::Routine(Routine::Kernel(index)) = graph[node].op {
            let kernel = made[index as usize]
                .take()
                .expect("a call of a kernel is never copied");
            graph[node].op = Op::Routine(Routine::Kernel(graph.kernels.len() as u32));
            graph.kernels.push(kernel);
        }
    }
}
