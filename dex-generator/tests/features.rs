//! Each thing that the generator is meant to produce turns up often enough.

use dex_generator::{Dialect, Error, MOST_PROGRAMS, Program, standalone};

const SEEDS: u64 = 10_000;

/// A feature, the least number of programs that must have it, and texts that are all in the source
/// of one that does.
#[rustfmt::skip]
const SHAPES: &[(&str, usize, &[&str])] = &[
    ("a type test that always fails", 3, &["((Object) ia) instanceof Cell"]),
    ("a cast that always fails", 10, &["(Cell) ((Object) ia)"]),
    ("a cast that is caught", 50, &["catch (ClassCastException"]),
    ("a cast that never runs", 20, &["if (m != 2) {", "(Object)"]),
    ("the length of a cast array", 20, &["((int[]) ", ").length"]),
    ("a merge of two classes", 40, &["r = (", "? ((Object) "]),
    ("a probe for a reference, of the wrong class", 20, &["this.follow(in, (Object) ia"]),
    ("a probe for a length", 10, &["this.measure(", ".length;"]),
    ("a guarded divisor", 20, &["if (k != 0) {", " / k"]),
    ("a step of zero", 10, &["i = i + 0)"]),
    ("a negative step", 10, &["i = i + -"]),
    ("a step that overflows", 5, &["i = i + 2147483647)"]),
    ("a step that may be zero", 50, &["i = i + step)"]),
    ("a step that may be huge", 50, &["i = i + leap)"]),
    ("a bound of MAX_VALUE", 10, &["i <= 2147483647;"]),
    ("a bound of MIN_VALUE", 5, &["i >= -2147483648;"]),
    ("a bound of Long.MAX_VALUE", 5, &["li < 9223372036854775807L;"]),
    ("a counter that may overflow", 100, &["i = base + "]),
    ("a loop that a flag ends", 3, &["if (in.stop != 0) break"]),
    ("a loop that an interrupt ends", 3, &["extends Stoppable", "isInterrupted()"]),
    ("a loop that a collection ends", 3, &["if (weak.get() == null) break"]),
    ("an endless loop that stands still", 3, &["extends Endless", "i = i + pace)"]),
    ("an endless loop that wraps", 2, &["extends Endless", "i <= last"]),
    ("two threads", 20, &["extends Concurrent", "synchronized"]),
    ("Unsafe", 20, &["Memory.unsafe"]),
    ("a loop with two entries", 50, &["if (!entering"]),
    ("a tangle of jumps", 100, &["switch (knot)"]),
    ("a start from the loop before", 50, &["for (j = i;"]),
    ("a bound from the loop before", 30, &["i = 0;", "; j < i;"]),
    ("jagged rows", 50, &["jagged[i]", "[j]"]),
    ("null rows", 20, &["holey[i]", "== null) continue"]),
    ("aliased rows", 20, &["jagged[3][j]"]),
    ("a sum down the columns of a matrix", 20, &["ma[j][i]"]),
    ("a flat matrix", 20, &["(origin + (j * side)) + i]"]),
    ("a triangular nest", 10, &["side", "j < i;"]),
    ("a product of matrices", 10, &["ma[i][l]", "ma[l][j]"]),
    ("a table of constants", 20, &["t = new int[] {", "x = x + t["]),
    ("a lock that is taken again", 20, &["synchronized (p)", "Thread.holdsLock(p)"]),
    ("a record of three", 10, &["i = i + 3)", "[i + 2] = "]),
    ("a search or a comparison", 100, &["[spot] = "]),
    ("a hash", 10, &["x = (x * 31) + ", "u = i;"]),
    ("a large switch", 10, &["case 13 ->"]),
    ("a clone of an object", 10, &[".twin()"]),
    ("a helper", 50, &["static long helper("]),
];

/// Calls that reach the compiler's intrinsics.
#[rustfmt::skip]
const CALLS: &[&str] = &[
    "Math.min(", "Math.max(", "Math.abs(", "Math.sqrt(", "Math.floor(", "Math.ceil(", "Math.rint(",
    "Math.fma(", "Math.multiplyHigh(", "Math.unsignedMultiplyHigh(", "Math.sin(", "Math.pow(",
    "StrictMath.max(", "StrictMath.sqrt(", "StrictMath.atan2(",
    "Float.floatToRawIntBits(", "Float.intBitsToFloat(",
    "Double.doubleToRawLongBits(", "Double.longBitsToDouble(",
    "Integer.numberOfLeadingZeros(", "Integer.numberOfTrailingZeros(", "Integer.bitCount(",
    "Integer.reverseBytes(", "Integer.rotateLeft(", "Integer.rotateRight(",
    "Long.numberOfLeadingZeros(", "Long.numberOfTrailingZeros(", "Long.bitCount(",
    "Long.reverseBytes(", "Long.rotateLeft(", "Long.rotateRight(",
    "Integer.valueOf(", "new Cell(", ".getClass()", ".clone()", "Reference.reachabilityFence(",
    "Thread.currentThread()", "System.identityHashCode(", "System.arraycopy(",
    "text.equals(", "text.compareTo(", "text.indexOf(",
    ".class.isInstance(", ".getClass().isInstance(", ".class.arrayType()", "Array.newInstance(",
    "Memory.get(", "Memory.getVolatile(", "Memory.set(", "Memory.exchange(", "Memory.relink(",
    "Memory.reflectApply(", "Memory.handleApply(",
    "VarHandle.fullFence()", "VarHandle.acquireFence()", "VarHandle.releaseFence()",
];

/// What only some VMs have, or get the same results from.
#[rustfmt::skip]
const UNPORTABLE: &[&str] = &[
    "Memory.", "VarHandle", "extends Endless", "extends Stoppable", "Math.sin(", "Math.fma(",
    "multiplyHigh(", "floorMod(", "arrayType(", "reachabilityFence(",
];

fn sources(dialect: Dialect) -> Vec<String> {
    let programs = (0..SEEDS).map(|seed| Program::new(seed, dialect));
    programs.map(|program| program.java()).collect()
}

fn count(sources: &[String], texts: &[&str]) -> usize {
    let has_all = |source: &&String| texts.iter().all(|text| source.contains(text));
    sources.iter().filter(has_all).count()
}

#[test]
fn every_feature_is_produced() {
    let sources = sources(Dialect::Dexlift);
    let mut shortfalls = Vec::new();
    let mut expect = |feature: &str, least: usize, texts: &[&str]| {
        let found = count(&sources, texts);
        if found < least {
            shortfalls.push(format!("{feature}: {found} programs, not {least}"));
        }
    };
    for &(feature, least, texts) in SHAPES {
        expect(feature, least, texts);
    }
    for call in CALLS {
        expect(call, 2, &[call]);
    }
    assert!(shortfalls.is_empty(), "{}", shortfalls.join("\n"));
}

#[test]
fn portable_programs_keep_to_what_every_vm_has() {
    let sources = sources(Dialect::Portable);
    for text in UNPORTABLE {
        assert_eq!(count(&sources, &[text]), 0, "{text}");
    }
}

#[test]
fn a_file_has_its_checksum_and_signature() {
    let file = standalone(5..8).unwrap();
    let checksum = adler2::adler32_slice(&file[12..]);
    let signature = sha1_smol::Sha1::from(&file[32..]).digest();
    assert_eq!(file[..8], *b"dex\n035\0");
    assert_eq!(file[8..12], checksum.to_le_bytes());
    assert_eq!(file[12..32], signature.bytes());
}

#[test]
fn a_file_holds_as_many_programs_as_its_limit_says() {
    assert!(standalone(u64::MAX - MOST_PROGRAMS..u64::MAX).is_ok());

    let count = MOST_PROGRAMS + 1;
    let error = standalone(0..count).unwrap_err();
    assert_eq!(error, Error::TooManyPrograms { count });
    assert!(error.to_string().contains("the limit is 12000 programs"));
    assert!(standalone(0..u64::MAX).is_err());
}
