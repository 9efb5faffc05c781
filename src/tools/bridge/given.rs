//! The host's values, before they have a Java type.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use dex_runtime::heap::Elements;
use dex_runtime::{Basic, Ref, Thread};

use crate::Object;

/// An argument, a native's result, or the value for a stub or a field.
#[derive(Clone)]
pub enum Given {
    /// The null reference.
    Null,
    /// A truth value.
    Bool(bool),
    /// A whole number that 64 bits hold.
    Int(i64),
    /// Any other, in two's complement with the most significant byte first.
    BigInt(Vec<u8>),
    /// A floating-point number.
    Float(f64),
    /// A string, by its UTF-16 code units.
    Text(Vec<u16>),
    /// Numbers that lie side by side in memory.
    Numbers(Numbers),
    /// A sequence.
    List(Vec<Given>),
    /// A set.
    Set(Vec<Given>),
    /// Keys with their values.
    Map(Vec<(Given, Given)>),
    /// A Java object.
    Object(Object),
}

impl Given {
    /// The elements of a sequence, a set or a run of numbers. Anything else has none.
    pub(super) fn items(&self) -> Box<dyn ExactSizeIterator<Item = Cow<'_, Given>> + '_> {
        match self {
            Given::List(items) | Given::Set(items) => Box::new(items.iter().map(Cow::Borrowed)),
            Given::Numbers(numbers) => {
                let element = numbers.element;
                let chunks = numbers.bytes().chunks_exact(element.size());
                Box::new(chunks.map(move |bytes| Cow::Owned(element.read(bytes))))
            }
            _ => Box::new(std::iter::empty()),
        }
    }

    /// How a message names it.
    pub(super) fn description(&self) -> String {
        match self {
            Given::Null => "None".into(),
            Given::Bool(_) => "a bool".into(),
            Given::Int(number) => number.to_string(),
            Given::BigInt(_) => "an int of more than 64 bits".into(),
            Given::Float(_) => "a float".into(),
            Given::Text(_) => "a str".into(),
            Given::Numbers(numbers) => {
                let array = numbers.element.array_descriptor();
                format!("a {}", dex_format::descriptor::pretty(array))
            }
            Given::List(_) => "a list".into(),
            Given::Set(_) => "a set".into(),
            Given::Map(_) => "a dict".into(),
            Given::Object(object) => format!("a {}", object.class()),
        }
    }
}

/// A run of numbers in the host's memory, in the machine's byte order. They need not be aligned.
#[derive(Clone)]
pub struct Numbers {
    /// Their type.
    pub element: Element,
    /// What holds them.
    pub memory: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Which of its bytes they are.
    pub range: Range<usize>,
}

impl Numbers {
    pub(super) fn bytes(&self) -> &[u8] {
        &(*self.memory).as_ref()[self.range.clone()]
    }
}

/// The type of the numbers in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Element {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Element {
    /// The bytes that one takes.
    pub fn size(self) -> usize {
        match self {
            Element::Bool | Element::I8 | Element::U8 => 1,
            Element::I16 | Element::U16 => 2,
            Element::I32 | Element::U32 | Element::F32 => 4,
            Element::I64 | Element::U64 | Element::F64 => 8,
        }
    }

    /// The type for the elements of a Java array of primitives.
    pub(super) fn of(ty: Basic) -> Option<Element> {
        Some(match ty {
            Basic::Boolean => Element::Bool,
            Basic::Byte => Element::I8,
            Basic::Char => Element::U16,
            Basic::Short => Element::I16,
            Basic::Int => Element::I32,
            Basic::Long => Element::I64,
            Basic::Float => Element::F32,
            Basic::Double => Element::F64,
            Basic::Void | Basic::Object => return None,
        })
    }

    /// The Java array that holds the same bits.
    pub(super) fn array_descriptor(self) -> &'static str {
        match self {
            Element::Bool => "[Z",
            Element::I8 | Element::U8 => "[B",
            Element::I16 => "[S",
            Element::U16 => "[C",
            Element::I32 | Element::U32 => "[I",
            Element::I64 | Element::U64 => "[J",
            Element::F32 => "[F",
            Element::F64 => "[D",
        }
    }

    /// The bytes of a Java array whose elements have this size.
    pub(super) fn bytes_of(self, thread: &Thread, array: Ref) -> Elements<u8> {
        let memory = thread.memory;
        match self.size() {
            1 => memory.elements::<u8>(array),
            2 => memory.elements::<u16>(array).bytes(),
            4 => memory.elements::<u32>(array).bytes(),
            _ => memory.elements::<u64>(array).bytes(),
        }
    }

    /// Overwrites a Java array of this type with as many bytes as it has.
    pub(super) fn overwrite(self, thread: &Thread, array: Ref, bytes: &[u8]) {
        let target = self.bytes_of(thread, array);
        if self != Element::Bool {
            return target.copy_from(bytes);
        }
        // Compiled code takes a `boolean` to be 0 or 1.
        for (index, &byte) in bytes.iter().enumerate() {
            target.set(index, u8::from(byte != 0));
        }
    }

    fn read(self, bytes: &[u8]) -> Given {
        fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
            bytes.try_into().expect("the bytes of one element")
        }
        match self {
            Element::Bool => Given::Bool(bytes[0] != 0),
            Element::I8 => Given::Int(bytes[0].cast_signed().into()),
            Element::U8 => Given::Int(bytes[0].into()),
            Element::I16 => Given::Int(i16::from_ne_bytes(array(bytes)).into()),
            Element::U16 => Given::Int(u16::from_ne_bytes(array(bytes)).into()),
            Element::I32 => Given::Int(i32::from_ne_bytes(array(bytes)).into()),
            Element::U32 => Given::Int(u32::from_ne_bytes(array(bytes)).into()),
            Element::I64 => Given::Int(i64::from_ne_bytes(array(bytes))),
            Element::U64 => {
                let number = u64::from_ne_bytes(array(bytes));
                match i64::try_from(number) {
                    Ok(small) => Given::Int(small),
                    Err(_) => Given::BigInt(i128::from(number).to_be_bytes().into()),
                }
            }
            Element::F32 => Given::Float(f32::from_ne_bytes(array(bytes)).into()),
            Element::F64 => Given::Float(f64::from_ne_bytes(array(bytes))),
        }
    }
}
