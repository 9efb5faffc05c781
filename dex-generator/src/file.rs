//! Puts programs into a DEX file, together with the classes that run them.

use std::sync::{Arc, LazyLock};

use dex_format::DexFile;
use dex_format::unit::{ClassIdx, Unit};

use crate::dex::read::Reader;
use crate::dex::{self, Assembler, ClassItem, MethodItem, OBJECT, Proto, Symbol, opcode};
use crate::{MOST_PROGRAMS, Program, compile};

/// What `scripts/build-generator-support` makes of the Java in `support/`.
static SUPPORT_BYTES: &[u8] = include_bytes!("../support.dex");

static SUPPORT_FILE: LazyLock<DexFile> =
    LazyLock::new(|| DexFile::parse(Arc::new(SUPPORT_BYTES)).expect("support.dex is a DEX file"));

static SUPPORT: LazyLock<Vec<ClassItem<'static>>> = LazyLock::new(|| {
    let reader = Reader {
        file: &SUPPORT_FILE,
        bytes: SUPPORT_BYTES,
    };
    let indices = (0..SUPPORT_FILE.sizes().classes).map(ClassIdx);
    let classes: Result<_, _> = indices.map(|index| reader.class(index)).collect();
    classes.expect("the support classes can be copied")
});

/// The support classes that no portable program needs.
const ONLY_FOR_DEXLIFT: [&str; 5] = [
    "LBatch;",
    "LEndless;",
    "LMemory;",
    "LSpinner;",
    "LStoppable;",
];

/// The version of DEX that every Dalvik VM reads.
const OLDEST_VERSION: u16 = 35;
/// The first version with `invoke-polymorphic`, which `Memory` uses.
const POLYMORPHIC_VERSION: u16 = 38;

/// A file of programs of either dialect, whose class `Batch` runs those that its arguments name.
///
/// # Panics
///
/// If there are more than [`MOST_PROGRAMS`].
pub fn batch(programs: &[Program]) -> Vec<u8> {
    assert!(programs.len() as u64 <= MOST_PROGRAMS, "too many programs");
    let own: Vec<ClassItem> = programs.iter().map(compile::class).collect();
    let classes: Vec<&ClassItem> = SUPPORT.iter().chain(&own).collect();
    dex::write(POLYMORPHIC_VERSION, &classes)
}

/// A file of portable programs with consecutive seeds, whose class `Main` runs them all.
pub fn with_main(first_seed: u64, programs: &[Program]) -> Vec<u8> {
    let mut own: Vec<ClassItem> = programs.iter().map(compile::class).collect();
    own.push(main_class(first_seed, programs.len()));
    let is_portable = |class: &&ClassItem| !ONLY_FOR_DEXLIFT.contains(&class.name);
    let classes: Vec<&ClassItem> = SUPPORT.iter().filter(is_portable).chain(&own).collect();
    dex::write(OLDEST_VERSION, &classes)
}

fn main_class(first_seed: u64, count: usize) -> ClassItem<'static> {
    let driver = Symbol::Method("LDriver;", "standalone", Proto::new("V", &["J", "I"]));
    let mut code = Assembler::default();
    code.emit_long(0, first_seed as i64);
    code.emit_int(2, count as i32);
    code.emit_range(opcode::INVOKE_STATIC_RANGE, driver, 0, 3);
    code.emit(opcode::RETURN_VOID, 0, &[]);
    ClassItem::new("LMain;", OBJECT, vec![MethodItem::main(code.finish(4, 1))])
}
