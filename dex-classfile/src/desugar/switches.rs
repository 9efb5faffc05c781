//! `SwitchBootstraps`: a method that finds the first label, from a given one on, that a value
//! matches.

use dex_format::assembler::{NamedMethod, SizedReg, temporary};
use dex_format::ir::{Cond, Insn, InvokeKind, Reg, Width};
use dex_format::unit::{Constant, StringIdx};

use super::bodies::{EQUALS, SiteBody, new_body};
use super::{Replacement, SiteBuilder, bad_arguments, bootstrap_at, static_target};
use crate::descriptors::{self, SUPPORT};
use crate::pool::tag;
use crate::{Error, Result};

const IS_NAMED: NamedMethod = NamedMethod::new(
    SUPPORT,
    "isEnumNamed",
    "(Ljava/lang/Object;Ljava/lang/String;)Z",
);
const IS_INT: NamedMethod = NamedMethod::new(SUPPORT, "isInt", "(Ljava/lang/Object;I)Z");

/// What a value must be, to match a label.
enum LabelTest {
    Instance(String),
    Named(StringIdx),
    String(StringIdx),
    Int(i32),
}

fn unsupported() -> Error {
    Error::new("switches on patterns of primitive types are not supported")
}

/// The arguments of a dynamic constant that calls `class.of`.
fn factory_arguments<'a>(site: &SiteBuilder<'a>, entry: u16, class: &str) -> Result<&'a [u16]> {
    let position = site.pool.data(entry, tag::DYNAMIC)?.u16()?;
    let bootstrap = bootstrap_at(site.bootstraps, position)?;
    let Some((&factory, arguments)) = bootstrap.arguments.split_first() else {
        return Err(unsupported());
    };
    if static_target(site.pool, factory)? != Some((class, "of")) {
        return Err(unsupported());
    }
    Ok(arguments)
}

fn string(site: &SiteBuilder, entry: u16) -> Result<StringIdx> {
    if let Constant::String(string) = site.pool.constant(entry)? {
        Ok(string)
    } else {
        Err(bad_arguments())
    }
}

/// The tests for a label that is an `EnumDesc`: a constant of some enum, by its name.
fn enum_constant_tests(site: &SiteBuilder, label: u16) -> Result<Vec<LabelTest>> {
    let &[class, name] = factory_arguments(site, label, "Ljava/lang/Enum$EnumDesc;")? else {
        return Err(bad_arguments());
    };
    let &[class] = factory_arguments(site, class, "Ljava/lang/constant/ClassDesc;")? else {
        return Err(bad_arguments());
    };
    let class_name = site.pool.string(string(site, class)?)?;
    let class_name = String::from_utf16_lossy(&class_name);
    let descriptor = format!("L{};", class_name.replace('.', "/"));
    Ok(vec![
        LabelTest::Instance(descriptors::field(&descriptor)?.into()),
        LabelTest::Named(string(site, name)?),
    ])
}

/// The tests that a value must all pass to match `label`.
fn tests(
    site: &SiteBuilder,
    label: u16,
    string_test: fn(StringIdx) -> LabelTest,
) -> Result<Vec<LabelTest>> {
    if site.pool.tag(label) == tag::DYNAMIC {
        return enum_constant_tests(site, label);
    }
    let test = match site.pool.constant(label)? {
        Constant::Type(class) => LabelTest::Instance(class.into()),
        Constant::String(string) => string_test(string),
        Constant::Int(value) => LabelTest::Int(value),
        _ => return Err(unsupported()),
    };
    Ok(vec![test])
}

/// Emits code that sets `dst` to whether `value` passes a test.
fn emit_test(code: &mut SiteBody, test: &LabelTest, value: SizedReg, dst: Reg) {
    match *test {
        LabelTest::Instance(ref class) => code.instance_of(value.reg, class, dst),
        LabelTest::Int(constant) => {
            let constant = code.int(constant, dst);
            code.call(InvokeKind::Static, IS_INT, &[value, constant], dst);
        }
        LabelTest::Named(string) => {
            code.emit(Insn::ConstString { dst, string });
            let name = SizedReg::object(dst);
            code.call(InvokeKind::Static, IS_NAMED, &[value, name], dst);
        }
        LabelTest::String(string) => {
            code.emit(Insn::ConstString { dst, string });
            let constant = SizedReg::object(dst);
            code.call(InvokeKind::Static, EQUALS, &[constant, value], dst);
        }
    }
}

pub fn desugar_type_switch(site: &mut SiteBuilder) -> Result<Replacement> {
    desugar(site, LabelTest::String)
}

pub fn desugar_enum_switch(site: &mut SiteBuilder) -> Result<Replacement> {
    desugar(site, LabelTest::Named)
}

/// The two kinds of switch differ only in `string_test`: what a label that is a string asks for.
fn desugar(site: &mut SiteBuilder, string_test: fn(StringIdx) -> LabelTest) -> Result<Replacement> {
    let mut labels = Vec::new();
    for &label in site.arguments {
        labels.push(tests(site, label, string_test)?);
    }
    let mut code = new_body(site.pool, site.signature, true, 2)?;
    let [value, first_label] = code.arguments[..] else {
        return Err(unsupported());
    };
    if value.width != Width::Object || first_label.width != Width::Narrow {
        return Err(unsupported());
    }
    let answer = temporary(0);
    let scratch = temporary(1);
    let not_null = code.branch_zero(Cond::Ne, value.reg);
    let null = code.int(-1, answer);
    code.leave(null);
    code.bind(not_null);
    for (index, tests) in (0..).zip(&labels) {
        let found = code.int(index, answer);
        let mut misses = vec![code.branch(Cond::Gt, first_label.reg, answer)];
        for test in tests {
            emit_test(&mut code, test, value, scratch);
            misses.push(code.branch_zero(Cond::Eq, scratch));
        }
        code.leave(found);
        for branch in misses {
            code.bind(branch);
        }
    }
    let none = code.int(labels.len() as i32, answer);
    code.leave(none);
    let code = code.finish();
    site.finish_as_static(code)
}
