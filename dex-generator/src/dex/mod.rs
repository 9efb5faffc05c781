//! Classes whose code names what it uses, and the DEX files that hold them.

mod assembler;
pub mod opcode;
mod pools;
pub mod read;
mod write;

pub use assembler::{Assembler, Label, RegisterNumber};
pub use write::write;

pub const OBJECT: &str = "Ljava/lang/Object;";

/// A method's signature. The order of the fields makes it sort as DEX requires.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Proto<'a> {
    pub result: &'a str,
    pub parameters: Vec<&'a str>,
}

impl<'a> Proto<'a> {
    pub fn new(result: &'a str, parameters: &[&'a str]) -> Proto<'a> {
        Proto {
            result,
            parameters: parameters.to_vec(),
        }
    }
}

/// Something in a DEX file's pools. All its text is ASCII, so it sorts as DEX requires.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol<'a> {
    Text(String),
    Type(&'a str),
    Proto(Proto<'a>),
    /// Class, name, type.
    Field(&'a str, &'a str, &'a str),
    /// Class, name, signature.
    Method(&'a str, &'a str, Proto<'a>),
}

/// Where an exception goes.
#[derive(Clone, Copy)]
pub struct HandlerItem<'a, Place> {
    /// `None` catches everything.
    pub class: Option<&'a str>,
    pub place: Place,
}

/// A run of code units, with its handlers in order.
#[derive(Clone)]
pub struct TryItem<'a> {
    pub start: u32,
    pub length: u16,
    pub handlers: Vec<HandlerItem<'a, u32>>,
}

/// A finished method body.
#[derive(Clone)]
pub struct EncodedBody<'a> {
    pub registers: u16,
    /// The registers that its own arguments take, and the most that those of a call in it do.
    pub ins: u16,
    pub outs: u16,
    pub units: Vec<u16>,
    /// The units that are to hold indices of symbols.
    pub symbols: Vec<(usize, Symbol<'a>)>,
    pub tries: Vec<TryItem<'a>>,
}

#[derive(Clone)]
pub struct MethodItem<'a> {
    pub name: &'a str,
    pub proto: Proto<'a>,
    pub flags: u32,
    pub body: Option<EncodedBody<'a>>,
}

pub struct FieldItem<'a> {
    pub name: &'a str,
    pub ty: &'a str,
    pub flags: u32,
}

pub struct ClassItem<'a> {
    pub name: &'a str,
    pub flags: u32,
    pub superclass: &'a str,
    pub interfaces: Vec<&'a str>,
    pub fields: Vec<FieldItem<'a>>,
    pub methods: Vec<MethodItem<'a>>,
}

impl<'a> ClassItem<'a> {
    /// A public class that has only methods.
    pub fn new(name: &'a str, superclass: &'a str, methods: Vec<MethodItem<'a>>) -> ClassItem<'a> {
        ClassItem {
            name,
            flags: dex_format::unit::flags::PUBLIC,
            superclass,
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods,
        }
    }

    fn field_symbol(&self, field: &FieldItem<'a>) -> Symbol<'a> {
        Symbol::Field(self.name, field.name, field.ty)
    }

    fn method_symbol(&self, method: &MethodItem<'a>) -> Symbol<'a> {
        Symbol::Method(self.name, method.name, method.proto.clone())
    }
}

impl<'a> MethodItem<'a> {
    /// `public static void main(String[])`.
    pub fn main(body: EncodedBody<'a>) -> MethodItem<'a> {
        use dex_format::unit::flags::{PUBLIC, STATIC};
        MethodItem {
            name: "main",
            proto: Proto::new("V", &["[Ljava/lang/String;"]),
            flags: PUBLIC | STATIC,
            body: Some(body),
        }
    }
}
