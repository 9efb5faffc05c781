//! From JSON to a value of a given Java type.

use dex_format::Primitive;
use dex_format::descriptor::pretty;
use dex_format::unit::flags;
use dex_runtime::class::{load, mirror};
use dex_runtime::{Basic, ClassRef, FieldRef, Thread};

use super::Json;
use super::arguments::{self, Argument, refuse};
use super::literals::{bytes, number};
use crate::error::Failure;
use crate::names::{self, MemberName};
use crate::objects::{self, CONTEXT_TYPES};
use crate::suggestions::listing;
use crate::{Object, Value, invocation, lookup, marshal};

pub(super) const STRING: &str = "Ljava/lang/String;";
pub(super) const OBJECT: &str = "Ljava/lang/Object;";
/// The word for the application's context.
pub(super) const CONTEXT: &str = "context";
/// The classes that a JSON array becomes where a collection is wanted; the first that fits is
/// taken.
const COLLECTIONS: &[&str] = &["Ljava/util/ArrayList;", "Ljava/util/LinkedHashSet;"];
/// The same for a JSON object.
const MAPS: &[&str] = &["Ljava/util/LinkedHashMap;"];
/// The characters shown of a value that does not fit.
const MAX_SHOWN: usize = 60;

/// A method that puts something in a collection or a map.
pub(super) struct Adder {
    pub name: &'static str,
    pub signature: &'static str,
}

pub(super) const ADD: Adder = Adder {
    name: "add",
    signature: "(Ljava/lang/Object;)Z",
};
pub(super) const PUT: Adder = Adder {
    name: "put",
    signature: "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
};

/// The value that `json` is when read as the type `ty`.
pub(super) fn from_json(thread: &Thread, json: &Json, ty: &str) -> Result<Value, Failure> {
    thread.check_stack()?;
    let is_reference = Basic::of(ty) == Basic::Object;
    if is_reference && *json == Json::Null {
        return Ok(Value::Null);
    }
    if is_expression(json) {
        let value = evaluate(thread, json)?;
        // This only checks that the value fits.
        marshal::write(thread, lookup::loader(thread), ty, &value)?;
        return Ok(value);
    }
    let value = if !is_reference {
        primitive(json, ty)
    } else if let Some(unboxed) = Primitive::in_box(ty) {
        primitive(json, unboxed.descriptor)
    } else if let Some(element) = ty.strip_prefix('[') {
        array(thread, json, element)?
    } else if ty == STRING {
        string(json)
    } else {
        let is_empty_array = matches!(json, Json::Array(items) if items.is_empty());
        match load::find(thread, lookup::loader(thread), ty)? {
            Some(class) => instance(thread, json, class)?,
            None if is_empty_array => Some(construct(thread, ty, &[])?),
            None => {
                let class = pretty(ty);
                return refuse(format!(
                    "the class {class} is missing, so write null, or '[]' for a stand-in"
                ));
            }
        }
    };
    match value {
        Some(value) => Ok(value),
        None => refuse(misfit(json, ty)),
    }
}

fn misfit(json: &Json, ty: &str) -> String {
    let shown: String = json.to_string().chars().take(MAX_SHOWN).collect();
    let hint = match ty {
        "[B" => "; write a JSON array, hex:DIGITS, base64:TEXT or utf8:TEXT",
        _ if ty.starts_with('[') => "; write a JSON array, such as '[1, 2]'",
        _ => "",
    };
    format!("{shown} does not fit the type {}{hint}", pretty(ty))
}

fn primitive(json: &Json, ty: &str) -> Option<Value> {
    match json {
        Json::String(units) if ty == "C" && units.len() == 1 => Some(Value::Char(units[0])),
        Json::String(units) => number(&String::from_utf16_lossy(units), ty),
        Json::Number(digits) => number(digits, ty),
        &Json::Bool(value) if ty == "Z" => Some(value.into()),
        _ => None,
    }
}

fn string(json: &Json) -> Option<Value> {
    match json {
        Json::String(units) => Some(Value::from_units(units)),
        _ => None,
    }
}

fn array(thread: &Thread, json: &Json, element: &str) -> Result<Option<Value>, Failure> {
    Ok(match json {
        Json::Array(items) => {
            let mut values = Vec::new();
            for item in items {
                values.push(from_json(thread, item, element)?);
            }
            Some(Value::Array(values))
        }
        Json::String(units) if element == "C" => Some(Value::Chars(units.clone())),
        Json::String(units) if element == "B" => {
            bytes(&String::from_utf16_lossy(units)).map(Value::Bytes)
        }
        _ => None,
    })
}

/// An instance of a class that is not `String`, a box or an array.
fn instance(thread: &Thread, json: &Json, class: ClassRef) -> Result<Option<Value>, Failure> {
    match json {
        Json::Array(items) => match implementation(thread, class, COLLECTIONS)? {
            Some(collection) => {
                let entries = items.iter().map(|item| vec![item.clone()]);
                filled(thread, collection, &ADD, entries)
            }
            None => Ok(Some(construct(thread, class.descriptor, items)?)),
        },
        Json::Object(members) => match implementation(thread, class, MAPS)? {
            Some(map) => {
                let entries = members
                    .iter()
                    .map(|(key, value)| vec![key.into(), value.clone()]);
                filled(thread, map, &PUT, entries)
            }
            None => Ok(None),
        },
        scalar => from_scalar(thread, scalar, class),
    }
}

/// The first of some library classes that is a subtype of `class`.
fn implementation(
    thread: &Thread,
    class: ClassRef,
    candidates: &[&str],
) -> Result<Option<ClassRef>, Failure> {
    if !class.is_library() {
        return Ok(None);
    }
    for descriptor in candidates {
        if let Some(found) = load::find(thread, thread.vm.boot_loader(), descriptor)?
            && found.is_subtype_of(class)
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A new collection or map. Each entry holds the arguments for one call of `adder`.
fn filled(
    thread: &Thread,
    class: ClassRef,
    adder: &Adder,
    entries: impl Iterator<Item = Vec<Json>>,
) -> Result<Option<Value>, Failure> {
    let Some(constructor) = class.find_method("<init>", "()V") else {
        return Ok(None);
    };
    let Some(add) = class.find_method(adder.name, adder.signature) else {
        return Ok(None);
    };
    let collection = invocation::invoke(thread, constructor, &[])?;
    for entry in entries {
        let mut args = vec![collection.clone()];
        for json in &entry {
            args.push(from_json(thread, json, OBJECT)?);
        }
        invocation::invoke(thread, add, &args)?;
    }
    Ok(Some(collection))
}

/// A string or a box, if `class` is a supertype of that; otherwise what the class makes of the
/// text.
fn from_scalar(thread: &Thread, json: &Json, class: ClassRef) -> Result<Option<Value>, Failure> {
    let plain = match json {
        Json::Number(digits) => ["I", "J", "D"].iter().find_map(|ty| number(digits, ty)),
        &Json::Bool(value) => Some(value.into()),
        other => string(other),
    };
    let Some(plain) = plain else {
        return Ok(None);
    };
    if marshal::write(thread, class.loader, class.descriptor, &plain).is_ok() {
        return Ok(Some(plain));
    }
    match json {
        Json::Number(digits) => from_text(thread, &digits.into(), class),
        _ => from_text(thread, json, class),
    }
}

/// A class by its name, an enum constant, or what a constructor makes of a string: a `BigInteger`,
/// say.
fn from_text(thread: &Thread, json: &Json, class: ClassRef) -> Result<Option<Value>, Failure> {
    let Some(text) = json.text() else {
        return Ok(None);
    };
    let is_context = class
        .ancestry()
        .any(|above| above.descriptor == CONTEXT_TYPES[0]);
    if is_context && text == CONTEXT {
        return Ok(Some(objects::context(thread)?.into()));
    }
    if class == thread.vm.known().class {
        let named = lookup::class(thread, &names::descriptor(&text))?;
        return Ok(Some(Object::new(thread, mirror::of(thread, named)?).into()));
    }
    if class.flags & flags::ENUM != 0 {
        let mut constants: Vec<FieldRef> = class.fields.iter().collect();
        constants.retain(|field| field.is_static() && field.flags & flags::ENUM != 0);
        let Some(field) = constants.iter().find(|field| field.name == text) else {
            let heading = format!("{} has no constant {json}; it has:", class.pretty_name());
            return refuse(listing(&heading, constants.iter().map(|field| field.name)));
        };
        return Ok(Some(marshal::read_static(thread, field)?));
    }
    match class.declared_method("<init>", "(Ljava/lang/String;)V") {
        Some(constructor) if lookup::may_call(constructor) => {
            let argument = from_json(thread, json, STRING)?;
            Ok(Some(invocation::invoke(thread, constructor, &[argument])?))
        }
        _ => Ok(None),
    }
}

/// Whether this is an object for [`evaluate`], and not a map.
fn is_expression(json: &Json) -> bool {
    let Json::Object(members) = json else {
        return false;
    };
    let first_key = members.first().map(|(key, _)| key.as_str());
    matches!(first_key, Some("new" | "call" | "field"))
}

/// The value of `{"new": CLASS, "args": [...]}`, `{"call": METHOD, "this": ..., "args": [...]}` or
/// `{"field": FIELD}`.
fn evaluate(thread: &Thread, json: &Json) -> Result<Value, Failure> {
    let args = match json.get("args") {
        Some(Json::Array(args)) => &args[..],
        Some(_) => return refuse("\"args\" must be an array".into()),
        None => &[],
    };
    let name = |key| json.get(key).and_then(Json::text);
    if let Some(class) = name("new") {
        construct(thread, &names::descriptor(&class), args)
    } else if let Some(method) = name("call") {
        call(thread, &method, json.get("this"), args)
    } else if let Some(field) = name("field") {
        static_field(thread, &field)
    } else {
        refuse("\"new\", \"call\" and \"field\" take a name, as a string".into())
    }
}

/// With no arguments, a `Context` is the application's, and what has no constructor is a stand-in.
fn construct(thread: &Thread, descriptor: &str, args: &[Json]) -> Result<Value, Failure> {
    if args.is_empty() {
        if CONTEXT_TYPES.contains(&descriptor) {
            return Ok(objects::context(thread)?.into());
        }
        let class = objects::class_or_stand_in(thread, descriptor)?;
        if objects::needs_stand_in(class) {
            return Ok(objects::stand_in(thread, class)?.into());
        }
    }
    call(thread, &format!("{descriptor}-><init>"), None, args)
}

fn call(
    thread: &Thread,
    method: &str,
    this: Option<&Json>,
    args: &[Json],
) -> Result<Value, Failure> {
    let overloads = lookup::methods(thread, &MemberName::parse(method)?)?;
    let args: Vec<Argument> = args.iter().cloned().map(Argument::Json).collect();
    let this = this.cloned().map(Argument::Json);
    let (method, values) = arguments::resolve(thread, &overloads, this.as_ref(), &args)?;
    invocation::invoke(thread, method, &values)
}

/// The value of `a.B.NAME`, or of `La/B;->NAME:TYPE` as smali writes it.
fn static_field(thread: &Thread, text: &str) -> Result<Value, Failure> {
    let member = MemberName::parse_field(text)?;
    let class = lookup::class(thread, &member.class)?;
    if let Some(field) = class.field_named(&member.name)
        && field.is_static()
        && (field.flags & flags::PUBLIC != 0 || !field.class().is_library())
    {
        return marshal::read_static(thread, field);
    }
    let class = class.pretty_name();
    refuse(format!("{class} has no static field {}", member.name))
}
