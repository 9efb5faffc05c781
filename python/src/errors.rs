//! Errors, between the VM and Python.

use dexlift::tools::bridge::Throwable;
use dexlift::{Error, Exception};
use pyo3::exceptions::{
    PyException, PyInterruptedError, PyLookupError, PyOverflowError, PyTimeoutError, PyTypeError,
    PyValueError,
};
use pyo3::prelude::*;

use crate::handle::JavaObject;
use crate::machine::Machine;

/// What a native throws in place of a Python exception. `catch (Exception e)` lets it pass.
const STAND_IN: &str = "java.lang.InternalError";
const NO_JDK: &str = "no JDK is in use";
const JDK_ADVICE: &str = "`pip install 'dexlift[jdk]'` brings a JDK";
const UNKNOWN_CHARSET: [&str; 2] = [
    "java.io.UnsupportedEncodingException",
    "java.nio.charset.UnsupportedCharsetException",
];

fn python_part<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("dexlift._errors")?.getattr(name)
}

pub fn warn(py: Python, warnings: &[String]) -> PyResult<()> {
    for warning in warnings {
        let text = warning.strip_prefix("warning: ").unwrap_or(warning);
        python_part(py, "warn")?.call1((text,))?;
    }
    Ok(())
}

/// The Python exception for a call that failed. `failures` are what natives raised during it.
pub fn of_call(machine: &Bound<Machine>, error: Error, failures: &[(String, PyErr)]) -> PyErr {
    let py = machine.py();
    let mut message = error.to_string();
    if message.contains(NO_JDK) {
        message += &format!("; {JDK_ADVICE}");
    }
    let instance = match error {
        Error::Lookup(_) => return PyLookupError::new_err(message),
        Error::Argument(_) => return PyTypeError::new_err(message),
        Error::Range(_) => return PyOverflowError::new_err(message),
        Error::Timeout => return PyTimeoutError::new_err("the call passed its time limit"),
        Error::Interrupted if machine.get().closed() => {
            return PyValueError::new_err("the VM was closed during the call");
        }
        Error::Interrupted => return PyInterruptedError::new_err("the call was interrupted"),
        Error::Exit(status) => python_part(py, "JavaExit").and_then(|class| class.call1((status,))),
        Error::Exception(exception) => match original(&exception, failures) {
            Some(original) => return original.clone_ref(py),
            None => java_exception(machine, &exception),
        },
        _ => return PyValueError::new_err(message),
    };
    instance.map_or_else(|failure| failure, PyErr::from_value)
}

/// The Python exception that a Java exception, or one of its causes, stands for.
fn original<'a>(exception: &Exception, failures: &'a [(String, PyErr)]) -> Option<&'a PyErr> {
    let chain = std::iter::successors(Some(exception), |outer| outer.cause());
    for link in chain.filter(|link| link.class() == STAND_IN) {
        let is_its = |(message, _): &&(String, PyErr)| link.message() == Some(message);
        if let Some((_, error)) = failures.iter().rfind(is_its) {
            return Some(error);
        }
    }
    None
}

fn java_exception<'py>(
    machine: &Bound<'py, Machine>,
    exception: &Exception,
) -> PyResult<Bound<'py, PyAny>> {
    let cause = match exception.cause() {
        Some(cause) => Some(java_exception(machine, cause)?),
        None => None,
    };
    let object = exception.object().cloned();
    let handle = object.map(|object| JavaObject::new(machine, object));

    let mut advice = None;
    if exception
        .message()
        .is_some_and(|text| text.contains(NO_JDK))
    {
        advice = Some(JDK_ADVICE);
    } else if UNKNOWN_CHARSET.contains(&exception.class()) {
        advice = machine.get().missing_charsets.get().map(String::as_str);
    }
    python_part(machine.py(), "thrown")?.call1((
        exception.class(),
        exception.message(),
        exception.stack_trace(),
        cause,
        handle,
        advice,
    ))
}

/// What Java code sees of a `JavaException`.
pub fn throwable(exception: &Bound<PyAny>) -> PyResult<Throwable> {
    let handle: Option<Bound<JavaObject>> = exception.getattr("object")?.extract()?;
    Ok(Throwable {
        class: exception.getattr("class_name")?.extract()?,
        message: exception.getattr("message")?.extract()?,
        object: handle.map(|handle| handle.get().object().clone()),
    })
}

/// What a native throws when Python cannot give it anything.
pub fn internal_error(message: String) -> Throwable {
    Throwable {
        class: STAND_IN.into(),
        message: Some(message),
        object: None,
    }
}

/// What a native throws when its Python function has raised.
pub fn of_native(machine: &Bound<Machine>, error: PyErr) -> Throwable {
    let py = machine.py();
    let is_java = |class| error.is_instance(py, &class);
    if python_part(py, "JavaException").is_ok_and(is_java)
        && let Ok(throwable) = throwable(error.value(py))
    {
        return throwable;
    }
    let message = format!("a Python native raised {error}");
    let link = &machine.get().link;
    if error.is_instance_of::<PyException>(py) {
        link.remember_failure(message.clone(), error);
    } else {
        // `KeyboardInterrupt` and `SystemExit` are not for Java code to catch.
        link.stop(error);
    }
    internal_error(message)
}
