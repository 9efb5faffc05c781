//! Writes classes as a DEX file.

use dex_format::unit::flags::{CONSTRUCTOR, PRIVATE, STATIC};

use super::pools::{Pools, shorty};
use super::{ClassItem, EncodedBody, Symbol};

const HEADER_SIZE: u32 = 0x70;
const LITTLE_ENDIAN: u32 = 0x1234_5678;
const NO_INDEX: u32 = u32::MAX;

/// A kind of section, by its number in the map.
#[derive(Clone, Copy, PartialEq)]
enum SectionKind {
    Header = 0,
    StringIds = 1,
    TypeIds = 2,
    ProtoIds = 3,
    FieldIds = 4,
    MethodIds = 5,
    ClassDefs = 6,
    Map = 0x1000,
    TypeLists = 0x1001,
    ClassData = 0x2000,
    Code = 0x2001,
    StringData = 0x2002,
}

/// An entry of the map.
#[derive(Clone, Copy)]
struct Section {
    kind: SectionKind,
    count: u32,
    offset: u32,
}

/// Bytes that are to start at some offset of the file, and the sections among them.
#[derive(Default)]
struct FilePart {
    start: u32,
    bytes: Vec<u8>,
    sections: Vec<Section>,
}

impl FilePart {
    fn starting_at(start: u32) -> FilePart {
        FilePart {
            start,
            ..FilePart::default()
        }
    }

    fn offset(&self) -> u32 {
        self.start + self.bytes.len() as u32
    }

    fn align(&mut self) {
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
    }

    /// Starts an item, and returns its offset. The items of one kind must be written together.
    fn item(&mut self, kind: SectionKind) -> u32 {
        if !matches!(kind, SectionKind::ClassData | SectionKind::StringData) {
            self.align();
        }
        let offset = self.offset();
        match self.sections.last_mut() {
            Some(section) if section.kind == kind => section.count += 1,
            _ => self.sections.push(Section {
                kind,
                count: 1,
                offset,
            }),
        }
        offset
    }

    fn halves(&mut self, values: &[u16]) {
        for value in values {
            self.bytes.extend_from_slice(&value.to_le_bytes());
        }
    }

    fn words(&mut self, values: &[u32]) {
        for value in values {
            self.bytes.extend_from_slice(&value.to_le_bytes());
        }
    }

    fn leb(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.bytes.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.bytes.push(value as u8);
    }

    /// Returns its offset, which is 0 for an empty list.
    fn type_list<'a>(&mut self, pools: &Pools<'a>, types: &[&'a str]) -> u32 {
        if types.is_empty() {
            return 0;
        }
        let offset = self.item(SectionKind::TypeLists);
        self.words(&[types.len() as u32]);
        for ty in types {
            self.halves(&[pools.ty(ty) as u16]);
        }
        offset
    }

    fn string(&mut self, text: &str) -> u32 {
        let offset = self.item(SectionKind::StringData);
        self.leb(text.len() as u32);
        self.bytes.extend_from_slice(text.as_bytes());
        self.bytes.push(0);
        offset
    }

    fn code<'a>(&mut self, pools: &Pools<'a>, body: &EncodedBody<'a>) -> u32 {
        let mut units = body.units.clone();
        for (at, symbol) in &body.symbols {
            let index = pools.symbol(symbol);
            units[*at] = index.try_into().expect("no pool is past 16 bits");
        }
        let offset = self.item(SectionKind::Code);
        let try_count = body.tries.len() as u16;
        self.halves(&[body.registers, body.ins, body.outs, try_count]);
        let no_debug_info = 0;
        self.words(&[no_debug_info, units.len() as u32]);
        self.halves(&units);
        if try_count > 0 {
            self.align();
            self.tries(pools, body);
        }
        offset
    }

    fn tries<'a>(&mut self, pools: &Pools<'a>, body: &EncodedBody<'a>) {
        let mut lists = FilePart::default();
        lists.leb(body.tries.len() as u32);
        for block in &body.tries {
            self.words(&[block.start]);
            self.halves(&[block.length, lists.offset() as u16]);

            // The count of typed handlers is a signed LEB128 of one byte, negated if a catch-all
            // follows.
            let count = block.handlers.len() as u8;
            let catches_all = block.handlers.iter().any(|it| it.class.is_none());
            lists.bytes.push(match catches_all {
                true => (count - 1).wrapping_neg() & 0x7f,
                false => count,
            });
            for handler in &block.handlers {
                if let Some(class) = handler.class {
                    lists.leb(pools.ty(class));
                }
                lists.leb(handler.place);
            }
        }
        self.bytes.extend(lists.bytes);
    }

    /// `codes` has the offset of each method's code. Returns 0 for a class with no members.
    fn class_data<'a>(&mut self, pools: &Pools<'a>, class: &ClassItem<'a>, codes: &[u32]) -> u32 {
        if class.fields.is_empty() && class.methods.is_empty() {
            return 0;
        }
        // Static fields, instance fields, direct methods and virtual methods.
        let mut lists: [Vec<ListedMember>; 4] = Default::default();
        for field in &class.fields {
            let list = if field.flags & STATIC != 0 { 0 } else { 1 };
            lists[list].push(ListedMember {
                index: pools.symbol(&class.field_symbol(field)),
                flags: field.flags,
                code: None,
            });
        }
        for (method, &code) in class.methods.iter().zip(codes) {
            let is_direct = method.flags & (STATIC | PRIVATE | CONSTRUCTOR) != 0;
            lists[if is_direct { 2 } else { 3 }].push(ListedMember {
                index: pools.symbol(&class.method_symbol(method)),
                flags: method.flags,
                code: Some(code),
            });
        }

        let offset = self.item(SectionKind::ClassData);
        for list in &lists {
            self.leb(list.len() as u32);
        }
        for mut list in lists {
            list.sort_by_key(|member| member.index);
            let mut previous = 0;
            for member in list {
                self.leb(member.index - previous);
                self.leb(member.flags);
                if let Some(code) = member.code {
                    self.leb(code);
                }
                previous = member.index;
            }
        }
        offset
    }
}

/// A field or a method, as class data lists it.
struct ListedMember {
    index: u32,
    flags: u32,
    /// The offset of a method's code.
    code: Option<u32>,
}

/// Where the data section has what the tables point to.
#[derive(Default)]
struct Offsets {
    strings: Vec<u32>,
    parameters: Vec<u32>,
    interfaces: Vec<u32>,
    members: Vec<u32>,
}

fn write_data<'a>(data: &mut FilePart, pools: &Pools<'a>, classes: &[&ClassItem<'a>]) -> Offsets {
    let mut offsets = Offsets::default();
    for proto in &pools.protos {
        let list = data.type_list(pools, &proto.parameters);
        offsets.parameters.push(list);
    }
    for class in classes {
        let list = data.type_list(pools, &class.interfaces);
        offsets.interfaces.push(list);
    }
    let mut codes = Vec::new();
    for class in classes {
        let bodies = class.methods.iter().map(|method| method.body.as_ref());
        let written = bodies.map(|body| body.map_or(0, |body| data.code(pools, body)));
        codes.push(Vec::from_iter(written));
    }
    for text in &pools.strings {
        offsets.strings.push(data.string(text));
    }
    for (class, codes) in classes.iter().zip(codes) {
        offsets.members.push(data.class_data(pools, class, &codes));
    }
    offsets
}

fn tables_size(pools: &Pools, classes: usize) -> u32 {
    let ids = 4 * (pools.strings.len() + pools.types.len());
    let members = 8 * (pools.fields.len() + pools.methods.len());
    (ids + 12 * pools.protos.len() + members + 32 * classes) as u32
}

fn tables<'a>(pools: &Pools<'a>, classes: &[&ClassItem<'a>], offsets: &Offsets) -> FilePart {
    let mut out = FilePart::starting_at(HEADER_SIZE);
    for &offset in &offsets.strings {
        out.item(SectionKind::StringIds);
        out.words(&[offset]);
    }
    for ty in &pools.types {
        out.item(SectionKind::TypeIds);
        out.words(&[pools.string(ty)]);
    }
    for (proto, &parameters) in pools.protos.iter().zip(&offsets.parameters) {
        out.item(SectionKind::ProtoIds);
        let shorty = pools.string(&shorty(proto));
        out.words(&[shorty, pools.ty(proto.result), parameters]);
    }
    for member in pools.fields.iter().chain(&pools.methods) {
        let (kind, class, name, ty) = match member {
            Symbol::Field(class, name, ty) => (SectionKind::FieldIds, class, name, pools.ty(ty)),
            Symbol::Method(class, name, ty) => {
                (SectionKind::MethodIds, class, name, pools.proto(ty))
            }
            _ => unreachable!("other symbols have their own pools"),
        };
        out.item(kind);
        out.halves(&[pools.ty(class) as u16, ty as u16]);
        out.words(&[pools.string(name)]);
    }
    for (index, class) in classes.iter().enumerate() {
        out.item(SectionKind::ClassDefs);
        let superclass = pools.ty(class.superclass);
        let interfaces = offsets.interfaces[index];
        out.words(&[pools.ty(class.name), class.flags, superclass, interfaces]);
        // It has no source file, annotations or static values.
        out.words(&[NO_INDEX, 0, offsets.members[index], 0]);
    }
    out
}

/// Ends the data section with the map, and returns where that starts.
fn write_map(data: &mut FilePart, tables: &FilePart) -> u32 {
    let offset = data.item(SectionKind::Map);
    let header = Section {
        kind: SectionKind::Header,
        count: 1,
        offset: 0,
    };
    let sections = [&[header][..], &tables.sections, &data.sections].concat();
    data.words(&[sections.len() as u32]);
    for section in sections {
        data.words(&[section.kind as u32, section.count, section.offset]);
    }
    offset
}

/// The header, with zeros for the checksum and the signature.
fn header(version: u16, tables: &FilePart, data: &FilePart, map: u32) -> FilePart {
    use SectionKind::*;
    let mut out = FilePart::default();
    out.bytes.extend(format!("dex\n{version:03}\0").bytes());
    out.bytes.extend([0; 24]);
    out.words(&[data.offset(), HEADER_SIZE, LITTLE_ENDIAN]);
    let no_link_section = [0, 0];
    out.words(&no_link_section);
    out.words(&[map]);
    for kind in [StringIds, TypeIds, ProtoIds, FieldIds, MethodIds, ClassDefs] {
        match tables.sections.iter().find(|section| section.kind == kind) {
            Some(section) => out.words(&[section.count, section.offset]),
            None => out.words(&[0, 0]),
        }
    }
    out.words(&[data.bytes.len() as u32, data.start]);
    out
}

/// The bytes of a DEX file of a version such as 35. A class must come after its supertypes.
///
/// # Panics
///
/// If code names an entry of a pool past the first 65,536.
pub fn write(version: u16, classes: &[&ClassItem]) -> Vec<u8> {
    let pools = Pools::of(classes);
    let mut data = FilePart::starting_at(HEADER_SIZE + tables_size(&pools, classes.len()));
    let offsets = write_data(&mut data, &pools, classes);
    let tables = tables(&pools, classes, &offsets);
    let map = write_map(&mut data, &tables);
    let header = header(version, &tables, &data, map);

    // Each of the two sums covers all that follows it.
    let mut file = [header.bytes, tables.bytes, data.bytes].concat();
    let signature = sha1_smol::Sha1::from(&file[32..]).digest().bytes();
    file[12..32].copy_from_slice(&signature);
    let checksum = adler2::adler32_slice(&file[12..]);
    file[8..12].copy_from_slice(&checksum.to_le_bytes());
    file
}
