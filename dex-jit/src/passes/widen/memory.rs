//! Loads and stores for a group of trips.
//!
//! Elements that lie a few apart are loaded together with what is between them, and shuffled into
//! their lanes. A vector of 32 bytes is treated as two of 16, each loaded from its own place,
//! because AVX2 shuffles bytes only within halves.

use std::array;

use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::{Parts, Widener, memory_lane, own_lane};
use crate::ssa::{Blk, Check, Lanes, Op, Place, Span, Ty, Val};

/// The elements that the lanes of a group reach, in even steps.
#[derive(Clone, Copy)]
pub struct Run {
    pub place: Place,
    pub array: Val,
    /// That of the first lane, as a `long`.
    pub index: Val,
    pub stride: i64,
}

/// The array and the index of one element.
pub type Element = [Val; 2];

/// One lane of a run of 16 bytes.
#[derive(Clone, Copy)]
struct Pick {
    vector: Val,
    lane: i64,
}

/// The least group for which elements that are not adjacent can be shuffled.
pub fn least_strided_group(element: Basic) -> i64 {
    16 >> element.shift()
}

impl Widener<'_> {
    /// Whoever builds a vector loop has seen to it that each lane is within its array.
    fn access(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Val {
        let proof = self.graph.vouch(block, Check::Bounds);
        self.graph.push_proved(block, op, ty, args, proof)
    }

    fn load_vector(&mut self, run: Run, further: i64, span: Span) -> Val {
        let index = self
            .graph
            .binary_const(self.body, BinOp::Add, run.index, further);
        let ty = Ty::Vector(memory_lane(run.place.ty));
        self.access(
            self.body,
            Op::Load(Place { span, ..run.place }),
            ty,
            &[run.array, index],
        )
    }

    /// `operands` are the mask, if there is one, and the value.
    fn store_vector(&mut self, run: Run, further: i64, span: Span, operands: &[Val]) {
        let index = self
            .graph
            .binary_const(self.body, BinOp::Add, run.index, further);
        let args = [&[run.array, index], operands].concat();
        self.access(
            self.body,
            Op::Store(Place { span, ..run.place }),
            Ty::Void,
            &args,
        );
    }

    fn span_of(&self, run: Run) -> Span {
        let bytes = self.group << run.place.ty.shift();
        if bytes < self.width {
            Span::Low(bytes as u8)
        } else if run.stride == 1 || self.width == 16 {
            Span::Whole
        } else {
            Span::Halves(16 * run.stride as i16)
        }
    }

    /// Makes a load for the whole group. Each lane's element has others, from `neighbours[0]` to
    /// `neighbours[1]` places on, that are known to exist. Loads that name the same ones share
    /// their vectors.
    pub fn load(&mut self, node: Val, run: Run, neighbours: [i64; 2]) {
        let lane = memory_lane(run.place.ty);
        let mut parts = Parts::new();
        for part in 0..self.count(lane) as i64 {
            let further = part * self.lanes_in(lane) * run.stride;
            parts.push(match run.stride {
                1 => self.load_vector(run, further, self.span_of(run)),
                _ => self.load_strided(run, further, neighbours),
            });
        }
        self.define(node, lane, parts);
    }

    fn load_strided(&mut self, run: Run, further: i64, neighbours: [i64; 2]) -> Val {
        let lanes = least_strided_group(run.place.ty);
        let reach = (lanes - 1) * run.stride;
        let lowest = reach.min(0) + neighbours[0];
        let highest = reach.max(0) + neighbours[1];
        let mut windows: Vec<(i64, Val)> = Vec::new();
        let mut picks = Vec::new();
        for offset in (0..lanes).map(|lane| lane * run.stride) {
            // The last window is moved back, so that it ends at an element that exists.
            let start = (lowest + (offset - lowest) / lanes * lanes).min(highest + 1 - lanes);
            if windows.last().is_none_or(|&(latest, _)| latest != start) {
                windows.push((
                    start,
                    self.load_vector(run, further + start, self.span_of(run)),
                ));
            }
            picks.push(Pick {
                vector: windows[windows.len() - 1].1,
                lane: offset - start,
            });
        }
        self.arrange(memory_lane(run.place.ty), &picks)
    }

    /// Stores adjacent elements: all of them, or those that a mask selects.
    pub fn store(&mut self, run: Run, parts: &[Val], mask: Option<&[Val]>) {
        let lanes = self.lanes_in(run.place.ty);
        for (part, &value) in parts.iter().enumerate() {
            let further = part as i64 * lanes;
            match mask {
                Some(mask) => self.store_vector(run, further, Span::Masked, &[mask[part], value]),
                None => self.store_vector(run, further, self.span_of(run), &[value]),
            }
        }
    }

    /// Stores as many values for each trip as the stride is long, so that no gap is left. `run` is
    /// that of the first, and each of the others is one element further on.
    pub fn store_interleaved(&mut self, run: Run, channels: &[Parts]) {
        let lane = memory_lane(run.place.ty);
        let lanes = least_strided_group(lane);
        let lowest = ((lanes - 1) * run.stride).min(0);
        for part in 0..self.count(lane) {
            let vectors: Parts = channels.iter().map(|parts| parts[part]).collect();
            for window in 0..run.stride.abs() {
                let start = lowest + window * lanes;
                let pick = |offset: i64| {
                    let channel = offset.rem_euclid(run.stride);
                    Pick {
                        vector: vectors[channel as usize],
                        lane: (offset - channel) / run.stride,
                    }
                };
                let picks: Vec<Pick> = (start..start + lanes).map(pick).collect();
                let value = self.arrange(lane, &picks);
                let further = part as i64 * self.lanes_in(lane) * run.stride + start;
                self.store_vector(run, further, self.span_of(run), &[value]);
            }
        }
    }

    /// A vector each 16 bytes of which have these lanes of the same 16 bytes of others.
    fn arrange(&mut self, lane: Basic, picks: &[Pick]) -> Val {
        let mut sources: Vec<Val> = Vec::new();
        for pick in picks {
            if !sources.contains(&pick.vector) {
                sources.push(pick.vector);
            }
        }
        let size = 1 << lane.shift();
        let mut arranged = sources[0];
        // The first shuffle places the lanes of two vectors, and each later one those of one more.
        for joining in 1..sources.len().max(2) {
            let other = sources[joining.min(sources.len() - 1)];
            let bytes = array::from_fn(|byte| {
                let pick = picks[byte / size];
                let source = (pick.lane as usize * size + byte % size) as u8;
                if joining == 1 && pick.vector == sources[0] {
                    source
                } else if pick.vector == other {
                    16 + source
                } else {
                    byte as u8
                }
            });
            arranged = self.emit(Op::Lanes(Lanes::Shuffle(bytes)), lane, &[arranged, other]);
        }
        arranged
    }

    /// Makes, in `block`, a load that is of the same element in every lane.
    pub fn load_same(&mut self, node: Val, place: Place, block: Blk, element: Element) {
        let ty = Ty::of(place.ty);
        let lane = own_lane(ty);
        let value = self.access(block, Op::Load(place), ty, &element);
        let vector = self
            .graph
            .push(block, Op::Lanes(Lanes::Splat), Ty::Vector(lane), &[value]);
        self.define(node, lane, vec![vector; self.count(lane)]);
    }

    /// Makes a load lane by lane.
    pub fn load_each(&mut self, node: Val, place: Place, elements: &[Element]) {
        let ty = Ty::of(place.ty);
        let lane = own_lane(ty);
        let mut parts = Parts::new();
        for chunk in elements.chunks(self.lanes_in(lane) as usize) {
            let first = self.access(self.body, Op::Load(place), ty, &chunk[0]);
            let mut vector = self.emit(Op::Lanes(Lanes::Splat), lane, &[first]);
            for (position, element) in (1..).zip(&chunk[1..]) {
                let value = self.access(self.body, Op::Load(place), ty, element);
                vector = self.emit(Op::Lanes(Lanes::Insert(position)), lane, &[vector, value]);
            }
            parts.push(vector);
        }
        self.define(node, lane, parts);
    }

    /// Makes a store lane by lane, of a value that is in its own lanes.
    pub fn store_each(&mut self, place: Place, elements: &[Element], parts: &[Val]) {
        let ty = Ty::of(place.ty);
        let chunks = elements.chunks(self.lanes_in(own_lane(ty)) as usize);
        for (chunk, &vector) in chunks.zip(parts) {
            for (position, &[array, index]) in (0..).zip(chunk) {
                let extract = Op::Lanes(Lanes::Extract(position));
                let value = self.graph.push(self.body, extract, ty, &[vector]);
                self.access(
                    self.body,
                    Op::Store(place),
                    Ty::Void,
                    &[array, index, value],
                );
            }
        }
    }
}
