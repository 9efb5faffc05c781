//! Running the calls that a program makes: those of one method, or all that decode strings.
//!
//! The work is done in [`crate::strings`]. This gives it the command's settings, and turns what it
//! finds into JSON.

use std::ops::ControlFlow;

use dex_runtime::{Basic, ClassRef, Thread};

use super::{Argument, Caller, Json, Program, Setup, arguments, presentation, trace};
use crate::error::Failure;
use crate::names::MemberName;
use crate::strings::session::Session;
use crate::strings::{self, Event, Summary, named};
use crate::{Error, Result, Value, lookup, marshal, suggestions};

/// One instruction that calls the method.
pub struct FoundCall {
    /// The method that it is in, as smali writes it.
    pub caller: String,
    /// Its offset in that method's code.
    pub offset: u32,
    /// Its line in the source, if the file says.
    pub line: Option<u32>,
    /// What came of it.
    pub answer: Answer,
}

/// What came of a site.
pub enum Answer {
    /// The call cannot be made, for this reason.
    Unresolved(String),
    /// The call was made.
    Called {
        /// Its arguments after the receiver.
        args: Json,
        /// What it returned, or left in an array that it was given.
        result: Result<Json>,
    },
}

/// What [`calls_of`] tells as it goes.
pub enum Step {
    /// This many classes have been searched.
    Searched(usize),
    /// A site, with how many of how many calling methods are done.
    Found(FoundCall, usize, usize),
}

fn session(setup: &Setup, program: &Program) -> Result<Session> {
    let start = |builder| {
        let setup = Setup {
            builder,
            trace: false,
            ..setup.clone()
        };
        setup.start(program)
    };
    let mut builder = setup.builder.clone();
    if setup.grants_environment {
        builder.environment.get_or_insert_default();
    }
    let mut session = Session::start(&builder, &program.sources, start)?;
    if setup.trace {
        session.trace(trace::show);
    }
    Ok(session)
}

/// Does what [`strings::Search::run`] does, with the command's settings.
pub fn hidden_strings(
    setup: &Setup,
    program: &Program,
    packages: &[String],
    on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
) -> Result<(Summary, crate::Vm)> {
    let mut session = session(setup, program)?;
    let summary = strings::search_in(&mut session, packages, on_event)?;
    Ok((summary, session.vm))
}

/// Runs every site that calls a method, in the program's order. `this` serves as the receiver where
/// the site's own is not known. If `on_step` breaks, the error is [`Error::Interrupted`].
pub fn calls_of(
    caller: &mut Caller,
    method: &str,
    this: Option<&Argument>,
    mut on_step: &mut dyn FnMut(Step) -> ControlFlow<()>,
) -> Result<()> {
    let full_name = caller.with_overloads(method, |_, overloads| match overloads.methods[..] {
        [only] => Ok(only.to_string()),
        _ => Err(suggestions::ambiguous(&overloads.methods).into()),
    })?;
    let name = MemberName::parse(&full_name)?;
    let notify = caller.setup.notify;
    // The caller's own VM has given the warnings about the settings.
    let quiet = Setup {
        notify: |_| {},
        ..caller.setup.clone()
    };
    let mut session = session(&quiet, &caller.program)?;
    session.run(
        &mut on_step,
        |on_step, classes| on_step(Step::Searched(classes)).is_continue(),
        |on_step, machine| {
            for warning in &machine.world.index.warnings {
                notify(&format!("warning: {warning}"));
            }
            let found = lookup::methods(machine.thread, &name);
            let overloads = found.map_err(|failure| failure.into_error(machine.thread))?;
            let class = overloads.class;
            named::run(
                machine,
                overloads.methods[0],
                &AsJson { class, this },
                |site, done, total| {
                    let answer = match site.answer {
                        named::Answer::Unresolved(reason) => Answer::Unresolved(reason),
                        named::Answer::Called(args, result) => Answer::Called { args, result },
                        named::Answer::NeedsVm(args, values) => {
                            let result =
                                caller.call_from(&site.caller, site.line, &full_name, &values);
                            Answer::Called { args, result }
                        }
                    };
                    let call = FoundCall {
                        caller: site.caller,
                        offset: site.offset,
                        line: site.line,
                        answer,
                    };
                    match on_step(Step::Found(call, done, total)) {
                        ControlFlow::Continue(()) => Ok(()),
                        ControlFlow::Break(()) => Err(Error::Interrupted),
                    }
                },
            )
        },
    )?;
    caller.replace_vm(session.vm);
    Ok(())
}

struct AsJson<'a> {
    /// The class that the user named.
    class: ClassRef,
    this: Option<&'a Argument>,
}

impl named::Display for AsJson<'_> {
    type Shown = Json;

    fn arguments(&self, thread: &Thread, args: &[Option<Value>]) -> Json {
        Json::array(args.iter().map(|arg| match arg {
            Some(value) => outline(thread, value),
            None => Json::object([("unknown", Json::Bool(true))]),
        }))
    }

    fn result(&self, thread: &Thread, result: &Value) -> Result<Json, Failure> {
        presentation::present(thread, result)
    }

    fn receiver(&self, thread: &Thread) -> Option<Result<Value, Failure>> {
        Some(arguments::receiver(thread, self.class, Some(self.this?)))
    }
}

/// An argument as JSON, with any object that is not data shown by its class.
fn outline(thread: &Thread, value: &Value) -> Json {
    let show_class = |class: String| Json::object([("class", class.into())]);
    match value {
        Value::Object(object) => {
            let copy = marshal::read(thread, Basic::Object, object.global().get().into());
            presentation::outline(&copy, show_class)
        }
        _ => presentation::outline(value, show_class),
    }
}
