//! Snapshots of what each pass of the optimiser does to the cases in `tests/programs/passes`.
//!
//! A method named `changes...` must be changed by its file's pass, and one named `leaves...` must
//! come out as it went in. One named `keeps...` has something that must survive while the rest may
//! change, which its snapshot shows. `UPDATE_EXPECT=1` writes the snapshots again.

use std::sync::Arc;

use dex_format::DexFile;
use dex_format::ir::Pc;
use dex_jit::{Compiler, Options, Report, Request, Speculation};
use dex_runtime::class::{load, resolve};
use dex_runtime::execution::call;
use dex_runtime::execution::compiled::CodeEntry;
use dex_runtime::vm::boot;
use dex_runtime::{Config, MethodRef, OwnedVm, Vm};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

fn with_cases(class: &str, test: impl FnOnce(&'static Vm, &mut Compiler, Vec<MethodRef>)) {
    let bytes = std::fs::read(format!("{FOLDER}/programs/passes/{class}.dex")).unwrap();
    let owner = OwnedVm::new(
        Config::default(),
        None,
        Box::new(dex_interp::ProfilingInterpreter),
    )
    .unwrap();
    // SAFETY: the owner is dropped last, and nothing of the VM is returned.
    let vm = unsafe { owner.get() };
    let methods = vm.attach().unwrap().enter(|thread| {
        let loader = boot::create_system_loader(thread, "").unwrap();
        loader.add_unit(vm, Arc::new(DexFile::parse(Arc::new(bytes)).unwrap()));
        let class = load::class(thread, loader, &format!("L{class};")).unwrap();
        // Running the program initialises, verifies and resolves all that its cases use.
        let main = class
            .declared_method("main", "([Ljava/lang/String;)V")
            .unwrap();
        call::method(thread, main, &[Default::default()]).unwrap();
        let methods: Vec<MethodRef> = class.methods.iter().collect();
        for &method in &methods {
            resolve::ahead(thread, method);
        }
        methods
    });
    // Addresses are fitted to the machine, so the snapshots are those of one with no free
    // displacement.
    let options = Options {
        portable: true,
        wide_vectors: class == "Kernels",
        ..Options::default()
    };
    let cache = dex_machine::CodeCache::new(vm, 1 << 20, false).unwrap();
    let mut compiler = Compiler::new(vm, cache, options, Box::new(|_| {})).unwrap();
    test(vm, &mut compiler, methods);
}

fn request(method: MethodRef) -> Request {
    Request {
        method,
        loop_header: None,
        speculation: Speculation::Unprofiled,
        attempt: 0,
    }
}

fn snapshot(compiler: &mut Compiler, method: MethodRef, pass: &str) -> String {
    let mut report = Report {
        passes: Some(Vec::new()),
        ..Report::default()
    };
    compiler.compile(request(method), &mut report).unwrap();
    let graphs = report.passes.unwrap();
    // A pass may run several times.
    let is_this_pass = |(name, _): &(String, String)| name == pass;
    let first_run = graphs.iter().position(is_this_pass).unwrap();
    let last_run = graphs.iter().rposition(is_this_pass).unwrap();
    let (_, before) = &graphs[first_run - 1];
    let (_, after) = &graphs[last_run];
    assert!(
        !method.name.starts_with("changes") || before != after,
        "{pass} left {method} alone:\n{before}"
    );
    assert!(
        !method.name.starts_with("leaves") || before == after,
        "{pass} changed {method}:\n{before}\n{after}"
    );
    format!("== {}\n{after}\n", method.name)
}

fn check(class: &str, pass: &str, file: &str) {
    with_cases(class, |_, compiler, methods| {
        let mut text = String::new();
        for method in methods {
            let kinds = ["changes", "leaves", "keeps"];
            if kinds.iter().any(|kind| method.name.starts_with(kind)) {
                text += &snapshot(compiler, method, pass);
            }
        }
        expect_test::expect_file![format!("{FOLDER}/snapshots/{file}.txt")].assert_eq(&text);
    });
}

#[test]
fn kernels() {
    check("Kernels", "vectorise", "kernels");
}

#[test]
fn shuffles() {
    check("Shuffles", "vectorise", "shuffles");
}

#[test]
fn tiles() {
    check("Tiles", "nests", "tiles");
}

/// Where there is AVX2, no other test runs a long loop or a nest with vectors of 128 bits.
#[test]
fn narrow_vectors_agree_with_the_interpreter() {
    for class in ["Nests", "Shuffles", "Tiles"] {
        with_cases(class, |vm, compiler, methods| {
            let checksum = methods.iter().find(|method| method.name == "checksum");
            let checksum = *checksum.unwrap();
            let run = || {
                let mut attached = vm.attach().unwrap();
                attached.enter(|thread| call::method(thread, checksum, &[]).unwrap().long())
            };
            let interpreted = run();
            for &method in methods.iter().filter(|method| method.is_static()) {
                let compiled = compiler.compile(request(method), &mut Report::default());
                if let CodeEntry::Method(entry) = compiled.unwrap().entry() {
                    entry.install();
                }
            }
            assert!(checksum.compiled().is_some());
            assert_eq!(run(), interpreted, "{class}");
        });
    }
}

#[test]
fn a_panic_declines_the_method_and_the_compiler_goes_on() {
    with_cases("Hoist", |_, compiler, methods| {
        let main = methods.into_iter().find(|method| method.name == "main");
        let sound = request(main.unwrap());
        let broken = Request {
            loop_header: Some(Pc(u32::MAX)),
            ..sound
        };
        let outcome = compiler.compile(broken, &mut Report::default());
        let reason = outcome.err().unwrap().to_string();
        assert!(reason.starts_with("the compiler failed: "), "{reason}");
        let compiled = compiler.compile(sound, &mut Report::default()).unwrap();
        assert!(compiled.size() > 0);
    });
}

macro_rules! passes {
    ($($test:ident: $class:literal, $pass:literal;)*) => {$(
        #[test]
        fn $test() {
            check($class, $pass, $pass);
        }
    )*};
}

passes! {
    simplify: "Simplify", "simplify";
    unroll_whole: "UnrollWhole", "unroll-whole";
    escape: "Escape", "escape";
    tables: "Tables", "tables";
    nests: "Nests", "nests";
    phases: "Phases", "phases";
    limits: "Limits", "limits";
    hoist: "Hoist", "hoist";
    stores: "Stores", "stores";
    select: "Select", "select";
    divide: "Divide", "divide";
    promote: "Promote", "promote";
    idioms: "Idioms", "idioms";
    split: "Split", "split";
    vectorise: "Vectorise", "vectorise";
    carry: "Carry", "carry";
    unroll: "Unroll", "unroll";
    locks: "Relocking", "locks";
    words: "Words", "words";
    finish: "Finish", "finish";
}
