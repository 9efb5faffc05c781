//! The natives behind `System.in`, `System.out` and `System.err`.

use smallvec::SmallVec;

use super::text::{encode_utf8, slice_of};
use super::{Args, Table};
use crate::stdio::Channel;
use crate::{JResult, Thread, Value};

/// The most bytes that one read takes.
const READ_LIMIT: usize = 64 << 10;

pub(super) const NATIVES: Table = &[(
    "java/io/StandardStreams",
    &[
        ("writeText", write_text),
        ("writeByte", |t, args| {
            t.write_standard(channel(args), &[args.int(1) as u8])
                .map(Value::from)
        }),
        ("writeBytes", |t, a| {
            t.write_standard(channel(a), slice_of(t, a, 1, a.int(2), a.int(3))?)
                .map(Value::from)
        }),
        ("flushOutput", |t, _| t.flush_standard().map(Value::from)),
        ("readBytes", read_bytes),
        ("readyBytes", |t, _| Ok(t.standard_input_ready().into())),
    ],
)];

fn channel(args: Args) -> Channel {
    if args.int(0) == Channel::Error as i32 {
        Channel::Error
    } else {
        Channel::Output
    }
}

fn write_text(t: &Thread, args: Args) -> JResult<Value> {
    let mut bytes = SmallVec::<[u8; 256]>::new();
    encode_utf8(t.string_units(args.non_null(t, 1)?), &mut bytes);
    if args.boolean(2) {
        bytes.push(b'\n');
    }
    t.write_standard(channel(args), &bytes).map(Value::from)
}

fn read_bytes(t: &Thread, args: Args) -> JResult<Value> {
    let mut bytes = vec![
        0;
        slice_of::<u8>(t, args, 0, args.int(1), args.int(2))?
            .len()
            .min(READ_LIMIT)
    ];
    if bytes.is_empty() {
        return Ok(0.into());
    }
    let count = t.read_standard(&mut bytes)?;
    slice_of(t, args, 0, args.int(1), count as i32)?.copy_from_slice(&bytes[..count]);
    Ok(if count == 0 { -1 } else { count as i32 }.into())
}
