//! Annotations, and the attributes that DEX expresses as `dalvik.annotation` system annotations.

use dex_format::unit::{Annotated, Annotation, Constant, Visibility};

use crate::pool::{ConstantPool, tag};
use crate::reader::ClassReader;
use crate::{ClassFile, Result, descriptors};
use dex_format::bail;

/// How deep annotations and arrays may nest in an element's value.
const MAX_DEPTH: u32 = 64;

const SIGNATURE: &str = "Ldalvik/annotation/Signature;";
const ENCLOSING_CLASS: &str = "Ldalvik/annotation/EnclosingClass;";

type WithVisibility<'a> = (Visibility, Annotation<'a>);

fn system<'a>(descriptor: &'a str, elements: Vec<(&'a str, Constant<'a>)>) -> WithVisibility<'a> {
    let annotation = Annotation {
        descriptor,
        elements,
    };
    (Visibility::System, annotation)
}

/// A system annotation whose one element is `value`.
fn system_value<'a>(descriptor: &'a str, value: Constant<'a>) -> WithVisibility<'a> {
    system(descriptor, vec![("value", value)])
}

/// The annotations on the file's class or one of its members.
pub fn read(file: &ClassFile, on: Annotated) -> Result<Vec<WithVisibility<'_>>> {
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
                attach(&mut found, Visibility::Runtime, list(pool, data)?)
            }
            "RuntimeInvisibleAnnotations" => {
                attach(&mut found, Visibility::Build, list(pool, data)?)
            }
            "Signature" => found.push((Visibility::System, generic_signature(pool, data)?)),
            "Exceptions" => {
                let thrown = types(pool, data)?;
                found.push(system_value("Ldalvik/annotation/Throws;", thrown));
            }
            "NestMembers" => {
                let elements = vec![("classes", types(pool, data)?)];
                found.push(system("Ldalvik/annotation/NestMembers;", elements));
            }
            "NestHost" => {
                let host = Constant::Type(pool.class(data.u16()?)?);
                found.push(system("Ldalvik/annotation/NestHost;", vec![("host", host)]));
            }
            "PermittedSubclasses" => {
                let descriptor = "Ldalvik/annotation/PermittedSubclasses;";
                found.push(system_value(descriptor, types(pool, data)?));
            }
            "EnclosingMethod" => found.push(enclosing(file, data)?),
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

fn attach<'a>(
    found: &mut Vec<WithVisibility<'a>>,
    visibility: Visibility,
    annotations: Vec<Annotation<'a>>,
) {
    for annotation in annotations {
        found.push((visibility, annotation));
    }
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

fn of_parameter(file: &ClassFile, method: u32, parameter: u32) -> Result<Vec<WithVisibility<'_>>> {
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
                attach(&mut found, visibility, annotations);
                break;
            }
        }
    }
    Ok(found)
}

/// A `Utf8` entry, where index 0 means null.
fn string(pool: &ConstantPool, index: u16) -> Result<Constant<'_>> {
    if index == 0 {
        Ok(Constant::Null)
    } else {
        pool.string_index(index).map(Constant::String)
    }
}

fn types<'a>(pool: &'a ConstantPool, data: &mut ClassReader) -> Result<Constant<'a>> {
    let types = data.list(|data| pool.class(data.u16()?).map(Constant::Type))?;
    Ok(Constant::Array(types))
}

/// Reads the index of a `Utf8` entry that must be a field descriptor.
fn field_descriptor<'a>(pool: &'a ConstantPool, data: &mut ClassReader) -> Result<&'a str> {
    descriptors::field(pool.utf8(data.u16()?)?)
}

fn list<'a>(pool: &'a ConstantPool, data: &mut ClassReader) -> Result<Vec<Annotation<'a>>> {
    data.list(|data| annotation(pool, data, 0))
}

fn annotation<'a>(
    pool: &'a ConstantPool,
    data: &mut ClassReader,
    depth: u32,
) -> Result<Annotation<'a>> {
    let descriptor = field_descriptor(pool, data)?;
    let elements = data.list(|data| {
        let name = pool.utf8(data.u16()?)?;
        Ok((name, value(pool, data, depth + 1)?))
    })?;
    Ok(Annotation {
        descriptor,
        elements,
    })
}

fn value<'a>(pool: &'a ConstantPool, data: &mut ClassReader, depth: u32) -> Result<Constant<'a>> {
    if depth > MAX_DEPTH {
        bail!("annotation values nest more than {MAX_DEPTH} deep");
    }
    let entry = |data: &mut ClassReader, tag: u8| pool.data(data.u16()?, tag);
    let int = |data: &mut ClassReader| entry(data, tag::INTEGER)?.i32();
    Ok(match data.u8()? {
        b'Z' => Constant::Boolean(int(data)? != 0),
        b'B' => Constant::Byte(int(data)? as i8),
        b'C' => Constant::Char(int(data)? as u16),
        b'S' => Constant::Short(int(data)? as i16),
        b'I' => Constant::Int(int(data)?),
        b'J' => Constant::Long(entry(data, tag::LONG)?.i64()?),
        b'F' => Constant::Float(f32::from_bits(entry(data, tag::FLOAT)?.u32()?)),
        b'D' => Constant::Double(f64::from_bits(entry(data, tag::DOUBLE)?.i64()? as u64)),
        b's' => Constant::String(pool.string_index(data.u16()?)?),
        b'e' => Constant::Enum {
            class: field_descriptor(pool, data)?,
            name: pool.utf8(data.u16()?)?,
        },
        b'c' => match pool.utf8(data.u16()?)? {
            "V" => Constant::Type("V"),
            descriptor => Constant::Type(descriptors::field(descriptor)?),
        },
        b'@' => Constant::Annotation(annotation(pool, data, depth)?),
        b'[' => Constant::Array(data.list(|data| value(pool, data, depth + 1))?),
        other => bail!("an annotation value has the unknown tag {other}"),
    })
}

/// A `Signature` attribute. DEX holds a signature as an array of pieces, and here there is one.
fn generic_signature<'a>(pool: &'a ConstantPool, data: &mut ClassReader) -> Result<Annotation<'a>> {
    let pieces = Constant::Array(vec![string(pool, data.u16()?)?]);
    Ok(Annotation {
        descriptor: SIGNATURE,
        elements: vec![("value", pieces)],
    })
}

/// An `EnclosingMethod` attribute, which names only a class for what an initialiser encloses.
fn enclosing<'a>(file: &'a ClassFile, data: &mut ClassReader) -> Result<WithVisibility<'a>> {
    if let Some(method) = file.enclosing_method {
        let method = Constant::Method(method);
        return Ok(system_value("Ldalvik/annotation/EnclosingMethod;", method));
    }
    let class = file.pool.class(data.u16()?)?;
    Ok(system_value(ENCLOSING_CLASS, Constant::Type(class)))
}

fn inner_classes<'a>(
    file: &'a ClassFile,
    data: &mut ClassReader,
    found: &mut Vec<WithVisibility<'a>>,
) -> Result<()> {
    let pool = &file.pool;
    let this = pool.class(file.this)?;
    let mut members = Vec::new();
    for _ in 0..data.u16()? {
        let inner = pool.class(data.u16()?)?;
        let outer = data.u16()?;
        let name = data.u16()?;
        let flags = data.u16()?;
        let outer = pool.optional_class(outer)?;
        if inner == this {
            let elements = vec![
                ("accessFlags", Constant::Int(flags.into())),
                ("name", string(pool, name)?),
            ];
            found.push(system("Ldalvik/annotation/InnerClass;", elements));
            if let Some(outer) = outer {
                found.push(system_value(ENCLOSING_CLASS, Constant::Type(outer)));
            }
        } else if outer == Some(this) {
            members.push(Constant::Type(inner));
        }
    }
    if !members.is_empty() {
        let members = Constant::Array(members);
        found.push(system_value("Ldalvik/annotation/MemberClasses;", members));
    }
    Ok(())
}

fn method_parameters<'a>(
    pool: &'a ConstantPool,
    data: &mut ClassReader,
) -> Result<WithVisibility<'a>> {
    let mut names = Vec::new();
    let mut flags = Vec::new();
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

fn record<'a>(pool: &'a ConstantPool, data: &mut ClassReader) -> Result<WithVisibility<'a>> {
    const RUNTIME_VISIBILITY: Constant = Constant::Byte(1);
    let mut names = Vec::new();
    let mut types = Vec::new();
    let mut signatures = Vec::new();
    let mut visibilities = Vec::new();
    let mut annotations = Vec::new();
    for _ in 0..data.u16()? {
        names.push(Constant::String(pool.string_index(data.u16()?)?));
        types.push(Constant::Type(field_descriptor(pool, data)?));
        let attributes = *data;
        let signature = match pool.attribute(attributes, "Signature")? {
            Some(mut signature) => Constant::Annotation(generic_signature(pool, &mut signature)?),
            None => Constant::Null,
        };
        signatures.push(signature);
        let visible = match pool.attribute(attributes, "RuntimeVisibleAnnotations")? {
            Some(mut visible) => list(pool, &mut visible)?,
            None => Vec::new(),
        };
        visibilities.push(Constant::Array(vec![RUNTIME_VISIBILITY; visible.len()]));
        let visible = visible.into_iter().map(Constant::Annotation).collect();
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
    let elements = elements.map(|(name, values)| (name, Constant::Array(values)));
    Ok(system("Ldalvik/annotation/Record;", elements.into()))
}

/// DEX gathers the defaults of an annotation type's methods into one annotation on the type.
fn defaults<'a>(file: &'a ClassFile, found: &mut Vec<WithVisibility<'a>>) -> Result<()> {
    let pool = &file.pool;
    let mut elements = Vec::new();
    for index in 0..file.method_count() {
        let method = file.declared_method(index)?;
        if let Some(mut data) = pool.attribute(method.attributes, "AnnotationDefault")? {
            elements.push((method.name, value(pool, &mut data, 0)?));
        }
    }
    if !elements.is_empty() {
        let all = Annotation {
            descriptor: pool.class(file.this)?,
            elements,
        };
        found.push(system_value(
            "Ldalvik/annotation/AnnotationDefault;",
            Constant::Annotation(all),
        ));
    }
    Ok(())
}
