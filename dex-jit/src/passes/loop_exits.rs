//! Makes what a loop computes reach the code after it only along the loop's exit edge, so that an
//! edge from another version of the loop can join that one.
//!
//! ```text
//! loop: s = ...                         loop: s = ...; exit(s)
//! return s                      =>      exit(t): return t
//! ```

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::analysis::induction::SimpleLoop;
use crate::ssa::{Blk, Graph, Op, Ty, Val};

/// The one way out of a loop.
#[derive(Clone, Copy, PartialEq)]
struct LoopExit {
    latch: Blk,
    /// Its position among the latch's edges.
    edge: usize,
    /// The new block that it leads to.
    landing: Blk,
}

struct Router {
    /// For each block of one of the loops.
    exits: SecondaryMap<Blk, Option<LoopExit>>,
    /// What stands for each value outside its loop.
    routed: FxHashMap<Val, Val>,
}

/// Each of `shapes` must be left only at its latch, and no two may share a block. `users` are the
/// blocks that may use their values.
pub fn route(graph: &mut Graph, users: &[Blk], shapes: &[SimpleLoop]) {
    let mut router = Router {
        exits: SecondaryMap::new(),
        routed: FxHashMap::default(),
    };
    let mut blocks = users.to_vec();
    for shape in shapes {
        let exit = LoopExit {
            latch: shape.latch,
            edge: shape.exit(),
            landing: graph.split_edge(shape.latch, shape.exit()),
        };
        for &block in shape.blocks() {
            router.exits[block] = Some(exit);
        }
        blocks.push(exit.landing);
    }
    for block in blocks {
        for node in graph[block].nodes.clone() {
            graph.map_uses(node, |graph, used| router.seen_from(graph, block, used));
        }
        graph.map_end_uses(block, |graph, used| router.seen_from(graph, block, used));
    }
}

impl Router {
    /// What a block should use for a value.
    fn seen_from(&mut self, graph: &mut Graph, user: Blk, value: Val) -> Val {
        if let Some(home) = graph[value].block
            && let Some(exit) = self.exits[home]
            && self.exits[user] != Some(exit)
        {
            return self.beyond(graph, exit, value);
        }
        value
    }

    /// What stands for a value once an exit has been taken.
    fn beyond(&mut self, graph: &mut Graph, exit: LoopExit, value: Val) -> Val {
        let home = graph[value].block;
        if home.is_none_or(|home| self.exits[home] != Some(exit)) {
            return value;
        }
        if let Some(&outside) = self.routed.get(&value) {
            return outside;
        }
        let op = graph[value].op;
        let ty = graph[value].ty;
        let outside = if let Some(check) = op.proves() {
            // The last trip has passed the check, whichever loop made it.
            graph.vouch(exit.landing, check)
        } else if ty == Ty::Bool || op == Op::ClassOf {
            // A condition cannot be a parameter, and the class of an object must stay visibly so.
            // They are computed again.
            let mut args = graph[value].args.clone();
            for arg in &mut args {
                *arg = self.beyond(graph, exit, *arg);
            }
            graph.push(exit.landing, op, ty, &args)
        } else {
            graph[exit.latch].edges[exit.edge].args.push(value);
            graph.add_param_like(exit.landing, value)
        };
        self.routed.insert(value, outside);
        outside
    }
}
