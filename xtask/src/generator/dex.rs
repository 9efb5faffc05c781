//! Writes classes that have only methods as a DEX file.

use std::collections::BTreeSet;

use super::assembler::{Body, Proto, Symbol};

const HEADER_SIZE: usize = 0x70;
const NO_INDEX: u32 = u32::MAX;

pub struct Method {
    pub name: &'static str,
    pub proto: Proto,
    pub flags: u32,
    pub body: Body,
}

/// A public class. Each list of methods is sorted by name.
pub struct Class {
    pub name: String,
    pub superclass: String,
    pub direct: Vec<Method>,
    pub virtuals: Vec<Method>,
}

impl Class {
    fn methods(&self) -> impl Iterator<Item = &Method> {
        self.direct.iter().chain(&self.virtuals)
    }

    fn symbol(&self, method: &Method) -> Symbol {
        Symbol::Method(self.name.clone(), method.name, method.proto.clone())
    }
}

/// The sorted pools.
struct Pools {
    strings: Vec<String>,
    types: Vec<String>,
    protos: Vec<Proto>,
    fields: Vec<Symbol>,
    methods: Vec<Symbol>,
}

fn shorty((result, parameters): &Proto) -> String {
    [result]
        .into_iter()
        .chain(parameters)
        .map(|ty| if ty.len() > 1 { "L" } else { ty })
        .collect()
}

fn position<T: Ord>(sorted: &[T], item: &T) -> u32 {
    sorted
        .binary_search(item)
        .expect("everything is in the pools") as u32
}

impl Pools {
    fn of(classes: &[Class]) -> Pools {
        let mut symbols = BTreeSet::new();
        for class in classes {
            symbols.extend([
                Symbol::Type(class.name.clone()),
                Symbol::Type(class.superclass.clone()),
            ]);
            for method in class.methods() {
                symbols.insert(class.symbol(method));
                symbols.extend(method.body.symbols.iter().map(|(_, symbol)| symbol.clone()));
                let caught = method
                    .body
                    .tries
                    .iter()
                    .flat_map(|(.., handlers)| handlers)
                    .filter_map(|handler| handler.0);
                symbols.extend(caught.map(|class| Symbol::Type(class.into())));
            }
        }
        let (mut strings, mut types, mut protos) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let (mut fields, mut methods) = (Vec::new(), Vec::new());
        for symbol in symbols {
            match &symbol {
                Symbol::Type(ty) => types.extend([ty.clone()]),
                Symbol::Field(class, name, ty) => {
                    types.extend([class.clone(), ty.to_string()]);
                    strings.insert(name.to_string());
                    fields.push(symbol);
                }
                Symbol::Method(class, name, proto) => {
                    types.extend(
                        [class.as_str(), proto.0]
                            .iter()
                            .chain(&proto.1)
                            .map(|ty| ty.to_string()),
                    );
                    strings.extend([name.to_string(), shorty(proto)]);
                    protos.insert(proto.clone());
                    methods.push(symbol);
                }
            }
        }
        strings.extend(types.iter().cloned());
        let (strings, types, protos) = (
            Vec::from_iter(strings),
            Vec::from_iter(types),
            Vec::from_iter(protos),
        );
        Pools {
            strings,
            types,
            protos,
            fields,
            methods,
        }
    }

    fn string(&self, text: &str) -> u32 {
        position(&self.strings, &text.to_owned())
    }

    fn ty(&self, descriptor: &str) -> u32 {
        position(&self.types, &descriptor.to_owned())
    }

    fn symbol(&self, symbol: &Symbol) -> u32 {
        match symbol {
            Symbol::Type(ty) => self.ty(ty),
            Symbol::Field(..) => position(&self.fields, symbol),
            Symbol::Method(..) => position(&self.methods, symbol),
        }
    }
}

#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    /// Pads to four bytes, and returns the offset.
    fn align(&mut self) -> u32 {
        self.0.resize(self.0.len().next_multiple_of(4), 0);
        self.offset()
    }

    fn offset(&self) -> u32 {
        self.0.len() as u32
    }

    fn halves(&mut self, values: impl IntoIterator<Item = u16>) {
        self.0.extend(values.into_iter().flat_map(u16::to_le_bytes));
    }

    fn words(&mut self, values: impl IntoIterator<Item = u32>) {
        self.0.extend(values.into_iter().flat_map(u32::to_le_bytes));
    }

    fn lebs(&mut self, values: impl IntoIterator<Item = u32>) {
        for mut value in values {
            while value >= 0x80 {
                self.0.push(value as u8 | 0x80);
                value >>= 7;
            }
            self.0.push(value as u8);
        }
    }

    /// Writes a section, notes it in the map, and returns where each item starts.
    fn section<T>(
        &mut self,
        map: &mut Vec<[u32; 3]>,
        kind: u32,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Bytes, T),
    ) -> Vec<u32> {
        let is_aligned = !matches!(kind, 0x2000 | 0x2002);
        let write_one = |item| {
            let start = if is_aligned {
                self.align()
            } else {
                self.offset()
            };
            write(self, item);
            start
        };
        let starts: Vec<_> = items.into_iter().map(write_one).collect();
        map.extend(
            starts
                .first()
                .map(|&first| [kind, starts.len() as u32, first]),
        );
        starts
    }

    fn code(&mut self, pools: &Pools, body: &Body) {
        const MOST_ARGUMENTS: u16 = 6;
        let mut units = body.units.clone();
        body.symbols
            .iter()
            .for_each(|(at, symbol)| units[*at] = pools.symbol(symbol) as u16);
        self.halves([
            body.registers,
            body.ins,
            MOST_ARGUMENTS.min(body.registers),
            body.tries.len() as u16,
        ]);
        self.words([0, units.len() as u32]);
        self.halves(units);
        if body.tries.is_empty() {
            return;
        }
        self.align();
        let mut list = Bytes::default();
        list.lebs([body.tries.len() as u32]);
        for (start, length, handlers) in &body.tries {
            self.words([*start]);
            self.halves([*length, list.offset() as u16]);
            // A count of one byte, negated if a catch-all follows.
            let typed = handlers
                .iter()
                .filter(|handler| handler.0.is_some())
                .count() as u8;
            list.0.push(if usize::from(typed) < handlers.len() {
                typed.wrapping_neg() & 0x7f
            } else {
                typed
            });
            for (class, target) in handlers {
                list.lebs(
                    class
                        .map(|class| pools.ty(class))
                        .into_iter()
                        .chain([*target]),
                );
            }
        }
        self.0.extend(list.0);
    }
}

/// The bytes of a DEX file. Its SHA-1 signature, which nothing checks, is left as zeros.
pub fn write(classes: &[Class]) -> Vec<u8> {
    let pools = Pools::of(classes);
    let Pools {
        strings,
        types,
        protos,
        fields,
        methods,
    } = &pools;
    let tables = [
        (strings.len(), 4),
        (types.len(), 4),
        (protos.len(), 12),
        (fields.len(), 8),
        (methods.len(), 8),
    ];
    let data_start = HEADER_SIZE
        + tables
            .iter()
            .map(|(count, size)| count * size)
            .sum::<usize>()
        + 32 * classes.len();

    let mut file = Bytes(vec![0; data_start]);
    let mut data_map = Vec::new();
    let lists = file.section(&mut data_map, 0x1001, protos, |out, (_, parameters)| {
        out.words([parameters.len() as u32]);
        out.halves(parameters.iter().map(|ty| pools.ty(ty) as u16));
    });
    let bodies = classes
        .iter()
        .flat_map(Class::methods)
        .map(|method| &method.body);
    let mut codes = file
        .section(&mut data_map, 0x2001, bodies, |out, body| {
            out.code(&pools, body)
        })
        .into_iter();
    let texts = file.section(&mut data_map, 0x2002, strings, |out, text| {
        out.lebs([text.len() as u32]);
        out.0.extend(text.bytes().chain([0]));
    });
    let members = file.section(&mut data_map, 0x2000, classes, |out, class| {
        out.lebs([0, 0, class.direct.len() as u32, class.virtuals.len() as u32]);
        for list in [&class.direct, &class.virtuals] {
            let mut previous = 0;
            for (method, code) in list.iter().zip(&mut codes) {
                let index = pools.symbol(&class.symbol(method));
                out.lebs([
                    index - std::mem::replace(&mut previous, index),
                    method.flags,
                    code,
                ]);
            }
        }
    });

    let mut front = Bytes(vec![0; HEADER_SIZE]);
    let mut map = vec![[0, 1, 0]];
    front.section(&mut map, 1, texts, |out, text| out.words([text]));
    front.section(&mut map, 2, types, |out, ty| out.words([pools.string(ty)]));
    front.section(
        &mut map,
        3,
        protos.iter().zip(lists),
        |out, (proto, list)| {
            out.words([pools.string(&shorty(proto)), pools.ty(proto.0), list]);
        },
    );
    for (kind, symbols) in [(4, fields), (5, methods)] {
        front.section(&mut map, kind, symbols, |out, symbol| {
            let (class, name, second) = match symbol {
                Symbol::Field(class, name, ty) => (class, name, pools.ty(ty)),
                Symbol::Method(class, name, proto) => (class, name, position(protos, proto)),
                Symbol::Type(_) => unreachable!("types have their own pool"),
            };
            out.words([pools.ty(class) | second << 16, pools.string(name)]);
        });
    }
    front.section(
        &mut map,
        6,
        classes.iter().zip(members),
        |out, (class, members)| {
            out.words([
                pools.ty(&class.name),
                0x1,
                pools.ty(&class.superclass),
                0,
                NO_INDEX,
                0,
                members,
                0,
            ]);
        },
    );
    file.0[..data_start].copy_from_slice(&front.0);

    let map_start = file.align();
    map.extend(data_map.into_iter().chain([[0x1000, 1, map_start]]));
    file.words(
        [map.len() as u32]
            .into_iter()
            .chain(map.iter().flatten().copied()),
    );
    let mut header = Bytes(b"dex\n035\0".iter().copied().chain([0; 24]).collect());
    header.words([
        file.offset(),
        HEADER_SIZE as u32,
        0x1234_5678,
        0,
        0,
        map_start,
    ]);
    for kind in 1..=6 {
        header.words(
            map.iter()
                .find(|entry| entry[0] == kind)
                .map_or([0, 0], |entry| [entry[1], entry[2]]),
        );
    }
    header.words([file.offset() - data_start as u32, data_start as u32]);
    file.0[..HEADER_SIZE].copy_from_slice(&header.0);
    let checksum = adler2::adler32_slice(&file.0[12..]);
    file.0[8..12].copy_from_slice(&checksum.to_le_bytes());
    file.0
}
