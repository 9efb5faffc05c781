//! Conditions, type tests, and the ends of blocks.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, TrapCode, Value};
use dex_format::ir::BinOp;
use dex_runtime::ClassRef;
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::heap::layout::block;

use super::Lowerer;
use crate::callbacks::{checked, direct};
use crate::ssa::{Blk, Edge, End, Op, Val};

/// A block to go to, with its arguments.
#[derive(Clone, Copy)]
pub struct Way<'a> {
    block: Block,
    args: &'a [BlockArg],
}

impl<'a> Way<'a> {
    pub fn to(block: Block) -> Way<'a> {
        Way { block, args: &[] }
    }

    pub fn with(block: Block, args: &'a [BlockArg]) -> Way<'a> {
        Way { block, args }
    }
}

impl Lowerer<'_, '_> {
    /// A condition as 0 or 1.
    pub(super) fn condition(&mut self, node: Val) -> Value {
        match self.graph[node].op {
            Op::Test(_) | Op::FloatTest(_) | Op::Lanes(_) => self.arithmetic(node),
            Op::IsSubtype(class) if class.is_in_display() => {
                let id = self.arg(node, 0);
                self.lists_supertype(id, class)
            }
            Op::IsObject => {
                let args = [self.thread(), self.arg(node, 0)];
                let answer = self.call_directly(checked::is_object as *const (), &args);
                self.ins().ireduce(I8, answer)
            }
            Op::IsArray(element) => {
                let element = self.pointer(self.environment.vm.arena.keep(element));
                let args = [self.thread(), self.arg(node, 0), element];
                let answer = self.call_directly(checked::is_array as *const (), &args);
                self.ins().ireduce(I8, answer)
            }
            _ => {
                let done = self.new_block();
                let result = self.builder.append_block_param(done, I8);
                let [yes, no] = [1, 0].map(|truth| [self.ins().iconst(I8, truth).into()]);
                self.branch(node, Way::with(done, &yes), Way::with(done, &no), true);
                self.enter(done);
                result
            }
        }
    }

    fn brif(&mut self, condition: Value, yes: Way, no: Way) {
        self.ins()
            .brif(condition, yes.block, yes.args, no.block, no.args);
    }

    /// Leaves for `way` if the condition holds, and otherwise goes on in a new block.
    pub(super) fn leave_if(&mut self, condition: Value, way: Way) {
        let rest = self.new_block();
        self.leave_or_enter(condition, way, rest);
    }

    /// The same, where what follows is rarely reached.
    pub(super) fn leave_if_cold(&mut self, condition: Value, way: Way) {
        let rest = self.new_cold_block();
        self.leave_or_enter(condition, way, rest);
    }

    fn leave_or_enter(&mut self, condition: Value, way: Way, rest: Block) {
        self.brif(condition, way, Way::to(rest));
        self.enter(rest);
    }

    /// Ends the current block with a branch. Cranelift lays out the second way first, so that is
    /// made the likelier.
    pub(super) fn branch(&mut self, node: Val, yes: Way, no: Way, expects_yes: bool) {
        let args = &self.graph[node].args;
        match self.graph[node].op {
            Op::Const(truth) => {
                let way = if truth != 0 { yes } else { no };
                self.ins().jump(way.block, way.args);
            }
            Op::Not => self.branch(args[0], no, yes, !expects_yes),
            Op::Binary(op) => {
                let undecided = self.new_block();
                match op {
                    BinOp::Or => self.branch(args[0], yes, Way::to(undecided), expects_yes),
                    _ => self.branch(args[0], Way::to(undecided), no, expects_yes),
                }
                self.enter(undecided);
                self.branch(args[1], yes, no, expects_yes);
            }
            Op::Test(cond) if expects_yes => {
                let [a, b] = [self.arg(node, 0), self.arg(node, 1)];
                let fails = self.ins().icmp(cond.complement(), a, b);
                self.brif(fails, no, yes);
            }
            Op::FloatTest(cond) if expects_yes => {
                let [a, b] = [self.arg(node, 0), self.arg(node, 1)];
                let fails = self.ins().fcmp(cond.complement(), a, b);
                self.brif(fails, no, yes);
            }
            Op::Threw => {
                let status = self.builder.use_var(self.statuses[&args[0]]);
                self.brif(status, yes, no);
            }
            Op::IsSubtype(class) if !class.is_in_display() => {
                self.branch_on_subtype(node, class, yes, no)
            }
            Op::Extends => self.branch_on_extends(node, yes, no),
            Op::CanStore => self.branch_on_store(node, yes, no),
            _ => {
                let condition = self.condition(node);
                self.brif(condition, yes, no);
            }
        }
    }

    /// Whether the block of the class with this id has `class` where a subtype's would.
    fn lists_supertype(&mut self, id: Value, class: ClassRef) -> Value {
        let listed = self.load(I32, id, class.check_offset());
        self.ins()
            .icmp_imm_u(IntCC::Equal, listed, i64::from(class.id.0))
    }

    /// For a class that has no fixed place among its subtypes' superclasses. The search is needed
    /// only if the subtype neither lists it nor rules it out by its filter.
    fn branch_on_subtype(&mut self, node: Val, class: ClassRef, yes: Way, no: Way) {
        let id = self.arg(node, 0);
        let is_listed = self.lists_supertype(id, class);
        self.leave_if(is_listed, yes);
        let filter = self.load(I64, id, block::FILTER);
        let bit = self.ins().band_imm_s(filter, class.filter_bit() as i64);
        let is_excluded = self.ins().icmp_imm_u(IntCC::Equal, bit, 0);
        self.leave_if_cold(is_excluded, no);
        let other = self.long(class.id.0.into());
        self.search_supertypes(id, other, yes, no);
    }

    /// The same test, against a component that is known only at run time.
    fn branch_on_store(&mut self, node: Val, yes: Way, no: Way) {
        let array = self.arg(node, 0);
        let value = self.arg(node, 1);
        let component = self.load_reference(array, block::COMPONENT);
        let offset = self.load_reference(component, block::CHECK_OFFSET);
        let place = self.ins().iadd(value, offset);
        let listed = self.load_reference(place, 0);
        let is_listed = self.ins().icmp(IntCC::Equal, listed, component);
        self.leave_if(is_listed, yes);
        let is_null = self.ins().icmp_imm_u(IntCC::Equal, value, 0);
        self.leave_if_cold(is_null, yes);
        self.search_supertypes(value, component, yes, no);
    }

    pub(super) fn search_supertypes(&mut self, id: Value, other: Value, yes: Way, no: Way) {
        let thread = self.thread();
        let found = self.call_directly(direct::is_subtype as *const (), &[thread, id, other]);
        self.brif(found, yes, no);
    }

    pub(super) fn edge_args(&mut self, edge: &Edge) -> Vec<BlockArg> {
        let args = edge.args.iter();
        args.map(|&arg| self.value(arg).into()).collect()
    }

    pub(super) fn jump(&mut self, edge: &Edge) {
        let to = self.clif_block(edge.to);
        let args = self.edge_args(edge);
        self.ins().jump(to, &args);
    }

    pub(super) fn finish_with(&mut self, result: Value, status: u64) {
        let status = self.long(status as i64);
        self.ins().return_(&[result, status]);
    }

    pub(super) fn end(&mut self, id: Blk) {
        let block = &self.graph[id];
        match block.end {
            End::Unreachable => {
                self.ins().trap(TrapCode::unwrap_user(1));
            }
            End::Jump => self.jump(&block.edges[0]),
            End::Branch(condition) => {
                self.end_with_branch(condition, &block.edges[0], &block.edges[1])
            }
            End::Switch(key, ref cases) => self.switch(key, cases, &block.edges),
            End::Return(result) => {
                let result = match result {
                    Some(result) => self.word(result),
                    None => self.long(0),
                };
                self.finish_with(result, Outcome::RETURNED);
            }
            End::Unwind => {
                let unwind = self.unwind_block();
                self.ins().jump(unwind, &[]);
            }
        }
    }

    fn end_with_branch(&mut self, condition: Val, then: &Edge, otherwise: &Edge) {
        let then_args = self.edge_args(then);
        let otherwise_args = self.edge_args(otherwise);
        let yes = Way::with(self.clif_block(then.to), &then_args);
        let no = Way::with(self.clif_block(otherwise.to), &otherwise_args);
        // A back edge is a jump however the blocks are laid out, so the other way should follow.
        let goes_back = |edge: &Edge| self.flow.retreats(self.block, edge.to);
        let is_likelier = then.chance >= otherwise.chance;
        let expects_yes = goes_back(otherwise) || (!goes_back(then) && is_likelier);
        self.branch(condition, yes, no, expects_yes);
    }
}
