//! The declarations around code.

use std::fmt::{self, Display, Formatter, from_fn};

use super::names::{annotation, constant, escape, failure, method_name};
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
    from_fn(move |f| {
        for (flag, word) in COMMON.iter().chain(special) {
            if flags & flag != 0 {
                write!(f, "{word} ")?;
            }
        }
        Ok(())
    })
}

fn annotations(
    f: &mut Formatter,
    unit: &dyn Unit,
    class: ClassIdx,
    on: Annotated,
    prefix: &str,
) -> fmt::Result {
    let annotations = match unit.annotations(class, on) {
        Ok(annotations) => annotations,
        Err(error) => return writeln!(f, "{prefix}.annotation {}", failure(&error)),
    };
    for (visibility, found) in &annotations {
        let visibility = match visibility {
            Visibility::Build => "build",
            Visibility::Runtime => "runtime",
            Visibility::System => "system",
        };
        let text = annotation(unit, found);
        writeln!(f, "{prefix}.annotation {visibility} {text}")?;
    }
    Ok(())
}

/// The lines that declare a class and its fields. `class` is what `unit` gives for `index`.
pub fn class_header(unit: &dyn Unit, index: ClassIdx, class: &ClassDef) -> impl Display {
    from_fn(move |f| {
        let class_modifiers = modifiers(class.flags, CLASS);
        writeln!(f, ".class {class_modifiers}{}", escape(class.descriptor))?;
        if let Some(name) = class.superclass {
            writeln!(f, ".super {}", escape(name))?;
        }
        for name in &class.interfaces {
            writeln!(f, ".implements {}", escape(name))?;
        }
        if let Some(name) = class.source_file {
            writeln!(f, ".source {}", escape(name))?;
        }
        annotations(f, unit, index, Annotated::Class, "")?;
        for (position, field) in (0..).zip(&class.fields) {
            write!(
                f,
                ".field {}{}:{}",
                modifiers(field.flags, FIELD),
                escape(field.name),
                escape(field.descriptor)
            )?;
            if let Some(value) = &field.initial {
                write!(f, " = {}", constant(unit, value))?;
            }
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
        let parameter_count = crate::descriptor::parameters(method.signature).count();
        for parameter in 0..parameter_count as u32 {
            let on = Annotated::Parameter {
                method: position as u32,
                parameter,
            };
            annotations(f, unit, index, on, &format!("  .param {parameter} "))?;
        }
        Ok(())
    })
}
