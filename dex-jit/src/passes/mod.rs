//! The optimiser: one pass a file, and the order in which they run.

mod addresses;
mod carry;
mod cleanup;
mod divide;
mod escape;
mod facts;
mod fast_loop;
mod finish;
mod hoist;
mod idioms;
mod induction;
mod linear;
mod predicate;
mod select;
mod simplify;
mod stores;
mod unroll;
mod vectorise;

use crate::ssa::{Blk, Graph, Op, State, Val};

/// How many times escape analysis may look again at what was stored in an object that it took
/// apart, and how many levels of short loops are unrolled whole.
const ROUNDS: usize = 4;

/// What the passes share, beside the graph.
pub struct Context<'a> {
    /// Whether checks may be hoisted out of loops, on the guess that they will pass.
    pub speculate: bool,
    /// Whether the address of the heap fits an instruction's displacement.
    pub base_is_free: bool,
    /// Whether long maps may go to kernels.
    pub wide_vectors: bool,
    /// What was done to each loop and why not more, if anyone is asking.
    pub notes: Option<&'a mut Vec<String>>,
    /// Sees the graph after each pass.
    pub observer: &'a mut dyn FnMut(&str, &Graph),
}

impl Context<'_> {
    /// Adds a remark about the loop with this header.
    fn note(&mut self, graph: &Graph, header: Blk, remark: impl FnOnce() -> String) {
        if let Some((notes, anchor)) = self.notes.as_mut().zip(anchor_of(graph, header)) {
            let state = graph[anchor]
                .state
                .as_deref()
                .expect("an anchor has a state");
            notes.push(format!("loop at {}: {}", describe(state), remark()));
        }
    }

    /// Runs a pass, which says whether it changed anything, and tidies up if it did.
    fn run(
        &mut self,
        graph: &mut Graph,
        name: &str,
        pass: impl FnOnce(&mut Graph, &mut Self) -> bool,
    ) -> bool {
        let changed = pass(graph, self);
        if changed {
            tidy(graph);
        }
        (self.observer)(name, graph);
        changed
    }
}

/// The source line of a state.
fn describe(state: &State) -> String {
    let (method, pc) = state.position();
    let place = format!("{}.{}", method.class().pretty_name(), method.name);
    method.line(pc).map_or_else(
        || format!("{place}, instruction {}", pc.0),
        |line| format!("{place}:{line}"),
    )
}

/// The anchor at the top of a loop's header.
fn anchor_of(graph: &Graph, header: Blk) -> Option<Val> {
    let mut effects = graph[header]
        .nodes
        .iter()
        .copied()
        .filter(|&node| !graph[node].op.is_pure());
    effects
        .next()
        .filter(|&node| matches!(graph[node].op, Op::Anchor { .. }))
}

/// Simplifies until a round no longer changes the shape of the graph.
fn tidy(graph: &mut Graph) {
    cleanup::run(graph);
    for _ in 0..ROUNDS {
        simplify::run(graph);
        if !cleanup::run(graph) {
            break;
        }
    }
}

/// Optimises a graph, and leaves it ready to be lowered.
pub fn optimise(graph: &mut Graph, context: &mut Context) {
    (context.observer)("build", graph);
    context.run(graph, "simplify", |_, _| true);
    let has_loops = graph
        .nodes
        .values()
        .any(|node| matches!(node.op, Op::Anchor { .. }));
    for _ in 0..ROUNDS {
        let unrolled = has_loops && context.run(graph, "unroll-whole", unroll::whole_loops);
        if !context.run(graph, "escape", |graph, _| escape::run(graph)) && !unrolled {
            break;
        }
    }
    if has_loops {
        context.run(graph, "hoist", hoist::run);
    }
    context.run(graph, "stores", |graph, _| stores::run(graph));
    context.run(graph, "select", |graph, _| select::run(graph));
    context.run(graph, "divide", |graph, _| divide::run(graph));
    if has_loops {
        context.run(graph, "idioms", idioms::run);
        context.run(graph, "vectorise", vectorise::run);
        context.run(graph, "carry", |graph, _| carry::run(graph));
        context.run(graph, "unroll", unroll::partly);
    }
    finish::place_polls(graph, context);
    addresses::run(graph, context.base_is_free);
    finish::run(graph);
    (context.observer)("finish", graph);
}
