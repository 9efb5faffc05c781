//! Every method of the JDK's `java.base`, translated from its class file, passes the verifier.

use dex_format::unit::{ClassIdx, Origin};
use dex_runtime::class::{load, verify};
use dex_runtime::execution::call;
use dex_runtime::host::jdk::Jdk;
use dex_runtime::object::strings;
use dex_runtime::{Config, JResult, OwnedVm, Thread};

#[derive(Default)]
struct Tally {
    methods: usize,
    /// A message for each method or class that was rejected.
    rejected: Vec<String>,
}

/// Verifies the methods of a class and of its lambdas.
fn verify(thread: &Thread, descriptor: &str, tally: &mut Tally) -> JResult<()> {
    let class = load::class(thread, thread.vm.boot_loader(), descriptor)?;
    let Some((pool, _)) = class.definition else {
        return Ok(());
    };
    if pool.unit.origin() != Origin::ClassFile {
        return Ok(());
    }
    for index in (0..pool.unit.sizes().classes).map(ClassIdx) {
        let class = load::define(thread, pool, index)?;
        for method in class.methods.iter().filter(|method| method.has_code()) {
            tally.methods += 1;
            if verify::body(thread, method).is_err() {
                tally.rejected.push(describe_failure(thread)?);
            }
        }
    }
    Ok(())
}

fn describe_failure(thread: &Thread) -> JResult<String> {
    let exception = thread.root(thread.take_exception());
    let to_string = load::core_method(
        thread,
        "Ljava/lang/Object;",
        "toString",
        "()Ljava/lang/String;",
    )?;
    let text = call::virtual_method(thread, to_string, &[exception.value()])?;
    Ok(strings::text(thread, text.object()))
}

/// The core replaces these packages, and what is left of the JDK's was written for classes that are
/// not there.
fn is_replaced(path: &str) -> bool {
    ["java/lang/", "jdk/internal/", "sun/invoke/", "module-info"]
        .iter()
        .any(|prefix| path.starts_with(prefix))
}

#[test]
fn java_base_verifies() {
    let jdk = Jdk::find().expect("this test needs a JDK: set JAVA_HOME");
    let names: Vec<String> = jdk.image().unwrap().names().map(Result::unwrap).collect();
    let owner = OwnedVm::new(
        Config::default(),
        Some(jdk),
        Box::new(dex_interp::BaselineInterpreter),
    )
    .unwrap();
    let mut tally = Tally::default();
    let paths = names
        .iter()
        .filter_map(|name| name.strip_prefix("/java.base/")?.strip_suffix(".class"));
    // SAFETY: the owner is dropped last, and nothing of the VM is returned.
    let vm = unsafe { owner.get() };
    vm.attach().unwrap().enter(|thread| {
        for path in paths.filter(|path| !is_replaced(path)) {
            if verify(thread, &format!("L{path};"), &mut tally).is_err() {
                let failure = describe_failure(thread).unwrap();
                tally.rejected.push(format!("{path}: {failure}"));
            }
        }
    });
    let Tally { methods, rejected } = tally;
    assert!(
        rejected.is_empty(),
        "{} of {methods} were rejected:\n{}",
        rejected.len(),
        rejected.join("\n")
    );
    assert!(methods > 30_000, "only {methods} methods");
}
