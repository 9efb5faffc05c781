//! One VM, which any Python thread may call.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use dexlift::tools::bridge::{self, Bridge, Call, Entered, Given};
use parking_lot::Mutex;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple, PyWeakrefReference};
use pyo3::{PyTraverseError, PyVisit};

use crate::fork::Birthplace;
use crate::from_python::Reader;
use crate::handle::JavaObject;
use crate::link::{self, Link, Mail, Reason};
use crate::settings::{self, Settings};
use crate::{errors, to_python};

/// How long a thread waits at a time, between looks for Ctrl-C.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// A file to load.
#[derive(FromPyObject)]
pub enum Input {
    /// A name for messages, and the contents.
    Bytes(String, pyo3::pybacked::PyBackedBytes),
    Path(PathBuf),
}

/// What `dexlift.Vm` wraps. The one that a search has is never started: its natives' objects belong
/// to it.
#[pyclass(frozen, weakref, module = "dexlift._native")]
pub struct Machine {
    pub link: Arc<Link>,
    /// The natives and the streams. They are kept here, where Python's collector can see them.
    pub callbacks: Py<PyList>,
    pub birthplace: Birthplace,
    pub missing_charsets: OnceLock<String>,
    /// Locked for the whole of each call.
    bridge: Arc<Mutex<Option<Bridge>>>,
    is_closed: AtomicBool,
}

/// The keywords of a call.
pub struct CallOptions<'a> {
    pub caller: Option<&'a str>,
    pub timeout: Option<f64>,
    pub copies: bool,
}

impl Machine {
    pub fn create(py: Python<'_>) -> PyResult<Bound<'_, Machine>> {
        let machine = Machine {
            link: Arc::default(),
            callbacks: PyList::empty(py).unbind(),
            birthplace: Birthplace::here(),
            missing_charsets: OnceLock::new(),
            bridge: Arc::default(),
            is_closed: AtomicBool::new(false),
        };
        let machine = Bound::new(py, machine)?;
        let weak = PyWeakrefReference::new(&machine)?.unbind();
        machine.get().link.machine.get_or_init(|| weak);
        Ok(machine)
    }

    fn check_open(&self) -> PyResult<()> {
        self.birthplace.check()?;
        if self.is_closed.load(Ordering::SeqCst) {
            return Err(closed());
        }
        Ok(())
    }
}

fn closed() -> PyErr {
    PyValueError::new_err("the VM is closed")
}

/// Runs `work` without the GIL, once no other thread is calling.
fn with_bridge<T: Send>(
    machine: &Bound<Machine>,
    work: impl FnOnce(&mut Bridge) -> dexlift::Result<T> + Send,
) -> PyResult<T> {
    let py = machine.py();
    let this = machine.get();
    this.check_open()?;
    if this.link.present_reason().is_some() {
        return Err(PyRuntimeError::new_err(
            "the VM cannot do this in the middle of a call on the same thread",
        ));
    }
    let mut work = Some(work);
    let (result, mail) = loop {
        let attempt = py.detach(|| {
            let mut slot = this.bridge.try_lock_for(PATIENCE)?;
            let work = work.take()?;
            let result = slot.as_mut().map(work);
            let mail: Mail = std::mem::take(&mut *this.link.mail.lock());
            Some((result, mail))
        });
        if let Some(done) = attempt {
            break done;
        }
        py.check_signals()?;
        this.check_open()?;
    };
    if let Some(error) = mail.stop {
        return Err(error);
    }
    errors::warn(py, &mail.warnings)?;
    match result.ok_or_else(closed)? {
        Ok(value) => Ok(value),
        Err(error) => Err(errors::of_call(machine, error, &mail.failures)),
    }
}

/// Runs `work` as a call of its own or, from a native, as part of the call that is in progress.
pub fn enter<T: Send>(
    machine: &Bound<Machine>,
    timeout: Option<Duration>,
    work: impl FnOnce(Entered) -> dexlift::Result<T> + Send,
) -> PyResult<T> {
    let py = machine.py();
    let link = &*machine.get().link;
    let Some(Reason::Native(mut suspended)) = link.present_reason() else {
        return with_bridge(machine, |bridge| bridge.enter(link, timeout, work));
    };
    machine.get().check_open()?;
    if timeout.is_some() {
        return Err(PyValueError::new_err(
            "a call from a native shares the time limit of the call that it is in",
        ));
    }
    // SAFETY: the native has not returned, since it is this thread's innermost callback of this VM.
    // Python code that runs during `work` has a callback of its own, so nothing else reaches this.
    let suspended = unsafe { suspended.as_mut() };
    py.detach(|| suspended.enter(link, work)).map_err(|error| {
        let mut failures = Vec::new();
        for (message, failure) in &link.mail.lock().failures {
            failures.push((message.clone(), failure.clone_ref(py)));
        }
        errors::of_call(machine, error, &failures)
    })
}

/// Calls a method by its full name, or one of `receiver` by its own.
pub fn call<'py>(
    machine: &Bound<'py, Machine>,
    receiver: Option<&JavaObject>,
    method: &str,
    args: &Bound<'py, PyTuple>,
    options: CallOptions,
) -> PyResult<Bound<'py, PyAny>> {
    let mut given = Vec::with_capacity(args.len() + 1);
    if let Some(receiver) = receiver {
        given.push(Given::Object(receiver.object().clone()));
    }
    for arg in args {
        given.push(Reader::lending(machine).read(&arg)?);
    }
    let call = Call {
        method,
        is_bound: receiver.is_some(),
        args: &given,
        caller: options.caller,
        copies: options.copies,
    };
    let timeout = options.timeout.map(settings::time_limit).transpose()?;
    let result = enter(machine, timeout, |entered| entered.call(&call))?;
    to_python::convert(machine, result)
}

#[pymethods]
impl Machine {
    #[staticmethod]
    fn start<'py>(py: Python<'py>, settings: Settings<'py>) -> PyResult<Bound<'py, Machine>> {
        let machine = Machine::create(py)?;
        let this = machine.get();
        let link = this.link.clone();
        let builder =
            bridge::with_errand(settings.builder(&machine)?, move || link.check_signals());
        let started = py.detach(|| Bridge::start(&builder));
        let mut bridge = started.map_err(|error| errors::of_call(&machine, error, &[]))?;
        let interrupter = bridge.vm().interrupter();
        this.link.interrupter.get_or_init(|| interrupter);
        if let Some(cause) = bridge.explain_missing_charset() {
            this.missing_charsets.get_or_init(|| cause);
        }
        *this.bridge.lock() = Some(bridge);
        Ok(machine)
    }

    fn load(slf: &Bound<Self>, input: Input) -> PyResult<()> {
        let warnings = with_bridge(slf, |bridge| match &input {
            Input::Path(path) => bridge.vm().load(path),
            Input::Bytes(name, bytes) => bridge.vm().load_bytes(name, &**bytes),
        })?;
        errors::warn(slf.py(), &warnings)
    }

    fn call<'py>(
        slf: &Bound<'py, Self>,
        method: &str,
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
        call(slf, None, method, args, options)
    }

    fn get<'py>(
        slf: &Bound<'py, Self>,
        field: &str,
        owner: Option<&Bound<JavaObject>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let owner = owner.map(|owner| owner.get().object_in(slf)).transpose()?;
        let value = enter(slf, None, |entered| entered.get(field, owner))?;
        to_python::convert(slf, value)
    }

    fn context(slf: &Bound<Self>) -> PyResult<JavaObject> {
        let context = enter(slf, None, |entered| entered.context())?;
        Ok(JavaObject::new(slf, context))
    }

    fn allocate(slf: &Bound<Self>, type_name: &str, value: &Bound<PyAny>) -> PyResult<JavaObject> {
        let given = Reader::lending(slf).read(value)?;
        let object = enter(slf, None, |entered| entered.allocate(type_name, &given))?;
        Ok(JavaObject::new(slf, object))
    }

    fn read<'py>(
        slf: &Bound<'py, Self>,
        handle: &Bound<JavaObject>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let object = handle.get().object_in(slf)?;
        let value = enter(slf, None, |entered| entered.read(object))?;
        to_python::convert(slf, value)
    }

    fn run_main(slf: &Bound<Self>, main: &str, args: Vec<String>) -> PyResult<i32> {
        let args: Vec<&str> = args.iter().map(String::as_str).collect();
        with_bridge(slf, |bridge| bridge.vm().run_main(main, &args))
    }

    /// The first result as JSON, and the figures that `dexlift bench --json` gives for one engine.
    fn time<'py>(
        slf: &Bound<'py, Self>,
        method: &str,
        args: Vec<Bound<'py, PyAny>>,
        caller: Option<&str>,
        seconds: f64,
    ) -> PyResult<(String, Bound<'py, PyDict>)> {
        let mut given = Vec::new();
        for arg in &args {
            given.push(Reader::lending(slf).read(arg)?);
        }
        let call = Call {
            method,
            is_bound: false,
            args: &given,
            caller,
            copies: true,
        };
        let time = settings::time_limit(seconds)?;
        let link = &*slf.get().link;
        let timing = with_bridge(slf, |bridge| bridge.time(link, &call, time))?;

        let figures = PyDict::new(slf.py());
        figures.set_item("first_call_ns", timing.first_call)?;
        figures.set_item("warm_up_ns", timing.warm_up)?;
        figures.set_item("median_ns", timing.median())?;
        figures.set_item("min_ns", timing.quartile(0))?;
        figures.set_item("max_ns", timing.quartile(4))?;
        figures.set_item("spread_percent", timing.spread())?;
        figures.set_item("calls", timing.calls)?;
        Ok((timing.result.to_string(), figures))
    }

    fn interrupt(&self) -> bool {
        self.birthplace.is_here() && self.link.interrupt()
    }

    fn close(&self, py: Python) {
        self.is_closed.store(true, Ordering::SeqCst);
        self.release(py);
    }

    #[getter]
    pub fn closed(&self) -> bool {
        self.is_closed.load(Ordering::SeqCst)
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.callbacks)
    }
}

impl Machine {
    /// Stops the call in progress and the VM's threads, and frees the VM.
    fn release(&self, py: Python) {
        // SAFETY: this may be called at any time.
        let is_shutting_down = unsafe { pyo3::ffi::Py_IsInitialized() } == 0;
        // In either case the VM has threads that will never end, so it is left as it is.
        if is_shutting_down || !self.birthplace.is_here() {
            std::mem::forget(self.bridge.clone());
            return;
        }
        let link = self.link.clone();
        let bridge = self.bridge.clone();
        let free = move || {
            let mut slot = loop {
                link.interrupt();
                if let Some(slot) = bridge.try_lock_for(PATIENCE) {
                    break slot;
                }
            };
            let taken = slot.take();
            drop(slot);
            drop(taken);
        };
        if !link::is_in_callback() {
            return py.detach(free);
        }
        // Freeing the VM waits for its threads, and this may be one of them.
        self.link.interrupt();
        let kept = self.bridge.clone();
        if std::thread::Builder::new().spawn(free).is_err() {
            std::mem::forget(kept);
        }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        if Python::try_attach(|py| self.release(py)).is_none() {
            std::mem::forget(self.bridge.clone());
        }
    }
}
