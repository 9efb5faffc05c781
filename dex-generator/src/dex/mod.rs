//! Classes whose code names what it uses, and the DEX files that hold them.

mod assembler;
pub mod opcode;
mod pools;
pub mod read;
mod write;

pub use assembler::{Assembler, Label, Reg};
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
pub struct Handler<'a, Place> {
    /// `None` catches everything.
    pub class: Option<&'a str>,
    pub place: Place,
}

/// A run of code units, with its handlers in order.
#[derive(Clone)]
pub struct Try<'a> {
    pub start: u32,
    pub length: u16,
    pub handlers: Vec<Handler<'a, u32>>,
}

/// A finished method body.
#[derive(Clone)]
pub struct Body<'a> {
    pub registers: u16,
    /// The registers that its own arguments take, and the most that those of a call in it do.
    pub ins: u16,
    pub outs: u16,
    pub units: Vec<u16>,
    /// The units that are to hold indices of symbols.
    pub symbols: Vec<(usize, Symbol<'a>)>,
    pub tries: Vec<Try<'a>>,
}

#[derive(Clone)]
pub struct Method<'a> {
    pub name: &'a str,
    pub proto: Proto<'a>,
    pub flags: u32,
    pub body: Option<Body<'a>>,
}

pub struct Field<'a> {
    pub name: &'a str,
    pub ty: &'a str,
    pub flags: u32,
}

pub struct Class<'a> {
    pub name: &'a str,
    pub flags: u32,
    pub superclass: &'a str,
    pub interfaces: Vec<&'a str>,
    pub fields: Vec<Field<'a>>,
    pub methods: Vec<Method<'a>>,
}

impl<'a> Class<'a> {
    /// A public class that has only methods.
    pub fn new(name: &'a str, superclass: &'a str, methods: Vec<Method<'a>>) -> Class<'a> {
        Class {
            name,
            flags: dex_format::unit::flags::PUBLIC,
            superclass,
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods,
        }
    }

    fn field_symbol(&self, field: &Field<'a>) -> Symbol<'a> {
        Symbol::Field(self.name, field.name, field.ty)
    }

    fn method_symbol(&self, method: &Method<'a>) -> Symbol<'a> {
        Symbol::Method(self.name, method.name, method.proto.clone())
    }
}

impl<'a> Method<'a> {
    /// `public static void main(String[])`.
    pub fn main(body: Body<'a>) -> Method<'a> {
        use dex_format::unit::flags::{PUBLIC, STATIC};
        Method {
            name: "main",
            proto: Proto::new("V", &["[Ljava/lang/String;"]),
            flags: PUBLIC | STATIC,
            body: Some(body),
        }
    }
}
