//! Sample files, and a ZIP writer that can also write what a ZIP library would not.

use std::io::Write;

pub const SECTIONS: &[u8] = include_bytes!("../samples/sections.dex");
pub const OPCODES: &[u8] = include_bytes!("../samples/opcodes.dex");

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
    Entry { name: name.into(), data: contents.into(), method: 0, flags: 0, size, crc }
}

pub fn deflated(name: &str, contents: &[u8]) -> Entry {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(contents).unwrap();
    Entry { data: encoder.finish().unwrap(), method: 8, ..stored(name, contents) }
}

pub fn zip(entries: &[Entry]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for entry in entries {
        let mut common = [20, entry.flags, entry.method, 0, 0].map(u16::to_le_bytes).concat();
        common.extend(
            [entry.crc, entry.data.len() as u32, entry.size, entry.name.len() as u32].map(u32::to_le_bytes).concat(),
        );
        let (offset, name) = ((file.len() as u32).to_le_bytes(), entry.name.as_bytes());
        directory.extend([b"PK\x01\x02\x14\0", &common[..], &[0; 10], &offset, name].concat());
        file.extend([b"PK\x03\x04", &common[..], name, &entry.data].concat());
    }
    let count = (entries.len() as u16).to_le_bytes();
    let place = [directory.len() as u32, file.len() as u32].map(u32::to_le_bytes).concat();
    [&file[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &place, &[0, 0]].concat()
}
