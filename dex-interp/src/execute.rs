//! The dispatch loop: the fast path of every operation.

use std::sync::atomic::Ordering::Relaxed;

use dex_format::ir::{BinOp, CmpOp, Cond, Insn, Num, Pc, UnOp};
use dex_runtime::arithmetic::{binary, compare, holds, unary};
use dex_runtime::class::Target;
use dex_runtime::profile::Site;
use dex_runtime::{Basic, ClassId, JResult, Ref, Thread, Value, layout};

use crate::frame::Cursor;
use crate::op::{Code, with_arithmetic};
use crate::prepare::Prepared;
use crate::slow::{self, Flow};

#[inline(always)]
fn site(cursor: Cursor) -> &'static Site {
    cursor.prepared().body.profile().site(cursor.pc())
}

/// Counts a call or a back edge, and returns whether the method is now hot.
#[inline(always)]
fn count_down(cursor: Cursor) -> bool {
    let countdown = &cursor.prepared().method.countdown;
    let left = countdown.load(Relaxed) - 1;
    countdown.store(left, Relaxed);
    left <= 0
}

/// The case of a switch that a key selects. Dense tables, the usual kind, take one step.
#[inline(always)]
fn select_case(cases: &[(i32, Pc)], key: i32) -> Option<Pc> {
    let guess = cases
        .get(key.wrapping_sub(cases.first()?.0) as u32 as usize)
        .filter(|case| case.0 == key);
    guess
        .or_else(|| {
            cases
                .binary_search_by_key(&key, |case| case.0)
                .ok()
                .map(|index| &cases[index])
        })
        .map(|case| case.1)
}

/// Runs frames until that of `bottom` returns or throws.
pub fn run<const PROFILE: bool>(thread: &Thread, bottom: Cursor, start: Flow) -> JResult<Value> {
    let mut flow = start;
    loop {
        flow = match flow {
            Flow::Run(cursor) => dispatch::<PROFILE>(thread, bottom, cursor),
            Flow::Throw(cursor) => slow::catch(thread, cursor),
            Flow::Popped(cursor, result) if cursor.shares_frame(bottom) => return result,
            Flow::Popped(_, result) => slow::return_to_top(thread, result),
            Flow::Enter(cursor) if entry_needs_attention::<PROFILE>(thread, cursor) => {
                slow::enter(thread, cursor)
            }
            Flow::Enter(cursor) => Flow::Run(cursor),
        }
    }
}

#[inline(always)]
fn entry_needs_attention<const PROFILE: bool>(thread: &Thread, cursor: Cursor) -> bool {
    if PROFILE {
        cursor.prepared().body.profile().record_call();
    }
    (PROFILE && count_down(cursor)) || thread.is_polled()
}

/// Runs operations until one needs more than its fast path.
#[inline(never)]
fn dispatch<const PROFILE: bool>(thread: &Thread, bottom: Cursor, mut cursor: Cursor) -> Flow {
    let memory = thread.memory;
    loop {
        let op = cursor.op();

        macro_rules! slow {
            () => {
                return slow::step(thread, cursor)
            };
        }
        macro_rules! attempt {
            ($action:expr) => {{
                cursor.save();
                let Ok(result) = $action else {
                    return Flow::Throw(cursor);
                };
                result
            }};
        }
        macro_rules! next {
            () => {
                cursor = cursor.advance(1)
            };
            ($result:expr) => {{
                cursor.set(op.a, $result);
                next!();
            }};
        }
        macro_rules! jump {
            ($bytes:expr) => {{
                let bytes = $bytes as isize;
                cursor = cursor.jump(bytes);
                if bytes <= 0 && ((PROFILE && count_down(cursor)) || thread.is_polled()) {
                    return slow::back_edge(thread, cursor);
                }
            }};
        }
        macro_rules! branch {
            ($taken:expr) => {{
                let taken = $taken;
                if PROFILE {
                    site(cursor).record_branch(taken);
                }
                if taken { jump!(op.operand()) } else { next!() }
            }};
        }
        macro_rules! record_class {
            ($object:expr) => {
                if PROFILE {
                    site(cursor).record_class(memory.class_id($object));
                }
            };
        }
        macro_rules! answer {
            () => {
                match op.answer() {
                    0 => slow!(),
                    answer => answer,
                }
            };
        }
        macro_rules! non_null {
            ($register:expr) => {
                match cursor.get($register).object() {
                    Ref::NULL => slow!(),
                    object => object,
                }
            };
        }
        // The length of null reads as zero, so one comparison makes both checks.
        macro_rules! element {
            ($ty:expr) => {{
                let (array, index) = (cursor.get(op.b).object(), cursor.get(op.c).0 as u32);
                if index >= memory.length(array) {
                    slow!();
                }
                (array, layout::ARRAY_DATA + (index << $ty.shift()))
            }};
        }
        macro_rules! call {
            ($method:expr) => {{
                let method = $method;
                let Some(prepared) =
                    Prepared::of(method).filter(|_| !PROFILE || method.compiled() == 0)
                else {
                    return slow::call(thread, cursor, method);
                };
                cursor = attempt!(cursor.push_callee(thread, prepared));
                if entry_needs_attention::<PROFILE>(thread, cursor) {
                    return slow::enter(thread, cursor);
                }
            }};
        }
        macro_rules! arithmetic {
            ($result:expr) => {
                match $result {
                    Some(result) => next!(result),
                    None => slow!(),
                }
            };
        }

        macro_rules! operations {
            (
                binary { $($binary:ident($op:ident, $ty:ident))* }
                literal { $($literal:ident($literal_op:ident))* }
                unary { $($unary:ident($unary_op:expr))* }
                compare { $($compare:ident($compare_op:ident))* }
                branch { $($branch:ident $zero:ident($cond:ident))* }
                access { $($aget:ident $aput:ident $iget:ident $iput:ident $sget:ident $sput:ident($basic:ident))* }
            ) => {
                match op.code {
                    $(Code::$binary => arithmetic!(binary(BinOp::$op, Num::$ty, cursor.get(op.b), cursor.get(op.c))),)*
                    $(Code::$literal => arithmetic!(binary(BinOp::$literal_op, Num::Int, cursor.get(op.b), Value(op.operand()))),)*
                    $(Code::$unary => next!(unary($unary_op, cursor.get(op.b))),)*
                    $(Code::$compare => next!(compare(CmpOp::$compare_op, cursor.get(op.b), cursor.get(op.c)).into()),)*
                    $(
                        Code::$branch => branch!(holds(Cond::$cond, cursor.get(op.a).int(), cursor.get(op.b).int())),
                        Code::$zero => branch!(holds(Cond::$cond, cursor.get(op.a).int(), 0)),
                    )*
                    $(
                        Code::$aget => {
                            let (array, offset) = element!(Basic::$basic);
                            next!(memory.load(array, offset, Basic::$basic));
                        }
                        Code::$aput => {
                            let ((array, offset), value) = (element!(Basic::$basic), cursor.get(op.a));
                            if Basic::$basic == Basic::Object {
                                record_class!(array);
                                if !memory.can_store(array, value.object()) {
                                    slow!();
                                }
                            }
                            memory.store(array, offset, Basic::$basic, value);
                            next!();
                        }
                        Code::$iget => next!(memory.load(non_null!(op.b), answer!(), Basic::$basic)),
                        Code::$iput => {
                            memory.store(non_null!(op.b), answer!(), Basic::$basic, cursor.get(op.a));
                            next!();
                        }
                        Code::$sget => next!(memory.load(Ref::NULL, answer!(), Basic::$basic)),
                        Code::$sput => {
                            memory.store(Ref::NULL, answer!(), Basic::$basic, cursor.get(op.a));
                            next!();
                        }
                    )*
                    Code::Nop => next!(),
                    Code::Slow => slow!(),
                    Code::Move => next!(cursor.get(op.b)),
                    Code::Const => next!(Value(op.operand())),
                    Code::ConstObject => next!(memory.load(Ref::NULL, answer!(), Basic::Object)),
                    Code::Return | Code::ReturnConstructed => {
                        if op.code == Code::ReturnConstructed {
                            std::sync::atomic::fence(std::sync::atomic::Ordering::Release);
                        }
                        let result = cursor.get(op.a);
                        cursor.pop(thread);
                        if cursor.shares_frame(bottom) {
                            return Flow::Popped(cursor, Ok(result));
                        }
                        cursor = cursor.caller().complete(result);
                    }
                    Code::Goto => jump!(op.operand()),
                    Code::AddLitGoto => {
                        next!(cursor.get(op.b).int().wrapping_add(op.operand() as i32).into());
                        jump!(cursor.op().operand());
                    }
                    Code::Switch => {
                        let Insn::Switch { cases, .. } = cursor.insn() else { slow!() };
                        let (from, target) = (cursor.pc(), select_case(cases, cursor.get(op.a).int()));
                        if PROFILE {
                            site(cursor).record_branch(target.is_some());
                            target.inspect(|&target| site(cursor.at(target)).record_arrival());
                        }
                        let distance = target.map_or(1, |target| target.index() as isize - from.index() as isize);
                        jump!(distance * size_of_val(op) as isize);
                    }
                    Code::CheckCast => {
                        let object = cursor.get(op.b).object();
                        record_class!(object);
                        let class = memory.class(ClassId(answer!()));
                        if object.is_null() || memory.is_instance(object, class) { next!() } else { slow!() }
                    }
                    Code::InstanceOf => {
                        let object = cursor.get(op.b).object();
                        record_class!(object);
                        next!(memory.is_instance(object, memory.class(ClassId(answer!()))).into());
                    }
                    Code::ArrayLength => next!(Value(memory.length(non_null!(op.b)).into())),
                    Code::NewInstance => {
                        let class = memory.class(ClassId(answer!()));
                        next!(attempt!(thread.allocate_instance(class)).into());
                    }
                    Code::NewArray => {
                        let class = memory.class(ClassId(answer!()));
                        next!(attempt!(thread.allocate_array(class, cursor.get(op.b).int())).into());
                    }
                    Code::MonitorEnter => {
                        let object = non_null!(op.a);
                        attempt!(thread.monitor_enter(object));
                        next!();
                    }
                    Code::MonitorExit => {
                        let object = non_null!(op.a);
                        attempt!(thread.monitor_exit(object));
                        next!();
                    }
                    Code::InvokeStatic => {
                        let Some(method) = cursor.call_site().method() else { slow!() };
                        call!(method);
                    }
                    Code::InvokeInstance => {
                        let receiver = non_null!(op.b);
                        let Some(target) = cursor.call_site().target() else { slow!() };
                        call!(match target {
                            Target::Direct(method) => method,
                            Target::Virtual(method) => {
                                record_class!(receiver);
                                memory.virtual_method(memory.class_id(receiver), method.slot)
                            }
                            Target::Interface(method) => {
                                record_class!(receiver);
                                attempt!(thread.select_interface(receiver, method))
                            }
                        });
                    }
                }
            };
        }
        with_arithmetic!(operations);
    }
}
