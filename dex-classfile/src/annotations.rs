//! Annotations, and the attributes that DEX expresses as `dalvik.annotation` system annotations.

use dex_format::unit::{Annotated, Annotation, Constant, Visibility};

use crate::pool::{Pool, tag};
use crate::reader::Reader;
use crate::{ClassFile, Error, Result, descriptors};

/// How deep annotations and arrays may nest in an element's value.
const MAX_DEPTH: u32 = 64;

type Found<'a> = Vec<(Visibility, Annotation<'a>)>;

fn system<'a>(
    descriptor: &'a str,
    elements: Vec<(&'a str, Constant<'a>)>,
) -> (Visibility, Annotation<'a>) {
    (
        Visibility::System,
        Annotation {
            descriptor,
            elements,
        },
    )
}

fn system_value<'a>(descriptor: &'a str, value: Constant<'a>) -> (Visibility, Annotation<'a>) {
    system(descriptor, vec![("value", value)])
}

/// The annotations on the file's class or one of its members.
pub fn read(file: &ClassFile, on: Annotated) -> Result<Found<'_>> {
    let pool = &file.pool;
    let mut table = match on {
        Annotated::Class => file.attribute_table(),
        Annotated::Field(index) => file.declared_field(index)?.attributes,
        Annotated::Method(index) => file.declared_method(index)?.attributes,
        Annotated::Parameter { method, parameter } => return of_parameter(file, method, parameter),
    };
    let mut found = Vec::new();
    for _ in 0..table.u16()? {
        let (name, mut data) = table.attribute()?;
        let data = &mut data;
        match pool.utf8(name)? {
            "RuntimeVisibleAnnotations" => {
                found.extend(list(pool, data)?.map(|one| (Visibility::Runtime, one)))
            }
            "RuntimeInvisibleAnnotations" => {
                found.extend(list(pool, data)?.map(|one| (Visibility::Build, one)))
            }
            "Signature" => {
                let parts = Constant::Array(vec![string(pool, data.u16()?)?]);
                found.push(system_value("Ldalvik/annotation/Signature;", parts));
            }
            "Exceptions" => found.push(system_value(
                "Ldalvik/annotation/Throws;",
                types(pool, data)?,
            )),
            "NestMembers" => found.push(system(
                "Ldalvik/annotation/NestMembers;",
                vec![("classes", types(pool, data)?)],
            )),
            "NestHost" => {
                let host = Constant::Type(pool.class(data.u16()?)?);
                found.push(system("Ldalvik/annotation/NestHost;", vec![("host", host)]));
            }
            "PermittedSubclasses" => {
                found.push(system_value(
                    "Ldalvik/annotation/PermittedSubclasses;",
                    types(pool, data)?,
                ));
            }
            "EnclosingMethod" => found.push(match file.enclosing_method {
                Some(method) => system_value(
                    "Ldalvik/annotation/EnclosingMethod;",
                    Constant::Method(method),
                ),
                None => system_value(
                    "Ldalvik/annotation/EnclosingClass;",
                    Constant::Type(pool.class(data.u16()?)?),
                ),
            }),
            "InnerClasses" => inner_classes(file, data, &mut found)?,
            "MethodParameters" => found.push(method_parameters(pool, data)?),
            "Record" => found.push(record(pool, data)?),
            _ => {}
        }
    }
    if on == Annotated::Class {
        defaults(file, &mut found)?;
    }
    Ok(found)
}

/// How many parameters a method's annotations are listed for; 0 if it has no such list.
pub fn listed_parameters(file: &ClassFile, method: u32) -> Result<usize> {
    let table = file.declared_method(method)?.attributes;
    for name in [
        "RuntimeVisibleParameterAnnotations",
        "RuntimeInvisibleParameterAnnotations",
    ] {
        if let Some(mut data) = file.pool.attribute(table, name)? {
            return Ok(data.u8()?.into());
        }
    }
    Ok(0)
}

fn of_parameter(file: &ClassFile, method: u32, parameter: u32) -> Result<Found<'_>> {
    let table = file.declared_method(method)?.attributes;
    let mut found = Vec::new();
    for (name, visibility) in [
        ("RuntimeVisibleParameterAnnotations", Visibility::Runtime),
        ("RuntimeInvisibleParameterAnnotations", Visibility::Build),
    ] {
        let Some(mut data) = file.pool.attribute(table, name)? else {
            continue;
        };
        for index in 0..u32::from(data.u8()?) {
            let annotations = list(&file.pool, &mut data)?;
            if index == parameter {
                found.extend(annotations.map(|one| (visibility, one)));
                break;
            }
        }
    }
    Ok(found)
}

/// A `Utf8` entry, where index 0 means null.
fn string(pool: &Pool, index: u16) -> Result<Constant<'_>> {
    if index == 0 {
        Ok(Constant::Null)
    } else {
        pool.string_index(index).map(Constant::String)
    }
}

fn types<'a>(pool: &'a Pool, data: &mut Reader) -> Result<Constant<'a>> {
    data.list(|data| pool.class(data.u16()?).map(Constant::Type))
        .map(Constant::Array)
}

fn list<'a>(pool: &'a Pool, data: &mut Reader) -> Result<std::vec::IntoIter<Annotation<'a>>> {
    Ok(data.list(|data| annotation(pool, data, 0))?.into_iter())
}

fn annotation<'a>(pool: &'a Pool, data: &mut Reader, depth: u32) -> Result<Annotation<'a>> {
    let descriptor = descriptors::field(pool.utf8(data.u16()?)?)?;
    let elements =
        data.list(|data| Ok((pool.utf8(data.u16()?)?, value(pool, data, depth + 1)?)))?;
    Ok(Annotation {
        descriptor,
        elements,
    })
}

fn value<'a>(pool: &'a Pool, data: &mut Reader, depth: u32) -> Result<Constant<'a>> {
    if depth > MAX_DEPTH {
        return Err(Error::new(format!(
            "annotation values nest more than {MAX_DEPTH} deep"
        )));
    }
    let int = |data: &mut Reader| pool.data(data.u16()?, tag::INTEGER)?.i32();
    Ok(match data.u8()? {
        b'Z' => Constant::Boolean(int(data)? != 0),
        b'B' => Constant::Byte(int(data)? as i8),
        b'C' => Constant::Char(int(data)? as u16),
        b'S' => Constant::Short(int(data)? as i16),
        b'I' => Constant::Int(int(data)?),
        b'J' => Constant::Long(pool.data(data.u16()?, tag::LONG)?.i64()?),
        b'F' => Constant::Float(f32::from_bits(pool.data(data.u16()?, tag::FLOAT)?.u32()?)),
        b'D' => Constant::Double(f64::from_bits(
            pool.data(data.u16()?, tag::DOUBLE)?.i64()? as u64
        )),
        b's' => Constant::String(pool.string_index(data.u16()?)?),
        b'e' => Constant::Enum {
            class: descriptors::field(pool.utf8(data.u16()?)?)?,
            name: pool.utf8(data.u16()?)?,
        },
        b'c' => match pool.utf8(data.u16()?)? {
            "V" => Constant::Type("V"),
            descriptor => Constant::Type(descriptors::field(descriptor)?),
        },
        b'@' => Constant::Annotation(annotation(pool, data, depth)?),
        b'[' => Constant::Array(data.list(|data| value(pool, data, depth + 1))?),
        other => {
            return Err(Error::new(format!(
                "an annotation value has the unknown tag {other}"
            )));
        }
    })
}

fn inner_classes<'a>(file: &'a ClassFile, data: &mut Reader, found: &mut Found<'a>) -> Result<()> {
    let pool = &file.pool;
    let this = pool.class(file.this)?;
    let mut members = Vec::new();
    for _ in 0..data.u16()? {
        let (inner, outer, name, flags) = (
            pool.class(data.u16()?)?,
            data.u16()?,
            data.u16()?,
            data.u16()?,
        );
        let outer = (outer != 0).then(|| pool.class(outer)).transpose()?;
        if inner == this {
            let elements = vec![
                ("accessFlags", Constant::Int(flags.into())),
                ("name", string(pool, name)?),
            ];
            found.push(system("Ldalvik/annotation/InnerClass;", elements));
            found.extend(outer.map(|outer| {
                system_value("Ldalvik/annotation/EnclosingClass;", Constant::Type(outer))
            }));
        } else if outer == Some(this) {
            members.push(Constant::Type(inner));
        }
    }
    if !members.is_empty() {
        found.push(system_value(
            "Ldalvik/annotation/MemberClasses;",
            Constant::Array(members),
        ));
    }
    Ok(())
}

fn method_parameters<'a>(
    pool: &'a Pool,
    data: &mut Reader,
) -> Result<(Visibility, Annotation<'a>)> {
    let (mut names, mut flags) = (Vec::new(), Vec::new());
    for _ in 0..data.u8()? {
        names.push(string(pool, data.u16()?)?);
        flags.push(Constant::Int(data.u16()?.into()));
    }
    let elements = vec![
        ("accessFlags", Constant::Array(flags)),
        ("names", Constant::Array(names)),
    ];
    Ok(system("Ldalvik/annotation/MethodParameters;", elements))
}

fn record<'a>(pool: &'a Pool, data: &mut Reader) -> Result<(Visibility, Annotation<'a>)> {
    const RUNTIME_VISIBILITY: Constant = Constant::Byte(1);
    let [
        mut names,
        mut types,
        mut signatures,
        mut visibilities,
        mut annotations,
    ] = [const { Vec::new() }; 5];
    for _ in 0..data.u16()? {
        names.push(Constant::String(pool.string_index(data.u16()?)?));
        types.push(Constant::Type(descriptors::field(pool.utf8(data.u16()?)?)?));
        signatures.push(match pool.attribute(*data, "Signature")? {
            Some(mut signature) => {
                let parts = Constant::Array(vec![string(pool, signature.u16()?)?]);
                Constant::Annotation(system_value("Ldalvik/annotation/Signature;", parts).1)
            }
            None => Constant::Null,
        });
        let visible = match pool.attribute(*data, "RuntimeVisibleAnnotations")? {
            Some(mut visible) => list(pool, &mut visible)?
                .map(Constant::Annotation)
                .collect(),
            None => Vec::new(),
        };
        visibilities.push(Constant::Array(vec![RUNTIME_VISIBILITY; visible.len()]));
        annotations.push(Constant::Array(visible));
        data.skip_attributes()?;
    }
    let elements = [
        ("componentAnnotationVisibilities", visibilities),
        ("componentAnnotations", annotations),
        ("componentNames", names),
        ("componentSignatures", signatures),
        ("componentTypes", types),
    ];
    Ok(system(
        "Ldalvik/annotation/Record;",
        elements
            .map(|(name, values)| (name, Constant::Array(values)))
            .into(),
    ))
}

/// DEX gathers the defaults of an annotation type's methods into one annotation on the type.
fn defaults<'a>(file: &'a ClassFile, found: &mut Found<'a>) -> Result<()> {
    let mut elements = Vec::new();
    for index in 0..file.method_count() {
        let method = file.declared_method(index)?;
        if let Some(mut data) = file
            .pool
            .attribute(method.attributes, "AnnotationDefault")?
        {
            elements.push((method.name, value(&file.pool, &mut data, 0)?));
        }
    }
    if !elements.is_empty() {
        let all = Annotation {
            descriptor: file.pool.class(file.this)?,
            elements,
        };
        found.push(system_value(
            "Ldalvik/annotation/AnnotationDefault;",
            Constant::Annotation(all),
        ));
    }
    Ok(())
}
