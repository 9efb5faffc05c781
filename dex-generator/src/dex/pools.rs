//! The sorted pools of a DEX file.

use std::collections::BTreeSet;

use super::{ClassItem, EncodedBody, Proto, Symbol};

pub struct Pools<'a> {
    pub strings: Vec<String>,
    pub types: Vec<&'a str>,
    pub protos: Vec<Proto<'a>>,
    pub fields: Vec<Symbol<'a>>,
    pub methods: Vec<Symbol<'a>>,
}

/// A signature's letters, with `L` for every kind of reference.
pub fn shorty(proto: &Proto) -> String {
    let mut letters = String::new();
    for ty in [&proto.result].into_iter().chain(&proto.parameters) {
        letters += if ty.len() > 1 { "L" } else { ty };
    }
    letters
}

fn found(position: Result<usize, usize>) -> u32 {
    position.expect("everything is in the pools") as u32
}

/// What classes declare and what their code names, each once.
fn symbols<'a>(classes: &[&ClassItem<'a>]) -> BTreeSet<Symbol<'a>> {
    let mut symbols = BTreeSet::new();
    for class in classes {
        symbols.insert(Symbol::Type(class.name));
        symbols.insert(Symbol::Type(class.superclass));
        symbols.extend(class.interfaces.iter().copied().map(Symbol::Type));
        symbols.extend(class.fields.iter().map(|field| class.field_symbol(field)));
        for method in &class.methods {
            symbols.insert(class.method_symbol(method));
            if let Some(body) = &method.body {
                add_uses(&mut symbols, body);
            }
        }
    }
    symbols
}

fn add_uses<'a>(symbols: &mut BTreeSet<Symbol<'a>>, body: &EncodedBody<'a>) {
    for (_, symbol) in &body.symbols {
        symbols.insert(symbol.clone());
    }
    for handler in body.tries.iter().flat_map(|block| &block.handlers) {
        symbols.extend(handler.class.map(Symbol::Type));
    }
}

impl<'a> Pools<'a> {
    pub fn of(classes: &[&ClassItem<'a>]) -> Pools<'a> {
        let mut strings = BTreeSet::new();
        let mut types = BTreeSet::new();
        let mut protos = BTreeSet::new();
        let mut fields = Vec::new();
        let mut methods = Vec::new();
        for symbol in symbols(classes) {
            match symbol {
                Symbol::Text(text) => _ = strings.insert(text),
                Symbol::Type(ty) => _ = types.insert(ty),
                Symbol::Proto(proto) => _ = protos.insert(proto),
                Symbol::Field(class, name, ty) => {
                    types.extend([class, ty]);
                    strings.insert(name.to_owned());
                    fields.push(symbol);
                }
                Symbol::Method(class, name, ref proto) => {
                    types.insert(class);
                    strings.insert(name.to_owned());
                    protos.insert(proto.clone());
                    methods.push(symbol);
                }
            }
        }
        for proto in &protos {
            types.insert(proto.result);
            types.extend(&proto.parameters);
            strings.insert(shorty(proto));
        }
        strings.extend(types.iter().map(|&ty| ty.to_owned()));
        Pools {
            strings: Vec::from_iter(strings),
            types: Vec::from_iter(types),
            protos: Vec::from_iter(protos),
            fields,
            methods,
        }
    }

    pub fn string(&self, text: &str) -> u32 {
        found(
            self.strings
                .binary_search_by(|other| other.as_str().cmp(text)),
        )
    }

    pub fn ty(&self, descriptor: &'a str) -> u32 {
        found(self.types.binary_search(&descriptor))
    }

    pub fn proto(&self, proto: &Proto<'a>) -> u32 {
        found(self.protos.binary_search(proto))
    }

    pub fn symbol(&self, symbol: &Symbol<'a>) -> u32 {
        match symbol {
            Symbol::Text(text) => self.string(text),
            Symbol::Type(ty) => self.ty(ty),
            Symbol::Proto(proto) => self.proto(proto),
            Symbol::Field(..) => found(self.fields.binary_search(symbol)),
            Symbol::Method(..) => found(self.methods.binary_search(symbol)),
        }
    }
}
