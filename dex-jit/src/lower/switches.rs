//! A switch as a tree of comparisons, shaped by the profile, with jump tables where the tree would
//! be deep.
//!
//! Processors predict a few conditional branches better than one indirect jump.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, SourceLoc, Value};

use super::Lowerer;
use crate::machine::TABLE_MARK;
use crate::ssa::{Case, Edge, Val};

/// A table is used if a tree would make more comparisons than this on average.
const DEEPEST: f32 = 3.6;
/// But not if it would have this many entries for each run.
const SPARSEST: i64 = 4;

/// Consecutive keys that go the same way.
#[derive(Clone, Copy)]
struct Run {
    low: i64,
    high: i64,
    edge: usize,
    to: Block,
    /// The chance that the key is one of them.
    weight: f32,
}

/// Every `int`, in order. The last edge and landing are those of the keys that no case has.
fn runs(cases: &[Case], edges: &[Edge], landings: &[Block]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    // Sends the keys that no run has yet, up to `high`, along an edge.
    let mut cover = |high: i64, edge: usize| {
        let low = runs.last().map_or(i32::MIN.into(), |last| last.high + 1);
        match runs.last_mut() {
            _ if high < low => {}
            Some(last) if last.edge == edge => last.high = high,
            _ => runs.push(Run {
                low,
                high,
                edge,
                to: landings[edge],
                weight: 0.0,
            }),
        }
    };
    let otherwise = edges.len() - 1;
    for case in cases {
        cover(i64::from(case.key) - 1, otherwise);
        cover(case.key.into(), case.edge as usize);
    }
    cover(i32::MAX.into(), otherwise);

    // The profile counts edges, so the runs of one edge share its chance equally.
    let mut sharers = vec![0.0; edges.len()];
    for run in &runs {
        sharers[run.edge] += 1.0;
    }
    for run in &mut runs {
        run.weight = edges[run.edge].chance.max(1e-9) / sharers[run.edge];
    }
    runs
}

/// The entropy of the runs, which is about how many comparisons the best tree makes on average.
fn average_depth(runs: &[Run], total: f32) -> f32 {
    let shares = runs.iter().map(|run| run.weight / total);
    shares.map(|share| -share * share.log2()).sum()
}

/// Where to divide runs so that the halves weigh most nearly the same. Returns the number of runs
/// in the lower half, and their weight.
fn balance(runs: &[Run], total: f32) -> (usize, f32) {
    let imbalance = |below: f32| (2.0 * below - total).abs();
    let mut below = runs[0].weight;
    let mut best_count = 1;
    let mut best_weight = below;
    for count in 2..runs.len() {
        below += runs[count - 1].weight;
        if imbalance(below) < imbalance(best_weight) {
            best_count = count;
            best_weight = below;
        }
    }
    (best_count, best_weight)
}

/// The runs that a jump table would list; `None` if their keys are too sparse for one.
fn table_runs(runs: &[Run], otherwise: Block) -> Option<&[Run]> {
    let start = usize::from(runs[0].to == otherwise);
    let end = runs.len() - usize::from(runs[runs.len() - 1].to == otherwise);
    let listed = &runs[start..end];
    let span = listed.last()?.high - listed.first()?.low;
    (span < SPARSEST * listed.len() as i64).then_some(listed)
}

impl Lowerer<'_, '_> {
    pub(super) fn switch(&mut self, key: Val, cases: &[Case], edges: &[Edge]) {
        // Each edge gets a block of its own, in which its arguments are computed.
        let landings: Vec<Block> = edges.iter().map(|_| self.new_block()).collect();
        let otherwise = landings[edges.len() - 1];
        let key = self.value(key);
        self.choose(key, &runs(cases, edges, &landings), otherwise);
        for (landing, edge) in landings.into_iter().zip(edges) {
            self.enter(landing);
            self.jump(edge);
        }
    }

    /// Ends the current block, given that the key is in one of the runs.
    fn choose(&mut self, key: Value, runs: &[Run], otherwise: Block) {
        let total: f32 = runs.iter().map(|run| run.weight).sum();
        if let [only] = runs {
            self.ins().jump(only.to, &[]);
        } else if let [before, one, after] = runs
            && one.low == one.high
            && before.to == after.to
        {
            let is_likely = 2.0 * one.weight > total;
            self.test(IntCC::Equal, key, one.low, [one.to, after.to], is_likely);
        } else if average_depth(runs, total) > DEEPEST
            && let Some(listed) = table_runs(runs, otherwise)
        {
            self.jump_table(key, listed, otherwise);
        } else {
            self.bisect(key, runs, total, otherwise);
        }
    }

    fn bisect(&mut self, key: Value, runs: &[Run], total: f32, otherwise: Block) {
        let (count, below) = balance(runs, total);
        let halves = [&runs[..count], &runs[count..]];
        let ways = halves.map(|half| match half {
            [only] => only.to,
            _ => self.new_block(),
        });
        let last_low_key = runs[count - 1].high;
        let is_likely = 2.0 * below > total;
        self.test(
            IntCC::SignedLessThanOrEqual,
            key,
            last_low_key,
            ways,
            is_likely,
        );
        for (half, way) in halves.into_iter().zip(ways) {
            if half.len() > 1 {
                self.enter(way);
                self.choose(key, half, otherwise);
            }
        }
    }

    /// Cranelift lays out the second way first, so that is made the likelier.
    fn test(
        &mut self,
        cond: IntCC,
        key: Value,
        constant: i64,
        [yes, no]: [Block; 2],
        expects_yes: bool,
    ) {
        if expects_yes {
            return self.test(cond.complement(), key, constant, [no, yes], false);
        }
        let holds = self.ins().icmp_imm_s(cond, key, constant);
        self.ins().brif(holds, yes, &[], no, &[]);
    }

    fn jump_table(&mut self, key: Value, listed: &[Run], otherwise: Block) {
        let mut entries = Vec::new();
        for run in listed {
            for _ in run.low..=run.high {
                entries.push(self.builder.func.dfg.block_call(run.to, &[]));
            }
        }
        let default = self.builder.func.dfg.block_call(otherwise, &[]);
        let index = match listed[0].low as i32 {
            0 => key,
            low => self.ins().iadd_imm_s(key, i64::from(low.wrapping_neg())),
        };
        let table = JumpTableData::new(default, &entries);
        let table = self.builder.create_jump_table(table);
        self.builder.set_srcloc(SourceLoc::new(TABLE_MARK));
        self.ins().br_table(index, table);
        self.builder.set_srcloc(self.loop_mark);
    }
}
