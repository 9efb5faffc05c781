//! Changes to a graph that several passes make.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::{Args, Blk, Flow, Graph, Loops, Op, Val};

impl Graph {
    /// Notes that `new` takes the place of `old`. Uses follow at [`Graph::apply_replacements`].
    pub fn replace(&mut self, old: Val, new: Val) {
        if old != new {
            self.replaced.insert(old, new);
        }
    }

    /// What now stands for a value.
    pub fn current(&self, mut value: Val) -> Val {
        while let Some(&new) = self.replaced.get(&value) {
            value = new;
        }
        value
    }

    /// Brings the uses of one node up to date.
    pub fn refresh(&mut self, value: Val) {
        let replaced = &self.replaced;
        self.nodes[value]
            .uses_mut()
            .for_each(|used| follow(replaced, used));
    }

    /// Brings the uses of a block's end up to date.
    pub fn refresh_end(&mut self, block: Blk) {
        let replaced = &self.replaced;
        self.blocks[block]
            .end_uses_mut()
            .for_each(|used| follow(replaced, used));
    }

    pub fn apply_replacements(&mut self) {
        if self.replaced.is_empty() {
            return;
        }
        let replaced = std::mem::take(&mut self.replaced);
        for block in self.blocks.values_mut() {
            block
                .end_uses_mut()
                .for_each(|used| follow(&replaced, used));
            block.nodes.iter().for_each(|&node| {
                self.nodes[node]
                    .uses_mut()
                    .for_each(|used| follow(&replaced, used))
            });
        }
    }

    /// How many times each value is used, by states too.
    pub fn use_counts(&self, flow: &Flow) -> SecondaryMap<Val, u32> {
        let mut counts = SecondaryMap::with_capacity(self.nodes.len());
        for block in flow.order.iter().map(|&block| &self[block]) {
            block
                .nodes
                .iter()
                .flat_map(|&node| self[node].uses())
                .chain(block.end_uses())
                .for_each(|used| counts[used] += 1);
        }
        counts
    }

    /// The anchor at the top of a loop's header.
    pub fn anchor_of(&self, header: Blk) -> Option<Val> {
        let has_effect = |node: &Val| !self[*node].op.is_pure() && !self[*node].op.is_remark();
        let first = self[header].nodes.iter().copied().find(has_effect)?;
        matches!(self[first].op, Op::Anchor { .. }).then_some(first)
    }

    /// Puts a new, empty block on an edge.
    pub fn split_edge(&mut self, from: Blk, index: usize) -> Blk {
        let edge = self[from].edges[index].clone();
        let middle = self.new_block(self[from].frequency * edge.chance);
        self.jump(middle, edge.to, &edge.args);
        self[from].edges[index].to = middle;
        self[from].edges[index].args.clear();
        middle
    }

    /// Gives every loop a preheader, and returns the new shape.
    pub fn add_preheaders(&mut self) -> (Flow, Loops) {
        let flow = Flow::new(self);
        let loops = Loops::new(self, &flow);
        if loops.all.iter().all(|found| found.preheader.is_some()) {
            return (flow, loops);
        }
        for found in loops.all.iter().filter(|found| found.preheader.is_none()) {
            let (header, preheader) = (found.header, self.new_block(0.0));
            let entries = flow.preds[header]
                .iter()
                .copied()
                .filter(|pred| !found.latches.contains(pred))
                .collect::<Vec<_>>();
            let mut args = None;
            for &pred in &entries {
                for index in 0..self[pred].edges.len() {
                    if self[pred].edges[index].to == header {
                        self[preheader].frequency +=
                            self[pred].frequency * self[pred].edges[index].chance;
                        self[pred].edges[index].to = preheader;
                        args = (entries.len() == 1)
                            .then(|| std::mem::take(&mut self[pred].edges[index].args));
                    }
                }
            }
            let args = args.unwrap_or_else(|| self.copy_params(header, preheader));
            self.jump(preheader, header, &args);
        }
        let flow = Flow::new(self);
        let loops = Loops::new(self, &flow);
        (flow, loops)
    }

    /// Gives `to` parameters like those of `from`, and returns them.
    pub fn copy_params(&mut self, from: Blk, to: Blk) -> Args {
        let params = self[from].params.clone();
        let copy = |param: &Val| {
            let made = self.add_param(to, self[*param].ty);
            (self[made].range, self[made].ref_type) = (self[*param].range, self[*param].ref_type);
            made
        };
        params.iter().map(copy).collect()
    }
}

fn follow(replaced: &FxHashMap<Val, Val>, used: &mut Val) {
    while let Some(&new) = replaced.get(used) {
        *used = new;
    }
}

/// Copies blocks, with some values standing for others.
#[derive(Default)]
pub struct Copier {
    pub values: FxHashMap<Val, Val>,
}

impl Copier {
    /// What stands for a value in the copy.
    pub fn get(&self, value: Val) -> Val {
        self.values.get(&value).copied().unwrap_or(value)
    }

    pub fn get_all(&self, values: &[Val]) -> Args {
        values.iter().map(|&value| self.get(value)).collect()
    }

    /// Copies one node to the end of a block.
    pub fn copy_node(&mut self, graph: &mut Graph, original: Val, block: Blk) -> Val {
        let mut node = graph[original].clone();
        node.uses_mut().for_each(|used| *used = self.get(*used));
        let copy = graph.nodes.push(node);
        graph.place(block, copy);
        self.values.insert(original, copy);
        copy
    }

    /// Copies one trip of a loop, whose header's parameters must be mapped. The header's nodes go
    /// to the end of `start`. Returns the copy of `latch`, which is left without an end.
    pub fn copy_trip(
        &mut self,
        graph: &mut Graph,
        blocks: &[Blk],
        latch: Blk,
        start: Blk,
        scale: f32,
    ) -> Blk {
        let mut copies = FxHashMap::from_iter([(blocks[0], start)]);
        for &block in &blocks[1..] {
            let copy = graph.new_block(graph[block].frequency * scale);
            let params = graph.copy_params(block, copy);
            self.values
                .extend(graph[block].params.iter().copied().zip(params));
            copies.insert(block, copy);
        }
        for &block in blocks {
            let copy = copies[&block];
            for node in graph[block].nodes.clone() {
                self.copy_node(graph, node, copy);
            }
            if block != latch {
                (graph[copy].end, graph[copy].edges) =
                    (graph[block].end.clone(), graph[block].edges.clone());
                graph[copy]
                    .end_uses_mut()
                    .for_each(|used| *used = self.get(*used));
                graph[copy]
                    .edges
                    .iter_mut()
                    .for_each(|edge| edge.to = copies.get(&edge.to).copied().unwrap_or(edge.to));
            }
        }
        copies[&latch]
    }
}
