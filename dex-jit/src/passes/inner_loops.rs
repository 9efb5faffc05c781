//! The one way in which a pass that changes edges goes from loop to loop.
//!
//! Finding all the loops again after each change would take quadratic time. It is not needed,
//! because innermost loops share no block, and a pass that is given one may change only its blocks,
//! the end of its preheader, and blocks that it adds. So the *shape* of each other loop stays as it
//! was found, which is checked whenever the graph is verified. Nothing else is carried over: a pass
//! describes a loop's counter and accesses only when that loop's turn has come.

use crate::analysis::induction::SimpleLoop;
use crate::ssa::{Blk, Flow, Graph, Loops};

/// The headers of the innermost loops that may be rewritten, with each one's shape if it is simple.
pub fn find<'a>(graph: &Graph, loops: &'a Loops) -> Vec<(Blk, Option<SimpleLoop<'a>>)> {
    let mut found = Vec::new();
    for (index, candidate) in loops.all.iter().enumerate() {
        // A loop with no anchor of its own relies for its polls on those of the loops inside it.
        let is_anchored = |around: usize| graph.anchor_of(loops.all[around].header).is_some();
        if candidate.is_innermost
            && loops.reducible
            && loops.enclosing(candidate.header).all(is_anchored)
        {
            found.push((candidate.header, SimpleLoop::new(graph, loops, index)));
        }
    }
    found
}

/// Offers each simple innermost loop to `rewrite`. Returns whether that says that it changed any.
pub fn rewrite_each(
    graph: &mut Graph,
    mut rewrite: impl FnMut(&mut Graph, SimpleLoop) -> bool,
) -> bool {
    let (_, loops) = graph.add_preheaders();
    let mut changed = false;
    for (_, shape) in find(graph, &loops) {
        let Some(shape) = shape else { continue };
        if changed && graph.is_verified() {
            assert!(
                is_current(graph, shape),
                "a rewrite has changed the shape of another loop"
            );
        }
        changed |= rewrite(graph, shape);
    }
    changed
}

fn is_current(graph: &Graph, shape: SimpleLoop) -> bool {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let Some(index) = loops.around(shape.header) else {
        return false;
    };
    let Some(fresh) = SimpleLoop::new(graph, &loops, index) else {
        return false;
    };
    fresh.blocks() == shape.blocks()
        && fresh.preheader == shape.preheader
        && fresh.latch == shape.latch
        && fresh.back == shape.back
}
