//! A VM that answers calls as people write them.

use std::collections::HashMap;
use std::time::Duration;

use dex_format::descriptor::pretty;
use dex_format::unit::ClassDef;
use dex_runtime::class::init;
use dex_runtime::execution::apparent::{self, ApparentFrame};
use dex_runtime::{MethodRef, Thread};

use super::{Argument, Json, Program, Setup, Timing, arguments, presentation, stand_ins, timing};
use crate::error::Failure;
use crate::lookup::{self, Overloads};
use crate::names::MemberName;
use crate::{Result, Value, Vm, invocation};

/// A call as it was written.
pub struct Call<'a> {
    /// The method's name, in any spelling.
    pub method: &'a str,
    /// The receiver; without one, an instance method gets a new instance.
    pub this: Option<&'a Argument>,
    /// The other arguments.
    pub args: &'a [Argument],
    /// The method that stack traces show as the caller, perhaps followed by `:LINE`.
    pub caller: Option<&'a str>,
}

/// A VM that answers calls, and is replaced if one of them makes it exit.
pub struct Caller {
    /// What each name that has been called means. These refer into `vm`.
    meanings: HashMap<String, Overloads>,
    pub(super) vm: Vm,
    pub(super) setup: Setup,
    pub(super) program: Program,
}

impl Caller {
    /// Starts its first VM.
    pub fn start(setup: Setup, program: Program) -> Result<Caller> {
        Ok(Caller {
            meanings: HashMap::new(),
            vm: setup.start(&program)?,
            setup,
            program,
        })
    }

    /// The VM that answered last.
    pub fn vm(&self) -> &Vm {
        &self.vm
    }

    /// Takes another VM of the same program for its own.
    pub(super) fn replace_vm(&mut self, vm: Vm) {
        self.meanings.clear();
        self.vm = vm;
    }

    /// Makes a call, and returns its result unless the method is `void`.
    pub fn call(&mut self, call: &Call) -> Result<Option<Json>> {
        self.with_resolved(call, |thread, method, values| {
            match invocation::invoke(thread, method, values)? {
                Value::Void => Ok(None),
                result => Ok(Some(presentation::present(thread, &result)?)),
            }
        })
    }

    /// Calls a static method as a site in another would, once the class of that is initialised.
    /// Both are named in full.
    pub(super) fn call_from(
        &mut self,
        site: &str,
        line: Option<u32>,
        method: &str,
        args: &[Value],
    ) -> Result<Json> {
        let class = MemberName::parse(site)?.class;
        let mut frame = apparent_frame(site, |class| self.program.definition(class))?;
        frame.line = line;
        self.with_overloads(method, |thread, overloads| {
            stand_ins::complete(thread, &class, |_| {});
            init::ensure_initialised(thread, lookup::class(thread, &class)?)?;
            apparent::with_caller(thread, Some(frame), || {
                let result = invocation::invoke(thread, overloads.methods[0], args)?;
                presentation::present(thread, &result)
            })
        })
    }

    /// Repeats a call for `time` to warm up, and then for as long again to measure it.
    pub fn time(&mut self, call: &Call, time: Duration) -> Result<Timing> {
        let own_limit = self.vm.timeout;
        self.vm.timeout = own_limit.map(|limit| timing::overall_limit(limit, time));
        let timing = self.with_resolved(call, |thread, method, values| {
            timing::measure(thread, method, values, time)
        });
        self.vm.timeout = own_limit;
        timing
    }

    /// Runs `work` on the overload and the values that a call means, below its apparent caller.
    fn with_resolved<T>(
        &mut self,
        call: &Call,
        work: impl FnOnce(&Thread, MethodRef, &[Value]) -> Result<T, Failure>,
    ) -> Result<T> {
        let frame = match call.caller {
            Some(caller) => Some(apparent_frame(caller, |class| {
                self.program.definition(class)
            })?),
            None => None,
        };
        self.with_overloads(call.method, |thread, overloads| {
            apparent::with_caller(thread, frame, || {
                let (method, values) = arguments::resolve(thread, overloads, call.this, call.args)?;
                work(thread, method, &values)
            })
        })
    }

    /// Runs `work` as one call, on what `method` names.
    pub(super) fn with_overloads<T>(
        &mut self,
        method: &str,
        work: impl FnOnce(&Thread, &Overloads) -> Result<T, Failure>,
    ) -> Result<T> {
        if self.vm.runtime().halted().is_some() {
            self.meanings.clear();
            self.vm = self.setup.start(&self.program)?;
        }
        self.vm.enter(|thread| {
            if !self.meanings.contains_key(method) {
                let name = MemberName::parse(method)?;
                stand_ins::complete(thread, &name.class, self.setup.notify);
                let overloads = lookup::methods(thread, &name)?;
                self.meanings.insert(method.into(), overloads);
            }
            work(thread, &self.meanings[method])
        })
    }
}

/// The frame for `METHOD` or `METHOD:LINE`. Its class need not exist; if it does, it supplies the
/// name of its source file.
pub(super) fn apparent_frame<'a>(
    caller: &str,
    definition: impl Fn(&str) -> Option<ClassDef<'a>>,
) -> Result<ApparentFrame> {
    let mut method = caller;
    let mut line = None;
    if let Some((start, end)) = caller.rsplit_once(':')
        && let Ok(number) = end.parse()
    {
        method = start;
        line = Some(number);
    }
    let name = MemberName::parse(method)?;
    let mut frame = ApparentFrame {
        class: pretty(&name.class),
        method: name.name,
        file: None,
        line,
    };
    if let Some(class) = definition(&name.class) {
        frame.class = pretty(class.descriptor);
        frame.file = class.source_file.map(str::to_owned);
    }
    Ok(frame)
}
