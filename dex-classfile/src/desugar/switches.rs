//! `SwitchBootstraps`: a method that finds the first label, from a given one on, that a value
//! matches.

use dex_format::ir::{Cond, Insn, InvokeKind, Width};
use dex_format::unit::{Constant, StringIdx};

use super::assembler::{Assembler, Operand, temporary};
use super::{Builder, Site, bad_arguments, bootstrap_at, static_target};
use crate::descriptors::{self, SUPPORT};
use crate::pool::tag;
use crate::{Error, Result};

const IS_NAMED: [&str; 3] = [
    SUPPORT,
    "isEnumNamed",
    "(Ljava/lang/Object;Ljava/lang/String;)Z",
];
const IS_INT: [&str; 3] = [SUPPORT, "isInt", "(Ljava/lang/Object;I)Z"];
const EQUALS: [&str; 3] = [SUPPORT, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z"];

/// What a value must be, to match a label.
enum Test {
    Instance(String),
    Named(StringIdx),
    String(StringIdx),
    Int(i32),
}

fn unsupported() -> Error {
    Error::new("switches on patterns of primitive types are not supported")
}

/// The arguments of a dynamic constant that calls `class.of`.
fn factory_arguments<'a>(site: &Builder<'a>, entry: u16, class: &str) -> Result<&'a [u16]> {
    let bootstrap = bootstrap_at(site.bootstraps, site.pool.data(entry, tag::DYNAMIC)?.u16()?)?;
    match &bootstrap.arguments[..] {
        [factory, rest @ ..] if static_target(site.pool, *factory)? == Some((class, "of")) => {
            Ok(rest)
        }
        _ => Err(unsupported()),
    }
}

fn string(site: &Builder, entry: u16) -> Result<StringIdx> {
    if let Constant::String(string) = site.pool.constant(entry)? {
        Ok(string)
    } else {
        Err(bad_arguments())
    }
}

fn tests(site: &Builder, label: u16, is_enum_switch: bool) -> Result<Vec<Test>> {
    if site.pool.tag(label) == tag::DYNAMIC {
        let &[class, name] = factory_arguments(site, label, "Ljava/lang/Enum$EnumDesc;")? else {
            return Err(bad_arguments());
        };
        let &[class] = factory_arguments(site, class, "Ljava/lang/constant/ClassDesc;")? else {
            return Err(bad_arguments());
        };
        let class = format!(
            "L{};",
            String::from_utf16_lossy(&site.pool.string(string(site, class)?)?).replace('.', "/")
        );
        return Ok(vec![
            Test::Instance(descriptors::field(&class)?.into()),
            Test::Named(string(site, name)?),
        ]);
    }
    Ok(vec![match site.pool.constant(label)? {
        Constant::Type(class) => Test::Instance(class.into()),
        Constant::String(name) if is_enum_switch => Test::Named(name),
        Constant::String(string) => Test::String(string),
        Constant::Int(value) => Test::Int(value),
        _ => return Err(unsupported()),
    }])
}

pub fn desugar(site: &mut Builder, is_enum_switch: bool) -> Result<Site> {
    let labels = site
        .arguments
        .iter()
        .map(|&label| tests(site, label, is_enum_switch))
        .collect::<Result<Vec<_>>>()?;
    let mut code = Assembler::new(site.pool, site.signature, true, 2)?;
    let [
        value @ Operand(_, Width::Object),
        Operand(first, Width::Narrow),
    ] = code.arguments[..]
    else {
        return Err(unsupported());
    };
    let (answer, scratch) = (temporary(0), temporary(1));
    let not_null = code.branch(Cond::Ne, value.0, None);
    let null = code.int(-1, answer);
    code.leave(null);
    code.bind(not_null);
    for (index, tests) in (0..).zip(&labels) {
        let found = code.int(index, answer);
        let mut misses = vec![code.branch(Cond::Gt, first, Some(answer))];
        for test in tests {
            match *test {
                Test::Instance(ref class) => code.instance_of(value.0, class, scratch),
                Test::Int(constant) => {
                    let constant = code.int(constant, scratch);
                    code.call(InvokeKind::Static, IS_INT, &[value, constant], scratch);
                }
                Test::Named(string) | Test::String(string) => {
                    code.emit(Insn::ConstString {
                        dst: scratch,
                        string,
                    });
                    let constant = Operand(scratch, Width::Object);
                    match test {
                        Test::Named(_) => {
                            code.call(InvokeKind::Static, IS_NAMED, &[value, constant], scratch)
                        }
                        _ => code.call(InvokeKind::Static, EQUALS, &[constant, value], scratch),
                    };
                }
            }
            misses.push(code.branch(Cond::Eq, scratch, None));
        }
        code.leave(found);
        misses.into_iter().for_each(|branch| code.bind(branch));
    }
    let none = code.int(labels.len() as i32, answer);
    code.leave(none);
    let code = code.finish();
    site.finish_as_static(code)
}
