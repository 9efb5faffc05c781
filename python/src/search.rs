//! A search for hidden strings. It runs on a thread of its own, and Python takes its findings as
//! they come.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};

use dexlift::strings::{self, Event, Finding, Summary};
use dexlift::tools;
use parking_lot::Mutex;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::link::Link;
use crate::machine::{Input, Machine, PATIENCE};
use crate::settings::Settings;
use crate::{errors, to_python};

enum Message {
    Started,
    Warning(String),
    Found(Finding),
    Ended(dexlift::Result<Summary>),
}

/// What `dexlift.strings` wraps.
#[pyclass(frozen, module = "dexlift._native")]
pub struct Search {
    machine: Py<Machine>,
    messages: Mutex<Option<Receiver<Message>>>,
}

fn run(search: &strings::Search, link: &Link, send: impl Fn(Message) -> bool) {
    let outcome = search.run(|event| {
        let message = match event {
            Event::Started(interrupter) => {
                link.interrupter.get_or_init(|| interrupter);
                Message::Started
            }
            Event::Warning(warning) => Message::Warning(warning),
            Event::Found(finding) => Message::Found(finding),
            _ => return ControlFlow::Continue(()),
        };
        match send(message) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    });
    send(Message::Ended(outcome));
}

impl Search {
    /// The next message that is not a warning.
    fn receive(&self, py: Python) -> PyResult<Message> {
        let machine = self.machine.get();
        machine.birthplace.check()?;
        loop {
            let received = py.detach(|| match &*self.messages.lock() {
                Some(messages) => messages.recv_timeout(PATIENCE),
                None => Err(RecvTimeoutError::Disconnected),
            });
            let stop = machine.link.mail.lock().stop.take();
            if let Some(error) = stop {
                return Err(error);
            }
            match received {
                Ok(Message::Warning(warning)) => errors::warn(py, &[warning])?,
                Ok(Message::Ended(Err(error))) => {
                    return Err(errors::of_call(self.machine.bind(py), error, &[]));
                }
                Ok(message) => return Ok(message),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the search has stopped"));
                }
            }
        }
    }
}

#[pymethods]
impl Search {
    /// Returns once the files have been opened.
    #[staticmethod]
    fn start<'py>(
        py: Python<'py>,
        settings: Settings<'py>,
        inputs: Vec<Input>,
        packages: Vec<String>,
    ) -> PyResult<Search> {
        let machine = Machine::create(py)?;
        let mut search = strings::Search::new(settings.builder(&machine)?);
        for input in inputs {
            search = match input {
                Input::Path(path) => search.file(path),
                Input::Bytes(name, bytes) => search.bytes(name, &*bytes),
            };
        }
        for prefix in packages {
            search = search.package(prefix);
        }

        let (sender, messages) = mpsc::channel();
        let link: Arc<Link> = machine.get().link.clone();
        std::thread::Builder::new()
            .name("dexlift-strings".into())
            .stack_size(tools::native_stack_size(settings.stack_size))
            .spawn(move || run(&search, &link, |message| sender.send(message).is_ok()))?;
        let started = Search {
            machine: machine.unbind(),
            messages: Mutex::new(Some(messages)),
        };
        started.receive(py)?;
        Ok(started)
    }

    /// The fields of the next finding with `None`; or, at the end, `None` with the summary's.
    fn advance<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.receive(py)? {
            Message::Found(finding) => {
                let text = match &finding.result {
                    Ok(units) => Some(to_python::text(py, units)?),
                    Err(_) => None,
                };
                let reason = finding.unresolved();
                let fields = (
                    &finding.caller,
                    finding.offset,
                    &finding.decoder,
                    text,
                    reason,
                );
                (fields, py.None()).into_bound_py_any(py)
            }
            Message::Ended(Ok(summary)) => {
                let mut blockers = Vec::new();
                for blocker in &summary.blockers {
                    blockers.push((&blocker.description, blocker.sites, &blocker.stub));
                }
                let fields = (
                    summary.strings,
                    summary.resolved,
                    summary.unresolved,
                    blockers,
                );
                (py.None(), fields).into_bound_py_any(py)
            }
            _ => unreachable!("a search starts once, and `receive` deals with the rest"),
        }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.machine)
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        let messages = self.messages.get_mut().take();
        let machine = self.machine.get();
        if machine.birthplace.is_here() {
            drop(messages);
            machine.link.interrupt();
        } else {
            std::mem::forget(messages);
        }
    }
}
