//! `--stub`.

use std::sync::Arc;

use dex_format::descriptor::{pretty, return_type};
use dex_runtime::{MethodRef, Thread};

use super::arguments::{Argument, refuse};
use crate::error::Failure;
use crate::hooks::{self, Hook};
use crate::names::{MemberName, listing};
use crate::{Value, lookup};

fn stub_value(
    thread: &Thread,
    method: MethodRef,
    value: Option<&Argument>,
) -> Result<Value, Failure> {
    match (return_type(method.signature), value) {
        ("V", _) => Ok(Value::Void),
        (ty, Some(value)) => value.convert(thread, ty),
        (ty, None) => refuse(format!(
            "{method} returns {}: write METHOD=VALUE",
            pretty(ty)
        )),
    }
}

/// A hook that returns `value`, read as the method's result.
pub(super) fn hook(value: Option<&str>) -> Hook {
    let value = value.map(|text| Argument::Text(text.into()));
    Arc::new(move |thread, args| {
        hooks::result(
            thread,
            args.method,
            &stub_value(thread, args.method, value.as_ref())?,
        )
    })
}

/// Checks that a stub replaces something, and that a value which needs no code to make is of the
/// right type.
pub(super) fn check(thread: &Thread, name: &str, value: Option<&str>) -> Result<(), Failure> {
    let name = MemberName::parse(name)?;
    super::stand_ins::complete(thread, &name.class);
    if name.name == "<clinit>" {
        let class = lookup::class(thread, &name.class)?;
        let has_one = !class.is_library() && class.declared_method("<clinit>", "()V").is_some();
        return if has_one {
            Ok(())
        } else {
            refuse(format!(
                "{} has no initialiser that can be replaced",
                class.pretty_name()
            ))
        };
    }
    let methods = lookup::methods(thread, &name)?.methods;
    if methods[0].is_constructor() && methods[0].class().is_library() {
        return refuse("the constructors of library classes cannot be replaced".into());
    }
    let replaced: Vec<_> = methods
        .iter()
        .filter(|method| name.is_of(method.class().descriptor) && !method.is_abstract())
        .collect();
    if replaced.is_empty() {
        return refuse(listing(
            "name the class that has the method's code; this one is inherited or abstract:",
            methods,
        ));
    }
    let value = value.map(|text| Argument::Text(text.into()));
    let is_plain = |method: &&MethodRef| {
        value.is_none() || return_type(method.signature).trim_start_matches('[').len() == 1
    };
    replaced
        .into_iter()
        .filter(is_plain)
        .try_for_each(|method| stub_value(thread, method, value.as_ref()).map(drop))
}
