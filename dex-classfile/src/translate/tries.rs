//! The exception table, whose ranges nest and overlap, as disjoint try blocks.

use std::sync::Arc;

use dex_format::bail;
use dex_format::ir::{Handler, Pc, Try};
use dex_format::unit::TypeIdx;

use super::MethodTranslator;
use crate::Result;
use crate::pool::ConstantPool;
use crate::reader::ClassReader;

/// The most table entries times try blocks that one method may have.
const MAX_WORK: usize = 1 << 24;

/// One entry of the exception table, in bytecode offsets.
pub struct Catch {
    pub start: u32,
    pub end: u32,
    pub handler: usize,
    ty: Option<TypeIdx>,
}

impl Catch {
    pub fn read(entry: &mut ClassReader, pool: &ConstantPool) -> Result<Catch> {
        let start = entry.u16()?.into();
        let end = entry.u16()?.into();
        let handler = entry.u16()?.into();
        let ty = match entry.u16()? {
            0 => None,
            class => Some(pool.type_index(class)?),
        };
        Ok(Catch {
            start,
            end,
            handler,
            ty,
        })
    }
}

impl MethodTranslator<'_> {
    /// The try blocks over the instructions `body..end`. A synchronized method's unlocking handler
    /// is at `end`.
    pub(super) fn tries(&self, catches: &[Catch], body: Pc, end: Pc) -> Result<Vec<Try>> {
        let mut tries: Vec<Try> = Vec::new();
        if catches.is_empty() && self.frame.lock.is_none() {
            return Ok(tries);
        }
        let mut bounds: Vec<u32> = catches
            .iter()
            .flat_map(|catch| [catch.start, catch.end])
            .collect();
        bounds.sort_unstable();
        bounds.dedup();
        // The same entries cover all the offsets between two neighbouring bounds.
        let region = |offset: &u32| bounds.partition_point(|bound| bound <= offset);
        let mut start = body;
        let offsets = &self.offsets[body.index()..end.index()];
        let runs = offsets.chunk_by(|a, b| region(a) == region(b));
        for (count, run) in runs.enumerate() {
            if count * catches.len() > MAX_WORK {
                bail!("the exception table is too complex");
            }
            let run_end = Pc(start.0 + run.len() as u32);
            let handlers = self.handlers(catches, run[0], end)?;
            if let Some(last) = tries.last_mut()
                && last.end == start
                && *last.handlers == *handlers
            {
                last.end = run_end;
            } else if !handlers.is_empty() {
                tries.push(Try {
                    start,
                    end: run_end,
                    handlers: Arc::from(handlers),
                });
            }
            start = run_end;
        }
        Ok(tries)
    }

    /// The handlers that cover `offset`, up to the first that catches everything.
    fn handlers(&self, catches: &[Catch], offset: u32, unlock: Pc) -> Result<Vec<Handler>> {
        let mut handlers = Vec::new();
        for catch in catches {
            if !(catch.start..catch.end).contains(&offset) {
                continue;
            }
            let block = &self.blocks[self.block_at(catch.handler)?];
            if let Some(start) = block.start {
                let move_exception = Pc(start.0 - 1);
                handlers.push(Handler {
                    ty: catch.ty,
                    target: move_exception,
                });
            }
            if catch.ty.is_none() {
                return Ok(handlers);
            }
        }
        if self.frame.lock.is_some() {
            handlers.push(Handler {
                ty: None,
                target: unlock,
            });
        }
        Ok(handlers)
    }
}
