//! The natives that compiled code calls as C functions, with their arguments in registers. They
//! never allocate, block, throw or panic, so such a call needs no frame and no state.

use super::{Args, NativeFn, bulk, decimal, jdk, math, object, table};
use crate::{Basic, MethodRef, Thread, Value};

/// The most parameters that a direct native has.
pub(super) const PARAMETERS: usize = 5;

/// Those of its values that the method has no parameter for may be anything.
pub type DirectFn = extern "C" fn(&Thread, Value, Value, Value, Value, Value) -> Value;

/// What a direct native does to memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Its result depends only on its primitive arguments.
    Pure,
    /// It reads objects, and changes none.
    Reads,
    /// It also writes to arrays of these elements, and to nothing else.
    Writes(Basic),
    /// No access of memory may be moved past it.
    Ordered,
}

/// A static native method, and the two ways into it.
#[derive(Clone, Copy)]
pub struct DirectNative {
    /// What compiled code may assume about it.
    pub effect: Effect,
    /// For compiled code.
    pub entry: DirectFn,
    /// For the interpreter and for reflection.
    pub(super) ordinary: NativeFn,
}

/// The methods of one class, keyed as in a [`table::Methods`].
pub(super) type DirectMethods = &'static [(&'static str, DirectNative)];

pub(super) const CLASSES: &[(&str, DirectMethods)] = &[
    ("jdk/internal/vm/Bulk", bulk::METHODS),
    ("java/lang/Math", math::MATH),
    ("java/lang/StrictMath", math::STRICT_MATH),
    ("java/lang/Double", decimal::DIRECT_DOUBLE),
    ("java/lang/Float", decimal::DIRECT_FLOAT),
    ("java/lang/System", object::CLOCKS),
    ("jdk/internal/crypto/Natives", jdk::DIRECT_CASTAGNOLI),
    ("java/util/zip/Adler32", jdk::DIRECT_ADLER),
    ("java/util/zip/CRC32", jdk::DIRECT_CRC),
];

/// Makes a [`DirectNative`] of an effect, and a function of the thread and an array of arguments.
macro_rules! direct {
    ($effect:expr, $function:expr) => {{
        use $crate::natives::direct::{DirectNative, PARAMETERS, padded};
        use $crate::{Thread, Value};

        extern "C" fn entry(t: &Thread, a: Value, b: Value, c: Value, d: Value, e: Value) -> Value {
            let function: fn(&Thread, [Value; PARAMETERS]) -> Value = $function;
            function(t, [a, b, c, d, e])
        }
        DirectNative {
            effect: $effect,
            entry,
            ordinary: |t, args| {
                let [a, b, c, d, e] = padded(args);
                Ok(entry(t, a, b, c, d, e))
            },
        }
    }};
}
pub(super) use direct;

#[inline]
pub(super) fn padded(args: Args) -> [Value; PARAMETERS] {
    std::array::from_fn(|index| args.values.get(index).map_or(Value(0), |slot| slot.get()))
}

impl DirectNative {
    /// The direct form of a native method of the library, if it has one.
    pub fn of(method: MethodRef) -> Option<DirectNative> {
        let descriptor = method.class().descriptor;
        let class = &descriptor[1..descriptor.len() - 1];
        find(class, method.name, method.signature)
    }
}

/// `class` is named with slashes.
pub(super) fn find(class: &str, name: &str, signature: &str) -> Option<DirectNative> {
    let &(_, methods) = CLASSES.iter().find(|&&(listed, _)| listed == class)?;
    for &(key, native) in methods {
        if table::is_key_for(key, name, signature) {
            return Some(native);
        }
    }
    None
}
