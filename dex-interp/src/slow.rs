//! What the dispatch loop leaves aside: resolving, throwing and catching, natives, and the moves to
//! compiled code.

use std::sync::atomic::Ordering::Relaxed;

use dex_format::ir::{Insn, InvokeKind, Reg};
use dex_format::unit::FieldIdx;
use dex_runtime::class::Target;
use dex_runtime::compiled::LoopExit;
use dex_runtime::dynamic::Linked;
use dex_runtime::profile::{Lesson, Site};
use dex_runtime::{Basic, ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, Value, layout};
use smallvec::SmallVec;

use crate::frame::Cursor;
use crate::prepare::Prepared;

/// What happens next.
pub enum Flow {
    /// The operation at the cursor runs.
    Run(Cursor),
    /// The operation at the cursor has thrown.
    Throw(Cursor),
    /// The cursor's frame has been popped, with this outcome.
    Popped(Cursor, JResult<Value>),
    /// The cursor's frame has just been pushed for a call.
    Enter(Cursor),
}

impl Flow {
    fn after(cursor: Cursor, outcome: JResult<Cursor>) -> Flow {
        outcome.map_or(Flow::Throw(cursor), Flow::Run)
    }
}

/// The record of the instruction at the cursor, in a VM that keeps them.
fn site(thread: &Thread, cursor: Cursor) -> Option<&'static Site> {
    thread
        .vm
        .tiering
        .get()
        .map(|_| cursor.prepared().body.profile().site(cursor.pc()))
}

/// Hands the outcome of a call to the interpreted frame that made it, which is the top one.
pub fn return_to_top(thread: &Thread, result: JResult<Value>) -> Flow {
    let cursor = Cursor::top(thread);
    Flow::after(cursor, result.map(|value| cursor.complete(value)))
}

/// Goes to the handler of the pending exception in the cursor's frame, or pops the frame.
pub fn catch(thread: &Thread, cursor: Cursor) -> Flow {
    cursor.save();
    site(thread, cursor).inspect(|site| site.learn(Lesson::Threw));
    // A handler can close a loop that has no back edge, so this is a safepoint, and counts as one
    // if it does.
    let handler = thread
        .poll()
        .ok()
        .and_then(|()| thread.find_handler(cursor.prepared().method, cursor.pc()));
    let Some(handler) = handler.map(|pc| cursor.at(pc)) else {
        cursor.pop(thread);
        return Flow::Popped(cursor, Err(dex_runtime::Thrown));
    };
    site(thread, handler).inspect(|site| site.record_arrival());
    let exception = thread.take_exception();
    let mut next = handler;
    if let Insn::MoveException { dst } = handler.insn() {
        handler.set(dst.0, exception.into());
        next = handler.advance(1);
    }
    if handler.pc() > cursor.pc() || thread.vm.tiering.get().is_none() {
        return Flow::Run(next);
    }
    next.prepared().method.countdown.fetch_sub(1, Relaxed);
    back_edge(thread, next)
}

/// The policy, if the countdown of the cursor's method has ended.
fn hot(thread: &Thread, cursor: Cursor) -> Option<&dyn dex_runtime::engine::Tiering> {
    thread
        .vm
        .tiering
        .get()
        .filter(|_| cursor.prepared().method.countdown.load(Relaxed) <= 0)
        .map(|policy| &**policy)
}

/// At the start of a method: answers a poll, and moves to compiled code if the method has just got
/// some.
#[cold]
pub fn enter(thread: &Thread, cursor: Cursor) -> Flow {
    let prepared = cursor.prepared();
    let method = prepared.method;
    hot(thread, cursor).inspect(|policy| policy.method_is_hot(thread, method));
    if thread.poll().is_err() {
        return Flow::Throw(cursor);
    }
    let code = method.compiled();
    if code == 0 {
        return Flow::Run(cursor);
    }
    let mut register = prepared.first_argument;
    for (slot, ty) in thread.transfer().iter().zip(method.parameters()) {
        slot.set(cursor.get(register as u16));
        register += 1 + usize::from(ty.is_wide());
    }
    cursor.pop(thread);
    Flow::Popped(cursor, thread.call_compiled(code, method))
}

/// At the target of a back edge: answers a poll, and moves to compiled code if the loop has some.
#[cold]
pub fn back_edge(thread: &Thread, cursor: Cursor) -> Flow {
    cursor.save();
    let method = cursor.prepared().method;
    let code =
        hot(thread, cursor).and_then(|policy| policy.loop_is_hot(thread, method, cursor.pc()));
    if thread.poll().is_err() {
        return Flow::Throw(cursor);
    }
    let Some(code) = code else {
        return Flow::Run(cursor);
    };
    cursor.pop(thread);
    match thread.enter_loop(code, method, cursor.registers()) {
        LoopExit::Finished(result) => Flow::Popped(cursor, result),
        LoopExit::Deoptimised { frames, throwing } => match Cursor::push_resumed(thread, &frames) {
            // The outermost frame is where the popped one was, so the loop that ran it still knows
            // its end.
            Ok((_, top)) if throwing => Flow::Throw(top),
            Ok((_, top)) => Flow::Run(top),
            Err(thrown) => Flow::Popped(cursor, Err(thrown)),
        },
    }
}

/// Calls a method that is compiled, native, or not yet prepared.
pub fn call(thread: &Thread, cursor: Cursor, method: MethodRef) -> Flow {
    cursor.save();
    let arguments = cursor
        .call_site()
        .arguments
        .iter()
        .map(|argument| cursor.get(argument.from));
    let result = match method.compiled() {
        0 if method.is_native() => {
            thread.call_native(method, &arguments.collect::<SmallVec<[Value; 8]>>())
        }
        0 => {
            let callee = Prepared::make(thread, method)
                .and_then(|prepared| cursor.push_callee(thread, prepared));
            return callee.map_or(Flow::Throw(cursor), Flow::Enter);
        }
        code => {
            thread
                .transfer()
                .iter()
                .zip(arguments)
                .for_each(|(slot, value)| slot.set(value));
            thread.call_compiled(code, method)
        }
    };
    Flow::after(cursor, result.map(|value| cursor.complete(value)))
}

/// Runs the instruction at the cursor in full.
pub fn step(thread: &Thread, cursor: Cursor) -> Flow {
    cursor.save();
    let step = Step {
        thread,
        cursor,
        method: cursor.prepared().method,
    };
    let mut guards = cursor.prepared().body.typing.guards_at(cursor.pc()).iter();
    let guarded = guards.try_for_each(|guard| {
        thread.check_guard(step.method, guard, || step.get(guard.reg).object())
    });
    match cursor.insn() {
        // A return has no edge to the method's handlers.
        &Insn::Return { src, .. } => {
            let result = guarded.map(|()| step.get(src));
            cursor.pop(thread);
            Flow::Popped(cursor, result)
        }
        _ if guarded.is_err() => Flow::Throw(cursor),
        Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => step
            .callee()
            .map_or(Flow::Throw(cursor), |callee| call(thread, cursor, callee)),
        insn => Flow::after(cursor, step.run(insn)),
    }
}

struct Step<'t> {
    thread: &'t Thread,
    cursor: Cursor,
    method: MethodRef,
}

impl Step<'_> {
    fn get(&self, register: Reg) -> Value {
        self.cursor.get(register.0)
    }

    fn non_null(&self, register: Reg) -> JResult<Ref> {
        let object = self.get(register).object();
        if object.is_null() {
            Err(self.thread.null_dereference(self.method, self.cursor.pc()))
        } else {
            Ok(object)
        }
    }

    /// A class may be remembered once nothing more need be done before it is used.
    fn remember(&self, class: ClassRef, ready: bool) -> ClassRef {
        if ready {
            self.cursor.op().remember(class.id.0);
        }
        class
    }

    fn callee(&self) -> JResult<MethodRef> {
        let (thread, cursor) = (self.thread, self.cursor);
        let (target, has_receiver) = match *cursor.insn() {
            Insn::Invoke { kind, method, .. } => (
                thread.resolve_call(self.method, method, kind)?,
                kind != InvokeKind::Static,
            ),
            ref insn => {
                let Linked::Call(method) = thread.link_dynamic(self.method, cursor.pc())? else {
                    return Err(self.misplaced());
                };
                (
                    Target::Direct(method),
                    matches!(insn, Insn::InvokePolymorphic { .. }),
                )
            }
        };
        if !has_receiver {
            let class = target.method().class();
            thread.ensure_initialised(class)?;
            if class.is_initialised() {
                cursor.call_site().remember(target);
            }
            return Ok(target.method());
        }
        cursor.call_site().remember(target);
        let receiver = self.non_null(Reg(cursor.op().b))?;
        site(thread, cursor).inspect(|site| site.record_class(thread.memory.class_id(receiver)));
        thread.select(receiver, target)
    }

    /// Resolves a field, and initialises its class if it is static. Volatile fields always come
    /// this way.
    fn field(&self, index: FieldIdx, is_static: bool, writes: bool) -> JResult<FieldRef> {
        let field = self
            .thread
            .resolve_field(self.method, index, is_static, writes)?;
        if is_static {
            self.thread.ensure_initialised(field.class())?;
        }
        if !field.is_volatile() && (!is_static || field.class().is_initialised()) {
            self.cursor.op().remember(field.offset);
        }
        Ok(field)
    }

    fn run(&self, insn: &Insn) -> JResult<Cursor> {
        let Step {
            thread,
            cursor,
            method,
        } = *self;
        let memory = thread.memory;
        let set = |register: Reg, value: Value| cursor.set(register.0, value);
        let constant = |register: Reg, cell: dex_runtime::heap::RootCell| {
            cursor.op().remember(cell.0);
            set(register, cell.get(memory).into());
        };
        match *insn {
            Insn::ConstString { dst, string } => {
                constant(dst, thread.resolve_string(method.pool(), string)?)
            }
            Insn::ConstClass { dst, ty } => {
                let class = thread.resolve_type(method, ty)?;
                thread.mirror(class)?;
                constant(dst, class.mirror_cell());
            }
            Insn::ConstMethodHandle { dst, .. } | Insn::ConstMethodType { dst, .. } => {
                let Linked::Constant(cell) = thread.link_dynamic(method, cursor.pc())? else {
                    return Err(self.misplaced());
                };
                constant(dst, cell);
            }
            Insn::CheckCast { object, ty } => {
                let class = self.remember(thread.resolve_type(method, ty)?, true);
                let object = self.get(object).object();
                if !object.is_null() && !memory.is_instance(object, class) {
                    return Err(thread.bad_cast(object, class));
                }
            }
            Insn::InstanceOf { dst, object, ty } => {
                let class = self.remember(thread.resolve_type(method, ty)?, true);
                set(
                    dst,
                    memory.is_instance(self.get(object).object(), class).into(),
                );
            }
            Insn::NewInstance { dst, ty } => {
                let class = thread.instantiable_class(method, ty)?;
                set(
                    dst,
                    thread
                        .allocate_instance(self.remember(class, class.is_initialised()))?
                        .into(),
                );
            }
            Insn::NewArray { dst, length, ty } => {
                let class = self.remember(thread.resolve_type(method, ty)?, true);
                set(
                    dst,
                    thread.allocate_array(class, self.get(length).int())?.into(),
                );
            }
            Insn::FilledNewArray { ty, ref args } => {
                let class = thread.resolve_type(method, ty)?;
                let array = thread.allocate_array(class, args.len() as i32)?;
                let element = class.element().unwrap_or(Basic::Void);
                for (index, &register) in (0..).zip(args) {
                    let value = self.get(register);
                    // The verifier leaves it to run time whether a value implements an interface.
                    if element == Basic::Object && !memory.can_store(array, value.object()) {
                        return Err(thread.bad_store(array, value.object()));
                    }
                    memory.store(
                        array,
                        layout::ARRAY_DATA + (index << element.shift()),
                        element,
                        value,
                    );
                }
                return Ok(cursor.complete(array.into()));
            }
            Insn::FillArrayData { array, ref data } => {
                thread.fill_array(self.non_null(array)?, data)?
            }
            Insn::Throw { exception } => return Err(thread.throw_object(self.non_null(exception)?)),
            Insn::InstanceGet {
                dst, object, field, ..
            } => {
                let field = self.field(field, false, false)?;
                set(dst, memory.get_field(self.non_null(object)?, field));
            }
            Insn::InstancePut {
                src, object, field, ..
            } => {
                let field = self.field(field, false, true)?;
                memory.set_field(self.non_null(object)?, field, self.get(src));
            }
            Insn::StaticGet { dst, field, .. } => set(
                dst,
                memory.get_field(Ref::NULL, self.field(field, true, false)?),
            ),
            Insn::StaticPut { src, field, .. } => {
                let field = self.field(field, true, true)?;
                memory.set_field(Ref::NULL, field, self.get(src));
            }
            // The rest leave their fast paths only to throw.
            Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } | Insn::ArrayLength { .. } => {
                return Err(thread.null_dereference(method, cursor.pc()));
            }
            Insn::ArrayGet {
                dst: value,
                array,
                index,
                ..
            }
            | Insn::ArrayPut {
                src: value,
                array,
                index,
                ..
            } => {
                let (array, index) = (self.non_null(array)?, self.get(index).int());
                if index as u32 >= memory.length(array) {
                    return Err(thread.out_of_bounds(memory.length(array), index));
                }
                return Err(thread.bad_store(array, self.get(value).object()));
            }
            Insn::Binary { .. } | Insn::BinaryLit { .. } if insn.can_throw() => {
                return Err(thread.divide_by_zero());
            }
            _ => return Err(self.misplaced()),
        }
        Ok(cursor.advance(1))
    }

    fn misplaced(&self) -> dex_runtime::Thrown {
        let message = format!(
            "{:?} cannot run in {}",
            self.cursor.insn(),
            self.method.pretty_name()
        );
        self.thread.throw("java/lang/VerifyError", message)
    }
}
