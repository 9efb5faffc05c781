//! The exceptions that instructions themselves throw. Their messages are here, and nowhere else.
//!
//! Few are ever asked for their message. So each is made with no constructor, and keeps only the
//! numbers from which [`describe_fault`] can write that later.

use dex_format::descriptor::pretty_method;
use dex_format::ir::{Insn, InvokeKind, Pc};
use dex_format::unit::{FieldIdx, MethodIdx};

use crate::class::load;
use crate::class::resolve::kind_name;
use crate::heap::allocate;
use crate::natives::throwable;
use crate::object::arrays;
use crate::{Basic, ClassId, ClassRef, JResult, MethodRef, Ref, Thread, Thrown, Vm};

/// A check of an instruction that has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum FaultKind {
    Null,
    Bounds,
    Divide,
    Cast,
    Store,
}

impl FaultKind {
    pub(crate) const ALL: [FaultKind; 5] = [
        Self::Null,
        Self::Bounds,
        Self::Divide,
        Self::Cast,
        Self::Store,
    ];

    fn descriptor(self) -> &'static str {
        match self {
            FaultKind::Null => "Ljava/lang/NullPointerException;",
            FaultKind::Bounds => "Ljava/lang/ArrayIndexOutOfBoundsException;",
            FaultKind::Divide => "Ljava/lang/ArithmeticException;",
            FaultKind::Cast => "Ljava/lang/ClassCastException;",
            FaultKind::Store => "Ljava/lang/ArrayStoreException;",
        }
    }

    /// The class of its exception, if one has been thrown.
    pub fn class(self, vm: &Vm) -> Option<ClassRef> {
        vm.known().fault_classes[self as usize].get().copied()
    }

    fn load_class(self, thread: &Thread) -> JResult<ClassRef> {
        if let Some(class) = self.class(thread.vm) {
            return Ok(class);
        }
        let class = load::class(thread, thread.vm.boot_loader(), self.descriptor())?;
        Ok(thread.vm.known().fault_classes[self as usize].get_or_init(|| class))
    }
}

/// Throws `ArrayIndexOutOfBoundsException`.
#[cold]
pub fn out_of_bounds(thread: &Thread, length: u32, index: i32) -> Thrown {
    raise(
        thread,
        FaultKind::Bounds,
        [length, index.cast_unsigned(), 0],
    )
}

/// Throws `ArithmeticException`.
#[cold]
pub fn divide_by_zero(thread: &Thread) -> Thrown {
    raise(thread, FaultKind::Divide, [0; 3])
}

/// Throws `ClassCastException`.
#[cold]
pub fn bad_cast(thread: &Thread, object: Ref, class: ClassRef) -> Thrown {
    let found = thread.memory.class_id(object);
    raise(thread, FaultKind::Cast, [found.0, class.id.0, 0])
}

/// Throws `ArrayStoreException`.
#[cold]
pub fn bad_store(thread: &Thread, array: Ref, value: Ref) -> Thrown {
    let value = thread.memory.class_id(value);
    let array = thread.memory.class_id(array);
    raise(thread, FaultKind::Store, [value.0, array.0, 0])
}

/// Throws the `NullPointerException` of the instruction at `pc`.
#[cold]
pub fn null_dereference(thread: &Thread, method: MethodRef, pc: Pc) -> Thrown {
    let place = [method.class().id.0, method.index, pc.0];
    raise(thread, FaultKind::Null, place)
}

fn raise(thread: &Thread, kind: FaultKind, [first, second, third]: [u32; 3]) -> Thrown {
    super::throw_made(thread, || {
        let known = thread.vm.known();
        let memory = thread.memory;
        let exception = thread.root(allocate::instance(thread, kind.load_class(thread)?)?);
        let trace = throwable::capture_for_exception(thread)?;
        memory.set_field(exception.get(), known.throwable_captured, trace);
        let numbers = [kind as u32, first, second, third];
        let numbers = arrays::from_slice(thread, Basic::Int, &numbers)?;
        memory.set_field(exception.get(), known.throwable_fault, numbers.into());
        // An exception that has no cause yet is its own.
        memory.set_field(exception.get(), known.throwable_cause, exception.value());
        Ok(exception.get())
    })
}

/// The message for the numbers that an exception has kept. Null stands for none.
pub(crate) fn describe_fault(thread: &Thread, numbers: Ref) -> Option<String> {
    if numbers.is_null() {
        return None;
    }
    let [kind, first, second, third] = thread.memory.elements::<u32>(numbers).to_vec()[..] else {
        return None;
    };
    let class = |id| thread.memory.class(ClassId(id));
    let name = |id| class(id).pretty_name();
    Some(match FaultKind::ALL[kind as usize] {
        FaultKind::Null => return null_message(&class(first).methods[second as usize], Pc(third)),
        FaultKind::Bounds => format!("length={first}; index={}", second.cast_signed()),
        FaultKind::Divide => "divide by zero".into(),
        FaultKind::Cast => format!("{} cannot be cast to {}", name(first), name(second)),
        FaultKind::Store => format!(
            "{} cannot be stored in an array of type {}",
            name(first),
            name(second)
        ),
    })
}

fn null_message(method: MethodRef, pc: Pc) -> Option<String> {
    let text = match method.verified_body()?.code.insns[pc.index()] {
        Insn::ArrayLength { .. } => "Attempt to get length of null array",
        Insn::ArrayGet { .. } => "Attempt to read from null array",
        Insn::ArrayPut { .. } => "Attempt to write to null array",
        Insn::FillArrayData { .. } => "null array in FILL_ARRAY_DATA",
        Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } => {
            "Attempt to do a synchronize operation on a null object"
        }
        Insn::InstanceGet { field, .. } => return null_field_message(method, field, false),
        Insn::InstancePut { field, .. } => return null_field_message(method, field, true),
        Insn::Invoke {
            kind,
            method: callee,
            ..
        } => return null_call_message(method, callee, kind),
        Insn::InvokePolymorphic { method: callee, .. } => {
            return null_call_message(method, callee, InvokeKind::Virtual);
        }
        _ => return None,
    };
    Some(text.into())
}

fn null_field_message(user: MethodRef, index: FieldIdx, writes: bool) -> Option<String> {
    let verb = if writes { "write to" } else { "read from" };
    let field = user.resolved_field(index, false, writes)?.pretty_name();
    let user = user.pretty_name();
    Some(format!(
        "Attempt to {verb} field '{field}' on a null object reference in method '{user}'"
    ))
}

fn null_call_message(user: MethodRef, index: MethodIdx, kind: InvokeKind) -> Option<String> {
    let unit = &user.pool().unit;
    let named = unit.method(index).ok()?;
    let class = unit.type_descriptor(named.class).ok()?;
    let name = pretty_method(class, named.name, named.signature);
    let kind = kind_name(kind);
    Some(format!(
        "Attempt to invoke {kind} method '{name}' on a null object reference"
    ))
}
