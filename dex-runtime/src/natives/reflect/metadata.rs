//! Annotations as the tagged arrays that the core's `Metadata` describes.

use dex_format::unit::{Annotated, Annotation, Constant, Unit, Visibility};

use super::members::FIELD;
use super::{Args, Table, class};
use crate::synthetic::box_of;
use crate::{Basic, JResult, Ref, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "jdk/internal/reflect/Metadata",
        &[
            ("read", read),
            ("annotatedParameters", annotated_parameters),
        ],
    ),
    (
        "jdk/internal/reflect/Annotations",
        &[("showsBuildAnnotations", |t, _| {
            Ok(t.vm.target_sdk.shows_build_annotations().into())
        })],
    ),
];

enum Part<'a> {
    Text(&'a str),
    Value(&'a Constant<'a>),
}

fn read(t: &Thread, args: Args) -> JResult<Value> {
    let object = t.vm.known().object;
    let Some((pool, index)) = class(t, args, 0)?.definition else {
        return t.allocate_array(t.array_class(object)?, 0).map(Value::from);
    };
    let member = args.int(2) as u32;
    let on = match (args.int(1), u32::try_from(args.int(3))) {
        (..0, _) => Annotated::Class,
        (FIELD, _) => Annotated::Field(member),
        (_, Ok(parameter)) => Annotated::Parameter {
            method: member,
            parameter,
        },
        (_, Err(_)) => Annotated::Method(member),
    };
    let wanted = if args.boolean(4) {
        Visibility::System
    } else {
        Visibility::Runtime
    };
    let mut annotations = pool
        .unit
        .annotations(index, on)
        .map_err(|error| t.malformed(error))?;
    let also_build = wanted == Visibility::Runtime && t.vm.target_sdk.shows_build_annotations();
    annotations.retain(|(visibility, _)| {
        *visibility == wanted || (also_build && *visibility == Visibility::Build)
    });
    t.new_object_array(object, &annotations, |(_, found)| {
        annotation(t, &*pool.unit, found)
    })
    .map(Value::from)
}

fn annotated_parameters(t: &Thread, args: Args) -> JResult<Value> {
    let Some((pool, index)) = class(t, args, 0)?.definition else {
        return Ok(Value(0));
    };
    let count = pool
        .unit
        .annotated_parameters(index, args.int(1) as u32)
        .map_err(|error| t.malformed(error))?;
    Ok(i32::try_from(count).unwrap_or(i32::MAX).into())
}

fn annotation(t: &Thread, unit: &dyn Unit, annotation: &Annotation) -> JResult<Ref> {
    let elements = annotation
        .elements
        .iter()
        .flat_map(|(name, value)| [Part::Text(name), Part::Value(value)]);
    tagged(
        t,
        unit,
        [Part::Text("@"), Part::Text(annotation.descriptor)]
            .into_iter()
            .chain(elements)
            .collect(),
    )
}

fn tagged(t: &Thread, unit: &dyn Unit, parts: Vec<Part>) -> JResult<Ref> {
    t.check_stack()?;
    t.new_object_array(t.vm.known().object, parts, |part| match part {
        Part::Text(text) => t.new_string(text),
        Part::Value(constant) => value(t, unit, constant),
    })
}

fn value(t: &Thread, unit: &dyn Unit, constant: &Constant) -> JResult<Ref> {
    let texts = |texts: dex_format::Result<Vec<&str>>| {
        tagged(
            t,
            unit,
            texts
                .map_err(|error| t.malformed(error))?
                .into_iter()
                .map(Part::Text)
                .collect(),
        )
    };
    match *constant {
        Constant::String(index) => {
            t.new_string_utf16(&unit.string(index).map_err(|error| t.malformed(error))?)
        }
        Constant::Type(descriptor) => texts(Ok(vec!["T", descriptor])),
        Constant::Enum { class, name } => texts(Ok(vec!["E", class, name])),
        Constant::Field(index) => texts(
            unit.field(index)
                .and_then(|field| Ok(vec!["E", unit.type_descriptor(field.class)?, field.name])),
        ),
        Constant::Method(index) => texts(unit.method(index).and_then(|method| {
            Ok(vec![
                "M",
                unit.type_descriptor(method.class)?,
                method.name,
                method.signature,
            ])
        })),
        Constant::Array(ref values) => tagged(
            t,
            unit,
            [Part::Text("[")]
                .into_iter()
                .chain(values.iter().map(Part::Value))
                .collect(),
        ),
        Constant::Annotation(ref nested) => annotation(t, unit, nested),
        _ => boxed(t, constant),
    }
}

/// A primitive constant in its box; null for any other.
pub(crate) fn boxed(t: &Thread, constant: &Constant) -> JResult<Ref> {
    let (descriptor, value): (&str, Value) = match *constant {
        Constant::Boolean(value) => ("Z", value.into()),
        Constant::Byte(value) => ("B", value.into()),
        Constant::Short(value) => ("S", value.into()),
        Constant::Char(value) => ("C", value.into()),
        Constant::Int(value) => ("I", value.into()),
        Constant::Long(value) => ("J", value.into()),
        Constant::Float(value) => ("F", value.into()),
        Constant::Double(value) => ("D", value.into()),
        _ => ("V", Value::VOID),
    };
    let Some((class, _)) = box_of(Basic::of(descriptor)) else {
        return Ok(Ref::NULL);
    };
    Ok(t.call(
        t.core_method(class, "valueOf", &format!("({descriptor}){class}"))?,
        &[value],
    )?
    .object())
}
