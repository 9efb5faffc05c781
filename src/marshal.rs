//! Values into and out of the Java heap. Whatever goes in is checked against its type, as the
//! verifier assumes.

use dex_format::Primitive;
use dex_format::descriptor::{parameters, pretty};
use dex_runtime::class::{LoaderRef, init, load};
use dex_runtime::execution::call;
use dex_runtime::heap::allocate;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, FieldRef, Local, MethodRef, Ref, Thread, Value as Bits};

use crate::error::Failure;
use crate::{Error, Object, Value};

/// Arrays deeper than this are not copied.
pub(crate) const MAX_DEPTH: usize = 64;
/// What a copy may take beyond the heap's own size, counted in elements. Only sharing can reach it.
const SHARED_ELEMENTS: u64 = 1 << 20;

/// The descriptors of a method's arguments, the receiver first if it has one.
pub(crate) fn argument_types(method: MethodRef) -> impl Iterator<Item = &'static str> + Clone {
    let receiver = (!method.is_static()).then_some(method.class().descriptor);
    receiver.into_iter().chain(parameters(method.signature))
}

/// A value in the VM's form, safe to hold while objects move.
pub(crate) enum Held<'t> {
    Primitive(Bits),
    Object(Local<'t>),
}

impl<'t> Held<'t> {
    pub fn new(thread: &'t Thread, ty: Basic, bits: Bits) -> Held<'t> {
        match ty {
            Basic::Object => Held::Object(thread.root(bits.object())),
            _ => Held::Primitive(bits),
        }
    }

    pub fn bits(&self) -> Bits {
        match self {
            Held::Primitive(bits) => *bits,
            Held::Object(local) => local.value(),
        }
    }
}

/// Makes `value` a value of the type that `descriptor` means to `loader`.
pub(crate) fn write<'t>(
    thread: &'t Thread,
    loader: LoaderRef,
    descriptor: &str,
    value: &Value,
) -> Result<Held<'t>, Failure> {
    match Basic::of(descriptor) {
        // Null needs no class, so it can stand for an Android type that is missing.
        Basic::Object if matches!(value, Value::Null) => Ok(Held::Primitive(Bits(0))),
        Basic::Object => {
            let Some(class) = load::find(thread, loader, descriptor)? else {
                return Err(missing_class(descriptor));
            };
            let object = reference(thread, class, value)?;
            Ok(Held::Object(thread.root(object)))
        }
        ty => match primitive(ty, value) {
            Some(bits) => Ok(Held::Primitive(bits)),
            None => Err(misfit(value, descriptor)),
        },
    }
}

/// The failure to make an instance of a class that is not there.
pub(crate) fn missing_class(descriptor: &str) -> Failure {
    let class = pretty(descriptor);
    let message = format!("the class {class} is missing, so only null can stand for it");
    Error::Argument(message).into()
}

fn misfit(value: &Value, descriptor: &str) -> Failure {
    let found = if let Some(number) = value.as_i64() {
        number.to_string()
    } else if matches!(value, Value::Null) {
        "null".to_owned()
    } else {
        format!("a {}", pretty(value.descriptor()))
    };
    let wanted = pretty(descriptor);
    Error::Argument(format!("{found} does not fit the type {wanted}")).into()
}

fn primitive(ty: Basic, value: &Value) -> Option<Bits> {
    let whole = value.as_i64();
    let bits = match ty {
        Basic::Void => Bits::VOID,
        Basic::Boolean => value.as_bool()?.into(),
        Basic::Byte => i8::try_from(whole?).ok()?.into(),
        Basic::Char => u16::try_from(whole?).ok()?.into(),
        Basic::Short => i16::try_from(whole?).ok()?.into(),
        Basic::Int => i32::try_from(whole?).ok()?.into(),
        Basic::Long => whole?.into(),
        Basic::Float => match *value {
            Value::Float(number) => number.into(),
            Value::Double(number) => (number as f32).into(),
            _ => (whole? as f32).into(),
        },
        Basic::Double => match whole {
            Some(number) => (number as f64).into(),
            None => value.as_f64()?.into(),
        },
        Basic::Object => return None,
    };
    Some(bits)
}

fn reference(thread: &Thread, class: ClassRef, value: &Value) -> Result<Ref, Failure> {
    thread.check_stack()?;
    let own_type = value.descriptor();
    let object = match value {
        Value::Null => return Ok(Ref::NULL),
        Value::Void => return Err(misfit(value, class.descriptor)),
        Value::Object(object) if object.global().belongs_to(thread.vm) => object.global().get(),
        Value::Object(_) => {
            return Err(Error::Argument("the object belongs to another VM".into()).into());
        }
        Value::String(text) => strings::new(thread, text)?,
        Value::Utf16(units) => strings::from_utf16(thread, units)?,
        _ if Basic::of(own_type) != Basic::Object => new_box(thread, class, value)?,
        _ if class.is_array() => new_array(thread, class, value)?,
        _ => {
            let own_class = load::class(thread, thread.vm.boot_loader(), own_type)?;
            new_array(thread, own_class, value)?
        }
    };
    if thread.memory.is_instance(object, class) {
        Ok(object)
    } else {
        Err(misfit(value, class.descriptor))
    }
}

/// A primitive in the box that `class` is, or else in its own box.
fn new_box(thread: &Thread, class: ClassRef, value: &Value) -> Result<Ref, Failure> {
    let refuse = || misfit(value, class.descriptor);
    let held = Primitive::in_box(class.descriptor).or_else(|| Primitive::of(value.descriptor()));
    let held = held.ok_or_else(refuse)?;
    let value_of = load::core_method(
        thread,
        held.box_class,
        "valueOf",
        &held.value_of_signature(),
    )?;
    let bits = primitive(Basic::of(held.descriptor), value).ok_or_else(refuse)?;
    Ok(call::method(thread, value_of, &[bits])?.object())
}

fn new_array(thread: &Thread, class: ClassRef, value: &Value) -> Result<Ref, Failure> {
    let memory = thread.memory;
    let refuse = || misfit(value, class.descriptor);
    let allocate = |length: usize| -> Result<Ref, Failure> {
        let length = i32::try_from(length).map_err(|_| refuse())?;
        Ok(allocate::array(thread, class, length)?)
    };
    if class.descriptor == value.descriptor()
        && let Some(count) = primitive_count(value)
    {
        let array = allocate(count)?;
        copy_back(thread, value, array);
        return Ok(array);
    }
    let items = value.elements().ok_or_else(refuse)?;
    let component = class.component.ok_or_else(refuse)?;
    let array = thread.root(allocate(items.len())?);
    let ty = Basic::of(component.descriptor);
    for (index, item) in (0..).zip(items.iter()) {
        if ty == Basic::Object {
            let element = reference(thread, component, item)?;
            memory.set_ref_element(array.get(), index, element);
        } else {
            let bits = primitive(ty, item).ok_or_else(|| misfit(item, component.descriptor))?;
            memory.set_element(array.get(), index, bits);
        }
    }
    Ok(array.get())
}

/// Evaluates `$body` with the vector of a primitive array other than `boolean[]`.
macro_rules! with_numbers {
    ($value:expr, |$items:ident| $body:expr, else $other:expr) => {
        match $value {
            Value::Bytes($items) => $body,
            Value::Chars($items) => $body,
            Value::Shorts($items) => $body,
            Value::Ints($items) => $body,
            Value::Longs($items) => $body,
            Value::Floats($items) => $body,
            Value::Doubles($items) => $body,
            _ => $other,
        }
    };
}

/// The length of an array of primitives.
pub(crate) fn primitive_count(value: &Value) -> Option<usize> {
    if let Value::Bools(items) = value {
        return Some(items.len());
    }
    with_numbers!(value, |items| Some(items.len()), else None)
}

/// Overwrites `array` with `value`, if they are arrays of primitives of one type and length.
pub(crate) fn copy_back(thread: &Thread, value: &Value, array: Ref) {
    let memory = thread.memory;
    if array.is_null() || memory.class_of(array).descriptor != value.descriptor() {
        return;
    }
    if primitive_count(value) != Some(memory.length(array) as usize) {
        return;
    }
    if let Value::Bools(items) = value {
        let bytes = memory.elements::<u8>(array);
        for (index, &item) in items.iter().enumerate() {
            bytes.set(index, item.into());
        }
    }
    with_numbers!(value, |items| memory.elements(array).copy_from(items), else ());
}

/// Copies a value out. No Java code runs, and no object moves.
pub(crate) fn read(thread: &Thread, ty: Basic, bits: Bits) -> Value {
    let mut reader = ValueReader {
        thread,
        path: Vec::new(),
        copied: 0,
    };
    reader.value(ty, bits)
}

/// Copies out the value of a static field, after initialising its class.
pub(crate) fn read_static(thread: &Thread, field: FieldRef) -> Result<Value, Failure> {
    init::ensure_initialised(thread, field.class())?;
    let bits = thread.memory.get_field(Ref::NULL, field);
    Ok(read(thread, field.ty, bits))
}

/// The field in which a box keeps its primitive; `None` for any other class.
pub(crate) fn box_field(class: ClassRef) -> Option<FieldRef> {
    if !class.is_library() || Primitive::in_box(class.descriptor).is_none() {
        return None;
    }
    class.fields.iter().find(|field| !field.is_static())
}

/// Whether one copy may hold so many elements in all.
pub(crate) fn may_copy(thread: &Thread, elements: u64) -> bool {
    elements <= SHARED_ELEMENTS || elements <= SHARED_ELEMENTS + thread.vm.heap.committed()
}

struct ValueReader<'t> {
    thread: &'t Thread,
    /// The arrays being copied, outermost first.
    path: Vec<Ref>,
    copied: u64,
}

impl ValueReader<'_> {
    fn value(&mut self, ty: Basic, bits: Bits) -> Value {
        match ty {
            Basic::Void => Value::Void,
            Basic::Boolean => Value::Bool(bits.boolean()),
            Basic::Byte => Value::Byte(bits.int() as i8),
            Basic::Char => Value::Char(bits.int() as u16),
            Basic::Short => Value::Short(bits.int() as i16),
            Basic::Int => Value::Int(bits.int()),
            Basic::Long => Value::Long(bits.long()),
            Basic::Float => Value::Float(bits.float()),
            Basic::Double => Value::Double(bits.double()),
            Basic::Object if bits.object().is_null() => Value::Null,
            Basic::Object => match self.copy(bits.object()) {
                Some(copy) => copy,
                None => Object::new(self.thread, bits.object()).into(),
            },
        }
    }

    /// Counts elements about to be copied, and says whether there is room for them.
    fn spend(&mut self, elements: usize) -> bool {
        self.copied += elements as u64 + 1;
        may_copy(self.thread, self.copied)
    }

    /// A copy of a string, a box or an array, if there is room for it.
    fn copy(&mut self, object: Ref) -> Option<Value> {
        let memory = self.thread.memory;
        let class = memory.class_of(object);
        if class == self.thread.vm.known().string {
            let units = strings::units(self.thread, object);
            return self
                .spend(units.len())
                .then(|| units.read(Value::from_units));
        }
        let Some(element) = class.element() else {
            let field = box_field(class)?;
            return Some(self.value(field.ty, memory.get_field(object, field)));
        };
        if self.path.len() == MAX_DEPTH || self.path.contains(&object) {
            return None;
        }
        let length = memory.length(object);
        if !self.spend(length as usize) {
            return None;
        }
        Some(match element {
            Basic::Boolean => {
                let bytes = memory.elements::<u8>(object);
                Value::Bools(bytes.iter().map(|byte| byte != 0).collect())
            }
            Basic::Byte => Value::Bytes(memory.elements(object).to_vec()),
            Basic::Char => Value::Chars(memory.elements(object).to_vec()),
            Basic::Short => Value::Shorts(memory.elements(object).to_vec()),
            Basic::Int => Value::Ints(memory.elements(object).to_vec()),
            Basic::Long => Value::Longs(memory.elements(object).to_vec()),
            Basic::Float => Value::Floats(memory.elements(object).to_vec()),
            Basic::Double => Value::Doubles(memory.elements(object).to_vec()),
            Basic::Object | Basic::Void => {
                self.path.push(object);
                let items = (0..length)
                    .map(|at| self.value(element, memory.ref_element(object, at).into()))
                    .collect();
                self.path.pop();
                Value::Array(items)
            }
        })
    }
}
