//! Files as people have them.

use std::fs;
use std::sync::Arc;

use dex_format::input::{self, Archive, Input};
use dex_format::unit::{Origin, Unit};

use crate::support::{ClaimedEntry, OPCODES, SECTIONS, deflated, stored, zip};

fn open(bytes: impl Into<Vec<u8>>) -> Input {
    input::open("in", Arc::new(bytes.into())).unwrap()
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    let opened = input::open("in", Arc::new(bytes.into()));
    opened.unwrap_err().to_string()
}

fn names(input: &Input) -> Vec<&str> {
    input.dex_files.iter().map(|file| file.name()).collect()
}

fn resource(archive: &Archive, name: &str) -> Option<Vec<u8>> {
    let bytes = archive.read(name).unwrap()?;
    Some((*bytes).as_ref().to_vec())
}

fn apk() -> Vec<u8> {
    zip(&[
        stored("AndroidManifest.xml", b""),
        deflated("classes.dex", SECTIONS),
    ])
}

fn set_word(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
}

fn sum(bytes: &mut [u8]) {
    let checksum = zlib_rs::adler32::adler32(1, &bytes[12..]);
    set_word(bytes, 8, checksum as usize);
}

#[test]
fn multidex_loads_in_numerical_order_up_to_the_first_gap() {
    let name = |number| {
        if number == 1 {
            "classes.dex".into()
        } else {
            format!("classes{number}.dex")
        }
    };
    // Large enough to be unpacked in parallel.
    let mut padded = [SECTIONS, &[0; 50_000]].concat();
    set_word(&mut padded, 0x20, SECTIONS.len() + 50_000);
    sum(&mut padded);
    let mut entries = Vec::new();
    for number in (1..=11).chain([13]).rev() {
        entries.push(deflated(&name(number), &padded));
    }
    entries.extend([
        stored("assets/classes.dex", b"junk"),
        stored("assets/a.apk", b"junk"),
        stored("classes02.dex", b""),
    ]);
    let input = open(zip(&entries));
    let expected: Vec<_> = (1..=11)
        .map(|number| format!("in!{}", name(number)))
        .collect();
    assert_eq!(names(&input), expected);
    assert_eq!(
        input.warnings,
        ["in!classes13.dex: not loaded; Android stops at the first gap in the numbers"]
    );
    assert_eq!(
        resource(&input.archives[0], "assets/classes.dex").unwrap(),
        b"junk"
    );
    assert_eq!(resource(&input.archives[0], "assets/absent"), None);
}

#[test]
fn tampered_entries_load_as_on_android() {
    for entry in [
        ClaimedEntry {
            flags: 1,
            ..deflated("classes.dex", SECTIONS)
        },
        ClaimedEntry {
            flags: 1,
            ..stored("classes.dex", SECTIONS)
        },
        ClaimedEntry {
            method: 0x1234,
            ..deflated("classes.dex", SECTIONS)
        },
        ClaimedEntry {
            method: 0x1234,
            ..stored("classes.dex", SECTIONS)
        },
    ] {
        let input = open(zip(&[entry]));
        assert!(input.dex_files[0].find_class("LSections;").is_some());
        assert!(input.warnings.is_empty());
    }
    let encrypted = ClaimedEntry {
        flags: 1,
        data: vec![0xff; 500],
        ..deflated("classes.dex", SECTIONS)
    };
    assert!(refusal(zip(&[encrypted])).contains("is encrypted"));
    let with_launcher = [b"#!/bin/sh\n", &apk()[..]].concat();
    assert_eq!(names(&open(with_launcher)), ["in!classes.dex"]);
}

/// The archive with another count of records, and with bytes added to the end of its directory.
fn recounted(mut archive: Vec<u8>, count: u16, filler: &[u8]) -> Vec<u8> {
    let mut end = archive.split_off(archive.len() - 22);
    let size = u32::from_le_bytes(end[12..16].try_into().unwrap());
    end[10..12].copy_from_slice(&count.to_le_bytes());
    set_word(&mut end, 12, size as usize + filler.len());
    [&archive, filler, &end].concat()
}

#[test]
fn only_the_counted_records_of_a_directory_are_read() {
    let both = zip(&[
        stored("classes.dex", SECTIONS),
        stored("classes2.dex", OPCODES),
    ]);
    let false_locator = [&b"PK\x06\x07"[..], &[0; 16]].concat();
    for filler in [&b"not a record"[..], &false_locator] {
        let input = open(recounted(both.clone(), 2, filler));
        assert_eq!(names(&input), ["in!classes.dex", "in!classes2.dex"]);
        assert!(input.warnings.is_empty());
    }
    let input = open(recounted(both, 1, b""));
    assert_eq!(names(&input), ["in!classes.dex"]);
    assert!(input.warnings[0].contains("more records than it counts"));
}

#[test]
fn a_wrong_crc_is_ignored() {
    let entry = ClaimedEntry {
        crc: 1,
        ..deflated("assets/a", b"text")
    };
    let input = open(zip(&[entry]));
    assert_eq!(resource(&input.archives[0], "assets/a").unwrap(), b"text");
}

#[test]
fn an_aar_has_its_code_in_jars() {
    let jar = zip(&[stored("A.class", b"")]);
    let input = open(zip(&[
        stored("AndroidManifest.xml", b"<manifest/>"),
        stored("libs/extra.jar", &jar),
        stored("lint.jar", &jar),
        deflated("classes.jar", &jar),
    ]));
    let jars: Vec<_> = input.jars.iter().map(Archive::name).collect();
    assert_eq!(jars, ["in!classes.jar", "in!libs/extra.jar"]);
}

#[test]
fn split_bundles_put_the_base_first() {
    let config = zip(&[
        stored("AndroidManifest.xml", b""),
        stored("assets/x.dex", b"junk"),
    ]);
    for (base, feature, other) in [
        ("org.app.apk", "feature.apk", "config.en.apk"),
        ("base.apk", "a.apk", "split_config.en.apk"),
        (
            "splits/base-master.apk",
            "splits/a-master.apk",
            "splits/base-en.apk",
        ),
    ] {
        let input = open(zip(&[
            stored(other, &config),
            deflated(feature, &apk()),
            stored(base, &apk()),
        ]));
        assert_eq!(
            names(&input),
            [
                format!("in!{base}!classes.dex"),
                format!("in!{feature}!classes.dex")
            ]
        );
        assert!(input.warnings.is_empty());
    }
}

#[test]
fn an_app_bundle_has_modules() {
    let input = open(zip(&[
        stored("BundleConfig.pb", b""),
        deflated("a/dex/classes.dex", OPCODES),
        deflated("base/dex/classes2.dex", OPCODES),
        deflated("base/dex/classes.dex", SECTIONS),
        deflated("base/root/note.txt", b"note"),
    ]));
    assert_eq!(
        names(&input),
        [
            "in!base/dex/classes.dex",
            "in!base/dex/classes2.dex",
            "in!a/dex/classes.dex"
        ]
    );
    assert_eq!(resource(&input.archives[0], "note.txt").unwrap(), b"note");
}

#[test]
fn a_memory_dump_loads_with_warnings() {
    let mut dump = [SECTIONS, &[7; 100]].concat();
    dump[8] ^= 1;
    let warnings = open(dump).warnings;
    assert!(warnings[0].contains("ignoring 100 bytes"), "{warnings:?}");
    assert!(warnings[1].contains("checksum"), "{warnings:?}");
}

#[test]
fn a_container_holds_several_files() {
    // Offsets count from the container's start, so later headers can share the first file's tables.
    // Those move out of the way of the longer header.
    let mut bytes = SECTIONS.to_vec();
    let strings = u32::from_le_bytes(bytes[0x38..0x3c].try_into().unwrap()) as usize;
    bytes.extend_from_within(0x70..0x70 + 4 * strings);
    let second = bytes.len();
    bytes[4..7].copy_from_slice(b"041");
    for (at, value) in [
        (0x20, second),
        (0x24, 0x78),
        (0x3c, SECTIONS.len()),
        (0x70, second + 0x78),
        (0x74, 0),
    ] {
        set_word(&mut bytes, at, value);
    }
    bytes.extend_from_within(..0x78);
    set_word(&mut bytes, second + 0x20, 0x78);
    set_word(&mut bytes, second + 0x74, second);
    sum(&mut bytes[..second]);
    sum(&mut bytes[second..]);

    let input = open(bytes.clone());
    assert_eq!(names(&input), ["in", "in#2"]);
    assert!(input.warnings.is_empty(), "{:?}", input.warnings);
    let file = &input.dex_files[1];
    assert_eq!(file.origin(), Origin::Dex(41));
    let class = file.find_class("LSections;").unwrap();
    assert_eq!(file.class(class).unwrap().fields.len(), 10);
    bytes[second + 8] ^= 1;
    assert_eq!(
        open(bytes).warnings,
        ["in#2: the checksum does not match the contents; going on"]
    );
}

#[test]
fn class_files_are_recognised() {
    let class = b"\xca\xfe\xba\xbe\0\0\0\x3d";
    assert_eq!(open(class).class_files.len(), 1);
    assert!(open(zip(&[stored("a/B.class", class)])).jars[0].contains("a/B.class"));
    assert!(!open(zip(&[stored("a.txt", b"")])).has_code());
}

#[test]
fn other_formats_are_named() {
    let future = [b"dex\n042", &SECTIONS[7..]].concat();
    let system_apk = zip(&[stored("classes.dex", b"cdex001\0")]);
    let cases: [(&[u8], &str); 10] = [
        (b"", "is empty"),
        (b"dey\n036\0", "ODEX"),
        (b"\x7fELF....oatdata", "ODEX"),
        (b"vdex027\0", "VDEX"),
        (b"cdex001\0", "compact DEX"),
        (&system_apk, "compact DEX"),
        (
            b"\xef\xbb\xbf# note\r\n\r\n.class LA;\r\n",
            "smali assemble",
        ),
        (b"hello", "not a DEX file"),
        (&future, "version 042 is not supported"),
        (&apk()[..100], "truncated"),
    ];
    for (bytes, expected) in cases {
        let message = refusal(bytes);
        assert!(
            message.starts_with("in") && message.contains(expected),
            "{message}"
        );
    }
}

#[test]
fn limits_are_named() {
    let claiming = |name, size| ClaimedEntry {
        size,
        ..deflated(name, SECTIONS)
    };
    let bomb = zip(&[
        claiming("classes.dex", 600 << 20),
        claiming("classes2.dex", 600 << 20),
    ]);
    assert!(refusal(bomb).contains("limit of 1073741824 bytes for unpacked size"));
    for size in [100, 900 << 20] {
        assert!(refusal(zip(&[claiming("classes.dex", size)])).contains("stated size"));
    }
    let nested = |levels| {
        let mut archive = apk();
        for _ in 1..levels {
            archive = zip(&[stored("base.apk", &archive)]);
        }
        archive
    };
    assert_eq!(open(nested(4)).dex_files.len(), 1);
    assert!(refusal(nested(5)).contains("limit of 4 levels"));
}

#[test]
fn a_folder_loads_in_order_and_leaves_out_damage() {
    let temporary = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let folder = temporary.join(format!("dumps-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let files = [
        ("classes10.dex", SECTIONS),
        ("classes2.dex", OPCODES),
        ("dump", SECTIONS),
        ("bad.dex", b"dex\n"),
    ];
    for (name, bytes) in files {
        fs::write(folder.join(name), bytes).unwrap();
    }
    let input = input::open_folder(&folder).unwrap();
    fs::remove_dir_all(&folder).unwrap();
    let found: Vec<_> = names(&input)
        .into_iter()
        .filter_map(|name| name.rsplit('/').next())
        .collect();
    assert_eq!(found, ["classes2.dex", "classes10.dex", "dump"]);
    let [warning] = &input.warnings[..] else {
        panic!("{:?}", input.warnings);
    };
    assert!(warning.contains("bad.dex: the DEX file is truncated"));
}
