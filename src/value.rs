//! Java values, as Rust holds them.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use dex_runtime::heap::Global;
use dex_runtime::{Ref, Thread};

/// An argument or a result.
///
/// Strings and arrays are copied in both directions, and boxes such as `Integer` become their
/// primitives. As an argument, a number fits any numeric parameter that can hold it, boxed or not,
/// and an array fits any array type that can hold its elements. `From` makes a value of a number, a
/// string, a slice or a vector.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The result of a `void` method.
    Void,
    /// The null reference.
    Null,
    /// A `boolean`.
    Bool(bool),
    /// A `byte`.
    Byte(i8),
    /// A `char`: one UTF-16 code unit.
    Char(u16),
    /// A `short`.
    Short(i16),
    /// An `int`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A `String`.
    String(String),
    /// A `String` by its code units. A result takes this form only if it has lone surrogates.
    Utf16(Vec<u16>),
    /// A `boolean[]`.
    Bools(Vec<bool>),
    /// A `byte[]`, with each element's bits read as unsigned.
    Bytes(Vec<u8>),
    /// A `char[]`.
    Chars(Vec<u16>),
    /// A `short[]`.
    Shorts(Vec<i16>),
    /// An `int[]`.
    Ints(Vec<i32>),
    /// A `long[]`.
    Longs(Vec<i64>),
    /// A `float[]`.
    Floats(Vec<f32>),
    /// A `double[]`.
    Doubles(Vec<f64>),
    /// An array of references.
    Array(Vec<Value>),
    /// Any other object; also an array that holds itself, or that is nested or shared too heavily
    /// to copy.
    Object(Object),
}

impl Value {
    /// The value of a `boolean`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(value) = *self {
            Some(value)
        } else {
            None
        }
    }

    /// The value of a `byte`, `char`, `short`, `int` or `long`.
    pub fn as_i64(&self) -> Option<i64> {
        match *self {
            Value::Byte(value) => Some(value.into()),
            Value::Char(value) => Some(value.into()),
            Value::Short(value) => Some(value.into()),
            Value::Int(value) => Some(value.into()),
            Value::Long(value) => Some(value),
            _ => None,
        }
    }

    /// The value of a `float` or a `double`.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Value::Float(value) => Some(value.into()),
            Value::Double(value) => Some(value),
            _ => None,
        }
    }

    /// The text of a string that is valid Unicode.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// The elements of a `byte[]`.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Value::Bytes(bytes) = self {
            Some(bytes)
        } else {
            None
        }
    }

    /// The object, of a value that is not copied.
    pub fn as_object(&self) -> Option<&Object> {
        if let Value::Object(object) = self {
            Some(object)
        } else {
            None
        }
    }

    /// A string of these code units, in whichever form holds it.
    pub(crate) fn from_units(units: &[u16]) -> Value {
        match String::from_utf16(units) {
            Ok(text) => Value::String(text),
            Err(_) => Value::Utf16(units.to_vec()),
        }
    }

    /// The descriptor of the type that it has when nothing asks for another.
    pub(crate) fn descriptor(&self) -> &str {
        match self {
            Value::Void => "V",
            Value::Null => "Ljava/lang/Object;",
            Value::Bool(_) => "Z",
            Value::Byte(_) => "B",
            Value::Char(_) => "C",
            Value::Short(_) => "S",
            Value::Int(_) => "I",
            Value::Long(_) => "J",
            Value::Float(_) => "F",
            Value::Double(_) => "D",
            Value::String(_) | Value::Utf16(_) => "Ljava/lang/String;",
            Value::Bools(_) => "[Z",
            Value::Bytes(_) => "[B",
            Value::Chars(_) => "[C",
            Value::Shorts(_) => "[S",
            Value::Ints(_) => "[I",
            Value::Longs(_) => "[J",
            Value::Floats(_) => "[F",
            Value::Doubles(_) => "[D",
            Value::Array(_) => "[Ljava/lang/Object;",
            Value::Object(object) => &object.0.descriptor,
        }
    }

    /// The elements of an array of any type.
    pub(crate) fn elements(&self) -> Option<Cow<'_, [Value]>> {
        fn each<T: Copy + Into<Value>>(items: &[T]) -> Vec<Value> {
            items.iter().map(|&item| item.into()).collect()
        }
        let copies = match self {
            Value::Array(items) => return Some(Cow::Borrowed(items)),
            Value::Bools(items) => each(items),
            Value::Bytes(items) => each(items),
            Value::Chars(items) => each(items),
            Value::Shorts(items) => each(items),
            Value::Ints(items) => each(items),
            Value::Longs(items) => each(items),
            Value::Floats(items) => each(items),
            Value::Doubles(items) => each(items),
            _ => return None,
        };
        Some(Cow::Owned(copies))
    }
}

macro_rules! conversions {
    ($($ty:ty => $one:expr, $many:expr;)*) => {$(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Value {
                $one(value)
            }
        }

        impl From<Vec<$ty>> for Value {
            fn from(items: Vec<$ty>) -> Value {
                $many(items)
            }
        }

        impl From<&[$ty]> for Value {
            fn from(items: &[$ty]) -> Value {
                items.to_vec().into()
            }
        }

        impl<const N: usize> From<&[$ty; N]> for Value {
            fn from(items: &[$ty; N]) -> Value {
                items.to_vec().into()
            }
        }
    )*};
}

fn array_of<T: Into<Value>>(items: Vec<T>) -> Value {
    Value::Array(items.into_iter().map(Into::into).collect())
}

fn signed_bytes(items: Vec<i8>) -> Value {
    Value::Bytes(items.into_iter().map(i8::cast_unsigned).collect())
}

conversions! {
    bool => Value::Bool, Value::Bools;
    i8 => Value::Byte, signed_bytes;
    u8 => |byte: u8| Value::Byte(byte.cast_signed()), Value::Bytes;
    u16 => Value::Char, Value::Chars;
    i16 => Value::Short, Value::Shorts;
    i32 => Value::Int, Value::Ints;
    i64 => Value::Long, Value::Longs;
    f32 => Value::Float, Value::Floats;
    f64 => Value::Double, Value::Doubles;
    String => Value::String, array_of;
    &str => |text: &str| Value::String(text.into()), array_of;
    Object => Value::Object, array_of;
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Value {
        Value::Array(items)
    }
}

impl From<&Object> for Value {
    fn from(object: &Object) -> Value {
        Value::Object(object.clone())
    }
}

impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::Void
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::Null, Into::into)
    }
}

/// A Java object, kept alive for as long as this handle or a clone of it is.
///
/// Only the VM that made it accepts it. A handle equals its clones; ask `Object.equals` to compare
/// others.
#[derive(Clone)]
pub struct Object(Arc<Handle>);

struct Handle {
    global: Global,
    descriptor: Box<str>,
}

impl Object {
    /// A handle on an object, which must not be null.
    pub(crate) fn new(thread: &Thread, object: Ref) -> Object {
        let descriptor = thread.memory.class_of(object).descriptor.into();
        Object(Arc::new(Handle {
            global: Global::new(thread.vm, object),
            descriptor,
        }))
    }

    pub(crate) fn global(&self) -> &Global {
        &self.0.global
    }

    /// The name of its class, such as `java.util.ArrayList` or `int[]`.
    pub fn class(&self) -> String {
        dex_format::descriptor::pretty(&self.0.descriptor)
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Object) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Object").field(&self.class()).finish()
    }
}
