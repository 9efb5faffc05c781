//! Java's values, on their way out to Python.

use std::any::Any;
use std::ptr::NonNull;

use dexlift::tools::bridge::{Copied, Element, HostArray};
use dexlift::{Object, Value};
use pyo3::IntoPyObjectExt;
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    PyByteArray, PyBytes, PyDict, PyFrozenSet, PyList, PyMemoryView, PySet, PyTuple, PyType,
};

use crate::handle::JavaObject;
use crate::machine::Machine;

pub fn convert<'py>(machine: &Bound<'py, Machine>, copied: Copied) -> PyResult<Bound<'py, PyAny>> {
    let py = machine.py();
    match copied {
        Copied::Value(value) => plain(machine, value),
        Copied::Numbers(Element::I8, bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
        Copied::Numbers(element, bytes) => mutable_array(py, element, &bytes),
        Copied::HostArray(array) => {
            let array: Box<dyn Any> = array;
            let array = array.downcast::<Blank>().expect("`blank_array` made it");
            Ok(array.object.into_bound(py))
        }
        Copied::List(items) => {
            let list = PyList::empty(py);
            for item in items {
                list.append(convert(machine, item)?)?;
            }
            Ok(list.into_any())
        }
        Copied::Set(object, items) => set(machine, object, items),
        Copied::Map(object, entries) => dict(machine, object, entries),
    }
}

fn plain<'py>(machine: &Bound<'py, Machine>, value: Value) -> PyResult<Bound<'py, PyAny>> {
    let py = machine.py();
    match value {
        Value::Void | Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Char(unit) => text(py, &[unit]),
        Value::Byte(_) | Value::Short(_) | Value::Int(_) | Value::Long(_) => {
            value.as_i64().into_bound_py_any(py)
        }
        Value::Float(_) | Value::Double(_) => value.as_f64().into_bound_py_any(py),
        Value::String(valid) => valid.into_bound_py_any(py),
        Value::Utf16(units) => text(py, &units),
        Value::Object(object) => JavaObject::new(machine, object).into_bound_py_any(py),
        _ => unreachable!("an array is never copied as a plain value"),
    }
}

/// A `str` of these code units, lone surrogates included.
pub fn text<'py>(py: Python<'py>, units: &[u16]) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(valid) = String::from_utf16(units) {
        return valid.into_bound_py_any(py);
    }
    let bytes: Vec<u8> = units.iter().flat_map(|unit| unit.to_le_bytes()).collect();
    PyBytes::new(py, &bytes).call_method1("decode", ("utf-16-le", "surrogatepass"))
}

/// A set whose elements Python cannot hash, or cannot tell apart, stays a Java object.
fn set<'py>(
    machine: &Bound<'py, Machine>,
    object: Object,
    items: Vec<Copied>,
) -> PyResult<Bound<'py, PyAny>> {
    let set = PySet::empty(machine.py())?;
    for item in items {
        match as_key(convert(machine, item)?)? {
            Some(key) if !set.contains(&key)? => set.add(key)?,
            _ => return plain(machine, object.into()),
        }
    }
    Ok(set.into_any())
}

/// So does a map with such keys.
fn dict<'py>(
    machine: &Bound<'py, Machine>,
    object: Object,
    entries: Vec<(Copied, Copied)>,
) -> PyResult<Bound<'py, PyAny>> {
    let dict = PyDict::new(machine.py());
    for (key, value) in entries {
        match as_key(convert(machine, key)?)? {
            Some(key) if !dict.contains(&key)? => dict.set_item(key, convert(machine, value)?)?,
            _ => return plain(machine, object.into()),
        }
    }
    Ok(dict.into_any())
}

/// A value in a form that can be hashed, if it has one.
fn as_key(value: Bound<PyAny>) -> PyResult<Option<Bound<PyAny>>> {
    let py = value.py();
    if let Ok(set) = value.cast::<PySet>() {
        return Ok(Some(PyFrozenSet::new(py, set)?.into_any()));
    }
    if let Ok(list) = value.cast::<PyList>() {
        let mut keys = Vec::new();
        for item in list {
            let Some(key) = as_key(item)? else {
                return Ok(None);
            };
            keys.push(key);
        }
        return Ok(Some(PyTuple::new(py, keys)?.into_any()));
    }
    let is_mutable = value.is_instance_of::<PyDict>()
        || value.is_instance_of::<PyMemoryView>()
        || value.is_instance(array_class(py)?)?;
    Ok((!is_mutable).then_some(value))
}

fn array_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "array", "array")
}

fn type_code(element: Element) -> PyResult<&'static str> {
    match element {
        Element::I16 => Ok("h"),
        Element::U16 => Ok("H"),
        Element::I32 => Ok("i"),
        Element::I64 => Ok("q"),
        Element::F32 => Ok("f"),
        Element::F64 => Ok("d"),
        _ => Err(PyTypeError::new_err("no Java array has such elements")),
    }
}

/// `array.array` has no type for truth values.
fn as_booleans<'py>(bytes: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    PyMemoryView::from(bytes)?.call_method1("cast", ("?",))
}

/// An array of primitives that Python code can change.
pub fn mutable_array<'py>(
    py: Python<'py>,
    element: Element,
    bytes: &[u8],
) -> PyResult<Bound<'py, PyAny>> {
    match element {
        Element::I8 => Ok(PyByteArray::new(py, bytes).into_any()),
        Element::Bool => as_booleans(&PyByteArray::new(py, bytes)),
        _ => array_class(py)?.call1((type_code(element)?, PyBytes::new(py, bytes))),
    }
}

/// A new Python array, which the VM fills without the GIL.
struct Blank {
    object: Py<PyAny>,
    contents: NonNull<[u8]>,
}

// SAFETY: the contents belong to the object, which any thread may hold.
unsafe impl Send for Blank {}

impl HostArray for Blank {
    fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: no Python code has seen the object, so nothing reads, resizes or frees it.
        unsafe { self.contents.as_mut() }
    }
}

/// An array of zeros. It must be long, since Python shares the shortest `bytes`.
pub fn blank_array(py: Python, element: Element, length: usize) -> PyResult<Box<dyn HostArray>> {
    let object = match element {
        Element::I8 => py.get_type::<PyBytes>().call1((length,))?,
        Element::Bool => as_booleans(&py.get_type::<PyByteArray>().call1((length,))?)?,
        _ => {
            let one_zero = array_class(py)?.call1((type_code(element)?, (0,)))?;
            one_zero.mul(length)?
        }
    };
    let buffer = PyUntypedBuffer::get(&object)?;
    let start = NonNull::new(buffer.buf_ptr().cast()).ok_or_else(|| PyMemoryError::new_err(()))?;
    Ok(Box::new(Blank {
        object: object.unbind(),
        contents: NonNull::slice_from_raw_parts(start, buffer.len_bytes()),
    }))
}
