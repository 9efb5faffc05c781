//! Cuts a loop in two where a branch on a counter changes its mind.
//!
//! ```text
//! loop c below n:                       loop c below min(w, n - 1): t[c] = u[c]
//!     if c < w: t[c] = u[c]     =>      loop c below n - 1: t[c] = u[c - w]
//!     else: t[c] = u[c - w]             then the loop as written, for its last trip
//! ```
//!
//! Each copy has only one arm, so that arm's checks can be hoisted for certain, and it can be
//! vectorised. A loop is left alone if it is short or large, if it calls, or if it has a second
//! exit. Only its first such branch is taken out.

use cranelift_entity::EntityRef;
use dex_format::ir::BinOp;

use super::limits::{self, CounterTest, Piece};
use super::{Context, fast_loop, inner_loops};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::ssa::{Blk, Check, Claim, End, Flow, Graph, Loops, Val};

/// A branch that goes one way for the first trips, and the other way for the rest.
struct Turn {
    condition: Val,
    /// What the condition is at first.
    holds_early: bool,
    /// What holds during those first trips.
    test: CounterTest,
}

/// Whether some branch compares a counter with a value, which may yet turn out to be invariant.
pub fn has_candidates(graph: &Graph) -> bool {
    let loops = Loops::new(graph, &Flow::new(graph));
    loops.all.iter().any(|found| {
        let params = &graph[found.header].params;
        let is_param = |value: Val| params.contains(&graph.split_offset(value).0);
        let compares_param = |&block: &Blk| match graph[block].end {
            End::Branch(test) if !found.latches.contains(&block) => {
                let mut edges = graph[block].edges.iter();
                let stays = edges.all(|edge| loops.around(edge.to) == loops.around(block));
                let operands = graph.as_test(test);
                stays && operands.is_some_and(|(_, a, b)| is_param(a) != is_param(b))
            }
            _ => false,
        };
        found.is_innermost
            && limits::is_worth_copying(graph, &found.blocks)
            && found.blocks.iter().any(compares_param)
    })
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        if !shape.exits_only_at_latch(graph) || !limits::is_worth_copying(graph, shape.blocks()) {
            return false;
        }
        let Some(counted) = limits::counting_by_one(graph, shape) else {
            return false;
        };
        let Some(turn) = find_turn(graph, shape) else {
            return false;
        };
        context.note(graph, shape.header, || {
            "cut in two where a branch on its counter turns".into()
        });
        cut(graph, &counted, &turn);
        true
    })
}

fn find_turn(graph: &Graph, shape: SimpleLoop) -> Option<Turn> {
    for &block in shape.blocks().iter().filter(|&&block| block != shape.latch) {
        let End::Branch(condition) = graph[block].end else {
            continue;
        };
        for holds_early in [true, false] {
            if let Some(test) = CounterTest::new(graph, shape, condition, holds_early) {
                return Some(Turn {
                    condition,
                    holds_early,
                    test,
                });
            }
        }
    }
    None
}

fn cut(graph: &mut Graph, counted: &CountedLoop, turn: &Turn) {
    let shape = counted.shape;
    let before = shape.preheader;
    let all_but_one = limits::all_trips_but_one(graph, counted);
    let passing = turn.test.passing_trips(graph, shape);
    let zero = graph.long(0);
    let early_trips = graph.min(before, passing, all_but_one);
    let early_trips = graph.max(before, early_trips, zero);
    // The branch would turn again if the counter that it tests wrapped.
    let unwrapped = turn.test.trips_before_wrapping(graph, shape);
    let both = graph.min(before, unwrapped, all_but_one);
    let late_trips = graph.binary(before, BinOp::Sub, both, early_trips);

    let between = graph.new_block(graph[before].frequency);
    let early = Piece {
        from: before,
        firsts: shape.entry_edge(graph).args.clone(),
        trips: early_trips,
        next: between,
    };
    let late = Piece {
        from: between,
        firsts: graph.copy_params(shape.header, between),
        trips: late_trips,
        next: shape.header,
    };
    for (piece, holds) in [(early, turn.holds_early), (late, !turn.holds_early)] {
        let made_before = graph.blocks.len();
        let copier = piece.build(graph, counted);
        for block in (made_before..graph.blocks.len()).map(Blk::new) {
            if graph[block].operand() == Some(copier.get(turn.condition)) {
                settle(graph, block, holds);
            }
        }
    }
    fast_loop::demote(graph, shape.header);
}

/// Makes a block go the way that its branch is known to.
fn settle(graph: &mut Graph, block: Blk, holds: bool) {
    let End::Branch(mut condition) = graph[block].end else {
        return;
    };
    if !holds {
        condition = graph.not(block, condition);
    }
    graph.assert(block, Claim::Removed(Check::Branch), condition);
    let way = graph[block].edges[usize::from(!holds)].clone();
    graph.jump(block, way.to, &way.args);
}
