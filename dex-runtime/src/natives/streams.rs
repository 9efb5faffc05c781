//! The natives behind `System.in`, `System.out` and `System.err`.

use smallvec::SmallVec;

use super::bulk::utf8;
use super::{Args, Methods, NativeTable};
use crate::execution::throw;
use crate::heap::Elements;
use crate::host::stdio::{self, Channel};
use crate::object::strings;
use crate::{JResult, Thread, Value};

/// The most bytes that one read takes.
const READ_LIMIT: usize = 64 << 10;

pub(super) const NATIVES: NativeTable = &[("java/io/StandardStreams", STREAMS)];

const STREAMS: Methods = &[
    ("writeText", write_text),
    ("writeByte", |t, args| {
        let byte = args.int(1) as u8;
        stdio::write(t, channel(args), &[byte]).map(Value::from)
    }),
    ("writeBytes", |t, args| {
        let bytes = array_part(t, args, 1, args.int(2), args.int(3))?;
        stdio::write_elements(t, channel(args), bytes).map(Value::from)
    }),
    ("flushOutput", |t, _| stdio::flush(t).map(Value::from)),
    ("readBytes", read_bytes),
    ("readyBytes", |t, _| Ok(stdio::input_ready(t).into())),
];

fn channel(args: Args) -> Channel {
    if args.int(0) == Channel::Error as i32 {
        Channel::Error
    } else {
        Channel::Output
    }
}

fn write_text(t: &Thread, args: Args) -> JResult<Value> {
    let mut bytes = strings::units(t, args.non_null(t, 1)?).read(encode);
    if args.boolean(2) {
        bytes.push(b'\n');
    }
    stdio::write(t, channel(args), &bytes).map(Value::from)
}

fn read_bytes(t: &Thread, args: Args) -> JResult<Value> {
    let room = array_part(t, args, 0, args.int(1), args.int(2))?.len();
    if room == 0 {
        return Ok(0.into());
    }
    let mut bytes = vec![0; room.min(READ_LIMIT)];
    let count = stdio::read(t, &mut bytes)?;
    // The array may have moved during the read.
    array_part(t, args, 0, args.int(1), count as i32)?.copy_from(&bytes[..count]);
    Ok(if count == 0 { -1 } else { count as i32 }.into())
}

fn encode(units: &[u16]) -> SmallVec<[u8; 256]> {
    let mut bytes = SmallVec::from_elem(0, utf8::room_for(units));
    let count = utf8::encode(units, &mut bytes);
    bytes.truncate(count);
    bytes
}

/// Part of the array in argument `index`.
fn array_part(
    t: &Thread,
    args: Args,
    index: usize,
    offset: i32,
    count: i32,
) -> JResult<Elements<u8>> {
    let elements = t.memory.elements(args.non_null(t, index)?);
    let length = elements.len() as u32;
    let part = elements.part(offset as usize, count as usize);
    part.ok_or_else(|| throw::out_of_bounds(t, length, offset.wrapping_add(count)))
}
