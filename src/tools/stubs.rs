//! Methods that return a value which the user has written, and do nothing else.

use std::sync::Arc;

use dex_format::descriptor::{pretty, return_type};
use dex_runtime::{Basic, MethodRef, Thread};

use super::arguments::{Argument, refuse};
use super::{Notify, stand_ins};
use crate::error::Failure;
use crate::hooks::{self, Hook};
use crate::names::MemberName;
use crate::suggestions::listing;
use crate::{Value, lookup};

/// A method to replace.
#[derive(Clone)]
pub struct Stub {
    /// Its name; without a signature, every overload is meant.
    pub method: String,
    /// What it is to return. A `void` method needs nothing.
    pub value: Option<Argument>,
}

impl Stub {
    pub(super) fn hook(&self) -> Hook {
        let stub = self.clone();
        Arc::new(move |thread, args| {
            let value = stub.value_for(thread, args.method)?;
            hooks::result(thread, args.method, &value)
        })
    }

    fn value_for(&self, thread: &Thread, method: MethodRef) -> Result<Value, Failure> {
        let ty = return_type(method.signature);
        match &self.value {
            _ if ty == "V" => Ok(Value::Void),
            Some(value) => value.convert(thread, ty),
            None => refuse(format!(
                "{method} returns {}: write METHOD=VALUE",
                pretty(ty)
            )),
        }
    }

    /// Checks that it replaces something, and that a value which needs no code to make is of the
    /// right type.
    pub(super) fn check(&self, thread: &Thread, notify: Notify) -> Result<(), Failure> {
        let name = MemberName::parse(&self.method)?;
        stand_ins::complete(thread, &name.class, notify);
        if name.name == "<clinit>" {
            return check_initialiser(thread, &name.class);
        }
        let methods = lookup::methods(thread, &name)?.methods;
        if methods[0].is_constructor() && methods[0].class().is_library() {
            return refuse("the constructors of library classes cannot be replaced".into());
        }
        let mut replaced = methods.clone();
        replaced.retain(|method| name.is_of(method.class().descriptor) && !method.is_abstract());
        if replaced.is_empty() {
            let heading =
                "name the class that has the method's code; this one is inherited or abstract:";
            return refuse(listing(heading, methods));
        }
        for method in replaced {
            let element = return_type(method.signature).trim_start_matches('[');
            let may_run_code = self.value.is_some() && Basic::of(element) == Basic::Object;
            if !may_run_code {
                self.value_for(thread, method)?;
            }
        }
        Ok(())
    }
}

fn check_initialiser(thread: &Thread, descriptor: &str) -> Result<(), Failure> {
    let class = lookup::class(thread, descriptor)?;
    if class.is_library() || class.declared_method("<clinit>", "()V").is_none() {
        let name = class.pretty_name();
        return refuse(format!("{name} has no initialiser that can be replaced"));
    }
    Ok(())
}
