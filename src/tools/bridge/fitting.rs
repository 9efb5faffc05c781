//! How well a host's value fits a Java type, and making it one.
//!
//! Nothing here is trusted for safety: all that it makes goes through `marshal`, which checks it
//! against its type.

use dex_format::Primitive;
use dex_format::descriptor::pretty;
use dex_runtime::class::{LoaderRef, load};
use dex_runtime::heap::allocate;
use dex_runtime::{ClassRef, MethodRef, Thread};

use super::{Element, Given, own_reference};
use crate::error::Failure;
use crate::marshal::{self, Held};
use crate::tools::values::{ADD, Adder, PUT};
use crate::{Error, Object, Value, invocation, lookup};

pub(super) const OBJECT: &str = "Ljava/lang/Object;";
pub(super) const COLLECTION: &str = "Ljava/util/Collection;";
pub(super) const MAP: &str = "Ljava/util/Map;";
const STRING: &str = "Ljava/lang/String;";
const BIG_INTEGER: &str = "Ljava/math/BigInteger;";

/// What a list, a set or a map becomes where an interface is wanted. The first that fits is taken.
const FOR_LISTS: &[&str] = &[
    "Ljava/util/ArrayList;",
    "Ljava/util/LinkedHashSet;",
    "Ljava/util/LinkedList;",
    "Ljava/util/TreeSet;",
];
const FOR_SETS: &[&str] = &[
    "Ljava/util/LinkedHashSet;",
    "Ljava/util/ArrayList;",
    "Ljava/util/TreeSet;",
];
const FOR_MAPS: &[&str] = &["Ljava/util/LinkedHashMap;", "Ljava/util/TreeMap;"];

/// The primitives that a whole number can become, the most natural first.
const FOR_INTEGERS: [&str; 7] = ["I", "J", "S", "B", "D", "F", "C"];

/// How far a value is from a type. Of several overloads, the nearest is called.
pub(super) type Distance = u32;
const EXACT: Distance = 0;
const NEAR: Distance = 1;
/// The value is taken apart, or read as something that it is not.
const CONVERTED: Distance = 8;
const BOXED: Distance = 10;
/// The type is one such as `Object`, which says nothing of what the value should be.
const VAGUE: Distance = 20;

/// What a value becomes.
enum Shape<'a> {
    Ready(Value),
    BigInteger,
    String(&'a [u16]),
    /// An array that gets the bytes as they are.
    Bits(&'a str, Element, &'a [u8]),
    /// An array of the type that is wanted, whose elements are converted one by one.
    Array,
    /// A collection or a map, by its constructor.
    Filled(MethodRef),
}

/// Fits values to the types that one loader's classes name.
#[derive(Clone, Copy)]
pub(super) struct Fitter<'t> {
    thread: &'t Thread,
    loader: LoaderRef,
}

impl<'t> Fitter<'t> {
    pub fn new(thread: &'t Thread, loader: LoaderRef) -> Fitter<'t> {
        Fitter { thread, loader }
    }

    /// How far a value is from a type; `None` if it does not fit.
    pub fn distance(self, ty: &str, given: &Given) -> Option<Distance> {
        let Ok((shape, own)) = self.shape(ty, given) else {
            self.thread.take_exception();
            return None;
        };
        let mut furthest = EXACT;
        if matches!(shape, Shape::Array) {
            // A run of numbers has one type, so its first stands for all, however long it is.
            let telling = match given {
                Given::Numbers(_) => 1,
                _ => usize::MAX,
            };
            for item in given.items().take(telling) {
                furthest = furthest.max(self.distance(&ty[1..], &item)?);
            }
        }
        Some(own + furthest)
    }

    /// Makes a value one of this type, and puts it in the VM's form.
    pub fn hold(self, ty: &str, given: &Given) -> Result<Held<'t>, Failure> {
        marshal::write(self.thread, self.loader, ty, &self.convert(ty, given)?)
    }

    /// Makes a value one of this type.
    pub fn convert(self, ty: &str, given: &Given) -> Result<Value, Failure> {
        self.thread.check_stack()?;
        let (shape, _) = self.shape(ty, given)?;
        match shape {
            Shape::Ready(value) => Ok(value),
            Shape::String(units) => Ok(Value::Utf16(units.to_vec())),
            Shape::BigInteger => self.big_integer(given),
            Shape::Bits(descriptor, element, bytes) => {
                let array = self.new_array(descriptor, bytes.len() / element.size())?;
                element.overwrite(self.thread, array.global().get(), bytes);
                Ok(array.into())
            }
            Shape::Array => self.array(ty, given),
            Shape::Filled(constructor) => self.filled(constructor, given),
        }
    }

    /// Whether every value of the type `narrow` is one of the type `wide`.
    pub fn is_subtype(self, narrow: &str, wide: &str) -> bool {
        if narrow == wide {
            return true;
        }
        match (self.class(narrow), self.class(wide)) {
            (Some(narrow), Some(wide)) => narrow.is_subtype_of(wide),
            _ => false,
        }
    }

    fn class(self, descriptor: &str) -> Option<ClassRef> {
        let found = load::find(self.thread, self.loader, descriptor);
        if found.is_err() {
            self.thread.take_exception();
        }
        found.ok().flatten()
    }

    fn shape<'a>(self, ty: &'a str, given: &'a Given) -> Result<(Shape<'a>, Distance), Failure> {
        let shape = if Primitive::of(ty).is_some() {
            primitive(ty, given)?
        } else {
            self.reference(ty, given)?
        };
        shape.ok_or_else(|| self.misfit(ty, given))
    }

    fn reference<'a>(
        self,
        ty: &'a str,
        given: &'a Given,
    ) -> Result<Option<(Shape<'a>, Distance)>, Failure> {
        let is_array = ty.starts_with('[');
        Ok(match given {
            Given::Null => Some((Shape::Ready(Value::Null), EXACT)),
            Given::Object(object) => {
                let class = load::find(self.thread, self.loader, ty)?;
                let reference = own_reference(self.thread, object)?;
                let is_instance = |class| self.thread.memory.is_instance(reference, class);
                let fits = class.is_some_and(is_instance);
                fits.then(|| (Shape::Ready(object.into()), EXACT))
            }
            Given::Text(units) if ty == STRING => Some((Shape::String(units), EXACT)),
            Given::Text(units) if ty == "[C" => {
                Some((Shape::Ready(Value::Chars(units.clone())), CONVERTED))
            }
            Given::Text(units) if self.is_subtype(STRING, ty) => Some((Shape::String(units), NEAR)),
            Given::Numbers(numbers) => {
                let element = numbers.element;
                let own = element.array_descriptor();
                let bits = |descriptor| Shape::Bits(descriptor, element, numbers.bytes());
                if ty == own {
                    Some((bits(own), EXACT))
                } else if element == Element::U16 && ty == "[S" {
                    Some((bits(ty), NEAR))
                } else if is_array {
                    Some((Shape::Array, CONVERTED))
                } else if self.is_subtype(own, ty) {
                    Some((bits(own), NEAR))
                } else {
                    let filled = self.container(ty, COLLECTION, FOR_LISTS);
                    filled.map(|(shape, distance)| (shape, distance + VAGUE))
                }
            }
            Given::List(_) if is_array => Some((Shape::Array, NEAR)),
            Given::Set(_) if is_array => Some((Shape::Array, CONVERTED)),
            Given::List(_) => self.container(ty, COLLECTION, FOR_LISTS),
            Given::Set(_) => self.container(ty, COLLECTION, FOR_SETS),
            Given::Map(_) => self.container(ty, MAP, FOR_MAPS),
            _ => self.boxed(ty, given)?,
        })
    }

    /// A number, a truth value or a character as an object.
    fn boxed(self, ty: &str, given: &Given) -> Result<Option<(Shape<'static>, Distance)>, Failure> {
        if let Some(unboxed) = Primitive::in_box(ty) {
            let shape = primitive(unboxed.descriptor, given)?;
            return Ok(shape.map(|(shape, distance)| (shape, distance + BOXED)));
        }
        let (own_class, shape) = match *given {
            Given::Int(_) | Given::BigInt(_) if ty == BIG_INTEGER => {
                return Ok(Some((Shape::BigInteger, BOXED + CONVERTED)));
            }
            Given::Bool(value) => ("Ljava/lang/Boolean;", Shape::Ready(value.into())),
            Given::Float(number) => ("Ljava/lang/Double;", Shape::Ready(number.into())),
            Given::Int(number) => match i32::try_from(number) {
                Ok(small) => ("Ljava/lang/Integer;", Shape::Ready(small.into())),
                Err(_) => ("Ljava/lang/Long;", Shape::Ready(number.into())),
            },
            Given::BigInt(_) => (BIG_INTEGER, Shape::BigInteger),
            _ => return Ok(None),
        };
        let fits = ty == OBJECT || self.is_subtype(own_class, ty);
        Ok(fits.then_some((shape, VAGUE)))
    }

    /// A new collection or map: of one of the usual classes, or else of the very class wanted.
    fn container(self, ty: &str, kind: &str, usual: &[&str]) -> Option<(Shape<'static>, Distance)> {
        let position = usual.iter().position(|class| self.is_subtype(class, ty));
        let (descriptor, distance) = match position {
            Some(0) if ty == OBJECT => (usual[0], VAGUE),
            Some(0) => (usual[0], EXACT),
            Some(other) => (usual[other], CONVERTED),
            None if self.is_subtype(ty, kind) => (ty, CONVERTED),
            None => return None,
        };
        let class = self.class(descriptor)?;
        let constructor = class.declared_method("<init>", "()V")?;
        let is_usable = class.is_instantiable() && lookup::may_call(constructor);
        is_usable.then_some((Shape::Filled(constructor), distance))
    }

    fn misfit(self, ty: &str, given: &Given) -> Failure {
        let mut message = format!(
            "{} does not fit the type {}",
            given.description(),
            pretty(ty)
        );
        let is_container = matches!(given, Given::List(_) | Given::Set(_) | Given::Map(_));
        let is_missing = self.class(ty).is_none();
        if self.thread.vm.jdk.is_none() && ty.starts_with("Ljava") && (is_missing || is_container) {
            message += "; no JDK is in use";
        } else if is_missing {
            message += "; that class is missing, so only None can stand for it";
        }
        Error::Argument(message).into()
    }

    fn big_integer(self, given: &Given) -> Result<Value, Failure> {
        let bytes = match given {
            Given::Int(number) => number.to_be_bytes().into(),
            Given::BigInt(bytes) => bytes.clone(),
            _ => return Err(self.misfit(BIG_INTEGER, given)),
        };
        let constructor = load::core_method(self.thread, BIG_INTEGER, "<init>", "([B)V")?;
        invocation::invoke(self.thread, constructor, &[Value::Bytes(bytes)])
    }

    fn new_array(self, descriptor: &str, length: usize) -> Result<Object, Failure> {
        let Ok(length) = i32::try_from(length) else {
            return Err(Error::Range(format!("no Java array holds {length} elements")).into());
        };
        let class = load::class(self.thread, self.loader, descriptor)?;
        let array = allocate::array(self.thread, class, length)?;
        Ok(Object::new(self.thread, array))
    }

    fn array(self, ty: &str, given: &Given) -> Result<Value, Failure> {
        let items = given.items();
        let array = self.new_array(ty, items.len())?;
        let local = self.thread.root(array.global().get());
        for (index, item) in (0..).zip(items) {
            self.thread.poll()?;
            let element = self.hold(&ty[1..], &item)?;
            let memory = self.thread.memory;
            memory.set_element(local.get(), index, element.bits());
        }
        Ok(array.into())
    }

    fn filled(self, constructor: MethodRef, given: &Given) -> Result<Value, Failure> {
        let class = constructor.class();
        let find = |adder: &Adder| {
            let method = class.find_method(adder.name, adder.signature);
            let usable = method.filter(|method| method.is_virtual());
            usable.ok_or_else(|| self.misfit(class.descriptor, given))
        };
        let container = invocation::invoke(self.thread, constructor, &[])?;
        if let Given::Map(entries) = given {
            let put = find(&PUT)?;
            for (key, value) in entries {
                let key = self.convert(OBJECT, key)?;
                let value = self.convert(OBJECT, value)?;
                invocation::invoke_for_bits(self.thread, put, &[container.clone(), key, value])?;
            }
        } else {
            let add = find(&ADD)?;
            for item in given.items() {
                let item = self.convert(OBJECT, &item)?;
                invocation::invoke_for_bits(self.thread, add, &[container.clone(), item])?;
            }
        }
        Ok(container)
    }
}

/// A value as a primitive. It is an error if only its size keeps it from fitting.
fn primitive(ty: &str, given: &Given) -> Result<Option<(Shape<'static>, Distance)>, Failure> {
    let out_of_range = || {
        let number = given.description();
        Error::Range(format!("{number} is outside the range of {}", pretty(ty)))
    };
    let (value, distance) = match (given, ty) {
        (&Given::Bool(value), "Z") => (value.into(), EXACT),
        (&Given::Float(number), "D") => (number.into(), EXACT),
        (&Given::Float(number), "F") => ((number as f32).into(), NEAR),
        (Given::Text(units), "C") if units.len() == 1 => (Value::Char(units[0]), CONVERTED / 2),
        (&Given::Int(number), _) => {
            let Some(rank) = FOR_INTEGERS.iter().position(|&other| other == ty) else {
                return Ok(None);
            };
            let value = integer(ty, number).ok_or_else(out_of_range)?;
            (value, rank as Distance)
        }
        (Given::BigInt(_), _) if ty != "Z" => return Err(out_of_range().into()),
        _ => return Ok(None),
    };
    Ok(Some((Shape::Ready(value), distance)))
}

fn integer(ty: &str, number: i64) -> Option<Value> {
    Some(match ty {
        // The host's own bytes are unsigned, so a `byte` may be written either way.
        "B" if (-128..=255).contains(&number) => Value::Byte(number as i8),
        "C" => Value::Char(number.try_into().ok()?),
        "S" => Value::Short(number.try_into().ok()?),
        "I" => Value::Int(number.try_into().ok()?),
        "J" => Value::Long(number),
        "F" => Value::Float(number as f32),
        "D" => Value::Double(number as f64),
        _ => return None,
    })
}
