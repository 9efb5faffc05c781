//! The declarations around code.

use std::fmt::{self, Display, Formatter, from_fn};

use super::names::{annotation, constant, escape, method_name, or_error};
use crate::unit::{Annotated, ClassDef, ClassIdx, Unit, Visibility, flags};

const COMMON: &[(u32, &str)] = &[
    (flags::PUBLIC, "public"),
    (flags::PRIVATE, "private"),
    (flags::PROTECTED, "protected"),
    (flags::STATIC, "static"),
    (flags::FINAL, "final"),
    (flags::ABSTRACT, "abstract"),
    (flags::SYNTHETIC, "synthetic"),
];
const CLASS: &[(u32, &str)] = &[
    (flags::INTERFACE, "interface"),
    (flags::ANNOTATION, "annotation"),
    (flags::ENUM, "enum"),
];
const FIELD: &[(u32, &str)] = &[
    (flags::VOLATILE, "volatile"),
    (flags::TRANSIENT, "transient"),
    (flags::ENUM, "enum"),
];
const METHOD: &[(u32, &str)] = &[
    (flags::SYNCHRONIZED, "synchronized"),
    (flags::BRIDGE, "bridge"),
    (flags::VARARGS, "varargs"),
    (flags::NATIVE, "native"),
    (flags::STRICT, "strictfp"),
    (flags::CONSTRUCTOR, "constructor"),
    (flags::DECLARED_SYNCHRONIZED, "declared-synchronized"),
];

fn modifiers(flags: u32, special: &'static [(u32, &str)]) -> impl Display {
    let set = move |&&(flag, _): &&(u32, &str)| flags & flag != 0;
    from_fn(move |f| {
        COMMON
            .iter()
            .chain(special)
            .filter(set)
            .try_for_each(|(_, word)| write!(f, "{word} "))
    })
}

fn annotations(
    f: &mut Formatter,
    unit: &dyn Unit,
    class: ClassIdx,
    on: Annotated,
    prefix: &str,
) -> fmt::Result {
    match unit.annotations(class, on) {
        Ok(found) => found.iter().try_for_each(|(visibility, found)| {
            let visibility = match visibility {
                Visibility::Build => "build",
                Visibility::Runtime => "runtime",
                Visibility::System => "system",
            };
            writeln!(
                f,
                "{prefix}.annotation {visibility} {}",
                annotation(unit, found)
            )
        }),
        Err(error) => writeln!(f, "{prefix}.annotation {}", or_error(Err::<&str, _>(error))),
    }
}

/// The lines that declare a class and its fields. `class` is what `unit` gives for `index`.
pub fn class_header(unit: &dyn Unit, index: ClassIdx, class: &ClassDef) -> impl Display {
    from_fn(move |f| {
        writeln!(
            f,
            ".class {}{}",
            modifiers(class.flags, CLASS),
            escape(class.descriptor)
        )?;
        class
            .superclass
            .iter()
            .try_for_each(|name| writeln!(f, ".super {}", escape(name)))?;
        class
            .interfaces
            .iter()
            .try_for_each(|name| writeln!(f, ".implements {}", escape(name)))?;
        class
            .source_file
            .iter()
            .try_for_each(|name| writeln!(f, ".source {}", escape(name)))?;
        annotations(f, unit, index, Annotated::Class, "")?;
        for (position, field) in (0..).zip(&class.fields) {
            write!(
                f,
                ".field {}{}:{}",
                modifiers(field.flags, FIELD),
                escape(field.name),
                escape(field.descriptor)
            )?;
            field
                .initial
                .iter()
                .try_for_each(|value| write!(f, " = {}", constant(unit, value)))?;
            writeln!(f)?;
            annotations(f, unit, index, Annotated::Field(position), "  ")?;
        }
        Ok(())
    })
}

/// The lines that declare the method at `position` in `class`, which is what `unit` gives for
/// `index`.
pub fn method_header(
    unit: &dyn Unit,
    index: ClassIdx,
    class: &ClassDef,
    position: usize,
) -> impl Display {
    from_fn(move |f| {
        let Some(method) = class.methods.get(position) else {
            return Ok(());
        };
        let name = method_name(class.descriptor, method.name, method.signature);
        writeln!(f, ".method {}{name}", modifiers(method.flags, METHOD))?;
        annotations(f, unit, index, Annotated::Method(position as u32), "  ")?;
        for (parameter, _) in (0..).zip(crate::descriptor::parameters(method.signature)) {
            let on = Annotated::Parameter {
                method: position as u32,
                parameter,
            };
            annotations(f, unit, index, on, &format!("  .param {parameter} "))?;
        }
        Ok(())
    })
}
