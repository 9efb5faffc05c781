//! One instruction in full: resolving what it names, and throwing what it must.
//!
//! Resolving, initialising and allocating may all move objects, so a reference is read from its
//! register only after them.

use dex_format::ir::{Insn, InvokeKind, Reg};
use dex_format::unit::{FieldIdx, TypeIdx};
use dex_runtime::class::{CallTarget, dispatch, init, mirror, resolve, verify};
use dex_runtime::dynamic::{self, Linked};
use dex_runtime::execution::throw;
use dex_runtime::heap::{RootCell, allocate};
use dex_runtime::object::arrays;
use dex_runtime::{Basic, ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, Thrown, Value};

use crate::frame::Cursor;
use crate::slow::{self, Transition};

/// Runs the instruction at the cursor in full.
pub fn step(thread: &Thread, cursor: Cursor) -> Transition {
    cursor.save();
    let step = FullStep {
        thread,
        cursor,
        method: cursor.prepared().method,
    };
    let guarded = step.check_guards();
    match cursor.insn() {
        // A return has no edge to the method's handlers.
        &Insn::Return { src, .. } => {
            let result = guarded.map(|()| step.get(src));
            cursor.pop(thread);
            Transition::Popped(cursor, result)
        }
        _ if guarded.is_err() => Transition::Throw(cursor),
        Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => {
            match step.callee() {
                Ok(callee) => slow::call(thread, cursor, callee),
                Err(_) => Transition::Throw(cursor),
            }
        }
        insn => Transition::after(cursor, step.run(insn)),
    }
}

#[derive(Clone, Copy)]
enum FieldUse {
    InstanceGet,
    InstancePut,
    StaticGet,
    StaticPut,
}

struct FullStep<'t> {
    thread: &'t Thread,
    cursor: Cursor,
    method: MethodRef,
}

impl FullStep<'_> {
    fn get(&self, register: Reg) -> Value {
        self.cursor.get(register.0)
    }

    fn non_null(&self, register: Reg) -> JResult<Ref> {
        let object = self.get(register).object();
        if object.is_null() {
            Err(throw::null_dereference(
                self.thread,
                self.method,
                self.cursor.pc(),
            ))
        } else {
            Ok(object)
        }
    }

    /// Makes the checks that the verifier has left to run time.
    fn check_guards(&self) -> JResult<()> {
        let typing = &self.cursor.prepared().body.typing;
        for guard in typing.guards_at(self.cursor.pc()) {
            let object = || self.get(guard.reg).object();
            verify::check_guard(self.thread, self.method, guard, object)?;
        }
        Ok(())
    }

    /// Resolves a class that need not be initialised, and leaves it for the fast path.
    fn class(&self, ty: TypeIdx) -> JResult<ClassRef> {
        let class = resolve::class(self.thread, self.method, ty)?;
        self.cursor.op().remember(class.id.0);
        Ok(class)
    }

    /// The method that the call at the cursor reaches.
    fn callee(&self) -> JResult<MethodRef> {
        match *self.cursor.insn() {
            Insn::Invoke { kind, method, .. } => {
                let target = resolve::call(self.thread, self.method, method, kind)?;
                match kind {
                    InvokeKind::Static => self.static_callee(target),
                    _ => self.instance_callee(target),
                }
            }
            Insn::InvokePolymorphic { .. } => self.instance_callee(self.linked_target()?),
            _ => self.static_callee(self.linked_target()?),
        }
    }

    fn linked_target(&self) -> JResult<CallTarget> {
        match dynamic::link(self.thread, self.method, self.cursor.pc())? {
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
            self.cursor.call_site().remember(target);
        }
        Ok(target.method())
    }

    fn instance_callee(&self, target: CallTarget) -> JResult<MethodRef> {
        self.cursor.call_site().remember(target);
        let receiver = self.non_null(Reg(self.cursor.op().b))?;
        if let Some(site) = slow::site(self.thread, self.cursor) {
            site.record_class(self.thread.memory.class_id(receiver));
        }
        dispatch::select(self.thread, receiver, target)
    }

    /// Resolves a field, and initialises its class if it is static. Volatile fields always come
    /// this way.
    fn field(&self, index: FieldIdx, usage: FieldUse) -> JResult<FieldRef> {
        let thread = self.thread;
        let is_static = matches!(usage, FieldUse::StaticGet | FieldUse::StaticPut);
        let writes = matches!(usage, FieldUse::InstancePut | FieldUse::StaticPut);
        let field = resolve::field(thread, self.method, index, is_static, writes)?;
        if is_static {
            init::ensure_initialised(thread, field.class())?;
        }
        let needs_no_initialising = !is_static || field.class().is_initialised();
        if needs_no_initialising && !field.is_volatile() {
            self.cursor.op().remember(field.offset);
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

    /// Runs an instruction that is neither a call nor a return, and gives the one that follows.
    fn run(&self, insn: &Insn) -> JResult<Cursor> {
        let FullStep {
            thread,
            cursor,
            method,
        } = *self;
        let memory = thread.memory;
        let set = |register: Reg, value: Value| cursor.set(register.0, value);
        let constant = |register: Reg, cell: RootCell| {
            cursor.op().remember(cell.0);
            set(register, cell.get(memory).into());
        };
        match *insn {
            Insn::ConstString { dst, string } => {
                constant(dst, resolve::string(thread, method.pool(), string)?)
            }
            Insn::ConstClass { dst, ty } => {
                let class = resolve::class(thread, method, ty)?;
                mirror::of(thread, class)?;
                constant(dst, class.mirror_cell());
            }
            Insn::ConstMethodHandle { dst, .. } | Insn::ConstMethodType { dst, .. } => {
                let Linked::Constant(cell) = dynamic::link(thread, method, cursor.pc())? else {
                    return Err(self.misplaced());
                };
                constant(dst, cell);
            }
            Insn::CheckCast { object, ty } => {
                let class = self.class(ty)?;
                let object = self.get(object).object();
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
                    cursor.op().remember(class.id.0);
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
                return Ok(cursor.complete(array.into()));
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
            // The rest leave their fast paths only to throw.
            Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } | Insn::ArrayLength { .. } => {
                return Err(throw::null_dereference(thread, method, cursor.pc()));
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
                let array = self.non_null(array)?;
                let index = self.get(index).int();
                if index as u32 >= memory.length(array) {
                    return Err(throw::out_of_bounds(thread, memory.length(array), index));
                }
                return Err(throw::bad_store(thread, array, self.get(value).object()));
            }
            Insn::Binary { .. } | Insn::BinaryLit { .. } if insn.can_throw() => {
                return Err(throw::divide_by_zero(thread));
            }
            _ => return Err(self.misplaced()),
        }
        Ok(cursor.advance(1))
    }

    fn misplaced(&self) -> Thrown {
        let message = format!(
            "{:?} cannot run in {}",
            self.cursor.insn(),
            self.method.pretty_name()
        );
        throw::new(self.thread, "java/lang/VerifyError", message)
    }
}
