//! Arguments as people write them, read by the type of their parameter.

use dex_format::descriptor::{parameters, pretty};
use dex_format::unit::flags;
use dex_runtime::{ClassRef, FieldRef, MethodRef, Ref, Thread};

use super::json::Json;
use super::literals::{bytes, number};
use crate::error::Failure;
use crate::lookup::Named;
use crate::names::{self, MemberName, listing};
use crate::{Error, Object, Value, lookup, marshal, vm};

const STRING: &str = "Ljava/lang/String;";
const OBJECT: &str = "Ljava/lang/Object;";
/// The classes that a JSON array becomes where a collection is wanted; the first that fits is
/// taken.
const COLLECTIONS: [&str; 2] = ["Ljava/util/ArrayList;", "Ljava/util/LinkedHashSet;"];
const MAP: &str = "Ljava/util/LinkedHashMap;";

/// An argument whose type is not yet known.
#[derive(Clone)]
pub(super) enum Argument {
    /// From the command line.
    Text(String),
    Json(Json),
}

/// A call as it was written.
pub(super) struct Request<'a> {
    /// What its name can mean.
    pub named: &'a Named,
    pub this: Option<&'a Argument>,
    pub args: &'a [Argument],
}

pub(super) fn refuse<T>(message: String) -> Result<T, Failure> {
    Err(Error::Argument(message).into())
}

impl Request<'_> {
    /// The overload that is meant, and the values for [`vm::invoke`].
    pub fn resolve(&self, thread: &Thread) -> Result<(MethodRef, Vec<Value>), Failure> {
        let takes = |method: MethodRef| parameters(method.signature).count();
        let counted: Vec<_> = self
            .named
            .methods
            .iter()
            .copied()
            .filter(|&method| takes(method) == self.args.len())
            .collect();
        let (method, mut values) = match counted[..] {
            [] => {
                return Err(
                    lookup::wrong_count(&self.named.methods, self.args.len(), takes).into(),
                );
            }
            [only] => (only, self.values(thread, only)?),
            _ => self.choose(thread, counted)?,
        };
        if !method.is_static() && !method.is_constructor() {
            values.insert(0, receiver(thread, self.named.class, self.this)?);
        } else if self.this.is_some() {
            return refuse(format!(
                "{method} is not an instance method, so it takes no receiver"
            ));
        }
        Ok((method, values))
    }

    fn values(&self, thread: &Thread, method: MethodRef) -> Result<Vec<Value>, Failure> {
        let convert = |(position, (ty, argument)): (usize, (&str, &Argument))| match argument
            .convert(thread, ty)
        {
            Err(Failure::Host(Error::Argument(why))) => {
                refuse(format!("{method}: argument {}: {why}", position + 1))
            }
            other => other,
        };
        parameters(method.signature)
            .zip(self.args)
            .enumerate()
            .map(convert)
            .collect()
    }

    /// The only overload that fits. JSON says more than text does: a string there is first of all a
    /// `String`.
    fn choose(
        &self,
        thread: &Thread,
        mut methods: Vec<MethodRef>,
    ) -> Result<(MethodRef, Vec<Value>), Failure> {
        let is_natural = |method: &MethodRef| {
            parameters(method.signature)
                .zip(self.args)
                .all(|(ty, arg)| arg.is_naturally(ty))
        };
        if methods.iter().any(is_natural) {
            methods.retain(is_natural);
        }
        let mut fitting = Vec::new();
        for &method in &methods {
            match self.values(thread, method) {
                Ok(values) => fitting.push((method, values)),
                Err(_) => _ = thread.take_exception(),
            }
            thread.poll()?;
        }
        if fitting.len() > 1 {
            return Err(
                lookup::ambiguous(&fitting.iter().map(|fit| fit.0).collect::<Vec<_>>()).into(),
            );
        }
        fitting.pop().map_or_else(
            || refuse(listing("the arguments fit none of these:", methods)),
            Ok,
        )
    }
}

/// The receiver that was given, or else the class's only instance, or else a new one.
pub(super) fn receiver(
    thread: &Thread,
    class: ClassRef,
    given: Option<&Argument>,
) -> Result<Value, Failure> {
    if let Some(given) = given {
        return match given.convert(thread, class.descriptor) {
            Err(Failure::Host(Error::Argument(why))) => refuse(format!("the receiver: {why}")),
            other => other,
        };
    }
    // Kotlin keeps an `object` in its own class, and a companion in the enclosing one.
    let outer = class.descriptor.rsplit_once('$').and_then(|(outer, _)| {
        thread
            .find_class(class.loader, &format!("{outer};"))
            .inspect_err(|_| _ = thread.take_exception())
            .ok()?
    });
    let holds_it = |field: &FieldRef| {
        field.is_static() && field.is_final() && field.descriptor == class.descriptor
    };
    let fields: Vec<_> = [class]
        .into_iter()
        .chain(outer)
        .flat_map(|owner| owner.fields.iter())
        .filter(holds_it)
        .collect();
    let plain = class
        .declared_method("<init>", "()V")
        .filter(|_| class.is_instantiable());
    match (plain, &fields[..]) {
        (plain, [only])
            if plain.is_none_or(|constructor| constructor.flags & flags::PUBLIC == 0) =>
        {
            read_static(thread, only)
        }
        (Some(constructor), _) => vm::invoke(thread, constructor, &[]),
        (None, _) => {
            let problem = format!(
                "the method needs a receiver, and {} has no constructor without parameters",
                class.pretty_name()
            );
            let constructors = class
                .methods
                .iter()
                .filter(|method| method.is_constructor() && class.is_instantiable());
            let hint =
                "give one with --this: '[ARG, ...]' for a constructor, or '{\"call\": METHOD}'";
            refuse(listing(&format!("{problem}; {hint}"), constructors))
        }
    }
}

impl Argument {
    /// The value that this is when read as the type `ty`.
    pub fn convert(&self, thread: &Thread, ty: &str) -> Result<Value, Failure> {
        let text = match self {
            Argument::Json(json) => return convert(thread, json, ty),
            Argument::Text(text) => text,
        };
        let is_text = matches!(ty, STRING | "Ljava/lang/CharSequence;" | "C");
        let json = match Json::parse(text) {
            _ if is_text => text.into(),
            Ok(Json::Number(_) | Json::Bool(_)) if ty == "[C" => text.into(),
            Ok(json) => json,
            Err(why) if text.starts_with(['[', '{']) && ty != OBJECT => return refuse(why),
            Err(_) => text.into(),
        };
        convert(thread, &json, ty)
    }

    fn is_naturally(&self, ty: &str) -> bool {
        match self {
            Argument::Json(Json::String(_)) => ty == STRING,
            Argument::Json(Json::Number(_)) => "BSIJFD".contains(ty),
            Argument::Json(Json::Bool(_)) => ty == "Z",
            Argument::Json(Json::Array(_)) => ty.starts_with('['),
            Argument::Json(_) => ty.len() > 1,
            // Text is readily taken for a string or a number, and only at need for something made
            // from one.
            Argument::Text(text) => match ty {
                STRING => true,
                _ if ty.len() == 1 => {
                    number(text, ty).is_some() || (ty == "C" && text.encode_utf16().count() == 1)
                }
                _ => text.starts_with(['[', '{']) || (ty == "[B" && bytes(text).is_some()),
            },
        }
    }
}

fn convert(thread: &Thread, json: &Json, ty: &str) -> Result<Value, Failure> {
    thread.check_stack()?;
    let misfit = || {
        let shown: String = json.to_string().chars().take(60).collect();
        let hint = match ty {
            "[B" => "; write a JSON array, hex:DIGITS, base64:TEXT or utf8:TEXT",
            _ if ty.starts_with('[') => "; write a JSON array, such as '[1, 2]'",
            _ => "",
        };
        refuse(format!(
            "{shown} does not fit the type {}{hint}",
            pretty(ty)
        ))
    };
    let primitive = marshal::unboxed(ty).or((ty.len() == 1).then_some(ty));
    let value = match (json, primitive, ty.strip_prefix('[')) {
        (Json::Null, ..) if ty.len() > 1 => Some(Value::Null),
        (Json::Object(members), ..)
            if ["new", "call", "field"]
                .iter()
                .any(|key| members.first().is_some_and(|first| first.0 == *key)) =>
        {
            let value = evaluate(thread, json)?;
            marshal::write(thread, lookup::loader(thread), ty, &value)?;
            Some(value)
        }
        (Json::String(units), Some("C"), _) if units.len() == 1 => Some(Value::Char(units[0])),
        (Json::String(units), Some(primitive), _) => {
            number(&String::from_utf16_lossy(units), primitive)
        }
        (Json::Number(digits), Some(primitive), _) => number(digits, primitive),
        (&Json::Bool(value), Some("Z"), _) => Some(value.into()),
        (_, Some(_), _) => None,
        (Json::Array(items), _, Some(element)) => Some(Value::Array(
            items
                .iter()
                .map(|item| convert(thread, item, element))
                .collect::<Result<_, _>>()?,
        )),
        (Json::String(units), _, Some("C")) => Some(Value::Chars(units.clone())),
        (Json::String(units), _, Some("B")) => {
            bytes(&String::from_utf16_lossy(units)).map(Value::Bytes)
        }
        (.., Some(_)) => None,
        (Json::String(units), ..) if ty == STRING => Some(Value::from_units(units)),
        _ if ty == STRING => None,
        _ => match thread.find_class(lookup::loader(thread), ty)? {
            Some(class) => instance(thread, json, class)?,
            None => {
                return refuse(format!(
                    "the class {} is missing, so only null can stand for it",
                    pretty(ty)
                ));
            }
        },
    };
    value.map_or_else(misfit, Ok)
}

/// An instance of a class that is not `String`, a box or an array.
fn instance(thread: &Thread, json: &Json, class: ClassRef) -> Result<Option<Value>, Failure> {
    let library = |descriptor: &str| -> Result<Option<ClassRef>, Failure> {
        let found = if class.is_library() {
            thread.find_class(thread.vm.boot_loader(), descriptor)?
        } else {
            None
        };
        Ok(found.filter(|found| found.is_subtype_of(class)))
    };
    let plain = match json {
        Json::String(units) => Some(Value::from_units(units)),
        Json::Number(digits) => ["I", "J", "D"]
            .into_iter()
            .find_map(|ty| number(digits, ty)),
        &Json::Bool(value) => Some(value.into()),
        _ => None,
    };
    if let Some(plain) = plain {
        if marshal::write(thread, class.loader, class.descriptor, &plain).is_ok() {
            return Ok(Some(plain));
        }
        let text = if let Json::Number(digits) = json {
            digits.into()
        } else {
            json.clone()
        };
        return from_text(thread, &text, class);
    }
    let fill =
        |made: ClassRef, adder: (&str, &str), entries: &mut dyn Iterator<Item = Vec<Json>>| {
            let (Some(constructor), Some(add)) = (
                made.find_method("<init>", "()V"),
                made.find_method(adder.0, adder.1),
            ) else {
                return Ok(None);
            };
            let collection = vm::invoke(thread, constructor, &[])?;
            for entry in entries {
                let values = entry.iter().map(|json| convert(thread, json, OBJECT));
                vm::invoke(
                    thread,
                    add,
                    &[Ok(collection.clone())]
                        .into_iter()
                        .chain(values)
                        .collect::<Result<Vec<_>, _>>()?,
                )?;
            }
            Ok(Some(collection))
        };
    match json {
        Json::Array(items) => {
            match library(COLLECTIONS[0])?
                .map_or_else(|| library(COLLECTIONS[1]), |list| Ok(Some(list)))?
            {
                Some(made) => fill(
                    made,
                    ("add", "(Ljava/lang/Object;)Z"),
                    &mut items.iter().map(|item| vec![item.clone()]),
                ),
                None => call(
                    thread,
                    &format!("{}-><init>", class.descriptor),
                    None,
                    items,
                )
                .map(Some),
            }
        }
        Json::Object(members) => {
            let Some(made) = library(MAP)? else {
                return Ok(None);
            };
            let put = (
                "put",
                "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
            );
            fill(
                made,
                put,
                &mut members
                    .iter()
                    .map(|(key, value)| vec![key.into(), value.clone()]),
            )
        }
        _ => Ok(None),
    }
}

/// A class by its name, an enum constant, or what a constructor makes of a string: a `BigInteger`,
/// say.
fn from_text(thread: &Thread, json: &Json, class: ClassRef) -> Result<Option<Value>, Failure> {
    let Some(text) = json.text() else {
        return Ok(None);
    };
    if class == thread.vm.known().class {
        let named = lookup::class(thread, &names::descriptor(&text))?;
        return Ok(Some(Object::new(thread, thread.mirror(named)?).into()));
    }
    if class.flags & flags::ENUM != 0 {
        let constants = class
            .fields
            .iter()
            .filter(|field| field.is_static() && field.flags & flags::ENUM != 0);
        let Some(field) = constants.clone().find(|field| field.name == text) else {
            let heading = format!("{} has no constant {json}; it has:", class.pretty_name());
            return refuse(listing(&heading, constants.map(|field| field.name)));
        };
        return read_static(thread, field).map(Some);
    }
    let constructor = class
        .declared_method("<init>", "(Ljava/lang/String;)V")
        .filter(|it| lookup::may_call(it));
    constructor
        .map(|constructor| vm::invoke(thread, constructor, &[convert(thread, json, STRING)?]))
        .transpose()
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
        call(
            thread,
            &format!("{}-><init>", names::descriptor(&class)),
            None,
            args,
        )
    } else if let Some(method) = name("call") {
        call(thread, &method, json.get("this"), args)
    } else if let Some(field) = name("field") {
        let MemberName { class, name, .. } =
            MemberName::parse(field.split(':').next().unwrap_or(&field))?;
        let class = lookup::class(thread, &class)?;
        let is_open = |field: &FieldRef| {
            field.is_static() && (!field.class().is_library() || field.flags & flags::PUBLIC != 0)
        };
        match class.field_named(&name).filter(is_open) {
            Some(field) => read_static(thread, field),
            None => refuse(format!(
                "{} has no static field {name}",
                class.pretty_name()
            )),
        }
    } else {
        refuse("\"new\", \"call\" and \"field\" take a name, as a string".into())
    }
}

fn call(
    thread: &Thread,
    method: &str,
    this: Option<&Json>,
    args: &[Json],
) -> Result<Value, Failure> {
    let named = lookup::methods(thread, &MemberName::parse(method)?)?;
    let args: Vec<_> = args.iter().cloned().map(Argument::Json).collect();
    let this = this.cloned().map(Argument::Json);
    let (method, values) = Request {
        named: &named,
        this: this.as_ref(),
        args: &args,
    }
    .resolve(thread)?;
    vm::invoke(thread, method, &values)
}

pub(super) fn read_static(thread: &Thread, field: FieldRef) -> Result<Value, Failure> {
    thread.ensure_initialised(field.class())?;
    Ok(marshal::read(
        thread,
        field.ty,
        thread.memory.get_field(Ref::NULL, field),
    ))
}
