//! Stack bytecode to the register IR.
//!
//! Each local and each stack slot has a register, its *home*. Loads and constants emit nothing: the
//! stack remembers where the value is, and the instruction that uses it reads it from there. A
//! result that is about to be stored is written straight to the local. At a branch every value goes
//! home, so all paths into a block agree.
//!
//! ```text
//! iload_1; iconst_1; iadd; istore_2      add-int/lit v2, v1, 1
//! ```

mod arithmetic;
mod calls;
mod constants;
mod control;
mod dispatch;
mod frame;
mod objects;
mod opcode;
mod scan;
mod stack;
mod tries;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use dex_format::bail;
use dex_format::ir::{Code, Insn, Pc, Reg, Width};
use dex_format::unit::flags;

use self::dispatch::AfterInsn;
use self::frame::RegisterLayout;
use self::scan::Scan;
use self::stack::StackValue;
use self::tries::Catch;
use crate::class_file::DeclaredMember;
use crate::pool::ConstantPool;
use crate::reader::ClassReader;
use crate::{ClassFile, Error, Result, descriptors};

/// Code that starts at a branch target or a handler.
#[derive(Default)]
struct BytecodeBlock {
    offset: usize,
    /// What the stack holds on entry; unknown until a path into the block has been translated.
    shape: Option<Vec<Width>>,
    /// Whether a branch, or the instruction before, leads here.
    is_target: bool,
    is_handler: bool,
    /// The first instruction. A handler's `MoveException` comes just before it.
    start: Option<Pc>,
}

struct MethodTranslator<'a> {
    file: &'a ClassFile,
    pool: &'a ConstantPool,
    bytecode: &'a [u8],
    /// The offset of the instruction being translated.
    offset: usize,
    /// Reads its operands.
    reader: ClassReader<'a>,
    frame: RegisterLayout,
    stack: Vec<StackValue>,
    /// Sorted by offset. Until the end, a branch's target is a position here.
    blocks: Vec<BytecodeBlock>,
    /// For each offset, whether a block starts there.
    starts_block: Vec<bool>,
    /// The positions in `blocks` of those that have been reached, and may not yet be translated.
    pending: BinaryHeap<Reverse<usize>>,
    has_catches: bool,
    /// Set when a result went early to the local that it reaches through the `checkcast` that
    /// follows.
    cast_in_place: bool,
    insns: Vec<Insn>,
    offsets: Vec<u32>,
}

/// Translates the body of a method.
pub fn method(file: &ClassFile, method: &DeclaredMember) -> Result<Code> {
    let Some(mut code) = file.pool.attribute(method.attributes, "Code")? else {
        bail!("method has no code");
    };
    let max_stack = code.u16()?;
    let max_locals = code.u16()?;
    let length = code.u32()?;
    if !(1..=0xffff).contains(&length) {
        bail!("code is {length} bytes long");
    }
    let bytecode = code.bytes(length as usize)?;
    let catches = code.list(|entry| Catch::read(entry, &file.pool))?;
    let scan = Scan::of(bytecode, &catches)?;
    let is_static = method.flags & flags::STATIC != 0;
    let signature = descriptors::signature(method.descriptor)?;
    let ins = descriptors::argument_registers(signature, is_static)?;
    let is_synchronized = method.flags & flags::SYNCHRONIZED != 0;
    let frame = RegisterLayout::new(max_stack, max_locals, ins, is_synchronized, &scan)?;

    let mut translator = MethodTranslator {
        file,
        pool: &file.pool,
        bytecode,
        offset: 0,
        reader: ClassReader::new(bytecode, 0),
        stack: Vec::with_capacity(usize::from(max_stack).min(16)),
        frame,
        blocks: scan.blocks,
        starts_block: scan.starts_block,
        pending: BinaryHeap::new(),
        has_catches: !catches.is_empty(),
        cast_in_place: false,
        insns: Vec::with_capacity(bytecode.len() / 2 + 2),
        offsets: Vec::with_capacity(bytecode.len() / 2 + 2),
    };
    translator.lock(is_static)?;
    let body = translator.next_pc();
    if let Err(error) = translator.run() {
        bail!("at bytecode offset {}: {error}", translator.offset);
    }
    translator.finish(&catches, body)
}

impl MethodTranslator<'_> {
    fn emit(&mut self, insn: Insn) {
        self.insns.push(insn);
        self.offsets.push(self.offset as u32);
    }

    fn next_pc(&self) -> Pc {
        Pc(self.insns.len() as u32)
    }

    fn block_at(&self, offset: usize) -> Result<usize> {
        self.blocks
            .binary_search_by_key(&offset, |block| block.offset)
            .map_err(|_| Error::new(format!("no instruction starts at {offset}")))
    }

    fn lock(&mut self, is_static: bool) -> Result<()> {
        let Some(lock) = self.frame.lock else {
            return Ok(());
        };
        let fetch = if is_static {
            Insn::ConstClass {
                dst: lock,
                ty: self.pool.type_index(self.file.this)?,
            }
        } else {
            Insn::Move {
                width: Width::Object,
                dst: lock,
                src: Reg(self.frame.arguments),
            }
        };
        self.emit(fetch);
        self.emit(Insn::MonitorEnter { object: lock });
        Ok(())
    }

    /// Records an edge to `offset`, and returns the target for the branch. The stack must have been
    /// flushed.
    fn edge(&mut self, offset: usize) -> Result<Pc> {
        let index = self.block_at(offset)?;
        let widths = self.stack.iter().map(|value| value.width);
        match &self.blocks[index].shape {
            Some(shape) if shape.iter().copied().eq(widths.clone()) => {}
            Some(_) => bail!("paths reach offset {offset} with different stacks"),
            None => {
                self.blocks[index].shape = Some(widths.collect());
                self.pending.push(Reverse(index));
            }
        }
        Ok(Pc(index as u32))
    }

    /// Translates all that can be reached, lowest offset first.
    fn run(&mut self) -> Result<()> {
        for (index, block) in self.blocks.iter().enumerate() {
            if block.is_handler {
                self.pending.push(Reverse(index));
            }
        }
        self.run_straight()?;
        while let Some(Reverse(index)) = self.pending.pop() {
            if self.blocks[index].start.is_some() {
                continue;
            }
            self.offset = self.blocks[index].offset;
            self.reader.position = self.offset;
            self.stack.clear();
            if self.blocks[index].is_handler {
                self.take_exception(self.blocks[index].is_target)?;
            } else {
                for width in self.blocks[index].shape.clone().unwrap_or_default() {
                    self.push_home(width)?;
                }
            }
            self.blocks[index].start = Some(self.next_pc());
            if self.instruction()? == AfterInsn::FallsThrough {
                self.run_straight()?;
            }
        }
        Ok(())
    }

    /// Emits the `MoveException` of the handler that starts here.
    fn take_exception(&mut self, is_also_target: bool) -> Result<()> {
        // A result never goes straight to a local across the start of a block. The exception may,
        // if no other path leads here.
        self.starts_block[self.offset] = is_also_target;
        let dst = self.push_result(Width::Object)?;
        self.starts_block[self.offset] = true;
        self.emit(Insn::MoveException { dst });
        Ok(())
    }

    /// Translates instructions for as long as each falls into one that has not been translated.
    fn run_straight(&mut self) -> Result<()> {
        loop {
            let offset = self.reader.position;
            let Some(&starts_block) = self.starts_block.get(offset) else {
                bail!("control runs off the end of the code");
            };
            if starts_block {
                self.flush();
                let target = self.edge(offset)?;
                let start = self.next_pc();
                let block = &mut self.blocks[target.index()];
                if block.start.is_some() || block.is_handler {
                    self.emit(Insn::Goto { target });
                    return Ok(());
                }
                block.start = Some(start);
            }
            if self.instruction()? == AfterInsn::Leaves {
                return Ok(());
            }
        }
    }

    /// Turns each branch's target from a position in `blocks` into an instruction.
    fn resolve_branches(&mut self) {
        if self.blocks.is_empty() {
            return;
        }
        // Every block that a branch names has been translated.
        let resolve = |target: Pc| self.blocks[target.index()].start.unwrap_or(Pc(0));
        for insn in &mut self.insns {
            match insn {
                Insn::Goto { target } | Insn::If { target, .. } | Insn::IfZero { target, .. } => {
                    *target = resolve(*target);
                }
                Insn::Switch { cases, .. } => {
                    for (_, target) in Arc::make_mut(cases) {
                        *target = resolve(*target);
                    }
                }
                _ => {}
            }
        }
    }

    fn finish(mut self, catches: &[Catch], body: Pc) -> Result<Code> {
        self.resolve_branches();
        let end = self.next_pc();
        let tries = self.tries(catches, body, end)?;
        if let Some(lock) = self.frame.lock {
            let exception = self.frame.scratch;
            self.emit(Insn::MoveException { dst: exception });
            self.emit(Insn::MonitorExit { object: lock });
            self.emit(Insn::Throw { exception });
        }
        let RegisterLayout { ins, arguments, .. } = self.frame;
        Ok(Code {
            registers: arguments + ins,
            ins,
            insns: self.insns,
            offsets: self.offsets,
            tries,
        })
    }
}
