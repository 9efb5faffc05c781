//! Library methods that the compiler knows, and builds as operations instead of calls.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::natives::Native;
use dex_runtime::{Basic, MethodRef};

use super::Builder;
use crate::routines::Routine;
use crate::ssa::{Alias, Check, Math, Op, Place, RefType, Ty, Val};

/// The result of a method, if it has one.
type Built = Option<Val>;

impl Builder<'_, '_> {
    /// Builds a call of `method` in place, if it is known. A receiver is not null.
    pub(super) fn intrinsic(&mut self, method: MethodRef, args: &[Val]) -> Option<Built> {
        if !method.class().is_library() || matches!(method.native.get(), Some(Native::Host(_))) {
            return None;
        }
        let ty = Ty::of(method.result);
        let class = method
            .class()
            .descriptor
            .strip_prefix('L')?
            .strip_suffix(';')?;
        let math = |this: &mut Self, op| Some(Some(this.pure(Op::Math(op), ty, args)));
        match (
            class.strip_prefix("java/lang/").unwrap_or(class),
            method.name,
        ) {
            ("Math" | "StrictMath", "min") => math(self, Math::Min),
            ("Math" | "StrictMath", "max") => math(self, Math::Max),
            ("Math" | "StrictMath", "abs") => math(self, Math::Abs),
            ("Math" | "StrictMath", "sqrt") => math(self, Math::Sqrt),
            ("Math" | "StrictMath", "floor") => math(self, Math::Floor),
            ("Math" | "StrictMath", "ceil") => math(self, Math::Ceil),
            ("Math" | "StrictMath", "rint") => math(self, Math::Rint),
            ("Math" | "StrictMath", "fma") => math(self, Math::Fma),
            ("Math" | "StrictMath", "multiplyHigh") => math(self, Math::MultiplyHigh),
            ("Math" | "StrictMath", "unsignedMultiplyHigh") => {
                math(self, Math::UnsignedMultiplyHigh)
            }
            ("Math" | "StrictMath", _) if method.is_native() => {
                self.routine(Routine::PureNative(method), ty, args)
            }
            ("Float", "floatToRawIntBits" | "intBitsToFloat") => math(self, Math::Bits),
            ("Double", "doubleToRawLongBits" | "longBitsToDouble") => math(self, Math::Bits),
            ("Integer" | "Long", "numberOfLeadingZeros") => math(self, Math::LeadingZeros),
            ("Integer" | "Long", "numberOfTrailingZeros") => math(self, Math::TrailingZeros),
            ("Integer" | "Long", "bitCount") => math(self, Math::BitCount),
            ("Integer" | "Long", "reverseBytes") => math(self, Math::ReverseBytes),
            ("Integer" | "Long", "rotateLeft") => math(self, Math::RotateLeft),
            ("Integer" | "Long", "rotateRight") => {
                let left = self.pure(Op::Unary(UnOp::Neg(Num::Int)), Ty::Int, &[args[1]]);
                Some(Some(self.pure(
                    Op::Math(Math::RotateLeft),
                    ty,
                    &[args[0], left],
                )))
            }
            ("Object", "<init>") => Some(None),
            ("Object", "getClass") => {
                let id = self.pure(Op::ClassOf, Ty::Long, args);
                Some(Some(self.mirror(id)))
            }
            ("Object", "internalClone") => self.clone_array(args[0]),
            ("ref/Reference", "reachabilityFence") => {
                self.push(Op::KeepAlive, Ty::Void, args);
                Some(None)
            }
            ("Thread", "currentThread") => Some(Some(self.current_thread())),
            ("System", "identityHashCode") => {
                self.routine(Routine::ReadingNative(method), ty, args)
            }
            ("Chars", _) if method.is_native() => {
                self.routine(Routine::ReadingNative(method), ty, args)
            }
            ("System", "arraycopy") if !self.expects_throw() => Some(self.copy_array(args)),
            ("Class", "isInstance") => Some(Some(self.is_instance_of_mirror(method, args))),
            ("Class", "arrayType") => {
                let class = self.constant_class(args[0])?.loaded_array_class()?;
                let id = self.g().class_id(class);
                Some(Some(self.mirror(id)))
            }
            ("reflect/Array", "newInstance") if method.is_native() && !self.expects_throw() => {
                let (class, block) = (
                    self.constant_class(args[0])?.loaded_array_class()?,
                    self.block,
                );
                let is_counted =
                    self.g()
                        .test_const(block, IntCC::SignedGreaterThanOrEqual, args[1], 0);
                self.guard(Check::Bounds, is_counted);
                Some(Some(self.allocate(Op::NewArray(class), class, &args[1..])))
            }
            ("invoke/Raw", "arrayLength") => {
                // Only the caller's own logic says that this is an array.
                let graph = &mut self.shared.graph;
                let array = graph.view_here(self.block, args[1], RefType::default());
                Some(Some(self.length(array)))
            }
            ("jdk/internal/misc/Unsafe" | "invoke/Raw", _) if method.is_native() => {
                self.unsafe_access(method, args)
            }
            _ => None,
        }
    }

    fn routine(&mut self, routine: Routine, ty: Ty, args: &[Val]) -> Option<Built> {
        Some(Some(self.push(Op::Routine(routine), ty, args)))
    }

    fn is_instance_of_mirror(&mut self, method: MethodRef, args: &[Val]) -> Val {
        let Some(class) = self.constant_class(args[0]) else {
            return self.push(Op::Routine(Routine::ReadingNative(method)), Ty::Int, args);
        };
        let choice = [
            self.is_instance(args[1], class),
            self.g().int(1),
            self.g().int(0),
        ];
        self.pure(Op::Select, Ty::Int, &choice)
    }

    fn current_thread(&mut self) -> Val {
        let (thread, block) = (self.push(Op::CurrentThread, Ty::Ref, &[]), self.block);
        let exists = self.g().test_const(block, IntCC::NotEqual, thread, 0);
        self.guard(Check::Null, exists);
        thread
    }

    /// The type of an array's elements, if they are known to be primitives.
    fn primitive_elements(&mut self, array: Val) -> Option<Basic> {
        let RefType { class, exact, .. } = self.g()[array].ref_type;
        class
            .filter(|_| exact)?
            .element()
            .filter(|&element| element != Basic::Object)
    }

    fn clone_array(&mut self, array: Val) -> Option<Built> {
        let (element, class) = (
            self.primitive_elements(array)?,
            self.g()[array].ref_type.class?,
        );
        let (length, zero) = (self.length(array), self.g().int(0));
        let copy = self.allocate(Op::NewArray(class), class, &[length]);
        let proof = self.vouch(Check::Bounds);
        let args = [array, zero, copy, zero, length];
        self.push_proved(Op::Routine(Routine::Move(element)), Ty::Void, &args, proof);
        Some(Some(copy))
    }

    /// A copy that would throw is left to the interpreter, before it has changed anything.
    fn copy_array(&mut self, args: &[Val]) -> Built {
        let (block, count) = (self.block, args[4]);
        let element = self
            .primitive_elements(args[0])
            .filter(|&element| Some(element) == self.primitive_elements(args[2]));
        let Some(element) = element else {
            let state = self.checkpoint.take().unwrap_or_else(|| self.state(false));
            let copied = self.push(Op::Routine(Routine::TryCopy), Ty::Int, args);
            let succeeded = self.g().test_const(block, IntCC::NotEqual, copied, 0);
            let guard = Op::Guard {
                check: Check::Copy,
                blame: None,
            };
            self.g()
                .push_with(block, guard, Ty::Void, &[succeeded], state);
            return None;
        };
        let is_counted = self
            .g()
            .test_const(block, IntCC::SignedGreaterThanOrEqual, count, 0);
        self.guard(Check::Bounds, is_counted);
        for (array, start) in [(args[0], args[1]), (args[2], args[3])] {
            self.check_not_null(array);
            let (length, block) = (self.length(array), self.block);
            let graph = self.g();
            let room = graph.binary(block, BinOp::Sub, length, count);
            let tests = [
                graph.test_const(block, IntCC::SignedGreaterThanOrEqual, start, 0),
                graph.test(block, IntCC::SignedLessThanOrEqual, start, room),
            ];
            for test in tests {
                self.guard(Check::Bounds, test);
            }
        }
        let proof = self.vouch(Check::Bounds);
        self.push_proved(Op::Routine(Routine::Move(element)), Ty::Void, args, proof);
        None
    }

    /// The accesses of `jdk.internal.misc.Unsafe`, which only library code can reach.
    fn unsafe_access(&mut self, method: MethodRef, args: &[Val]) -> Option<Built> {
        let parameters = method.parameters();
        if let Some(kind) = method.name.strip_suffix("Fence") {
            self.push(
                Op::Fence {
                    full: kind == "full",
                },
                Ty::Void,
                &[],
            );
            return Some(None);
        }
        if method.is_static() || parameters.get(1..3)? != [Basic::Object, Basic::Long] {
            return None;
        }
        let place = |ty: Basic| Place {
            alias: Alias::Any,
            ty,
            offset: 0,
            volatile: method.name.ends_with("Volatile"),
        };
        let named = |prefix: &str, ty: Basic| {
            let type_name = if ty == Basic::Object {
                "Reference".into()
            } else {
                format!("{ty:?}")
            };
            method
                .name
                .strip_prefix(prefix)
                .is_some_and(|rest| rest.strip_suffix("Volatile").unwrap_or(rest) == type_name)
        };
        match parameters[3..] {
            [] if named("get", method.result) => Some(Some(self.push(
                Op::Load(place(method.result)),
                Ty::of(method.result),
                &args[1..],
            ))),
            [ty] if named("put", ty) => {
                self.push(Op::Store(place(ty)), Ty::Void, &args[1..]);
                Some(None)
            }
            [ty @ (Basic::Int | Basic::Long | Basic::Object), _]
                if named("compareAndExchange", ty) || named("compareAndSet", ty) =>
            {
                let (found, block) = (
                    self.push(Op::Exchange(place(ty)), Ty::of(ty), &args[1..]),
                    self.block,
                );
                if method.result != Basic::Boolean {
                    return Some(Some(found));
                }
                let choice = [
                    self.g().test(block, IntCC::Equal, found, args[3]),
                    self.g().int(1),
                    self.g().int(0),
                ];
                Some(Some(self.pure(Op::Select, Ty::Int, &choice)))
            }
            _ => None,
        }
    }
}
