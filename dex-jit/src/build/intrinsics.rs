//! Library methods that the compiler knows, and builds as operations instead of calls.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::natives::Native;
use dex_runtime::{Basic, MethodRef};

use super::Builder;
use crate::ssa::{Alias, Check, Math, Op, Place, RefType, Routine, Ty, Val};

/// The result of a call that has been built in place.
pub enum Expansion {
    Value(Val),
    Void,
}

/// The one operation that a method is, on all its arguments.
fn math_operation(class: &str, name: &str) -> Option<Math> {
    Some(match (class, name) {
        ("Math" | "StrictMath", "min") => Math::Min,
        ("Math" | "StrictMath", "max") => Math::Max,
        ("Math" | "StrictMath", "abs") => Math::Abs,
        ("Math" | "StrictMath", "sqrt") => Math::Sqrt,
        ("Math" | "StrictMath", "floor") => Math::Floor,
        ("Math" | "StrictMath", "ceil") => Math::Ceil,
        ("Math" | "StrictMath", "rint") => Math::Rint,
        ("Math" | "StrictMath", "fma") => Math::Fma,
        ("Math" | "StrictMath", "multiplyHigh") => Math::MultiplyHigh,
        ("Math" | "StrictMath", "unsignedMultiplyHigh") => Math::UnsignedMultiplyHigh,
        ("Float", "floatToRawIntBits" | "intBitsToFloat") => Math::Bits,
        ("Double", "doubleToRawLongBits" | "longBitsToDouble") => Math::Bits,
        ("Integer" | "Long", "numberOfLeadingZeros") => Math::LeadingZeros,
        ("Integer" | "Long", "numberOfTrailingZeros") => Math::TrailingZeros,
        ("Integer" | "Long", "bitCount") => Math::BitCount,
        ("Integer" | "Long", "reverseBytes") => Math::ReverseBytes,
        ("Integer" | "Long", "rotateLeft") => Math::RotateLeft,
        _ => return None,
    })
}

/// The routine for a native that can neither collect nor throw.
fn native_routine(class: &str, method: MethodRef) -> Option<Routine> {
    match (class, method.name) {
        ("Math" | "StrictMath", _) if method.is_native() => Some(Routine::PureNative(method)),
        ("System", "identityHashCode") => Some(Routine::ReadingNative(method)),
        ("Chars", _) if method.is_native() => Some(Routine::ReadingNative(method)),
        _ => None,
    }
}

impl Builder<'_, '_> {
    /// Builds a call of `method` in place, if it is known. A receiver is not null.
    pub(super) fn intrinsic(&mut self, method: MethodRef, args: &[Val]) -> Option<Expansion> {
        let is_replaced_by_host = matches!(method.native.get(), Some(Native::Host(_)));
        if !method.class().is_library() || is_replaced_by_host {
            return None;
        }
        let descriptor = method.class().descriptor;
        let class = descriptor.strip_prefix('L')?.strip_suffix(';')?;
        let class = class.strip_prefix("java/lang/").unwrap_or(class);
        if let Some(result) = self.value_intrinsic(class, method, args) {
            return Some(Expansion::Value(result));
        }
        match (class, method.name) {
            ("Object", "<init>") => {}
            ("ref/Reference", "reachabilityFence") => {
                self.push(Op::KeepAlive, Ty::Void, args);
            }
            ("System", "arraycopy") if !self.expects_throw() => self.copy_array(args),
            ("jdk/internal/misc/Unsafe" | "invoke/Raw", _) if method.is_native() => {
                return self.unsafe_access(method, args);
            }
            _ => return None,
        }
        Some(Expansion::Void)
    }

    /// The intrinsics that have a result. `class` is named from `java/lang/`.
    fn value_intrinsic(&mut self, class: &str, method: MethodRef, args: &[Val]) -> Option<Val> {
        let ty = Ty::of(method.result);
        if let Some(op) = math_operation(class, method.name) {
            return Some(self.pure(Op::Math(op), ty, args));
        }
        if let Some(routine) = native_routine(class, method) {
            return Some(self.push(Op::Routine(routine), ty, args));
        }
        Some(match (class, method.name) {
            ("Integer" | "Long", "rotateRight") => {
                let left = self.pure(Op::Unary(UnOp::Neg(Num::Int)), Ty::Int, &[args[1]]);
                self.pure(Op::Math(Math::RotateLeft), ty, &[args[0], left])
            }
            ("Object", "getClass") => {
                let id = self.class_of(args[0]);
                self.mirror(id)
            }
            ("Object", "internalClone") => self.clone_array(args[0])?,
            ("Thread", "currentThread") => self.current_thread(),
            ("Class", "isInstance") => self.is_instance_of_mirror(method, args),
            ("Class", "arrayType") => {
                let class = self.constant_class(args[0])?.loaded_array_class()?;
                self.mirror_of(class)
            }
            ("reflect/Array", "newInstance") if method.is_native() && !self.expects_throw() => {
                let class = self.constant_class(args[0])?.loaded_array_class()?;
                self.guard_not_negative(args[1]);
                self.allocate(Op::NewArray(class), class, &args[1..])
            }
            ("invoke/Raw", "arrayLength") => {
                // Only the caller's own logic says that this is an array.
                let graph = &mut self.shared.graph;
                let array = graph.view_here(self.block, args[1], RefType::default());
                self.length(array)
            }
            _ => return None,
        })
    }

    fn is_instance_of_mirror(&mut self, method: MethodRef, args: &[Val]) -> Val {
        let Some(class) = self.constant_class(args[0]) else {
            return self.push(Op::Routine(Routine::ReadingNative(method)), Ty::Int, args);
        };
        let holds = self.is_instance(args[1], class);
        self.as_boolean(holds)
    }

    /// A thread that has no object yet leaves making one to the interpreter.
    fn current_thread(&mut self) -> Val {
        let thread = self.push(Op::CurrentThread, Ty::Ref, &[]);
        let exists = self.test_const(IntCC::NotEqual, thread, 0);
        self.guard(Check::Null, exists);
        thread
    }

    fn guard_not_negative(&mut self, count: Val) {
        let holds = self.test_const(IntCC::SignedGreaterThanOrEqual, count, 0);
        self.guard(Check::Bounds, holds);
    }

    /// The type of an array's elements, if they are known to be primitives.
    fn primitive_elements(&self, array: Val) -> Option<Basic> {
        let RefType { class, exact, .. } = self.shared.graph[array].ref_type;
        let element = class?.element()?;
        (exact && element != Basic::Object).then_some(element)
    }

    fn clone_array(&mut self, array: Val) -> Option<Val> {
        let element = self.primitive_elements(array)?;
        let class = self.graph()[array].ref_type.class?;
        let length = self.length(array);
        let zero = self.graph().int(0);
        let copy = self.new_array(class, length);
        self.move_elements(element, &[array, zero, copy, zero, length]);
        Some(copy)
    }

    /// A copy that would throw is left to the interpreter, before it has changed anything.
    fn copy_array(&mut self, args: &[Val]) {
        let &[source, from, destination, to, count] = args else {
            unreachable!("arraycopy has five parameters");
        };
        let element = match [source, destination].map(|array| self.primitive_elements(array)) {
            [Some(element), Some(other)] if element == other => element,
            _ => return self.try_copy(args),
        };
        self.guard_not_negative(count);
        for (array, start) in [(source, from), (destination, to)] {
            self.check_not_null(array);
            let length = self.length(array);
            // Neither the length nor the count is negative, so this cannot overflow.
            let last_start = self.pure(Op::Binary(BinOp::Sub), Ty::Int, &[length, count]);
            let starts_within = self.test_const(IntCC::SignedGreaterThanOrEqual, start, 0);
            let ends_within = self.test(IntCC::SignedLessThanOrEqual, start, last_start);
            self.guard(Check::Bounds, starts_within);
            self.guard(Check::Bounds, ends_within);
        }
        self.move_elements(element, args);
    }

    /// A copy that is known to be within both its arrays.
    fn move_elements(&mut self, element: Basic, args: &[Val]) {
        let proof = self.vouch(Check::Bounds);
        self.push_proved(Op::Routine(Routine::Move(element)), Ty::Void, args, proof);
    }

    /// A copy that fails has changed nothing, so its guard can have the state from before it.
    fn try_copy(&mut self, args: &[Val]) {
        let state = self.take_checkpoint();
        let copied = self.push(Op::Routine(Routine::TryCopy), Ty::Int, args);
        let succeeded = self.test_const(IntCC::NotEqual, copied, 0);
        let guard = Op::Guard {
            check: Check::Copy,
            blame: None,
        };
        self.push_with(guard, Ty::Void, &[succeeded], state);
    }

    /// The accesses of `jdk.internal.misc.Unsafe`, which only library code can reach.
    fn unsafe_access(&mut self, method: MethodRef, args: &[Val]) -> Option<Expansion> {
        if let Some(kind) = method.name.strip_suffix("Fence") {
            let full = kind == "full";
            self.push(Op::Fence { full }, Ty::Void, &[]);
            return Some(Expansion::Void);
        }
        let [_, Basic::Object, Basic::Long, value_types @ ..] = method.parameters() else {
            return None;
        };
        if method.is_static() {
            return None;
        }
        let place = |ty: Basic| Place {
            alias: Alias::Any,
            ty,
            offset: 0,
            volatile: method.name.ends_with("Volatile"),
        };
        let is_named = |verb: &str, ty: Basic| names_access(method.name, verb, ty);
        // The receiver is the `Unsafe` itself.
        let operands = &args[1..];
        match *value_types {
            [] if is_named("get", method.result) => {
                let load = Op::Load(place(method.result));
                let value = self.push(load, Ty::of(method.result), operands);
                Some(Expansion::Value(value))
            }
            [ty] if is_named("put", ty) => {
                self.push(Op::Store(place(ty)), Ty::Void, operands);
                Some(Expansion::Void)
            }
            [ty @ (Basic::Int | Basic::Long | Basic::Object), _]
                if is_named("compareAndExchange", ty) || is_named("compareAndSet", ty) =>
            {
                let found = self.push(Op::Exchange(place(ty)), Ty::of(ty), operands);
                if method.result != Basic::Boolean {
                    return Some(Expansion::Value(found));
                }
                let was_expected = self.test(IntCC::Equal, found, operands[2]);
                Some(Expansion::Value(self.as_boolean(was_expected)))
            }
            _ => None,
        }
    }
}

/// Whether a name is this verb and the name of this type, as `getInt` and `getIntVolatile` are.
fn names_access(name: &str, verb: &str, ty: Basic) -> bool {
    let Some(rest) = name.strip_prefix(verb) else {
        return false;
    };
    let type_name = rest.strip_suffix("Volatile").unwrap_or(rest);
    match ty {
        Basic::Object => type_name == "Reference",
        _ => type_name == format!("{ty:?}"),
    }
}
