//! A method's control flow, and the order in which its blocks are built.
//!
//! A block of bytecode may be built more than once, and so two changes of shape come for free:
//!
//! - **Loop inversion.** A loop that tests at the top is entered through a copy of that test. What
//!   is left tests at the bottom, and has a place before it that is reached only if it runs at
//!   least once.
//! - **On-stack replacement.** Entering a nest of loops in its middle would merge them into one.
//!   Instead, the rest of each enclosing trip is a copy, a *generation*, that leads into the next
//!   loop out by its own header.

use dex_format::ir::{Code, Insn, Pc};
use dex_runtime::class::Body;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A test longer than this is not copied.
const MAX_INVERTED: usize = 16;

struct Block {
    start: Pc,
    end: Pc,
    /// Handlers included.
    successors: SmallVec<[usize; 2]>,
    /// The header of the innermost loop around it; itself, if it is a header.
    header: Option<usize>,
    /// Of a header: the header of the next loop out.
    outer: Option<usize>,
    inverted: bool,
    /// Of a header: the average number of trips, if the profile says.
    trips: Option<u32>,
}

/// One building of a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    block: usize,
    generation: usize,
    is_entry_test: bool,
}

/// A position in the order of building.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Visit(pub usize);

/// The blocks to build, in reverse postorder.
pub struct Plan {
    blocks: Vec<Block>,
    /// The headers of the loops around the entry, innermost first.
    enclosing: Vec<usize>,
    order: Vec<Key>,
    visits: FxHashMap<Key, Visit>,
    closes_cycle: Vec<bool>,
}

impl Plan {
    pub fn new(body: &Body, entry: Pc) -> Plan {
        let mut plan = Plan {
            blocks: split(&body.code, entry),
            enclosing: Vec::new(),
            order: Vec::new(),
            visits: FxHashMap::default(),
            closes_cycle: Vec::new(),
        };
        plan.find_loops();
        plan.study_loops(body);
        let block = plan.block_at(entry);
        if entry != Pc(0) {
            plan.enclosing = plan.headers_around(block).collect();
        }
        let start = plan.enter(None, block, 0);
        let successors = |key: Key| {
            plan.blocks[key.block]
                .successors
                .iter()
                .map(|&to| plan.enter(Some(key.block), to, key.generation))
                .collect()
        };
        let order = reverse_postorder(start, successors);
        let visits: FxHashMap<Key, Visit> = order.iter().copied().zip((0..).map(Visit)).collect();
        let mut closes_cycle = vec![false; order.len()];
        for (index, &key) in order.iter().enumerate() {
            let targets: SmallVec<[Key; 2]> = successors(key);
            targets
                .iter()
                .map(|target| visits[target].0)
                .filter(|&to| to <= index)
                .for_each(|to| closes_cycle[to] = true);
        }
        Plan {
            order,
            visits,
            closes_cycle,
            ..plan
        }
    }

    fn block_at(&self, pc: Pc) -> usize {
        self.blocks.partition_point(|block| block.start <= pc) - 1
    }

    fn headers_around(&self, block: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.blocks[block].header, |&header| {
            self.blocks[header].outer
        })
    }

    fn is_inside(&self, block: usize, header: usize) -> bool {
        self.headers_around(block).any(|around| around == header)
    }

    fn enter(&self, from: Option<usize>, to: usize, generation: usize) -> Key {
        let reached = self
            .enclosing
            .iter()
            .position(|&header| header == to)
            .map_or(0, |depth| depth + 1);
        let from_outside =
            reached > generation || from.is_none_or(|from| !self.is_inside(from, to));
        Key {
            block: to,
            generation: generation.max(reached),
            is_entry_test: self.blocks[to].inverted && from_outside,
        }
    }

    /// Finds the loops that have one way in. Others are left as they are: they are only a little
    /// slower for it.
    fn find_loops(&mut self) {
        let order = reverse_postorder(0, |block: usize| self.blocks[block].successors.clone());
        let mut position = vec![usize::MAX; self.blocks.len()];
        let mut predecessors = vec![SmallVec::<[usize; 2]>::new(); self.blocks.len()];
        for (index, &block) in order.iter().enumerate() {
            position[block] = index;
            self.blocks[block]
                .successors
                .iter()
                .for_each(|&to| predecessors[to].push(block));
        }
        let mut seen = vec![usize::MAX; self.blocks.len()];
        for &header in order.iter().rev() {
            let mut pending: Vec<usize> = predecessors[header]
                .iter()
                .copied()
                .filter(|&from| position[from] >= position[header])
                .collect();
            let mut members = Vec::from_iter((!pending.is_empty()).then_some(header));
            seen[header] = header;
            while let Some(block) = pending.pop() {
                if position[block] < position[header] {
                    members.clear();
                    break;
                }
                if std::mem::replace(&mut seen[block], header) != header {
                    members.push(block);
                    pending.extend(&predecessors[block]);
                }
            }
            for member in members {
                let inner = *self.blocks[member].header.get_or_insert(header);
                if inner != header {
                    self.blocks[inner].outer.get_or_insert(header);
                }
            }
        }
    }

    /// Decides which loops to invert, and estimates their trips as the busiest branch's count over
    /// the exits' counts.
    fn study_loops(&mut self, body: &Body) {
        let mut counts = FxHashMap::<usize, (u64, u64)>::default();
        for index in 0..self.blocks.len() {
            let (block, last) = (&self.blocks[index], Pc(self.blocks[index].end.0 - 1));
            let (Some(header), Insn::If { target, .. } | Insn::IfZero { target, .. }) =
                (block.header, &body.code.insns[last.index()])
            else {
                continue;
            };
            let targets = [block.end, *target].map(|pc| self.block_at(pc));
            let leaves = targets.map(|to| !self.is_inside(to, header));
            let taken = body.profile().site(last).branch_counts().map(u64::from);
            let (busiest, exits) = counts.entry(header).or_default();
            *busiest = (*busiest).max(taken[0] + taken[1]);
            *exits += u64::from(leaves[0]) * taken[0] + u64::from(leaves[1]) * taken[1];
            let is_short = block.end.index() - block.start.index() <= MAX_INVERTED;
            self.blocks[index].inverted =
                index == header && leaves[0] != leaves[1] && is_short && !targets.contains(&index);
        }
        for (header, (busiest, exits)) in
            counts.into_iter().filter(|(_, (busiest, _))| *busiest > 0)
        {
            self.blocks[header].trips = Some((busiest / exits.max(1)).clamp(1, 1 << 20) as u32);
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// The first instruction of a visit's block, and the one after its last.
    pub fn span(&self, visit: Visit) -> (Pc, Pc) {
        let block = &self.blocks[self.order[visit.0].block];
        (block.start, block.end)
    }

    /// Where an edge from a visit to the instruction at `target` leads.
    pub fn follow(&self, from: Visit, target: Pc) -> Visit {
        let key = self.order[from.0];
        self.visits[&self.enter(Some(key.block), self.block_at(target), key.generation)]
    }

    /// Whether an edge comes back to this visit from one that is built later.
    pub fn closes_cycle(&self, visit: Visit) -> bool {
        self.closes_cycle[visit.0]
    }

    /// Whether the visit is the copy of a loop's test that comes before the loop.
    pub fn is_entry_test(&self, visit: Visit) -> bool {
        self.order[visit.0].is_entry_test
    }

    /// Whether a visit, whose branch has these targets, decides if its loop goes round again.
    pub fn tests_loop(&self, visit: Visit, targets: [Pc; 2]) -> bool {
        let key = self.order[visit.0];
        let Some(header) = self.blocks[key.block].header.filter(|_| !key.is_entry_test) else {
            return false;
        };
        let is_latch = |&target: &Pc| {
            let next = &self.blocks[self.block_at(target)];
            self.block_at(target) == header
                || (next.end == target.next() && next.successors[..] == [header])
        };
        if self.blocks[header].inverted {
            key.block == header
        } else {
            targets.iter().any(is_latch)
        }
    }

    /// Whether the instruction at `target` is outside the innermost loop around a visit.
    pub fn leaves_loop(&self, from: Visit, target: Pc) -> bool {
        self.blocks[self.order[from.0].block]
            .header
            .is_some_and(|header| !self.is_inside(self.block_at(target), header))
    }

    /// The average number of trips of the loop that starts at a visit, if the profile says.
    pub fn trips(&self, visit: Visit) -> Option<u32> {
        let block = self.order[visit.0].block;
        let header = self.blocks[block].header?;
        self.blocks[header].trips
    }
}

fn split(code: &Code, entry: Pc) -> Vec<Block> {
    let mut starts = vec![Pc(0), entry];
    for (pc, insn) in (0..).map(Pc).zip(&code.insns) {
        let mut ends_block = !insn.falls_through() || matches!(insn, Insn::Switch { .. });
        insn.for_each_target(|target| {
            starts.push(target);
            ends_block = true;
        });
        starts.extend(ends_block.then_some(pc.next()));
    }
    starts.extend(
        code.tries
            .iter()
            .flat_map(|block| block.handlers.iter().map(|handler| handler.target)),
    );
    starts.sort_unstable();
    starts.dedup();
    let block = |span: &[Pc]| {
        let (start, end) = (span[0], span[1]);
        let last = &code.insns[end.index() - 1];
        let mut targets = SmallVec::<[Pc; 2]>::from_iter(last.falls_through().then_some(end));
        last.for_each_target(|target| targets.push(target));
        for pc in (start.0..end.0)
            .map(Pc)
            .filter(|pc| !code.tries.is_empty() && code.insns[pc.index()].can_throw())
        {
            targets.extend(code.handlers_at(pc).iter().map(|handler| handler.target));
        }
        targets.sort_unstable();
        targets.dedup();
        let successors = targets
            .iter()
            .map(|target| starts.partition_point(|start| start < target))
            .collect();
        Block {
            start,
            end,
            successors,
            header: None,
            outer: None,
            inverted: false,
            trips: None,
        }
    };
    starts.windows(2).map(block).collect()
}

fn reverse_postorder<N: Copy + Eq + std::hash::Hash>(
    start: N,
    successors: impl Fn(N) -> SmallVec<[N; 2]>,
) -> Vec<N> {
    let mut seen = rustc_hash::FxHashSet::from_iter([start]);
    let (mut order, mut stack) = (Vec::new(), vec![(start, successors(start))]);
    while let Some((node, left)) = stack.last_mut() {
        match left.pop() {
            Some(next) if seen.insert(next) => stack.push((next, successors(next))),
            Some(_) => {}
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
