//! The exception table, whose ranges nest and overlap, as disjoint try blocks.

use std::sync::Arc;

use dex_format::ir::{Handler, Pc, Try};
use dex_format::unit::TypeIdx;

use super::Translator;
use crate::pool::Pool;
use crate::reader::Reader;
use crate::{Error, Result};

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
    pub fn read(entry: &mut Reader, pool: &Pool) -> Result<Catch> {
        let (start, end, handler, class) = (entry.u16()?, entry.u16()?, entry.u16()?, entry.u16()?);
        let ty = (class != 0).then(|| pool.type_index(class)).transpose()?;
        Ok(Catch {
            start: start.into(),
            end: end.into(),
            handler: handler.into(),
            ty,
        })
    }
}

impl Translator<'_> {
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
        let region = |offset: &u32| bounds.partition_point(|bound| bound <= offset);
        let mut start = body;
        let runs = self.offsets[body.index()..end.index()].chunk_by(|a, b| region(a) == region(b));
        for (count, run) in runs.enumerate() {
            if count * catches.len() > MAX_WORK {
                return Err(Error::new("the exception table is too complex"));
            }
            let run_end = Pc(start.0 + run.len() as u32);
            let handlers = self.handlers(catches, run[0], end)?;
            match tries.last_mut() {
                Some(last) if last.end == start && *last.handlers == *handlers => {
                    last.end = run_end
                }
                _ if handlers.is_empty() => {}
                _ => tries.push(Try {
                    start,
                    end: run_end,
                    handlers: Arc::from(handlers),
                }),
            }
            start = run_end;
        }
        Ok(tries)
    }

    fn handlers(&self, catches: &[Catch], offset: u32, unlock: Pc) -> Result<Vec<Handler>> {
        let mut handlers = Vec::new();
        for catch in catches
            .iter()
            .filter(|catch| (catch.start..catch.end).contains(&offset))
        {
            let start = self.blocks[self.block_at(catch.handler)?].start;
            handlers.extend(start.map(|start| Handler {
                ty: catch.ty,
                target: Pc(start.0 - 1),
            }));
            if catch.ty.is_none() {
                return Ok(handlers);
            }
        }
        handlers.extend(self.frame.lock.map(|_| Handler {
            ty: None,
            target: unlock,
        }));
        Ok(handlers)
    }
}
