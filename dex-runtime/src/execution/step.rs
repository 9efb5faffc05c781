//! One instruction in full: resolving what it names, and throwing what it must. The interpreter and
//! baseline code come here for whatever their fast paths leave.
//!
//! Resolving, initialising and allocating may all move objects, so a reference is read from its
//! register only after them.

use dex_format::ir::{Insn, InvokeKind, Num, Pc, Reg};
use dex_format::unit::{FieldIdx, TypeIdx};

use crate::class::{Body, CallTarget, dispatch, init, mirror, resolve, verify};
use crate::dynamic::{self, Linked};
use crate::execution::profile::{Lesson, Site};
use crate::execution::{arithmetic, catch, throw};
use crate::heap::{RootCell, allocate, layout};
use crate::object::{arrays, monitor};
use crate::{Basic, ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, Thrown, Value};

/// A frame that is among its thread's, and at an instruction. It may keep what that resolves to,
/// and hears only of answers that last.
pub trait StepFrame {
    /// Reads a register.
    fn get(&self, register: Reg) -> Value;

    /// Writes a register.
    fn set(&self, register: Reg, value: Value);

    /// Hears the id of the instruction's class, or the offset of its constant's cell.
    fn remember(&self, _answer: u32) {}

    /// Hears the instruction's field.
    fn remember_field(&self, _field: FieldRef) {}

    /// Hears the target of the instruction's call.
    fn remember_call(&self, _target: CallTarget) {}
}

#[derive(Clone, Copy)]
enum FieldUse {
    InstanceGet,
    InstancePut,
    StaticGet,
    StaticPut,
}

/// An instruction that is about to run.
#[allow(missing_docs)]
pub struct Step<'t, F> {
    pub thread: &'t Thread,
    pub frame: F,
    pub method: MethodRef,
    pub body: &'static Body,
    pub pc: Pc,
}

impl<F: StepFrame> Step<'_, F> {
    /// The instruction.
    pub fn insn(&self) -> &'static Insn {
        &self.body.code.insns[self.pc.index()]
    }

    fn get(&self, register: Reg) -> Value {
        self.frame.get(register)
    }

    /// The record of an instruction, in a VM that keeps them.
    fn site(&self, pc: Pc) -> Option<Site<'static>> {
        self.thread.vm.tiering.get()?;
        Some(self.body.profile().site(pc))
    }

    fn record_class(&self, object: Ref) {
        if let Some(site) = self.site(self.pc) {
            site.record_class(self.thread.memory.class_id(object));
        }
    }

    fn non_null(&self, register: Reg) -> JResult<Ref> {
        let object = self.get(register).object();
        if object.is_null() {
            Err(throw::null_dereference(self.thread, self.method, self.pc))
        } else {
            Ok(object)
        }
    }

    /// Makes the checks that the verifier has left to run time. They come before all else.
    pub fn check_guards(&self) -> JResult<()> {
        for guard in self.body.typing.guards_at(self.pc) {
            let object = || self.get(guard.reg).object();
            verify::check_guard(self.thread, self.method, guard, object)?;
        }
        Ok(())
    }

    /// Resolves a class that need not be initialised, and leaves it for the fast path.
    fn class(&self, ty: TypeIdx) -> JResult<ClassRef> {
        let class = resolve::class(self.thread, self.method, ty)?;
        self.frame.remember(class.id.0);
        Ok(class)
    }

    /// The method that the instruction reaches, which must be a call.
    pub fn callee(&self) -> JResult<MethodRef> {
        match self.insn() {
            &Insn::Invoke {
                kind,
                method,
                ref args,
            } => {
                let target = resolve::call(self.thread, self.method, method, kind)?;
                match kind {
                    InvokeKind::Static => self.static_callee(target),
                    _ => self.instance_callee(target, args[0]),
                }
            }
            Insn::InvokePolymorphic { args, .. } => {
                self.instance_callee(self.linked_target()?, args[0])
            }
            _ => self.static_callee(self.linked_target()?),
        }
    }

    fn linked_target(&self) -> JResult<CallTarget> {
        match dynamic::link(self.thread, self.method, self.pc)? {
            Linked::Call(method) => Ok(CallTarget::Direct(method)),
            _ => Err(self.misplaced()),
        }
    }

    fn static_callee(&self, target: CallTarget) -> JResult<MethodRef> {
        let class = target.method().class();
        init::ensure_initialised(self.thread, class)?;
        // This thread may be the one that is initialising the class. Until it has finished, other
        // threads must come this way and wait.
        if class.is_initialised() {
            self.frame.remember_call(target);
        }
        Ok(target.method())
    }

    fn instance_callee(&self, target: CallTarget, receiver: Reg) -> JResult<MethodRef> {
        self.frame.remember_call(target);
        let receiver = self.non_null(receiver)?;
        self.record_class(receiver);
        dispatch::select(self.thread, receiver, target)
    }

    /// Resolves a field, and initialises its class if it is static.
    fn field(&self, index: FieldIdx, usage: FieldUse) -> JResult<FieldRef> {
        let thread = self.thread;
        let is_static = matches!(usage, FieldUse::StaticGet | FieldUse::StaticPut);
        let writes = matches!(usage, FieldUse::InstancePut | FieldUse::StaticPut);
        let field = resolve::field(thread, self.method, index, is_static, writes)?;
        if is_static {
            init::ensure_initialised(thread, field.class())?;
        }
        if !is_static || field.class().is_initialised() {
            self.frame.remember_field(field);
        }
        Ok(field)
    }

    fn filled_array(&self, ty: TypeIdx, args: &[Reg]) -> JResult<Ref> {
        let thread = self.thread;
        let memory = thread.memory;
        let class = resolve::class(thread, self.method, ty)?;
        let array = allocate::array(thread, class, args.len() as i32)?;
        let element = class.element().unwrap_or(Basic::Void);
        for (index, &register) in (0..).zip(args) {
            let value = self.get(register);
            // The verifier leaves it to run time whether a value implements an interface.
            if element == Basic::Object && !memory.can_store(array, value.object()) {
                return Err(throw::bad_store(thread, array, value.object()));
            }
            memory.set_element(array, index, value);
        }
        Ok(array)
    }

    /// The array, and the offset of the element, if there is one.
    fn element(&self, array: Reg, index: Reg) -> JResult<(Ref, u32)> {
        let array = self.non_null(array)?;
        let index = self.get(index).int();
        let length = self.thread.memory.length(array);
        if index as u32 >= length {
            return Err(throw::out_of_bounds(self.thread, length, index));
        }
        Ok((array, index as u32))
    }

    fn array_get(&self, array: Reg, index: Reg) -> JResult<Value> {
        let memory = self.thread.memory;
        let (array, index) = self.element(array, index)?;
        let ty = memory.class_of(array).element().expect("an array");
        // SAFETY: the array has that element, of that type.
        Ok(unsafe { memory.load(array, layout::ARRAY_DATA + (index << ty.shift()), ty) })
    }

    fn array_put(&self, array: Reg, index: Reg, value: Value) -> JResult<()> {
        let memory = self.thread.memory;
        let (array, index) = self.element(array, index)?;
        self.record_class(array);
        let holds_objects = memory.class_of(array).element() == Some(Basic::Object);
        if holds_objects && !memory.can_store(array, value.object()) {
            return Err(throw::bad_store(self.thread, array, value.object()));
        }
        memory.set_element(array, index, value);
        Ok(())
    }

    /// Ends an instruction that may have a `move-result`, and gives the one that follows.
    pub fn complete(&self, result: Value) -> Pc {
        let next = self.pc.next();
        let Insn::MoveResult { dst, .. } = self.body.code.insns[next.index()] else {
            return next;
        };
        self.frame.set(dst, result);
        next.next()
    }

    /// Gives the pending exception to its handler in this frame, and says where that goes on.
    /// `None` means that the frame must be dropped.
    pub fn catch(&self) -> Option<Pc> {
        if let Some(site) = self.site(self.pc) {
            site.learn(Lesson::Threw);
        }
        // A handler can close a loop that has no back edge, so this is a safepoint.
        self.thread.poll().ok()?;
        let handler = catch::find_handler(self.thread, self.method, self.pc)?;
        if let Some(site) = self.site(handler) {
            site.arrivals().bump();
        }
        let exception = self.thread.take_exception();
        let Insn::MoveException { dst } = self.body.code.insns[handler.index()] else {
            return Some(handler);
        };
        self.frame.set(dst, exception.into());
        Some(handler.next())
    }

    /// Runs the instruction, and gives the one that follows. It must be one that can throw but is
    /// not a call, or else arithmetic.
    pub fn run(&self) -> JResult<Pc> {
        let thread = self.thread;
        let method = self.method;
        let memory = thread.memory;
        let set = |register: Reg, value: Value| self.frame.set(register, value);
        let constant = |register: Reg, cell: RootCell| {
            self.frame.remember(cell.0);
            set(register, cell.get(memory).into());
        };
        let binary = |op, ty, left: Reg, right: Value| {
            let result = arithmetic::binary(op, ty, self.get(left), right);
            result.ok_or_else(|| throw::divide_by_zero(thread))
        };
        match *self.insn() {
            Insn::ConstString { dst, string } => {
                constant(dst, resolve::string(thread, method.pool(), string)?)
            }
            Insn::ConstClass { dst, ty } => {
                let class = resolve::class(thread, method, ty)?;
                mirror::of(thread, class)?;
                constant(dst, class.mirror_cell());
            }
            Insn::ConstMethodHandle { dst, .. } | Insn::ConstMethodType { dst, .. } => {
                let Linked::Constant(cell) = dynamic::link(thread, method, self.pc)? else {
                    return Err(self.misplaced());
                };
                constant(dst, cell);
            }
            Insn::CheckCast { object, ty } => {
                let class = self.class(ty)?;
                let object = self.get(object).object();
                self.record_class(object);
                if !object.is_null() && !memory.is_instance(object, class) {
                    return Err(throw::bad_cast(thread, object, class));
                }
            }
            Insn::InstanceOf { dst, object, ty } => {
                let class = self.class(ty)?;
                let object = self.get(object).object();
                set(dst, memory.is_instance(object, class).into());
            }
            Insn::NewInstance { dst, ty } => {
                let class = resolve::instantiable_class(thread, method, ty)?;
                // The fast path initialises nothing.
                if class.is_initialised() {
                    self.frame.remember(class.id.0);
                }
                let object = allocate::instance(thread, class)?;
                set(dst, object.into());
            }
            Insn::NewArray { dst, length, ty } => {
                let class = self.class(ty)?;
                let array = allocate::array(thread, class, self.get(length).int())?;
                set(dst, array.into());
            }
            Insn::FilledNewArray { ty, ref args } => {
                let array = self.filled_array(ty, args)?;
                return Ok(self.complete(array.into()));
            }
            Insn::FillArrayData { array, ref data } => {
                arrays::fill(thread, self.non_null(array)?, data)?
            }
            Insn::Throw { exception } => return Err(thread.throw_object(self.non_null(exception)?)),
            Insn::InstanceGet {
                dst, object, field, ..
            } => {
                let field = self.field(field, FieldUse::InstanceGet)?;
                set(dst, memory.get_field(self.non_null(object)?, field));
            }
            Insn::InstancePut {
                src, object, field, ..
            } => {
                let field = self.field(field, FieldUse::InstancePut)?;
                memory.set_field(self.non_null(object)?, field, self.get(src));
            }
            Insn::StaticGet { dst, field, .. } => {
                let field = self.field(field, FieldUse::StaticGet)?;
                set(dst, memory.get_field(Ref::NULL, field));
            }
            Insn::StaticPut { src, field, .. } => {
                let field = self.field(field, FieldUse::StaticPut)?;
                memory.set_field(Ref::NULL, field, self.get(src));
            }
            Insn::MonitorEnter { object } => monitor::enter(thread, self.non_null(object)?)?,
            Insn::MonitorExit { object } => monitor::exit(thread, self.non_null(object)?)?,
            Insn::ArrayLength { dst, array } => {
                set(dst, Value(memory.length(self.non_null(array)?).into()))
            }
            Insn::ArrayGet {
                dst, array, index, ..
            } => set(dst, self.array_get(array, index)?),
            Insn::ArrayPut {
                src, array, index, ..
            } => self.array_put(array, index, self.get(src))?,
            Insn::Unary { op, dst, src } => set(dst, arithmetic::unary(op, self.get(src))),
            Insn::Binary { op, ty, dst, a, b } => set(dst, binary(op, ty, a, self.get(b))?),
            Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            } => set(dst, binary(op, Num::Int, a, literal.into())?),
            _ => return Err(self.misplaced()),
        }
        Ok(self.pc.next())
    }

    fn misplaced(&self) -> Thrown {
        let message = format!(
            "{:?} cannot run in {}",
            self.insn(),
            self.method.pretty_name()
        );
        throw::new(self.thread, "java/lang/VerifyError", message)
    }
}
