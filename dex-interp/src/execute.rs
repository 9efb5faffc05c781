//! The dispatch loop: the fast path of every operation.

use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::atomic::fence;

use dex_format::ir::{BinOp, CmpOp, Cond, Insn, Num, Pc, UnOp};
use dex_runtime::class::{CallTarget, dispatch};
use dex_runtime::execution::arithmetic::{binary, compare, holds, unary};
use dex_runtime::execution::profile::Site;
use dex_runtime::heap::{allocate, layout};
use dex_runtime::object::monitor;
use dex_runtime::{Basic, ClassId, JResult, Ref, Thread, Value};

use crate::frame::Cursor;
use crate::op::{OpKind, with_arithmetic};
use crate::prepare::Prepared;
use crate::slow::{self, Transition, call_compiled};
use crate::step::{step, try_volatile};

#[inline(always)]
fn site(cursor: Cursor) -> Option<Site<'static>> {
    Some(cursor.prepared().profile?.site(cursor.pc()))
}

#[inline(always)]
fn record_branch(cursor: Cursor, taken: bool) {
    if let Some(counts) = site(cursor).and_then(Site::branches) {
        counts[usize::from(taken)].bump();
    }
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
    let (first_key, _) = cases.first()?;
    let dense_index = key.wrapping_sub(*first_key) as u32 as usize;
    if let Some(&(case_key, target)) = cases.get(dense_index)
        && case_key == key
    {
        return Some(target);
    }
    let index = cases.binary_search_by_key(&key, |&(key, _)| key).ok()?;
    let (_, target) = cases[index];
    Some(target)
}

/// Runs frames until that of `bottom` returns or throws.
pub fn run<const PROFILE: bool>(
    thread: &Thread,
    bottom: Cursor,
    start: Transition,
) -> JResult<Value> {
    let mut transition = start;
    loop {
        transition = match transition {
            Transition::Run(cursor) => dispatch::<PROFILE>(thread, bottom, cursor),
            Transition::Throw(cursor) => slow::catch(thread, cursor),
            Transition::Popped(cursor, result) if cursor.shares_frame(bottom) => return result,
            Transition::Popped(_, result) => slow::return_to_top(thread, result),
            Transition::Enter(cursor) if entry_needs_attention::<PROFILE>(thread, cursor) => {
                slow::enter(thread, cursor)
            }
            Transition::Enter(cursor) => Transition::Run(cursor),
        }
    }
}

/// Counts a call, and returns whether the method is now hot or the thread has been polled.
#[inline(always)]
fn entry_needs_attention<const PROFILE: bool>(thread: &Thread, cursor: Cursor) -> bool {
    if PROFILE && let Some(profile) = cursor.prepared().profile {
        profile.calls().bump();
    }
    (PROFILE && count_down(cursor)) || thread.is_polled()
}

/// Runs operations until one needs more than its fast path.
#[inline(never)]
fn dispatch<const PROFILE: bool>(
    thread: &Thread,
    bottom: Cursor,
    mut cursor: Cursor,
) -> Transition {
    let memory = thread.memory;
    loop {
        let op = cursor.op();

        // Leaves the whole operation to the slow path, which starts it again. So nothing may have
        // been written to a register or the heap before this.
        macro_rules! slow {
            () => {
                return step(thread, cursor)
            };
        }
        // Runs something that may collect or throw.
        macro_rules! attempt {
            ($action:expr) => {{
                cursor.save();
                let Ok(result) = $action else {
                    return Transition::Throw(cursor);
                };
                result
            }};
        }
        // Goes on to the next operation, after writing the result if there is one.
        macro_rules! next {
            () => {
                cursor = cursor.advance(1)
            };
            ($result:expr) => {{
                cursor.set(op.a, $result);
                next!();
            }};
        }
        // A jump that does not go forwards is a back edge, which is counted and polls.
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
                    record_branch(cursor, taken);
                }
                if taken { jump!(op.operand()) } else { next!() }
            }};
        }
        macro_rules! record_class {
            ($object:expr) => {
                if PROFILE && let Some(site) = site(cursor) {
                    site.record_class(memory.class_id($object));
                }
            };
        }
        macro_rules! record_receiver {
            ($receiver:expr) => {
                if PROFILE && let Some(counts) = cursor.call_site().receivers {
                    counts.record(memory.class_id($receiver));
                }
            };
        }
        // What the operation has been resolved to, which is never 0.
        macro_rules! answer {
            () => {
                match op.answer() {
                    0 => slow!(),
                    answer => answer,
                }
            };
        }
        // The offset of a plain field. An access of any other is finished here.
        macro_rules! field {
            ($object:expr) => {
                match op.answer() {
                    0 if try_volatile(memory, cursor, $object) => {
                        next!();
                        continue;
                    }
                    0 => slow!(),
                    offset => offset,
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
        // The array and the offset of an element. The length of null reads as zero, so one
        // comparison makes both checks.
        macro_rules! element {
            ($ty:expr) => {{
                let array = cursor.get(op.b).object();
                let index = cursor.get(op.c).0 as u32;
                if index >= memory.length(array) {
                    slow!();
                }
                (array, layout::ARRAY_DATA + (index << $ty.shift()))
            }};
        }
        // Reads or writes at an offset that `element!`, `field!` or `answer!` has given.
        macro_rules! load {
            ($object:expr, $offset:expr, $ty:expr) => {{
                let offset = $offset;
                // SAFETY: the offset is that of an element within bounds, or of the resolved field
                // or cell. The verifier has checked the class of the object, and the type.
                unsafe { memory.load($object, offset, $ty) }
            }};
        }
        macro_rules! store {
            ($object:expr, $offset:expr, $ty:expr, $value:expr) => {{
                let offset = $offset;
                let value = $value;
                // SAFETY: as for `load!`.
                unsafe { memory.store($object, offset, $ty, value) }
            }};
        }
        // Only a VM that profiles has compiled code, so only there is the entry word read.
        macro_rules! call {
            ($method:expr) => {{
                let method = $method;
                if PROFILE && let Some(entry) = method.compiled() {
                    let result = attempt!(call_compiled(thread, cursor, entry));
                    cursor = cursor.complete(result);
                    continue;
                }
                let Some(prepared) = Prepared::of(method) else {
                    return slow::call(thread, cursor, method);
                };
                cursor = attempt!(cursor.push_callee(thread, prepared));
                if entry_needs_attention::<PROFILE>(thread, cursor) {
                    return slow::enter(thread, cursor);
                }
            }};
        }
        // There is no result after a division by zero.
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
                access {
                    $(
                        $aget:ident $aput:ident
                        $iget:ident $iput:ident
                        $sget:ident $sput:ident($basic:ident)
                    )*
                }
            ) => {
                match op.kind {
                    $(OpKind::$binary => {
                        let left = cursor.get(op.b);
                        let right = cursor.get(op.c);
                        arithmetic!(binary(BinOp::$op, Num::$ty, left, right))
                    })*
                    $(OpKind::$literal => {
                        let left = cursor.get(op.b);
                        let right = Value(op.operand());
                        arithmetic!(binary(BinOp::$literal_op, Num::Int, left, right))
                    })*
                    $(OpKind::$unary => next!(unary($unary_op, cursor.get(op.b))),)*
                    $(OpKind::$compare => {
                        let left = cursor.get(op.b);
                        let right = cursor.get(op.c);
                        next!(compare(CmpOp::$compare_op, left, right).into())
                    })*
                    $(
                        OpKind::$branch => {
                            let left = cursor.get(op.a).int();
                            let right = cursor.get(op.b).int();
                            branch!(holds(Cond::$cond, left, right))
                        }
                        OpKind::$zero => branch!(holds(Cond::$cond, cursor.get(op.a).int(), 0)),
                    )*
                    $(
                        OpKind::$aget => {
                            let (array, offset) = element!(Basic::$basic);
                            next!(load!(array, offset, Basic::$basic));
                        }
                        OpKind::$aput => {
                            let (array, offset) = element!(Basic::$basic);
                            let value = cursor.get(op.a);
                            if Basic::$basic == Basic::Object {
                                record_class!(array);
                                if !memory.can_store(array, value.object()) {
                                    slow!();
                                }
                            }
                            store!(array, offset, Basic::$basic, value);
                            next!();
                        }
                        OpKind::$iget => {
                            let object = non_null!(op.b);
                            let offset = field!(object);
                            next!(load!(object, offset, Basic::$basic));
                        }
                        OpKind::$iput => {
                            let object = non_null!(op.b);
                            let offset = field!(object);
                            store!(object, offset, Basic::$basic, cursor.get(op.a));
                            next!();
                        }
                        // The offset of a static field counts from the start of the region.
                        OpKind::$sget => next!(load!(Ref::NULL, field!(Ref::NULL), Basic::$basic)),
                        OpKind::$sput => {
                            store!(Ref::NULL, field!(Ref::NULL), Basic::$basic, cursor.get(op.a));
                            next!();
                        }
                    )*
                    OpKind::Nop => next!(),
                    OpKind::Slow => slow!(),
                    OpKind::Move => next!(cursor.get(op.b)),
                    OpKind::Const => next!(Value(op.operand())),
                    OpKind::ConstObject => next!(load!(Ref::NULL, answer!(), Basic::Object)),
                    OpKind::Return | OpKind::ReturnConstructed => {
                        if op.kind == OpKind::ReturnConstructed {
                            fence(Release);
                        }
                        let result = cursor.get(op.a);
                        cursor.pop(thread);
                        if cursor.shares_frame(bottom) {
                            return Transition::Popped(cursor, Ok(result));
                        }
                        cursor = cursor.caller().complete(result);
                    }
                    OpKind::Goto => jump!(op.operand()),
                    OpKind::AddLitGoto => {
                        let counter = cursor.get(op.b).int();
                        next!(counter.wrapping_add(op.operand() as i32).into());
                        jump!(cursor.op().operand());
                    }
                    OpKind::Switch => {
                        let Insn::Switch { cases, .. } = cursor.insn() else {
                            slow!()
                        };
                        let from = cursor.pc();
                        let target = select_case(cases, cursor.get(op.a).int());
                        if PROFILE {
                            record_branch(cursor, target.is_some());
                            if let Some(site) = target.and_then(|target| site(cursor.at(target))) {
                                site.arrivals().bump();
                            }
                        }
                        let distance = match target {
                            Some(target) => target.index() as isize - from.index() as isize,
                            None => 1,
                        };
                        jump!(distance * size_of_val(op) as isize);
                    }
                    OpKind::CheckCast => {
                        let object = cursor.get(op.b).object();
                        record_class!(object);
                        let class = memory.class(ClassId(answer!()));
                        if object.is_null() || memory.is_instance(object, class) {
                            next!()
                        } else {
                            slow!()
                        }
                    }
                    OpKind::InstanceOf => {
                        let object = cursor.get(op.b).object();
                        let class = memory.class(ClassId(answer!()));
                        next!(memory.is_instance(object, class).into());
                    }
                    OpKind::ArrayLength => next!(Value(memory.length(non_null!(op.b)).into())),
                    OpKind::NewInstance => {
                        let class = memory.class(ClassId(answer!()));
                        next!(attempt!(allocate::instance(thread, class)).into());
                    }
                    OpKind::NewArray => {
                        let class = memory.class(ClassId(answer!()));
                        let length = cursor.get(op.b).int();
                        next!(attempt!(allocate::array(thread, class, length)).into());
                    }
                    OpKind::MonitorEnter => {
                        let object = non_null!(op.a);
                        attempt!(monitor::enter(thread, object));
                        next!();
                    }
                    OpKind::MonitorExit => {
                        let object = non_null!(op.a);
                        attempt!(monitor::exit(thread, object));
                        next!();
                    }
                    OpKind::InvokeStatic => {
                        let Some(method) = cursor.call_site().method() else {
                            slow!()
                        };
                        call!(method);
                    }
                    OpKind::InvokeInstance => {
                        let receiver = non_null!(op.b);
                        let Some(target) = cursor.call_site().target() else {
                            slow!()
                        };
                        let method = match target {
                            CallTarget::Direct(method) => method,
                            CallTarget::Virtual(method) => {
                                record_receiver!(receiver);
                                let class = memory.class_id(receiver);
                                // SAFETY: the verifier has shown the receiver to be of the
                                // method's class, whose slots every subclass has.
                                unsafe { memory.virtual_method(class, method.slot) }
                            }
                            CallTarget::Interface(method) => {
                                record_receiver!(receiver);
                                attempt!(dispatch::select_interface(thread, receiver, method))
                            }
                        };
                        call!(method);
                    }
                }
            };
        }
        with_arithmetic!(operations);
    }
}
