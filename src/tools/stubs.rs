//! Methods that return or throw what the user has written, and fields that hold it.

use std::sync::Arc;

use dex_format::descriptor::{pretty, return_type};
use dex_runtime::{Basic, MethodRef, Thread};

use super::arguments::{Argument, refuse};
use super::{Notify, stand_ins};
use crate::error::Failure;
use crate::hooks;
use crate::names::{self, MemberName};
use crate::suggestions::listing;
use crate::{Builder, Exception, Value, lookup, settings};

/// A method to replace.
#[derive(Clone)]
pub struct Stub {
    /// Its name; without a signature, every overload is meant.
    pub method: String,
    /// What it is to do.
    pub effect: Effect,
}

/// All that a stub does.
#[derive(Clone)]
pub enum Effect {
    /// A `void` method needs no value.
    Returns(Option<Argument>),
    /// A new exception each time.
    Throws {
        /// The name of its class.
        class: String,
        /// Its message.
        message: Option<String>,
    },
}

/// A static field to set.
#[derive(Clone)]
pub struct Setting {
    /// Its name.
    pub field: String,
    /// What it is to hold.
    pub value: Argument,
}

impl Stub {
    /// The option that it came from.
    pub(super) fn option(&self) -> &'static str {
        match self.effect {
            Effect::Returns(_) => "--stub",
            Effect::Throws { .. } => "--throw",
        }
    }

    pub(super) fn add_to(&self, builder: Builder) -> Builder {
        match self.effect.clone() {
            Effect::Returns(value) => builder.hook(
                &self.method,
                Arc::new(move |thread, args| {
                    let value = value_for(thread, args.method, value.as_ref())?;
                    hooks::result(thread, args.method, &value)
                }),
            ),
            Effect::Throws { class, message } => {
                builder.stub_throwing(&self.method, Exception::of(class, message))
            }
        }
    }

    /// Checks that it replaces something, and that a value which needs no code to make is of the
    /// right type.
    pub(super) fn check(&self, thread: &Thread, notify: Notify) -> Result<(), Failure> {
        let name = MemberName::parse(&self.method)?;
        stand_ins::complete(thread, &name.class, notify);
        if let Effect::Throws { class, message } = self.effect.clone() {
            check_exception(thread, &Exception::of(class, message))?;
        }
        if name.name == "<clinit>" {
            return check_initialiser(thread, &name.class);
        }
        let methods = lookup::methods(thread, &name)?.methods;
        if methods[0].is_constructor() && methods[0].class().is_library() {
            return refuse("the constructors of library classes cannot be replaced".into());
        }
        let mut replaced = methods.clone();
        replaced.retain(|method| name.is_of(method.class().descriptor));
        if replaced.is_empty() {
            let heading = "name the class that declares the method; this one inherits it:";
            return refuse(listing(heading, methods));
        }
        let Effect::Returns(value) = &self.effect else {
            return Ok(());
        };
        for method in replaced {
            if value.is_none() || is_made_without_code(return_type(method.signature)) {
                value_for(thread, method, value.as_ref())?;
            }
        }
        Ok(())
    }
}

impl Setting {
    pub(super) fn add_to(&self, builder: Builder) -> Builder {
        let value = self.value.clone();
        builder.setter(
            &self.field,
            Arc::new(move |thread, field| value.convert(thread, field.descriptor)),
        )
    }

    /// Checks that it names a field, and that a value which needs no code to make fits that.
    pub(super) fn check(&self, thread: &Thread, notify: Notify) -> Result<(), Failure> {
        let name = MemberName::parse_field(&self.field)?;
        stand_ins::complete(thread, &name.class, notify);
        let class = lookup::class(thread, &name.class)?;
        let class_name = class.pretty_name();
        if !settings::may_set(class) {
            return refuse(format!(
                "{class_name} is neither the application's nor in android.*, so its fields cannot be set"
            ));
        }
        let Some(field) = settings::fields(class, &name).next() else {
            let statics = class.fields.iter().filter(|field| field.is_static());
            let heading = format!(
                "{class_name} declares no static field {}; it has:",
                name.name
            );
            return refuse(listing(&heading, statics.map(|field| field.name)));
        };
        if is_made_without_code(field.descriptor) {
            self.value.convert(thread, field.descriptor)?;
        }
        Ok(())
    }
}

fn is_made_without_code(ty: &str) -> bool {
    Basic::of(ty.trim_start_matches('[')) != Basic::Object
}

fn value_for(
    thread: &Thread,
    method: MethodRef,
    value: Option<&Argument>,
) -> Result<Value, Failure> {
    let ty = return_type(method.signature);
    match value {
        _ if ty == "V" => Ok(Value::Void),
        Some(value) => value.convert(thread, ty),
        None => refuse(format!(
            "{method} returns {}: write METHOD=VALUE",
            pretty(ty)
        )),
    }
}

fn check_exception(thread: &Thread, exception: &Exception) -> Result<(), Failure> {
    let class = lookup::class(thread, &names::descriptor(exception.class()))?;
    match exception.constructor(thread, class) {
        Ok(_) => Ok(()),
        Err(why) => refuse(why),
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
