//! Going through a range of a byte array of any length, with a safepoint every so often.

use super::{Args, byte_range};
use crate::heap::Elements;
use crate::{JResult, Thread};

/// The slowest cipher takes a few milliseconds over this many bytes.
pub(super) const PIECE: usize = 64 << 10;

/// Shows `step` the range that the array at `index` and the next two arguments select. Every piece
/// but the last is a multiple of `unit` bytes.
///
/// `step` must only compute: it may neither allocate an object, block nor run Java code.
pub(super) fn read(
    t: &Thread,
    args: Args,
    index: usize,
    unit: usize,
    mut step: impl FnMut(&[u8]),
) -> JResult<()> {
    visit(t, args, index, unit, |piece| {
        // SAFETY: the steps in this folder only compute, so the array stays where it is.
        step(unsafe { piece.as_slice() });
    })
}

/// The same, for a step that changes the bytes.
pub(super) fn change(
    t: &Thread,
    args: Args,
    index: usize,
    unit: usize,
    mut step: impl FnMut(&mut [u8]),
) -> JResult<()> {
    visit(t, args, index, unit, |piece| {
        // SAFETY: as above, and the steps work on copies of any other array that they need.
        step(unsafe { piece.as_mut_slice() });
    })
}

fn visit(
    t: &Thread,
    args: Args,
    index: usize,
    unit: usize,
    mut step: impl FnMut(Elements<u8>),
) -> JResult<()> {
    let mut range = byte_range(t, args, index)?;
    let mut start = 0;
    while range.len() - start > PIECE {
        let length = PIECE - PIECE % unit;
        step(range.up_to(start, length));
        start += length;
        t.poll()?;
        range = byte_range(t, args, index)?;
    }
    step(range.up_to(start, PIECE));
    Ok(())
}
