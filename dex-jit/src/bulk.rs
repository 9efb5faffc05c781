//! Routines over long runs of elements, for the loops that `passes::idioms` recognises.
//!
//! Cranelift's vectors stop at 128 bits. These are plain Rust, compiled a second time for AVX2 and
//! chosen at run time.

use dex_runtime::heap::Plain;
use dex_runtime::{Basic, Thread, Value};

/// What a loop does. Each takes an array, a first index, two operands of its own and a count, and
/// says how many of those trips the loop can skip, unless noted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Idiom {
    /// Stores the first operand.
    Fill,
    /// Stores the elements of another array, from an index.
    Copy,
    /// Goes on while the elements equal those of another array, from an index.
    Compare,
    /// Goes on while the elements differ from the first operand.
    Search,
    /// Multiplies the second operand by the first and adds an element, and gives the result.
    Hash,
}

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
    a: Value,
    b: Value,
    count: Value,
) -> Value {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide<T: Element, const IDIOM: usize>(thread: &Thread, operands: [Value; 5]) -> Value {
            run::<T>(IDIOMS[IDIOM], thread, operands)
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { wide::<T, IDIOM>(thread, [array, from, a, b, count]) };
    }
    run::<T>(IDIOMS[IDIOM], thread, [array, from, a, b, count])
}

/// Up to `count` elements. A loop that leaves early need not stay within its array all the way to
/// its limit.
fn span<'a, T: Element>(thread: &Thread, array: Value, from: Value, count: Value) -> &'a mut [T] {
    let rest = thread
        .memory
        .elements_mut(array.object())
        .get_mut(from.0 as usize..)
        .unwrap_or_default();
    let length = rest.len().min(count.0 as usize);
    &mut rest[..length]
}

#[inline(always)]
fn run<T: Element>(idiom: Idiom, thread: &Thread, [array, from, a, b, count]: [Value; 5]) -> Value {
    let skipped = match idiom {
        Idiom::Fill => {
            let elements = span(thread, array, from, count);
            elements.fill(T::truncate(a.long()));
            elements.len()
        }
        // Copying upwards within one array repeats elements, which is left to the loop.
        Idiom::Copy if array == a && from.long() > b.long() => 0,
        Idiom::Copy => {
            let length = span::<T>(thread, array, from, count)
                .len()
                .min(span::<T>(thread, a, b, count).len());
            let at = |array: Value, index: Value| {
                array.object().0
                    + dex_runtime::layout::ARRAY_DATA
                    + index.0 as u32 * size_of::<T>() as u32
            };
            if length > 0 {
                thread
                    .memory
                    .copy(at(a, b), at(array, from), (length * size_of::<T>()) as u32);
            }
            length
        }
        Idiom::Compare if array == a && from == b => span::<T>(thread, array, from, count).len(),
        Idiom::Compare => {
            let (left, right): (&[T], &[T]) =
                (span(thread, array, from, count), span(thread, a, b, count));
            let chunks = left
                .as_chunks::<CHUNK>()
                .0
                .iter()
                .zip(right.as_chunks::<CHUNK>().0);
            CHUNK
                * chunks
                    .take_while(|(left, right)| {
                        left.iter()
                            .zip(*right)
                            .fold(true, |same, (x, y)| same & (x == y))
                    })
                    .count()
        }
        Idiom::Search => {
            // If the value does not fit, an element that only looks like it stops the skipping
            // early, which is harmless.
            let (elements, wanted): (&[T], T) =
                (span(thread, array, from, count), T::truncate(a.long()));
            CHUNK
                * elements
                    .as_chunks::<CHUNK>()
                    .0
                    .iter()
                    .take_while(|chunk| chunk.iter().fold(true, |none, &x| none & (x != wanted)))
                    .count()
        }
        Idiom::Hash => return hash(span::<T>(thread, array, from, count), a.int(), b.int()).into(),
    };
    Value(skipped as u64)
}

/// Each lane hashes every `CHUNK`th element, and the lanes are then hashed in order.
#[inline(always)]
fn hash<T: Element>(elements: &[T], multiplier: i32, seed: i32) -> i32 {
    let step = |hash: i32, by: i32, term: i32| hash.wrapping_mul(by).wrapping_add(term);
    let ((chunks, rest), stride) = (
        elements.as_chunks::<CHUNK>(),
        multiplier.wrapping_pow(CHUNK as u32),
    );
    let mut lanes = [0; CHUNK];
    lanes[CHUNK - 1] = seed;
    for chunk in chunks {
        lanes
            .iter_mut()
            .zip(chunk)
            .for_each(|(lane, &element)| *lane = step(*lane, stride, element.into() as i32));
    }
    lanes
        .into_iter()
        .chain(rest.iter().map(|&element| element.into() as i32))
        .fold(0, |hash, term| step(hash, multiplier, term))
}
