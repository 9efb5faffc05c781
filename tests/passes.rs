//! Snapshots of what each pass of the optimiser does to the cases in `tests/programs/passes`.
//!
//! A method named `changes...` must be changed by its file's pass, and one named `leaves...` must
//! come out as it went in. One named `keeps...` has something that must survive while the rest may
//! change, which its snapshot shows. `UPDATE_EXPECT=1` writes the snapshots again.

use std::sync::Arc;

use dex_format::DexFile;
use dex_format::ir::Pc;
use dex_jit::{Compiler, Options, Report, Request, Speculation};
use dex_runtime::{Config, MethodRef, OwnedVm};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests");

fn with_cases(class: &str, test: impl FnOnce(&mut Compiler, Vec<MethodRef>)) {
    let bytes = std::fs::read(format!("{FOLDER}/programs/passes/{class}.dex")).unwrap();
    let owner = OwnedVm::new(Config::default(), None, Box::new(dex_interp::Interpreter)).unwrap();
    let vm = owner.get();
    let methods = vm.attach().unwrap().enter(|thread| {
        let loader = thread.create_system_loader("").unwrap();
        loader.add_unit(vm, Arc::new(DexFile::parse(Arc::new(bytes)).unwrap()));
        let class = thread.load_class(loader, &format!("L{class};")).unwrap();
        // Running the program initialises, verifies and resolves all that its cases use.
        let main = class
            .declared_method("main", "([Ljava/lang/String;)V")
            .unwrap();
        thread.call(main, &[Default::default()]).unwrap();
        class
            .methods
            .iter()
            .inspect(|method| thread.resolve_ahead(method))
            .collect::<Vec<_>>()
    });
    // Addresses are fitted to the machine, so the snapshots are those of one with no free
    // displacement.
    let options = Options {
        code_limit: 1 << 20,
        portable: true,
        wide_vectors: class == "Kernels",
        ..Options::default()
    };
    test(
        &mut Compiler::new(vm, options, Box::new(|_| {})).unwrap(),
        methods,
    );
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
    let runs: Vec<usize> = (0..graphs.len())
        .filter(|&at| graphs[at].0 == pass)
        .collect();
    let (before, after) = (&graphs[runs[0] - 1].1, &graphs[runs[runs.len() - 1]].1);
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
    with_cases(class, |compiler, mut methods| {
        methods.retain(|method| {
            ["changes", "leaves", "keeps"]
                .iter()
                .any(|kind| method.name.starts_with(kind))
        });
        let text: String = methods
            .into_iter()
            .map(|method| snapshot(compiler, method, pass))
            .collect();
        expect_test::expect_file![format!("{FOLDER}/snapshots/{file}.txt")].assert_eq(&text);
    });
}

#[test]
fn kernels() {
    check("Kernels", "vectorise", "kernels");
}

#[test]
fn a_panic_declines_the_method_and_the_compiler_goes_on() {
    with_cases("Hoist", |compiler, methods| {
        let sound = request(
            methods
                .into_iter()
                .find(|method| method.name == "main")
                .unwrap(),
        );
        let broken = Request {
            loop_header: Some(Pc(u32::MAX)),
            ..sound
        };
        let reason = compiler
            .compile(broken, &mut Report::default())
            .err()
            .unwrap()
            .to_string();
        assert!(reason.starts_with("the compiler failed: "), "{reason}");
        assert!(
            compiler
                .compile(sound, &mut Report::default())
                .unwrap()
                .size()
                > 0
        );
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
    hoist: "Hoist", "hoist";
    stores: "Stores", "stores";
    select: "Select", "select";
    divide: "Divide", "divide";
    idioms: "Idioms", "idioms";
    vectorise: "Vectorise", "vectorise";
    carry: "Carry", "carry";
    unroll: "Unroll", "unroll";
    finish: "Finish", "finish";
}
