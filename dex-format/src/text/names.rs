//! Strings and pool entries, spelled as smali spells them.

use std::fmt::{self, Display, Formatter, Write, from_fn};

use crate::opcodes::Operand;
use crate::unit::{
    Annotation, CallSiteIdx, Constant, FieldIdx, MethodHandleIdx, MethodHandleSymbol, MethodIdx,
    ProtoIdx, StringIdx, TypeIdx, Unit,
};
use crate::{Error, Result};

/// Whether a character could move the cursor, break a line or reorder the text around it.
fn is_unsafe(c: char) -> bool {
    let separates_lines = matches!(c, '\u{2028}' | '\u{2029}');
    let sets_direction = matches!(
        c,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    c.is_control() || separates_lines || sets_direction
}

fn write_char(f: &mut Formatter, c: char) -> fmt::Result {
    match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ if is_unsafe(c) => write!(f, "\\u{:04x}", u32::from(c)),
        _ => f.write_char(c),
    }
}

/// Text with its control characters escaped.
pub fn escape(text: &str) -> impl Display {
    from_fn(move |f| {
        if !text.contains(is_unsafe) {
            return f.write_str(text);
        }
        for c in text.chars() {
            write_char(f, c)?;
        }
        Ok(())
    })
}

/// A string as a literal, valid in both Java and JSON, with control characters and lone surrogates
/// escaped.
pub fn quote(units: &[u16]) -> impl Display {
    from_fn(move |f| {
        f.write_char('"')?;
        for c in char::decode_utf16(units.iter().copied()) {
            match c {
                Ok(c @ ('"' | '\\')) => write!(f, "\\{c}")?,
                Ok(c) => write_char(f, c)?,
                Err(lone) => write!(f, "\\u{:04x}", lone.unpaired_surrogate())?,
            }
        }
        f.write_char('"')
    })
}

/// A method as smali writes it: `La/B;->f(I)V`.
pub fn method_name(class: &str, name: &str, signature: &str) -> impl Display {
    from_fn(move |f| {
        write!(
            f,
            "{}->{}{}",
            escape(class),
            escape(name),
            escape(signature)
        )
    })
}

/// What is shown in the place of something that cannot be read.
pub(super) fn failure(error: &Error) -> impl Display {
    from_fn(move |f| write!(f, "<{}>", escape(&error.to_string())))
}

/// Items with commas between them.
pub(super) fn list(items: impl Iterator<Item = impl Display> + Clone) -> impl Display {
    from_fn(move |f| {
        let mut separator = "";
        for item in items.clone() {
            write!(f, "{separator}{item}")?;
            separator = ", ";
        }
        Ok(())
    })
}

/// The pool entry that an index of this kind names.
pub(super) fn entry(unit: &dyn Unit, kind: Operand, index: u32) -> impl Display {
    from_fn(move |f| match entry_text(unit, kind, index) {
        Ok(text) => text.fmt(f),
        Err(error) => failure(&error).fmt(f),
    })
}

fn entry_text(unit: &dyn Unit, kind: Operand, index: u32) -> Result<String> {
    Ok(match kind {
        Operand::String => quote(&unit.string(StringIdx(index))?).to_string(),
        Operand::Type => escape(unit.type_descriptor(TypeIdx(index))?).to_string(),
        Operand::Proto => escape(unit.signature(ProtoIdx(index))?).to_string(),
        Operand::Field => {
            let field = unit.field(FieldIdx(index))?;
            let class = unit.type_descriptor(field.class)?;
            format!(
                "{}->{}:{}",
                escape(class),
                escape(field.name),
                escape(field.descriptor)
            )
        }
        Operand::Method | Operand::MethodAndProto => {
            let method = unit.method(MethodIdx(index))?;
            let class = unit.type_descriptor(method.class)?;
            method_name(class, method.name, method.signature).to_string()
        }
        Operand::MethodHandle => handle_text(unit, unit.method_handle(MethodHandleIdx(index))?),
        Operand::CallSite => {
            let site = unit.call_site(CallSiteIdx(index))?;
            let arguments = site.arguments.iter().map(|value| constant(unit, value));
            format!(
                "call_site_{index}({}{}, [{}])@{}",
                escape(site.name),
                entry(unit, Operand::Proto, site.proto.0),
                list(arguments),
                entry(unit, Operand::MethodHandle, site.bootstrap.0),
            )
        }
        Operand::None | Operand::Literal | Operand::Offset => index.to_string(),
    })
}

fn handle_text(unit: &dyn Unit, handle: MethodHandleSymbol) -> String {
    let on_field = |action: &str, field: FieldIdx| {
        format!("{action}@{}", entry(unit, Operand::Field, field.0))
    };
    let on_method = |action: &str, method: MethodIdx| {
        format!("{action}@{}", entry(unit, Operand::Method, method.0))
    };
    match handle {
        MethodHandleSymbol::StaticPut(field) => on_field("static-put", field),
        MethodHandleSymbol::StaticGet(field) => on_field("static-get", field),
        MethodHandleSymbol::InstancePut(field) => on_field("instance-put", field),
        MethodHandleSymbol::InstanceGet(field) => on_field("instance-get", field),
        MethodHandleSymbol::InvokeStatic(method) => on_method("invoke-static", method),
        MethodHandleSymbol::InvokeInstance(method) => on_method("invoke-instance", method),
        MethodHandleSymbol::InvokeConstructor(method) => on_method("invoke-constructor", method),
        MethodHandleSymbol::InvokeDirect(method) => on_method("invoke-direct", method),
        MethodHandleSymbol::InvokeInterface(method) => on_method("invoke-interface", method),
    }
}

pub(super) fn constant(unit: &dyn Unit, value: &Constant) -> impl Display {
    from_fn(move |f| write_constant(f, unit, value))
}

fn write_constant(f: &mut Formatter, unit: &dyn Unit, value: &Constant) -> fmt::Result {
    match value {
        Constant::Null => f.write_str("null"),
        Constant::Boolean(value) => write!(f, "{value}"),
        Constant::Byte(value) => write!(f, "{value}t"),
        Constant::Short(value) => write!(f, "{value}s"),
        Constant::Char(value) => write!(f, "'\\u{value:04x}'"),
        Constant::Int(value) => write!(f, "{value}"),
        Constant::Long(value) => write!(f, "{value}L"),
        Constant::Float(value) => write!(f, "{value:?}f"),
        Constant::Double(value) => write!(f, "{value:?}"),
        Constant::String(index) => entry(unit, Operand::String, index.0).fmt(f),
        Constant::Type(descriptor) => escape(descriptor).fmt(f),
        Constant::MethodType(index) => entry(unit, Operand::Proto, index.0).fmt(f),
        Constant::MethodHandle(index) => entry(unit, Operand::MethodHandle, index.0).fmt(f),
        Constant::Field(index) => entry(unit, Operand::Field, index.0).fmt(f),
        Constant::Method(index) => entry(unit, Operand::Method, index.0).fmt(f),
        Constant::Enum { class, name } => write!(f, ".enum {}->{}", escape(class), escape(name)),
        Constant::Array(items) => {
            let items = items.iter().map(|item| constant(unit, item));
            write!(f, "{{{}}}", list(items))
        }
        Constant::Annotation(value) => annotation(unit, value).fmt(f),
    }
}

pub(super) fn annotation(unit: &dyn Unit, annotation: &Annotation) -> impl Display {
    from_fn(move |f| {
        let elements = annotation.elements.iter();
        let elements =
            elements.map(|(name, value)| format!("{} = {}", escape(name), constant(unit, value)));
        write!(f, "{}({})", escape(annotation.descriptor), list(elements))
    })
}
