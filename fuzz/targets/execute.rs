//! The path from the verifier to both engines: nothing that the verifier accepts may crash either.
//!
//! An input is a DEX file. The start of its SHA-1 signature, which nothing else reads, chooses one
//! static method. The mutator changes only that choice or that method's code, so that most inputs
//! get as far as the verifier.
#![no_main]

use std::io;
use std::sync::Arc;
use std::time::Duration;

use dex_format::unit::{ClassIdx, Unit, flags};
use dex_format::{DexFile, descriptor};
use dexlift::{Engine, Error, Value, Vm};
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

const CHOICE: std::ops::Range<usize> = 12..16;
/// The bytes of a code item before its instructions. The last four count those, in 16-bit units.
const CODE_HEADER: usize = 16;

struct Chosen {
    name: String,
    signature: String,
    /// Where its code item starts.
    code: usize,
}

fn choose(bytes: &[u8]) -> Option<Chosen> {
    let file = DexFile::parse(Arc::new(bytes.to_vec())).ok()?;
    let classes = (0..file.sizes().classes).filter_map(|index| file.class(ClassIdx(index)).ok());
    let methods = classes.flat_map(|class| {
        class
            .methods
            .into_iter()
            .map(move |method| (class.descriptor, method))
    });
    let methods: Vec<_> = methods
        .filter(|(_, method)| method.flags & (flags::STATIC | flags::CONSTRUCTOR) == flags::STATIC)
        .collect();
    let choice = u32::from_le_bytes(bytes[CHOICE].try_into().ok()?) as usize;
    let (class, method) = methods[choice.checked_rem(methods.len())?];
    let name = format!("{class}->{}{}", method.name, method.signature);
    Some(Chosen {
        name,
        signature: method.signature.to_owned(),
        code: method.code?.0 as usize,
    })
}

fn argument(ty: &str, size: u8) -> Value {
    match ty {
        "Z" => Value::Bool(size > 2),
        "C" => Value::Char(size.into()),
        "B" | "S" | "I" | "J" | "F" | "D" => Value::Int(size.into()),
        "Ljava/lang/String;" | "Ljava/lang/Object;" => "text".into(),
        _ => ty.strip_prefix('[').map_or(Value::Null, |element| {
            Value::Array(if element.starts_with("[[") {
                vec![]
            } else {
                vec![argument(element, size); 9]
            })
        }),
    }
}

fuzz_target!(|bytes: &[u8]| {
    let Some(chosen) = choose(bytes) else { return };
    for engine in [Engine::Interpreter, Engine::Jit] {
        let builder = Vm::builder()
            .engine(engine)
            .no_jdk()
            .max_heap(16 << 20)
            .stack_size(256 << 10);
        let builder = builder
            .stdin(io::empty())
            .stdout(io::sink())
            .stderr(io::sink());
        let limit = Duration::from_millis(if engine == Engine::Jit { 300 } else { 20 });
        let mut vm = builder
            .timeout(limit)
            .build()
            .expect("the settings are sound");
        if vm.load_bytes("fuzz", bytes).is_err() {
            return;
        }
        for size in [0, 5] {
            let arguments: Vec<_> = descriptor::parameters(&chosen.signature)
                .map(|ty| argument(ty, size))
                .collect();
            match vm.call(&chosen.name, &arguments) {
                Err(Error::Exception(thrown)) if thrown.class() == "java.lang.VerifyError" => {
                    return;
                }
                Err(Error::Timeout) => break,
                _ => {}
            }
        }
    }
});

fuzz_mutator!(|bytes: &mut [u8], size: usize, _most: usize, seed: u32| {
    let code = choose(&bytes[..size])
        .filter(|_| !seed.is_multiple_of(16))
        .and_then(|chosen| {
            let start = chosen.code + CODE_HEADER;
            let units = u32::from_le_bytes(bytes.get(start - 4..start)?.try_into().ok()?) as usize;
            Some(start..size.min(start + 2 * units)).filter(|range| !range.is_empty())
        });
    match code {
        // A few bytes at a time, since a longer change seldom verifies.
        Some(code) => {
            let start = code.start + (seed >> 8) as usize % code.len();
            let window = &mut bytes[start..code.end.min(start + 1 + (seed >> 4) as usize % 3)];
            fuzzer_mutate(window, window.len(), window.len());
        }
        None if size >= CHOICE.end => bytes[CHOICE].copy_from_slice(&(seed >> 4).to_le_bytes()),
        None => {}
    }
    size
});
