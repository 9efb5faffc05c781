//! Every method of the JDK's `java.base`, translated from its class file, passes the verifier.

use dex_format::unit::{ClassIdx, Origin};
use dex_runtime::jdk::Jdk;
use dex_runtime::{Config, JResult, OwnedVm, Thread};

/// Verifies the methods of a class and of its lambdas, and returns how many there are and which
/// were rejected.
fn verify(thread: &Thread, descriptor: &str) -> JResult<(usize, Vec<String>)> {
    let class = thread.load_class(thread.vm.boot_loader(), descriptor)?;
    let (mut count, mut rejected) = (0, Vec::new());
    let Some((pool, _)) = class
        .definition
        .filter(|(pool, _)| pool.unit.origin() == Origin::ClassFile)
    else {
        return Ok((count, rejected));
    };
    for index in (0..pool.unit.sizes().classes).map(ClassIdx) {
        for method in thread
            .define_class(pool, index)?
            .methods
            .iter()
            .filter(|method| method.has_code())
        {
            count += 1;
            if thread.body(method).is_err() {
                rejected.push(describe_failure(thread)?);
            }
        }
    }
    Ok((count, rejected))
}

fn describe_failure(thread: &Thread) -> JResult<String> {
    let exception = thread.root(thread.take_exception());
    let to_string = thread.core_method("Ljava/lang/Object;", "toString", "()Ljava/lang/String;")?;
    Ok(thread.string_text(
        thread
            .call_virtual(to_string, &[exception.value()])?
            .object(),
    ))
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
        Box::new(dex_interp::Interpreter),
    )
    .unwrap();
    let (mut count, mut rejected) = (0, Vec::new());
    let paths = names
        .iter()
        .filter_map(|name| name.strip_prefix("/java.base/")?.strip_suffix(".class"));
    owner.get().attach().unwrap().enter(|thread| {
        for path in paths.filter(|path| !is_replaced(path)) {
            match verify(thread, &format!("L{path};")) {
                Ok((methods, failures)) => {
                    count += methods;
                    rejected.extend(failures);
                }
                Err(_) => rejected.push(format!("{path}: {}", describe_failure(thread).unwrap())),
            }
        }
    });
    assert!(
        rejected.is_empty(),
        "{} of {count} were rejected:\n{}",
        rejected.len(),
        rejected.join("\n")
    );
    assert!(count > 30_000, "only {count} methods");
}
