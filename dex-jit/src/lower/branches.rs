//! Conditions, type tests, and the ends of blocks.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, TrapCode, Value};
use dex_format::ir::BinOp;
use dex_runtime::ClassRef;
use dex_runtime::compiled::Outcome;
use dex_runtime::layout::block;

use super::Lowerer;
use crate::ssa::{Blk, Edge, End, Op, Val};
use crate::{checked, routines};

/// A block to go to, with its arguments.
pub type Way<'a> = (Block, &'a [BlockArg]);

impl Lowerer<'_, '_> {
    /// A condition as 0 or 1.
    pub(super) fn condition(&mut self, node: Val) -> Value {
        match self.graph[node].op {
            Op::Test(_) | Op::FloatTest(_) => self.arithmetic(node),
            Op::IsSubtype(class) if class.is_in_display() => {
                let id = self.arg(node, 0);
                self.lists_supertype(id, class)
            }
            Op::IsObject => {
                let args = [self.thread(), self.arg(node, 0)];
                let answer = self.call_directly(checked::is_object as *const (), &args);
                self.b.ins().ireduce(I8, answer)
            }
            Op::IsArray(element) => {
                let element = self.pointer(self.target.vm.arena.keep(element));
                let args = [self.thread(), self.arg(node, 0), element];
                let answer = self.call_directly(checked::is_array as *const (), &args);
                self.b.ins().ireduce(I8, answer)
            }
            _ => {
                let done = self.new_block(false);
                let result = self.b.append_block_param(done, I8);
                let [yes, no] = [1, 0].map(|truth| [self.b.ins().iconst(I8, truth).into()]);
                self.branch(node, (done, &yes), (done, &no), true);
                self.enter(done);
                result
            }
        }
    }

    fn brif(&mut self, condition: Value, yes: Way, no: Way) {
        self.b.ins().brif(condition, yes.0, yes.1, no.0, no.1);
    }

    /// Leaves for `way` if the condition holds, and otherwise goes on in a new block.
    pub(super) fn leave_if(&mut self, condition: Value, way: Way, rest_is_cold: bool) {
        let rest = self.new_block(rest_is_cold);
        self.brif(condition, way, (rest, &[]));
        self.enter(rest);
    }

    /// Ends the current block with a branch. Cranelift lays out the second way first, so that is
    /// made the likelier.
    pub(super) fn branch(&mut self, node: Val, yes: Way, no: Way, expects_yes: bool) {
        let args = &self.graph[node].args;
        match self.graph[node].op {
            Op::Const(truth) => {
                let way = if truth != 0 { yes } else { no };
                self.b.ins().jump(way.0, way.1);
            }
            Op::Not => self.branch(args[0], no, yes, !expects_yes),
            Op::Binary(op) => {
                let second = self.new_block(false);
                let (if_yes, if_no) = if op == BinOp::Or {
                    (yes, (second, &[][..]))
                } else {
                    ((second, &[][..]), no)
                };
                self.branch(args[0], if_yes, if_no, expects_yes);
                self.enter(second);
                self.branch(args[1], yes, no, expects_yes);
            }
            Op::Test(cond) if expects_yes => {
                let (a, b) = (self.arg(node, 0), self.arg(node, 1));
                let fails = self.b.ins().icmp(cond.complement(), a, b);
                self.brif(fails, no, yes);
            }
            Op::FloatTest(cond) if expects_yes => {
                let (a, b) = (self.arg(node, 0), self.arg(node, 1));
                let fails = self.b.ins().fcmp(cond.complement(), a, b);
                self.brif(fails, no, yes);
            }
            Op::Threw => {
                let status = self.b.use_var(self.statuses[&args[0]]);
                self.brif(status, yes, no);
            }
            Op::IsSubtype(class) if !class.is_in_display() => {
                self.branch_on_subtype(node, class, yes, no)
            }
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
        self.b
            .ins()
            .icmp_imm_u(IntCC::Equal, listed, i64::from(class.id.0))
    }

    fn branch_on_subtype(&mut self, node: Val, class: ClassRef, yes: Way, no: Way) {
        let id = self.arg(node, 0);
        let is_listed = self.lists_supertype(id, class);
        self.leave_if(is_listed, yes, false);
        let filter = self.load(I64, id, block::FILTER);
        let bit = self.b.ins().band_imm_s(filter, class.filter_bit() as i64);
        let is_excluded = self.b.ins().icmp_imm_u(IntCC::Equal, bit, 0);
        self.leave_if(is_excluded, no, true);
        let other = self.long(class.id.0.into());
        self.search_supertypes(id, other, yes, no);
    }

    fn branch_on_store(&mut self, node: Val, yes: Way, no: Way) {
        let (array, value) = (self.arg(node, 0), self.arg(node, 1));
        let component = self.load_reference(array, block::COMPONENT);
        let offset = self.load_reference(component, block::CHECK_OFFSET);
        let place = self.b.ins().iadd(value, offset);
        let listed = self.load_reference(place, 0);
        let is_listed = self.b.ins().icmp(IntCC::Equal, listed, component);
        self.leave_if(is_listed, yes, false);
        let is_null = self.b.ins().icmp_imm_u(IntCC::Equal, value, 0);
        self.leave_if(is_null, yes, true);
        self.search_supertypes(value, component, yes, no);
    }

    fn search_supertypes(&mut self, id: Value, other: Value, yes: Way, no: Way) {
        let thread = self.thread();
        let found = self.call_directly(routines::is_subtype as *const (), &[thread, id, other]);
        self.brif(found, yes, no);
    }

    pub(super) fn edge_args(&mut self, edge: &Edge) -> Vec<BlockArg> {
        edge.args
            .iter()
            .map(|&arg| self.value(arg).into())
            .collect()
    }

    pub(super) fn finish_with(&mut self, result: Value, status: u64) {
        let status = self.long(status as i64);
        self.b.ins().return_(&[result, status]);
    }

    pub(super) fn end(&mut self, id: Blk) {
        let (block, edges) = (&self.graph[id], &self.graph[id].edges);
        match &block.end {
            End::Unreachable => drop(self.b.ins().trap(TrapCode::unwrap_user(1))),
            End::Jump => {
                let (to, args) = (self.clif_block(edges[0].to), self.edge_args(&edges[0]));
                self.b.ins().jump(to, &args);
            }
            &End::Branch(condition) => {
                let (yes, no) = (self.edge_args(&edges[0]), self.edge_args(&edges[1]));
                // A back edge is a jump however the blocks are laid out, so its exit is what should
                // follow.
                let goes_back = [0, 1].map(|index| self.flow.retreats(id, edges[index].to));
                let expects_yes =
                    goes_back[1] || (!goes_back[0] && edges[0].chance >= edges[1].chance);
                self.branch(
                    condition,
                    (self.clif_block(edges[0].to), &yes),
                    (self.clif_block(edges[1].to), &no),
                    expects_yes,
                );
            }
            End::Switch(key, cases) => self.switch(*key, cases, edges),
            End::Return(result) => {
                let result = result
                    .map(|result| self.word(result))
                    .unwrap_or_else(|| self.long(0));
                self.finish_with(result, Outcome::RETURNED);
            }
            End::Unwind => {
                let unwind = self.unwind_block();
                self.b.ins().jump(unwind, &[]);
            }
        }
    }
}
