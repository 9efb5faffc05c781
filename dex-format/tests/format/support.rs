//! Sample files, and a ZIP writer that can also write what a ZIP library would not.

use std::io::Write;
use std::sync::Arc;

use dex_format::DexFile;
use dex_format::unit::Unit;

pub const SECTIONS: &[u8] = include_bytes!("../samples/sections.dex");
pub const OPCODES: &[u8] = include_bytes!("../samples/opcodes.dex");

/// The sample, with an annotation on its class `Sections` whose value is arrays within arrays.
pub fn nested_values(depth: u32) -> Vec<u8> {
    let mut bytes = SECTIONS.to_vec();
    let word = |bytes: &[u8], at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap());
    let class = DexFile::parse(Arc::new(SECTIONS))
        .unwrap()
        .find_class("LSections;")
        .unwrap();
    let record = word(&bytes, 0x64) as usize + 32 * class.index();
    // A directory, a set, and an annotation of one element.
    let end = bytes.len() as u32;
    bytes.extend(
        [end + 16, 0, 0, 0, 1, end + 24]
            .map(u32::to_le_bytes)
            .concat(),
    );
    bytes.extend([1, word(&bytes, record) as u8, 1, 0]);
    bytes.extend([0x1c, 1].repeat(depth as usize - 1));
    bytes.push(0x1e);
    let size = bytes.len() as u32;
    bytes[record + 20..][..4].copy_from_slice(&end.to_le_bytes());
    bytes[0x20..0x24].copy_from_slice(&size.to_le_bytes());
    bytes
}

/// An entry, with the directory's claims about it.
pub struct Entry {
    pub name: String,
    pub data: Vec<u8>,
    pub method: u16,
    pub flags: u16,
    pub size: u32,
    pub crc: u32,
}

pub fn stored(name: &str, contents: &[u8]) -> Entry {
    let (size, crc) = (contents.len() as u32, zlib_rs::crc32::crc32(0, contents));
    Entry {
        name: name.into(),
        data: contents.into(),
        method: 0,
        flags: 0,
        size,
        crc,
    }
}

pub fn deflated(name: &str, contents: &[u8]) -> Entry {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(contents).unwrap();
    Entry {
        data: encoder.finish().unwrap(),
        method: 8,
        ..stored(name, contents)
    }
}

pub fn zip(entries: &[Entry]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for entry in entries {
        let mut common = [20, entry.flags, entry.method, 0, 0]
            .map(u16::to_le_bytes)
            .concat();
        common.extend(
            [
                entry.crc,
                entry.data.len() as u32,
                entry.size,
                entry.name.len() as u32,
            ]
            .map(u32::to_le_bytes)
            .concat(),
        );
        let (offset, name) = ((file.len() as u32).to_le_bytes(), entry.name.as_bytes());
        directory.extend([b"PK\x01\x02\x14\0", &common[..], &[0; 10], &offset, name].concat());
        file.extend([b"PK\x03\x04", &common[..], name, &entry.data].concat());
    }
    let count = (entries.len() as u16).to_le_bytes();
    let place = [directory.len() as u32, file.len() as u32]
        .map(u32::to_le_bytes)
        .concat();
    [
        &file[..],
        &directory,
        b"PK\x05\x06\0\0\0\0",
        &count,
        &count,
        &place,
        &[0, 0],
    ]
    .concat()
}
