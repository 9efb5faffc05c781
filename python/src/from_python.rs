//! Python's values, on their way into a VM.

use std::ffi::CStr;
use std::sync::Arc;

use dexlift::tools::bridge::{Element, Given, Numbers};
use pyo3::buffer::{ElementType, PyUntypedBuffer};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{
    IntoPyDict, PyBool, PyBytes, PyFloat, PyFrozenSet, PyInt, PyMapping, PyMemoryView, PySequence,
    PySet, PyString,
};

use crate::handle::JavaObject;
use crate::machine::Machine;

const MAX_DEPTH: usize = 64;
/// Fewer bytes than this are copied sooner than they are borrowed.
const SMALL_BYTES: usize = 1 << 10;

/// A contiguous buffer, which its owner can neither free nor resize while this is held.
struct Borrowed(PyUntypedBuffer);

impl AsRef<[u8]> for Borrowed {
    fn as_ref(&self) -> &[u8] {
        if self.0.len_bytes() == 0 {
            return &[];
        }
        // SAFETY: the buffer is contiguous, and has that many bytes. Another thread may write to
        // it, but the bytes are only ever copied, and any bits are valid.
        unsafe { std::slice::from_raw_parts(self.0.buf_ptr().cast(), self.0.len_bytes()) }
    }
}

/// Reads values for one machine.
#[derive(Clone, Copy)]
pub struct Reader<'a, 'py> {
    machine: &'a Bound<'py, Machine>,
    borrows_buffers: bool,
    depth: usize,
}

impl<'a, 'py> Reader<'a, 'py> {
    /// For values that are dropped with the GIL held, and so may borrow Python's memory.
    pub fn lending(machine: &'a Bound<'py, Machine>) -> Self {
        Reader {
            machine,
            borrows_buffers: true,
            depth: 0,
        }
    }

    /// For values that the VM keeps.
    pub fn copying(machine: &'a Bound<'py, Machine>) -> Self {
        Reader {
            borrows_buffers: false,
            ..Reader::lending(machine)
        }
    }

    pub fn read(self, value: &Bound<PyAny>) -> PyResult<Given> {
        if value.is_none() {
            Ok(Given::Null)
        } else if let Ok(truth) = value.cast::<PyBool>() {
            Ok(Given::Bool(truth.is_true()))
        } else if value.is_instance_of::<PyInt>() {
            integer(value)
        } else if let Ok(text) = value.cast::<PyString>() {
            Ok(Given::Text(code_units(text)?))
        } else if let Ok(number) = value.cast::<PyFloat>() {
            Ok(Given::Float(number.value()))
        } else if let Ok(handle) = value.cast::<JavaObject>() {
            Ok(Given::Object(handle.get().object_in(self.machine)?.clone()))
        } else if let Ok(bytes) = value.cast::<PyBytes>()
            && let bytes = bytes.as_bytes()
            && bytes.len() < SMALL_BYTES
        {
            Ok(Given::Numbers(Numbers {
                element: Element::U8,
                memory: Arc::new(bytes.to_vec()),
                range: 0..bytes.len(),
            }))
        } else {
            self.deeper()?.container(value)
        }
    }

    fn deeper(self) -> PyResult<Self> {
        if self.depth == MAX_DEPTH {
            let message = format!("a value holds itself, or is nested over {MAX_DEPTH} deep");
            return Err(PyValueError::new_err(message));
        }
        let depth = self.depth + 1;
        Ok(Reader { depth, ..self })
    }

    fn container(self, value: &Bound<PyAny>) -> PyResult<Given> {
        // SAFETY: this thread has the GIL, and the object is alive.
        let has_buffer = unsafe { pyo3::ffi::PyObject_CheckBuffer(value.as_ptr()) } != 0;
        if has_buffer {
            self.buffer(value)
        } else if value.cast::<PySequence>().is_ok() {
            Ok(Given::List(self.items(value)?))
        } else if let Ok(mapping) = value.cast::<PyMapping>() {
            let mut entries = Vec::new();
            for entry in mapping.items()? {
                let (key, value): (Bound<PyAny>, Bound<PyAny>) = entry.extract()?;
                entries.push((self.read(&key)?, self.read(&value)?));
            }
            Ok(Given::Map(entries))
        } else if value.is_instance_of::<PySet>() || value.is_instance_of::<PyFrozenSet>() {
            Ok(Given::Set(self.items(value)?))
        } else {
            let type_name = value.get_type().name()?;
            let message = format!("Java has no value for a Python {type_name}");
            Err(PyTypeError::new_err(message))
        }
    }

    fn items(self, collection: &Bound<PyAny>) -> PyResult<Vec<Given>> {
        let length = collection.len()?;
        let mut items = Vec::new();
        if i32::try_from(length).is_err() || items.try_reserve_exact(length).is_err() {
            let message = format!("{length} elements are too many to pass to Java");
            return Err(PyOverflowError::new_err(message));
        }
        for item in collection.try_iter()? {
            items.push(self.read(&item?)?);
        }
        Ok(items)
    }

    fn buffer(self, value: &Bound<PyAny>) -> PyResult<Given> {
        let view = PyMemoryView::from(value)?;
        // NumPy's scalars have no dimensions. They, and its arrays of objects, of strings and of
        // numbers in other formats, are read as the plain values that they give.
        let as_plain_values = || match value.getattr_opt("tolist")? {
            Some(to_list) => self.read(&to_list.call0()?),
            None => self.read(&view.call_method0("tolist")?),
        };
        if view.getattr("ndim")?.extract::<usize>()? == 0 {
            return as_plain_values();
        }
        let mut buffer = PyUntypedBuffer::get(&view)?;
        let Some(element) = element(buffer.format(), buffer.item_size()) else {
            return as_plain_values();
        };
        let shape = buffer.shape().to_vec();
        if !buffer.is_c_contiguous() {
            buffer = PyUntypedBuffer::get(&view.call_method0("tobytes")?)?;
        }
        let range = 0..buffer.len_bytes();
        let borrowed = Borrowed(buffer);
        let memory: Arc<dyn AsRef<[u8]> + Send + Sync> = match self.borrows_buffers {
            true => Arc::new(borrowed),
            false => Arc::new(borrowed.as_ref().to_vec()),
        };
        let all = Numbers {
            element,
            memory,
            range,
        };
        Ok(rows(all, &shape))
    }
}

/// An array of any number of dimensions, as lists of its innermost rows.
fn rows(all: Numbers, shape: &[usize]) -> Given {
    let [count, inner @ ..] = shape else {
        return Given::Numbers(all);
    };
    if inner.is_empty() {
        return Given::Numbers(all);
    }
    let row_bytes = all.range.len().checked_div(*count).unwrap_or(0);
    let mut list = Vec::new();
    for index in 0..*count {
        let start = all.range.start + index * row_bytes;
        let range = start..start + row_bytes;
        list.push(rows(
            Numbers {
                range,
                ..all.clone()
            },
            inner,
        ));
    }
    Given::List(list)
}

/// The type that a buffer's format means, if its numbers can be copied as they are.
fn element(format: &CStr, size: usize) -> Option<Element> {
    let is_big_endian = matches!(format.to_bytes(), [b'>' | b'!', ..]);
    if size > 1 && is_big_endian {
        return None;
    }
    Some(match (ElementType::from_format(format), size) {
        (ElementType::Bool, 1) => Element::Bool,
        (ElementType::SignedInteger { .. }, 1) => Element::I8,
        (ElementType::SignedInteger { .. }, 2) => Element::I16,
        (ElementType::SignedInteger { .. }, 4) => Element::I32,
        (ElementType::SignedInteger { .. }, 8) => Element::I64,
        (ElementType::UnsignedInteger { .. }, 1) => Element::U8,
        (ElementType::UnsignedInteger { .. }, 2) => Element::U16,
        (ElementType::UnsignedInteger { .. }, 4) => Element::U32,
        (ElementType::UnsignedInteger { .. }, 8) => Element::U64,
        (ElementType::Float { .. }, 4) => Element::F32,
        (ElementType::Float { .. }, 8) => Element::F64,
        _ => return None,
    })
}

fn integer(number: &Bound<PyAny>) -> PyResult<Given> {
    if let Ok(small) = number.extract() {
        return Ok(Given::Int(small));
    }
    let bits: usize = number.call_method0("bit_length")?.extract()?;
    let signed = [("signed", true)].into_py_dict(number.py())?;
    let bytes = number.call_method("to_bytes", (bits / 8 + 1, "big"), Some(&signed))?;
    Ok(Given::BigInt(bytes.cast::<PyBytes>()?.as_bytes().to_vec()))
}

fn code_units(text: &Bound<PyString>) -> PyResult<Vec<u16>> {
    if let Ok(valid) = text.to_str() {
        return Ok(valid.encode_utf16().collect());
    }
    let encoded = text.call_method1("encode", ("utf-16-le", "surrogatepass"))?;
    let (pairs, _) = encoded.cast::<PyBytes>()?.as_bytes().as_chunks();
    Ok(pairs.iter().copied().map(u16::from_le_bytes).collect())
}
