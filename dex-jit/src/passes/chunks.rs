//! Puts a loop around a counted one, so that its trips are done a chunk at a time.
//!
//! ```text
//! loop i below n: ...           =>      loop:
//!                                           stop = ...
//!                                           loop i below stop: ...
//!                                           if i >= n: break
//! ```
//!
//! What stands at the top of the new loop can then look at the trips that come next, and choose how
//! many of them the loop as written does.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;

use super::fast_loop::{self, Refusal};
use crate::analysis::induction::{CountedLoop, LimitTest};
use crate::analysis::linear::is_small;
use crate::ssa::{Blk, Copier, Edge, Graph, Op, Ty, Val, Vals};

/// A counter that stays this near to zero leaves room for any step and offset.
const SAFE_COUNTER: i64 = 1 << 30;

/// The new loop. Nothing leads to it until [`Chunks::attach`].
pub struct Chunks {
    pub header: Blk,
    /// What the parameters of the loop as written are at the start of the chunk.
    pub firsts: Vals,
    /// Whether `remaining` is right, and [`Chunks::limit_after`] may be used.
    pub is_tame: Val,
    /// How many trips are left, as a `long`.
    pub remaining: Val,
    /// The block that starts the loop as written. Its first parameter is that loop's limit.
    pub start: Blk,
    /// The limit with which it does all the trips that are left.
    pub whole_limit: Val,
    test: LimitTest,
}

impl Chunks {
    /// The loop must count by a constant, and be left only at its latch.
    pub fn new(graph: &mut Graph, counted: &CountedLoop) -> Result<Chunks, Refusal> {
        let shape = counted.shape;
        let anchor = graph
            .anchor_of(shape.header)
            .ok_or(fast_loop::NOT_COUNTED)?;
        let test = shape.latch_test(graph).ok_or(fast_loop::NOT_COUNTED)?;
        let params = graph[shape.header].params.clone();
        let is_known_at_top =
            |value: Val| params.contains(&value) || shape.is_invariant(graph, value);
        if !is_small(counted.tested_offset.constant) || !graph[anchor].uses().all(is_known_at_top) {
            return Err(fast_loop::NOT_COUNTED);
        }
        let frequency = graph[shape.preheader].frequency;
        let header = graph.new_block(2.0 * frequency);
        let firsts = graph.copy_params(shape.header, header);
        // The new loop may take many rounds, so it inherits no proof that it ends soon.
        let anchor = Copier::binding(&params, &firsts).copy_node(graph, anchor, header);
        graph[anchor].op = Op::Anchor { trips: Some(2) };
        graph[anchor].proof = None;

        let counter = firsts[counted.counter_position(graph)];
        let remaining = fast_loop::trips_from(graph, counted, header, counter);
        let bound_room = counted.bound.times(-1).offset(SAFE_COUNTER);
        let ends_safely = bound_room.build_not_negative(graph, header);
        let cond = match counted.direction {
            1 => IntCC::SignedGreaterThan,
            _ => IntCC::SignedLessThan,
        };
        let starts_safely =
            graph.test_const(header, cond, counter, -counted.direction * SAFE_COUNTER);
        let start = graph.new_block(frequency);
        graph.add_param(start, Ty::Int);
        Ok(Chunks {
            header,
            firsts,
            is_tame: graph.binary(header, BinOp::And, ends_safely, starts_safely),
            remaining,
            start,
            whole_limit: test.limit,
            test,
        })
    }

    /// Computes the limit with which the loop as written does from one to all of the trips that are
    /// left.
    pub fn limit_after(
        &self,
        graph: &mut Graph,
        counted: &CountedLoop,
        block: Blk,
        trips: Val,
    ) -> Val {
        let counter = self.firsts[counted.counter_position(graph)];
        let next = fast_loop::advance(graph, block, counter, &counted.step, trips);
        let may_equal = matches!(
            self.test.cond,
            IntCC::SignedLessThanOrEqual | IntCC::SignedGreaterThanOrEqual
        );
        let to_last_tested = counted.tested_offset.constant - counted.step.constant;
        let to_limit = to_last_tested - counted.direction * i64::from(may_equal);
        graph.binary_const(block, BinOp::Add, next, to_limit)
    }

    /// Sends the edge by which a copy of the latch goes round to the new loop, with values for the
    /// parameters that the caller has added to that.
    pub fn go_round(&self, graph: &mut Graph, counted: &CountedLoop, from: Blk, added: &[Val]) {
        let edge = &mut graph[from].edges[counted.shape.back];
        edge.to = self.header;
        edge.args.extend_from_slice(added);
    }

    /// Puts the new loop in place. The values of the loop as written must leave it by its exit
    /// edge. The added parameters start as `initial`, and are `later` after each run of that loop.
    pub fn attach(&self, graph: &mut Graph, counted: &CountedLoop, initial: &[Val], later: &[Val]) {
        let shape = counted.shape;
        let entry = &mut graph[shape.preheader].edges[0];
        entry.to = self.header;
        entry.args.extend_from_slice(initial);
        graph.jump(self.start, shape.header, &self.firsts);

        let end = graph.new_block(graph[self.start].frequency);
        graph.copy_end(shape.latch, end);
        for edge in &mut graph[end].edges {
            edge.chance = 0.5;
        }
        self.go_round(graph, counted, end, later);
        let limit = graph[self.start].params[0];
        let goes_on = graph.test(shape.latch, self.test.cond, self.test.tested, limit);
        let back = shape.back_edge(graph).clone();
        let leave = Edge::new(end, &[], 1.0 - back.chance);
        graph.branch(shape.latch, goes_on, back, leave);
    }
}
