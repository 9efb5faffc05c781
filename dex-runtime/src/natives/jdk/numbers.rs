//! Long arithmetic, for `BigInteger` and for elliptic curves. `Natives.java` describes each native.
//!
//! The sizes of the operands are limited, so that no step between two safepoints takes more than
//! some tens of milliseconds. Larger numbers are left to the JDK's Java code.

use dex_crypto::curve::{self, MOST_WORDS, Multiple};
use dex_crypto::integer::{self, Power};

use super::crypto::unsuitable;
use super::{Args, Methods, NativeTable};
use crate::heap::Elements;
use crate::natives::results::NULL;
use crate::object::arrays;
use crate::{Basic, JResult, Thread, Value};

const MOST_WORD_PRODUCTS: usize = 1 << 24;
const MOST_MODULUS_WORDS: usize = 1 << 10;

pub(super) const NATIVES: NativeTable = &[("jdk/internal/crypto/Natives", METHODS)];

const METHODS: Methods = &[
    ("multiply", multiply),
    ("modPow", mod_pow),
    ("sumOfMultiples", sum_of_multiples),
];

fn words(t: &Thread, args: Args, index: usize) -> JResult<Elements<u32>> {
    Ok(t.memory.elements(args.non_null(t, index)?))
}

/// The first words of the array at `index`, of which there must be `count`, and at least one.
fn first_words(t: &Thread, args: Args, index: usize, count: usize) -> JResult<Elements<u32>> {
    match words(t, args, index)?.part(0, count) {
        Some(first) if count > 0 => Ok(first),
        _ => Err(unsuitable(t, args, "length")),
    }
}

/// A copy of the array at `index`, which may have at most `limit` words.
fn limited(t: &Thread, args: Args, index: usize, limit: usize) -> JResult<Vec<u32>> {
    let words = words(t, args, index)?;
    if words.len() > limit {
        return Err(unsuitable(t, args, "length"));
    }
    Ok(words.to_vec())
}

fn multiply(t: &Thread, args: Args) -> JResult<Value> {
    let x = first_words(t, args, 0, args.int(1) as usize)?;
    let y = first_words(t, args, 2, args.int(3) as usize)?;
    let product = first_words(t, args, 4, x.len() + y.len())?;
    let is_shared = args.object(4) == args.object(0) || args.object(4) == args.object(2);
    if is_shared || x.len() * y.len() > MOST_WORD_PRODUCTS {
        return Err(unsuitable(t, args, "product"));
    }
    // SAFETY: the product is in neither factor's array, and multiplying reaches no safepoint.
    unsafe { integer::multiply(x.as_slice(), y.as_slice(), product.as_mut_slice()) };
    Ok(Value::VOID)
}

fn mod_pow(t: &Thread, args: Args) -> JResult<Value> {
    let base = limited(t, args, 0, MOST_MODULUS_WORDS)?;
    let exponent = words(t, args, 1)?.to_vec();
    let modulus = limited(t, args, 2, MOST_MODULUS_WORDS)?;
    let power = Power::new(&base, &exponent, &modulus);
    let mut power = power.ok_or_else(|| unsuitable(t, args, "operand"))?;
    while power.step() {
        t.poll()?;
    }
    let mut result = vec![0; modulus.len()];
    power.finish(&mut result);
    arrays::from_slice(t, Basic::Int, &result).map(Value::from)
}

fn sum_of_multiples(t: &Thread, args: Args) -> JResult<Value> {
    let prime = limited(t, args, 0, MOST_WORDS)?;
    let a = limited(t, args, 1, prime.len())?;
    let mut operands = Vec::new();
    for index in [2, 5] {
        let scalar = limited(t, args, index, 2 * MOST_WORDS)?;
        let x = limited(t, args, index + 1, prime.len())?;
        let y = limited(t, args, index + 2, prime.len())?;
        operands.push([scalar, x, y]);
    }
    let mut multiples = Vec::new();
    for [scalar, x, y] in &operands {
        if !scalar.is_empty() {
            multiples.push(Multiple { scalar, x, y });
        }
    }
    match curve::sum(&prime, &a, &multiples) {
        Some(coordinates) => arrays::from_slice(t, Basic::Int, &coordinates).map(Value::from),
        None => Ok(NULL),
    }
}
