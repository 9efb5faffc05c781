//! Annotations as the tagged arrays that the core's `Metadata` describes.

use dex_format::Primitive;
use dex_format::unit::{Annotated, Annotation, Constant, Unit, Visibility};

use super::members::FIELD;
use super::{Args, Methods, NativeTable};
use crate::class::{link, load};
use crate::execution::{call, throw};
use crate::heap::allocate;
use crate::object::{arrays, strings};
use crate::{JResult, Ref, Thread, Value};

pub(super) const NATIVES: NativeTable = &[
    ("jdk/internal/reflect/Metadata", METADATA),
    ("jdk/internal/reflect/Annotations", ANNOTATIONS),
];

const METADATA: Methods = &[
    ("read", read),
    ("annotatedParameters", annotated_parameters),
];

const ANNOTATIONS: Methods = &[("isTargetSdkOld", |t, _| {
    Ok(t.vm.target_sdk.shows_build_annotations(t).into())
})];

enum MetadataPart<'a> {
    Text(&'a str),
    Value(&'a Constant<'a>),
}

fn read(t: &Thread, args: Args) -> JResult<Value> {
    let object = t.vm.known().object;
    let Some((pool, index)) = args.class(t, 0)?.definition else {
        return allocate::array(t, link::array_class(t, object)?, 0).map(Value::from);
    };
    let kind = args.int(1);
    let member = args.int(2) as u32;
    let on = match kind {
        ..0 => Annotated::Class,
        FIELD => Annotated::Field(member),
        _ => match u32::try_from(args.int(3)) {
            Ok(parameter) => Annotated::Parameter {
                method: member,
                parameter,
            },
            Err(_) => Annotated::Method(member),
        },
    };
    let wanted = if args.boolean(4) {
        Visibility::System
    } else {
        Visibility::Runtime
    };
    let mut annotations = pool
        .unit
        .annotations(index, on)
        .map_err(|error| throw::malformed(t, error))?;
    let also_build = wanted == Visibility::Runtime && t.vm.target_sdk.shows_build_annotations(t);
    annotations.retain(|(visibility, _)| {
        *visibility == wanted || (also_build && *visibility == Visibility::Build)
    });
    let found = annotations.iter().map(|(_, found)| found);
    let array = arrays::of_objects(t, object, found, |found| annotation(t, &*pool.unit, found))?;
    Ok(array.into())
}

fn annotated_parameters(t: &Thread, args: Args) -> JResult<Value> {
    let Some((pool, index)) = args.class(t, 0)?.definition else {
        return Ok(Value(0));
    };
    let count = pool
        .unit
        .annotated_parameters(index, args.int(1) as u32)
        .map_err(|error| throw::malformed(t, error))?;
    Ok(i32::try_from(count).unwrap_or(i32::MAX).into())
}

fn annotation(t: &Thread, unit: &dyn Unit, annotation: &Annotation) -> JResult<Ref> {
    let mut parts = vec![
        MetadataPart::Text("@"),
        MetadataPart::Text(annotation.descriptor),
    ];
    for (name, value) in &annotation.elements {
        parts.extend([MetadataPart::Text(name), MetadataPart::Value(value)]);
    }
    tagged(t, unit, parts)
}

fn tagged(t: &Thread, unit: &dyn Unit, parts: Vec<MetadataPart>) -> JResult<Ref> {
    t.check_stack()?;
    arrays::of_objects(t, t.vm.known().object, parts, |part| match part {
        MetadataPart::Text(text) => strings::new(t, text),
        MetadataPart::Value(constant) => value(t, unit, constant),
    })
}

fn value(t: &Thread, unit: &dyn Unit, constant: &Constant) -> JResult<Ref> {
    let malformed = |error| throw::malformed(t, error);
    let texts = match *constant {
        Constant::Type(descriptor) => vec!["T", descriptor],
        Constant::Enum { class, name } => vec!["E", class, name],
        Constant::Field(index) => {
            let field = unit.field(index).map_err(malformed)?;
            let class = unit.type_descriptor(field.class).map_err(malformed)?;
            vec!["E", class, field.name]
        }
        Constant::Method(index) => {
            let method = unit.method(index).map_err(malformed)?;
            let class = unit.type_descriptor(method.class).map_err(malformed)?;
            vec!["M", class, method.name, method.signature]
        }
        Constant::String(index) => {
            return strings::from_utf16(t, &unit.string(index).map_err(malformed)?);
        }
        Constant::Array(ref values) => {
            let mut parts = vec![MetadataPart::Text("[")];
            parts.extend(values.iter().map(MetadataPart::Value));
            return tagged(t, unit, parts);
        }
        Constant::Annotation(ref nested) => return annotation(t, unit, nested),
        _ => return boxed(t, constant),
    };
    tagged(t, unit, texts.into_iter().map(MetadataPart::Text).collect())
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
    let Some(held) = Primitive::of(descriptor) else {
        return Ok(Ref::NULL);
    };
    let value_of = load::core_method(t, held.box_class, "valueOf", &held.value_of_signature())?;
    Ok(call::method(t, value_of, &[value])?.object())
}
