//! Routines over long runs of elements, for the loops that `passes::idioms` recognises.
//!
//! Cranelift's vectors stop at 128 bits. These are plain Rust, compiled a second time for AVX2 and
//! chosen at run time. The functions that do the work are always inlined, so that each copy is
//! compiled with the features of its entry.

use dex_runtime::heap::{Elements, Plain};
use dex_runtime::{Basic, Thread, Value};

use crate::ssa::Idiom;

/// The elements looked at between two branches.
const CHUNK: usize = 32;

trait Element: Plain + PartialEq + Into<i64> {
    fn truncate(bits: i64) -> Self;
}

macro_rules! elements {
    ($($ty:ty)*) => {$(
        impl Element for $ty {
            fn truncate(bits: i64) -> $ty {
                bits as $ty
            }
        }
    )*};
}
elements!(u8 i8 u16 i16 i32 i64);

/// The routine for an idiom on elements of a primitive type. Floating-point ones are handled as
/// their bits.
pub fn routine(idiom: Idiom, element: Basic) -> *const () {
    fn of<T: Element>(idiom: Idiom) -> *const () {
        match idiom {
            Idiom::Fill => entry::<T, 0> as *const (),
            Idiom::Copy => entry::<T, 1> as *const (),
            Idiom::Compare => entry::<T, 2> as *const (),
            Idiom::Search => entry::<T, 3> as *const (),
            Idiom::Hash => entry::<T, 4> as *const (),
        }
    }
    match element {
        Basic::Boolean => of::<u8>(idiom),
        Basic::Byte => of::<i8>(idiom),
        Basic::Char => of::<u16>(idiom),
        Basic::Short => of::<i16>(idiom),
        Basic::Long | Basic::Double => of::<i64>(idiom),
        _ => of::<i32>(idiom),
    }
}

/// An enum cannot be a constant parameter, so `entry` is given a position in this list.
const IDIOMS: [Idiom; 5] = [
    Idiom::Fill,
    Idiom::Copy,
    Idiom::Compare,
    Idiom::Search,
    Idiom::Hash,
];

extern "C" fn entry<T: Element, const IDIOM: usize>(
    thread: &Thread,
    array: Value,
    from: Value,
    first_operand: Value,
    second_operand: Value,
    count: Value,
) -> Value {
    let run = ElementRun { array, from, count };
    let operands = [first_operand, second_operand];
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide<T: Element, const IDIOM: usize>(
            thread: &Thread,
            run: ElementRun,
            operands: [Value; 2],
        ) -> Value {
            perform::<T>(IDIOMS[IDIOM], thread, run, operands)
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { wide::<T, IDIOM>(thread, run, operands) };
    }
    perform::<T>(IDIOMS[IDIOM], thread, run, operands)
}

/// The elements that a loop would go through if it made all its trips.
#[derive(Clone, Copy)]
struct ElementRun {
    array: Value,
    from: Value,
    count: Value,
}

impl ElementRun {
    /// Those of them that exist. A loop that leaves early need not stay within its array all the
    /// way to its limit.
    fn elements<T: Element>(self, thread: &Thread) -> Elements<T> {
        let all = thread.memory.elements(self.array.object());
        all.up_to(self.from.0 as usize, self.count.0 as usize)
    }
}

#[inline(always)]
fn perform<T: Element>(
    idiom: Idiom,
    thread: &Thread,
    run: ElementRun,
    operands: [Value; 2],
) -> Value {
    let [first, second] = operands;
    let other_run = ElementRun {
        array: first,
        from: second,
        count: run.count,
    };
    let skipped = match idiom {
        Idiom::Fill => {
            let elements = run.elements(thread);
            elements.fill(T::truncate(first.long()));
            elements.len()
        }
        Idiom::Copy => copy::<T>(thread, other_run, run),
        Idiom::Compare => compare::<T>(thread, run, other_run),
        // If the value does not fit, an element that only looks like it stops the skipping early,
        // which is harmless.
        Idiom::Search => search(run.elements(thread), T::truncate(first.long())),
        Idiom::Hash => return hash::<T>(run.elements(thread), first.int(), second.int()).into(),
    };
    Value(skipped as u64)
}

#[inline(always)]
fn copy<T: Element>(thread: &Thread, source: ElementRun, destination: ElementRun) -> usize {
    // Copying upwards within one array repeats elements, which is left to the loop.
    if destination.array == source.array && destination.from.long() > source.from.long() {
        return 0;
    }
    destination
        .elements::<T>(thread)
        .copy_from_run(source.elements(thread))
}

/// The number of elements, in whole chunks, before the first that differ.
#[inline(always)]
fn compare<T: Element>(thread: &Thread, left: ElementRun, right: ElementRun) -> usize {
    if left.array == right.array && left.from == right.from {
        return left.elements::<T>(thread).len();
    }
    // SAFETY: this only reads them, and reaches no safepoint.
    let chunks =
        |run: ElementRun| unsafe { run.elements::<T>(thread).as_slice() }.as_chunks::<CHUNK>();
    let (left_chunks, _) = chunks(left);
    let (right_chunks, _) = chunks(right);
    let mut skipped = 0;
    for (left, right) in left_chunks.iter().zip(right_chunks) {
        // With no branch in it, this becomes a few vector instructions.
        let pairs = left.iter().zip(right);
        let are_equal = pairs.fold(true, |so_far, (a, b)| so_far & (a == b));
        if !are_equal {
            break;
        }
        skipped += CHUNK;
    }
    skipped
}

/// The number of elements, in whole chunks, before the first that is wanted.
#[inline(always)]
fn search<T: Element>(elements: Elements<T>, wanted: T) -> usize {
    // SAFETY: this only reads them, and reaches no safepoint.
    let elements = unsafe { elements.as_slice() };
    let (chunks, _) = elements.as_chunks::<CHUNK>();
    let mut skipped = 0;
    for chunk in chunks {
        let all_differ = chunk.iter().fold(true, |so_far, &x| so_far & (x != wanted));
        if !all_differ {
            break;
        }
        skipped += CHUNK;
    }
    skipped
}

/// Each lane hashes every `CHUNK`th element, and the lanes are then hashed in order.
#[inline(always)]
fn hash<T: Element>(elements: Elements<T>, multiplier: i32, seed: i32) -> i32 {
    // SAFETY: this only reads them, and reaches no safepoint.
    let elements = unsafe { elements.as_slice() };
    let step = |hash: i32, by: i32, term: i32| hash.wrapping_mul(by).wrapping_add(term);
    let (chunks, rest) = elements.as_chunks::<CHUNK>();
    let stride = multiplier.wrapping_pow(CHUNK as u32);
    let mut lanes = [0; CHUNK];
    lanes[CHUNK - 1] = seed;
    for chunk in chunks {
        for (lane, &element) in lanes.iter_mut().zip(chunk) {
            *lane = step(*lane, stride, element.into() as i32);
        }
    }
    let mut hash = 0;
    for lane in lanes {
        hash = step(hash, multiplier, lane);
    }
    for &element in rest {
        hash = step(hash, multiplier, element.into() as i32);
    }
    hash
}
