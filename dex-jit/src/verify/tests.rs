//! Graphs with one flaw each.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Pc};
use dex_runtime::class::verify;
use dex_runtime::{Basic, Config, MethodRef, OwnedVm, Vm};

use super::GraphVerifier;
use crate::ssa::*;

/// A graph whose entry has taken an array and a number.
struct Sample {
    vm: &'static Vm,
    graph: Graph,
    entry: Blk,
    array: Val,
    number: Val,
}

impl Sample {
    fn method(&self) -> MethodRef {
        self.vm
            .known()
            .object
            .declared_method("<init>", "()V")
            .unwrap()
    }

    /// The start of `Object.<init>`, with no registers.
    fn state(&self, on_throw: OnThrow) -> State {
        let frame = FrameShape {
            method: self.method(),
            pc: Pc(0),
            registers: Vec::new(),
        };
        State {
            frames: Rc::new([frame]),
            objects: Vec::new(),
            values: Vec::new(),
            on_throw,
        }
    }

    fn load(&mut self, block: Blk, base: Val) -> Val {
        let load = Op::Load(Place::element(Basic::Int));
        self.graph.push(block, load, Ty::Int, &[base, self.number])
    }

    fn proved_load(&mut self, block: Blk, base: Val) {
        let proof = self.graph.vouch(block, Check::Bounds);
        let load = self.load(block, base);
        self.graph[load].proof = Some(proof);
    }

    fn poll(&mut self, block: Blk) {
        let state = self.state(OnThrow::Unwind);
        self.graph.push_with(block, Op::Poll, Ty::Void, &[], state);
    }

    /// Ends the entry with a branch to two blocks that return.
    fn fork(&mut self) -> [Blk; 2] {
        let sides = [(); 2].map(|()| self.graph.new_block(0.5));
        let test = self
            .graph
            .test_const(self.entry, IntCC::Equal, self.number, 0);
        let [then, otherwise] = sides.map(|side| Edge::new(side, &[], 0.5));
        self.graph.branch(self.entry, test, then, otherwise);
        for side in sides {
            self.graph[side].end = End::Return(None);
        }
        sides
    }

    /// Ends the entry with a loop of one block that never ends.
    fn spin(&mut self) -> Blk {
        let header = self.graph.new_block(1.0);
        self.graph.jump(self.entry, header, &[]);
        self.graph.jump(header, header, &[]);
        header
    }
}

fn verify(build: impl FnOnce(&mut Sample)) -> Result<(), String> {
    let owner = OwnedVm::new(
        Config::default(),
        None,
        Box::new(dex_interp::ProfilingInterpreter),
    )
    .unwrap();
    // SAFETY: the owner is dropped last, and nothing of the VM is returned.
    let vm = unsafe { owner.get() };
    let mut graph = Graph::new(vm.heap.memory, false);
    let entry = graph.entry;
    let array = graph.push(entry, Op::Argument(0), Ty::Ref, &[]);
    let number = graph.push(entry, Op::Argument(1), Ty::Int, &[]);
    graph[entry].end = End::Return(None);
    let mut sample = Sample {
        vm,
        graph,
        entry,
        array,
        number,
    };
    let method = sample.method();
    vm.attach()
        .unwrap()
        .enter(|thread| assert!(verify::body(thread, method).is_ok()));
    build(&mut sample);
    GraphVerifier::default().run(&sample.graph)
}

#[track_caller]
fn rejects(flaw: &str, build: impl FnOnce(&mut Sample)) {
    let found = verify(build).unwrap_err();
    assert!(found.contains(flaw), "{found}");
}

#[test]
fn an_exception_that_was_not_built_may_not_be_used() {
    rejects("was not built", |sample| {
        let stand_in = sample.graph.push(sample.entry, Op::Unbuilt, Ty::Ref, &[]);
        sample
            .graph
            .push(sample.entry, Op::KeepAlive, Ty::Void, &[stand_in]);
    });
}

#[test]
fn a_sound_graph_passes() {
    let outcome = verify(|sample| {
        let header = sample.spin();
        sample.poll(header);
        sample.proved_load(header, sample.array);
    });
    assert_eq!(outcome, Ok(()));
}

#[test]
fn a_value_must_dominate_its_uses() {
    rejects("is not available", |sample| {
        let [then, otherwise] = sample.fork();
        let sum = sample
            .graph
            .binary_const(then, BinOp::Add, sample.number, 1);
        sample.graph[otherwise].end = End::Return(Some(sum));
    });
}

#[test]
fn arguments_must_have_their_types() {
    rejects("cannot make Int from [Int, Ref]", |sample| {
        let args = [sample.number, sample.array];
        sample
            .graph
            .push(sample.entry, Op::Binary(BinOp::Add), Ty::Int, &args);
    });
    rejects("passes the wrong arguments", |sample| {
        let [then, _] = sample.fork();
        sample.graph.add_param(then, Ty::Int);
    });
}

#[test]
fn an_access_needs_a_proof_of_its_own_kind() {
    rejects("has no proof of its bounds check", |sample| {
        sample.load(sample.entry, sample.array);
    });
    rejects("has no proof of its divisor check", |sample| {
        let proof = sample.graph.vouch(sample.entry, Check::Null);
        sample
            .graph
            .divide(sample.entry, BinOp::Div, [sample.number; 2], proof);
    });
}

#[test]
fn an_access_cannot_move_above_its_proof() {
    rejects("(proved bounds) where that is not available", |sample| {
        let load = sample.load(sample.entry, sample.array);
        let [then, _] = sample.fork();
        sample.graph[load].proof = Some(sample.graph.vouch(then, Check::Bounds));
    });
}

#[test]
fn an_access_cannot_skip_the_view_of_a_cast() {
    rejects("an object of the wrong class", |sample| {
        sample.graph[sample.array].ref_type = RefType::exactly(sample.vm.known().string);
        sample.proved_load(sample.entry, sample.array);
    });
}

#[test]
fn an_address_does_not_outlive_a_safepoint() {
    rejects("a collection may have outdated", |sample| {
        let args = [sample.array, sample.graph.integer(Ty::Long, 0)];
        let address = sample
            .graph
            .push(sample.entry, Op::Address, Ty::Long, &args);
        let header = sample.spin();
        sample.poll(header);
        sample.proved_load(header, address);
    });
}

#[test]
fn a_cycle_needs_a_poll_or_a_proof() {
    rejects("has no poll", |sample| {
        sample.spin();
    });
    rejects("has no proof of its trips check", |sample| {
        let header = sample.spin();
        sample.graph.push(header, Op::Bounded, Ty::Void, &[]);
    });
}

#[test]
fn a_state_must_match_its_frames() {
    rejects("has no state", |sample| {
        sample.graph.push(sample.entry, Op::Poll, Ty::Void, &[]);
    });
    rejects("the wrong number of values", |sample| {
        let mut state = sample.state(OnThrow::Deoptimise);
        state.values.push(sample.number);
        sample
            .graph
            .push_with(sample.entry, Op::Poll, Ty::Void, &[], state);
    });
    rejects("for a register of Ref", |sample| {
        let mut state = sample.state(OnThrow::Deoptimise);
        let frame = FrameShape {
            registers: vec![dex_format::ir::Reg(0)],
            ..state.frames[0].clone()
        };
        state.frames = Rc::new([frame]);
        state.values.push(sample.number);
        sample
            .graph
            .push_with(sample.entry, Op::Poll, Ty::Void, &[], state);
    });
}

#[test]
fn a_list_of_rows_does_not_outlive_a_safepoint() {
    rejects("uses a list of rows that a collection", |sample| {
        let entry = sample.entry;
        let gather = Op::Routine(Routine::Rows(RowTask::Gather));
        let list = sample.graph.push(entry, gather, Ty::Long, &[sample.array]);
        sample.poll(entry);
        let call = Op::Routine(Routine::Kernel(0));
        sample.graph.push(entry, call, Ty::Int, &[list]);
    });
}
