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
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// A test longer than this is not copied.
const MAX_INVERTED: usize = 16;
/// The most trips that a loop is thought to make.
const MAX_TRIPS: u64 = 1 << 20;

/// A block of the bytecode. Blocks refer to each other by position.
struct CodeBlock {
    start: Pc,
    end: Pc,
    /// Handlers included.
    successors: SmallVec<[usize; 2]>,
    /// The header of the innermost loop around it; itself, if it is a header.
    header: Option<usize>,
    /// Of a header: the header of the next loop out.
    outer: Option<usize>,
    /// Of a header: whether its loop is entered through a copy of it.
    inverted: bool,
    /// Of a header: the average number of trips, if the profile says.
    trips: Option<u32>,
}

/// What the profile says of the branches in a loop.
#[derive(Default)]
struct LoopCounts {
    /// How often the busiest of them ran.
    busiest: u64,
    /// How often any left the loop.
    exits: u64,
}

/// One building of a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    block: usize,
    /// How many of the loops around the entry have been reached by their headers.
    generation: usize,
    is_entry_test: bool,
}

/// A position in the order of building.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Visit(pub usize);

/// The blocks to build, in reverse postorder.
pub struct Plan {
    blocks: Vec<CodeBlock>,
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
        plan.order = reverse_postorder(start, |key| plan.successors(key));
        plan.visits = plan.order.iter().copied().zip((0..).map(Visit)).collect();
        plan.closes_cycle = vec![false; plan.order.len()];
        for (index, &key) in plan.order.iter().enumerate() {
            for successor in plan.successors(key) {
                let Visit(to) = plan.visits[&successor];
                if to <= index {
                    plan.closes_cycle[to] = true;
                }
            }
        }
        plan
    }

    fn successors(&self, key: Key) -> SmallVec<[Key; 2]> {
        let enter = |&to: &usize| self.enter(Some(key.block), to, key.generation);
        let successors = &self.blocks[key.block].successors;
        successors.iter().map(enter).collect()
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

    /// The building of `to` that an edge leads to, from a block built in this generation.
    fn enter(&self, from: Option<usize>, to: usize, generation: usize) -> Key {
        let depth = self.enclosing.iter().position(|&header| header == to);
        let reached = depth.map_or(0, |depth| depth + 1);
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
            for &to in &self.blocks[block].successors {
                predecessors[to].push(block);
            }
        }
        let mut last_seen_from = vec![usize::MAX; self.blocks.len()];
        // An inner header comes later in the order than those around it, so it claims its blocks
        // first.
        for &header in order.iter().rev() {
            for member in loop_members(header, &predecessors, &position, &mut last_seen_from) {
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
        let mut counts = FxHashMap::<usize, LoopCounts>::default();
        for index in 0..self.blocks.len() {
            let block = &self.blocks[index];
            let Some(header) = block.header else { continue };
            let last = Pc(block.end.0 - 1);
            let target = match body.code.insns[last.index()] {
                Insn::If { target, .. } | Insn::IfZero { target, .. } => target,
                _ => continue,
            };
            // Each of these has the way that falls through, then the way that jumps.
            let targets = [block.end, target].map(|pc| self.block_at(pc));
            let leaves = targets.map(|to| !self.is_inside(to, header));
            let taken = body.profile().site(last).branch_counts().map(u64::from);

            let counts = counts.entry(header).or_default();
            counts.busiest = counts.busiest.max(taken[0] + taken[1]);
            for (leaves, taken) in leaves.into_iter().zip(taken) {
                if leaves {
                    counts.exits += taken;
                }
            }
            let tests_at_top = index == header && leaves[0] != leaves[1];
            let is_whole_loop = targets.contains(&index);
            let is_short = block.end.index() - block.start.index() <= MAX_INVERTED;
            self.blocks[index].inverted = tests_at_top && !is_whole_loop && is_short;
        }
        for (header, LoopCounts { busiest, exits }) in counts {
            if busiest > 0 {
                let trips = (busiest / exits.max(1)).clamp(1, MAX_TRIPS);
                self.blocks[header].trips = Some(trips as u32);
            }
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
        let Some(header) = self.blocks[key.block].header else {
            return false;
        };
        let goes_round = |target: Pc| {
            let index = self.block_at(target);
            let next = &self.blocks[index];
            let only_jumps_back = next.end == target.next() && next.successors[..] == [header];
            index == header || only_jumps_back
        };
        if key.is_entry_test {
            false
        } else if self.blocks[header].inverted {
            key.block == header
        } else {
            targets.into_iter().any(goes_round)
        }
    }

    /// Whether the instruction at `target` is outside the innermost loop around a visit.
    pub fn leaves_loop(&self, from: Visit, target: Pc) -> bool {
        let header = self.blocks[self.order[from.0].block].header;
        header.is_some_and(|header| !self.is_inside(self.block_at(target), header))
    }

    /// The average number of trips of the loop that starts at a visit, if the profile says.
    pub fn trips(&self, visit: Visit) -> Option<u32> {
        let block = self.order[visit.0].block;
        let header = self.blocks[block].header?;
        self.blocks[header].trips
    }
}

/// The blocks of the loop that starts at `header`, found by walking back from the edges that return
/// to it. There are none if no edge does, or if the loop has another way in.
fn loop_members(
    header: usize,
    predecessors: &[SmallVec<[usize; 2]>],
    position: &[usize],
    last_seen_from: &mut [usize],
) -> Vec<usize> {
    let is_before_header = |block: usize| position[block] < position[header];
    let arriving = predecessors[header].iter().copied();
    let mut pending: Vec<usize> = arriving.filter(|&from| !is_before_header(from)).collect();
    if pending.is_empty() {
        return Vec::new();
    }
    let mut members = vec![header];
    last_seen_from[header] = header;
    while let Some(block) = pending.pop() {
        if is_before_header(block) {
            return Vec::new();
        }
        if last_seen_from[block] != header {
            last_seen_from[block] = header;
            members.push(block);
            pending.extend(&predecessors[block]);
        }
    }
    members
}

fn split(code: &Code, entry: Pc) -> Vec<CodeBlock> {
    let starts = block_starts(code, entry);
    let index_of = |target: Pc| starts.partition_point(|&start| start < target);
    let block = |&[start, end]: &[Pc; 2]| CodeBlock {
        start,
        end,
        successors: block_targets(code, start, end)
            .into_iter()
            .map(index_of)
            .collect(),
        header: None,
        outer: None,
        inverted: false,
        trips: None,
    };
    starts.array_windows().map(block).collect()
}

/// Where each block starts, in order. The last instruction never falls through, so the list ends
/// with the end of the code.
fn block_starts(code: &Code, entry: Pc) -> Vec<Pc> {
    let mut starts = vec![Pc(0), entry];
    for (pc, insn) in (0..).map(Pc).zip(&code.insns) {
        let mut ends_block = !insn.falls_through() || matches!(insn, Insn::Switch { .. });
        insn.for_each_target(|target| {
            starts.push(target);
            ends_block = true;
        });
        if ends_block {
            starts.push(pc.next());
        }
    }
    for covered in &code.tries {
        starts.extend(covered.handlers.iter().map(|handler| handler.target));
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// Everywhere that control can go from a block, its handlers included.
fn block_targets(code: &Code, start: Pc, end: Pc) -> SmallVec<[Pc; 2]> {
    let mut targets = SmallVec::new();
    let last = &code.insns[end.index() - 1];
    if last.falls_through() {
        targets.push(end);
    }
    last.for_each_target(|target| targets.push(target));
    if !code.tries.is_empty() {
        for pc in (start.0..end.0).map(Pc) {
            if code.insns[pc.index()].can_throw() {
                targets.extend(code.handlers_at(pc).iter().map(|handler| handler.target));
            }
        }
    }
    targets.sort_unstable();
    targets.dedup();
    targets
}

fn reverse_postorder<N: Copy + Eq + std::hash::Hash>(
    start: N,
    successors: impl Fn(N) -> SmallVec<[N; 2]>,
) -> Vec<N> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut order = Vec::new();
    let mut stack = vec![(start, successors(start))];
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
