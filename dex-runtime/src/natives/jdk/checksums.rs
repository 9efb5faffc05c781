//! The checksums of `java.util.zip`. The first argument of each native is the checksum so far.

use dex_crypto::crc32c;
use zlib_rs::adler32::adler32;
use zlib_rs::crc32::{crc32, get_crc_table};

use super::pieces::{self, PIECE};
use super::{Args, Methods, NativeTable, read_native};
use crate::natives::bulk;
use crate::natives::direct::{DirectMethods, Effect, direct};
use crate::{JResult, Thread, Value};

type Checksum = fn(u32, &[u8]) -> u32;

pub(super) const NATIVES: NativeTable = &[
    ("java/util/zip/CRC32", CRC),
    ("java/util/zip/Adler32", ADLER),
    ("jdk/internal/crypto/Natives", CASTAGNOLI),
];

const CRC: Methods = &[
    ("updateBytes0", |t, args| add_array(t, crc32, args)),
    ("updateByteBuffer0", |t, args| add_direct(t, crc32, args)),
];

const ADLER: Methods = &[
    ("updateBytes", |t, args| add_array(t, adler32, args)),
    ("updateByteBuffer", |t, args| add_direct(t, adler32, args)),
];

const CASTAGNOLI: Methods = &[
    ("crc32c", |t, args| add_array(t, crc32c, args)),
    ("crc32cDirect", |t, args| add_direct(t, crc32c, args)),
];

/// It adds those bytes of the range that exist.
pub const DIRECT_CASTAGNOLI: DirectMethods = &[(
    "crc32cOfFew",
    direct!(Effect::Reads, |t, [sum, array, from, count, _]| {
        Value(crc32c(sum.int() as u32, bulk::read(t, array, from, count)).into())
    }),
)];

pub const DIRECT_CRC: DirectMethods = &[(
    "update",
    direct!(Effect::Pure, |_, [sum, byte, ..]| {
        let complement = !sum.int() as u32;
        let entry = get_crc_table()[usize::from(complement as u8 ^ byte.int() as u8)];
        Value((!(entry ^ complement >> 8)).into())
    }),
)];

pub const DIRECT_ADLER: DirectMethods = &[(
    "update",
    direct!(Effect::Pure, |_, [sum, byte, ..]| {
        Value(adler32(sum.int() as u32, &[byte.int() as u8]).into())
    }),
)];

/// The other arguments are an array, an offset and a length.
fn add_array(t: &Thread, checksum: Checksum, args: Args) -> JResult<Value> {
    let mut sum = args.int(0) as u32;
    pieces::read(t, args, 1, 1, |piece| sum = checksum(sum, piece))?;
    Ok(Value(sum.into()))
}

/// The other arguments are an address, an offset and a length.
fn add_direct(t: &Thread, checksum: Checksum, args: Args) -> JResult<Value> {
    let mut sum = args.int(0) as u32;
    let address = args.long(1).wrapping_add(args.int(2).into()) as usize;
    let length = args.int(3) as usize;
    for start in (0..length).step_by(PIECE) {
        let piece = read_native(t, address.wrapping_add(start), PIECE.min(length - start))?;
        sum = checksum(sum, &piece);
        t.poll()?;
    }
    Ok(Value(sum.into()))
}
