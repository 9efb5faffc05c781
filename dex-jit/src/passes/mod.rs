//! The optimiser: one pass a file, and the order in which they run.

mod addresses;
mod affine;
mod assertions;
mod carry;
mod chunks;
mod cleanup;
mod divide;
mod entrance;
mod erase;
mod escape;
mod fast_loop;
mod finish;
mod hoist;
mod idioms;
mod inner_loops;
mod limits;
mod locks;
mod loop_exits;
mod nests;
mod phases;
mod polls;
mod predicate;
mod promote;
mod select;
mod simplify;
mod split;
mod stores;
mod tables;
mod unroll;
mod vectorise;
mod widen;
mod words;

use crate::Declined;
use crate::ssa::{Blk, Flow, Graph, Op, State, describe_position};
use crate::verify::GraphVerifier;

/// How many times escape analysis may look again at what was stored in an object that it took
/// apart, and how many levels of short loops are unrolled whole.
const ROUNDS: usize = 4;

/// What the passes share, beside the graph.
pub struct Context<'a> {
    /// Whether checks may be hoisted out of loops, on the guess that they will pass.
    pub speculate: bool,
    /// Whether the address of the heap fits an instruction's displacement.
    pub base_is_free: bool,
    /// Whether long vector loops may use AVX2.
    pub wide_vectors: bool,
    /// What was done to each loop and why not more, if anyone is asking.
    pub notes: Option<&'a mut Vec<String>>,
    /// Sees the graph after each pass.
    pub observer: &'a mut dyn FnMut(&str, &Graph),
    pub verifier: GraphVerifier,
}

impl Context<'_> {
    /// Adds a remark about the loop with this header.
    fn note(&mut self, graph: &Graph, header: Blk, remark: impl FnOnce() -> String) {
        if let Some(notes) = &mut self.notes
            && let Some(anchor) = graph.anchor_of(header)
        {
            let state = graph[anchor].state.as_deref();
            let state = state.expect("an anchor has a state");
            notes.push(format!("loop at {}: {}", describe(state), remark()));
        }
    }

    /// Runs a pass, which says whether it changed anything, and tidies up if it did.
    fn run(
        &mut self,
        graph: &mut Graph,
        name: &str,
        pass: impl FnOnce(&mut Graph, &mut Self) -> bool,
    ) -> Result<bool, Declined> {
        let changed = pass(graph, self);
        self.verify(graph, name)?;
        if changed {
            tidy(graph);
            self.verify(graph, format_args!("tidying after {name}"))?;
        }
        (self.observer)(name, graph);
        Ok(changed)
    }

    fn verify(&mut self, graph: &Graph, step: impl std::fmt::Display) -> Result<(), Declined> {
        if !graph.is_verified() {
            return Ok(());
        }
        self.verifier.run(graph).map_err(|flaw| {
            Declined::new(format!(
                "the compiler failed: the graph is wrong after {step}: {flaw}"
            ))
        })
    }
}

/// The source line of a state.
fn describe(state: &State) -> String {
    let (method, pc) = state.position();
    describe_position(method, pc)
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
///
/// # Errors
///
/// If the graph is being verified, and a pass has broken it.
pub fn optimise(graph: &mut Graph, context: &mut Context) -> Result<(), Declined> {
    context.verify(graph, "build")?;
    (context.observer)("build", graph);
    tidy(graph);
    context.run(graph, "simplify", |_, _| false)?;
    let mut nodes = graph.nodes.values();
    let has_loops = nodes.any(|node| matches!(node.op, Op::Anchor { .. }));
    for _ in 0..ROUNDS {
        let unrolled = has_loops && context.run(graph, "unroll-whole", unroll::whole_loops)?;
        let took_apart = context.run(graph, "escape", |graph, _| escape::run(graph))?;
        if !unrolled && !took_apart {
            break;
        }
    }
    if context.run(graph, "tables", |graph, _| tables::run(graph))? {
        context.run(graph, "escape-tables", |graph, _| escape::run(graph))?;
    }
    if has_loops && nests::has_candidates(graph, context) {
        let speculate = context.speculate;
        context.run(graph, "invariants", |graph, _| {
            hoist::invariants(graph, speculate)
        })?;
        context.run(graph, "nests", nests::run)?;
    }
    if has_loops && phases::has_candidates(graph) {
        context.run(graph, "invariants", hoist::all_invariants)?;
        context.run(graph, "phases", phases::run)?;
    }
    if has_loops {
        context.run(graph, "limits", limits::run)?;
        context.run(graph, "hoist", hoist::run)?;
    }
    context.run(graph, "stores", |graph, _| stores::run(graph))?;
    context.run(graph, "select", |graph, _| select::run(graph))?;
    context.run(graph, "divide", |graph, _| divide::run(graph))?;
    if has_loops {
        let has_promoted = context.run(graph, "promote", promote::run)?;
        if has_promoted && promote::has_counting_field(graph) {
            context.run(graph, "hoist-promoted", hoist::run)?;
        }
        context.run(graph, "idioms", idioms::run)?;
        context.run(graph, "split", split::run)?;
        context.run(graph, "vectorise", vectorise::run)?;
        context.run(graph, "carry", |graph, _| carry::run(graph))?;
        context.run(graph, "unroll", unroll::partly)?;
    }
    prepare_for_lowering(graph, context)
}

fn prepare_for_lowering(graph: &mut Graph, context: &mut Context) -> Result<(), Declined> {
    prepare_kernels(graph, context)?;
    polls::run(graph, context);
    context.verify(graph, "polls")?;
    (context.observer)("polls", graph);
    locks::run(graph);
    context.verify(graph, "locks")?;
    (context.observer)("locks", graph);
    if graph.is_checked {
        assertions::of_values(graph);
    }
    erase::run(graph);
    context.verifier.expect_no_proofs();
    addresses::run(graph, context.base_is_free);
    context.verify(graph, "addresses")?;
    if graph.is_checked {
        assertions::of_accesses(graph);
    }
    (context.observer)("addresses", graph);
    words::run(graph);
    (context.observer)("words", graph);
    finish::run(graph);
    context.verify(graph, "finish")?;
    (context.observer)("finish", graph);
    Ok(())
}

fn prepare_kernels(graph: &mut Graph, context: &mut Context) -> Result<(), Declined> {
    if graph.kernels.is_empty() {
        return Ok(());
    }
    widen::kernels::drop_uncalled(graph, &Flow::new(graph).order);
    for kernel in &mut graph.kernels {
        context.verify(kernel, "making a kernel")?;
        addresses::run(kernel, context.base_is_free);
        if kernel.is_checked {
            assertions::of_accesses(kernel);
        }
        finish::run(kernel);
        context.verify(kernel, "finishing a kernel")?;
    }
    Ok(())
}
