//! `dexlift call --call-sites`: every call of a method in a file, run with the arguments that it
//! has there.

mod constants;

use std::collections::HashSet;
use std::sync::Arc;

use dex_format::descriptor::{parameters, pretty};
use dex_format::ir::{Code, Insn, Pc};
use dex_format::text::{escape, method_name};
use dex_format::unit::{ClassDef, ClassIdx, FieldDef, MethodDef, MethodIdx, Unit, flags};
use dex_runtime::apparent::ApparentFrame;
use dex_runtime::{Basic, Thread};

use super::arguments::{self, Argument};
use super::call::Caller;
use super::json::Json;
use super::output::{Outcome, Progress, Stop, counted, note, status};
use super::results;
use crate::error::Failure;
use crate::names::MemberName;
use crate::program::Source;
use crate::{Error, Value, lookup, marshal, vm};
use constants::Known;

/// One instruction that calls the method.
struct Site {
    unit: Arc<dyn Unit>,
    /// The method that it is in, as smali writes it.
    caller: String,
    offset: u32,
    frame: ApparentFrame,
    /// Those of the receiver, if there is one, and of the arguments; or why none is known.
    values: Result<Vec<Option<Known>>, &'static str>,
}

/// The method whose calls are wanted.
struct Callee {
    /// As smali writes it.
    full_name: String,
    name: String,
    signature: String,
    has_receiver: bool,
}

pub(super) fn run(
    caller: &mut Caller,
    method: &str,
    this: Option<Argument>,
    as_json: bool,
) -> Outcome {
    let callee = caller.with(method, |_, named| match named.methods[..] {
        [only] => Ok(Callee {
            full_name: only.to_string(),
            name: only.name.into(),
            signature: only.signature.into(),
            has_receiver: !only.is_static() && !only.is_constructor(),
        }),
        _ => Err(lookup::ambiguous(&named.methods).into()),
    })?;
    let sites = find(caller, &callee)?;
    let (mut progress, mut unresolved, mut failed) =
        (Progress::new("call sites", Some(sites.len())), 0, 0);
    for (done, site) in sites.iter().enumerate() {
        progress.show(done);
        let mut members = vec![
            ("caller", Json::from(&site.caller)),
            ("offset", Json::number(site.offset)),
        ];
        members.extend(site.frame.line.map(|line| ("line", Json::number(line))));
        let text = match site.why_unresolved(&callee, this.is_some()) {
            Some(reason) => {
                unresolved += 1;
                members.push(("unresolved", Json::from(&reason)));
                format!("unresolved: {reason}")
            }
            None => {
                let mut shown = None;
                let outcome = caller.with(&callee.full_name, |thread, named| {
                    thread.with_apparent_caller(Some(site.frame.clone()), || {
                        let values = site.values(thread, named, this.as_ref())?;
                        shown = Some(Json::array(
                            values[callee.has_receiver.into()..]
                                .iter()
                                .map(|it| outline(thread, it)),
                        ));
                        results::present(thread, &vm::invoke(thread, named.methods[0], &values)?)
                    })
                });
                failed += usize::from(outcome.is_err());
                members.extend(
                    shown
                        .map(|args| ("args", args))
                        .into_iter()
                        .chain(results::answer(&outcome)),
                );
                match outcome {
                    Ok(result) => result.to_string(),
                    Err(Error::Exception(exception)) => format!("threw {exception}"),
                    Err(error) => format!("failed: {}", escape(&error.to_string())),
                }
            }
        };
        if as_json {
            progress.print(format_args!("{}", Json::object(members)))?;
        } else {
            progress.print(format_args!(
                "{}\t0x{:04x}\t{text}",
                site.caller, site.offset
            ))?;
        }
    }
    drop(progress);
    let answered = sites.len() - unresolved - failed;
    note(format_args!(
        "{}: {answered} answered, {failed} failed, {unresolved} unresolved",
        counted(sites.len(), "call site")
    ));
    Ok(if failed == 0 {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}

fn find(caller: &mut Caller, callee: &Callee) -> Result<Vec<Site>, Stop> {
    let (mut sites, mut seen) = (Vec::new(), HashSet::new());
    let mut progress = Progress::new("classes searched", None);
    let units = caller
        .sources
        .iter()
        .map(Source::units)
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    for unit in &units {
        let references = references(caller, &**unit, callee)?;
        for index in (0..unit.sizes().classes).map(ClassIdx) {
            // Only the first definition of a class can run.
            let is_live = unit
                .class_descriptor(index)
                .is_ok_and(|descriptor| seen.insert(descriptor.to_owned()));
            progress.show(seen.len());
            if references.is_empty() || !is_live {
                continue;
            }
            let skipped =
                |what: &str, error| note(format_args!("warning: {what} was not searched: {error}"));
            let name = unit.class_descriptor(index).unwrap_or_default();
            let Ok(class) = unit.class(index).map_err(|error| skipped(name, error)) else {
                continue;
            };
            for method in &class.methods {
                match method.code.map(|code| unit.code(code)) {
                    Some(Ok(code)) => {
                        sites.extend(sites_in(&units, unit, &class, method, &code, &references))
                    }
                    Some(Err(error)) => skipped(&format!("{name}->{}", method.name), error),
                    None => {}
                }
            }
        }
    }
    Ok(sites)
}

/// The entries of a unit's pool that resolve to the callee, whether they name its class or one that
/// inherits it.
fn references(
    caller: &mut Caller,
    unit: &dyn Unit,
    callee: &Callee,
) -> Result<HashSet<MethodIdx>, Error> {
    caller.vm.enter_within(None, |thread| {
        let is_callee = |&index: &MethodIdx| {
            let named = unit
                .method(index)
                .ok()
                .filter(|it| it.name == callee.name && it.signature == callee.signature);
            let class = named.and_then(|named| {
                thread
                    .find_class(
                        lookup::loader(thread),
                        unit.type_descriptor(named.class).ok()?,
                    )
                    .ok()?
            });
            thread.take_exception();
            let found = class.and_then(|class| class.find_method(&callee.name, &callee.signature));
            found.is_some_and(|method| method.to_string() == callee.full_name)
        };
        Ok((0..unit.sizes().methods)
            .map(MethodIdx)
            .filter(is_callee)
            .collect())
    })
}

fn sites_in(
    all: &[Arc<dyn Unit>],
    unit: &Arc<dyn Unit>,
    class: &ClassDef,
    method: &MethodDef,
    code: &Code,
    callee: &HashSet<MethodIdx>,
) -> Vec<Site> {
    let is_call =
        |insn: &Insn| matches!(insn, Insn::Invoke { method, .. } if callee.contains(method));
    let calls: Vec<Pc> = (0..)
        .zip(&code.insns)
        .filter(|(_, insn)| is_call(insn))
        .map(|(pc, _)| Pc(pc))
        .collect();
    if calls.is_empty() {
        return Vec::new();
    }
    let site = |(pc, values): (&Pc, _)| {
        let offset = code.offsets[pc.index()];
        let frame = ApparentFrame {
            class: pretty(class.descriptor),
            method: method.name.into(),
            file: class.source_file.map(str::to_owned),
            line: method.code.and_then(|id| unit.line(id, offset)),
        };
        let caller = method_name(class.descriptor, method.name, method.signature).to_string();
        Site {
            unit: unit.clone(),
            caller,
            offset,
            frame,
            values,
        }
    };
    let is_fixed = |index| {
        let Ok(field) = unit.field(index) else {
            return false;
        };
        let Ok(owner) = unit.type_descriptor(field.class) else {
            return false;
        };
        let definition = all
            .iter()
            .find_map(|unit| unit.class(unit.find_class(owner)?).ok());
        let is_final = |own: &FieldDef| {
            (own.name, own.descriptor) == (field.name, field.descriptor)
                && own.flags & flags::FINAL != 0
        };
        // An array's elements can change whatever the field says, and an initialiser sees fields
        // before they are set.
        let may_vary = field.descriptor.starts_with('[')
            || (method.name == "<clinit>" && owner == class.descriptor);
        !may_vary && definition.is_some_and(|definition| definition.fields.iter().any(is_final))
    };
    calls
        .iter()
        .zip(constants::at_calls(&**unit, code, &calls, &is_fixed))
        .map(site)
        .collect()
}

impl Site {
    fn why_unresolved(&self, callee: &Callee, has_this: bool) -> Option<String> {
        let values = match &self.values {
            Ok(values) => values,
            Err(reason) => return Some((*reason).into()),
        };
        let count = parameters(&callee.signature).count();
        let Some(receivers) = values
            .len()
            .checked_sub(count)
            .filter(|&extra| extra >= callee.has_receiver.into())
        else {
            return Some("the call does not match the method".into());
        };
        if let Some(position) = values[receivers..].iter().position(Option::is_none) {
            return Some(format!("argument {} is not a constant", position + 1));
        }
        let lacks_receiver = callee.has_receiver && !has_this && values[0].is_none();
        lacks_receiver.then(|| "the receiver is not a constant; give one with --this".into())
    }

    /// The values for [`vm::invoke`], of a site that is resolved.
    fn values(
        &self,
        thread: &Thread,
        named: &lookup::Named,
        this: Option<&Argument>,
    ) -> Result<Vec<Value>, Failure> {
        let method = named.methods[0];
        let known = self.values.as_deref().unwrap_or_default();
        let known = &known[known.len() - method.parameters().len()..];
        let make = |(ty, known): (&str, &Option<Known>)| match known {
            Some(known) => self.make(thread, known, ty),
            None => arguments::receiver(thread, named.class, this),
        };
        marshal::argument_types(method)
            .zip(known)
            .skip(method.is_constructor().into())
            .map(make)
            .collect()
    }

    fn make(&self, thread: &Thread, known: &Known, ty: &str) -> Result<Value, Failure> {
        let unit = &*self.unit;
        let damaged = |error| Failure::from(thread.malformed(error));
        let class = |index| {
            Ok::<_, Failure>(thread.load_class(
                lookup::loader(thread),
                unit.type_descriptor(index).map_err(damaged)?,
            )?)
        };
        Ok(match known {
            Known::Bits(bits) if Basic::of(ty) != Basic::Object => {
                marshal::read(thread, Basic::of(ty), *bits)
            }
            Known::Bits(bits) if bits.0 == 0 => Value::Null,
            Known::Bits(_) => {
                return Err(
                    Error::Argument("the call passes a number for an object".into()).into(),
                );
            }
            Known::String(index) => {
                // A literal is interned, and code may rely on that.
                let string =
                    thread.intern(thread.new_string_utf16(&unit.string(*index).map_err(damaged)?)?);
                crate::Object::new(thread, string).into()
            }
            Known::Class(index) => {
                crate::Object::new(thread, thread.mirror(class(*index)?)?).into()
            }
            Known::Array(index, items) => {
                let class = class(*index)?;
                let element = class.descriptor.get(1..).unwrap_or_default();
                let items = Value::Array(
                    items
                        .iter()
                        .map(|item| self.make(thread, item, element))
                        .collect::<Result<_, _>>()?,
                );
                crate::Object::new(
                    thread,
                    marshal::write(thread, class.loader, class.descriptor, &items)?
                        .bits()
                        .object(),
                )
                .into()
            }
            Known::Field(index) => {
                let named = unit.field(*index).map_err(damaged)?;
                let field = class(named.class)?
                    .find_field(named.name, named.descriptor)
                    .filter(|it| it.is_static() && it.is_final());
                let unfit = || {
                    Error::Argument(format!(
                        "the call passes the field {}, which is not final",
                        escape(named.name)
                    ))
                };
                arguments::read_static(thread, field.ok_or_else(unfit)?)?
            }
            Known::Made(index, args) => {
                let named = unit.method(*index).map_err(damaged)?;
                let name = method_name(class(named.class)?.descriptor, named.name, named.signature)
                    .to_string();
                let method = lookup::methods(thread, &MemberName::parse(&name)?)?.methods[0];
                let types = marshal::argument_types(method).skip(method.is_constructor().into());
                let values = types
                    .zip(args)
                    .map(|(ty, arg)| self.make(thread, arg, ty))
                    .collect::<Result<Vec<_>, _>>()?;
                vm::invoke(thread, method, &values)?
            }
        })
    }
}

/// An argument as JSON, with any object that is not data shown by its class.
fn outline(thread: &Thread, value: &Value) -> Json {
    let copy = value
        .as_object()
        .map(|object| marshal::read(thread, Basic::Object, object.global().get().into()));
    let Ok(json) = results::to_json(copy.as_ref().unwrap_or(value), &mut |object| {
        Ok::<_, std::convert::Infallible>(Json::object([("class", object.class().into())]))
    });
    json
}
