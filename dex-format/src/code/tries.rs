//! Try blocks and their handler lists.

use std::sync::Arc;

use super::CodeItem;
use super::decode::pc_at;
use crate::Result;
use crate::bail;
use crate::cursor::{u16_in, u32_in};
use crate::ir::{Handler, Pc, Try};
use crate::unit::TypeIdx;

struct HandlerList {
    /// The byte offset by which try blocks name this list.
    offset: usize,
    handlers: Arc<[Handler]>,
}

/// The try blocks of a method whose instructions start at `offsets`.
pub(super) fn decode(item: &CodeItem, offsets: &[u32]) -> Result<Vec<Try>> {
    if item.tries.is_empty() {
        return Ok(Vec::new());
    }
    // The `Unreachable` that may close the code is no place for a try block or a handler.
    let encoded = offsets.partition_point(|&offset| (offset as usize) < item.units.len());
    let offsets = &offsets[..encoded];
    let lists = handler_lists(item, offsets)?;
    let mut tries = Vec::with_capacity(item.tries.len());
    let mut previous_end = 0;
    for record in item.tries {
        let start = u64::from(u32_in(record, 0));
        let end = start + u64::from(u16_in(record, 4));
        if start == end || end > item.units.len() as u64 {
            bail!("the try block {start:#x}..{end:#x} is empty or runs past the end of the code");
        }
        if start < previous_end {
            bail!("the try block at {start:#x} is out of order, or overlaps the one before it");
        }
        previous_end = end;
        let Some(first) = pc_at(offsets, start as i64) else {
            bail!("the try block at {start:#x} starts inside an instruction");
        };
        let list_offset = usize::from(u16_in(record, 6));
        let Ok(list) = lists.binary_search_by_key(&list_offset, |list| list.offset) else {
            bail!("the try block at {start:#x} names no handler list");
        };
        let end = Pc(offsets.partition_point(|&offset| u64::from(offset) < end) as u32);
        tries.push(Try {
            start: first,
            end,
            handlers: lists[list].handlers.clone(),
        });
    }
    Ok(tries)
}

/// Every handler list, in order of offset.
fn handler_lists(item: &CodeItem, offsets: &[u32]) -> Result<Vec<HandlerList>> {
    let mut cursor = item.handlers;
    let mut lists = Vec::new();
    let mut handlers = Vec::new();
    for _ in 0..cursor.count()? {
        let offset = cursor.position - item.handlers.position;
        if offset > usize::from(u16::MAX) {
            break; // No try block can name this one, or any after it.
        }
        let size = cursor.sleb()?;
        let typed = size.unsigned_abs();
        if typed > 1 << 16 {
            bail!("a try block has {typed} handlers, more than there can be types");
        }
        let has_catch_all = size <= 0;
        for nth in 0..typed + u32::from(has_catch_all) {
            let ty = if nth < typed {
                Some(TypeIdx(cursor.uleb()?))
            } else {
                None
            };
            let address = cursor.uleb()?;
            let Some(target) = pc_at(offsets, address.into()) else {
                bail!("the handler at {address:#x} is not the start of an instruction");
            };
            handlers.push(Handler { ty, target });
        }
        lists.push(HandlerList {
            offset,
            handlers: Arc::from(&handlers[..]),
        });
        handlers.clear();
    }
    Ok(lists)
}
