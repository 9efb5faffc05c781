//! Java objects, as Python holds them.

use std::mem::ManuallyDrop;

use dexlift::Object;
use dexlift::tools::escape;
use parking_lot::Mutex;
use pyo3::exceptions::{PyAttributeError, PyLookupError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::machine::{self, CallOptions, Machine};

/// A Java object, which stays alive for as long as this handle does.
///
/// Its methods are attributes: `builder.append("x")`. They take the keywords of `Vm.call`.
/// `getattr` reaches a name that Python cannot spell, or one with a signature. `str`, `==` and
/// `hash` call `toString`, `equals` and `hashCode`. Once its VM is closed, each use raises
/// `ValueError`.
#[pyclass(frozen, module = "dexlift")]
pub struct JavaObject {
    machine: Py<Machine>,
    object: ManuallyDrop<Object>,
    /// The names that it has been found to have methods of.
    known_methods: Mutex<Vec<String>>,
}

impl JavaObject {
    pub fn new(machine: &Bound<Machine>, object: Object) -> JavaObject {
        JavaObject {
            machine: machine.clone().unbind(),
            object: ManuallyDrop::new(object),
            known_methods: Mutex::default(),
        }
    }

    pub fn object(&self) -> &Object {
        &self.object
    }

    /// The object, if it is in this machine's VM.
    pub fn object_in(&self, machine: &Bound<Machine>) -> PyResult<&Object> {
        if self.machine.is(machine) {
            return Ok(&self.object);
        }
        let owner = match self.machine.get().closed() {
            true => "a VM that is closed",
            false => "another VM",
        };
        let class = self.class_name();
        let message = format!("this {} belongs to {owner}", escape(&class));
        Err(PyValueError::new_err(message))
    }

    /// Raises `AttributeError` unless it has a method of this name.
    fn check_method(&self, py: Python, name: &str) -> PyResult<()> {
        if self.known_methods.lock().iter().any(|known| known == name) {
            return Ok(());
        }
        let machine = self.machine.bind(py);
        let object = self.object();
        match machine::enter(machine, None, |entered| entered.check_method(object, name)) {
            Ok(()) => {
                self.known_methods.lock().push(name.into());
                Ok(())
            }
            Err(error) if error.is_instance_of::<PyLookupError>(py) => {
                Err(PyAttributeError::new_err(error.value(py).to_string()))
            }
            Err(error) => Err(error),
        }
    }

    fn ask<'py>(&self, method: &str, args: Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let options = CallOptions {
            caller: None,
            timeout: None,
            copies: true,
        };
        let machine = self.machine.bind(args.py());
        machine::call(machine, Some(self), method, &args, options)
    }
}

/// Whether an attribute is never looked for in Java.
fn is_pythons_own(name: &str) -> bool {
    name == "class_name" || (name.starts_with("__") && name.ends_with("__"))
}

#[pymethods]
impl JavaObject {
    /// The name of its class, such as `java.lang.StringBuilder` or `int[]`.
    #[getter]
    fn class_name(&self) -> String {
        self.object.class()
    }

    // `__getattr__` alone would run only after Python had made an `AttributeError`, which takes as
    // long as a call does.
    fn __getattribute__<'py>(
        slf: &Bound<'py, Self>,
        name: &Bound<'py, PyString>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = slf.py();
        let text = name.to_str()?;
        if is_pythons_own(text) {
            let usual_lookup = py.get_type::<PyAny>().getattr("__getattribute__")?;
            return usual_lookup.call1((slf, name));
        }
        slf.get().check_method(py, text)?;
        let method = JavaMethod {
            receiver: slf.clone().unbind(),
            name: text.into(),
        };
        Ok(Bound::new(py, method)?.into_any())
    }

    // PyO3 comes here after any `AttributeError` above, and would otherwise drop its message.
    fn __getattr__(&self, py: Python, name: &str) -> PyResult<()> {
        if !is_pythons_own(name) {
            self.check_method(py, name)?;
        }
        Err(PyAttributeError::new_err(name.to_owned()))
    }

    fn __str__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let text = self.ask("toString()Ljava/lang/String;", PyTuple::empty(py))?;
        if text.is_none() {
            return Ok(pyo3::intern!(py, "null").clone().into_any());
        }
        Ok(text)
    }

    fn __repr__(&self) -> String {
        format!("<dexlift.JavaObject {}>", escape(&self.class_name()))
    }

    fn __eq__(&self, other: &Bound<JavaObject>) -> PyResult<bool> {
        if !self.machine.is(&other.get().machine) {
            return Ok(false);
        }
        let args = PyTuple::new(other.py(), [other])?;
        self.ask("equals(Ljava/lang/Object;)Z", args)?.is_truthy()
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.ask("hashCode()I", PyTuple::empty(py))?.extract()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.machine)
    }
}

impl Drop for JavaObject {
    fn drop(&mut self) {
        // Giving it up takes a lock, which after a fork may be held for ever.
        if self.machine.get().birthplace.is_here() {
            // SAFETY: the field is not used again.
            unsafe { ManuallyDrop::drop(&mut self.object) }
        }
    }
}

/// The methods of one name, bound to a Java object.
#[pyclass(frozen, module = "dexlift._native")]
pub struct JavaMethod {
    receiver: Py<JavaObject>,
    name: String,
}

#[pymethods]
impl JavaMethod {
    #[pyo3(signature = (*args, caller = None, timeout = None, copy = true))]
    fn __call__<'py>(
        &self,
        args: &Bound<'py, PyTuple>,
        caller: Option<&str>,
        timeout: Option<f64>,
        copy: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let options = CallOptions {
            caller,
            timeout,
            copies: copy,
        };
        let receiver = self.receiver.get();
        let machine = receiver.machine.bind(args.py());
        machine::call(machine, Some(receiver), &self.name, args, options)
    }

    fn __repr__(&self) -> String {
        let name = format!("{}.{}", self.receiver.get().class_name(), self.name);
        format!("<bound Java method {}>", escape(&name))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.receiver)
    }
}
