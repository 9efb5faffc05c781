//! The calls of one method that a program makes, each run with the arguments that it has there.
//!
//! `search` finds the instructions, `constants` works out their arguments, and this file makes the
//! calls.

mod constants;
mod search;
mod state;

use std::sync::Arc;

use dex_format::descriptor::parameters;
use dex_format::text::{escape, method_name};
use dex_format::unit::{FieldIdx, MethodIdx, TypeIdx, Unit};
use dex_runtime::class::{load, mirror};
use dex_runtime::execution::apparent::{self, ApparentFrame};
use dex_runtime::execution::throw;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, Thread};

use super::arguments::{self, refuse};
use super::{Argument, Caller, Json, presentation};
use crate::error::Failure;
use crate::lookup::{self, Overloads};
use crate::names::MemberName;
use crate::{Object, Result, Value, invocation, marshal, suggestions};
use constants::{CallArguments, FixedValue};

/// One instruction that calls the method.
pub struct FoundCall {
    /// The method that it is in, as smali writes it.
    pub caller: String,
    /// Its offset in that method's code.
    pub offset: u32,
    frame: ApparentFrame,
    unit: Arc<dyn Unit>,
    callee: Arc<WantedMethod>,
    arguments: CallArguments,
}

/// The method whose calls are wanted.
struct WantedMethod {
    /// As smali writes it.
    full_name: String,
    name: String,
    signature: String,
    has_receiver: bool,
}

/// What came of a site.
pub enum Answer {
    /// The call cannot be made, for this reason.
    Unresolved(String),
    /// The call was tried.
    Called {
        /// Its arguments after the receiver, unless making them failed.
        args: Option<Json>,
        /// What it returned.
        result: Result<Json>,
    },
}

/// Every site that calls a method, in the program's order. `progress` hears how many classes have
/// been searched.
pub fn find(
    caller: &mut Caller,
    method: &str,
    progress: &mut dyn FnMut(usize),
) -> Result<Vec<FoundCall>> {
    let callee = caller.with_overloads(method, |_, overloads| match overloads.methods[..] {
        [only] => Ok(WantedMethod {
            full_name: only.to_string(),
            name: only.name.into(),
            signature: only.signature.into(),
            has_receiver: invocation::takes_receiver(only),
        }),
        _ => Err(suggestions::ambiguous(&overloads.methods).into()),
    })?;
    search::sites(caller, &Arc::new(callee), progress)
}

impl FoundCall {
    /// Its line in the source, if the file says.
    pub fn line(&self) -> Option<u32> {
        self.frame.line
    }

    /// Makes the call. `this` serves as the receiver if the site's own is not a constant.
    pub fn answer(&self, caller: &mut Caller, this: Option<&Argument>) -> Answer {
        let fixed = match self.resolved_arguments(this.is_some()) {
            Ok(fixed) => fixed,
            Err(reason) => return Answer::Unresolved(reason),
        };
        let mut args = None;
        let result = caller.with_overloads(&self.callee.full_name, |thread, overloads| {
            apparent::with_caller(thread, Some(self.frame.clone()), || {
                let maker = Maker {
                    thread,
                    unit: &*self.unit,
                };
                let values = maker.arguments(overloads, fixed, this)?;
                let shown = values[self.callee.has_receiver.into()..].iter();
                args = Some(Json::array(shown.map(|value| outline(thread, value))));
                let result = invocation::invoke(thread, overloads.methods[0], &values)?;
                presentation::present(thread, &result)
            })
        });
        Answer::Called { args, result }
    }

    /// What the caller passes, of which only the receiver may be unknown; or why the call cannot be
    /// made.
    fn resolved_arguments(&self, has_this: bool) -> Result<&[Option<FixedValue>], String> {
        let all = self.arguments.as_ref().map_err(|&reason| reason)?;
        let receivers = usize::from(self.callee.has_receiver);
        let count = receivers + parameters(&self.callee.signature).count();
        // The instruction also gives a constructor its receiver, which is left out here.
        let Some(first) = all.len().checked_sub(count) else {
            return Err("the call does not match the method".into());
        };
        let passed = &all[first..];
        if let Some(position) = passed[receivers..].iter().position(Option::is_none) {
            return Err(format!("argument {} is not a constant", position + 1));
        }
        if self.callee.has_receiver && passed[0].is_none() && !has_this {
            return Err("the receiver is not a constant; give one with --this".into());
        }
        Ok(passed)
    }
}

/// Makes the values that the analysis of one unit's code has found.
struct Maker<'a> {
    thread: &'a Thread,
    unit: &'a dyn Unit,
}

impl Maker<'_> {
    fn arguments(
        &self,
        overloads: &Overloads,
        fixed: &[Option<FixedValue>],
        this: Option<&Argument>,
    ) -> Result<Vec<Value>, Failure> {
        let mut values = Vec::new();
        for (ty, fixed) in invocation::passed_types(overloads.methods[0]).zip(fixed) {
            values.push(match fixed {
                Some(fixed) => self.value(fixed, ty)?,
                None => arguments::receiver(self.thread, overloads.class, this)?,
            });
        }
        Ok(values)
    }

    fn value(&self, fixed: &FixedValue, ty: &str) -> Result<Value, Failure> {
        let thread = self.thread;
        match fixed {
            FixedValue::Bits(bits) => match Basic::of(ty) {
                Basic::Object if bits.0 == 0 => Ok(Value::Null),
                Basic::Object => refuse("the call passes a number for an object".into()),
                primitive => Ok(marshal::read(thread, primitive, *bits)),
            },
            FixedValue::String(index) => {
                let units = self.readable(self.unit.string(*index))?;
                // A literal is interned, and code may rely on that.
                let string = strings::intern(thread, strings::from_utf16(thread, &units)?);
                Ok(Object::new(thread, string).into())
            }
            FixedValue::Class(index) => {
                let mirror = mirror::of(thread, self.class(*index)?)?;
                Ok(Object::new(thread, mirror).into())
            }
            FixedValue::Array(index, items) => self.array(*index, items),
            FixedValue::Field(index) => self.field(*index),
            FixedValue::Made(index, args) => self.call(*index, args),
        }
    }

    fn array(&self, ty: TypeIdx, items: &[FixedValue]) -> Result<Value, Failure> {
        let class = self.class(ty)?;
        let element = class.descriptor.get(1..).unwrap_or_default();
        let mut values = Vec::new();
        for item in items {
            values.push(self.value(item, element)?);
        }
        let values = Value::Array(values);
        let array = marshal::write(self.thread, class.loader, class.descriptor, &values)?;
        Ok(Object::new(self.thread, array.bits().object()).into())
    }

    fn field(&self, index: FieldIdx) -> Result<Value, Failure> {
        let named = self.readable(self.unit.field(index))?;
        let class = self.class(named.class)?;
        match class.find_field(named.name, named.descriptor) {
            Some(field) if field.is_static() && field.is_final() => {
                marshal::read_static(self.thread, field)
            }
            _ => refuse(format!(
                "the call passes the field {}, which is not final",
                escape(named.name)
            )),
        }
    }

    fn call(&self, index: MethodIdx, args: &[FixedValue]) -> Result<Value, Failure> {
        let named = self.readable(self.unit.method(index))?;
        let class = self.class(named.class)?;
        let name = method_name(class.descriptor, named.name, named.signature).to_string();
        let method = lookup::methods(self.thread, &MemberName::parse(&name)?)?.methods[0];
        let mut values = Vec::new();
        for (ty, arg) in invocation::passed_types(method).zip(args) {
            values.push(self.value(arg, ty)?);
        }
        invocation::invoke(self.thread, method, &values)
    }

    fn class(&self, index: TypeIdx) -> Result<ClassRef, Failure> {
        let descriptor = self.readable(self.unit.type_descriptor(index))?;
        let loader = lookup::loader(self.thread);
        Ok(load::class(self.thread, loader, descriptor)?)
    }

    /// Throws `ClassFormatError` for a part of the unit that is damaged.
    fn readable<T>(&self, part: dex_format::Result<T>) -> Result<T, Failure> {
        part.map_err(|error| throw::malformed(self.thread, error).into())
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
