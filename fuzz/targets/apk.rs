//! The readers of binary XML, resource tables and signatures. Each is given every input.
#![no_main]

use std::sync::Arc;

use dex_format::apk::{Certificates, Content, Device, ResourceTable, XmlDocument};
use dex_format::input::Archive;
use dex_format::unit::Bytes;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes: Bytes = Arc::new(data.to_vec());
    drop(XmlDocument::parse(data));
    if let Ok(table) = ResourceTable::parse(bytes.clone()) {
        read_resources(&[table]);
    }
    if let Ok(archive) = Archive::parse("fuzz", bytes) {
        drop(Certificates::of(&archive, 34));
    }
    drop(Certificates::of_jar_signature(data));
});

fn read_resources(tables: &[ResourceTable]) {
    let device = Device {
        language: "de".into(),
        region: "AT".into(),
        sdk: 34,
        density: 420,
    };
    tables[0].id("org.example.toy", "string", "key");
    for type_number in 1..12 {
        for entry in 0..4 {
            let id = 0x7f00_0000 | type_number << 16 | entry;
            drop(tables[0].name(id));
            if let Ok(Some(resource)) = ResourceTable::choose(tables, id, &device)
                && let Content::Single(value) = resource.content
            {
                drop(tables[0].string(value.data));
            }
        }
    }
}
