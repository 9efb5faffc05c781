//! A switch as a tree of comparisons, shaped by the profile, with jump tables where the tree would
//! be deep.
//!
//! Processors predict a few conditional branches better than one indirect jump.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};

use super::Lowerer;
use crate::ssa::{Edge, Val};

/// A table is used if a tree would make more comparisons than this on average, and the table has at
/// most `SPARSEST` entries for each run.
const DEEPEST: f32 = 3.6;
const SPARSEST: i64 = 4;

/// Consecutive keys that go the same way.
#[derive(Clone, Copy)]
struct Run {
    low: i64,
    high: i64,
    to: Block,
    weight: f32,
}

/// Every `int`, in order. The last edge and landing are those of the keys that no case has.
fn runs(cases: &[(i32, u32)], edges: &[Edge], landings: &[Block]) -> Vec<Run> {
    let (mut spans, otherwise) = (Vec::<(i64, i64, usize)>::new(), edges.len() - 1);
    let mut extend = |high: i64, edge: usize| match spans.last_mut() {
        Some(last) if high <= last.1 => {}
        Some(last) if last.2 == edge => last.1 = high,
        Some(&mut (_, before, _)) => spans.push((before + 1, high, edge)),
        None => spans.extend((high >= i32::MIN.into()).then_some((i32::MIN.into(), high, edge))),
    };
    for &(key, edge) in cases {
        extend(i64::from(key) - 1, otherwise);
        extend(key.into(), edge as usize);
    }
    extend(i32::MAX.into(), otherwise);
    let mut sharers = vec![0.0; edges.len()];
    spans.iter().for_each(|&(.., edge)| sharers[edge] += 1.0);
    let weight = |edge: usize| edges[edge].chance.max(1e-9) / sharers[edge];
    spans
        .into_iter()
        .map(|(low, high, edge)| Run {
            low,
            high,
            to: landings[edge],
            weight: weight(edge),
        })
        .collect()
}

impl Lowerer<'_, '_> {
    pub(super) fn switch(&mut self, key: Val, cases: &[(i32, u32)], edges: &[Edge]) {
        let landings: Vec<Block> = edges.iter().map(|_| self.new_block(false)).collect();
        let key = self.value(key);
        self.choose(
            key,
            &runs(cases, edges, &landings),
            landings[edges.len() - 1],
        );
        for (landing, edge) in landings.into_iter().zip(edges) {
            self.enter(landing);
            let (to, args) = (self.clif_block(edge.to), self.edge_args(edge));
            self.b.ins().jump(to, &args);
        }
    }

    /// Ends the current block, given that the key is in one of the runs.
    fn choose(&mut self, key: Value, runs: &[Run], otherwise: Block) {
        let total: f32 = runs.iter().map(|run| run.weight).sum();
        let entropy: f32 = runs
            .iter()
            .map(|run| run.weight / total)
            .map(|share| -share * share.log2())
            .sum();
        match runs {
            [only] => drop(self.b.ins().jump(only.to, &[])),
            [before, one, after] if one.low == one.high && before.to == after.to => {
                let is_likely = 2.0 * one.weight > total;
                self.test(IntCC::Equal, key, one.low, [one.to, after.to], is_likely);
            }
            _ if entropy > DEEPEST && self.jump_table(key, runs, otherwise) => {}
            _ => {
                let below = runs[..runs.len() - 1].iter().scan(0.0, |sum, run| {
                    *sum += run.weight;
                    Some(*sum)
                });
                let imbalance = |&(_, below): &(usize, f32)| (2.0 * below - total).abs();
                let best = below
                    .enumerate()
                    .min_by(|a, b| imbalance(a).total_cmp(&imbalance(b)));
                let (last, below) = best.expect("there are two runs");
                let halves = [&runs[..=last], &runs[last + 1..]];
                let ways = halves.map(|half| {
                    if let [only] = half {
                        only.to
                    } else {
                        self.new_block(false)
                    }
                });
                self.test(
                    IntCC::SignedLessThanOrEqual,
                    key,
                    runs[last].high,
                    ways,
                    2.0 * below > total,
                );
                for (half, way) in halves
                    .into_iter()
                    .zip(ways)
                    .filter(|(half, _)| half.len() > 1)
                {
                    self.enter(way);
                    self.choose(key, half, otherwise);
                }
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
        let (cond, yes, no) = if expects_yes {
            (cond.complement(), no, yes)
        } else {
            (cond, yes, no)
        };
        let holds = self.b.ins().icmp_imm_s(cond, key, constant);
        self.b.ins().brif(holds, yes, &[], no, &[]);
    }

    /// Does nothing if the keys are too sparse.
    fn jump_table(&mut self, key: Value, runs: &[Run], otherwise: Block) -> bool {
        let listed = &runs[usize::from(runs[0].to == otherwise)..];
        let listed = &listed[..listed.len() - usize::from(runs[runs.len() - 1].to == otherwise)];
        let (low, high) = (listed[0].low, listed[listed.len() - 1].high);
        if high - low >= SPARSEST * listed.len() as i64 {
            return false;
        }
        let mut call = |to| self.b.func.dfg.block_call(to, &[]);
        let entries: Vec<_> = listed
            .iter()
            .flat_map(|run| (run.low..=run.high).map(|_| run.to))
            .map(&mut call)
            .collect();
        let table = JumpTableData::new(call(otherwise), &entries);
        let index = if low == 0 {
            key
        } else {
            self.b
                .ins()
                .iadd_imm_s(key, i64::from((low as i32).wrapping_neg()))
        };
        let table = self.b.create_jump_table(table);
        self.b.ins().br_table(index, table);
        true
    }
}
