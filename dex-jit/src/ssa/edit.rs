//! Changes to a graph that several passes make.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::{Blk, Flow, Graph, Loops, NaturalLoop, Op, Val, Vals};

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
        follow(&self.replaced, self.nodes[value].uses_mut());
    }

    /// Brings the uses of a block's end up to date.
    pub fn refresh_end(&mut self, block: Blk) {
        follow(&self.replaced, self.blocks[block].end_uses_mut());
    }

    pub fn apply_replacements(&mut self) {
        if self.replaced.is_empty() {
            return;
        }
        let replaced = std::mem::take(&mut self.replaced);
        for block in self.blocks.values_mut() {
            follow(&replaced, block.end_uses_mut());
            for &node in &block.nodes {
                follow(&replaced, self.nodes[node].uses_mut());
            }
        }
    }

    /// How many times each value is used, by states too.
    pub fn use_counts(&self, flow: &Flow) -> SecondaryMap<Val, u32> {
        let mut counts = SecondaryMap::with_capacity(self.nodes.len());
        for &block in &flow.order {
            for &node in &self[block].nodes {
                for used in self[node].uses() {
                    counts[used] += 1;
                }
            }
            for used in self[block].end_uses() {
                counts[used] += 1;
            }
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
        for found in &loops.all {
            if found.preheader.is_none() {
                self.add_preheader(&flow, found);
            }
        }
        let flow = Flow::new(self);
        let loops = Loops::new(self, &flow);
        (flow, loops)
    }

    /// Sends the edges that enter a loop to a new block. If there is only one, its arguments move
    /// to that block's own edge; otherwise the block takes them as parameters.
    fn add_preheader(&mut self, flow: &Flow, found: &NaturalLoop) {
        let header = found.header;
        let preheader = self.new_block(0.0);
        let preds = flow.preds[header].iter().copied();
        let entries = preds.filter(|pred| !found.latches.contains(pred));
        let has_one_entry = entries.clone().count() == 1;
        let mut only_args = None;
        let mut frequency = 0.0;
        for pred in entries {
            let pred = &mut self[pred];
            for edge in pred.edges.iter_mut().filter(|edge| edge.to == header) {
                frequency += pred.frequency * edge.chance;
                edge.to = preheader;
                if has_one_entry {
                    only_args = Some(std::mem::take(&mut edge.args));
                }
            }
        }
        self[preheader].frequency = frequency;
        let args = only_args.unwrap_or_else(|| self.copy_params(header, preheader));
        self.jump(preheader, header, &args);
    }

    /// Gives `to` parameters like those of `from`, and returns them.
    pub fn copy_params(&mut self, from: Blk, to: Blk) -> Vals {
        let mut copies = Vals::new();
        for param in self[from].params.clone() {
            copies.push(self.add_param_like(to, param));
        }
        copies
    }

    /// Adds a parameter with the type of a value, and with all that is known of it.
    pub fn add_param_like(&mut self, block: Blk, value: Val) -> Val {
        let param = self.add_param(block, self[value].ty);
        self[param].range = self[value].range;
        self[param].ref_type = self[value].ref_type;
        param
    }

    /// Makes `to` end as `from` does, with the same edges.
    pub fn copy_end(&mut self, from: Blk, to: Blk) {
        self[to].end = self[from].end.clone();
        self[to].edges = self[from].edges.clone();
    }

    /// Changes each value that a node uses to what `map` gives for it, which may add nodes.
    pub fn map_uses(&mut self, node: Val, mut map: impl FnMut(&mut Graph, Val) -> Val) {
        let mut uses: Vals = self[node].uses().collect();
        for used in &mut uses {
            *used = map(self, *used);
        }
        for (slot, value) in self[node].uses_mut().zip(uses) {
            *slot = value;
        }
    }

    /// The same, for the values that a block's end and its edges use.
    pub fn map_end_uses(&mut self, block: Blk, mut map: impl FnMut(&mut Graph, Val) -> Val) {
        let mut uses: Vals = self[block].end_uses().collect();
        for used in &mut uses {
            *used = map(self, *used);
        }
        for (slot, value) in self[block].end_uses_mut().zip(uses) {
            *slot = value;
        }
    }
}

fn follow<'a>(replaced: &FxHashMap<Val, Val>, uses: impl Iterator<Item = &'a mut Val>) {
    for used in uses {
        while let Some(&new) = replaced.get(used) {
            *used = new;
        }
    }
}

/// Copies blocks, with some values standing for others.
#[derive(Default)]
pub struct Copier {
    pub values: FxHashMap<Val, Val>,
}

impl Copier {
    /// A copier in which each of `values` stands for the parameter at its position.
    pub fn binding(params: &[Val], values: &[Val]) -> Copier {
        let pairs = params.iter().copied().zip(values.iter().copied());
        Copier {
            values: pairs.collect(),
        }
    }
    /// What stands for a value in the copy.
    pub fn get(&self, value: Val) -> Val {
        self.values.get(&value).copied().unwrap_or(value)
    }

    pub fn get_all(&self, values: &[Val]) -> Vals {
        values.iter().map(|&value| self.get(value)).collect()
    }

    /// Copies one node to the end of a block.
    pub fn copy_node(&mut self, graph: &mut Graph, original: Val, block: Blk) -> Val {
        let mut node = graph[original].clone();
        for used in node.uses_mut() {
            *used = self.get(*used);
        }
        let copy = graph.nodes.push(node);
        graph.place(block, copy);
        self.values.insert(original, copy);
        copy
    }

    /// Copies one trip of a loop, whose header's parameters must be mapped. The header's nodes go
    /// to the end of `start`, and the frequencies of the other blocks are multiplied by `scale`.
    /// Returns the copy of `latch`, which is left without an end.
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
            let originals = graph[block].params.iter().copied();
            self.values.extend(originals.zip(params));
            copies.insert(block, copy);
        }
        for &block in blocks {
            let copy = copies[&block];
            for node in graph[block].nodes.clone() {
                self.copy_node(graph, node, copy);
            }
            if block == latch {
                continue;
            }
            graph.copy_end(block, copy);
            for used in graph[copy].end_uses_mut() {
                *used = self.get(*used);
            }
            for edge in &mut graph[copy].edges {
                if let Some(&inside) = copies.get(&edge.to) {
                    edge.to = inside;
                }
            }
        }
        copies[&latch]
    }
}
