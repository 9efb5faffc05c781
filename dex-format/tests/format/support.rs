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
    let sample = DexFile::parse(Arc::new(SECTIONS)).unwrap();
    let class = sample.find_class("LSections;").unwrap();
    let record = word(&bytes, 0x64) as usize + 32 * class.index();
    // A directory, a set, and an annotation of one element.
    let end = bytes.len() as u32;
    let directory = [end + 16, 0, 0, 0];
    let set = [1, end + 24];
    bytes.extend(directory.map(u32::to_le_bytes).concat());
    bytes.extend(set.map(u32::to_le_bytes).concat());
    bytes.extend([1, word(&bytes, record) as u8, 1, 0]);
    bytes.extend([0x1c, 1].repeat(depth as usize - 1));
    bytes.push(0x1e);
    let size = bytes.len() as u32;
    bytes[record + 20..][..4].copy_from_slice(&end.to_le_bytes());
    bytes[0x20..0x24].copy_from_slice(&size.to_le_bytes());
    bytes
}

/// An entry, with the directory's claims about it.
pub struct ClaimedEntry {
    pub name: String,
    pub data: Vec<u8>,
    pub method: u16,
    pub flags: u16,
    pub size: u32,
    pub crc: u32,
}

pub fn stored(name: &str, contents: &[u8]) -> ClaimedEntry {
    ClaimedEntry {
        name: name.into(),
        data: contents.into(),
        method: 0,
        flags: 0,
        size: contents.len() as u32,
        crc: zlib_rs::crc32::crc32(0, contents),
    }
}

pub fn deflated(name: &str, contents: &[u8]) -> ClaimedEntry {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(contents).unwrap();
    ClaimedEntry {
        data: encoder.finish().unwrap(),
        method: 8,
        ..stored(name, contents)
    }
}

pub fn zip(entries: &[ClaimedEntry]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut directory = Vec::new();
    for entry in entries {
        let name = entry.name.as_bytes();
        // The fields that a local header and a directory record share.
        let shorts = [20, entry.flags, entry.method, 0, 0];
        let words = [
            entry.crc,
            entry.data.len() as u32,
            entry.size,
            name.len() as u32,
        ];
        let mut common = shorts.map(u16::to_le_bytes).concat();
        common.extend(words.map(u32::to_le_bytes).concat());
        let offset = (file.len() as u32).to_le_bytes();
        directory.extend([b"PK\x01\x02\x14\0", &common[..], &[0; 10], &offset, name].concat());
        file.extend([b"PK\x03\x04", &common[..], name, &entry.data].concat());
    }
    let count = (entries.len() as u16).to_le_bytes();
    let directory_size = (directory.len() as u32).to_le_bytes();
    let directory_offset = (file.len() as u32).to_le_bytes();
    file.extend(directory);
    file.extend(b"PK\x05\x06\0\0\0\0");
    file.extend([count, count].concat());
    file.extend([directory_size, directory_offset].concat());
    file.extend([0, 0]);
    file
}
