//! What code compiled in the checked mode calls: the tests that are too long to be written inline,
//! and the report of a failure.

use dex_format::ir::Pc;
use dex_runtime::heap::layout::{self, block};
use dex_runtime::host::stdio::Channel;
use dex_runtime::{Basic, ClassId, Halt, MethodRef, Ref, Thread, Value};

use crate::ssa::{Alias, Claim, describe_position};

/// The exit status of a VM in which a claim was false. It is `EX_SOFTWARE`.
const FAILURE_STATUS: i32 = 70;

/// One test in compiled code.
pub struct Assertion {
    pub claim: Claim,
    /// The method that was compiled.
    pub method: MethodRef,
    /// The place, in that method or one inlined into it, of the check that was removed.
    pub position: Option<(MethodRef, Pc)>,
}

/// Reports a false claim and halts the VM. The caller then unwinds, as it does for any halt.
pub extern "C" fn fail(thread: &Thread, assertion: &'static Assertion) -> Value {
    let Assertion {
        claim,
        method,
        position,
    } = assertion;
    let mut report = format!("in {method}: the optimiser wrongly proved that {claim}");
    if let Some((method, pc)) = *position {
        report += &format!(", at {}", describe_position(method, pc));
    }
    // Names come from the program's files.
    let report: String = report.replace(char::is_control, "\u{fffd}");
    let line = format!("dexlift: checked mode: {report}\n");
    // The status tells of the failure even if this cannot.
    let _ = thread.vm.stdio.write(Channel::Error, line.as_bytes());
    thread.vm.halt(Halt::Exit(FAILURE_STATUS));
    Value::VOID
}

/// Whether some bits are null, or the offset of something in the heap that starts with a class.
pub extern "C" fn is_object(thread: &Thread, bits: Value) -> Value {
    let object = bits.object();
    if object.is_null() {
        return true.into();
    }
    if !object.0.is_multiple_of(layout::ALIGN) || !thread.vm.heap.spans(object.0) {
        return false.into();
    }
    let id = thread.memory.class_id(object).0;
    let is_in_class_space = (layout::META..layout::YOUNG - block::VTABLE).contains(&id);
    if !is_in_class_space || !id.is_multiple_of(layout::ALIGN) {
        return false.into();
    }
    // SAFETY: a block at that offset would lie wholly in the room for classes, which is mapped.
    let first_superclass = unsafe { thread.memory.load(Ref(id), block::DISPLAY, Basic::Int) };
    // Every class lists `Object` first among its superclasses.
    (first_superclass.0 as u32 == thread.vm.known().object.id.0).into()
}

/// Whether a class, which may be that of null, is one of arrays. `element` is what they must hold,
/// where any two kinds of element that may be confused in bytecode count as one.
pub extern "C" fn is_array(thread: &Thread, id: Value, element: &'static Option<Basic>) -> Value {
    if id.0 == 0 {
        return false.into();
    }
    let class = thread.memory.class(ClassId(id.0 as u32));
    let Some(own) = class.element() else {
        return false.into();
    };
    let fits = element.is_none_or(|wanted| Alias::elements(wanted) == Alias::elements(own));
    fits.into()
}
