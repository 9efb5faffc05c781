//! Library methods that the compiler knows, and builds as operations instead of calls.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::heap::RootCell;
use dex_runtime::natives::Native;
use dex_runtime::natives::intrinsic::NativeIntrinsic;
use dex_runtime::{Basic, MethodRef};

use super::Builder;
use crate::ssa::{Boxing, Check, Math, Op, RefType, Routine, Ty, Val};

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
        if let Some(result) = self.reflection_intrinsic(class, method, args) {
            return Some(Expansion::Value(result));
        }
        if let Some(expansion) = self.raw_intrinsic(class, method, args) {
            return Some(expansion);
        }
        match (class, method.name) {
            ("Object", "<init>") => {}
            ("jdk/internal/reflect/Raw", "rarely") => self.take_rare_path(),
            ("ref/Reference", "reachabilityFence") if self.graph().is_constant(args[0]) => {}
            ("ref/Reference", "reachabilityFence") => {
                self.push(Op::KeepAlive, Ty::Void, args);
            }
            _ => return self.native_intrinsic(method, args),
        }
        Some(Expansion::Void)
    }

    fn native_intrinsic(&mut self, method: MethodRef, args: &[Val]) -> Option<Expansion> {
        let ty = Ty::of(method.result);
        Some(Expansion::Value(match NativeIntrinsic::of(method)? {
            NativeIntrinsic::GetClass => {
                let id = self.class_of(args[0]);
                self.mirror(id)
            }
            NativeIntrinsic::CurrentThread => self.current_thread(),

            NativeIntrinsic::Reading if method.name == "identityHashCode" => {
                self.push(Op::Routine(Routine::IdentityHash(method)), ty, args)
            }
            NativeIntrinsic::Reading => {
                self.push(Op::Routine(Routine::ReadingNative(method)), ty, args)
            }
            NativeIntrinsic::Writing => {
                let result = self.push(Op::Routine(Routine::WritingNative(method)), ty, args);
                if ty == Ty::Void {
                    return Some(Expansion::Void);
                }
                result
            }
            NativeIntrinsic::Direct(effect) => {
                self.push(Op::Routine(Routine::DirectNative(method, effect)), ty, args)
            }
            NativeIntrinsic::ArrayCopy if self.expects_throw() => return None,
            NativeIntrinsic::ArrayCopy => {
                self.copy_array(args);
                return Some(Expansion::Void);
            }
            NativeIntrinsic::Fence { is_full } => {
                self.push(Op::Fence { full: is_full }, Ty::Void, &[]);
                return Some(Expansion::Void);
            }
            NativeIntrinsic::Raw {
                access,
                ty,
                is_volatile,
            } => {
                // The receiver is the `Unsafe` itself.
                return Some(self.raw_access(access, ty, is_volatile, &args[1..]));
            }
        }))
    }

    /// The intrinsics that have a result. `class` is named from `java/lang/`.
    fn value_intrinsic(&mut self, class: &str, method: MethodRef, args: &[Val]) -> Option<Val> {
        let ty = Ty::of(method.result);
        if let Some(op) = math_operation(class, method.name) {
            return Some(self.pure(Op::Math(op), ty, args));
        }
        Some(match (class, method.name) {
            ("Integer" | "Long", "rotateRight") => {
                let left = self.pure(Op::Unary(UnOp::Neg(Num::Int)), Ty::Int, &[args[1]]);
                self.pure(Op::Math(Math::RotateLeft), ty, &[args[0], left])
            }
            ("Object", "internalClone") => self.clone_object(args[0]),
            ("Integer" | "Long", "valueOf")
                if method.parameters() != [Basic::Object] && args.len() == 1 =>
            {
                self.make_box(method, args[0])?
            }
            _ => return None,
        })
    }

    /// Until a class has needed its shared boxes, the profile of its `valueOf` leaves them out.
    fn make_box(&mut self, value_of: MethodRef, value: Val) -> Option<Val> {
        let class = value_of.class();
        let name = format!("{}$Cache;", class.descriptor.trim_end_matches(';'));
        let cache = class
            .loader
            .loaded(&name)
            .filter(|cache| cache.is_initialised())?;
        let boxing = Boxing {
            field: class.field_named("value")?,
            cache: RootCell(cache.field_named("BOXES")?.offset),
        };
        Some(self.allocate(Op::Box(boxing), class, &[value]))
    }

    /// A thread that has no object yet leaves making one to the interpreter.
    fn current_thread(&mut self) -> Val {
        let thread = self.push(Op::CurrentThread, Ty::Ref, &[]);
        let exists = self.test_const(IntCC::NotEqual, thread, 0);
        self.guard(Check::Null, exists);
        thread
    }

    pub(super) fn guard_not_negative(&mut self, count: Val) {
        let holds = self.test_const(IntCC::SignedGreaterThanOrEqual, count, 0);
        self.guard(Check::Bounds, holds);
    }

    /// The type of an array's elements, if they are known to be primitives.
    fn primitive_elements(&self, array: Val) -> Option<Basic> {
        let RefType { class, exact, .. } = self.shared.graph[array].ref_type;
        let element = class?.element()?;
        (exact && element != Basic::Object).then_some(element)
    }

    /// A copy that would throw is left to the interpreter.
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
    pub(super) fn move_elements(&mut self, element: Basic, args: &[Val]) {
        let proof = self.vouch(Check::Bounds);
        self.push_proved(Op::Routine(Routine::Move(element)), Ty::Void, args, proof);
    }

    /// A copy that fails may be tried again, so its guard can have the state from before it.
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
}
