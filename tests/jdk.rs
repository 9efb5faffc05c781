//! The JDK against the VM and the core: every method of `java.base` passes the verifier, and every
//! patch finds what it changes and uses.

use dex_format::ir::Insn;
use dex_format::unit::{Annotated, ClassIdx, Constant, Origin, flags};
use dex_runtime::class::{PoolRef, load, patch, resolve, verify};
use dex_runtime::execution::call;
use dex_runtime::host::jdk::Jdk;
use dex_runtime::object::strings;
use dex_runtime::{Config, JResult, MethodRef, OwnedVm, Thread};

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

fn find_jdk() -> Jdk {
    Jdk::find().expect("this test needs a JDK: set JAVA_HOME")
}

fn in_vm(work: impl FnOnce(&Thread)) {
    let interpreter = Box::new(dex_interp::ProfilingInterpreter);
    let owner = OwnedVm::new(Config::default(), Some(find_jdk()), interpreter).unwrap();
    // SAFETY: the owner is dropped last, and nothing of the VM is returned.
    let vm = unsafe { owner.get() };
    vm.attach().unwrap().enter(work);
}

#[test]
fn java_base_verifies() {
    let jdk = find_jdk();
    let names: Vec<String> = jdk.image().unwrap().names().map(Result::unwrap).collect();
    let mut tally = Tally::default();
    let paths = names
        .iter()
        .filter_map(|name| name.strip_prefix("/java.base/")?.strip_suffix(".class"));
    in_vm(|thread| {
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

/// Whether a patch or its method is meant for this version, going by its `@OnlyOn`.
fn is_meant_for(version: u16, core: PoolRef, class: ClassIdx, on: Annotated) -> bool {
    for (_, annotation) in core.unit.annotations(class, on).unwrap() {
        if annotation.descriptor == "Ljdk/internal/vm/OnlyOn;"
            && let [(_, Constant::Array(versions))] = &annotation.elements[..]
        {
            return versions.contains(&Constant::Int(version.into()));
        }
    }
    true
}

/// Verifies a method, and resolves the members that it uses.
fn link_method(thread: &Thread, method: MethodRef) -> JResult<()> {
    for insn in &verify::body(thread, method)?.code.insns {
        match *insn {
            Insn::Invoke {
                kind,
                method: callee,
                ..
            } => {
                resolve::call(thread, method, callee, kind)?;
            }
            Insn::InstanceGet { field, .. } | Insn::InstancePut { field, .. } => {
                resolve::field(thread, method, field, false, false)?;
            }
            Insn::StaticGet { field, .. } | Insn::StaticPut { field, .. } => {
                resolve::field(thread, method, field, true, false)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_patch(thread: &Thread, index: ClassIdx, target: &str, tally: &mut Tally) -> JResult<()> {
    let version = thread
        .vm
        .jdk
        .as_ref()
        .unwrap()
        .image()
        .unwrap()
        .java_version()
        .unwrap();
    let core = thread.vm.boot_loader().pools()[0];
    if !is_meant_for(version, core, index, Annotated::Class) {
        return Ok(());
    }
    let target = load::class(thread, core.loader, target)?;
    for method in &load::define(thread, core, index)?.methods {
        if !is_meant_for(version, core, index, Annotated::Method(method.index)) {
            continue;
        }
        tally.methods += 1;
        if method.is_native() {
            tally.rejected.push(format!("{method} names no member"));
            continue;
        }
        link_method(thread, method)?;
        if method.flags & flags::PUBLIC != 0 {
            let is_redirected =
                |patched: &MethodRef| !std::ptr::eq(patched.pool(), target.definition.unwrap().0);
            match patch::patched_method(target, method.name, method.signature).filter(is_redirected)
            {
                Some(patched) => link_method(thread, patched)?,
                None => tally.rejected.push(format!("{method} changes nothing")),
            }
        }
    }
    Ok(())
}

#[test]
fn patches_find_their_targets() {
    let mut tally = Tally::default();
    in_vm(|thread| {
        let core = &thread.vm.boot_loader().pools()[0].unit;
        for index in (0..core.sizes().classes).map(ClassIdx) {
            let descriptor = core.class_descriptor(index).unwrap();
            if let Some(target) = patch::target_of(descriptor)
                && check_patch(thread, index, &target, &mut tally).is_err()
            {
                let failure = describe_failure(thread).unwrap();
                tally.rejected.push(format!("{descriptor}: {failure}"));
            }
        }
    });
    assert!(tally.rejected.is_empty(), "{}", tally.rejected.join("\n"));
    assert!(tally.methods > 10, "only {} methods", tally.methods);
}
