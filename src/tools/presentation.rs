//! Java values as JSON.

use std::convert::Infallible;

use dex_runtime::{ClassRef, Thread};

use super::Json;
use crate::error::Failure;
use crate::{Object, Value, invocation};

/// Collections deeper than this are shown by `toString`, which knows about those that hold
/// themselves.
const MAX_DEPTH: usize = 8;

/// A value as JSON, with each object that has no form there shown by `show_object`.
fn to_json<E>(
    value: &Value,
    show_object: &mut impl FnMut(&Object) -> Result<Json, E>,
) -> Result<Json, E> {
    Ok(match value {
        Value::Void | Value::Null => Json::Null,
        &Value::Bool(value) => Json::Bool(value),
        &Value::Char(unit) => Json::String(vec![unit]),
        Value::Byte(number) => Json::number(number),
        Value::Short(number) => Json::number(number),
        Value::Int(number) => Json::number(number),
        Value::Long(number) => Json::number(number),
        &Value::Float(number) => float(number.into(), format!("{number:?}")),
        &Value::Double(number) => float(number, format!("{number:?}")),
        Value::String(text) => text.into(),
        Value::Utf16(units) => Json::String(units.clone()),
        Value::Object(object) => show_object(object)?,
        array => {
            let mut items = Vec::new();
            for item in array.elements().unwrap_or_default().iter() {
                items.push(to_json(item, show_object)?);
            }
            Json::Array(items)
        }
    })
}

/// JSON has no numbers for NaN and the infinities, so those are strings.
fn float(number: f64, digits: String) -> Json {
    match number {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if number.is_nan() => "NaN".into(),
        _ => Json::Number(digits),
    }
}

/// A value as JSON, without running any Java code. `show_class` stands for an object, given the
/// name of its class.
pub(super) fn outline(value: &Value, show_class: impl Fn(String) -> Json) -> Json {
    let mut show_object = |object: &Object| Ok::<_, Infallible>(show_class(object.class()));
    let Ok(json) = to_json(value, &mut show_object);
    json
}

/// A result as JSON: a collection as an array, a map as an object, and any other object by its
/// `toString`.
pub(super) fn present(thread: &Thread, value: &Value) -> Result<Json, Failure> {
    let mut presenter = Presenter {
        thread,
        path: Vec::new(),
    };
    presenter.value(value)
}

struct Presenter<'t> {
    thread: &'t Thread,
    /// The objects that are being shown, outermost first.
    path: Vec<Object>,
}

impl Presenter<'_> {
    fn value(&mut self, value: &Value) -> Result<Json, Failure> {
        to_json(value, &mut |object| self.object(object))
    }

    fn object(&mut self, object: &Object) -> Result<Json, Failure> {
        let class = self.class_of(object);
        let is_same = |outer: &Object| outer.global().get() == object.global().get();
        let may_open = self.path.len() < MAX_DEPTH && !self.path.iter().any(is_same);
        let value = Value::from(object);

        self.path.push(object.clone());
        let json = if may_open && implements(class, "Ljava/util/Collection;") {
            let elements = self.elements(&value)?;
            self.value(&elements)?
        } else if may_open && implements(class, "Ljava/util/Map;") {
            self.map(&value)?
        } else {
            let text = self.ask(&value, "toString", "()Ljava/lang/String;")?;
            outline(&text, Json::from)
        };
        self.path.pop();
        Ok(json)
    }

    fn map(&mut self, map: &Value) -> Result<Json, Failure> {
        let entry_set = self.ask(map, "entrySet", "()Ljava/util/Set;")?;
        let entries = self.elements(&entry_set)?;
        let mut members = Vec::new();
        for entry in entries.elements().unwrap_or_default().iter() {
            let key = self.part_of_entry(entry, "getKey")?;
            let name = key.text().unwrap_or_else(|| key.to_string());
            members.push((name, self.part_of_entry(entry, "getValue")?));
        }
        Ok(Json::Object(members))
    }

    fn part_of_entry(&mut self, entry: &Value, getter: &str) -> Result<Json, Failure> {
        let part = self.ask(entry, getter, "()Ljava/lang/Object;")?;
        self.value(&part)
    }

    fn elements(&self, collection: &Value) -> Result<Value, Failure> {
        self.ask(collection, "toArray", "()[Ljava/lang/Object;")
    }

    /// What a method without parameters returns; null if the receiver has no such method.
    fn ask(&self, receiver: &Value, name: &str, signature: &str) -> Result<Value, Failure> {
        if let Some(object) = receiver.as_object()
            && let Some(method) = self.class_of(object).find_method(name, signature)
            && method.is_virtual()
        {
            return invocation::invoke(self.thread, method, std::slice::from_ref(receiver));
        }
        Ok(Value::Null)
    }

    fn class_of(&self, object: &Object) -> ClassRef {
        self.thread.memory.class_of(object.global().get())
    }
}

pub(super) fn implements(class: ClassRef, descriptor: &str) -> bool {
    let mut interfaces = class.all_interfaces.iter();
    interfaces.any(|interface| interface.is_library() && interface.descriptor == descriptor)
}

/// The first `most` characters of a text, with dots if it goes on.
pub(super) fn shortened(text: String, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
