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

mod calls;
mod ops;
mod scan;
mod stack;
mod tries;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use dex_format::ir::{Code, Insn, Pc, Reg, Width};
use dex_format::unit::flags;

use self::scan::Scan;
use self::stack::Value;
use self::tries::Catch;
use crate::class_file::Member;
use crate::pool::Pool;
use crate::reader::Reader;
use crate::{ClassFile, Error, Result, descriptors};

/// Code that starts at a branch target or a handler.
#[derive(Default)]
struct Block {
    offset: usize,
    /// What the stack holds on entry; unknown until a path into the block has been translated.
    shape: Option<Vec<Width>>,
    /// Whether a branch, or the instruction before, leads here.
    is_target: bool,
    is_handler: bool,
    /// The first instruction. A handler's `MoveException` comes just before it.
    start: Option<Pc>,
}

/// Where things live. From the bottom: the stack, spare registers, locals that are not arguments,
/// the arguments.
struct Frame {
    max_stack: u16,
    max_locals: u16,
    ins: u16,
    /// The first register above the stack that an instruction may use for its own ends.
    scratch: Reg,
    /// What a synchronized method has locked.
    lock: Option<Reg>,
    /// The pair for a wide local that begins in the last argument's slot.
    straddle: Option<Reg>,
    locals: u16,
    arguments: u16,
}

struct Translator<'a> {
    file: &'a ClassFile,
    pool: &'a Pool,
    bytecode: &'a [u8],
    /// The offset of the instruction being translated.
    offset: usize,
    /// Reads its operands.
    reader: Reader<'a>,
    frame: Frame,
    stack: Vec<Value>,
    /// Sorted by offset. Until the end, a branch's target is a position here.
    blocks: Vec<Block>,
    starts_block: Vec<bool>,
    pending: BinaryHeap<Reverse<usize>>,
    has_catches: bool,
    /// Set when a result went early to the local that it reaches through the `checkcast` that
    /// follows.
    cast_in_place: bool,
    insns: Vec<Insn>,
    offsets: Vec<u32>,
}

/// Translates the body of a method.
pub fn method(file: &ClassFile, method: &Member) -> Result<Code> {
    let mut code = file
        .pool
        .attribute(method.attributes, "Code")?
        .ok_or_else(|| Error::new("method has no code"))?;
    let (max_stack, max_locals, length) = (code.u16()?, code.u16()?, code.u32()?);
    if !(1..=0xffff).contains(&length) {
        return Err(Error::new(format!("code is {length} bytes long")));
    }
    let bytecode = code.bytes(length as usize)?;
    let catches = code.list(|entry| Catch::read(entry, &file.pool))?;
    let scan = Scan::of(bytecode, &catches)?;
    let is_static = method.flags & flags::STATIC != 0;
    let ins =
        descriptors::argument_registers(descriptors::signature(method.descriptor)?, is_static)?;
    let is_synchronized = method.flags & flags::SYNCHRONIZED != 0;
    let frame = Frame::new(max_stack, max_locals, ins, is_synchronized, &scan)?;

    let mut translator = Translator {
        file,
        pool: &file.pool,
        bytecode,
        offset: 0,
        reader: Reader::new(bytecode, 0),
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
    translator.run().map_err(|error| {
        Error::new(format!("at bytecode offset {}: {error}", translator.offset))
    })?;
    translator.finish(&catches, body)
}

impl Frame {
    fn new(
        max_stack: u16,
        max_locals: u16,
        ins: u16,
        is_synchronized: bool,
        scan: &Scan,
    ) -> Result<Frame> {
        let others = max_locals
            .checked_sub(ins)
            .ok_or_else(|| Error::new("the arguments do not fit in the locals"))?;
        if u32::from(max_stack) + u32::from(max_locals) > 0xfff0 {
            return Err(Error::new("the frame needs more than 65,520 registers"));
        }
        let mut next = max_stack;
        let mut reserve = |count| {
            next += count;
            Reg(next - count)
        };
        let scratch = reserve(if scan.needs_scratch || is_synchronized {
            2
        } else {
            0
        });
        let lock = is_synchronized.then(|| reserve(1));
        let straddle = scan
            .wide_stores
            .contains(&ins.wrapping_sub(1))
            .then(|| reserve(2));
        Ok(Frame {
            max_stack,
            max_locals,
            ins,
            scratch,
            lock,
            straddle,
            locals: next,
            arguments: next + others,
        })
    }

    fn local(&self, slot: u16, width: Width) -> Result<Reg> {
        let invalid = || Error::new(format!("local {slot} is out of range"));
        if u32::from(slot) + u32::from(descriptors::size(width)) > u32::from(self.max_locals) {
            Err(invalid())
        } else if slot >= self.ins {
            Ok(Reg(self.locals + (slot - self.ins)))
        } else if width == Width::Wide && slot + 1 == self.ins {
            self.straddle.ok_or_else(invalid)
        } else {
            Ok(Reg(self.arguments + slot))
        }
    }
}

impl Translator<'_> {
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
        self.emit(if is_static {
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
        });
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
            Some(_) => {
                return Err(Error::new(format!(
                    "paths reach offset {offset} with different stacks"
                )));
            }
            None => {
                self.blocks[index].shape = Some(widths.collect());
                self.pending.push(Reverse(index));
            }
        }
        Ok(Pc(index as u32))
    }

    /// Translates all that can be reached, lowest offset first.
    fn run(&mut self) -> Result<()> {
        let handlers = self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| block.is_handler);
        self.pending
            .extend(handlers.map(|(index, _)| Reverse(index)));
        self.run_straight()?;
        while let Some(Reverse(index)) = self.pending.pop() {
            if self.blocks[index].start.is_some() {
                continue;
            }
            self.offset = self.blocks[index].offset;
            self.reader.position = self.offset;
            self.stack.clear();
            if self.blocks[index].is_handler {
                let is_shared = self.blocks[index].is_target;
                self.starts_block[self.offset] = is_shared;
                let dst = self.push_result(Width::Object)?;
                self.starts_block[self.offset] = true;
                self.emit(Insn::MoveException { dst });
            } else {
                for width in self.blocks[index].shape.clone().unwrap_or_default() {
                    self.push_home(width)?;
                }
            }
            self.blocks[index].start = Some(self.next_pc());
            if self.instruction()? {
                self.run_straight()?;
            }
        }
        Ok(())
    }

    /// Translates instructions for as long as each falls into one that has not been translated.
    fn run_straight(&mut self) -> Result<()> {
        loop {
            let offset = self.reader.position;
            if *self
                .starts_block
                .get(offset)
                .ok_or_else(|| Error::new("control runs off the end of the code"))?
            {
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
            if !self.instruction()? {
                return Ok(());
            }
        }
    }

    fn finish(mut self, catches: &[Catch], body: Pc) -> Result<Code> {
        if !self.blocks.is_empty() {
            // Every block that a branch names has been translated.
            let resolve = |target: Pc| self.blocks[target.index()].start.unwrap_or(Pc(0));
            for insn in &mut self.insns {
                match insn {
                    Insn::Goto { target }
                    | Insn::If { target, .. }
                    | Insn::IfZero { target, .. } => {
                        *target = resolve(*target);
                    }
                    Insn::Switch { cases, .. } => {
                        Arc::make_mut(cases)
                            .iter_mut()
                            .for_each(|(_, target)| *target = resolve(*target));
                    }
                    _ => {}
                }
            }
        }
        let end = self.next_pc();
        let tries = self.tries(catches, body, end)?;
        if let Some(lock) = self.frame.lock {
            let exception = self.frame.scratch;
            self.emit(Insn::MoveException { dst: exception });
            self.emit(Insn::MonitorExit { object: lock });
            self.emit(Insn::Throw { exception });
        }
        let Frame { ins, arguments, .. } = self.frame;
        Ok(Code {
            registers: arguments + ins,
            ins,
            insns: self.insns,
            offsets: self.offsets,
            tries,
        })
    }
}
